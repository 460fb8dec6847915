"""Identities between the terms of the formula, by sympy, with every letter, C and n symbolic."""

from __future__ import annotations

import sympy

from ..claim import Claim, Settings
from ..result import Result, name_lengths

_LONGEST = 20


def run(claim: Claim, settings: Settings) -> Result:
    assert claim.sympy is not None
    if settings.ell is None:
        lengths = range(11 if settings.deep else 7)
    else:
        lengths = range(settings.ell, settings.ell + 1)
    if lengths[-1] > _LONGEST:
        return Result(
            claim.name, "sympy", "skipped", "holds", 0, "no length", (f"ℓ = {lengths[0]}",)
        )
    cases = 0
    for ell in lengths:
        for term, difference in claim.sympy(ell):
            cases += 1
            rest = sympy.expand(difference)
            if rest != 0:
                text = f"At ℓ = {ell}, in the term with {term}, the two sides differ by {rest}."
                return Result(
                    claim.name, "sympy", "refuted", "holds", cases, f"ℓ = {ell}", (), text
                )
    where = f"each term, {name_lengths(lengths)}, all else symbolic"
    return Result(claim.name, "sympy", "holds", "holds", cases, where, lengths=tuple(lengths))
