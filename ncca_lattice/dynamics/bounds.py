"""Exact bounds on the current, for every start: Theorem J in docs/mathematics.md."""

from __future__ import annotations

import functools
import itertools
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from ..flows import tables
from ..flows.flow import FlowSum, left_table
from ..support.errors import excerpt
from ..support.integers import Array, as_int, smallest_dtype
from ..support.limits import require
from ..support.notebook import PICTURES
from . import curves
from .curves import Curve

if TYPE_CHECKING:
    from ..rules.rule import Rule


@dataclass(frozen=True, repr=False)
class CurrentBounds:
    """Two curves between which the current of every cycle lies, on rings of every size.

    `Rule.current_bounds` makes them. Call them with a density for the least and the greatest
    current there. All numbers are fractions, and a notebook shows a plot.

    Attributes
    ----------
    rule : Rule
        The automaton.
    steps : int
        The bounds are the best that 1 to so many steps of the rule give.
    lower, upper : tuple of (Fraction, Fraction)
        The corners (density, current) of each curve, from density 0 to C.
    """

    rule: Rule
    steps: int
    lower: Curve
    upper: Curve

    def __call__(self, density: float | Fraction | str) -> tuple[Fraction, Fraction]:
        """The lower and the upper bound at a density, such as 0.25 or "1/3"."""
        at = curves.as_density(density, self.rule.C)
        return curves.value_at(self.lower, at), curves.value_at(self.upper, at)

    @property
    def settled(self) -> tuple[tuple[Fraction, Fraction], ...]:
        """The ranges (from, to) of densities at which the bounds agree, so that every start has the
        same current. A range may be one density, as 0 and C always are at least."""
        gaps = curves.gaps(self.lower, self.upper)
        ranges = []
        for agrees, run in itertools.groupby(gaps, lambda gap: gap[1] == 0):
            densities = [density for density, _ in run]
            if agrees:
                ranges.append((densities[0], densities[-1]))
        return tuple(ranges)

    def __str__(self) -> str:
        if self.lower == self.upper:
            return f"{curves.spell_curve(self.lower)}, for every start"
        # The empty and the full ring have one start each, and are not worth naming.
        ranges = [(x, y) for x, y in self.settled if y > 0 and x < self.rule.C]
        if not ranges:
            return "may depend on the start, at each density between empty and full"
        parts = ", ".join(map(self._spell_settled, ranges))
        return f"{parts}, for every start; elsewhere it may depend on the start"

    def _spell_settled(self, ends: tuple[Fraction, Fraction]) -> str:
        start, end = ends
        inside = [x for x, _ in self.lower if start < x < end]
        piece = tuple((x, curves.value_at(self.lower, x)) for x in sorted({start, *inside, end}))
        if start == end:
            value = curves.spell_number(piece[0][1])
        else:
            value = curves.spell_curve(piece)
        return f"{value} at {curves.spell_range(start, end)}"

    def __repr__(self) -> str:
        return f"<CurrentBounds of {excerpt(str(self.rule))}: {self}>"

    def _repr_svg_(self) -> str | None:
        return PICTURES["current"](self)


def bounding_curves(flow: FlowSum, steps: int = 1) -> tuple[Curve, Curve]:
    """The lower and the upper bound, with the flow's r2."""
    steps = checked_steps(steps, flow.ell, flow.C)
    powers = tables.powers(left_table(flow)[None], flow.ell, flow.C, steps)
    lower, upper = _curves_of_power(flow, next(powers), 1)
    for p, power in enumerate(powers, 2):
        own_lower, own_upper = _curves_of_power(flow, power, p)
        lower = curves.envelope(max, lower, own_lower)
        upper = curves.envelope(min, upper, own_upper)
    return lower, upper


def _curves_of_power(flow: FlowSum, power: Array, p: int) -> tuple[Curve, Curve]:
    """The bounds that the flow of p steps gives for one step."""
    lower = []
    upper = []
    for density in _corner_densities(p * flow.ell, flow.C):
        low, high = _at(power.T, density, flow.C)
        shift = p * flow.r2 * density.numerator  # The left rule moves all r2 cells further.
        scale = p * density.denominator
        lower.append((density, Fraction(int(low[0]) - shift, scale)))
        upper.append((density, Fraction(int(high[0]) - shift, scale)))
    return curves.corners(lower), curves.corners(upper)


def are_single_valued(flows: Array, ell: int, C: int, steps: int) -> Array:
    """For each left table of a block, whether its bounds agree at all densities.

    Between two corner densities, the gap between the best bounds is concave and not negative. So it
    is 0 throughout if it is 0 at one density inside.
    """
    steps = checked_steps(steps, ell, C)
    inside = [
        Fraction(x.numerator + y.numerator, x.denominator + y.denominator)
        for x, y in itertools.pairwise(_corner_densities(steps * ell, C))
    ]
    result = np.ones(len(flows), bool)
    for rows in tables.in_batches(len(flows), (C + 1) ** (steps * ell)):
        powers = [np.ascontiguousarray(x.T) for x in tables.powers(flows[rows], ell, C, steps)]
        for density in inside:
            result[rows] &= _agree_at(powers, density, C)
    return result


def _agree_at(powers: list[Array], density: Fraction, C: int) -> Array:
    """For each flow, whether the lower bound of some p steps meets the upper one of some q."""
    bounds = [_at(power, density, C) for power in powers]
    agree = np.zeros(powers[0].shape[1], bool)
    for p, (low, _) in enumerate(bounds, 1):
        for q, (_, high) in enumerate(bounds, 1):
            agree |= low * q == high * p
    return agree


def checked_steps(steps: int, ell: int, C: int, rules: int = 1) -> int:
    """The number of steps worth taking, if they are within the limits."""
    steps = tables.checked_power("steps", as_int("steps", steps, least=1), ell, C)
    length = steps * ell
    densities = C * (length**2 // 3 + 1)  # about as many as `_corner_densities` gives
    finding = "The bounds on the current compare {} pairs of a word and a density"
    require(
        "bounds",
        rules * (C + 1) ** length * densities,
        finding,
        "Take fewer steps or a smaller rule.",
    )
    return steps


@functools.lru_cache(maxsize=64)
def _corner_densities(length: int, C: int) -> list[Fraction]:
    """The bounds consist of lines with whole slopes from 0 to `length` and whole values at 0. Two
    of them can cross only at a fraction whose denominator is at most `length`."""
    if not length:
        return [Fraction(0), Fraction(C)]
    return sorted({Fraction(n, d) for d in range(1, length + 1) for n in range(d * C + 1)})


def _at(by_word: Array, density: Fraction, C: int) -> tuple[Array, Array]:
    """L and U at a density, times its denominator, for the left tables in the columns.

    U is the greatest f(a) - max (s_v(a) - vρ), where s_v(a) sums the last v letters. That maximum
    over v does not depend on f, and grows letter by letter. L has minima in place of the maxima.
    """
    n, d = density.as_integer_ratio()
    dtype = smallest_dtype(2 * d * C * len(by_word).bit_length())
    scaled = by_word.astype(dtype) * d
    surplus = (d * np.arange(C + 1) - n).astype(dtype)  # of each letter over the density

    def bound(extreme: np.ufunc) -> Array:
        lead = np.zeros(1, dtype)
        while len(lead) < len(by_word):
            lead = extreme(0, np.add.outer(surplus, lead).T.ravel())
        return np.asarray(extreme.reduce(scaled - lead[:, None]), np.int64)

    return bound(np.minimum), bound(np.maximum)
