"""Counting F(2,C) by the ranges of its rows, which reaches further than the sweep.

Write a flow as the matrix g(w, y) = f(wy) - y. If row y has the minimum B and the maximum A, the
flow condition says just that column y lies in [A - y, B + C - y]. So once the range of every row
is fixed, the rows are independent, and the count is a sum of products. The rows with exactly the
range [B, A] are counted by inclusion and exclusion from the rows that lie within a range.
"""

from __future__ import annotations

import itertools

import numpy as np

from ...support.integers import Array
from ...support.jit import WIDE_LIMBS, add_product, kernel
from ...support.progress import tracked
from ...support.threads import in_threads

LARGEST_CAPACITY = 8  # Up to here the counts of two rows multiply within 63 bits.


def counts_by_full_word(C: int, *, reorder: bool = False) -> list[int]:
    """For t = 0..2C, the number of flows in F(2,C) with f(CC) = t.

    Reflection makes the list a palindrome. That is not used, so it checks the result. So does
    `reorder`, which takes the rows in another order.
    """
    jobs = []
    for t in range(2 * C + 1):
        ranges = sorted((_ranges(w, t - C, C) for w in range(C + 1)), key=len)
        if ranges[0]:
            if reorder:
                ranges[:-1] = ranges[-2::-1]
            fixed = max(0, C - 4)
            choices = itertools.product(*(range(len(r)) for r in ranges[:fixed]))
            arrays = _arrays(ranges, t - C, C)
            jobs += [(t, arrays, np.array(choice, np.int64)) for choice in choices]

    def work(job: tuple[int, tuple[Array, Array, Array], Array]) -> tuple[int, int]:
        t, arrays, choice = job
        total = np.zeros(WIDE_LIMBS, np.uint64)
        _add_products(total, *arrays, choice)
        return t, int.from_bytes(total.tobytes(), "little")

    counts = [0] * (2 * C + 1)
    for t, part in tracked(in_threads(work, jobs), "Counting", len(jobs)):
        counts[t] += part
    return counts


def _ranges(w: int, corner: int, C: int) -> list[tuple[int, int, int]]:
    """The (w, B, A) that row w may have if g(C, C) = corner.

    Column 0 lies at or above A₀ = 0, and column C at or below the minimum of row C, which is
    therefore the corner. Rows 0 and C cross column w, which gives the other bounds.
    """
    return [
        (w, low, high)
        for high in range(w + 1)
        for low in range(max(high - C, corner - C + w), min(high, corner) + 1)
    ]


def _arrays(
    ranges: list[list[tuple[int, int, int]]], corner: int, C: int
) -> tuple[Array, Array, Array]:
    """The ranges in the form that the kernel reads.

    Cell (B - corner + C)·(C + 2) + A + 1 of a grid stands for the range [B, A].
    overlap[row, choice, cell] is the size of that range's intersection with the column that the
    choice fixes.
    """
    low, high = np.ogrid[corner - C : corner + 2, -1 : C + 1]
    most = max(map(len, ranges))
    overlap = np.zeros((C + 1, most, (C + 2) ** 2), np.int64)
    cell = np.zeros((C + 1, most), np.int64)
    for row, choices in enumerate(ranges):
        for choice, (w, B, A) in enumerate(choices):
            size = np.minimum(high, B + C - w) - np.maximum(low, A - w) + 1
            overlap[row, choice] = np.maximum(size, 0).ravel()
            cell[row, choice] = (B - corner + C) * (C + 2) + A + 1
    return overlap, cell, np.array([len(choices) for choices in ranges])


@kernel
def _add_products(total: Array, overlap: Array, cell: Array, many: Array, fixed: Array) -> None:
    """Add the flows for every choice of ranges that starts with `fixed`."""
    rows, cells = overlap.shape[0], overlap.shape[2]
    last, side = rows - 1, rows + 1
    choice = np.zeros(rows, np.int64)
    for row in range(len(fixed)):
        choice[row] = fixed[row]
    # within[r, c]: the ways to fill the first r columns of one row inside the range c.
    within = np.ones((rows, cells), np.int64)
    exact = np.ones(2 * WIDE_LIMBS, np.int64)
    changed = 0
    while True:
        for row in range(changed, last):
            for c in range(cells):
                within[row + 1, c] = within[row, c] * overlap[row, choice[row], c]
        for final in range(many[last]):
            choice[last] = final
            for row in range(rows):
                c = cell[row, choice[row]]
                exact[row] = (
                    within[last, c] * overlap[last, final, c]
                    - within[last, c - 1] * overlap[last, final, c - 1]
                    - within[last, c + side] * overlap[last, final, c + side]
                    + within[last, c + side - 1] * overlap[last, final, c + side - 1]
                )
                if exact[row] == 0:
                    break
            else:
                e = exact
                add_product(total, (e[0] * e[1], e[2] * e[3], e[4] * e[5], e[6] * e[7], e[8]))
        changed = last - 1
        while changed >= len(fixed) and choice[changed] == many[changed] - 1:
            choice[changed] = 0
            changed -= 1
        if changed < len(fixed):
            return
        choice[changed] += 1
