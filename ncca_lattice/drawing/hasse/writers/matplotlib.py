"""A drawing on matplotlib's `Axes`, and through them as PDF or PNG."""

from __future__ import annotations

import functools
import re
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from ....support.integers import Array
from ...canvas import FONT, picture_of, styled
from ..colours import as_colour, ink_on
from ..scene import CAPTION_SIZE, FRAME, Drawing, Patch, Polygon, Stroke
from ..sizes import require_a_page

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_PIXELS = 12_000_000
_CORNERS = {
    corner: Path.arc(90 * i, 90 * i + 90, 1)
    for i, corner in enumerate([(1, 1), (-1, 1), (-1, -1), (1, -1)])
}
_VARIABLE = re.compile(r"(\b[a-z]\b)")


def painted(drawing: Drawing, format: str) -> bytes:
    """The file, at natural size. In a PDF the labels are text."""
    require_a_page(drawing)
    inches = drawing.width / 72, drawing.height / 72
    with styled():
        figure = Figure(
            figsize=inches, dpi=min(300, (_MOST_PIXELS / (inches[0] * inches[1])) ** 0.5)
        )
        paint(drawing, figure.add_axes((0, 0, 1, 1)), as_text=format == "pdf")
        return picture_of(figure, format, drawing.scene.title)


def paint(drawing: Drawing, axes: Axes, *, as_text: bool = False) -> None:
    """Unless they are text, labels are outlines, which scale with the axes and never collide."""
    ink = ink_on(_background(axes))
    strokes_of_edges = (_visible(drawing.scene.stroke(i), ink) for i in range(len(drawing.edges)))
    _add_lines(axes, list(zip(drawing.edges, strokes_of_edges, strict=True)), drawing.edge_width)
    for note, x, y in drawing.notes:
        left, bottom, width, height = drawing.swatch(x, y)
        middle = np.array([left + width / 2, bottom + height / 2])
        if note.stroke:
            _add_lines(
                axes,
                [(middle + np.outer([-0.5, 0.5], [width, 0]), _visible(note.stroke, ink))],
                1.2,
            )
        elif note.fill:
            _add(
                axes, [_rounded(middle, np.array([width, height]), 0)], [note.fill], [FRAME], [0.4]
            )
    looks = [drawing.look(i) for i in range(len(drawing.centres))]
    frames = [_rounded(drawing.centres[i], drawing.sizes[i], x.radius) for i, x in enumerate(looks)]
    fills = [x.fill or "none" for x in looks]
    strokes = [x.stroke or "none" for x in looks]
    strokes = [_visible(Stroke(colour), ink).colour for colour in strokes]
    _add(axes, frames, fills, strokes, [look.stroke_width for look in looks])
    _add_insets(axes, drawing)

    outlines = []
    inks = []
    for run, x, y, colour in _runs(drawing, ink):
        if as_text:
            axes.text(x, y, run.text, fontproperties=run.font, color=colour, parse_math=False)
        elif run.text.strip():
            outline = _outline(run)
            outlines.append(Path(np.add(outline.vertices, (x, y)), outline.codes))
            inks.append(colour)
    _add(axes, outlines, inks, ["none"], [0])
    axes.set(xlim=(0, drawing.width), ylim=(0, drawing.height), aspect="equal")
    axes.set_axis_off()


def _background(axes: Axes) -> str:
    """The colour that shows behind the axes. A subfigure is transparent by default."""
    own = axes.figure
    root = axes.get_figure(root=True)
    shown = root if root and not to_rgba(own.get_facecolor())[3] else own
    return as_colour(shown.get_facecolor())


def _visible(stroke: Stroke, ink: str) -> Stroke:
    """On a dark figure, black and the darkest greys become its `ink`."""
    is_lost = ink == "#ffffff" and re.fullmatch(r"#([0-3])\1{5}", stroke.colour)
    return stroke._replace(colour=ink) if is_lost else stroke


