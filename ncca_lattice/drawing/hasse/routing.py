"""Edges between placed nodes: straight if that misses every label, and otherwise a taut string."""

from __future__ import annotations

import bisect
import itertools
import math
from typing import NamedTuple

import numpy as np

from ...support.integers import Array
from .scene import Scene
from .sizes import DOT

_CLEAR = 0.5  # points between a straight edge and a label
_UP = np.array([0, 1])
Point = tuple[float, float]
Gate = tuple[float, float, float]  # y, and the least and the greatest x


class _Row(NamedTuple):
    bottom: float
    top: float
    lefts: list[float]
    rights: list[float]


def routes(
    centres: Array, sizes: Array, reach: Array, edges: Array, is_round: Array
) -> list[Array]:
    """The corners of each edge, from the rim of its lower node to that of its upper one."""
    ys, level = np.unique(centres[:, 1], return_inverse=True)
    rows = []
    for i, y in enumerate(ys.tolist()):
        x = centres[level == i, 0]
        width, height = sizes[level == i].T
        lefts = sorted((x - width / 2).tolist())
        rights = sorted((x + width / 2).tolist())
        rows.append(_Row(y - height.max() / 2, y + height.max() / 2, lefts, rights))
    found = []
    blocked = obstructed(centres, sizes, reach, edges).tolist()
    for (lower, upper), is_blocked in zip(edges.tolist(), blocked, strict=True):
        start = centres[lower] + reach[lower] * _UP
        end = centres[upper] - reach[upper] * _UP
        corners = np.array([start, end])
        if is_blocked:
            passed = rows[level[lower] : level[upper] + 1]
            corners = np.array(_around(tuple(start.tolist()), tuple(end.tolist()), passed))
        for node, last, before in ((lower, 0, 1), (upper, -1, -2)):
            if not reach[node]:
                corners[last] = _on_rim(corners[last], corners[before], sizes[node], is_round[node])
        found.append(corners)
    return found


def straight_routes(scene: Scene, centres: Array, sizes: Array) -> list[Array]:
    """Each edge from rim to rim, whatever lies between."""
    is_round = scene.are_round
    found = []
    for lower, upper in scene.edges:
        start = _on_rim(centres[lower], centres[upper], sizes[lower], is_round[lower])
        end = _on_rim(centres[upper], centres[lower], sizes[upper], is_round[upper])
        found.append(np.array([start, end]))
    return found


def obstructed(centres: Array, sizes: Array, reach: Array, edges: Array) -> Array:
    """For each edge, whether it would meet a node other than its ends if it were straight."""
    x, y = centres.T
    half_width, half_height = sizes.T / 2
    lower, upper = edges.T
    bottom = y[lower] + reach[lower]
    top = y[upper] - reach[upper]
    passes = (bottom[:, None] < y + half_height - 0.01) & (top[:, None] > y - half_height + 0.01)
    passes[np.arange(len(edges)), lower] = False
    passes[np.arange(len(edges)), upper] = False

    # Each pair of an edge and a node whose height it passes.
    edge, node = np.nonzero(passes)
    slope = ((x[upper] - x[lower]) / (top - bottom))[edge]

    def distance_at(height: Array) -> Array:
        x_of_edge = x[lower[edge]] + slope * (height - bottom[edge])
        return np.asarray(abs(x_of_edge - x[node]))

    low = np.maximum(y[node] - half_height[node], bottom[edge])
    high = np.minimum(y[node] + half_height[node], top[edge])
    sweep = abs(slope) * (high - low) / 2
    meets = distance_at((low + high) / 2) < half_width[node] + sweep + _CLEAR
    # A dot has no corners. A numbered circle keeps the room of its square, since it holds text.
    has_corners = (sizes != DOT).any(axis=1)[node]
    meets &= has_corners | (distance_at(y[node]) < (DOT / 2 + _CLEAR) * np.hypot(1, slope))
    return np.asarray(np.bincount(edge[meets], minlength=len(edges)) > 0)


def _on_rim(centre: Array, toward: Array, size: Array, is_round: bool) -> Array:
    way = toward - centre
    across, up = (2 * way / size).tolist()
    radii = math.hypot(across, up) if is_round else max(abs(across), abs(up))
    return np.asarray(centre + way / max(1, radii))


def _around(start: Point, end: Point, rows: list[_Row]) -> list[Point]:
    """On each level, the edge takes the gap that is nearest to the straight line."""
    slope = (end[0] - start[0]) / (end[1] - start[1])
    # Edges keep unlike distances from a corner, so that they do not seem to meet there. The odd
    # factors only scatter these between 1.5 and 6 points, alike for mirrored edges.
    margin = 1.5 + 4.5 * (0.0618 * (start[0] + end[0]) + 0.0414 * abs(end[0] - start[0])) % 4.5
    gates = []
    for row in rows:
        if row is rows[0] or row is rows[-1]:
            own = bisect.bisect(row.lefts, (start if row is rows[0] else end)[0])
            before = own - 2
            after = own
            heights = [row.top if row is rows[0] else row.bottom]
        else:
            x = start[0] + slope * ((row.bottom + row.top) / 2 - start[1])
            after = bisect.bisect(row.lefts, x)
            if after and x < (row.lefts[after - 1] + row.rights[after - 1]) / 2 - 1e-6:
                after -= 1
            before = after - 1
            heights = [row.bottom, row.top]
        left = row.rights[before] if before >= 0 else -math.inf
        right = row.lefts[after] if after < len(row.lefts) else math.inf
        room = min(margin, (right - left) * margin / 12)
        gates += [(y, left + room, right - room) for y in heights if start[1] < y < end[1]]
    return _taut(start, [*gates, (end[1], end[0], end[0])])


def _taut(start: Point, gates: list[Gate]) -> list[Point]:
    """The shortest line through the gates.

    From the last corner, each gate narrows the range of slopes that pass. When none is left, the
    line bends at the gate's post that set the bound which was crossed.
    """
    corners = [start]
    following = 0
    while following < len(gates):
        x, y = corners[-1]
        least = -math.inf
        most = math.inf
        at_least = following
        at_most = following
        for i, (height, left, right) in itertools.islice(enumerate(gates), following, None):
            low = (left - x) / (height - y)
            high = (right - x) / (height - y)
            if low > most or high < least:
                bends_right = low > most
                following = at_most if bends_right else at_least
                break
            if low > least:
                least = low
                at_least = i
            if high < most:
                most = high
                at_most = i
        else:
            following = len(gates) - 1
            bends_right = False
        height, left, right = gates[following]
        corners.append((right if bends_right else left, height))
        following += 1
    return corners
