"""What the bounds and the waves of a rule prove together, density by density."""

from __future__ import annotations

import itertools
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from .bounds import CurrentBounds, checked_steps
from .waves import Wave, checked_period, line_of, usual_period

if TYPE_CHECKING:
    from ..rules.rule import Rule

ONE, SEVERAL, OPEN = "one", "several", "open"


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
        return SEVERAL if len({x.current(density) for x in self.waves_at(density)}) > 1 else OPEN

    def _cuts(self) -> list[Fraction]:
        """The densities between which the verdict cannot change.

        Between the ends of the waves, all can agree only where any two of them cross.
        """
        ranges = [*self.bounds.settled, *(wave.densities for wave in self.waves)]
        cuts = {x for ends in ranges for x in ends}
        for x, y in itertools.pairwise(sorted(cuts)):
            if len(lines := sorted(set(map(line_of, self.waves_at((x + y) / 2))))) > 1:
                (rise, at_zero), (steepest, its_zero) = lines[0], lines[-1]
                if rise != steepest and x < (at := (at_zero - its_zero) / (steepest - rise)) < y:
                    cuts.add(at)
        return sorted(cuts)


def proved_currents(rules: list[Rule], period: int | None) -> list[Proved]:
    """The bounds of so many steps, and the waves up to this period. Any refusal comes first."""
    periods = [usual_period(x.ell, x.C) if period is None else period for x in rules]
    for rule, own in zip(rules, periods, strict=True):
        checked_steps(checked_period(own, rule.ell, rule.C), rule.ell, rule.C)
    return [Proved(x.current_bounds(p), x.waves(p)) for x, p in zip(rules, periods, strict=True)]
