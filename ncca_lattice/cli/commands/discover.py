"""`discover`."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from pathlib import Path

import click

from ...rules.rule import Rule
from ...support import files
from ...support.integers import counted
from ...support.progress import tell
from .. import console, options
from ..conditions import Conditions
from ..grouped_help import GroupedCommand
from ..options import Ends, lattice_of, note_usual_r2, number, wrote
from ..signals import ctrl_c_sets


@click.command(cls=GroupedCommand)
@options.lattice
@number("-n", "N", "How many.", 6)
@number("--tries", "T", "The rules to try; by default as many as take about twenty seconds.")
@options.seed(0)
@options.folder("Write rules.csv and sheet.png here.")
@options.as_json
def discover(
    ell: int | None,
    C: int | None,
    between: Ends,
    conditions: Conditions,
    n: int,
    tries: int | None,
    seed: int,
    r2: int | None,
    folder: Path | None,
    as_json: bool,
) -> None:
    """Search for rules with domains, gliders or fronts. Ctrl-C keeps the best so far.

    \b
    Examples:
      ncca-lattice discover --ell 5 --C 3 -o found
      ncca-lattice discover --ell 3 --C 3 -n 2 --tries 100
    """
    from ...survey.discovery import search

    F, r2 = lattice_of(ell, C, r2, between, conditions)
    note_usual_r2(F, r2, between)
    stop = threading.Event()
    if folder is not None:
        files.output_format(files.make_folder(folder) / "rules.csv", ["csv"])
    with ctrl_c_sets(stop) as pressed:
        found = search(F, n, None, tries, seed, r2, stop)
    if pressed:
        tell("The search was interrupted. These are the best so far.")
    elif len(found) < n:
        tell(f"The search met only {counted(len(found), 'different rule')}.")

    records = [
        {"ell": F.ell, "C": F.C, "r2": rule.r2, "expression": str(rule), "score": round(score, 4)}
        for score, rule in found
    ]
    table = console.as_csv([records[0], *(x.values() for x in records)])
    written = []
    if folder is not None:
        written = [folder / "rules.csv", folder / "sheet.png"]
        files.write(written[0], table)
        draw_sheet(found, written[1])
    if as_json:
        console.print_json({"rules": records, "seed": seed, "files": [*map(str, written)]})
    else:
        print(table + "".join(f"{wrote(path)}\n" for path in written), end="")
    if written:
        tell(f'To go on with the first: ncca-lattice explore "@{written[0]}:1"')
    if pressed:
        raise SystemExit(130)


def draw_sheet(found: Sequence[tuple[float, Rule]], path: Path) -> None:
    """The scored run of each rule, over its number, its score and its name."""
    from ...drawing.sheets import name_lines, plot_sheet
    from ...drawing.spacetime import SpaceTime
    from ...survey.looks import scored_run

    panels = [
        ([f"{i}. score {score:.2f}", *name_lines(rule)], SpaceTime(rule, **scored_run(rule)))
        for i, (score, rule) in enumerate(found, 1)
    ]
    plot_sheet(panels, path, min(3, len(panels)) if len(panels) < 10 else 4)
