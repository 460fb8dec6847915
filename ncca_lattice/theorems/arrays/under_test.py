"""The package's side of a claim: the operations that users call, on blocks of flows.

In a large block, block code does the work, and the public operation redoes rows from all over the
block. The oracle sees the public answers in those rows, so a fault in either is found.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import Any, cast

import numpy as np

from ...flows.conservation import candidate_flows
from ...flows.flow import FlowSum
from ...flows.tables import is_term, outputs, right_contents
from ...flows.words import word_index
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from ...support.integers import Array

_ALL_PUBLIC = 150  # rows of a block
_REDONE = 24  # rows of a block


def public_rows(size: int) -> list[int]:
    """The rows of a block that go through the public operation."""
    if size <= _ALL_PUBLIC:
        return list(range(size))
    return [size * i // _REDONE for i in range(_REDONE)]


def with_public_answers(
    rows: Array, one: Callable[[Array], Any], all_at_once: Callable[[], Array]
) -> Array:
    """The answers for all rows, where `one` is the public way."""
    chosen = public_rows(len(rows))
    answers = np.array([one(rows[i]) for i in chosen])
    if len(chosen) == len(rows):
        return answers
    result = all_at_once()
    result[chosen] = answers
    return result


def flow_with(table: Array, C: int) -> FlowSum:
    """`FlowSum.from_table`, made once for all claims."""
    return cast(FlowSum, _of_table(FlowSum.from_table, tuple(table.tolist()), C))


@functools.lru_cache(maxsize=2**12)
def _of_table(make: Callable[..., Any], table: tuple[int, ...], C: int) -> Any:
    return make(table, C=C)


def on_flows(
    F: FlowLattice, tables: Array, one: Callable[[FlowSum], Any], all_at_once: Callable[[], Array]
) -> Array:
    return with_public_answers(tables, lambda table: one(flow_with(table, F.C)), all_at_once)


def flows_of_rules(F: FlowLattice, rules: Array, r2: int = 0) -> Array:
    """The two-sided flows of rule tables."""
    return with_public_answers(
        rules,
        lambda table: _of_table(Rule.from_table, tuple(table.tolist()), F.C).flow.with_r2(r2).table,
        lambda: candidate_flows(rules, F.ell, F.C) - right_contents(F.ell, F.C, r2).astype(np.int8),
    )


def rules_of_flows(F: FlowLattice, tables: Array) -> Array:
    return on_flows(F, tables, lambda f: Rule(f).table, lambda: outputs(tables, F.C))


def terms_of_flows(F: FlowLattice, tables: Array) -> Array:
    """For each flow, the k of its term at each word, or 0."""

    def peaks(f: FlowSum) -> Array:
        row = np.zeros(tables.shape[1], np.int16)
        for term in f.terms:
            row[word_index(term.word, F.C)] = term.k
        return row

    return on_flows(F, tables, peaks, lambda: tables * is_term(tables, F.C))


class Pairs:
    """All pairs of some flows. `meet` and `join` hold positions in `flows`, which has the given
    flows first, and after them any others that `&` and `|` gave."""

    def __init__(self, given: Sequence[FlowSum]) -> None:
        self.given = list(dict.fromkeys(given))
        position = {f: i for i, f in enumerate(self.given)}

        def table_of(operation: Callable[[FlowSum, FlowSum], FlowSum]) -> Array:
            results = (operation(f, g) for f in self.given for g in self.given)
            places = [position.setdefault(h, len(position)) for h in results]
            return np.reshape(places, (len(self.given), -1))

        self.meet = table_of(FlowSum.__and__)
        self.join = table_of(FlowSum.__or__)
        self.flows = list(position)
        self.tables = np.array([f.table for f in self.flows], np.int16)

    def __len__(self) -> int:
        return len(self.given) ** 2

    def __repr__(self) -> str:
        return f"Pairs({self.given})"


@functools.lru_cache(maxsize=16)
def all_pairs(F: FlowLattice) -> Pairs:
    return Pairs(list(F))
