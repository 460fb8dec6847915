"""Theorem 4: the flow of the shift, and the ends of the lattice."""

from ...flows.flow import FlowSum, MinFlow
from ...flows.words import Word, content
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from ..kinds import Letter


def shift_flow(F: FlowLattice, b: Word, y: Letter) -> bool:
    """Theorem 4: m(C…C, ℓC)(b) = #b, and its rule shifts by ℓ cells."""
    m = MinFlow((F.C,) * F.ell, F.ell * F.C, C=F.C)
    window = (*b, y)
    return m(b) == content(b) and Rule(m)(window) == window[0]


def top_and_bottom(F: FlowLattice, f: FlowSum) -> bool:
    """After Theorem 4: Every flow lies between m(0…0, 0) and m(C…C, ℓC)."""
    zero = MinFlow((0,) * F.ell, 0, C=F.C)
    shift = MinFlow((F.C,) * F.ell, F.ell * F.C, C=F.C)
    is_between = all(zero.table <= f.table) and all(f.table <= shift.table)
    return is_between and F.bottom == zero and F.top == shift
