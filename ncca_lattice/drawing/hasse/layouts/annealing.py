"""Choosing the x of each node on fixed levels, for few crossings, upright chains and clear labels.

With the heights fixed, each flaw has one form: two distances, both linear in the x's, span a gap
around 0. Two edges cross if their horizontal distance changes sign between the lowest and the
highest y that they share. An edge meets a label if its distances at the label's bottom and top
span the label. So each flaw holds on an interval of one node's places, and a cumulative sum gives
the cost of all places at once. Several drawings are annealed side by side, and the best is kept.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....support.integers import Array
from ....support.progress import tracked
from .plan import Frame

# What a flaw costs, against 1 for a crossing.
_OVERLAP = 60.0  # Two labels touch, and neither can be read.
_THROUGH_A_LABEL = 20.0  # The router must then bend the edge.
_CROWDED = 0.4  # Worth avoiding, but not at the price of a crossing.
_NEAR_A_LABEL = 0.35  # Likewise.
_UPRIGHT = -0.4  # A reward, since the eye follows upright chains.

# What a distance of the whole width costs. It grows with the square of the distance.
_SPRING = 3.0  # between the ends of an edge, so that edges are steep
_CENTRING = 0.5  # from the middle, so that the diagram does not lean
_CENTRING_OF_ENDS = 12.0  # on the lowest and the highest level, where leaning shows most

# Points beside a label.
_CLEAR = 0.6  # Within this an edge goes through the label,
_NEAR = 4.0  # and within this near it.
_APART = 5.0  # Within this another label overlaps it, and within four times this crowds it.

# At first six crossings hardly matter, and in the end one decides.
_HOT = 6.0
_COLD = 0.15
# More effort than this takes seconds, and saves only a few per cent of the crossings.
_MOST_WORK = 7_000_000  # flaws judged
_MOST_MOVES = 2400  # of a column
_MOST_PAIRS = 50_000  # of each kind of flaw; a denser diagram is judged by a sample


class Columns(NamedTuple):
    """Nodes that move together. A node's x is that of the column it is `of`, times its `sign`."""

    of: Array
    sign: Array
    side: Array  # how many levels a node stands above its mirror image; NaN if they move apart


class _Flaws(NamedTuple):
    """The flaws lie along the last axis of each field, along which NumPy is fastest."""

    columns: Array  # [4, flaw]
    factors: Array  # [2, 4, flaw]: the two distances, from the x's of those columns
    half: Array  # of the gap around 0
    cost: Array
    is_hard: Array  # Such flaws cost little at first, so that nodes can pass one another.

    def of_each_column(self, many: int) -> Iterator[_Flaws]:
        ends = self.columns.T.ravel()
        order = np.argsort(ends.astype(np.int16 if many < 2**15 else int), kind="stable") // 4
        for own in np.split(order, np.bincount(ends, minlength=many).cumsum()[:-1]):
            once = own[np.diff(own, prepend=-1) > 0]
            yield _Flaws(*(field.take(once, axis=-1) for field in self))

    def total(self, x: Array) -> Array:
        one, other = np.einsum("dkn,ckn->dcn", self.factors, x.take(self.columns, axis=1))
        holds = (np.minimum(one, other) < self.half) & (np.maximum(one, other) > -self.half)
        return np.asarray(holds @ self.cost)


