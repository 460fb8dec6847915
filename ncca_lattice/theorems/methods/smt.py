"""Proof by Z3, for a fixed ℓ and all C, k and words. The formula is linear integer arithmetic."""

from __future__ import annotations

import itertools
import math
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import replace
from typing import Any

import z3

from .. import formula
from ..claim import Claim, Failure, Settings, Statement, Variable
from ..formula import Letters, Numbers
from ..result import Result, Status, name_factors, name_lengths
from ..variables import FACTOR, LETTER, TERM, WORD, factors_in

_LONGEST = 8  # Past this, stating the problem alone would take too long.


class Symbols:
    """The algebra of Z3's integers. `facts` says what the symbols may be."""

    def __init__(self, ell: int, context: Any = None) -> None:
        self._numbers, self._context = itertools.count(), context
        self.ell, self.C = ell, self._fresh()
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
    """Z3 works in a thread of its own, where Ctrl-C cannot land in the middle of a foreign call."""
    prover = _Prover(settings.timeout)
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(copy_context().run, _run, claim, settings, prover)
        try:
            return future.result()
        finally:
            while not future.done():
                prover.stop()
                time.sleep(0.02)


def _run(claim: Claim, settings: Settings, prover: _Prover) -> Result:
    statement = claim.z3
    assert statement is not None
    lengths = range(7 if settings.deep else 5) if settings.ell is None else [settings.ell]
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
        for factor in itertools.product(factors, repeat=bool(factors)):
            outcome = prover.decide(statement, ell, factor)
            cases += 1
            if isinstance(outcome, str):
                is_late = outcome in ("timeout", "canceled")
                done = f"; proved for {name_lengths(proved)}" if proved else ""
                where = f"{'timed out' if is_late else 'gave up'} at ℓ = {ell}{done}"
                late = f"Z3 needs more than {settings.timeout:g} s. Raise --timeout."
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
        self._context, self._timeout, self._deadline = z3.Context(), timeout, 0.0
        self._told = math.inf  # the seconds that the solver believes to be left
        self._stopped = threading.Event()

    def stop(self) -> None:
        self._stopped.set()
        z3.Z3_interrupt(self._context.ref())

    def decide(
        self, statement: Statement, ell: int, factor: tuple[int, ...]
    ) -> bool | tuple[int, Failure] | str:
        """True if it is proved, a counterexample with its C, or why Z3 does not know."""
        self._deadline, symbols = time.monotonic() + self._timeout, Symbols(ell, self._context)
        values = (*(symbols.value_of(x) for x in statement.over if x is not FACTOR), *factor)
        goal = statement.holds(symbols, *values)
        solver, self._told = z3.Solver(ctx=self._context), math.inf
        solver.add(*symbols.facts)
        if self._solve(solver) == z3.unsat:
            raise AssertionError("The hypotheses contradict each other, and would prove anything.")
        solver.add(z3.Not(goal))
        # Each list of sources is among the facts as a disjunction, so these cases miss nothing.
        for case in itertools.product(*symbols.sources[: statement.split]):
            answer = self._solve(solver, *case)
            if answer == z3.sat:
                return self._counterexample(solver, symbols, statement, values)
            if answer != z3.unsat:
                is_late = time.monotonic() >= self._deadline
                return "timeout" if is_late else str(solver.reason_unknown())
        return True

    def _solve(self, solver: Any, *assumptions: Any) -> Any:
        remaining = self._deadline - time.monotonic()
        if remaining <= 0 or self._stopped.is_set():
            return z3.unknown
        # Setting the timeout takes as long as an easy case, so it is renewed only once a second.
        if self._told == math.inf or remaining < self._told - 1:
            # Z3 would take Ctrl-C for itself, and report it as it does a timeout.
            solver.set(timeout=int(min(remaining, 10**6) * 1000) + 1, ctrl_c=False)
            self._told = remaining
        return solver.check(*assumptions)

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
            return x if isinstance(x, int) else model.eval(x, model_completion=True).as_long()

        numbers, case = Numbers(symbols.ell, number(symbols.C)), number(values)
        agreed = not statement.holds(numbers, *case)
        text, replay, _ = numbers.failure()
        doubt = "" if agreed else " These are the package's values, and Z3 disagrees with them."
        return numbers.C, Failure(text + doubt, replay, case)
