"""What the bounds and the waves of a rule prove together, density by density."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from ..support.progress import tell
from .bounds import CurrentBounds, checked_steps
from .waves import Wave, checked_period, is_slow, line_of, usual_period

if TYPE_CHECKING:
    from ..rules.rule import Rule

ONE = "one"
SEVERAL = "several"
OPEN = "open"


class Span(NamedTuple):
    """A range of densities, and whether each of its ends belongs to it."""

    start: Fraction
    end: Fraction
    has_start: bool
    has_end: bool


class Proved(NamedTuple):
    bounds: CurrentBounds
    waves: list[Wave]

    def spans(self) -> dict[str, list[Span]]:
        """Where the bounds prove ONE current, where the waves show SEVERAL, and what is OPEN."""
        cuts = self._cuts()
        pieces = [Span(cuts[0], cuts[0], True, True)]
        for x, y in itertools.pairwise(cuts):
            pieces += [Span(x, y, False, False), Span(y, y, True, True)]
        found: dict[str, list[Span]] = {ONE: [], SEVERAL: [], OPEN: []}
        for verdict, run in itertools.groupby(pieces, lambda x: self._at((x.start + x.end) / 2)):
            own = list(run)
            found[verdict].append(own[0]._replace(end=own[-1].end, has_end=own[-1].has_end))
        return found

    def waves_at(self, density: Fraction) -> list[Wave]:
        return [x for x in self.waves if x.densities[0] <= density <= x.densities[1]]

    def _at(self, density: Fraction) -> str:
        least, greatest = self.bounds(density)
        if least == greatest:
            return ONE
        if len({x.current(density) for x in self.waves_at(density)}) > 1:
            return SEVERAL
        return OPEN

    def _cuts(self) -> list[Fraction]:
        """The densities between which the verdict cannot change.

        Between the ends of the waves, all can agree only where any two of them cross.
        """
        ranges = [*self.bounds.settled, *(wave.densities for wave in self.waves)]
        cuts = {x for ends in ranges for x in ends}
        for start, end in itertools.pairwise(sorted(cuts)):
            crossing = _crossing(self.waves_at((start + end) / 2))
            if crossing is not None and start < crossing < end:
                cuts.add(crossing)
        return sorted(cuts)


def _crossing(waves: list[Wave]) -> Fraction | None:
    """The density at which the flattest line of these waves meets the steepest, if they do meet."""
    if not waves:
        return None
    least_slope, flat_at_zero = min(map(line_of, waves))
    greatest_slope, steep_at_zero = max(map(line_of, waves))
    if least_slope == greatest_slope:
        return None
    return (flat_at_zero - steep_at_zero) / (greatest_slope - least_slope)


def proved_currents(rules: Sequence[Rule], period: int | None) -> list[Proved]:
    """The bounds of so many steps, and the waves up to this period. Any refusal comes first."""
    periods = []
    for rule in rules:
        own = usual_period(rule.ell, rule.C) if period is None else period
        worth_taking = checked_period(own, rule.ell, rule.C)
        checked_steps(worth_taking, rule.ell, rule.C)
        if is_slow(rule.ell, rule.C, worth_taking):
            tell(f"note: period {own} needs a table of over 2^20 entries, so it may take minutes.")
        periods.append(own)
    return [Proved(x.current_bounds(p), x.waves(p)) for x, p in zip(rules, periods, strict=True)]
