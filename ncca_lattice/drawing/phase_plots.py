"""Phase diagrams: entropy above current, under small pictures of the runs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..dynamics.phases import PhaseDiagram
from ..support import files
from ..support.errors import InputError
from .canvas import (
    DASHES,
    MARKERS,
    TEXT_WIDTH,
    label_axes,
    picture_of,
    saved_figure,
    styled,
)
from .lengths import Size, as_size
from .plot_text import Labels, as_written, labels_for, wrapped

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

_PANELS = 5  # pictures in a row
_SIDE = 56  # cells in the side of one
_MOST_ROWS = 2  # of pictures, so that the figure fits a page
_PICTURE_ROW = 0.95  # inches
_PLOT_ROWS = (1.9, 1.5)  # inches
_LOWEST_PLOTS = 2.0  # inches


def plot_phases(
    diagrams: PhaseDiagram | Sequence[PhaseDiagram],
    path: files.PathLike | None = None,
    *,
    labels: Labels = None,
    note: str = "",
    size: Size | None = None,
) -> Figure:
    """Plot phase diagrams: the entropy above the current.

    A band spans the starts, and a point is hollow where the entropy was still falling. The first
    two measured diagrams get pictures of typical pieces of their runs.

    Parameters
    ----------
    diagrams : PhaseDiagram or sequence of them
        A pair of curves for each.
    path : str or path, optional
        A .png, .pdf or .svg file to write. Without one, it makes a new pyplot figure.
    labels : sequence of str or Latex, optional
        One for each diagram; by default the rules' names. Only a `Latex` is set as mathematics.
    note : str, optional
        A text for the file's metadata.
    size : str or pair, optional
        The width and the height, as in "8.5x6cm", or as two lengths in points. The text keeps its
        size, and a figure that is too low for the pictures has none.

    Returns
    -------
    matplotlib.figure.Figure
        The whole figure.

    Examples
    --------
    >>> from ncca_lattice import Rule, exact_phase_diagram
    >>> figure = plot_phases(exact_phase_diagram(Rule.parse("traffic"), 8), "phases.svg")
    """
    diagrams = [diagrams] if isinstance(diagrams, PhaseDiagram) else list(diagrams)
    if not all(isinstance(diagram, PhaseDiagram) for diagram in diagrams):
        raise InputError("plot_phases takes what phase_diagram returns.")
    names = labels_for([x.rule for x in diagrams], labels)
    inches = as_size(size)
    if path is None:
        from matplotlib import pyplot

        return _draw(pyplot.figure(layout="constrained"), diagrams, names, inches)
    with saved_figure(path, note, layout="constrained") as figure:
        return _draw(figure, diagrams, names, inches)


def phases_svg(diagram: PhaseDiagram) -> str:
    """The plot for a notebook."""
    from matplotlib.figure import Figure

    with styled():
        figure = _draw(Figure(layout="constrained"), [diagram], labels_for([diagram.rule], None))
        return picture_of(figure, "svg").decode()


def _draw(
    figure: Figure,
    diagrams: Sequence[PhaseDiagram],
    names: Sequence[str],
    size: tuple[float, float] | None = None,
) -> Figure:
    pictured = [x for x in diagrams if x.last_cells][:_MOST_ROWS]
    for_the_legend = 0.4 + 0.17 * len(diagrams)
    natural = _PICTURE_ROW * len(pictured) + sum(_PLOT_ROWS) + for_the_legend
    width, height = size or (TEXT_WIDTH, natural)
    figure.set_size_inches(width, height)
    columns = min(_PANELS, max(1, int(width / 0.9)))
    spare_rows = int(max(0, height - for_the_legend - _LOWEST_PLOTS) / _PICTURE_ROW)
    pictured = pictured[:spare_rows]

    for_the_plots = max(1, height - for_the_legend - _PICTURE_ROW * len(pictured))
    plot_rows = [for_the_plots * row / sum(_PLOT_ROWS) for row in _PLOT_ROWS]
    heights = [_PICTURE_ROW] * len(pictured) + plot_rows
    grid = figure.add_gridspec(len(heights), columns, height_ratios=heights)
    upper = figure.add_subplot(grid[-2, :])
    lower = figure.add_subplot(grid[-1, :], sharex=upper)
    is_low = for_the_plots < 3.2
    label_axes(lower, short=is_low)
    as_written([upper.set_ylabel("entropy" if is_low else "entropy (bits per cell)")])
    lower.axhline(0, color="0.8", linewidth=0.6)
    upper.tick_params(labelbottom=False)
    _curves_and_legend(figure, upper, lower, diagrams, names)

    letters = iter("abcdefghij")
    for row, diagram in enumerate(pictured):
        for column, i in enumerate(_telling_densities(diagram, columns)):
            letter = next(letters)
            _picture(figure.add_subplot(grid[row, column]), diagram, i, letter)
            _mark(upper, diagram, i, letter)
    upper.margins(y=0.1)
    figure.align_ylabels([upper, lower])
    return figure


def _curves_and_legend(
    figure: Figure, upper: Axes, lower: Axes, diagrams: Sequence[PhaseDiagram], names: Sequence[str]
) -> None:
    """An exact curve has the colour of its rule's measured one."""
    from matplotlib.lines import Line2D

    rules = list(dict.fromkeys(x.rule for x in diagrams))
    lines = []
    texts = []
    for i, (diagram, name) in enumerate(zip(diagrams, names, strict=True)):
        is_exact = diagram.length is None
        lines.append(_curves(upper, lower, diagram, rules.index(diagram.rule) if is_exact else i))
        kind = "exact" if is_exact else f"blocks of {diagram.length}"
        text = f"{name}, {kind} on {diagram.width:,} cells".removeprefix(", ")
        texts.append(wrapped(text, figure.get_figwidth() - 0.6))
    if any(any(x.falling) for x in diagrams):
        lines.append(Line2D([], [], color="0.3", marker="o", ms=3, mfc="white", mew=0.6, ls=""))
        texts.append("entropy still falling")
    legend = figure.legend(lines, texts, loc="outside lower center", handlelength=3)
    as_written(legend.get_texts())


