"""The commands as one program: limits, errors and exit status."""

from __future__ import annotations

import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import click

from ..support.advice import in_a_command
from ..support.errors import InputError, excerpt
from ..support.limits import LIMITS, limits
from ..support.progress import tell
from ..support.version import __version__
from . import console
from .commands.catalogue import catalogue
from .commands.compare import compare
from .commands.count import count
from .commands.current_and_phases import current, phases
from .commands.cycles import cycles
from .commands.discover import discover
from .commands.enumerate_and_sample import enumerate_flows, sample
from .commands.explain import explain
from .commands.explore import explore
from .commands.figures import figures
from .commands.fit import fit
from .commands.hasse import hasse
from .commands.info import info
from .commands.show_and_compose import compose, show
from .commands.simulate import simulate
from .commands.survey import survey
from .commands.verify import verify

_GROUPS = {
    "Look at a rule": (show, explain, compare, compose, catalogue),
    "Run a rule": (simulate, current, phases, cycles),
    "Find rules": (explore, discover, survey, fit),
    "Draw, count and list a lattice": (hasse, count, info, enumerate_flows, sample),
    "Check the paper": (verify, figures),
}
COMMANDS = tuple(command for group in _GROUPS.values() for command in group)
_EPILOG = """\b
A RULE is any of:
  "m(1100,1) v m(1010,2)" --C 1    the paper's notation
  184 --ell 2 --C 1                a Wolfram code
  table:10111000 --C 1             a rule table
  flux:0,0,1,0 --C 1 --r2 1        the particles that cross, for each word
  stick-mantis                     a name from `catalogue`
  "@rule.json"                     a file that `show -o` saved
  "@found/rules.csv:2"             the second rule of a list

\b
Example:
  ncca-lattice hasse --ell 2 --C 2
"""


class _Program(click.Group):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for command in self.commands.values():
            command.short_help = str(command.help).splitlines()[0]
            command.epilog = (
                "`ncca-lattice --help` has the forms of a RULE, "
                "and `ncca-lattice --limits` the limits."
            )

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, group in _GROUPS.items():
            with formatter.section(title):
                formatter.write_dl([(f"{x.name:9}", str(x.short_help)) for x in group])

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _without_tracebacks():  # --help, --version and --limits print here.
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> None:
        with _without_tracebacks():
            super().invoke(ctx)


@contextmanager
def _without_tracebacks() -> Iterator[None]:
    try:
        try:
            yield
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        raise SystemExit(130) from None
    except MemoryError:
        raise InputError("The machine ran out of memory. Choose a smaller request.") from None
    except OSError as error:
        if error.filename is None:
            console.discard_output()
        if console.is_a_closed_pipe(error):
            raise SystemExit(0) from None
        raise InputError(f"{error.filename or 'Output'}: {error.strerror or error}.") from None


def _print_limits(ctx: click.Context, option: click.Parameter, is_given: bool) -> None:
    if is_given:
        print(
            "Every command takes these flags, each with a number. The defaults are in brackets.\n"
        )
        console.print_fields(
            (f"--max-{name}", f"{x.counts} ({x.default:,})") for name, x in LIMITS.items()
        )
        ctx.exit()


@click.group(
    cls=_Program,
    commands=COMMANDS,
    epilog=_EPILOG,
    context_settings={
        "help_option_names": ["-h", "--help"],
        "max_content_width": 100,
        "show_default": True,
    },
)
@click.version_option(__version__, message="ncca_lattice %(version)s")
@click.option(
    "--limits",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_print_limits,
    help="List the sizes past which a request is refused.",
)
@click.pass_context
def _program(ctx: click.Context) -> None:
    """Flow lattices of one-dimensional number-conserving cellular automata."""
    command = next(x for x in COMMANDS if x.name == ctx.invoked_subcommand)
    ctx.with_resource(in_a_command([str(x.name) for x in command.params]))


def run(arguments: Sequence[str] | None) -> int:
    console.prepare()
    try:
        rest, changed = _split_limits(sys.argv[1:] if arguments is None else arguments)
        with limits(**changed), in_a_command(), warnings.catch_warnings():
            warnings.filterwarnings("default", category=UserWarning, module="ncca_lattice")
            warnings.showwarning = lambda message, *where, **more: tell(f"warning: {message}")
            _program(rest or ["--help"], prog_name="ncca-lattice")
    except InputError as error:
        tell(f"error: {error}")
        return 2
    except SystemExit as stop:
        return int(stop.code or 0)
    return 0


def _split_limits(arguments: Sequence[str]) -> tuple[list[str], dict[str, int]]:
    """Take the --max-… flags out, which all commands share."""
    rest = []
    changed = {}
    words = iter(arguments)
    for word in words:
        if not word.startswith("--max-"):
            rest.append(word)
            continue
        name, equals, value = word.removeprefix("--max-").partition("=")
        text = (value if equals else next(words, "")).replace(",", "").replace("_", "")
        if not re.fullmatch(r"[0-9]+(\.[0-9]+)?([eE][0-9]{1,3})?", text):
            raise InputError(
                f"--max-{name} takes a number such as 5000 or 1e12, not '{excerpt(text)}'."
            )
        changed[name] = int(Decimal(text))
    return rest, changed
