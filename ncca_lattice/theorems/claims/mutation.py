"""Section 3.2: the mutations always have a move."""

import random
from collections.abc import Callable

import numpy as np

from ...automata.mutation import mutate, mutate_down, mutate_up
from ...flows.flow import FlowSum
from ...flows.words import Word, all_words
from ...support.errors import NoMoveError
from ..oracles import rules

_Table = tuple[int, ...]


def mutation(f: FlowSum) -> bool:
    """Section 3.2, corrected: For ℓ ≥ 1 every flow can mutate up or down, and a downward one moves
    strictly down."""
    up, down = _moves(f)
    if not (up or down) or any(sum(table) >= f.rank for table in down):
        return False
    # The package's mutations make one of these moves, and refuse only if there is none.
    rng = random.Random(f.rank)
    for move, allowed in ((mutate_up, up), (mutate_down, down), (mutate, up | down)):
        outcome = _outcome(move, f, rng)
        if outcome not in allowed and (allowed or outcome is not None):
            return False
    return True


def mutation_as_printed(f: FlowSum) -> bool:
    """Section 3.2, as printed: Every flow can mutate up or down."""
    return any(_moves(f))


def _moves(f: FlowSum) -> tuple[set[_Table], set[_Table]]:
    """The paper's moves: raise the value at a word by 1, or lower a term by 1."""
    values = dict(zip(all_words(f.ell, f.C), f.table.tolist(), strict=True))
    terms = {m.word: m.k for m in f.terms if m.k}

    def join(peaks: dict[Word, int]) -> _Table:
        tables = [rules.formula_table(a, k, f.C) for a, k in peaks.items()]
        return tuple(np.max(tables, axis=0).tolist())

    up = {join(terms | {a: k + 1}) for a, k in values.items() if k < sum(a)}
    down = {join(terms | {a: k - 1}) for a, k in terms.items()}
    return up, down


def _outcome(move: Callable[..., FlowSum], f: FlowSum, rng: random.Random) -> _Table | None:
    try:
        return tuple(move(f, rng).table.tolist())
    except NoMoveError:
        return None
