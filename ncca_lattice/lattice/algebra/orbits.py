"""The orbits of rowmotion.

To *toggle* a cone is to add it to each down-set that can gain it, and to remove it from each that
can lose it. Rowmotion toggles every cone once, from the top down (Cameron and Fon-Der-Flaass). So
the permutation comes from swapping the two ends of each cover.
"""

from __future__ import annotations

import numpy as np

from ...support.integers import smallest_dtype
from ...support.walks import least_ahead
from ..engine import Engine
from .ranks import covers_by_cone


def orbit_lengths(engine: Engine) -> dict[int, int]:
    """For each length, the number of orbits that have it."""
    covers = covers_by_cone(engine)
    image = np.arange(engine.count(), dtype=smallest_dtype(engine.count()))
    while covers:
        lower, upper = covers.pop()
        at_lower = image.take(lower)
        image[lower] = image.take(upper)
        image[upper] = at_lower
    sizes = np.bincount(least_ahead(image))
    lengths, orbits = np.unique(sizes[sizes > 0], return_counts=True)
    return dict(zip(lengths.tolist(), orbits.tolist(), strict=True))
