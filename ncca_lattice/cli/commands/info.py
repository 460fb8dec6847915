"""`info`."""

import click

from ...lattice.summary import summary
from ...support.integers import to_decimal
from .. import console, options
from ..conditions import Conditions
from ..grouped_help import GroupedCommand
from ..options import Ends, flag, lattice_of


@click.command(cls=GroupedCommand)
@options.lattice
@flag("--full", "Also try what takes long.")
@options.as_json
def info(
    ell: int | None,
    C: int | None,
    r2: int | None,
    between: Ends,
    conditions: Conditions,
    full: bool,
    as_json: bool,
) -> None:
    """Print the invariants of a lattice, and say which were too costly.

    \b
    Example:
      ncca-lattice info --ell 2 --C 2
    """
    F, _ = lattice_of(ell, C, r2, between, conditions)
    found, left_out = summary(F, patient=full)
    sizes = found.pop("rank_sizes")
    data = {name: None if value is None else to_decimal(value) for name, value in found.items()}
    polynomial = None
    if sizes is not None:
        sizes = [to_decimal(size) for size in sizes]
        polynomial = " + ".join(_monomial(size, rank) for rank, size in enumerate(sizes))
    if as_json:
        ranks = {"rank_sizes": sizes, "rank_polynomial": polynomial, "left_out": left_out}
        console.print_json({"ell": F.ell, "C": F.C, "set": str(F), "classes": None} | data | ranks)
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
