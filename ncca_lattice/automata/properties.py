"""Exact properties of a rule table.

Two rows of cells with the same image are a path in the *pair graph*: its nodes are the pairs of
words of length ℓ, and its arcs the pairs of windows with equal output.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..flows.flow import FlowSum, left_table
from ..flows.tables import are_order_preserving
from ..flows.words import Word
from ..support.integers import Array
from ..support.limits import require
from ..support.stand_ins import takes_stand_ins


def positions_read(table: Array, ell: int, C: int) -> list[int]:
    """The positions in the window on which the output depends."""
    return [i for i in range(ell + 1) if reads(table[None], i, C)[0]]


def reads(tables: Array, position: int, C: int) -> Array:
    """For each rule table in a block, whether its output depends on this position."""
    view = tables.reshape(len(tables), (C + 1) ** position, C + 1, -1)
    return np.asarray((view != view[:, :, :1]).any(axis=(1, 2, 3)))


def is_surjective(table: Array, ell: int, C: int) -> bool:
    """Whether every configuration of the infinite line has a predecessor.

    By the Garden of Eden theorem, that is so iff no path leaves the diagonal and returns to it.
    """
    if not _is_balanced(table, C):
        return False
    graph = _PairGraph(table, ell, C)
    reached = _settle(graph.diagonal, lambda nodes: nodes | graph.successors(nodes))
    return not (graph.successors(reached & ~graph.diagonal) & graph.diagonal).any()


def is_reversible(table: Array, ell: int, C: int) -> bool:
    """Whether the map on the infinite line is one-to-one: all endless paths are diagonal."""
    if not _is_balanced(table, C):
        return False
    graph = _PairGraph(table, ell, C)
    everything = np.ones_like(graph.diagonal)
    endless = _settle(everything, lambda nodes: graph.successors(nodes) & graph.predecessors(nodes))
    return bool(np.array_equal(endless, graph.diagonal))


def colliding_rings(table: Array, ell: int, C: int) -> tuple[Word, Word]:
    """Two rings with one image, for a rule that is not reversible. They are a cycle in the pair
    graph that leaves the diagonal."""
    graph = _PairGraph(table, ell, C)
    reached = _settle(graph.diagonal, lambda nodes: nodes | graph.successors(nodes))
    returning = _settle(graph.diagonal, lambda nodes: nodes | graph.predecessors(nodes))
    start = _first(reached & returning & ~graph.diagonal)
    if not start.any():  # There is no diamond, so a walk off the diagonal comes to a cycle.
        endless = _settle(~graph.diagonal, lambda nodes: nodes & graph.predecessors(nodes))
        start = _first(endless)
        seen = np.zeros_like(endless)
        while not (seen & start).any():
            seen = seen | start
            start = _first(graph.successors(start) & endless)
    layers = [graph.successors(start)]
    while not (layers[-1] & start).any():
        layers.append(graph.successors(layers[-1]))
    cycle = [start]
    for layer in reversed(layers[:-1]):
        cycle.append(_first(graph.predecessors(cycle[-1]) & layer))
    first, second = (np.argwhere(cycle[::-1])[:, 1:] % (C + 1)).T.tolist()
    return tuple(first), tuple(second)


def _first(nodes: Array) -> Array:
    """The first of some nodes alone."""
    return np.asarray(nodes & (np.arange(nodes.size).reshape(nodes.shape) == nodes.argmax()))


def _is_balanced(table: Array, C: int) -> bool:
    """Whether all outputs are equally frequent, as they are in every surjective rule."""
    return bool((np.bincount(table, minlength=C + 1) == len(table) // (C + 1)).all())


def _settle(nodes: Array, change: Callable[[Array], Array]) -> Array:
    while True:
        changed = change(nodes)
        if np.array_equal(changed, nodes):
            return nodes
        nodes = changed


class _PairGraph:
    """The pair graph of a conserving rule, without the cells at the ends that it does not read."""

    def __init__(self, table: Array, ell: int, C: int) -> None:
        read = positions_read(table, ell, C)
        core = table.reshape((C + 1) ** read[0], -1, (C + 1) ** (ell - read[-1]))[0, :, 0]
        require("pairs", len(core) ** 2, "The test compares {} pairs of windows")
        self.base = C + 1
        self.words = len(core) // (C + 1)
        self.arcs = core[:, None] == core
        self.diagonal = np.eye(self.words, dtype=bool)

    def successors(self, nodes: Array) -> Array:
        B = self.base
        W = self.words
        leaving = self.arcs.reshape(W, B, W, B) & nodes[:, None, :, None]
        return np.asarray(leaving.reshape(B, W, B, W).any(axis=(0, 2)))

    def predecessors(self, nodes: Array) -> Array:
        B = self.base
        W = self.words
        entering = self.arcs.reshape(B, W, B, W) & nodes[None, :, None, :]
        return np.asarray(entering.reshape(W, B, W, B).any(axis=1).any(axis=2))


@takes_stand_ins
def is_order_preserving(flow: FlowSum) -> bool:
    return bool(are_order_preserving(left_table(flow), flow.ell, flow.C))
