"""`compare`."""

from typing import Any

import click

from ...flows.words import spell
from ...support.errors import LimitError
from .. import console, options
from ..rule_arguments import note_unequal_radii, rule_of


@click.command()
@click.argument("first", metavar="RULE")
@click.argument("second", metavar="RULE")
@options.shape
@options.as_json
def compare(
    first: str, second: str, ell: int | None, C: int | None, r2: int | None, as_json: bool
) -> None:
    """Compare two rules: their order, with witnesses, and their meet and join.

    \b
    Example:
      ncca-lattice compare "m(101,1)" "m(001,1)" --C 1
    """
    one = rule_of(first, ell, C, r2)
    other = rule_of(second, one.ell, one.C, r2, strict=False)
    above, below = one.flow.exceeds_at(other.flow), other.flow.exceeds_at(one.flow)
    note_unequal_radii(one, other)
    f, g = one.two_sided, other.flow.with_r2(one.r2)
    if above is None:
        relation = "=" if below is None else "<"
    else:
        relation = ">" if below is None else "incomparable"
    data: dict[str, Any] = {"first": str(f), "second": str(g), "relation": relation}
    data |= {"meet": None, "join": str(f | g), "left_out": {}}
    try:
        data["meet"] = str(f & g)
    except LimitError as error:
        data["left_out"]["meet"] = str(error)
    words = [word for word in (above, below) if word is not None]
    data["witnesses"] = [{"word": spell(a, f.C), "first": f(a), "second": g(a)} for a in words]
    if as_json:
        console.print_json(data)
        return
    values = [
        f"f({w['word']}) = {w['first']}, g({w['word']}) = {w['second']}" for w in data["witnesses"]
    ]
    console.print_fields(
        [
            ("f", f),
            ("g", g),
            ("relation", relation if len(relation) > 1 else f"f {relation} g"),
            ("witnesses", "\n".join(values) or None),
            ("meet", data["meet"]),
            ("join", data["join"]),
        ]
    )
    console.print_left_out(data["left_out"])
