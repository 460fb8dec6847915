"""Whole numbers as people, spreadsheets and NumPy write them."""

from __future__ import annotations

import re
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal

from ..support.errors import InputError, excerpt
from ..support.integers import from_decimal
from ..support.limits import require

_EXACT_DIGITS = 15  # in a double, and in a spreadsheet
# Just three zeros after a point or a comma may be a group of thousands.
_DOUBLE = re.compile(r"([0-9]+)(?:\.|[.,]00?|\.0{4,})")
_SCIENTIFIC = re.compile(r"([0-9]+)(?:[.,]([0-9]*))?[eE]([+-]?[0-9]{1,9})")
_ZEROED = re.compile(rf"[0-9]{{{_EXACT_DIGITS}}}0+(?:[.,]0+)?")
_GROUPED = re.compile(r"[0-9]{1,3}([,_'’]|[^\S\t])[0-9]{3}(?:\1[0-9]{3})*")


def read_number(text: str) -> int | None:
    """The whole number that a text spells, or None. One that has lost digits is refused.

    >>> [read_number(x) for x in ("184", "0xB8", "3,422,079,752", "1.840e+02", "0.25", "traffic")]
    [184, 184, 3422079752, 184, None, None]
    """
    if len(text) < 100 and text.isascii() and text.encode().isdigit():
        return int(text)
    match = _SCIENTIFIC.fullmatch(text)
    if match:
        digits = match[1]
        decimals = match[2] or ""
        exponent = int(match[3])
        if len(decimals) < exponent or len(digits) + exponent > _EXACT_DIGITS:
            raise _rounded(text)
        value = Decimal(f"{digits}.{decimals}e{max(exponent, -999)}")
        return int(value) if value == int(value) else None
    match = _DOUBLE.fullmatch(text)
    if match:
        if len(match[1]) > _EXACT_DIGITS:
            raise _rounded(text)
        return int(match[1])
    if re.fullmatch(r"0[xX][0-9a-fA-F]+", text):
        return int(text, 16)
    if not (re.fullmatch(r"[0-9]+", text) or _GROUPED.fullmatch(text)):
        return None
    digits = re.sub(r"[^0-9]", "", text)
    require("code", 3 * len(digits.lstrip("0")) - 3, "The code has over {} bits")
    return from_decimal(digits)


def is_number(text: str) -> bool:
    """Whether the text is a whole number, even a rounded or an overlong one."""
    try:
        return read_number(text) is not None
    except InputError:
        return True


def may_be_rounded(text: str) -> bool:
    """Whether it looks like what a spreadsheet makes of a long number."""
    return bool(_SCIENTIFIC.fullmatch(text) or _ZEROED.fullmatch(text))


def rounds_to(number: int, text: str) -> bool:
    """Whether a text that `may_be_rounded` is this number, but for the digits that were lost.

    >>> rounds_to(3422079752, "3.42208E+09"), rounds_to(3422079752, "3.42210E+09")
    (True, False)
    """
    shown = Decimal(text.replace(",", "."))
    kept = min(len(shown.as_tuple().digits), _EXACT_DIGITS)
    if shown.adjusted() > Decimal(number).adjusted() + 1:
        return False
    # A spreadsheet rounds what it shows, but cuts off the digits that it cannot hold.
    ways = [ROUND_HALF_UP, ROUND_HALF_EVEN]
    if kept == _EXACT_DIGITS:
        ways.append(ROUND_DOWN)
    return any(
        Context(kept, way).plus(Decimal(number)) == Context(kept).plus(shown) for way in ways
    )


def _rounded(text: str) -> InputError:
    return InputError(
        f"The number {excerpt(text)} has been rounded, probably by a spreadsheet, and its last "
        "digits are lost. Give all digits, or the expression."
    )
