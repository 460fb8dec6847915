"""Not in the paper: the rules that meet conditions on their windows form a sublattice."""

from __future__ import annotations

import numpy as np

from ...flows.words import Word, all_words, spell, word_index
from ...lattice.lattice import FlowLattice
from ...support.errors import NoFlowError
from .. import oracle, rows
from ..claim import Check, Claim, Failure
from ..under_test import Pairs
from ..variables import LETTER, WORD, of_each_pair, rule_count


def _work(F: FlowLattice) -> int | None:
    rules = rule_count(F)
    return None if rules is None else 50 * rules**2


def _is_the_filter(F: FlowLattice, word: Word, last: int, state: int) -> Failure | None:
    window = (*word, last)
    is_kept = oracle.conserving_rules(F.ell, F.C)[:, word_index(window, F.C)] == state
    kept = np.ascontiguousarray(oracle.all_flows(F.ell, F.C)[is_kept])
    try:
        listed = np.concatenate(list(F.restrict(windows={window: state}).tables())).tolist()
    except NoFlowError:
        listed = []
    # A table as one number. In the lattices that are small enough, it fits into 64 bits.
    places = np.cumprod([1, *(oracle.contents(F.ell, F.C)[:-1].astype(np.int64) + 1)])
    made = (operation(kept[:, None], kept) @ places for operation in (np.minimum, np.maximum))
    if not all(np.isin(names, kept @ places).all() for names in made):
        finding = "are not closed under meet and join"
    elif listed != sorted(kept.tolist()):
        finding = f"are {len(kept)}, and not the {len(listed)} that `restrict` lists"
    else:
        return None
    flags = f"--ell {F.ell} --C {F.C} --window {spell(window, F.C)}={state}"
    text = f"the flows with φ({spell(window, F.C)}) = {state} {finding}."
    return Failure(text, (f"ncca-lattice enumerate {flags}",))


def _holds_meet_and_join(F: FlowLattice, pairs: Pairs, letter: int) -> Failure | None:
    """The conditions are the tightest that the given flows meet, at about half the windows."""
    states = oracle.rules_of(pairs.tables, F.ell, F.C)[: len(pairs.given)]
    chosen = {u: i for i, u in enumerate(all_words(F.ell + 1, F.C)) if (sum(u) + letter) % 2}
    least = states.min(axis=0)
    greatest = states.max(axis=0)
    S = F.restrict(windows={u: (least[i], greatest[i]) for u, i in chosen.items()}, r2=0)
    tables = np.vstack([pairs.tables, S.bottom.table, S.top.table])
    found = oracle.rules_of(tables, F.ell, F.C)
    is_met = ((least <= found) & (found <= greatest))[:, list(chosen.values())].all()
    if is_met and oracle.are_flows(tables, F.ell, F.C).all() and all(f in S for f in pairs.flows):
        return None
    names = " and ".join(map(str, pairs.given))
    return Failure(f"a restriction around {names} lacks their meet or join, or has wrong ends.")


CLAIMS = (
    Claim(
        "restriction",
        "Not in the paper",
        "The flows whose new states at some windows lie in given ranges form a sublattice, and "
        "`restrict` gives it. (The exhaustive method fixes one window. Hypothesis bounds half.)",
        exhaustive=Check((WORD, LETTER, LETTER), _is_the_filter, _work),
        hypothesis=of_each_pair((LETTER,), _holds_meet_and_join),
        row=rows.ALGEBRA,
    ),
)
