"""Where the cells lie in a picture: its frame, its blocks of pixels, and a grid that the user
gives."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

import numpy as np

from ...support.errors import InputError, excerpt
from ...support.integers import Array


class Box(NamedTuple):
    """As Pillow's `crop` takes it: the right and the bottom end lie just outside."""

    left: int
    top: int
    right: int
    bottom: int

    def of(self, pixels: Array) -> Array:
        return pixels[self.top : self.bottom, self.left : self.right]

    def __str__(self) -> str:
        return ",".join(map(str, self))


def parse_box(text: str, pixels: Array, name: str) -> Box:
    height, width = pixels.shape
    if re.fullmatch(r"\s*\d{1,9}\s*(,\s*\d{1,9}\s*){3}", text, re.ASCII):
        box = Box(*map(int, text.split(",")))
        if box.left < box.right <= width and box.top < box.bottom <= height:
            return box
    raise InputError(
        f"--box takes LEFT,TOP,RIGHT,BOTTOM in pixels, and '{excerpt(text)}' is no part of {name}. "
        f"All of it is --box {Box(0, 0, width, height)}"
    )


def parse_size(text: str, *, may_be_square: bool = False) -> tuple[int, int] | None:
    """The two numbers in a text such as 24x12."""
    found = re.fullmatch(r"([1-9]\d{0,8})(?:[xX×]([1-9]\d{0,8}))?", text.strip(), re.ASCII)
    if not found or not (found[2] or may_be_square):
        return None
    return int(found[1]), int(found[2] or found[1])


def at_centres(pixels: Array, columns: int, rows: int) -> Array:
    """The pixel at the centre of each cell."""
    height, width = pixels.shape
    y = (2 * np.arange(rows) + 1) * height // (2 * rows)
    x = (2 * np.arange(columns) + 1) * width // (2 * columns)
    return np.asarray(pixels[np.ix_(y, x)])


def margins(pixels: Array) -> Box:
    """For each side, how many lines of pixels have only the colour of the upper left corner."""
    differs = pixels != pixels[0, 0]
    rows = differs.any(axis=1)
    columns = differs.any(axis=0)
    return Box(*(int(lines.argmax()) for lines in (columns, rows, columns[::-1], rows[::-1])))


def inside_even_frames(pixels: Array) -> Box | None:
    """The part within all frames, or None if one is uneven, as the margin of a plot is.

    Particles cannot appear inside an empty frame, so a border of one colour is no cells. If cells
    have that colour too, they may make the frame look wider at the sides, but not above or below.
    """
    box = Box(0, 0, pixels.shape[1], pixels.shape[0])
    while True:
        part = box.of(pixels)
        frame = margins(part)
        if min(frame) <= 0:
            return box
        inner = Box(frame.left, frame.top, part.shape[1] - frame.right, len(part) - frame.bottom)
        if (inner.of(part) == part[0, 0]).any():
            if not frame.top == frame.bottom == min(frame):
                return None
            frame = Box(*[frame.top] * 4)
        box = Box(
            box.left + frame.left,
            box.top + frame.top,
            box.right - frame.right,
            box.bottom - frame.bottom,
        )


def largest_blocks(pixels: Array) -> tuple[int, int]:
    """The greatest width and height of blocks of equal pixels that make up the picture."""
    return _common_step(pixels.T), _common_step(pixels)


def _common_step(lines: Array) -> int:
    changes = np.flatnonzero((lines[1:] != lines[:-1]).any(axis=1)) + 1
    return math.gcd(len(lines), *changes.tolist())
