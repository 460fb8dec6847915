"""A claim of `verify`: a statement, with its methods and its range."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..lattice.lattice import FlowLattice
from .counterexamples import Failure
from .kinds import MINIMAL, MINIMAL_OR_ZERO, annotated_kinds
from .question import Question
from .result import Expectation
from .rows import Row

Size = tuple[int, int]  # (ℓ, C)


class Effort(NamedTuple):
    """What one call of a check does, which decides the lattices that it goes through.

    A check that works on arrays says in `entries` how many table entries a case has, and in
    `covers` how many cases it goes through by itself. `of_single_flows` marks a claim about each
    flow.
    """

    entries: Callable[[FlowLattice], int | None] | None = None
    covers: Callable[[FlowLattice], int | None] = lambda F: 1
    of_single_flows: bool = False


class Samples(NamedTuple):
    """How `many` cases that could fail are drawn. Without tables, the lattices can be huge."""

    many: int
    needs_tables: bool


@dataclass(frozen=True)
class Claim:
    """The docstring of the `statement` gives its place in the paper, a colon, and its wording.

    Every claim is checked exhaustively. `samples`, `z3` and `sympy` add the other methods; the last
    gives the terms that must vanish at a length. `false_in(ℓ, C)` says where it is expected to
    fail, `explain` why a case does, and `applies(ℓ, C)` where it speaks. The overview sums it up in
    the `row`, or else in one of its own. `coq` names the statements in Statements.v that prove it
    for all ℓ and C; `verify` does not run those.
    """

    name: str
    statement: Callable[..., bool]
    row: Row | None = None
    samples: Samples | None = None
    z3: bool = False
    sympy: Callable[[int], Iterable[tuple[str, Any]]] | None = None
    effort: Effort = Effort()  # noqa: RUF009
    false_in: Callable[[int, int], bool] | None = None
    explain: Callable[..., Failure] | None = None
    applies: Callable[[int, int], bool] = lambda ell, C: True
    coq: tuple[str, ...] = ()
    only_in: Size | None = None  # the lattice of a claim about one rule

    @property
    def place(self) -> str:
        return self._docstring.partition(": ")[0]

    @property
    def wording(self) -> str:
        return self._docstring.partition(": ")[2]

    @property
    def _docstring(self) -> str:
        return " ".join((inspect.getdoc(self.statement) or "").split())

    @property
    def methods(self) -> list[str]:
        others = {"hypothesis": self.samples, "z3": self.z3, "sympy": self.sympy}
        return ["exhaustive", *(method for method, given in others.items() if given)]

    @property
    def question(self) -> Question:
        kinds = annotated_kinds(self.statement)
        with_zero = tuple(MINIMAL_OR_ZERO if kind is MINIMAL else kind for kind in kinds)
        return Question(self.name, self.statement, with_zero, self.explain)

    def expected(self, sizes: Iterable[Size]) -> Expectation:
        fails = self.false_in is not None and any(self.false_in(*size) for size in sizes)
        return "refuted" if fails else "holds"


class Settings(NamedTuple):
    """The range and effort of a run. ℓ and C are None unless the user fixed them."""

    ell: int | None = None
    C: int | None = None
    deep: bool = False
    seed: int = 0
    timeout: float = 60.0

    def admits(self, size: Size) -> bool:
        return self.ell in (None, size[0]) and self.C in (None, size[1])

    def narrow(self, sizes: Iterable[Size]) -> list[Size]:
        """Those of the sizes that were asked for; if none was, the least that is."""
        asked = [size for size in sizes if self.admits(size)]
        return asked or [(1 if self.ell is None else self.ell, self.C or 1)]
