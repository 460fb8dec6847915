"""Counting chains of flows: the maximal ones, and all of each length.

Each flow gets a tally, which is added to those of its covers. The tallies outgrow 64 bits, so they
are kept as *digits*: a list of arrays, the lowest digit of all tallies first.

To find the covers, read each down-set as a binary number, and keep each rank in ascending order.
Adding a cone keeps that order, so the n-th flow that can gain it lies just below the n-th flow of
the next rank that can lose it. Adding along the covers of each cone, from the lowest cone up, sums
a function over all flows below each flow. That gives the order polynomial.
"""

from __future__ import annotations

import itertools
import math
from fractions import Fraction

import numpy as np

from ...support.integers import Array
from ...support.progress import tracked
from ..engine import Engine
from .ranks import covers_by_cone, rank_by_rank


def maximal_chain_count(engine: Engine) -> int:
    """The ways from the bottom up to the top. It holds only two ranks at a time."""
    bits = _bits_of_a_digit(engine.size)
    ways = [np.ones(1, np.int64)]
    for many, covers in rank_by_rank(engine):
        sums = [np.zeros(many, np.int64) for _ in ways]
        for total, digit in zip(sums, ways, strict=True):
            np.add.at(total, covers.upper, digit[covers.lower])
        ways = _carried(sums, bits)
    return _last_tally(ways, bits)


def order_polynomial(engine: Engine) -> list[Fraction]:
    """The coefficients of Ω, the constant one first.

    After n rounds, the tally of a flow f counts the chains bottom = f₀ ≤ … ≤ fₙ = f, so that of the
    top is Ω(n). A round replaces each tally by the sum of all at or below it. To do that, go up
    through the cones, and add along the covers that add each.
    """
    covers = covers_by_cone(engine)
    bits = _bits_of_a_digit(engine.count())
    chains = [np.zeros(engine.count(), np.int64)]
    chains[0][0] = 1
    values = [_last_tally(chains, bits)]
    for _ in tracked(range(engine.size), "Counting chains", engine.size):
        for digit, (lower, upper) in itertools.product(chains, covers):
            np.add.at(digit, upper, digit.take(lower))
        chains = _carried(chains, bits)
        values.append(_last_tally(chains, bits))
    return _polynomial_through(values)


def _bits_of_a_digit(summands: int) -> int:
    """The most with which so many digits, and a carry, add up within a signed 64-bit integer."""
    return 62 - summands.bit_length()


def _carried(digits: list[Array], bits: int) -> list[Array]:
    """The same tallies, with each digit below 2^bits again. The arrays are changed in place."""
    carry = np.zeros_like(digits[0])
    for digit in digits:
        digit += carry
        carry = digit >> bits
        digit &= (1 << bits) - 1
    if carry.any():
        return digits + _carried([carry], bits)
    return digits


def _last_tally(digits: list[Array], bits: int) -> int:
    return sum(int(digit[-1]) << bits * place for place, digit in enumerate(digits))


def _polynomial_through(values: list[int]) -> list[Fraction]:
    """The coefficients of the polynomial with these values at 0, 1, 2, …, by Newton's formula.

    It is the sum over k of the k-th difference at 0, times n(n - 1)…(n - k + 1) / k!.

    >>> print(*_polynomial_through([0, 1, 3]))
    0 1/2 1/2
    """
    denominator = math.factorial(len(values) - 1)
    numerators = [0] * len(values)
    falling = [1]  # the coefficients of n(n - 1)…(n - k + 1)
    differences = values
    for k in range(len(values)):
        weight = differences[0] * (denominator // math.factorial(k))
        for power, coefficient in enumerate(falling):
            numerators[power] += weight * coefficient
        falling = [times_n - k * x for times_n, x in zip([0, *falling], [*falling, 0], strict=True)]
        differences = [after - before for before, after in itertools.pairwise(differences)]
    return [Fraction(numerator, denominator) for numerator in numerators]
