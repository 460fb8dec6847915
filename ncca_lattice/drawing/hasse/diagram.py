"""`HasseDiagram`: a poset of flows as a picture or as data."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ...flows.flow import FlowSum, left_table
from ...formats.lists.writing import spell_flows
from ...support import files
from ...support.advice import a_part
from ...support.errors import InputError, unknown
from ...support.integers import as_int
from ...support.latex import as_latex
from ...support.limits import require
from ..lengths import as_length
from . import labels as label_text
from . import styling
from .colours import Highlight, Strokes, highlight_fills, word_strokes
from .content import Content, content_of
from .fitting import fitted
from .layouts import LAYOUTS
from .own_places import Places, checked_places
from .poset import DrawnPoset
from .readability import Setting, about_merged_edges, about_the_size
from .scene import Drawing, Scene
from .sizes import PAGE, DoesNotFit
from .writers import DATA, DRAWN, FORMATS
from .writers.data import Facts, as_json
from .writers.svg import svg_text

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.axes import Axes

_EDGES = ("plain", "word")
_IN_A_NOTEBOOK = 150  # nodes

_OLD_ATTRIBUTES = {
    "graph": "_graph",
    "labels": "_labels",
    "r2": "_r2",
    "width": "_width",
    "height": "_height",
    "layout": "_layout_name",
    "highlight": "_chosen",
}

_ByFlow = Mapping[Any, Any] | Callable[[FlowSum], Any]


class HasseDiagram:
    """A picture of any collection of flows or rules, or of a graph of them.

    Where not all flows are minimal, the minimal ones have a thick outline, or are black dots.

    Parameters
    ----------
    graph : iterable or networkx.DiGraph
        A lattice, a quotient or a collection gets the covers of its own order. A graph, such as
        `F.poset()`, is drawn as it is, and its node attributes reach .dot, .graphml and
        .json files.
    labels : str, dict or callable, optional
        "expression", "short", "key", "code", "table", "picture", "current" or "none"; or a text for
        each flow. The default is "expression", and smaller in the additive layout.
    r2 : int, optional
        Write all flows with so many letters right of the boundary. By default each keeps its own.
    below : FlowSum, Rule, str or list of them, optional
        Colour the nodes at or below it. Several get a colour each, and a legend.
    highlight : iterable or dict, optional
        Colour these nodes. A dict from titles to collections gives a legend.
    layout : str or dict, default "symmetric"
        "symmetric" puts each node on its level, and its dual or reflection at the mirrored place.
        In "additive", the covers at one word are parallel. "dot" is Graphviz's layout. A dict
        gives each flow your own place (x, y), with y upward, as `positions` does. If nodes would
        overlap with these taken as points, all distances are enlarged alike.
    width, height : float or str, optional
        The most room that the picture may take, in points or as a text like "12cm". Only the
        spacing changes, and a slim diagram keeps its shape.
    colours : dict or callable, optional
        Any of matplotlib's colours, for each flow.
    edges : str, default "plain"
        "word" colours each cover by the word at which its ends differ. Among minimal flows it shows
        on which side the word changes.
    note : bool, default True
        False leaves out the explanation and the key below the diagram. The properties `note`
        and `note_latex` have their text, for your own caption. A legend of colours stays.

    Warns
    -----
    UserWarning
        If a graph is not the order of its flows, or if rules differ in r2, from each other or from
        `r2`. When the picture is made, if some of its edges cannot be traced.

    Examples
    --------
    >>> from ncca_lattice import FlowLattice
    >>> HasseDiagram(FlowLattice(2, 1).poset(), r2=1).data()["nodes"]
    ['m(0,1;0)', 'm(1,0;1)', 'm(1,1;0)', 'm(1,1;1)']
    """

    _lit: set[FlowSum] | None = None  # the coloured nodes, if they came from an old pickle

    def __init__(
        self,
        graph: nx.DiGraph[Any] | Iterable[Any],
        *,
        labels: str | _ByFlow | None = None,
        r2: int | None = None,
        below: Any = None,
        highlight: Iterable[Any] | Mapping[Any, Iterable[Any]] = (),
        layout: str | Mapping[Any, Any] = "symmetric",
        width: float | str | None = None,
        height: float | str | None = None,
        colours: _ByFlow | None = None,
        edges: str = "plain",
        note: bool = True,
    ) -> None:
        if not isinstance(layout, Mapping) and str(layout) not in LAYOUTS:
            raise unknown("layout", str(layout), LAYOUTS)
        if edges not in _EDGES:
            raise unknown("kind of edges", str(edges), _EDGES)
        self._edge_kind = edges
        self._has_note = bool(note)
        self._width = as_length("width", width)
        self._height = as_length("height", height)

        poset = DrawnPoset(graph)
        self._poset = poset
        if poset.graph is graph:
            poset.warn_unless_hasse_diagram()
        self._layout: str | Places
        if isinstance(layout, str):
            self._layout = layout
        else:
            self._layout = checked_places(poset, layout)
        self._r2 = None if r2 is None else as_int("r2", r2, most=poset.ell)
        styling.warn_of_other_automata(poset, self._r2)

        self._kind = styling.kind_of_labels(poset, labels, self._layout_name or "")
        self._own_labels = styling.own_labels(poset, labels)
        self._colours = styling.own_colours(poset, colours)
        self._groups = styling.groups(poset, highlight)
        self._tops = styling.members(poset, below)
        self._highlights = styling.highlights(poset, self._groups, self._tops, self._flows)
        styling.warn_of_other_radii(self._tops, self._flows)

    def __getstate__(self) -> dict[str, Any]:
        """The arguments alone, so that a pickle does not depend on how a diagram is made."""
        return {
            "graph": self._poset.graph,
            "labels": self._own_labels or self._kind,
            "r2": self._r2,
            "below": self._tops,
            "highlight": self._groups,
            "_lit": self._lit,
            "layout": self._layout,
            "width": self._width,
            "height": self._height,
            "colours": self._colours,
            "edges": self._edge_kind,
            "note": self._has_note,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        lit = state.pop("_lit", None)
        if "_graph" in state:  # Releases up to 0.2 pickled their attributes.
            lit = state["_highlighted"]
            state = {name: state[old] for name, old in _OLD_ATTRIBUTES.items() if old in state}
        with warnings.catch_warnings(action="ignore"):
            HasseDiagram.__init__(self, **state)
        if lit is not None:
            self._lit = lit
            self._highlights = [Highlight({i for i, f in enumerate(self._poset.flows) if f in lit})]

    @property
    def positions(self) -> dict[FlowSum, tuple[float, float]]:
        """The centre of each node, in points from the lower left corner."""
        centres = self._drawing.centres.tolist()
        return {f: (x, y) for f, (x, y) in zip(self._poset.flows, centres, strict=True)}

    @property
    def size(self) -> tuple[float, float]:
        """The width and the height of the picture, in points of 1/72 inch."""
        return self._drawing.width, self._drawing.height

    @property
    def note(self) -> str:
        """The explanation and the key that stand below the diagram, as plain text."""
        content = self._content(self._kind)
        return "\n".join(x.alone or x.text.plain for x in (*content.guide, *content.key))

    @property
    def note_latex(self) -> str:
        r"""The `note` as LaTeX, for a caption. It needs no package.

        Examples
        --------
        >>> from ncca_lattice import FlowLattice
        >>> print(HasseDiagram(FlowLattice(1, 2).poset(), labels="key").note_latex)
        $1.\ m(2,1)$,
        $2.\ m(1,1)$,
        $3.\ m(2,2)$.
        """
        content = self._content(self._kind)
        lines = [as_latex(x.alone) if x.alone else x.text.latex for x in content.guide]
        if content.key:
            lines.append(",\n".join(x.text.latex for x in content.key) + ".")
        return "\n".join(lines)

    def save(self, path: files.PathLike, *, strict_ids: bool = False) -> None:
        """Write the diagram to a file, in the format that its extension names.

        Parameters
        ----------
        path : str or path
            A picture is .svg, .png, .pdf, .tex or .tikz, and a page to explore is .html. The data
            alone is .dot, .gv, .graphml or .json.
        strict_ids : bool, default False
            GraphML's ids are the nodes' names. With this they are n0, n1, …, as its schema demands,
            and the names are in the attribute "name".

        Raises
        ------
        InputError
            If a picture has too many nodes, or does not fit its size. It names a size that works.

        Examples
        --------
        >>> from ncca_lattice import FlowLattice
        >>> HasseDiagram(FlowLattice(2, 1)).save("lattice.tex")
        """
        format = files.output_format(path, FORMATS)
        if strict_ids and format != "graphml":
            raise InputError("Strict ids are for a .graphml file.")
        if format in DRAWN:
            files.write(path, DRAWN[format](self._drawing))
            if format != "html":  # There, pointing at a node shows its edges.
                self._warn_unless_traceable()
        else:
            files.write(path, DATA[format](self._facts._replace(strict_ids=strict_ids)))

    def svg(self) -> str:
        """The picture as SVG text."""
        self._warn_unless_traceable()
        return svg_text(self._drawing)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw with matplotlib.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default in a new pyplot figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes, whose coordinates are those of `positions`.

        Examples
        --------
        >>> from matplotlib.figure import Figure
        >>> from ncca_lattice import FlowLattice
        >>> axes = HasseDiagram(FlowLattice(2, 1)).plot(Figure().add_subplot())
        """
        from ..canvas import axes_or_new
        from .writers.matplotlib import paint

        width, height = self.size
        inches_a_point = min(1 / 72, 10 / max(width, height))
        axes = axes_or_new(ax, (width * inches_a_point + 0.1, height * inches_a_point + 0.1))
        paint(self._drawing, axes)
        self._warn_unless_traceable()
        return axes

    def data(self) -> dict[str, Any]:
        """The names of the nodes, and the edges as pairs [lower, upper] of names."""
        return as_json(self._facts)

    def _repr_svg_(self) -> str | None:
        is_small = len(self._poset.flows) <= _IN_A_NOTEBOOK
        return svg_text(self._drawing, in_a_notebook=True) if is_small else None

    @cached_property
    def _flows(self) -> list[FlowSum]:
        return [f if self._r2 is None else f.with_r2(self._r2) for f in self._poset.flows]

    @cached_property
    def _codes(self) -> list[str]:
        flows = self._flows
        ell = self._poset.ell
        C = self._poset.C
        digits = len(flows) * (C + 1) ** (ell + 1)
        require("cells", digits, "The codes have {} digits in all", "Label by expression.")
        starts = range(0, len(flows), 256)
        blocks = (np.array([left_table(f) for f in flows[i : i + 256]]) for i in starts)
        return [code for block in blocks for code in spell_flows(block, "code", ell, C, 0)]

    @cached_property
    def _highlighted_nodes(self) -> set[int]:
        return {i for highlight in self._highlights for i in highlight.nodes}

    @cached_property
    def _facts(self) -> Facts:
        flows = self._flows
        fills: Sequence[str | None] = [None] * len(flows)
        if any(highlight.title for highlight in self._highlights):
            fills, _ = highlight_fills(self._highlights, len(flows))
        colours = [self._colours.get(f, fill) for f, fill in zip(flows, fills, strict=True)]
        radii = {f.r2 for f in flows} or {self._r2 or 0}
        return Facts(
            self._poset,
            radii.pop() if len(radii) == 1 else None,
            names=[str(f) for f in flows],
            highlighted=[i in self._highlighted_nodes for i in range(len(flows))],
            codes=self._codes if self._kind == "code" else None,
            labels={self._poset.position[f]: str(x) for f, x in self._own_labels.items()},
            colours={i: colour for i, colour in enumerate(colours) if colour},
            scene=lambda: self._scene(self._kind),
        )

    def _content(self, kind: str) -> Content:
        codes = self._codes if kind == "code" else []
        named = self._groups.get(None, ())
        coloured = self._highlighted_nodes | {self._poset.position[f] for f in self._colours}
        return content_of(self._poset, self._flows, kind, codes, self._own_labels, named, coloured)

    def _scene(self, kind: str) -> Scene:
        poset = self._poset
        content = self._content(kind)
        has_dots = not all(node.lines for node in content.nodes)
        fills, legend = highlight_fills(self._highlights, len(self._flows), has_dots=has_dots)
        nodes = [
            node._replace(fill=self._colours.get(node.flow, fill))
            for node, fill in zip(content.nodes, fills, strict=True)
        ]
        strokes, words = self._strokes
        notes = [words, legend]
        meanings = {x.fill: x.text.plain for x in legend if x.fill}
        if not legend:
            meanings = {fill: self._highlights[0].meaning for fill in fills if fill}
        if self._has_note:
            notes = [content.guide, *notes, content.key]
        return Scene(
            poset.title,
            nodes,
            content.edges,
            graded=poset.of == "lattice",
            frame=content.frame,
            font_size=label_text.font_size(kind),
            mirror=poset.mirror(content.edges),
            notes=tuple(block for block in notes if block),
            strokes=strokes,
            fills=tuple(meanings.items()),
            classes=poset.classes(),
        )

    @cached_property
    def _strokes(self) -> Strokes:
        if self._edge_kind == "plain":
            return (), ()
        return word_strokes(self._flows, self._poset.rising_edges(), self._poset.of)

    @property
    def _layout_name(self) -> str | None:
        return self._layout if isinstance(self._layout, str) else None

    @property
    def _setting(self) -> Setting:
        return Setting(self._kind, self._layout_name, self._width, self._height)

    def _drawn_with(self, setting: Setting) -> Drawing:
        layout = setting.layout or self._layout
        return fitted(self._scene(setting.labels), layout, setting.width, setting.height)

    @cached_property
    def _drawing(self) -> Drawing:
        require_drawable(len(self._flows))
        try:
            return self._drawn_with(self._setting)
        except DoesNotFit as error:
            raise InputError(
                f"The labels cannot be legible at this size. {error} Give more room, "
                f"or take {label_text.smaller_labels(self._kind)}."
            ) from None

    @cached_property
    def _about_merged_edges(self) -> str:
        return about_merged_edges(self._drawing, self._setting, self._drawn_with)

    def _warn_unless_traceable(self) -> None:
        if self._about_merged_edges:
            warnings.warn(self._about_merged_edges, stacklevel=3)


def note_on_the_size(diagram: HasseDiagram) -> str:
    """What a user should know who puts the diagram on a page, if anything."""
    return about_the_size(diagram._drawing, diagram._setting, diagram._drawn_with)  # noqa: SLF001


def svg_for_a_screen(diagram: HasseDiagram) -> str:
    """`svg()` without the time that it takes to find advice for print."""
    return svg_text(diagram._drawing)  # noqa: SLF001


def require_drawable(nodes: int) -> None:
    """Refuse to draw more nodes than the limit."""
    instead = f"Export it as .dot, .graphml or .json, or draw {a_part()}."
    require("drawn", nodes, "The diagram has {} nodes, too many to draw", instead)


def notebook_picture(graph: nx.DiGraph[Any]) -> str | None:
    """The SVG of a small diagram, with a key if its names would not fit a screen; or None."""
    drawable = "ell" in graph.graph and all(isinstance(node, FlowSum) for node in graph)
    if not drawable or len(graph) > _IN_A_NOTEBOOK:
        return None
    diagram = HasseDiagram(graph)
    if diagram.size[0] > 2 * PAGE[0] or diagram.size[1] > 1.4 * PAGE[1]:
        diagram = HasseDiagram(graph, labels="key")
    return diagram._repr_svg_()
