"""`Restriction`: the flows whose rules meet some conditions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..flows import tables
from ..flows.flow import FlowSum, left_table, unchecked_flow
from ..flows.words import Word, contents, table_size, words_at
from ..support.errors import InputError
from ..support.integers import as_int, counted
from .engine import Engine
from .interval import Interval
from .poset import invariants
from .restricting.conditions import Batch, of_differences, of_ends, of_patterns
from .restricting.contradiction import contradiction, graph_of
from .restricting.observed import as_pictures, sightings
from .sublattice import Sublattice, engine_of, require_member

if TYPE_CHECKING:
    import networkx as nx

_NAMED = 3  # conditions in the name of a restriction


class Restriction(Sublattice):
    """The flows whose rules meet some conditions. Make one with `F.restrict` or `fit`.

    It answers all that an `Interval` does, but is seldom one: a flow between two of its flows
    need not belong to it. So a cover may add 1 at several words, and `rank_sizes` goes by the
    height in the restriction, which need not be `f.rank`. Its flows are written with its `r2`, so
    `Rule(f)` is the automaton that meets the conditions.

    Examples
    --------
    >>> from ncca_lattice import FlowLattice
    >>> F = FlowLattice(2, 2)
    >>> S = F.restrict(windows={"121": 1})
    >>> S.count(), (S.bottom, S.top) == (F.bottom, F.top), S.outputs("120")
    (82, True, (0, 2))
    """

    _batches: tuple[Batch, ...]
    _cells: tuple[int, int]  # the observed ones that were used, and those that could not be

    def __init__(self) -> None:
        raise TypeError("Make a restriction with F.restrict(...) or fit(...).")

    @property
    def r2(self) -> int:
        """The number of cells to the right in the window of its rules."""
        return self._top.r2

    @property
    def unused_cells(self) -> int:
        """The observed cells after a first row that say nothing, since they or a cell in their
        window are unknown or cropped off."""
        return self._cells[1]

    def interval(self, bottom: FlowSum, top: FlowSum) -> Restriction:
        """Its flows between two of them, both included."""
        ends = Interval(require_member(self, bottom), require_member(self, top))
        batches = [*self._batches, of_ends(ends.bottom, ends.top, self.r2)]
        return _solved(self.ell, self.C, self.r2, batches, self._cells)

    def minimal_hasse(self) -> nx.DiGraph[FlowSum]:
        """The Hasse diagram of `join_irreducibles()`, with edges from lower to upper."""
        from .graphs import digraph

        nodes, covers = self.join_irreducibles(), self._engine.poset_covers()
        of = "minimal" if self._engine.is_whole_lattice else "poset"
        return digraph(nodes, covers, of=of, ell=self.ell, C=self.C)

    def telling_window(self) -> Word | None:
        """The first window whose new state tells its least rule from its greatest, and so is worth
        observing next. None if it has only one rule."""
        least, greatest = (tables.outputs(left_table(f), self.C) for f in (self.bottom, self.top))
        differing = np.flatnonzero(least != greatest)
        return words_at(differing[:1], self.ell + 1, self.C)[0] if len(differing) else None

    def __eq__(self, other: object) -> bool:
        """Whether they have the same rules. For other conditions, that may take their posets."""
        if not isinstance(other, Restriction):
            return NotImplemented
        if (self.r2, self._bottom, self._top) != (other.r2, other._bottom, other._top):
            return False
        return self._engine.graph == other._engine.graph or all(
            outer.graph.allows(table)
            for inner, outer in ((self._engine, other._engine), (other._engine, self._engine))
            for table in invariants.join_irreducibles(inner.small_poset)
        )

    def __hash__(self) -> int:
        return hash((self.r2, self._bottom, self._top))

    def __reduce__(self) -> tuple[Any, ...]:
        return _solved, (self.ell, self.C, self.r2, [*map(tuple, self._batches)], self._cells)

    def __str__(self) -> str:
        stated = [batch for batch in self._batches if batch.kind != "cell"]
        if (many := sum(len(batch.least) for batch in stated)) > _NAMED:
            parts = [counted(many, "condition")]
        else:
            parts = [str(x.condition(i, self.C)) for x in stated for i in range(len(x.least))]
        used, unused = self._cells
        if used or unused:
            parts.append(
                counted(used, "observed cell") + f" ({unused:,} more unused)" * (unused > 0)
            )
        return f"F({self.ell},{self.C}) with " + " and ".join([f"r2 = {self.r2}", *parts])

    def __repr__(self) -> str:
        return f"<Restriction: {self}>"

    @cached_property
    def _engine(self) -> Engine:
        graph = graph_of(self._batches, self.ell, self.C, self.r2)
        graph = graph.within(left_table(self._bottom), left_table(self._top))
        return Engine(graph, self._bottom, self._top, str(self))


def restricted(
    F: Sublattice, windows: Any, flux: Any, differences: Any, rows: Any, ring: bool, r2: int | None
) -> Restriction:
    """What `F.restrict` does."""
    ell, C, r2 = F.ell, F.C, r2_for(F, r2)
    table_size(ell + 1, C)
    if isinstance(F, Restriction):
        batches, cells = list(F._batches), F._cells  # noqa: SLF001
    elif engine_of(F).is_whole_lattice:
        batches, cells = [], (0, 0)
    else:
        batches, cells = [of_ends(F.bottom, F.top, r2)], (0, 0)
    batches += [] if windows is None else [of_patterns("window", windows, ell, C)]
    batches += [] if flux is None else [of_patterns("flux", flux, ell, C)]
    batches += [] if differences is None else [of_differences(differences, ell, C)]
    if rows is not None:
        pictures = as_pictures(rows, C, ring)
        seen = sightings(pictures, ell, C, r2)
        if clash := seen.clash(pictures):
            raise contradiction([seen.conditions(ell, C).only(clash)], ell, C, r2)
        batches.append(seen.conditions(ell, C))
        cells = cells[0] + seen.used, cells[1] + seen.unused
    return _solved(ell, C, r2, batches, cells)


def r2_for(F: Sublattice, r2: int | None) -> int:
    """The r2 of a sublattice's rules: its own if it has one, or else this one or ⌊ℓ/2⌋."""
    own = F.r2 if isinstance(F, Restriction) else None
    if r2 is None:
        return F.ell // 2 if own is None else own
    r2 = as_int("r2", r2, most=F.ell)
    if own not in (None, r2):
        raise InputError(
            f"The conditions were put to rules with r2 = {own}, and those with r2 = {r2} are other "
            "automata. Leave r2 out, or give it when you first restrict the lattice."
        )
    return r2


def _solved(
    ell: int, C: int, r2: int, given: Sequence[Sequence[Any]], cells: tuple[int, int]
) -> Restriction:
    """Stored pickles call this by name, with each batch as a plain tuple."""
    batches = tuple(Batch(*fields) for fields in given if len(fields[1]))
    graph = graph_of(batches, ell, C, r2)
    lower = graph.least_flow()
    if lower is None:
        raise contradiction(batches, ell, C, r2)
    upper = graph.gather(contents(ell, C))
    result = object.__new__(Restriction)
    bottom, top = (unchecked_flow(ell, C, r2, table=table) for table in (lower, upper))
    vars(result).update(_bottom=bottom, _top=top, _batches=batches, _cells=cells)
    return result
