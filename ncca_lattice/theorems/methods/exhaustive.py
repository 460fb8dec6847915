"""Going through every case of every lattice in a grid, smallest lattice first."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from ...lattice.lattice import FlowLattice
from ...support.progress import task
from ..claim import Check, Claim, Settings, Size
from ..result import Result, Status, name_factors, name_lattices
from ..variables import factors_in

_LARGEST_C = {0: 2, 1: 5, 2: 3, 3: 2, 4: 1, 5: 1}
_LARGEST_C_IF_DEEP = {0: 2, 1: 8, 2: 5, 3: 3, 4: 2, 5: 1, 6: 1, 7: 1}
# A lattice is gone through if it has at most so many cases, or for a check on arrays so many table
# entries in all its cases. A deep run, or one lattice that the user names, allows more.
_MOST_CASES = 25_000
_MOST_ENTRIES = 10**8
_MORE = 20
WHOLE_IF_DEEP = (3, 2)  # for each claim about single flows


def grid(settings: Settings) -> list[Size]:
    """The lattices to go through."""
    largest = _LARGEST_C_IF_DEEP if settings.deep else _LARGEST_C
    return settings.narrow((ell, C) for ell in largest for C in range(1, largest[ell] + 1))


def run(claim: Claim, settings: Settings) -> Result:
    check = claim.exhaustive
    assert check is not None
    more = _MORE if settings.deep or None not in (settings.ell, settings.C) else 1

    def affordable(F: FlowLattice, cases: int) -> bool:
        if settings.deep and check.of_single_flows and (F.ell, F.C) == WHOLE_IF_DEEP:
            return True
        if check.entries is None:
            return cases <= more * _MOST_CASES
        return cases * (check.entries(F) or math.inf) <= more * _MOST_ENTRIES

    if claim.only_in:
        sizes = list(filter(settings.admits, [claim.only_in]))
    else:
        sizes = grid(settings)
    return go_through(claim, sizes, affordable)


def go_through(
    claim: Claim, sizes: Sequence[Size], affordable: Callable[[FlowLattice, int], bool]
) -> Result:
    """The result on those of the lattices that are `affordable` with their number of cases."""
    check = claim.exhaustive
    assert check is not None
    lattices = [FlowLattice(*size) for size in sizes if claim.applies(*size)]
    lattices.sort(key=lambda F: (F.minimal_flow_count(), F.ell, F.C))
    counts = {}
    for F in lattices:
        cases = _case_count(check, F)
        if cases is not None and affordable(F, cases):
            counts[F] = cases
    done: list[Size] = []
    skipped: list[str] = []
    cases = 0
    factors = factors_in(check.over)

    def result(status: Status) -> Result:
        expected = claim.expected(done or sizes)
        where = name_lattices(done) + name_factors(factors)
        found = Result(claim.name, "exhaustive", status, expected, cases, where, tuple(skipped))
        return replace(found, lattices=tuple(done), factors=factors)

    with task("Checking", sum(counts.values())) as advance:
        for F in lattices:
            if F not in counts:
                skipped.append(str(F))
                continue
            done.append((F.ell, F.C))
            for many, values in _cases(check, F):
                cases += many
                failure = check.failure(F, values)
                if failure:
                    return replace(
                        result("refuted"),
                        counterexample=f"In {F}: {failure.text}",
                        replay=failure.replay,
                        case=failure.case or values or (F,),
                        lattice=(F.ell, F.C),
                    )
                advance(many)
    return result("holds" if done else "skipped")


def _case_count(check: Check, F: FlowLattice) -> int | None:
    """The number of cases, unless there are too many to count."""
    if F.minimal_flow_count() > 10**12:
        return None
    factors = [*(variable.count(F) for variable in check.over), check.covers(F)]
    return None if None in factors else math.prod(x or 0 for x in factors)


def _cases(check: Check, F: FlowLattice) -> Iterator[tuple[int, tuple[Any, ...]]]:
    """The number of cases that each call of the test covers, and its arguments."""
    covers = check.covers(F) or 0
    has_blocks = bool(check.over) and check.over[0].in_blocks
    for values in itertools.product(*(variable.values(F) for variable in check.over)):
        yield covers * len(values[0]) if has_blocks else covers, values
