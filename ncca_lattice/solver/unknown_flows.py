"""An unknown flow. A `Rule` can hold one in place of its flow, and is then an unknown rule."""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Any

import numpy as np

from ..flows.bits import space_of
from ..flows.flow import FlowSum, as_flow, left_table, require_same_lattice, unchecked_flow
from ..flows.words import WordLike, as_word
from ..support.integers import as_int
from . import encodings
from .base import Unknown, is_a
from .circuit import Table

if TYPE_CHECKING:
    from .session import Session


def _operator(function: Callable[..., Any], *, reflected: bool = False) -> Any:
    def method(self: UnknownFlow, other: Any) -> Any:
        if not isinstance(other, FlowSum):
            return NotImplemented
        require_same_lattice(self, other)  # type: ignore[arg-type]
        operands = (other, self) if reflected else (self, other)
        return self.session.apply(function, *operands)

    return method


def rank_of(flow: FlowSum) -> int:
    return flow.rank


class UnknownFlow(Unknown):
    """`values` is its left table. Like a real flow, it is written with some r2."""

    __slots__ = ("C", "_space", "ell", "r2", "values")
    _like = FlowSum
    noun = "flow or rule"

    def __init__(self, session: Session, values: Table, ell: int, C: int, r2: int) -> None:
        super().__init__(session)
        self.values = values
        self.ell = ell
        self.C = C
        self.r2 = r2
        self._space = space_of(ell, C)

    def key(self) -> Hashable:
        # A session keeps each table that it makes, so no other gets the same id.
        return id(self.values), self.r2

    def real(self) -> FlowSum:
        table = np.array([self.session.circuit.value(x) for x in self.values])
        return unchecked_flow(self.ell, self.C, self.r2, table=table)

    @property
    def r1(self) -> int:
        return self.ell - self.r2

    def with_r2(self, r2: int) -> UnknownFlow:
        r2 = as_int("r2", r2, most=self.ell)
        return UnknownFlow(self.session, self.values, self.ell, self.C, r2)

    __or__ = _operator(operator.or_)
    __ror__ = _operator(operator.or_, reflected=True)
    __and__ = _operator(operator.and_)
    __rand__ = _operator(operator.and_, reflected=True)
    __le__ = _operator(FlowSum.__le__)
    __ge__ = _operator(FlowSum.__le__, reflected=True)
    __lt__ = _operator(FlowSum.__lt__)
    __gt__ = _operator(FlowSum.__lt__, reflected=True)

    def __eq__(self, other: object) -> Any:
        if not isinstance(other, FlowSum):
            return NotImplemented
        if (self.ell, self.C) != (other.ell, other.C):
            return False
        return self.session.apply(FlowSum.__eq__, self, other)

    def __ne__(self, other: object) -> Any:
        is_equal = self.__eq__(other)
        return is_equal if is_equal is NotImplemented else not is_equal

    def __call__(self, word: WordLike) -> Any:
        return self.session.apply(FlowSum.__call__, self, as_word(word, self.C, self.ell))

    @property
    def rank(self) -> Any:
        return self.session.apply(rank_of, self)

    def reflect(self) -> Any:
        return self.session.apply(FlowSum.reflect, self)

    def conjugate(self) -> Any:
        return self.session.apply(FlowSum.conjugate, self)

    def embed(self, n: int) -> Any:
        return self.session.apply(FlowSum.embed, self, as_int("n", n, least=1))

    def bagged(self, n: int) -> Any:
        return self.session.apply(FlowSum.bagged, self, as_int("n", n, least=1))

    def stack(self, upper: Any) -> Any:
        return FlowSum.stack(self, upper)  # type: ignore[arg-type]


def table_of(flow: Any) -> Table:
    """The left table of a known or an unknown flow."""
    if is_a(flow, UnknownFlow):
        return flow.values  # type: ignore[no-any-return]
    return encodings.known(left_table(as_flow(flow)))
