"""Rules and flows from the definitions alone, as the independent side of a claim.

Nothing here uses the distance, the poset of minimal flows or the comparison theorem.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from ...flows import reference
from ...flows.notation import Term
from ...flows.words import Word, all_words, word_index
from ...support.integers import Array

_ROWS_AT_A_TIME = 2**11
_ROUNDING = 0.01  # The bounds on a state are fractions with a denominator of at most 2ℓ + 1.


@functools.lru_cache(maxsize=16)
def conserving_rules(ell: int, C: int) -> Array:
    """All rule tables that keep the number of particles on every ring of up to 2ℓ + 1 cells.

    It fills in one window at a time, and drops a table once some ring cannot come out right.
    """
    equations = ring_equations(ell, C).astype(np.float32)
    uses = equations[:, :-1]
    particles = equations[:, -1]
    known = np.zeros(uses.shape[1], bool)
    steps = []
    while not known.all():
        # Take the window that most nearly completes rings.
        missing = (uses[:, ~known] > 0).sum(axis=1)
        window = np.where(known, -1, 0.1**missing @ (uses > 0)).argmax()
        known[window] = True
        rings = uses[:, window] > 0
        slack = C * uses[rings][:, ~known].sum(axis=1, keepdims=True)
        # Each of these rings asks that its particles, less those of the other windows, fit here.
        # Dividing by its uses of this window now spares that for each table.
        times = uses[rings][:, [window]]
        steps.append((window, uses[rings] / times, particles[rings, None] / times, slack / times))
    states = np.arange(C + 1, dtype=np.float32)

    def completed(tables: Array, done: int) -> Iterator[Array]:
        if done == len(steps):
            yield tables.astype(np.int8)
            return
        window, counts, wanted, slack = steps[done]
        owed = counts @ tables.T
        np.subtract(wanted, owed, out=owed)
        most = owed.min(axis=0) + _ROUNDING
        owed -= slack
        least = owed.max(axis=0) - _ROUNDING
        rows, values = np.nonzero((least[:, None] <= states) & (states <= most[:, None]))
        for start in range(0, len(rows), _ROWS_AT_A_TIME):
            some = tables[rows[start : start + _ROWS_AT_A_TIME]]
            some[:, window] = values[start : start + _ROWS_AT_A_TIME]
            yield from completed(some, done + 1)

    found = np.concatenate(list(completed(np.zeros((1, uses.shape[1]), np.float32), 0)))
    return np.asfortranarray(found[lexicographic_order(found[:, ::-1])])


def lexicographic_order(tables: Array) -> Array:
    """The order of rows with entries from 0 to 127."""
    return np.ascontiguousarray(tables, np.int8).view(f"S{tables.shape[1]}").ravel().argsort()


def ring_equations(ell: int, C: int) -> Array:
    """For each ring of up to 2ℓ + 1 cells: how often it shows each window, and its particles."""
    rings = (ring for length in range(1, 2 * ell + 2) for ring in all_words(length, C))
    return _equations(
        (((ring * (ell + 2))[: len(ring) + ell], sum(ring)) for ring in rings), ell, C
    )


@functools.lru_cache(maxsize=4)
def line_equations(ell: int, C: int, length: int) -> Array:
    """The same for each row of so many cells between empty ones."""
    margin = (0,) * (ell + 1)
    return _equations(((margin + a + margin, sum(a)) for a in all_words(length, C)), ell, C)


def _equations(lines: Iterable[tuple[Word, int]], ell: int, C: int) -> Array:
    index = {window: i for i, window in enumerate(all_words(ell + 1, C))}
    found = {
        (particles, *sorted(index[line[i : i + ell + 1]] for i in range(len(line) - ell)))
        for line, particles in lines
    }
    rows = [[*np.bincount(row[1:], minlength=len(index)), row[0]] for row in sorted(found)]
    return np.array(rows)


def flows_of(rules: Array, ell: int, C: int, r2: int = 0) -> Array:
    """Solve φ(u) = u[r1] + f(u without its last) - f(u without its first), from f(0…0) = 0."""
    dtype = np.int8 if ell * C < 64 else np.int16
    flows = np.zeros((len(rules), (C + 1) ** ell), dtype, order="F")
    for index, word in itertools.islice(enumerate(all_words(ell, C)), 1, None):
        flows[:, index] = (0, *word)[ell - r2] + flows[:, index // (C + 1)] - rules[:, index]
    return flows


def rules_of(flows: Array, ell: int, C: int, r2: int = 0, windows: Array | None = None) -> Array:
    """The same equation, read from right to left: the outputs at some `windows`, or at all."""
    if windows is None:
        windows = np.arange((C + 1) ** (ell + 1))
    own = (windows // (C + 1) ** r2 % (C + 1)).astype(flows.dtype)
    result: Array = own + flows[:, windows // (C + 1)] - flows[:, windows % (C + 1) ** ell]
    return result


def are_flows(tables: Array, ell: int, C: int) -> Array:
    """Which rows are left flows: 0 at 0…0, with every output y + f(xw) - f(wy) a state."""
    if ell == 0:
        return np.asarray(tables[:, 0] == 0)
    columns = np.ascontiguousarray(tables.T)
    entering = columns.reshape(C + 1, -1, len(tables))
    leaving = (
        columns.reshape(-1, C + 1, len(tables)) - np.arange(C + 1, dtype=tables.dtype)[:, None]
    )
    least = (entering.min(axis=0) - leaving.max(axis=1)).min(axis=0)
    most = (entering.max(axis=0) - leaving.min(axis=1)).max(axis=0)
    return np.asarray((columns[0] == 0) & (least >= 0) & (most <= C))


@functools.lru_cache(maxsize=32)
def all_flows(ell: int, C: int, r2: int = 0) -> Array:
    """The flows of `conserving_rules`."""
    return flows_of(conserving_rules(ell, C), ell, C, r2)


@functools.lru_cache(maxsize=2**13)
def least_flow(word: Word, k: int, C: int, r2: int = 0) -> Array:
    """m(a₁, a₂; k) by its definition: the meet of all flows that are at least k at the word."""
    values, at_most = _sets_of_flows(len(word), C, r2)
    index = word_index(word, C)
    too_low = np.bitwise_or.reduce(at_most[values < k, index], axis=0)
    is_reached = (at_most & ~too_low).any(axis=2)  # by some flow that is not too low
    return np.asarray(values[is_reached.argmax(axis=0)])


@functools.lru_cache(maxsize=32)
def _sets_of_flows(ell: int, C: int, r2: int) -> tuple[Array, Array]:
    """Each value v that a flow has; and for each v and word b, the flows with f(b) ≤ v, as bits."""
    flows = all_flows(ell, C, r2)
    values = np.arange(flows.min(), flows.max() + 1, dtype=flows.dtype)
    at_most = [np.packbits(value >= flows.T, axis=1) for value in values]
    return values, np.array(at_most)


def formula(a: Sequence[int], k: int, b: Sequence[int], C: int) -> int:
    """m(a, k)(b) by Algorithm 1, worked out once for all claims."""
    return _remembered(reference.algorithm1, tuple(a), k, tuple(b), C)


@functools.lru_cache(maxsize=2**16)
def _remembered(algorithm: Callable[..., int], *arguments: object) -> int:
    return algorithm(*arguments)


@functools.lru_cache(maxsize=2**13)
def formula_table(word: Word, k: int, C: int) -> Array:
    """m(word, k) by Algorithm 1, at every word."""
    values = [formula(word, k, b, C) for b in all_words(len(word), C)]
    return np.array(values, np.int16)


@functools.lru_cache(maxsize=2**16)
def is_below(first: tuple[Word, int], second: tuple[Word, int], C: int) -> bool:
    """Whether Algorithm 1 says that the second term reaches the first at its word."""
    return first[1] <= formula(*second, first[0], C)


@functools.lru_cache(maxsize=64)
def contents(ell: int, C: int, last: int | None = None) -> Array:
    """The particles in each word, or in its last letters."""
    cells = np.indices((C + 1,) * ell, np.int16).reshape(ell, (C + 1) ** ell)
    return np.asarray(cells[0 if last is None else ell - last :].sum(axis=0, dtype=np.int16))


def joined(peaks: Array, ell: int, C: int, table_of: Callable[[Word, int], Array]) -> Array:
    """For each row, the maximum of `table_of(a, k)` over the words a at which it has a k > 0."""
    width = len(table_of((0,) * ell, 0))
    dtype = np.int8 if table_of((C,) * ell, ell * C).max() < 60 else np.int16
    result = np.zeros((len(peaks), width), dtype)
    for column, a in zip(np.ascontiguousarray(peaks.T), all_words(ell, C), strict=True):
        rows = np.flatnonzero(column)
        if len(rows):
            tables = np.array([table_of(a, k) for k in range(column.max() + 1)], dtype)
            result[rows] = np.maximum(result.take(rows, 0), tables.take(column[rows], 0))
    return result


def order_of(tables: Array) -> Array:
    """The pointwise order, as a matrix."""
    rows = [(table <= tables).all(axis=1) for table in tables]
    return np.array(rows, bool).reshape(len(tables), len(tables))


def strictly_below(flows: Array, f: Array) -> Array:
    below = flows[(flows <= f).all(axis=1)]
    return np.asarray(below[(below != f).any(axis=1)])


def join_below(flows: Array, f: Array) -> Array:
    """The join of all flows strictly below f, which is f unless that is join-irreducible."""
    return np.asarray(strictly_below(flows, f).max(axis=0, initial=0))


def remaining_terms(given: set[Term], C: int) -> list[Term] | None:
    """The terms that the corrected simplification leaves, unless they have another join."""
    terms = sorted(term for term in given if term[1])
    kept = [x for x in terms if not any(x != y and is_below(x, y, C) for y in terms)]
    if all(any(is_below(x, y, C) for y in kept) for x in terms):
        return kept
    return None


def are_idempotent(tables: Array, ell: int, C: int, r2: int) -> Array:
    """Whether two steps give the same cell as one, on every word of 2ℓ + 1 cells."""
    base = C + 1
    words = np.arange(base ** (2 * ell + 1))
    windows = [words // base ** (ell - i) % base ** (ell + 1) for i in range(ell + 1)]
    once = [tables[:, window].astype(int) for window in windows]
    window_of_the_image = sum(cell * base ** (ell - i) for i, cell in enumerate(once))
    twice = np.take_along_axis(tables, np.asarray(window_of_the_image), axis=1)
    return np.asarray((twice == once[ell - r2]).all(axis=1))
