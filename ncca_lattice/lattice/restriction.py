"""`Restriction`: the flows whose rules meet some conditions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..flows import tables
from ..flows.flow import FlowSum, left_table, unchecked_flow
from ..flows.words import Word, contents, first_word_apart
from ..support.errors import InputError
from .engine import Engine
from .membership import ordered_ends, require_member
from .quotient import Quotient
from .restricting.conditions import Batch, of_ends
from .restricting.contradiction import contradiction, graph_of
from .restricting.system import System
from .sublattice import Sublattice

if TYPE_CHECKING:
    import networkx as nx


class Restriction(Sublattice):
    """The flows whose rules meet some conditions. Make one with `F.restrict` or `fit`.

    A restriction has the methods of an `Interval`, but is seldom an interval: a flow between two of
    its flows need not belong to it. So a cover may add 1 at several words. Its flows are written
    with its `r2`, so `Rule(f)` is the automaton that meets the conditions.

    Parameters
    ----------
    system : private
        The conditions, as `restrict` collects them.

    Examples
    --------
    >>> from ncca_lattice import FlowLattice
    >>> F = FlowLattice(2, 2)
    >>> S = F.restrict(windows={"121": 1})
    >>> S.count(), (S.bottom, S.top) == (F.bottom, F.top), S.outputs("120")
    (82, True, (0, 2))
    """

    def __init__(self, system: System) -> None:
        if not isinstance(system, System):
            raise TypeError("Make a restriction with F.restrict(...) or fit(...).")
        self._system = system
        ell, C, r2, batches, _ = system
        graph = graph_of(batches, ell, C, r2)
        lower = graph.least_flow()
        if lower is None:
            raise contradiction(batches, ell, C, r2)
        upper = graph.gather(contents(ell, C))
        self._bottom = unchecked_flow(ell, C, r2, table=lower)
        self._top = unchecked_flow(ell, C, r2, table=upper)
        self._graph = graph.within(lower, upper)

    @property
    def r2(self) -> int:
        """The number of cells to the right in the window of its rules."""
        return self._system.r2

    @property
    def unused_cells(self) -> int:
        """The number of observed cells after a first row that were not used, because the cell or a
        cell in its window is unknown or cropped off."""
        return self._system.cells[1]

    def interval(self, bottom: FlowSum, top: FlowSum) -> Restriction:
        """The flows h of the restriction with bottom ≤ h ≤ top. Both ends must belong to it."""
        ends = ordered_ends(require_member(self, bottom), require_member(self, top))
        return Restriction(self._system.plus(of_ends(*ends, self.r2)))

    def minimal_hasse(self) -> nx.DiGraph[FlowSum]:
        """The same as `poset()`."""
        return self.poset()

    def telling_window(self) -> Word | None:
        """A window to observe next: the first to which the least and the greatest rule give
        different new states. None if the restriction has only one rule."""
        least, greatest = (tables.outputs(left_table(f), self.C) for f in (self.bottom, self.top))
        return first_word_apart(least, greatest, self.ell + 1, self.C)

    def __eq__(self, other: object) -> bool:
        """Two restrictions are equal if they have the same rules, whatever their conditions."""
        if not isinstance(other, Restriction):
            return NotImplemented
        if (self.r2, self._bottom, self._top) != (other.r2, other._bottom, other._top):
            return False
        if self._graph == other._graph:
            return True
        is_within_other = self._engine.poset.meets(other._graph.extra)
        return is_within_other and other._engine.poset.meets(self._graph.extra)

    def __hash__(self) -> int:
        return hash((self.r2, self._bottom, self._top))

    def __reduce__(self) -> tuple[Any, ...]:
        ell, C, r2, batches, cells = self._system
        return _solved, (ell, C, r2, [*map(tuple, batches)], cells)

    def __str__(self) -> str:
        return str(self._system)

    def __repr__(self) -> str:
        return f"<Restriction: {self}>"

    @cached_property
    def _engine(self) -> Engine:
        return Engine(self._graph, self._bottom, self._top, str(self))

    def _conditions(self, r2: int) -> System:
        return self._system

    def _between(self, bottom: FlowSum, top: FlowSum, r2: int | None) -> Restriction:
        return self.interval(bottom, top)

    def _restricted(self, system: System) -> Restriction:
        return Restriction(system)

    def _divided(self, words: Any, identify: Any) -> Quotient:
        return Quotient(self, words, identify)

    def _rules_r2(self, r2: int | None) -> int:
        asked = super()._rules_r2(r2)
        if asked != self.r2:
            raise InputError(
                f"The conditions were put to rules with r2 = {self.r2}, and r2 = {asked} gives "
                "other automata. Leave r2 out, or give it when you first restrict the lattice."
            )
        return asked


def _solved(
    ell: int, C: int, r2: int, given: Sequence[Sequence[Any]], cells: tuple[int, int]
) -> Restriction:
    """Stored pickles call this by name, with each batch as a plain tuple."""
    return Restriction(System(ell, C, r2, tuple(Batch(*fields) for fields in given), cells))
