"""`fit`."""

import functools
from typing import Any

import click

from ...flows.words import spell
from ...lattice.fitting import narrowest
from ...lattice.sublattice import engine_of
from ...rules.catalogue import name_in_catalogue
from ...rules.rule import Rule
from ...support.errors import InputError
from ...support.integers import as_int, counted, to_decimal
from ...support.progress import tell
from .. import console, options
from ..observed_files import Fitted, Saved, fitted, saved_as


@click.command()
@click.argument("paths", metavar="FILE...", nargs=-1, required=True)
@options.shape
@saved_as
@options.as_json
def fit(
    paths: tuple[str, ...],
    ell: int | None,
    C: int | None,
    r2: int | None,
    saved: Saved,
    as_json: bool,
) -> None:
    """Find the rule behind observed rows, in the narrowest window that fits.

    FILE holds rows of cells: as text, CSV, .npy, JSON, PNG or PBM. ? or -1 is an unknown cell, and
    - is standard input.

    \b
    Example:
      ncca-lattice simulate staircase --seed 1 -o run.npy
      ncca-lattice fit run.npy --C 1
    """
    if C is None:
        raise InputError("Give the capacity of a cell with --C. The rows may not show a full one.")
    C = as_int("C", C, least=1)
    found = fitted(paths, C, saved, functools.partial(narrowest, C=C, ell=ell, r2=r2))
    if doubt := found.way.found.doubt:
        tell(f"warning: {doubt}")
    if found.other_direction:
        tell(f"note: {found.other_direction}")
    if as_json:
        console.print_json(_record(found))
    else:
        _print(found)


def _record(found: Fitted) -> dict[str, Any]:
    rules, (pictures, best, _), read = found
    times = {"up" if x.runs_up else "down" for x in pictures}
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
        "other_r2": list(best.other_r2),
        "time": times.pop() if len(times) == 1 else "mixed",
        "read": read,
        "used_cells": cells - rules.unused_cells,
        "unused_cells": rules.unused_cells,
        "doubt": best.doubt or None,
    }


def _print(found: Fitted) -> None:
    rules, data, best = found.rules, _record(found), found.way.found
    cells = f"{data['used_cells']:,} were used"
    if rules.unused_cells:
        cells += (
            f"; {rules.unused_cells:,} could not be, as they or their windows are not all known"
        )
    times = {"up": "up, from the last row", "down": "down, from the first row"}
    fields = [
        ("read", "\n".join(found.read)),
        ("window", f"{counted(rules.ell + 1, 'cell')}: ell = {rules.ell}, r2 = {rules.r2}"),
        ("time runs", times.get(data["time"])),
        ("cells", cells),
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
    if best.other_r2:
        print(f"\n{best.other_windows} --r2 shows them.")
