"""Not in the paper: maximal flows, the adjunctions of the lattice, and its quotients.

Each takes a definition literally, on the oracle's list of all flows.
"""

import numpy as np

from ...flows.flow import FlowSum, MinFlow, maximal_flow
from ...flows.parser import parse
from ...flows.words import Word, all_words, spell, word_index
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from ...support.integers import Array
from ..kinds import Radius
from ..oracles import rules


def maximal_flows(m: MinFlow) -> bool:
    """Not in the paper: M(a,k)(b) = min(#b, k + d(b,a)) is the greatest flow with f(a) ≤ k, and
    `parse` gives it."""
    a, k, C = m.word, m.k, m.C
    flows = rules.all_flows(m.ell, C)
    greatest = flows[flows[:, word_index(a, C)] <= k].max(axis=0).tolist()
    # The distance d(b,a) is what m(b,#b) loses at a.
    distances = {b: sum(b) - rules.formula(b, sum(b), a, C) for b in all_words(m.ell, C)}
    by_formula = [min(sum(b), k + d) for b, d in distances.items()]
    found = maximal_flow(a, k, C=C)
    is_parsed = parse(f"M({spell(a, C)},{k})", C=C) == found
    return is_parsed and greatest == by_formula == found.table.tolist()


def implication(F: FlowLattice, f: FlowSum, g: FlowSum) -> bool:
    """Not in the paper: f ∧ h ≤ g just if h ≤ implies(f, g), for every flow h."""
    each_h = rules.all_flows(F.ell, F.C)
    is_allowed = _are_below(np.minimum(f.table, each_h), g.table)
    return np.array_equal(is_allowed, _are_below(each_h, F.implies(f, g).table))


def difference(F: FlowLattice, f: FlowSum, g: FlowSum) -> bool:
    """Not in the paper: f ≤ g ∨ h just if difference(f, g) ≤ h, for every flow h."""
    each_h = rules.all_flows(F.ell, F.C)
    is_enough = _are_below(f.table, np.maximum(g.table, each_h))
    return np.array_equal(is_enough, _are_below(F.difference(f, g).table, each_h))


def nearest(f: FlowSum, r2: Radius) -> bool:
    """Not in the paper: `least_above` and `greatest_below` give the nearest rules whose window has
    one cell less."""
    # The narrower rules lack the window's last letter, or its first if none lies on the right.
    narrow = FlowLattice(f.ell - 1, f.C)
    narrow_r2 = max(0, r2 - 1)
    fluxes = rules.all_flows(narrow.ell, f.C, narrow_r2)
    widened = fluxes.repeat(f.C + 1, axis=1) if r2 else np.tile(fluxes, f.C + 1)
    rule = Rule(f, r2)
    above = fluxes[_are_below(rule.two_sided.table, widened)]
    below = fluxes[_are_below(widened, rule.two_sided.table)]
    expected = [
        above.min(axis=0).tolist() if len(above) else None,
        below.max(axis=0).tolist() if len(below) else None,
    ]
    found = [narrow.least_above(rule, r2=narrow_r2), narrow.greatest_below(rule, r2=narrow_r2)]
    return expected == [None if x is None else x.table.tolist() for x in found]


def quotients(F: FlowLattice, last: Word) -> bool:
    """Not in the paper: The flows that agree at some words are the classes of `quotient`, and each
    is an interval. (For each word, it looks at that one and at every second word before it.)"""
    seen = list(range(word_index(last, F.C), -1, -2))
    words = list(all_words(F.ell, F.C))
    quotient = F.quotient(words=[words[i] for i in seen])
    flows = rules.all_flows(F.ell, F.C)
    _, class_number = np.unique(flows[:, seen], axis=0, return_inverse=True)
    classes = [flows[class_number.ravel() == n] for n in range(class_number.max() + 1)]
    least_flows = sorted(members.min(axis=0).tolist() for members in classes)
    if (
        quotient.count() != len(classes)
        or sorted(f.table.tolist() for f in quotient) != least_flows
    ):
        return False

    largest = max(classes, key=len)
    interval = quotient.class_of(FlowSum.from_table(largest[0], C=F.C))
    ends = [interval.bottom.table.tolist(), interval.top.table.tolist()]
    return bool(ends == [largest.min(axis=0).tolist(), largest.max(axis=0).tolist()])


def _are_below(lower: Array, upper: Array) -> Array:
    return np.asarray((lower <= upper).all(axis=-1))
