"""The de Bruijn distance d, by which m(a, k)(b) = max(0, k - d(a, b)).

The graph has an arc xw → wy of length C - y and an arc wy → xw of length y, and d(a, b) is the
length of a shortest path from a to b. docs/mathematics.md has the proofs.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..support.integers import Array, as_int, smallest_dtype
from ..support.stand_ins import takes_stand_ins
from .words import Word, WordLike, as_word, check_parameters

_WORK_SIZE = 2**20  # array elements handled at a time


@takes_stand_ins
def distance(a: WordLike, b: WordLike, *, C: int) -> int:
    """The de Bruijn distance from one word to another. It is not symmetric.

    Parameters
    ----------
    a, b : str or sequence of int
        Two words of one length.
    C : int
        The capacity of a cell.

    Returns
    -------
    int
        The d for which m(a, k)(b) = max(0, k - d).

    Examples
    --------
    >>> distance("21", "20", C=2), distance("20", "21", C=2)
    (2, 1)
    """
    if type(C) is not int or C < 1:
        C = as_int("C", C, least=1)
    first = as_word(a, C)
    ell = len(first)
    second = as_word(b, C, ell)
    if ell < 60 and C < 1000:
        return plain_distance(first, second, C)
    pair = word_array([first, second], *check_parameters(ell, C))
    return int(distances(pair[:1], pair[1:], C)[0])


def plain_distance(a: Word, b: Word, C: int) -> int:
    """`distances` for one pair. It slides a along b, and `length` is the value for the longest
    common factor that ends at the letters just compared."""
    best = particles = sum(a)
    holes = 0
    for start in range(len(a) - 1, -1, -1):  # The start of a lies at this place in b,
        holes += C - b[start]
        best = _best_along(a, b[start:], particles + holes, best, C)
    best = min(best, holes)
    for start in range(1, len(a)):  # or the start of b at this place in a.
        particles -= a[start - 1]
        best = _best_along(a[start:], b, particles + holes, best, C)
    return best


def _best_along(a: Word, b: Word, length: int, best: int, C: int) -> int:
    empty = length  # the value for the empty factor, which changes by y - x with each step
    for x, y in zip(a, b, strict=False):
        empty += y - x
        length = length - C if x == y else empty
        if length < best:
            best = length
    return best


def word_array(words: Sequence[Word], ell: int, C: int) -> Array:
    """Words as rows, in a type in which no distance overflows."""
    return np.array(words, _dtype(ell, C)).reshape(len(words), ell)


def _dtype(ell: int, C: int) -> np.dtype[np.generic]:
    return smallest_dtype(3 * (ell + 1) * C)


def distances(a: Array, b: Array, C: int) -> Array:
    """d(a, b) for words along the last axis; the other axes broadcast. It takes ℓ² steps a pair.

    A shortest path keeps a common factor v of a = uvw and b = u'vw', and has the length
    min(|u|, |u'|)·C + #w + #ᶜw'. For given ends of v in a and b, the longest v is best.
    """
    ell = a.shape[-1]
    dtype = _dtype(a.shape[-1], C)
    axes = max(a.ndim, b.ndim)
    a = _by_position(a, axes, dtype)
    b = _by_position(b, axes, dtype)
    ends = np.arange(ell + 1).astype(dtype).reshape(-1, *[1] * (axes - 1))
    particles = _suffix_sums(a)
    holes = _suffix_sums(C - b)
    run = np.zeros((ell + 1, *np.broadcast_shapes(a.shape[1:], b.shape[1:])), dtype)
    best: Array = particles[0] + run[0]
    for i in range(1, ell + 1):
        # run[j] is the length of the longest common suffix of a[:i] and b[:j].
        run[1:] = (run[:-1] + 1) * (b == a[i - 1])
        lengths = (np.minimum(ends, i) - run) * C + holes
        best = np.minimum(best, lengths.min(axis=0) + particles[i])
    return best


def _by_position(words: Array, axes: int, dtype: np.dtype[np.generic]) -> Array:
    """With the position of a letter as the first axis, each step works on long contiguous rows."""
    padded = words[(None,) * (axes - words.ndim)]
    return np.moveaxis(padded, -1, 0).astype(dtype, "C")


def _suffix_sums(letters: Array) -> Array:
    sums = np.zeros((len(letters) + 1, *letters.shape[1:]), letters.dtype)
    sums[:-1] = np.cumsum(letters[::-1], axis=0)[::-1]
    return sums


def distance_matrix(a: Array, b: Array, C: int) -> Array:
    """d from each row of `a` to each row of `b`."""
    step = max(1, _WORK_SIZE // (b.size + len(b) + 1))
    starts = range(0, max(1, len(a)), step)
    return np.concatenate([distances(a[i : i + step, None], b[None], C) for i in starts])


def across_arcs(values: Array, C: int, unit: int = 1) -> Array:
    """For each word b, the largest values[a] - unit·length among the arcs a → b.

    `values` has an entry for each word of a length ℓ ≥ 1 along its last axis.
    """
    # NumPy is slow along a short last axis. So the words come first, and the letter y before w.
    by_word = np.ascontiguousarray(values.T)
    inner = len(by_word) // (C + 1)
    block = by_word.shape[1:]
    y = (np.arange(C + 1) * unit).astype(values.dtype).reshape(-1, *[1] * values.ndim)
    xw = by_word.reshape(C + 1, inner, *block)
    wy = by_word.reshape(inner, C + 1, *block)
    forward = (xw.max(axis=0) - y[::-1]).swapaxes(0, 1)
    backward = np.subtract(wy.swapaxes(0, 1), y, order="C").max(axis=0)
    largest: Array = np.maximum(forward.reshape(xw.shape), backward)
    return largest.reshape(by_word.shape).T


def rounds(
    values: Array, C: int, unit: int = 1, further: Callable[[Array, Array], None] | None = None
) -> Iterator[Array]:
    """Bellman and Ford's method: the values, and then each time that they have been handed on by
    one more arc. `further(values, raised)` hands them on along further arcs. If those make a cycle
    of negative length, the rounds never end."""
    while True:
        yield values
        has_arcs = values.shape[-1] > 1
        handed_on = across_arcs(values, C, unit) if has_arcs else values
        raised = np.maximum(values, handed_on)
        if further:
            further(values, raised)
        if np.array_equal(raised, values):
            return
        values = raised


def spread(values: Array, C: int, unit: int = 1) -> Array:
    """b ↦ max of values[a] - unit·d(a, b) over all a.

    If 0 ≤ values[a] ≤ #a, this is the least flow above `values`. A shortest path has at most 2ℓ
    arcs, which bounds the rounds.

    >>> spread(np.array([0, 0, 1, 0]), C=1).tolist()
    [0, 1, 1, 1]
    """
    return deque(rounds(values, C, unit), maxlen=1).pop()
