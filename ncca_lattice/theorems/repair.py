"""A true lattice embedding of F(ℓ,C) in F(ℓ,nC), found by a SAT solver.

By Birkhoff duality, a homomorphism e is an order-preserving map g from the minimal flows of the
large lattice to those of the small one, with a bottom and a top added: m ≤ e(f) iff g(m) ≤ f.
It has e(f)(η(b)) = n·f(b) iff g(m(η(a), k)) = m(a, ⌈k/n⌉), and that makes it injective.
"""

from __future__ import annotations

import itertools
import time

import numpy as np
import z3

from ..flows.flow import FlowSum, left_table, unchecked_flow
from ..flows.words import letters, place_values
from ..lattice.interval import engine_of, require_member
from ..lattice.lattice import FlowLattice
from ..lattice.poset.covers import poset_covers
from ..lattice.poset.order import Poset, require_small
from ..support.errors import LimitError
from ..support.integers import Array, as_int
from .solver import check_timeout, solve


class Embedding:
    """An injective lattice homomorphism from `source` to `target`. Call it on a flow."""

    def __init__(self, source: FlowLattice, target: FlowLattice, dual: Array) -> None:
        self._source, self._target, self._dual = source, target, dual

    @property
    def source(self) -> FlowLattice:
        """F(ℓ,C)."""
        return self._source

    @property
    def target(self) -> FlowLattice:
        """F(ℓ,nC)."""
        return self._target

    def __call__(self, flow: FlowSum) -> FlowSum:
        table = self._tables(left_table(require_member(self._source, flow))[None])[0]
        return unchecked_flow(self._target.ell, self._target.C, flow.r2, table=table)

    def __repr__(self) -> str:
        return f"<Embedding of {self._source} in {self._target}>"

    def _tables(self, tables: Array) -> Array:
        small, large = engine_of(self._source).poset, engine_of(self._target).poset
        ends = np.tile([True, False], (len(tables), 1))
        below = np.hstack([small.k <= tables[:, small.word], ends])[:, self._dual]
        totals = np.pad(below.cumsum(axis=1), ((0, 0), (1, 0)))
        return np.diff(totals[:, np.append(0, large.upper.cumsum())], axis=1)


def find_embedding(ell: int, C: int, n: int, *, timeout: float = 600) -> Embedding | None:
    """An embedding with e(f)(η(b)) = n·f(b) that keeps joins and meets; None if there is none.

    The solver's answer is checked without it. After `timeout` seconds it raises a LimitError.

    >>> from ncca_lattice import MinFlow
    >>> e, f, g = find_embedding(3, 1, 2), MinFlow("101", 1, C=1), MinFlow("001", 1, C=1)
    >>> e(f & g) == e(f) & e(g), (f & g).embed(2) == f.embed(2) & g.embed(2)
    (True, False)
    """
    source = FlowLattice(ell, C)
    target = FlowLattice(ell, as_int("n", n, least=1) * source.C)
    check_timeout(timeout)
    require_small(target.minimal_flow_count())
    small, large = engine_of(source).poset, engine_of(target).poset
    order, allowed = with_ends(small.leq), _allowed(small, large, n)
    dual = monotone_map(poset_covers(large), order, allowed, time.monotonic() + timeout)
    if dual is None:
        return None
    keeps_order = (order[np.ix_(dual, dual)] | ~large.leq).all()
    if not (keeps_order and allowed[np.arange(large.size), dual].all()):
        raise AssertionError("The solver's map is not order-preserving, or does not scale.")
    return Embedding(source, target, dual)


def with_ends(leq: Array) -> Array:
    """An order with two more elements: a bottom, and then a top."""
    order = np.pad(leq, (0, 2))
    order[-2, :] = order[:, -1] = True
    return order


def _allowed(small: Poset, large: Poset, n: int) -> Array:
    """Which values g may have at each minimal flow of the large lattice."""
    allowed = np.ones((large.size, small.size + 2), bool)
    words = letters(large.word, large.ell, large.C)
    fixed = np.flatnonzero((words % n == 0).all(axis=1))
    a = words[fixed] // n @ place_values(small.ell, small.C)
    allowed[fixed] = False
    allowed[fixed, small.offset[a] - (-large.k[fixed] // n)] = True
    return allowed


def monotone_map(covers: Array, order: Array, allowed: Array, deadline: float) -> Array | None:
    """A map g with allowed[x, g(x)], and order[g(x), g(y)] for each cover (x, y), or None."""
    allowed = _pruned(covers, order, allowed)
    if not allowed.any(axis=1).all():
        return None
    atom = np.cumsum(allowed).reshape(allowed.shape) * allowed  # the number of "g(x) = v"
    clauses = []
    for row in atom:
        choices = row[row > 0].tolist()
        clauses += [choices, *([-p, -q] for p, q in itertools.combinations(choices, 2))]
    for x, y in covers.tolist():
        for here, there, relation in ((x, y, order), (y, x, order.T)):
            for v in np.flatnonzero(allowed[here]):
                clauses.append([-atom[here, v], *atom[there, allowed[there] & relation[v]]])
    lines = [f"p cnf {allowed.sum()} {len(clauses)}"]
    lines += [" ".join(map(str, [*clause, 0])) for clause in clauses]
    solver = z3.SolverFor("QF_FD")
    if clauses:
        solver.from_string("\n".join(lines) + "\n")
    answer = solve(solver, deadline)
    if answer == z3.unknown:
        raise LimitError("The search for an embedding was not decided in time. Raise `timeout`.")
    if answer == z3.unsat:
        return None
    model = solver.model()
    true = [int(d.name().removeprefix("k!")) for d in model.decls() if z3.is_true(model[d])]
    result: Array = np.isin(atom, true).argmax(axis=1)
    return result


def _pruned(covers: Array, order: Array, allowed: Array) -> Array:
    """Without the values that some neighbour cannot match."""
    (lower, upper), matrix = covers.T, order.astype(np.float32)
    while True:
        kept = allowed.copy()
        np.logical_and.at(kept, upper, (allowed @ matrix > 0)[lower])
        np.logical_and.at(kept, lower, (allowed @ matrix.T > 0)[upper])
        if np.array_equal(kept, allowed):
            return kept
        allowed = kept
