"""Testing generated cases with Hypothesis, far past the exhaustive range."""

from __future__ import annotations

import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any
from unittest import mock

import hypothesis
from hypothesis import configuration
from hypothesis import strategies as st
from hypothesis.internal.conjecture.providers import HypothesisProvider

from ...lattice.lattice import FlowLattice
from ...support.progress import task
from ..claim import Check, Claim, Failure, Settings, Size
from ..result import Result, name_factors, name_sampled
from ..variables import draw_letters, factors_in

_LONGEST, _FULLEST = 12, 20
_WINDOWS = 1024  # in the lattices chosen for a claim that needs tables
_MOST_WINDOWS, _MOST_LETTERS = 2**12, 60  # in a lattice that the user chose
_FEWEST = 20  # cases that matter, for a claim to hold

FAR = [(ell, C) for ell in range(1, _LONGEST + 1) for C in range(1, _FULLEST + 1)]
NEAR = [(ell, C) for ell, C in FAR if (C + 1) ** (ell + 1) <= _WINDOWS]

_one_at_a_time = threading.RLock()  # The settings in `_isolated` are global.


class _Found(Exception):
    """A counterexample, which Hypothesis goes on to shrink."""


def run(claim: Claim, settings: Settings) -> Result:
    check = claim.hypothesis
    assert check is not None
    sizes = [(ell, C) for ell, C in NEAR if C < 7] if check.needs_tables else FAR
    asked = [size for size in settings.narrow(sizes) if claim.applies(*size)]
    if not asked or not _within_reach(*asked[-1], check.needs_tables):
        names = tuple(str(FlowLattice(*size)) for size in asked)
        return Result(
            claim.name, "hypothesis", "skipped", claim.expected(asked), 0, "no lattice", names
        )
    examples = (100 if check.needs_tables else 200) * (10 if settings.deep else 1)
    # A search that is expected to end early may go on for longer.
    return generate(claim, asked, examples * (10 if claim.false_in else 1), settings.seed)


def _within_reach(ell: int, C: int, needs_tables: bool) -> bool:
    return ell <= _MOST_LETTERS and not (needs_tables and (C + 1) ** (ell + 1) > _MOST_WINDOWS)


def generate(claim: Claim, sizes: Sequence[Size], examples: int, seed: int) -> Result:
    """The result of up to so many cases. It counts the distinct ones that could have failed."""
    check = claim.hypothesis
    assert check is not None
    lattices = sorted((FlowLattice(*size) for size in sizes), key=FlowLattice.minimal_flow_count)
    tested: set[str] = set()
    with _isolated():
        found = _search(check, lattices, examples, seed, tested)
        if found is None and check.matters is not None and len(tested) < 2 * _FEWEST:
            found = _search(check, lattices, 2 * examples, seed + 1, tested)
        # Shrinking seldom reaches a smaller lattice, since all letters would have to change.
        for many in (4, 8, 16):
            if found and many <= lattices.index(found[0]):
                found = _search(check, lattices[:many], min(examples, 150), seed, tested) or found
    expected, factors = claim.expected(sizes), factors_in(check.over)
    where = f"samples of {name_sampled(sizes)}{name_factors(factors)}, seed {seed}"
    result = Result(claim.name, "hypothesis", "holds", expected, len(tested), where)
    result = replace(result, lattices=tuple(sizes), factors=factors, seed=seed)
    if found is not None:
        F, values, (text, replay, case) = found
        return replace(
            result,
            status="refuted",
            counterexample=f"In {F}: {text}",
            replay=replay,
            case=case or values,
            lattice=(F.ell, F.C),
        )
    if expected != "holds":
        reason = "It is expected to fail here, but no sample did. Try --deep or another --seed."
        return replace(result, status="undecided", reason=reason)
    if check.matters is not None and len(tested) < _FEWEST:
        reason = f"Under {_FEWEST} samples could have failed. Try --method exhaustive."
        return replace(result, status="undecided", reason=reason)
    return result


def _search(
    check: Check, lattices: list[FlowLattice], examples: int, seed: int, tested: set[str]
) -> tuple[FlowLattice, tuple[Any, ...], Failure] | None:
    found: list[tuple[FlowLattice, tuple[Any, ...], Failure]] = []

    @st.composite
    def cases(draw: st.DrawFn) -> tuple[FlowLattice, tuple[Any, ...]]:
        F = draw(st.sampled_from(lattices))
        near = draw_letters(draw, F.ell, F.C)
        if check.draw is not None:
            return F, tuple(check.draw(draw, F, near))
        return F, tuple(variable.draw(draw, F, near) for variable in check.over)

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        verbosity=hypothesis.Verbosity.quiet,
        suppress_health_check=list(hypothesis.HealthCheck),
        phases=(hypothesis.Phase.generate, hypothesis.Phase.shrink),
    )
    @hypothesis.given(cases())
    def search(case: tuple[FlowLattice, tuple[Any, ...]]) -> None:
        F, values = case
        failure = check.failure(F, values)
        if failure or check.matters is None or check.matters(F, *values):
            tested.add(repr((F, [x.tobytes() if hasattr(x, "tobytes") else x for x in values])))
        advance(1)
        if failure is not None:
            found.append((F, values, failure))
            raise _Found

    with suppress(_Found), task("Checking", examples) as advance:
        search()
    return found[-1] if found else None  # The last one is the shrunk one.


@contextmanager
def _isolated() -> Iterator[None]:
    """Keep Hypothesis from leaving a cache in the user's folder, and from drawing the literals in
    local source files. Those would give a seed other cases in a clone than when installed."""
    no_literals = mock.patch.object(
        HypothesisProvider, "_maybe_draw_constant", lambda *args, **options: None, create=True
    )
    with _one_at_a_time, tempfile.TemporaryDirectory() as folder, no_literals:
        before = vars(configuration).get("__hypothesis_home_directory")
        configuration.set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(before)
