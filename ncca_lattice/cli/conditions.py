"""The flags that restrict a lattice."""

import functools
import re
from typing import Any, NamedTuple

from ..lattice.narrowest import within
from ..lattice.restriction import Restriction
from ..lattice.sublattice import Sublattice, r2_for
from ..support.errors import InputError, excerpt
from ..support.progress import tell
from .bundles import Option, bundle
from .grouped_help import CONDITIONS, under
from .observed_files import Observed, Saved, other_direction, saved_as

_NUMBER = r"\s*([-+]?[0-9]{1,18})?\s*"


class Conditions(NamedTuple):
    window: tuple[str, ...]
    flux: tuple[str, ...]
    difference: tuple[str, ...]
    fits: tuple[str, ...]
    saved: Saved

    @property
    def are_given(self) -> bool:
        return any(self[:-1]) or self.saved.is_given


def _repeated(name: str, metavar: str, description: str) -> Option:
    return under(CONDITIONS, name, multiple=True, metavar=metavar, help=description)


restricting = bundle(
    "conditions",
    Conditions,
    _repeated("--window", "CELLS=N", "Only rules with this new state, as in 121=1 or '0*2=0..1'."),
    _repeated("--flux", "WORD=N", "Only rules with this flux, as in 10=1 or '**=0..'."),
    _repeated("--difference", "A,B,N", "Only rules whose flux has f(A) - f(B) <= N."),
    _repeated("--fits", "FILE", "Only rules that give these observed rows."),
    saved_as,
)


def restricted(F: Sublattice, conditions: Conditions, r2: int | None) -> Sublattice:
    """The lattice itself, if there are no conditions."""
    window, flux, difference, fits, saved = conditions
    if saved.is_given and not fits:
        raise InputError("--cropped, --states, --time-down and such describe the file of --fits.")
    if r2 is None and F.r2 is None and (flux or difference or fits):
        tell(f"note: took r2 = {r2_for(F, r2)} for the conditions. --r2 sets another.")
    for argument, flag, texts in (("windows", "--window", window), ("flux", "--flux", flux)):
        waiting = [_pattern_and_bounds(flag, text) for text in texts]
        while waiting:  # A dict holds only one condition for a pattern.
            given: dict[str, Any] = {argument: dict(waiting)}
            F = F.restrict(r2=r2, **given)
            waiting = [x for x in waiting if given[argument][x[0]] != x[1]]
    if difference:
        F = F.restrict(differences=[*map(_difference, difference)], r2=r2)
    for path in fits:
        F = _fitting(F, path, saved, r2_for(F, r2))
    return F


def _pattern_and_bounds(flag: str, text: str) -> tuple[str, tuple[int | None, int | None]]:
    found = re.fullmatch(rf"([^=]*)={_NUMBER}(\.\.)?{_NUMBER}", text)
    if not found or not (found[2] or found[4]) or (found[4] and not found[3]):
        raise InputError(
            f"{flag} takes letters, = and a value or a range, as in 101=1, '1*0=0..1' or "
            f"'1*0=1..', not '{excerpt(text)}'."
        )
    pattern, first, dots, second = found.groups()
    least = None if first is None else int(first)
    greatest = None if second is None else int(second)
    return pattern, (least, greatest if dots else least)


def _difference(text: str) -> tuple[str, str, int]:
    found = re.fullmatch(rf"([^,]*),([^,]*),{_NUMBER}", text)
    if not found or not found[3]:
        raise InputError(
            f"--difference takes two words and a bound, as in 10,20,0, not '{excerpt(text)}'."
        )
    return found[1], found[2], int(found[3])


def _fitting(F: Sublattice, path: str, saved: Saved, r2: int) -> Restriction:
    observed = Observed([path], F.C, saved)
    way = observed.best_way(functools.partial(within, F=F, r2=r2))
    other_way = other_direction(way.pictures) if way.fits_both_ways else ""
    tell(f"note: {observed.reading(way.pictures)} {other_way}".rstrip())
    unused = way.rules.unused_cells - (F.unused_cells if isinstance(F, Restriction) else 0)
    if unused:
        tell(
            f"note: {unused:,} cells of {path} or their windows are unknown, and were not used. So "
            "some of these rules may contradict the cells around a gap."
        )
    return way.rules
