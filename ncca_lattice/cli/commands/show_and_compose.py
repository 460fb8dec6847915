"""`show` and `compose`."""

from pathlib import Path

import click

from ...flows.words import spell
from ...formats.rule_json import rule_record
from ...rules.records import PROPERTIES, also_conserves, full_record
from ...rules.rule import Rule
from ...support.files import output_format
from ...support.integers import as_int
from .. import console, options
from ..grouped_help import GroupedCommand
from ..options import flag, output, wrote
from ..rule_arguments import rule_of

_LONGEST_TABLE = 1024
_MOST_COVERS = 12
_MOST_MEETANDS = 12


@click.command(cls=GroupedCommand)
@click.argument("text", metavar="RULE")
@options.shape
@options.number(
    "--conserved", "LENGTH", "Print all conserved quantities of this length; else of 2."
)
@output("Save it as .json, for @FILE.")
@options.as_json
def show(
    text: str,
    ell: int | None,
    C: int | None,
    r2: int | None,
    conserved: int | None,
    path: Path | None,
    as_json: bool,
) -> None:
    """Print every form of a rule, its properties and its neighbours in the lattice.

    \b
    Examples:
      ncca-lattice show 184 --ell 2 --C 1
      ncca-lattice show "m(1100,1) v m(1010,2)" --C 1 --r2 2 -o rule.json
    """
    rule = rule_of(text, ell, C, r2)
    if path is not None:
        output_format(path, ["json"])
        rule.save(path)
    record = full_record(rule)
    if conserved is not None:
        record["also_conserves"] = also_conserves(rule, as_int("--conserved", conserved, least=1))
        record["left_out"].pop("also_conserves", None)
    quantities = record["also_conserves"]
    if as_json:
        console.print_json(record)
        return
    flow, table, code = record["flow"], record["table"], record["code"]
    flux = record["flux"] if rule.r2 else None
    console.print_fields(
        [
            ("expression", rule),
            ("as a meet", _if_short(record["meet_name"])),
            ("name", record["name"]),
            ("lattice", _lattice(rule)),
            ("left flow", rule.flow if rule.r2 else None),
            ("code", code),
            ("table", table and _unless_long(len(table), spell(table, rule.C))),
            ("flow", flow and _unless_long(len(flow), " ".join(map(str, flow)))),
            ("flux", flux and _unless_long(len(flux), " ".join(map(str, flux)))),
            ("LaTeX", rule.latex),
            ("Mathematica", code and _unless_long(len(code), record["mathematica"])),
            *((name.replace("_", "-"), record[name]) for name in PROPERTIES),
            ("current", record["current"]),
            ("cells read", record["cells_read"] and " ".join(map(str, record["cells_read"]))),
            ("moves", _some(record["moves"])),
            (
                "also conserves",
                ("\n".join(quantities) or "none") if conserved else _some(quantities or None),
            ),
            ("inverse", record["inverse"]),
            ("shift power", _in_words(record["shift_power"])),
            *(
                (name, record[name])
                for name in ("reflection", "conjugate", "rank", "level", "dual")
            ),
            ("upper covers", _some(record["upper_covers"])),
            ("lower covers", _some(record["lower_covers"])),
        ]
    )
    console.print_left_out(record["left_out"])
    if path is not None:
        print(f"\n{wrote(path)}")


def _lattice(rule: Rule) -> str:
    return f"F({rule.ell},{rule.C}), with r1 = {rule.r1} and r2 = {rule.r2}"


def _unless_long(length: int, text: str) -> str:
    return text if length <= _LONGEST_TABLE else "in --json"


def _if_short(name: str | None) -> str | None:
    return "in --json" if name and name.count("M") > _MOST_MEETANDS else name


def _in_words(power: str | None) -> str | None:
    return power and power.replace(">", "none up to ")


def _some(names: list[str] | None) -> str | None:
    if names is None:
        return None
    lines = names[:_MOST_COVERS]
    if len(names) > _MOST_COVERS:
        lines.append(f"and {len(names) - _MOST_COVERS} more, in --json")
    return "\n".join(lines) or "none"


@click.command(cls=GroupedCommand)
@click.argument("texts", metavar="RULE...", nargs=-1, required=True)
@options.shape
@flag("--inverse", "Invert the result.")
@flag("--reduce", "Write it on its least window.")
@output("Save it as .json, for @FILE.")
@options.as_json
def compose(
    texts: tuple[str, ...],
    ell: int | None,
    C: int | None,
    r2: int | None,
    inverse: bool,
    reduce: bool,
    path: Path | None,
    as_json: bool,
) -> None:
    """Make one rule of several, which act in the order given.

    \b
    Examples:
      ncca-lattice compose 184 184 --ell 2 --C 1
      ncca-lattice compose shift-right shift-right --inverse
    """
    if path is not None:
        output_format(path, ["json"])
    rule, *others = (rule_of(text, ell, C, r2) for text in texts)
    for other in others:
        rule = rule.then(other).reduced() if reduce or inverse else rule.then(other)
    if inverse:
        rule = rule.inverse()
    else:
        if reduce:
            rule = rule.reduced()
    if path is not None:
        rule.save(path)
    record = rule_record(rule.two_sided)
    if as_json:
        console.print_json(record)
        return
    code = record["code"] and _unless_long(len(record["code"]), record["code"])
    console.print_fields([("expression", rule), ("lattice", _lattice(rule)), ("code", code)])
    if path is not None:
        print(f"\n{wrote(path)}")
