"""The colours of the states in a space-time picture, and the key to them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from ..support.advice import option
from ..support.errors import InputError
from ..support.integers import Array, counted
from .hasse.colours import as_colour
from .plot_text import as_written

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Colours = tuple[str, ...]  # each as #rrggbb

_MOST_SHADES = 256  # in a key
_MOST_NUMBERED = 10  # states in a key


def checked_colours(given: str | Iterable[Any], C: int) -> Colours:
    """One for each state. A text has them with commas between."""
    if isinstance(given, str):
        given = [name.strip() for name in given.split(",")]
    if isinstance(given, dict | set) or not isinstance(given, Iterable):
        raise InputError(f"Give {option('colours')} as a list, from that of state 0 upward.")
    colours = tuple(map(as_colour, given))
    if len(colours) != C + 1:
        raise InputError(
            f"The states 0 to {C} need {C + 1} colours, but {option('colours')} has "
            f"{counted(len(colours), 'colour')}."
        )
    return colours


def greys_of(states: Array, C: int) -> Array:
    """A byte for each: 255 is empty and 0 is full."""
    if C < 2**16:
        shades = (255 - (510 * np.arange(C + 1) + C) // (2 * C)).astype(np.uint8)
        return np.asarray(shades[states])
    return np.asarray(np.rint(255 - 255 / C * states), np.uint8)


def shown(states: Array, C: int, colours: Colours | None, *, is_pale: bool = False) -> Array:
    """The red, green and blue of each. Pale ones let the paths of the particles show."""
    if colours is None:
        pixels = np.stack([greys_of(states, C)] * 3, axis=-1)
    else:
        pixels = np.array([list(bytes.fromhex(x[1:])) for x in colours], np.uint8)[states]
    if is_pale:
        return np.asarray(np.rint(255 - 0.3 * (255 - pixels)), np.uint8)
    return pixels


def add_key(axes: Axes, C: int, colours: Colours | None, *, is_pale: bool) -> None:
    """A bar beside the axes, with a field for each state."""
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import ListedColormap, Normalize
    from matplotlib.ticker import MaxNLocator

    fields = C + 1 if colours else min(C + 1, _MOST_SHADES)
    states = np.linspace(0, C, fields).round().astype(np.int64)
    palette = ListedColormap(shown(states, C, colours, is_pale=is_pale) / 255)
    scale = ScalarMappable(Normalize(-0.5, C + 0.5), palette)
    ticks = range(C + 1) if C < _MOST_NUMBERED else MaxNLocator("auto", integer=True)
    bar = axes.figure.colorbar(scale, ax=axes, ticks=ticks, aspect=16, pad=0.03, drawedges=False)
    bar.ax.tick_params(length=0)
    as_written([bar.ax.set_ylabel("particles in a cell")])
