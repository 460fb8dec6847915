"""Not in the paper: the bounds on the current, order-preserving rules, and waves."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from ...dynamics.bounds import CurrentBounds
from ...dynamics.waves import Wave
from ...flows.flow import FlowSum
from ...flows.words import Word, spell
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from .. import oracle, ring_oracle, rows
from ..claim import Check, Claim, Failure, Variable
from ..counterexamples import show
from ..variables import FLOW

_COST = 300_000  # A flow takes as long as C times so many table entries.
_TWELFTH = Fraction(1, 12)


def _of_each_rule(test: Callable[[FlowSum], str | None]) -> Check:
    """`test` says what is wrong with a flow. The two shifts at the ends could not fail."""

    def failure(F: FlowLattice, f: FlowSum) -> Failure | None:
        finding = test(f)
        if finding:
            return Failure(f"for {f}, {finding}.", (show(str(f), F.C),), (f,))
        return None

    return Check(
        (FLOW,), failure, lambda F: _COST * F.C, could_fail=lambda F, f: F.bottom < f < F.top
    )


@functools.lru_cache(maxsize=256)
def _cycles(f: FlowSum) -> list[ring_oracle.Cycle]:
    return list(ring_oracle.small_cycles(f.table, f.ell, f.C))


def _points(f: FlowSum) -> dict[tuple[Fraction, Fraction], Word]:
    """A ring for each density and current that a small cycle has."""
    return {(x.density, x.current): x.states[0] for x in _cycles(f)}


def _within_bounds(f: FlowSum) -> str | None:
    r2 = f.rank % (f.ell + 1)  # Each r2 has its turn.
    bounds = functools.cache(
        Rule(f, r2).current_bounds(steps=2 if len(f.table) < 17 and f.rank % 3 == 0 else 1)
    )
    for (density, current), ring in _points(f).items():
        if not bounds(density)[0] <= current - r2 * density <= bounds(density)[1]:
            return f"with r2 = {r2}, the cycle of {spell(ring, f.C)} lies outside the bounds"
    return None


def _upper_is_tents(f: FlowSum) -> str | None:
    """At the corners, and at a density between each two."""
    bounds = Rule(f).current_bounds()
    terms = [(m.word, m.k) for m in f.terms]
    corners = [x for x, _ in bounds.upper]
    for density in corners + [(x + 2 * y) / 3 for x, y in itertools.pairwise(corners)]:
        tent = ring_oracle.greatest_tent(terms, density)
        if bounds(density)[1] != tent:
            return f"the greatest tent at the density {density} is {tent}, and the bound is not"
    return None


def _has_one_current(f: FlowSum) -> str | None:
    """Few flows are order-preserving, so each stands for the least such flow above it."""
    if Rule(f).is_order_preserving() != ring_oracle.is_order_preserving(f.table, f.ell, f.C):
        return "`is_order_preserving` is wrong"
    above = FlowSum.from_table(ring_oracle.least_order_preserving(f.table, f.ell, f.C), C=f.C)
    bounds = Rule(above).current_bounds()
    if not Rule(above).is_order_preserving() or bounds.lower != bounds.upper:
        return f"{above} is order-preserving, but is not said to have one current"
    for (density, current), ring in _points(above).items():
        if bounds(density)[0] != current:
            return f"{above} is order-preserving, but the cycle of {spell(ring, f.C)} stands apart"
    return None


def _shifted(ring: Word, cells: int) -> Word:
    return ring[-cells % len(ring) :] + ring[: -cells % len(ring)]


def _waves_are_the_shifting_rings(f: FlowSum) -> str | None:
    waves = Rule(f).waves()
    for states, density, current in _cycles(f):
        ring, after = states[0], states[1 % len(states)]
        if any(after == _shifted(ring, v) for v in range(f.ell + 1)):
            there = (x for x in waves if x.densities[0] <= density <= x.densities[1])
            if not any(wave.current(density) == current for wave in there):
                return f"the ring {spell(ring, f.C)} only shifts, but lies on no wave"
    for wave in waves:
        for density in dict.fromkeys(wave.densities):
            ring = wave.ring(density)
            windows = ring_oracle.windows_of(np.array(ring), f.ell, f.C)
            image, crossing = ring_oracle.step(f.table, f.ell, f.C, windows)
            point = Fraction(sum(ring), len(ring)), Fraction(int(crossing), len(ring))
            only_shifts = tuple(image) == _shifted(ring, wave.shift)
            if not only_shifts or point != (density, wave.current(density)):
                return f"the ring {spell(ring, f.C)} does not show {wave!r}"
    return None


@functools.lru_cache(maxsize=1)
def _of_figure_3() -> tuple[Rule, CurrentBounds, list[Wave]]:
    rule = Rule.parse("crystalline")
    return rule, rule.current_bounds(), rule.waves()


def _stated_bounds(density: Fraction) -> tuple[Fraction, Fraction]:
    sliding = 2 * density - 4
    tents = min(density, 1 - density), min(2 * density - 2, 2 - density)
    return max(-density, sliding), max(*tents, sliding)


def _crystalline(F: FlowLattice, start: Fraction) -> Failure | None:
    """On one twelfth of a unit of density, on which the stated bounds are straight. Two straight
    pieces that agree at both ends agree throughout, so this is no sample."""
    rule, bounds, waves = _of_figure_3()
    end = start + _TWELFTH
    stated = _stated_bounds(start), _stated_bounds(end)
    stated_pieces = set(zip(*stated, strict=True))
    bends = any(start < x < end for x, _ in (*bounds.lower, *bounds.upper))
    spanning = [x for x in waves if x.densities[0] <= start and end <= x.densities[1]]
    pieces_of_waves = {(wave.current(start), wave.current(end)) for wave in spanning}
    if bends or (bounds(start), bounds(end)) != stated:
        finding = "the bounds are not as stated"
    elif not stated_pieces <= pieces_of_waves:
        finding = "no wave covers one of the bounds"
    elif (rule.flow.table < oracle.contents(F.ell, F.C) - 4).any():
        finding = "f(a) ≥ #a − 4 fails"
    else:
        return None
    replay = f"ncca-lattice current crystalline --proved --period 1 --at {start},{end}"
    return Failure(f"for crystalline at the densities {start} to {end}, {finding}.", (replay,))


def _twelfths(F: FlowLattice) -> list[Fraction]:
    return [i * _TWELFTH for i in range(12 * F.C)]


def _claim(name: str, wording: str, test: Callable[[FlowSum], str | None], *coq: str) -> Claim:
    check = _of_each_rule(test)
    return Claim(
        f"current.{name}", "Not in the paper", wording, check, check, row=rows.CURRENT, coq=coq
    )


CLAIMS = (
    _claim(
        "bounds",
        "The current of every cycle lies within `current_bounds`. (It is tested on two sizes of "
        "ring, with up to about 128 states.)",
        _within_bounds,
        "Current_bounds",
    ),
    _claim(
        "tents",
        "The upper bound of one step is the greatest of 0 and the tents of the flow's terms.",
        _upper_is_tents,
    ),
    _claim(
        "order-preserving",
        "The bounds of an order-preserving rule agree, and all its cycles have that current.",
        _has_one_current,
    ),
    _claim(
        "waves",
        "Each ring that one step only shifts, by 0 to ℓ cells, lies on a wave. Each wave's rings "
        "only shift, and have its current. (It is tested on the same rings, and at a wave's ends.)",
        _waves_are_the_shifting_rings,
    ),
    Claim(
        "current.crystalline",
        "Figure 3",
        "The bounds of crystalline are max(−ρ, 2ρ − 4) and max(min(ρ, 1 − ρ), min(2ρ − 2, 2 − ρ), "
        "2ρ − 4), and waves cover both. Its left flow has f(a) ≥ #a − 4.",
        exhaustive=Check(
            (Variable(lambda F: len(_twelfths(F)), _twelfths, lambda *_: Fraction(0)),),
            _crystalline,
        ),
        only_in=(3, 3),
        row=rows.CURRENT,
    ),
)
