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
from . import scenes
from .dot import dot_source
from .layout import DoesNotFit, lay_out
from .nodes import Drawing, Node, Scene
from .sizes import LARGEST, PAGE, as_length
from .svg import svg_text
from .tikz import tex_file, tikz_picture

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.axes import Axes

DRAWN_FORMATS = ("svg", "png", "pdf", "tex", "tikz")
FORMATS = (*DRAWN_FORMATS, "dot", "gv", "graphml", "json")
LAYOUTS = ("symmetric", "dot")

_IN_A_NOTEBOOK = 150  # nodes
_CAPTION = 48  # points
_SMALLER_LABELS = {
    "short": "--labels key or --labels none",
    "key": "--labels none",
    "none": "an interval, with --between",
}


class HasseDiagram:
    """A picture of `F.minimal_hasse()`, of `F.hasse()`, or of a subgraph of either.

    `labels` is "expression", "short", "key", "code" or "none", and `r2` makes the names two-sided.
    The nodes in `highlight`, and those at or below the flow `below`, are coloured. In a lattice the
    minimal flows have a thick outline.

    The "symmetric" `layout` puts each node on its level or rank, and its dual or reflection at the
    mirrored place; "dot" is Graphviz's. A `width` or `height`, in points or as a text like "12cm",
    changes the spacing and never the size of the text.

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
        layout: str = "symmetric",
        width: float | str | None = None,
        height: float | str | None = None,
    ) -> None:
        if not {"of", "ell", "C"} <= getattr(graph, "graph", {}).keys():
            raise InputError("HasseDiagram takes the graph F.minimal_hasse() or F.hasse().")
        if labels not in scenes.LABELS:
            raise unknown("kind of label", labels, scenes.LABELS)
        if layout not in LAYOUTS:
            raise unknown("layout", layout, LAYOUTS)
        self._graph, self._labels, self._layout_name = graph, labels, layout
        self._width, self._height = as_length("width", width), as_length("height", height)
        self._of, self._ell, self._C = (graph.graph[key] for key in ("of", "ell", "C"))
        self._r2 = as_int("r2", r2, most=self._ell)
        self._flows: list[FlowSum] = list(graph)
        self._chosen = set(highlight)
        self._highlighted = set(self._chosen)
        if below is not None and self._flows:
            require_same_lattice(below, self._flows[0])
            self._highlighted |= {f for f in self._flows if _is_below(f, below)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle may lack the options of the layout, and may hold a scene of another form."""
        self.__dict__.update({"_layout_name": "symmetric", "_width": None, "_height": None} | state)
        self.__dict__.pop("_scene", None)

    @property
    def positions(self) -> dict[FlowSum, tuple[float, float]]:
        """The centre of each node, in points from the lower left corner."""
        centres = self._drawing.centres.tolist()
        return {f: (x, y) for f, (x, y) in zip(self._flows, centres, strict=True)}

    @property
    def size(self) -> tuple[float, float]:
        """The width and the height of the picture, in points of 1/72 inch."""
        return self._drawing.width, self._drawing.height

    def save(self, path: files.PathLike, *, strict_ids: bool = False) -> None:
        """Write .svg, .png, .pdf, .tex or .tikz, or the data as .dot, .gv, .graphml or .json.

        GraphML's ids are the nodes' names. With `strict_ids` they are n0, n1, …, as its schema
        demands, and the names are in the attribute "name".
        """
        format = files.output_format(path, FORMATS)
        if strict_ids and format != "graphml":
            raise InputError("Strict ids are for a .graphml file.")
        if format == "json":
            files.write_json(path, self.data())
        elif format == "graphml":
            self._save_graphml(path, strict_ids)
        elif format in ("dot", "gv"):
            files.write(path, dot_source(self._scene))
        else:
            files.write(path, rendered(self._drawing, format))

    def svg(self) -> str:
        """The picture as SVG text."""
        return svg_text(self._drawing)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw on matplotlib `Axes`, whose coordinates become those of `positions`."""
        from .canvas import axes_or_new
        from .painting import paint

        width, height = self.size
        inches_a_point = min(1 / 72, 10 / max(width, height))
        axes = axes_or_new(ax, (width * inches_a_point + 0.1, height * inches_a_point + 0.1))
        paint(self._drawing, axes)
        return axes

    def data(self) -> dict[str, Any]:
        """The names of the nodes, and the edges as pairs [lower, upper] of names."""
        names = self._names
        data = files.stamp("hasse", 1) | {"ell": self._ell, "C": self._C, "r2": self._r2}
        data |= {"of": self._of, "nodes": names}
        data["edges"] = [[names[lower], names[upper]] for lower, upper in self._edges]
        data["highlighted"] = list(itertools.compress(names, self._lit))
        return data | ({"codes": self._codes} if self._labels == "code" else {})

    def _repr_svg_(self) -> str | None:
        is_small = len(self._flows) <= _IN_A_NOTEBOOK
        return svg_text(self._drawing, in_a_notebook=True) if is_small else None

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
        flows, lattice = [f.with_r2(self._r2) for f in self._flows], self._of == "lattice"
        keyed = scenes.keyed(flows, self._edges, lattice) if self._labels == "key" else []
        numbers = {i: number for number, i in enumerate(keyed, 1)}
        nodes = [
            Node(
                self._label(i, UNICODE, numbers),
                self._label(i, LATEX, numbers),
                scenes.level(f, lattice),
                lattice and len(antichain_of(f)) == 1,
                self._lit[i],
                name_in(UNICODE, f),
            )
            for i, f in enumerate(flows)
        ]
        return Scene(
            f"{'Flows' if lattice else 'Minimal flows'} of F({self._ell},{self._C})",
            nodes,
            self._edges,
            graded=lattice,
            frame="round" if keyed else "box" if lattice and self._labels != "none" else "none",
            font_size=font_size(self._labels),
            mirror=scenes.mirror(flows, self._edges, lattice),
            key=tuple(scenes.key_entry(number, flows[i]) for i, number in numbers.items()),
        )

    def _label(self, i: int, style: Style, numbers: dict[int, int]) -> tuple[str, ...]:
        if self._labels == "code":
            return scenes.code_lines(self._codes[i])
        if self._labels == "key":
            return (str(numbers[i]),) if i in numbers else ()
        if self._labels == "none" and self._flows[i] not in self._chosen:
            return ()
        lines = scenes.short_lines if self._labels == "short" else scenes.expression_lines
        return lines(self._flows[i].with_r2(self._r2), style)

    @cached_property
    def _drawing(self) -> Drawing:
        require_drawable(len(self._flows))
        try:
            return lay_out(self._scene, self._layout_name, self._width, self._height)
        except DoesNotFit as error:
            raise InputError(
                f"The labels cannot be legible at this size. {error} Give more room, "
                f"or take {smaller_labels(self._labels)}."
            ) from None

    def _save_graphml(self, path: files.PathLike, strict_ids: bool) -> None:
        import networkx as nx

        graph: nx.DiGraph[str] = nx.DiGraph(of=self._of, ell=self._ell, C=self._C, r2=self._r2)
        ids = [f"n{i}" for i in range(len(self._flows))] if strict_ids else self._names
        for i, (name, f) in enumerate(zip(self._names, self._flows, strict=True)):
            label = self._codes[i] if self._labels == "code" else name
            more: dict[str, Any] = {"rank": f.rank} if self._of == "lattice" else {}
            more |= {"name": name} if strict_ids else {}
            graph.add_node(ids[i], label=label, highlighted=self._lit[i], **more)
        graph.add_edges_from((ids[i], ids[j]) for i, j in self._edges)
        with files.writing(path) as stream:
            nx.write_graphml_xml(graph, stream)


def rendered(drawing: Drawing, format: str) -> str | bytes:
    """The file in one of the `DRAWN_FORMATS`."""
    if format == "svg":
        return svg_text(drawing)
    if max(drawing.width, drawing.height) > LARGEST - 20:
        raise InputError(
            f"The diagram is {drawing.width:,.0f} × {drawing.height:,.0f} pt, more than a page can "
            "be. Take --labels key, or write an .svg."
        )
    if format in ("tex", "tikz"):
        return tex_file(drawing) if format == "tex" else tikz_picture(drawing)
    from .painting import painted

    return painted(drawing, format)


def font_size(labels: str) -> float:
    return 8 if labels in ("short", "key") else 9


def smaller_labels(labels: str) -> str:
    """The flags for a diagram that takes less room."""
    return _SMALLER_LABELS.get(labels, "--labels short or --labels key")


def require_drawable(nodes: int) -> None:
    """Refuse to draw more nodes than the limit."""
    instead = "Export it as .dot, .graphml or .json, or draw an interval with --between."
    require("drawn", nodes, "The diagram has {} nodes, too many to draw", instead)


def notebook_picture(graph: nx.DiGraph[Any]) -> str | None:
    """The SVG of a small diagram, with a key if its names would not fit a screen; or None."""
    drawable = "of" in graph.graph and all(isinstance(node, FlowSum) for node in graph)
    if not drawable or len(graph) > _IN_A_NOTEBOOK:
        return None
    diagram = HasseDiagram(graph)
    if diagram.size[0] > 2 * PAGE[0] or diagram.size[1] > 1.25 * PAGE[1]:
        diagram = HasseDiagram(graph, labels="key")
    return diagram._repr_svg_()


def over_a_caption(
    graph: nx.DiGraph[Any], labels: str, highlight: Iterable[FlowSum] = ()
) -> HasseDiagram:
    """The diagram at its natural size, or as much smaller as leaves room for a caption."""
    diagram = HasseDiagram(graph, labels=labels, highlight=highlight)
    width, height = diagram.size
    if width <= PAGE[0] + 3 and height <= PAGE[1] - _CAPTION:
        return diagram
    narrower = PAGE[0] if width > PAGE[0] + 3 else None
    return HasseDiagram(
        graph, labels=labels, highlight=highlight, width=narrower, height=PAGE[1] - _CAPTION
    )


def _is_below(f: FlowSum, g: FlowSum) -> bool:
    """Like f <= g, but quicker for many f, since it uses the table of g."""
    table = left_table(g).reshape((g.C + 1,) * g.ell)
    return all(k <= table[word] for word, k in antichain_of(f))
