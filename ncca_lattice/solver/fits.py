"""Fitting rules to rows with gaps: the narrowest window in which some rule fills them in."""

from __future__ import annotations

import itertools
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from ..flows.flow import left_table
from ..flows.words import UNKNOWN
from ..lattice.lattice import FlowLattice
from ..lattice.narrowest import candidate_windows
from ..lattice.restricting.observed import Picture
from ..lattice.restriction import Restriction
from ..rules.rule import Rule
from ..support.advice import option
from ..support.errors import NoFlowError, excerpt
from ..support.limits import exceeded, limit
from ..support.progress import tracked
from . import gaps
from .rules_that_pass import rules_that_pass
from .session import Undecided

_MOST_RULES = 5000  # that are found, or checked, one by one
_FEW_WINDOWS = 32

Way = Sequence[Picture]  # the pictures, with time running one way


class Filling(NamedTuple):
    """The `rules` of one window that can fill the gaps in, in the order of listing. They are among
    the `candidates`, which give all cells whose windows are known."""

    way: Way
    candidates: Restriction
    rules: list[Rule]
    is_complete: bool


def narrowest_fillings(
    ways: Sequence[Way], C: int, ell: int | None, r2: int | None
) -> list[Filling]:
    """For the least ℓ that has any, a filling for each way and each r2 that has one. Only the
    first lists its rules, and the others have one each."""
    deadline = time.monotonic() + limit("filling")
    windows = list(candidate_windows(ways[0], C, ell, r2))
    windows = _worth_trying(windows, ways[0], C)
    for length, radii in tracked(windows, "Filling the gaps", len(windows)):
        found: list[Filling] = []
        try:
            for way, radius in itertools.product(ways, radii):
                with suppress(NoFlowError):
                    candidates = FlowLattice(length, C).restrict(rows=way, r2=radius)
                    found += _filling(way, candidates, 1 if found else _MOST_RULES, deadline)
        except Undecided:
            if not found:
                raise _out_of_time(length, is_first=length == windows[0][0]) from None
        if found:
            return found
    tried = f"up to ell = {length}" if ell is None else f"with ell = {ell}"
    finding = f"No rule {tried} lets the unknown cells be filled in, by a SAT solver."
    raise NoFlowError(finding if ell is not None else f"{finding} --ell tries a wider window.")


def _worth_trying(
    windows: list[tuple[int, list[int]]], pictures: Way, C: int
) -> list[tuple[int, list[int]]]:
    """A rule that has a window for every second known cell explains nothing, and takes long."""
    known = sum(int((x.rows != UNKNOWN).sum()) for x in pictures)
    most = max(known // 2, _FEW_WINDOWS)
    return windows[:1] + [
        (ell, radii) for ell, radii in windows[1:] if (C + 1) ** (ell + 1) <= most
    ]


def _filling(way: Way, candidates: Restriction, most: int, deadline: float) -> list[Filling]:
    """One, or none if no rule fills the gaps."""
    rules: list[Rule] = []
    is_complete = False
    try:
        passing = rules_that_pass(candidates, candidates.r2, deadline, pictures=way)
        for rule, _ in itertools.islice(passing, most):
            rules.append(rule)
        is_complete = len(rules) < most
    except Undecided:
        if not rules:
            raise
    rules.sort(key=lambda rule: left_table(rule.flow).tolist())
    return [Filling(way, candidates, rules, is_complete)] if rules else []


def _out_of_time(ell: int, *, is_first: bool) -> Exception:
    if is_first:
        narrower = ""
    else:
        narrower = f"No rule with ell < {ell} lets the unknown cells be filled in. "
    finding = f"{narrower}At ell = {ell}, the SAT solver needs more seconds"
    return exceeded("filling", finding, f"If you know the window, give {option('ell')} and --r2.")


def doubt_about_gaps(candidates: Restriction, pictures: Way) -> str:
    """A sentence if the gaps rule out some of the candidates, or if they may."""
    deadline = time.monotonic() + limit("filling")
    segments = gaps.segments(pictures)
    flows = list(candidates.flows(0, _MOST_RULES + 1))
    are_all = len(flows) <= _MOST_RULES
    try:
        for flow in flows if are_all else [candidates.top, *flows[:100]]:
            if gaps.conflict(Rule(flow), segments, deadline) is not None:
                rule = excerpt(str(flow))
                return (
                    f"Under {rule}, and perhaps others of these rules, the gaps cannot be filled."
                )
    except Undecided:
        are_all = False
    if are_all:
        return ""
    return "The gaps may rule out some of these rules. Not all were checked."
