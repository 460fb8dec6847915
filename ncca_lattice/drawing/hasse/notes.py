"""The places of the key and the legends: blocks of columns, centred below the diagram."""

from __future__ import annotations

import math
from collections.abc import Sequence

from .scene import LEADING, Note, Scene
from .sizes import text_width

_GAP = 10.0  # above a block, and between its columns


def least_width(scene: Scene) -> float:
    return max((_column(block, scene) - _GAP for block in scene.notes), default=0)


def notes_height(scene: Scene, width: float) -> float:
    line = scene.font_size * LEADING
    return sum(_GAP + line * _rows(block, scene, width) for block in scene.notes)


def notes_below(
    scene: Scene, width: float, middle: float, top: float
) -> tuple[list[tuple[Note, float, float]], float]:
    """Each note with the start of its baseline, and half the width that they take."""
    found, most = [], 0.0
    for block in scene.notes:
        rows, column = _rows(block, scene, width), _column(block, scene)
        half = (column * math.ceil(len(block) / rows) - _GAP) / 2
        for i, note in enumerate(block):
            baseline = top - _GAP - scene.font_size * (0.85 + LEADING * (i % rows))
            found.append((note, middle - half + column * (i // rows), baseline))
        top, most = top - _GAP - scene.font_size * LEADING * rows, max(most, half)
    return found, most


def _column(block: Sequence[Note], scene: Scene) -> float:
    return _GAP + max(x.indent + text_width(x.text.plain, scene.font_size) for x in block)


def _rows(block: Sequence[Note], scene: Scene, width: float) -> int:
    return math.ceil(len(block) / max(1, (width + _GAP) // _column(block, scene)))
