"""The paper's own way to evaluate a minimal flow, kept as the plain reference."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ..support.stand_ins import takes_stand_ins


@takes_stand_ins
def algorithm1(a: Sequence[int], k: int, b: Sequence[int], C: int) -> int:
    """m(a, k)(b), line by line as in Algorithm 1 of Redeker's paper.

    Parameters
    ----------
    a : sequence of int
        The word of the minimal flow.
    k : int
        Its value there. Any whole number is accepted.
    b : sequence of int
        A word of the same length.
    C : int
        The capacity of a cell.

    References
    ----------
    Markus Redeker, "An Invitation to Number-Conserving Cellular Automata", arXiv:2308.00060.

    Examples
    --------
    >>> algorithm1((2, 1), 3, (1, 2), C=2)
    3
    """
    a = tuple(a)
    b = tuple(b)
    if {*map(type, (*a, k, *b, C))} == {int}:
        return by_the_paper(a, k, b, C)
    return by_the_paper(tuple(map(_plain, a)), _plain(k), tuple(map(_plain, b)), _plain(C))


def _plain(number: int) -> int:
    """NumPy's narrow integers would overflow."""
    return int(number) if number == int(number) else number


def by_the_paper(a: tuple[int, ...], k: int, b: tuple[int, ...], C: int) -> int:
    ell = len(a)
    val = 0
    for u_len in range(ell + 1):
        for v_len in range(ell - u_len + 1):
            v = a[u_len : u_len + v_len]
            w = a[u_len + v_len :]
            for u2_len in range(ell - v_len + 1):
                if b[u2_len : u2_len + v_len] == v:
                    w2 = b[u2_len + v_len :]
                    new_val = k - min(u_len, u2_len) * C - sum(w) - (len(w2) * C - sum(w2))
                    val = max(val, new_val)
    return val


def factorisations(
    a: Sequence[Any], b: Sequence[Any], C: Any
) -> Iterator[tuple[tuple[int, int, int], list[Any], Any]]:
    """The terms of the same formula, for letters that may be symbols.

    For each way to cut a = uvw and b = u'v'w' with |v| = |v'|, it gives (|u|, |v|, |u'|), the
    differences of v and v', which must vanish, and what the formula then takes from k.
    """
    ell = len(a)
    for v in range(ell + 1):
        for u in range(ell - v + 1):
            for u2 in range(ell - v + 1):
                w = a[u + v :]
                w2 = b[u2 + v :]
                loss = min(u, u2) * C + sum(w) + (len(w2) * C - sum(w2))
                yield (u, v, u2), [a[u + i] - b[u2 + i] for i in range(v)], loss
