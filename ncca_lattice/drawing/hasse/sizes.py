"""The room that labels take, and the room on a page."""

from __future__ import annotations

import functools

import numpy as np

from ...support.advice import option
from ...support.errors import InputError
from ...support.integers import Array
from ..lengths import LARGEST, in_pt
from .scene import AROUND_AN_INSET, LEADING, Drawing, Node, Scene

# LaTeX's article class has 345 × 550 pt of text. This leaves room for a caption of three lines.
PAGE = 340.0, 500.0
DOT = 5.0
_COLOURED_DOT = 7.5  # A smaller one would not show its grey in print.

# In font sizes, as in TeX. Times is narrower, so one layout serves all formats.
_WIDTHS = {"m": 0.9, "∨": 0.72, "−": 0.83, "=": 0.83, "∧": 0.72, "(": 0.4, ")": 0.4}
_WIDTHS |= dict.fromkeys(",;. ", 0.29)
_WIDTHS |= dict.fromkeys("MW@%#&—…", 1.05) | dict.fromkeys("w+<>≤≥", 0.8)
_DIGIT = 0.52
_CAPITAL = 0.78
_IDEOGRAPH = 1.0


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


@functools.lru_cache(maxsize=2**12)
def text_width(text: str, font_size: float) -> float:
    return font_size * sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if letter > "\u2190":
        other = _IDEOGRAPH
    else:
        other = _CAPITAL if letter.isupper() else _DIGIT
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
        return (_COLOURED_DOT, _COLOURED_DOT) if node.fill else (DOT, DOT)
    width = max(text_width(line.plain, scene.font_size) for line in node.lines)
    height = scene.font_size * LEADING * len(node.lines)
    if node.inset:
        return width + node.inset.width + 8, max(height, node.inset.height) + 2 * AROUND_AN_INSET
    if scene.frame == "round":
        return max(width + 3, height + 3), height + 3
    return (width + 5, height + 3) if scene.frame == "box" else (width, height)
