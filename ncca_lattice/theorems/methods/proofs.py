"""Proof by Z3: for all ℓ and C from the laws of the distance, or else for each ℓ and all C."""

from __future__ import annotations

import itertools
import random
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ...flows.flow import FlowSum
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from ...solver.proving.arguments import FOR_ALL_LENGTHS, WITH_LETTERS, Parameter
from ...solver.proving.attempt import Attempt, RealCase
from ...solver.proving.prover import GaveUp, Prover
from ...solver.proving.wording import proof_text
from ...solver.session import Refusal, Undecided, why_undecided
from ...solver.turns import Unsupported, traced
from ...support.advice import option
from ...support.files import PathLike
from ..certificates import coq
from ..certificates.folder import Folder
from ..claim import Claim, Settings
from ..kinds import FACTOR, FACTORS, Kind
from ..question import NO_CASE_MEETS_IT, Question, refuted, undecided
from ..result import EVERYWHERE, Result, Status, name_lengths

LENGTHS = range(7)
_LONGEST = 8  # Past this, stating the problem alone would take too long.
_SMALLEST = ((0, 1), (0, 2), (1, 1), (1, 2), (2, 1), (1, 3), (3, 1), (2, 2))
_ALL_CASES = 64  # A lattice with more real cases gets only
_SOME_CASES = 12  # so many.
_NO_CERTIFICATE = "A proof with letters has no certificate, so none was written."


def decide(question: Question, seconds: float, seed: int, folder: PathLike | None = None) -> Result:
    """A user's statement."""
    certificate = None if folder is None else Folder(folder)
    proving = _Proving(question, seconds, seed)
    try:
        result = proving.result(LENGTHS, tries_all_lengths=True)
    except KeyboardInterrupt as stop:
        result = undecided(proving.so_far(), why_undecided(stop, seconds))
    if certificate is None:
        return result
    if result and proving.proof is not None:
        coq.write(certificate, question, proving.proof)
        return result
    certificate.clear()
    return replace(result, reason=_NO_CERTIFICATE) if result else result


def run(claim: Claim, settings: Settings) -> Result:
    """A claim of `verify`. If ℓ is given, that length is proved from the paper's formula."""
    lengths = range(7 if settings.deep else 5) if settings.ell is None else [settings.ell]
    if lengths[-1] > _LONGEST:
        skipped = (f"ℓ = {lengths[-1]}",)
        return Result(claim.name, "z3", "skipped", "holds", 0, "no length", skipped)
    proving = _Proving(claim.question, settings.timeout, settings.seed, is_per_length=True)
    result = proving.result(lengths, tries_all_lengths=settings.ell is None)
    return replace(result, lengths=tuple(lengths)) if result else result


