"""A sieve that rules out a second conserved quantity for most rules, and never wrongly.

Each ring gives an equation that a conserved quantity must meet. If some rings leave only one
dimension modulo a prime, they leave no more among the rationals. A survey for `conserves-more` is
five to ten times as fast with it.
"""

from __future__ import annotations

import numpy as np

from ..support.integers import Array
from ..support.jit import kernel, subroutine

_PRIME = 2**31 - 1


@kernel
def may_conserve_more(
    tables: Array, windows: Array, before: Array, counting: Array, base: int
) -> Array:
    """A row of `windows` goes around a ring and a little further, and `before` has its patterns.
    counting[word] has the patterns with which a word begins."""
    size = counting.shape[1]
    words = len(counting)
    again = round(np.log(words) / np.log(base)) - 1  # windows, which only fill the first word
    result = np.ones(len(tables), np.bool_)
    equations = np.zeros((size, size), np.int64)
    row = np.empty(size, np.int64)
    without_first = np.arange(words) * base % words
    for rule in range(len(tables)):
        equations[:] = 0
        rank = 0
        for ring in range(len(windows)):
            if rank == size - 1:
                break
            word = 0
            for j in range(size):
                row[j] = -before[ring, j]
            for i in range(windows.shape[1]):
                word = without_first[word] + tables[rule, windows[ring, i]]
                for j in range(size if i >= again else 0):
                    row[j] += counting[word, j]
            rank += _adds_to(equations, row)
        result[rule] = rank < size - 1
    return result


@subroutine
def _adds_to(equations: Array, row: Array) -> bool:
    """Reduce the row by the equations, of which the i-th begins in column i. Keep what is left."""
    for i in range(len(row)):
        if row[i] and not equations[i, i]:
            for j in range(len(row)):
                equations[i, j] = row[j]
            return True
        factor = row[i]
        if factor:
            for j in range(i, len(row)):
                row[j] = (row[j] * equations[i, i] - factor * equations[i, j]) % _PRIME
    return False
