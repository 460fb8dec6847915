"""From a graph of flows to a scene: the labels, the levels and the mirror."""

from __future__ import annotations

import functools
import operator
from collections.abc import Hashable, Sequence

from ..flows.flow import FlowSum, antichain_of, left_table, name_in
from ..flows.notation import LATEX, UNICODE, Style
from ..flows.terms import level_of

LABELS = ("expression", "short", "key", "code", "none")

_DIGITS_A_LINE = 24
Edges = Sequence[tuple[int, int]]


def level(flow: FlowSum, in_a_lattice: bool) -> int:
    return flow.rank if in_a_lattice else level_of(*antichain_of(flow)[0])


def mirror(flows: Sequence[FlowSum], edges: Edges, in_a_lattice: bool) -> tuple[int, ...]:
    """The position of each node's reflection or dual, if that turns the diagram upside down."""
    names: list[Hashable]
    images: list[Hashable]
    if in_a_lattice:
        names = [left_table(f).tobytes() for f in flows]
        images = [left_table(f.reflect()).tobytes() for f in flows]
    else:
        terms = [antichain_of(f)[0] for f in flows]
        names, images = [*terms], [(word[::-1], sum(word) - k + 1) for word, k in terms]
    position = {name: i for i, name in enumerate(names)}
    if position.keys() != set(images):
        return ()
    image = tuple(position[name] for name in images)
    return image if {(image[j], image[i]) for i, j in edges} == set(edges) else ()


def keyed(flows: Sequence[FlowSum], edges: Edges, in_a_lattice: bool) -> list[int]:
    """The nodes that a key names, from the bottom up. Each other is the join of those below it."""
    below: list[list[FlowSum]] = [[] for _ in flows]
    for lower, upper in edges if in_a_lattice else ():
        below[upper].append(flows[lower])
    joins = [functools.reduce(operator.or_, lower) if lower else None for lower in below]
    own = (i for i, f in enumerate(flows) if antichain_of(f) and f != joins[i])
    return sorted(own, key=lambda i: level(flows[i], in_a_lattice))


def expression_lines(flow: FlowSum, style: Style) -> tuple[str, ...]:
    first, *rest = name_in(style, flow).split(style.join)
    join = "{}" + style.join if style == LATEX else style.join.lstrip()
    return (first, *(join + term for term in rest))


def short_lines(flow: FlowSum, style: Style) -> tuple[str, ...]:
    """Each term without its m and its brackets."""
    return tuple(term[2:-1] for term in name_in(style, flow).split(style.join))


def code_lines(code: str) -> tuple[str, ...]:
    lines = -(-len(code) // _DIGITS_A_LINE)
    length = -(-len(code) // lines)
    return tuple(code[at : at + length] for at in range(0, len(code), length))


def key_entry(number: int, flow: FlowSum) -> tuple[str, str]:
    return f"{number}. {name_in(UNICODE, flow)}", rf"{number}.\ {name_in(LATEX, flow)}"
