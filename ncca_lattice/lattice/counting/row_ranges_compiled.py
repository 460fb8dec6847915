"""Counting F(2,C) by the ranges of its rows, which reaches further than the sweep.

Write a flow as the matrix g(w, y) = f(wy) - y. If row y has the minimum B and the maximum A, the
flow condition says just that column y lies in [A - y, B + C - y]. So once the range of every row
is fixed, the rows are independent, and the count is a sum of products. The rows with exactly the
range [B, A] are counted by inclusion and exclusion from the rows that lie within a range.
"""

from __future__ import annotations

import functools
import itertools
import math
from typing import NamedTuple

import numpy as np

from ...support.integers import Array
from ...support.intrinsics import plus_product
from ...support.jit import kernel, subroutine

Range = tuple[int, int]  # (B, A)

# Up to this capacity, one row's count fits in 31 bits and the total in 256.
LARGEST_CAPACITY = 8


class RowRanges(NamedTuple):
    """The flows of F(2,C), for C ≥ 3, with f(CC) = t and these ranges of the rows 0 and C."""

    C: int
    t: int
    first: Range
    last: Range

    def products(self) -> int:
        """The number of products that make up the count."""
        return math.prod(len(_ranges(w, self.t, self.C)) for w in range(1, self.C))

    def conjugate(self) -> RowRanges:
        """The part into which conjugation maps this one, since it turns g(w, y) into
        g(C, C) - g(C - w, C - y). No count uses this, so it checks them."""
        corner = self.t - self.C
        last, first = ((corner - A, corner - B) for B, A in (self.first, self.last))
        return self._replace(first=first, last=last)

    def size(self) -> int:
        """The number of these flows."""
        C, t = self.C, self.t
        *arrays, many = _arrays(C, t)
        start = _ranges(0, t, C).index(self.first), _ranges(C, t, C).index(self.last)
        total = np.zeros(4, np.uint64)
        # Many short calls let Ctrl-C through.
        for more in itertools.product(*map(range, many[2 : max(2, C - 4)])):
            _add_products(total, np.array([*start, *more]), many, *arrays)
        return int.from_bytes(total.tobytes(), "little")


def parts_at(C: int, t: int) -> list[RowRanges]:
    """The flows with f(CC) = t, in parts."""
    ends = itertools.product(_ranges(0, t, C), _ranges(C, t, C))
    parts = (RowRanges(C, t, first, last) for first, last in ends)
    return [part for part in parts if part.products()]


def _ranges(w: int, t: int, C: int) -> list[Range]:
    """The ranges that row w may have if g(C, C) is t - C, the corner.

    Column 0 lies at or above A₀ = 0, and column C at or below the minimum of row C, which is
    therefore the corner. Rows 0 and C cross column w, which gives the other bounds.
    """
    corner = t - C
    return [
        (low, high)
        for high in range(w + 1)
        for low in range(max(high - C, corner - C + w), min(high, corner) + 1)
    ]


@functools.lru_cache(maxsize=4)
def _arrays(C: int, t: int) -> tuple[Array, ...]:
    """What the kernel reads. The two rows with most ranges are *inner*, and the others *outer*.

    Cell (B - corner + C)·(C + 2) + A + 1 of a grid stands for the range [B, A], and the `cells` of
    a choice are the four ranges of its inclusion and exclusion. overlap[row, choice, cell] is the
    size of that range's intersection with the column that the choice fixes. Along the last axis of
    the `inner` arrays run the pairs of choices for the inner rows.
    """
    rows = [0, C, *sorted(range(1, C), key=lambda w: len(_ranges(w, t, C)))]
    many = np.array([len(_ranges(w, t, C)) for w in rows])
    corner = t - C
    side = C + 2
    low, high = np.ogrid[corner - C : corner + 2, -1 : C + 1]
    overlap = np.zeros((C + 1, many.max(), side**2), np.uint8)
    cells = np.zeros((C + 1, many.max(), 4), np.int64)
    for row, w in enumerate(rows):
        for choice, (B, A) in enumerate(_ranges(w, t, C)):
            size = np.minimum(high, B + C - w) - np.maximum(low, A - w) + 1
            overlap[row, choice] = np.maximum(size, 0).ravel()
            cells[row, choice] = (B - corner + C) * side + A + 1 + np.array([0, side - 1, -1, side])
    one, other = np.divmod(np.arange(many[-2] * many[-1]), many[-1])
    inner_columns = np.ascontiguousarray((overlap[-2, one] * overlap[-1, other]).T)
    inner_cells = np.hstack([cells[-2, one], cells[-1, other]]).T
    inner_own = np.take_along_axis(inner_columns, inner_cells, 0).astype(np.int32, "C")
    inner_overlap = np.ascontiguousarray(overlap[:-2][:, :, inner_cells])
    return overlap, cells, inner_columns, inner_own, inner_overlap, many


