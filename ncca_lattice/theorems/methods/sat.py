"""Deciding a statement for all flows of each set at once, by a SAT solver."""

from __future__ import annotations

import itertools
import math
import random
import time
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ...lattice.sublattice import Sublattice, engine_of
from ...solver.inputs import Inputs, RuleOf
from ...solver.sat import Sat
from ...solver.search import Search
from ...solver.session import Undecided, why_undecided
from ...support.errors import LimitError
from ...support.progress import tracked
from ...support.user_functions import Outcome
from ..certificates.clauses import ClauseCertificate
from ..claim import Size
from ..kinds import Kind, radii_in
from ..question import NO_CASE_MEETS_IT, Question, by_size, refuted, undecided
from ..result import Result, name_sets

_LARGEST = ((8, 1), (4, 2), (3, 3), (2, 6))
_SAMPLES = 12  # real cases in one set, with which a proof is compared


class Time(NamedTuple):
    """The seconds for one set, and for all together."""

    for_one: float
    for_all: float = math.inf


HURRIED = Time(10, 30)  # if the user names neither lattices nor a timeout
USUAL = Time(60)


class _Verdict(NamedTuple):
    """For one set: a counterexample, or else the outcomes of each search, which were not False."""

    case: list[Any] | None
    outcomes: list[set[Outcome]]


def usual_lattices() -> list[Size]:
    sizes = itertools.product(range(9), range(1, 7))
    return [size for size in sizes if any(_is_within(size, largest) for largest in _LARGEST)]


def _is_within(size: Size, other: Size) -> bool:
    return size[0] <= other[0] and size[1] <= other[1]


def decide(
    question: Question,
    sets: Sequence[Sublattice],
    allowed: Time,
    seed: int,
    *,
    are_named: bool,
    certificate: ClauseCertificate | None = None,
) -> Result:
    """The result, from the smallest set up. `are_named` says that the user chose the sets.
    Otherwise, a lattice is not tried if a smaller one stayed undecided."""
    ascending = by_size(sets)
    end = time.monotonic() + allowed.for_all
    proved: dict[Sublattice, list[set[Outcome]]] = {}
    left_open: dict[Sublattice, str] = {}
    try:
        for S in tracked(ascending, "Solving", len(ascending)):
            is_harder = any(_is_within((x.ell, x.C), (S.ell, S.C)) for x in left_open)
            seconds = min(allowed.for_one, end - time.monotonic())
            if seconds <= 0 or (is_harder and not are_named):
                continue
            try:
                verdict = _verdict(question, S, seconds, random.Random(seed), certificate)
            except (Undecided, LimitError) as stop:
                left_open[S] = why_undecided(stop, float(f"{seconds:.2g}"))
                continue
            if verdict.case is not None:
                so_far = _result(question, proved, list(left_open))
                return refuted(so_far, S, question.failure(S, verdict.case))
            proved[S] = verdict.outcomes
    except KeyboardInterrupt as stop:
        rest = [S for S in ascending if S not in proved]
        return replace(_result(question, proved, rest), reason=why_undecided(stop, 0))

    rest = [S for S in ascending if S not in proved]
    result = _result(question, proved, rest)
    is_met = any(True in outcomes for own in proved.values() for outcomes in own)
    if proved and not is_met:
        vacuous = f"No case in {name_sets(list(proved))} meets the premise of `assume`."
        reason = f"{vacuous} {_reasons(left_open, rest)}" if rest else NO_CASE_MEETS_IT
        return undecided(_result(question, {}, ascending), reason)
    return replace(result, reason=_reasons(left_open, rest))


def _reasons(left_open: dict[Sublattice, str], rest: list[Sublattice]) -> str:
    """Why each of the `rest` is undecided. Those that are not `left_open` were not tried."""
    sentences = []
    for reason in dict.fromkeys(left_open.values()):
        own = [S for S in left_open if left_open[S] == reason]
        sentences.append(f"On {name_sets(own)}: {reason}")
    untried = [S for S in rest if S not in left_open]
    if untried:
        sentences.append(f"Not tried: {name_sets(untried)}. To try one, name it in `lattices`.")
    return " ".join(sentences)


def _verdict(
    question: Question,
    S: Sublattice,
    seconds: float,
    rng: random.Random,
    certificate: ClauseCertificate | None,
) -> _Verdict:
    """Flows and rings are unknown. The values of other kinds are gone through one by one, and so is
    the r2 of a rule."""
    sat = Sat(time.monotonic() + seconds, keeps_clauses=certificate is not None)
    inputs = Inputs(sat, S)
    choices = [_choices(kind, S, inputs) for kind in question.kinds]
    samples = math.ceil(_SAMPLES / max(1, math.prod(map(len, choices))))
    test = partial(question.outcome, S)
    searches: dict[int, Sequence[Any]] = {}
    outcomes = []
    for arguments in itertools.product(*choices):
        search = Search(inputs, test, arguments, False, question.name)
        searches[search.is_active] = arguments
        case = next(search.cases(), None)
        if case is not None:
            if certificate is not None:
                certificate.add(S, inputs, searches, is_proved=False)
            return _Verdict(search.shortened(case), [])
        search.confirm(samples, rng, is_accounted_for=lambda case: False)
        outcomes.append(search.outcomes)
    if certificate is not None and searches:
        certificate.add(S, inputs, searches, is_proved=True)
    return _Verdict(None, outcomes)


def _choices(kind: Kind, S: Sublattice, inputs: Inputs) -> list[Any]:
    if kind.name == "flow":
        return [inputs.new_flow()]
    if kind.name == "rule":
        flow = inputs.new_flow()
        return [RuleOf(flow, r2) for r2 in radii_in(S)]
    if kind.name == "ring":
        return [inputs.new_ring(kind.cells)]
    return list(kind.values(S))


def _case_count(question: Question, S: Sublattice, outcomes: list[set[Outcome]]) -> int | None:
    """The cases that meet the premise. None if only some cases of a search do, or if counting the
    flows would take a while."""
    if {True, None} in outcomes:
        return None
    of_a_search = 1
    for kind in question.kinds:
        if kind.name in ("flow", "rule"):
            flows = engine_of(S).counter.plain_total
            if flows is None:
                return None
            of_a_search *= flows
        elif kind.name == "ring":
            of_a_search *= (S.C + 1) ** kind.cells
    return of_a_search * outcomes.count({True})


def _result(
    question: Question, proved: dict[Sublattice, list[set[Outcome]]], rest: list[Sublattice]
) -> Result:
    counts = {S: _case_count(question, S, outcomes) for S, outcomes in proved.items()}
    cases = sum(filter(None, counts.values()))
    found = question.result("sat", "undecided" if rest else "holds", cases, list(proved))
    uncounted = tuple((S.ell, S.C) for S, many in counts.items() if many is None)
    return replace(found, skipped=tuple(map(str, rest)), uncounted=uncounted)
