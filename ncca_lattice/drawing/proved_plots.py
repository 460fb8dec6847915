"""The proved fundamental diagram: bounds as a band, waves as lines, and measured values as dots."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..dynamics.bounds import CurrentBounds
from ..dynamics.current import FundamentalDiagram
from ..dynamics.proved import Proved
from ..dynamics.waves import Wave, piece_of
from ..support import files
from .canvas import DASHES, MARKERS, TEXT_WIDTH, as_plain_text, drawn, label_axes, labels_for

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_Legend = dict[str, "Artist"]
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


def dotted_densities(C: int) -> list[float]:
    """Densities far enough apart for the waves to show between the dots."""
    return [C * (i + 0.5) / 24 for i in range(24)]


def plot_proved(
    found: Sequence[Proved],
    measured: Sequence[FundamentalDiagram | None],
    labels: Sequence[str] | None,
    path: files.PathLike | None,
    ax: Axes | None = None,
    note: str = "",
) -> Axes:
    """Bands would hide each other, so each rule gets a panel, unless the user gave the axes."""
    rules = list(
        zip(found, measured, labels_for([x.bounds.rule for x in found], labels), strict=True)
    )

    def on_figure(figure: Figure) -> Axes:
        legend: _Legend = {}
        columns = 2 if len(rules) > 2 else 1
        for i, (own, dots, name) in enumerate(rules):
            axes = figure.add_subplot(-(-len(rules) // columns), columns, i + 1)
            legend |= _draw_one(axes, own, dots)
            label_axes(axes, short=columns > 1)
            as_plain_text([axes.set_title(name)])
        names = sorted(legend, key=lambda name: (name == "measured", name == "crystal", name))
        box = figure.legend([legend[x] for x in names], names, loc="outside lower center", ncols=3)
        as_plain_text(box.get_texts())
        return figure.axes[0]

    def on_axes(axes: Axes) -> Axes:
        if len(rules) == 1:
            legend = _draw_one(axes, *rules[0][:2])
            box = axes.legend(legend.values(), legend.keys())
        else:
            handles = [_draw_among_others(axes, *rule[:2], i) for i, rule in enumerate(rules)]
            box = axes.legend(handles, [name for *_, name in rules], handlelength=3)
        label_axes(axes)
        as_plain_text(box.get_texts())
        return axes

    rows = len(rules) if len(rules) < 3 else -(-len(rules) // 2)
    height = 0.6 + rows * {1: 2.9, 2: 2.5}.get(len(rules), 1.9)
    return drawn(on_figure, on_axes, (TEXT_WIDTH, height), path, ax, note)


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
    pieces, gap = [*map(piece_of, waves)], (np.nan, np.nan)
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
