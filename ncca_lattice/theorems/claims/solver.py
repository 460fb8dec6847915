"""Not in the paper: the SAT solver finds the same rules as trying each."""

from __future__ import annotations

import numpy as np

from ...lattice.lattice import FlowLattice
from ...support.integers import Array
from .. import oracle, rows
from ..claim import Check, Claim, Failure
from ..variables import RADIUS, rule_count

_MOST_RULES = 500


def _idempotent(rules: Array, ell: int, C: int, r2: int) -> Array:
    """Whether two steps give the same cell as one, on every word of 2ℓ + 1 cells."""
    base = C + 1
    words = np.arange(base ** (2 * ell + 1))
    windows = [words // base ** (ell - i) % base ** (ell + 1) for i in range(ell + 1)]
    once = [rules[:, window].astype(int) for window in windows]
    window_of_the_image = sum(cell * base ** (ell - i) for i, cell in enumerate(once))
    twice = np.take_along_axis(rules, np.asarray(window_of_the_image), axis=1)
    return np.asarray((twice == once[ell - r2]).all(axis=1))


def _finds_them_all(F: FlowLattice, r2: int) -> Failure | None:
    from ...survey.solving import solve

    rules = oracle.conserving_rules(F.ell, F.C)
    expected = rules[_idempotent(rules, F.ell, F.C, r2)].tolist()
    found = solve(F, lambda rule: rule.then(rule).acts_like(rule), r2=r2)
    tables = [rule.table.tolist() for rule in found.rules]
    if found.is_complete and sorted(tables) == sorted(expected):
        return None
    return Failure(f"{len(expected)} rules are idempotent, but `solve` gives {found}.")


def _entries(F: FlowLattice) -> int | None:
    rules = rule_count(F)
    return rules if rules and rules <= _MOST_RULES else None


CLAIMS = (
    Claim(
        "solver",
        "Not in the paper",
        "`solve` finds just the rules that act twice as they act once, for each r2.",
        exhaustive=Check((RADIUS,), _finds_them_all, _entries),
        row=rows.ALGEBRA,
    ),
)
