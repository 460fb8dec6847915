"""The method "best": each of the others in turn, and the strongest of their results."""

from __future__ import annotations

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from ...lattice.lattice import FlowLattice
from ...lattice.sublattice import Sublattice
from ...solver.turns import Unsupported
from ...support.errors import InputError, LimitError
from ..question import Question, undecided
from ..result import EVERYWHERE, Result, name_sets
from . import exhaustive, on_real_flows, proofs, sat

_FEW_CASES = 1000  # in a lattice that is searched for a small counterexample
# The shares of the time. What a method does not use goes to the next.
_FOR_A_SMALL_ONE = 0.1
_FOR_Z3 = 0.35
_FOR_SAMPLES = 0.15


def decide(
    question: Question, sets: Sequence[Sublattice] | None, seconds: float, seed: int
) -> Result:
    """A counterexample, or else the widest range that one method proves, or else samples."""
    end = time.monotonic() + seconds
    small = sets or on_real_flows.usual_lattices(question)
    soon = time.monotonic() + _FOR_A_SMALL_ONE * seconds
    results = [on_real_flows.within(question, small, _FEW_CASES, soon)]
    if results[0].status == "refuted":
        return results[0]

    by_z3 = _by_z3(question, sets, _FOR_Z3 * seconds, seed)
    if by_z3 is not None:
        if by_z3.status == "refuted" or (by_z3 and by_z3.range.startswith(EVERYWHERE)):
            return by_z3
        results.append(by_z3)

    asked = sets or question.lattices_of(sat.usual_lattices())
    rest = [S for S in asked if not (by_z3 and S.ell in by_z3.lengths)]
    if rest and not _is_interrupted(results):
        results.append(_on_single_sets(question, rest, sets, end - _FOR_SAMPLES * seconds, seed))
    if results[-1].status == "refuted":
        return results[-1]

    strongest = max(results, key=lambda result: _covered(result, asked))
    samples = None
    is_settled = sets is not None and _covered(strongest, asked) == len(asked)
    if not is_settled and not _is_interrupted(results):
        with suppress(LimitError):  # The statement cannot be run on the larger lattices.
            samples = on_real_flows.by_samples(question, sets, None, seed, end)
    return _summed_up(strongest, samples, asked, are_named=sets is not None)


def _by_z3(
    question: Question, sets: Sequence[Sublattice] | None, seconds: float, seed: int
) -> Result | None:
    """None if Z3 cannot take the statement, or speaks of other lattices than were asked for."""
    try:
        result = proofs.decide(question, seconds, seed)
    except Unsupported:
        return None
    except InputError:
        if sets is None:
            raise
        return None  # The statement may make sense only in the sets that were named.
    if sets is None:
        return result
    is_about_them = all(isinstance(S, FlowLattice) for S in sets)
    return result if is_about_them and result.status != "refuted" else None


def _on_single_sets(
    question: Question,
    rest: Sequence[Sublattice],
    named: Sequence[Sublattice] | None,
    end: float,
    seed: int,
) -> Result:
    """By the SAT solver, or if that cannot take the statement, case by case."""
    seconds = max(0, end - time.monotonic())
    try:
        allowed = sat.Time(seconds if named else seconds / 3, seconds)
        return sat.decide(question, rest, allowed, seed, are_named=named is not None)
    except Unsupported:
        sets = named or on_real_flows.usual_lattices(question)
        return on_real_flows.within(question, sets, 10 * exhaustive.MOST_CASES, end)


def _is_interrupted(results: Sequence[Result]) -> bool:
    return any("interrupted" in result.reason for result in results)


def _is_proved_in(result: Result, S: Sublattice) -> bool:
    if result.method == "z3":
        return S.ell in result.lengths
    if result.method == "exhaustive" and not result.cases:  # No case met the premise.
        return False
    is_listed = isinstance(S, FlowLattice) and (S.ell, S.C) in result.lattices
    return is_listed or (not isinstance(S, FlowLattice) and name_sets([S]) in result.range)


def _covered(result: Result, asked: Sequence[Sublattice]) -> int:
    return sum(_is_proved_in(result, S) for S in asked)


def _summed_up(
    strongest: Result, samples: Result | None, asked: Sequence[Sublattice], *, are_named: bool
) -> Result:
    if samples is not None and (samples.status == "refuted" or not _covered(strongest, asked)):
        return samples
    if not _covered(strongest, asked):
        return undecided(strongest, "No method could decide any lattice.")
    beyond = f"Also, {str(samples).partition(': ')[2]}" if samples else ""
    missing = [S for S in asked if not _is_proved_in(strongest, S)]
    if are_named and missing:
        left_open = replace(strongest, skipped=tuple(map(str, missing)))
        return undecided(
            left_open, f"Nothing was proved for {name_sets(missing)}. {beyond}".strip()
        )
    return replace(strongest, status="holds", skipped=(), reason=beyond)
