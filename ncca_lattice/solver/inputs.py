"""The unknowns that the SAT solver may choose: flows of one set, and the cells of rings."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..flows.flow import FlowSum
from ..flows.words import table_size
from ..lattice.poset.order import require_small
from ..lattice.sublattice import Sublattice, engine_of
from ..rules.rule import Rule
from ..support.errors import excerpt
from ..support.integers import Array
from .circuit import Number
from .circuit_session import CircuitSession
from .operations import require_room_for_cells
from .sat import Sat
from .terms import Flow, Row, row_of, value_of
from .unknowns import new_unknown


class RuleOf(NamedTuple):
    """An argument that is the rule of an unknown flow."""

    flow: Flow
    r2: int


class Inputs:
    """An *argument* of a user's function is a Flow, a RuleOf, a Row, or any known value."""

    def __init__(self, sat: Sat, S: Sublattice) -> None:
        require_small(S.minimal_flow_count(), excerpt(str(S), 100))
        table_size(S.ell + 1, S.C)
        poset = engine_of(S).poset
        self.session = CircuitSession(sat)
        self._set = S
        self._cones = self.session.cones(poset)
        self._flows: list[Flow] = []
        self._cells: list[Number] = []

    def new_flow(self) -> Flow:
        S = self._set
        self._flows.append(Flow(self._cones.free_flow(), S.ell, S.C, S.r2 or 0))
        return self._flows[-1]

    def new_ring(self, width: int) -> Row:
        require_room_for_cells(width * self._set.C, "Give fewer cells.")
        places = self.session.sat.timed(range(width))
        cells = [self.session.circuit.free_number(self._set.C) for _ in places]
        self._cells += cells
        return row_of(cells, (width,))

    def literals_of(self, flow: Flow) -> list[int]:
        """For each of the set's `minimal_flows()`, the variable which says that it lies below."""
        return self._cones.literals(flow.values)

    def real(self, argument: Any) -> Any:
        """What an argument is in the solver's last solution."""
        if type(argument) is RuleOf:
            return Rule(self.real(argument.flow), argument.r2)
        if type(argument) in (Flow, Row):
            return value_of(self.session.circuit, argument)
        return argument

    def unknown(self, argument: Any) -> Any:
        """What the user's function gets for an argument."""
        if type(argument) is RuleOf:
            return Rule(self.unknown(argument.flow), argument.r2)
        if type(argument) in (Flow, Row):
            real = self.real(argument)
            return new_unknown(self.session, type(real), argument, real)
        return argument

    def chosen(self) -> list[int]:
        """The literals of all inputs, as the last solution has them."""
        numbers = [x for flow in self._flows for x in flow.values] + self._cells
        return _literals(numbers, [self.session.circuit.value(x) for x in numbers])

    def at_random(self, rng: random.Random) -> list[int]:
        """Like `chosen`, for real flows and cells that owe nothing to the clauses."""
        literals = _literals(self._cells, [rng.randint(0, self._set.C) for _ in self._cells])
        for flow in self._flows:
            literals += _literals(flow.values, self._random_table(rng).tolist())
        return literals

    def _random_table(self, rng: random.Random) -> Array:
        """The join of some of the cones up to a random level."""
        poset = self._cones.poset
        level = self._cones.level
        top_level = rng.randint(0, level.max(initial=0))
        is_taken = (level <= top_level) & np.array([rng.random() < 0.5 for _ in level], bool)
        peaks = poset.lower.copy()
        np.maximum.at(peaks, poset.word[is_taken], poset.k[is_taken])
        return poset.graph.spread(peaks)

    def others_than(self, unknown: Flow, flow: FlowSum) -> list[int]:
        """The clause that says that an unknown flow is not this one."""
        values = flow.with_r2(0).table.tolist()
        return [-literal for literal in _literals(unknown.values, values)]

    def joinand_count(self, most: int) -> Number:
        """The joinands of all flows together, or `most` if they are more."""
        joinands = [x for flow in self._flows for x in self._cones.joinands(flow.values)]
        return self.session.circuit.total([Number.of(0, [x]) for x in joinands], (0, most))


def _literals(numbers: Sequence[Number], values: Sequence[int]) -> list[int]:
    """They say that each number has its value: it reaches that, and not the next."""
    found = []
    for number, value in zip(numbers, values, strict=True):
        found += [number.at_least(value), -number.at_least(value + 1)]
    return list(dict.fromkeys(found))
