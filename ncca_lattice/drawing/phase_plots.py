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
    as_plain_text,
    labels_for,
    picture_of,
    saved_figure,
    styled,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

_PANELS, _SIDE = 5, 56  # pictures in a row, and the cells in the side of one
_MOST_ROWS = 2  # of pictures, so that the figure fits a page


def plot_phases(
    diagrams: PhaseDiagram | Sequence[PhaseDiagram],
    path: files.PathLike | None = None,
    *,
    labels: Sequence[str] | None = None,
    note: str = "",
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
    labels : sequence of str, optional
        One for each diagram; by default the rules' names.
    note : str, optional
        A text for the file's metadata.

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
    if path is None:
        from matplotlib import pyplot

        return _draw(pyplot.figure(layout="constrained"), diagrams, names)
    with saved_figure(path, note, layout="constrained") as figure:
        return _draw(figure, diagrams, names)


def phases_svg(diagram: PhaseDiagram) -> str:
    """The plot for a notebook."""
    from matplotlib.figure import Figure

    with styled():
        figure = _draw(Figure(layout="constrained"), [diagram], labels_for([diagram.rule], None))
        return picture_of(figure, "svg").decode()


def _draw(figure: Figure, diagrams: Sequence[PhaseDiagram], names: Sequence[str]) -> Figure:
    from matplotlib.lines import Line2D

    rules = list(dict.fromkeys(x.rule for x in diagrams))
    pictured = [x for x in diagrams if x.last_cells][:_MOST_ROWS]
    heights = [0.95] * len(pictured) + [1.9, 1.5]
    figure.set_size_inches(TEXT_WIDTH, sum(heights) + 0.4 + 0.17 * len(diagrams))
    grid = figure.add_gridspec(len(heights), _PANELS, height_ratios=heights)
    upper = figure.add_subplot(grid[-2, :], ylabel="entropy (bits per cell)")
    lower = figure.add_subplot(grid[-1, :], sharex=upper, ylabel="current J (particles per step)")
    lower.set_xlabel("density ρ (particles per cell)")
    lower.axhline(0, color="0.8", linewidth=0.6)
    upper.tick_params(labelbottom=False)

    lines, texts = [], []
    for i, (diagram, name) in enumerate(zip(diagrams, names, strict=True)):
        own = rules.index(diagram.rule) if diagram.length is None else i
        lines.append(_curves(upper, lower, diagram, own))
        kind = "exact" if diagram.length is None else f"blocks of {diagram.length}"
        texts.append(f"{name}, {kind} on {diagram.width:,} cells")
    if any(any(x.falling) for x in diagrams):
        lines.append(Line2D([], [], color="0.3", marker="o", ms=3, mfc="white", mew=0.6, ls=""))
        texts.append("entropy still falling")
    legend = figure.legend(lines, texts, loc="outside lower center", handlelength=3)
    as_plain_text([*legend.get_texts(), lower.xaxis.label, lower.yaxis.label, upper.yaxis.label])

    letters = iter("abcdefghij")
    for row, diagram in enumerate(pictured):
        for column, i in enumerate(_telling_densities(diagram)):
            letter, place = next(letters), (diagram.density[i], diagram.entropy[i])
            _picture(figure.add_subplot(grid[row, column]), diagram, i, letter)
            is_rising = i + 1 < len(diagram.entropy) and place[1] <= diagram.entropy[i + 1]
            upper.annotate(
                letter,
                place,
                (-5 if is_rising else 4, 5),
                textcoords="offset points",
                ha="center",
                weight="bold",
            )
    upper.margins(y=0.1)
    figure.align_ylabels([upper, lower])
    return figure


def _curves(upper: Axes, lower: Axes, diagram: PhaseDiagram, number: int) -> Line2D:
    order, colour = np.argsort(diagram.density), f"C{number}"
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


def _telling_densities(diagram: PhaseDiagram) -> list[int]:
    """Evenly spread, except that two stand beside the entropy's greatest jump, if it has one."""
    order = np.argsort(diagram.density)
    if len(order) <= _PANELS:
        return [*map(int, order)]
    chosen = ((np.arange(_PANELS) + 0.5) * len(order) / _PANELS).astype(int)
    jumps = abs(np.diff(np.array(diagram.entropy)[order]))
    if jumps[at := int(jumps.argmax())] > 0.4 * max(diagram.entropy) > 0:
        nearest = np.argsort(abs(chosen - at - 0.5))[:2]
        chosen[nearest] = max(at - 1, 0), at + 1
    return [*map(int, order[np.unique(chosen)])]


def _picture(axes: Axes, diagram: PhaseDiagram, i: int, letter: str) -> None:
    """The middle of the cells that were kept, as far in time as their ends cannot reach it."""
    cells, rule = np.array(diagram.last_cells[i]), diagram.rule
    side = min(_SIDE, len(cells))
    left = (len(cells) - side) // 2
    steps = side if len(cells) == diagram.width else min(side, left // rule.radius)
    rows = rule.evolve(cells, steps)[::-1, left : left + side].repeat(4, axis=0).repeat(4, axis=1)
    axes.imshow(rows, cmap="gray_r", vmin=0, vmax=rule.C, interpolation="none", origin="upper")
    axes.set(xticks=[], yticks=[])
    as_plain_text([axes.set_title(f"({letter}) ρ = {diagram.density[i]:.3g}", fontsize=8, pad=3)])
    axes.spines[:].set(visible=True, color="0.6", linewidth=0.3)
