"""From a rule table to its flow, or to a ring on which it changes the number of particles."""

from __future__ import annotations

import numpy as np

from ..support.advice import worded
from ..support.errors import NotConservingError
from ..support.integers import Array, smallest_dtype
from .other_contents import other_contents
from .tables import outputs
from .windows import step_by_table
from .words import Word, contents, letters, spell, words_at

_MOST_RINGS = 2**14  # of one length, in the search for a shortest failing ring


def candidate_flows(tables: Array, ell: int, C: int) -> Array:
    """The only flow that a rule table can have: feed each word into an empty window, and see
    what does not come out. It also takes a block of tables."""
    shape = (*tables.shape[:-1], (C + 1) ** ell)
    flows = np.empty_like(tables, smallest_dtype(2 * (ell + 1) * C), shape=shape)
    flows[:] = contents(ell, C)
    prefixes = np.arange(flows.shape[-1])
    for _ in range(ell):
        flows = flows - tables[..., prefixes]
        prefixes = prefixes // (C + 1)
    return flows


def flow_of_table(table: Array, ell: int, C: int) -> Array:
    """The left flow of a rule table whose entries lie in 0..C.

    >>> flow_of_table(np.array([0, 0, 0, 1, 1, 1, 0, 1]), ell=2, C=1).tolist()
    [0, 1, 1, 1]
    """
    flow = candidate_flows(table, ell, C)
    faults = np.flatnonzero(outputs(flow, C) != table)
    if len(faults):
        raise _refusal(table, words_at(faults[:1], ell + 1, C)[0], C)
    return flow


def _refusal(table: Array, fault: Word, C: int) -> NotConservingError:
    ell = len(fault) - 1
    lengths = (n for n in range(1, 2 * ell + 2) if n == 1 or (C + 1) ** n <= _MOST_RINGS)
    candidates = [letters(np.arange((C + 1) ** n), n, C) for n in lengths]
    # The changes on these two rings differ by the error at the faulty window.
    candidates += [np.array([(0,) * ell + word]) for word in (fault[1:], fault) if word]
    for rings in candidates:
        after = step_by_table(rings, table, (ell + 1) // 2, ell // 2, C).sum(axis=1)
        failing = np.flatnonzero(after != rings.sum(axis=1))
        if len(failing):
            ring = tuple(rings[failing[0]].tolist())
            return NotConservingError(
                f"The rule does not conserve particles: on the ring {spell(ring, C)}, one step "
                f"turns {sum(ring)} of them into {after[failing[0]]}. {_advice(table, ell, C)}",
                ring,
            )
    raise AssertionError("A table that has no flow fails on one of these rings.")


def _advice(table: Array, ell: int, C: int) -> str:
    listing = worded(shell="`enumerate --as code` lists", python="`FlowLattice(ell, C)` has")
    contents = other_contents(table, ell, C) if C > 1 else ""
    return contents or f"Check ell and C; {listing} the rules that do."
