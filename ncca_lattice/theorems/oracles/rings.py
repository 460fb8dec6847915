"""Rings and their currents from the definitions alone, as the independent side of a claim."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...flows.words import Word, all_words
from ...support.integers import Array
from . import rules

_MOST_STATES = 128  # of a ring


class Cycle(NamedTuple):
    """`states` are those of one round, and the current is that of the left rule."""

    states: list[Word]
    density: Fraction
    current: Fraction


def windows_of(rings: Array, ell: int, C: int) -> Array:
    """For each cell, the index of the window that ends in it."""
    back = np.arange(ell + 1)
    cells = (np.arange(rings.shape[-1])[:, None] - back) % rings.shape[-1]
    return np.asarray(rings[..., cells] @ (C + 1) ** back)


def step(flow: Array, ell: int, C: int, windows: Array) -> tuple[Array, Array]:
    """The next states of the left rule, and the particles that cross all boundaries of a ring."""
    leaving = flow[windows % (C + 1) ** ell]
    return windows % (C + 1) + flow[windows // (C + 1)] - leaving, leaving.sum(axis=-1)


@functools.lru_cache(maxsize=64)
def _all_rings(width: int, ell: int, C: int) -> tuple[list[Word], Array]:
    rings = list(all_words(width, C))
    return rings, windows_of(np.array(rings), ell, C)


def cycles(flow: Array, ell: int, C: int, width: int) -> Iterator[Cycle]:
    """All cycles on a ring, by following each state until it meets a known one."""
    rings, windows = _all_rings(width, ell, C)
    after, crossing = step(flow, ell, C, windows)
    following = (after @ (C + 1) ** np.arange(width)[::-1]).tolist()
    crossed = crossing.tolist()
    met_from = [-1] * len(rings)
    for start in range(len(rings)):
        path = []
        state = start
        while met_from[state] < 0:
            path.append(state)
            met_from[state] = start
            state = following[state]
        if path and met_from[state] == start:
            own = path[path.index(state) :]
            current = _fraction(sum(crossed[x] for x in own), len(own) * width)
            yield Cycle([rings[x] for x in own], _fraction(sum(rings[state]), width), current)


_fraction = functools.lru_cache(maxsize=1024)(Fraction)


def small_cycles(flow: Array, ell: int, C: int) -> Iterator[Cycle]:
    """Those of the two widest rings that have few states."""
    widest = max(w for w in range(2, 8) if w == 2 or (C + 1) ** w <= _MOST_STATES)
    for width in (widest - 1, widest):
        yield from cycles(flow, ell, C, width)


def greatest_tent(terms: Sequence[tuple[Word, int]], density: Fraction) -> Fraction:
    """The greatest of 0 and, for each m(a,k), the least k - s_v(a) + vρ."""
    n, d = density.as_integer_ratio()
    tents = (
        min(d * (k - sum(a[len(a) - v :])) + v * n for v in range(len(a) + 1)) for a, k in terms
    )
    return Fraction(max(0, *tents), d)


@functools.lru_cache(maxsize=16)
def _leads(ell: int, C: int) -> Array:
    sums = np.array([rules.contents(ell, C, v) for v in range(ell + 1)])
    return np.asarray((sums[:, :, None] - sums[:, None]).max(axis=0))


def is_order_preserving(flow: Array, ell: int, C: int) -> bool:
    """Whether f(a) - f(b) is at most the greatest s_v(a) - s_v(b), for all words a and b."""
    return bool((flow[:, None] - flow <= _leads(ell, C)).all())


def least_order_preserving(flow: Array, ell: int, C: int) -> Array:
    """The least order-preserving flow above a flow."""
    return np.asarray((flow[:, None] - _leads(ell, C)).max(axis=0))
