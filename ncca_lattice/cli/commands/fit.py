"""`fit`."""

from typing import Any

import click

from ...flows.words import spell
from ...lattice.fitting import Fit, narrowest
from ...lattice.restricting.observed import Picture
from ...lattice.restriction import Restriction
from ...lattice.sublattice import engine_of
from ...rules.catalogue import name_in_catalogue
from ...rules.rule import Rule
from ...support.errors import InputError, NoFlowError
from ...support.integers import as_int, counted, to_decimal
from ...support.progress import tell
from .. import conditions, console, options


@click.command()
@click.argument("paths", metavar="FILE...", nargs=-1, required=True)
@options.shape
@conditions.how_rows_lie
@options.as_json
def fit(
    paths: tuple[str, ...],
    ell: int | None,
    C: int | None,
    r2: int | None,
    cropped: bool,
    time_down: bool | None,
    as_json: bool,
) -> None:
    """Find the rule behind observed rows, in the narrowest window that fits.

    FILE holds rows of cells: as `simulate` prints or saves them, or as CSV; ? or -1 is an unknown
    cell, and - is standard input.

    \b
    Example:
      ncca-lattice simulate staircase --seed 1 -o run.npy
      ncca-lattice fit run.npy --C 1
    """
    if C is None:
        raise InputError("Give the capacity of a cell with --C. The rows may not show a full one.")
    read = [conditions.pictures_in(x, as_int("C", C, 1), cropped, time_down) for x in paths]
    pictures = [picture for own, _ in read for picture in own]
    found, either_way = narrowest(pictures, C, ell, r2), False
    if time_down is None and not (found.is_sound and all(is_fixed for _, is_fixed in read)):
        turned = [x.turned() for x in pictures]
        other = narrowest(turned, C, ell, r2)
        either_way = other.is_sound and found.is_sound
        if _badness(other) < _badness(found) and (other.is_sound or not read[0][1]):
            found, pictures = other, turned
    if isinstance(found.rules, NoFlowError):
        raise InputError(f"{found.rules}\nThis took time to run {conditions.direction(pictures)}.")
    if found.doubt:
        tell(f"warning: {found.doubt}")
    if either_way:
        tell(f"note: with {conditions.turning_flag(pictures)}, other rules fit as well.")
    data = _record(found.rules, found, pictures)
    if as_json:
        console.print_json(data)
    else:
        _print(found.rules, found, data, pictures)


def _badness(found: Fit) -> tuple[bool, int]:
    if isinstance(found.rules, Restriction) and found.is_sound:
        return False, found.rules.ell
    return True, found.cost


def _record(rules: Restriction, found: Fit, pictures: list[Picture]) -> dict[str, Any]:
    window, count = rules.telling_window(), engine_of(rules).quick_count()
    cells = sum(x.rows[1:].size for x in pictures)
    return {
        "ell": rules.ell,
        "C": rules.C,
        "r2": rules.r2,
        "least": str(rules.bottom),
        "greatest": str(rules.top),
        "count": None if count is None else to_decimal(count),
        "name": name_in_catalogue(Rule(rules.bottom)) if window is None else None,
        "telling_window": None if window is None else spell(window, rules.C),
        "other_r2": list(found.other_r2),
        "time": "up" if pictures[0].runs_up else "down",
        "used_cells": cells - rules.unused_cells,
        "unused_cells": rules.unused_cells,
        "doubt": found.doubt or None,
    }


def _print(rules: Restriction, found: Fit, data: dict[str, Any], pictures: list[Picture]) -> None:
    unused = f"; {rules.unused_cells:,} could not be, as they or their windows are not all known"
    fields = [
        ("window", f"{counted(rules.ell + 1, 'cell')}: ell = {rules.ell}, r2 = {rules.r2}"),
        ("time runs", conditions.direction(pictures)),
        ("cells", f"{data['used_cells']:,} were used" + unused * bool(rules.unused_cells)),
    ]
    if (window := rules.telling_window()) is None:
        fields += [("rules", "only one fits in this window"), ("rule", data["least"])]
        fields += [("name", data["name"])]
    else:
        low, high = (Rule(f)(window) for f in (rules.bottom, rules.top))
        many = f"{data['count']} fit in this window" if data["count"] else "several, slow to count"
        apart = f"the window {data['telling_window']}: the least gives {low}, the greatest {high}"
        fields += [("rules", many), ("least", data["least"]), ("greatest", data["greatest"])]
        fields += [("told apart by", apart)]
    console.print_fields(fields)
    if found.other_r2:
        print(f"\n{found.other_windows} --r2 shows them.")