class _Proving:
    """The `seconds` are for all together, or else for each length."""

    def __init__(
        self, question: Question, seconds: float, seed: int, *, is_per_length: bool = False
    ) -> None:
        if not {kind.name for kind in question.kinds} <= WITH_LETTERS:
            raise Unsupported('Z3 takes no ring. Use method="sat" for a statement with one.')
        self.proof: Attempt | None = None  # for all ℓ and C
        self._question = question
        self._seconds = seconds
        self._is_per_length = is_per_length
        self._rng = random.Random(seed)
        self._prover = Prover(time.monotonic() + seconds)
        self._cases: dict[FlowLattice, list[RealCase]] = {}
        self._proved: list[int] = []
        self._is_met = False  # the premise, by some real case

    def result(self, lengths: Sequence[int], *, tries_all_lengths: bool) -> Result:
        smallest = [size for size in _SMALLEST if tries_all_lengths or size[0] in lengths]
        cases = self._real_cases(smallest)
        for case in cases:
            if case.run.outcome is False:
                return self._refuted(case)
        try:
            if tries_all_lengths and self._proves_all_lengths(cases):
                return self._if_the_premise_is_met(self._everywhere(), lengths)
            return self._by_letters(lengths)
        except Undecided as stop:
            return undecided(self.so_far(), self._why(stop))
        except Refusal as refusal:
            raise Unsupported(
                f"{refusal} So Z3 cannot decide `{self._question.name}`. Write it with the "
                'operations in docs/checking.md, or let method="best" choose another method.'
            ) from None

    def _attempt(self, length: int | None) -> Attempt:
        question = self._question
        parameters = [
            Parameter(name, kind.name, kind.least, FACTORS if kind is FACTOR else ())
            for name, kind in zip(question.parameters, question.kinds, strict=True)
        ]
        if self._is_per_length:
            self._prover.deadline = time.monotonic() + self._seconds
        test = partial(question.outcome, None)
        return Attempt(question.name, test, parameters, length, self._prover)

    def _proves_all_lengths(self, cases: Sequence[RealCase]) -> bool:
        if not {kind.name for kind in self._question.kinds} <= FOR_ALL_LENGTHS:
            return False
        try:
            attempt = self._attempt(None)
        except Refusal:  # It needs letters.
            return False
        except Undecided as stop:
            if stop.args == ("paths",):  # A loop over ℓ has no end here, but may have one there.
                return False
            raise
        if not attempt.proves_all_lengths():
            return False
        attempt.confirm(cases, self._rng)
        self.proof = attempt
        return True

    def _by_letters(self, lengths: Sequence[int]) -> Result:
        left_open = []
        for ell in lengths:
            cases = self._real_cases([(ell, 1), (ell, 2)] if ell < 4 else [(ell, 1)])
            false_cases = [case for case in cases if case.run.outcome is False]
            if false_cases:
                return self._refuted(false_cases[0])
            attempt = self._attempt(ell)
            found = attempt.search(False)
            if isinstance(found, RealCase):
                return self._refuted(found)
            if found:
                left_open.append(ell)
            else:
                attempt.confirm(cases, self._rng)
                self._proved.append(ell)
        if left_open:
            return undecided(
                self.so_far(),
                f"For {name_lengths(left_open)} the laws leave a path open, and no real "
                'counterexample was found. method="sat" may decide single lattices.',
            )
        return self._if_the_premise_is_met(self.so_far("holds"), lengths)

    def _if_the_premise_is_met(self, result: Result, lengths: Sequence[int]) -> Result:
        """Only a real case shows that a proof is about something."""
        might_be_met = False
        for ell in () if self._is_met else lengths:
            found = self._attempt(ell).search(True)
            if isinstance(found, RealCase):
                return result
            might_be_met |= found
        if self._is_met:
            return result
        self.proof = None
        self._proved = []
        if might_be_met:
            return undecided(self.so_far(), "No real case was found that meets the premise.")
        return undecided(self.so_far(), f"For {name_lengths(lengths)}: {NO_CASE_MEETS_IT}")

    def _real_cases(self, sizes: Sequence[tuple[int, int]]) -> list[RealCase]:
        """The function's runs in these lattices. An error of the function is raised."""
        question = self._question
        lattices = [FlowLattice(*size) for size in sizes]
        for F in lattices:
            if F in self._cases:
                continue
            self._cases[F] = []
            for values in _some_cases(question, F, self._rng):
                run = traced(partial(question.outcome, F, values))
                if run.error is not None:
                    raise run.error
                self._is_met |= run.outcome is True
                self._cases[F].append(RealCase(F, values, run))
                if run.outcome is False:
                    return self._cases[F]
        return [case for F in lattices for case in self._cases[F]]

    def so_far(self, status: Status = "undecided") -> Result:
        where = f"{name_lengths(self._proved)}, all C" if self._proved else "no length"
        return replace(self._result(status, where), lengths=tuple(self._proved))

    def _everywhere(self) -> Result:
        assert self.proof is not None
        return replace(self._result("holds", EVERYWHERE), proof=proof_text(self.proof))

    def _result(self, status: Status, where: str) -> Result:
        question = self._question
        found = question.result("z3", status, max(1, self._prover.questions), [])
        return replace(found, range=where + question.further_range())

    def _refuted(self, case: RealCase) -> Result:
        failure = self._question.failure(case.lattice, case.values)
        return refuted(self.so_far(), case.lattice, failure)

    def _why(self, stop: Undecided) -> str:
        if isinstance(stop, GaveUp):
            return str(stop)
        if stop.args == ("timeout",):
            return f"Z3 timed out after {self._seconds:g} s. Raise {option('timeout')}."
        return why_undecided(stop, self._seconds)


def _some_cases(question: Question, F: FlowLattice, rng: random.Random) -> Iterator[Sequence[Any]]:
    """All cases of a tiny lattice, or a few of another."""
    is_tiny = F.minimal_flow_count() < _ALL_CASES and (question.case_count(F) or 0) <= _ALL_CASES
    if is_tiny:
        yield from itertools.product(*(kind.values(F) for kind in question.kinds))
        return
    pools = [list(F.minimal_flows() if _is_a_flow(x) else x.values(F)) for x in question.kinds]
    for _ in range(_SOME_CASES):
        yield [_one_of(kind, pool, rng) for kind, pool in zip(question.kinds, pools, strict=True)]


def _is_a_flow(kind: Kind) -> bool:
    return kind.name in ("flow", "rule")


def _one_of(kind: Kind, pool: list[Any], rng: random.Random) -> Any:
    if not _is_a_flow(kind):
        return rng.choice(pool)
    flow = FlowSum(rng.choices(pool, k=2))
    return Rule(flow, rng.randint(0, flow.ell)) if kind.name == "rule" else flow
