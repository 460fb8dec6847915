"""The poset of minimal flows: its incomparable elements, size, height, levels and duality."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...flows import reference
from ...flows.flow import MinFlow
from ...flows.notation import Term
from ...lattice.lattice import FlowLattice
from ...support.integers import Array
from .. import oracle
from ..claim import Check, Claim, Failure
from ..counterexamples import about_pair
from ..variables import TERM, terms_of, words
from .comparison import draw_close_terms


def _distinct_tables(F: FlowLattice) -> Array:
    """In their lexicographic order, so that lower ones come first."""
    tables = np.array([oracle.formula_table(*term, F.C) for term in terms_of(F)])
    return np.unique(tables[tables.any(axis=1)], axis=0)


def _incomparable(F: FlowLattice) -> Failure | None:
    """All flows are joins of minimal ones, so they form a chain iff these do."""
    order, flows = oracle.order_of(_distinct_tables(F)), F.minimal_flows()
    is_chain = F.ell == 0 or (F.ell, F.C) in ((1, 1), (1, 2), (2, 1))
    by_order = all(f <= g or g <= f for f in flows for g in flows)
    if is_chain == (order | order.T).all() == by_order == (F.poset_width() <= 1):
        return None
    return Failure(
        f"it is {'not ' if is_chain else ''}a linear order, by tables, `<=` or its width."
    )


def _size(F: FlowLattice) -> Failure | None:
    sizes = {len(_distinct_tables(F)), F.minimal_flow_count(), len(set(F.minimal_flows()))}
    return None if sizes == {F.ell * F.C * words(F) // 2} else Failure(f"there are {sizes}.")


def _height(F: FlowLattice) -> Failure | None:
    tables = _distinct_tables(F)
    chain = np.zeros(len(tables), int)
    for i, table in enumerate(tables):
        chain[i] = 1 + chain[:i][(tables[:i] <= table).all(axis=1)].max(initial=0)
    levels = {m.level for m in F.minimal_flows()}
    heights = {int(chain.max(initial=0)), F.poset_height(), len(levels)}
    if heights == {F.ell**2 * F.C + F.ell * (F.C - 1)}:
        return None
    return Failure(f"the longest chain and the number of levels come out as {heights}.")


def _is_below(f: MinFlow, g: MinFlow) -> bool:
    return f.k <= reference.algorithm1(g.word, g.k, f.word, f.C)


def _rises(F: FlowLattice, first: Term, second: Term) -> Failure | None:
    if not (first[1] and second[1]):
        return None
    f, g = MinFlow(*first, C=F.C), MinFlow(*second, C=F.C)
    level = sum(f.k - sum(f.word[start:]) for start in range(F.ell + 1))
    if f.level == level and (first == second or f.level < g.level or not _is_below(f, g)):
        return None
    return about_pair(f, g, f"the levels are {f.level} and {g.level}")


def _dual(F: FlowLattice, first: Term, second: Term) -> Failure | None:
    if not (first[1] and second[1]):
        return None
    f, g = MinFlow(*first, C=F.C), MinFlow(*second, C=F.C)
    mirrors = f.dual().dual() == f and f.level + f.dual().level == F.ell + 1
    if mirrors and _is_below(f, g) == _is_below(g.dual(), f.dual()):
        return None
    return about_pair(f, g, f"the duals are {f.dual()} and {g.dual()}")


def _differ(F: FlowLattice, first: Term, second: Term) -> bool:
    return first[0] != second[0] and first[1] > 0 and second[1] > 0


def _of_the_poset(test: Callable[[FlowLattice], Failure | None]) -> Check:
    """It compares the tables of all minimal flows, and each value of one counts as a case."""
    return Check((), test, covers=lambda F: (F.minimal_flow_count() + words(F)) * words(F))


def _of_two(name: str, wording: str, test: Callable[..., Failure | None]) -> Claim:
    check = Check((TERM, TERM), test, needs_tables=False, draw=draw_close_terms, matters=_differ)
    return Claim(name, "Not in the paper", wording, exhaustive=check, hypothesis=check)


CLAIMS = (
    Claim(
        "incomparable",
        "Section 4",
        "F(ℓ,C) is not a linear order, except for ℓ = 0 and for F(1,1), F(1,2) and F(2,1).",
        exhaustive=_of_the_poset(_incomparable),
    ),
    Claim(
        "poset.size",
        "Not in the paper",
        "There are ℓC(C+1)^ℓ / 2 distinct minimal flows besides the zero flow.",
        exhaustive=_of_the_poset(_size),
    ),
    Claim(
        "poset.height",
        "Not in the paper",
        "A longest chain of them has ℓ²C + ℓ(C − 1) elements, and there are as many levels.",
        exhaustive=_of_the_poset(_height),
    ),
    _of_two(
        "poset.levels", "The level ρ = (ℓ+1)k − Σ j·aⱼ rises strictly along the order.", _rises
    ),
    _of_two(
        "poset.duality",
        "m(a,k) ↦ m(a reversed, #a − k + 1) reverses the order, and the two levels sum to ℓ + 1.",
        _dual,
    ),
)
