"""`Result`: what one method established about one claim."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from ..lattice.lattice import FlowLattice
from ..lattice.sublattice import Sublattice
from ..support.errors import excerpt
from ..support.integers import counted, readable

Status = Literal["holds", "refuted", "undecided", "skipped"]
Expectation = Literal["holds", "refuted"]
Method = Literal["exhaustive", "hypothesis", "z3", "sympy", "sat"]

EVERYWHERE = "all ℓ and C"
_NO_LATTICE = "no lattice"


@dataclass(frozen=True)
class Result:
    """What one method established about one claim. It is true only if the claim holds.

    Attributes
    ----------
    claim, method : str
        The name of the claim, and "exhaustive", "hypothesis", "z3", "sympy" or "sat".
    status : str
        "holds", "refuted", "undecided" or "skipped". It speaks only of the `range`, and for
        Hypothesis only of the samples.
    expected : str
        "holds" or "refuted".
    cases : int
        The cases that were checked and meet the premise. Of the samples of `verify`, only those
        that could have failed. For Z3, the questions that it answered.
    range : str
        What was checked, in words, such as "F(2,≤3)", "ℓ ≤ 6, all C" or "all ℓ and C".
    skipped : tuple of str
        The lattices that were asked for, but were too large, or that the SAT solver left undecided.
    counterexample : str or None
        Why the claim fails.
    replay : tuple of str
        Commands that show the counterexample.
    case : tuple
        Its values, as Python objects.
    lattice : tuple of int or None
        The (ℓ, C) in which it lies.
    lattices, lengths, factors : tuple
        The range as data: the pairs (ℓ, C) of whole lattices, the lengths that a proof covers for
        all C, and the embedding's n. A conjecture that is proved for all ℓ lists no lengths.
    seed : int or None
        That of the samples.
    reason : str
        For an undecided result, how to go on.
    uncounted : tuple
        The lattices that the SAT solver decided, but whose cases are too costly to count.
    proof : str
        After a proof for all ℓ and C, the words that it takes and the laws that it uses.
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
    uncounted: tuple[tuple[int, int], ...] = field(default=(), repr=False)
    proof: str = field(default="", repr=False)

    def __bool__(self) -> bool:
        return self.status == "holds"

    @property
    def unexpected(self) -> bool:
        """Whether the claim was decided, and against expectation."""
        return self.status in ("holds", "refuted") and self.status != self.expected

    def __str__(self) -> str:
        if self.status == "refuted":
            return f"{self.claim}: refuted. {self.counterexample}"
        if self.method == "sat":
            return self._by_the_solver()
        if self.method == "z3" and self.status != "skipped":
            return self._by_z3()
        if self.method == "hypothesis" and self.status == "holds":
            where = self.range.removeprefix("samples of ")
            found = f"no counterexample in {counted(self.cases, 'sample')} of {where}"
        else:
            cases = counted(self.cases, "case")
            found = f"{self.status} ({self.method}, {cases}) on {self.range}"
        if self.skipped:
            skipped = f" Skipped as too large: {', '.join(self.skipped)}."
        else:
            skipped = ""
        return f"{self.claim}: {found}.{skipped} {self.reason}".rstrip()

    def _by_the_solver(self) -> str:
        cases = ""
        if self.cases:
            many = readable(self.cases)
            if self.uncounted:
                cases = f", over {many.removeprefix('about ')}"
            else:
                cases = f", {many}"
            cases += " case" if many == "1" else " cases"
        proved = f"holds (by a SAT solver{cases}) on {self.range}."
        if self.status == "holds":
            return f"{self.claim}: {proved} {self.reason}".rstrip()
        left_open = f"{self.claim}: undecided by a SAT solver on {', '.join(self.skipped)}."
        has_a_range = not self.range.startswith(_NO_LATTICE)
        return f"{left_open} {self.reason}" + (f" It {proved}" if has_a_range else "")

    def _by_z3(self) -> str:
        proved = f"holds (by Z3) for {self.range}."
        if self.status == "holds":
            return f"{self.claim}: {proved} {self.reason}".rstrip()
        left_open = f"{self.claim}: undecided by Z3. {self.reason}"
        return left_open + (f" It {proved}" if self.lengths else "")


def name_factors(factors: Sequence[int]) -> str:
    """What to add to the name of a range, if the embedding's n is among the variables."""
    return f", n ∈ {{{', '.join(map(str, factors))}}}" if factors else ""


def name_lengths(lengths: Sequence[int]) -> str:
    """A short name for some lengths.

    >>> name_lengths([3]), name_lengths([0, 1, 2]), name_lengths([0, 2])
    ('ℓ = 3', 'ℓ ≤ 2', 'ℓ ∈ {0, 2}')
    """
    if len(lengths) == 1:
        return f"ℓ = {lengths[0]}"
    if list(lengths) == list(range(len(lengths))):
        return f"ℓ ≤ {lengths[-1]}"
    return f"ℓ ∈ {{{', '.join(map(str, lengths))}}}"


def name_sets(sets: Sequence[Sublattice]) -> str:
    """A short name for some lattices, intervals and restrictions."""
    whole = [(S.ell, S.C) for S in sets if isinstance(S, FlowLattice)]
    parts = [excerpt(str(S), 200) for S in sets if not isinstance(S, FlowLattice)]
    if whole or not parts:
        parts.insert(0, name_lattices(whole))
    return "; ".join(parts)


def name_lattices(lattices: Iterable[tuple[int, int]]) -> str:
    """A short name for a set of lattices.

    >>> name_lattices([(1, 1), (1, 2), (1, 3), (2, 1), (2, 3)])
    'F(1,≤3), F(2,1), F(2,3)'
    """
    chosen = set(lattices)
    names = []
    for ell in sorted({ell for ell, _ in chosen}):
        capacities = sorted(C for length, C in chosen if length == ell)
        if len(capacities) == capacities[-1] > 1:
            names.append(f"F({ell},≤{capacities[-1]})")
        else:
            names += [f"F({ell},{C})" for C in capacities]
    return ", ".join(names) or _NO_LATTICE


def name_sampled(sizes: Sequence[tuple[int, int]]) -> str:
    """A short name for the lattices that Hypothesis draws from."""
    ell, C = (max(column) for column in zip(*sizes, strict=True))
    if len(sizes) < 21:
        return name_lattices(sizes)
    windows = max((C + 1) ** (ell + 1) for ell, C in sizes)
    name = f"ℓ ≤ {ell}, C ≤ {C}"
    return f"{name}, (C+1)^(ℓ+1) ≤ {windows}" if windows < (C + 1) ** (ell + 1) else name
