"""`Interval`: the flows between two flows, and all that can be asked of them."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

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
from ..flows.words import spell, words_at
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

if TYPE_CHECKING:
    import networkx as nx
    import sympy

_SHOWN_AT_ONCE = 100  # minimal flows; a notebook must not wait for a count


class PositionError(InputError, IndexError):
    """A position outside the listing."""


class Interval:
    """The flows h with bottom ≤ h ≤ top, a distributive lattice. Make one with `F.interval`.

    Flows are listed in lexicographic order of their left tables, so each comes after all flows
    below it. The *minimal flows* of an interval are those below its top and not below its bottom.
    """

    def __init__(self, bottom: FlowSum, top: FlowSum) -> None:
        bottom, top = as_flow(bottom), as_flow(top)
        word = bottom.exceeds_at(top)
        if word is not None:
            raise InputError(
                f"There is no interval from {excerpt(str(bottom))} to {excerpt(str(top))}: the "
                f"first is greater at the word {excerpt(spell(word, top.C))}. Give the lower one "
                "first; `compare` finds the meet and join of two that are incomparable."
            )
        self._bottom, self._top = bottom.with_r2(0), top.with_r2(0)

    @property
    def ell(self) -> int:
        """The flow length."""
        return self._top.ell

    @property
    def C(self) -> int:
        """The capacity."""
        return self._top.C

    @property
    def bottom(self) -> FlowSum:
        """The least flow."""
        return self._bottom

    @property
    def top(self) -> FlowSum:
        """The greatest flow."""
        return self._top

    def interval(self, bottom: FlowSum, top: FlowSum) -> Interval:
        """The flows between two of this lattice's flows, both included."""
        return Interval(require_member(self, bottom), require_member(self, top))

    def __contains__(self, flow: object) -> bool:
        flow = getattr(flow, "flow", flow)  # A rule stands for its flow.
        if not isinstance(flow, FlowSum) or (flow.ell, flow.C) != (self.ell, self.C):
            return False
        return self._bottom <= flow <= self._top

    # Counting

    def count(self, *, folder: PathLike | None = None, scheduler: str | None = None) -> int:
        """The exact number of flows. There is no `len`, which could not hold the large ones.

        In a `folder`, the finished parts of a long count are kept, and a later call resumes. The
        parts run on threads, or on the Dask `scheduler` at an address.
        """
        if folder is None and scheduler is None:
            return self._engine.count()
        return self._engine.resumable_count(folder, scheduler)

    def estimate(self, *, particles: int = 10_000, seed: int | None = None) -> Estimate:
        """An estimate of the count, with a confidence interval, for lattices beyond exact reach."""
        return estimate(
            self._engine.counter, particles, None if seed is None else as_int("seed", seed)
        )

    def rank_sizes(self) -> list[int]:
        """The number of flows of each rank, from the bottom up."""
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
        """The left tables of the flows at positions `start` to `stop`, in blocks, one flow a row.

        Memory stays constant, and only a `start` above 0 needs a count. The blocks have the
        narrowest signed integer type that fits. With `representatives`, only the first flow of
        each class under reflection and conjugation is kept. With a `rank`, the listing has only
        the flows f with that `f.rank`, and goes straight to them.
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
        """Like `tables`, but one flow at a time."""
        for block in self.tables(start, stop, representatives=representatives, rank=rank):
            for at in range(0, len(block), 1024):
                yield from unchecked_flows(block[at : at + 1024], self.ell, self.C)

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
        """n independent and exactly uniform flows. A longer sample extends a shorter one."""
        return list(map(self._flow, self._engine.sampled_tables(n, seed)))

    # Structure

    def minimal_flow_count(self) -> int:
        """The number of minimal flows, which is also the length of every maximal chain."""
        return self._engine.size

    def minimal_flows(self) -> list[MinFlow]:
        """The minimal flows, by ascending word and k. In a whole lattice, its join-irreducibles."""
        self._engine.require_minimal_flows()
        return self._elements(slice(None))

    def meet_irreducibles(self) -> list[FlowSum]:
        """For each of `minimal_flows()`, the greatest flow that is not above it."""
        return [
            self._flow(table) for table in invariants.meet_irreducibles(self._engine.small_poset)
        ]

    def minimal_hasse(self) -> nx.DiGraph[MinFlow]:
        """The Hasse diagram of the minimal flows, with edges from lower to upper."""
        from .graphs import digraph

        covers, nodes = self._engine.poset_covers(), self.minimal_flows()
        return digraph(nodes, covers, of="minimal", ell=self.ell, C=self.C)

    def hasse(self) -> nx.DiGraph[FlowSum]:
        """The Hasse diagram of all flows, with edges from lower to upper."""
        from .graphs import digraph

        tables = self._engine.all_tables()
        nodes, covers = unchecked_flows(tables, self.ell, self.C), lattice_covers(tables, self.C)
        return digraph(nodes, covers, of="lattice", ell=self.ell, C=self.C)

    def poset_height(self) -> int:
        """The number of minimal flows in a longest chain of them."""
        return invariants.height(self._engine.poset_covers(), self._engine.size)

    def poset_width(self) -> int:
        """The size of a largest antichain of minimal flows: the most terms that a name has, and
        the order dimension. For a whole lattice it is a formula, and ℓ and C may be large."""
        if self._engine.is_whole_lattice:
            return width.whole_width(self.ell, self.C)
        return len(self.widest_antichain())

    def widest_antichain(self) -> list[MinFlow]:
        """`poset_width()` minimal flows, no two of them comparable, by ascending word."""
        if not self._engine.is_whole_lattice:
            return self._elements(width.antichain_by_matching(self._engine.small_poset))
        self._engine.require_minimal_flows()
        return self._elements(width.whole_antichain(self._engine.poset))

    def cover_count(self) -> int:
        """The number of edges of `hasse()`."""
        return len(self._engine.lattice_covers)

    def maximal_chain_count(self) -> int:
        """The number of maximal chains, that is, of linear extensions of the minimal flows."""
        return invariants.maximal_chains(self._engine.lattice_covers, self.count())

    def mobius(self, lower: FlowSum, upper: FlowSum) -> int:
        """The Möbius function: ±1 if the minimal flows in between form an antichain, else 0."""
        lower, upper = require_member(self, lower), require_member(self, upper)
        if not lower <= upper:
            return 0
        between = upper.rank - lower.rank
        maximal = sum(not term <= lower for term in upper.terms)
        return int((-1) ** between) if between == maximal else 0

    # As a value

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
        return Engine(self._bottom, self._top, str(self))

    def _elements(self, which: slice | Array) -> list[MinFlow]:
        poset = self._engine.poset
        words, heights = words_at(poset.word[which], self.ell, self.C), poset.k[which].tolist()
        return [unchecked_minimal(a, k, self.C) for a, k in zip(words, heights, strict=True)]

    def _flow(self, table: Array) -> FlowSum:
        return unchecked_flow(self.ell, self.C, 0, table=table)


def engine_of(interval: Interval) -> Engine:
    """The inside of an interval, for the rest of the package."""
    return interval._engine  # noqa: SLF001


def require_member(interval: Interval, flow: FlowSum) -> FlowSum:
    """The flow, or that of a rule, if it is one of the interval's."""
    require_same_lattice(flow := as_flow(flow), interval.top)
    if flow not in interval:
        raise InputError(f"{excerpt(str(flow))} lies outside the interval.")
    return flow
