"""`cycles`."""

from __future__ import annotations

import math
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import click

from ...dynamics.cycles import Sector, sectors
from ...flows.words import spell
from ...support import files
from ...support.integers import counted
from .. import console, options
from ..grouped_help import GroupedCommand
from ..options import number, output, wrote
from ..rule_arguments import rule_of

_COUNTS = ("states", "recurrent", "cycles", "up_to_rotation", "longest_period")


@click.command(cls=GroupedCommand)
@click.argument("text", metavar="RULE")
@options.shape
@click.option("--width", type=int, metavar="N", required=True, help="The cells of the ring.")
@number("--particles", "K", "Only the states with so many; by default each number.")
@output("Write each cycle, up to rotation, as .csv.")
@options.as_json
def cycles(
    text: str,
    ell: int | None,
    C: int | None,
    r2: int | None,
    width: int,
    particles: int | None,
    path: Path | None,
    as_json: bool,
) -> None:
    """Find all cycles of a rule on a ring, with their exact currents.

    \b
    Examples:
      ncca-lattice cycles traffic --width 8
      ncca-lattice cycles crystalline --width 9 --particles 18 -o cycles.csv
    """
    rule = rule_of(text, ell, C, r2)
    rows = []
    found = sectors(rule.two_sided, width, particles)
    with ExitStack() as stack:
        if path is not None:
            files.output_format(path, ["csv"])
            stream = stack.enter_context(files.writing(path))
            stream.write(
                b"particles,period,basin,copies,current_numerator,current_denominator,cells\n"
            )
        for sector in found:
            rows.append(_summary(sector))
            for x in sector.cycles() if path else ():
                numbers = (
                    sector.particles,
                    x.period,
                    x.basin,
                    x.copies,
                    *x.current.as_integer_ratio(),
                )
                stream.write(f"{','.join(map(str, numbers))},[{spell(x.cells, rule.C)}]\n".encode())
    totals = {key: sum(row[key] for row in rows) for key in _COUNTS}
    totals["longest_period"] = max(row["longest_period"] for row in rows)
    if as_json:
        each = [row | {key: str(row[key]) for key in _COUNTS} for row in rows]
        head = {"expression": str(rule), "C": rule.C, "width": width}
        console.print_json(
            head | {key: str(x) for key, x in totals.items()} | {"by_particles": each}
        )
        return
    table = [["particles", "states", "on cycles", "cycles", "up to rotation", "longest", "current"]]
    for row in rows:
        least, most = row["least_current"], row["greatest_current"]
        currents = least if least == most else f"{least} to {most}"
        table.append([str(row["particles"]), *(f"{row[key]:,}" for key in _COUNTS), currents])
    if len(rows) > 1:
        table.append(["all", *(f"{totals[key]:,}" for key in _COUNTS), ""])
    console.print_table(table)
    if path is not None:
        print(wrote(path, counted(totals["up_to_rotation"], "cycle")))


def _summary(sector: Sector) -> dict[str, Any]:
    currents = sector.currents()
    return {
        "particles": sector.particles,
        "states": sector.states,
        "recurrent": sector.recurrent,
        "cycles": int(sector.copies.sum()),
        "up_to_rotation": len(sector.copies),
        "longest_period": int(sector.period.max()),
        "entropy": math.log2(sector.recurrent) / sector.width,
        "least_current": str(min(currents)),
        "greatest_current": str(max(currents)),
        "mean_current": str(sector.mean_current()),
    }
