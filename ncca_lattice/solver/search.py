"""Going through all inputs of a user's function, a whole path at a time.

Ask the solver for inputs that lie on no path seen so far, and follow the function for those. If it
gives an answer that is not wanted, rule the whole path out, and ask again. Once the solver finds
no inputs, none gives the wanted answer.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..support.limits import limit
from ..support.user_functions import Outcome
from .circuit_session import disagreement
from .inputs import Inputs
from .session import MANY_PATHS, Refusal, Test, Undecided
from .turns import Run, Unsupported, parting, traced

_SHORT = 12  # joinands in all, up to which a shorter counterexample is sought
_FOR_A_SHORTER_ONE = 0.5  # seconds
_MANY = 30  # paths, past which a timeout is put down to them


class Search:
    """For the inputs on which `test(arguments)` gives the `wanted` answer. `name` is that of the
    user's function. `outcomes` are those that some path has had."""

    def __init__(
        self, inputs: Inputs, test: Test, arguments: Sequence[Any], wanted: bool, name: str
    ) -> None:
        self._inputs = inputs
        self._session = inputs.session
        self._sat = inputs.session.sat
        self._test = test
        self._arguments = arguments
        self._wanted = wanted
        self._name = name
        self.outcomes: set[Outcome] = set()
        # The clauses that rule inputs out hold only if this does, so that searches share a solver.
        self.is_active = self._sat.new_variable()
        self._paths = 0
        self._wanted_paths: list[list[int]] = []
        self._tree: dict[int | None, Any] = {}  # all paths so far

    def rule_out(self, clause: Sequence[int]) -> None:
        self._sat.add(-self.is_active, *clause)

    def cases(self) -> Iterator[list[Any]]:
        """Real arguments that give the wanted answer. The caller rules each out before the next."""
        try:
            while self._sat.solve([self.is_active]):
                if self._is_wanted():
                    yield self._real_case()
        except Undecided as stop:
            if stop.args == ("timeout",) and self._paths > _MANY:
                raise Undecided(MANY_PATHS) from None
            raise

    def _real_case(self) -> list[Any]:
        return [self._inputs.real(x) for x in self._arguments]

    def _is_wanted(self) -> bool:
        """Whether the case of the last solution gives the wanted answer. If not, its path is ruled
        out."""
        is_known = any(all(map(self._sat.holds, path)) for path in self._wanted_paths)
        if is_known and self._test(self._real_case()) is self._wanted:
            return True
        outcome, path = self._followed()
        self.outcomes.add(outcome)
        self._paths += 1
        if self._paths > limit("paths"):
            raise Undecided("paths")
        if outcome is self._wanted:
            self._wanted_paths.append(path)
        else:
            self.rule_out([-literal for literal in path])
        return outcome is self._wanted

    def _followed(self) -> tuple[Outcome, list[int]]:
        """The outcome and the path of the last solution's case, on which unknowns and real values
        must take the same turns."""
        run, path = self._on_unknowns()
        real_run = self._on_real_values()
        if not run.agrees_with(real_run):  # A first call may fill a cache, or import a module.
            run, path = self._on_unknowns()
            real_run = self._on_real_values()
        if not run.agrees_with(real_run):
            raise parting(self._name, run, real_run)
        self._fit_into_the_tree(path, run)
        return run.outcome, path

    def _on_unknowns(self) -> tuple[Run, list[int]]:
        def unknowns() -> list[Any]:
            return [self._inputs.unknown(x) for x in self._arguments]

        try:
            return self._session.path_of(self._test, unknowns, self._inputs.chosen())
        except Refusal as refusal:
            self._on_real_values()  # Wording an error of the function may have caused the refusal.
            raise Unsupported(
                f"{refusal} So the solver cannot decide `{self._name}`. Write it with the "
                "operations in docs/checking.md, or try real rules: by `survey`, or by the methods "
                '"exhaustive" and "hypothesis" of `check_conjecture`.'
            ) from None

    def _on_real_values(self) -> Run:
        case = self._real_case()
        run = traced(lambda: self._test(case))
        if run.error is not None:
            raise run.error
        return run

    def _fit_into_the_tree(self, path: list[int], run: Run) -> None:
        """After the same choices, the function must do the same as on all earlier paths.

        A node has a branch for each literal that was taken there. Under the key None, it holds what
        the function did at that point: the variable that it asked for, or the answer that it gave.
        An answer is kept as text, since True would equal the variable 1.
        """
        node = self._tree
        for literal in path:
            if node.setdefault(None, abs(literal)) != abs(literal):
                raise parting(self._name)
            node = node.setdefault(literal, {})
        if node.setdefault(None, str(run.outcome)) != str(run.outcome):
            raise parting(self._name)

    def confirm(
        self, samples: int, rng: random.Random, is_accounted_for: Callable[[Sequence[Any]], bool]
    ) -> None:
        """After the last case, try random real inputs. The function must act as the paths say, and
        give the wanted answer only for cases that are accounted for."""
        for _ in range(samples):
            self._session.require_possible(self._inputs.at_random(rng))
            outcome, _ = self._followed()
            if outcome is self._wanted and not is_accounted_for(self._real_case()):
                raise disagreement("they miss a case that a random sample found")

    def shortened(self, case: list[Any]) -> list[Any]:
        """A case on the same path as the last one, with as few joinands as a quick search finds."""
        path = self._wanted_paths[-1]
        try:
            count = self._inputs.joinand_count(_SHORT + 1)
            for most in range(_SHORT + 1):
                if self._sat.try_to_solve([*path, -count.at_least(most + 1)], _FOR_A_SHORTER_ONE):
                    is_wanted = self._test(self._real_case()) is self._wanted
                    return self._real_case() if is_wanted else case
        except Undecided:
            pass  # The case that we have will do.
        return case
