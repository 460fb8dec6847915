"""A check that goes through many cases of a statement at once."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeVar

from ...lattice.lattice import FlowLattice
from ..claim import Effort
from ..counterexamples import Failure
from ..kinds import Kind
from ..question import case_count

Test = TypeVar("Test", bound=Callable[..., Failure | None])

BLOCKS = "blocks"  # the name of a kind whose values each hold as many cases as their length says


class Check(NamedTuple):
    """`test(F, *values)` takes a value of each kind, and returns a Failure or None."""

    test: Callable[..., Failure | None]
    over: tuple[Kind, ...]
    effort: Effort

    def case_count(self, F: FlowLattice) -> int | None:
        return case_count(self.over, F)

    def steps(self, F: FlowLattice) -> Iterator[tuple[int, Failure | None]]:
        has_blocks = bool(self.over) and self.over[0].name == BLOCKS
        for values in itertools.product(*(kind.values(F) for kind in self.over)):
            yield len(values[0]) if has_blocks else 1, self.test(F, *values)


CHECKS: dict[Callable[..., Any], Check] = {}


def speeds_up(
    statement: Callable[..., bool], *over: Kind, effort: Effort | None = None
) -> Callable[[Test], Test]:
    def register(test: Test) -> Test:
        CHECKS[statement] = Check(test, over, effort or Effort())
        return test

    return register