@kernel
def _add_products(
    total: Array,
    fixed: Array,
    many: Array,
    overlap: Array,
    cells: Array,
    inner_columns: Array,
    inner_own: Array,
    inner_overlap: Array,
) -> None:
    """Add the flows for every choice of ranges that starts with `fixed`."""
    outer = len(many) - 2
    pairs = inner_own.shape[1]
    choice = np.zeros(outer, np.int64)
    for row in range(len(fixed)):
        choice[row] = fixed[row]
    # The ways to fill the first r outer columns of a row: within[r, c] inside the range c, and
    # inner[r] inside the inner rows' eight ranges, with the inner columns too.
    within = np.ones((outer + 1, overlap.shape[2]), np.int32)
    inner = np.empty((outer + 1, 8, pairs), np.int32)
    for d in range(8):
        for j in range(pairs):
            inner[0, d, j] = inner_own[d, j]
    exact = np.ones((LARGEST_CAPACITY + 1, pairs), np.uint32)
    changed = 0
    while True:
        for row in range(changed, outer):
            _multiply(within[row + 1], within[row], overlap[row, choice[row]])
            for d in range(8):
                _multiply(inner[row + 1, d], inner[row, d], inner_overlap[row, choice[row], d])
        for row in range(outer):
            _exact_outer(exact[row], cells[row, choice[row]], within[outer], inner_columns)
        _exact_inner(exact[outer], inner[outer, :4])
        _exact_inner(exact[outer + 1], inner[outer, 4:])
        _add_columns(total, exact)
        changed = _next_choice(choice, many, len(fixed))
        if changed < len(fixed):
            return


@subroutine
def _next_choice(choice: Array, many: Array, fixed: int) -> int:
    """Count on like an odometer. Returns the first row that changed, or one below `fixed`."""
    row = len(choice) - 1
    while row >= fixed and choice[row] == many[row] - 1:
        choice[row] = 0
        row -= 1
    if row >= fixed:
        choice[row] += 1
    return row


@subroutine
def _exact_outer(out: Array, four: Array, ways: Array, columns: Array) -> None:
    """Inclusion and exclusion over four ranges, for an outer row."""
    a, b, c, d = four[0], four[1], four[2], four[3]
    p, q, r, s = ways[a], ways[b], ways[c], ways[d]
    w, x, y, z = columns[a], columns[b], columns[c], columns[d]
    for j in range(len(out)):
        out[j] = p * w[j] + q * x[j] - r * y[j] - s * z[j]


@subroutine
def _exact_inner(out: Array, four: Array) -> None:
    for j in range(len(out)):
        out[j] = four[0, j] + four[1, j] - four[2, j] - four[3, j]


@subroutine
def _multiply(out: Array, left: Array, right: Array) -> None:
    for j in range(len(out)):
        out[j] = left[j] * right[j]


@kernel
def _add_columns(total: Array, e: Array) -> None:
    """Add the product of each column of nine numbers."""
    wide = (total[0], total[1], total[2], total[3])
    fit = True
    for row in range(3):
        fit &= _bound(e[row]) * _bound(e[row + 3]) * _bound(e[row + 6]) < 2.0**63
    if fit:  # Nearly always, and then it takes a third of the wide multiplications.
        for j in range(e.shape[1]):
            a = e[0, j] * e[3, j] * e[6, j]
            b = e[1, j] * e[4, j] * e[7, j]
            wide = plus_product(wide, (a, b, e[2, j] * e[5, j] * e[8, j]))
    else:
        for j in range(e.shape[1]):
            twos = e[0, j] * e[1, j], e[2, j] * e[3, j], e[4, j] * e[5, j], e[6, j] * e[7, j]
            wide = plus_product(wide, (*twos, np.uint64(e[8, j])))
    total[0], total[1], total[2], total[3] = wide


@subroutine
def _bound(numbers: Array) -> float:
    bits = np.uint32(0)
    for j in range(len(numbers)):
        bits = np.uint32(bits | numbers[j])
    return float(bits)