def _mark(upper: Axes, diagram: PhaseDiagram, i: int, letter: str) -> None:
    """The letter of a picture, on the side of its point where the curve is lower."""
    place = diagram.density[i], diagram.entropy[i]
    is_rising = i + 1 < len(diagram.entropy) and place[1] <= diagram.entropy[i + 1]
    offset = -5 if is_rising else 4, 5
    upper.annotate(letter, place, offset, textcoords="offset points", ha="center", weight="bold")


def _curves(upper: Axes, lower: Axes, diagram: PhaseDiagram, number: int) -> Line2D:
    order = np.argsort(diagram.density)
    colour = f"C{number}"
    x = np.array(diagram.density)[order]
    for axes, name in ((lower, "current"), (upper, "entropy")):
        y = np.array(getattr(diagram, name))[order]
        if diagram.length is None:
            [line] = axes.plot(x, y, ":+", color=colour, linewidth=0.8, markersize=4, mew=0.6)
            continue
        style = {"color": colour, "marker": MARKERS[number % 7], "markersize": 2.6, "mew": 0.6}
        [line] = axes.plot(x, y, linestyle=DASHES[number % 3], linewidth=0.9)
        line.set(**style)
        starts = np.array(getattr(diagram, f"{name}_by_start"))[order]
        axes.fill_between(x, starts.min(axis=1), starts.max(axis=1), color=colour, alpha=0.25, lw=0)
        if axes is upper:
            falling = np.array(diagram.falling)[order]
            axes.plot(x[falling], y[falling], linestyle="", mfc="white")[0].set(**style)
    return line


def _telling_densities(diagram: PhaseDiagram, many: int) -> list[int]:
    """Evenly spread, except that two stand beside the entropy's greatest jump, if it has one."""
    order = np.argsort(diagram.density)
    if len(order) <= many:
        return [*map(int, order)]
    chosen = ((np.arange(many) + 0.5) * len(order) / many).astype(int)
    jumps = abs(np.diff(np.array(diagram.entropy)[order]))
    at = int(jumps.argmax())
    if many > 1 and jumps[at] > 0.4 * max(diagram.entropy) > 0:
        nearest = np.argsort(abs(chosen - at - 0.5))[:2]
        chosen[nearest] = max(at - 1, 0), at + 1
    return [*map(int, order[np.unique(chosen)])]


def _picture(axes: Axes, diagram: PhaseDiagram, i: int, letter: str) -> None:
    """The middle of the cells that were kept, as far in time as their ends cannot reach it."""
    cells = np.array(diagram.last_cells[i])
    rule = diagram.rule
    side = min(_SIDE, len(cells))
    left = (len(cells) - side) // 2
    steps = side if len(cells) == diagram.width else min(side, left // rule.radius)
    rows = rule.evolve(cells, steps)[::-1, left : left + side].repeat(4, axis=0).repeat(4, axis=1)
    axes.imshow(rows, cmap="gray_r", vmin=0, vmax=rule.C, interpolation="none", origin="upper")
    axes.set(xticks=[], yticks=[])
    as_written([axes.set_title(f"({letter}) ρ = {diagram.density[i]:.3g}", fontsize=8, pad=3)])
    axes.spines[:].set(visible=True, color="0.6", linewidth=0.3)
