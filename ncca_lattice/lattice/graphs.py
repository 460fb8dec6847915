"""The two Hasse diagrams as networkx graphs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeVar, cast

import networkx as nx

from ..flows.flow import FlowSum
from ..support.integers import Array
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
    """The graph on the flows, with an edge for each row (lower, upper) of positions."""
    graph = cast("nx.DiGraph[Node]", HasseGraph(**attributes))
    graph.add_nodes_from(nodes)
    graph.add_edges_from((nodes[lower], nodes[upper]) for lower, upper in covers.tolist())
    return graph
