"""`Interval`: the flows between two flows."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..flows.flow import FlowSum, MinFlow, as_flow
from ..support.integers import as_int
from .membership import ordered_ends, require_member
from .quotient import Quotient
from .radii import radii_of, warn_of_shifts
from .restricting.conditions import of_ends
from .restricting.system import System
from .restriction import Restriction
from .sublattice import PositionError, Sublattice

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["Interval", "PositionError"]  # Stored pickles look for both here.


class Interval(Sublattice):
    """The flows h with bottom ≤ h ≤ top, a distributive lattice. Make one with `F.interval`.

    If the ends are rules, the interval has their `r2`, and its flows are written with it. So
    `Rule(f)` is the automaton between the two.

    Parameters
    ----------
    bottom, top : FlowSum or Rule
        The least and the greatest flow.
    r2 : int, optional
        The cells to the right in the window of its rules, in place of that of the ends.

    Warns
    -----
    UserWarning
        If the ends are rules that differ in r2. The interval then has none.

    Examples
    --------
    >>> Interval(MinFlow("11", 1, C=1), MinFlow("11", 2, C=1)).count()
    4
    """

    _r2: int | None = None

    def __init__(self, bottom: FlowSum, top: FlowSum, r2: int | None = None) -> None:
        lower, upper = ordered_ends(as_flow(bottom), as_flow(top))
        if r2 is None:
            radii = radii_of([bottom, top])
        else:
            radii = {as_int("r2", r2, most=upper.ell)}
        warn_of_shifts(radii)
        self._r2 = radii.pop() if len(radii) == 1 else None
        self._bottom = lower.with_r2(self._r2 or 0)
        self._top = upper.with_r2(self._r2 or 0)

    @property
    def r2(self) -> int | None:
        """The cells to the right in the window of its rules; None if the set has only flows."""
        return self._r2

    def interval(self, bottom: FlowSum, top: FlowSum) -> Interval:
        """The flows h with bottom ≤ h ≤ top. Both ends must belong to this lattice."""
        for end in (bottom, top):
            require_member(self, end)
        return Interval(bottom, top, self._r2)

    def minimal_hasse(self) -> nx.DiGraph[MinFlow]:
        """Like `poset()`, but its nodes are the `minimal_flows()`, which need not be members."""
        covers = self._engine.poset_covers()
        return self._digraph(self.minimal_flows(), covers, "minimal", "minimal flow")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Interval):
            return NotImplemented
        return (self._r2, self._bottom, self._top) == (other._r2, other._bottom, other._top)

    def __hash__(self) -> int:
        return hash((self._bottom, self._top))

    def __reduce__(self) -> tuple[Any, ...]:
        return Interval, (self._bottom, self._top, self._r2)

    def __str__(self) -> str:
        radius = "" if self._r2 is None else f" with r2 = {self._r2}"
        return f"[{self._bottom}, {self._top}] in F({self.ell},{self.C}){radius}"

    def __repr__(self) -> str:
        ends = [repr(f) if self._r2 is None else f"Rule({f!r})" for f in (self._bottom, self._top)]
        return f"FlowLattice(ell={self.ell}, C={self.C}).interval({', '.join(ends)})"

    def _conditions(self, r2: int) -> System:
        system = System(self.ell, self.C, r2)
        if self._engine.is_whole_lattice:
            return system
        return system.plus(of_ends(self._bottom, self._top, r2))

    def _between(self, bottom: FlowSum, top: FlowSum, r2: int | None) -> Interval:
        return Interval(bottom, top, r2 if self._r2 is None else self._r2)

    def _restricted(self, system: System) -> Restriction:
        return Restriction(system)

    def _divided(self, words: Any, identify: Any) -> Quotient:
        return Quotient(self, words, identify)
