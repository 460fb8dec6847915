"""Going through all inputs of a user's function, a whole path at a time.

Ask the solver for inputs that lie on no path seen so far, and follow the function for those. If it
gives the answer that is not wanted, rule the whole path out, and ask again. Once the solver finds
no inputs, none gives the wanted answer.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from ..flows.flow import FlowSum
from ..lattice.sublattice import Sublattice, engine_of
from ..support.errors import InputError
from ..support.integers import Array
from ..support.limits import limit
from .circuit import Number
from .encodings import Cones
from .sat import Undecided
from .session import Refusal, Session, disagreement, real_value
from .unknown_flows import UnknownFlow
from .unknown_numbers import UnknownCells, array_of

Test = Callable[[Sequence[Any]], bool]

_SHORT = 12  # joinands in all, up to which a shorter counterexample is sought
_FOR_A_SHORTER_ONE = 2_000_000  # propagations


class Inputs:
    """The unknowns that the solver may choose: flows of one set, and the cells of a ring."""

    def __init__(self, session: Session, S: Sublattice) -> None:
        self.session = session
        self._set = S
        self._cones: Cones = session.cones(engine_of(S).small_poset)
        self._flows: list[UnknownFlow] = []
        self._cells: list[Number] = []

    def new_flow(self) -> Any:
        S = self._set
        self._flows.append(UnknownFlow(self.session, self._cones.free_flow(), S.ell, S.C, 0))
        return self._flows[-1]

    def new_ring(self, width: int) -> UnknownCells:
        cells = [self.session.circuit.free_number(self._set.C) for _ in range(width)]
        self._cells += cells
        return UnknownCells(self.session, array_of(cells, (width,)))

    def chosen(self) -> list[int]:
        """The literals of all inputs, as the last solution has them."""
        numbers = [x for flow in self._flows for x in flow.values] + self._cells
        return _literals(numbers, [self.session.circuit.value(x) for x in numbers])

    def at_random(self, rng: random.Random) -> list[int]:
        """Like `chosen`, for real flows and cells that owe nothing to the clauses."""
        literals = _literals(self._cells, [rng.randint(0, self._set.C) for _ in self._cells])
        for flow in self._flows:
            literals += _literals(flow.values, self._random_table(rng).tolist())
        return literals

    def _random_table(self, rng: random.Random) -> Array:
        """The join of some of the cones up to a random level."""
        poset = self._cones.poset
        level = self._cones.level
        top_level = rng.randint(0, level.max(initial=0))
        is_taken = (level <= top_level) & np.array([rng.random() < 0.5 for _ in level], bool)
        peaks = poset.lower.copy()
        np.maximum.at(peaks, poset.word[is_taken], poset.k[is_taken])
        return poset.graph.spread(peaks)

    def others_than(self, unknown: UnknownFlow, flow: FlowSum) -> list[int]:
        """The clause that says that an unknown flow is not this one."""
        values = flow.with_r2(0).table.tolist()
        return [-literal for literal in _literals(unknown.values, values)]

    def joinand_count(self, most: int) -> Number:
        """The joinands of all flows together, or `most` if they are more."""
        joinands = [x for flow in self._flows for x in self._cones.joinands(flow.values)]
        return self.session.circuit.total([Number.of(0, [x]) for x in joinands], (0, most))


def _literals(numbers: Sequence[Number], values: Sequence[int]) -> list[int]:
    """They say that each number has its value: it reaches that, and not the next."""
    found = []
    for number, value in zip(numbers, values, strict=True):
        found += [number.at_least(value), -number.at_least(value + 1)]
    return list(dict.fromkeys(found))


class Search:
    """For the inputs on which `test(arguments)` gives the `wanted` answer.

    Some arguments are unknown, or rules that hold an unknown. `name` is that of the user's
    function.
    """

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
        # The clauses that rule inputs out hold only if this does, so that searches share a solver.
        self._is_active = self._sat.new_variable()
        self._unwanted_paths: list[list[int]] = []
        self._wanted_paths: list[list[int]] = []
        self._turns: dict[int | None, Any] = {}  # all paths so far, as a tree

    def rule_out(self, clause: Sequence[int]) -> None:
        self._sat.add(-self._is_active, *clause)

    def cases(self) -> Iterator[list[Any]]:
        """Real arguments that give the wanted answer. The caller rules each out before the next."""
        while self._sat.solve([self._is_active]):
            case = self._real_case()
            if self._answer(case) == self._wanted:
                yield case

    def _real_case(self) -> list[Any]:
        return [real_value(x) for x in self._arguments]

    def _answer(self, case: list[Any]) -> bool:
        """The function's answer to the real case that the last solution gives. Unless its path is
        known, follow the function on the unknowns too, and rule the path out if it is unwanted."""
        answer = self._test(case)
        if answer == self._wanted and self._lies_on(self._wanted_paths):
            return answer
        path = self._path_to(answer)
        if answer == self._wanted:
            self._wanted_paths.append(path)
        else:
            self._unwanted_paths.append(path)
            self.rule_out([-literal for literal in path])
        if len(self._wanted_paths) + len(self._unwanted_paths) > limit("paths"):
            raise Undecided("paths")
        return answer

    def _lies_on(self, paths: list[list[int]]) -> bool:
        return any(all(map(self._sat.holds, path)) for path in paths)

    def _path_to(self, answer: bool) -> list[int]:
        try:
            found, path = self._session.follow(self._on_unknowns, self._inputs.chosen())
        except Refusal as refusal:
            raise InputError(
                f"{refusal} So the solver cannot decide `{self._name}`. Write it with the "
                "operations in docs/solver.md, or try real rules: by `survey`, or by the methods "
                '"exhaustive" and "hypothesis" of `check_conjecture`.'
            ) from None
        if found != answer or not self._fits_the_tree(path, answer):
            raise self._unsteady()
        return path

    def _on_unknowns(self) -> bool:
        return self._test(self._arguments)

    def _fits_the_tree(self, path: list[int], answer: bool) -> bool:
        """Whether the function, after the same turns, did the same as on all earlier paths.

        A node has a branch for each literal that was taken there. Under the key None, it holds what
        the function did at that point: the variable that it asked for, or the answer that it gave.
        An answer is kept as text, since True would equal the variable 1.
        """
        node = self._turns
        for literal in path:
            if node.setdefault(None, abs(literal)) != abs(literal):
                return False
            node = node.setdefault(literal, {})
        return bool(node.setdefault(None, str(answer)) == str(answer))

    def _unsteady(self) -> InputError:
        return InputError(
            f"`{self._name}` acts on unknowns otherwise than on real values, or differs from call "
            "to call. So the solver cannot decide it. It must not depend on chance, on what it has "
            "seen before, or on `type` or `is`."
        )

    def confirm(self, samples: int, rng: random.Random, is_accounted_for: Test) -> None:
        """After the last case, try random real inputs. The function must act as the paths say, and
        give the wanted answer only for cases that are accounted for."""
        for _ in range(samples):
            self._session.require_possible(self._inputs.at_random(rng))
            case = self._real_case()
            answer = self._test(case)
            self._path_to(answer)
            if answer == self._wanted and not is_accounted_for(case):
                raise disagreement("they miss a case that a random sample found")

    def shortened(self, case: list[Any]) -> list[Any]:
        """A case on the same path as the last one, with as few joinands as a quick search finds."""
        path = self._wanted_paths[-1]
        try:
            count = self._inputs.joinand_count(_SHORT + 1)
            for most in range(_SHORT + 1):
                if self._sat.try_to_solve([*path, -count.at_least(most + 1)], _FOR_A_SHORTER_ONE):
                    shorter = self._real_case()
                    return shorter if self._test(shorter) == self._wanted else case
        except Undecided:
            pass  # The case that we have will do.
        return case


def why_undecided(stop: BaseException, timeout: float) -> str:
    """A sentence on an `Undecided`, a LimitError or Ctrl-C."""
    if isinstance(stop, KeyboardInterrupt):
        return "It was interrupted."
    if not isinstance(stop, Undecided):
        return str(stop)
    if stop.args == ("paths",):
        return (
            f"The function has over {limit('paths'):,} paths. Compare whole flows or rows in place "
            "of their values, or raise the limit, by `with limits(paths=...)`."
        )
    return f"The solver needs more than {timeout:g} s. Raise `timeout`."
