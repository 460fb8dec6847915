"""Not in the paper: stacking a flow of F(ℓ,D) on one of F(ℓ,C)."""

import numpy as np

from ...flows.flow import FlowSum
from ...lattice.lattice import FlowLattice
from ..kinds import UpperFlow
from ..oracles.flows import outputs_of, stack_parts


def adds_the_rules(f: FlowSum, g: UpperFlow) -> bool:
    """Not in the paper: f.stack(g) is the flow of the sum of f's rule on the lower parts of the
    cells and g's on the upper parts. (g lies in F(ℓ,1), or in a small case also in F(ℓ,2).)"""
    stack = f.stack(g)
    lower, upper = stack_parts(f.ell + 1, f.C, g.C)
    added = outputs_of(f)[lower] + outputs_of(g)[upper]
    return stack.C == f.C + g.C and stack.table[0] == 0 and np.array_equal(outputs_of(stack), added)


def embeds(f: FlowSum, h: FlowSum) -> bool:
    """Not in the paper: For a fixed g, f ↦ f.stack(g) keeps meets and joins, and f's values on its
    own words. (g is the bottom or the top of F(ℓ,1).)"""
    _, upper = stack_parts(f.ell, f.C, 1)
    G = FlowLattice(f.ell, 1)
    for g in (G.bottom, G.top):
        first = f.stack(g).table
        second = h.stack(g).table
        keeps_values = np.array_equal(first[upper == 0], f.table)
        keeps_meets = np.array_equal((f & h).stack(g).table, np.minimum(first, second))
        keeps_joins = np.array_equal((f | h).stack(g).table, np.maximum(first, second))
        if not (keeps_values and keeps_meets and keeps_joins):
            return False
    return True
