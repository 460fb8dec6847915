"""The columns of a list of rules: what their names mean, and what one row says."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...support.errors import InputError, excerpt
from ..numbers import read_number

_SPELLINGS = {
    "expression": r"expressions?|expr|formula",
    "rule": r"rules?|rule ?names?",
    "code": r"(wolfram ?|rule ?)?(codes?)|(wolfram|rule) ?(numbers?|no)|wolfram",
    "table": r"(rule ?|look ?up ?)?tables?|lut",
    "flow": r"flows?",
    "ell": r"ell|l|ℓ|flow ?length",
    "C": r"c|capacity",
    "states": r"states|colou?rs",
    "r1": r"r ?[1₁]",
    "r2": r"r ?[2₂]",
    "radius": r"radius",
}
FORMS = ("expression", "rule", "code", "table", "flow")
NAMES = tuple(_SPELLINGS)


class Shape(NamedTuple):
    """What is said of a rule's ℓ, C and r2."""

    ell: int | None = None
    C: int | None = None
    r2: int | None = None

    def over(self, defaults: Shape) -> Shape:
        return Shape(
            *(own if own is not None else x for own, x in zip(self, defaults, strict=True))
        )


def column_name(cell: str) -> str:
    """The one of NAMES that a header's cell spells, or else an empty one."""
    plain = re.sub(r"[\s_-]+", " ", cell[:100].lower()).strip(" .:")
    return next((name for name, regex in _SPELLINGS.items() if re.fullmatch(regex, plain)), "")


def shape_in(cells: Sequence[tuple[str, str]]) -> tuple[Shape, int | None]:
    """What the named cells of a row say, and its r1."""
    said: dict[str, int] = {}
    for name, text in cells:
        number = read_number(text.removeprefix("+"))
        if number is None:
            raise InputError(f"{name} must be a whole number, not '{excerpt(text)}'.")
        meanings = {"radius": {"r1": number, "r2": number}, "states": {"C": number - 1}}
        for key, value in meanings.get(name, {name: number}).items():
            if said.setdefault(key, value) != value:
                raise InputError(f"Its columns disagree on {key}.")
    if "r1" in said and "r2" in said:
        ell = said["r1"] + said["r2"]
        if said.setdefault("ell", ell) != ell:
            raise InputError(f"r1 + r2 is {ell}, but ell is {said['ell']}.")
    return Shape(said.get("ell"), said.get("C"), said.get("r2")), said.get("r1")
