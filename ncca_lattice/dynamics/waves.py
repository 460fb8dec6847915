"""Waves: the rings that only shift, for all sizes of ring at once. See docs/mathematics.md."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from ..flows import tables
from ..flows.flow import FlowSum, left_table
from ..flows.words import letters
from ..support import walks
from ..support.errors import InputError
from ..support.integers import Array, as_int
from ..support.progress import tracked
from . import curves
from .wave_rings import WaveGraph, short_ring

_QUICK = 2**20  # windows whose waves are found in about a second
_LONGEST = 9  # Only ℓ = 1 would get further. There a shift keeps all its arcs, which is slow.


@dataclass(frozen=True)
class Wave:
    """A family of rings that only shift, and so an exact straight piece of the fundamental diagram.

    `Rule.waves` finds them. A wave with only one density is a *crystal*.

    Attributes
    ----------
    period : int
        The steps after which the wave's rings have only moved.
    shift : int
        The cells by which the rings have then moved to the right.
    densities : (Fraction, Fraction)
        The least and the greatest density. Each fraction between them has a ring too.
    """

    period: int
    shift: int
    densities: tuple[Fraction, Fraction]
    _surplus: int  # what crosses a boundary in one period, beyond what the shift takes across
    _graph: WaveGraph = field(compare=False)

    def current(self, density: float | Fraction | str) -> Fraction:
        """The current of the wave's rings at a density, such as 0.25 or "1/3"."""
        return _current(self, self._checked(density))

    def ring(self, density: float | Fraction | str) -> tuple[int, ...]:
        """A ring of the wave with just this density: the shortest, if a quick search finds it."""
        return short_ring(self._graph, self._checked(density))

    def _checked(self, density: float | Fraction | str) -> Fraction:
        at = curves.as_density(density, self._graph.C)
        if not self.densities[0] <= at <= self.densities[1]:
            own = curves.spell_range(*self.densities)
            raise InputError(f"This wave has rings only at {own}, and none at the density {at}.")
        return at

    def __repr__(self) -> str:
        law, own = curves.spell_line(*line_of(self)), curves.spell_range(*self.densities)
        return f"<Wave of period {self.period} and shift {self.shift}: the current {law} at {own}>"


def line_of(wave: Wave) -> tuple[Fraction, Fraction]:
    """The slope of the wave's current, and the value of that line at density 0."""
    return Fraction(wave.shift, wave.period), Fraction(wave._surplus, wave.period)  # noqa: SLF001


def piece_of(wave: Wave) -> curves.Curve:
    """The two ends of the wave's piece of the diagram. A crystal has one."""
    return tuple((x, _current(wave, x)) for x in dict.fromkeys(wave.densities))


def _current(wave: Wave, density: Fraction) -> Fraction:
    rise, at_zero = line_of(wave)
    return rise * density + at_zero


def waves(flow: FlowSum, period: int) -> list[Wave]:
    """The waves of the periods from 1 to `period`, without those that lie inside another."""
    period = checked_period(period, flow.ell, flow.C)
    found = _waves(left_table(flow)[None], flow.ell, flow.C, flow.r2, period)[0]
    return sorted(_outermost(found), key=lambda x: (x.period, x.densities, x.shift))


def are_multi_valued(flows: Array, ell: int, C: int, period: int) -> Array:
    """For each left table of a block, whether two waves differ in current at some density."""
    period = checked_period(period, ell, C)
    batches = tables.in_batches(len(flows), (C + 1) ** (period * ell + 1))
    found = (x for rows in batches for x in _waves(flows[rows], ell, C, 0, period))
    return np.array(
        [any(itertools.starmap(_disagree, itertools.combinations(x, 2))) for x in found]
    )


def _disagree(one: Wave, other: Wave) -> bool:
    start = max(one.densities[0], other.densities[0])
    end = min(one.densities[1], other.densities[1])
    return start <= end and any(_current(one, x) != _current(other, x) for x in (start, end))


def checked_period(period: int, ell: int, C: int) -> int:
    """The greatest period worth trying, if it is within the limits."""
    return tables.checked_power("the period", as_int("period", period, least=1), ell, C, more=1)


def usual_period(ell: int, C: int) -> int:
    """How far one gets in about a second. It depends on the size of the tables, not on a clock."""
    return min(_LONGEST, max(1, tables.greatest_power(_QUICK, ell, C, more=1))) if ell else 1


