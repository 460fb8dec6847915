"""Exact Gaussian elimination on integers."""

from __future__ import annotations

import numpy as np

from .integers import Array


def combinations_without(rows: Array, errors: Array) -> Array:
    """A basis of the combinations of the rows whose errors, one row each, add up to 0.

    A row only gets earlier rows added to it, which then go. Its own factor stays positive.

    >>> combinations_without(np.eye(3, dtype=int), np.array([[2], [0], [3]])).tolist()
    [[0, 1, 0], [-3, 0, 2]]
    """
    first = rows.shape[1]
    both = np.hstack([rows, errors])
    while both[:, first:].any():
        column = first + both[:, first:].any(axis=0).argmax()
        pivot, *others = np.flatnonzero(both[:, column])
        if abs(both).max() > 2**24:  # Go on in Python's integers, which do not overflow.
            both = both.astype(object)
        mixed = both[others] * both[pivot, column] - np.outer(both[others, column], both[pivot])
        divisor = np.gcd.reduce(mixed, axis=1, keepdims=True) * np.sign(both[pivot, column])
        both[others] = mixed // divisor
        both = np.delete(both, pivot, axis=0)
    return both[:, :first]


def rank(matrix: Array) -> int:
    size: int = matrix.shape[1]
    return size - len(combinations_without(np.eye(size, dtype=np.int64), matrix.T))
