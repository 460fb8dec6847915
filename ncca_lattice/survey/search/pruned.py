"""Finding the surjective or the reversible rules of a sublattice without looking at the others."""

from __future__ import annotations

import functools
import math
import random
import time
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...flows.tables import reflected, table_dtype
from ...flows.words import contents, reversal
from ...lattice.poset.graph import Graph
from ...lattice.poset.order import Poset
from ...support.advice import resumable, smaller
from ...support.integers import Array
from ...support.limits import exceeded, limit
from ...support.parallel.threads import cores
from ...support.progress import is_shown, tell

if TYPE_CHECKING:
    from .pruned_compiled import Graph as CompiledGraph

_MOST_WORDS = 1024
_MASK_BITS = 63
_SHORT = 20_000  # nodes of a search that is not worth cutting into parts
_LONG = 2 * 10**7  # nodes of one that is worth a warning
_LONG_PART = 10**7  # nodes of a part that the estimate must have missed
_NODES_AT_A_TIME = 50_000  # Between these, Ctrl-C works.
_NODES_IN_A_PART = 500_000
_FEWEST_PARTS = 32
_MOST_PARTS = 2048
_BEAM = 100  # branches that the estimate follows


def can_search(ell: int, C: int) -> bool:
    return ell > 0 and (ell + 2) * C < _MASK_BITS and (C + 1) ** ell <= _MOST_WORDS


class Search(NamedTuple):
    """With `halve`, it finds one of each flow and its reflection, and adds the other. It takes the
    words in `another_order` only to check a total."""

    graph: Graph
    reversible: bool
    halve: bool
    another_order: bool = False

    @staticmethod
    def of(poset: Poset, *, reversible: bool) -> Search:
        is_symmetric = np.array_equal(reflected(poset.lower, poset.ell, poset.C), poset.upper)
        return Search(poset.graph, reversible, is_symmetric and poset.graph.is_plain)

    @property
    def ell(self) -> int:
        return self.graph.ell

    @property
    def C(self) -> int:
        return self.graph.C

    def flows(self, branches: Array) -> Iterator[Array]:
        """The flows in some branches, in blocks."""
        waiting = list(branches)
        nodes = 0
        while waiting:
            found, left_open, more = self._explore(waiting.pop(), _MOST_WORDS, _NODES_AT_A_TIME)
            waiting += list(left_open)
            nodes = nodes + more
            if nodes > limit("search"):
                raise exceeded(
                    "search", f"One part of the search passed {nodes:,} nodes", smaller()
                )
            if nodes >= _LONG_PART and is_shown():
                _tell_once(self, int(math.log10(nodes)))
            if len(found) and self.halve:
                mirrored = reflected(found, self.ell, self.C)
                found = np.concatenate([found, mirrored[(mirrored != found).any(axis=1)]])
            if len(found):
                yield found

    def parts(self, poset: Poset) -> list[Array]:
        """All branches, split at random into parts, so that those done tell of the rest. It says
        how long a long search will take, and refuses one that is out of reach."""
        branches = ((2 << poset.upper) - (1 << poset.lower))[None]
        if not len(self._explore(branches[0], _MOST_WORDS, _SHORT)[1]):
            return [branches]
        nodes = self._estimate(branches)
        if nodes > _LONG and is_shown():
            self._tell_time(branches[0], nodes)
        parts = int(min(max(_FEWEST_PARTS, nodes / _NODES_IN_A_PART), _MOST_PARTS))
        finished = []
        while 0 < len(branches) < 16 * parts:
            found, branches, _ = self._one_fork_down(branches)
            finished.append(1 << found.astype(np.int64))
        branches = np.concatenate([*finished, branches])
        branches = branches[_shuffled(len(branches))]
        return [branches[i::parts] for i in range(parts)]

    def _estimate(self, branches: Array) -> float:
        """The nodes of the search, from a random sample of the branches at each depth."""
        nodes = 0.0
        weight = 1.0
        while len(branches):
            _, branches, more = self._one_fork_down(branches)
            nodes = nodes + weight * more
            if nodes > limit("search"):
                finding = f"A sample of the search suggests over {nodes:.0e} nodes"
                raise exceeded("search", finding, smaller())
            weight *= max(1, len(branches) / _BEAM)
            branches = branches[_shuffled(len(branches))[:_BEAM]]
        return nodes

    def _tell_time(self, branch: Array, nodes: float) -> None:
        start = time.perf_counter()
        done = self._explore(branch, _MOST_WORDS, _SHORT)[2]
        minutes = (time.perf_counter() - start) * nodes / done / cores() / 60
        wait = f"{minutes:,.0f} min" if minutes > 2 else f"{60 * minutes:.0f} s"
        tell(
            f"A sample suggests a search of {nodes:.0e} nodes, or about {wait} on {cores()} cores "
            f"like these. It may be many times that. {resumable()}, it can resume."
        )

    def _one_fork_down(self, branches: Array) -> tuple[Array, Array, int]:
        found, left_open, nodes = zip(*(self._explore(x, 1, _SHORT) for x in branches), strict=True)
        return np.concatenate(found), np.concatenate(left_open), sum(nodes)

    def _explore(self, branch: Array, most_forks: int, most_nodes: int) -> tuple[Array, Array, int]:
        from .pruned_compiled import explore

        graph = _graph(self.graph, self.another_order)
        size = len(branch)
        found = np.empty((4096, size), np.int8)
        left_open = np.empty((size + _MASK_BITS, size), np.int64)
        flows, opened, nodes = explore(
            graph, branch, self.reversible, self.halve, most_forks, most_nodes, found, left_open
        )
        return found[:flows].astype(table_dtype(self.ell, self.C)), left_open[:opened].copy(), nodes


@functools.cache
def _tell_once(search: Search, digits: int) -> None:
    tell(
        f"One part alone has passed 1e+{digits:02} nodes, so this search is far larger than its "
        f"sample suggested. {resumable()}, it can resume."
    )


def _shuffled(size: int) -> list[int]:
    """The same in every version of Python, since saved parts depend on it."""
    rng = random.Random(size)
    return sorted(range(size), key=lambda _: rng.random())


@functools.lru_cache(maxsize=4)
def _graph(graph: Graph, another_order: bool) -> CompiledGraph:
    from .pruned_compiled import Graph as CompiledGraph

    content = contents(graph.ell, graph.C)
    mirror = reversal(graph.ell, graph.C)
    base = graph.C + 1
    index = np.arange(len(content))
    # By content, with each word beside its mirror image. This tie-break gave the fewest nodes.
    order = np.lexsort((-index if another_order else -np.minimum(index, mirror), content))
    following = index * base % len(index)
    preceding = index[:, None] // base + np.arange(base) * (len(index) // base)
    arrays = order, content, mirror, following, preceding
    return CompiledGraph(base, graph.distances(), *(x.astype(np.uint16) for x in arrays))
