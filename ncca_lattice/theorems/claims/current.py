"""Not in the paper: the bounds on the current, order-preserving rules, and waves."""

import functools
import itertools
from fractions import Fraction

import numpy as np

from ...dynamics.waves import Wave
from ...flows.flow import FlowSum
from ...flows.words import Word
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from ..oracles import rings, rules


def within_bounds(f: FlowSum) -> bool:
    """Not in the paper: The current of every cycle lies within `current_bounds`. (It is tested on
    two sizes of ring, with up to about 128 states.)"""
    r2 = f.rank % (f.ell + 1)  # Each r2 has its turn.
    steps = 2 if len(f.table) < 17 and f.rank % 3 == 0 else 1
    bounds = functools.cache(Rule(f, r2).current_bounds(steps))
    for density, current in _points(f):
        lower, upper = bounds(density)
        if not lower <= current - r2 * density <= upper:
            return False
    return True


def tents(f: FlowSum) -> bool:
    """Not in the paper: The upper bound of one step is the greatest of 0 and the tents of the
    flow's terms."""
    bounds = Rule(f).current_bounds()
    terms = [(m.word, m.k) for m in f.terms]
    corners = [density for density, _ in bounds.upper]
    between = [(x + 2 * y) / 3 for x, y in itertools.pairwise(corners)]
    return all(bounds(x)[1] == rings.greatest_tent(terms, x) for x in corners + between)


def one_current(f: FlowSum) -> bool:
    """Not in the paper: The bounds of an order-preserving rule agree, and all its cycles have that
    current."""
    if Rule(f).is_order_preserving() != rings.is_order_preserving(f.table, f.ell, f.C):
        return False
    # Few flows are order-preserving, so each stands for the least such flow above it.
    above = FlowSum.from_table(rings.least_order_preserving(f.table, f.ell, f.C), C=f.C)
    bounds = Rule(above).current_bounds()
    if not Rule(above).is_order_preserving() or bounds.lower != bounds.upper:
        return False
    return all(bounds(density)[0] == current for density, current in _points(above))


def waves(f: FlowSum) -> bool:
    """Not in the paper: Each ring that one step only shifts, by 0 to ℓ cells, lies on a wave. Each
    wave's rings only shift, and have its current. (It is tested on the same rings, and at a wave's
    ends.)"""
    found = Rule(f).waves()
    for states, density, current in _cycles(f):
        ring = states[0]
        after = states[1 % len(states)]
        only_shifts = any(after == _shifted(ring, cells) for cells in range(f.ell + 1))
        there = [x for x in found if x.densities[0] <= density <= x.densities[1]]
        if only_shifts and not any(wave.current(density) == current for wave in there):
            return False
    return all(_shows(f, wave, density) for wave in found for density in set(wave.densities))


def crystalline(F: FlowLattice) -> bool:
    """Figure 3: The bounds of crystalline are max(−ρ, 2ρ − 4) and max(min(ρ, 1 − ρ),
    min(2ρ − 2, 2 − ρ), 2ρ − 4), and waves cover both. Its left flow has f(a) ≥ #a − 4."""
    rule = Rule.parse("crystalline")
    bounds = rule.current_bounds()
    found = rule.waves()
    corners = [density for density, _ in (*bounds.lower, *bounds.upper)]
    # On each twelfth of a unit of density the stated bounds are straight. Two straight pieces that
    # agree at both ends agree throughout, so this is no sample.
    for start, end in itertools.pairwise(Fraction(i, 12) for i in range(12 * F.C + 1)):
        stated = _stated_bounds(start), _stated_bounds(end)
        if any(start < x < end for x in corners) or (bounds(start), bounds(end)) != stated:
            return False
        spanning = [x for x in found if x.densities[0] <= start and end <= x.densities[1]]
        pieces_of_waves = {(wave.current(start), wave.current(end)) for wave in spanning}
        if not set(zip(*stated, strict=True)) <= pieces_of_waves:
            return False
    return all(rule.flow.table >= rules.contents(F.ell, F.C) - 4)


def _stated_bounds(density: Fraction) -> tuple[Fraction, Fraction]:
    sliding = 2 * density - 4
    first_tent = min(density, 1 - density)
    second_tent = min(2 * density - 2, 2 - density)
    return max(-density, sliding), max(first_tent, second_tent, sliding)


@functools.lru_cache(maxsize=256)
def _cycles(f: FlowSum) -> list[rings.Cycle]:
    return list(rings.small_cycles(f.table, f.ell, f.C))


def _points(f: FlowSum) -> set[tuple[Fraction, Fraction]]:
    """The density and the current of each small cycle."""
    return {(cycle.density, cycle.current) for cycle in _cycles(f)}


def _shifted(ring: Word, cells: int) -> Word:
    return ring[-cells % len(ring) :] + ring[: -cells % len(ring)]


def _shows(f: FlowSum, wave: Wave, density: Fraction) -> bool:
    """Whether the wave's ring only shifts, and has that density and the wave's current."""
    ring = wave.ring(density)
    windows = rings.windows_of(np.array(ring), f.ell, f.C)
    image, crossing = rings.step(f.table, f.ell, f.C, windows)
    point = Fraction(sum(ring), len(ring)), Fraction(int(crossing), len(ring))
    return tuple(image) == _shifted(ring, wave.shift) and point == (density, wave.current(density))
