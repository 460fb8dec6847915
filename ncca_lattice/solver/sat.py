"""The call to the SAT solver. A literal is a number, and its negative denies it.

The solver is Glucose, from PySAT. docs/performance.md says what that gains over Z3.
"""

from __future__ import annotations

import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait

from pysat.solvers import Glucose42

from ..support.limits import exceeded, limit

TRUE = 1
FALSE = -1

_AT_ONCE = 100_000  # propagations. Most calls end within these, and need no thread.
_GLANCE = 0.02  # seconds between looks at the clock
_BETWEEN_CHECKS = 4096  # clauses


class Undecided(BaseException):
    """The time or the paths are used up. It is no Exception, so that a user's code lets it pass."""


class Sat:
    """Clauses can be added at any time, and the solver keeps what it has learnt."""

    def __init__(self, deadline: float) -> None:
        self._deadline = deadline
        self._solver = Glucose42()
        self._variables = 1
        self._clauses = 0
        self._model: list[int] = []
        self._solver.add_clause([TRUE])

    def new_variable(self) -> int:
        self._variables += 1
        return self._variables

    def add(self, *literals: int) -> None:
        """Demand that at least one of the literals holds."""
        if TRUE in literals:
            return
        self._solver.add_clause(literals)
        self._clauses += 1
        if self._clauses % _BETWEEN_CHECKS == 0:
            self.check_the_time()
            if self._clauses > limit("clauses"):
                finding = f"The question takes over {limit('clauses'):,} clauses"
                raise exceeded("clauses", finding, "Take a smaller lattice, or fewer steps.")

    def check_the_time(self) -> None:
        if time.monotonic() >= self._deadline:
            raise Undecided("timeout")

    def solve(self, assumptions: Sequence[int]) -> bool:
        """Whether the clauses can hold together with the assumptions. If so, `holds` tells how."""
        answer = self.try_to_solve(assumptions, _AT_ONCE)
        if answer is None:
            answer = self._solve_in_a_thread(assumptions)
        return answer

    def try_to_solve(self, assumptions: Sequence[int], propagations: int) -> bool | None:
        """Like `solve`, but None if it takes more than a moment's effort."""
        self.check_the_time()
        self._solver.prop_budget(propagations)
        return self._noted(self._solver.solve_limited(assumptions, expect_interrupt=True))

    def _solve_in_a_thread(self, assumptions: Sequence[int]) -> bool:
        """This thread keeps the time, and is free to take Ctrl-C."""
        self._solver.prop_budget(-1)
        with ThreadPoolExecutor(1) as pool:
            future = pool.submit(self._solver.solve_limited, assumptions, expect_interrupt=True)
            try:
                while not wait([future], _GLANCE).done:
                    self.check_the_time()
            except BaseException:
                self._deadline = 0  # After an interruption, no answer counts.
                self._solver.interrupt()
                raise
        answer = self._noted(future.result())
        if answer is None:
            raise Undecided("timeout")
        return answer

    def _noted(self, answer: bool | None) -> bool | None:
        if answer:
            self._model = self._solver.get_model()
        return answer

    def is_in_the_model(self, literal: int) -> bool:
        """Whether the literal was there when the last solution was found."""
        return abs(literal) <= len(self._model)

    def has_all_variables(self) -> bool:
        return self.is_in_the_model(self._variables)

    def holds(self, literal: int) -> bool:
        """Its value in the last solution. A variable that is in no clause is false."""
        if not self.is_in_the_model(literal):
            return literal < 0
        return self._model[abs(literal) - 1] == literal
