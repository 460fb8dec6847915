"""The poset of minimal flows: its incomparable elements, its shape and its symmetries."""

import itertools

import numpy as np

from ...flows.flow import MinFlow
from ...flows.words import content
from ...lattice.lattice import FlowLattice
from ...lattice.poset.width import antichain_by_matching
from ...lattice.sublattice import engine_of
from ...support.user_functions import assume
from ..oracles import posets, rules


def incomparable(F: FlowLattice) -> bool:
    """Section 4: F(ℓ,C) is not a linear order, except for ℓ = 0 and for F(1,1), F(1,2) and
    F(2,1)."""
    # All flows are joins of minimal ones, so they form a chain iff these do.
    is_a_chain = F.ell == 0 or (F.ell, F.C) in ((1, 1), (1, 2), (2, 1))
    order = rules.order_of(posets.minimal_tables(F.ell, F.C))
    by_tables = bool((order | order.T).all())
    by_operator = all(m <= n or n <= m for m, n in itertools.combinations(F.minimal_flows(), 2))
    return is_a_chain == by_tables == by_operator == (F.poset_width() <= 1)


def size(F: FlowLattice) -> bool:
    """Not in the paper: There are ℓC(C+1)^ℓ / 2 distinct minimal flows besides the zero flow."""
    distinct = len(posets.minimal_tables(F.ell, F.C))
    by_formula = F.ell * F.C * int((F.C + 1) ** F.ell) // 2
    return distinct == by_formula == F.minimal_flow_count() == len(set(F.minimal_flows()))


def height(F: FlowLattice) -> bool:
    """Not in the paper: A longest chain of them has ℓ²C + ℓ(C − 1) elements, and there are as many
    levels."""
    longest = posets.longest_chain(posets.minimal_tables(F.ell, F.C))
    levels = {m.level for m in F.minimal_flows()}
    return longest == F.ell**2 * F.C + F.ell * (F.C - 1) == F.poset_height() == len(levels)


def width(F: FlowLattice) -> bool:
    """Not in the paper: A largest antichain of them has Σ min(ℓ, #a, #ᶜa) / ℓ elements, and 1 in
    F(1,1)."""
    contents = rules.contents(F.ell, F.C)
    total = int(np.minimum(F.ell, np.minimum(contents, F.ell * F.C - contents)).sum())
    widest = F.widest_antichain()
    if any(_is_below(m, n) for m, n in itertools.permutations(widest, 2)):
        return False
    matched = antichain_by_matching(engine_of(F).poset)
    return max(1, total / F.ell) == F.poset_width() == len(widest) == len(matched)


def is_rigid(F: FlowLattice) -> bool:
    """Not in the paper: Their order has no automorphism but the identity."""
    return not posets.has_a_symmetry(F.poset())


def levels_rise(m: MinFlow, n: MinFlow) -> bool:
    """Not in the paper: The level ρ = (ℓ+1)k − Σ j·aⱼ rises strictly along the order."""
    assume(m.k > 0 and n.k > 0)
    if m.level != sum(m.k - content(m.word[start:]) for start in range(m.ell + 1)):
        return False
    return m.level < n.level or m == n or not _is_below(m, n)


def duality(m: MinFlow, n: MinFlow) -> bool:
    """Not in the paper: m(a,k) ↦ m(a reversed, #a − k + 1) reverses the order, and the two levels
    sum to ℓ + 1."""
    assume(m.k > 0 and n.k > 0)
    dual = m.dual()
    if dual.dual().word != m.word or m.level + dual.level != m.ell + 1:
        return False
    return _is_below(m, n) == _is_below(n.dual(), dual)


def _is_below(m: MinFlow, n: MinFlow) -> bool:
    """By Algorithm 1."""
    return rules.is_below((m.word, m.k), (n.word, n.k), m.C)
