"""Lengths and sizes as people give them. Our own unit is the point of 1/72 inch."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

from ..support.errors import InputError, excerpt
from ..support.integers import as_real

PT = 72 / 72.27  # TeX's point
CM = 72 / 2.54
LARGEST = 14_400.0  # the longest side of a PDF page; TeX's greatest dimension is little more

Size = str | tuple[float | str, float | str]

_UNITS = {"pt": PT, "bp": 1.0, "mm": CM / 10, "cm": CM, "in": 72.0}
_SMALLEST_PLOT = 3.499 * CM
_LARGEST_PLOT = 100.001 * CM
_TWO_LENGTHS = re.compile(r"([\d.]+)([a-z]{2})?[x×]([\d.]+)([a-z]{2})")


def in_pt(length: float) -> int:
    """A length in TeX's points, as "pt" is read, rounded up."""
    return math.ceil(length / PT - 1e-6)


def as_length(name: str, value: float | str | None) -> float | None:
    """Points, from a number of them or from a text such as "12cm".

    >>> as_length("width", "2 in")
    144.0
    """
    if value is None:
        return None
    if isinstance(value, str):
        match = re.fullmatch(r"\s*(\d+\.?\d*|\.\d+)\s*([a-z]+)\s*", value.lower(), re.ASCII)
        if not match or match[2] not in _UNITS:
            raise InputError(
                f"The {name} '{excerpt(value)}' is no length. Give a number with the unit "
                "pt, mm, cm or in, such as 12.5cm."
            )
        value = float(match[1]) * _UNITS[match[2]]
    points = as_real(f"The {name}", value)
    if not 0 < points <= LARGEST:
        raise InputError(f"The {name} must be above 0 and at most 200 in, as a PDF page is.")
    return points


def as_size(size: Size | None) -> tuple[float, float] | None:
    """A plot's size in inches, from a text such as "8.5x6cm" or from two lengths.

    >>> as_size("4x3in"), as_size((288, "3in"))
    ((4.0, 3.0), (4.0, 3.0))
    """
    if size is None:
        return None
    sides: Any = _sides_in(size) if isinstance(size, str) else size
    if not isinstance(sides, Sequence) or len(sides) != 2:
        raise InputError(
            f"The size '{excerpt(str(size))}' is no width and height, such as 8.5x6cm."
        )
    width = as_length("width", sides[0]) or 0
    height = as_length("height", sides[1]) or 0
    if min(width, height) < _SMALLEST_PLOT or max(width, height) > _LARGEST_PLOT:
        raise InputError("Each side of a plot must lie between 3.5cm and 100cm.")
    return width / 72, height / 72


def _sides_in(text: str) -> tuple[str, str] | None:
    found = _TWO_LENGTHS.fullmatch("".join(text.lower().split()))
    if not found:
        return None
    width, unit_of_width, height, unit = found.groups()
    return width + (unit_of_width or unit), height + unit
