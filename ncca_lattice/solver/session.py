"""Running a user's function on unknowns, along one path at a time.

A comparison of unknowns must give True or False. The session chooses, and notes the condition on
the inputs that its choice stands for. These conditions are the *path*: all inputs that meet them
make the function take the same turns, and so give the same result.
"""

from __future__ import annotations

import functools
import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar, NoReturn, TypeVar

from ..support.errors import InputError, LimitError
from ..support.limits import limit
from ..support.user_functions import Outcome
from .turns import Run, traced
from .unknowns import Inside, Operation, inside_of, name_of_operation

F = TypeVar("F", bound=Callable[..., Any])
Test = Callable[[Sequence[Any]], Outcome]  # a user's function, called through `outcome_of`

_PACKAGE = __name__.partition(".")[0]
_OF_ANOTHER_CALL = "An unknown can be used only in the call that was given it."
MANY_PATHS = "paths in time"


class Refusal(BaseException):
    """An operation that unknowns lack. It is no Exception, so that a user's code lets it pass."""


class Undecided(BaseException):
    """The time or the paths are used up. It is no Exception, so that a user's code lets it pass."""


class Operations:
    """All that a kind of session offers: for each real operation, a function that does the same on
    its terms. That takes the session, and then the arguments of the real operation."""

    def __init__(self) -> None:
        self._table: dict[tuple[str | None, Operation], Callable[..., Any]] = {}

    def of(self, kind: str | None, *operations: Operation) -> Callable[[F], F]:
        """Offer a function for one kind of unknown, or with None for every kind."""

        def register(function: F) -> F:
            self._table.update({(kind, operation): function for operation in operations})
            return function

        return register

    def find(self, kind: str, operation: Operation) -> Callable[..., Any] | None:
        return self._table.get((kind, operation)) or self._table.get((None, operation))


class Session(ABC):
    """What the solvers share: an operation is offered or refused, and a refusal ends the run."""

    operations: ClassVar[Operations]

    def __init__(self) -> None:
        self.run = 0  # the number of the run in progress
        self._is_running = False
        self._failure: BaseException | None = None

    def follow(self, test: Test, arguments: Callable[[], Sequence[Any]]) -> Run:
        """Call the function once, on new unknowns."""
        self.run += 1
        self._failure = None
        self._is_running = True
        try:
            unknowns = arguments()
            run = traced(lambda: test(unknowns))
        finally:
            self._is_running = False
            if self._failure is not None:  # The function may have caught it, and gone on.
                raise self._failure
        return run

    def apply(
        self,
        kind: str,
        operation: Operation,
        arguments: tuple[Any, ...],
        options: Mapping[str, Any],
    ) -> Any:
        """Do an operation of which some argument is unknown."""
        function = self.require_offered(kind, operation)
        if not _can_take(function, len(arguments), tuple(options)):
            given = ", ".join(options) or "these arguments"
            self.refuse(f"{name_of_operation(operation)} with {given}", kind)
        try:
            return self._answer(function, operation, arguments, options)
        except BaseException as error:
            # A real operation raises for bad arguments too, and the function may catch that.
            if isinstance(error, LimitError) or not isinstance(error, Exception):
                self._failure = self._failure or error
            raise

    @abstractmethod
    def _answer(
        self,
        function: Callable[..., Any],
        operation: Operation,
        arguments: tuple[Any, ...],
        options: Mapping[str, Any],
    ) -> Any:
        """What the user's code gets from an operation, which `function` does on terms."""

    def require_offered(self, kind: str, operation: Operation) -> Callable[..., Any]:
        if not self._is_running:
            raise InputError(_OF_ANOTHER_CALL)
        if self._failure is not None:
            raise self._failure
        function = self.operations.find(kind, operation)
        if function is None:
            self.refuse(name_of_operation(operation), kind)
        return function

    def _opened(self, unknown: Any) -> Inside:
        inside = inside_of(unknown)
        if inside.session is not self or inside.run != self.run:
            self.fail(InputError(_OF_ANOTHER_CALL))
        return inside

    def refuse(self, operation: str, kind: str) -> NoReturn:
        refusal = Refusal(f"`{_called_by_the_user() or operation}` cannot take an unknown {kind}.")
        if not self._is_running:
            raise InputError(str(refusal))
        self.fail(refusal)

    def fail(self, error: BaseException) -> NoReturn:
        """End the run with an error, even if the function catches it."""
        self._failure = self._failure or error
        raise error


@functools.cache
def _can_take(function: Callable[..., Any], arguments: int, options: tuple[str, ...]) -> bool:
    try:
        inspect.signature(function).bind(*range(1 + arguments), **dict.fromkeys(options))
    except TypeError:
        return False
    return True


def _called_by_the_user() -> str | None:
    """The function of this package, outside the solver, in which an unknown was refused."""
    name = None
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith(f"{_PACKAGE}."):
        place = frame.f_globals["__name__"].removeprefix(f"{_PACKAGE}.")
        if place.startswith(("theorems", "support.user_functions")):
            break
        if not place.startswith(("solver", "support.stand_ins")):
            name = frame.f_code.co_name.strip("_")
        frame = frame.f_back
    return name


def why_undecided(stop: BaseException, timeout: float) -> str:
    """A sentence on an `Undecided`, a LimitError or Ctrl-C."""
    if isinstance(stop, KeyboardInterrupt):
        return "It was interrupted."
    if not isinstance(stop, Undecided):
        return str(stop)
    at_once = (
        "Compare whole flows or rows in place of their values, as in "
        "`(r.table[lower] <= r.table[upper]).all()`"
    )
    if stop.args == ("paths",):
        return (
            f"The function has over {limit('paths'):,} paths. {at_once}, or raise the limit, by "
            "`with limits(paths=...)`."
        )
    if stop.args == (MANY_PATHS,):
        return (
            f"The function has so many paths that the solver needs more than {timeout:g} s. "
            f"{at_once}. Raise `timeout` if you cannot."
        )
    return f"The solver needs more than {timeout:g} s. Raise `timeout`."
