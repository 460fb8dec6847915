"""`fit`."""

from pathlib import Path
from typing import Any

import click

from ...flows.words import UNKNOWN, Word, first_word_apart, spell
from ...formats.grids import States
from ...lattice.narrowest import other_windows
from ...lattice.restricting.observed import have_gaps
from ...rules.catalogue import name_in_catalogue
from ...support.errors import InputError
from ...support.files import output_format
from ...support.integers import as_int, counted, to_decimal
from ...support.progress import tell
from .. import console, options
from ..fitted_rules import Fitted, fitted
from ..grouped_help import GroupedCommand
from ..observed_files import Observed, Saved, other_direction, saved_as

_TIMES = {"up": "up, from the last row", "down": "down, from the first row"}


@click.command(cls=GroupedCommand)
@click.argument("paths", metavar="FILE...", nargs=-1, required=True)
@options.shape
@saved_as
@options.output("Save the rule as .json, for @FILE.")
@options.as_json
def fit(
    paths: tuple[str, ...],
    ell: int | None,
    C: int | None,
    r2: int | None,
    saved: Saved,
    path: Path | None,
    as_json: bool,
) -> None:
    """Find the rule behind observed rows, in the narrowest window that fits.

    FILE holds rows of cells: as text, CSV, .npy, JSON or a picture. ? or -1 is an unknown cell, and
    - is standard input. A rule fits only if the unknown cells can be filled in.

    \b
    Example:
      ncca-lattice simulate staircase --seed 1 -o run.npy
      ncca-lattice fit run.npy --C 1
    """
    if path is not None:
        output_format(path, ["json"])
    C = _capacity(C, saved.hints.states)
    observed = Observed(paths, C, saved)
    found = fitted(observed, C, ell, r2)
    _warn(found)
    if path is not None:
        _save(found, path)

    record = _record(found, observed)
    if as_json:
        console.print_json(record)
        return
    console.print_fields(_fields(found, record))
    if found.other_r2:
        print(f"\n{other_windows(found.other_r2)} --r2 shows them.")
    if path is not None:
        print(f"\n{options.wrote(path)}")


def _capacity(C: int | None, states: str | None) -> int:
    if C is not None:
        return as_int("C", C, least=1)
    if states is not None:
        return States.parse(states).C
    raise InputError(
        "Give the capacity of a cell with --C, or name all states with --states. The rows may not "
        "show a full cell."
    )


def _warn(found: Fitted) -> None:
    if not any(_changes(picture.rows) for picture in found.pictures):
        tell("warning: Nothing moves in these rows, so they say little of the rule behind them.")
    if found.doubt:
        tell(f"warning: {found.doubt}")
    if found.fits_both_ways:
        tell(f"note: {other_direction(found.pictures)}")


def _changes(rows: Any) -> bool:
    """Whether some cell is seen in two different states."""
    greatest = rows.max(axis=0)
    return bool(((rows != greatest) & (rows != UNKNOWN)).any())


def _save(found: Fitted, path: Path) -> None:
    found.first.save(path)
    if found.total != 1:
        which = "the least" if found.are_ends else "one of them"
        tell(f"note: several rules fit, and {path} has {which}.")


def _telling_window(found: Fitted) -> Word | None:
    first, last = found.first, found.last
    return first_word_apart(first.table, last.table, first.ell + 1, first.C)


def _record(found: Fitted, observed: Observed) -> dict[str, Any]:
    rule = found.first
    times = {"up" if x.runs_up else "down" for x in found.pictures}
    window = _telling_window(found)
    cells = sum(x.rows[1:].size for x in found.pictures)
    name = name_in_catalogue(rule) or name_in_catalogue(rule.reduced())
    return {
        "ell": rule.ell,
        "C": rule.C,
        "r2": rule.r2,
        "least": str(found.first),
        "greatest": str(found.last),
        "are_ends": found.are_ends,
        "count": None if found.total is None else to_decimal(found.total),
        "name": name if found.total == 1 else None,
        "telling_window": None if window is None else spell(window, rule.C),
        "other_r2": list(found.other_r2),
        "time": times.pop() if len(times) == 1 else "mixed",
        "read": observed.sizes(found.pictures),
        "first_rows": observed.first_rows(found.pictures),
        "used_cells": cells - found.unused_cells,
        "unused_cells": found.unused_cells,
        "doubt": found.doubt or None,
    }


def _fields(found: Fitted, record: dict[str, Any]) -> list[tuple[str, Any]]:
    rule = found.first
    cells = f"{record['used_cells']:,} were used"
    if have_gaps(found.pictures):
        cells += "; a SAT solver filled the unknown ones in"
    elif found.unused_cells:
        cells += f"; {found.unused_cells:,} could not be, as their windows are not all known"
    fields = [
        ("read", "\n".join(record["read"])),
        ("first row", "\n".join(record["first_rows"])),
        ("window", f"{counted(rule.ell + 1, 'cell')}: ell = {rule.ell}, r2 = {rule.r2}"),
        ("time runs", _TIMES.get(record["time"])),
        ("cells", cells),
    ]
    if found.total == 1:
        only = ("rules", "only one fits in this window")
        return [*fields, only, ("rule", rule), ("name", record["name"])]
    return fields + _of_several(found)


def _of_several(found: Fitted) -> list[tuple[str, Any]]:
    many = f"at least {found.at_least:,}" if found.total is None else str(found.total)
    first, last = ("least", "greatest") if found.are_ends else ("first", "last")
    fields: list[tuple[str, Any]] = [("rules", f"{many} fit in this window"), (first, found.first)]
    window = _telling_window(found)
    if window is not None:
        states = f"the {first} gives {found.first(window)}, the {last} {found.last(window)}"
        apart = f"the window {spell(window, found.first.C)}: {states}"
        fields += [(last, found.last), ("told apart by", apart)]
    return fields
