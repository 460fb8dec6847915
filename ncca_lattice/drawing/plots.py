"""Plots with matplotlib: fundamental diagrams, rank profiles and sheets of pictures."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..dynamics.current import FundamentalDiagram
from ..support import files
from ..support.errors import InputError, excerpt
from .canvas import FORMATS, TEXT_WIDTH, axes_or_new, picture_of, saved_figure, styled
from .spacetime import SpaceTime

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MARKERS = "os^Dv<>"
_DASHES = ("-", "--", "-.", ":")
_MARKED = 12  # points of a long curve
_SHEET_DPI = 270  # Two panels of 300 cells, at two pixels a cell, then fill a line of text.


def plot_current(
    diagrams: FundamentalDiagram | Sequence[FundamentalDiagram],
    path: files.PathLike | None = None,
    ax: Axes | None = None,
    *,
    labels: Sequence[str] | None = None,
    note: str = "",
) -> Axes:
    """Plot fundamental diagrams, and return the `Axes`. A band spans the currents of the starts.

    They go on `ax` if that is given, and with a `path` into a .png, .pdf or .svg file. With neither
    they go into a new pyplot figure, which a notebook shows. The `labels` default to the rules'
    names, and `note` goes into the file's metadata.
    """
    diagrams = [diagrams] if isinstance(diagrams, FundamentalDiagram) else list(diagrams)
    if not all(isinstance(diagram, FundamentalDiagram) for diagram in diagrams):
        raise InputError("plot_current takes what fundamental_diagram returns.")
    names = (
        [str(x.rule) for x in diagrams]
        if labels is None
        else [labels]
        if isinstance(labels, str)
        else list(labels)
    )
    if not diagrams or len(names) != len(diagrams):
        raise InputError("Give at least one diagram, and a label for each if any.")
    if path is not None and ax is None:
        size = TEXT_WIDTH, 2.8 + 0.17 * len(names)
        with saved_figure(path, note, figsize=size, layout="constrained") as figure:
            return _draw_currents(figure.add_subplot(), diagrams, names, legend_below=True)
    format = None if path is None else files.output_format(path, FORMATS)
    axes = _draw_currents(axes_or_new(ax, (6, 4)), diagrams, names, legend_below=ax is None)
    if path is not None and format and (whole := axes.get_figure(root=True)):
        files.write(path, picture_of(whole, format, note))
    return axes


def current_svg(diagram: FundamentalDiagram) -> str:
    """The plot for a notebook."""
    from matplotlib.figure import Figure

    with styled():
        figure = Figure(figsize=(TEXT_WIDTH, 3), layout="constrained")
        _draw_currents(figure.add_subplot(), [diagram], [str(diagram.rule)], legend_below=True)
        return picture_of(figure, "svg").decode()


def _draw_currents(
    axes: Axes, diagrams: Sequence[FundamentalDiagram], names: Sequence[str], *, legend_below: bool
) -> Axes:
    """Curves may coincide, so each has its own dashes, and its markers at its own points."""
    axes.axhline(0, color="0.8", linewidth=0.6)
    lines, names = [], [excerpt(str(name), 70) for name in names]
    for i, (diagram, name) in enumerate(zip(diagrams, names, strict=True)):
        series = np.array([diagram.density, diagram.current, diagram.low, diagram.high])
        x, y, low, high = series[:, np.argsort(diagram.density)]
        every = max(1, len(x) // _MARKED)
        [line] = axes.plot(x, y, linestyle=_DASHES[i % 4], linewidth=1, label=name)
        line.set(marker=_MARKERS[i % 7], markersize=3.5, markevery=(i % every, every))
        line.set(markerfacecolor="none", markeredgewidth=0.6)
        axes.fill_between(x, low, high, color=line.get_color(), alpha=0.25, linewidth=0)
        lines.append(line)
    axes.set_xlabel("density ρ (particles per cell)")
    axes.set_ylabel("current J (particles per step)")
    if legend_below:
        legend = axes.figure.legend(lines, names, loc="outside lower center", handlelength=3)
    else:
        legend = axes.legend(lines, names, handlelength=3)
    for text in legend.get_texts():
        text.set_parse_math(False)
    return axes


def plot_ranks(profiles: Mapping[str, Sequence[int]], path: files.PathLike) -> None:
    """Plot the rank sizes of some lattices, two side by side."""
    rows = math.ceil(len(profiles) / 2)
    with saved_figure(path, figsize=(TEXT_WIDTH, 1.6 * rows), layout="constrained") as figure:
        for i, (name, sizes) in enumerate(profiles.items()):
            axes = figure.add_subplot(rows, 2, i + 1)
            if len(sizes) < 40:
                axes.bar(range(len(sizes)), sizes, color="0.35")
            else:
                axes.stairs(sizes, np.arange(len(sizes) + 1) - 0.5, fill=True, color="0.35")
            axes.set(title=f"{name}: {sum(sizes):,} flows", xlabel="rank", ylabel="flows")
            axes.locator_params(integer=True, nbins=4)
            axes.yaxis.set_major_formatter("{x:,.0f}")


def plot_sheet(
    panels: Sequence[tuple[Sequence[str], SpaceTime]], path: files.PathLike, columns: int = 2
) -> None:
    """Put space-time diagrams of one size in a grid, each over the lines of its caption."""
    height, width = (2 * size for size in panels[0][1].rows.shape)
    left, gap, line = 44, 24, 38  # pixels
    below = line * (1 + max(len(caption) for caption, _ in panels)) + gap
    rows = math.ceil(len(panels) / columns)
    total = np.array([left + columns * (width + gap) - gap, rows * (height + below)]) + 4
    note = "\n".join(picture.command for _, picture in panels)
    with saved_figure(path, note, figsize=total / _SHEET_DPI, dpi=_SHEET_DPI) as figure:
        for i, (caption, picture) in enumerate(panels):
            x = left + i % columns * (width + gap)
            y = total[1] - 4 - height - i // columns * (height + below)
            axes = figure.add_axes((*((x, y) / total), *((width, height) / total)))
            # Viewers blur a picture that they must enlarge, so each cell is stored as a block.
            greys = picture.greys().repeat(4, axis=0).repeat(4, axis=1)
            axes.imshow(greys, cmap="gray", vmin=0, vmax=255, interpolation="none", aspect="auto")
            axes.set(xticks=[], yticks=[])
            axes.spines[:].set(visible=True, color="0.6", linewidth=0.3, position=("outward", 0.3))
            axes.set_xlabel("cell →", loc="right", fontsize=8, color="0.35", labelpad=1.5)
            if i % columns == 0:
                axes.set_ylabel("time →", loc="top", fontsize=8, color="0.35", labelpad=2)
            for number, text in enumerate(caption):
                across, up = (x + width / 2, y - line * (number + 1.7)) / total
                figure.text(across, up, text, ha="center", va="baseline", fontsize=8)
