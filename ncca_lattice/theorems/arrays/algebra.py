"""Restrictions, stacking and composition, on arrays."""

from __future__ import annotations

import functools

import numpy as np

from ...flows.words import Word, spell, word_index
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from ...support.errors import NoFlowError
from ...support.integers import Array
from ..claim import Effort
from ..claims import (
    composition,
    restriction,
    stacking,
)
from ..counterexamples import (
    Failure,
    about_pair,
    first_true,
)
from ..kinds import LETTER, WORD, flow_count
from ..oracles import rings, rules
from ..oracles.flows import (
    stack_parts,
)
from .blocks import (
    PAIRS,
    rule_count,
)
from .check import speeds_up
from .under_test import Pairs


def _work(F: FlowLattice) -> int | None:
    flows = rule_count(F)
    return None if flows is None else 50 * flows**2


@speeds_up(restriction.is_a_sublattice, WORD, LETTER, LETTER, effort=Effort(_work))
def _is_the_filter(F: FlowLattice, word: Word, last: int, state: int) -> Failure | None:
    window = (*word, last)
    is_kept = rules.conserving_rules(F.ell, F.C)[:, word_index(window, F.C)] == state
    kept = np.ascontiguousarray(rules.all_flows(F.ell, F.C)[is_kept])
    try:
        listed = np.concatenate(list(F.restrict(windows={window: state}).tables())).tolist()
    except NoFlowError:
        listed = []
    # A table as one number. In the lattices that are small enough, it fits into 64 bits.
    places = np.cumprod([1, *(rules.contents(F.ell, F.C)[:-1].astype(np.int64) + 1)])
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


@speeds_up(stacking.embeds, PAIRS, effort=Effort(lambda F: (F.C + 2) ** F.ell))
def _embeds(F: FlowLattice, pairs: Pairs) -> Failure | None:
    small = stack_parts(F.ell, F.C, 1)[1] == 0  # the words over 0..C
    for g in (FlowLattice(F.ell, 1).bottom, FlowLattice(F.ell, 1).top):
        images = np.array([f.stack(g).table for f in pairs.flows], np.int16)
        at = first_true(images[:, small] != pairs.tables)
        if at:
            return about_pair(pairs.flows[at[0]], pairs.flows[at[0]], f"f is lost under {g}")
        for places, pointwise in ((pairs.meet, np.minimum), (pairs.join, np.maximum)):
            for i, row in enumerate(places):
                at = first_true(images[row] != pointwise(images[i], images[: len(row)]))
                if at:
                    finding = f"stacking {g} on them does not keep their {pointwise.__name__}"
                    return about_pair(pairs.flows[i], pairs.flows[at[0]], finding)
    return None


# Each pair is composed by the public `then`, which takes as long as many table entries.
_COMPOSING = Effort(lambda F: 5000, covers=flow_count)


@functools.lru_cache(maxsize=8)
def _compositions(pairs: Pairs) -> Array:
    """The table of the first flow's rule, then the second's, for each two flows."""
    automata = [Rule(f) for f in pairs.flows]
    return np.array([[r.then(s).flow.table for s in automata] for r in automata])


@speeds_up(composition.keeps_joins, PAIRS, effort=_COMPOSING)
def _composes_joins(F: FlowLattice, pairs: Pairs) -> Failure | None:
    for h, after_h in zip(pairs.flows, _compositions(pairs), strict=True):
        at = first_true(after_h[pairs.join] != np.maximum(after_h[:, None], after_h))
        if at:
            finding = f"{h}, then their join, is not the join of the two compositions"
            return about_pair(pairs.flows[at[0]], pairs.flows[at[1]], finding)
    return None


@speeds_up(composition.keeps_the_order, PAIRS, effort=_COMPOSING)
def _composes_in_order(F: FlowLattice, pairs: Pairs) -> Failure | None:
    for h, before_h in zip(pairs.flows, _compositions(pairs).swapaxes(0, 1), strict=True):
        at = first_true(before_h[pairs.meet] > before_h)
        if at and rings.is_order_preserving(h.table, F.ell, F.C):
            finding = f"f ∧ g, then {h}, is not at most g, then that rule"
            return about_pair(pairs.flows[at[0]], pairs.flows[at[1]], finding)
    return None
