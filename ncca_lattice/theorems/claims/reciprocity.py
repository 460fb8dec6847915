"""Theorem 6: reciprocity, and its form for joins. The paper's Algorithm 1 is the other side."""

from ...flows import reference
from ...flows.flow import FlowSum, MinFlow
from ...flows.words import Word, all_words, complement, content


def reciprocity(m: MinFlow, b: Word) -> bool:
    """Theorem 6, corrected: m(a,k)(b) = m(b̄,k)(ā), where the right side is the formula, whatever k
    is."""
    return m(b) == _reciprocal(m.word, m.k, b, m.C)


def reciprocity_as_printed(m: MinFlow, b: Word) -> bool:
    """Theorem 6, as printed: The m(b̄,k) on the right side is a flow."""
    return m.k <= content(complement(b, m.C))


def for_joins(f: FlowSum, b: Word) -> bool:
    """After Theorem 6, corrected: If F is the join of the m(aᵢ,kᵢ), then F(b) is the greatest
    m(b̄,kᵢ)(āᵢ)."""
    return f(b) == max(_reciprocal(m.word, m.k, b, f.C) for m in f.terms)


def for_joins_as_printed(f: FlowSum) -> bool:
    """After Theorem 6, as printed: For every flow, one k serves all terms in that formula."""

    def serves(k: int) -> bool:
        words = all_words(f.ell, f.C)
        return all(f(b) == max(_reciprocal(m.word, k, b, f.C) for m in f.terms) for b in words)

    return any(serves(k) for k in range(f.ell * f.C + 1))


def _reciprocal(a: Word, k: int, b: Word, C: int) -> int:
    """m(b̄,k)(ā)."""
    return reference.algorithm1(complement(b, C), k, complement(a, C), C)
