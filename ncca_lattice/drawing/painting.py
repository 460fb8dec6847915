"""A drawing on matplotlib's `Axes`, and through them as PDF or PNG."""

from __future__ import annotations

import functools
import re
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath, text_to_path

from ..support.integers import Array
from .canvas import FONT, picture_of, styled
from .nodes import EDGE, Drawing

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
    inches = drawing.width / 72, drawing.height / 72
    with styled():
        figure = Figure(
            figsize=inches, dpi=min(300, (_MOST_PIXELS / (inches[0] * inches[1])) ** 0.5)
        )
        paint(drawing, figure.add_axes((0, 0, 1, 1)), as_text=format == "pdf")
        return picture_of(figure, format, drawing.scene.title)


def paint(drawing: Drawing, axes: Axes, *, as_text: bool = False) -> None:
    """Unless they are text, labels are outlines, which scale with the axes and never collide."""
    step = Path.CURVE4 if drawing.curved else Path.LINETO
    edges = [Path(edge, [Path.MOVETO] + [step] * (len(edge) - 1)) for edge in drawing.edges]
    _add(axes, edges, ["none"], [EDGE], [drawing.edge_width])
    looks = [drawing.look(i) for i in range(len(drawing.centres))]
    frames = [_rounded(drawing.centres[i], drawing.sizes[i], x.radius) for i, x in enumerate(looks)]
    fills, strokes = [x.fill or "none" for x in looks], [x.stroke or "none" for x in looks]
    _add(axes, frames, fills, strokes, [look.stroke_width for look in looks])

    size, outlines = drawing.scene.font_size, []
    for text, x, y in _runs(drawing):
        if as_text:
            axes.text(x, y, text, fontproperties=_font(text, size))
        elif text.strip():
            outline = _outline(text, size)
            outlines.append(Path(np.add(outline.vertices, (x, y)), outline.codes))
    _add(axes, outlines, ["black"], ["none"], [0])
    axes.set(xlim=(0, drawing.width), ylim=(0, drawing.height), aspect="equal")
    axes.set_axis_off()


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


def _runs(drawing: Drawing) -> list[tuple[str, float, float]]:
    """All text in pieces of one font, each with the start of its baseline."""
    scene, runs = drawing.scene, []
    lines = [
        (line, drawing.centres[i, 0], y, 0.5)
        for i, node in enumerate(scene.nodes)
        for line, y in zip(node.lines, drawing.baselines(i), strict=True)
    ]
    lines += [(text, x, y, 0) for (text, _), (x, y) in zip(scene.key, drawing.key, strict=True)]
    for line, x, y, share_before in lines:
        pieces = [piece for piece in _VARIABLE.split(line) if piece]
        x -= share_before * sum(_advance(piece, scene.font_size) for piece in pieces)
        for piece in pieces:
            runs.append((piece, x, y))
            x += _advance(piece, scene.font_size)
    return runs


def _font(text: str, size: float) -> FontProperties:
    return FontProperties(
        family=[FONT], style="italic" if _VARIABLE.fullmatch(text) else "normal", size=size
    )


@functools.lru_cache(maxsize=4096)
def _outline(text: str, size: float) -> TextPath:
    return TextPath((0, 0), text, prop=_font(text, size))


@functools.lru_cache(maxsize=4096)
def _advance(text: str, size: float) -> float:
    """How far the text moves the pen. Matplotlib measures ink, so the text goes between bars."""
    font = _font(text, size)
    whole, bars = (
        text_to_path.get_text_width_height_descent(x, font, False)[0] for x in (f"|{text}|", "||")
    )
    return float(whole - bars)
