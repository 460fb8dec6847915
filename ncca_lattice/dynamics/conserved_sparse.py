"""Sparse elimination for long conserved quantities, in exact integers. At length 11 it is over 50
times as fast as the dense one alone.

A pattern begins with a letter other than 0, so its index alone names it. Take the change of a
quantity in one step on the line 0…0u0…0. Its second difference, over the first and the last letter
of u, only sees the patterns that span nearly all of u. So each such equation has a few terms.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import numpy as np

from ..flows.windows import window_indices
from ..flows.words import letters
from ..support.integers import Array
from ..support.limits import require
from ..support.progress import tracked

Row = dict[int, int]  # the coefficient of each pattern that has one

_AT_A_TIME = 4096  # equations
_ROOM = 16  # An entry of a dict takes the memory of so many coefficients in an array.


def candidates(table: Array, ell: int, C: int, length: int, few: int) -> tuple[list[Row], bool]:
    """A basis of combinations of patterns that includes all conserved ones, and whether it has no
    others. It stops early, once only a `few` are left."""
    unknowns = [index for index in range((C + 1) ** length) if index % (C + 1)]
    equations = _equations(table, ell, C, length)
    pivots: dict[int, Row] = {}
    held = 0
    while len(unknowns) - len(pivots) > few:
        row = next(equations, None)
        if row is None:
            return _solutions(pivots, unknowns), True
        held += _ROOM * _add(pivots, row)
        require("equations", held, "The equations have grown to the room of {} coefficients")
    return _solutions(pivots, unknowns), False


def canonical(basis: list[Row]) -> list[Row]:
    """The basis of the same space in which each row has a last pattern that no other row uses,
    with a positive coefficient. The rows ascend by that pattern, and have no common factor."""
    pivots: dict[int, Row] = {}
    for row in basis:
        _add(pivots, row)
    _substitute_back(pivots)
    found = []
    for last, row in sorted(pivots.items()):
        common = math.gcd(*row.values()) * (1 if row[last] > 0 else -1)
        found.append({pattern: x // common for pattern, x in sorted(row.items())})
    return found


def _add(pivots: dict[int, Row], row: Row) -> int:
    """Keep what is left of a row under its last pattern, and return its number of terms."""
    while row:
        last = max(row)
        if last not in pivots:
            pivots[last] = row
            break
        row = _eliminated(row, pivots[last], last)
    return len(row)


def _substitute_back(pivots: dict[int, Row]) -> None:
    for last in sorted(pivots):
        for pattern in [key for key in pivots[last] if key != last and key in pivots]:
            pivots[last] = _eliminated(pivots[last], pivots[pattern], pattern)


def _eliminated(row: Row, pivot: Row, pattern: int) -> Row:
    """A positive multiple of the row, less the multiple of the pivot that cancels the pattern."""
    common = math.gcd(pivot[pattern], row[pattern]) * (1 if pivot[pattern] > 0 else -1)
    own = pivot[pattern] // common
    other = row[pattern] // common
    if own > 1:
        row = {key: own * x for key, x in row.items()}
    for key, x in pivot.items():
        left = row.get(key, 0) - other * x
        if left:
            row[key] = left
        else:
            del row[key]
    common = math.gcd(*row.values()) if own > 1 else 1
    return row if common <= 1 else {key: x // common for key, x in row.items()}


def _solutions(pivots: dict[int, Row], unknowns: list[int]) -> list[Row]:
    """One for each pattern without a pivot."""
    _substitute_back(pivots)
    users: dict[int, list[int]] = {free: [] for free in unknowns if free not in pivots}
    for last, row in pivots.items():
        for free in row.keys() - {last}:
            users[free].append(last)
    found = []
    for free, lasts in users.items():
        scale = math.lcm(*(pivots[last][last] for last in lasts))
        solution = {free: scale}
        for last in lasts:
            solution[last] = -pivots[last][free] * scale // pivots[last][last]
        found.append(solution)
    return found


def _equations(table: Array, ell: int, C: int, length: int) -> Iterator[Row]:
    words = np.flatnonzero(np.arange((C + 1) ** (length + ell)) % (C + 1))
    parts = []
    for size in range(1, length + ell + 1):
        own = words[((C + 1) ** (size - 1) <= words) & (words < (C + 1) ** size)]
        for start in range(0, len(own), _AT_A_TIME):
            parts.append((size, own[start : start + _AT_A_TIME]))
    for size, some in tracked(parts, "Eliminating", len(parts)):
        yield from _second_differences(table, ell, C, length, some, size)


def _second_differences(
    table: Array, ell: int, C: int, length: int, words: Array, size: int
) -> Iterator[Row]:
    """An equation for each word u of this size. The pattern 0 stands for none."""
    patterns = [words * (size <= length)]  # Before the step, only u itself spans u.
    signs = [-1]
    for first, last in itertools.product((1, 0), repeat=2):  # whether u keeps these letters
        line = np.pad(letters(words, size, C), ((0, 0), (ell, ell)))
        line[:, ell] *= first
        line[:, ell + size - 1] *= last
        image = table[window_indices(line, ell + 1, C)].astype(np.int64)
        for start in range(ell + 1):  # The cells up to ℓ see the first letter,
            pattern = np.zeros_like(words)
            for end in range(start, min(start + length, size + ell)):
                pattern = pattern * (C + 1) + image[:, end]
                if end >= size - 1:  # and these see the last.
                    patterns.append(pattern * ((image[:, start] > 0) & (image[:, end] > 0)))
                    signs.append(1 if first == last else -1)
    return _summed(np.array(patterns), signs, (C + 1) ** length)


def _summed(patterns: Array, signs: list[int], count: int) -> Iterator[Row]:
    """For each column, the sum of its patterns with these signs. Patterns lie below `count`."""
    columns = patterns.shape[1]
    keys, place = np.unique(patterns + count * np.arange(columns), return_inverse=True)
    sums = np.bincount(place.ravel(), np.repeat(signs, columns)).astype(np.int64)
    is_term = (sums != 0) & (keys % count != 0)
    column, pattern = np.divmod(keys[is_term], count)
    terms = zip(pattern.tolist(), sums[is_term].tolist(), strict=True)
    for many in np.bincount(column).tolist():
        yield dict(itertools.islice(terms, many))
