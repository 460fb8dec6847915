"""Writing flows in the paper's notation."""

from __future__ import annotations

import functools
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..support.integers import Array
from .tables import is_term
from .words import Word, spell, words_at

Term = tuple[Word, int]  # (a, k) of the left flow m(a, k)


class Style(NamedTuple):
    join: str
    empty: str
    minus: str


PLAIN = Style(" v ", "", "-")  # safe in every shell and terminal
UNICODE = Style(" ∨ ", "ε", "−")
LATEX = Style(r" \vee ", r"\varepsilon", "-")


@functools.lru_cache(maxsize=2**14)
def term_name(word: Word, k: int, C: int, r2: int = 0, style: Style = PLAIN) -> str:
    """The name of the left flow m(word, k) when r2 letters lie right of the boundary.

    >>> term_name((2, 0, 3), 1, C=3), term_name((2, 0, 3), 1, C=3, r2=1)
    ('m(203,1)', 'm(20,3;-2)')
    """
    if r2 == 0:
        return f"m({spell(word, C) or style.empty},{k})"
    left = word[:-r2]
    right = word[-r2:]
    value = str(k - sum(right)).replace("-", style.minus)
    return f"m({spell(left, C) or style.empty},{spell(right, C)};{value})"


def expression(terms: Iterable[Term], ell: int, C: int, r2: int, style: Style = PLAIN) -> str:
    """The name of a join of terms. The empty join is the zero flow."""
    names = [term_name(word, k, C, r2, style) for word, k in terms]
    return style.join.join(names) or term_name((0,) * ell, 0, C, r2, style)


def meet_expression(mirrored: Iterable[Term], ell: int, C: int, r2: int) -> str:
    """The name of a flow as a meet, from the terms of its reflection. The empty meet is the top.

    >>> meet_expression([((1, 1), 1)], ell=2, C=1, r2=1)
    'M(1,1;0)'
    """
    bounds = sorted((word[::-1], sum(word) - k) for word, k in mirrored)
    names = [term_name(word, k, C, r2) for word, k in bounds or [((0,) * ell, 0)]]
    return " ^ ".join(name.upper() for name in names)


def antichains(tables: Array, ell: int, C: int) -> list[tuple[Term, ...]]:
    """The canonical terms of each flow in a block, by ascending word."""
    rows, columns = np.nonzero(is_term(tables, C))
    used, position = np.unique(columns, return_inverse=True)
    words = words_at(used, ell, C)
    values = tables[rows, columns].tolist()
    terms = [(words[i], k) for i, k in zip(position.tolist(), values, strict=True)]
    ends = np.bincount(rows, minlength=len(tables)).cumsum().tolist()
    return [tuple(terms[start:end]) for start, end in zip([0, *ends], ends, strict=False)]


def expressions(tables: Array, ell: int, C: int, r2: int) -> list[str]:
    """The canonical name of each flow in a block."""
    return [expression(terms, ell, C, r2) for terms in antichains(tables, ell, C)]
