"""Shortest paths in the de Bruijn graph, as chains of windows that hand a bound on.

The proof of Theorem B in docs/mathematics.md turns a factorisation into a path, with no table.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from .words import Word, complement

Factorisation = tuple[Word, Word, Word, Word, Word]  # u, v, w, u′, w′


class Arc(NamedTuple):
    """Forward from the window's first ℓ letters to its last ℓ, or else backward."""

    window: Word
    is_forward: bool

    @property
    def end(self) -> Word:
        return self.window[1:] if self.is_forward else self.window[:-1]

    def length(self, C: int) -> int:
        return C - self.window[-1] if self.is_forward else self.window[-1]


class Cut(NamedTuple):
    """A factorisation a = uvw, b = u′vw′ by |u|, |v| and |u′|. `loss` is what the paper's formula
    takes from k, and `arcs` the number of arcs in its path. The least cut is the best."""

    loss: int
    arcs: int
    u: int
    v: int
    u2: int

    def factorisation(self, a: Word, b: Word) -> Factorisation:
        u, v, u2 = self.u, self.v, self.u2
        return a[:u], a[u : u + v], a[u + v :], b[:u2], b[u2 + v :]


def arcs_from(word: Word, C: int) -> Iterator[Arc]:
    for letter in range(C + 1):
        yield Arc((*word, letter), True)
        yield Arc((letter, *word), False)


def best_cut(a: Word, b: Word, C: int) -> Cut:
    """The cut whose loss is d(a, b), and whose path has the fewest arcs among those.

    >>> best_cut((2, 1), (2, 0), C=2).factorisation((2, 1), (2, 0))
    ((2, 1), (), (), (), (2, 0))
    """
    return min(_cuts(a, b, C))


def _cuts(a: Word, b: Word, C: int) -> Iterator[Cut]:
    """For each end of v in a and each in b, the cut with the longest v."""
    ell = len(a)
    particles = _sums_to_the_end(a)
    holes = _sums_to_the_end(complement(b, C))
    common = [0] * (
        ell + 1
    )  # for each j, the length of the longest common suffix of a[:i] and b[:j]
    for i in range(ell + 1):
        if i:
            common = [0] + [common[j] + 1 if a[i - 1] == b[j] else 0 for j in range(ell)]
        for j, v in enumerate(common):
            detour = min(i, j) - v
            loss = detour * C + particles[i] + holes[j]
            arcs = 2 * detour + (ell - i) + (ell - j)
            yield Cut(loss, arcs, i - v, v, j - v)


def _sums_to_the_end(word: Word) -> list[int]:
    """sum(word[i:]) for each i from 0 to the length."""
    from_the_end = list(itertools.accumulate(reversed(word), initial=0))
    return from_the_end[::-1]


def chain(factorisation: Factorisation, C: int) -> list[Arc]:
    """The path from uvw to u′vw′ whose length is the formula's loss.

    Think of a window that slides along a tape. A letter that only passes through is C on the way
    out to the right, and else 0.
    """
    u, v, w, u2, w2 = factorisation
    if len(u) <= len(u2):
        coming_in = (0,) * len(w2) + u2  # from the left, to stand before v
        slides = [(True, (C,) * len(u)), (False, coming_in[::-1]), (True, w2)]
    else:
        slides = [(False, (0,) * len(w)), (True, w2 + (0,) * len(u2)), (False, u2[::-1])]
    word = u + v + w
    arcs: list[Arc] = []
    for is_forward, letters in slides:
        for letter in letters:
            window = (*word, letter) if is_forward else (letter, *word)
            arcs.append(Arc(window, is_forward))
            word = arcs[-1].end
    return arcs


def chain_from_nothing(word: Word) -> list[Arc]:
    """A path of length 0 from 0…0 to a word: its letters come in from the left."""
    ell = len(word)
    needed = max((i + 1 for i, letter in enumerate(word) if letter), default=0)
    tape = word + (0,) * ell
    return [Arc(tape[i : i + ell + 1], False) for i in reversed(range(needed))]
