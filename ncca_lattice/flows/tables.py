"""Left flows as tables. Every function also takes a block of tables, one a row."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np

from ..support.integers import Array, readable, smallest_dtype
from ..support.limits import exceeded, limit
from .distance import across_arcs
from .words import contents, letters, place_values, reversal, table_size

_BATCH = 2**20  # entries


def table_dtype(ell: int, C: int) -> np.dtype[np.generic]:
    """The narrowest type for blocks of flows and the arithmetic on them."""
    return smallest_dtype((ell + 1) * C)


def outputs(tables: Array, C: int) -> Array:
    """The rule table: φ(xwy) = y + f(xw) - f(wy).

    >>> outputs(np.array([0, 1, 1, 1]), C=1).tolist()
    [0, 0, 0, 1, 1, 1, 0, 1]
    """
    # NumPy is slow along a short last axis, so the words come first.
    by_word = np.ascontiguousarray(tables.T)
    block = (1,) * (tables.ndim - 1)
    y = np.tile(np.arange(C + 1, dtype=tables.dtype), len(by_word)).reshape(-1, *block)
    entering = np.repeat(by_word, C + 1, axis=0)
    leaving = np.tile(by_word, (C + 1, *block))
    result: Array = (y + entering - leaving).T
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
    rows = np.arange(len(first))
    place = (first != second).argmax(axis=1)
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
    size = table_size(ell, n * C)
    dtype = table_dtype(ell, n * C + n)
    cells = np.indices((n * C + 1,) * ell, dtype).reshape(ell, size)
    bags = -(-cells // n)  # rounded up
    packed = np.zeros(size, np.int64)  # the index of each word's word of bags
    for its_bags in bags:
        packed = packed * (C + 1) + its_bags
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


def composed(first: Array, second: Array, C: int) -> Array:
    """The flow of two rules in turn: the first one's, plus the second one's on the image."""
    states = outputs(first, C)
    length = second.shape[-1]
    image = np.zeros(first.shape, smallest_dtype(length * (C + 1)))
    while image.shape[-1] < first.shape[-1] * length:  # One more letter gives one more output.
        image = image.repeat(C + 1, axis=-1) * (C + 1)
        image += np.tile(states, image.shape[-1] // states.shape[-1])
    result: Array = np.tile(first, length) + np.take_along_axis(second, image, axis=-1)
    return result


def powers(tables: Array, ell: int, C: int, most: int) -> Iterator[Array]:
    """The flows of 1 to `most` steps. That of p steps has words of pℓ letters."""
    power = tables.astype(table_dtype(most * ell, C))
    yield power
    for _ in range(most - 1):
        power = composed(tables, power, C)
        yield power


def greatest_power(entries: int, ell: int, C: int, more: int = 0) -> int:
    """The greatest p for which a table of so many entries holds the words of pℓ + `more` letters.
    ℓ must not be 0."""
    return next(p for p in itertools.count() if (C + 1) ** ((p + 1) * ell + more) > entries)


def checked_power(name: str, most: int, ell: int, C: int, more: int = 0) -> int:
    """The greatest of the `powers` worth taking, if it is within the limit on a table. At ℓ = 0
    they are all the identity."""
    table_size(ell + more, C)
    if ell == 0:
        return 1
    allowed = greatest_power(limit("table"), ell, C, more)
    if most > allowed:
        size = f"{C + 1}^{readable(most * ell + more)}"
        finding = f"The table for {readable(most)} steps has {size} entries"
        raise exceeded("table", finding, f"At this ell and C, {name} can be at most {allowed}.")
    return most


def in_batches(rows: int, entries: int) -> list[slice]:
    """The rows of a block, in parts that stay small if each row grows to so many entries."""
    step = max(1, _BATCH // entries)
    return [slice(start, start + step) for start in range(0, rows, step)]


def nudges(ell: int, C: int) -> tuple[Array, Array]:
    """The pairs of words (a, b), by index, in which b is a with one particle a cell further right,
    or with one more at either end. A flow is order-preserving iff f(b) - f(a) is always 0 or 1."""
    words = np.arange(table_size(ell, C))
    places = place_values(ell, C).tolist()
    pairs = [np.zeros((2, 0), np.int64)]
    # A particle leaves the letter of one place value for that of another. 0 is the outside.
    moves = list(zip([0, *places], places, strict=False))
    if ell > 1:
        moves.append((0, 1))
    for source, target in moves:
        can_move = words // target % (C + 1) < C
        if source:
            can_move &= words // source % (C + 1) > 0
        a = words[can_move]
        pairs.append(np.stack([a, a - source + target]))
    before, after = np.hstack(pairs)
    return before, after


def are_order_preserving(tables: Array, ell: int, C: int) -> Array:
    """Whether no ring ever overtakes another."""
    before, after = nudges(ell, C)
    gains = tables[..., after] - tables[..., before]
    return np.asarray(((gains >= 0) & (gains <= 1)).all(axis=-1))
