"""The poset of minimal flows: its incomparable elements, its shape and its symmetries."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable

import numpy as np

from ...flows.flow import MinFlow
from ...flows.notation import Term
from ...lattice.lattice import FlowLattice
from ...lattice.poset.width import antichain_by_matching
from ...lattice.sublattice import engine_of
from ...support.integers import Array
from .. import oracle, rows
from ..claim import Check, Claim, Failure
from ..counterexamples import about_pair
from ..under_test import minimal
from ..variables import TERM, terms_of, words
from .comparison import draw_close_terms


def _distinct_tables(F: FlowLattice) -> Array:
    """In their lexicographic order, so that lower ones come first."""
    tables = np.array([oracle.formula_table(*term, F.C) for term in terms_of(F)])
    return np.unique(tables[tables.any(axis=1)], axis=0)


def _incomparable(F: FlowLattice) -> Failure | None:
    """All flows are joins of minimal ones, so they form a chain iff these do."""
    order = oracle.order_of(_distinct_tables(F))
    flows = F.minimal_flows()
    is_chain = F.ell == 0 or (F.ell, F.C) in ((1, 1), (1, 2), (2, 1))
    by_order = all(f <= g or g <= f for f in flows for g in flows)
    if is_chain == (order | order.T).all() == by_order == (F.poset_width() <= 1):
        return None
    return Failure(
        f"it is {'not ' if is_chain else ''}a linear order, by tables, `<=` or its width."
    )


def _size(F: FlowLattice) -> Failure | None:
    sizes = {len(_distinct_tables(F)), F.minimal_flow_count(), len(set(F.minimal_flows()))}
    if sizes == {F.ell * F.C * words(F) // 2}:
        return None
    return Failure(f"there are {sizes}.")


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
    return oracle.is_below((f.word, f.k), (g.word, g.k), f.C)


_dual_of = functools.lru_cache(maxsize=2**12)(lambda term, C: minimal(term, C).dual())


def _rises(F: FlowLattice, first: Term, second: Term) -> Failure | None:
    if not (first[1] and second[1]):
        return None
    f = minimal(first, F.C)
    g = minimal(second, F.C)
    level = sum(f.k - sum(f.word[start:]) for start in range(F.ell + 1))
    if f.level == level and (first == second or f.level < g.level or not _is_below(f, g)):
        return None
    return about_pair(f, g, f"the levels are {f.level} and {g.level}")


def _dual(F: FlowLattice, first: Term, second: Term) -> Failure | None:
    if not (first[1] and second[1]):
        return None
    f = minimal(first, F.C)
    g = minimal(second, F.C)
    f_dual = _dual_of(first, F.C)
    g_dual = _dual_of(second, F.C)
    mirrors = _dual_of((f_dual.word, f_dual.k), F.C) == f and f.level + f_dual.level == F.ell + 1
    if mirrors and _is_below(f, g) == _is_below(g_dual, f_dual):
        return None
    return about_pair(f, g, f"the duals are {f_dual} and {g_dual}")


def _width(F: FlowLattice) -> Failure | None:
    contents = oracle.contents(F.ell, F.C)
    total = int(np.minimum(F.ell, np.minimum(contents, F.ell * F.C - contents)).sum())
    widest = F.widest_antichain()
    matched = antichain_by_matching(engine_of(F).poset)
    widths = {max(1, total / F.ell), F.poset_width(), len(widest), len(matched)}
    if len(widths) > 1:
        return Failure(f"the sum, the formula, the antichain and the matching give {widths}.")
    for f, g in itertools.permutations(widest, 2):
        if _is_below(f, g):
            return about_pair(f, g, "both are in the widest antichain, but f ≤ g")
    return None


def _rigid(F: FlowLattice) -> Failure | None:
    """An automorphism keeps the colours that come from refining by the covers again and again."""
    import networkx as nx

    graph = F.minimal_hasse()
    colour = dict.fromkeys(graph, 0)
    kinds = 0
    while len(set(colour.values())) > kinds:
        kinds = len(set(colour.values()))
        for f, own in colour.copy().items():
            graph.nodes[f]["colour"] = own
        looks = {
            f: (
                own,
                *(tuple(sorted(colour[g] for g in side[f])) for side in (graph.pred, graph.succ)),
            )
            for f, own in colour.items()
        }
        number = {look: i for i, look in enumerate(sorted(set(looks.values())))}
        colour = {f: number[look] for f, look in looks.items()}
    maps = nx.vf2pp_all_isomorphisms(graph, graph, "colour") if kinds < len(graph) else []
    for f, g in (pair for found in maps for pair in found.items() if pair[0] != pair[1]):
        return about_pair(f, g, "an automorphism takes f to g")
    return None


def _differ(F: FlowLattice, first: Term, second: Term) -> bool:
    return first[0] != second[0] and first[1] > 0 and second[1] > 0


def _of_the_poset(test: Callable[[FlowLattice], Failure | None]) -> Check:
    """It compares the tables of all minimal flows, and each value of one counts as a case."""
    return Check((), test, covers=lambda F: (F.minimal_flow_count() + words(F)) * words(F))


def _of_two(name: str, wording: str, test: Callable[..., Failure | None], coq: str) -> Claim:
    check = Check((TERM, TERM), test, needs_tables=False, draw=draw_close_terms, could_fail=_differ)
    return Claim(
        name,
        "Not in the paper",
        wording,
        exhaustive=check,
        hypothesis=check,
        row=rows.POSET,
        coq=(coq,),
    )


CLAIMS = (
    Claim(
        "incomparable",
        "Section 4",
        "F(ℓ,C) is not a linear order, except for ℓ = 0 and for F(1,1), F(1,2) and F(2,1).",
        exhaustive=_of_the_poset(_incomparable),
        row=rows.INCOMPARABLE,
    ),
    Claim(
        "poset.size",
        "Not in the paper",
        "There are ℓC(C+1)^ℓ / 2 distinct minimal flows besides the zero flow.",
        exhaustive=_of_the_poset(_size),
        row=rows.POSET,
    ),
    Claim(
        "poset.height",
        "Not in the paper",
        "A longest chain of them has ℓ²C + ℓ(C − 1) elements, and there are as many levels.",
        exhaustive=_of_the_poset(_height),
        row=rows.POSET,
        coq=("Height",),
    ),
    Claim(
        "poset.width",
        "Not in the paper",
        "A largest antichain of them has Σ min(ℓ, #a, #ᶜa) / ℓ elements, and 1 in F(1,1).",
        exhaustive=_of_the_poset(_width),
        applies=lambda ell, C: ell > 0,
        row=rows.POSET,
        coq=("Width",),
    ),
    Claim(
        "poset.rigid",
        "Not in the paper",
        "Their order has no automorphism but the identity.",
        exhaustive=_of_the_poset(_rigid),
        row=rows.POSET,
    ),
    _of_two(
        "poset.levels",
        "The level ρ = (ℓ+1)k − Σ j·aⱼ rises strictly along the order.",
        _rises,
        "Levels",
    ),
    _of_two(
        "poset.duality",
        "m(a,k) ↦ m(a reversed, #a − k + 1) reverses the order, and the two levels sum to ℓ + 1.",
        _dual,
        "Self_duality",
    ),
)
