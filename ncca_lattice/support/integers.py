"""Integers of any size: as arguments, as text, as digits and as array elements."""

from __future__ import annotations

import math
import operator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError, excerpt

Array = NDArray[Any]

_DIVMOD: Any = np.frompyfunc(divmod, 2, 2)  # NumPy's own does not take Python's integers.


def as_int(name: str, value: Any, least: int | None = 0, most: int | None = None) -> int:
    """`value` as an int, if it is a whole number in the range.

    >>> as_int("C", 0, least=1)
    Traceback (most recent call last):
    ncca_lattice.support.errors.InputError: C must be at least 1, not 0.
    """
    try:
        number = int(operator.index(value))
    except TypeError:
        if not isinstance(value, Fraction) or value.denominator != 1:
            shown = excerpt(repr(value))
            raise InputError(f"{name} must be a whole number, not {shown}.") from None
        number = value.numerator
    if least is not None and number < least:
        raise InputError(f"{name} must be at least {least}, not {readable(number)}.")
    if most is not None and number > most:
        raise InputError(f"{name} must be at most {readable(most)}, not {readable(number)}.")
    return number


def as_real(name: str, value: Any) -> float:
    """A number of any kind as a float. A text may also be a fraction, such as "1/3"."""
    try:
        if isinstance(value, str) and "/" in value:
            above, below = value.split("/")
            return float(above) / float(below)
        return float(value)
    except (TypeError, ValueError, ArithmeticError):
        raise InputError(f"{name} must be a number, not {excerpt(repr(value))}.") from None


def as_timeout(value: float) -> float:
    seconds = as_real("The timeout", value)
    if not seconds > 0:
        raise InputError(f"The timeout must be above 0 seconds, not {value}.")
    return seconds


def as_int_array(name: str, values: Any) -> Array:
    """`values` as an array of integers. Nothing is rounded to get there."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"The rows of {name} differ in length.") from None
    if array.dtype.kind == "i":
        return array
    if array.dtype.kind == "O":  # the numbers of sympy or Sage, or fractions
        with suppress(InputError, OverflowError):
            numbers = [as_int(name, x, least=None) for x in array.flat]
            return np.array(numbers, np.int64).reshape(array.shape)
    if array.dtype.kind in "ubf" and np.all(np.abs(array * 1.0) < 2**53):
        integers = array.astype(np.int64)
        if np.array_equal(integers, array):
            return integers
    raise InputError(f"Give {name} as a list or array of whole numbers that fit in 64 bits.")


def to_decimal(number: int) -> str:
    """Like `str`, but without Python's limit of 4,300 digits."""
    return str(number) if number.bit_length() < 2000 else str(Decimal(number))


def from_decimal(digits: str) -> int:
    """Like `int`, but without Python's limit of 4,300 digits."""
    return int(digits) if len(digits) < 600 else int(Decimal(digits))


def readable(number: int) -> str:
    """A number for a message.

    >>> readable(5448642), readable(2**200)
    ('5,448,642', 'about 1.6e60')
    """
    if abs(number) < 10**40:
        return f"{number:,}"
    exponent, fraction = divmod(math.log10(abs(number)), 1)
    return f"about {'-' if number < 0 else ''}{10**fraction:.1f}e{exponent:.0f}"


def counted(number: int, noun: str, plural: str = "") -> str:
    """A number with its noun.

    >>> counted(1, "flow"), counted(1200, "flow"), counted(2, "density", "densities")
    ('1 flow', '1,200 flows', '2 densities')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def smallest_dtype(largest: int) -> np.dtype[Any]:
    """The narrowest signed type that holds ±`largest`; Python's own integers if none does."""
    return np.min_scalar_type(-largest - 1)


def from_digits(digits: Array, base: int) -> list[int]:
    """The number that each row spells, least significant digit first.

    >>> from_digits(np.array([[0, 0, 0, 1, 1, 1, 0, 1]]), 2)
    [184]
    """
    group = max(1, 62 // base.bit_length())
    powers = base ** np.arange(group, dtype=np.int64)
    padded = np.pad(digits, ((0, 0), (0, -digits.shape[1] % group)))
    parts = (padded.reshape(len(digits), padded.shape[1] // group, group) @ powers).astype(object)
    weight = base**group
    while parts.shape[1] > 1:  # Combining neighbours keeps the factors of equal size.
        if parts.shape[1] % 2:
            parts = np.hstack([parts, np.zeros((len(parts), 1), object)])
        parts = parts[:, ::2] + parts[:, 1::2] * weight
        weight *= weight
    return list(parts[:, 0])


def to_digits(number: int, base: int, length: int) -> list[int]:
    """The `length` lowest digits of a number, least significant first.

    >>> to_digits(184, 2, 8)
    [0, 0, 0, 1, 1, 1, 0, 1]
    """
    if length <= 32:
        return [number // base**i % base for i in range(length)]
    half = length // 2
    high, low = divmod(number, base**half)
    return to_digits(low, base, half) + to_digits(high, base, length - half)


def digit_rows(numbers: list[int], base: int, length: int) -> Array:
    """The digits of each number below base^length, as rows, least significant first."""
    if length > 1024:
        return np.array([to_digits(x, base, length) for x in numbers], np.int64).reshape(-1, length)
    # Python cuts the numbers into machine words, and NumPy these into digits.
    group = int(62 / math.log2(base))
    rest = np.array(numbers, object)
    digits = np.empty((length, len(numbers)), smallest_dtype(base))
    for start in range(0, length, group):
        if start + group < length:
            rest, word = _DIVMOD(rest, base**group)
        else:
            word = rest
        word = word.astype(np.int64)
        for place in range(start, min(length, start + group)):
            higher = word // base
            digits[place] = word - higher * base
            word = higher
    return digits.T
