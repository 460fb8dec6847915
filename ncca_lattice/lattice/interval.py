"""`Interval`: the flows between two flows."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..flows.flow import FlowSum, MinFlow, as_flow
from ..flows.words import spell
from ..support.advice import worded
from ..support.errors import InputError, excerpt
from .sublattice import PositionError, Sublattice, require_member

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["Interval", "PositionError"]  # Stored pickles look for both here.


class Interval(Sublattice):
    """The flows h with bottom ≤ h ≤ top, a distributive lattice. Make one with `F.interval`.

    Flows are listed in lexicographic order of their left tables, so each comes after all flows
    below it. The *minimal flows* of an interval are those below its top and not below its bottom.

    Parameters
    ----------
    bottom, top : FlowSum or Rule
        The least and the greatest flow.

    Examples
    --------
    >>> Interval(MinFlow("11", 1, C=1), MinFlow("11", 2, C=1)).count()
    4
    """

    def __init__(self, bottom: FlowSum, top: FlowSum) -> None:
        bottom, top = as_flow(bottom), as_flow(top)
        word = bottom.exceeds_at(top)
        if word is not None:
            raise InputError(
                f"There is no interval from {excerpt(str(bottom))} to {excerpt(str(top))}: the "
                f"first is greater at the word {excerpt(spell(word, top.C))}. Give the lower one "
                f"first; {worded(shell='`compare` finds', python='& and | give')} the meet and "
                "join of two that are incomparable."
            )
        self._bottom, self._top = bottom.with_r2(0), top.with_r2(0)

    def interval(self, bottom: FlowSum, top: FlowSum) -> Interval:
        """The flows between two of this lattice's flows, both included."""
        return Interval(require_member(self, bottom), require_member(self, top))

    def minimal_hasse(self) -> nx.DiGraph[MinFlow]:
        """The Hasse diagram of the minimal flows, with edges from lower to upper."""
        from .graphs import digraph

        covers, nodes = self._engine.poset_covers(), self.minimal_flows()
        return digraph(nodes, covers, of="minimal", ell=self.ell, C=self.C)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Interval):
            return NotImplemented
        return (self._bottom, self._top) == (other._bottom, other._top)

    def __hash__(self) -> int:
        return hash((self._bottom, self._top))

    def __reduce__(self) -> tuple[Any, ...]:
        return Interval, (self._bottom, self._top)

    def __str__(self) -> str:
        return f"[{self._bottom}, {self._top}] in F({self.ell},{self.C})"

    def __repr__(self) -> str:
        return f"FlowLattice(ell={self.ell}, C={self.C}).interval({self._bottom!r}, {self._top!r})"
