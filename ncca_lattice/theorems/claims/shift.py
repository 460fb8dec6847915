"""Theorem 4: the flow of the shift, and the ends of the lattice. Section 2: equivalent rules."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np

from ...flows.flow import MinFlow
from ...flows.tables import outputs
from ...flows.windows import padded, window_indices
from ...flows.words import Word, word_index
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from ...support.integers import Array
from .. import oracle, rows, under_test
from ..claim import Claim, Failure, Statement
from ..counterexamples import about_flow
from ..formula import Algebra, on_numbers
from ..variables import LETTER, RADIUS, RULES, TABLES, WORD, of_each_flow


def _shifts(s: Algebra, b: Word, y: int) -> Any:
    full = ((s.C,) * s.ell, s.ell * s.C)
    window = (*b, y)
    entering = s.m(*full, window[:-1])
    leaving = s.m(*full, window[1:])
    return s.all(entering == sum(b), y + entering - leaving == window[0])


def _ends(F: FlowLattice, rules: Array) -> Failure | None:
    if (F.bottom, F.top) != (
        MinFlow((0,) * F.ell, 0, C=F.C),
        MinFlow((F.C,) * F.ell, F.ell * F.C, C=F.C),
    ):
        return Failure(f"its ends are {F.bottom} and {F.top}.")
    flows = oracle.flows_of(rules, F.ell, F.C)
    faults = (flows < F.bottom.table) | (flows > F.top.table)
    return about_flow(F, flows, faults, f"{{}} does not lie between {F.bottom} and {F.top}.")


@functools.lru_cache(maxsize=64)
def _ring_of_all_windows(ell: int, C: int) -> Word:
    """A de Bruijn sequence: always add the largest letter that makes a new window."""
    line = (0,) * ell
    seen = set()
    while new := [y for y in range(C + 1) if (*line[len(line) - ell :], y) not in seen]:
        seen.add((*line[len(line) - ell :], new[-1]))
        line = (*line, new[-1])
    return line[ell:]


def _equivalent(F: FlowLattice, tables: Array, r2: int) -> Failure | None:
    ring = _ring_of_all_windows(F.ell, F.C)
    after = under_test.on_flows(
        F,
        tables,
        lambda f: Rule(f, r2).advance(ring, 1),
        lambda: outputs(tables, F.C)[
            :, window_indices(padded(np.array(ring), F.ell - r2, r2), F.ell + 1, F.C)
        ],
    )
    line = ring[len(ring) - F.ell :] + ring
    windows = np.array([word_index(line[i : i + F.ell + 1], F.C) for i in range(len(ring))])
    moved_left = oracle.rules_of(tables, F.ell, F.C, windows=np.roll(windows, -r2))
    finding = f"{{}} with r2 = {r2} is not the left rule, shifted by {r2} cells."
    return about_flow(F, tables, after != moved_left, finding)


_SHIFT = Statement((WORD, LETTER), _shifts)
_ENDS = of_each_flow((RULES,), _ends)
_EQUIVALENT = of_each_flow((TABLES, RADIUS), _equivalent)

CLAIMS = (
    Claim(
        "shift",
        "Theorem 4",
        "m(C…C, ℓC)(b) = #b, and its rule shifts by ℓ cells.",
        exhaustive=on_numbers(_SHIFT),
        hypothesis=on_numbers(_SHIFT),
        z3=_SHIFT,
        row=rows.SHIFT,
        coq=("Shift_flow",),
    ),
    Claim(
        "shift.top-and-bottom",
        "After Theorem 4",
        "Every flow lies between m(0…0, 0) and m(C…C, ℓC).",
        exhaustive=_ENDS,
        hypothesis=_ENDS,
        row=rows.SHIFT,
    ),
    Claim(
        "equivalence",
        "Section 2",
        "With r1 + k and r2 − k for radii, the next state is shifted k cells to the right. (It is "
        "tested on a ring that shows every window.)",
        exhaustive=_EQUIVALENT,
        hypothesis=_EQUIVALENT,
        row=rows.RINGS,
    ),
)
