"""The text of a diagram: the kinds of label, the key, and the labels that users give."""

from __future__ import annotations

import functools
import operator
from collections.abc import Sequence

from ...flows.flow import FlowSum, antichain_of, name_in
from ...flows.notation import LATEX, UNICODE
from ...support.advice import a_part, option
from ...support.latex import as_latex
from ..latex_label import Latex  # Old pickles look for it here.
from .notes import joined
from .scene import Note, Text

KINDS = ("expression", "short", "key", "code", "none", "table", "picture", "current")
_DIGITS_A_LINE = 24
_BESIDE_A_PICTURE = 4  # lines
_MOST_KEYED = 60  # nodes of an additive diagram
_SMALLER = {"short": ("key", "none"), "key": ("none",), "none": ()}


def usual_kind(layout: str, nodes: int) -> str:
    """The additive layout cannot move a node out of the way, so its nodes must be small."""
    if layout != "additive":
        return "expression"
    return "key" if nodes <= _MOST_KEYED else "none"


def font_size(kind: str) -> float:
    return 9 if kind in ("expression", "code", "none") else 8


def smaller_kinds(kind: str) -> tuple[str, ...]:
    return _SMALLER.get(kind, ("short", "key"))


def smaller_labels(kind: str) -> str:
    """The options for a diagram that takes less room."""
    return " or ".join(option("labels", x) for x in smaller_kinds(kind)) or a_part()


def formula(plain: str, latex: str | None = None) -> Text:
    return Text(plain, f"${plain if latex is None else latex}$")


def printable(text: object) -> str:
    """Without the control characters that XML forbids, but for line ends."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in str(text))


def own_lines(label: object) -> tuple[Text, ...]:
    """A user's label. An empty one leaves a dot."""
    if isinstance(label, Latex):
        return (Text(printable(label).replace("\n", " "), label.source, False),)
    return tuple(Text(line, as_latex(line), False) for line in printable(label).splitlines())


def name(flow: FlowSum) -> Text:
    return formula(name_in(UNICODE, flow), name_in(LATEX, flow))


def expression_lines(flow: FlowSum) -> tuple[Text, ...]:
    """A line for each term."""
    first, *rest = _terms(flow)
    return (formula(*first), *(formula(f"∨ {x}", "{}" + LATEX.join + y) for x, y in rest))


def first_lines(lines: tuple[Text, ...]) -> tuple[Text, ...]:
    """No more lines than fit beside a small picture."""
    rest = formula("…", r"\dots")
    if len(lines) <= _BESIDE_A_PICTURE:
        return lines
    return (*lines[: _BESIDE_A_PICTURE - 1], rest)


def short_lines(flow: FlowSum) -> tuple[Text, ...]:
    """Each term without its m and its brackets."""
    return tuple(formula(plain[2:-1], latex[2:-1]) for plain, latex in _terms(flow))


def _terms(flow: FlowSum) -> list[tuple[str, str]]:
    plain, latex = (name_in(style, flow).split(style.join) for style in (UNICODE, LATEX))
    return list(zip(plain, latex, strict=True))


def code_lines(code: str) -> tuple[Text, ...]:
    lines = -(-len(code) // _DIGITS_A_LINE)
    length = -(-len(code) // lines)
    return tuple(formula(code[at : at + length]) for at in range(0, len(code), length))


def key_numbers(
    flows: Sequence[FlowSum], edges: Sequence[tuple[int, int]], levels: Sequence[int]
) -> dict[int, int]:
    """The number of each node that a key names. Each other is the join of those below it."""
    below: list[list[FlowSum]] = [[] for _ in flows]
    for lower, upper in edges:
        below[upper].append(flows[lower])

    def is_join(i: int) -> bool:
        terms = len(antichain_of(flows[i]))
        return not terms or (
            terms > 1 and len(below[i]) > 1 and flows[i] == functools.reduce(operator.or_, below[i])
        )

    named = sorted((i for i in range(len(flows)) if not is_join(i)), key=levels.__getitem__)
    return {i: number for number, i in enumerate(named, 1)}


def named_note(prefix: Text, flow: FlowSum) -> Note:
    """A flow's name after a prefix. A line may end after each term."""
    first, *rest = expression_lines(flow)
    pieces = Text(prefix.plain + first.plain, prefix.latex[:-1] + first.latex[1:]), *rest
    return Note(joined(pieces), pieces=pieces)


def key_note(number: int, flow: FlowSum) -> Note:
    return named_note(formula(f"{number}. ", rf"{number}.\ "), flow)


def sentence(text: str) -> Note:
    """A note in words. A line may end at each space."""
    pieces = tuple(own_lines(word)[0] for word in text.split())
    return Note(joined(pieces), pieces=pieces)
