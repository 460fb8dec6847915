"""Choosing the x of each node on fixed levels, for few crossings, upright chains and clear labels.

With the heights fixed, each flaw has one form: two distances, both linear in the x's, span a gap
around 0. Two edges cross if their horizontal distance changes sign between the lowest and the
highest y that they share. An edge meets a label if its distances at the label's bottom and top
span the label. So each flaw holds on an interval of one node's places, and a cumulative sum gives
the cost of all places at once. Several drawings are annealed side by side, and the best is kept.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..support.integers import Array
from ..support.progress import tracked

# Costs, against 1 for a crossing.
_THROUGH_A_LABEL, _NEAR_A_LABEL, _OVERLAP, _CROWDED, _UPRIGHT = 20.0, 0.35, 60.0, 0.4, -0.4
_SPRING, _CENTRING, _CENTRING_OF_ENDS = 3.0, 0.5, 12.0  # for a distance of the whole width
_CLEAR, _NEAR, _APART = 0.6, 4.0, 5.0  # points beside a label

_MOST_PAIRS = 50_000  # of each kind; a denser diagram is judged by a sample
_HOT, _COLD = 6.0, 0.15


class Frame(NamedTuple):
    """What is fixed while the x's are chosen."""

    y: Array
    sizes: Array
    reach: Array  # how far above and below its centre a node's edges end
    edges: Array
    column: Array  # A node's x is that of its column,
    sign: Array  # times this.
    width: float


class _Flaws(NamedTuple):
    columns: Array  # [flaw, 4]
    factors: Array  # [flaw, 2, 4]: the two distances, from the x's of those columns
    half: Array  # of the gap around 0
    cost: Array
    is_hard: Array  # Such flaws cost little at first, so that nodes can pass one another.

    def total(self, x: Array) -> Array:
        distances, half = self.factors @ x[self.columns], self.half[:, None]
        holds = (distances.min(axis=1) < half) & (distances.max(axis=1) > -half)
        return np.asarray(self.cost @ holds)


