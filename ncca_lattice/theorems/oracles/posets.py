"""The poset of minimal flows from Algorithm 1, and the shape of a poset by plain search."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ...flows.words import all_words
from ...support.integers import Array
from . import rules

if TYPE_CHECKING:
    import networkx as nx


def minimal_tables(ell: int, C: int) -> Array:
    """The distinct ones but zero, in their lexicographic order, so that lower ones come first."""
    terms = [(a, k) for a in all_words(ell, C) for k in range(sum(a) + 1)]
    tables = np.array([rules.formula_table(a, k, C) for a, k in terms])
    return np.unique(tables[tables.any(axis=1)], axis=0)


def longest_chain(tables: Array) -> int:
    """Of distinct tables, of which lower ones come first."""
    chain = np.zeros(len(tables), int)
    for i, table in enumerate(tables):
        is_below = (tables[:i] <= table).all(axis=1)
        chain[i] = 1 + chain[:i][is_below].max(initial=0)
    return int(chain.max(initial=0))


def has_a_symmetry(graph: nx.DiGraph[Any]) -> bool:
    """An automorphism keeps the colours that come from refining by the covers again and again."""
    import networkx as nx

    colour = dict.fromkeys(graph, 0)
    kinds = 0
    while len(set(colour.values())) > kinds:
        kinds = len(set(colour.values()))
        looks = {}
        for node, own in colour.items():
            below = tuple(sorted(colour[x] for x in graph.pred[node]))
            above = tuple(sorted(colour[x] for x in graph.succ[node]))
            looks[node] = own, below, above
        number = {look: i for i, look in enumerate(sorted(set(looks.values())))}
        colour = {node: number[look] for node, look in looks.items()}
    if kinds == len(graph):
        return False
    nx.set_node_attributes(graph, colour, "colour")
    maps = nx.vf2pp_all_isomorphisms(graph, graph, "colour")
    return any(node != image for found in maps for node, image in found.items())
