"""Conserved quantities, by exact linear algebra.

A quantity of length m is a function on the words of m letters, summed around a ring. Up to those
whose sum is constant, each is one combination of *patterns*: the words of up to m letters that
neither begin nor end in 0. A quantity is conserved iff its change in one step is a difference
h(right letters) - h(left letters) on the words of m + ℓ letters (Hattori and Takesue, 1991). That
h can only be the total change along the way from 0…0, so the condition is linear in the quantity.
"""

from __future__ import annotations

import collections
import itertools
from typing import Any

import numpy as np

from ..flows.windows import padded, window_indices
from ..flows.words import Word, all_words, spell, table_size
from ..support.elimination import combinations_without
from ..support.integers import Array, as_int, to_digits
from ..support.limits import require
from ..support.plain_or_compiled import use_compiled
from .conserved_sparse import Row, candidates, canonical

_FEW = 16  # candidates
_AT_A_TIME = 1024  # equations
_MOST_SIEVED = 256  # words; for more, the sparse elimination is quicker than the dense sieve
_PLAIN_SPEED = 2000  # bases a second


class Quantity(dict[Word, int]):
    """The value of each word that has one. `str` and `repr` say what it counts."""

    description = ""

    def __str__(self) -> str:
        return self.description

    def __repr__(self) -> str:
        return f"<Quantity: {self}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))


def conserved_quantities(table: Array, ell: int, C: int, length: int) -> list[Quantity]:
    """A basis: the particle number, and then the others, those with short patterns first."""
    length = as_int("length", length, least=1, most=64)
    require_equations(ell, C, length)
    particles = Quantity({a: a[0] for a in all_words(length, C) if a[0]})
    particles.description = "the number of particles"
    found = [particles]
    words = list(all_words(length, C))
    for row in canonical(_solutions(table, ell, C, length)):
        if max(row) != C:  # Only this one is needed to make the particle number.
            values = collections.Counter[int]()
            for pattern, factor in row.items():
                values.update(dict.fromkeys(_beginning_with(pattern, C, length), factor))
            found.append(Quantity({words[i]: x for i, x in sorted(values.items()) if x}))
            found[-1].description = _in_words(row, C)
    return found


def require_equations(ell: int, C: int, length: int) -> None:
    """Past 128 unknowns the equations are sparse, and one costs no more than so many terms."""
    size = (C + 1) ** (ell + length) * min((C + 1) ** length, 128)
    finding = f"The equations for quantities of length {length} cost as much as {{}} coefficients"
    require("equations", size, finding, "Take a shorter length.")
    table_size(length, C)


def _beginning_with(pattern: int, C: int, length: int) -> range:
    """The indices of the words that begin with a pattern."""
    many = 1
    while pattern * many < (C + 1) ** (length - 1):
        many *= C + 1
    return range(pattern * many, (pattern + 1) * many)


def _values(basis: list[Row], C: int, length: int) -> Array:
    """For each combination of patterns, its value at each word."""
    is_small = all(abs(x) < 2**24 for row in basis for x in row.values())
    values = np.zeros((len(basis), (C + 1) ** length), np.int64 if is_small else object)
    for own, row in zip(values, basis, strict=True):
        for pattern, factor in row.items():
            words = _beginning_with(pattern, C, length)
            own[words.start : words.stop] += factor
    return values


