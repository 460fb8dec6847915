"""Testing cases that Hypothesis draws and shrinks, far past the exhaustive range."""

from __future__ import annotations

import math
import random
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import platformdirs

from ...flows.flow import FlowSum, MinFlow
from ...lattice.lattice import FlowLattice
from ...lattice.sublattice import Sublattice
from ...support.advice import option
from ...support.progress import task
from ..claim import Claim, Settings
from ..question import Question, by_size, refuted, undecided
from ..result import Result, name_sampled, name_sets

_LONGEST = 12
_FULLEST = 20
_WINDOWS = 1024  # in the lattices chosen for a claim that needs tables
_MOST_WINDOWS = 2**12  # in a lattice that the user chose
_MOST_LETTERS = 60
_ATTEMPTS = 40  # examples for each case that counts
_ROUND = 10  # examples
_IDLE_ROUNDS = 8  # After so many with no new case, a small set is taken to have no more.
_SMALLER_SETS = (4, 8, 16)  # A smaller counterexample is sought among so many of the first sets,
_FOR_A_SMALLER_ONE = 150  # with so many examples.
_BY_CHANCE = "The statement depends on chance, and was true when the case was tried again."
_FEWEST = 20  # cases that could have failed, for a claim to hold

FAR = [(ell, C) for ell in range(1, _LONGEST + 1) for C in range(1, _FULLEST + 1)]
NEAR = [(ell, C) for ell, C in FAR if (C + 1) ** (ell + 1) <= _WINDOWS]

_one_at_a_time = threading.RLock()  # Hypothesis has one folder for all threads.

_Case = tuple[Sublattice, tuple[Any, ...]]


class _Find(NamedTuple):
    """A counterexample, with the sets and the number of the round that drew it."""

    case: _Case
    sets: list[Sublattice]
    number: int


class _Found(Exception):
    """A counterexample, which Hypothesis goes on to shrink."""


class _Enough(BaseException):
    """It is no Exception, so that Hypothesis does not take it for a failure."""


def run(claim: Claim, settings: Settings) -> Result:
    """A claim of `verify`. Every case is checked, but only the telling ones are counted."""
    assert claim.samples is not None
    many, needs_tables = claim.samples
    sizes = [(ell, C) for ell, C in NEAR if C < 7] if needs_tables else FAR
    asked = [size for size in settings.narrow(sizes) if claim.applies(*size)]
    lattices = [FlowLattice(*size) for size in asked]
    expected = claim.expected(asked)
    if not asked or not _within_reach(*asked[-1], needs_tables):
        names = tuple(map(str, lattices))
        return Result(claim.name, "hypothesis", "skipped", expected, 0, "no lattice", names)

    wanted = many * (10 if settings.deep else 1)
    if expected == "refuted":  # The search ends at the first counterexample.
        wanted *= 10
    sampler = Sampler(claim.question, settings.seed, _is_telling)
    result = replace(sampler.result(lattices, wanted, wanted * _ATTEMPTS), expected=expected)
    if result.status == "refuted":
        return result
    if expected == "refuted":
        instead = f"Try {option('deep', True)} or another {option('seed')}."
        return undecided(result, f"It is expected to fail here, but no sample did. {instead}")
    if result.cases < _FEWEST:
        instead = f"Try {option('method', 'exhaustive')}."
        return undecided(result, f"Under {_FEWEST} samples could have failed. {instead}")
    return result


def _within_reach(ell: int, C: int, needs_tables: bool) -> bool:
    return ell <= _MOST_LETTERS and not (needs_tables and (C + 1) ** (ell + 1) > _MOST_WINDOWS)


def _is_telling(S: Sublattice, values: Sequence[Any]) -> bool:
    """Whether a case has none of the forms in which nearly any claim is true: a flow that is a
    shift, two flows that are equal or comparable, or a word at which nothing moves."""
    flows = [x for x in values if isinstance(x, FlowSum) and x.C == S.C]
    words = [x for x in values if isinstance(x, tuple)]
    if any(f in (S.bottom, S.top) for f in flows) or len(set(flows)) < len(flows):
        return False
    joins = [f for f in flows if not isinstance(f, MinFlow)]
    if len(joins) > 1 and (joins[-2] <= joins[-1] or joins[-1] <= joins[-2]):
        return False
    if not flows:
        return all(any(word) for word in words)
    first = flows[0]
    own_word = first.word if isinstance(first, MinFlow) else None
    return all(word != own_word and first(word) > 0 for word in words)


