"""The ends of a restriction against networkx, its count against d4, and `fit`."""

import random
import tempfile

import networkx as nx
import numpy as np

from ncca_lattice import FlowLattice, Rule, random_start
from tests import plain
from tests.plain import long_flow

from .counting import by_d4, clauses_of
from .measure import command, process, row, timed, versus

_CONDITIONS = {
    (3, 2): {"windows": {"1210": 1, "0120": (0, 1)}, "flux": {"2*0": (0, None)}},
    (2, 4): {"windows": {"121": 1, "340": (1, 2)}, "flux": {"4*": (0, None)}},
    (6, 1): {"windows": {"0110100": 1, "1011101": 0, "00*1000": 1}},
    (3, 3): {"windows": {"1210": 1, "0320": (1, 2), "2113": 2}},
    (7, 1): {"windows": {"01101001": 1, "10111010": 0, "00011011": 1}},
}


def some_windows(ell, C):
    """A random 40% of the table of a rule with many terms."""
    table = Rule(long_flow(FlowLattice(ell, C), 1)).table.tolist()
    names = ("".join(map(str, window)) for window in plain.words(ell + 1, C))
    return dict(random.Random(0).sample([*zip(names, table, strict=True)], len(table) * 2 // 5))


def _ends_against_networkx(ell, C):
    windows, F = some_windows(ell, C), FlowLattice(ell, C)
    graph = F.de_bruijn_graph()
    for text, state in windows.items():
        u = tuple(map(int, text))
        for a, b, length in ((u[:-1], u[1:], state - u[-1]), (u[1:], u[:-1], u[-1] - state)):
            graph.edges[a, b]["length"] = min(graph.edges[a, b]["length"], length)
    graphs, zero = (graph, graph.reverse()), (0,) * ell
    (down, up), theirs = timed(
        lambda: [nx.single_source_bellman_ford_path_length(x, zero, "length") for x in graphs]
    )
    S, ours = timed(lambda: F.restrict(windows=windows, r2=0), 15)
    assert S.bottom.table.tolist() == [-down[a] for a in plain.words(ell, C)]
    assert S.top.table.tolist() == [up[a] for a in plain.words(ell, C)]
    versus(f"The ends in {F}, from 40% of the windows", ours, "networkx", theirs)


def _large_ends(ell, C):
    with tempfile.NamedTemporaryFile("w") as file:
        file.writelines(f"{window} {state}\n" for window, state in some_windows(ell, C).items())
        file.flush()
        text, _, peak = process(
            "-c",
            "import time; from ncca_lattice import FlowLattice\n"
            f"windows = {{w: int(x) for w, x in map(str.split, open({file.name!r}))}}\n"
            f"start = time.perf_counter(); FlowLattice({ell}, {C}).restrict(windows=windows)\n"
            "print(time.perf_counter() - start)",
        )
    row(f"The ends in F({ell},{C})", f"{float(text):.2f} s", f"{peak:.0f} MiB")


def _count(size, conditions):
    count, ours = timed(lambda: FlowLattice(*size).restrict(**conditions).count(), 3)
    if FlowLattice(*size).minimal_flow_count() > 200:
        _, whole = timed(lambda: FlowLattice(*size).count(), 3)
        row(f"Count in F{size}", f"{ours:.2f} s", f"whole, {whole:.2f} s", f"{ours / whole:.2f}")
        return
    formula = clauses_of(FlowLattice(*size).restrict(**conditions))
    theirs, seconds = timed(lambda: by_d4(*formula))
    assert count == theirs
    versus(f"Count in F{size}", ours, "d4", seconds)


def run():
    _ends_against_networkx(6, 3)
    _large_ends(8, 3)
    _large_ends(16, 1)
    FlowLattice(6, 1).count(), FlowLattice(2, 5).count()  # Load the compiled code.
    for size, conditions in _CONDITIONS.items():
        _count(size, conditions)
    rows = Rule.parse("staircase").evolve(random_start([1, 1], 1000, seed=1), 999)
    with tempfile.TemporaryDirectory() as folder:
        np.save(f"{folder}/run.npy", rows)
        np.savetxt(f"{folder}/run.csv", rows, "%d", ",")
        for name in ("run.npy", "run.csv"):
            text, seconds, peak = command(f"fit {folder}/{name} --C 1")
            assert "staircase" in text
            row(f"fit {name}, a million cells", f"{seconds:.2f} s", f"{peak:.0f} MiB")
