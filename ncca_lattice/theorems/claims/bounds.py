"""Theorem 3: the bounds of a minimal flow."""

from __future__ import annotations

from typing import Any

from ...flows.notation import Term
from ...flows.words import Word
from .. import rows
from ..claim import Claim, Statement
from ..formula import Algebra, on_numbers
from ..variables import TERM, WORD


def _bounded(s: Algebra, term: Term, b: Word) -> Any:
    value = s.m(*term, b)
    k = term[1]
    holes = s.ell * s.C - sum(b)
    return s.all(k - holes <= value, value <= k)


_BOUNDS = Statement((TERM, WORD), _bounded)

CLAIMS = (
    Claim(
        "bounds",
        "Theorem 3",
        "k − #ᶜb ≤ m(a,k)(b) ≤ k.",
        exhaustive=on_numbers(_BOUNDS),
        hypothesis=on_numbers(_BOUNDS),
        z3=_BOUNDS,
        row=rows.BOUNDS,
        coq=("Bounds",),
    ),
)
