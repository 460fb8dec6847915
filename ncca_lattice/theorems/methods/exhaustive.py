"""Going through every case of some sets, smallest set first."""

from __future__ import annotations

import itertools
import math
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from ...lattice.lattice import FlowLattice
from ...lattice.sublattice import Sublattice
from ...support.progress import task
from ..arrays import CHECKS
from ..claim import Claim, Effort, Settings, Size
from ..counterexamples import Failure
from ..question import Question, by_size, refuted
from ..result import Result

_LARGEST_C = {0: 2, 1: 5, 2: 3, 3: 2, 4: 1, 5: 1}
_LARGEST_C_IF_DEEP = {0: 2, 1: 8, 2: 5, 3: 3, 4: 2, 5: 1, 6: 1, 7: 1}
# A lattice is gone through if it has at most so many cases, or for a check on arrays so many table
# entries in all its cases. A deep run, or one lattice that the user names, allows more.
MOST_CASES = 25_000
_MOST_ENTRIES = 10**8
_MORE = 20
_BESIDE_ARRAYS = 150  # cases, up to which a statement is run although arrays check it too
WHOLE_IF_DEEP = (3, 2)  # for each claim about single flows

# For each call of a check: the cases that it counted, and its failure if it had one.
Steps = Iterator[tuple[int, Failure | None]]


def grid(settings: Settings) -> list[Size]:
    """The lattices of `verify`."""
    largest = _LARGEST_C_IF_DEEP if settings.deep else _LARGEST_C
    return settings.narrow((ell, C) for ell in largest for C in range(1, largest[ell] + 1))


def each_case(question: Question, S: Sublattice) -> Steps:
    for values in itertools.product(*(kind.values(S) for kind in question.kinds)):
        outcome = question.outcome(S, values)
        if outcome is None:
            yield 0, None
        else:
            yield 1, None if outcome else question.failure(S, values)


def go_through(
    question: Question,
    counts: Mapping[Sublattice, int | None],
    steps_in: Callable[..., Steps] | None = None,
    deadline: float = math.inf,
) -> Result:
    """The result on some sets, each with its number of cases, or with None if it is to be skipped.
    A set that is not finished by the deadline is skipped too."""
    steps_in = steps_in or partial(each_case, question)
    done: list[Sublattice] = []
    skipped: list[str] = []
    cases = 0
    with task("Checking", sum(filter(None, counts.values()))) as advance:
        for S in by_size(counts):
            if counts[S] is None:
                skipped.append(str(S))
                continue
            own = 0
            for many, failure in steps_in(S):
                own += many
                if failure:
                    so_far = question.result("exhaustive", "refuted", cases + own, [*done, S])
                    return refuted(replace(so_far, skipped=tuple(skipped)), S, failure)
                if time.monotonic() > deadline:
                    skipped.append(str(S))
                    break
                advance(many)
            else:
                done.append(S)
                cases += own
    found = question.result("exhaustive", "holds" if done else "skipped", cases, done)
    return replace(found, skipped=tuple(skipped))


def run(claim: Claim, settings: Settings) -> Result:
    """A claim of `verify`. If a check on arrays speeds it up, that check counts the cases."""
    question = claim.question
    check = CHECKS.get(claim.statement)
    effort = claim.effort if check is None else check.effort
    more = _MORE if settings.deep or None not in (settings.ell, settings.C) else 1

    def affordable_count(F: FlowLattice) -> int | None:
        if F.minimal_flow_count() > 10**12:
            return None
        calls = (check or question).case_count(F)
        covers = effort.covers(F)
        if calls is None or covers is None:
            return None
        is_asked_for = settings.deep and effort.of_single_flows and (F.ell, F.C) == WHOLE_IF_DEEP
        cases = calls * covers
        return cases if is_asked_for or _is_affordable(effort, F, cases, more) else None

    def steps_in(F: FlowLattice) -> Steps:
        covers = effort.covers(F) or 0
        steps = each_case(question, F) if check is None else check.steps(F)
        yield from ((covers * many, failure) for many, failure in steps)
        most = max(counts[F] or 0, question.case_count(F) or math.inf)
        if check is not None and most <= more * _BESIDE_ARRAYS:
            yield from ((0, failure) for _, failure in each_case(question, F))

    sizes = list(filter(settings.admits, [claim.only_in])) if claim.only_in else grid(settings)
    lattices = [FlowLattice(*size) for size in sizes if claim.applies(*size)]
    counts: dict[Sublattice, int | None] = {F: affordable_count(F) for F in lattices}
    result = go_through(question, counts, steps_in)
    return replace(result, expected=claim.expected(result.lattices or sizes))


def _is_affordable(effort: Effort, F: FlowLattice, cases: int, more: int) -> bool:
    if effort.entries is None:
        return cases <= more * MOST_CASES
    return cases * (effort.entries(F) or math.inf) <= more * _MOST_ENTRIES
