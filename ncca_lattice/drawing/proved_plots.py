"""The proved fundamental diagram: bounds as a band, waves as lines, and measured values as dots."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..dynamics.bounds import CurrentBounds
from ..dynamics.current import FundamentalDiagram
from ..dynamics.proved import Proved
from ..dynamics.waves import Wave, piece_of
from ..support import files
from .canvas import (
    DASHES,
    MARKERS,
    TEXT_WIDTH,
    drawn,
    label_axes,
)
from .plot_text import Labels, as_written, labels_for, wrapped

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_Legend = dict[str, "Artist"]
_ROW_HEIGHTS = {1: 2.7, 2: 2.3}  # inches, by the number of panels
# Waves of the periods 1, 2, 3 and above. Each differs from the others in grey print too.
_PERIODS: list[dict[str, Any]] = [
    {"color": "#0072b2", "linewidth": 1.4, "linestyle": "-"},
    {"color": "#d55e00", "linewidth": 1.1, "linestyle": (0, (3, 1))},
    {"color": "#009e73", "linewidth": 0.9, "linestyle": (0, (1, 0.8))},
    {"color": "#8e44ad", "linewidth": 0.5, "linestyle": "-"},
]
_CRYSTAL: dict[str, Any] = {
    "linestyle": "",
    "marker": "D",
    "markersize": 3.6,
    "markerfacecolor": "none",
    "markeredgewidth": 0.7,
}


class _Panel(NamedTuple):
    proved: Proved
    measured: FundamentalDiagram | None
    name: str


def dotted_densities(C: int) -> list[float]:
    """Densities far enough apart for the waves to show between the dots."""
    return [C * (i + 0.5) / 24 for i in range(24)]


def plot_proved(
    found: Sequence[Proved],
    measured: Sequence[FundamentalDiagram | None],
    labels: Labels,
    path: files.PathLike | None,
    ax: Axes | None = None,
    note: str = "",
    size: tuple[float, float] | None = None,
    *,
    shares_axes: bool = True,
) -> Axes:
    """Bands would hide each other, so each rule gets a panel, unless the user gave the axes."""
    names = labels_for([x.bounds.rule for x in found], labels)
    panels = [_Panel(*parts) for parts in zip(found, measured, names, strict=True)]
    columns = _columns(len(panels), size)
    rows = math.ceil(len(panels) / columns)
    height = 0.8 + rows * _ROW_HEIGHTS.get(len(panels), 1.7)
    return drawn(
        lambda figure: _on_figure(figure, panels, columns, shares_axes),
        lambda axes: _on_axes(axes, panels),
        (TEXT_WIDTH, height),
        path,
        ax,
        note,
        size,
    )


def _columns(panels: int, size: tuple[float, float] | None) -> int:
    if size is None:
        return {1: 1, 2: 1, 4: 2}.get(panels, 3)
    width, height = size

    def shorter_side(columns: int) -> float:
        return min(width / columns, (height - 0.8) / math.ceil(panels / columns))

    return max(range(1, panels + 1), key=shorter_side)


def _on_figure(figure: Figure, panels: list[_Panel], columns: int, shares_axes: bool) -> Axes:
    rows = math.ceil(len(panels) / columns)
    width, height = figure.get_size_inches()
    legend: _Legend = {}
    for i, panel in enumerate(panels):
        leader = figure.axes[0] if i and shares_axes else None
        axes = figure.add_subplot(rows, columns, i + 1, sharex=leader, sharey=leader)
        legend |= _draw_one(axes, panel.proved, panel.measured)
        label_axes(axes, short=width / columns < 2.6 or height / rows < 2.6)
        as_written([axes.set_title(wrapped(panel.name, (width - 0.6) / columns))])
        if shares_axes and i % columns:
            axes.set_ylabel("")
            axes.tick_params(labelleft=False)
        if shares_axes and i + columns < len(panels):
            axes.set_xlabel("")
            axes.tick_params(labelbottom=False)
    figure.set_layout_engine("constrained", hspace=0.08)

    names = sorted(legend, key=lambda name: (name == "measured", name == "crystal", name))
    across = max(1, int(width / 1.55))
    box = figure.legend([legend[x] for x in names], names, loc="outside lower center", ncols=across)
    as_written(box.get_texts())
    return figure.axes[0]


def _on_axes(axes: Axes, panels: list[_Panel]) -> Axes:
    if len(panels) == 1:
        legend = _draw_one(axes, panels[0].proved, panels[0].measured)
        box = axes.legend(legend.values(), legend.keys())
    else:
        handles = [_draw_among_others(axes, x.proved, x.measured, i) for i, x in enumerate(panels)]
        box = axes.legend(handles, [panel.name for panel in panels], handlelength=3)
    label_axes(axes)
    as_written(box.get_texts())
    return axes


def bounds_figure(bounds: CurrentBounds, figure: Figure) -> None:
    """The plot for a notebook."""
    axes = figure.add_subplot(title=labels_for([bounds.rule], None)[0])
    _band(axes, bounds, "0.5")
    label_axes(axes)


def _draw_one(axes: Axes, found: Proved, measured: FundamentalDiagram | None) -> _Legend:
    from matplotlib.lines import Line2D

    legend: _Legend = {"proved bounds": _band(axes, found.bounds, "0.5")}
    last = len(_PERIODS)
    for period, style in enumerate(_PERIODS, 1):
        own = [x for x in found.waves if min(x.period, last) == period]
        if own:
            name = f"waves of period {period}"
            if period == last:
                name += " or more"
            legend[name] = _waves(axes, own, style | {"zorder": 2.9 - period / 10})
    if any(len(piece_of(x)) == 1 for x in found.waves):
        legend["crystal"] = Line2D([], [], color="0.5", **_CRYSTAL)
    if measured is not None:
        legend["measured"] = _dots(axes, measured, "o", axes.xaxis.label.get_color())
    return legend


def _draw_among_others(
    axes: Axes, found: Proved, measured: FundamentalDiagram | None, i: int
) -> tuple[Artist, ...]:
    """Colour, dashes and markers then tell the rules apart, and not the periods."""
    style = {"color": f"C{i}", "linewidth": 1.1, "linestyle": DASHES[i % 4]}
    handles = _band(axes, found.bounds, f"C{i}"), _waves(axes, found.waves, style)
    if measured is None:
        return handles
    return *handles, _dots(axes, measured, MARKERS[i % 7], f"C{i}")


def _band(axes: Axes, bounds: CurrentBounds, colour: str) -> Artist:
    """Its outline keeps it visible where the bounds agree."""
    from matplotlib.colors import to_rgba

    x, y = np.array([*bounds.lower, *bounds.upper[::-1]], float).T
    axes.axhline(0, color="0.8", linewidth=0.6, zorder=0.5)
    return axes.fill(x, y, facecolor=to_rgba(colour, 0.22), edgecolor=colour, linewidth=0.6)[0]


def _waves(axes: Axes, waves: list[Wave], style: dict[str, Any]) -> Artist:
    """One line with gaps holds all the pieces."""
    pieces = [piece_of(wave) for wave in waves]
    gap = np.nan, np.nan
    lines = [point for piece in pieces if len(piece) > 1 for point in (*piece, gap)]
    crystals = [piece[0] for piece in pieces if len(piece) == 1]
    axes.plot(*np.array(crystals, float).reshape(-1, 2).T, **style | _CRYSTAL)
    return axes.plot(*np.array(lines, float).reshape(-1, 2).T, **style)[0]


def _dots(axes: Axes, measured: FundamentalDiagram, marker: str, colour: Any) -> Artist:
    """One for each start, since a mean of two branches lies on neither."""
    by_start = measured.current_by_start or [(y,) for y in measured.current]
    points = {(x, y) for x, own in zip(measured.density, by_start, strict=True) for y in own}
    x, y = np.array(sorted(points)).reshape(-1, 2).T
    style: dict[str, Any] = {"markersize": 2.4, "markeredgewidth": 0, "zorder": 3}
    return axes.plot(x, y, marker, color=colour, **style)[0]
