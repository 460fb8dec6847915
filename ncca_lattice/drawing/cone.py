"""The cone of a flow: the tree of the chains by which its terms force its other values."""

from __future__ import annotations

import heapq
from collections import defaultdict
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..flows.chains import Arc, arcs_from
from ..flows.flow import FlowSum, antichain_of, as_flow
from ..flows.proof_text import marked_window
from ..flows.words import Word, WordLike, spell
from ..support import files
from ..support.advice import worded
from ..support.limits import exceeded, limit, require
from .hasse import labels
from .hasse.colours import HIGHLIGHT, shade
from .hasse.notes import with_notes
from .hasse.scene import Drawing, Node, Note, Scene, Stroke
from .hasse.sizes import PAGE, node_sizes, text_width
from .hasse.writers import PICTURES

if TYPE_CHECKING:
    from ..rules.rule import Rule

_FORWARD = Stroke("#000000")
_BACKWARD = Stroke("#000000", (2.5, 1.5))
_ROW = 19.0  # points from leaf to leaf
_KNEE = 14.0  # points from a node to the bend of its edges


class _Branch(NamedTuple):
    """The left flow's value at a word, and the arc by which it comes from its parent."""

    value: int
    parent: Word | None = None
    arc: Arc | None = None


def draw_cone(flow: FlowSum | Rule, path: files.PathLike, *, word: WordLike | None = None) -> None:
    """Draw the tree of the chains of windows that lead from a flow's terms to its other values.

    Each word is reached by a chain with as few windows as possible. A word at which the flow has
    the lowest value of all flows needs no chain from a term, and is left out.

    Parameters
    ----------
    flow : FlowSum or Rule
        If it is two-sided, so are the values in the picture.
    path : str or path
        A file that ends in .svg, .png, .pdf, .tex or .tikz.
    word : str or sequence of int, optional
        Colour the chain that `flow.explain(word)` gives.

    Raises
    ------
    LimitError
        If the tree has more nodes than the limit "drawn".

    Examples
    --------
    >>> from ncca_lattice import MinFlow
    >>> draw_cone(MinFlow("21", 3, C=2), "cone.pdf", word="20")
    """
    format = files.output_format(path, PICTURES)
    files.write(path, PICTURES[format](cone_drawing(as_flow(flow), word)))


def cone_drawing(flow: FlowSum, word: WordLike | None) -> Drawing:
    tree = _tree(flow)
    lit = []
    if word is not None:
        why = flow.explain(word)
        lit = why.path
        for parent, step in zip(lit, why.steps, strict=False):  # It is as short as the tree's own.
            tree[step.word] = _Branch(
                tree[step.word].value, parent, Arc(step.window, step.overflows)
            )
    places = _places(tree)
    number = {a: i for i, a in enumerate(places)}
    values = {a: tree[a].value - sum(a[flow.r1 :]) for a in places}
    least = min(0, *values.values())
    most = max(1, *values.values())
    nodes = []
    for a, (depth, _) in places.items():
        at = spell(a, flow.C)
        value = values[a]
        text = labels.formula(f"f({at or 'ε'}) = {value}".replace("-", "−"), f"f({at}) = {value}")
        fill = shade(0.5 * (value - least) / (most - least)) if not lit else None
        nodes.append(
            Node(flow, (text,), depth, not depth, HIGHLIGHT if a in lit else fill, text.plain)
        )
    links = [(number[x.parent], number[a], x.arc) for a, x in tree.items() if x.parent and x.arc]
    scene = Scene(
        f"The cone of {flow}",
        nodes,
        [(parent, child) for parent, child, _ in links],
        frame="box",
        notes=_legend(flow),
        strokes=tuple(_FORWARD if arc.is_forward else _BACKWARD for _, _, arc in links),
    )
    windows = [marked_window(arc.window, flow.r1, flow.C) for _, _, arc in links]
    return _laid_out(scene, np.array([*places.values()]), windows)


def _tree(flow: FlowSum) -> dict[Word, _Branch]:
    """Dijkstra's algorithm from all terms, for the highest bound and then the fewest arcs."""
    C = flow.C
    terms = antichain_of(flow) or (((0,) * flow.ell, 0),)
    require("table", C + 1, "Each word lies in {} windows")
    tree = {a: _Branch(k) for a, k in terms}
    best = {a: (-k, 0) for a, k in terms}
    waiting = sorted((cost, a) for a, cost in best.items())
    while waiting:
        cost, a = heapq.heappop(waiting)
        for arc in arcs_from(a, C) if cost == best[a] else ():
            further = cost[0] + arc.length(C), cost[1] + 1
            if further < best.get(arc.end, (0, 0)):
                best[arc.end] = further
                tree[arc.end] = _Branch(-further[0], a, arc)
                heapq.heappush(waiting, (further, arc.end))
            if len(tree) > limit("drawn"):
                one = worded(shell="`explain RULE WORD`, without -o,", python="`explain(word)`")
                raise exceeded("drawn", "The tree has too many nodes", f"{one} gives one chain.")
    return tree


def _places(tree: dict[Word, _Branch]) -> dict[Word, tuple[int, float]]:
    """The depth and the row of each word. A node stands midway between its outermost children."""
    children = defaultdict(list)
    for a in sorted(tree, key=lambda a: (-tree[a].value, a)):
        children[tree[a].parent].append(a)
    places: dict[Word, tuple[int, float]] = {}
    leaves = 0

    def place(a: Word, depth: int) -> float:
        nonlocal leaves
        rows = [place(child, depth + 1) for child in children[a]]
        if not rows:
            leaves += 1
            rows = [leaves]
        places[a] = depth, (rows[0] + rows[-1]) / 2
        return places[a][1]

    for root in children[None]:
        place(root, 0)
    return places


def _laid_out(scene: Scene, places: np.ndarray, windows: list[str]) -> Drawing:
    """From left to right. Each edge bends once, and has its window above its level part."""
    sizes = node_sizes(scene)
    sizes[:, 0] = width = sizes[:, 0].max()
    level = 7 + max((text_width(window, scene.font_size) for window in windows), default=0)
    centres = places * (width + _KNEE + level, -_ROW)
    edges = []
    captions = []
    for (parent, child), window in zip(scene.edges, windows, strict=True):
        start = np.add(centres[parent], (width / 2, 0))
        x, y = centres[child]
        edges.append(np.array([start, (start[0] + _KNEE, y), (x - width / 2, y)]))
        captions.append((Note(labels.formula(window)), start[0] + _KNEE + 4, y + 3))
    drawing = Drawing(scene, 0, 0, centres, sizes, edges, captions)
    return with_notes(drawing, max(PAGE[0] - 10, np.ptp(centres[:, 0]) + width))


def _legend(flow: FlowSum) -> tuple[tuple[Note, ...], ...]:
    name = labels.named_note(labels.formula(f"C = {flow.C}, f = ", rf"C = {flow.C},\ f = "), flow)
    lower = "Any less, and the cell in brackets"
    lines = (
        labels.sentence(f"{lower} overflows.")._replace(stroke=_FORWARD),
        labels.sentence(f"{lower} goes below 0.")._replace(stroke=_BACKWARD),
        labels.sentence("Terms have a thick outline. At words not shown, f is at its lowest."),
    )
    return (name,), lines
