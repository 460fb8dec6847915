"""Closed walks in graphs with millions of arcs: the parts that hold them, and their mean weights.

A graph is the arrays `tails` and `heads` of its arcs, by ascending tail. Each step works on all
arcs at once, so many small graphs are best joined into one.
"""

import numpy as np

from .integers import Array


def trimmed(tails: Array, heads: Array, nodes: int) -> tuple[Array, Array]:
    """The arcs that lie on a walk that is endless in both directions."""
    while True:
        is_left, is_entered = np.zeros((2, nodes), bool)
        is_left[tails] = is_entered[heads] = True
        goes_on = is_entered[tails] & is_left[heads]
        if goes_on.all():
            return tails, heads
        tails, heads = tails[goes_on], heads[goes_on]


def numbered(tails: Array, heads: Array) -> tuple[Array, Array, Array]:
    """The nodes of a graph without dead ends, and its arcs between their positions."""
    is_new = np.diff(tails, prepend=-1) > 0
    return tails[is_new], np.cumsum(is_new) - 1, np.searchsorted(tails[is_new], heads)


def strong_parts(tails: Array, heads: Array) -> Array:
    """For each arc of a `numbered` graph, the least node of the strongly connected part that holds
    it, or -1 if the arc lies on no cycle.

    The nodes of one part agree on the least node that reaches them, and on the least that they
    reach. So an arc whose ends disagree can go. Once none does, those least nodes name the parts.
    """
    part, arcs, nodes = np.full(len(tails), -1), np.arange(len(tails)), len(tails)
    while len(arcs):
        t, h = tails[arcs], heads[arcs]
        before, after = _least_reaching(t, h, nodes), _least_reaching(h, t, nodes)
        agree = (before[t] == before[h]) & (after[t] == after[h])
        is_done = agree & (before[t] == after[t])
        part[arcs[is_done]] = before[t[is_done]]
        arcs = arcs[agree & ~is_done]
    return part


def _least_reaching(tails: Array, heads: Array, nodes: int) -> Array:
    least = np.arange(nodes)
    while len(arcs := np.flatnonzero(least[tails] < least[heads])):
        np.minimum.at(least, heads[arcs], least[least[tails[arcs]]])
    return least


def heaviest_cycles(tails: Array, heads: Array, weights: Array) -> tuple[Array, Array, Array]:
    """Howard's policy iteration, in whole numbers, on a `numbered` graph.

    For each node it gives the greatest mean weight of a cycle that the node reaches, as a numerator
    and a denominator, and the arc to take. Taking these arcs leads to such a cycle.
    """
    firsts = np.flatnonzero(np.diff(tails, prepend=-1))

    def best_arcs(values: Array) -> Array:
        is_best = values == np.maximum.reduceat(values, firsts)[tails]
        return np.maximum.reduceat(np.where(is_best, np.arange(len(tails)), 0), firsts)

    policy = best_arcs(weights)
    while True:
        above, below, bias = _followed(heads[policy], weights[policy])
        # An arc is better if it leads to a heavier cycle, or else gains more on the way there.
        heavier = above[heads] * below[tails] - above[tails] * below[heads]
        gain = below[tails] * weights - above[tails] + bias[heads] - bias[tails]
        merit = heavier if (heavier > 0).any() else np.where(heavier == 0, gain, -1)
        better = best_arcs(merit)
        if (merit[better] <= 0).all():
            return above, below, policy
        policy = np.where(merit[better] > 0, better, policy)


def _followed(following: Array, weights: Array) -> tuple[Array, Array, Array]:
    """If each node has one arc: the mean weight of the cycle to which it leads, and by how much the
    way to that cycle's least node is above the mean, times the mean's denominator."""
    nodes = np.arange(len(following))
    least, jump = nodes, following
    # The jumps double. They all end on cycles once their ends grow no fewer, and `least` is final
    # once one more jump finds no lesser node.
    ends = 0
    while ends != (ends := len(np.bincount(jump).nonzero()[0])) or (least[jump] < least).any():
        least, jump = np.minimum(least, least[jump]), jump[jump]
    root = least[jump]
    is_root = root == nodes
    jump = np.where(is_root, nodes, following)
    weight, length = np.where(is_root, 0, weights), (~is_root).astype(np.int64)
    while (jump != root).any():
        weight, length, jump = weight + weight[jump], length + length[jump], jump[jump]
    above, below = weights[root] + weight[following[root]], 1 + length[following[root]]
    common = np.gcd(above, below)
    above, below = above // common, below // common
    return above, below, below * weight - above * length
