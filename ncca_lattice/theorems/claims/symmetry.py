"""Not in the paper: reflection and conjugation map the lattice to itself."""

from __future__ import annotations

from functools import partial

import numpy as np

from ...flows import tables
from ...flows.words import all_words, complement, word_index
from ...lattice.lattice import FlowLattice
from ...support.integers import Array
from .. import oracle, rows, under_test
from ..claim import Claim, Failure
from ..counterexamples import about_flow
from ..variables import TABLES, of_each_flow


def _symmetric(mirror: bool, F: FlowLattice, f: Array) -> Failure | None:
    windows = all_words(F.ell + 1, F.C)
    moved = [word_index(u[::-1] if mirror else complement(u, F.C), F.C) for u in windows]
    rules = oracle.rules_of(f, F.ell, F.C, windows=np.array(moved))
    if mirror:
        image = under_test.on_flows(
            F, f, lambda g: g.reflect().table, lambda: tables.reflected(f, F.ell, F.C)
        )
    else:
        image = under_test.on_flows(
            F, f, lambda g: g.conjugate().table, lambda: tables.conjugated(f)
        )
        rules = F.C - rules
    faults = (oracle.rules_of(image, F.ell, F.C) != rules) | (image[:, :1] != 0)
    return about_flow(F, f, faults, "the image of {} is not the flow of that rule.")


_REFLECTION = of_each_flow((TABLES,), partial(_symmetric, True))
_CONJUGATION = of_each_flow((TABLES,), partial(_symmetric, False))

CLAIMS = (
    Claim(
        "symmetry.reflection",
        "Not in the paper",
        "a ↦ #a − f(a reversed) is the flow of the rule that reads its window backwards.",
        exhaustive=_REFLECTION,
        hypothesis=_REFLECTION,
        row=rows.POSET,
    ),
    Claim(
        "symmetry.conjugation",
        "Not in the paper",
        "a ↦ f(C…C) − f(ā) is the flow of the rule with particles and holes swapped.",
        exhaustive=_CONJUGATION,
        hypothesis=_CONJUGATION,
        row=rows.POSET,
    ),
)
