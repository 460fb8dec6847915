"""Rule tables and flow tables, as lists of numbers or as digits."""

from __future__ import annotations

import re

import numpy as np
from numpy.typing import ArrayLike

from ..flows.conservation import flow_of_table
from ..flows.flow import FlowSum, unchecked_flow
from ..flows.other_contents import other_states
from ..flows.words import as_table, length_of_table, table_size
from ..support.errors import InputError, excerpt
from ..support.integers import Array, as_int, as_int_array
from .numbers import read_number


def usual_r2(ell: int) -> int:
    """The r2 of a code or a rule table, which do not say their own."""
    return ell // 2


def flow_of_ascending(table: Array, ell: int, C: int) -> FlowSum:
    """The flow of a rule table whose size and entries are known to be right."""
    return unchecked_flow(ell, C, usual_r2(ell), table=flow_of_table(table, ell, C))


def flow_of_outputs(table: ArrayLike, C: int) -> FlowSum:
    """The flow of a rule table by ascending or descending window. Its ends tell the order."""
    C = as_int("C", C, least=1)
    try:
        values, window = as_table("A rule table", table, C, shortest=1)
        for state in (values.min(), values.max()):
            if not 0 <= state <= C:
                raise InputError(f"The table has the entry {state}, outside 0..{C}.")
    except InputError as error:
        error.args = (f"{error} {other_states(as_int_array('a rule table', table)) or 'Check C.'}",)
        raise
    table_size(window, C)
    ascending = values[::-1] if values[0] > values[-1] else values
    return flow_of_ascending(ascending.astype(np.int64), window - 1, C)


def is_bare_table(digits: str, ell: int | None, C: int) -> bool:
    """Whether the digits are a table without `table:`. Below C = 9 no code has so many digits,
    and without ℓ there can be no code."""
    window = length_of_table(len(digits), C) or 0
    fits = C < 9 and digits.isdigit() and (window > 1 if ell is None else window == ell + 1)
    return fits and {digits[0], digits[-1]} == {"0", str(C)} and max(digits) <= str(C)


def read_signed_entries(text: str) -> list[int]:
    """Like `read_entries`, where something stands between the numbers if any is negative."""
    cells = re.findall(r"[^\s,;\[\](){}\"]+", text)
    signs = [-1 if cell[0] in "-−–" else 1 for cell in cells]
    entries = read_entries(re.sub(r"(?<![^\s,;\[({\"])[-−–+]", "", text))
    if -1 in signs and len(signs) != len(entries):
        raise InputError(f"Separate the numbers in '{excerpt(text)}' by commas, as in 0,-1,0,0.")
    if -1 in signs:
        return [sign * x for sign, x in zip(signs, entries, strict=True)]
    return entries


def read_entries(text: str) -> list[int]:
    """The numbers in a list of digits, or of numbers with something between them.

    >>> read_entries("011"), read_entries("0.10.1"), read_entries("[0.0, 1.0, 1.0e+00]")
    ([0, 1, 1], [0, 10, 1], [0, 1, 1])
    """
    body = text.replace('"', "").strip().strip("[](){}").strip()
    refuse_empty_cells(body)
    # Beside semicolons or tabs, a lone comma between digits is a decimal one.
    if re.fullmatch(r"([0-9]+(,0+)? *([;\t]\s*|$))+", body) and re.search(r"[;\t]", body):
        body = body.replace(",", ".")
    cells = re.findall(r"[^\s,;]+", body)
    if len(cells) == 1:
        read_number(body)  # A rounded number is refused as such.
        cells = body.rstrip(".").split(".") if "." in body else list(body)
    numbers = []
    for cell in cells:
        for part in cell.split(".") if cell.count(".") > 1 else [re.sub(r"\.0+$", "", cell)]:
            number = read_number(part)
            if number is None:
                raise _not_a_table(text)
            numbers.append(number)
    if not numbers:
        raise _not_a_table(text)
    return numbers


def refuse_empty_cells(text: str) -> None:
    """Two separators in a row leave out an entry, and all later ones would move up."""
    if re.search(r'[0-9]"? *([,;][\s"]*[,;]|\t[ "]*\t)[\s,;"]*[0-9]', text):
        raise InputError(f"'{excerpt(text)}' has an empty cell. Give a number for each.")


def _not_a_table(text: str) -> InputError:
    return InputError(
        f"'{excerpt(text)}' is not a table. Write a digit for each entry, as in 10111000, or "
        "separate whole numbers by dots, commas or spaces."
    )
