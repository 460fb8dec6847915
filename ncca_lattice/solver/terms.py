"""What the SAT solver knows of an unknown flow or row. That of a number is a `Number`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..flows.flow import as_flow, left_table, unchecked_flow
from ..support.integers import Array
from . import encodings
from .circuit import Circuit, Number, Table

AS_REAL = object()  # the result of an operation that looks at no unknown value, such as `f.ell`


@dataclass(frozen=True, eq=False)
class Flow:
    """`values` is its left table. Like a real flow, it is written with some r2."""

    values: Table
    ell: int
    C: int
    r2: int

    @property
    def r1(self) -> int:
        return self.ell - self.r2


@dataclass(frozen=True, eq=False)
class Row:
    """`entries` is an array with a Number in each place, and NumPy does the indexing. A truth value
    is the number 0 or 1."""

    entries: Array


def row_of(numbers: Iterable[Number], shape: tuple[int, ...]) -> Row:
    return Row(np.fromiter(numbers, object).reshape(shape))


def table_of(flow: Any) -> Table:
    """The left table of a known or an unknown flow."""
    if type(flow) is Flow:
        return flow.values
    return encodings.known(left_table(as_flow(flow)))


def value_of(circuit: Circuit, term: Flow | Row | Number) -> Any:
    """The real value that a term has in the solver's last solution."""
    if isinstance(term, Flow):
        table = np.array([circuit.value(x) for x in term.values])
        return unchecked_flow(term.ell, term.C, term.r2, table=table)
    if isinstance(term, Row):
        values = [circuit.value(x) for x in term.entries.flat]
        return np.array(values, np.int64).reshape(term.entries.shape)
    return circuit.value(term)
