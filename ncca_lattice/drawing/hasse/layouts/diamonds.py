"""A planar lattice on a grid, so that each square of covers is a diamond with equal sides."""

from __future__ import annotations

import itertools

import numpy as np

from ....support.integers import Array
from .plan import Frame

_BETWEEN = 10.0  # points, between two nodes of a level


def with_diamonds(x: Array, frame: Frame, width: float) -> Array:
    """The x's on the grid, with each level in the same order. They stay as they are if the lattice
    has no such drawing within the width."""
    runs = _runs(x, frame.edges)
    lower, upper = frame.edges.T
    identity = np.eye(len(x))
    differences = identity[upper] - identity[lower]
    grid = np.linalg.lstsq(differences, runs)[0]
    grid = np.round(grid - grid.min())

    widest = frame.sizes[:, 0].max()
    places = grid * (widest + _BETWEEN) / 2
    are_apart = len(set(zip(grid, frame.y, strict=True))) == len(x)
    is_exact = np.array_equal(differences @ grid, runs)
    return places if is_exact and are_apart and places.max() + widest <= width else x


def _runs(x: Array, edges: Array) -> Array:
    """For each edge: −1 if it should lead up to the left, 1 if to the right, and 0 if it is in no
    diamond. Two covers of one node always begin a diamond."""
    runs = dict.fromkeys(map(tuple, edges.tolist()), 0)
    covers: list[set[int]] = [set() for _ in x]
    for lower, upper in runs:
        covers[lower].add(upper)
    for bottom, above in enumerate(covers):
        for left, right in itertools.combinations(sorted(above, key=x.__getitem__), 2):
            for top in covers[left] & covers[right]:
                runs[bottom, left] = runs[right, top] = -1
                runs[bottom, right] = runs[left, top] = 1
    return np.array(list(runs.values()), float)
