"""Plots with matplotlib: fundamental diagrams and rank profiles."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..dynamics.current import FundamentalDiagram
from ..support import files
from ..support.errors import InputError
from .canvas import (
    DASHES,
    FORMATS,
    MARKERS,
    TEXT_WIDTH,
    as_plain_text,
    axes_or_new,
    labels_for,
    picture_of,
    saved_figure,
    styled,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_MARKED = 12  # points of a long curve


def plot_current(
    diagrams: FundamentalDiagram | Sequence[FundamentalDiagram],
    path: files.PathLike | None = None,
    ax: Axes | None = None,
    *,
    labels: Sequence[str] | None = None,
    note: str = "",
) -> Axes:
    """Plot fundamental diagrams. A band spans the currents of the starts.

    Parameters
    ----------
    diagrams : FundamentalDiagram or sequence of them
        A curve for each.
    path : str or path, optional
        A .png, .pdf or .svg file to write.
    ax : matplotlib.axes.Axes, optional
        Where to draw. With neither this nor a `path`, it makes a new pyplot figure, which a
        notebook shows.
    labels : sequence of str, optional
        One for each diagram; by default the rules' names.
    note : str, optional
        A text for the file's metadata.

    Returns
    -------
    matplotlib.axes.Axes
        Those with the curves.

    Examples
    --------
    >>> from ncca_lattice import Rule, fundamental_diagram
    >>> axes = plot_current(fundamental_diagram(Rule.parse("traffic"), width=60), "current.svg")
    """
    diagrams = [diagrams] if isinstance(diagrams, FundamentalDiagram) else list(diagrams)
    if not all(isinstance(diagram, FundamentalDiagram) for diagram in diagrams):
        raise InputError("plot_current takes what fundamental_diagram returns.")
    names = labels_for([x.rule for x in diagrams], labels)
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
        _draw_currents(
            figure.add_subplot(), [diagram], labels_for([diagram.rule], None), legend_below=True
        )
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
    axes.set_xlabel("density ρ (particles per cell)")
    axes.set_ylabel("current J (particles per step)")
    if legend_below:
        legend = axes.figure.legend(lines, names, loc="outside lower center", handlelength=3)
    else:
        legend = axes.legend(lines, names, handlelength=3)
    as_plain_text([*legend.get_texts(), axes.xaxis.label, axes.yaxis.label])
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
