"""`enumerate` and `sample`."""

import itertools
import secrets
import sys
from collections.abc import Iterator
from pathlib import Path

import click
import numpy as np

from ...formats.codes import require_code
from ...formats.lists import writing
from ...lattice.listing.walk import take
from ...lattice.sublattice import Sublattice, engine_of
from ...support.errors import unknown
from ...support.files import output_format
from ...support.integers import Array, as_int, counted
from ...support.limits import limit, require
from ...support.progress import task, tell
from .. import options
from ..conditions import Conditions
from ..grouped_help import GroupedCommand
from ..options import Ends, flag, lattice_of, number, output, wrote

_form = click.option(
    "--as", "form", metavar="FORM", default="expression", help="expression, code or flow."
)
_target = output(".txt, .csv, or .npy for the flows' tables.")


@click.command("enumerate", cls=GroupedCommand)
@options.lattice
@_form
@click.option("--limit", "at_most", type=int, metavar="N", help="Stop after N.")
@number("--start", "I", "Begin at this position.", 0)
@flag("--classes", "Only the first flow of each symmetry class.")
@_target
def enumerate_flows(
    ell: int | None,
    C: int | None,
    between: Ends,
    conditions: Conditions,
    form: str,
    at_most: int | None,
    start: int,
    classes: bool,
    r2: int | None,
    path: Path | None,
) -> None:
    """List the flows, one a line, lower ones first.

    \b
    Examples:
      ncca-lattice enumerate --ell 2 --C 1 --as code
      ncca-lattice enumerate --ell 8 --C 1 --limit 5
    """
    F, r2 = lattice_of(ell, C, r2, between, conditions)
    r2 = _checked_r2(F, form, r2, path)
    if at_most is None or as_int("--limit", at_most) > limit("flows"):
        at_most = engine_of(F).count_within("flows", "List the first ones with --limit.")
    require("flows", at_most, "The listing has {} flows")
    stop = None if classes else as_int("--start", start) + at_most
    blocks = take(F.tables(start, stop, representatives=classes), at_most)
    _write(blocks, F, form, r2, path, at_most)


@click.command(cls=GroupedCommand)
@options.lattice
@number("-n", "N", "How many.", 1)
@options.seed(None)
@_form
@_target
def sample(
    ell: int | None,
    C: int | None,
    between: Ends,
    conditions: Conditions,
    n: int,
    seed: int | None,
    form: str,
    r2: int | None,
    path: Path | None,
) -> None:
    """Print exactly uniform random flows, one a line.

    \b
    Example:
      ncca-lattice sample --ell 3 --C 2 -n 5 --seed 1
    """
    F, r2 = lattice_of(ell, C, r2, between, conditions)
    r2 = _checked_r2(F, form, r2, path)
    chosen = secrets.randbelow(10**9) if seed is None else seed
    tables = engine_of(F).sampled_tables(n, chosen)
    if seed is None:
        tell(f"To draw these again, add --seed {chosen}")
    batches = iter(lambda: list(itertools.islice(tables, 32)), [])
    _write(map(np.array, batches), F, form, r2, path, n)


def _checked_r2(F: Sublattice, form: str, r2: int | None, path: Path | None) -> int:
    """The r2 to write, once it is clear that the rules can be written so."""
    if form not in writing.FORMS:
        raise unknown("form", form, writing.FORMS)
    if form == "code":
        require_code(F.ell, F.C)
    if path is not None:
        output_format(path, writing.FORMATS)
    return writing.implied_r2(form, F.ell) if r2 is None else r2


def _write(
    blocks: Iterator[Array], F: Sublattice, form: str, r2: int, path: Path | None, most: int
) -> None:
    if path is None:
        sys.stdout.writelines(writing.lines(blocks, form, F.ell, F.C, r2))
        return
    written = 0
    with task("Writing", most) as advance:

        def tallied(block: Array) -> Array:
            nonlocal written
            written += len(block)
            advance(len(block))
            return block

        writing.save(map(tallied, blocks), path, form, F.ell, F.C, r2)
    print(wrote(path, counted(written, "flow")))
