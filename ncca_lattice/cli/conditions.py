"""The flags that restrict a lattice."""

import functools
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import click

from ..lattice.fitting import within
from ..lattice.restriction import Restriction
from ..lattice.sublattice import Sublattice, r2_for
from ..support.errors import InputError, excerpt
from ..support.progress import tell
from .observed_files import Saved, fitted, reading, saved_as

Command = Callable[..., Any]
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


def restricting(command: Command) -> Command:
    """The flags of `Conditions`. The command gets them as one argument, `conditions`."""

    @functools.wraps(command)
    def collecting(**given: Any) -> Any:
        return command(conditions=Conditions(*map(given.pop, Conditions._fields)), **given)

    result = saved_as(collecting)
    for name, metavar, description in (
        ("--fits", "FILE", "Only rules that give these observed rows."),
        ("--difference", "A,B,N", "Only rules whose flux has f(A) - f(B) <= N."),
        ("--flux", "WORD=N", "Only rules with this flux, as in 10=1 or '**=0..'."),
        ("--window", "CELLS=N", "Only rules with this new state, as in 121=1 or '0*2=0..1'."),
    ):
        result = click.option(name, multiple=True, metavar=metavar, help=description)(result)
    return result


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
    least, greatest = (None if x is None else int(x) for x in found.group(2, 4 if found[3] else 2))
    return found[1], (least, greatest)


def _difference(text: str) -> tuple[str, str, int]:
    found = re.fullmatch(rf"([^,]*),([^,]*),{_NUMBER}", text)
    if not found or not found[3]:
        raise InputError(
            f"--difference takes two words and a bound, as in 10,20,0, not '{excerpt(text)}'."
        )
    return found[1], found[2], int(found[3])


def _fitting(F: Sublattice, path: str, saved: Saved, r2: int) -> Restriction:
    found = fitted([path], F.C, saved, functools.partial(within, F=F, r2=r2))
    tell(f"note: {reading(found.read, found.way)} {found.other_direction}".rstrip())
    if unused := found.rules.unused_cells - (F.unused_cells if isinstance(F, Restriction) else 0):
        tell(f"note: {unused:,} cells of {path} or their windows are unknown, and were not used.")
    return found.rules
