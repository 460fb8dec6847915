"""The two Hasse diagrams and the de Bruijn graph, as networkx graphs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeVar, cast

import networkx as nx

from ..flows.chains import arcs_from
from ..flows.flow import FlowSum
from ..flows.words import Word, all_words, table_size
from ..support.integers import Array
from ..support.limits import require
from ..support.notebook import PICTURES

Node = TypeVar("Node", bound=FlowSum)

if TYPE_CHECKING:
    _DiGraph = nx.DiGraph[FlowSum]
else:
    _DiGraph = nx.DiGraph


class HasseGraph(_DiGraph):
    """A `DiGraph` of flows that a notebook shows as a picture."""

    def _repr_svg_(self) -> str | None:
        return PICTURES["graph"](self)


def digraph(nodes: Sequence[Node], covers: Array, **attributes: Any) -> nx.DiGraph[Node]:
    """The graph on the flows, with an edge for each row (lower, upper) of positions. An attribute
    that is None is left out."""
    known = {key: value for key, value in attributes.items() if value is not None}
    graph = cast("nx.DiGraph[Node]", HasseGraph(**known))
    graph.add_nodes_from(nodes)
    graph.add_edges_from((nodes[lower], nodes[upper]) for lower, upper in covers.tolist())
    return graph


def described(graph: nx.DiGraph[Node], noun: str, whole: str) -> nx.DiGraph[Node]:
    """The graph, with a note that it has each `noun` of the set called `whole`.

    A subgraph keeps these attributes, and so they include the number of nodes."""
    graph.graph.update(noun=noun, set=whole, size=len(graph))
    return graph


def de_bruijn_graph(ell: int, C: int) -> nx.DiGraph[Word]:
    require("nodes", (C + 1) ** ell, "The de Bruijn graph has {} words", "Take a smaller ell or C.")
    table_size(ell + 1, C)
    graph: nx.DiGraph[Word] = nx.DiGraph(ell=ell, C=C)
    graph.add_nodes_from(all_words(ell, C))
    for word in all_words(ell, C):
        for arc in sorted(arcs_from(word, C), key=lambda arc: -arc.length(C)):
            graph.add_edge(word, arc.end, length=arc.length(C))  # A shorter one replaces it.
    return graph
