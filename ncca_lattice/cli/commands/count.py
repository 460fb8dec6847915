"""`count`."""

from pathlib import Path
from typing import Any

import click

from ...support.errors import InputError
from ...support.integers import to_decimal
from ...support.progress import tell
from .. import console, options
from ..conditions import Conditions
from ..grouped_help import GroupedCommand
from ..options import Ends, flag, lattice_of, number


@click.command(cls=GroupedCommand)
@options.lattice
@flag("--estimate", "Estimate it, with a confidence interval.")
@number("--particles", "N", "The states an estimate keeps; more are more exact.", 10_000)
@options.seed(0)
@options.folder("Keep the finished parts here, and resume from here.")
@options.scheduler
@options.as_json
def count(
    ell: int | None,
    C: int | None,
    r2: int | None,
    between: Ends,
    conditions: Conditions,
    estimate: bool,
    particles: int,
    seed: int,
    folder: Path | None,
    scheduler: str | None,
    as_json: bool,
) -> None:
    """Print the exact number of flows.

    \b
    Examples:
      ncca-lattice count --ell 2 --C 4
      ncca-lattice count --ell 3 --C 2 --estimate
      ncca-lattice count --ell 2 --C 5 -o parts
    """
    F, _ = lattice_of(ell, C, r2, between, conditions)
    data: dict[str, Any] = {"ell": F.ell, "C": F.C, "set": str(F)}
    if estimate and (folder or scheduler):
        raise InputError("-o and --scheduler are for an exact count, and not for --estimate.")
    if estimate:
        found = F.estimate(particles=particles, seed=seed)
        numbers = {"estimate": found.value, "low": found.low, "high": found.high}
        data |= {name: f"{value:.4e}" for name, value in numbers.items()}
        data |= {"count": None, "confidence": 0.95, "reliable": found.reliable, "seed": seed}
        text = f"about {found}"
        if not found.reliable:
            tell("warning: a few runs dominate, so the interval is unreliable. Raise --particles.")
    else:
        data["count"] = text = to_decimal(F.count(folder=folder, scheduler=scheduler))
    if as_json:
        console.print_json(data)
    else:
        print(text)
