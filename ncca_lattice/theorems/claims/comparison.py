"""Theorem 2: one word decides which of two minimal flows is the greater."""

from ...flows.flow import MinFlow
from ...flows.words import Word
from ...support.user_functions import assume


def comparison(m: MinFlow, n: MinFlow, b: Word) -> bool:
    """Theorem 2: m(a,j) ≤ m(b,k) iff m(a,j)(a) ≤ m(b,k)(a)."""
    # One direction is plain. And `m <= n` is not used, since that operator rests on this theorem.
    assume(m(m.word) <= n(m.word))
    return m(b) <= n(b)
