"""Conserved quantities, by exact linear algebra.

A quantity of length m is a function on the words of m letters, summed around a ring. Up to those
whose sum is constant, each is one combination of *patterns*: the words of up to m letters that
neither begin nor end in 0. A quantity is conserved iff its change in one step is a difference
h(right letters) - h(left letters) on the words of m + ℓ letters (Hattori and Takesue, 1991). That
h can only be the total change along the way from 0…0, so the condition is linear in the quantity.
"""

from __future__ import annotations

import numpy as np

from ..flows.windows import padded, window_indices
from ..flows.words import Word, all_words, spell, table_size, word_index
from ..support.elimination import combinations_without
from ..support.integers import Array, as_int
from ..support.limits import require
from ..support.plain_or_compiled import use_compiled

_AT_A_TIME = 1024  # equations
_PLAIN_SPEED = 2000  # bases a second


class Quantity(dict[Word, int]):
    """The value of each word that has one. `str` says what it counts."""

    description = ""

    def __str__(self) -> str:
        return self.description


def conserved_quantities(table: Array, ell: int, C: int, length: int) -> list[Quantity]:
    """A basis: the particle number, and then the others, those with short patterns first."""
    length = as_int("length", length, least=1, most=64)
    require_equations(ell, C, length)
    patterns, counting = _patterns(C, length)
    particles = Quantity({a: a[0] for a in all_words(length, C) if a[0]})
    particles.description = "the number of particles"
    found = [particles]
    for row in _solutions(table, ell, C, length, counting):
        terms = [(patterns[i], int(row[i])) for i in np.flatnonzero(row)]
        if terms[-1][0] != (C,):  # Only this one is needed to make the particle number.
            values = zip(all_words(length, C), (row @ counting).tolist(), strict=True)
            found.append(Quantity({word: value for word, value in values if value}))
            found[-1].description = _in_words(terms[::-1], C)
    return found


def equation_size(ell: int, C: int, length: int) -> int:
    return int((C + 1) ** (ell + 2 * length))


def require_equations(ell: int, C: int, length: int) -> None:
    finding = f"The equations for quantities of length {length} have {{}} coefficients"
    require("equations", equation_size(ell, C, length), finding, "Take a shorter length.")


def _patterns(C: int, length: int) -> tuple[list[Word], Array]:
    """The patterns, short ones first, and for each the words that begin with it."""
    patterns = [a for n in range(1, length + 1) for a in all_words(n, C) if a[0] and a[-1]]
    words = np.arange(table_size(length, C))
    begins = [words // (C + 1) ** (length - len(a)) == word_index(a, C) for a in patterns]
    return patterns, np.array(begins, np.int64)


def _solutions(table: Array, ell: int, C: int, length: int, counting: Array) -> Array:
    """Rows of coefficients of the patterns. Each has a last pattern that no other row uses."""
    words = np.arange((C + 1) ** (length + ell))
    image = np.zeros_like(words)
    for place in range(length):
        image += table[words // (C + 1) ** place % len(table)].astype(np.int64) * (C + 1) ** place
    source = words // (C + 1) ** ell
    basis = np.hstack([np.eye(len(counting), dtype=np.int64), counting])
    for start in range(0, len(words), _AT_A_TIME):
        values = basis[:, len(counting) :]
        terms = _equations(words[start : start + _AT_A_TIME], length + ell, C)
        errors = np.asarray(
            sum(sign * (values[:, image[u]] - values[:, source[u]]) for sign, u in terms)
        )
        basis = combinations_without(basis, errors)
        if len(basis) == 1:  # The particle number is always left.
            break
    return basis[:, : len(counting)]


def _equations(words: Array, length: int, C: int) -> list[tuple[int, Array]]:
    """For each word, the signs and the words whose changes must add up to 0. They are a round trip
    from 0…0: to the word's left letters, through the word, and back from its right letters."""
    left, right = words // (C + 1), words % (C + 1) ** (length - 1)
    ways = [
        (sign, end // (C + 1) ** i)
        for i in range(length - 1)
        for sign, end in ((1, left), (-1, right))
    ]
    return [(1, words), *ways]


def _in_words(terms: list[tuple[Word, int]], C: int) -> str:
    parts = []
    for pattern, factor in terms:
        times = f"{abs(factor)} times " * (abs(factor) != 1)
        parts.append(
            f"{'minus' if factor < 0 else 'plus'} {times}the number of {spell(pattern, C)}"
        )
    return ", ".join(parts).removeprefix("plus ")


def are_state_conserving(tables: Array, ell: int, C: int) -> Array:
    """For each rule table, whether it keeps the number of cells in each state."""
    windows, result = np.arange(tables.shape[1]), np.ones(len(tables), bool)
    terms = _equations(windows, ell + 1, C)
    for state in range(1, C):  # The width and the particles then fix the other two numbers.
        gains = np.ascontiguousarray((tables[result] == state).T).view(np.int8)
        change = gains - (windows // (C + 1) ** ell == state).view(np.int8)[:, None]
        result[result] = ~np.asarray(sum(sign * change[u] for sign, u in terms)).any(axis=0)
    return result


def conserve_more(tables: Array, ell: int, C: int, length: int) -> Array:
    """For each rule table, whether it has a second conserved quantity of this length."""
    require_equations(ell, C, length)
    result, counting = np.ones(len(tables), bool), _patterns(C, length)[1]
    if use_compiled(len(tables) / _PLAIN_SPEED):
        from .conserved_compiled import may_conserve_more

        rng = np.random.default_rng(0)
        rings = rng.integers(C + 1, size=(3 * len(counting) + 12, 8 * (ell + length)))
        windows = window_indices(padded(rings, ell + length - 1, 0), ell + 1, C)
        before = counting.T[window_indices(padded(rings, length - 1, 0), length, C)].sum(axis=1)
        result = may_conserve_more(
            np.ascontiguousarray(tables), windows, before, counting.T.copy(), C + 1
        )
    result[result] = [len(_solutions(x, ell, C, length, counting)) > 1 for x in tables[result]]
    return result
