"""A short ring of a given density in a wave: a closed walk whose letters have that mean."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..support import walks
from ..support.integers import Array
from ..support.limits import require

_SEARCHED, _LONGEST_SEARCHED = 300_000, 400  # walks in all, and cells
_Walk = list[int]  # its arcs


class WaveGraph(NamedTuple):
    """A strongly connected part of the de Bruijn graph, as the words at the ends of its arcs."""

    tails: Array
    heads: Array
    C: int


def short_ring(graph: WaveGraph, density: Fraction) -> tuple[int, ...]:
    """The density must lie between the least and the greatest mean letter of a cycle."""
    _require_ring(density.denominator)
    _, tails, heads = walks.numbered(graph.tails, graph.heads)
    letters = graph.heads % (graph.C + 1)
    excess = letters * density.denominator - density.numerator  # A ring's add up to 0.
    walk = _shortest(tails, heads, excess) or _put_together(tails, heads, letters, excess)
    return tuple(letters[walk].tolist())


def _require_ring(cells: int) -> None:
    instead = "Take a density with a smaller denominator."
    require("ring", cells, "The ring would have at least {} cells", instead)


def _arcs_from(nodes: Array, tails: Array) -> tuple[Array, Array]:
    """All arcs that leave these nodes, and for each the position of its tail among them."""
    first, end = np.searchsorted(tails, nodes), np.searchsorted(tails, nodes, "right")
    source = np.repeat(np.arange(len(nodes)), end - first)
    return first[source] + np.arange(len(source)) - np.searchsorted(source, source), source


def _shortest(tails: Array, heads: Array, excess: Array) -> _Walk:
    """A search by length through all walks that start at their least node; [] if it gives up."""
    start = node = np.unique(tails)
    total, layers, searched = np.zeros_like(node), list[tuple[Array, Array]](), 0
    while len(layers) < _LONGEST_SEARCHED and (searched := searched + len(node)) < _SEARCHED:
        arcs, source = _arcs_from(node, tails)
        states = np.column_stack([start[source], heads[arcs], total[source] + excess[arcs]])
        kept = np.lexsort(states.T[::-1])
        kept = kept[np.diff(states[kept], axis=0, prepend=-1).any(axis=1)]
        kept = kept[states[kept, 1] >= states[kept, 0]]
        start, node, total = states[kept].T
        layers.append((arcs[kept], source[kept]))
        for at in np.flatnonzero((node == start) & (total == 0))[:1]:
            walk = []
            for arcs, source in reversed(layers):
                walk.append(int(arcs[at]))
                at = source[at]
            return walk[::-1]
    return []


def _put_together(tails: Array, heads: Array, letters: Array, excess: Array) -> _Walk:
    """Rounds of the emptiest and of the fullest cycle, and tours from the one to the other."""
    low, high = (_heaviest_cycle(tails, heads, sign * letters) for sign in (-1, 1))
    lack, spare = -int(excess[low].sum()), int(excess[high].sum())
    if not lack or not spare:
        return high if lack else low
    there = _path(tails, heads, tails[low[0]], tails[high[0]])
    back = _path(tails, heads, tails[high[0]], tails[low[0]])
    on_tour, common = int(excess[there + back].sum()), math.gcd(lack, spare)
    tours = common // math.gcd(common, on_tour)
    # The fewest rounds with lows·lack = highs·spare + tours·on_tour.
    rest, lack, spare = tours * on_tour // common, lack // common, spare // common
    least = max(0 if there else 1, -(rest // spare))
    highs = least + (-rest * pow(spare, -1, lack) - least) % lack
    lows = (highs * spare + rest) // lack
    _require_ring(lows * len(low) + highs * len(high) + tours * len(there + back))
    return low * lows + there + high * highs + back + (there + back) * (tours - 1)


def _heaviest_cycle(tails: Array, heads: Array, weights: Array) -> _Walk:
    policy, walk, node = walks.heaviest_cycles(tails, heads, weights)[2], dict[int, int](), 0
    while node not in walk:
        walk[node] = int(policy[node])
        node = int(heads[policy[node]])
    return list(walk.values())[list(walk).index(node) :]


def _path(tails: Array, heads: Array, start: int, end: int) -> _Walk:
    """A shortest one."""
    entered_by, nodes = np.full(tails[-1] + 1, -1), np.array([start])
    while start != end and entered_by[end] < 0:
        arcs = _arcs_from(nodes, tails)[0]
        arcs = arcs[entered_by[heads[arcs]] < 0]
        entered_by[heads[arcs]], nodes = arcs, np.unique(heads[arcs])
    walk = []
    while end != start:
        walk.append(int(entered_by[end]))
        end = tails[walk[-1]]
    return walk[::-1]
