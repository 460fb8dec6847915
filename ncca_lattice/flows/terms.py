"""Joins of minimal flows, given by their terms: values, tables and simplification."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Sequence

import numpy as np

from ..support.integers import Array
from ..support.limits import limit
from .distance import distance_matrix, plain_distance, spread, word_array
from .notation import Term, antichains
from .tables import table_dtype
from .words import Word, table_size, word_index

# The work is about the number of distances times ℓ. Up to this much, Python is quicker than NumPy:
# in F(4,3), it joins two minimal flows seven times as fast, and compares them eleven times as fast.
_PLAIN_WORK = 80
_REMEMBERED_WORDS = 1024


def cones(terms: Sequence[Term], words: Array, C: int) -> Array:
    """k - d(a, b), with a row for each term (a, k) and a column for each word b."""
    apexes = word_array([word for word, _ in terms], words.shape[1], C)
    heights = np.array([k for _, k in terms], apexes.dtype)
    result: Array = heights[:, None] - distance_matrix(apexes, words, C)
    return result


def values_of(terms: Sequence[Term], words: Array, C: int) -> Array:
    """The values of the join at the words in the rows of an array, without a table."""
    result: Array = cones(terms, words, C).max(axis=0, initial=0)
    return result


def cones_at(terms: Sequence[Term], word: Word, C: int) -> list[int]:
    """Like `cones` at one word. NumPy pays only for many or long terms."""
    if len(terms) * (len(word) + 3) > _PLAIN_WORK:
        return list(cones(terms, word_array([word], len(word), C), C)[:, 0].tolist())
    return [k - plain_distance(a, word, C) for a, k in terms]


def value_of(terms: Sequence[Term], word: Word, C: int) -> int:
    """Like `values_of` at one word."""
    return max([0, *cones_at(terms, word, C)])


def level_of(word: Word, k: int) -> int:
    """The level ρ of m(word, k)."""
    return (len(word) + 1) * k - sum(j * letter for j, letter in enumerate(word, 1))


def table_of(terms: Iterable[Term], ell: int, C: int) -> Array:
    """The table of the join of terms with distinct words. It must not be changed."""
    if table_size(ell, C) <= _REMEMBERED_WORDS:
        return _remembered_table(tuple(terms), ell, C)
    return _table(terms, ell, C)


def _table(terms: Iterable[Term], ell: int, C: int) -> Array:
    peaks = np.zeros((C + 1) ** ell, table_dtype(ell, C))
    for word, k in terms:
        peaks[word_index(word, C)] = k
    table = spread(peaks, C)
    table.flags.writeable = False
    return table


# Claims and conjectures make the same small flows again and again.
_remembered_table = functools.lru_cache(maxsize=2**12)(_table)


def simplify(terms: Iterable[Term], ell: int, C: int) -> tuple[Term, ...]:
    """The maximal terms, by ascending word. m(a, j) ≤ m(b, k) iff j ≤ k - d(b, a).

    >>> simplify([((1, 1), 1), ((1, 0), 1), ((0, 1), 0)], ell=2, C=1)
    (((1, 0), 1),)
    """
    by_word = {word: k for word, k in sorted(terms) if k > 0}  # The greatest k comes last.
    highest = list(by_word.items())
    if len(highest) < 2:
        return tuple(highest)
    if len(highest) ** 2 * (ell + 3) <= _PLAIN_WORK:
        from_others = []
        for i, (word, _) in enumerate(highest):
            others = highest[:i] + highest[i + 1 :]
            from_others.append(value_of(others, word, C))
    elif (C + 1) ** ell <= min(len(highest) ** 2, limit("table")):
        return antichains(table_of(highest, ell, C)[None], ell, C)[0]
    else:
        reach = cones(highest, word_array([word for word, _ in highest], ell, C), C)
        np.fill_diagonal(reach, 0)
        from_others = reach.max(axis=0).tolist()
    return tuple(term for term, other in zip(highest, from_others, strict=True) if term[1] > other)
