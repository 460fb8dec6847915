"""The pieces of a counterexample: names of flows and words, and commands that replay it."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..flows.flow import FlowSum
from ..flows.notation import expressions
from ..flows.words import spell, words_at
from ..lattice.lattice import FlowLattice
from ..support.integers import Array
from .oracles.rules import are_flows


class Failure(NamedTuple):
    """Why a case fails, commands that show it, and its values."""

    text: str
    replay: tuple[str, ...] = ()
    case: tuple[Any, ...] | None = None


def show(name: str, C: int) -> str:
    return f'ncca-lattice show "{name}" --C {C}'


def compare(first: str, second: str, C: int) -> str:
    return f'ncca-lattice compare "{first}" "{second}" --C {C}'


def name_of(table: Array, ell: int, C: int) -> str:
    """The name of a left flow, or the list of values of a table that is none."""
    if are_flows(table[None], ell, C)[0]:
        return expressions(table[None], ell, C, 0)[0]
    return str(table.tolist())


def word_at(index: int, ell: int, C: int) -> str:
    return spell(words_at(np.array([index]), ell, C)[0], C) or "ε"


def first_true(faults: Array) -> tuple[int, ...] | None:
    """The indices of the first true entry, if there is one."""
    return tuple(np.argwhere(faults)[0].tolist()) if faults.any() else None


def about_flow(F: FlowLattice, tables: Array, faults: Array, finding: str) -> Failure | None:
    """The failure of the first flow in a block that has a fault. `finding` has {} for its name."""
    at = first_true(faults)
    if at is None:
        return None
    name = name_of(tables[at[0]], F.ell, F.C)
    return Failure(finding.format(name), (show(name, F.C),), (tables[at[0]],))


def about_rule(F: FlowLattice, rules: Array, faults: Array, finding: str) -> Failure | None:
    """The same for a block of rule tables."""
    at = first_true(faults)
    if at is None:
        return None
    name = "table:" + ".".join(map(str, rules[at[0]].tolist()))
    return Failure(f"the rule {name} {finding}.", (show(name, F.C),), (rules[at[0]],))


def about_pair(f: FlowSum, g: FlowSum, finding: str) -> Failure:
    return Failure(f"for f = {f} and g = {g}, {finding}.", (compare(str(f), str(g), f.C),), (f, g))
