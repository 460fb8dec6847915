"""The options that several commands share, and what they name."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import click

from ..flows.flow import require_same_lattice
from ..lattice.interval import Interval
from ..lattice.lattice import FlowLattice
from ..lattice.sublattice import Sublattice, r2_for
from ..support.errors import InputError, excerpt
from ..support.integers import as_int, as_real
from ..support.progress import tell
from .bundles import Command, Option, bundle
from .conditions import Conditions, restricted, restricting
from .rule_arguments import is_a_left_flow, note_unequal_radii, rule_of

Ends = tuple[str, str] | None

PATH = click.Path(path_type=Path, readable=False)  # The library says what is wrong with a path.


def number(name: str, metavar: str, description: str, default: int | None = None) -> Option:
    return click.option(name, type=int, metavar=metavar, default=default, help=description)


def flag(name: str, description: str) -> Option:
    return click.option(name, is_flag=True, help=description)


def output(description: str, **more: Any) -> Option:
    return click.option(
        "-o", "--output", "path", type=PATH, metavar="FILE", help=description, **more
    )


def folder(description: str, default: str | None = None) -> Option:
    return click.option(
        "-o", "--output", "folder", type=PATH, metavar="DIR", default=default, help=description
    )


def seed(default: int | None) -> Option:
    return number("--seed", "S", "The seed of the random choices.", default)


r2 = number("--r2", "R", "The cells to the right in the window.")
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler.")


class RuleFile(NamedTuple):
    """The flags of the same names."""

    rules: str | None
    columns: str | None
    conserving: bool

    def require_used(self) -> None:
        if self.rules is None and (self.columns is not None or self.conserving):
            raise InputError("--columns and --conserving describe the file of --rules.")


rule_file = bundle(
    "rule_file",
    RuleFile,
    click.option("--rules", metavar="FILE", help="The rules in a file, or - for standard input."),
    click.option("--columns", metavar="N,N,...", help="The columns of FILE, as in ell,C,_,code."),
    flag("--conserving", "Leave out the rules of FILE that do not conserve particles."),
)
widen = flag("--widen", "First put the rules on one window, to compare them as automata.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


class LateHelp(click.Option):
    """An option whose help has a {} for some `names` from a module that is slow to load."""

    def __init__(self, *args: Any, names: Callable[[], Iterable[str]], **options: Any) -> None:
        super().__init__(*args, **options)
        self._names = names

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        record = super().get_help_record(ctx)
        return record and (record[0], record[1].replace("{}", ", ".join(self._names())))


def _properties() -> Iterable[str]:
    from ..survey.properties import spellings

    return spellings()


where = click.option(
    "--where",
    cls=LateHelp,
    names=_properties,
    multiple=True,
    metavar="CONDITION",
    help="Only rules with these properties, joined by and, or, not: {}.",
)


def condition(texts: tuple[str, ...]) -> str | None:
    """All of several --where."""
    if texts:
        return " and ".join(f"({text})" if len(texts) > 1 else text for text in texts)
    return None


def size(command: Command) -> Command:
    """--ell and --C."""
    capacity = click.option("--C", "C", type=int, metavar="C", help="The capacity of a cell.")
    return number("--ell", "L", "The flow length.")(capacity(command))


def shape(command: Command) -> Command:
    """What a RULE may leave open."""
    return size(r2(command))


def lattice(command: Command) -> Command:
    """The arguments of `lattice_of`."""
    description = "Only the interval from a lower to an upper rule."
    between = click.option("--between", nargs=2, metavar="RULE RULE", help=description)
    return shape(between(restricting(command)))


def lattice_of(
    ell: int | None, C: int | None, r2: int | None, between: Ends, conditions: Conditions
) -> tuple[Sublattice, int | None]:
    """The lattice, interval or restriction that the options name, and the r2 that they give its
    rules, if any."""
    F: Sublattice
    if between:
        lower, upper = (rule_of(text, ell, C, None) for text in between)
        require_same_lattice(lower.flow, upper.flow)
        note_unequal_radii(lower, upper)
        are_flows = all(map(is_a_left_flow, between, (lower, upper)))
        if r2 is None and lower.r2 == upper.r2 and not are_flows:
            r2 = lower.r2
        F = Interval(lower.flow, upper.flow, r2)
    elif ell is None or C is None:
        raise InputError("Name the lattice with both --ell and --C, as in --ell 2 --C 2.")
    else:
        F = FlowLattice(ell, C)
    r2 = None if r2 is None else as_int("r2", r2, most=F.ell)
    F = restricted(F, conditions, r2)
    return F, r2 if F.r2 is None else F.r2


def note_usual_r2(F: Sublattice, r2: int | None, between: Ends) -> None:
    """For a command that makes rules of an interval whose ends gave no r2."""
    if between and r2 is None and r2_for(F, None):
        tell(
            f"note: took r2 = {r2_for(F, None)} for the rules between the ends. --r2 sets another."
        )


def numbers_in(flag: str, text: str) -> list[float]:
    """The numbers in a list such as 0.25,1/3."""
    try:
        return [as_real(flag, part) for part in text.split(",")]
    except ValueError:
        raise InputError(f"{flag} takes numbers such as 0.25,1/3, not '{excerpt(text)}'.") from None


def densities_in(text: str) -> list[float]:
    """Like `numbers_in`, where FROM:TO:STEP stands for a range with both its ends."""
    found = []
    for part in text.split(","):
        if part.count(":") != 2:
            found += numbers_in("--at", part)
            continue
        first, last, step = numbers_in("--at", part.replace(":", ","))
        if not (step > 0 and 0 <= (last - first) / step <= 10_000):
            raise InputError(f"The range '{excerpt(part)}' must rise, in at most 10,000 steps.")
        values = (first + i * step for i in range(int((last - first) / step + 1e-9) + 1))
        found += [float(Fraction(x).limit_denominator(10**9)) for x in values]  # 1/3 stays 1/3.
    return found


def wrote(path: Path, what: str = "") -> str:
    return f"Wrote {what}{' to ' if what else ''}{path}"
