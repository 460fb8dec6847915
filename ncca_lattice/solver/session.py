"""Running a user's function on unknowns, along the path that one solution of the clauses takes.

The solver first picks values for all inputs. Each comparison then gets the answer that it has for
those values, and its literal joins the *path*. All inputs that meet the path's literals make the
function take the same turns, and so give the same result.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple, NoReturn

import numpy as np

from ..flows.flow import FlowSum
from ..lattice.poset.order import Poset
from ..rules.rule import Rule
from ..support.errors import InputError
from .base import Unknown, is_a
from .circuit import Circuit, Number
from .encodings import Cones
from .operations import OPERATIONS
from .sat import TRUE, Sat
from .unknown_numbers import UnknownNumber

_PACKAGE = __name__.partition(".")[0]
_OF_ANOTHER_CALL = "An unknown can be used only in the call that was given it."


class Refusal(BaseException):
    """An operation that unknowns lack. It is no Exception, so that a user's code lets it pass."""


class _Call(NamedTuple):
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    result: Any


class Session:
    """One solver with its circuit, and what is known of the run in progress."""

    def __init__(self, deadline: float) -> None:
        self.sat = Sat(deadline)
        self.circuit = Circuit(self.sat)
        self._cones: dict[Poset, Cones] = {}
        self._results: dict[Hashable, Any] = {}
        self._inputs: Sequence[int] | None = None  # their literals, while a function runs
        self._path: dict[int, None] = {}
        self._calls: list[_Call] = []
        self._failure: BaseException | None = None

    def cones(self, poset: Poset) -> Cones:
        if poset not in self._cones:
            self._cones[poset] = Cones(self.circuit, poset)
        return self._cones[poset]

    def follow(self, function: Callable[[], bool], inputs: Sequence[int]) -> tuple[bool, list[int]]:
        """The result and the path, for the `inputs` that the solver's last solution has."""
        self._inputs = inputs
        self._path = {}
        self._calls = []
        try:
            result = function()
        finally:
            self._inputs = None
            if self._failure is not None:  # The function may have caught it, and gone on.
                raise self._failure
        self._compare_with_the_real_operations(inputs)
        return result, list(self._path)

    def apply(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Do an operation of which some argument is unknown."""
        if self._inputs is None:
            raise InputError(_OF_ANOTHER_CALL)
        if self._failure is not None:
            raise self._failure
        try:
            self.sat.check_the_time()
            result = self._result(function, arguments)
            if type(result) is int:
                result = self._decide(result, self._inputs)
        except BaseException as error:
            self._failure = error
            raise
        self._calls.append(_Call(function, arguments, result))
        return result

    def _result(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        """Each path starts from the function's first line again, so results are kept."""
        key = function, *map(self._key, arguments)
        if key not in self._results:
            result = OPERATIONS[function](self, *arguments)
            if type(result) is Number:
                self._results[key] = UnknownNumber(self, result)
            else:
                self._results[key] = result
        return self._results[key]

    def _key(self, argument: Any) -> tuple[Any, ...]:
        if is_a(argument, Unknown):
            if argument.session is not self:
                raise InputError(_OF_ANOTHER_CALL)
            return type(argument), argument.key()
        if isinstance(argument, FlowSum):
            return argument, argument.r2
        if isinstance(argument, np.ndarray):
            return argument.shape, argument.dtype, argument.tobytes()
        return type(argument), argument

    def _decide(self, literal: int, inputs: Sequence[int]) -> bool:
        if not self.sat.is_in_the_model(literal):
            self.require_possible(inputs)
        holds = self.sat.holds(literal)
        if abs(literal) != TRUE:
            self._path[literal if holds else -literal] = None
        return holds

    def require_possible(self, inputs: Sequence[int]) -> None:
        """Have the solver work out all gates for these inputs."""
        if not self.sat.solve(inputs):
            raise disagreement("they rule out a real flow")

    def refuse(self, operation: str, noun: str) -> NoReturn:
        refusal = Refusal(f"`{_called_by_the_user() or operation}` cannot take an unknown {noun}.")
        if self._inputs is None:
            raise InputError(str(refusal))
        self._failure = self._failure or refusal
        raise refusal

    def _compare_with_the_real_operations(self, inputs: Sequence[int]) -> None:
        """Do each operation of the run again on real values, and compare the results."""
        if not self.sat.has_all_variables():
            self.require_possible(inputs)
        known: dict[int, Any] = {}

        def real(value: Any) -> Any:
            if id(value) not in known:
                known[id(value)] = real_value(value)
            return known[id(value)]

        for function, arguments, result in self._calls:
            expected = function(*map(real, arguments))
            if not _are_same(expected, real(result)):
                raise disagreement(f"`{function.__name__}` gives another result on real values")


def real_value(value: Any) -> Any:
    """What an unknown, or a rule that holds one, is in the solver's last solution."""
    if is_a(value, Unknown):
        return value.real()
    if isinstance(value, Rule):
        return Rule(real_value(value.two_sided))
    return value


def _are_same(first: Any, second: Any) -> bool:
    if isinstance(first, FlowSum):
        return bool(first == second and first.r2 == second.r2)
    return np.array_equal(first, second)


def disagreement(finding: str) -> AssertionError:
    return AssertionError(
        f"The solver's clauses are wrong: {finding}. That is a fault in ncca_lattice, and no "
        "answer is given."
    )


def _called_by_the_user() -> str | None:
    """The function of this package, outside the solver, in which an unknown was refused."""
    name = None
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith(f"{_PACKAGE}."):
        if frame.f_globals["__package__"] != __package__ and frame.f_code.co_name != "dispatching":
            name = frame.f_code.co_name.strip("_")
        frame = frame.f_back
    return name
