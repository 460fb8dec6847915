"""Left flows as tables. Every function also takes a block of tables, one a row."""

from __future__ import annotations

import numpy as np

from ..support.integers import Array, smallest_dtype
from .distance import across_arcs
from .words import contents, letters, place_values, reversal, table_size


def table_dtype(ell: int, C: int) -> np.dtype[np.generic]:
    """The narrowest type for blocks of flows and the arithmetic on them."""
    return smallest_dtype((ell + 1) * C)


def outputs(tables: Array, C: int) -> Array:
    """The rule table: φ(xwy) = y + f(xw) - f(wy).

    >>> outputs(np.array([0, 1, 1, 1]), C=1).tolist()
    [0, 0, 0, 1, 1, 1, 0, 1]
    """
    # NumPy is slow along a short last axis, so the words come first.
    by_word, block = np.ascontiguousarray(tables.T), (1,) * (tables.ndim - 1)
    y = np.tile(np.arange(C + 1, dtype=tables.dtype), len(by_word)).reshape(-1, *block)
    result: Array = (y + np.repeat(by_word, C + 1, axis=0) - np.tile(by_word, (C + 1, *block))).T
    return result


def is_term(tables: Array, C: int) -> Array:
    """Where m(a, f(a)) belongs to the antichain of f, which is where f can be lowered by 1.

    >>> is_term(np.array([0, 1, 1, 1]), C=1).tolist()
    [False, False, True, False]
    """
    size = tables.shape[-1]
    if size == 1:
        return np.zeros(tables.shape, bool)
    forced = across_arcs(tables, C)
    # The full word has a loop of length 0, which must not count as holding it up.
    inner = size // (C + 1)
    forward = tables[..., inner - 1 : -1 : inner].max(axis=-1)
    backward = (tables[..., -C - 1 : -1] - np.arange(C, dtype=tables.dtype)).max(axis=-1)
    forced[..., -1] = np.maximum(forward, backward)
    result: Array = tables > np.maximum(forced, 0)
    return result


def reflected(tables: Array, ell: int, C: int) -> Array:
    """a ↦ #a - f(a reversed), the flow of the mirrored rule."""
    result: Array = contents(ell, C).astype(tables.dtype) - tables[..., reversal(ell, C)]
    return result


def conjugated(tables: Array) -> Array:
    """a ↦ f(C…C) - f(ā), the flow of the rule with particles and holes swapped."""
    result: Array = tables[..., -1:] - tables[..., ::-1]
    return result


def images(tables: Array, ell: int, C: int) -> tuple[Array, Array, Array]:
    """The images under reflection, under conjugation and under both."""
    mirror = reflected(tables, ell, C)
    return mirror, conjugated(tables), conjugated(mirror)


def precedes(first: Array, second: Array) -> Array:
    """For each row, whether `first` comes strictly before `second` in lexicographic order."""
    rows, place = np.arange(len(first)), (first != second).argmax(axis=1)
    result: Array = first[rows, place] < second[rows, place]
    return result


def right_contents(ell: int, C: int, r2: int) -> Array:
    """#b₂ for every word b₁b₂ with |b₂| = r2: a left flow less this is the two-sided flow."""
    return np.tile(contents(r2, C), (C + 1) ** (ell - r2))


def bagged(tables: Array, ell: int, C: int, n: int) -> Array:
    """The bag map into F(ℓ,nC): pack each cell into bags of n, move the bags by the flow, and
    count the particles in those that cross. Only a cell's leftmost bag may be short.

    >>> bagged(np.array([0, 1]), ell=1, C=1, n=3).tolist()
    [0, 1, 2, 3]
    """
    size, dtype = table_size(ell, n * C), table_dtype(ell, n * C + n)
    cells = np.indices((n * C + 1,) * ell, dtype).reshape(ell, size)
    bags = -(-cells // n)
    packed = sum(map(np.multiply, bags, place_values(ell, C)[:, None]), np.zeros(size, int))
    moving = tables[..., packed].astype(dtype)
    crossing = np.zeros_like(moving)
    for cell, its_bags in zip(reversed(cells), reversed(bags), strict=True):
        taken = np.minimum(moving, its_bags)
        crossing += np.minimum(taken * n, cell)
        moving -= taken
    result: Array = crossing
    return result


def stacked(lower: Array, upper: Array, ell: int, C: int, D: int) -> Array:
    """b ↦ lower(min(b, C)) + upper(max(0, b - C)), letter by letter, in F(ℓ,C+D)."""
    cells = letters(np.arange(table_size(ell, C + D)), ell, C + D)
    low = np.minimum(cells, C)
    result: Array = (
        lower[..., low @ place_values(ell, C)] + upper[..., (cells - low) @ place_values(ell, D)]
    )
    return result