def best_places(frame: Frame, columns: Columns) -> Array:
    """The x of each node, around 0. It is the same on every run."""
    rng = np.random.default_rng(0)
    many = int(columns.of.max()) + 1
    places, step = _grid(frame)
    flaws = _flaws(frame, columns, step, rng)
    springs = _springs(frame, columns, many)
    shares = list(flaws.of_each_column(many))
    sweeps, copies = _effort(many, sum(len(own.cost) for own in shares))
    rooms = [(frame.width - frame.sizes[columns.of == i, 0].max()) / 2 for i in range(many)]
    movers = [_Mover(i, rooms[i], shares[i], springs[i], places, step, copies) for i in range(many)]
    x = rng.choice(places, (copies, many)).astype(np.float32)
    for sweep in tracked(range(sweeps), "Placing the nodes", sweeps):
        done = sweep / (sweeps - 3)  # The last sweeps have no heat, and only improve.
        heat = _HOT * (_COLD / _HOT) ** done * (done <= 1)
        hardness = min(1, 0.04 + done**3)
        # With this noise, a place is chosen with a chance in proportion to exp(−cost / heat).
        noise = heat * np.log(rng.standard_exponential((many, copies, len(places))))
        for i, mover in enumerate(movers):
            x[:, i] = places[(mover.costs(x, hardness) + noise[i]).argmin(axis=1)]
        if copies > 1 and (sweep == sweeps - 1 or (done > 0.4 and sweep % 4 == 0)):
            # The best copy comes first, and the best quarter replaces the worst.
            ranking = np.argsort(flaws.total(x) + (x * (x @ springs)).sum(axis=1), kind="stable")
            x = x[np.resize(ranking[: copies - copies // 4], copies)]
    return np.asarray(x[0, columns.of] * columns.sign, float)


def _grid(frame: Frame) -> tuple[Array, float]:
    """The 25 to 201 places that a node may take, and their distance: about a quarter label."""
    narrowest = frame.sizes[:, 0].min()
    free = (frame.width - narrowest) / 2
    step = max(free / 100, min(free / 12, (narrowest + _APART) / 4, 5), 0.1)
    return step * np.arange(-int(free / step), int(free / step) + 1), step


def _effort(columns: int, flaws: int) -> tuple[int, int]:
    """The sweeps and the copies: under a second's work, even for the largest diagram."""
    work = min(flaws * (1500 if columns <= 10 else 6000), _MOST_WORK)
    sweeps = int(np.clip(8 * columns, 20, min(200, _MOST_MOVES / columns)))
    sweeps = max(12, min(sweeps, work // (flaws + 1)))
    return sweeps, int(np.clip(work // (sweeps * flaws + 1), 1, 48))


class _Mover:
    """The costs of the places of one column, while the others stay."""

    def __init__(
        self,
        column: int,
        room: float,
        flaws: _Flaws,
        springs: Array,
        places: Array,
        step: float,
        copies: int,
    ) -> None:
        """`flaws` are those in which the column has a part."""
        self.places = places
        self.columns = flaws.columns
        is_own = flaws.columns == column
        slope = (flaws.factors * is_own).sum(axis=1)
        # A distance that does not depend on this column changes sign far outside the picture.
        slope = np.where(abs(slope) < 1e-4, np.copysign(1e-4, slope[::-1]), slope)
        # These give the places, in steps from the middle, at which each distance is 0.
        self.factors = flaws.factors * ~is_own / (slope * np.float32(-step))[:, None]
        # From there it is so far to the index at which a flaw begins, and to that at which it ends.
        half = flaws.half / abs(slope) / step
        middle = len(places) // 2 + 1
        self.offsets = np.array([middle - half, middle + half], np.float32)[:, :, None]
        self.rows = np.arange(copies)[:, None] * (len(places) + 1)

        cost = flaws.cost * np.sign(slope[0] * slope[1])
        jumps = np.array([[cost] * copies, [-cost] * copies])
        self.soft = (jumps * ~flaws.is_hard).ravel()
        self.hard = (jumps * flaws.is_hard).ravel()
        self.pull = 2 * np.where(np.arange(len(springs)) == column, 0, springs)[:, None]
        self.fixed = springs[column] * places**2 + 1e6 * (abs(places) > max(room, 0))

    def costs(self, x: Array, hardness: float) -> Array:
        """For each copy, the cost of each place."""
        size = len(self.places)
        copies = len(x)
        zeros = np.einsum("dkn,ckn->dcn", self.factors, x.take(self.columns, axis=1))
        low, high = zeros + self.offsets
        ends = np.array([np.minimum(low[0], low[1]), np.maximum(high[0], high[1])])
        at = ends.clip(0.0, float(size)).astype(np.intp) + self.rows
        jumps = np.bincount(at.ravel(), self.soft + hardness * self.hard, copies * (size + 1))
        flaws = jumps.reshape(copies, -1)[:, :-1].cumsum(axis=1)
        return np.asarray(flaws + self.fixed + (x @ self.pull) * self.places)


def _springs(frame: Frame, columns: Columns, many: int) -> Array:
    """The matrix of the quadratic cost: edges want to be steep, and nodes near the middle."""
    lower, upper = frame.edges.T
    rise = frame.y[upper] - frame.y[lower]
    pull = _SPRING * np.sqrt(rise.min(initial=np.inf) / rise) * max(1, len(frame.y) / 40)
    matrix = np.zeros((many, many))
    for a, b in ((lower, upper), (upper, lower)):
        np.add.at(matrix, (columns.of[a], columns.of[a]), pull)
        np.add.at(matrix, (columns.of[a], columns.of[b]), -pull * columns.sign[a] * columns.sign[b])
    is_end = (frame.y == frame.y.min()) | (frame.y == frame.y.max())
    centring = np.bincount(columns.of, np.where(is_end, _CENTRING_OF_ENDS, _CENTRING))
    return np.asarray(matrix + np.diag(centring)) / frame.width**2


def _flaws(frame: Frame, columns: Columns, step: float, rng: np.random.Generator) -> _Flaws:
    """A flaw holds just when its mirror image does. So only the lower of the two is kept, at twice
    the cost. Adding up `side` over its nodes tells which that is: the lower has a negative sum. A
    flaw whose sum is 0 or NaN is kept at its plain cost."""
    y = frame.y
    lower, upper = frame.edges.T
    half_width, half_height = frame.sizes.T / 2
    bottom = y[lower] + frame.reach[lower]
    top = y[upper] - frame.reach[upper]
    nodes = np.arange(len(y))
    sign = columns.sign.astype(np.float32)
    kinds = []
    node_side = 2 * columns.side
    edge_side = columns.side[lower] + columns.side[upper]

    def pairs(where: Array, one_side: Array, other_side: Array) -> tuple[Array, Array]:
        found = np.flatnonzero(where & ~(one_side[:, None] > -other_side))
        if len(found) > _MOST_PAIRS:
            found = rng.choice(found, _MOST_PAIRS, replace=False)
        return np.divmod(found, where.shape[1])

    def along(edge: Array, low: Array, high: Array) -> Array:
        """The shares of an edge's two ends in its x at two heights."""
        t = ((np.array([low, high]) - bottom[edge]) / (top[edge] - bottom[edge])).clip(0, 1)
        return np.stack([1 - t, t], axis=1, dtype=np.float32)

    def add(ends: list[Array], a: Array, b: Array, half: Array | float, cost: float) -> None:
        four = np.array(ends)
        many = len(ends[0])
        halves = half * np.ones(many, np.float32)
        is_hard = np.full(many, cost == _OVERLAP)
        factors = np.concatenate([a, -b], axis=1) * sign[four]
        costs = np.where(columns.side[four].sum(axis=0) < 0, 2 * cost, cost)
        kinds.append((columns.of[four], factors, halves, costs, is_hard))

    # Two edges cross.
    apart = (lower[:, None] != lower) & (upper[:, None] != upper)
    share_a_height = (bottom[:, None] < top) & (top[:, None] > bottom)
    e, f = pairs(np.triu(apart & share_a_height), edge_side, edge_side)
    shared = np.maximum(bottom[e], bottom[f]), np.minimum(top[e], top[f])
    add([lower[e], upper[e], lower[f], upper[f]], along(e, *shared), along(f, *shared), 0, 1)

    # An edge passes through the label of another node, or near it.
    others = (lower[:, None] != nodes) & (upper[:, None] != nodes)
    passes = (bottom[:, None] < y + half_height - 0.01) & (top[:, None] > y - half_height + 0.01)
    e, v = pairs(others & passes, edge_side, node_side)
    passing = along(e, y[v] - half_height[v], y[v] + half_height[v])
    for room, cost in ((_CLEAR, _THROUGH_A_LABEL), (_NEAR, _NEAR_A_LABEL)):
        add([lower[e], upper[e], v, v], passing, _itself(v), half_width[v] + room, cost)

    # Two labels of one level overlap, or crowd each other.
    u, v = pairs(np.triu(y[:, None] == y, 1), node_side, node_side)
    for room, cost in ((_APART, _OVERLAP), (4 * _APART, _CROWDED)):
        add([u, u, v, v], _itself(u), _itself(v), half_width[u] + half_width[v] + room, cost)

    # An edge is upright.
    u, v = frame.edges[~(edge_side > 0)].T
    add([u, u, v, v], _itself(u), _itself(v), step / 2, _UPRIGHT)
    return _Flaws(*(np.concatenate(field, axis=-1) for field in zip(*kinds, strict=True)))


def _itself(nodes: Array) -> Array:
    return np.full((2, 2, len(nodes)), 0.5, np.float32)
