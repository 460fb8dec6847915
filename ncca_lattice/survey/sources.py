"""Cutting the rules of a survey into numbered parts. The cuts depend on nothing but the rules."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Container, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..flows.flow import FlowSum, left_table
from ..flows.notation import expressions
from ..flows.tables import table_dtype
from ..flows.words import table_size
from ..lattice.listing import walk
from ..lattice.poset.order import Poset
from ..lattice.restriction import Restriction
from ..lattice.sublattice import Sublattice, engine_of
from ..rules.rule import Rule
from ..support.advice import a_part, has_option, option
from ..support.files import digest
from ..support.integers import Array
from .properties import Block

_MOST_ENTRIES = 2**22  # in the tables that one part carries with it


class Stretch(NamedTuple):
    """So many flows of a sublattice's listing, from a given one. A worker need not count."""

    lattice: Sublattice
    first: Array
    many: int
    r2: int

    def blocks(self) -> Iterator[Block]:
        poset = _poset(self.lattice)
        for flows in walk.blocks(poset, self.first, self.many):
            yield Block(flows, poset.ell, poset.C, self.r2)


class Given(NamedTuple):
    """Rules that travel with the part."""

    given: list[Block]

    def blocks(self) -> Iterator[Block]:
        return iter(self.given)


class Part(Protocol):
    def blocks(self) -> Iterator[Block]: ...


class Source(NamedTuple):
    """`parts(done)` yields the numbered parts that are not among `done`, and `sizes` has the rules
    in each. A shortcut gives, in any order, only the rules that have the `known` properties. Its
    `sizes` may be all 1, and the `size` of its interval is None if that is costly to count.
    Matches that are `counted` need no part."""

    identity: Callable[[], dict[str, Any]]
    size: int | None
    sizes: list[int]
    parts: Callable[[Container[int]], Iterator[tuple[int, Part]]]
    known: frozenset[str] = frozenset()
    counted: int = 0


def _sizes(size: int, step: int) -> list[int]:
    return [min(step, size - start) for start in range(0, size, step)]


@functools.lru_cache(maxsize=4)
def _poset(lattice: Sublattice) -> Poset:
    return engine_of(lattice).poset


class Cutting(NamedTuple):
    """How large the parts are. A folder keeps the `saved` size with which it began."""

    is_slow: bool = False
    saved: int | None = None

    def step(self, size: int, most: int = 2**20) -> int:
        """About 64 parts, but none so small that starting it is the main cost. If each rule takes a
        while, there are more, so that the progress moves and little is lost."""
        least, parts = (16, 1024) if self.is_slow else (512, 64)
        return self.saved or max(1, min(most, max(least, 1 << (size // parts).bit_length())))


def _spelled(lattice: Sublattice, flow: FlowSum) -> str:
    """A flow as job.json names it."""
    return str(flow if isinstance(lattice, Restriction) else flow.with_r2(0))


def named(lattice: Sublattice, r2: int) -> dict[str, Any]:
    ends = {"bottom": _spelled(lattice, lattice.bottom), "top": _spelled(lattice, lattice.top)}
    graph = engine_of(lattice).graph
    if not graph.is_plain:
        ends["conditions"] = digest(graph.key)
    return {"ell": lattice.ell, "C": lattice.C, "r2": r2} | ends


def all_flows(lattice: Sublattice, r2: int, cutting: Cutting) -> Source:
    sample = f"a {option('sample')}, or " if has_option("sample") else ""
    size = engine_of(lattice).count_within("flows", f"Examine {sample}{a_part()}.")
    step = cutting.step(size)

    def parts(done: Container[int]) -> Iterator[tuple[int, Part]]:
        for number, start in enumerate(range(0, size, step)):
            if number not in done:
                first = engine_of(lattice).indexer.table_at(start)
                yield number, Stretch(lattice, first, min(step, size - start), r2)

    def identity() -> dict[str, Any]:
        # Some flows from along the listing tell whether a later release lists in another order.
        order = digest("\n".join(_spelled(lattice, lattice[size * i // 7]) for i in range(7)))
        return named(lattice, r2) | {"order": order, "part_size": step}

    return Source(identity, size, _sizes(size, step), parts)


def sampled(lattice: Sublattice, r2: int, size: int, seed: int, cutting: Cutting) -> Source:
    ell, C = lattice.ell, lattice.C
    step = cutting.step(size, _MOST_ENTRIES // table_size(ell, C))

    def parts(done: Container[int]) -> Iterator[tuple[int, Part]]:
        tables = engine_of(lattice).sampled_tables(size, seed)
        for number in range(-(-size // step)):
            flows = np.array(list(itertools.islice(tables, step)), table_dtype(ell, C))
            if number not in done:
                yield number, Given([Block(flows, ell, C, r2)])

    def identity() -> dict[str, Any]:
        order = digest("\n".join(_spelled(lattice, f) for f in lattice.sample(2, seed=seed)))
        return named(lattice, r2) | {
            "sample": size,
            "seed": seed,
            "order": order,
            "part_size": step,
        }

    return Source(identity, size, _sizes(size, step), parts)


def listed(rules: Sequence[Rule], cutting: Cutting) -> Source:
    shapes = {(rule.ell, rule.C) for rule in rules}
    longest = max((table_size(ell + 1, C) for ell, C in shapes), default=1)
    step = cutting.step(len(rules), _MOST_ENTRIES // longest)
    starts = range(0, len(rules), step)

    def blocks_from(start: int) -> Iterator[Block]:
        runs = itertools.groupby(rules[start : start + step], lambda r: (r.ell, r.C, r.r2))
        for (ell, C, r2), run in runs:
            flows = np.array([left_table(rule.flow) for rule in run], table_dtype(ell, C))
            yield Block(flows, ell, C, r2)

    def parts(done: Container[int]) -> Iterator[tuple[int, Part]]:
        for number, start in enumerate(starts):
            if number not in done:
                yield number, Given(list(blocks_from(start)))

    def identity() -> dict[str, Any]:
        blocks = (block for start in starts for block in blocks_from(start))
        names = (f"Rule.parse({x!r}, C={block.C})" for block in blocks for x in expressions(*block))
        return {"rules": digest("\n".join(names)), "part_size": step}

    return Source(identity, len(rules), _sizes(len(rules), step), parts)
