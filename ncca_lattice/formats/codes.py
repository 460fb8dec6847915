"""Wolfram codes: the number Σ φ(u)·(C+1)^index(u), and its spelling."""

from __future__ import annotations

import math
import re

import numpy as np

from ..flows.flow import FlowSum, left_table
from ..flows.tables import outputs
from ..flows.words import check_parameters, table_size
from ..support.errors import InputError, excerpt
from ..support.integers import Array, as_int, from_decimal, from_digits, readable, to_digits
from ..support.limits import require
from .tables import flow_of_ascending

# A double keeps 15 digits. Three zeros after a point or a comma may be a group of thousands.
_DOUBLE = re.compile(r"([0-9]{1,15})[.,]00?")
_ROUNDED = re.compile(r"[0-9]+(?:[.,][0-9]*)?[eE]\+?[0-9]+|[0-9]{16,}\.00?")
_GROUPED = re.compile(r"[0-9]{1,3}([,_'’\s])[0-9]{3}(?:\1[0-9]{3})*")


def require_code(ell: int, C: int) -> None:
    """Refuse a lattice whose codes are past the limit."""
    bits = math.ceil(table_size(ell + 1, C) * math.log2(C + 1))
    require("code", bits, f"A code in F({ell},{C}) has {{}} bits", "Use the expression instead.")


def codes(tables: Array, ell: int, C: int) -> list[int]:
    """The code of each flow in a block of left tables."""
    require_code(ell, C)
    return from_digits(outputs(tables, C), C + 1)


def code_of(flow: FlowSum) -> int:
    require_code(flow.ell, flow.C)
    return codes(left_table(flow)[None], flow.ell, flow.C)[0]


def flow_of_code(code: int, ell: int, C: int) -> FlowSum:
    """The flow of the rule with a code, with r2 = ⌊ℓ/2⌋."""
    (ell, C), code = check_parameters(ell, C), as_int("A code", code)
    require_code(ell, C)
    size = table_size(ell + 1, C)
    if code >= (C + 1) ** size:
        raise InputError(
            f"The code {readable(code)} is too large for ell = {ell} and C = {C}, where codes lie "
            f"below {C + 1}^{size}. Check ell and C."
        )
    return flow_of_ascending(np.array(to_digits(code, C + 1, size)), ell, C)


def read_code(text: str) -> int | None:
    """The number that a text spells in decimal or hexadecimal, or None if it is no number.

    >>> read_code("184"), read_code("0xB8"), read_code("3,422,079,752"), read_code("traffic")
    (184, 184, 3422079752, None)
    """
    if _ROUNDED.fullmatch(text):
        raise InputError(
            f"The code {excerpt(text)} has been rounded, probably by a spreadsheet, and its last "
            "digits are lost. Give all digits, or the expression."
        )
    if double := _DOUBLE.fullmatch(text):
        return int(double[1])
    if re.fullmatch(r"0[xX][0-9a-fA-F]+", text):
        return int(text, 16)
    if not (re.fullmatch(r"[0-9]+", text) or _GROUPED.fullmatch(text)):
        return None
    digits = re.sub(r"[^0-9]", "", text)
    require("code", 3 * len(digits.lstrip("0")) - 3, "The code has over {} bits")
    return from_decimal(digits)
