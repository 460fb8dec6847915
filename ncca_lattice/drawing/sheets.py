"""Sheets: space-time diagrams of one size in a grid, each over its caption."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence

import numpy as np

from ..flows.flow import name_in
from ..flows.notation import UNICODE
from ..rules.rule import Rule
from ..support import files
from .canvas import FORMATS, saved_figure
from .spacetime import SpaceTime

_LEAST_DPI = 270  # Two panels of 300 cells, at two pixels a cell, then fill a line of text,
_DPI_OF_THREE = 350  # and so do three of 256 cells.
_LEFT = 44  # pixels at the least resolution
_GAP = 24
_LINE = 38
_LETTERS = 34  # in a line of a rule's name
_MOST_LINES = 9  # of a rule's name


def name_lines(rule: Rule) -> list[str]:
    """The name for a caption, broken only between terms."""
    name = name_in(UNICODE, rule.two_sided).replace("∨ ", "∨\xa0")
    return textwrap.wrap(name, _LETTERS, max_lines=_MOST_LINES, placeholder=" …")


def plot_sheet(
    panels: Sequence[tuple[Sequence[str], SpaceTime]], path: files.PathLike, columns: int = 2
) -> None:
    """Up to three columns fit the text of an article."""
    height, width = (2 * size for size in panels[0][1].rows.shape)
    dpi, font = (_LEAST_DPI, 8) if columns <= 2 else (_DPI_OF_THREE, 6.5)
    left = round(_LEFT * dpi / _LEAST_DPI)
    gap = _GAP
    line = round(_LINE * dpi / _LEAST_DPI * font / 8)
    below = line * (1 + max(len(caption) for caption, _ in panels)) + gap
    rows = math.ceil(len(panels) / columns)
    total = np.array([left + columns * (width + gap) - gap, rows * (height + below)]) + 4
    note = "\n".join(picture.command for _, picture in panels)
    # Viewers blur a picture that they must enlarge, so a PDF or an SVG stores each cell as a block.
    block = 1 if files.output_format(path, FORMATS) == "png" else 4
    with saved_figure(path, note, figsize=total / dpi, dpi=dpi) as figure:
        for i, (caption, picture) in enumerate(panels):
            x = left + i % columns * (width + gap)
            y = total[1] - 4 - height - i // columns * (height + below)
            axes = figure.add_axes((*((x, y) / total), *((width, height) / total)))
            greys = picture.greys().repeat(block, axis=0).repeat(block, axis=1)
            axes.imshow(greys, cmap="gray", vmin=0, vmax=255, interpolation="none", aspect="auto")
            axes.set(xticks=[], yticks=[])
            axes.spines[:].set(visible=True, color="0.6", linewidth=0.3, position=("outward", 0.3))
            axes.set_xlabel("cell →", loc="right", fontsize=8, color="0.35", labelpad=1.5)
            if i % columns == 0:
                axes.set_ylabel("time →", loc="top", fontsize=8, color="0.35", labelpad=2)
            for number, text in enumerate(caption):
                across, up = (x + width / 2, y - line * (number + 1.7)) / total
                figure.text(across, up, text, ha="center", va="baseline", fontsize=font)
