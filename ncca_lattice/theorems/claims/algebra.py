"""Not in the paper: maximal flows, the adjunctions of the lattice, and its quotients.

The exhaustive method takes each definition literally, on the oracle's list of all flows.
"""

from __future__ import annotations

import numpy as np

from ...flows.flow import FlowSum
from ...flows.notation import Term
from ...flows.parser import parse
from ...flows.words import Word, all_words, spell, word_index
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from ...support.integers import Array
from .. import oracle, rows
from ..claim import Check, Claim, Failure
from ..counterexamples import about_pair, show
from ..variables import FLOW, RADIUS, TERM, WORD, rule_count

_COST = 120_000  # A case that calls the package takes as long as so many table entries.


def _entries(F: FlowLattice) -> int | None:
    flows = rule_count(F)
    return flows and _COST + flows * (F.C + 1) ** F.ell


def _is_the_greatest(F: FlowLattice, term: Term) -> Failure | None:
    a, k = term
    name = f"M({spell(a, F.C)},{k})"
    flows = oracle.all_flows(F.ell, F.C)
    greatest = flows[flows[:, word_index(a, F.C)] <= k].max(axis=0)
    # The distance d(b,a) is what m(b,#b) loses at a.
    distances = [sum(b) - oracle.formula(b, sum(b), a, F.C) for b in all_words(F.ell, F.C)]
    by_formula = np.minimum(oracle.contents(F.ell, F.C), k + np.array(distances))
    if np.array_equal(parse(name, C=F.C).table, greatest) and np.array_equal(by_formula, greatest):
        return None
    return Failure(f"{name} is not the greatest flow with that value.", (show(name, F.C),))


def _is_implication(F: FlowLattice, f: FlowSum, g: FlowSum) -> Failure | None:
    flows = oracle.all_flows(F.ell, F.C)
    is_allowed = _all_below(np.minimum(f.table, flows), g.table)
    if np.array_equal(is_allowed, _all_below(flows, F.implies(f, g).table)):
        return None
    return about_pair(f, g, "the h with f ∧ h ≤ g are not just those below `implies`")


def _is_difference(F: FlowLattice, f: FlowSum, g: FlowSum) -> Failure | None:
    flows = oracle.all_flows(F.ell, F.C)
    is_enough = _all_below(f.table, np.maximum(g.table, flows))
    if np.array_equal(is_enough, _all_below(F.difference(f, g).table, flows)):
        return None
    return about_pair(f, g, "the h with f ≤ g ∨ h are not just those above `difference`")


def _all_below(lower: Array, upper: Array) -> Array:
    return np.asarray((lower <= upper).all(axis=-1))


def _are_nearest(F: FlowLattice, f: FlowSum, r2: int) -> Failure | None:
    """The narrower rules lack the window's last letter, or its first if none lies on the right."""
    narrow = FlowLattice(F.ell - 1, F.C)
    narrow_r2 = max(0, r2 - 1)
    fluxes = oracle.all_flows(narrow.ell, F.C, narrow_r2)
    widened = fluxes.repeat(F.C + 1, axis=1) if r2 else np.tile(fluxes, F.C + 1)
    rule = Rule(f, r2)
    above = fluxes[_all_below(rule.two_sided.table, widened)]
    below = fluxes[_all_below(widened, rule.two_sided.table)]
    expected = [
        above.min(axis=0).tolist() if len(above) else None,
        below.max(axis=0).tolist() if len(below) else None,
    ]
    found = [narrow.least_above(rule, r2=narrow_r2), narrow.greatest_below(rule, r2=narrow_r2)]
    if expected == [None if x is None else x.table.tolist() for x in found]:
        return None
    text = f"the rules of {narrow} nearest to {rule} are not those that are found."
    return Failure(text, (show(str(rule), F.C),))


def _has_its_classes(F: FlowLattice, last: Word) -> Failure | None:
    """It looks at the given word and at every second word before it."""
    seen = list(range(word_index(last, F.C), -1, -2))
    words = list(all_words(F.ell, F.C))
    quotient = F.quotient(words=[words[i] for i in seen])
    flows = oracle.all_flows(F.ell, F.C)
    _, class_number = np.unique(flows[:, seen], axis=0, return_inverse=True)
    classes = [flows[class_number.ravel() == n] for n in range(class_number.max() + 1)]
    least_flows = [members.min(axis=0).tolist() for members in classes]

    largest = max(classes, key=len)
    interval = quotient.class_of(FlowSum.from_table(largest[0], C=F.C))
    ends = [interval.bottom.table.tolist(), interval.top.table.tolist()]
    if quotient.count() != len(classes):
        finding = f"has {len(classes)} classes, and not {quotient.count()}"
    elif sorted(f.table.tolist() for f in quotient) != sorted(least_flows):
        finding = "does not list the least flow of each class"
    elif ends != [largest.min(axis=0).tolist(), largest.max(axis=0).tolist()]:
        finding = "gives its largest class other ends"
    else:
        return None
    return Failure(f"the quotient {quotient} {finding}.")


def _entries_of_a_quotient(F: FlowLattice) -> int | None:
    flows = rule_count(F)
    return flows and _COST * (1 + flows // 20)


CLAIMS = (
    Claim(
        "algebra.maximal-flows",
        "Not in the paper",
        "M(a,k)(b) = min(#b, k + d(b,a)) is the greatest flow with f(a) ≤ k, and `parse` gives it.",
        exhaustive=Check((TERM,), _is_the_greatest, _entries),
        row=rows.ALGEBRA,
        coq=("Maximal_flows",),
    ),
    Claim(
        "algebra.implies",
        "Not in the paper",
        "f ∧ h ≤ g just if h ≤ implies(f, g), for every flow h.",
        exhaustive=Check((FLOW, FLOW), _is_implication, _entries),
        row=rows.ALGEBRA,
    ),
    Claim(
        "algebra.difference",
        "Not in the paper",
        "f ≤ g ∨ h just if difference(f, g) ≤ h, for every flow h.",
        exhaustive=Check((FLOW, FLOW), _is_difference, _entries),
        row=rows.ALGEBRA,
    ),
    Claim(
        "algebra.nearest",
        "Not in the paper",
        "`least_above` and `greatest_below` give the nearest rules whose window has one cell less.",
        exhaustive=Check((FLOW, RADIUS), _are_nearest, _entries),
        applies=lambda ell, C: ell > 0,
        row=rows.ALGEBRA,
    ),
    Claim(
        "algebra.quotients",
        "Not in the paper",
        "The flows that agree at some words are the classes of `quotient`, and each is an "
        "interval. (For each word, it looks at that one and at every second word before it.)",
        exhaustive=Check((WORD,), _has_its_classes, _entries_of_a_quotient),
        row=rows.ALGEBRA,
    ),
)
