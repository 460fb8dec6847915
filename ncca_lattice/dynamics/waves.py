"""Waves: the rings that only shift, for all sizes of ring at once.

One step shifts a ring by v cells just if each of its windows gives the letter v from its end. Keep
those windows as arcs of the de Bruijn graph. Then the closed walks are the rings that shift by v,
and each strongly connected part is one wave. "Waves" in docs/mathematics.md has the proofs.

Few arcs survive when dead ends are removed again and again. Howard's policy iteration then finds
the least and the greatest mean letter of a cycle, in whole numbers.
"""

from __future__ import annotations

import functools
import itertools
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..flows import tables
from ..flows.flow import FlowSum, left_table
from ..flows.words import letters
from ..support import walks
from ..support.errors import InputError
from ..support.integers import Array, as_int, smallest_dtype
from ..support.progress import task
from . import curves
from .wave_rings import WaveGraph, short_ring

_QUICK = 2**20  # windows; their waves take seconds
_LONGEST = 9  # Only ℓ = 1 would get further. There a shift keeps all its arcs, which is slow.

Done = Callable[[float], None]  # It is told the percentage of one period's work that was just done.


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
            span = curves.spell_range(*self.densities)
            raise InputError(f"This wave has rings only at {span}, and none at the density {at}.")
        return at

    def __repr__(self) -> str:
        law = curves.spell_line(*line_of(self))
        span = curves.spell_range(*self.densities)
        return f"<Wave of period {self.period} and shift {self.shift}: the current {law} at {span}>"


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
    verdicts = []
    for rows in batches:
        for found in _waves(flows[rows], ell, C, 0, period):
            pairs = itertools.combinations(found, 2)
            verdicts.append(any(_disagree(one, other) for one, other in pairs))
    return np.array(verdicts)


def _disagree(one: Wave, other: Wave) -> bool:
    start = max(one.densities[0], other.densities[0])
    end = min(one.densities[1], other.densities[1])
    return start <= end and any(_current(one, x) != _current(other, x) for x in (start, end))


def checked_period(period: int, ell: int, C: int) -> int:
    """The greatest period worth trying, if it is within the limits."""
    return tables.checked_power("the period", as_int("period", period, least=1), ell, C, more=1)


def usual_period(ell: int, C: int) -> int:
    """The greatest period whose table is small, and at least 1. No clock decides it."""
    if ell == 0:
        return 1
    affordable = tables.greatest_power(_QUICK, ell, C, more=1)
    return min(_LONGEST, max(1, affordable))


def is_slow(ell: int, C: int, period: int) -> bool:
    return bool((C + 1) ** (period * ell + 1) > _QUICK)


def _outermost(found: list[Wave]) -> list[Wave]:
    """The waves whose pieces of the diagram lie inside no other."""
    on_line: dict[tuple[Fraction, Fraction], list[Wave]] = defaultdict(list)
    crystals: dict[curves.Point, Wave] = {}
    for wave in sorted(found, key=_precedence):
        start, end = wave.densities
        if start == end:
            crystals.setdefault((start, _current(wave, start)), wave)
            continue
        longer = on_line[line_of(wave)]
        if not any(_spans(other, start) and _spans(other, end) for other in longer):
            longer.append(wave)

    pieces = list(itertools.chain.from_iterable(on_line.values()))
    lone_crystals = []
    for (density, current), crystal in crystals.items():
        if not any(_spans(x, density) and _current(x, density) == current for x in pieces):
            lone_crystals.append(crystal)
    return pieces + lone_crystals


def _precedence(wave: Wave) -> tuple[Fraction, int, int, int]:
    """Long pieces go first. Of equal ones, that with the shortest period and shift."""
    start, end = wave.densities
    return start - end, wave.period, abs(wave.shift), -wave.shift


def _spans(wave: Wave, density: Fraction) -> bool:
    return wave.densities[0] <= density <= wave.densities[1]


class _Part(NamedTuple):
    """A wave of period 1 of the left flow in one `row` of a block. On its words, f - s_v is the
    `surplus`, where v is the `shift`."""

    row: int
    shift: int
    surplus: int
    densities: tuple[Fraction, Fraction]
    graph: WaveGraph


