"""Following a user's function along every path, with no real case to guide it.

Each new comparison is first taken as true. Its other way is followed in a later run, which repeats
the choices before it. Some of the paths are impossible, and the laws must show that.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ...flows.flow import FlowSum, MinFlow
from ...lattice.lattice import FlowLattice
from ...support.limits import limit
from ...support.stand_ins import is_stand_in
from ..session import MANY_PATHS, Refusal, Session, Test, Undecided
from ..turns import Run, Unsupported, line_of, look_at_identity, parting
from ..unknowns import Operation, name_of_operation, new_unknown
from . import terms
from .operations import OPERATIONS, Flow
from .terms import Shape, Term

_MOST_CHOICES = 200  # on one path; past these, a loop is taken to have no end

Choice = tuple[Term, bool]  # a condition, and whether a path takes it as true


class Path(NamedTuple):
    """A path that fails a demand of an operation has no run."""

    choices: tuple[Choice, ...]
    run: Run | None

    @property
    def outcome(self) -> bool | None:
        return False if self.run is None else self.run.outcome


class _Unmet(BaseException):
    """The path fails what an operation demands of its arguments."""


class ProofSession(Session):
    """For the words of one `length`, or with None for all. The `given` conditions are true of the
    arguments, and so are no choice."""

    operations = OPERATIONS

    def __init__(self, length: int | None, given: Iterable[Term], name: str) -> None:
        super().__init__()
        self.length = length
        self._given = set(given)
        self._name = name
        self._planned: Sequence[Choice] = ()
        self._choices: dict[Term, bool] = {}

    def all_paths(
        self, test: Test, arguments: Callable[[], Sequence[Any]], deadline: float
    ) -> list[Path]:
        paths: list[Path] = []
        waiting: list[tuple[Choice, ...]] = [()]
        while waiting:
            if time.monotonic() > deadline:
                raise Undecided(MANY_PATHS if len(paths) > _MOST_CHOICES else "timeout")
            if len(paths) == limit("paths"):
                raise Undecided("paths")
            planned = waiting.pop()
            path = self._path(test, arguments, planned)
            for i in range(len(planned), len(path.choices)):
                waiting.append((*path.choices[:i], (path.choices[i][0], False)))
            paths.append(path)
        return paths

    def _path(
        self, test: Test, arguments: Callable[[], Sequence[Any]], planned: Sequence[Choice]
    ) -> Path:
        self._planned = planned
        self._choices = {}
        try:
            run = self.follow(test, arguments)
        except _Unmet:
            run = None
        if len(self._choices) < len(planned):
            raise parting(self._name)
        # Most paths have no real case that could show a difference, so these are not taken at all.
        turn = None if run is None else look_at_identity(run)
        if turn is not None:
            raise Unsupported(
                f"`{self._name}` uses `type`, `id` or `is` at {line_of(turn)}. These tell an "
                "unknown from a real value, so Z3 cannot decide it. Use `isinstance` or `==`."
            )
        return Path(tuple(self._choices.items()), run)

    def decide(self, condition: Term) -> bool:
        """Whether this path takes a condition as true."""
        if condition in self._given:
            return True
        if condition not in self._choices:
            step = len(self._choices)
            if step == _MOST_CHOICES:
                raise Undecided("paths")
            is_planned = step < len(self._planned)
            if is_planned and self._planned[step][0] != condition:
                self.fail(parting(self._name))
            self._choices[condition] = self._planned[step][1] if is_planned else True
        return self._choices[condition]

    def demand(self, *conditions: Term) -> None:
        """Go on only where these hold. The other path counts as one that returns False."""
        new = [x for x in dict.fromkeys(conditions) if x not in self._given]
        if new and not self.decide(terms.each(*new)):
            raise _Unmet

    def _answer(
        self,
        function: Callable[..., Any],
        operation: Operation,
        arguments: tuple[Any, ...],
        options: Mapping[str, Any],
    ) -> Any:
        given = [self._term_of(x) for x in arguments]
        named = {name: self._term_of(x) for name, x in options.items()}
        try:
            return self.unknown(function(self, *given, **named))
        except Exception:  # The real operation may not raise it, so no `except` may see it.
            self.fail(Refusal(f"`{name_of_operation(operation)}` cannot take these unknowns."))

    def _term_of(self, value: Any) -> Any:
        if is_stand_in(value):
            return self._opened(value).term
        if type(value) in (tuple, list):
            return type(value)(map(self._term_of, value))
        return value

    def unknown(self, value: Any) -> Any:
        """What the user's code gets for the result of an operation."""
        if type(value) is Flow:
            return new_unknown(self, FlowSum if value.apex is None else MinFlow, value)
        if type(value) is Shape:
            return new_unknown(self, FlowLattice, value)
        if type(value) is not Term:
            return value
        if value.op == "letters":
            return tuple(map(self.unknown, value.args))
        return new_unknown(self, tuple if value.op in terms.WORDS else int, value)
