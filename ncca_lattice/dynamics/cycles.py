"""All cycles of a rule on a ring.

Each number of particles is a system of its own, and a rule commutes with turning the ring. So only
one rotation of each state is run: its *necklace*, the first in lexicographic order. The periods
and basins of the ring itself follow from how far a cycle has turned when it closes.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..flows.flow import FlowSum, left_table
from ..flows.words import Word, table_size
from ..support.advice import option
from ..support.integers import Array, as_int, readable
from ..support.limits import exceeded, limit, require
from ..support.parallel.threads import in_threads
from ..support.progress import task

_WIDEST = 4096  # cells
_SECTOR = 3000  # states that take as long as setting up one number of particles
_BYTES = 72  # for a necklace, at the peak
_AT_A_TIME = 2**16  # necklaces


@dataclass(frozen=True)
class Cycle:
    """A cycle of a rule on a ring, which stands for all its rotations.

    Attributes
    ----------
    cells : tuple of int
        A state on it.
    period : int
        The steps after which that state returns.
    basin : int
        The states that end in this one copy, its own included.
    copies : int
        The number of its distinct rotations.
    current : Fraction
        The mean number of particles that cross a boundary to the right in a step.
    """

    cells: Word
    period: int
    basin: int
    copies: int
    current: Fraction


class Sector(NamedTuple):
    """The cycles with one number of particles, as columns.

    A state on a cycle has the `position` in the lexicographic order of the sector. After `turn`
    steps it is a rotation of itself, and `crossings` particles have crossed some boundary.
    """

    width: int
    particles: int
    before: Array  # see `_states_before`
    position: Array
    period: Array
    basin: Array
    copies: Array
    turn: Array
    crossings: Array

    @property
    def states(self) -> int:
        return int(self.basin @ self.copies)

    @property
    def recurrent(self) -> int:
        """The states on cycles."""
        return int(self.period @ self.copies)

    def currents(self) -> dict[Fraction, int]:
        """For each current, the number of states that end with it."""
        found: dict[Fraction, int] = {}
        for start in range(0, len(self.turn), 16 * _AT_A_TIME):
            some = slice(start, start + 16 * _AT_A_TIME)
            # As complex numbers, pairs sort much faster than as rows.
            as_complex = self.crossings[some] + 1j * self.turn[some]
            pairs, kind = np.unique(as_complex, return_inverse=True)
            totals = np.bincount(kind, self.basin[some] * self.copies[some])
            for pair, states in zip(pairs, totals, strict=True):
                current = Fraction(int(pair.real), int(pair.imag) * self.width)
                found[current] = found.get(current, 0) + int(states)
        return found

    def mean_current(self) -> Fraction:
        """The mean over all starts."""
        return sum((J * states for J, states in self.currents().items()), Fraction()) / self.states

    def cycles(self) -> Iterator[Cycle]:
        from .cycles_compiled import states_at

        for start in range(0, len(self.turn), _AT_A_TIME):
            some = slice(start, start + _AT_A_TIME)
            states = states_at(self.position[some], self.before, self.particles).tolist()
            columns = (self.period, self.basin, self.copies, self.turn, self.crossings)
            rows = zip(states, *(column[some].tolist() for column in columns), strict=True)
            for cells, period, basin, copies, turn, crossings in rows:
                current = Fraction(crossings, turn * self.width)
                yield Cycle(tuple(cells), period, basin, copies, current)


def cycles(flow: FlowSum, width: int, particles: int | None) -> list[Cycle]:
    found: list[Cycle] = []
    for sector in sectors(flow, width, particles):
        room = (len(found) + len(sector.turn)) * (8 * sector.width + 250)
        instead = "The command `cycles` sums them up, and writes them as CSV."
        require("cells", room, "A list of the cycles takes the room of at least {} cells", instead)
        found += sector.cycles()
    return found


def sectors(flow: FlowSum, width: int, particles: int | None) -> Iterator[Sector]:
    """The sector with so many particles, or each in turn. Too large a ring is refused at once."""
    width = as_int("width", width, least=1, most=_WIDEST)
    C = flow.C
    table_size(flow.ell, C)
    instead = f"Take a narrower ring, or one number of particles, with {option('particles')}."
    if particles is None:
        total = (C + 1) ** width
        numbers = range(width * C + 1)
    else:
        particles = as_int("particles", particles, most=width * C)
        fewer = min(particles, width * C - particles)  # Holes are counted like particles.
        if math.comb(width, min(fewer, width // 2)) > limit("states") * 10**30:
            raise exceeded("states", "The ring has over 10^30 states", instead)
        total = _states(width, fewer, C)
        numbers = range(particles, particles + 1)
    require("states", total, "The ring has {} states", instead)
    if len(numbers) > _WIDEST:
        work = total + len(numbers) * (_SECTOR + width * numbers[-1] // 20)
        finding = f"The ring's {len(numbers):,} numbers of particles take as long as {{}} states"
        require("states", work, finding, instead)
    middle = numbers[len(numbers) // 2]
    memory = (_BYTES * _necklaces(width, middle, C) + 8 * width * (numbers[-1] + 2)) // 2**20
    if memory > limit("memory"):
        raise exceeded("memory", f"The cycles need about {readable(memory)} MiB", instead)
    return _each_sector(flow, width, numbers, total)


def _each_sector(flow: FlowSum, width: int, numbers: range, total: int) -> Iterator[Sector]:
    with task("Finding cycles", total) as advance:
        for particles in numbers:
            yield _sector(flow, width, particles, advance)


def _sector(flow: FlowSum, width: int, particles: int, advance: Callable[[int], None]) -> Sector:
    from . import cycles_compiled as compiled

    before = _states_before(width, particles, flow.C)
    size = _necklaces(width, particles, flow.C)
    kinds = np.int64, np.int16, np.int32, np.int16, np.int64
    necklaces = compiled.Necklaces(*(np.empty(size, kind) for kind in kinds))
    listed = compiled.list_necklaces(necklaces, before, particles, flow.C)
    assert listed == size

    def step(start: int) -> int:
        stop = min(start + _AT_A_TIME, size)
        reached = compiled.step(
            necklaces, start, stop, before, particles, left_table(flow), flow.ell, flow.r2, flow.C
        )
        necklaces.successor[start:stop] = necklaces.position.searchsorted(reached)
        return int(necklaces.rotations[start:stop].sum())

    starts = range(0, size, _AT_A_TIME)
    steps = in_threads(step, starts) if len(starts) > 1 else [step(0)]
    for states in steps:
        advance(states)
    return Sector(width, particles, before, *compiled.find_cycles(necklaces))


def _states(width: int, particles: int, C: int) -> int:
    """By inclusion and exclusion of the cells that hold too many."""
    fewer = min(particles, width * C - particles)
    total = 0
    for too_full in range(fewer // (C + 1) + 1):
        free = fewer - too_full * (C + 1)
        ways = math.comb(width, too_full) * math.comb(free + width - 1, width - 1)
        total += -ways if too_full % 2 else ways
    return total


def _necklaces(width: int, particles: int, C: int) -> int:
    """By Burnside's lemma. A turn by i cells fixes the states that repeat after gcd(i, width)."""
    repeats = Counter(width // math.gcd(i, width) for i in range(width))
    fixed = 0
    for times, turns in repeats.items():
        if particles % times == 0:
            fixed += turns * _states(width // times, particles // times, C)
    return fixed // width


def _states_before(width: int, particles: int, C: int) -> Array:
    """[i, s + 1]: the ways to fill the cells after cell i with at most s particles. Entries may
    overflow, but the differences that give a state's position are right."""
    before = np.zeros((width, particles + 2), np.int64)
    before[-1, 1:] = 1
    lowest = np.maximum(np.arange(particles + 1) - C, 0)
    for i in reversed(range(width - 1)):
        before[i, 1:] = np.cumsum(before[i + 1, 1:] - before[i + 1, lowest])
    return before
