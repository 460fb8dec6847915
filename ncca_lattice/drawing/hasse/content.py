"""What the nodes of a diagram show for one kind of label, and the text that explains them."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ...flows.flow import FlowSum, antichain_of, name_in
from ...flows.notation import UNICODE
from . import insets, labels
from .poset import DrawnPoset, Edges
from .scene import Inset, Node, Note, Text

_OF_CLASSES = "Each node is a class of flows, and is shown by the least flow in it."


class Content(NamedTuple):
    nodes: list[Node]
    edges: Edges
    frame: str
    guide: tuple[Note, ...]
    key: tuple[Note, ...]


def content_of(
    poset: DrawnPoset,
    flows: Sequence[FlowSum],
    kind: str,
    codes: Sequence[str],
    own_labels: Mapping[FlowSum, object],
    always_named: Collection[FlowSum],
    coloured: Collection[int],
) -> Content:
    """The `flows` are those of the poset, as they are to be written. `coloured` are positions."""
    edges = poset.rising_edges()
    levels = poset.levels()
    numbers = labels.key_numbers(flows, edges, levels) if kind == "key" else {}
    key = tuple(labels.key_note(number, flows[i]) for i, number in numbers.items())

    pictures: Sequence[Inset | None] = [None] * len(flows)
    guide = []
    if kind in insets.KINDS and flows:
        pictures, note = insets.insets_for(kind, flows, levels)
        guide.append(note)
    has_joins = poset.of == "lattice" or not poset.are_minimal
    frame = "box" if guide or (has_joins and kind != "none") else "none"
    if poset.has_classes:
        guide.append(labels.sentence(_OF_CLASSES))

    nodes = []
    for i, flow in enumerate(flows):
        if flow in own_labels:
            lines = labels.own_lines(own_labels[flow])
        elif kind == "code":
            lines = labels.code_lines(codes[i])
        elif i in numbers:
            lines = (labels.formula(str(numbers[i])),)
        else:
            lines = _name_lines(flow, kind, always_named)
        is_marked = has_joins and len(antichain_of(flow)) == 1
        name = name_in(UNICODE, flow)
        nodes.append(Node(flow, lines, levels[i], is_marked, name=name, inset=pictures[i]))
    if numbers:
        frame = "round"
    about_marks = _about_marks(nodes, kind, frame, coloured)
    if about_marks:
        guide.append(labels.sentence(about_marks))
    return Content(nodes, edges, frame, tuple(guide), key)


def _about_marks(nodes: list[Node], kind: str, frame: str, coloured: Collection[int]) -> str:
    """What the thick outlines and the dots mean, as far as the diagram has any."""
    marked_dots = {i for i, node in enumerate(nodes) if node.marked and not node.lines}
    has_marked_labels = frame != "none" and any(node.marked and node.lines for node in nodes)
    marks = []
    if marked_dots.difference(coloured):
        marks.append("black dot")
    if has_marked_labels or marked_dots.intersection(coloured):
        marks.append("thick outline")
    sentences = [f"A {' or a '.join(marks)} marks a minimal flow."] if marks else []
    if kind == "key" and not all(node.lines for node in nodes):
        sentences.append("A dot is the join of all that lies below it.")
    return " ".join(sentences)


def _name_lines(flow: FlowSum, kind: str, always_named: Collection[FlowSum]) -> tuple[Text, ...]:
    if kind in insets.KINDS:  # Narrow nodes leave room for straight edges.
        return labels.first_lines(labels.short_lines(flow))
    if kind == "short":
        return labels.short_lines(flow)
    if kind == "key" or (kind == "none" and flow not in always_named):
        return ()
    return labels.expression_lines(flow)
