"""`survey`."""

import sys
from pathlib import Path
from typing import Any

import click

from ...support.errors import InputError
from ...support.integers import as_int
from ...support.progress import tell
from .. import console, options
from ..conditions import Conditions
from ..grouped_help import GroupedCommand
from ..options import Ends, RuleFile, flag, lattice_of, number, numbers_in, wrote
from .discover import draw_sheet


def _measures() -> list[str]:
    from ...survey.measures import MEASURES

    return list(MEASURES)


@click.command(cls=GroupedCommand)
@options.lattice
@number("--sample", "N", "Only N uniform flows.")
@options.seed(0)
@options.rule_file
@click.option("--layout", metavar="KIND", help="A line of FILE is a rule, table, flow or list.")
@options.where
@click.option(
    "--measure",
    multiple=True,
    metavar="M,M,...",
    cls=options.LateHelp,
    names=_measures,
    help="Any of {}.",
)
@click.option("--current-at", metavar="D,D,...", help="Measure the current at these densities.")
@number("--sheet", "N", "Draw the N with most structure as best.png.")
@flag("--count-only", "Do not write the matches.")
@flag("--scan", "Look at every rule, as a slow check of a search.")
@number("--workers", "N", "By default one a core.")
@options.scheduler
@options.folder("Keep the results here, and resume from here.")
@options.as_json
def survey(
    ell: int | None,
    C: int | None,
    between: Ends,
    conditions: Conditions,
    sample: int | None,
    seed: int,
    rule_file: RuleFile,
    layout: str | None,
    r2: int | None,
    where: tuple[str, ...],
    measure: tuple[str, ...],
    current_at: str | None,
    sheet: int | None,
    count_only: bool,
    scan: bool,
    workers: int | None,
    scheduler: str | None,
    folder: Path | None,
    as_json: bool,
) -> None:
    """Test and measure many rules. The matches come as CSV, which --rules reads back.

    \b
    Examples:
      ncca-lattice survey --ell 2 --C 3 --where "surjective and not reversible"
      ncca-lattice survey --ell 3 --C 2 --sample 300 --sheet 12 -o finds
    """
    from ... import survey as library
    from ...survey.results import tally

    rule_file.require_used()
    source: Any
    if rule_file.rules is None:
        if layout is not None:
            raise InputError("--layout describes the file of --rules.")
        source, r2 = lattice_of(ell, C, r2, between, conditions)
        options.note_usual_r2(source, r2, between)
    elif between or sample is not None or conditions.are_given:
        raise InputError(
            "--rules goes with neither --between, --sample nor a condition such as --window."
        )
    else:
        source = library.read_rules(
            rule_file.rules,
            ell=ell,
            C=C,
            layout=layout,
            columns=rule_file.columns,
            conserving=rule_file.conserving,
        )
    measures = [name.strip() for names in measure for name in names.split(",")]
    if sheet is not None:
        as_int("--sheet", sheet, least=1, most=100)
        measures.append("structure")
        if folder is None or count_only:
            raise InputError("--sheet needs a folder, -o DIR, and does not go with --count-only.")

    found = library.survey(
        source,
        where=options.condition(where),
        measures=measures,
        densities=() if current_at is None else numbers_in("--current-at", current_at),
        sample=sample,
        seed=seed,
        r2=r2,
        folder=folder,
        count_only=count_only or (as_json and folder is None),
        workers=workers,
        scheduler=scheduler,
        scan=scan,
        out=sys.stdout if folder is None and not as_json else None,
    )
    written = [] if folder is None or count_only else [found.csv]
    if sheet and found.matches:
        written.append(found.csv.with_name("best.png"))
        draw_sheet(found.best(sheet), written[-1])
    summary = tally(found)
    if as_json:
        examined = None if found.examined is None else str(found.examined)
        totals = {"examined": examined, "matches": str(found.matches)}
        console.print_json(totals | {"files": [str(path) for path in written]})
    elif folder is None and not count_only:
        sys.stdout.flush()
        tell(summary)
    else:
        print("\n".join([summary, *map(wrote, written)]))
