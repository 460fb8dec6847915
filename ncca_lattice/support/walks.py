"""Closed walks in graphs with millions of arcs: the parts that hold them, and their mean weights.

A graph is the arrays `tails` and `heads` of its arcs, by ascending tail. Each step works on all
arcs at once, so many small graphs are best joined into one.

Where each node has just one arc, the graph is the array `following`. Then `following[following]`
jumps two arcs, and doing that again jumps four. So a few such *doublings* go round any cycle.
"""

from typing import NamedTuple

import numpy as np

from .integers import Array


class Means(NamedTuple):
    """For each node a mean weight, as a fraction in lowest terms."""

    numerators: Array
    denominators: Array


def trimmed(tails: Array, heads: Array, nodes: int) -> tuple[Array, Array]:
    """The arcs that lie on a walk that is endless in both directions."""
    while True:
        can_be_left = np.zeros(nodes, bool)
        can_be_left[tails] = True
        can_be_entered = np.zeros(nodes, bool)
        can_be_entered[heads] = True
        goes_on = can_be_entered[tails] & can_be_left[heads]
        if goes_on.all():
            return tails, heads
        tails = tails[goes_on]
        heads = heads[goes_on]


def numbered(tails: Array, heads: Array) -> tuple[Array, Array, Array]:
    """The nodes of a graph without dead ends, and its arcs between their positions."""
    is_first_arc = np.diff(tails, prepend=-1) > 0
    nodes = tails[is_first_arc]
    new_tails = np.cumsum(is_first_arc) - 1
    new_heads = np.searchsorted(nodes, heads)
    return nodes, new_tails, new_heads


def strong_parts(tails: Array, heads: Array) -> Array:
    """For each arc of a `numbered` graph, the least node of the strongly connected part that holds
    it, or -1 if the arc lies on no cycle.

    The nodes of one part agree on the least node that reaches them, and on the least that they
    reach. So an arc whose ends disagree can go. Where these two least nodes are the same, that node
    lies in the part and names it. The other arcs go into another round.
    """
    most_nodes = len(tails)
    part = np.full(len(tails), -1)
    open_arcs = np.arange(len(tails))
    while len(open_arcs):
        tail = tails[open_arcs]
        head = heads[open_arcs]
        ancestor = _least_reaching(tail, head, most_nodes)
        descendant = _least_reaching(head, tail, most_nodes)
        ends_agree = (ancestor[tail] == ancestor[head]) & (descendant[tail] == descendant[head])
        is_named = ends_agree & (ancestor[tail] == descendant[tail])
        part[open_arcs[is_named]] = ancestor[tail[is_named]]
        open_arcs = open_arcs[ends_agree & ~is_named]
    return part


def _least_reaching(tails: Array, heads: Array, nodes: int) -> Array:
    """For each node, the least one from which a walk leads to it."""
    least = np.arange(nodes)
    while True:
        brings_less = np.flatnonzero(least[tails] < least[heads])
        if not len(brings_less):
            return least
        # What reaches the tail's least node reaches the head too. That saves many rounds.
        offers = least[least[tails[brings_less]]]
        np.minimum.at(least, heads[brings_less], offers)


def heaviest_cycles(tails: Array, heads: Array, weights: Array) -> tuple[Means, Array]:
    """For each node of a `numbered` graph: the greatest mean weight of a cycle that it reaches, and
    the arc to take. Taking these arcs leads to such a cycle.

    This is Howard's policy iteration, in whole numbers. A *policy* chooses one arc at each node.
    Follow it to see what each node gets, let each node switch to a better arc, and repeat.
    """
    first_arcs = np.flatnonzero(np.diff(tails, prepend=-1))

    def best_arcs(merits: Array) -> Array:
        """For each node, its last arc with the greatest merit."""
        greatest = np.maximum.reduceat(merits, first_arcs)
        candidates = np.where(merits == greatest[tails], np.arange(len(tails)), 0)
        return np.maximum.reduceat(candidates, first_arcs)

    policy = best_arcs(weights)
    while True:
        means, surplus = _followed(heads[policy], weights[policy])
        numerator, denominator = means

        # An arc is better if it leads to a heavier cycle. If none does, an arc is better if it
        # leads to one that is as heavy, and gains more on the way there.
        merits = numerator[heads] * denominator[tails] - numerator[tails] * denominator[heads]
        if not (merits > 0).any():
            own_surplus = denominator[tails] * weights - numerator[tails]
            gain = own_surplus + surplus[heads] - surplus[tails]
            merits = np.where(merits == 0, gain, -1)

        best = best_arcs(merits)
        improves = merits[best] > 0
        if not improves.any():
            return means, policy
        policy = np.where(improves, best, policy)


def _followed(following: Array, weights: Array) -> tuple[Means, Array]:
    """For each node: the mean weight of the cycle in which it ends, and its *surplus*. That is by
    how much the way to the cycle's least node is above the mean, times the mean's denominator."""
    root = least_ahead(following)[_node_on_cycle(following)]
    weight, length = _way_to(root, following, weights)

    # A cycle is the arc from its root, and the way from there back to the root.
    after_root = following[root]
    cycle_weight = weights[root] + weight[after_root]
    cycle_length = 1 + length[after_root]
    common = np.gcd(cycle_weight, cycle_length)
    means = Means(cycle_weight // common, cycle_length // common)
    return means, means.denominators * weight - means.numerators * length


def least_ahead(following: Array) -> Array:
    """For each node, the least one on the walk from it. On a cycle, that names the cycle."""
    least = np.arange(len(following), dtype=following.dtype)
    jump = following
    while True:
        further = least.take(jump)
        if (further >= least).all():
            return least
        least = np.minimum(least, further)
        jump = jump.take(jump)


def _node_on_cycle(following: Array) -> Array:
    """For each node, one on the cycle in which it ends."""
    jump = following
    ends = len(following)
    while True:
        # Longer jumps have fewer ends, until only the nodes on cycles are left.
        fewer = int(np.count_nonzero(np.bincount(jump)))
        if fewer == ends:
            return jump
        ends = fewer
        jump = jump[jump]


def _way_to(root: Array, following: Array, weights: Array) -> tuple[Array, Array]:
    """The weight and the length of the way from each node to its root."""
    nodes = np.arange(len(following))
    is_root = root == nodes
    jump = np.where(is_root, nodes, following)  # The jumps stop at the roots.
    weight = np.where(is_root, 0, weights)
    length = np.where(is_root, 0, 1)
    while (jump != root).any():
        weight = weight + weight[jump]
        length = length + length[jump]
        jump = jump[jump]
    return weight, length
