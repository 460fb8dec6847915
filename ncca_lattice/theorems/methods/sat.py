"""Deciding a user's conjecture for all flows of each lattice at once, by a SAT solver."""

from __future__ import annotations

import itertools
import math
import random
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from ...flows.words import all_words
from ...lattice.lattice import FlowLattice
from ...lattice.sublattice import engine_of
from ...rules.rule import Rule
from ...solver.sat import Undecided
from ...solver.search import Inputs, Search, why_undecided
from ...solver.session import Session
from ...support.errors import LimitError
from ...support.progress import tracked
from ...support.user_functions import name_of, verdict_of
from ..claim import Size
from ..counterexamples import about_a_case, names_of
from ..result import Result, name_lattices

_LARGEST = ((8, 1), (4, 2), (3, 3), (2, 6))
# If the user names neither lattices nor a timeout: the seconds for one lattice, and for all.
_FOR_ONE = 10.0
_FOR_ALL = 30.0
_USUAL_TIMEOUT = 60.0
_SAMPLES = 12  # real cases in one lattice, with which a proof is compared


def usual_lattices() -> list[Size]:
    sizes = itertools.product(range(9), range(1, 7))
    return [size for size in sizes if any(_is_within(size, largest) for largest in _LARGEST)]


def _is_within(size: Size, other: Size) -> bool:
    return size[0] <= other[0] and size[1] <= other[1]


def decide(
    statement: Callable[..., Any],
    kinds: Sequence[str],
    sizes: Sequence[Size],
    timeout: float | None,
    seed: int,
    *,
    are_named: bool,
) -> Result:
    """The result, from the smallest lattice up. `are_named` says that the user chose the sizes.
    Otherwise, a lattice is not tried if a smaller one stayed undecided."""
    lattices = [FlowLattice(*size) for size in sizes]
    lattices.sort(key=lambda F: (F.minimal_flow_count(), F.ell, F.C))
    is_hurried = timeout is None and not are_named
    seconds = _FOR_ONE if is_hurried else timeout or _USUAL_TIMEOUT
    end = time.monotonic() + _FOR_ALL if is_hurried else math.inf

    proved: list[FlowLattice] = []
    too_hard: list[Size] = []
    reasons: dict[str, None] = {}
    try:
        for F in tracked(lattices, "Solving", len(lattices)):
            if not are_named and any(_is_within(size, (F.ell, F.C)) for size in too_hard):
                continue
            deadline = min(end, time.monotonic() + seconds)
            try:
                case = _counterexample(statement, kinds, F, deadline, random.Random(seed))
            except (Undecided, LimitError) as stop:
                too_hard.append((F.ell, F.C))
                reasons.setdefault(why_undecided(stop, seconds))
                continue
            if case is not None:
                return _refuted(_result(statement, kinds, proved, too_hard), F, case)
            proved.append(F)
    except KeyboardInterrupt as stop:
        reasons = {why_undecided(stop, seconds): None}
    undecided = [(F.ell, F.C) for F in lattices if F not in proved]
    return replace(_result(statement, kinds, proved, undecided), reason=" ".join(reasons))


def _counterexample(
    statement: Callable[..., Any],
    kinds: Sequence[str],
    F: FlowLattice,
    deadline: float,
    rng: random.Random,
) -> list[Any] | None:
    """Flows are unknown. Words, minimal flows and the r2 of a rule are gone through one by one."""
    session = Session(deadline)
    inputs = Inputs(session, F)
    choices = [list(_choices(kind, F, inputs)) for kind in kinds]
    samples = math.ceil(_SAMPLES / math.prod(map(len, choices)))

    def is_true(case: Sequence[Any]) -> bool:
        def named() -> str:
            return "unknown flows" if case is arguments else "; ".join(names_of(F, case))

        return verdict_of(statement, case, lambda: f"{named()} in {F}")

    for arguments in itertools.product(*choices):
        search = Search(inputs, is_true, arguments, False, name_of(statement))
        case = next(search.cases(), None)
        if case is not None:
            return search.shortened(case)
        search.confirm(samples, rng, is_accounted_for=lambda case: False)
    return None


def _choices(kind: str, F: FlowLattice, inputs: Inputs) -> Iterator[Any]:
    if kind == "flow":
        yield inputs.new_flow()
    elif kind == "rule":
        flow = inputs.new_flow()
        yield from (Rule(flow, r2) for r2 in range(F.ell + 1))
    elif kind == "word":
        yield from all_words(F.ell, F.C)
    elif kind == "minimal":
        yield from F.minimal_flows()
    else:
        yield F


def _case_count(kinds: Sequence[str], F: FlowLattice) -> int | None:
    """None if that needs a count of flows that would take a while."""
    flows = engine_of(F).counter.plain_total if {"flow", "rule"} & {*kinds} else 1
    if flows is None:
        return None
    of_a_kind = {
        "flow": flows,
        "rule": flows * (F.ell + 1),
        "word": (F.C + 1) ** F.ell,
        "minimal": F.minimal_flow_count(),
        "lattice": 1,
    }
    return math.prod(of_a_kind[kind] for kind in kinds)


def _result(
    statement: Callable[..., Any],
    kinds: Sequence[str],
    proved: list[FlowLattice],
    undecided: list[Size],
) -> Result:
    counts = {(F.ell, F.C): _case_count(kinds, F) for F in proved}
    return Result(
        name_of(statement).replace("<lambda>", "conjecture"),
        "sat",
        "undecided" if undecided else "holds",
        "holds",
        cases=sum(many or 0 for many in counts.values()),
        range=name_lattices(counts),
        skipped=tuple(str(FlowLattice(*size)) for size in undecided),
        lattices=tuple(counts),
        uncounted=tuple(size for size, many in counts.items() if many is None),
    )


def _refuted(so_far: Result, F: FlowLattice, case: list[Any]) -> Result:
    failure = about_a_case(F, case)
    return replace(
        so_far,
        status="refuted",
        counterexample=f"In {F}: {failure.text}",
        replay=failure.replay,
        case=tuple(case),
        lattice=(F.ell, F.C),
    )
