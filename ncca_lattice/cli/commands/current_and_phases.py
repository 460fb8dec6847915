"""`current` and `phases`."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from ...automata.rings import as_rings
from ...dynamics.current import (
    SERIES,
    WIDTH,
    FundamentalDiagram,
    current_of_starts,
    fundamental_diagram,
)
from ...dynamics.curves import as_density
from ...dynamics.phases import PhaseDiagram, exact_phase_diagram, phase_diagram
from ...dynamics.proved import proved_currents
from ...formats.grids import Hints, read_start
from ...rules.rule import Rule
from ...support import files
from ...support.errors import InputError
from ...support.integers import Array
from .. import console, observed_files, options
from ..bundles import Command
from ..grouped_help import GroupedCommand
from ..options import densities_in, number, output, wrote
from ..plot_look import Look, plot_look
from ..proved_report import print_proved, proved_record, proved_table
from ..rule_arguments import rule_of

_FORMATS = ("png", "pdf", "svg", "csv")


def _rules_and_starts(command: Command) -> Command:
    at = "Particles per cell, as in 0.25,1/3 or 1.9:2.1:0.01; by default 61 values."
    weights = "Independent cells with a weight for each state; at their own density unless --at."
    command = click.option("--weights", metavar="W,W,...", help=weights)(command)
    command = click.option("--at", metavar="D,D,...", help=at)(command)
    return click.argument("texts", metavar="RULE...", nargs=-1, required=True)(
        options.shape(command)
    )


@click.command(cls=GroupedCommand)
@_rules_and_starts
@options.flag("--proved", "Print exact bounds and waves. Only a picture then adds measured values.")
@number("--period", "P", "How far --proved looks; by default as far as a table of 2^20 entries.")
@click.option("--init", metavar="CELLS", help="Start from this ring, or @FILE, and not at random.")
@observed_files.of_a_start
@number("--width", "N", f"The cells of the ring; by default {WIDTH}.")
@number("--transient", "T", "Steps before measuring; by default twice the width.")
@number("--steps", "T", "Steps to measure.", 100)
@number("--starts", "N", "Random starts at each density; with --proved, 0 draws no dots.", 8)
@options.seed(0)
@plot_look
@output(".png .pdf .svg .csv")
@options.as_json
def current(
    texts: tuple[str, ...],
    ell: int | None,
    C: int | None,
    r2: int | None,
    at: str | None,
    proved: bool,
    period: int | None,
    init: str | None,
    hints: Hints,
    look: Look,
    path: Path | None,
    as_json: bool,
    **settings: Any,
) -> None:
    """Measure or prove the fundamental diagram: the steady current against the density.

    \b
    Examples:
      ncca-lattice current traffic quick-start -o current.pdf
      ncca-lattice current 184 --ell 2 --C 1 --at 1/3,0.5
      ncca-lattice current stick-mantis --proved --period 3
    """
    from ...drawing.plots import plot_current

    rules = [rule_of(text, ell, C, r2) for text in texts]
    format = path and files.output_format(path, _FORMATS)
    look = look.settled(texts, rules, is_drawn=format not in (None, "csv"))
    densities = None if at is None else densities_in(at)
    if period is not None and not proved:
        raise InputError("--period says how far --proved looks. Add --proved.")
    if proved and format in (None, "csv"):
        _refuse_measuring(["init", *settings], "add -o FILE.pdf")
    elif proved and settings["starts"] == 0:
        _refuse_measuring(["init", *settings.keys() - {"starts"}], "raise --starts")
    cells = read_start(init, rules[0].C, hints)
    ring = None if cells is None else as_rings(cells, rules[0].C)
    _fill_in(settings, ring)
    if proved:
        _prove(look, rules, period, densities, ring, settings, path, as_json)
        return
    diagrams = [fundamental_diagram(rule, densities, init=ring, **settings) for rule in rules]
    table: list[list[Any]] = [[*SERIES, "C", "expression"]]
    for diagram in diagrams:
        for row in zip(*(getattr(diagram, key) for key in SERIES), strict=True):
            table.append([*(round(x, 8) for x in row), diagram.rule.C, diagram.rule])
    if path and format != "csv":
        plot_current(
            diagrams, path, labels=look.titles, note=_note(rules, settings), size=look.size
        )
    keys = *SERIES, "current_by_start", "disagreeing", "drifting"
    series = [
        {"expression": str(x.rule)} | {key: getattr(x, key) for key in keys} for x in diagrams
    ]
    _report(table, series[0] | settings | {"rules": series}, path, format, as_json)


def _fill_in(settings: dict[str, Any], ring: Array | None) -> None:
    """Replace each default that depends on others by its value, which the report then names."""
    if ring is not None:
        settings["starts"] = 1
    if settings["width"] is None:
        settings["width"] = WIDTH if ring is None else ring.shape[-1]
    if settings["transient"] is None:
        settings["transient"] = 2 * settings["width"]


def _refuse_measuring(names: list[str], way_out: str) -> None:
    source = click.get_current_context().get_parameter_source
    given = sorted(name for name in names if source(name) != ParameterSource.DEFAULT)
    if given:
        raise InputError(
            f"--proved measures only for the dots of a picture. Leave --{given[0]} out, or "
            f"{way_out}."
        )


def _prove(
    look: Look,
    rules: list[Rule],
    period: int | None,
    densities: list[float] | None,
    ring: Array | None,
    settings: dict[str, Any],
    path: Path | None,
    as_json: bool,
) -> None:
    from ...drawing.lengths import as_size
    from ...drawing.proved_plots import plot_proved

    asked = [[as_density(x, rule.C) for x in densities or ()] for rule in rules]
    found = proved_currents(rules, period)
    if path and path.suffix.lower() == ".csv":
        files.write(path, console.as_csv(proved_table(found)))
    elif path:
        dots = [_dots(rule, densities, ring, settings) for rule in rules]
        note = _note(rules, settings | {"period": [x.bounds.steps for x in found]})
        plot_proved(found, dots, look.titles, path, None, note, as_size(look.size))
    if as_json:
        records = list(map(proved_record, found, asked))
        console.print_json(records[0] | {"rules": records})
        return
    for i, (own, at) in enumerate(zip(found, asked, strict=True)):
        if i:
            print()
        print_proved(own, at)
    if path:
        print(f"\n{wrote(path)}")


def _dots(
    rule: Rule, densities: list[float] | None, ring: Array | None, settings: dict[str, Any]
) -> FundamentalDiagram | None:
    from ...drawing.proved_plots import dotted_densities

    if settings["starts"] == 0:
        return None
    if not densities and ring is None and not settings["weights"]:
        densities = dotted_densities(rule.C)
    return current_of_starts(rule, densities, init=ring, **settings)


@click.command(cls=GroupedCommand)
@_rules_and_starts
@number("--width", "N", "The cells of the ring.", 16_000)
@number("--transient", "T", "Steps before measuring.", 10_000)
@number("--steps", "T", "Steps over which to measure the current.", 24)
@number("--starts", "N", "Random starts at each density.", 4)
@number("--length", "N", "The cells in a block; by default what the ring supports, up to 8.")
@number("--exact", "WIDTH", "Add the exact curves of a ring of so many cells.")
@options.seed(0)
@plot_look
@output(".png .pdf .svg .csv")
@options.as_json
def phases(
    texts: tuple[str, ...],
    ell: int | None,
    C: int | None,
    r2: int | None,
    at: str | None,
    exact: int | None,
    look: Look,
    path: Path | None,
    as_json: bool,
    **settings: Any,
) -> None:
    """Measure the entropy and the current against the density.

    \b
    Examples:
      ncca-lattice phases traffic --exact 16 --width 4000 --transient 2000 -o phases.pdf
      ncca-lattice phases crystalline --at 1.95,2.05
    """
    from ...drawing.phase_plots import plot_phases

    rules = [rule_of(text, ell, C, r2) for text in texts]
    format = path and files.output_format(path, _FORMATS)
    look = look.settled(texts, rules, is_drawn=format not in (None, "csv"))
    densities = None if at is None else densities_in(at)
    small = [] if exact is None else [exact_phase_diagram(rule, exact) for rule in rules]
    diagrams = [phase_diagram(rule, densities, **settings) for rule in rules]
    if path and format != "csv":
        labels = look.titles * (2 if small else 1)
        plot_phases(
            [*diagrams, *small], path, labels=labels, note=_note(rules, settings), size=look.size
        )
    measured = ["density", "entropy", "current"]
    doubts = ["falling", "too_long"]
    header = [*measured, "method", "width", "length", *doubts, "C", "expression"]
    table = [header, *(row for x in (*diagrams, *small) for row in _phase_rows(x))]
    keys = [*measured, "entropy_by_start", "current_by_start", "length", *doubts]
    series = [
        {"expression": str(x.rule)} | {key: getattr(x, key) for key in keys} for x in diagrams
    ]
    for own, diagram in zip(series, small, strict=False):
        own["exact"] = {key: getattr(diagram, key) for key in ("width", *measured)}
    _report(table, settings | series[0] | {"rules": series}, path, format, as_json)


def _phase_rows(diagram: PhaseDiagram) -> Iterator[list[Any]]:
    method = "exact" if diagram.length is None else "measured"
    rows = zip(diagram.density, diagram.entropy, diagram.current, strict=True)
    for i, numbers in enumerate(rows):
        doubts = [int(x[i]) if x else "" for x in (diagram.falling, diagram.too_long)]
        how = method, diagram.width, diagram.length
        yield [*(round(x, 8) for x in numbers), *how, *doubts, diagram.rule.C, diagram.rule]


def _note(rules: list[Rule], settings: dict[str, Any]) -> str:
    return "; ".join(f"{rule} at C = {rule.C}" for rule in rules) + f"; {settings}"


def _report(
    table: list[list[Any]], data: dict[str, Any], path: Path | None, format: object, as_json: bool
) -> None:
    if path and format == "csv":
        files.write(path, console.as_csv(table))
    if as_json:
        console.print_json(data)
    else:
        print(wrote(path) if path else console.as_csv(table).rstrip("\n"))
