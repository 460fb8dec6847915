"""A statement with the kinds of its arguments. Every method takes one, be it ours or a user's."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..flows.flow import FlowSum
from ..flows.words import spell
from ..lattice.lattice import FlowLattice
from ..lattice.sublattice import Sublattice
from ..rules.rule import Rule
from ..support.integers import counted
from ..support.stand_ins import is_stand_in
from ..support.user_functions import Outcome, outcome_of
from .counterexamples import Failure, show
from .kinds import FACTOR, FACTORS, Kind
from .result import Method, Result, Status, name_factors, name_sets

NO_CASE_MEETS_IT = "No case meets the premise of `assume`, so nothing was checked."


@dataclass(frozen=True)
class Question:
    """`explain` takes the arguments of a counterexample, and says why it is one."""

    name: str
    statement: Callable[..., Any]
    kinds: tuple[Kind, ...]
    explain: Callable[..., Failure] | None = None

    def has(self, *names: str) -> bool:
        """Whether some argument is of one of these kinds."""
        return any(kind.name in names for kind in self.kinds)

    @property
    def parameters(self) -> list[str]:
        """A name for each argument."""
        try:
            own = inspect.signature(self.statement).parameters.values()
            names = [x.name for x in own if x.kind <= x.POSITIONAL_OR_KEYWORD]
        except ValueError:  # A built-in function may have no signature.
            names = []
        many = len(self.kinds)
        return names[:many] + [f"x{i + 1}" for i in range(len(names), many)]

    @property
    def factors(self) -> tuple[int, ...]:
        return FACTORS if FACTOR in self.kinds else ()

    def lattices_of(self, sizes: Iterable[tuple[int, int]]) -> list[Sublattice]:
        """The lattices with these ℓ and C. Those of length 0 have no minimal flow."""
        return [FlowLattice(ell, C) for ell, C in sizes if ell or not self.has("minimal")]

    def case_count(self, S: Sublattice) -> int | None:
        return case_count(self.kinds, S)

    def outcome(self, S: Sublattice | None, values: Sequence[Any]) -> Outcome:
        """The statement's answer in one case. An error names the case, and the set S."""

        def case() -> str:
            if any(map(_holds_an_unknown, values)):
                return "unknown values"
            if S is None:
                return repr(list(values))
            return f"{'; '.join(self._names_of(values, S.C)) or 'the lattice'} in {S}"

        return outcome_of(self.statement, values, case)

    def _names_of(self, values: Sequence[Any], C: int) -> list[str]:
        """The arguments as text, but for the lattice."""
        names = []
        for kind, parameter, value in zip(self.kinds, self.parameters, values, strict=True):
            if kind.name == "word":
                names.append(spell(value, C) or "ε")
            elif kind.name == "ring":
                names.append(f"the ring {value.tolist()}")
            elif kind.name in ("letter", "radius", "factor"):
                names.append(f"{parameter} = {value}")
            elif kind.name != "lattice":
                names.append(str(value))
        return names

    def failure(self, S: Sublattice, values: Sequence[Any]) -> Failure:
        if self.explain is not None:
            explained = self.explain(*values)
            return explained._replace(case=explained.case or tuple(values))
        named = "; ".join(self._names_of(values, S.C))
        replay = tuple(show(str(x), x.C) for x in values if isinstance(x, FlowSum | Rule))
        text = f"it is false for {named}." if named else "it is false."
        return Failure(text, replay, tuple(values))

    def result(
        self, method: Method, status: Status, cases: int, sets: Sequence[Sublattice]
    ) -> Result:
        """A result whose range is these sets."""
        where = name_sets(sets) + self.further_range()
        whole = tuple((S.ell, S.C) for S in sets if isinstance(S, FlowLattice))
        found = Result(self.name, method, status, "holds", cases, where)
        return replace(found, lattices=whole, factors=self.factors)

    def further_range(self) -> str:
        """What a range must say besides its sets."""
        widths = [kind.cells for kind in self.kinds if kind.name == "ring"]
        rings = f", rings of {counted(widths[0], 'cell')} from 0 to C" if widths else ""
        return rings + name_factors(self.factors)


def _holds_an_unknown(value: Any) -> bool:
    if type(value) is tuple:
        return any(map(is_stand_in, value))
    return is_stand_in(value.flow if type(value) is Rule else value)


def case_count(kinds: Iterable[Kind], S: Sublattice) -> int | None:
    """The number of cases, unless there are too many to count."""
    counts = [kind.count(S) for kind in kinds]
    return None if None in counts else math.prod(x or 0 for x in counts)


def refuted(so_far: Result, S: Sublattice, failure: Failure) -> Result:
    return replace(
        so_far,
        status="refuted",
        counterexample=f"In {S}: {failure.text}",
        replay=failure.replay,
        case=failure.case or (S,),
        lattice=(S.ell, S.C),
        reason="",
    )


def undecided(so_far: Result, reason: str) -> Result:
    return replace(so_far, status="undecided", reason=reason)


def by_size(sets: Iterable[Sublattice]) -> list[Sublattice]:
    return sorted(sets, key=lambda S: (S.minimal_flow_count(), S.ell, S.C))
