"""A run as a PNG or PBM, in which each cell is a block of equal pixels and white is empty."""

from __future__ import annotations

import io
import math
import re
import warnings

import numpy as np

from ...support.errors import InputError, excerpt
from ...support.integers import Array
from ...support.limits import require
from ...support.progress import tell
from .grid import Grid

_MOST_STATES = 128  # that the greys of one byte tell apart, however they were rounded
_OURS = re.compile(r"ncca-lattice simulate .* --C (\d+) .* --steps (\d+)")
_INSTEAD = (
    "Save the cells alone, with a block of equal pixels for each, as `simulate -o FILE.png` or "
    "Pillow's Image.fromarray does. Or give the numbers."
)


def read_image(data: bytes, name: str, C: int, pixels: str | None) -> Grid:
    if C >= _MOST_STATES:
        raise InputError(f"The greys of {name} cannot tell {C + 1:,} states apart. Give numbers.")
    greys, comment = _greys(data, name)
    if ours := _OURS.match(comment):
        if int(ours[1]) != C:
            raise InputError(f"{name} was drawn at C = {ours[1]}, and not at C = {C}.")
        if "--particles" in comment:
            raise InputError(f"{name} shows paths over its cells. Draw it without --particles.")
    _refuse_a_margin(greys, name)
    is_as_drawn = ours and len(greys) % (int(ours[2]) + 1) == 0
    drawn = len(greys) // (int(ours[2]) + 1) if ours and is_as_drawn else None
    width, height = _block(greys, name, pixels, drawn)
    cells = greys[::height, ::width]
    states = np.rint((255 - cells) * (C / 255))
    if len(stray := cells[abs(255 - states * (255 / C) - cells) > 1]):
        raise InputError(
            f"{name} has the grey {stray[0]} of 255, which is no state at C = {C}. So it was "
            f"resampled, or C is another. {_INSTEAD}"
        )
    # Once a row repeats, a run stands still for good.
    changes = np.flatnonzero((cells[1:] != cells[:-1]).any(axis=1))
    if pixels is None and (np.diff(changes) > 1).any():
        raise InputError(
            f"The cells of {name} differ in height, so it was resampled, or has grid lines. "
            + _INSTEAD
        )
    tell(f"note: took {width} × {height} pixels of {name} for a cell, and white for empty.")
    runs_up = bool(ours) and "--time-down" not in comment
    caution = "" if drawn else f"If {name} was resampled, cells are lost or repeated. {_INSTEAD}"
    return Grid([states.astype(np.int8)], runs_up, bool(ours), caution)


def _greys(data: bytes, name: str) -> tuple[Array, str]:
    """From 0 for black to 255 for white, and the file's comment."""
    from PIL import Image

    try:
        with warnings.catch_warnings(action="ignore"):  # We have a limit of our own.
            image = Image.open(io.BytesIO(data), formats=["PNG", "PPM"])
        require("cells", 8 * image.width * image.height, f"{name} takes the room of {{}} cells")
        if image.mode.startswith("I"):  # two bytes a pixel
            return (np.asarray(image) // 257).astype(np.uint8), ""
        colours = np.asarray(image.convert("RGBA"))
    except InputError:
        raise
    except Exception as error:  # Pillow reports a damaged file in many ways.
        raise InputError(f"Cannot read {name} as a picture: {error}.") from None
    red, green, blue, alpha = np.moveaxis(colours, -1, 0)
    if (red != green).any() or (red != blue).any() or (alpha < 255).any():
        _refuse_a_margin(red, name)
        raise InputError(
            f"{name} has colours or is transparent. Save it in greys, from white for an empty "
            "cell to black for a full one."
        )
    return red, str(image.info.get("Comment", ""))


def _refuse_a_margin(greys: Array, name: str) -> None:
    """Particles cannot appear inside an empty frame."""
    if np.ptp(greys) and not np.ptp(np.concatenate([*greys[[0, -1]], *greys.T[[0, -1]]])):
        raise InputError(f"{name} has a margin or a frame, as a plot with axes has. {_INSTEAD}")


def _block(greys: Array, name: str, pixels: str | None, drawn: int | None) -> tuple[int, int]:
    """The width and the height of a cell. `drawn` is its side by the file's own comment."""
    across, down = (
        math.gcd(len(x), *(np.flatnonzero((x[1:] != x[:-1]).any(axis=1)) + 1).tolist())
        for x in (greys.T, greys)
    )
    if pixels is not None:
        given = re.fullmatch(r"([1-9]\d{0,5})(?:[x×]([1-9]\d{0,5}))?", pixels)
        if not given or across % int(given[1]) or down % int(given[2] or given[1]):
            raise InputError(
                f"{name} is not made of blocks of '{excerpt(pixels)}' pixels. The largest blocks "
                f"that it is made of are --pixels {across}x{down}."
            )
        return int(given[1]), int(given[2] or given[1])
    if drawn and across % drawn == down % drawn == 0:
        return drawn, drawn
    if down == len(greys):  # Nothing moves, so only a square cell has a known height.
        return math.gcd(across, down), math.gcd(across, down)
    if across > down and across % down == 0:
        raise InputError(
            f"In {name}, a block of {across} × {down} pixels may be one cell, or several equal "
            f"ones. Say which, with --pixels {across}x{down} or --pixels {down}."
        )
    return across, down
