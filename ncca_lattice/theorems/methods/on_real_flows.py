"""A user's statement on real flows: the lattices and the effort that are taken by default, and the
advice if that is not enough."""

from __future__ import annotations

import functools
import math
import statistics
import time
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from ...flows.flow import FlowSum
from ...lattice.counting.counter import QUICK
from ...lattice.sublattice import Sublattice
from ...rules.rule import Rule
from ...support.errors import LimitError
from ...support.limits import limit, limits
from ..claim import Settings
from ..kinds import FLOW, Kind, radii_in
from ..question import NO_CASE_MEETS_IT, Question, undecided
from ..result import Result, name_lattices, name_sets
from . import exhaustive, generated

_SAMPLES = 500  # distinct cases that meet the premise,
_MOST_EXAMPLES = 2000  # among at most so many
_MOST_SCANNED = 10**7  # rules, for a condition that no search serves
_QUICK = 150e-6  # seconds for one flow
_MOST_IF_QUICK = 150_000  # flows; F(5,1) has fewer
_MOST_TRIPLES = 3_000_000  # F(2,2) has just under so many.


def by_samples(
    question: Question,
    sets: Sequence[Sublattice] | None,
    most: int | None,
    seed: int,
    deadline: float = math.inf,
) -> Result:
    chosen = sets or question.lattices_of(generated.NEAR)
    if sets is None and question.has("lattice"):  # The statement may well count it.
        chosen = [F for F in chosen if F.minimal_flow_count() <= QUICK]
    sampler = generated.Sampler(question, seed, deadline=deadline)
    result = sampler.result(chosen, most or _SAMPLES, most or _MOST_EXAMPLES)
    if result.status == "refuted":
        return result
    if not result.cases:
        return undecided(result, "No sample met the premise of `assume`, so nothing was checked.")
    missed = [S for S in sets or () if S not in sampler.visited]
    if missed:
        return undecided(result, f"No sample came from {name_sets(missed)}. Raise max_cases.")
    return result


def by_every_case(
    question: Question, sets: Sequence[Sublattice] | None, most: int | None, where: str | None
) -> Result:
    allowed = most or (_MOST_TRIPLES if len(question.kinds) > 2 else exhaustive.MOST_CASES)
    chosen = sets or usual_lattices(question)
    if where is not None:
        result = _meeting(where, question, chosen, allowed)
    elif sets is None and most is None and question.kinds == (FLOW,):
        result = _further_if_quick(question, chosen)
    else:
        result = within(question, chosen, allowed)

    if result.status == "refuted":
        return result
    if result.skipped and sets is not None:
        return undecided(
            result,
            f"To go on, raise max_cases from {allowed:,}, give a premise such as "
            'where="surjective", decide all flows at once with method="sat", or try samples with '
            'method="hypothesis".',
        )
    if not result.cases:
        had_cases = result.status == "holds" and where is None
        no_case = "There was no case to check. Give other lattices."
        return undecided(result, NO_CASE_MEETS_IT if had_cases else no_case)
    if result.skipped and question.has("flow", "rule"):
        return replace(result, reason='method="sat" may decide these.')
    return result


def usual_lattices(question: Question) -> list[Sublattice]:
    return question.lattices_of(exhaustive.grid(Settings()))


def within(
    question: Question, sets: Sequence[Sublattice], most: int, deadline: float = math.inf
) -> Result:
    """The result on those of the sets that have at most so many cases."""
    counts = {}
    for S in sets:
        cases = question.case_count(S) if S.minimal_flow_count() <= 10**12 else None
        counts[S] = cases if cases is not None and cases <= most else None
    return exhaustive.go_through(question, counts, deadline=deadline)


def _further_if_quick(question: Question, sets: Sequence[Sublattice]) -> Result:
    """A quick statement about one flow goes on with the skipped lattices that it can afford."""
    seconds: deque[float] = deque(maxlen=500)

    @functools.wraps(question.statement)
    def timed(flow: FlowSum) -> Any:
        start = time.perf_counter()
        try:
            return question.statement(flow)
        finally:
            seconds.append(time.perf_counter() - start)

    so_far = within(replace(question, statement=timed), sets, exhaustive.MOST_CASES)
    if not so_far or statistics.median(seconds) >= _QUICK:
        return so_far
    rest = [F for F in sets if (F.ell, F.C) not in so_far.lattices]
    result = within(question, rest, _MOST_IF_QUICK)
    done = so_far.lattices + result.lattices
    cases = so_far.cases + result.cases
    return replace(result, cases=cases, lattices=done, range=name_lattices(done))


def _meeting(where: str, question: Question, sets: Sequence[Sublattice], most: int) -> Result:
    """The result with only the flows and rules that meet a condition."""
    from ...survey import survey  # `verify` should not wait for this package.
    from ...survey.conditions import Condition

    depends_on_r2 = Condition(where).depends_on_r2

    @functools.cache
    def flows(S: Sublattice, r2: int | None = None) -> list[FlowSum] | None:
        try:
            with limits(rows=most, flows=min(limit("flows"), max(_MOST_SCANNED, most))):
                found = survey(S, where=where, r2=r2).rules()
                keeps_r2 = depends_on_r2 or S.r2 is not None
                return [rule.two_sided if keeps_r2 else rule.flow for rule in found]
        except LimitError:
            return None

    def rules(S: Sublattice) -> list[Rule] | None:
        found = {r2: flows(S, r2 if depends_on_r2 else None) for r2 in radii_in(S)}
        if None in found.values():
            return None
        return [Rule(f, r2) for r2, own in found.items() for f in own or ()]

    narrowed = {"flow": _listed("flow", flows), "rule": _listed("rule", rules)}
    kinds = tuple(narrowed.get(kind.name, kind) for kind in question.kinds)
    result = within(replace(question, kinds=kinds), sets, most)
    takes_the_middle = depends_on_r2 and question.has("flow") and any(S.r2 is None for S in sets)
    radii = " at r2 = ⌊ℓ/2⌋" if takes_the_middle else ""
    return replace(result, range=f"{result.range}, where {where}{radii}")


def _listed(name: str, values: Callable[[Sublattice], list[Any] | None]) -> Kind:
    def count(S: Sublattice) -> int | None:
        found = values(S)
        return None if found is None else len(found)

    return Kind(name, count, lambda S: values(S) or ())
