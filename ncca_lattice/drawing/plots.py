"""Plots with matplotlib: fundamental diagrams and rank profiles."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..dynamics.bounds import CurrentBounds
from ..dynamics.current import FundamentalDiagram
from ..dynamics.proved import Proved
from ..support import files
from ..support.errors import InputError
from .canvas import (
    DASHES,
    MARKERS,
    TEXT_WIDTH,
    drawn,
    label_axes,
    picture_of,
    saved_figure,
    styled,
)
from .lengths import Size, as_size
from .plot_text import Labels, as_written, labels_for, wrapped
from .proved_plots import bounds_figure, plot_proved

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_MARKED = 12  # points of a long curve


def plot_current(
    diagrams: FundamentalDiagram | CurrentBounds | Sequence[FundamentalDiagram | CurrentBounds],
    path: files.PathLike | None = None,
    ax: Axes | None = None,
    *,
    labels: Labels = None,
    note: str = "",
    period: int | None = None,
    size: Size | None = None,
) -> Axes:
    """Plot fundamental diagrams: measured, proved or both.

    A measured diagram alone is a curve, with a band that spans the currents of its starts. With
    bounds or a `period`, the proved bounds are the band, the waves are lines, and each measured
    start is a dot. Each rule then gets a panel with the same axes, unless you give `ax`.

    Parameters
    ----------
    diagrams : FundamentalDiagram, CurrentBounds or sequence of them
        One for each rule.
    path : str or path, optional
        A .png, .pdf or .svg file to write.
    ax : matplotlib.axes.Axes, optional
        Where to draw. With neither this nor a `path`, it makes a new pyplot figure, which a
        notebook shows.
    labels : sequence of str or Latex, optional
        One for each diagram; by default the rules' names. Only a `Latex` is set as mathematics.
    note : str, optional
        A text for the file's metadata.
    period : int, optional
        Add the waves up to this period, and to a measured diagram the bounds of so many steps.
    size : str or pair, optional
        The width and the height, as in "8.5x6cm", or as two lengths in points. The text keeps its
        size.

    Returns
    -------
    matplotlib.axes.Axes
        The axes of the plot, or of its first panel.

    Examples
    --------
    >>> from ncca_lattice import Rule, fundamental_diagram
    >>> axes = plot_current(fundamental_diagram(Rule.parse("traffic"), width=60), "current.svg")
    """
    if isinstance(diagrams, FundamentalDiagram | CurrentBounds):
        given = [diagrams]
    else:
        given = list(diagrams)
    measured = [x for x in given if isinstance(x, FundamentalDiagram)]
    if not all(isinstance(x, FundamentalDiagram | CurrentBounds) for x in given):
        raise InputError("plot_current takes what fundamental_diagram or current_bounds returns.")
    names = labels_for([x.rule for x in given], labels)
    if period is not None or len(measured) < len(given):
        dots = [x if isinstance(x, FundamentalDiagram) else None for x in given]
        return plot_proved(
            [_proved(x, period) for x in given], dots, labels, path, ax, note, as_size(size)
        )
    return drawn(
        lambda figure: _draw_currents(figure.add_subplot(), measured, names, legend_below=True),
        lambda axes: _draw_currents(axes, measured, names, legend_below=False),
        (TEXT_WIDTH, 2.8 + 0.17 * len(names)),
        path,
        ax,
        note,
        as_size(size),
    )


def _proved(given: FundamentalDiagram | CurrentBounds, period: int | None) -> Proved:
    waves = [] if period is None else given.rule.waves(period)
    if isinstance(given, CurrentBounds):
        return Proved(given, waves)
    return Proved(given.rule.current_bounds(period or 1), waves)


def current_svg(shown: FundamentalDiagram | CurrentBounds) -> str:
    """The plot for a notebook."""
    from matplotlib.figure import Figure

    with styled():
        figure = Figure(figsize=(TEXT_WIDTH, 3), layout="constrained")
        if isinstance(shown, CurrentBounds):
            bounds_figure(shown, figure)
        else:
            names = labels_for([shown.rule], None)
            _draw_currents(figure.add_subplot(), [shown], names, legend_below=True)
        return picture_of(figure, "svg").decode()


def _draw_currents(
    axes: Axes, diagrams: Sequence[FundamentalDiagram], names: Sequence[str], *, legend_below: bool
) -> Axes:
    """Curves may coincide, so each has its own dashes, and its markers at its own points."""
    axes.axhline(0, color="0.8", linewidth=0.6)
    lines = []
    for i, (diagram, name) in enumerate(zip(diagrams, names, strict=True)):
        series = np.array([diagram.density, diagram.current, diagram.low, diagram.high])
        x, y, low, high = series[:, np.argsort(diagram.density)]
        every = max(1, len(x) // _MARKED)
        [line] = axes.plot(x, y, linestyle=DASHES[i % 4], linewidth=1, label=name)
        line.set(marker=MARKERS[i % 7], markersize=3.5, markevery=(i % every, every))
        line.set(markerfacecolor="none", markeredgewidth=0.6)
        axes.fill_between(x, low, high, color=line.get_color(), alpha=0.25, linewidth=0)
        lines.append(line)
    width = axes.figure.bbox.width / axes.figure.dpi
    height = axes.figure.bbox.height / axes.figure.dpi
    label_axes(axes, short=legend_below and min(width, height - 0.17 * len(names)) < 2.3)
    if not any(names):
        return axes
    if legend_below:
        texts = [wrapped(name, width - 0.7) for name in names]
        legend = axes.figure.legend(lines, texts, loc="outside lower center", handlelength=3)
    else:
        legend = axes.legend(lines, names, handlelength=3)
    as_written(legend.get_texts())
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
