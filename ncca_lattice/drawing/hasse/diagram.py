"""`HasseDiagram`: a poset of flows as a picture or as data."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ...flows.flow import FlowSum, antichain_of, left_table, name_in
from ...flows.notation import UNICODE
from ...formats.lists.writing import spell_flows
from ...support import files
from ...support.advice import a_part, option
from ...support.errors import InputError, unknown
from ...support.integers import as_int
from ...support.limits import require
from . import insets, styling
from . import labels as label_text
from .colours import Highlight, as_colour, highlight_fills, word_strokes
from .fitting import fitted
from .layouts import LAYOUTS
from .poset import DrawnPoset
from .scene import Drawing, Inset, Node, Note, Scene, Text
from .sizes import PAGE, DoesNotFit, as_length
from .writers import DATA, DRAWN, FORMATS
from .writers.data import Facts, as_json
from .writers.svg import svg_text

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.axes import Axes

_EDGES = ("plain", "word")
_OF_CLASSES = "Each node is a class of flows, and is shown by the least flow in it."
_IN_A_NOTEBOOK = 150  # nodes

_ByFlow = Mapping[Any, Any] | Callable[[FlowSum], Any]


class HasseDiagram:
    """A picture of any collection of flows or rules, or of a graph of them.

    Where not all flows are minimal, the minimal ones have a thick outline.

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
    layout : str, default "symmetric"
        "symmetric" puts each node on its level, and its dual or reflection at the mirrored place.
        In "additive", the covers at one word are parallel. "dot" is Graphviz's layout.
    width, height : float or str, optional
        The size, in points or as a text like "12cm". It changes only the spacing.
    colours : dict or callable, optional
        Any of matplotlib's colours, for each flow.
    edges : str, default "plain"
        "word" colours each cover by the word at which its ends differ. Among minimal flows it shows
        on which side the word changes.

    Warns
    -----
    UserWarning
        If a graph is not the order of its flows, or if rules differ in r2, from each other or from
        `r2`.

    Examples
    --------
    >>> from ncca_lattice import FlowLattice
    >>> HasseDiagram(FlowLattice(2, 1).minimal_hasse(), r2=1).data()["nodes"]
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
        layout: str = "symmetric",
        width: float | str | None = None,
        height: float | str | None = None,
        colours: _ByFlow | None = None,
        edges: str = "plain",
    ) -> None:
        if layout not in LAYOUTS:
            raise unknown("layout", str(layout), LAYOUTS)
        if edges not in _EDGES:
            raise unknown("kind of edges", str(edges), _EDGES)
        self._layout, self._edge_kind = layout, edges
        self._width, self._height = as_length("width", width), as_length("height", height)
        self._poset = poset = DrawnPoset(graph)
        if poset.graph is graph:
            poset.warn_unless_hasse_diagram()
        self._r2 = None if r2 is None else as_int("r2", r2, most=poset.ell)
        if None not in (self._r2, poset.r2) and self._r2 != poset.r2:
            warnings.warn(
                f"These rules have r2 = {poset.r2}. With r2 = {self._r2} the diagram shows other "
                f"automata, which also shift. For the rules themselves, leave {option('r2')} out.",
                stacklevel=2,
            )

        self._kind, self._own_labels = "expression", {}
        if labels is None:
            self._kind = label_text.usual_kind(layout, len(poset.flows))
        elif isinstance(labels, str):
            if labels not in label_text.KINDS:
                raise unknown("kind of label", labels, label_text.KINDS)
            self._kind = labels
        else:
            given = styling.for_each_flow(poset, labels, "labels")
            self._own_labels = {
                f: x if isinstance(x, label_text.Latex) else str(x) for f, x in given.items()
            }
        given = {} if colours is None else styling.for_each_flow(poset, colours, "colours")
        self._colours = {f: as_colour(colour) for f, colour in given.items()}

        self._groups = {}
        for title, flows in (
            highlight.items() if isinstance(highlight, Mapping) else [(None, highlight)]
        ):
            if (chosen := styling.chosen_nodes(poset, flows)) or title is not None:
                self._groups[title] = chosen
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
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        lit = state.pop("_lit", None)
        if "_graph" in state:  # Releases up to 0.2 pickled their attributes.
            lit, names = state["_highlighted"], {"layout": "_layout_name", "highlight": "_chosen"}
            keys = "graph", "labels", "r2", "width", "height", *names
            state = {key: state[old] for key in keys if (old := names.get(key, f"_{key}")) in state}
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
        else:
            files.write(path, DATA[format](self._facts._replace(strict_ids=strict_ids)))

    def svg(self) -> str:
        """The picture as SVG text."""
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
        flows, ell, C = self._flows, self._poset.ell, self._poset.C
        digits = len(flows) * (C + 1) ** (ell + 1)
        require("cells", digits, "The codes have {} digits in all", "Label by expression.")
        starts = range(0, len(flows), 256)
        blocks = (np.array([left_table(f) for f in flows[i : i + 256]]) for i in starts)
        return [code for block in blocks for code in spell_flows(block, "code", ell, C, 0)]

    @cached_property
    def _facts(self) -> Facts:
        flows, lit = self._flows, {i for x in self._highlights for i in x.nodes}
        has_legend = any(x.title for x in self._highlights)
        fills = (
            highlight_fills(self._highlights, len(flows))[0] if has_legend else [None] * len(flows)
        )
        radii = {f.r2 for f in flows} or {self._r2 or 0}
        return Facts(
            self._poset,
            radii.pop() if len(radii) == 1 else None,
            names=[str(f) for f in flows],
            highlighted=[i in lit for i in range(len(flows))],
            codes=self._codes if self._kind == "code" else None,
            labels={self._poset.position[f]: str(x) for f, x in self._own_labels.items()},
            colours={i: x for i, f in enumerate(flows) if (x := self._colours.get(f, fills[i]))},
            scene=lambda: self._scene,
        )

    @cached_property
    def _scene(self) -> Scene:
        poset, flows = self._poset, self._flows
        edges, levels = poset.rising_edges(), poset.levels()
        numbers = label_text.key_numbers(flows, edges, levels) if self._kind == "key" else {}
        key = tuple(label_text.key_note(number, flows[i]) for i, number in numbers.items())
        fills, legend = highlight_fills(self._highlights, len(flows))
        strokes, words = (
            word_strokes(flows, edges, poset.of) if self._edge_kind == "word" else ((), ())
        )
        has_joins = poset.of == "lattice" or not poset.are_minimal
        pictures: Sequence[Inset | None] = [None] * len(flows)
        guide: tuple[Note, ...] = ()
        if self._kind in insets.KINDS and flows:
            pictures, note = insets.insets_for(self._kind, flows)
            guide = (note,)
        is_boxed = bool(guide) or (has_joins and self._kind != "none")
        if poset.has_classes:
            guide += (label_text.sentence(_OF_CLASSES),)
        nodes = [
            Node(
                f,
                self._label(i, numbers),
                levels[i],
                marked=has_joins and len(antichain_of(f)) == 1,
                fill=self._colours.get(f, fills[i]),
                name=name_in(UNICODE, f),
                inset=pictures[i],
            )
            for i, f in enumerate(flows)
        ]
        return Scene(
            poset.title,
            nodes,
            edges,
            graded=poset.of == "lattice",
            frame="round" if numbers else "box" if is_boxed else "none",
            font_size=label_text.font_size(self._kind),
            mirror=poset.mirror(edges),
            notes=tuple(block for block in (guide, words, legend, key) if block),
            strokes=strokes,
        )

    def _label(self, i: int, numbers: dict[int, int]) -> tuple[Text, ...]:
        flow = self._flows[i]
        if flow in self._own_labels:
            return label_text.own_lines(self._own_labels[flow])
        if self._kind in insets.KINDS:  # Narrow nodes leave room for straight edges.
            return label_text.first_lines(label_text.short_lines(flow))
        if self._kind == "code":
            return label_text.code_lines(self._codes[i])
        if self._kind == "key":
            return (label_text.formula(str(numbers[i])),) if i in numbers else ()
        if self._kind == "none" and flow not in self._groups.get(None, ()):
            return ()
        return (label_text.short_lines if self._kind == "short" else label_text.expression_lines)(
            flow
        )

    @cached_property
    def _drawing(self) -> Drawing:
        require_drawable(len(self._flows))
        try:
            return fitted(self._scene, self._layout, self._width, self._height)
        except DoesNotFit as error:
            raise InputError(
                f"The labels cannot be legible at this size. {error} Give more room, "
                f"or take {label_text.smaller_labels(self._kind)}."
            ) from None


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
