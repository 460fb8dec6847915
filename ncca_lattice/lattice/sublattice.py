"""`Sublattice`: all that can be asked of a lattice, an interval or a restriction."""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ..flows.flow import (
    FlowSum,
    MinFlow,
    as_flow,
    left_table,
    require_same_lattice,
    unchecked_flow,
    unchecked_flows,
    unchecked_minimal,
)
from ..flows.words import WordLike, as_word, spell, table_size, word_index, words_at
from ..support.advice import worded
from ..support.errors import InputError, LimitError, excerpt
from ..support.files import PathLike
from ..support.integers import Array, as_int, readable
from ..support.notebook import html_table
from .counting.estimation import estimate
from .engine import Engine
from .estimate import Estimate
from .listing.of_rank import blocks_of_rank
from .listing.walk import first_of_their_class, skip, take
from .poset import invariants, width
from .poset.covers import lattice_covers
from .poset.graph import Graph
from .radii import radii_of
from .restricting.conditions import Bounds, Pattern, of_differences, of_order, of_patterns
from .restricting.system import System

if TYPE_CHECKING:
    import networkx as nx
    import sympy

    from .restriction import Restriction

_Node = TypeVar("_Node", bound=FlowSum)
_SHOWN_AT_ONCE = 100  # minimal flows; a notebook must not wait for a count


class PositionError(InputError, IndexError):
    """A position outside the listing."""


