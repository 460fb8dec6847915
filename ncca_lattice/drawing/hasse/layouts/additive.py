"""The additive layout: a flow f stands at the height of its rank, and at x = Σ w(a)·f(a).

A cover adds 1 at one word, so the covers at that word are parallel, and Boolean intervals look like
cubes. What is left to choose is the weight w(a) of each word. All distances that matter are linear
in the weights, so many choices are judged at once, and the best of them bred for the next round.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from ....flows.flow import left_table
from ....support.integers import Array
from ....support.limits import require
from ....support.progress import tracked
from ..scene import Scene
from ..sizes import DOT
from .plan import Frame, Plan

_APART = 2.0  # points between two nodes
_CLEAR = 0.8  # points between a node and a foreign edge
_FLATTEST = 2.4  # The slope dx/dy of an edge. Flatter ones no longer seem to rise.
_FAN = 1.5  # Radians, over which the directions of the words should at least spread.
_FLATNESS = 0.1  # what the mean square of the slopes costs, once there is room enough
_DRAWS = 20_000  # whole-number weights of one range
_ENOUGH = 1500  # weights in all that part the nodes
_FAMILIES = 16  # Each family keeps its best, so that they stay different.
_CHILDREN = 8
_WORK = 50_000_000  # distances to judge while breeding


def plan(scene: Scene, sizes: Array) -> Plan:
    entries = len(scene.nodes) * len(left_table(scene.nodes[0].flow))
    require("table", entries, "The additive layout needs tables with {} entries in all")
    tables = np.array([left_table(node.flow) for node in scene.nodes])
    tables -= tables.min(axis=0)
    rank = tables.sum(axis=1)
    # Words at which all flows rise together can share a weight, and constant ones need none.
    values = np.unique(tables[:, tables.any(axis=0)], axis=1)
    return Plan(rank - rank.min(), partial(_places, values), rigid=True)


def _places(values: Array, frame: Frame) -> Array:
    if values.shape[1] < 2:
        return np.zeros(len(values))
    judge = _Judge(values, frame)
    rng = np.random.default_rng(0)
    rounds = int(np.clip(_WORK / (_FAMILIES * _CHILDREN * (len(judge.offsets) + 1)), 30, 150))
    first = judge.fitted(_whole_weights(judge, rng), least=1e-9)
    costs = np.concatenate([judge.costs(some) for some in np.array_split(first, 16)])
    parents = first[np.resize(np.argsort(costs, kind="stable"), _FAMILIES)]
    for turn in tracked(range(rounds), "Placing the nodes", rounds):
        children = judge.fitted(_children(parents, turn / rounds, rng))
        costs = judge.costs(children).reshape(_FAMILIES, _CHILDREN)
        parents = children[np.arange(_FAMILIES) * _CHILDREN + costs.argmin(axis=1)]
    x = judge.values @ parents[costs.min(axis=1).argmin()]
    return np.asarray(x - (x.min() + x.max()) / 2, float)


def _whole_weights(judge: _Judge, rng: np.random.Generator) -> Array:
    """Weights to start from. Distinct whole numbers that part all nodes do so by at least 1, so
    the smaller they are, the better. Chance alone would hardly find such weights."""
    words = judge.values.shape[1]
    found = [rng.normal(size=(_FAMILIES, words))]
    for most in np.unique(np.geomspace(words, 8 * words, 16).astype(int)):
        choices = np.tile(np.arange(most, dtype=np.float32), (_DRAWS * 8 // max(8, words), 1))
        weights = rng.permuted(choices, axis=1)[:, :words]
        for some in np.array_split(judge.between_nodes, 1 + len(judge.between_nodes) // 16):
            weights = weights[(abs(weights @ some.T) > 0.5).all(axis=1)]
        found.append(weights[:_ENOUGH])
        if sum(map(len, found)) > _ENOUGH:
            break
    return np.concatenate(found)


def _children(parents: Array, done: float, rng: np.random.Generator) -> Array:
    """For each parent: itself, some with a weight or two far off, and some that differ little."""
    families, words = parents.shape
    steps = rng.normal(size=(families, _CHILDREN, words)) * parents.std(axis=1)[:, None, None]
    steps[:, : _CHILDREN // 2] *= rng.random((families, _CHILDREN // 2, words)) < 1.5 / words
    steps[:, _CHILDREN // 2 :] *= 0.1 * 0.03**done
    steps[:, 0] = 0
    return np.asarray(parents[:, None] + steps).reshape(-1, words)


class _Judge:
    """Each row of `offsets` times the weights is a horizontal distance: of a node from another on
    its level, or from a foreign edge that passes that level."""

    def __init__(self, values: Array, frame: Frame) -> None:
        y = frame.y
        lower, upper = frame.edges.T
        half = frame.sizes / 2
        # Less a multiple of the height, the top stands above the bottom.
        lean = values[y == y.max()].mean(axis=0) - values[y == y.min()].mean(axis=0)
        self.values = x = values - np.outer((y - y.min()) / (np.ptp(y) or 1), lean)
        self.width = frame.width - frame.sizes[:, 0].max()
        slopes = (x[upper] - x[lower]) / (y[upper] - y[lower])[:, None]
        directions, direction = np.unique(slopes.round(9), axis=0, return_inverse=True)
        self.slopes = np.vstack([directions, 0 * lean])  # The last serves for two nodes.

        # A row has an offset, the number of a slope, and the room that it needs: across and up.
        u, v = np.nonzero(np.triu(y[:, None] == y, 1))
        self.between_nodes = np.unique(values[u] - values[v], axis=0).astype(np.float32)
        of_nodes = np.c_[x[u] - x[v], -np.ones(len(u)), half[u] + half[v] + _APART]
        passes = (y[lower, None] <= y) & (y <= y[upper, None])
        passes[np.arange(len(lower)), lower] = passes[np.arange(len(lower)), upper] = False
        e, v = np.nonzero(passes)
        on_edge = x[lower[e]] + slopes[e] * (y[v] - y[lower[e]])[:, None]
        ellipse = np.where(frame.sizes == DOT, half, half * np.sqrt(2))  # It holds the corners.
        of_edges = np.c_[x[v] - on_edge, direction.ravel()[e], ellipse[v] + _CLEAR]
        rows = np.unique(np.vstack([of_nodes, of_edges]).round(6), axis=0).astype(np.float32)
        self.offsets = rows[:, :-3]
        self.direction = rows[:, -3].astype(int)
        self.half_width = rows[:, -2:-1]
        self.half_height = rows[:, -1:]

    def fitted(self, weights: Array, least: float = 1) -> Array:
        """Each row of weights, scaled so that it is not too wide and no edge is too flat.
        The divisor is never below `least`, so by default a row is only made smaller."""
        wide = np.ptp(weights @ self.values.T, axis=1) / self.width
        flat = abs(weights @ self.slopes.T).max(axis=1) / _FLATTEST
        return np.asarray(weights / np.maximum(np.maximum(wide, flat), least)[:, None])

    def costs(self, weights: Array) -> Array:
        """It grows with the shortages of room, of which the worst count most; with directions that
        are hard to tell apart; and with flat edges."""
        slopes = (self.slopes @ weights.T).astype(np.float32)
        needed = self.half_width**2 + (self.half_height * slopes[self.direction]) ** 2
        shortage = needed / ((self.offsets @ weights.T.astype(np.float32)) ** 2 + 0.01)
        angles = np.diff(np.sort(np.arctan(slopes[:-1]), axis=0), axis=0)
        narrowness = ((_FAN / len(slopes) / (angles + 0.02)) ** 2).sum(axis=0) / len(slopes)
        crowding = 1 + (np.square(shortage, dtype=float) * shortage).sum(axis=0) * 20
        return np.asarray(crowding * (1 + narrowness) * (1 + _FLATNESS * (slopes**2).mean(axis=0)))
