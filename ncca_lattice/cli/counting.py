"""`count` and `info`."""

from pathlib import Path
from typing import Any

import click

from ..lattice.summary import summary
from ..support.errors import InputError
from ..support.integers import to_decimal
from ..support.progress import tell
from . import console, options
from .options import Ends, flag, lattice_of, number


@click.command()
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
    between: Ends,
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
    F = lattice_of(ell, C, between)
    data: dict[str, Any] = {"ell": F.ell, "C": F.C}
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


@click.command()
@options.lattice
@flag("--full", "Also try what takes long.")
@options.as_json
def info(ell: int | None, C: int | None, between: Ends, full: bool, as_json: bool) -> None:
    """Print the invariants of a lattice, and say which were too costly.

    \b
    Example:
      ncca-lattice info --ell 2 --C 2
    """
    F = lattice_of(ell, C, between)
    found, left_out = summary(F, patient=full)
    sizes = found.pop("rank_sizes")
    data = {name: None if value is None else to_decimal(value) for name, value in found.items()}
    polynomial = None
    if sizes is not None:
        sizes = [to_decimal(size) for size in sizes]
        polynomial = " + ".join(_monomial(size, rank) for rank, size in enumerate(sizes))
    if as_json:
        ranks = {"rank_sizes": sizes, "rank_polynomial": polynomial, "left_out": left_out}
        console.print_json({"ell": F.ell, "C": F.C, "classes": None} | data | ranks)
        return
    console.print_fields(
        [
            ("lattice", F),
            ("flows", data["count"]),
            ("symmetry classes", data.get("classes")),
            ("covers", data["covers"]),
            ("maximal chains", data["maximal_chains"]),
            ("minimal flows", data["minimal_flows"]),
            ("  longest chain", data["height"]),
            ("  largest antichain", data["width"]),
            ("rank sizes", sizes and " ".join(sizes)),
            ("rank polynomial", polynomial if len(polynomial or "") < 400 else "in --json"),
        ]
    )
    console.print_left_out(left_out)


def _monomial(coefficient: str, exponent: int) -> str:
    if exponent == 0:
        return coefficient
    power = "q" if exponent == 1 else f"q^{exponent}"
    return power if coefficient == "1" else f"{coefficient}*{power}"
