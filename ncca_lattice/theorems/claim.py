"""How a claim is stated: its wording, what it ranges over, and the code that tests one case."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from ..flows.words import Word
from ..lattice.lattice import FlowLattice
from ..support.errors import InputError, LimitError, excerpt
from .result import Expectation
from .rows import Row

Size = tuple[int, int]  # (ℓ, C)


class Draw(Protocol):
    """A source of random choices, in which smaller numbers make simpler cases."""

    def up_to(self, most: int) -> int: ...

    def letters(self, many: int, most: int) -> Word: ...


class Failure(NamedTuple):
    """Why a case fails, and commands that show it. A test of many cases names the `case`."""

    text: str
    replay: tuple[str, ...] = ()
    case: tuple[Any, ...] | None = None


@dataclass(frozen=True)
class Variable:
    """Something that a claim ranges over, in a given lattice.

    `count` is None if there are too many values to count. The `values` of a variable `in_blocks`
    each hold as many cases as their length says. `draw` is also given a word, near which the words
    of one case lie.
    """

    count: Callable[[FlowLattice], int | None]
    values: Callable[[FlowLattice], Iterable[Any]]
    draw: Callable[[Draw, FlowLattice, Word], Any]
    in_blocks: bool = False


@dataclass(frozen=True)
class Check:
    """`test(F, *values)` returns a Failure or None.

    A test that works on arrays says in `entries` how many table entries a case has, and in `covers`
    how many cases it goes through by itself. `of_single_flows` marks a claim about each flow.

    For Hypothesis, `draw` makes all values of a case together, so that they meet a premise, and
    `could_fail` says whether a case could have failed.
    """

    over: tuple[Variable, ...]
    test: Callable[..., Failure | None]
    entries: Callable[[FlowLattice], int | None] | None = None
    covers: Callable[[FlowLattice], int | None] = lambda F: 1
    of_single_flows: bool = False
    needs_tables: bool = True
    draw: Callable[[Draw, FlowLattice, Word], Sequence[Any]] | None = None
    could_fail: Callable[..., bool] | None = None
    is_users: bool = False

    def failure(self, F: FlowLattice, values: Sequence[Any]) -> Failure | None:
        """The test's verdict. If the package refuses what the claim says it takes, that fails."""
        try:
            return self.test(F, *values)
        except (InputError, AssertionError) as error:
            if self.is_users or isinstance(error, LimitError):
                raise
            return Failure(f"the package refuses a case: {excerpt(str(error), 200)}")


@dataclass(frozen=True)
class Statement:
    """`holds(algebra, *values)` for all values of the variables; see formula.py.

    Z3 splits cases on which term of the formula gives each of the first `split` values of m.
    """

    over: tuple[Variable, ...]
    holds: Callable[..., Any]
    split: int = 0


@dataclass(frozen=True)
class Claim:
    """A statement, with a way to examine it for each method that applies.

    `false_in(ℓ, C)` says where it is expected to fail, and `applies(ℓ, C)` where it speaks. The
    overview sums it up in the `row`, or else in one of its own. `coq` names the statements in
    proofs_check/coq/Statements.v that prove it for all ℓ and C; `verify` does not run those.
    """

    name: str
    place: str
    wording: str
    exhaustive: Check | None = None
    hypothesis: Check | None = None
    z3: Statement | None = None
    sympy: Callable[[int], Iterable[tuple[str, Any]]] | None = None  # terms that must vanish
    false_in: Callable[[int, int], bool] | None = None
    applies: Callable[[int, int], bool] = lambda ell, C: True
    row: Row | None = None
    coq: tuple[str, ...] = ()
    only_in: Size | None = None  # the lattice of a claim about one rule

    def expected(self, sizes: Iterable[Size]) -> Expectation:
        fails = self.false_in is not None and any(self.false_in(*size) for size in sizes)
        return "refuted" if fails else "holds"


class Settings(NamedTuple):
    """The range and effort of a run. ℓ and C are None unless the user fixed them."""

    ell: int | None = None
    C: int | None = None
    deep: bool = False
    seed: int = 0
    timeout: float = 60.0
    run: int = 0  # It tells one call of `verify` from another.

    def admits(self, size: Size) -> bool:
        return self.ell in (None, size[0]) and self.C in (None, size[1])

    def narrow(self, sizes: Iterable[Size]) -> list[Size]:
        """Those of the sizes that were asked for; if none was, the least that is."""
        asked = [size for size in sizes if self.admits(size)]
        return asked or [(1 if self.ell is None else self.ell, self.C or 1)]