def _solutions(table: Array, ell: int, C: int, length: int) -> list[Row]:
    """A basis of the conserved combinations of patterns. Sparse elimination leaves a few
    candidates, and these are put to all equations at once."""
    rows, are_conserved = candidates(table, ell, C, length, _FEW)
    if are_conserved:
        return rows
    words = np.arange((C + 1) ** (length + ell))
    image = np.zeros_like(words)
    for place in range(length):
        image += table[words // (C + 1) ** place % len(table)].astype(np.int64) * (C + 1) ** place
    source = words // (C + 1) ** ell
    # A row has its factor for each candidate, and then its value at each word.
    basis = np.hstack([np.eye(len(rows), dtype=np.int64), _values(rows, C, length)])
    for start in range(0, len(words), _AT_A_TIME):
        values = basis[:, len(rows) :]
        terms = _equations(words[start : start + _AT_A_TIME], length + ell, C)
        changes = (sign * (values[:, image[u]] - values[:, source[u]]) for sign, u in terms)
        errors = np.asarray(sum(changes))
        if errors.any():
            basis = combinations_without(basis, errors)
        if len(basis) == 1:  # The particle number is always left.
            break
    return [_combined(rows, factors) for factors in basis[:, : len(rows)].tolist()]


def _combined(rows: list[Row], factors: list[int]) -> Row:
    total = collections.Counter[int]()
    for row, factor in zip(rows, factors, strict=True):
        total.update({pattern: factor * x for pattern, x in row.items()})
    return {pattern: x for pattern, x in total.items() if x}


def _equations(words: Array, length: int, C: int) -> list[tuple[int, Array]]:
    """For each word, the signs and the words whose changes must add up to 0. They are a round trip
    from 0…0: to the word's left letters, through the word, and back from its right letters."""
    left = words // (C + 1)
    right = words % (C + 1) ** (length - 1)
    terms = [(1, words)]
    for i in range(length - 1):
        terms.append((1, left // (C + 1) ** i))
        terms.append((-1, right // (C + 1) ** i))
    return terms


def _in_words(row: Row, C: int) -> str:
    parts = []
    for index, factor in reversed(row.items()):
        padded_pattern = to_digits(index, C + 1, index.bit_length())[::-1]
        pattern = itertools.dropwhile(lambda letter: letter == 0, padded_pattern)
        sign = "minus" if factor < 0 else "plus"
        times = f"{abs(factor)} times " if abs(factor) != 1 else ""
        parts.append(f"{sign} {times}the number of {spell(pattern, C)}")
    return ", ".join(parts).removeprefix("plus ")


def are_state_conserving(tables: Array, ell: int, C: int) -> Array:
    """For each rule table, whether it keeps the number of cells in each state."""
    windows = np.arange(tables.shape[1])
    result = np.ones(len(tables), bool)
    terms = _equations(windows, ell + 1, C)
    for state in range(1, C):  # The width and the particles then fix the other two numbers.
        gains = np.ascontiguousarray((tables[result] == state).T).view(np.int8)
        change = gains - (windows // (C + 1) ** ell == state).view(np.int8)[:, None]
        errors = np.asarray(sum(sign * change[u] for sign, u in terms))
        result[result] = ~errors.any(axis=0)
    return result


def conserve_more(tables: Array, ell: int, C: int, length: int) -> Array:
    """For each rule table, whether it has a second conserved quantity of this length."""
    require_equations(ell, C, length)
    result = np.ones(len(tables), bool)
    if (C + 1) ** length <= _MOST_SIEVED and use_compiled(len(tables) / _PLAIN_SPEED):
        result = _sieved(tables, ell, C, length)
    result[result] = [len(_solutions(x, ell, C, length)) > 1 for x in tables[result]]
    return result


def _sieved(tables: Array, ell: int, C: int, length: int) -> Array:
    """Whether some random rings leave room for a second quantity."""
    from .conserved_compiled import may_conserve_more

    patterns = [{i: 1} for i in range((C + 1) ** length) if i % (C + 1)]
    counting = _values(patterns, C, length).T.copy()
    rng = np.random.default_rng(0)
    rings = rng.integers(C + 1, size=(3 * len(patterns) + 12, 8 * (ell + length)))
    windows = window_indices(padded(rings, ell + length - 1, 0), ell + 1, C)
    words = window_indices(padded(rings, length - 1, 0), length, C)
    before = counting[words].sum(axis=1)
    return may_conserve_more(np.ascontiguousarray(tables), windows, before, counting, C + 1)
