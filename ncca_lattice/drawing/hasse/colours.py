"""The colours of a diagram, with their legends: highlights, and edges by word."""

from __future__ import annotations

import warnings
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...flows.chains import arcs_from
from ...flows.flow import FlowSum, antichain_of, left_table
from ...flows.words import spell, words_at
from ...support.advice import a_part, option
from ...support.errors import InputError, excerpt
from .labels import own_lines, sentence
from .notes import joined
from .scene import Note, Stroke, Text

# Each is darker than the one before by a tenth, so that they also differ in grey print.
FILLS = ("#ffdf8a", "#8fd0f5", "#f58f72", "#45b072", "#8a5cb8", "#8c3a1c", "#142f66")
HIGHLIGHT = FILLS[0]
# Fewer fills lie further apart, also from a white dot and a black one.
_SPREAD = {1: (2,), 2: (2, 5), 3: (1, 3, 5), 4: (0, 2, 4, 6), 5: (0, 2, 3, 5, 6)}
_LINES = ("#0072b2", "#d55e00", "#009e73", "#8e44ad", "#e69f00", "#222222", "#56b4e9", "#e0479e")
_DASHES = (
    (),
    (3.0, 1.2),
    (0.9, 0.9),
    (4.0, 1.0, 0.9, 1.0),
    (7.0, 1.5),
    (0.9, 2.4),
    (4.0, 1.0, 0.9, 1.0, 0.9, 1.0),
    (2.0, 3.0),
)
# The first eight differ in their dashes too, and so in grey print.
_STYLES = [Stroke(_LINES[i % 8], _DASHES[(i + i // 8) % 8]) for i in range(32)]
_SEVERAL = Stroke("#999999")
_FORWARD = "downward, the word gains a letter on the right"
_BACKWARD = "downward, the word gains a letter on the left"
_SAME_WORD = "the same word"
_FURTHER = "several steps"
_ARC_STROKES = {
    _FORWARD: Stroke(_LINES[0], _DASHES[0]),
    _BACKWARD: Stroke(_LINES[1], _DASHES[1]),
    _SAME_WORD: Stroke(_LINES[2], _DASHES[2]),
    _FURTHER: _SEVERAL,
}

Edges = Sequence[tuple[int, int]]
Strokes = tuple[tuple[Stroke, ...], tuple[Note, ...]]


class Highlight(NamedTuple):
    """Some nodes. Without a `title`, they are the only highlight, and a caption will tell of them.
    A page has no caption, and shows their `meaning`."""

    nodes: Collection[int]
    title: Text | None = None
    meaning: str = "chosen"


def highlight_fills(
    highlights: Sequence[Highlight], size: int, *, has_dots: bool = False
) -> tuple[list[str | None], tuple[Note, ...]]:
    """A fill for each node, and the legend. An overlap of highlights has a colour of its own."""
    kinds = [tuple(n for n, x in enumerate(highlights) if i in x.nodes) for i in range(size)]
    used = sorted(set(kinds) - {()}, key=lambda kind: (len(kind), kind))
    if len(used) > len(FILLS):
        raise InputError(
            f"These highlights and their overlaps need {len(used)} colours, and only {len(FILLS)} "
            "can be told apart in grey print. Give fewer, or in Python choose your own `colours`."
        )
    palette = [FILLS[i] for i in _SPREAD.get(len(used), range(len(used)))]
    if len(used) == 1 and not has_dots:
        palette = [HIGHLIGHT]
    fills = dict(zip(used, palette, strict=True))
    legend = []
    for kind, fill in fills.items():
        further = {n for other in used if set(kind) < set(other) for n in other} - set(kind)
        titles = list(filter(None, (highlights[n].title for n in kind)))
        excluded = list(filter(None, (highlights[n].title for n in sorted(further))))
        if titles:
            pieces = _in_words(titles, excluded)
            legend.append(Note(joined(pieces), fill, pieces=pieces))
    return [fills.get(kind) for kind in kinds], tuple(legend)


def _in_words(titles: list[Text], excluded: list[Text]) -> tuple[Text, ...]:
    """As in "A and B, but not C or D". A line may end after each title and the word behind it."""
    links = [" and"] * (len(titles) - 1)
    if excluded:
        links += [", but not"] + [" or"] * (len(excluded) - 1)
    named = [*titles, *excluded]
    is_formula = all(x.is_formula for x in named)
    space = " " if is_formula else ""  # `joined` puts none between formulas.
    linked = (
        Text(x.plain + link, x.latex + link + space, is_formula)
        for x, link in zip(named, links, strict=False)
    )
    return (*linked, named[-1]._replace(is_formula=is_formula))


def as_colour(colour: Any) -> str:
    """Any of matplotlib's colours, as it looks on white paper."""
    from matplotlib import colors

    try:
        *parts, alpha = colors.to_rgba(colour)
    except (ValueError, TypeError):
        raise InputError(
            f"{excerpt(repr(colour))} is no colour. Give one such as 'tab:red' or '#ffcc00'."
        ) from None
    red, green, blue = (1 - alpha + alpha * part for part in parts)
    return colors.to_hex((red, green, blue))


def shade(share: float) -> str:
    """A blue that darkens evenly from white at 0 to nearly black at 1, also in grey print."""
    stops = np.array([(255, 255, 255), (125, 180, 222), (12, 50, 110)])
    return "#" + bytes(round(np.interp(share, (0, 0.5, 1), part)) for part in stops.T).hex()


def ink_on(fill: str | None) -> str:
    """The colour in which text can be read on a fill."""
    red, green, blue = bytes.fromhex((fill or "#ffffff")[1:])
    return "#000000" if 0.299 * red + 0.587 * green + 0.114 * blue > 125 else "#ffffff"


def word_strokes(flows: Sequence[FlowSum], edges: Edges, of: str) -> Strokes:
    """For each edge, the stroke of the word where its ends differ. Then the legend.

    In a restriction that may be several words, which move together. In any other poset, an edge
    that changes several words is grey.
    """
    if of == "minimal" and all(len(antichain_of(f)) == 1 for f in flows):
        return _arc_strokes(flows, edges)
    changed = [
        tuple(np.flatnonzero(left_table(flows[i]) != left_table(flows[j]))) for i, j in edges
    ]
    kinds = [words if len(words) == 1 or of == "lattice" else () for words in changed]
    used = sorted(set(kinds) - {()})
    if len(used) > len(_STYLES):
        raise InputError(
            f"The covers lie at {len(used)} words, and only {len(_STYLES)} kinds of line can be "
            f"told apart. Leave {option('edges')} out, or draw {a_part()}."
        )
    strokes = dict(zip(used, _STYLES, strict=False))
    legend = []
    for indices, stroke in strokes.items():
        words = words_at(np.array(indices), flows[0].ell, flows[0].C)
        raised = sentence("raises " + ", ".join(f"f({spell(a, flows[0].C)})" for a in words))
        legend.append(raised._replace(stroke=stroke))
    if () in kinds:
        legend.append(Note(own_lines("raises f at several words")[0], stroke=_SEVERAL))
    if 2 * kinds.count(()) > len(kinds):
        warnings.warn(
            f"{option('edges', 'word')} does not apply to most edges here, since their ends differ "
            "at several words. It is meant for a lattice, or for its minimal flows.",
            stacklevel=5,
        )
    return tuple(strokes.get(kind, _SEVERAL) for kind in kinds), tuple(legend)


def _arc_strokes(flows: Sequence[FlowSum], edges: Edges) -> Strokes:
    """A cover of minimal flows is one arc of the de Bruijn graph, or lowers k at the same word."""

    def kind(lower: int, upper: int) -> str:
        b, j = antichain_of(flows[lower])[0]
        a, k = antichain_of(flows[upper])[0]
        if a == b:
            return _SAME_WORD
        arcs = (x for x in arcs_from(a, flows[0].C) if (x.end, x.length(flows[0].C)) == (b, k - j))
        return next((_FORWARD if arc.is_forward else _BACKWARD for arc in arcs), _FURTHER)

    kinds = [kind(*edge) for edge in edges]
    legend = (Note(own_lines(x)[0], stroke=own) for x, own in _ARC_STROKES.items() if x in kinds)
    return tuple(_ARC_STROKES[text] for text in kinds), tuple(legend)
