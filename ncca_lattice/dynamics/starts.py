"""Random starts with a given number of particles, for measurements."""

from __future__ import annotations

import numpy as np

from ..support.errors import InputError
from ..support.integers import Array, smallest_dtype


def in_random_places(particles: int, width: int, C: int, starts: int, seed: int) -> Array:
    """Each cell has C places, and the particles take some at random."""
    rng = np.random.default_rng([seed, particles])
    places = (rng.choice(width * C, particles, replace=False) for _ in range(starts))
    return np.array([np.bincount(x // C, minlength=width) for x in places], smallest_dtype(C))


def with_weights(weights: Array, particles: int, width: int, starts: int, seed: int) -> Array:
    """Cells as if independent, with the weight weights[x]·zˣ for the state x and the z that gives
    the density. Each state gets its share of the cells exactly, so the density does not vary."""
    states = np.flatnonzero(weights)
    shares = _tilted(weights[states], states, particles / width)
    counts = np.diff(np.round(np.cumsum(shares) * width), prepend=0).astype(int)
    while True:  # Rounding has left the particles a few off. Move cells to a neighbouring state.
        lack = particles - counts @ states
        way = 1 if lack > 0 else -1
        sources = [i for i in np.flatnonzero(counts) if 0 <= i + way < len(states)]
        sources = [i for i in sources if abs(states[i + way] - states[i]) < 2 * abs(lack)]
        if not sources:
            break
        source = max(sources, key=counts.__getitem__)
        counts[[source, source + way]] += -1, 1
    ring = states.repeat(counts).astype(smallest_dtype(len(weights) - 1))
    return np.random.default_rng([seed, particles]).permuted(np.tile(ring, (starts, 1)), axis=1)


def require_reachable(weights: Array, density: float) -> None:
    least, most = np.flatnonzero(weights)[[0, -1]]
    if not least <= density <= most:
        raise InputError(
            f"With these weights, the density lies from {least} to {most}, not at {density}."
        )


def _tilted(weights: Array, states: Array, density: float) -> Array:
    """The shares of the states at a density. The density grows with log z, so we bisect that."""
    low = -800.0
    high = 800.0
    for _ in range(60):
        middle = (low + high) / 2
        logs = np.log(weights) + middle * states
        shares = np.exp(logs - logs.max())
        shares /= shares.sum()
        if shares @ states < density:
            low = middle
        else:
            high = middle
    return np.asarray(shares)
