"""The least or the greatest flow of a set that meets a bound at each word.

Implication, difference and the nearest rules all ask for that. They differ only in the bounds.
"""

from __future__ import annotations

import numpy as np

from ...flows.flow import FlowSum, flow_like, left_table
from ...flows.tables import right_contents
from ...support.integers import Array
from ...support.stand_ins import takes_stand_ins
from ..poset.order import Poset


def least_above(poset: Poset, floor: Array) -> Array | None:
    """The least flow that reaches each value of any table, if there is one."""
    if (floor > poset.upper).any():
        return None
    return poset.graph.spread(np.maximum(floor, poset.lower))


def greatest_below(poset: Poset, ceiling: Array) -> Array | None:
    """The greatest flow that exceeds no value of any table, if there is one."""
    if (ceiling < poset.lower).any():
        return None
    return poset.graph.gather(np.minimum(ceiling, poset.upper))


@takes_stand_ins
def implies(poset: Poset, f: FlowSum, g: FlowSum) -> FlowSum:
    """The greatest h with f ∧ h ≤ g. Wherever f exceeds g, h must not."""
    f_exceeds = left_table(f) > left_table(g)
    ceiling = np.where(f_exceeds, left_table(g), poset.upper)
    return flow_like(f, poset.graph.gather(ceiling))


@takes_stand_ins
def difference(poset: Poset, f: FlowSum, g: FlowSum) -> FlowSum:
    """The least h with f ≤ g ∨ h. Wherever f exceeds g, h must reach f."""
    f_exceeds = left_table(f) > left_table(g)
    floor = np.where(f_exceeds, left_table(f), poset.lower)
    return flow_like(f, poset.graph.spread(floor))


def seen_through(rule: FlowSum, r1: int, r2: int, extreme: np.ufunc) -> Array:
    """A two-sided flow, as a left table on the window with other radii.

    The letters that this window hides may be anything, so each word gets the `extreme`, which is
    the maximum or the minimum, of the fluxes that it could stand for.
    """
    base = rule.C + 1
    hidden_left = base ** max(0, rule.r1 - r1)
    hidden_right = base ** max(0, rule.r2 - r2)
    fluxes = rule.table.reshape(hidden_left, -1, hidden_right)
    shared = extreme.reduce(fluxes, axis=(0, 2))

    unread_left = base ** max(0, r1 - rule.r1)
    unread_right = base ** max(0, r2 - rule.r2)
    widened = np.tile(shared.repeat(unread_right), unread_left)
    return np.asarray(widened + right_contents(r1 + r2, rule.C, r2))
