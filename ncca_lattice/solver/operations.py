"""All that can be done with unknowns: for each real function, the same on a circuit.

Each takes the session and the real function's arguments, any of which may be known. It gives an
unknown, a Number, or the literal for a truth value.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ..automata import algebra, evolution, properties, rings
from ..flows import flow as flows
from ..flows.flow import FlowSum
from ..flows.words import Word, word_index
from ..lattice import membership
from ..lattice.algebra import adjoints, irreducibles
from ..lattice.lattice import FlowLattice
from ..lattice.poset.graph import Graph
from ..lattice.poset.order import Poset
from ..lattice.sublattice import engine_of
from ..support.integers import as_int
from ..support.limits import require
from . import encodings
from .circuit import LookUp, Number, Table
from .sat import FALSE
from .unknown_flows import UnknownFlow, rank_of, table_of
from .unknown_numbers import UnknownCells, UnknownMarks, array_of, entries_of, number_of, times

if TYPE_CHECKING:
    from .session import Session

OPERATIONS: dict[Any, Callable[..., Any]] = {}


def _in_place_of(real: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    def register(function: Callable[..., Any]) -> Callable[..., Any]:
        OPERATIONS[real] = function
        return function

    return register


def _like(session: Session, f: FlowSum, table: Table, C: int | None = None) -> UnknownFlow:
    return UnknownFlow(session, table, f.ell, C or f.C, f.r2)


# Numbers


@_in_place_of(operator.add)
def _add(session: Session, x: Any, y: Any) -> Number:
    return session.circuit.sum(number_of(x), number_of(y))


@_in_place_of(operator.sub)
def _subtract(session: Session, x: Any, y: Any) -> Number:
    return session.circuit.sum(number_of(x), number_of(y).negated())


@_in_place_of(operator.mul)
def _multiply(session: Session, x: Any, factor: Any) -> Number:
    return times(x, factor)


@_in_place_of(abs)
def _absolute(session: Session, x: Any) -> Number:
    return session.circuit.maximum(x.number, x.number.negated())


@_in_place_of(operator.le)
def _is_at_most(session: Session, x: Any, y: Any) -> int:
    return session.circuit.at_most(number_of(x), number_of(y))


@_in_place_of(operator.eq)
def _is_equal(session: Session, x: Any, y: Any) -> int:
    return session.circuit.equal(number_of(x), number_of(y))


# Flows


@_in_place_of(operator.or_)
def _join(session: Session, f: FlowSum, g: FlowSum) -> UnknownFlow:
    return _like(session, f, tuple(map(session.circuit.maximum, table_of(f), table_of(g))))


@_in_place_of(operator.and_)
def _meet(session: Session, f: FlowSum, g: FlowSum) -> UnknownFlow:
    return _like(session, f, tuple(map(session.circuit.minimum, table_of(f), table_of(g))))


@_in_place_of(FlowSum.__le__)
def _is_at_or_below(session: Session, f: FlowSum, g: FlowSum) -> int:
    return encodings.at_most(session.circuit, table_of(f), table_of(g))


@_in_place_of(FlowSum.__lt__)
def _is_below(session: Session, f: FlowSum, g: FlowSum) -> int:
    return session.circuit.all([_is_at_or_below(session, f, g), -_is_at_or_below(session, g, f)])


@_in_place_of(FlowSum.__eq__)
def _is_the_same(session: Session, f: FlowSum, g: FlowSum) -> int:
    return encodings.equal(session.circuit, table_of(f), table_of(g))


@_in_place_of(FlowSum.__call__)
def _value(session: Session, f: FlowSum, word: Word) -> Number:
    return table_of(f)[word_index(word, f.C)].plus(-sum(word[f.r1 :]))


@_in_place_of(rank_of)
def _rank(session: Session, f: FlowSum) -> Number:
    return session.circuit.total(table_of(f))


@_in_place_of(FlowSum.reflect)
def _reflect(session: Session, f: FlowSum) -> UnknownFlow:
    return _like(session, f, encodings.reflected(table_of(f), f.ell, f.C))


@_in_place_of(FlowSum.conjugate)
def _conjugate(session: Session, f: FlowSum) -> UnknownFlow:
    return _like(session, f, encodings.conjugated(session.circuit, table_of(f), f.ell, f.C))


@_in_place_of(FlowSum.embed)
def _embed(session: Session, f: FlowSum, n: int) -> UnknownFlow:
    larger = engine_of(FlowLattice(f.ell, n * f.C))
    require("clauses", larger.size, "The larger lattice has {} minimal flows")
    table = encodings.Cones(session.circuit, larger.poset).embedded(table_of(f), f.ell, f.C, n)
    return _like(session, f, table, n * f.C)


@_in_place_of(FlowSum.bagged)
def _bagged(session: Session, f: FlowSum, n: int) -> UnknownFlow:
    table = encodings.bagged(table_of(f), f.ell, f.C, n) if f.ell else table_of(f)
    return _like(session, f, table, n * f.C)


@_in_place_of(flows.stacked)
def _stack(session: Session, f: FlowSum, g: FlowSum) -> UnknownFlow:
    table = encodings.stacked(session.circuit, table_of(f), table_of(g), f.ell, f.C, g.C)
    return _like(session, f, table, f.C + g.C)


# Sets


@_in_place_of(membership.meets_graph)
def _meets_graph(session: Session, f: FlowSum, graph: Graph) -> int:
    return encodings.meets_arcs(session.circuit, table_of(f), graph.extra)


@_in_place_of(adjoints.implies)
def _implies(session: Session, poset: Poset, f: FlowSum, g: FlowSum) -> UnknownFlow:
    return _like(session, f, session.cones(poset).implies(table_of(f), table_of(g)))


@_in_place_of(adjoints.difference)
def _difference(session: Session, poset: Poset, f: FlowSum, g: FlowSum) -> UnknownFlow:
    return _like(session, f, session.cones(poset).difference(table_of(f), table_of(g)))


@_in_place_of(irreducibles.rowmotion)
def _rowmotion(session: Session, poset: Poset, f: FlowSum) -> UnknownFlow:
    return _like(session, f, session.cones(poset).rowmotion(table_of(f)))


# Rules, as flows that are written with their r2


@_in_place_of(algebra.output)
def _output(session: Session, f: FlowSum, window: Word) -> Number:
    before = table_of(f)[word_index(window[:-1], f.C)]
    after = table_of(f)[word_index(window[1:], f.C)]
    return session.circuit.sum(before.plus(window[-1]), after.negated(), (0, f.C))


@_in_place_of(algebra.in_turn)
def _then(session: Session, f: FlowSum, g: FlowSum) -> UnknownFlow:
    table = encodings.composed(session.circuit, table_of(f), table_of(g), (f.ell, g.ell), f.C)
    return UnknownFlow(session, table, f.ell + g.ell, f.C, f.r2 + g.r2)


@_in_place_of(algebra.widened)
def _widened(session: Session, f: FlowSum, r1: int, r2: int) -> UnknownFlow:
    if r1 < f.r1 or r2 < f.r2:
        session.refuse("widened to a narrower window", "rule")
    table = encodings.widened(table_of(f), f.C, (f.r1, f.r2), (r1, r2))
    return UnknownFlow(session, table, r1 + r2, f.C, r2)


@_in_place_of(algebra.act_alike)
def _act_alike(session: Session, f: FlowSum, g: FlowSum) -> int:
    if f.C != g.C:
        return FALSE
    common = max(f.r1, g.r1), max(f.r2, g.r2)
    first, second = (encodings.widened(table_of(x), x.C, (x.r1, x.r2), common) for x in (f, g))
    return encodings.equal(session.circuit, first, second)


@_in_place_of(properties.is_order_preserving)
def _is_order_preserving(session: Session, f: FlowSum) -> int:
    return encodings.is_order_preserving(session.circuit, table_of(f), f.ell, f.C)


# Rows


@_in_place_of(rings.as_rings)
def _as_rings(session: Session, cells: Any, C: int) -> Any:
    if type(cells) is not UnknownCells or cells.ndim not in (1, 2) or not cells.size:
        cells.refuse("use as a ring")
    if any(x.high > C for x in cells.entries.flat):
        cells.refuse("a rule with a smaller C")
    return cells


@_in_place_of(evolution.history)
def _history(session: Session, f: FlowSum, r2: int, cells: Any, steps: int) -> UnknownCells:
    starts = entries_of(cells)
    times = as_int("steps", steps) + 1
    require("clauses", times * starts.size, "The run has {} unknown cells")
    rule = LookUp(session.circuit, encodings.outputs(session.circuit, table_of(f), f.C), f.C)
    run: list[Number] = []
    for start in np.atleast_2d(starts):
        ring = start.tolist()
        run += ring
        for _ in range(times - 1):
            ring = encodings.step(rule, ring, f.ell - r2, r2)
            run += ring
    return UnknownCells(session, array_of(run, (*starts.shape[:-1], times, starts.shape[-1])))


@_in_place_of(evolution.last_state)
def _last_state(session: Session, f: FlowSum, r2: int, cells: Any, steps: int) -> Any:
    return _history(session, f, r2, cells, steps)[..., -1, :]


def _marks(session: Session, x: Any, y: Any, sign: int) -> UnknownMarks:
    first, second = np.broadcast_arrays(entries_of(x), entries_of(y))
    agree = map(session.circuit.equal, first.flat, second.flat)
    marks = (Number.of(0, [sign * literal]) for literal in agree)
    return UnknownMarks(session, array_of(marks, first.shape))


@_in_place_of(np.equal)
def _where_equal(session: Session, x: Any, y: Any) -> UnknownMarks:
    return _marks(session, x, y, 1)


@_in_place_of(np.not_equal)
def _where_different(session: Session, x: Any, y: Any) -> UnknownMarks:
    return _marks(session, x, y, -1)


@_in_place_of(np.array_equal)
def _are_equal(session: Session, x: Any, y: Any) -> int:
    first = entries_of(x)
    second = entries_of(y)
    if first.shape != second.shape:
        return FALSE
    return encodings.equal(session.circuit, first.flat, second.flat)


@_in_place_of(np.all)
def _all(session: Session, x: Any) -> int:
    return session.circuit.all(entry.at_least(1) for entry in x.entries.flat)


@_in_place_of(np.any)
def _any(session: Session, x: Any) -> int:
    return session.circuit.any(entry.at_least(1) for entry in x.entries.flat)


@_in_place_of(np.sum)
def _sum(session: Session, x: Any) -> Number:
    return session.circuit.total(list(x.entries.flat))
