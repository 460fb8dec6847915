"""The places of the key and the legends: blocks of columns, centred below the diagram."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .scene import LEADING, MARGIN, Drawing, Note, Scene, Text
from .sizes import PAGE, text_width

_GAP = 10.0  # above a block, and between its columns
_HANGING = 12.0  # before the further lines of a formula


class _Block(NamedTuple):
    """Its size in lines and in points, and each line with its x and its row."""

    rows: int
    width: float
    lines: list[tuple[Note, float, int]]


def least_width(scene: Scene) -> float:
    return max((_narrowest(block, scene.font_size) for block in scene.notes), default=0)


def notes_height(scene: Scene, width: float) -> float:
    size = scene.font_size
    return sum(_GAP + size * LEADING * _arranged(x, size, width).rows for x in scene.notes)


def with_notes(loose: Drawing, notes_width: float = PAGE[0]) -> Drawing:
    """A drawing that lies anywhere, moved into a frame that also holds the scene's notes."""
    scene, _, _, centres, sizes, edges, notes = loose
    tops_of_notes = [(x, y + 0.85 * scene.font_size) for _, x, y in notes]
    points = np.vstack([centres - sizes / 2, centres + sizes / 2, *edges, *tops_of_notes])
    low = points.min(axis=0)
    high = points.max(axis=0)
    middle = (low[0] + high[0]) / 2
    below, half = _notes_below(scene, notes_width, middle, low[1])
    left = min(low[0], middle - half) - MARGIN
    right = max(high[0], middle + half) + MARGIN
    origin = np.array([left, low[1] - notes_height(scene, notes_width) - MARGIN])
    return Drawing(
        scene,
        float(right - left),
        float(high[1] + MARGIN - origin[1]),
        centres - origin,
        sizes,
        [edge - origin for edge in edges],
        [(note, x - origin[0], y - origin[1]) for note, x, y in notes + below],
    )


def _notes_below(
    scene: Scene, width: float, middle: float, top: float
) -> tuple[list[tuple[Note, float, float]], float]:
    """Each line of the notes with the start of its baseline, and half the width that they take."""
    found = []
    most = 0.0
    size = scene.font_size
    for block in (_arranged(notes, size, width) for notes in scene.notes):
        for note, x, row in block.lines:
            baseline = top - _GAP - size * (0.85 + LEADING * row)
            found.append((note, middle - block.width / 2 + x, baseline))
        top -= _GAP + size * LEADING * block.rows
        most = max(most, block.width / 2)
    return found, most


def _narrowest(notes: Sequence[Note], size: float) -> float:
    return max(_right_end(line, x, size) for note in notes for line, x in _wrapped(note, size, 0))


def _arranged(notes: Sequence[Note], size: float, width: float) -> _Block:
    """In the number of columns that takes the fewest rows, and then breaks the fewest lines."""
    most = min(len(notes), max(1, int((width + _GAP) // (_narrowest(notes, size) + _GAP))))
    tries = (_in_columns(notes, size, (width + _GAP) / n - _GAP, n) for n in range(1, most + 1))
    return min(tries, key=lambda block: (block.rows, len(block.lines)))


def _in_columns(notes: Sequence[Note], size: float, room: float, columns: int) -> _Block:
    entries = [_wrapped(note, size, room) for note in notes]
    heights = [
        max(len(entry), math.ceil(note.inset.height / size / LEADING) if note.inset else 0)
        for note, entry in zip(notes, entries, strict=True)
    ]
    rows = max(*heights, math.ceil(sum(heights) / columns))
    places = _filled(heights, rows)
    while places[-1][0] >= columns:
        rows += 1
        places = _filled(heights, rows)
    step = _GAP + max(_right_end(line, x, size) for entry in entries for line, x in entry)
    lines = [
        (line, column * step + x, row + i)
        for entry, (column, row) in zip(entries, places, strict=True)
        for i, (line, x) in enumerate(entry)
    ]
    return _Block(rows, (places[-1][0] + 1) * step - _GAP, lines)


def _filled(heights: list[int], rows: int) -> list[tuple[int, int]]:
    """The column and the first row of each entry. None is split between two columns."""
    places = []
    column = 0
    row = 0
    for height in heights:
        if row + height > rows:
            column = column + 1
            row = 0
        places.append((column, row))
        row += height
    return places


def _wrapped(note: Note, size: float, room: float) -> list[tuple[Note, float]]:
    """A note as lines, each with its x."""
    first, *rest = note.pieces or (note.text,)
    lines = [(note._replace(text=first, pieces=()), 0.0)]
    for piece in rest:
        line, x = lines[-1]
        longer = line._replace(text=joined([line.text, piece]))
        if _right_end(longer, x, size) <= room:
            lines[-1] = longer, x
        else:
            lines.append((Note(piece), note.indent + (_HANGING if piece.is_formula else 0)))
    return lines


def _right_end(line: Note, x: float, size: float) -> float:
    return x + line.indent + text_width(line.text.plain, size)


def joined(pieces: Sequence[Text]) -> Text:
    """One line of several pieces. LaTeX puts the spaces into a formula itself."""
    is_formula = pieces[0].is_formula
    latex = ("" if is_formula else " ").join(x.latex for x in pieces).replace("$${}", "")
    return Text(" ".join(x.plain for x in pieces), latex, is_formula)
