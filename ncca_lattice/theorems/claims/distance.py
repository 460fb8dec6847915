"""Not in the paper: the formula as a distance."""

from __future__ import annotations

import functools
from typing import Any

from ...flows.distance import distance
from ...flows.notation import Term
from ...flows.words import Word, all_words, spell
from ...lattice.lattice import FlowLattice
from .. import rows
from ..claim import Check, Claim, Failure
from ..formula import Numbers, is_reached
from ..variables import TERM, WORD, draw_term_and_word


@functools.lru_cache(maxsize=2)
def _shortest_paths(ell: int, C: int) -> dict[Word, Any]:
    import networkx as nx

    graph: nx.MultiDiGraph[Word] = nx.MultiDiGraph()
    for u in all_words(ell + 1, C):
        graph.add_edge(u[:-1], u[1:], weight=C - u[-1])
        graph.add_edge(u[1:], u[:-1], weight=u[-1])
    return dict(nx.all_pairs_dijkstra_path_length(graph))


def _is_cone(by_paths: bool, F: FlowLattice, term: Term, b: Word) -> Failure | None:
    a, k = term
    s = Numbers(F.ell, F.C)
    d = distance(a, b, C=F.C)
    if by_paths and d != _shortest_paths(F.ell, F.C)[a][b]:
        return Failure(f"d({spell(a, F.C)},{spell(b, F.C)}) is not {d}.")
    if s.formula(a, k, b) == s.m(a, k, b) == max(0, k - d):
        return None
    text, replay, _ = s.failure()
    return Failure(f"the distance is {d}, but {text}", replay)


CLAIMS = (
    Claim(
        "distance",
        "Not in the paper",
        "Algorithm 1 gives max(0, k − d(a,b)), where d is the de Bruijn distance. (The "
        "exhaustive method also finds d by Dijkstra's algorithm.)",
        exhaustive=Check((TERM, WORD), functools.partial(_is_cone, True)),
        hypothesis=Check(
            (TERM, WORD),
            functools.partial(_is_cone, False),
            needs_tables=False,
            draw=draw_term_and_word,
            could_fail=is_reached,
        ),
        row=rows.POSET,
    ),
)