def _outermost(found: list[Wave]) -> list[Wave]:
    """Long pieces go first. Of equal ones, that with the shortest period and shift stays."""
    kept = defaultdict[tuple[Fraction, Fraction], list[Wave]](list)  # by their line
    crystals: dict[curves.Point, Wave] = {}
    for wave in sorted(
        found, key=lambda x: (x.densities[0] - x.densities[1], x.period, abs(x.shift), -x.shift)
    ):
        start, end = wave.densities
        if start == end:
            crystals.setdefault((start, _current(wave, start)), wave)
        elif not any(
            x.densities[0] <= start and end <= x.densities[1] for x in kept[line_of(wave)]
        ):
            kept[line_of(wave)].append(wave)
    pieces = [wave for own in kept.values() for wave in own]
    return pieces + [
        crystal
        for (x, y), crystal in crystals.items()
        if not any(w.densities[0] <= x <= w.densities[1] and _current(w, x) == y for w in pieces)
    ]


def _waves(flows: Array, ell: int, C: int, r2: int, most: int) -> list[list[Wave]]:
    """The waves of each left table of a block, also those that lie inside another."""
    found: list[list[Wave]] = [[] for _ in flows]
    powers = tracked(tables.powers(flows, ell, C, most), "Finding waves", most)
    for period, power in enumerate(powers, 1):
        for row, shift, surplus, densities, graph in _strong_parts(power, period * ell, C):
            found[row].append(Wave(period, shift - period * r2, densities, surplus, graph))
    return found


def _strong_parts(
    flows: Array, length: int, C: int
) -> Iterator[tuple[int, int, int, tuple[Fraction, Fraction], WaveGraph]]:
    """For each wave of period 1: the row of its flow, its shift v, its value of f - s_v, its
    densities and its graph. Of several that agree in all but the graph, only the smallest."""
    if not length:  # The identity. With one letter in a word, its graph is like any other.
        flows, length = np.zeros((len(flows), C + 1), flows.dtype), 1
    words = flows.shape[1]
    # One graph holds all shifts and rows. Its nodes are the numbers (shift, row, word).
    tails, heads = map(np.concatenate, zip(*_shifting_arcs(flows, length, C), strict=True))
    part = walks.strong_parts(*walks.numbered(tails, heads)[1:])
    tails, heads, part = (x[part >= 0] for x in (tails, heads, part))
    nodes, starting, ending = walks.numbered(tails, heads)
    low, high = (
        walks.heaviest_cycles(starting, ending, sign * (heads % (C + 1))) for sign in (-1, 1)
    )

    order = np.argsort(part, kind="stable")
    starts = np.flatnonzero(np.diff(part[order], prepend=-1))
    sizes, one = np.diff(starts, append=len(order)), starting[order[starts]]
    shift, row, word = np.unravel_index(nodes[one], (length + 1, *flows.shape))
    surpluses = flows[row, word] - letters(word % (C + 1) ** shift, length, C).sum(axis=1)
    means = -low[0][one], low[1][one], high[0][one], high[1][one]
    facts = np.column_stack([row, shift, surpluses, *means])
    by_size = np.argsort(sizes, kind="stable")
    for i in by_size[np.unique(facts[by_size], axis=0, return_index=True)[1]]:
        own_row, v, surplus, a, b, c, d = facts[i].tolist()
        own = order[starts[i] : starts[i] + sizes[i]]
        graph = WaveGraph(tails[own] % words, heads[own] % words, C)
        yield own_row, v, surplus, (Fraction(a, b), Fraction(c, d)), graph


def _shifting_arcs(flows: Array, length: int, C: int) -> Iterator[tuple[Array, Array]]:
    """For each shift v, the arcs of the de Bruijn graph along which f - s_v is constant, as far as
    they go on for ever. These are the windows whose new state is their letter v from the end."""
    words, states = flows.shape[1], tables.outputs(flows, C)
    for v in range(length + 1):
        letter = np.arange(C + 1, dtype=states.dtype).repeat((C + 1) ** v)
        windows = np.flatnonzero(states == np.tile(letter, (C + 1) ** (length - v)))
        windows = windows.astype(np.min_scalar_type(-states.size - 1))
        heads = windows // (words * (C + 1)) * words + windows % words
        tails, heads = walks.trimmed(windows // (C + 1), heads, flows.size)
        yield tails + np.int64(v * flows.size), heads + np.int64(v * flows.size)
