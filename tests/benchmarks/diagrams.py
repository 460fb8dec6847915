"""Whole commands, the covers of two large diagrams, and the crossings of both layouts."""

import statistics
import tempfile

from ncca_lattice import FlowLattice
from ncca_lattice.drawing import HasseDiagram
from tests.drawing import shapes

from .measure import command, process, row


def run():
    runs = [
        (command("hasse --ell 2 --C 2")[1], process("-c", "import numpy, networkx, pygraphviz")[1])
        for _ in range(15)
    ]
    ours, imports = map(statistics.median, zip(*runs, strict=True))
    row("hasse --ell 2 --C 2", f"{ours:.2f} s", f"imports, {imports:.2f} s", ours / imports)
    for flags in ("--ell 2 --C 7", "--ell 7 --C 1", "--ell 1 --C 31", "--ell 4 --C 1 --of lattice"):
        for layout in ("symmetric", "dot"):
            row(f"hasse {flags} --layout {layout}", command(f"hasse {flags} --layout {layout}")[1])
    for graph in ("FlowLattice(6, 3).minimal_hasse()", "FlowLattice(5, 1).hasse()"):
        program = f"from ncca_lattice import *; print({graph}.number_of_edges())"
        covers, seconds, peak = process("-c", program)
        row(graph, f"{covers} covers", f"{seconds:.1f} s", f"{peak:.0f} MiB")
    for line in ("count --ell 2 --C 2", "count --ell 6 --C 1"):
        with tempfile.TemporaryDirectory() as empty:
            first, second = (command(line, {"NUMBA_CACHE_DIR": empty})[1] for _ in range(2))
        row(line, f"first use {first:.2f} s", f"later {second:.2f} s")
    for line in ("verify", "figures"):
        _, seconds, peak = command(line)
        row(line, f"{seconds:.0f} s", f"{peak:.0f} MiB")


def crossings():
    """For the gallery's diagrams, at their natural size."""
    minimal = [(2, 1), (1, 3), (3, 1), (2, 2), (4, 1), (2, 3)]
    graphs = [FlowLattice(*size).minimal_hasse() for size in minimal]
    graphs += [FlowLattice(*size).hasse() for size in minimal[:4]]
    for graph in graphs:
        labels = "key" if len(graph) > 100 else "short" if len(graph) > 40 else "expression"
        cells = []
        for layout in ("symmetric", "dot"):
            svg = HasseDiagram(graph, labels=labels, layout=layout).svg()
            bent = sum(len(corners) > 2 for corners in shapes.lines(svg).values())
            cells += [shapes.crossings(svg), *[f"{bent} bent"] * (layout == "symmetric")]
        row("{of} F({ell},{C})".format(**graph.graph), graph.number_of_edges(), *cells)
