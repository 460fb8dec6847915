"""Sources that go straight to the rules that a condition can match, without a scan."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...flows.tables import table_dtype
from ...lattice.counting.classes import fixed_count
from ...lattice.sublattice import Sublattice, engine_of
from ...lattice.symmetric import Fixed, fixed_flows
from ...support.advice import a_part, has_option, option
from ...support.errors import LimitError, NoFlowError
from ...support.files import digest
from ...support.integers import Array
from ...support.limits import require
from ..properties import Block
from ..question import Question, require_rows
from ..sources import Cutting, Part, Source, all_flows, named
from .pruned import Search, can_search

_SEARCHED = frozenset({"surjective", "reversible"})
_SYMMETRIES = frozenset({"mirror_symmetric", "self_conjugate"})

_ORDER = frozenset({"order_preserving"})
_CHEAP_COUNT = 330  # minimal flows in a whole lattice that is counted in a second or two
_SCANNED_AT_ONCE = 512  # rules
_FLOWS_IN_A_PART = 2**16  # on average


class _Branches(NamedTuple):
    search: Search
    branches: Array
    r2: int

    def blocks(self) -> Iterator[Block]:
        for flows in self.search.flows(self.branches):
            yield Block(flows, self.search.ell, self.search.C, self.r2)


class _Symmetric(NamedTuple):
    fixed: Fixed
    r2: int

    def blocks(self) -> Iterator[Block]:
        for flows in self.fixed.flows():
            ell, C = self.fixed.graph.ell, self.fixed.graph.C
            yield Block(flows.astype(table_dtype(ell, C)), ell, C, self.r2)


def shortcut(lattice: Sublattice, r2: int, question: Question, cutting: Cutting) -> Source | None:
    """A source for the question, unless it takes a scan or a scan is as quick."""
    implied = question.condition.implied() if question.condition else frozenset()
    searches = "surjective" in implied and can_search(lattice.ell, lattice.C)
    if not searches and not implied & (_SYMMETRIES | _ORDER):
        return None
    size = _cheap_count(lattice)
    if size is not None and size < _SCANNED_AT_ONCE:
        return None
    known = implied & _ORDER
    if known:
        try:
            lattice = lattice.restrict(order_preserving=True, r2=r2)
        except NoFlowError:
            return _source(named(lattice, r2), size, [], [], known)
    try:
        if searches:
            return _searched(lattice, r2, known | (implied & _SEARCHED), size)
    except LimitError:
        if not implied & (_SYMMETRIES | _ORDER):
            raise
    if implied & _SYMMETRIES:
        return _symmetric(lattice, r2, known | (implied & _SYMMETRIES), size, question, cutting)
    return _scanned(lattice, r2, known, size, question, cutting)


def _scanned(
    lattice: Sublattice,
    r2: int,
    known: frozenset[str],
    size: int | None,
    question: Question,
    cutting: Cutting,
) -> Source:
    """All rules of a restriction, each of which has the `known` properties."""
    if _is_only_counted(question, known):
        return _source(named(lattice, r2), size, [], [], known)._replace(counted=lattice.count())
    if _all_match(question, known):
        require_rows(question, lattice.count())
    every = all_flows(lattice, r2, cutting)
    return every._replace(
        identity=lambda: every.identity() | {"shortcut": sorted(known)}, size=size, known=known
    )


def _all_match(question: Question, known: frozenset[str]) -> bool:
    condition = question.condition
    return question.test is None and condition is not None and condition.follows_from(known)


def _is_only_counted(question: Question, known: frozenset[str]) -> bool:
    return not question.keeps_rows and _all_match(question, known)


def _cheap_count(lattice: Sublattice) -> int | None:
    engine = engine_of(lattice)
    if engine.is_whole_lattice and engine.size <= _CHEAP_COUNT:
        return engine.count()
    return engine.quick_count()


def _searched(lattice: Sublattice, r2: int, known: frozenset[str], size: int | None) -> Source:
    poset = engine_of(lattice).poset
    search = Search.of(poset, reversible="reversible" in known)
    branches_by_part = search.parts(poset)
    parts = [_Branches(search, branches, r2) for branches in branches_by_part]
    return _source(named(lattice, r2), size, parts, branches_by_part, known)


def _symmetric(
    lattice: Sublattice,
    r2: int,
    known: frozenset[str],
    size: int | None,
    question: Question,
    cutting: Cutting,
) -> Source:
    flags = {"mirror": "mirror_symmetric" in known, "conjugate": "self_conjugate" in known}
    count = fixed_count(engine_of(lattice).counter, **flags)
    if _is_only_counted(question, known):
        return _source(named(lattice, r2), size, [], [], known)._replace(counted=count)
    if _all_match(question, known):
        require_rows(question, count)
    finding = f"{lattice} has {{}} rules with this symmetry"
    instead = f"{option('count_only', True)} counts them, if nothing else is asked."
    require("flows", count, finding, instead if has_option("count_only") else f"Take {a_part()}.")
    name = named(lattice, r2)
    step = _FLOWS_IN_A_PART
    if cutting.is_slow:
        name["part_size"] = step = cutting.step(count, _FLOWS_IN_A_PART)
    wanted = count // step + 1
    parts: list[_Symmetric] = []
    for fixed in fixed_flows(engine_of(lattice).poset, **flags):
        while len(fixed.lower) < wanted and (fixed.lower < fixed.upper).any():
            fixed = fixed.split()
        many = min(wanted, len(fixed.lower))
        slices = (fixed.rows(slice(i, None, many)) for i in range(many))
        parts += [_Symmetric(part, r2) for part in slices]
    bounds = [np.hstack([part.fixed.lower, part.fixed.upper]) for part in parts]
    return _source(name, size, parts, bounds, known)


def _source(
    name: dict[str, Any],
    size: int | None,
    parts: Sequence[Part],
    contents: Sequence[Array],
    known: frozenset[str],
) -> Source:
    def identity() -> dict[str, Any]:
        order = digest(b"".join(content.astype("<i8").tobytes() + b"|" for content in contents))
        return name | {"shortcut": sorted(known), "order": order}

    def remaining(done: Container[int]) -> Iterator[tuple[int, Part]]:
        return ((number, part) for number, part in enumerate(parts) if number not in done)

    return Source(identity, size, [1] * len(parts), remaining, known)
