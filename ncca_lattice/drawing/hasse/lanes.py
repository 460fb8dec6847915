"""Edges among large nodes, which would merge if each went its shortest way round them.

An edge gets a corner at the bottom and at the top of each level that it passes, and ends anywhere
on the near side of its nodes. Then, over and over, each corner moves towards the line between its
two neighbours, and away from the edges that run beside it.
"""

from __future__ import annotations

import math

import numpy as np

from ...support.integers import Array

_APART = 4.5  # points
_FROM_A_NODE = 4.0  # points
_FROM_A_CORNER = 4.0  # points
_SHALLOW = math.radians(22)  # Edges that meet at a wider angle are easy to tell apart.
_ROUNDS = 400
ROOM_OUTSIDE = 2 * (_FROM_A_NODE + _APART + 1)  # on both sides together


def in_lanes(centres: Array, sizes: Array, edges: Array, width: float) -> list[Array]:
    """The corners of each edge, from the top of its lower node to the bottom of its upper one.

    The `width` lies around 0, and must leave ROOM_OUTSIDE the nodes.
    """
    ways = _ways(centres, sizes, edges, width)
    x, y, least, most = np.concatenate(ways).T.copy()
    corner = np.flatnonzero(least < most)  # The others are the centres, at which the ends aim.
    before = corner - 1
    after = corner + 1
    share = (y[corner] - y[before]) / (y[after] - y[before])
    rise = y[after] - y[before]
    is_end = (least == most)[before] | (least == most)[after]
    gap = np.unique(np.column_stack([y, least])[corner], axis=0, return_inverse=True)[1].ravel()
    for pull in np.linspace(0.7, 0, _ROUNDS):  # In the end, keeping apart goes first.
        run = x[after] - x[before]
        angle = np.arctan2(run, rise)
        own = x[corner] + pull * (x[before] + share * run - x[corner])
        for _ in range(3):
            order = np.lexsort((own, gap))
            left = order[:-1]
            right = order[1:]
            may_merge = is_end[left] | (abs(angle[left] - angle[right]) < _SHALLOW)
            lack = _APART / np.cos((angle[left] + angle[right]) / 2) - (own[right] - own[left])
            push = np.where(may_merge & (gap[left] == gap[right]), lack.clip(0) / 2, 0)
            own[left] -= push
            own[right] += push
            own = own.clip(least[corner], most[corner])
        x[corner] = own
    found = np.split(np.column_stack([x, y]), np.cumsum([len(way) for way in ways])[:-1])
    return [way[1:-1] for way in found]


def _ways(centres: Array, sizes: Array, edges: Array, width: float) -> list[Array]:
    """For each edge, rows (x, y, least x, greatest x) from one centre to the other."""
    ys, level = np.unique(centres[:, 1], return_inverse=True)
    lefts = centres[:, 0] - sizes[:, 0] / 2
    rights = centres[:, 0] + sizes[:, 0] / 2
    gaps = [_gaps(lefts[level == i], rights[level == i], width) for i in range(len(ys))]
    halves = [sizes[level == i, 1].max() / 2 for i in range(len(ys))]

    def end(node: int, side: int) -> list[tuple[float, float, float, float]]:
        x, y = centres[node]
        span = lefts[node] + _FROM_A_CORNER, rights[node] - _FROM_A_CORNER
        centre = (x, y, x, x)
        rim = (x, y + side * sizes[node, 1] / 2, *span)
        return [centre, rim] if side > 0 else [rim, centre]

    found = []
    for lower, upper in edges.tolist():
        way = end(lower, 1)
        for i in range(level[lower] + 1, level[upper]):
            x_of_ends, y_of_ends = centres[[lower, upper]].T
            x = float(np.interp(ys[i], y_of_ends, x_of_ends))
            span = min(gaps[i], key=lambda span: max(span[0] - x, x - span[1]))
            way += [(x, ys[i] + side * halves[i], *span) for side in (-1, 1)]
        found.append(np.array(way + end(upper, -1)))
    return found


def _gaps(lefts: Array, rights: Array, width: float) -> list[tuple[float, float]]:
    """Where an edge can pass a level, without those gaps that are too narrow for two."""
    starts = [-width / 2, *np.sort(rights) + _FROM_A_NODE]
    ends = [*np.sort(lefts) - _FROM_A_NODE, width / 2]
    return [(start, end) for start, end in zip(starts, ends, strict=True) if end - start > _APART]
