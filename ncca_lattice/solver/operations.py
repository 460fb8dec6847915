"""All that the SAT solver's unknowns can do: for each real operation, the same on a circuit.

Each takes the session and the real operation's arguments, any of which may be known. It gives a
term, or the literal for a truth value. For a bad argument it raises, as the real operation does.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ..automata import algebra, evolution, properties, rings
from ..flows import flow as flows
from ..flows import tables
from ..flows.flow import as_flow
from ..flows.words import WordLike, as_word, check_parameters, table_size, word_index
from ..lattice import membership
from ..lattice.algebra import adjoints, irreducibles
from ..lattice.lattice import FlowLattice
from ..lattice.poset.graph import Graph
from ..lattice.poset.order import Poset
from ..lattice.sublattice import engine_of
from ..support.errors import InputError
from ..support.integers import Array, as_int
from ..support.limits import require
from . import encodings
from .circuit import Circuit, LookUp, Number, Table
from .sat import FALSE
from .session import Operations
from .terms import AS_REAL, Flow, Row, row_of, table_of
from .unknowns import FLOW, NUMBER, ROW

if TYPE_CHECKING:
    from .circuit_session import CircuitSession as Session

OPERATIONS = Operations()
_of = OPERATIONS.of

_CELL = 30  # An unknown cell takes the room of about so many clauses.
_STEP = 8  # And so does a step between two minimal flows, while their poset is built.
_SMALLER = "Take a smaller lattice, or a smaller factor."


@_of(FLOW, "ell", "C", "r1", "r2", "_space")
@_of(ROW, "shape", "ndim", "size", "dtype", len)
def _as_real(session: Session, value: Any) -> object:
    return AS_REAL


def require_room_for_cells(cells: int, instead: str) -> None:
    require("clauses", cells * _CELL, "The unknown cells take the room of {} clauses", instead)


# Numbers


def _number(session: Session, value: Any) -> Number:
    if type(value) is Number:
        return value
    if not isinstance(value, int | np.integer | np.bool_):
        kind = ROW if type(value) is Row else type(value).__name__
        session.refuse(f"arithmetic with a {kind}", NUMBER)
    return Number(int(value))


@_of(NUMBER, operator.add, np.add)
def _add(session: Session, x: Any, y: Any) -> Number:
    return session.circuit.sum(_number(session, x), _number(session, y))


@_of(NUMBER, operator.sub, np.subtract)
def _subtract(session: Session, x: Any, y: Any) -> Number:
    return session.circuit.sum(_number(session, x), _number(session, y).negated())


@_of(NUMBER, operator.mul, np.multiply)
def _multiply(session: Session, x: Any, y: Any) -> Number:
    if type(x) is Number and type(y) is Number:
        session.refuse("* with another unknown number", NUMBER)
    unknown, known = (x, y) if type(x) is Number else (y, x)
    factor = _number(session, known).low
    number: Number = unknown.negated() if factor < 0 else unknown
    require("clauses", abs(factor) * len(number.bits), "The product has {} values")
    return number.mapped([abs(factor) * k for k in range(number.low, number.high + 1)])


@_of(NUMBER, operator.neg, np.negative)
def _negative(session: Session, x: Number) -> Number:
    return x.negated()


@_of(NUMBER, abs, np.absolute)
def _absolute(session: Session, x: Number) -> Number:
    return session.circuit.maximum(x, x.negated())


@_of(NUMBER, bool)
def _is_not_zero(session: Session, x: Number) -> int:
    return -session.circuit.equal(x, Number(0))


# Comparisons of numbers, and of rows entry by entry


def _entries(session: Session, value: Any) -> Array:
    """An array of Numbers, from a term or from known whole numbers."""
    if type(value) is Row:
        return value.entries
    if type(value) is Number:
        return row_of([value], ()).entries
    if type(value) is int:  # It may be too large for NumPy.
        return row_of([Number(value)], ()).entries
    array = np.asarray(value)
    if array.dtype.kind not in "iub":
        session.refuse(f"comparison with values of the type {array.dtype}", "number or row")
    return row_of([Number(int(x)) for x in array.ravel().tolist()], array.shape).entries


def _offer_comparison(
    operations: tuple[Any, Any], literal: Callable[[Circuit, Number, Number], int]
) -> None:
    @_of(NUMBER, *operations)
    @_of(ROW, *operations)
    def compare(session: Session, x: Any, y: Any) -> Row | Number:
        first, second = np.broadcast_arrays(_entries(session, x), _entries(session, y))
        require_room_for_cells(first.size, "Compare shorter rows.")
        pairs = session.sat.timed(zip(first.flat, second.flat, strict=True))
        marks = [Number.of(0, [literal(session.circuit, a, b)]) for a, b in pairs]
        return row_of(marks, first.shape) if first.ndim else marks[0]


_offer_comparison((operator.eq, np.equal), lambda circuit, a, b: circuit.equal(a, b))
_offer_comparison((operator.ne, np.not_equal), lambda circuit, a, b: -circuit.equal(a, b))
_offer_comparison((operator.le, np.less_equal), lambda circuit, a, b: circuit.at_most(a, b))
_offer_comparison((operator.ge, np.greater_equal), lambda circuit, a, b: circuit.at_most(b, a))
_offer_comparison((operator.lt, np.less), lambda circuit, a, b: -circuit.at_most(b, a))
_offer_comparison((operator.gt, np.greater), lambda circuit, a, b: -circuit.at_most(a, b))


# Flows


def _like(f: Flow, table: Table, C: int | None = None) -> Flow:
    return Flow(table, f.ell, C or f.C, f.r2)


def _tables(f: Flow, g: Flow) -> tuple[Table, Table]:
    if (f.ell, f.C) != (g.ell, g.C):
        raise InputError("Both flows need the same length and capacity.")
    return table_of(f), table_of(g)


def _larger_lattice(ell: int, C: int) -> FlowLattice:
    """That of a result, unless its unknown flows would be too large."""
    larger = FlowLattice(ell, C)
    table_size(ell, C)
    finding = f"{larger} has {{}} minimal flows, each of which takes clauses"
    require("clauses", larger.minimal_flow_count(), finding, _SMALLER)
    return larger


@_of(FLOW, "with_r2")
def _with_r2(session: Session, f: Flow, r2: int) -> Flow:
    return Flow(f.values, f.ell, f.C, as_int("r2", r2, most=f.ell))


@_of(FLOW, operator.or_)
def _join(session: Session, f: Flow, g: Flow) -> Flow:
    return _like(f, tuple(map(session.circuit.maximum, *_tables(f, g))))


@_of(FLOW, operator.and_)
def _meet(session: Session, f: Flow, g: Flow) -> Flow:
    return _like(f, tuple(map(session.circuit.minimum, *_tables(f, g))))


@_of(FLOW, operator.le)
def _is_at_or_below(session: Session, f: Flow, g: Flow) -> int:
    return encodings.at_most(session.circuit, *_tables(f, g))


@_of(FLOW, operator.ge)
def _is_at_or_above(session: Session, f: Flow, g: Flow) -> int:
    return _is_at_or_below(session, g, f)


@_of(FLOW, operator.lt)
def _is_below(session: Session, f: Flow, g: Flow) -> int:
    return session.circuit.all([_is_at_or_below(session, f, g), -_is_at_or_below(session, g, f)])


@_of(FLOW, operator.gt)
def _is_above(session: Session, f: Flow, g: Flow) -> int:
    return _is_below(session, g, f)


@_of(FLOW, operator.eq)
def _is_the_same(session: Session, f: Flow, g: Flow) -> int:
    if (f.ell, f.C) != (g.ell, g.C):
        return FALSE
    return encodings.equal(session.circuit, *_tables(f, g))


@_of(FLOW, operator.ne)
def _differs(session: Session, f: Flow, g: Flow) -> int:
    return -_is_the_same(session, f, g)


def _known_word(session: Session, word: Any, C: int, length: int) -> tuple[int, ...]:
    if type(word) in (Row, Number):
        session.refuse("use as a word", ROW)
    return as_word(word, C, length)


@_of(FLOW, operator.call)
def _value(session: Session, f: Flow, word: WordLike) -> Number:
    b = _known_word(session, word, f.C, f.ell)
    return f.values[word_index(b, f.C)].plus(-sum(b[f.r1 :]))


@_of(FLOW, "table")
def _table(session: Session, f: Flow) -> Row:
    right = tables.right_contents(f.ell, f.C, f.r2).tolist()
    two_sided = [x.plus(-particles) for x, particles in zip(f.values, right, strict=True)]
    return row_of(two_sided, (len(two_sided),))


@_of(FLOW, "rank")
def _rank(session: Session, f: Flow) -> Number:
    greatest = sum(len(x.bits) for x in f.values)
    finding = "Adding up this rank takes about {} clauses"
    require("clauses", greatest**2, finding, "Compare flows in place of their ranks.")
    return session.circuit.total(f.values)


@_of(FLOW, "reflect")
def _reflect(session: Session, f: Flow) -> Flow:
    return _like(f, encodings.reflected(f.values, f.ell, f.C))


@_of(FLOW, "conjugate")
def _conjugate(session: Session, f: Flow) -> Flow:
    return _like(f, encodings.conjugated(session.circuit, f.values, f.ell, f.C))


def _known_factor(session: Session, n: Any) -> int:
    if type(n) is Number:
        session.refuse("use as a factor", NUMBER)
    return as_int("n", n, least=1)


@_of(FLOW, "embed")
def _embed(session: Session, f: Flow, n: int) -> Flow:
    n = _known_factor(session, n)
    if f.ell == 0:
        return _like(f, f.values, n * f.C)
    larger = _larger_lattice(f.ell, n * f.C)
    steps = larger.minimal_flow_count() * (2 * larger.C + 3)
    finding = f"The poset of {larger} takes the room of {{}} clauses"
    require("clauses", steps * _STEP, finding, _SMALLER)
    cones = encodings.Cones(session.circuit, engine_of(larger).poset)
    return _like(f, cones.embedded(f.values, f.ell, f.C, n), larger.C)


@_of(FLOW, "bagged")
def _bagged(session: Session, f: Flow, n: int) -> Flow:
    n = _known_factor(session, n)
    if f.ell == 0:
        return _like(f, f.values, n * f.C)
    larger = _larger_lattice(f.ell, n * f.C)
    return _like(f, encodings.bagged(session.circuit, f.values, f.ell, f.C, n), larger.C)


@_of(FLOW, "stack")
@_of(None, flows.stacked)
def _stack(session: Session, f: Flow, upper: Any) -> Flow:
    g: Any = upper if type(upper) is Flow else as_flow(upper)
    if f.ell != g.ell:
        raise InputError("Both flows need the same length.")
    larger = _larger_lattice(f.ell, f.C + g.C)
    table = encodings.stacked(session.circuit, table_of(f), table_of(g), f.ell, f.C, g.C)
    return _like(f, table, larger.C)


# Sets


@_of(None, membership.meets_graph)
def _meets_graph(session: Session, f: Flow, graph: Graph) -> int:
    return encodings.meets_arcs(session.circuit, f.values, graph.extra)


@_of(None, adjoints.implies)
def _implies(session: Session, poset: Poset, f: Flow, g: Flow) -> Flow:
    return _like(f, session.cones(poset).implies(*_tables(f, g)))


@_of(None, adjoints.difference)
def _difference(session: Session, poset: Poset, f: Flow, g: Flow) -> Flow:
    return _like(f, session.cones(poset).difference(*_tables(f, g)))


@_of(None, irreducibles.rowmotion)
def _rowmotion(session: Session, poset: Poset, f: Flow) -> Flow:
    return _like(f, session.cones(poset).rowmotion(f.values))


# Rules, as flows that are written with their r2


@_of(None, algebra.output)
def _output(session: Session, f: Flow, cells: WordLike) -> Number:
    window = _known_word(session, cells, f.C, f.ell + 1)
    before = f.values[word_index(window[:-1], f.C)]
    after = f.values[word_index(window[1:], f.C)]
    return session.circuit.sum(before.plus(window[-1]), after.negated(), (0, f.C))


@_of(None, algebra.all_outputs)
def _all_outputs(session: Session, f: Flow) -> Row:
    windows = table_size(f.ell + 1, f.C)
    return row_of(encodings.outputs(session.circuit, f.values, f.C), (windows,))


@_of(None, algebra.composed)
def _then(session: Session, f: Flow, g: Flow) -> Flow:
    if f.C != g.C:
        raise InputError("Both rules need the same capacity.")
    _larger_lattice(f.ell + g.ell, f.C)
    table = encodings.composed(session.circuit, table_of(f), table_of(g), (f.ell, g.ell), f.C)
    return Flow(table, f.ell + g.ell, f.C, f.r2 + g.r2)


@_of(None, algebra.widened)
def _widened(session: Session, f: Flow, r1: int, r2: int) -> Flow:
    if r1 < f.r1 or r2 < f.r2:
        session.refuse("widened to a narrower window", "rule")
    _larger_lattice(*check_parameters(r1 + r2, f.C))
    return Flow(encodings.widened(table_of(f), f.C, (f.r1, f.r2), (r1, r2)), r1 + r2, f.C, r2)


@_of(None, algebra.act_alike)
def _act_alike(session: Session, f: Flow, g: Flow) -> int:
    if f.C != g.C:
        return FALSE
    r1 = max(f.r1, g.r1)
    r2 = max(f.r2, g.r2)
    return _is_the_same(session, _widened(session, f, r1, r2), _widened(session, g, r1, r2))


@_of(None, properties.is_order_preserving)
def _is_order_preserving(session: Session, f: Flow) -> int:
    return encodings.is_order_preserving(session.circuit, f.values, f.ell, f.C)


# Rows


def _part(entries: Any) -> Row | Number:
    return entries if type(entries) is Number else Row(entries)


def _require_known(session: Session, operation: str, *arguments: Any) -> None:
    if any(type(x) in (Flow, Row, Number) for x in arguments):
        session.refuse(operation, "number or row")


@_of(ROW, operator.getitem)
def _index(session: Session, x: Row, place: Any) -> Row | Number:
    _require_known(session, "use as an index", place)
    return _part(x.entries[place])


@_of(ROW, list)
def _parts(session: Session, x: Row) -> list[Row | Number]:
    return [_part(entries) for entries in x.entries]


@_of(ROW, "tolist")
def _nested_lists(session: Session, x: Row) -> Any:
    return x.entries.tolist()


@_of(ROW, "astype")
def _as_type(session: Session, x: Row, dtype: Any) -> Row:
    if np.dtype(dtype) != np.int64:
        session.refuse("astype with another type than int", ROW)
    return x


@_of(ROW, np.roll)
def _roll(session: Session, x: Row, shift: Any, axis: Any = None) -> Row:
    _require_known(session, "use as a shift", shift, axis)
    return Row(np.roll(x.entries, shift, axis))


@_of(None, np.array_equal)
def _are_equal(session: Session, x: Any, y: Any) -> int:
    first = _entries(session, x)
    second = _entries(session, y)
    if first.shape != second.shape:
        return FALSE
    return encodings.equal(session.circuit, first.flat, second.flat)


@_of(ROW, "all", np.all)
def _all(session: Session, x: Row) -> int:
    return session.circuit.all(_is_not_zero(session, entry) for entry in x.entries.flat)


@_of(ROW, "any", np.any)
def _any(session: Session, x: Row) -> int:
    return session.circuit.any(_is_not_zero(session, entry) for entry in x.entries.flat)


@_of(ROW, "sum", np.sum)
def _sum(session: Session, x: Row) -> Number:
    return session.circuit.total(list(x.entries.flat))


@_of(None, rings.as_rings)
def _as_rings(session: Session, cells: Any, C: int) -> Row:
    if type(cells) is not Row or cells.entries.ndim not in (1, 2) or not cells.entries.size:
        session.refuse("use as a ring", "value")
    if any(x.low < 0 or x.high > C for x in cells.entries.flat):
        session.refuse("a rule with a smaller C", ROW)
    return cells


@_of(None, evolution.history)
def _history(session: Session, f: Flow, r2: int, cells: Any, steps: int) -> Row:
    _require_known(session, "use as a number of steps", steps)
    starts = _entries(session, cells)
    times = as_int("steps", steps) + 1
    require_room_for_cells(times * starts.size, "Take fewer steps or cells.")
    table_size(f.ell + 1, f.C)
    rule = LookUp(session.circuit, encodings.outputs(session.circuit, table_of(f), f.C), f.C)
    run: list[Number] = []
    for start in np.atleast_2d(starts):
        ring = start.tolist()
        run += ring
        for _ in range(times - 1):
            ring = encodings.step(rule, ring, f.ell - r2, r2)
            run += ring
    return row_of(run, (*starts.shape[:-1], times, starts.shape[-1]))


@_of(None, evolution.last_state)
def _last_state(session: Session, f: Flow, r2: int, cells: Any, steps: int) -> Row:
    return Row(_history(session, f, r2, cells, steps).entries[..., -1, :])
