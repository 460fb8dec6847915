"""What the command `fit` finds, in one form for rows with and without gaps."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

from ..flows.words import UNKNOWN
from ..lattice.narrowest import Direction, have_evidence, narrowest, require_conserved
from ..lattice.restricting.observed import Picture, have_gaps
from ..lattice.sublattice import engine_of
from ..rules.rule import Rule
from ..support.errors import InputError
from .observed_files import Observed


class Fitted(NamedTuple):
    """The `first` and the `last` of the rules that fit, in the order of listing. With gaps, they
    need not be the least and the greatest: that is `are_ends`. The `total` is None if it is not
    known, and then `at_least` so many were seen."""

    pictures: Sequence[Picture]
    first: Rule
    last: Rule
    are_ends: bool
    total: int | None
    at_least: int
    unused_cells: int
    doubt: str
    other_r2: tuple[int, ...]
    fits_both_ways: bool


def fitted(observed: Observed, C: int, ell: int | None, r2: int | None) -> Fitted:
    """The rules in the narrowest window that has any."""
    attempt = functools.partial(narrowest, C=C, ell=ell, r2=r2)
    if not have_gaps(observed.pictures):
        return _from_known_windows(observed.best_way(attempt))
    # The cells whose windows are known rule most windows out, and can name a wrong cell.
    way = observed.best_way(attempt) if have_evidence(observed.pictures) else None
    pictures = observed.pictures if way is None else way.pictures
    try:
        return _with_gaps_filled(pictures, way, C, ell, r2)
    except InputError as error:
        raise observed.with_what_was_read(error, pictures) from None


def _from_known_windows(way: Direction) -> Fitted:
    rules = way.rules
    return Fitted(
        way.pictures,
        Rule(rules.bottom),
        Rule(rules.top),
        are_ends=True,
        total=1 if rules.bottom == rules.top else engine_of(rules).quick_count(),
        at_least=2,
        unused_cells=rules.unused_cells,
        doubt=way.found.doubt,
        other_r2=way.found.other_r2,
        fits_both_ways=way.fits_both_ways,
    )


def _with_gaps_filled(
    pictures: Sequence[Picture], way: Direction | None, C: int, ell: int | None, r2: int | None
) -> Fitted:
    from ..solver.fits import narrowest_fillings

    require_conserved(pictures)
    ways = [pictures]
    if any(x.known == "usual" for x in pictures):
        ways.append([x.turned() if x.known == "usual" else x for x in pictures])
    best, *others = narrowest_fillings(ways, C, ell, r2)
    first = best.rules[0]
    last = best.rules[-1]
    lie_between = all(first.flow <= rule.flow <= last.flow for rule in best.rules)
    is_as_before = way is not None and best.candidates == way.rules
    return Fitted(
        best.way,
        first,
        last,
        are_ends=best.is_complete and lie_between,
        total=len(best.rules) if best.is_complete else None,
        at_least=len(best.rules),
        unused_cells=sum(int((x.in_time[1:] == UNKNOWN).sum()) for x in best.way),
        doubt=way.found.doubt if way and is_as_before else _doubt(best.way, first),
        other_r2=tuple(sorted(x.candidates.r2 for x in others if x.way is best.way)),
        fits_both_ways=any(x.way is not best.way for x in others),
    )


def _doubt(pictures: Sequence[Picture], rule: Rule) -> str:
    """Unknown cells give a rule much freedom, so ask for more known cells than it has windows."""
    known = sum(int((x.in_time[1:] != UNKNOWN).sum()) for x in pictures)
    windows = (rule.C + 1) ** (rule.ell + 1)
    if known > 2 * windows:
        return ""
    return (
        f"The window with ell = {rule.ell} is suspiciously wide: a rule has {windows:,} windows, "
        f"and only {known:,} cells are known. A window that is wide enough fits any data, so give "
        "more rows."
    )
