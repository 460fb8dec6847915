"""The room that labels take, and lengths as people give them."""

from __future__ import annotations

import functools
import math
import re

import numpy as np

from ...support.advice import option
from ...support.errors import InputError, excerpt
from ...support.integers import Array, as_real
from .scene import AROUND_AN_INSET, LEADING, Drawing, Node, Scene

# LaTeX's article class has 345 × 550 pt of text. This leaves room for a caption of three lines.
PAGE = 340.0, 500.0
LARGEST = 14_400.0  # the longest side of a PDF page; TeX's greatest dimension is little more
DOT = 5.0

PT = 72 / 72.27  # TeX's point

_UNITS = {"pt": PT, "bp": 1.0, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72.0}
# In font sizes, as in TeX. Times is narrower, so one layout serves all formats.
_WIDTHS = {"m": 0.9, "∨": 0.72, "−": 0.83, "=": 0.83, "∧": 0.72, "(": 0.4, ")": 0.4}
_WIDTHS |= dict.fromkeys(",;. ", 0.29)
_WIDTHS |= dict.fromkeys("MW@%#&—…", 1.05) | dict.fromkeys("w+<>≤≥", 0.8)
_DIGIT, _CAPITAL, _IDEOGRAPH = 0.52, 0.78, 1.0


class DoesNotFit(InputError):
    """The nodes need more room than was given."""

    def __init__(self, width: float, height: float) -> None:
        super().__init__(f"The diagram needs {in_pt(width)} × {in_pt(height)} pt.")
        self.size = width, height

    def __reduce__(self) -> tuple[type[DoesNotFit], tuple[float, float]]:
        return DoesNotFit, self.size


def require_a_page(drawing: Drawing) -> None:
    if max(drawing.width, drawing.height) > LARGEST - 20:
        raise InputError(
            f"The diagram is {drawing.width:,.0f} × {drawing.height:,.0f} pt, more than a page can "
            f"be. Take {option('labels', 'key')}, or write an .svg."
        )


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


@functools.lru_cache(maxsize=2**12)
def text_width(text: str, font_size: float) -> float:
    return font_size * sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    other = _IDEOGRAPH if letter > "\u2190" else _CAPITAL if letter.isupper() else _DIGIT
    return _WIDTHS.get(letter, other)


def node_sizes(scene: Scene) -> Array:
    """The width and the height of each node. The boxes of one level are equally high."""
    sizes = np.array([_size(node, scene) for node in scene.nodes]).reshape(-1, 2)
    if scene.frame == "box":
        levels = np.array([node.level if node.lines else np.nan for node in scene.nodes])
        for level in set(levels[~np.isnan(levels)]):
            sizes[levels == level, 1] = sizes[levels == level, 1].max()
    return sizes


def _size(node: Node, scene: Scene) -> tuple[float, float]:
    if not node.lines:
        return DOT, DOT
    width = max(text_width(line.plain, scene.font_size) for line in node.lines)
    height = scene.font_size * LEADING * len(node.lines)
    if node.inset:
        return width + node.inset.width + 8, max(height, node.inset.height) + 2 * AROUND_AN_INSET
    if scene.frame == "round":
        return max(width + 3, height + 3), height + 3
    return (width + 5, height + 3) if scene.frame == "box" else (width, height)
