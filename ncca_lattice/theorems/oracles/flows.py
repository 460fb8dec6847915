"""The definitions, for one flow at a time. They look only at a flow's values."""

from __future__ import annotations

import functools

import numpy as np

from ...flows.flow import FlowSum
from ...flows.words import Word, all_words, word_index
from ...support.integers import Array
from . import rules


def is_flow(f: FlowSum) -> bool:
    """Whether f(0…0) = 0, and each output of its rule is a state."""
    return bool(rules.are_flows(f.table[None], f.ell, f.C)[0])


def is_below(f: FlowSum, g: FlowSum) -> bool:
    """Whether f ≤ g at every word."""
    return bool((f.table <= g.table).all())


def outputs_of(f: FlowSum, windows: Array | None = None) -> Array:
    """φ(u) = u[r1] + f(u[:-1]) − f(u[1:]), at the windows with these indices, or at all."""
    return np.asarray(rules.rules_of(f.table[None], f.ell, f.C, f.r2, windows)[0])


def by_the_formula(f: FlowSum, b: Word) -> int:
    """The greatest value that Algorithm 1 gives a term of f."""
    return max(rules.formula(m.word, m.k, b, f.C) for m in f.terms)


def identity_flow(ell: int, C: int, r2: int) -> FlowSum:
    """The identity rule with r2 cells to the right has the left flow #b₂."""
    return FlowSum.from_table(rules.contents(ell, C, r2), C=C)


def eta(word: Word, n: int) -> Word:
    """The paper's η, which multiplies each letter by n."""
    return tuple(n * x for x in word)


@functools.lru_cache(maxsize=128)
def eta_indices(length: int, C: int, n: int) -> Array:
    """For each word's index, that of its image under η."""
    return np.array([word_index(eta(a, n), n * C) for a in all_words(length, C)])


def simulates(large: FlowSum, small: FlowSum, n: int) -> bool:
    """Whether the large rule maps each window η(u) to n times the small rule's φ(u)."""
    windows = eta_indices(small.ell + 1, small.C, n)
    return np.array_equal(outputs_of(large, windows), n * outputs_of(small))


@functools.lru_cache(maxsize=64)
def ring_of_all_windows(ell: int, C: int) -> Word:
    """A de Bruijn sequence: always add the largest letter that makes a new window."""
    line = (0,) * ell
    seen = set()
    while new := [y for y in range(C + 1) if (*line[len(line) - ell :], y) not in seen]:
        seen.add((*line[len(line) - ell :], new[-1]))
        line = (*line, new[-1])
    return line[ell:]


@functools.lru_cache(maxsize=64)
def windows_around(ring: Word, ell: int, C: int) -> Array:
    """For each cell of a ring, the index of the window that ends in it."""
    line = ring[len(ring) - ell :] + ring
    return np.array([word_index(line[i : i + ell + 1], C) for i in range(len(ring))])


@functools.lru_cache(maxsize=32)
def stack_parts(length: int, C: int, D: int) -> tuple[Array, Array]:
    """For each word over 0..C+D, the indices of its lower and of its upper part."""
    cells = np.indices((C + D + 1,) * length).reshape(length, (C + D + 1) ** length)
    lower = np.minimum(cells, C)
    zero = np.zeros(cells.shape[1], int)
    return zero + word_index(tuple(lower), C), zero + word_index(tuple(cells - lower), D)


def mirrored_windows(ell: int, C: int) -> Array:
    """For each window's index, that of the window read backwards."""
    return np.array([word_index(u[::-1], C) for u in all_words(ell + 1, C)])


def swapped_windows(ell: int, C: int) -> Array:
    """For each window's index, that of the window with particles and holes swapped."""
    return np.array([word_index(tuple(C - x for x in u), C) for u in all_words(ell + 1, C)])