class Sublattice(ABC):
    """Flows that are closed under meet and join, and so form a distributive lattice.

    Flows are listed in lexicographic order of their left tables, so each comes after all flows
    below it. If the set has an `r2`, its flows are written with that.
    """

    _bottom: FlowSum
    _top: FlowSum

    @property
    def ell(self) -> int:
        """The flow length."""
        return self._top.ell

    @property
    def C(self) -> int:
        """The capacity."""
        return self._top.C

    @property
    @abstractmethod
    def r2(self) -> int | None:
        """The cells to the right in the window of its rules; None if the set has only flows."""

    @property
    def bottom(self) -> FlowSum:
        """The least flow."""
        return self._bottom

    @property
    def top(self) -> FlowSum:
        """The greatest flow."""
        return self._top

    def restrict(
        self,
        *,
        windows: Mapping[Pattern, Bounds] | None = None,
        flux: Mapping[Pattern, Bounds] | None = None,
        differences: Iterable[tuple[WordLike, WordLike, int]] = (),
        rows: Any = None,
        ring: bool = True,
        r2: int | None = None,
        order_preserving: bool = False,
    ) -> Restriction:
        """The flows whose rules meet some conditions. They form a distributive lattice again.

        Parameters
        ----------
        windows : dict, optional
            For a window of ℓ + 1 cells, its new state, or a pair with the least and the greatest
            one. In a window, ``*`` is any letter, and in a pair, None is no bound.
        flux : dict, optional
            The same for the two-sided flow at words of ℓ letters.
        differences : iterable of (word, word, int), optional
            Each (a, b, c) asks for f(a) - f(b) ≤ c, in the two-sided flow.
        rows : array_like or list of array_like, optional
            Observed states, with time 0 first. -1 is an unknown cell. A cell is used if it and
            its whole window in the row before are known.
        ring : bool, default True
            Whether the rows close up to rings. False is for a cropped picture.
        r2 : int, optional
            The cells to the right in the window. By default this set's own `r2`, or else ⌊ℓ/2⌋.
        order_preserving : bool, default False
            Keep only the rules under which no ring overtakes another.

        Returns
        -------
        Restriction
            Its least and greatest flow are known at once. All else is worked out on demand.

        Raises
        ------
        NoFlowError
            If no rule meets the conditions. It names some that contradict each other.

        Examples
        --------
        >>> from ncca_lattice import FlowLattice
        >>> forward = FlowLattice(2, 2).restrict(flux={"**": (0, None)})
        >>> forward.count(), forward.restrict(windows={"121": 1}).count()
        (43, 23)
        """
        ell, C, r2 = self.ell, self.C, self._rules_r2(r2)
        table_size(ell + 1, C)
        system = self._conditions(r2)
        if windows is not None:
            system = system.plus(of_patterns("window", windows, ell, C))
        if flux is not None:
            system = system.plus(of_patterns("flux", flux, ell, C))
        if differences is not None:
            system = system.plus(of_differences(differences, ell, C))
        if order_preserving:
            system = system.plus(of_order(ell, C, r2))
        return self._restricted(system if rows is None else system.observing(rows, ring))

    def outputs(self, window: WordLike) -> tuple[int, int]:
        """The least and the greatest new state that the set's rules give to a window."""
        u, poset = as_word(window, self.C, self.ell + 1), self._engine.poset
        before, after = word_index(u[:-1], self.C), word_index(u[1:], self.C)
        fall, rise = poset.most_excess(after)[before], poset.most_excess(before)[after]
        return u[-1] - int(fall), u[-1] + int(rise)

    def __contains__(self, member: object) -> bool:
        """A flow belongs to the set however it is written. A rule must also have the set's r2."""
        flow = getattr(member, "two_sided", member)
        if not isinstance(flow, FlowSum) or (flow.ell, flow.C) != (self.ell, self.C):
            return False
        if _has_other_radii(self, member):
            return False
        graph = self._engine.graph
        is_between = self._bottom <= flow <= self._top
        return is_between and (graph.is_plain or bool(graph.allows(left_table(flow))))

    # Counting

    def count(self, *, folder: PathLike | None = None, scheduler: str | None = None) -> int:
        """The exact number of flows. There is no `len`, which could not hold the large ones.

        Parameters
        ----------
        folder : str or path, optional
            The finished parts of a long count are kept here, and a later call resumes.
        scheduler : str, optional
            The address of a Dask scheduler, on which the parts then run in place of threads.

        Raises
        ------
        LimitError
            If it has too many minimal flows, or needs too much memory. `estimate` goes further.

        Examples
        --------
        >>> from ncca_lattice import FlowLattice
        >>> FlowLattice(3, 2).count()
        5448642
        """
        if folder is None and scheduler is None:
            return self._engine.count()
        return self._engine.resumable_count(folder, scheduler)

    def estimate(self, *, particles: int = 10_000, seed: int | None = None) -> Estimate:
        """An estimate of the count, for lattices beyond exact reach.

        Parameters
        ----------
        particles : int, default 10000
            The states that each of 32 runs keeps. More make the estimate more exact.
        seed : int, optional
            The seed of the random choices.

        Examples
        --------
        >>> from ncca_lattice import FlowLattice
        >>> round(FlowLattice(2, 2).estimate(seed=1).value)
        144
        """
        return estimate(
            self._engine.counter, particles, None if seed is None else as_int("seed", seed)
        )

    def rank_sizes(self) -> list[int]:
        """The number of flows at each height above the bottom, counted in covers.

        In a lattice or an interval, the height of f is `f.rank - bottom.rank`. In a restriction a
        cover may add more than 1 to `f.rank`, so the heights are not those of `flows(rank=)`.
        """
        return self._engine.counter.rank_sizes()

    def rank_polynomial(self) -> sympy.Poly:
        """The polynomial in q whose coefficients are the rank sizes."""
        import sympy

        return sympy.Poly(self.rank_sizes()[::-1], sympy.Symbol("q"))

    # Listing, indexing and sampling

    def tables(
        self,
        start: int = 0,
        stop: int | None = None,
        *,
        representatives: bool = False,
        rank: int | None = None,
    ) -> Iterator[Array]:
        """The left tables of the flows, in blocks with one flow a row. Memory stays constant.

        Parameters
        ----------
        start, stop : int, optional
            The positions in the listing, as in `range`. Only a `start` above 0 needs a count.
        representatives : bool, default False
            Keep only the first flow of each class under reflection and conjugation.
        rank : int, optional
            List only the flows f with this `f.rank`, and go straight to them.

        Returns
        -------
        iterator of ndarray
            The blocks have the narrowest signed integer type that fits.

        Examples
        --------
        >>> from ncca_lattice import FlowLattice
        >>> next(FlowLattice(2, 1).tables(1, 3)).tolist()
        [[0, 0, 0, 1], [0, 1, 0, 1]]
        """
        start = as_int("start", start)
        many = None if stop is None else max(0, as_int("stop", stop) - start)
        if rank is None:
            blocks = self._engine.blocks(start, many)
        else:
            rank = min(as_int("rank", rank), 2**62)
            blocks = take(skip(blocks_of_rank(self._engine.poset, rank), start), many)
        if representatives:
            kept = (first_of_their_class(self._engine.poset, block) for block in blocks)
            return (block for block in kept if len(block))
        return blocks

    def flows(
        self,
        start: int = 0,
        stop: int | None = None,
        *,
        representatives: bool = False,
        rank: int | None = None,
    ) -> Iterator[FlowSum]:
        """The flows, one at a time, in the order of listing. Memory stays constant.

        Parameters
        ----------
        start, stop : int, optional
            The positions in the listing, as in `range`. Only a `start` above 0 needs a count.
        representatives : bool, default False
            Keep only the first flow of each class under reflection and conjugation.
        rank : int, optional
            List only the flows f with this `f.rank`, and go straight to them.

        Returns
        -------
        iterator of FlowSum
            `tables` is much faster, if the values are all that you need.

        Examples
        --------
        >>> from ncca_lattice import FlowLattice
        >>> print(*FlowLattice(3, 1).flows(rank=3))
        m(101,1) m(001,1)
        """
        for block in self.tables(start, stop, representatives=representatives, rank=rank):
            for at in range(0, len(block), 1024):
                yield from unchecked_flows(block[at : at + 1024], self.ell, self.C, self._top.r2)

    def __iter__(self) -> Iterator[FlowSum]:
        return self.flows()

    def __getitem__(self, position: int) -> FlowSum:
        """The flow at a position of the listing; negative positions count from the end."""
        if isinstance(position, slice):
            raise TypeError("A lattice takes no slices. Use flows(start, stop).")
        if isinstance(position, Fraction):
            position = as_int("A position", position, least=None)
        position, total = operator.index(position), self.count()
        if not -total <= position < total:
            raise PositionError(
                f"There is no position {readable(position)} among {readable(total)} flows."
            )
        return self._flow(self._engine.indexer.table_at(position % total))

    def index(self, flow: FlowSum) -> int:
        """The position of a flow in the listing."""
        return self._engine.indexer.position_of(left_table(require_member(self, flow)))

    def sample(self, n: int = 1, *, seed: int | None = None) -> list[FlowSum]:
        """Independent and exactly uniform flows.

        Parameters
        ----------
        n : int, default 1
            How many.
        seed : int, optional
            With the same seed, a longer sample extends a shorter one.

        Returns
        -------
        list of FlowSum
            A flow may occur more than once.

        Examples
        --------
        >>> from ncca_lattice import FlowLattice
        >>> F = FlowLattice(3, 2)
        >>> F.sample(5, seed=1)[:2] == F.sample(2, seed=1)
        True
        """
        return list(map(self._flow, self._engine.sampled_tables(n, seed)))

    # Structure

    def minimal_flow_count(self) -> int:
        """The number of `minimal_flows()`, and so of the covers from the bottom up to the top."""
        return self._engine.size

    def minimal_flows(self) -> list[MinFlow]:
        """A minimal flow m(a,k) for each join-irreducible, by ascending word and k.

        These lie below the top and not below the bottom, and need not belong to the set. For the
        set's own poset take `join_irreducibles()`; in a whole lattice the two are the same. In a
        restriction several m(a,k) may give one join-irreducible, and only the first is listed.
        """
        self._engine.require_minimal_flows()
        return self._elements(slice(None))

    def join_irreducibles(self) -> list[FlowSum]:
        """For each of `minimal_flows()`, the least flow of the set that is at or above it."""
        if self._engine.is_whole_lattice:
            return [*self.minimal_flows()]
        return list(map(self._flow, invariants.join_irreducibles(self._engine.small_poset)))

    def meet_irreducibles(self) -> list[FlowSum]:
        """For each of `minimal_flows()`, the greatest flow of the set that is not above it."""
        return [
            self._flow(table) for table in invariants.meet_irreducibles(self._engine.small_poset)
        ]

    @abstractmethod
    def minimal_hasse(self) -> nx.DiGraph[Any]:
        """The Hasse diagram of the poset whose down-sets are the flows."""

    def hasse(self) -> nx.DiGraph[FlowSum]:
        """The Hasse diagram of all flows, with edges from lower to upper."""
        tables = self._engine.all_tables()
        nodes = unchecked_flows(tables, self.ell, self.C, self._top.r2)
        covers = lattice_covers(self._engine.poset, tables)
        return self._digraph(nodes, covers, "lattice", "flow")

    def poset_height(self) -> int:
        """The number of elements in a longest chain of `join_irreducibles()`."""
        return invariants.height(self._engine.poset_covers(), self._engine.size)

    def poset_width(self) -> int:
        """The size of a largest antichain of `join_irreducibles()`, and so the order dimension.

        In a whole lattice it is also the most terms that a name has, and comes from a formula, so
        ℓ and C may be large. In an interval or a restriction, a name can have more terms.
        """
        if self._engine.is_whole_lattice:
            return width.whole_width(self.ell, self.C)
        return len(self.widest_antichain())

    def widest_antichain(self) -> list[MinFlow]:
        """A largest set of `minimal_flows()` whose join-irreducibles are pairwise incomparable."""
        if not self._engine.is_whole_lattice:
            return self._elements(width.antichain_by_matching(self._engine.small_poset))
        self._engine.require_minimal_flows()
        return self._elements(width.whole_antichain(self._engine.poset))

    def cover_count(self) -> int:
        """The number of edges of `hasse()`."""
        return len(self._engine.lattice_covers)

    def maximal_chain_count(self) -> int:
        """The number of maximal chains, that is, of linear extensions of `minimal_hasse()`."""
        return invariants.maximal_chains(self._engine.lattice_covers, self.count())

    def mobius(self, lower: FlowSum, upper: FlowSum) -> int:
        """The Möbius function: ±1 if the join-irreducibles between are an antichain, else 0."""
        lower, upper = require_member(self, lower), require_member(self, upper)
        if not lower <= upper:
            return 0
        poset, gap = self._engine.poset, left_table(upper) - left_table(lower)
        between = int(gap[np.unique(poset.leader)].sum())
        maximal = int(poset.can_fall(left_table(upper))[gap > 0].sum())
        return int((-1) ** between) if between == maximal else 0

    def _repr_html_(self) -> str:
        facts: dict[str, object] = {"bottom": self._bottom, "top": self._top}
        with suppress(LimitError):
            facts["minimal flows"] = readable(self.minimal_flow_count())
            if self.minimal_flow_count() <= _SHOWN_AT_ONCE:
                facts["longest chain of them"] = self.poset_height()
                facts["largest antichain of them"] = self.poset_width()
                facts["flows"] = readable(self.count())
        return html_table([self, ""], facts.items())

    @cached_property
    def _engine(self) -> Engine:
        return Engine(Graph(self.ell, self.C), self._bottom, self._top, str(self))

    @abstractmethod
    def _conditions(self, r2: int) -> System:
        """Conditions on the rules with this r2 that give just this set."""

    @abstractmethod
    def _restricted(self, system: System) -> Restriction:
        """`Restriction(system)`. That class derives from this one, so only subclasses import it."""

    def _rules_r2(self, r2: int | None) -> int:
        if r2 is not None:
            return as_int("r2", r2, most=self.ell)
        return self.ell // 2 if self.r2 is None else self.r2

    def _digraph(
        self, nodes: Sequence[_Node], covers: Array, of: str, noun: str
    ) -> nx.DiGraph[_Node]:
        from .graphs import described, digraph

        graph = digraph(nodes, covers, of=of, ell=self.ell, C=self.C, r2=self.r2)
        return described(graph, noun, str(self))

    def _elements(self, which: slice | Array) -> list[MinFlow]:
        poset = self._engine.poset
        words, heights = words_at(poset.word[which], self.ell, self.C), poset.k[which].tolist()
        pairs = zip(words, heights, strict=True)
        return [unchecked_minimal(a, k, self.C, self._top.r2) for a, k in pairs]

    def _flow(self, table: Array) -> FlowSum:
        return unchecked_flow(self.ell, self.C, self._top.r2, table=table)


