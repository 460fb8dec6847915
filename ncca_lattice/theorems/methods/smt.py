"""Proof by Z3, for a fixed ℓ and all C, k and words. The formula is linear integer arithmetic."""

from __future__ import annotations

import itertools
import math
import threading
import time
from collections.abc import Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from contextvars import copy_context
from dataclasses import replace
from typing import Any

import z3

from ...support.advice import option
from .. import formula
from ..claim import Claim, Failure, Settings, Statement, Variable
from ..formula import Letters, Numbers
from ..result import Result, Status, name_factors, name_lengths
from ..variables import FACTOR, LETTER, TERM, WORD, factors_in

_LONGEST = 8  # Past this, stating the problem alone would take too long.
_GLANCE = 0.02  # seconds between looks at the clock
_GRACE = 2  # seconds for Z3 to heed an interruption
_EASY = 1  # Up to this ℓ, a proof takes milliseconds.
_FOR_AN_EASY_ONE = 10  # seconds, after which Z3 counts as silent
_SILENT = "Z3 gives no answer on this machine, so it was not asked again."

_silent_in: set[int] = set()  # the runs in which that was found


class Symbols:
    """The algebra of Z3's integers. `facts` says what the symbols may be."""

    def __init__(self, ell: int, context: Any = None) -> None:
        self._numbers = itertools.count()
        self._context = context
        self.ell = ell
        self.C = self._fresh()
        self.facts = [self.C >= 1]
        self.sources: list[list[Any]] = []  # for each value of m, the terms that could give it

    def _fresh(self) -> Any:
        return z3.Int(f"x{next(self._numbers)}", self._context)

    def _up_to(self, most: Any) -> Any:
        x = self._fresh()
        self.facts += [x >= 0, x <= most]
        return x

    def value_of(self, variable: Variable) -> Any:
        """A symbolic letter, word or term (a, k)."""
        if variable is LETTER:
            return self._up_to(self.C)
        if variable is not TERM and variable is not WORD:
            raise TypeError("Z3 has symbols only for a LETTER, a WORD and a TERM.")
        word = tuple(self._up_to(self.C) for _ in range(self.ell))
        return (word, self._up_to(sum(word))) if variable is TERM else word

    def m(self, a: Letters, k: Any, b: Letters, C: Any = None) -> Any:
        """A symbol that is at least 0 and every term that applies, and equals one of these."""
        value = self._fresh()
        sources = [value == 0]
        self.facts.append(value >= 0)
        for _, differences, loss in formula.factorisations(a, b, self.C if C is None else C):
            applies = self.all(*(difference == 0 for difference in differences))
            self.facts.append(z3.Implies(applies, value >= k - loss))
            sources.append(z3.And(applies, value == k - loss))
        self.facts.append(z3.Or(sources))
        self.sources.append(sources)
        return value

    def formula(self, a: Letters, k: Any, b: Letters) -> Any:
        return self.m(a, k, b)

    def all(self, *conditions: Any) -> Any:
        return z3.And(z3.BoolVal(True, self._context), *conditions)

    def implies(self, premise: Any, conclusion: Any) -> Any:
        return z3.Implies(premise, conclusion)


def run(claim: Claim, settings: Settings) -> Result:
    """Z3 works in a thread of its own, where Ctrl-C cannot land in the middle of a foreign call.

    This thread keeps the time. Z3's own timer waits out each timeout with Wine's C++ library.
    """
    lengths = range(7 if settings.deep else 5) if settings.ell is None else [settings.ell]
    expected = claim.expected((ell, 1) for ell in lengths)
    unanswered = Result(claim.name, "z3", "undecided", expected, 0, "no length", reason=_SILENT)
    if settings.run in _silent_in:
        return unanswered
    prover = _Prover(settings.timeout)
    future = Future[Result]()

    def work() -> None:
        try:
            future.set_result(_run(claim, lengths, settings.timeout, prover))
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=copy_context().run, args=[work], daemon=True).start()
    try:
        while not wait([future], _GLANCE).done and time.monotonic() < prover.deadline + _GRACE:
            if time.monotonic() >= prover.deadline:
                prover.interrupt()
    finally:
        end = time.monotonic() + _GRACE
        while not future.done() and time.monotonic() < end:
            prover.interrupt()
            time.sleep(_GLANCE)
    if future.done() and not prover.is_silent:
        return future.result()
    _silent_in.add(settings.run)
    return unanswered


