"""What a diagram shows, and where, before any format is chosen. Lengths are points of 1/72 inch."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...flows.flow import FlowSum
from ...support.integers import Array

EDGE = "#333333"
FRAME = "#777777"
MARGIN = 2.0  # around the picture
LEADING = 1.15  # from line to line, in font sizes
SWATCH = 16.0  # the room for a legend's sample of a colour
CAPTION_SIZE = 7.0
AROUND_AN_INSET = 1.5


class Text(NamedTuple):
    """One line. In a formula, single letters are variables and may be set in italics."""

    plain: str
    latex: str  # for LaTeX's text mode
    is_formula: bool = True


class Stroke(NamedTuple):
    colour: str = EDGE
    dashes: tuple[float, ...] = ()


class Patch(NamedTuple):
    """Rectangles that look alike, each as (left, bottom, width, height)."""

    boxes: list[tuple[float, float, float, float]]
    fill: str | None
    outline: str | None = None
    outline_width: float = 0


class Polygon(NamedTuple):
    """A closed line. With two corners it is a plain line."""

    corners: list[tuple[float, float]]
    fill: str | None
    outline: str
    outline_width: float


class Caption(NamedTuple):
    """Small upright text, by the middle of its baseline."""

    text: str
    x: float
    y: float
    ink: str


class Inset(NamedTuple):
    """A small picture at the left of a label or a note. Its origin is its lower left corner."""

    width: float
    height: float
    patches: list[Patch]
    captions: tuple[Caption, ...] = ()
    polygons: tuple[Polygon, ...] = ()  # over the patches


class Node(NamedTuple):
    flow: FlowSum
    lines: tuple[Text, ...]  # A node without lines is a dot.
    level: int
    marked: bool = False
    fill: str | None = None
    name: str = ""  # for a tooltip
    inset: Inset | None = None


class Note(NamedTuple):
    """An entry below the diagram: of the key, or with a fill or a stroke, of a legend."""

    text: Text
    fill: str | None = None
    stroke: Stroke | None = None
    inset: Inset | None = None
    pieces: tuple[Text, ...] = ()  # the same text, in parts between which a line may end
    alone: str = ""  # other words, for a caption that cannot have the inset

    @property
    def indent(self) -> float:
        if self.inset:
            return self.inset.width + 6
        return SWATCH if self.fill or self.stroke else 0


class Scene(NamedTuple):
    title: str
    nodes: list[Node]
    edges: list[tuple[int, int]]  # (lower, upper), as positions in `nodes`
    graded: bool = False  # Edges join neighbouring levels, as in a lattice.
    frame: str = "none"  # around a label: "none", "box" or "round"
    font_size: float = 9.0
    mirror: tuple[int, ...] = ()  # for each node its mirror image, if the diagram is symmetric
    notes: tuple[tuple[Note, ...], ...] = ()  # in blocks, each with columns of its own
    strokes: tuple[Stroke, ...] = ()  # for each edge, unless all are plain
    fills: tuple[tuple[str, str], ...] = ()  # each highlight's colour and meaning, for a page
    classes: dict[str, Any] | None = None  # if the nodes are the classes of a quotient

    @property
    def edge_array(self) -> Array:
        return np.array(self.edges, int).reshape(-1, 2)

    @property
    def are_round(self) -> Array:
        return np.array([self.frame == "round" or not node.lines for node in self.nodes])

    def stroke(self, edge: int) -> Stroke:
        return self.strokes[edge] if self.strokes else Stroke()


class Look(NamedTuple):
    """A node's rounded rectangle."""

    fill: str | None
    stroke: str | None
    stroke_width: float
    radius: float


PlacedInset = tuple[Inset, float, float]  # with its left and its bottom


class Drawing(NamedTuple):
    """A scene with places. The origin is the lower left corner."""

    scene: Scene
    width: float
    height: float
    centres: Array
    sizes: Array
    edges: list[Array]  # the corners of each
    notes: list[tuple[Note, float, float]]  # each with the start of its baseline

    def baselines(self, node: int) -> list[float]:
        """The y of each line of a label."""
        many = len(self.scene.nodes[node].lines)
        size = self.scene.font_size
        drop = 0.33 if self.scene.frame == "round" else 0.27  # Digits alone do not descend.
        first = self.centres[node, 1] + size * (LEADING * (many - 1) / 2 - drop)
        return [first - size * LEADING * line for line in range(many)]

    def middle_of_text(self, node: int) -> float:
        inset = self.scene.nodes[node].inset
        return float(self.centres[node, 0] + (inset.width / 2 if inset else 0))

    def inset_of_node(self, node: int) -> list[PlacedInset]:
        """The node's inset, if it has one."""
        inset = self.scene.nodes[node].inset
        x, y = self.centres[node]
        left = x - self.sizes[node, 0] / 2 + AROUND_AN_INSET
        return [(inset, left, y - inset.height / 2)] if inset else []

    def insets_of_notes(self) -> list[PlacedInset]:
        ascent = 0.85 * self.scene.font_size
        return [(n.inset, x, y + ascent - n.inset.height) for n, x, y in self.notes if n.inset]

    def insets(self) -> list[PlacedInset]:
        of_nodes = (x for node in range(len(self.centres)) for x in self.inset_of_node(node))
        return [*of_nodes, *self.insets_of_notes()]

    def look(self, i: int) -> Look:
        node = self.scene.nodes[i]
        frame = self.scene.frame
        if not node.lines:
            fill = node.fill or ("#000000" if node.marked else "#ffffff")
            outline = 1.6 if node.fill and node.marked else 0.5
            return Look(fill, "#000000", outline, float(self.sizes[i, 0]) / 2)
        radius = float(self.sizes[i].min()) / 2 if frame == "round" else 2.5
        if frame == "none":
            return Look(node.fill, None, 0, radius)
        return Look(node.fill, *(("#000000", 1.1) if node.marked else (FRAME, 0.4)), radius)

    def swatch(self, x: float, y: float) -> tuple[float, float, float, float]:
        """The left, the bottom, the width and the height of a legend's sample at a baseline."""
        return x, y - 0.1 * self.scene.font_size, SWATCH - 4, 0.85 * self.scene.font_size

    @property
    def edge_width(self) -> float:
        """Many edges are thinner, and coloured ones thicker."""
        return (0.5 if len(self.edges) < 120 else 0.3) * (1.7 if self.scene.strokes else 1)
