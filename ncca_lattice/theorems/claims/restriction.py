"""Not in the paper: the rules that meet conditions on their windows form a sublattice."""

import numpy as np

from ...flows.flow import FlowSum
from ...flows.words import all_words
from ...lattice.lattice import FlowLattice
from ..kinds import Letter
from ..oracles.flows import is_flow, outputs_of


def is_a_sublattice(F: FlowLattice, f: FlowSum, g: FlowSum, y: Letter) -> bool:
    """Not in the paper: The flows whose new states at some windows lie in given ranges form a
    sublattice, and `restrict` gives it. (The exhaustive method fixes one window. Hypothesis bounds
    half.)"""
    # The conditions are the tightest that f and g meet, at the windows of one parity.
    least = np.minimum(outputs_of(f), outputs_of(g))
    greatest = np.maximum(outputs_of(f), outputs_of(g))
    chosen = {u: i for i, u in enumerate(all_words(F.ell + 1, F.C)) if (sum(u) + y) % 2}
    S = F.restrict(windows={u: (least[i], greatest[i]) for u, i in chosen.items()}, r2=0)

    def belongs(h: FlowSum) -> bool:
        is_within = (least <= outputs_of(h)) & (outputs_of(h) <= greatest)
        return h in S and is_flow(h) and all(is_within[list(chosen.values())])

    return all(map(belongs, (f, g, f & g, f | g, S.bottom, S.top)))
