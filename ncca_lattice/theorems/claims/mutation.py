"""Section 3.2: the mutations always have a move."""

from __future__ import annotations

import random
from collections.abc import Callable

import numpy as np

from ...automata.mutation import mutate, mutate_down, mutate_up
from ...flows.flow import FlowSum
from ...flows.words import all_words
from ...lattice.lattice import FlowLattice
from ...support.errors import NoMoveError
from ...support.integers import Array
from .. import oracle, rows, under_test
from ..claim import Claim, Failure
from ..counterexamples import about_flow, show
from ..variables import TABLES, of_each_flow

Table = tuple[int, ...]


def _moves(F: FlowLattice, tables: Array) -> Failure | None:
    peaks = under_test.terms_of_flows(F, tables)
    stuck = ~peaks.any(axis=1) & (tables == oracle.contents(F.ell, F.C)).all(axis=1)
    failure = about_flow(F, tables, stuck, "{} can move neither up nor down.")
    if failure:
        return failure

    def elsewhere(a: tuple[int, ...], k: int) -> Array:
        return oracle.formula_table(a, k, F.C) * [b != a for b in all_words(F.ell, F.C)]

    held_up = (peaks > 0) & (oracle.joined(peaks, F.ell, F.C, elsewhere) >= peaks)
    failure = about_flow(F, tables, held_up, "lowering a term of {} gives no lower flow.")
    if failure:
        return failure
    for row in under_test.public_rows(len(tables)):
        failure = _mutates(under_test.flow_with(tables[row], F.C), random.Random(row))
        if failure:
            return failure
    return None


def _mutates(f: FlowSum, rng: random.Random) -> Failure | None:
    """The package's mutations make one of the paper's moves, and refuse only if there is none."""
    values = dict(zip(all_words(f.ell, f.C), f.table.tolist(), strict=True))
    terms = {m.word: m.k for m in f.terms if m.k}

    def join(peaks: dict[tuple[int, ...], int]) -> Table:
        tables = [oracle.formula_table(a, k, f.C) for a, k in peaks.items()]
        return tuple(np.max(tables, axis=0).tolist())

    up = {join(terms | {a: k + 1}) for a, k in values.items() if k < sum(a)}
    down = {join(terms | {a: k - 1}) for a, k in terms.items()}
    for move, allowed in ((mutate_up, up), (mutate_down, down), (mutate, up | down)):
        outcome = _outcome(move, f, rng)
        if outcome not in allowed and (allowed or outcome is not None):
            return Failure(f"{move.__name__} makes no such move from {f}.", (show(str(f), f.C),))
    return None


def _outcome(move: Callable[..., FlowSum], f: FlowSum, rng: random.Random) -> Table | None:
    try:
        return tuple(move(f, rng).table.tolist())
    except NoMoveError:
        return None


_MOVES = of_each_flow((TABLES,), _moves)

CLAIMS = (
    Claim(
        "mutation",
        "Section 3.2, corrected",
        "For ℓ ≥ 1 every flow can mutate up or down, and a downward one moves strictly down.",
        exhaustive=_MOVES,
        applies=lambda ell, C: ell > 0,
        row=rows.MUTATION,
    ),
    Claim(
        "mutation.printed",
        "Section 3.2, as printed",
        "Every flow can mutate up or down.",
        exhaustive=_MOVES,
        false_in=lambda ell, C: ell == 0,
        row=rows.ALWAYS_MUTATES,
    ),
)
