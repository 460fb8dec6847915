"""The call to the SAT solver. A literal is a number, and its negative denies it.

The solver is Glucose, from PySAT. It works in a thread of its own, so that the calling thread can
keep the time and take Ctrl-C. PySAT's budgets would need no thread, but are garbage on Windows.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from pysat.solvers import Glucose42

from ..support.limits import exceeded, limit
from .session import Undecided

T = TypeVar("T")
Clause = Sequence[int]

TRUE = 1
FALSE = -1

_GLANCE = 0.02  # seconds between looks at the clock
_BETWEEN_CHECKS = 4096  # clauses


class Sat:
    """Clauses can be added at any time, and the solver keeps what it has learnt. For a certificate,
    one can keep the `clauses`, and another can write a proof."""

    def __init__(
        self, deadline: float, *, keeps_clauses: bool = False, writes_a_proof: bool = False
    ) -> None:
        self.deadline = deadline
        self.variables = 1
        self.clauses: list[Clause] | None = [[TRUE]] if keeps_clauses else None
        self._solver = Glucose42(with_proof=writes_a_proof)
        self._thread = ThreadPoolExecutor(1)
        self._added = 0
        self._model: list[int] = []
        self._solver.add_clause([TRUE])

    def new_variable(self) -> int:
        self.variables += 1
        return self.variables

    def add(self, *literals: int) -> None:
        """Demand that at least one of the literals holds."""
        if TRUE in literals:
            return
        self._solver.add_clause(literals)
        if self.clauses is not None:
            self.clauses.append(literals)
        self._added += 1
        if self._added % _BETWEEN_CHECKS == 0:
            self.check_the_time()
            if self._added > limit("clauses"):
                finding = f"The question takes over {limit('clauses'):,} clauses"
                raise exceeded("clauses", finding, "Take a smaller lattice, or fewer steps.")

    def check_the_time(self) -> None:
        if time.monotonic() >= self.deadline:
            raise Undecided("timeout")

    def timed(self, items: Iterable[T]) -> Iterator[T]:
        """The items of a long loop, which may add no clause and so never look at the clock."""
        for item in items:
            self.check_the_time()
            yield item

    def solve(self, assumptions: Sequence[int]) -> bool:
        """Whether the clauses can hold together with the assumptions. If so, `holds` tells how."""
        answer = self.try_to_solve(assumptions, math.inf)
        if answer is None:
            raise Undecided("timeout")
        return answer

    def try_to_solve(self, assumptions: Sequence[int], seconds: float) -> bool | None:
        """Like `solve`, but None if it takes longer."""
        self.check_the_time()
        end = min(self.deadline, time.monotonic() + seconds)
        future = self._thread.submit(self._solver.solve_limited, assumptions, expect_interrupt=True)
        is_done = False
        try:
            while not is_done and time.monotonic() < end:
                is_done = bool(wait([future], _GLANCE).done)
        finally:
            if not is_done:
                self._solver.interrupt()
                wait([future])
                self._solver.clear_interrupt()
        if not is_done:  # After an interruption, no answer counts.
            return None
        answer: bool | None = future.result()
        if answer:
            self._model = self._solver.get_model()
        return answer

    def proof(self) -> list[str]:
        """The lines of a DRAT proof, after `solve` found that the clauses have no solution."""
        lines = [line.strip() for line in self._solver.get_proof()]
        return lines if lines[-1:] == ["0"] else [*lines, "0"]

    def has_all_variables(self) -> bool:
        """Whether each variable was there when the last solution was found."""
        return self.variables <= len(self._model)

    def holds(self, literal: int) -> bool:
        """Its value in the last solution. A variable that is in no clause is false."""
        if abs(literal) > len(self._model):
            return literal < 0
        return self._model[abs(literal) - 1] == literal
