"""Section 3.3: simplifying a set of flows."""

from ...flows.flow import FlowSum, MinFlow
from ...flows.reference import algorithm1
from ...support.user_functions import assume
from ..oracles import rules
from ..oracles.flows import is_below


def simplification(first: MinFlow, second: MinFlow, third: MinFlow) -> bool:
    """Section 3.3, corrected: Keep one zero flow at most, and remove each m(a,j) with
    j ≤ m(b,k)(a) for another m(b,k). That leaves an antichain with the same join. (Sets of up to
    three are tested.)"""
    remaining = rules.remaining_terms({(m.word, m.k) for m in (first, second, third)}, first.C)
    joins = FlowSum([first, second, third]), first | second | third
    return all([(m.word, m.k) for m in f.terms if m.k] == remaining for f in joins)


def simplification_as_printed(m: MinFlow) -> bool:
    """Section 3.3, as printed: For all m(a,j) and m(b,k) in a set with j ≤ m(b,k)(a), remove
    m(a,j)."""
    removes_itself = m.k <= algorithm1(m.word, m.k, m.word, m.C)
    return not removes_itself


def any_set_as_printed(f: FlowSum, g: FlowSum, h: FlowSum) -> bool:
    """Section 3.3, as printed: The maximal elements of any set of flows are its smallest subset
    with the same join."""
    pairs = (f, g), (g, h), (h, f)
    assume(not any(is_below(x, y) or is_below(y, x) for x, y in pairs))
    return not is_below(h, f | g)
