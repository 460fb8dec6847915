"""`HasseDiagram`: a graph of flows as a picture or as data."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..flows.flow import FlowSum, antichain_of, left_table, name_in, require_same_lattice
from ..flows.notation import LATEX, UNICODE, Style
from ..formats.listings import spell_flows
from ..support import files
from ..support.errors import InputError, unknown
from ..support.integers import as_int
from ..support.limits import require
from .dot import dot_source
from .layout import Layout
from .nodes import Node, Scene
from .tikz import tex_file, tikz_picture

if TYPE_CHECKING:
    import networkx as nx

DRAWN_FORMATS = ("svg", "png", "pdf", "tex", "tikz")
FORMATS = (*DRAWN_FORMATS, "dot", "gv", "graphml", "json")
LABELS = ("expression", "code", "none")

_IN_A_NOTEBOOK = 150
_DIGITS_A_LINE = 24


class HasseDiagram:
    """A picture of `F.minimal_hasse()`, of `F.hasse()`, or of a subgraph of either.

    `labels` is "expression", "code" or "none", and `r2` makes the names two-sided. The nodes in
    `highlight`, and those at or below the flow `below`, are coloured. In a lattice each rank has
    one level, and the minimal flows have a thick outline.

    >>> from ncca_lattice import FlowLattice
    >>> HasseDiagram(FlowLattice(2, 1).minimal_hasse(), r2=1).data()["nodes"]
    ['m(0,1;0)', 'm(1,0;1)', 'm(1,1;0)', 'm(1,1;1)']
    """

    def __init__(
        self,
        graph: nx.DiGraph[Any],
        *,
        labels: str = "expression",
        r2: int = 0,
        below: FlowSum | None = None,
        highlight: Iterable[FlowSum] = (),
    ) -> None:
        if not {"of", "ell", "C"} <= getattr(graph, "graph", {}).keys():
            raise InputError("HasseDiagram takes the graph F.minimal_hasse() or F.hasse().")
        if labels not in LABELS:
            raise unknown("kind of label", labels, LABELS)
        self._graph, self._labels = graph, labels
        self._of, self._ell, self._C = (graph.graph[key] for key in ("of", "ell", "C"))
        self._r2 = as_int("r2", r2, most=self._ell)
        self._flows: list[FlowSum] = list(graph)
        self._chosen = set(highlight)
        self._highlighted = set(self._chosen)
        if below is not None and self._flows:
            require_same_lattice(below, self._flows[0])
            self._highlighted |= {f for f in self._flows if _is_below(f, below)}

    def save(self, path: files.PathLike) -> None:
        """Write .svg, .png, .pdf, .tex or .tikz, or the data as .dot, .gv, .graphml or .json."""
        format = files.output_format(path, FORMATS)
        if format == "json":
            files.write_json(path, self.data())
        elif format == "graphml":
            self._save_graphml(path)
        elif format in ("dot", "gv"):
            files.write(path, dot_source(self._scene))
        elif format in ("tex", "tikz"):
            write = tex_file if format == "tex" else tikz_picture
            files.write(path, write(self._scene, self._layout))
        else:
            files.write(path, self._layout.render(format))

    def svg(self) -> str:
        """The picture as SVG text."""
        return self._layout.render("svg").decode()

    def data(self) -> dict[str, Any]:
        """The names of the nodes, and the edges as pairs [lower, upper] of names."""
        names = self._names
        data = files.stamp("hasse", 1) | {"ell": self._ell, "C": self._C, "r2": self._r2}
        data |= {"of": self._of, "nodes": names}
        data["edges"] = [[names[lower], names[upper]] for lower, upper in self._edges]
        data["highlighted"] = list(itertools.compress(names, self._lit))
        return data | ({"codes": self._codes} if self._labels == "code" else {})

    def _repr_svg_(self) -> str | None:
        return self.svg() if len(self._flows) <= _IN_A_NOTEBOOK else None

    @cached_property
    def _names(self) -> list[str]:
        return [str(f.with_r2(self._r2)) for f in self._flows]

    @cached_property
    def _codes(self) -> list[str]:
        digits = len(self._flows) * (self._C + 1) ** (self._ell + 1)
        require("cells", digits, "The codes have {} digits in all", "Label by expression.")
        starts = range(0, len(self._flows), 256)
        blocks = (np.array([left_table(f) for f in self._flows[i : i + 256]]) for i in starts)
        return [
            code for block in blocks for code in spell_flows(block, "code", self._ell, self._C, 0)
        ]

    @cached_property
    def _lit(self) -> list[bool]:
        return [f in self._highlighted for f in self._flows]

    @cached_property
    def _edges(self) -> list[tuple[int, int]]:
        position = {f: i for i, f in enumerate(self._flows)}
        return [(position[lower], position[upper]) for lower, upper in self._graph.edges]

    @cached_property
    def _scene(self) -> Scene:
        lattice, nodes = self._of == "lattice", []
        for i, f in enumerate(self._flows):
            level, marked = f.rank if lattice else None, lattice and len(antichain_of(f)) == 1
            nodes.append(
                Node(self._label(i, UNICODE), self._label(i, LATEX), level, marked, self._lit[i])
            )
        title = f"{'Flows' if lattice else 'Minimal flows'} of F({self._ell},{self._C})"
        return Scene(title, nodes, self._edges)

    def _label(self, i: int, style: Style) -> tuple[str, ...]:
        if self._labels == "code":
            code = self._codes[i]
            length = -(-len(code) // -(-len(code) // _DIGITS_A_LINE))
            return tuple(code[at : at + length] for at in range(0, len(code), length))
        if self._labels == "none" and self._flows[i] not in self._chosen:
            return ()
        first, *rest = name_in(style, self._flows[i].with_r2(self._r2)).split(style.join)
        join = "{}" + style.join if style == LATEX else style.join.lstrip()
        return (first, *(join + term for term in rest))

    @cached_property
    def _layout(self) -> Layout:
        require_drawable(len(self._flows))
        tries = max(1, min(8, 1500 // (len(self._edges) + 1))) if len(self._edges) > 3 else 1
        return Layout(dot_source(self._scene, shuffle) for shuffle in range(tries))

    def _save_graphml(self, path: files.PathLike) -> None:
        import networkx as nx

        graph: nx.DiGraph[str] = nx.DiGraph(of=self._of, ell=self._ell, C=self._C, r2=self._r2)
        for i, (name, f) in enumerate(zip(self._names, self._flows, strict=True)):
            label = self._codes[i] if self._labels == "code" else name
            rank = {"rank": f.rank} if self._of == "lattice" else {}
            graph.add_node(name, label=label, highlighted=self._lit[i], **rank)
        graph.add_edges_from((self._names[i], self._names[j]) for i, j in self._edges)
        with files.writing(path) as stream:
            nx.write_graphml_xml(graph, stream)


def require_drawable(nodes: int) -> None:
    """Refuse to draw more nodes than the limit."""
    instead = "Export it as .dot, .graphml or .json, or draw an interval with --between."
    require("drawn", nodes, "The diagram has {} nodes, too many to draw", instead)


def notebook_picture(graph: nx.DiGraph[Any]) -> str | None:
    """The SVG of a small diagram, or None."""
    drawable = "of" in graph.graph and all(isinstance(node, FlowSum) for node in graph)
    return HasseDiagram(graph).svg() if drawable and len(graph) <= _IN_A_NOTEBOOK else None


def _is_below(f: FlowSum, g: FlowSum) -> bool:
    """Like f <= g, but quicker for many f, since it uses the table of g."""
    table = left_table(g).reshape((g.C + 1,) * g.ell)
    return all(k <= table[word] for word, k in antichain_of(f))
