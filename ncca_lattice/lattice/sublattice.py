"""`Sublattice`: all that can be asked of a lattice, an interval or a restriction."""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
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
    unchecked_flow,
    unchecked_flows,
    unchecked_minimal,
)
from ..flows.words import WordLike, as_word, table_size, word_index, words_at
from ..support.errors import InputError, LimitError, excerpt
from ..support.files import PathLike
from ..support.integers import Array, as_int, readable
from ..support.notebook import html_table
from .algebra import adjoints, antichains, chains, irreducibles, orbits
from .counting.estimation import estimate
from .engine import Engine
from .estimate import Estimate
from .listing.of_rank import blocks_of_rank
from .listing.walk import first_of_their_class, skip, take
from .membership import as_written_in, has_other_radii, meets_graph, require_member
from .poset import invariants, width
from .poset.covers import lattice_covers
from .poset.graph import Graph
from .poset.order import Poset
from .radii import radii_of, warn_of_shifts
from .restricting.conditions import Bounds, Pattern, of_differences, of_order, of_patterns
from .restricting.system import System

if TYPE_CHECKING:
    import networkx as nx
    import sympy

    from ..rules.rule import Rule
    from .quotient import Quotient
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
        ell = self.ell
        C = self.C
        r2 = self._rules_r2(r2)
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
        if rows is not None:
            system = system.observing(rows, ring)
        return self._restricted(system)

    def outputs(self, window: WordLike) -> tuple[int, int]:
        """The least and the greatest new state that the set's rules give to a window."""
        u = as_word(window, self.C, self.ell + 1)
        poset = self._engine.poset
        before = word_index(u[:-1], self.C)
        after = word_index(u[1:], self.C)
        fall = poset.most_excess(after)[before]
        rise = poset.most_excess(before)[after]
        return u[-1] - int(fall), u[-1] + int(rise)

    def __contains__(self, member: object) -> bool:
        """A flow belongs to the set however it is written. A rule must also have the set's r2."""
        flow = getattr(member, "two_sided", member)
        if not isinstance(flow, FlowSum) or (flow.ell, flow.C) != (self.ell, self.C):
            return False
        if has_other_radii(self, member):
            return False
        graph = self._engine.graph
        is_between = self._bottom <= flow <= self._top
        return is_between and (graph.is_plain or meets_graph(flow, graph))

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
        if seed is not None:
            seed = as_int("seed", seed)
        return estimate(self._engine.counter, particles, seed)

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
        position = operator.index(position)
        total = self.count()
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

        References
        ----------
        Propp and Wilson, "Exact sampling with coupled Markov chains and applications to statistical
        mechanics", Random Structures and Algorithms 9, 1996.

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
        """The members that cover exactly one member, and so are no join of smaller ones.

        They come in the order of `minimal_flows()`: each is the least member at or above its
        minimal flow.
        """
        if self._engine.is_whole_lattice:
            return [*self.minimal_flows()]
        return list(map(self._flow, invariants.join_irreducibles(self._engine.small_poset)))

    def meet_irreducibles(self) -> list[FlowSum]:
        """The members that exactly one member covers, and so are no meet of greater ones.

        They come in the order of `minimal_flows()`: each is the greatest member that is not above
        its minimal flow.
        """
        return [
            self._flow(table) for table in invariants.meet_irreducibles(self._engine.small_poset)
        ]

    def poset(self) -> nx.DiGraph[FlowSum]:
        """The Hasse diagram of `join_irreducibles()`. Its down-sets are the set's flows."""
        covers = self._engine.poset_covers()
        if self._engine.is_whole_lattice:
            return self._digraph(self.join_irreducibles(), covers, "minimal", "minimal flow")
        return self._digraph(self.join_irreducibles(), covers, "poset", "join-irreducible")

    @abstractmethod
    def minimal_hasse(self) -> nx.DiGraph[Any]:
        """An older form of `poset()`, which is the one to use."""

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
        """The number of edges of `hasse()`. It needs no list of the flows."""
        return antichains.cover_count(self._engine)

    def maximal_chain_count(self) -> int:
        """The number of maximal chains, that is, of linear extensions of `poset()`."""
        return chains.maximal_chain_count(self._engine)

    def joinand_counts(self) -> list[int]:
        """How many flows have 0, 1, 2, … `joinands`, and so that many lower covers."""
        return antichains.joinand_counts(self._engine)

    def order_polynomial(self) -> sympy.Poly:
        """The polynomial Ω in n that counts the chains f₁ ≤ … ≤ fₙ₋₁, so that Ω(2) is `count()`."""
        import sympy

        coefficients = chains.order_polynomial(self._engine)
        highest_first = [sympy.QQ(x.numerator, x.denominator) for x in reversed(coefficients)]
        return sympy.Poly.from_list(highest_first, sympy.Symbol("n"), domain=sympy.QQ)

    def mobius(self, lower: FlowSum, upper: FlowSum) -> int:
        """The Möbius function: ±1 if the join-irreducibles between are an antichain, else 0."""
        lower = require_member(self, lower)
        upper = require_member(self, upper)
        if not lower <= upper:
            return 0
        poset = self._engine.poset
        gap = left_table(upper) - left_table(lower)
        between = int(gap[np.unique(poset.leader)].sum())
        maximal = int(poset.can_fall(left_table(upper))[gap > 0].sum())
        return int((-1) ** between) if between == maximal else 0

    # Algebra. Each method takes flows or rules, and writes its results with the set's r2, or else
    # with that of its first argument.

    def joinands(self, flow: FlowSum) -> list[FlowSum]:
        """The canonical join: the maximal join-irreducibles below a member. The bottom has none."""
        if self._engine.is_whole_lattice:
            member = as_written_in(self, flow)
            return [*member.terms] if member != self._bottom else []
        return self._relatives(irreducibles.joinands, flow)

    def meetands(self, flow: FlowSum) -> list[FlowSum]:
        """The canonical meet: the minimal meet-irreducibles above a member. The top has none."""
        return self._relatives(irreducibles.meetands, flow)

    def lower_covers(self, flow: FlowSum) -> list[FlowSum]:
        """The members just below a member, in the order of its `joinands`."""
        return self._relatives(irreducibles.lower_covers, flow)

    def upper_covers(self, flow: FlowSum) -> list[FlowSum]:
        """The members just above a member, in the order of its `meetands`."""
        return self._relatives(irreducibles.upper_covers, flow)

    def implies(self, f: FlowSum, g: FlowSum) -> FlowSum:
        """The relative pseudocomplement f → g: the greatest member h with f ∧ h ≤ g."""
        return self._combined(adjoints.implies, f, g)

    def difference(self, f: FlowSum, g: FlowSum) -> FlowSum:
        """What must be added to g to reach f: the least member h with f ≤ g ∨ h."""
        return self._combined(adjoints.difference, f, g)

    def least_above(self, x: FlowSum | Rule, *, r2: int | None = None) -> FlowSum | None:
        """The least member at or above a flow or a rule, which need not belong to the set.

        Parameters
        ----------
        x : FlowSum or Rule
            A flow of the same lattice, or a rule with any window and the same C. A rule is compared
            as an automaton: the result moves at least as many particles across every boundary.
        r2 : int, optional
            The cells to the right in the window of the result, if the set has no r2. By default it
            is that of `x` if `x` has the set's ℓ, and else ⌊ℓ/2⌋.

        Returns
        -------
        FlowSum or None
            The member, written with that r2, or None if no member lies above `x`.

        Examples
        --------
        >>> from ncca_lattice import FlowLattice, Rule
        >>> print(FlowLattice(2, 1).least_above(Rule.parse("quick-start")))
        m(1,1;1)
        """
        return self._nearest(adjoints.least_above, np.maximum, x, r2)

    def greatest_below(self, x: FlowSum | Rule, *, r2: int | None = None) -> FlowSum | None:
        """The greatest member at or below a flow or a rule, which need not belong to the set.

        Parameters
        ----------
        x : FlowSum or Rule
            A flow of the same lattice, or a rule with any window and the same C. A rule is compared
            as an automaton: the result never moves more particles across a boundary.
        r2 : int, optional
            The cells to the right in the window of the result, if the set has no r2. By default it
            is that of `x` if `x` has the set's ℓ, and else ⌊ℓ/2⌋.

        Returns
        -------
        FlowSum or None
            The member, written with that r2, or None if no member lies below `x`.

        Examples
        --------
        >>> from ncca_lattice import FlowLattice, Rule
        >>> Rule(FlowLattice(2, 1).greatest_below(Rule.parse("quick-start"))).code
        184
        """
        return self._nearest(adjoints.greatest_below, np.minimum, x, r2)

    def quotient(
        self,
        *,
        words: Iterable[WordLike] | None = None,
        identify: Iterable[tuple[FlowSum, FlowSum]] | None = None,
    ) -> Quotient:
        """The lattice of the classes of a congruence. The set itself may be too large to count.

        Parameters
        ----------
        words : iterable of words, optional
            Two flows are alike if they agree at these words.
        identify : iterable of pairs of FlowSum or Rule, optional
            The two members of each pair are alike, and so is all that meets and joins then force.
            With `words` too, flows are alike for either reason.

        Returns
        -------
        Quotient
            It can be counted, listed and drawn.

        Examples
        --------
        >>> from ncca_lattice import FlowLattice
        >>> F = FlowLattice(2, 1)
        >>> F.quotient(words=["10"]).count(), F.quotient(identify=[(F[1], F[2])]).count()
        (2, 4)
        """
        return self._divided(words, identify)

    def rowmotion(self, flow: FlowSum) -> FlowSum:
        """The join of the least join-irreducibles that are not below a member."""
        return irreducibles.rowmotion(self._engine.poset, as_written_in(self, flow))

    def rowmotion_orbits(self) -> dict[int, int]:
        """For each length, the number of orbits of `rowmotion` that have it.

        References
        ----------
        Cameron and Fon-Der-Flaass, "Orbits of antichains revisited", European J. Combin. 16, 1995.
        """
        return orbits.orbit_lengths(self._engine)

    def _relatives(self, find: Callable[[Poset, Array], Array], flow: FlowSum) -> list[FlowSum]:
        member = as_written_in(self, flow)
        tables = find(self._engine.poset, left_table(member))
        return unchecked_flows(tables, self.ell, self.C, member.r2, for_use=False)

    def _combined(self, operation: Callable[..., FlowSum], f: FlowSum, g: FlowSum) -> FlowSum:
        first = as_written_in(self, f)
        second = require_member(self, g)
        warn_of_shifts(radii_of([f, g]))
        return operation(self._engine.poset, first, second)

    def _nearest(
        self, find: Callable[..., Array | None], extreme: np.ufunc, x: Any, r2: int | None
    ) -> FlowSum | None:
        poset = self._engine.poset
        flow = as_flow(x)
        r2 = self._r2_near(flow, r2)
        if flow.C != self.C:
            raise InputError(
                f"{excerpt(str(flow))} has C = {flow.C}, but the set has C = {self.C}."
            )
        if radii_of([x]):
            bounds = adjoints.seen_through(flow, self.ell - r2, r2, extreme)
        elif flow.ell == self.ell:
            bounds = left_table(flow)
        else:
            raise InputError(
                f"The flow {excerpt(str(flow))} has ell = {flow.ell}, but the set has ell = "
                f"{self.ell}. To compare the automata, give it as `Rule(f, r2)`."
            )
        table = find(poset, bounds)
        return None if table is None else self._flow(table).with_r2(r2)

    def _r2_near(self, flow: FlowSum, asked: int | None) -> int:
        """The r2 with which the members nearest to a flow are taken as rules."""
        if self.r2 is not None and asked not in (None, self.r2):
            raise InputError(f"The rules of this set have r2 = {self.r2}. Leave `r2` out.")
        if self.r2 is None and asked is None and flow.ell == self.ell:
            return flow.r2
        return self._rules_r2(asked)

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
    def _between(self, bottom: FlowSum, top: FlowSum, r2: int | None) -> Sublattice:
        """The interval between two members. It has the set's own r2, or else this one."""

    @abstractmethod
    def _restricted(self, system: System) -> Restriction:
        """`Restriction(system)`. That class derives from this one, so only subclasses import it."""

    @abstractmethod
    def _divided(self, words: Any, identify: Any) -> Quotient:
        """`Quotient(self, words, identify)`. That class builds on this one too."""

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
        words = words_at(poset.word[which], self.ell, self.C)
        heights = poset.k[which].tolist()
        pairs = zip(words, heights, strict=True)
        return [unchecked_minimal(a, k, self.C, self._top.r2) for a, k in pairs]

    def _flow(self, table: Array) -> FlowSum:
        return unchecked_flow(self.ell, self.C, self._top.r2, table=table)


def engine_of(lattice: Sublattice) -> Engine:
    """The inside of a sublattice, for the rest of the package."""
    return lattice._engine  # noqa: SLF001


def interval_of(lattice: Sublattice, bottom: FlowSum, top: FlowSum, r2: int | None) -> Sublattice:
    """The interval between two members, unchecked. It has the set's own r2, or else this one."""
    return lattice._between(bottom, top, r2)  # noqa: SLF001


def r2_for(lattice: Sublattice, r2: int | None) -> int:
    """The r2 of a sublattice's rules: this one, or else its own, or else ⌊ℓ/2⌋. A restriction
    refuses any but its own."""
    return lattice._rules_r2(r2)  # noqa: SLF001


def raised_into(lattice: Sublattice, flow: FlowSum) -> FlowSum:
    """`least_above` for a flow below the top. Only a restriction needs a table for it."""
    flow = flow | lattice.bottom
    graph = engine_of(lattice).graph
    if graph.is_plain:
        return flow
    return unchecked_flow(flow.ell, flow.C, flow.r2, table=graph.spread(left_table(flow)))
