"""The session of the SAT solver, which follows the path of one real case.

Each operation is done twice: on the circuit, for all cases, and on the real values of this case.
The real result decides each comparison, and gives each new unknown its type. So a user's code sees
the types that real values give. At the end, the circuit must agree with every real result.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from ..flows.flow import FlowSum
from ..lattice.poset.order import Poset
from ..support.stand_ins import is_stand_in
from .circuit import Circuit, Number
from .encodings import Cones
from .operations import OPERATIONS
from .sat import TRUE, Sat
from .session import Refusal, Session, Test
from .terms import AS_REAL, Flow, Row, value_of
from .turns import Run, untraced
from .unknowns import NUMBER, Operation, inside_of, name_of_operation, new_unknown


class CircuitSession(Session):
    """One solver with its circuit, and what is known of the run in progress."""

    operations = OPERATIONS

    def __init__(self, sat: Sat) -> None:
        super().__init__()
        self.sat = sat
        self.circuit = Circuit(sat)
        self._cones: dict[Poset, Cones] = {}
        self._results: dict[Hashable, Any] = {}
        self._path: dict[int, None] = {}
        self._real_results: list[tuple[Operation, Any, Any]] = []

    def cones(self, poset: Poset) -> Cones:
        if poset not in self._cones:
            self._cones[poset] = Cones(self.circuit, poset)
        return self._cones[poset]

    def path_of(
        self, test: Test, arguments: Callable[[], Sequence[Any]], inputs: Sequence[int]
    ) -> tuple[Run, list[int]]:
        """The run and its literals. `inputs` are the literals that describe the real case."""
        self._path = {}
        self._real_results = []
        run = self.follow(test, arguments)
        if not self.sat.has_all_variables():
            self.require_possible(inputs)
        for operation, term, real in self._real_results:
            if not self._has_the_value(term, real):
                name = name_of_operation(operation)
                raise disagreement(f"`{name}` gives another result on real values")
        return run, list(self._path)

    def require_possible(self, inputs: Sequence[int]) -> None:
        """Have the solver work out all gates for these inputs."""
        if not self.sat.solve(inputs):
            raise disagreement("they rule out a real flow")

    def _answer(
        self,
        function: Callable[..., Any],
        operation: Operation,
        arguments: tuple[Any, ...],
        options: Mapping[str, Any],
    ) -> Any:
        self.sat.check_the_time()
        # The circuit goes first, since it refuses what is too large before anything is built.
        term = self._term(function, operation, arguments, options)
        reals = [real_of(x) for x in arguments]
        try:
            with np.errstate(over="ignore"):  # That is refused below.
                real = _really(operation, reals, {name: real_of(x) for name, x in options.items()})
        except Exception as error:  # Other values of this path might not raise it.
            self.fail(error)
        if isinstance(real, np.integer):
            self._require_no_overflow(operation, real.dtype, term, arguments)
        return self._given(operation, term, real)

    def _term(
        self,
        function: Callable[..., Any],
        operation: Operation,
        arguments: tuple[Any, ...],
        options: Mapping[str, Any],
    ) -> Any:
        """Each path starts from the function's first line again, so results are kept."""
        terms = [self._term_of(x) for x in arguments]
        named = {name: self._term_of(x) for name, x in options.items()}
        key = function, *named, *(self._key(operation, x) for x in (*terms, *named.values()))
        if key not in self._results:
            with untraced():
                self._results[key] = function(self, *terms, **named)
        return self._results[key]

    def _term_of(self, argument: Any) -> Any:
        return self._opened(argument).term if is_stand_in(argument) else argument

    def _key(self, operation: Operation, value: Any) -> tuple[Any, ...]:
        """It is equal only for arguments on which each operation acts alike."""
        if is_stand_in(value):
            self.refuse(f"{name_of_operation(operation)} with a list", inside_of(value).kind)
        if type(value) in (Flow, Row, Number):
            return type(value), value
        if isinstance(value, FlowSum):
            return value, value.r2
        if isinstance(value, np.ndarray):
            return value.shape, value.dtype, value.tobytes()
        if isinstance(value, slice):
            return slice, self._key(operation, [value.start, value.stop, value.step])
        if isinstance(value, list | tuple):
            return type(value), *(self._key(operation, x) for x in value)
        if not isinstance(value, Hashable):
            self.refuse(f"{name_of_operation(operation)} with a {type(value).__name__}", "value")
        return type(value), value

    def _given(self, operation: Operation, term: Any, real: Any) -> Any:
        """What the user's code gets: a new unknown, or a real value that the path settles."""
        if term is AS_REAL:
            return real
        if type(term) is list:
            return [self._given(operation, *pair) for pair in zip(term, real, strict=True)]
        if isinstance(real, bool | np.bool_):
            literal = term.at_least(1) if type(term) is Number else term
            if abs(literal) != TRUE:
                self._path[literal if real else -literal] = None
            self._real_results.append((operation, literal, real))
            return real
        if type(term) is Number and not isinstance(real, int | np.integer):
            name = name_of_operation(operation)
            self.refuse(f"{name} that gives a {type(real).__name__}", NUMBER)
        self._real_results.append((operation, term, real))
        return new_unknown(self, FlowSum if type(term) is Flow else type(real), term, real)

    def _require_no_overflow(
        self, operation: Operation, dtype: np.dtype[Any], result: Any, operands: tuple[Any, ...]
    ) -> None:
        """The circuit's numbers do not wrap around, and NumPy's do."""
        terms = (result, *map(self._term_of, operands))
        ends = [end for x in terms if type(x) is Number for end in (x.low, x.high)]
        held = np.iinfo(dtype)
        for end in ends:
            if not held.min <= end <= held.max:
                self.fail(
                    Refusal(
                        f"`{name_of_operation(operation)}` may overflow: its numbers can reach "
                        f"{end}, but real cells have the type {dtype}, which wraps around past "
                        f"{held.max}. Take `row.tolist()` or `row.astype(int)` first."
                    )
                )

    def _has_the_value(self, term: Any, real: Any) -> bool:
        if type(term) is int:
            return self.sat.holds(term) == bool(real)
        value = value_of(self.circuit, term)
        if type(term) is Flow:
            return bool(value == real and value.r2 == real.r2)
        return np.array_equal(value, real)


def real_of(argument: Any) -> Any:
    return inside_of(argument).real if is_stand_in(argument) else argument


def _really(operation: Operation, arguments: list[Any], options: dict[str, Any]) -> Any:
    if not isinstance(operation, str):
        return operation(*arguments, **options)
    owner, *others = arguments
    member = getattr(owner, operation)
    return member(*others, **options) if callable(member) else member


def disagreement(finding: str) -> AssertionError:
    return AssertionError(
        f"The solver's clauses are wrong: {finding}. That is a fault in ncca_lattice, and no "
        "answer is given."
    )
