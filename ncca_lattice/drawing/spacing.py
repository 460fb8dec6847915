"""Evening out a layered drawing of Graphviz.

`dot` chooses the levels and the order within each, but leaves lopsided rows and wandering edges.
Here the order stays, and the positions come from least squares: edges want to be short and
straight, and rows to be centred. An edge crosses a level only in a slot of its own, so it
never meets a label.
"""

from __future__ import annotations

import itertools

import numpy as np

from ..support.integers import Array
from .curves import Box, polyline, route

_ROUNDS = 200
_CENTRING, _TAUT = 0.5, 3.0  # against 1 for the pull of a short edge
_BETWEEN_NODES, _BESIDE_EDGES = 20.0, 11.0  # points
_LEAST_GAP, _MOST_GAP = 20.0, 150.0


Edges = dict[tuple[str, str], Array]  # from (lower, upper) to the control points of a spline


class Layers:
    """The nodes, and a slot for each edge on each level that it passes, as numbered items."""

    def __init__(self, boxes: dict[str, Box], edges: Edges) -> None:
        self.names, self.ends = list(boxes), list(edges)
        ys = sorted({box.y for box in boxes.values()})
        items = list(boxes.values())
        number = {name: i for i, name in enumerate(boxes)}
        self.paths = []
        for (lower, upper), points in edges.items():
            x, y = polyline(points, 6).T
            passed = ys[ys.index(boxes[lower].y) + 1 : ys.index(boxes[upper].y)]
            slots = range(len(items), len(items) + len(passed))
            items += [Box(float(np.interp(at, y, x)), at, 0, 0) for at in passed]
            self.paths.append([number[lower], *slots, number[upper]])
        self.x, y, self.width, self.height = np.array(items).reshape(-1, 4).T.copy()
        self.level = np.searchsorted(ys, y)
        order = np.argsort(self.x, kind="stable")
        self.rows = [order[self.level[order] == level] for level in range(len(ys))]
        pairs = [pair for path in self.paths for pair in itertools.pairwise(path)]
        self.lower, self.upper = np.array(pairs, int).reshape(-1, 2).T

    def crossings(self) -> int:
        """The number of places where two edges cross."""
        total = 0
        for level in range(len(self.rows)):
            here = self.level[self.lower] == level
            a, b = self.x[self.lower[here]], self.x[self.upper[here]]
            total += int(((a[:, None] < a) & (b[:, None] > b)).sum())
        return total

    def evened(self) -> tuple[dict[str, Box], Edges]:
        """The new boxes and edges. The lowest level has y = 0."""
        if not self.names:
            return {}, {}
        half = np.array([self.height[row].max() / 2 for row in self.rows])
        x = self._relaxed(self.level.astype(float), np.zeros(len(self.x)), _ROUNDS // 4)
        y, half = self._heights(x, half)[self.level], half[self.level]
        slant = np.zeros(len(x))
        for lower, *slots, upper in self.paths:
            slant[slots] = min(1, abs(x[upper] - x[lower]) / (y[upper] - y[lower]))
        x = self._relaxed(y, 2 * slant * half, _ROUNDS)
        boxes = [Box(*box) for box in np.column_stack([x, y, self.width, self.height]).tolist()]
        items = np.column_stack([x, y, half, *self._free_span(x)])
        splines = [route(items[path], boxes[path[0]], boxes[path[-1]]) for path in self.paths]
        edges = dict(zip(self.ends, splines, strict=True))
        return dict(zip(self.names, boxes, strict=False)), edges

    def _heights(self, x: Array, half: Array) -> Array:
        """The y of each level. Many flat edges need more height to be told apart."""
        spans = np.bincount(self.level[self.lower], abs(x[self.lower] - x[self.upper]), len(half))
        gaps = np.clip(12 + 1.5 * np.sqrt(spans[:-1]), _LEAST_GAP, _MOST_GAP)
        return np.append(0, np.cumsum(half[:-1] + gaps + half[1:]))

    def _relaxed(self, y: Array, sweep: Array, rounds: int) -> Array:
        """The x of each item, by accelerated projected gradients. A slot is `sweep` wide."""
        terms = [((i, i, i), (_CENTRING, 0, 0)) for i in range(len(self.names))]
        for path in self.paths:
            pull = (len(path) - 1) ** -0.5
            terms.append(((path[0], path[-1], path[-1]), (pull, -pull, 0)))
            for lower, slot, upper in zip(path, path[1:], path[2:], strict=False):
                t = (y[slot] - y[lower]) / (y[upper] - y[lower])
                terms.append(((slot, lower, upper), (-_TAUT, _TAUT * (1 - t), _TAUT * t)))
        at, factors = (np.array(part).reshape(-1, 3) for part in zip(*terms, strict=True))

        def normal(values: Array, matrix: Array) -> Array:
            sums = (matrix * values[at]).sum(axis=1, keepdims=True)
            return np.bincount(at.ravel(), (matrix * sums).ravel(), len(y))

        order = np.concatenate(self.rows)
        widths, node = (self.width + sweep)[order], self.width[order] > 0
        space = np.where(node[1:] & node[:-1], _BETWEEN_NODES, _BESIDE_EDGES)
        # Less these offsets, all rows together need only ascend: no row reaches the next.
        space = np.where(np.diff(self.level[order]), -1e6, space + (widths[1:] + widths[:-1]) / 2)
        offsets, weight = np.append(0, np.cumsum(space)), normal(np.ones(len(y)), abs(factors))
        x = ahead = np.zeros(len(y))
        for round_ in range(rounds):
            before, x = x, ahead - normal(ahead, factors) / weight
            x[order] = offsets + ascending(x[order] - offsets, weight[order])
            ahead = x + round_ / (round_ + 4) * (x - before)
        return x

    def _free_span(self, x: Array) -> tuple[Array, Array]:
        """How far left and right of each item its level is free of other nodes."""
        left, right = np.empty(len(x)), np.empty(len(x))
        for row in self.rows:
            reach = np.where(self.width[row] > 0, self.width[row] / 2 + 1, -np.inf)
            left[row] = np.append(-np.inf, np.maximum.accumulate(x[row] + reach)[:-1])
            right[row] = np.append(np.minimum.accumulate((x[row] - reach)[::-1])[::-1][1:], np.inf)
        return left, right


def ascending(values: Array, weights: Array) -> list[float]:
    """The nearest ascending sequence in weighted least squares, by pooling adjacent violators."""
    pools: list[tuple[float, float, int]] = []
    for mean, weight in zip(values.tolist(), weights.tolist(), strict=True):
        many = 1
        while pools and pools[-1][0] > mean:
            other, its_weight, more = pools.pop()
            mean = (mean * weight + other * its_weight) / (weight + its_weight)
            weight, many = weight + its_weight, many + more
        pools.append((mean, weight, many))
    return [mean for mean, _, many in pools for _ in range(many)]