def _add_insets(axes: Axes, drawing: Drawing) -> None:
    square = Path.unit_rectangle()
    paths = []
    looks: list[Patch | Polygon] = []
    for inset, *origin in drawing.insets():
        for patch in inset.patches:
            boxes = np.array(patch.boxes)[:, None]
            corners = boxes[..., :2] + boxes[..., 2:] * square.vertices + np.array(origin)
            codes = np.tile(np.asarray(square.codes), len(boxes))
            paths.append(Path(corners.reshape(-1, 2), codes))
        for points, *_ in inset.polygons:
            paths.append(Path(np.array([*points, points[0]]) + np.array(origin), closed=True))
        looks += [*inset.patches, *inset.polygons]
    fills = [x.fill or "none" for x in looks]
    outlines = [x.outline or "none" for x in looks]
    _add(axes, paths, fills, outlines, [x.outline_width for x in looks])


def _rounded(centre: Array, size: Array, radius: float) -> Path:
    points = [
        centre + (size / 2 - radius) * corner + radius * np.asarray(arc.vertices)
        for corner, arc in _CORNERS.items()
    ]
    codes = [Path.MOVETO, *([Path.CURVE4] * 3 + [Path.LINETO]) * 4]
    return Path(np.vstack([*points, points[0][:1]]), [*codes[:-1], Path.CLOSEPOLY])


def _add(
    axes: Axes, paths: list[Path], fills: list[str], strokes: list[str], widths: list[float]
) -> None:
    if paths:
        shapes = PathCollection(paths, facecolors=fills, edgecolors=strokes, linewidths=widths)
        shapes.set_snap(False)
        axes.add_collection(shapes, autolim=False)


def _add_lines(axes: Axes, lines: list[tuple[Array, Stroke]], width: float) -> None:
    if lines:
        colours = [stroke.colour for _, stroke in lines]
        # Matplotlib measures dashes in line widths.
        dashes = [(0, [x / width for x in stroke.dashes] or None) for _, stroke in lines]
        shapes = LineCollection([corners for corners, _ in lines], colors=colours, zorder=1)
        shapes.set(linewidth=width, linestyle=dashes, snap=False)
        axes.add_collection(shapes, autolim=False)


class _Run(NamedTuple):
    """Text in one font."""

    text: str
    size: float
    is_italic: bool

    @property
    def font(self) -> FontProperties:
        style: Literal["italic", "normal"] = "italic" if self.is_italic else "normal"
        return FontProperties(family=[FONT, "DejaVu Sans"], style=style, size=self.size)


def _runs(drawing: Drawing, on_paper: str) -> list[tuple[_Run, float, float, str]]:
    """All text, each run with the start of its baseline and its colour."""
    scene = drawing.scene
    found = []
    lines = [
        (line, drawing.middle_of_text(i), y, 0.5, ink_on(node.fill) if node.fill else on_paper)
        for i, node in enumerate(scene.nodes)
        for line, y in zip(node.lines, drawing.baselines(i), strict=True)
    ]
    lines += [(note.text, x + note.indent, y, 0, on_paper) for note, x, y in drawing.notes]
    for line, x, y, share_before, ink in lines:
        pieces = _VARIABLE.split(line.plain) if line.is_formula else [line.plain]
        runs = [_Run(piece, scene.font_size, i % 2 == 1) for i, piece in enumerate(pieces) if piece]
        x -= share_before * sum(map(_advance, runs))
        for run in runs:
            found.append((run, x, y, ink))
            x += _advance(run)
    for inset, left, bottom in drawing.insets():
        for text, x, y, ink in inset.captions:
            run = _Run(text, CAPTION_SIZE, False)
            found.append((run, left + x - _advance(run) / 2, bottom + y, ink))
    return found


@functools.lru_cache(maxsize=4096)
def _outline(run: _Run) -> Path:
    vertices, codes = text_to_path.get_text_path(run.font, run.text, ismath=False)
    return Path(np.reshape(vertices, (-1, 2)) * run.size / text_to_path.FONT_SCALE, codes)


@functools.lru_cache(maxsize=4096)
def _advance(run: _Run) -> float:
    """How far the text moves the pen. Matplotlib measures ink, so the text goes between bars."""
    whole, bars = (
        text_to_path.get_text_width_height_descent(x, run.font, False)[0]
        for x in (f"|{run.text}|", "||")
    )
    return float(whole - bars)