def best_places(frame: Frame) -> Array:
    """The x of each node, around 0. It is the same on every run."""
    rng, many = np.random.default_rng(0), int(frame.column.max()) + 1
    free = (frame.width - frame.sizes[:, 0].min()) / 2
    step = max(free / 100, min(free / 12, (frame.sizes[:, 0].min() + _APART) / 4, 5), 0.1)
    places = step * np.arange(-int(free / step), int(free / step) + 1)
    flaws, springs = _flaws(frame, step, rng), _springs(frame, many)
    movers = [_Mover(i, frame, flaws, springs[i], places, step) for i in range(many)]
    sweeps, copies = _effort(many, sum(len(mover.cost) for mover in movers))

    x = rng.choice(places, (many, copies)).astype(np.float32)
    for sweep in tracked(range(sweeps), "Placing the nodes", sweeps):
        done = sweep / (sweeps - 3)
        heat, hardness = _HOT * (_COLD / _HOT) ** done * (done <= 1), min(1, 0.04 + done**3)
        for mover in movers:
            costs = mover.costs(x, hardness)
            x[mover.column] = places[(costs - heat * rng.gumbel(size=costs.shape)).argmin(axis=1)]
        if copies > 1 and (sweep == sweeps - 1 or (done > 0.4 and sweep % 4 == 0)):
            ranking = np.argsort(flaws.total(x) + (x * (springs @ x)).sum(axis=0), kind="stable")
            x = x[:, np.resize(ranking[: copies - copies // 4], copies)]
    return np.asarray(x[frame.column, 0] * frame.sign, float)


def _effort(columns: int, flaws: int) -> tuple[int, int]:
    """The sweeps and the copies: a moment's work for a small diagram, seconds for the largest."""
    work = min(flaws * (1500 if columns <= 10 else 6000), 15_000_000)
    sweeps = int(np.clip(8 * columns, 20, min(200, 8000 / columns)))
    sweeps = max(12, min(sweeps, work // (flaws + 1)))
    return sweeps, int(np.clip(work // (sweeps * flaws + 1), 1, 48))


class _Mover:
    """The costs of the places of one column, while the others stay."""

    def __init__(
        self, column: int, frame: Frame, flaws: _Flaws, springs: Array, places: Array, step: float
    ) -> None:
        self.column, self.places = column, places
        own = np.flatnonzero(flaws.columns == column) // 4
        own = own[np.diff(own, prepend=-1) > 0]
        self.columns, is_own = flaws.columns[own], flaws.columns[own, None] == column
        slope = (flaws.factors[own] * is_own).sum(axis=2)
        # A distance that does not depend on this column changes sign far outside the picture.
        slope = np.where(abs(slope) < 1e-4, np.copysign(1e-4, slope[:, ::-1]), slope)
        # These give the places, in steps, at which each distance is 0.
        self.factors = (-flaws.factors[own] * ~is_own / slope[..., None] / step).astype(np.float32)
        self.half = (flaws.half[own, None] / abs(slope) / step).astype(np.float32)[..., None]
        self.cost = flaws.cost[own] * np.sign(slope.prod(axis=1))
        self.is_hard = flaws.is_hard[own]
        self.pull = 2 * np.where(np.arange(len(springs)) == column, 0, springs)
        room = (frame.width - frame.sizes[frame.column == column, 0].max()) / 2
        self.fixed = springs[column] * places**2 + 1e6 * (abs(places) > max(room, 0))

    def costs(self, x: Array, hardness: float) -> Array:
        size, copies = len(self.places), x.shape[1]
        zeros = self.factors @ x[self.columns] + (size // 2 + 1)
        low, high = zeros - self.half, zeros + self.half
        rows = np.arange(copies) * (size + 1)
        first = np.minimum(low[:, 0], low[:, 1]).clip(0, size).astype(np.intp) + rows
        after = np.maximum(high[:, 0], high[:, 1]).clip(0, size).astype(np.intp) + rows
        cost = np.where(self.is_hard, hardness * self.cost, self.cost).repeat(copies)
        changes = np.bincount(first.ravel(), cost, copies * (size + 1))
        changes -= np.bincount(after.ravel(), cost, copies * (size + 1))
        flaws = changes.reshape(copies, -1).cumsum(axis=1)[:, :-1]
        return np.asarray(flaws + self.fixed + (self.pull @ x)[:, None] * self.places)


def _springs(frame: Frame, many: int) -> Array:
    """The matrix of the quadratic cost: edges want to be steep, and nodes near the middle."""
    lower, upper = frame.edges.T
    rise = frame.y[upper] - frame.y[lower]
    pull = _SPRING * np.sqrt(rise.min(initial=np.inf) / rise) * max(1, len(frame.y) / 40)
    matrix = np.zeros((many, many))
    for a, b in ((lower, upper), (upper, lower)):
        np.add.at(matrix, (frame.column[a], frame.column[a]), pull)
        np.add.at(matrix, (frame.column[a], frame.column[b]), -pull * frame.sign[a] * frame.sign[b])
    is_end = (frame.y == frame.y.min()) | (frame.y == frame.y.max())
    centring = np.bincount(frame.column, np.where(is_end, _CENTRING_OF_ENDS, _CENTRING))
    return np.asarray(matrix + np.diag(centring)) / frame.width**2


def _flaws(frame: Frame, step: float, rng: np.random.Generator) -> _Flaws:
    y, (lower, upper), (half_width, half_height) = frame.y, frame.edges.T, frame.sizes.T / 2
    bottom, top = y[lower] + frame.reach[lower], y[upper] - frame.reach[upper]
    nodes, kinds = np.arange(len(y)), []

    def pairs(where: Array) -> tuple[Array, Array]:
        found = np.flatnonzero(where)
        if len(found) > _MOST_PAIRS:
            found = rng.choice(found, _MOST_PAIRS, replace=False)
        return np.divmod(found, where.shape[1])

    def along(edge: Array, low: Array, high: Array) -> Array:
        """The shares of an edge's two ends in its x at two heights."""
        t = ((np.array([low, high]) - bottom[edge]) / (top[edge] - bottom[edge])).T.clip(0, 1)
        return np.stack([1 - t, t], axis=2)

    def add(ends: list[Array], a: Array, b: Array, half: Array | float, cost: float) -> None:
        ones, four = np.ones(len(a)), np.stack(ends, axis=1)
        factors = (np.concatenate([a, -b], axis=2) * frame.sign[four][:, None]).astype(np.float32)
        columns = frame.column[four]
        kinds.append((columns, factors, half * ones, cost * ones, cost * ones == _OVERLAP))

    apart = (lower[:, None] != lower) & (upper[:, None] != upper)
    e, f = pairs(np.triu(apart & (bottom[:, None] < top) & (top[:, None] > bottom)))
    shared = np.maximum(bottom[e], bottom[f]), np.minimum(top[e], top[f])
    add([lower[e], upper[e], lower[f], upper[f]], along(e, *shared), along(f, *shared), 0, 1)

    others = (lower[:, None] != nodes) & (upper[:, None] != nodes)
    passes = (bottom[:, None] < y + half_height - 0.01) & (top[:, None] > y - half_height + 0.01)
    e, v = pairs(others & passes)
    passing = along(e, y[v] - half_height[v], y[v] + half_height[v])
    for room, cost in ((_CLEAR, _THROUGH_A_LABEL), (_NEAR, _NEAR_A_LABEL)):
        add([lower[e], upper[e], v, v], passing, _itself(v), half_width[v] + room, cost)

    u, v = pairs(np.triu(y[:, None] == y, 1))
    for room, cost in ((_APART, _OVERLAP), (4 * _APART, _CROWDED)):
        add([u, u, v, v], _itself(u), _itself(v), half_width[u] + half_width[v] + room, cost)
    add([lower, lower, upper, upper], _itself(lower), _itself(upper), step / 2, _UPRIGHT)
    return _Flaws(*(np.concatenate(field) for field in zip(*kinds, strict=True)))


def _itself(nodes: Array) -> Array:
    return np.full((len(nodes), 2, 2), 0.5)
