"""Theorem 3: the bounds of a minimal flow."""

from ...flows.flow import MinFlow
from ...flows.words import Word, holes


def bounds(m: MinFlow, b: Word) -> bool:
    """Theorem 3: k − #ᶜb ≤ m(a,k)(b) ≤ k."""
    return m.k - holes(b, m.C) <= m(b) <= m.k