class Sampler:
    """It counts the distinct cases that meet the premise, and that `counts` accepts. `visited` are
    the sets from which some case came."""

    def __init__(
        self,
        question: Question,
        seed: int,
        counts: Callable[[Sublattice, Sequence[Any]], bool] = lambda S, values: True,
        deadline: float = math.inf,
    ) -> None:
        self._question = question
        self._seed = seed
        self._counts = counts
        self._deadline = deadline
        self._seen: set[Any] = set()
        self._counted: set[Any] = set()
        self._is_flaky = False
        self.visited: set[Sublattice] = set()

    def result(self, sets: Sequence[Sublattice], wanted: int, examples: int) -> Result:
        """That of so many examples, or of fewer once the `wanted` number of cases count."""
        ascending = by_size(sets)
        with _own_folder():
            first = self._search(ascending, wanted, examples)
            found = None if first is None else self._smallest(first, ascending, examples)
        question = self._question
        result = question.result("hypothesis", "holds", len(self._counted), sets)
        is_plain = len(result.lattices) == len(sets)
        named = name_sampled(result.lattices) if is_plain else name_sets(sets)
        where = f"samples of {named}{question.further_range()}, seed {self._seed}"
        result = replace(result, range=where, seed=self._seed)
        if found is None:
            return result
        S, values = found
        failure = question.failure(S, values)
        if self._is_flaky:
            failure = failure._replace(text=f"{failure.text} {_BY_CHANCE}")
        return refuted(result, S, failure)

    def _smallest(self, found: _Find, sets: list[Sublattice], examples: int) -> _Case:
        """Shrinking seldom reaches a smaller set, since all letters would have to change. So search
        the smallest sets afresh, and then repeat the round that found a case, to shrink that."""
        fewer = min(examples, _FOR_A_SMALLER_ONE)
        for many in _SMALLER_SETS:
            is_smaller = many <= sets.index(found.case[0])
            smaller = self._search(sets[:many], math.inf, fewer) if is_smaller else None
            if smaller is not None:
                found = smaller
                break
        return self._round(found.sets, found.number, _ROUND, shrinks=True) or found.case

    def _search(self, sets: list[Sublattice], wanted: float, examples: int) -> _Find | None:
        """In a long run, Hypothesis makes most examples by a small change to an earlier one, and
        so often the same flows again. Short rounds, each with a seed of its own, vary more."""
        idle = 0
        with task("Checking", examples) as advance:
            for number, start in enumerate(range(0, examples, _ROUND)):
                if len(self._counted) >= wanted or idle == _IDLE_ROUNDS:
                    break
                before = len(self._seen)
                case = self._round(sets, number, min(_ROUND, examples - start), shrinks=False)
                if case is not None:
                    return _Find(case, sets, number)
                idle = idle + 1 if len(self._seen) == before else 0
                advance(_ROUND)
        return None

    def _round(
        self, sets: list[Sublattice], number: int, examples: int, *, shrinks: bool
    ) -> _Case | None:
        import hypothesis
        from hypothesis import Phase

        from ... import strategies

        found: list[_Case] = []
        errors: list[Exception] = []
        seed = f"{self._seed}.{number}"
        chance = random.Random(seed)

        def try_one(case: _Case) -> None:
            if time.monotonic() > self._deadline:
                raise _Enough
            # Hypothesis has just reset these generators, so each case would see the same chance.
            random.seed(chance.getrandbits(64))
            np.random.seed(chance.getrandbits(32))
            try:
                outcome = self._outcome(*case)
            except Exception as error:
                errors.append(error)
                raise
            if outcome is False:
                found.append(case)
                raise _Found if shrinks else _Enough

        def test(case: _Case) -> None:  # Hypothesis parses its source in each round.
            try_one(case)

        settings = hypothesis.settings(
            hypothesis.settings.get_profile("default"),  # and not one that the user has loaded
            backend="hypothesis",
            max_examples=examples,
            database=None,
            deadline=None,
            derandomize=False,
            report_multiple_bugs=False,
            verbosity=hypothesis.Verbosity.quiet,
            suppress_health_check=list(hypothesis.HealthCheck),
            phases=[Phase.generate, Phase.shrink] if shrinks else [Phase.generate],
        )
        given = hypothesis.given(strategies.cases(sets, self._question.kinds))
        search = hypothesis.seed(seed)(settings(given(test)))
        with suppress(_Found, _Enough):
            try:
                search()
            except hypothesis.errors.Flaky:  # A case failed, and then passed. One failure refutes.
                if errors:
                    raise errors[-1] from None
                self._is_flaky = True
        return found[-1] if found else None  # The last one is the shrunk one.

    def _outcome(self, S: Sublattice, values: tuple[Any, ...]) -> bool | None:
        self.visited.add(S)
        outcome = self._question.outcome(S, values)
        key = S, *(x.tobytes() if isinstance(x, np.ndarray) else x for x in values)
        self._seen.add(key)
        if outcome is False or (outcome and self._counts(S, values)):
            self._counted.add(key)
        return outcome


@contextmanager
def _own_folder() -> Iterator[None]:
    """Keep Hypothesis from leaving a cache in the folder where the user works."""
    from hypothesis import configuration

    with _one_at_a_time:
        before: Any = configuration.storage_directory(intent_to_write=False)
        ours = platformdirs.user_cache_path("ncca_lattice") / "hypothesis"
        configuration.set_hypothesis_home_dir(ours)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(getattr(before, "path", before))
