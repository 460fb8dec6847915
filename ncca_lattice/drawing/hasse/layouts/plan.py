"""What a layout and the fitter tell each other.

A layout first says on which level each node stands. From that the fitter works out a frame, with
the heights and the width. Then the layout chooses the x's within that frame.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ....support.integers import Array


class Frame(NamedTuple):
    """What is fixed while the x's are chosen. They lie around 0."""

    y: Array
    sizes: Array
    reach: Array  # how far above and below its centre a node's edges end
    edges: Array
    width: float


class Plan(NamedTuple):
    """In a `rigid` plan, directions have a meaning. So its levels are evenly spaced, its edges aim
    at the centres, and the fitter may only enlarge it as a whole."""

    level: Array  # from 0 up
    places: Callable[[Frame], Array]
    mirror: tuple[int, ...] = ()
    rigid: bool = False
