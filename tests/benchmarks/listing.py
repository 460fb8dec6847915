"""Listing against networkx and against a memory copy; sampling."""

import networkx as nx
import numpy as np

from ncca_lattice import FlowLattice

from .measure import command, row, timed, versus


def run():
    def ours():
        return sum(len(block) for block in FlowLattice(3, 2).tables())

    ours()
    count, seconds = timed(ours)
    graph = nx.convert_node_labels_to_integers(nx.DiGraph(FlowLattice(3, 2).minimal_hasse()))
    theirs, peer = timed(lambda: sum(1 for _ in nx.antichains(graph)), 1)
    assert count == theirs
    versus("List F(3,2)", seconds, "networkx.antichains", peer)

    tables = np.concatenate(list(FlowLattice(3, 2).tables()))
    target = tables.copy()
    _, copy = timed(lambda: np.copyto(target, tables))
    row(
        f"Copy its {tables.nbytes / 1e6:.0f} MB",
        f"{copy:.3g} s",
        f"listing takes {seconds / copy:.1f}×",
    )
    for size in ("--ell 3 --C 2", "--ell 2 --C 4 --limit 50000000"):
        _, seconds, peak = command(f"enumerate {size} -o flows.npy")
        row(f"enumerate {size} -o flows.npy", f"{seconds:.1f} s", f"{peak:.0f} MiB")


def sampling():
    FlowLattice(3, 3).sample()
    for size in ((3, 3), (4, 2), (8, 1)):
        _, seconds = timed(lambda size=size: FlowLattice(*size).sample(seed=1))
        whole = command("sample --ell {} --C {} --seed 1".format(*size))[1]
        row(f"One flow of {FlowLattice(*size)}", f"{seconds:.2f} s", f"whole command {whole:.1f} s")
