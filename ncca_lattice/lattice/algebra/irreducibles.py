"""A flow among the irreducibles of its set: its two names, its covers and its rowmotion.

A flow is a down-set of cones. It can fall where that set has a maximal cone, and rise where the
rest has a minimal one. Everything here is read off those two lists of words.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...flows.flow import FlowSum, flow_like, left_table
from ...flows.tables import in_batches, table_dtype
from ...support.advice import smaller
from ...support.integers import Array
from ...support.limits import require
from ...support.progress import tracked
from ...support.stand_ins import takes_stand_ins
from ..poset.order import Poset


def cones(poset: Poset, words: Array, values: Array) -> Array:
    """For each word a with its value k, the least flow of the set with f(a) ≥ k."""
    return _each_closed(poset, poset.lower, words, values, poset.graph.spread)


def joinands(poset: Poset, flow: Array) -> Array:
    """The maximal join-irreducibles below a flow."""
    words = np.flatnonzero(poset.can_fall(flow))
    return cones(poset, words, flow[words])


def meetands(poset: Poset, flow: Array) -> Array:
    """The minimal meet-irreducibles above a flow."""
    words = np.flatnonzero(poset.can_rise(flow))
    return _each_closed(poset, poset.upper, words, flow[words], poset.graph.gather)


def lower_covers(poset: Poset, flow: Array) -> Array:
    return _each_moved(poset, flow, np.flatnonzero(poset.can_fall(flow)), -1)


def upper_covers(poset: Poset, flow: Array) -> Array:
    return _each_moved(poset, flow, np.flatnonzero(poset.can_rise(flow)), 1)


@takes_stand_ins
def rowmotion(poset: Poset, flow: FlowSum) -> FlowSum:
    """The join of the least cones that are not below a flow."""
    table = left_table(flow)
    peaks = np.where(poset.can_rise(table), table + 1, poset.lower)
    return flow_like(flow, poset.graph.spread(peaks))


def _copies(poset: Poset, table: Array, many: int) -> Array:
    require("cells", many * len(table), "These flows have {} values in all", smaller())
    narrow = table.astype(table_dtype(poset.ell, poset.C))
    return np.tile(narrow, (many, 1))


def _each_closed(
    poset: Poset, end: Array, words: Array, values: Array, close: Callable[[Array], Array]
) -> Array:
    """Copies of the bottom or the top, each changed at one word and then made a flow again."""
    tables = _copies(poset, end, len(words))
    tables[np.arange(len(words)), words] = values
    batches = in_batches(len(tables), len(end))
    for rows in tracked(batches, "Making the flows", len(batches)):
        tables[rows] = close(tables[rows].astype(np.int64))
    return tables


def _each_moved(poset: Poset, flow: Array, leaders: Array, change: int) -> Array:
    """Copies of a flow, each changed at one leader and at the words that move with it."""
    tables = _copies(poset, flow, len(leaders))
    tables[poset.leader == leaders[:, None]] += change
    return tables
