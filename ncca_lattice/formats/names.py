"""Rules by name: those in the captions of Redeker's paper, three traffic models, and the shifts."""

from __future__ import annotations

import functools
from typing import NamedTuple

from ..flows.flow import FlowSum, MinFlow
from ..flows.parser import parse

Weights = tuple[float, ...]


class Entry(NamedTuple):
    description: str
    flow: FlowSum
    densities: tuple[Weights, ...]


_EVEN = ((0.5, 0.5),)
_CRYSTALLINE = (
    "m(01,0;1) v m(03,0;2) v m(11,0;1) v m(13,0;2) v m(30,0;1) v m(30,1;1) v m(31,0;1) v m(33,3;2)"
)
_ENTRIES: dict[str, tuple[str, str, tuple[Weights, ...]]] = {
    "textures": (
        "Several textures side by side (Redeker, figure 1)",
        "m(12,1;1) v m(22,1;3) v m(20,3;-2)",
        ((0.25, 0.25, 0.25, 0.25),),
    ),
    "gliders": (
        "Gliders that meet in a thin gas (Redeker, figure 1)",
        "m(101,0;2) v m(022,2;2) v m(012,2;2) v m(211,1;2)",
        ((0.66, 0.17, 0.17),),
    ),
    "crystals": (
        "Particles settle into periodic patterns (Redeker, figure 1)",
        "m(11,12;0) v m(02,20;0) v m(02,11;0) v m(12,12;1) v m(10,20;1) v m(20,20;0)",
        ((0.33, 0.33, 0.33),),
    ),
    "absorber": (
        "A full block swallows what reaches it (Redeker, figure 1)",
        "m(3,4;0) v m(1,2;1) v m(2,4;0) v m(3,0;2)",
        ((0.96, 0.1, 0.1, 0.1, 0.1),),
    ),
    "stick-mantis": ("The stick mantis (Redeker, figure 2)", "m(11,00;1) v m(10,10;1)", _EVEN),
    "stick-mantis-3": ("The stick mantis with r2 = 3", "m(1,100;0) v m(1,010;1)", _EVEN),
    "stick-mantis-1": ("The stick mantis with r2 = 1", "m(110,0;1) v m(101,0;2)", _EVEN),
    "stick-mantis-0": ("The stick mantis as a left rule", "m(1100,1) v m(1010,2)", _EVEN),
    "crystalline": (
        "Solid, liquid or gas, by density (Redeker, figure 3)",
        _CRYSTALLINE,
        (
            (0.4, 0.32, 0.32, 0.32),
            (0.25, 0.25, 0.25, 0.25),
            (0.49, 0.17, 0.17, 0.17),
            (0.82, 0.06, 0.06, 0.06),
        ),
    ),
    "staircase": (
        "The staircase (Redeker, figure 4)",
        "m(101,001;1) v m(010,110;1) v m(011,000;2) v m(011,101;1) v m(110,011;1)",
        ((0.8, 0.2),),
    ),
    "staircase-tripled": (
        "The staircase, embedded with n = 3 (Redeker, figure 4)",
        "m(303,003;3) v m(030,330;3) v m(033,000;6) v m(033,303;3) v m(330,033;3)",
        ((0.79, 0, 0.02, 0.19), (0.64, 0.2, 0.01, 0.14), (0.16, 0.8, 0, 0.03)),
    ),
    "traffic": ("A car moves if the next cell is free", "m(1,0;1)", _EVEN),
    "fukui-ishibashi": ("A car moves up to two cells", "m(10,0;1)", ((0.6, 0.4),)),
    "quick-start": ("A car also moves if the one ahead will", "m(1,10;1)", ((0.3, 0.7),)),
}
# The first density of these is probably misprinted. The errata in the manual say why.
CORRECTED = {"absorber": (0.6, 0.1, 0.1, 0.1, 0.1), "crystalline": (0.04, 0.32, 0.32, 0.32)}
_SHIFTS = {
    "shift-right": "Everything moves ell cells to the right, for any ell and C",
    "shift-left": "Everything moves ell cells to the left, for any ell and C",
    "identity": "Nothing moves, for any ell and C",
}
NAMES = (*_ENTRIES, *_SHIFTS)


@functools.cache
def _fixed_entry(name: str) -> Entry:
    description, expression, densities = _ENTRIES[name]
    return Entry(description, parse(expression, C=len(densities[0]) - 1), densities)


def entry_named(name: str, ell: int | None = None, C: int | None = None) -> Entry:
    """The entry with one of the `NAMES`. Only the shifts heed ℓ and C, which default to 1."""
    if name in _ENTRIES:
        return _fixed_entry(name)
    if ell is None:
        ell = 1
    C = C or 1
    flow = MinFlow((C,) * ell, ell * C if name == "shift-right" else 0, C=C)
    r2 = ell if name == "shift-left" else 0
    return Entry(_SHIFTS[name], flow.with_r2(r2), _EVEN if C == 1 else ())
