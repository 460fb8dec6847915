"""`Result`: what one method established about one claim."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from ..support.integers import counted

Status = Literal["holds", "refuted", "undecided", "skipped"]
Expectation = Literal["holds", "refuted"]
Method = Literal["exhaustive", "hypothesis", "z3", "sympy"]


@dataclass(frozen=True)
class Result:
    """What one method established about one claim.

    `status` is "holds", "refuted", "undecided" or "skipped", and speaks only of `range`: a claim
    that holds by Hypothesis had no counterexample among its `cases`, which are those that could
    have failed. A Result is true only if it holds. `expected` is "holds" or "refuted". `skipped`
    names the lattices that were asked for but were too large. `replay` has commands that show the
    `counterexample`, and `case` its values as Python objects.

    The range is also data: the pairs (ℓ, C) in `lattices`, the `lengths` that a proof covers, the
    embedding's `factors` n, and the `seed`. A counterexample lies in the `lattice` (ℓ, C).
    An undecided result has a `reason`, which says how to go on.
    """

    claim: str
    method: Method
    status: Status
    expected: Expectation
    cases: int
    range: str
    skipped: tuple[str, ...] = ()
    counterexample: str | None = None
    replay: tuple[str, ...] = ()
    case: tuple[Any, ...] = field(default=(), compare=False, repr=False)
    lattice: tuple[int, int] | None = field(default=None, repr=False)
    lattices: tuple[tuple[int, int], ...] = field(default=(), repr=False)
    lengths: tuple[int, ...] = field(default=(), repr=False)
    factors: tuple[int, ...] = field(default=(), repr=False)
    seed: int | None = field(default=None, repr=False)
    reason: str = field(default="", repr=False)

    def __bool__(self) -> bool:
        return self.status == "holds"

    @property
    def unexpected(self) -> bool:
        """Whether the claim was decided, and against expectation."""
        return self.status in ("holds", "refuted") and self.status != self.expected

    def __str__(self) -> str:
        if self.status == "refuted":
            return f"{self.claim}: refuted. {self.counterexample}"
        skipped = f" Skipped as too large: {', '.join(self.skipped)}." if self.skipped else ""
        if self.method == "hypothesis" and self.status == "holds":
            where = self.range.removeprefix("samples of ")
            found = f"no counterexample in {counted(self.cases, 'sample')} of {where}"
        else:
            cases = counted(self.cases, "case")
            found = f"{self.status} ({self.method}, {cases}) on {self.range}"
        return f"{self.claim}: {found}.{skipped} {self.reason}".rstrip()


def name_factors(factors: Sequence[int]) -> str:
    """What to add to the name of a range, if the embedding's n is among the variables."""
    return f", n ∈ {{{', '.join(map(str, factors))}}}" if factors else ""


def name_lengths(lengths: Sequence[int]) -> str:
    """A short name for one length, or for all from 0 up."""
    return f"ℓ {'≤' if len(lengths) > 1 else '='} {lengths[-1]}"


def name_lattices(lattices: Iterable[tuple[int, int]]) -> str:
    """A short name for a set of lattices.

    >>> name_lattices([(1, 1), (1, 2), (1, 3), (2, 1), (2, 3)])
    'F(1,≤3), F(2,1), F(2,3)'
    """
    chosen, names = set(lattices), []
    for ell in sorted({ell for ell, _ in chosen}):
        capacities = sorted(C for length, C in chosen if length == ell)
        if len(capacities) == capacities[-1] > 1:
            names.append(f"F({ell},≤{capacities[-1]})")
        else:
            names += [f"F({ell},{C})" for C in capacities]
    return ", ".join(names) or "no lattice"


def name_sampled(sizes: Sequence[tuple[int, int]]) -> str:
    """A short name for the lattices that Hypothesis draws from."""
    ell, C = (max(column) for column in zip(*sizes, strict=True))
    if len(sizes) < 21:
        return name_lattices(sizes)
    windows = max((C + 1) ** (ell + 1) for ell, C in sizes)
    name = f"ℓ ≤ {ell}, C ≤ {C}"
    return f"{name}, (C+1)^(ℓ+1) ≤ {windows}" if windows < (C + 1) ** (ell + 1) else name
