"""Where the cells of a picture might lie, if it could not be read as it is.

Nothing is read by these guesses. The caller tries each, and advises one only if it works.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...support.integers import Array
from . import colours, geometry
from .geometry import Box
from .grid import Hints
from .pixels import Pixels, opened

_Size = tuple[int, int]  # columns and rows


def likely_hints(data: bytes, name: str, C: int, typed: Hints) -> Iterator[Hints]:
    """The `typed` hints with some changes, the likeliest first. Some may come twice."""
    picture = opened(data, name)
    if picture is None:
        return
    whole = Box(0, 0, picture.pixels.shape[1], len(picture.pixels))
    across, down = geometry.largest_blocks(picture.pixels)
    if across > down and not (typed.box or typed.grid or typed.pixels):
        yield typed._replace(pixels=f"{across}x{down}")
        yield typed._replace(pixels=str(down))
    places = list(_places(picture, whole, typed))
    for joins_colours in (False, True):
        for box, size in places:
            hints = typed._replace(box=None if box == whole and not typed.box else str(box))
            cells = box.of(picture.pixels)
            if size is not None:
                hints = hints._replace(grid=f"{size[0]}x{size[1]}", pixels=None)
                cells = geometry.at_centres(cells, *size)
            _, palette = picture.colours_in(cells)
            if not joins_colours:
                yield hints
            elif len(palette) > C + 1 and not typed.states:
                yield hints._replace(states=",".join(_spread_colours(palette, C)))
                yield hints._replace(states=",".join(colours.colours_as_states(palette, C)))


def _places(picture: Pixels, whole: Box, typed: Hints) -> Iterator[tuple[Box, _Size | None]]:
    """Boxes, each with its grid, or with None if its blocks of pixels should tell that."""
    if typed.box:
        outer = [geometry.parse_box(typed.box, picture.pixels, picture.name)]
    elif min(geometry.margins(picture.pixels)) > 0:
        outer = [_within_the_axes(picture.lightness) or whole, whole]
    else:
        outer = [whole]
    if typed.grid:
        size = geometry.parse_size(typed.grid)
        yield from _with_fewer_rows(outer[0], size) if size else ()
        return
    peeled = (_peeled(picture.pixels, box, sides) for box in outer for sides in (False, True))
    boxes = list(dict.fromkeys([*outer, *peeled]))
    for box in boxes:
        yield box, None
    for box in boxes:
        size = _likely_grid(box.of(picture.lightness))
        yield from _with_fewer_rows(box, size) if size else ()


def _peeled(pixels: Array, box: Box, at_the_sides_too: bool) -> Box:
    """The box without the lines of one colour at its edges, which are blank or a frame."""
    left, top, right, bottom = box
    while bottom - top > 2 and right - left > 2:
        part = pixels[top:bottom, left:right]
        if not np.ptp(part[0]):
            top += 1
        elif not np.ptp(part[-1]):
            bottom -= 1
        elif at_the_sides_too and not np.ptp(part[:, 0]):
            left += 1
        elif at_the_sides_too and not np.ptp(part[:, -1]):
            right -= 1
        else:
            break
    return Box(left, top, right, bottom)


def _with_fewer_rows(box: Box, size: _Size) -> Iterator[tuple[Box, _Size]]:
    """The grid itself, and then without its first row, its last, or both."""
    columns, rows = size
    height = round((box.bottom - box.top) / rows)
    for above, below in ((0, 0), (1, 0), (0, 1), (1, 1)):
        inner = box._replace(top=box.top + above * height, bottom=box.bottom - below * height)
        if 0 < rows - above - below <= inner.bottom - inner.top:
            yield inner, (columns, rows - above - below)


def _spread_colours(palette: Array, C: int) -> list[str]:
    """C + 1 of them, evenly from the lightest to the darkest."""
    order = colours.lightest_first(palette)
    evenly = order[np.linspace(0, len(order) - 1, C + 1).round().astype(int)]
    return [colours.colour_name(colour) for colour in palette[evenly]]


def _within_the_axes(lightness: Array) -> Box | None:
    """The box between the outermost long lines of a plot."""
    is_ink = abs(lightness - lightness[0, 0]) > 60
    rows = np.flatnonzero(is_ink.sum(axis=1) > 0.9 * is_ink.sum(axis=1).max())
    columns = np.flatnonzero(is_ink.sum(axis=0) > 0.9 * is_ink.sum(axis=0).max())
    if len(rows) < 2 or len(columns) < 2:
        return None
    return Box(int(columns[0]), int(rows[0]), int(columns[-1]), int(rows[-1]))


def _likely_grid(lightness: Array) -> _Size | None:
    """The fewest columns and rows whose lines lie near all clear edges in the picture."""
    columns = _likely_count(lightness.T)
    rows = _likely_count(lightness)
    return (columns, rows) if columns and rows else None


def _likely_count(lines: Array) -> int | None:
    is_dark = lines < (lines.min() + lines.max()) / 2
    strength = (is_dark[1:] != is_dark[:-1]).sum(axis=1)
    edges = np.flatnonzero(strength > strength.max(initial=0) / 10) + 1
    for count in range(2, len(lines) // 2 + 1) if len(edges) else ():
        size = len(lines) / count
        off_line = abs(edges - size * np.rint(edges / size))
        if off_line.max() <= min(2, size / 4):
            return count
    return None
