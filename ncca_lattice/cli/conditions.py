"""The flags that restrict a lattice, and the files of observed rows that they and `fit` read."""

import functools
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import click

from ..formats.observed_rows import read_rows
from ..lattice.restricting.observed import Picture, as_pictures
from ..lattice.restriction import Restriction
from ..lattice.sublattice import Sublattice, r2_for
from ..support.errors import InputError, NoFlowError, excerpt
from ..support.progress import tell

Command = Callable[..., Any]
_NUMBER = r"\s*([-+]?[0-9]{1,18})?\s*"


class Conditions(NamedTuple):
    window: tuple[str, ...]
    flux: tuple[str, ...]
    difference: tuple[str, ...]
    fits: tuple[str, ...]
    cropped: bool
    time_down: bool | None

    @property
    def are_given(self) -> bool:
        return any(self) or self.time_down is not None


def how_rows_lie(command: Command) -> Command:
    """--cropped, --time-down and --time-up."""
    direction = click.option(
        "--time-down/--time-up",
        default=None,
        help="Whether time 0 is the first row of FILE or the last. By default the rows decide.",
    )
    cropped = click.option("--cropped", is_flag=True, help="The rows of FILE are no whole rings.")
    return cropped(direction(command))


def restricting(command: Command) -> Command:
    """The flags of `Conditions`. The command gets them as one argument, `conditions`."""

    @functools.wraps(command)
    def collecting(**given: Any) -> Any:
        return command(conditions=Conditions(*map(given.pop, Conditions._fields)), **given)

    result = how_rows_lie(collecting)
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
    window, flux, difference, fits, cropped, time_down = conditions
    if not fits and (cropped or time_down is not None):
        raise InputError("--cropped, --time-down and --time-up describe the file of --fits.")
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
        F = _fitting(F, path, cropped, time_down, r2)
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


def pictures_in(
    path: str, C: int, cropped: bool, time_down: bool | None
) -> tuple[list[Picture], bool]:
    """The pictures in a file, with time as it most likely runs; and whether the format says so."""
    saved = read_rows(path, C)
    if saved.left_out:
        tell(f"note: took {' and '.join(saved.left_out)} of {path} for labels.")
    runs_up = saved.time == "up" if time_down is None else not time_down
    try:
        pictures = as_pictures(saved.rows, C, not cropped)
    except InputError as error:
        error.args = (f"In {path}: {error}",)
        raise
    return [x._replace(runs_up=runs_up) for x in pictures], saved.time == "first"


def direction(pictures: Sequence[Picture]) -> str:
    return "up, from the last row" if pictures[0].runs_up else "down, from the first row"


def turning_flag(pictures: Sequence[Picture]) -> str:
    return "--time-down" if pictures[0].runs_up else "--time-up"


def _fitting(
    F: Sublattice, path: str, cropped: bool, time_down: bool | None, r2: int | None
) -> Restriction:
    likely, is_fixed = pictures_in(path, F.C, cropped, time_down)
    ways = [likely] if is_fixed or time_down is not None else [likely, [x.turned() for x in likely]]
    found, errors = [], []
    for pictures in ways:
        try:
            found.append((pictures, F.restrict(rows=pictures, r2=r2)))
        except NoFlowError as error:
            errors.append(error)
    if not found:
        other = ", and nothing fits the other way either" * (len(ways) > 1)
        raise NoFlowError(
            f"{errors[0]}\nThis took time in {path} to run {direction(likely)}{other}. `fit` tries "
            "all windows.",
            errors[0].conditions,
        )
    pictures, rules = found[0]
    if time_down is None:
        other = f" Rules fit the other way too, with {turning_flag(pictures)}." * (len(found) > 1)
        tell(f"note: took time in {path} to run {direction(pictures)}.{other}")
    if unused := rules.unused_cells - (F.unused_cells if isinstance(F, Restriction) else 0):
        tell(f"note: {unused:,} cells of {path} or their windows are unknown, and were not used.")
    return rules