def engine_of(lattice: Sublattice) -> Engine:
    """The inside of a sublattice, for the rest of the package."""
    return lattice._engine  # noqa: SLF001


def r2_for(lattice: Sublattice, r2: int | None) -> int:
    """The r2 of a sublattice's rules: this one, or else its own, or else ⌊ℓ/2⌋. A restriction
    refuses any but its own."""
    return lattice._rules_r2(r2)  # noqa: SLF001


def _has_other_radii(lattice: Sublattice, member: Any) -> bool:
    return lattice.r2 is not None and bool(radii_of([member]) - {lattice.r2})


def require_member(lattice: Sublattice, member: FlowSum) -> FlowSum:
    """The flow, or that of a rule, if it is one of the sublattice's."""
    require_same_lattice(flow := as_flow(member), lattice.top)
    if _has_other_radii(lattice, member):
        raise InputError(
            f"The rule {excerpt(str(flow))} has r2 = {flow.r2}, and so is none of those in "
            f"{excerpt(str(lattice), 100)}. To ask about its flow alone, give `rule.flow`."
        )
    if flow not in lattice:
        raise InputError(f"{excerpt(str(flow))} lies outside {excerpt(str(lattice), 100)}.")
    return flow


def ordered_ends(bottom: FlowSum, top: FlowSum) -> tuple[FlowSum, FlowSum]:
    """The two flows, if the first is at most the second."""
    if (word := bottom.exceeds_at(top)) is not None:
        raise InputError(
            f"There is no interval from {excerpt(str(bottom))} to {excerpt(str(top))}: the "
            f"first is greater at the word {excerpt(spell(word, top.C))}. Give the lower one "
            f"first; {worded(shell='`compare` finds', python='& and | give')} the meet and "
            "join of two that are incomparable."
        )
    return bottom, top


def least_above(lattice: Sublattice, flow: FlowSum) -> FlowSum:
    """The least of a sublattice's flows that is above this one, which must be below the top."""
    flow, graph = flow | lattice.bottom, engine_of(lattice).graph
    if graph.is_plain:
        return flow
    return unchecked_flow(flow.ell, flow.C, flow.r2, table=graph.spread(left_table(flow)))
