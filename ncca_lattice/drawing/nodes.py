"""What a diagram shows, and where, before any format is chosen. Lengths are points of 1/72 inch."""

from __future__ import annotations

from typing import NamedTuple

from ..support.integers import Array

HIGHLIGHT = "#ffdf8a"  # a light grey in print
EDGE, FRAME = "#333333", "#777777"
LEADING = 1.15  # from line to line, in font sizes


class Node(NamedTuple):
    lines: tuple[str, ...]  # the label as text; a node without lines is a dot
    latex: tuple[str, ...]  # the same lines for LaTeX's math mode
    level: int
    marked: bool
    highlighted: bool
    name: str = ""  # for a tooltip


class Scene(NamedTuple):
    title: str
    nodes: list[Node]
    edges: list[tuple[int, int]]  # (lower, upper), as positions in `nodes`
    graded: bool = False  # Edges join neighbouring levels, as in a lattice.
    frame: str = "none"  # around a label: "none", "box" or "round"
    font_size: float = 9.0
    mirror: tuple[int, ...] = ()  # for each node its mirror image, if the diagram is symmetric
    key: tuple[tuple[str, str], ...] = ()  # entries as text and as LaTeX


class Look(NamedTuple):
    """A node's rounded rectangle."""

    fill: str | None
    stroke: str | None
    stroke_width: float
    radius: float


class Drawing(NamedTuple):
    """A scene with places. The origin is the lower left corner."""

    scene: Scene
    width: float
    height: float
    centres: Array
    sizes: Array
    edges: list[Array]  # the corners of each, or the control points of cubics if `curved`
    curved: bool
    key: Array  # where the baseline of each entry starts

    def baselines(self, node: int) -> list[float]:
        """The y of each line of a label."""
        many, size = len(self.scene.nodes[node].lines), self.scene.font_size
        drop = 0.33 if self.scene.frame == "round" else 0.27  # Digits alone do not descend.
        first = self.centres[node, 1] + size * (LEADING * (many - 1) / 2 - drop)
        return [first - size * LEADING * line for line in range(many)]

    def look(self, i: int) -> Look:
        node, frame = self.scene.nodes[i], self.scene.frame
        fill = HIGHLIGHT if node.highlighted else None
        if not node.lines:
            return Look(fill or ("#000000" if node.marked else "#ffffff"), "#000000", 0.5, 2.5)
        radius = float(self.sizes[i, 1]) / 2 if frame == "round" else 2.5
        if frame == "none":
            return Look(fill, None, 0, radius)
        return Look(fill, *(("#000000", 1.1) if node.marked else (FRAME, 0.4)), radius)

    @property
    def edge_width(self) -> float:
        return 0.5 if len(self.edges) < 120 else 0.3
