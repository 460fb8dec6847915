"""Reading a rule from text, in every form of docs/notation.md."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..flows.flow import FlowSum
from ..flows.parser import parse
from ..flows.words import check_given, length_of_table, table_size
from ..support.advice import option, worded
from ..support.errors import InputError, excerpt, unknown
from ..support.limits import require
from . import names
from .codes import flow_of_code
from .mathematica import is_mathematica, read_mathematica
from .misread_tables import advice
from .numbers import read_number
from .rule_json import read_rule_file
from .tables import flow_of_outputs, is_bare_table, read_signed_entries, usual_r2

_NAME = re.compile(r"[^\W\d][\w\s.–-]*")


def read_rule(
    text: str, ell: int | None, C: int | None, r2: int | None, *, strict: bool = True
) -> FlowSum:
    """The rule that the text names. If `strict`, ℓ and C must agree with it where they are given;
    otherwise they only fill in what the text leaves open."""
    if not isinstance(text, str):
        raise InputError(f"Give the rule as text, such as '184', not as a {type(text).__name__}.")
    ell, C = check_given(ell, C)
    require("text", len(text), "The rule has {} characters")
    rule = _read(text.strip(), ell, C, r2, strict)
    for name, given, actual in (("ell", ell, rule.ell), ("C", C, rule.C)):
        if strict and given not in (None, actual):
            raise InputError(
                f"The rule {excerpt(text.strip())} has {name} = {actual}, but {name} = {given} "
                f"was asked for. Leave {option(name)} out."
            )
    return rule if r2 is None else rule.with_r2(r2)


def _read(text: str, ell: int | None, C: int | None, r2: int | None, strict: bool) -> FlowSum:
    if not text:
        raise InputError(
            f"The rule is empty. Give one such as 'traffic', or 'm(10,1)' with {option('C', 1)}."
        )
    if text.startswith("@"):
        return read_rule_file(Path(text[1:]).expanduser() if text.startswith("@~/") else text[1:])
    if is_mathematica(text):
        return read_mathematica(text)
    kind, colon, entries = text.partition(":")
    if colon and kind.lower() in ("table", "flow", "flux"):
        C = _needed(C, f"A {kind.lower()}")
        numbers = read_signed_entries(entries)
        with _advising(numbers, ell, C, r2):
            return _of_table(kind.lower(), numbers, C, r2)
    number = re.sub(r"(?i)^rule[\s#]*(?=[0-9])", "", text)
    code = read_number(number)
    if code is not None:
        return _of_number(number, code, ell, C, r2)
    if _NAME.fullmatch(text):
        return _of_name(text, ell, C)
    is_list = re.fullmatch(r"[0-9]+([,;\s]+[0-9]+)+", text)
    if is_list and re.search("[0-9]{2}", text):
        raise _several(text)
    return parse(text, C=_needed(C, "An expression"), ell=ell if strict else None)


def _of_number(text: str, code: int, ell: int | None, C: int | None, r2: int | None) -> FlowSum:
    """A code, or a rule table that is written without `table:`."""
    digits = [*map(int, text)] if text.isdecimal() and len(text) > 1 else []
    with _advising(digits, ell, C, r2):
        if C is not None and is_bare_table(text, ell, C):
            return flow_of_outputs(digits, C)
        if ell is None or C is None:
            raise InputError(
                f"The code {excerpt(text)} needs {option('ell')} and {option('C')}. The "
                f"elementary rules, such as 184, have {option('ell', 2)} and {option('C', 1)}."
            )
        _refuse_several(text, code, ell, C)
        return flow_of_code(code, ell, C)


def _of_name(text: str, ell: int | None, C: int | None) -> FlowSum:
    name = as_name(text)
    if name in names.NAMES:
        return names.entry_named(name, ell, C).flow
    hint = f'To read a file, write "@{excerpt(text)}".' if "." in text else ""
    listing = worded(shell="`catalogue`", python="`named_rules()`") + " lists the names."
    raise unknown("rule named", text, names.NAMES, hint or listing)


def _refuse_several(text: str, code: int, ell: int, C: int) -> None:
    """Commas may group the digits of one code, but not of one that is too large."""
    if re.search("[, ]", text) and math.log(code + 1, C + 1) > table_size(ell + 1, C):
        raise _several(text)


def _several(text: str) -> InputError:
    return InputError(
        f"'{excerpt(text)}' looks like several rules, and one is needed here. Give one of them, or "
        "a file with a list. Automata with another rule in each cell are not taken."
    )


def as_name(text: str) -> str:
    """The text as the catalogue would spell it."""
    return re.sub(r"[\s_–]+", "-", text.lower())


def _of_table(kind: str, numbers: list[int], C: int, r2: int | None) -> FlowSum:
    if kind == "table":
        return flow_of_outputs(numbers, C)
    if r2 is None:
        r2 = usual_r2(length_of_table(len(numbers), C) or 0)
    return FlowSum.from_table(numbers, C=C, r2=r2 if kind == "flux" else 0)


@contextmanager
def _advising(numbers: list[int], ell: int | None, C: int | None, r2: int | None) -> Iterator[None]:
    """Add to an error what else the numbers could be."""
    try:
        yield
    except InputError as error:
        if numbers and C is not None:
            error.args = (f"{error}{advice(numbers, ell, C, r2)}",)
        raise


def _needed(C: int | None, what: str) -> int:
    if C is None:
        raise InputError(f"{what} means another rule at each capacity. Give it with {option('C')}.")
    return C
