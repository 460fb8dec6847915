"""Testing generated cases with Hypothesis, far past the exhaustive range."""

from __future__ import annotations

import functools
import random
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ...flows.words import Word
from ...lattice.lattice import FlowLattice
from ...support.advice import option
from ...support.progress import task
from ..claim import Check, Claim, Draw, Failure, Settings, Size, Variable
from ..result import Result, name_factors, name_sampled
from ..variables import factors_in

_LONGEST = 12
_FULLEST = 20
_WINDOWS = 1024  # in the lattices chosen for a claim that needs tables
_MOST_WINDOWS = 2**12  # in a lattice that the user chose
_MOST_LETTERS = 60
_FROM_ONE_SEED = 10  # cases of our own claims; an example of Hypothesis costs more than a case
_ATTEMPTS = 12  # to draw a case that could fail
_BY_CHANCE = "The statement depends on chance, and was true when the case was tried again."
_FEWEST = 20  # cases that could have failed, for a claim to hold

FAR = [(ell, C) for ell in range(1, _LONGEST + 1) for C in range(1, _FULLEST + 1)]
NEAR = [(ell, C) for ell, C in FAR if (C + 1) ** (ell + 1) <= _WINDOWS]

_one_at_a_time = threading.RLock()  # The settings in `_isolated` are global.

_Case = tuple[FlowLattice, tuple[Any, ...]]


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
    examples = (60 if check.needs_tables else 100) * (10 if settings.deep else 1)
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

        # Shrinking seldom reaches a smaller lattice, since all letters would have to change.
        # A known slip has its smallest counterexample from the exhaustive method.
        for many in (4, 8, 16):
            if claim.false_in is None and found and many <= lattices.index(found[0]):
                found = _search(check, lattices[:many], min(examples, 150), seed, tested) or found
    expected = claim.expected(sizes)
    factors = factors_in(check.over)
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
        instead = f"Try {option('deep', True)} or another {option('seed')}."
        reason = f"It is expected to fail here, but no sample did. {instead}"
        return replace(result, status="undecided", reason=reason)
    if check.could_fail is not None and len(tested) < _FEWEST:
        instead = f"Try {option('method', 'exhaustive')}."
        reason = f"Under {_FEWEST} samples could have failed. {instead}"
        return replace(result, status="undecided", reason=reason)
    return result


def _search(
    check: Check, lattices: list[FlowLattice], examples: int, seed: int, tested: set[str]
) -> tuple[FlowLattice, tuple[Any, ...], Failure] | None:
    import hypothesis
    from hypothesis import Phase

    found: list[tuple[FlowLattice, tuple[Any, ...], Failure]] = []

    chance = random.Random(seed)
    errors: list[Exception] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),  # and not one that the user has loaded
        backend="hypothesis",
        max_examples=examples if check.is_users else -(-examples // _FROM_ONE_SEED),
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        verbosity=hypothesis.Verbosity.quiet,
        suppress_health_check=list(hypothesis.HealthCheck),
        phases=[Phase.generate, Phase.shrink] if check.is_users else [Phase.generate],
    )
    @hypothesis.given(_cases(check, lattices, seed))
    def search(some: Iterable[_Case]) -> None:
        # Hypothesis has just reset these generators, so each case would see the same chance.
        random.seed(chance.getrandbits(64))
        np.random.seed(chance.getrandbits(32))
        for F, values in some:
            examine(F, values)

    def examine(F: FlowLattice, values: tuple[Any, ...]) -> None:
        try:
            failure = check.failure(F, values)
        except Exception as error:
            errors.append(error)
            raise
        if failure or check.could_fail is None or check.could_fail(F, *values):
            tested.add(repr((F, [x.tobytes() if hasattr(x, "tobytes") else x for x in values])))
        advance(1)
        if failure is not None:
            found.append((F, values, failure))
            raise _Found

    with suppress(_Found), task("Checking", examples) as advance:
        try:
            search()
        except hypothesis.errors.Flaky:  # A case failed, and then passed. One failure refutes.
            if errors:
                raise errors[-1] from None
            F, values, failure = found[-1]
            return F, values, failure._replace(text=f"{failure.text} {_BY_CHANCE}")
    return found[-1] if found else None  # The last one is the shrunk one.


def _cases(check: Check, lattices: list[FlowLattice], seed: int) -> Any:
    """The strategy. Each example is one case of a user's conjecture, or several of a claim."""
    from hypothesis import strategies as st

    seeds = st.integers(0, 2**32)

    @st.composite
    def cases(draw: st.DrawFn) -> Iterable[_Case]:
        if check.is_users:
            F = draw(st.sampled_from(lattices))
            return [(F, _case(check.over, check.draw, F, _Shrinkable(draw)))]
        rng = random.Random(f"{seed} {draw(seeds)}")  # The first draw is 0, whatever the seed is.
        drawn = [(rng.choice(lattices), rng.getrandbits(32)) for _ in range(_FROM_ONE_SEED)]
        return ((F, _seeded_case(check.over, check.draw, check.could_fail, F, n)) for F, n in drawn)

    return cases()


class _Shrinkable:
    """Hypothesis makes each choice, and so can shrink a user's counterexample."""

    def __init__(self, draw: Callable[[Any], Any]) -> None:
        from hypothesis import strategies

        self._draw = draw
        self._strategies = strategies

    def up_to(self, most: int) -> int:
        return int(self._draw(self._strategies.integers(0, most)))

    def letters(self, many: int, most: int) -> Word:
        if most > 40:
            return tuple(self.up_to(most) for _ in range(many))
        octets = self._draw(self._strategies.binary(min_size=many, max_size=many))
        return tuple(x % (most + 1) for x in octets)


class _Seeded(random.Random):
    """Hypothesis gives only a seed, which costs a tenth as much. The exhaustive method finds the
    smallest counterexample to a claim anyway."""

    def up_to(self, most: int) -> int:
        return self.randint(0, most)

    def letters(self, many: int, most: int) -> Word:
        return tuple(self.choices(range(most + 1), k=many))


def _case(over: tuple[Variable, ...], together: Any, F: FlowLattice, draw: Draw) -> tuple[Any, ...]:
    near = draw.letters(F.ell, F.C)
    return tuple(together(draw, F, near) if together else (x.draw(draw, F, near) for x in over))


@functools.lru_cache(maxsize=256)
def _seeded_case(
    over: tuple[Variable, ...], together: Any, could_fail: Any, F: FlowLattice, seed: int
) -> tuple[Any, ...]:
    """One that could fail, if a few attempts find one. Claims about the same things share it."""
    draw = _Seeded(f"{F} {seed}")
    for _ in range(_ATTEMPTS):
        values = _case(over, together, F, draw)
        if could_fail is None or could_fail(F, *values):
            break
    return values


@contextmanager
def _isolated() -> Iterator[None]:
    """Keep Hypothesis from leaving a cache in the user's folder, and from drawing the literals in
    local source files. Those would give a seed other cases in a clone than when installed."""
    from unittest import mock

    from hypothesis import configuration
    from hypothesis.internal.conjecture.providers import HypothesisProvider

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
