"""Listing the flows of a sublattice, in lexicographic order of their tables."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...flows.tables import images, precedes, table_dtype
from ...support.integers import Array
from ...support.limits import limit
from ...support.plain_or_compiled import use_compiled
from ..poset.order import Poset

_PLAIN_SPEED = 5000  # flows a second
_LARGEST_CONES = 2**25


def successor(poset: Poset, table: Array) -> Array | None:
    """The next table, or None after the last. This is the plain way, and it works at any size."""
    size = len(table)
    index = np.arange(size)
    # Raising f at a forces it up at each b with f(b) + d(a, b) = f(a). The sweep finds the
    # earliest such b, where a word that cannot rise counts as earlier than all.
    unit = size + 1
    earliest = poset.graph.gather(table * unit + np.where(table < poset.upper, index + 1, 0), unit)
    raisable = np.flatnonzero(earliest - table * unit == index + 1)
    if len(raisable) == 0:
        return None
    start = np.where(index <= raisable[-1], table, poset.lower)
    start[raisable[-1]] += 1
    return poset.graph.spread(start)


def plain_blocks(poset: Poset, first: Array, rows: int) -> Iterator[Array]:
    """The tables from `first` on, by repeated `successor`."""
    dtype = table_dtype(poset.ell, poset.C)
    table: Array | None = first
    block = []
    while table is not None:
        block.append(table)
        if len(block) == rows:
            yield np.array(block, dtype)
            block = []
        table = successor(poset, table)
    if block:
        yield np.array(block, dtype)


def blocks(poset: Poset, first: Array, at_most: int | None) -> Iterator[Array]:
    """The tables from `first` on, in blocks of about a megabyte or less."""
    # Small lattices have up to about 2^(0.3·size) flows: F(4,1) has 428, on 32 minimal flows.
    many = min(2 ** min(0.3 * poset.size, 60), math.inf if at_most is None else at_most)
    has_cones = poset.size <= limit("poset") and poset.size * len(first) <= _LARGEST_CONES
    if not (has_cones and use_compiled(many / _PLAIN_SPEED)):
        rows = max(1, 2**12 // len(first))
        return take(plain_blocks(poset, first, min(rows, at_most or rows)), at_most)
    from .walk_compiled import compiled_blocks

    rows = max(1, 2**20 // len(first))
    return take(compiled_blocks(poset, first, min(rows, at_most or rows)), at_most)


def take(stream: Iterator[Array], at_most: int | None) -> Iterator[Array]:
    """The first `at_most` rows of a stream of blocks, or all of them."""
    if at_most is None:
        yield from stream
        return
    while at_most > 0:
        block = next(stream, None)
        if block is None:
            return
        yield block[: min(at_most, len(block))]
        at_most -= len(block)


def skip(stream: Iterator[Array], rows: int) -> Iterator[Array]:
    """A stream of blocks without its first rows."""
    for block in stream:
        if rows < len(block):
            yield block[rows:]
        rows = max(0, rows - len(block))


def first_of_their_class(poset: Poset, block: Array) -> Array:
    """The rows that come first in their symmetry class, among its members in the sublattice."""
    first = np.ones(len(block), bool)
    for image in images(block, poset.ell, poset.C):
        first &= ~(poset.holds(image) & precedes(image, block))
    result: Array = block[first]
    return result
