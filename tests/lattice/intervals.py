"""A strategy for intervals, which give the algorithms posets of many shapes."""

from hypothesis import strategies as st

from ncca_lattice import FlowLattice, Rule, strategies
from tests import plain


@st.composite
def intervals(draw, sizes=((0, 2), (1, 4), (3, 1), (4, 1), (2, 2))):
    F = FlowLattice(*draw(st.sampled_from(sizes)))
    f, g = (draw(strategies.flows(F.ell, F.C, max_terms=n)) for n in (2, 8))
    return F.interval(f & g, f | g)


@st.composite
def sets(draw):
    """A whole lattice, an interval or a restriction. The last two hold two flows that are drawn."""
    S, kind = draw(intervals()), draw(st.integers(0, 5))
    F = FlowLattice(S.ell, S.C)
    if kind == 0 and F.count() < 200:
        return F
    if kind < 3:
        return S
    windows = draw(st.lists(st.sampled_from(plain.words(S.ell + 1, S.C)), min_size=1, max_size=3))
    return S.restrict(windows={u: Rule(S[S.count() // 2])(u) for u in windows})
