"""The inside of a sublattice. It works on tables, keeps what it has found, and holds the limits."""

from __future__ import annotations

import random
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ..flows.flow import FlowSum, antichain_of, left_table
from ..support.advice import smaller
from ..support.errors import InputError, excerpt
from ..support.files import PathLike
from ..support.integers import Array, as_int, readable
from ..support.limits import exceeded, limit, require
from ..support.parallel.threads import in_threads
from ..support.progress import tracked
from .counting.counter import QUICK, Counter, require_countable
from .counting.length_one import LengthOne
from .counting.parts import by_row_ranges, sum_of_parts
from .listing import walk
from .listing.indexing import Indexer
from .poset.covers import poset_covers
from .poset.graph import Graph
from .poset.order import Poset, require_small

_CANDIDATES_PER_NODE = 50


class Engine:
    """The flows from `bottom` to `top` that meet a graph. Messages call them `name`."""

    def __init__(self, graph: Graph, bottom: FlowSum, top: FlowSum, name: str) -> None:
        self._bottom = bottom
        self._top = top
        self._name = excerpt(name, 100)
        self.graph = graph
        self.ell = top.ell
        self.C = top.C

    @cached_property
    def is_whole_lattice(self) -> bool:
        full = ((self.C,) * self.ell, self.ell * self.C)
        has_all = not antichain_of(self._bottom) and antichain_of(self._top) == (full,)
        return has_all and self.graph.is_plain

    @cached_property
    def size(self) -> int:
        """The number of cones. A whole lattice needs no table for it."""
        if not self.is_whole_lattice:
            return self.poset.size
        # Word a has #a minimal flows, and the mean of #a is ℓC/2.
        return int(self.ell * self.C * (self.C + 1) ** self.ell // 2)

    @cached_property
    def poset(self) -> Poset:
        return Poset(self.graph, left_table(self._bottom), left_table(self._top))

    @property
    def small_poset(self) -> Poset:
        """The poset, if it is within the limit 'poset'."""
        require_small(self.size, self._name)
        return self.poset

    @cached_property
    def counter(self) -> Counter:
        return Counter(self.small_poset)

    @cached_property
    def indexer(self) -> Indexer | LengthOne:
        if self.small_poset.has_formula:
            return LengthOne(self.poset)
        return Indexer(self.counter)

    # Counting

    def count(self) -> int:
        if self.is_whole_lattice and self.ell > 1:
            require_countable(self.size, self._name)
        return self.counter.total

    def resumable_count(self, folder: PathLike | None, scheduler: str | None) -> int:
        if self.ell < 2 and self.graph.is_plain:
            raise InputError("For ell < 2 the count is a formula, and needs no folder or cluster.")
        if self.size > limit("poset") or not by_row_ranges(self.poset):
            require_countable(self.size, self._name)
        return sum_of_parts(self.poset, folder, scheduler)

    def quick_count(self) -> int | None:
        """The count, if it takes no more than a second or so."""
        if self.size <= QUICK:
            return self.count()
        return self.counter.plain_total if self.size <= limit("poset") else None

    def count_within(self, limit_name: str, instead: str) -> int:
        """The count, if it is within the named limit."""
        # Every whole lattice without a quick count has more than 10^20 flows.
        if self.is_whole_lattice and limit(limit_name) < 10**20 and self.quick_count() is None:
            finding = f"{self._name} has {readable(self.size)} minimal flows and over 10^20 flows"
            raise exceeded(limit_name, finding, instead)
        require(limit_name, self.count(), f"{self._name} has {{}} flows", instead)
        return self.count()

    # Listing

    def blocks(self, start: int, at_most: int | None) -> Iterator[Array]:
        """The tables from a position on, in blocks. Only a `start` above 0 needs a count."""
        if start and start >= self.count():
            return iter(())
        first = self.indexer.table_at(start) if start else self.poset.lower
        return walk.blocks(self.poset, first, at_most)

    def all_tables(self) -> Array:
        return np.concatenate(list(self.blocks(0, self.count_within("nodes", smaller()))))

    def sampled_tables(self, n: int, seed: int | None) -> Iterator[Array]:
        """Uniform flows: by a random position if the count is cheap, or else by coupling."""
        n = as_int("n", n)
        require("rows", n, "The sample has {} flows", "Draw fewer.")
        rng = random.Random(None if seed is None else as_int("seed", seed))
        total = self.counter.plain_total
        if total is not None:
            return (self.indexer.table_at(rng.randrange(total)) for _ in range(n))
        from .listing.coupling_compiled import coupled_sample

        seeds = (rng.getrandbits(128) for _ in range(n))
        samples = in_threads(lambda own_seed: coupled_sample(self.poset, own_seed), seeds)
        return tracked(samples, "Sampling", n)

    # Covers

    def require_minimal_flows(self) -> None:
        """Refuse to make an object of each minimal flow, if there are too many."""
        require("nodes", self.size, f"{self._name} has {{}} minimal flows", smaller())

    def poset_covers(self) -> Array:
        self.require_minimal_flows()
        work = self.size * (2 * self.C + 3) // _CANDIDATES_PER_NODE
        require("nodes", work, "At this capacity the covers take the room of {} nodes", smaller())
        return poset_covers(self.poset)
