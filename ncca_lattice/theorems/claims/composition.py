"""Not in the paper: how running one rule after another goes with the order."""

from ...flows.flow import FlowSum
from ...rules.rule import Rule
from ...support.user_functions import assume


def keeps_joins(h: FlowSum, f: FlowSum, g: FlowSum) -> bool:
    """Not in the paper: h, then f ∨ g, is the join of h, then f, and h, then g."""
    first = Rule(h)
    return first.then(Rule(f | g)) == first.then(Rule(f)) | first.then(Rule(g))


def keeps_the_order(h: FlowSum, f: FlowSum, g: FlowSum) -> bool:
    """Not in the paper: If f ≤ g and h is order-preserving, then f, then h, is at most g, then h.
    (The lower flow is taken as f ∧ g.)"""
    second = Rule(h)
    assume(second.is_order_preserving())
    return Rule(f & g).then(second) <= Rule(g).then(second)


def joins_preserve_order(f: FlowSum, g: FlowSum) -> bool:
    """Not in the paper: If f and g are order-preserving, so is f ∨ g."""
    assume(Rule(f).is_order_preserving() and Rule(g).is_order_preserving())
    return Rule(f | g).is_order_preserving()
