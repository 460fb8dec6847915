"""Theorem 6: reciprocity, and its form for joins."""

from __future__ import annotations

import functools
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...flows.flow import FlowSum
from ...flows.notation import Term, term_name
from ...flows.words import Word, all_words, complement, spell
from ...lattice.lattice import FlowLattice
from ...support.integers import Array
from .. import formula, oracle, rows, under_test
from ..claim import Check, Claim, Failure, Statement
from ..counterexamples import about_flow, show
from ..formula import Algebra, on_numbers
from ..variables import FLOW, TABLES, TERM, WORD, of_each_flow


def _reciprocal(s: Algebra, term: Term, b: Word) -> Any:
    a, k = term
    return s.m(a, k, b) == s.formula(complement(b, s.C), k, complement(a, s.C))


def _terms(ell: int) -> Iterator[tuple[str, Any]]:
    import sympy

    C = sympy.Symbol("C")
    a = sympy.symbols(f"a:{ell}")
    b = sympy.symbols(f"b:{ell}")
    swapped = formula.factorisations(complement(b, C), complement(a, C), C)
    partner = {cut[::-1]: (loss, *equal) for cut, equal, loss in swapped}
    for cut, equal, loss in formula.factorisations(a, b, C):
        for x, y in zip((loss, *equal), partner[cut], strict=True):
            yield f"|u|, |v|, |u′| = {cut}", x - y


def _names_a_flow(F: FlowLattice, term: Term, b: Word) -> Failure | None:
    other = complement(b, F.C)
    name = term_name(*term, F.C)
    if term[1] <= sum(other):
        return None
    text = (
        f"for {name} and b = {spell(b, F.C)}, the right side needs {term_name(other, term[1], F.C)}"
    )
    return Failure(f"{text}, but no flow is above {sum(other)} at that word.", (show(name, F.C),))


def _from_complement(f: FlowSum, b: Word, k: int | None = None) -> int:
    """The join of the m(b̄, kᵢ)(āᵢ), or with one k for all."""
    other = complement(b, f.C)
    return max(oracle.formula(other, k or m.k, complement(m.word, f.C), f.C) for m in f.terms)


def _joins(F: FlowLattice, f: FlowSum, b: Word) -> Failure | None:
    value = _from_complement(f, b)
    if f(b) == value:
        return None
    text = f"{f} is {f(b)} at {spell(b, F.C)}, but the join is {value}."
    return Failure(text, (show(str(f), F.C),))


@functools.lru_cache(maxsize=2**10)
def _reciprocal_table(a: Word, k: int, C: int) -> Array:
    others = (complement(b, C) for b in all_words(len(a), C))
    return np.array([oracle.formula(other, k, complement(a, C), C) for other in others])


def _joins_everywhere(F: FlowLattice, tables: Array) -> Failure | None:
    peaks = under_test.terms_of_flows(F, tables)
    joined = oracle.joined(peaks, F.ell, F.C, functools.partial(_reciprocal_table, C=F.C))
    return about_flow(F, tables, joined != tables, "{} is not that join at some word.")


def _one_k(F: FlowLattice, f: FlowSum) -> Failure | None:
    for k in range(1, F.ell * F.C + 1):
        if all(f(b) == _from_complement(f, b, k) for b in all_words(F.ell, F.C)):
            return None
    if f.rank:
        return Failure(f"no single k gives the values of {f}.", (show(str(f), F.C),))
    return None


_RECIPROCITY = Statement((TERM, WORD), _reciprocal)

CLAIMS = (
    Claim(
        "reciprocity",
        "Theorem 6, corrected",
        "m(a,k)(b) = m(b̄,k)(ā), where the right side is the formula, whatever k is.",
        exhaustive=on_numbers(_RECIPROCITY),
        hypothesis=on_numbers(_RECIPROCITY),
        z3=_RECIPROCITY,
        sympy=_terms,
        row=rows.RECIPROCITY,
        coq=("Reciprocity",),
    ),
    Claim(
        "reciprocity.printed",
        "Theorem 6, as printed",
        "The m(b̄,k) on the right side is a flow.",
        exhaustive=Check((TERM, WORD), _names_a_flow),
        false_in=lambda ell, C: ell > 0,
        row=rows.RECIPROCAL_FLOWS,
    ),
    Claim(
        "reciprocity.joins",
        "After Theorem 6, corrected",
        "If F is the join of the m(aᵢ,kᵢ), then F(b) is the greatest m(b̄,kᵢ)(āᵢ).",
        exhaustive=of_each_flow((TABLES,), _joins_everywhere),
        hypothesis=Check(
            (FLOW, WORD), _joins, needs_tables=False, could_fail=lambda F, f, b: f(b) > 0
        ),
        row=rows.RECIPROCITY,
    ),
    Claim(
        "reciprocity.joins.printed",
        "After Theorem 6, as printed",
        "For every flow, one k serves all terms in that formula.",
        exhaustive=Check((FLOW,), _one_k),
        false_in=lambda ell, C: ell > 2 or (ell == 2 and C > 1) or (ell == 1 and C > 2),
        row=rows.RECIPROCAL_FLOWS,
    ),
)