def _waves(flows: Array, ell: int, C: int, r2: int, most: int) -> list[list[Wave]]:
    """The waves of each left table of a block, also those that lie inside another."""
    found: list[list[Wave]] = [[] for _ in flows]
    sizes = [(C + 1) ** (period * ell) for period in range(1, most + 1)]
    with task("Finding waves", 100 * sum(sizes)) as advance:
        for period, power in enumerate(tables.powers(flows, ell, C, most), 1):
            done = functools.partial(_report, advance, sizes[period - 1])
            for part in _strong_parts(power, period * ell, C, done):
                shift = part.shift - period * r2
                wave = Wave(period, shift, part.densities, part.surplus, part.graph)
                found[part.row].append(wave)
    return found


def _report(advance: Callable[[int], None], size: int, percent: float) -> None:
    advance(int(size * percent))


def _strong_parts(flows: Array, length: int, C: int, done: Done) -> Iterator[_Part]:
    """The waves of period 1. Of several that agree in all but the graph, only the smallest."""
    if not length:  # The identity. With one letter in a word, its graph is like any other.
        flows = np.zeros((len(flows), C + 1), flows.dtype)
        length = 1
    words = flows.shape[1]
    tails, heads, part = _arcs_on_cycles(flows, length, C, done)

    nodes, tail_numbers, head_numbers = walks.numbered(tails, heads)
    new_letters = heads % (C + 1)
    emptiest, _ = walks.heaviest_cycles(tail_numbers, head_numbers, -new_letters)
    done(25)
    fullest, _ = walks.heaviest_cycles(tail_numbers, head_numbers, new_letters)
    done(25)

    # All nodes of a part agree on the facts below, so one node speaks for each part.
    arcs_by_part = np.argsort(part, kind="stable")
    starts = np.flatnonzero(np.diff(part[arcs_by_part], prepend=-1))
    sizes = np.diff(starts, append=len(part))
    speaker = tail_numbers[arcs_by_part[starts]]
    shift, row, word = np.unravel_index(nodes[speaker], (length + 1, *flows.shape))
    shifted_across = letters(word % (C + 1) ** shift, length, C).sum(axis=1)
    surplus = flows[row, word] - shifted_across
    least = np.column_stack([-emptiest.numerators[speaker], emptiest.denominators[speaker]])
    greatest = np.column_stack([fullest.numerators[speaker], fullest.denominators[speaker]])

    facts = np.column_stack([row, shift, surplus, least, greatest])
    by_size = np.argsort(sizes, kind="stable")
    _, first_of_each = np.unique(facts[by_size], axis=0, return_index=True)
    for i in by_size[first_of_each]:
        arcs = arcs_by_part[starts[i] : starts[i] + sizes[i]]
        graph = WaveGraph(tails[arcs] % words, heads[arcs] % words, C)
        densities = Fraction(*least[i].tolist()), Fraction(*greatest[i].tolist())
        yield _Part(int(row[i]), int(shift[i]), int(surplus[i]), densities, graph)


def _arcs_on_cycles(flows: Array, length: int, C: int, done: Done) -> tuple[Array, Array, Array]:
    """The tails and the heads of the shifting arcs that lie on a cycle, and the part of each.

    One graph holds all shifts and all rows. Its nodes are the numbers (shift, row, word).
    """
    states = tables.outputs(flows, C)
    all_tails = []
    all_heads = []
    for shift in range(length + 1):
        tails, heads = _shifting_arcs(states, shift, length, C)
        first_node = np.int64(shift * flows.size)
        all_tails.append(tails + first_node)
        all_heads.append(heads + first_node)
        done(30 / (length + 1))
    tails = np.concatenate(all_tails)
    heads = np.concatenate(all_heads)

    _, tail_numbers, head_numbers = walks.numbered(tails, heads)
    part = walks.strong_parts(tail_numbers, head_numbers)
    done(20)
    on_a_cycle = part >= 0
    return tails[on_a_cycle], heads[on_a_cycle], part[on_a_cycle]


def _shifting_arcs(states: Array, shift: int, length: int, C: int) -> tuple[Array, Array]:
    """The windows whose new state is their letter `shift` from the end, as arcs between the numbers
    (row, word), as far as they go on for ever."""
    words = (C + 1) ** length
    letter = np.arange(C + 1, dtype=states.dtype).repeat((C + 1) ** shift)
    shifted_in = np.tile(letter, (C + 1) ** (length - shift))
    windows = np.flatnonzero(states == shifted_in)
    windows = windows.astype(smallest_dtype(states.size))
    row = windows // (words * (C + 1))
    tails = windows // (C + 1)
    heads = row * words + windows % words
    return walks.trimmed(tails, heads, len(states) * words)
