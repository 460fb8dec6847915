"""A short ring of a given density in a wave: a closed walk whose letters have that mean.

Each arc brings in one letter. Its *excess* is by how much that letter is above the density, times
the density's denominator. So a ring has the density just if its excesses add up to 0.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..support import walks
from ..support.integers import Array
from ..support.limits import require

# The effort of the search for a shortest ring.
_LONGEST_SEARCHED = 400  # cells
_ARCS_IN_A_STEP = 300_000
_ARCS_IN_ALL = 1_200_000

_Walk = list[int]  # its arcs


class WaveGraph(NamedTuple):
    """A strongly connected part of the de Bruijn graph, as the words at the ends of its arcs."""

    tails: Array
    heads: Array
    C: int


class _Layer(NamedTuple):
    """Walks of one length. Each is the walk at the position `before` in the layer before, and then
    its `last_arc`."""

    start: Array
    end: Array
    excess: Array
    last_arc: Array
    before: Array

    def only(self, which: Array) -> "_Layer":
        return _Layer(*(column[which] for column in self))


def short_ring(graph: WaveGraph, density: Fraction) -> tuple[int, ...]:
    """The density must lie between the least and the greatest mean letter of a cycle."""
    _require_ring(density.denominator)
    letters = graph.heads % (graph.C + 1)
    arc_from = {tail: arc for arc, tail in enumerate(graph.tails[: _LONGEST_SEARCHED + 1].tolist())}
    if len(arc_from) == len(graph.tails):
        return _only_ring(graph, arc_from)
    _, tails, heads = walks.numbered(graph.tails, graph.heads)
    excess = letters * density.denominator - density.numerator
    walk = _searched(tails, heads, excess) or _put_together(tails, heads, letters, excess)
    return tuple(letters[walk].tolist())


def _only_ring(graph: WaveGraph, arc_from: dict[int, int]) -> tuple[int, ...]:
    """If just one arc leaves each word, the graph is a cycle. Most crystals are such, and need no
    search."""
    heads = graph.heads.tolist()
    word = min(arc_from)
    ring = []
    for _ in heads:
        word = heads[arc_from[word]]
        ring.append(word % (graph.C + 1))
    return tuple(ring)


def _require_ring(cells: int) -> None:
    instead = "Take a density with a smaller denominator."
    require("ring", cells, "The ring would have at least {} cells", instead)


def _arcs_from(nodes: Array, tails: Array) -> tuple[Array, Array]:
    """All arcs that leave these nodes, and for each the position of its tail among them."""
    first_arc = np.searchsorted(tails, nodes)
    degree = np.searchsorted(tails, nodes, "right") - first_arc
    source = np.repeat(np.arange(len(nodes)), degree)
    place_at_source = np.arange(len(source)) - np.searchsorted(source, source)
    return first_arc[source] + place_at_source, source


def _searched(tails: Array, heads: Array, excess: Array) -> _Walk:
    """A search by length through the walks that start at their least node; [] if it gives up."""
    nodes, degree = np.unique(tails, return_counts=True)
    nothing = np.zeros_like(nodes)
    layers = [_Layer(nodes, nodes, nothing, nothing, nothing)]
    arcs_tried = 0
    while len(layers) <= _LONGEST_SEARCHED and arcs_tried < _ARCS_IN_ALL:
        layers[-1] = _most_balanced(layers[-1], degree)
        arcs_tried += int(degree[layers[-1].end].sum())
        layer = _one_arc_longer(layers[-1], tails, heads, excess)
        layers.append(layer)
        rings = np.flatnonzero((layer.end == layer.start) & (layer.excess == 0))
        if len(rings):
            return _traced_back(layers, int(rings[0]))
    return []


def _most_balanced(layer: _Layer, degree: Array) -> _Layer:
    """All walks, or if too many arcs go on from them, those whose excess is nearest to 0."""
    if degree[layer.end].sum() <= _ARCS_IN_A_STEP:
        return layer
    best_first = np.argsort(abs(layer.excess), kind="stable")
    arcs_so_far = np.cumsum(degree[layer.end[best_first]])
    return layer.only(best_first[arcs_so_far <= _ARCS_IN_A_STEP])


def _one_arc_longer(layer: _Layer, tails: Array, heads: Array, excess: Array) -> _Layer:
    """Of several walks with the same ends and the same excess, only one is kept."""
    arcs, before = _arcs_from(layer.end, tails)
    longer = _Layer(
        layer.start[before], heads[arcs], layer.excess[before] + excess[arcs], arcs, before
    )
    longer = longer.only(longer.end >= longer.start)
    longer = longer.only(np.lexsort((longer.excess, longer.end, longer.start)))
    facts = np.stack([longer.start, longer.end, longer.excess])
    is_new = np.diff(facts, prepend=-1).any(axis=0)
    return longer.only(np.flatnonzero(is_new))


def _traced_back(layers: list[_Layer], position: int) -> _Walk:
    """The walk at a position of the last layer."""
    walk = []
    for layer in reversed(layers[1:]):
        walk.append(int(layer.last_arc[position]))
        position = layer.before[position]
    return walk[::-1]


def _put_together(tails: Array, heads: Array, letters: Array, excess: Array) -> _Walk:
    """Rounds of the emptiest and of the fullest cycle, and tours from the one to the other."""
    emptiest = _heaviest_cycle(tails, heads, -letters)
    fullest = _heaviest_cycle(tails, heads, letters)
    lack = -int(excess[emptiest].sum())
    spare = int(excess[fullest].sum())
    if not lack:
        return emptiest
    if not spare:
        return fullest

    there = _shortest_path(tails, heads, tails[emptiest[0]], tails[fullest[0]])
    back = _shortest_path(tails, heads, tails[fullest[0]], tails[emptiest[0]])
    tour = there + back
    of_a_tour = int(excess[tour].sum())
    # Rounds change the excess only by multiples of this, so the tours must add up to one.
    step = math.gcd(lack, spare)
    tours = step // math.gcd(step, of_a_tour)
    empty_rounds, full_rounds = _fewest_rounds(
        lack // step, spare // step, tours * of_a_tour // step, may_be_none=bool(tour)
    )

    _require_ring(empty_rounds * len(emptiest) + full_rounds * len(fullest) + tours * len(tour))
    return emptiest * empty_rounds + there + fullest * full_rounds + back + tour * (tours - 1)


def _fewest_rounds(lack: int, spare: int, rest: int, *, may_be_none: bool) -> tuple[int, int]:
    """The least x and y with x·lack = y·spare + rest, where `lack` and `spare` are coprime.

    Modulo `lack`, the equation fixes y. Of those y, take the least for which x is not negative.

    >>> _fewest_rounds(3, 5, 1, may_be_none=True)
    (2, 1)
    """
    residue = -rest * pow(spare, -1, lack)
    least = max(0 if may_be_none else 1, -(rest // spare))
    y = least + (residue - least) % lack
    return (y * spare + rest) // lack, y


def _heaviest_cycle(tails: Array, heads: Array, weights: Array) -> _Walk:
    """Follow the best arcs from node 0 until a node comes again."""
    _, best_arc = walks.heaviest_cycles(tails, heads, weights)
    walk: _Walk = []
    reached_at: dict[int, int] = {}
    node = 0
    while node not in reached_at:
        reached_at[node] = len(walk)
        walk.append(int(best_arc[node]))
        node = int(heads[best_arc[node]])
    return walk[reached_at[node] :]


def _shortest_path(tails: Array, heads: Array, start: int, end: int) -> _Walk:
    """By a search in breadth, which notes the arc by which it first enters each node."""
    entered_by = np.full(tails[-1] + 1, -1)
    frontier = np.array([start])
    while start != end and entered_by[end] < 0:
        arcs, _ = _arcs_from(frontier, tails)
        arcs = arcs[entered_by[heads[arcs]] < 0]
        entered_by[heads[arcs]] = arcs
        frontier = np.unique(heads[arcs])
    walk = []
    while end != start:
        walk.append(int(entered_by[end]))
        end = tails[walk[-1]]
    return walk[::-1]
