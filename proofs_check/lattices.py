"""The lattices over which the theorems are tested."""

import itertools

from hypothesis import strategies as st

from ncca_lattice import FlowLattice, strategies

# Every case of these is gone through.
SMALL = [FlowLattice(ell, C) for ell, C in ((1, 1), (1, 3), (2, 1), (2, 2), (3, 1))]

# Hypothesis draws one of these for each example. `shared` gives it to all arguments of a test.
HUGE = st.shared(strategies.lattices(st.integers(1, 12), st.integers(1, 20)))
WITH_TABLES = st.shared(strategies.lattices(st.integers(1, 4), st.integers(1, 3)))


def words(F):
    return list(itertools.product(range(F.C + 1), repeat=F.ell))