def _run(claim: Claim, lengths: Sequence[int], timeout: float, prover: _Prover) -> Result:
    statement = claim.z3
    assert statement is not None
    factors = factors_in(statement.over)
    expected = claim.expected((ell, 1) for ell in lengths)
    proved: list[int] = []
    cases = 0

    def result(status: Status, where: str) -> Result:
        found = Result(claim.name, "z3", status, expected, cases, where + name_factors(factors))
        return replace(found, lengths=tuple(proved), factors=factors)

    for ell in lengths:
        if ell > _LONGEST:
            return replace(result("skipped", "no length"), skipped=(f"ℓ = {ell}",))
        for factor in zip(factors) if factors else [()]:
            outcome = prover.decide(statement, ell, factor)
            cases += 1
            if isinstance(outcome, str):
                is_late = outcome in ("timeout", "canceled")
                done = f"; proved for {name_lengths(proved)}" if proved else ""
                where = f"{'timed out' if is_late else 'gave up'} at ℓ = {ell}{done}"
                late = f"Z3 needs more than {timeout:g} s. Raise {option('timeout')}."
                reason = late if is_late else f"Z3 gave up: {outcome}."
                return replace(result("undecided", where), reason=reason)
            if isinstance(outcome, tuple):
                C, (text, replay, case) = outcome
                refuted = replace(result("refuted", f"ℓ = {ell}"), lattice=(ell, C), replay=replay)
                return replace(refuted, counterexample=f"In F({ell},{C}): {text}", case=case or ())
        proved.append(ell)
    return result("holds", f"{name_lengths(proved)}, all C")


class _Prover:
    """Z3 with a context of its own, since two threads cannot share one."""

    def __init__(self, timeout: float) -> None:
        self._context = z3.Context()
        self._timeout = timeout
        self.deadline = math.inf
        self.is_stopped = False
        self.is_silent = False

    def interrupt(self) -> None:
        """From now on no answer counts: an interrupted Z3 can say `sat` and have no model."""
        self.is_stopped = True
        with suppress(z3.Z3Exception):  # It may report an earlier interruption.
            z3.Z3_interrupt(self._context.ref())

    def decide(
        self, statement: Statement, ell: int, factor: tuple[int, ...]
    ) -> bool | tuple[int, Failure] | str:
        """True if it is proved, a counterexample with its C, or why Z3 does not know."""
        self.deadline = math.inf  # Stating the problem does not count.
        is_easy = ell <= _EASY and self._timeout >= _FOR_AN_EASY_ONE
        symbols = Symbols(ell, self._context)
        values = (*(symbols.value_of(x) for x in statement.over if x is not FACTOR), *factor)
        goal = statement.holds(symbols, *values)
        solver = z3.Solver(ctx=self._context)
        solver.set(ctrl_c=False)  # Z3 would take it for itself, and report it as a timeout.
        solver.add(*symbols.facts)
        self.deadline = time.monotonic() + (_FOR_AN_EASY_ONE if is_easy else self._timeout)
        try:
            answer = self._refutation(solver, goal, symbols.sources[: statement.split])
            if answer == z3.sat:
                self.deadline = time.monotonic() + _FOR_AN_EASY_ONE
                found = self._counterexample(solver, symbols, statement, values)
            if not self._is_over():
                if answer == z3.sat:
                    return found
                return bool(answer == z3.unsat) or str(solver.reason_unknown())
        except Exception:  # An interruption shows in many ways.
            if not self._is_over():
                raise
        self.is_silent = is_easy
        return "timeout"

    def _refutation(self, solver: Any, goal: Any, sources: list[list[Any]]) -> Any:
        if self._solve(solver) == z3.unsat:
            raise AssertionError("The hypotheses contradict each other, and would prove anything.")
        solver.add(z3.Not(goal))
        # Each list of sources is among the facts as a disjunction, so these cases miss nothing.
        answers = (self._solve(solver, *case) for case in itertools.product(*sources))
        return next((answer for answer in answers if answer != z3.unsat), z3.unsat)

    def _solve(self, solver: Any, *assumptions: Any) -> Any:
        return z3.unknown if self._is_over() else solver.check(*assumptions)

    def _is_over(self) -> bool:
        return self.is_stopped or time.monotonic() >= self.deadline

    def _counterexample(
        self, solver: Any, symbols: Symbols, statement: Statement, values: tuple[Any, ...]
    ) -> tuple[int, Failure]:
        model = solver.model()
        for C in range(1, min(model.eval(symbols.C).as_long(), 10)):
            if self._solve(solver, symbols.C == C) == z3.sat:
                model = solver.model()
                break

        def number(x: Any) -> Any:
            if isinstance(x, tuple):
                return tuple(map(number, x))
            if isinstance(x, int):
                return x
            return model.eval(x, model_completion=True).as_long()

        numbers = Numbers(symbols.ell, number(symbols.C))
        case = number(values)
        agreed = not statement.holds(numbers, *case)
        text, replay, _ = numbers.failure()
        if agreed:
            doubt = ""
        else:
            doubt = " These are the package's values, and Z3 disagrees with them."
        return numbers.C, Failure(text + doubt, replay, case)
