"""A run as a picture: from its pixels to its cells."""

from __future__ import annotations

import math
import re

import numpy as np

from ...support.errors import InputError, excerpt
from ...support.integers import Array, smallest_dtype
from ...support.progress import tell
from . import colours, geometry
from .geometry import Box
from .grid import Grid, Hints, NeedsHints
from .pixels import Pixels, opened
from .states import States

_OURS = re.compile(r"ncca-lattice simulate .* --C (\d+) .* --steps (\d+)")
_WHERE = "If you know where its cells lie, say so with --box, and how many they are with --grid."


def read_image(data: bytes, name: str, C: int, hints: Hints) -> Grid | None:
    """None if the data are no picture."""
    picture = opened(data, name)
    if picture is None:
        return None
    ours = _our_command(picture, C)
    if hints.grid is not None and hints.pixels is not None:
        raise InputError("--grid and --pixels both say how large a cell is. Give one of them.")

    box = _box_of_cells(picture, hints)
    part = box.of(picture.pixels)
    if hints.grid is not None:
        part = _on_the_grid(part, hints.grid, name)
    if hints.states is not None:  # First, since colours that are one state make larger blocks.
        numbers, palette = picture.colours_in(part)
        states = colours.as_listed(palette, States.parse(hints.states, C), name)
        part = _recoloured(part, numbers, states)

    caution = ""
    if hints.grid is None:
        drawn = _side_as_drawn(len(part), ours)
        width, height = _block(part, name, hints.pixels, drawn)
        part = part[::height, ::width]
        if hints.pixels is None and _has_rows_of_unlike_height(part):
            finding = f"The cells of {name} differ in height, so it was resampled, or has lines."
            raise NeedsHints(finding, _WHERE)
        if min(width, height) == 1 and not drawn:
            caution = (
                f"If {name} was resampled, it has lost or repeated cells, and no rule can fit."
            )
    if hints.states is None:
        part = _by_lightness(picture, part, box, C, is_on_a_grid=hints.grid is not None)
    if hints.grid is None:
        tell(f"note: took {width} × {height} pixels of {name} for a cell.")
    runs_up = bool(ours) and "--time-down" not in picture.comment
    return Grid([part.astype(smallest_dtype(C))], runs_up, bool(ours), caution, "picture")


def _our_command(picture: Pixels, C: int) -> re.Match[str] | None:
    """The command that drew the picture, if `simulate` did. It may show that it cannot be read."""
    ours = _OURS.match(picture.comment)
    if ours and int(ours[1]) != C:
        raise InputError(f"{picture.name} was drawn at C = {ours[1]}, and not at C = {C}.")
    if ours and "--particles" in picture.comment:
        raise InputError(f"{picture.name} shows paths over its cells. Draw it without --particles.")
    return ours


def _box_of_cells(picture: Pixels, hints: Hints) -> Box:
    name = picture.name
    if hints.box is not None:
        return geometry.parse_box(hints.box, picture.pixels, name)
    box = geometry.inside_even_frames(picture.pixels)
    if box is None:
        raise NeedsHints(f"{name} has an uneven margin, as a plot with axes has.", _WHERE)
    if box.of(picture.pixels).shape != picture.pixels.shape:
        tell(f"note: cut a frame off {name}, as --box {box} does.")
    return box


def _on_the_grid(part: Array, text: str, name: str) -> Array:
    size = geometry.parse_size(text)
    height, width = part.shape
    if size is None or size[0] > width or size[1] > height:
        raise InputError(
            f"--grid takes the cells of {name} as COLUMNSxROWS, up to {width}x{height}. "
            f"'{excerpt(text)}' is not that."
        )
    return geometry.at_centres(part, *size)


def _recoloured(part: Array, numbers: Array, states: Array) -> Array:
    by_number = np.zeros(numbers[-1] + 1, smallest_dtype(int(states.max())))
    by_number[numbers] = states
    return np.asarray(by_number[part])


def _by_lightness(picture: Pixels, cells: Array, box: Box, C: int, *, is_on_a_grid: bool) -> Array:
    numbers, palette = picture.colours_in(cells)
    if len(palette) <= C + 1:
        states = colours.by_lightness(palette, picture.name, C, has_a_scale=picture.has_a_scale)
        return _recoloured(cells, numbers, states)
    finding = f"{picture.name} has {len(palette):,} colours, and C = {C} gives {C + 1} states."
    has_clean_cells = is_on_a_grid or cells.size < box.of(picture.pixels).size
    if has_clean_cells or len(palette) <= 2 * (C + 1):
        raise NeedsHints(finding, "Take a greater C, or say with --states what each colour is.")
    raise NeedsHints(f"{finding} It was resampled, or C is another.", _WHERE)


def _side_as_drawn(height: int, ours: re.Match[str] | None) -> int | None:
    """The pixels of a cell's side, by the command in the picture's comment."""
    rows = int(ours[2]) + 1 if ours else 0
    return height // rows if rows and height % rows == 0 else None


def _block(part: Array, name: str, pixels: str | None, drawn: int | None) -> tuple[int, int]:
    """The width and the height of a cell."""
    across, down = geometry.largest_blocks(part)
    if pixels is not None:
        given = geometry.parse_size(pixels, may_be_square=True)
        if not given or across % given[0] or down % given[1]:
            raise InputError(
                f"{name} is not made of blocks of '{excerpt(pixels)}' pixels. The largest blocks "
                f"that it is made of are --pixels {across}x{down}."
            )
        return given
    if drawn and across % drawn == down % drawn == 0:
        return drawn, drawn
    if down == len(part):  # Nothing moves, so only a square cell has a known height.
        side = math.gcd(across, down)
        return side, side
    if across > down and across % down == 0:
        block = f"a block of {across} × {down} pixels"
        raise NeedsHints(
            f"In {name}, {block} may be one cell, or several equal ones.",
            f"Say which, with --pixels {across}x{down} or --pixels {down}.",
        )
    return across, down


def _has_rows_of_unlike_height(cells: Array) -> bool:
    """Once a row repeats, a run stands still for good."""
    changes = np.flatnonzero((cells[1:] != cells[:-1]).any(axis=1))
    return bool((np.diff(changes) > 1).any())
