"""Theorem 5 on arrays, for the paper's map and for the bag map."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...flows import tables as table_code
from ...flows.flow import FlowSum, MinFlow
from ...flows.words import Word
from ...lattice.lattice import FlowLattice
from ...support.integers import Array
from .. import slips
from ..claim import Effort
from ..claims import (
    bags,
    embedding,
)
from ..counterexamples import (
    Failure,
    about_flow,
    about_pair,
    first_true,
)
from ..embedding import find_embedding
from ..kinds import FACTOR
from ..oracles import rules
from ..oracles.flows import (
    eta_indices,
)
from . import under_test
from .blocks import (
    PAIRS,
    TABLES,
    image_size,
)
from .check import speeds_up
from .under_test import Pairs


class Map(NamedTuple):
    """An embedding, as users call it on one flow and as block code."""

    one: Callable[[FlowSum, int], FlowSum]
    block: Callable[[FlowLattice, Array, int], Array]

    def images(self, F: FlowLattice, tables: Array, n: int) -> Array:
        return under_test.on_flows(
            F, tables, lambda f: self.one(f, n).table, lambda: self.block(F, tables, n)
        )


@functools.lru_cache(maxsize=2**10)
def _embedded_term(a: Word, k: int, C: int, n: int) -> Array:
    return MinFlow(a, k, C=C).embed(n).table


def _embedded(F: FlowLattice, tables: Array, n: int) -> Array:
    peaks = tables * table_code.is_term(tables, F.C)
    return rules.joined(peaks, F.ell, F.C, functools.partial(_embedded_term, C=F.C, n=n))


_PAPER = Map(lambda f, n: f.embed(n), _embedded)
_BAGS = Map(lambda f, n: f.bagged(n), lambda F, tables, n: table_code.bagged(tables, F.ell, F.C, n))
_EACH = Effort(image_size, of_single_flows=True)
_BOTH = Effort(image_size)


def _gives_flows(e: Map, F: FlowLattice, f: Array, n: int) -> Failure | None:
    faults = ~rules.are_flows(e.images(F, f, n), F.ell, n * F.C)
    return about_flow(F, f, faults, f"with n = {n}, the image of {{}} is no flow.")


def _scales_all(e: Map, F: FlowLattice, f: Array, n: int) -> Failure | None:
    faults = e.images(F, f, n)[:, eta_indices(F.ell, F.C, n)] != n * f.astype(np.int16)
    return about_flow(F, f, faults, f"with n = {n}, the image of {{}} has not n times its values.")


def _simulates(e: Map, F: FlowLattice, f: Array, n: int) -> Failure | None:
    large = rules.rules_of(
        e.images(F, f, n), F.ell, n * F.C, windows=eta_indices(F.ell + 1, F.C, n)
    )
    faults = large != n * rules.rules_of(f, F.ell, F.C).astype(np.int16)
    return about_flow(F, f, faults, f"with n = {n}, the image of {{}} does not simulate it.")


@speeds_up(bags.lies_above, TABLES, FACTOR, effort=_EACH)
def _above_the_papers(F: FlowLattice, f: Array, n: int) -> Failure | None:
    faults = _BAGS.images(F, f, n) < _PAPER.images(F, f, n)
    return about_flow(F, f, faults, f"with n = {n}, the paper's image of {{}} is not the lower.")


@functools.lru_cache(maxsize=128)
def _images(e: Map, pairs: Pairs, n: int) -> Array:
    tables = np.array([e.one(f, n).table for f in pairs.flows])
    return tables.astype(np.min_scalar_type(-int(abs(tables).max()) - 1))


def _keeps_relation(e: Map, sign: str, F: FlowLattice, pairs: Pairs, n: int) -> Failure | None:
    before = rules.order_of(pairs.tables)
    after = rules.order_of(_images(e, pairs, n))
    if sign == "=":
        before = before & before.T
        after = after & after.T
    at = first_true(before != after)
    if at:
        f, g = (pairs.flows[i] for i in at)
        return about_pair(f, g, f"e with n = {n} changes whether f {sign} g")
    return None


def _keeps(e: Map, sign: str, F: FlowLattice, pairs: Pairs, n: int) -> Failure | None:
    if sign == "∧":
        places = pairs.meet
        pointwise: np.ufunc = np.minimum
    else:
        places = pairs.join
        pointwise = np.maximum
    images = _images(e, pairs, n)
    for i, row in enumerate(places):
        at = first_true(images[row] != pointwise(images[i], images[: len(row)]))
        if at:
            f = pairs.flows[i]
            g = pairs.flows[at[0]]
            if e is _PAPER and sign == "∧":
                return slips.lost_meet(f, g, n)._replace(case=(f, g, n))
            return about_pair(f, g, f"e with n = {n} does not keep f {sign} g")
    return None


@speeds_up(bags.exists, PAIRS, FACTOR, effort=_BOTH)
def _exists(F: FlowLattice, pairs: Pairs, n: int) -> Failure | None:
    embedding = find_embedding(F.ell, F.C, n)
    e = Map(lambda f, n: embedding(f), _BAGS.block)
    return (
        _gives_flows(e, F, pairs.tables, n)
        or _scales_all(e, F, pairs.tables, n)
        or _keeps(e, "∧", F, pairs, n)
        or _keeps(e, "∨", F, pairs, n)
    )


def _speed_up_the_parts(parts: Any, e: Map) -> None:
    """`parts` is the module with the statements about this map."""
    of_each_flow = {
        parts.gives_flows: functools.partial(_gives_flows, e),
        parts.scales: functools.partial(_scales_all, e),
        parts.simulates_the_rule: functools.partial(_simulates, e),
    }
    of_each_pair = {
        parts.is_injective: functools.partial(_keeps_relation, e, "="),
        parts.keeps_order: functools.partial(_keeps_relation, e, "≤"),
        parts.keeps_joins: functools.partial(_keeps, e, "∨"),
        parts.keeps_meets: functools.partial(_keeps, e, "∧"),
    }
    for statement, test in of_each_flow.items():
        speeds_up(statement, TABLES, FACTOR, effort=_EACH)(test)
    for statement, test in of_each_pair.items():
        speeds_up(statement, PAIRS, FACTOR, effort=_BOTH)(test)


_speed_up_the_parts(embedding, _PAPER)
_speed_up_the_parts(bags, _BAGS)
