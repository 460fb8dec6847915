"""Each operation on flows, written on tables of unknown numbers. All tables are of left flows.

These repeat the formulas of flows/tables.py and lattice/algebra/ on purpose: a session compares the
two in every run.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ..flows import tables
from ..flows.words import contents, letters, place_values, reversal, table_size
from ..lattice.poset.graph import Arcs
from ..lattice.poset.order import Poset, levels
from ..support.integers import Array
from .circuit import Circuit, LookUp, Number, Table


def known(values: Array) -> Table:
    return tuple(map(Number, values.tolist()))


def at_most(circuit: Circuit, f: Table, g: Table) -> int:
    return circuit.all(map(circuit.at_most, f, g))


def equal(circuit: Circuit, f: Iterable[Number], g: Iterable[Number]) -> int:
    return circuit.all(map(circuit.equal, f, g))


def meets_arcs(circuit: Circuit, f: Table, arcs: Arcs) -> int:
    rows = np.transpose(arcs).tolist()
    return circuit.all(circuit.at_most(f[a].plus(-length), f[b]) for a, b, length in rows)


# Maps of flows


def reflected(f: Table, ell: int, C: int) -> Table:
    pairs = zip(reversal(ell, C).tolist(), contents(ell, C).tolist(), strict=True)
    return tuple(f[mirrored].negated().plus(content) for mirrored, content in pairs)


def conjugated(circuit: Circuit, f: Table, ell: int, C: int) -> Table:
    pairs = zip(reversed(f), contents(ell, C).tolist(), strict=True)
    return tuple(circuit.sum(f[-1], x.negated(), (0, content)) for x, content in pairs)


def bagged(circuit: Circuit, f: Table, ell: int, C: int, n: int) -> Table:
    """At each word, the particles that cross are an ascending function of the bags that do."""
    cells = letters(np.arange(table_size(ell, n * C)), ell, n * C)
    bags = -(-cells // n)
    constant_flows = np.arange(ell * C + 1).repeat(len(f)).reshape(-1, len(f))
    particles = tables.bagged(constant_flows, ell, C, n).T
    table = []
    for word, by_bags in circuit.sat.timed(
        zip(bags @ place_values(ell, C), particles, strict=True)
    ):
        moving = f[word]
        table.append(moving.mapped(by_bags[moving.low : moving.high + 1].tolist()))
    return tuple(table)


def stacked(circuit: Circuit, lower: Table, upper: Table, ell: int, C: int, D: int) -> Table:
    cells = letters(np.arange(table_size(ell, C + D)), ell, C + D)
    lower_parts = np.minimum(cells, C)
    lower_words = lower_parts @ place_values(ell, C)
    upper_words = (cells - lower_parts) @ place_values(ell, D)
    pairs = zip(lower_words.tolist(), upper_words.tolist(), strict=True)
    return tuple(circuit.sum(lower[a], upper[b]) for a, b in circuit.sat.timed(pairs))


def widened(f: Table, C: int, radii: tuple[int, int], wide: tuple[int, int]) -> Table:
    """The same automaton on a wider window. The new cells on the right pass through it."""
    more_left = wide[0] - radii[0]
    more_right = wide[1] - radii[1]
    table_size(sum(wide), C)
    passing = contents(more_right, C).tolist()
    one_copy = tuple(x.plus(particles) for x in f for particles in passing)
    return one_copy * int((C + 1) ** more_left)


# Rules


def outputs(circuit: Circuit, f: Table, C: int) -> Table:
    """The rule table: φ(xwy) = y + f(xw) - f(wy)."""
    states = []
    for window in range(len(f) * (C + 1)):
        before, y = divmod(window, C + 1)
        after = window % len(f)
        states.append(circuit.sum(f[before].plus(y), f[after].negated(), (0, C)))
    return tuple(states)


def composed(circuit: Circuit, first: Table, second: Table, ells: tuple[int, int], C: int) -> Table:
    """The first rule's flow, plus that of the second on the first one's image."""
    states = outputs(circuit, first, C)
    on_the_image = LookUp(circuit, second, C)
    places = place_values(ells[1], C).tolist()
    table = []
    for word, content in circuit.sat.timed(enumerate(contents(sum(ells), C).tolist())):
        image = [states[word // place % len(states)] for place in places]
        table.append(circuit.sum(first[word % len(first)], on_the_image.at(image), (0, content)))
    return tuple(table)


def is_order_preserving(circuit: Circuit, f: Table, ell: int, C: int) -> int:
    before, after = tables.nudges(ell, C)
    never_falls = Arcs(before, after, np.zeros_like(before))
    rises_by_one_at_most = Arcs(after, before, np.ones_like(before))
    return meets_arcs(circuit, f, Arcs.joined(never_falls, rises_by_one_at_most))


def step(rule: LookUp, ring: Sequence[Number], r1: int, r2: int) -> list[Number]:
    width = len(ring)
    offsets = range(-r1, r2 + 1)
    cells = rule.circuit.sat.timed(range(width))
    return [rule.at([ring[(i + j) % width] for j in offsets]) for i in cells]


# Down-sets


class Cones:
    """The poset of a set. Here a flow is a literal for each cone, which says that it lies below."""

    def __init__(self, circuit: Circuit, poset: Poset) -> None:
        self._circuit = circuit
        self.poset = poset
        steps = poset.all_steps()
        self.level = levels(steps, poset.size)
        self._upward: list[int] = np.argsort(self.level, kind="stable").tolist()
        self._below: list[list[int]] = [[] for _ in range(poset.size)]
        self._above: list[list[int]] = [[] for _ in range(poset.size)]
        for lower, upper in circuit.sat.timed(steps.tolist()):
            self._below[upper].append(lower)
            self._above[lower].append(upper)

    def free_flow(self) -> Table:
        """A new input: any flow of the set."""
        sat = self._circuit.sat
        flow = [sat.new_variable() for _ in range(self.poset.size)]
        for cone, neighbours in enumerate(self._below):
            for lower in neighbours:
                sat.add(-flow[cone], flow[lower])
        return self._table(flow)

    def literals(self, f: Table) -> list[int]:
        pairs = zip(self.poset.word.tolist(), self.poset.k.tolist(), strict=True)
        return [f[word].at_least(k) for word, k in pairs]

    def _table(self, flow: list[int]) -> Table:
        columns = np.transpose([self.poset.lower, self.poset.upper, self.poset.offset]).tolist()
        return tuple(
            Number.of(low, (flow[offset + k] for k in range(low + 1, high + 1)))
            for low, high, offset in columns
        )

    def join_of(self, chosen: list[int]) -> Table:
        """The join of the cones whose literals hold: each lies below it if one above it does."""
        flow = list(chosen)
        for cone in reversed(self._upward):
            flow[cone] = self._circuit.any([flow[cone], *(flow[x] for x in self._above[cone])])
        return self._table(flow)

    def joinands(self, f: Table) -> list[int]:
        flow = self.literals(f)
        return [
            self._circuit.all([flow[cone], *(-flow[x] for x in above)])
            for cone, above in enumerate(self._above)
        ]

    def difference(self, f: Table, g: Table) -> Table:
        pairs = zip(self.literals(f), self.literals(g), strict=True)
        return self.join_of([self._circuit.all([in_f, -in_g]) for in_f, in_g in pairs])

    def implies(self, f: Table, g: Table) -> Table:
        """A cone lies below it unless one at or below that cone lies below f and not below g."""
        pairs = zip(self.literals(f), self.literals(g), strict=True)
        flow = [self._circuit.any([-in_f, in_g]) for in_f, in_g in pairs]
        for cone in self._upward:
            flow[cone] = self._circuit.all([flow[cone], *(flow[x] for x in self._below[cone])])
        return self._table(flow)

    def rowmotion(self, f: Table) -> Table:
        flow = self.literals(f)
        least_outside = [
            self._circuit.all([-flow[cone], *(flow[x] for x in below)])
            for cone, below in enumerate(self._below)
        ]
        return self.join_of(least_outside)

    def embedded(self, f: Table, ell: int, C: int, n: int) -> Table:
        """The paper's map into this poset, which must be that of F(ℓ,nC)."""
        scaled_words = n * letters(np.arange(len(f)), ell, C) @ place_values(ell, n * C)
        peaks = [Number(0)] * len(self.poset.lower)
        for word, x in zip(scaled_words.tolist(), f, strict=True):
            peaks[word] = x.mapped(range(n * x.low, n * x.high + 1, n))
        return self.join_of(self.literals(tuple(peaks)))
