"""One attempt at a proof: for all ℓ and C, or for one ℓ and all C."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from ...flows.distance import distance
from ...flows.flow import MinFlow
from ...lattice.lattice import FlowLattice
from ...support.errors import InputError
from ..session import Test
from ..turns import Run, parting, traced
from . import terms
from .arguments import Arguments, Parameter, Setting, named_letters
from .laws import ATTAINED, Fact, Laws, capacity_of
from .paths import Choice, Path
from .prover import Prover
from .terms import CAPACITY, Term
from .values import Values

_MOST_WORDS = 30  # for all triangles among them
_CASES_FOR_A_LAW = {"all lengths": 16, "letters": 2}

Choices = tuple[Choice, ...]


class RealCase(NamedTuple):
    lattice: FlowLattice
    values: Sequence[Any]
    run: Run


class Closing(NamedTuple):
    """Why a path is impossible. For all ℓ, `used` are a few of its facts that suffice."""

    laws: Laws
    used: list[Fact]


class Attempt:
    """Making one follows the function along all its paths, and raises a Refusal if it cannot."""

    def __init__(
        self,
        name: str,
        test: Test,
        parameters: Sequence[Parameter],
        length: int | None,
        prover: Prover,
    ) -> None:
        self.arguments = Arguments(parameters, length)
        self.closings: dict[Choices, Closing] = {}
        self._name = name
        self._test = test
        self._prover = prover
        session = self.arguments.session(name)
        self.paths: dict[Setting, list[Path]] = {}
        for setting in self.arguments.settings():
            unknowns = partial(self.arguments.unknowns, session, setting)
            self.paths[setting] = session.all_paths(test, unknowns, prover.deadline)

    def _paths_with(self, outcome: bool) -> Iterator[tuple[Setting, Path]]:
        for setting, paths in self.paths.items():
            yield from ((setting, path) for path in paths if path.outcome is outcome)

    def _laws(self, choices: Choices, *, thorough: bool = False) -> Laws:
        arguments = self.arguments
        return Laws(arguments.length, arguments.given, choices, arguments.names, thorough=thorough)

    # For all ℓ and C

    def proves_all_lengths(self) -> bool:
        """Whether the laws rule out each path that returns False. If not, nothing follows."""
        return all(self._is_closed(path.choices) for _, path in self._paths_with(False))

    def _is_closed(self, choices: Choices) -> bool:
        for laws, facts in self._more_and_more_facts(choices):
            answer = self._prover.ask((fact.formula for fact in facts), core=True)
            if not answer.is_possible:
                self._require_consistent(choices, facts)
                self.closings[choices] = Closing(laws, [facts[i] for i in answer.core])
                return True
        return False

    def _more_and_more_facts(self, choices: Choices) -> Iterator[tuple[Laws, list[Fact]]]:
        """Fewer facts are quicker, and make a shorter proof."""
        laws = self._laws(choices)
        facts = list(laws.facts.values())
        yield laws, facts
        if laws.word_count <= _MOST_WORDS:
            yield laws, [*facts, *laws.triangles(of_all_words=False)]
        laws = self._laws(choices, thorough=True)
        if laws.word_count <= _MOST_WORDS:
            yield laws, [*laws.facts.values(), *laws.triangles(of_all_words=True)]

    def _require_consistent(self, choices: Choices, facts: Sequence[Fact]) -> None:
        """Laws that contradict each other would prove anything."""
        has_a_demand = any(condition.op in ("between", "and") for condition, _ in choices)
        speaks_of_adjoints = any(fact.law in ("implies", "difference") for fact in facts)
        if has_a_demand and speaks_of_adjoints:  # These laws hold only where the demand is met.
            return
        if not self._prover.ask(fact.formula for fact in facts if fact.is_a_law).is_possible:
            raise _fault("the laws contradict each other")

    # With letters

    def search(self, outcome: bool) -> RealCase | bool:
        """A real case with this outcome. Or else whether there might be one."""
        is_left_open = False
        for setting, path in self._paths_with(outcome):
            if path.choices in self.closings:
                continue
            laws = self._laws(path.choices)
            solution = self._solution(laws)
            if solution is None:
                self._require_consistent(path.choices, list(laws.facts.values()))
                self.closings[path.choices] = Closing(laws, list(laws.facts.values()))
                continue
            for smaller in self._small_solutions(laws, solution):
                case = self._real_case(laws, smaller, setting, outcome)
                if case is not None:
                    return case
            is_left_open = True
        return is_left_open

    def _solution(self, laws: Laws, *more: Term) -> dict[Term, int] | None:
        """Values for the letters, and for the flows at the path's words, that extend to flows."""
        wanted = [CAPACITY, *self.arguments.numbers()]
        for flow, words in laws.values.items():
            for word in words:
                wanted.append(terms.at(flow, word))
                wanted += [x for x in terms.parts(word) if x.op in ("number", "at", "cell", "d")]
        while True:
            answer = self._prover.ask([*laws.facts, *more], values=list(dict.fromkeys(wanted)))
            if answer.values is None:
                return None
            steps = list(_steps_too_steep(laws, answer.values))
            if not steps:
                return answer.values
            before = len(laws.facts)
            for step in steps:
                laws.add_a_step(*step)
            if len(laws.facts) == before:
                raise _fault("the formula does not give the distance")

    def _small_solutions(self, laws: Laws, found: dict[Term, int]) -> list[dict[Term, int]]:
        """Solutions by ascending C. Halving finds the least."""
        solutions = [found]
        too_small = 0
        while too_small + 1 < solutions[0][CAPACITY]:
            middle = (too_small + solutions[0][CAPACITY]) // 2
            solution = self._solution(laws, terms.at_most(CAPACITY, middle))
            if solution is None:
                too_small = middle
            else:
                solutions.insert(0, solution)
        return solutions

    def _real_case(
        self, laws: Laws, solution: dict[Term, int], setting: Setting, outcome: bool
    ) -> RealCase | None:
        """The least flows with the solution's values, if the function gives the outcome on them."""
        assert self.arguments.length is not None
        F = FlowLattice(self.arguments.length, solution[CAPACITY])
        values = Values(F.ell, F.C, solution)
        peaks = {
            flow: [MinFlow(values.of(w), solution[terms.at(flow, w)], C=F.C) for w in words]
            for flow, words in laws.values.items()
            if flow.op == "flow"
        }
        case = self.arguments.case_of(F, solution, peaks, setting)
        run = traced(lambda: self._test(case))
        if getattr(run.error, "limit", None):  # The flows are too large for a table.
            return None
        if run.error is not None:
            raise run.error
        return RealCase(F, case, run) if run.outcome is outcome else None

    # Checking a proof on real flows

    def confirm(self, cases: Sequence[RealCase], rng: random.Random) -> None:
        """Each real case must take the turns of the path whose conditions it meets. And the laws
        that the proof uses must be true of real flows, at any words."""
        for case in cases:
            self._confirm_the_path(case)
        many = _CASES_FOR_A_LAW["all lengths" if self.arguments.length is None else "letters"]
        for closing, case in itertools.product(self.closings.values(), cases[-many:]):
            self._confirm_the_laws(closing, case, rng)

    def _confirm_the_path(self, case: RealCase) -> None:
        F = case.lattice
        values = Values(F.ell, F.C, self.arguments.named_in(case.values))
        paths = self.paths[self.arguments.setting_of(case.values)]
        path = next(x for x in paths if all(values.of(c) == is_true for c, is_true in x.choices))
        if path.run is None or path.choices in self.closings:
            raise _fault("a real case takes a path that was ruled out")
        if path.run.agrees_with(case.run):
            return
        again = traced(lambda: self._test(case.values))  # A first call may have filled a cache.
        if not path.run.agrees_with(again):
            raise parting(self._name, path.run, again)

    def _confirm_the_laws(self, closing: Closing, case: RealCase, rng: random.Random) -> None:
        F = case.lattice
        named = self.arguments.named_in(case.values)
        for word in closing.laws.new_words:
            length = len(word.args) if word.op == "letters" else F.ell
            named |= named_letters(word, tuple(rng.randint(0, F.C) for _ in range(length)))
        values = Values(F.ell, F.C, named)
        for fact in closing.used:
            if fact.is_a_law and fact.law not in ATTAINED:
                with suppress(InputError):  # This case does not meet what the path demands.
                    if not values.of(fact.formula):
                        raise _fault(f"the law `{fact.law}` is false in {F}")


def _steps_too_steep(laws: Laws, solution: dict[Term, int]) -> Iterator[tuple[Term, Term, Term]]:
    """The flows and pairs of words at which a solution fails f(b) ≥ f(a) − d(a,b)."""
    values = Values(0, solution[CAPACITY], solution)
    for flow, words in laws.values.items():
        C = (capacity_of(flow) or 1) * solution[CAPACITY]
        for a, b in itertools.permutations(words, 2):
            fall = solution[terms.at(flow, a)] - solution[terms.at(flow, b)]
            if fall > 0 and fall > distance(values.of(a), values.of(b), C=C):
                yield flow, a, b


def _fault(finding: str) -> AssertionError:
    return AssertionError(
        f"The prover is wrong: {finding}. That is a fault in ncca_lattice, and no answer is given."
    )
