"""What a diagram is of: flows and the edges between them, from a collection or from a graph."""

from __future__ import annotations

import json
import warnings
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np

from ...flows.flow import FlowSum, antichain_of, as_flow, require_same_lattice
from ...flows.terms import level_of
from ...formats.rule_text import read_rule
from ...lattice.induced import hasse_graph, induced_covers
from ...lattice.lattice import FlowLattice
from ...lattice.poset.order import levels
from ...support.advice import widening
from ...support.errors import InputError, LimitError, excerpt
from ...support.limits import limit

if TYPE_CHECKING:
    import networkx as nx

Edges = list[tuple[int, int]]
_LONGEST_NAME = 300  # characters


class DrawnPoset:
    """`of` is "minimal" or "lattice" for those two graphs and their parts, and else "poset"."""

    def __init__(self, source: Any) -> None:
        import networkx as nx

        graph = source if isinstance(source, nx.Graph) else hasse_graph(source)
        if not isinstance(graph, nx.DiGraph):
            raise InputError(
                "The graph is not directed. Give a DiGraph such as F.poset(), with edges "
                "from lower to upper, or only the flows."
            )
        self.graph: nx.DiGraph[Any] = graph
        self.flows = [as_flow(node) for node in self.graph]
        self.position = {f: i for i, f in enumerate(self.flows)}
        if len(self.position) < len(self.flows):
            raise InputError("Two nodes are equivalent rules, and so one flow. Keep one of them.")
        for flow in self.flows:
            require_same_lattice(self.flows[0], flow)
        said = self.graph.graph
        if not self.flows and "ell" not in said:
            raise InputError("There is no flow to draw.")
        self.ell: int = self.flows[0].ell if self.flows else said["ell"]
        self.C: int = self.flows[0].C if self.flows else said["C"]
        self.of = said["of"] if said.get("of") in ("minimal", "lattice") else "poset"
        self.r2: int | None = said.get("r2")  # of its rules, if it was made of rules
        # A subgraph has the attributes of the whole graph, but fewer nodes.
        if "set" in said:
            is_whole = said["size"] == len(self.flows)
        else:
            is_whole = self._is_whole_lattice()
        self.noun: str = said.get("noun", "minimal flow" if self.of == "minimal" else "flow")
        whole = excerpt(str(said.get("set", f"F({self.ell},{self.C})")), _LONGEST_NAME)
        self.set = whole if is_whole else f"a part of {whole}"
        number = {node: i for i, node in enumerate(self.graph)}
        edges = [(number[lower], number[upper]) for lower, upper in self.graph.edges()]
        self.edges: Edges = list(dict.fromkeys(edges))

    def _is_whole_lattice(self) -> bool:
        """For a graph that does not say what it is of, as in an old pickle."""
        F = FlowLattice(self.ell, self.C)
        if self.of == "minimal":
            return len(self.flows) == F.minimal_flow_count()
        is_small = self.of == "lattice" and F.minimal_flow_count() < min(len(self.flows), 100)
        return is_small and len(self.flows) == F.count()

    @property
    def title(self) -> str:
        plural = self.noun + ("es" if self.has_classes else "s")
        return f"{plural.capitalize()} of {self.set}"

    @property
    def has_classes(self) -> bool:
        """Whether each node stands for a class of a quotient."""
        return self.noun.endswith("class")

    def classes(self) -> dict[str, Any] | None:
        """For a quotient: what tells its classes apart. An old pickle's graph does not say."""
        return json.loads(self.graph.graph.get("classes", "{}")) if self.has_classes else None

    def member(self, given: Any) -> FlowSum:
        """The flow that a flow, a rule or a name means. It must lie in this lattice."""
        if isinstance(given, str):
            flow = read_rule(given, self.ell, self.C, None, strict=False)
        else:
            flow = as_flow(given)
        if (flow.ell, flow.C) != (self.ell, self.C):
            advice = f" {widening()}" if flow.C == self.C else ""
            raise InputError(
                f"{excerpt(str(flow))} has C = {flow.C} and lies in F({flow.ell},{flow.C}), but "
                f"the diagram shows flows of F({self.ell},{self.C}).{advice}"
            )
        return flow

    def warn_unless_hasse_diagram(self) -> None:
        """A graph is drawn as it is given, so say if that is not the order of its flows."""
        if len(self.flows) > min(limit("order"), 4 * limit("drawn")):
            return  # It is only exported as data.
        covers = {(lower, upper) for lower, upper in induced_covers(self.flows).tolist()}
        missing = len(covers - set(self.edges))
        others = set(self.edges) - covers
        stray = sum(not self.flows[i] < self.flows[j] for i, j in others)
        faults = []
        if missing:
            faults.append(f"it lacks {missing} of the {len(covers)} covers among its flows")
        if stray:
            faults.append(f"{stray} of its edges do not lead up to a greater flow")
        if len(others) > stray:
            faults.append(
                f"{len(others) - stray} of its edges are no covers, and follow from others"
            )
        if faults:
            if stray:
                self.of = "poset"
            warnings.warn(
                f"The graph is drawn as given, but {' and '.join(faults)}. To draw the poset of "
                "these flows, call HasseDiagram(list(graph)).",
                stacklevel=3,
            )

    def rising_edges(self) -> Edges:
        """The edges as lines, each from the end that is drawn lower."""
        if self.of != "poset":
            return self.edges
        height = self._heights()
        lines = ((i, j) if height[i] < height[j] else (j, i) for i, j in self.edges if i != j)
        return list(dict.fromkeys(lines))

    def levels(self) -> list[int]:
        """The rank in a lattice, and the level of a minimal flow. Other posets get as few levels
        as they can: each node stands midway between the lowest and the highest that it could."""
        if self.of == "lattice":
            ranks = [f.rank for f in self.flows]
            if all(ranks[j] - ranks[i] == 1 for i, j in self.edges):
                return ranks
            # In a restriction, a cover may add 1 at several words.
            return [*map(int, levels(np.array(self.edges), len(ranks)))]
        if self.of == "minimal" and self.are_minimal:
            return [level_of(*antichain_of(f)[0]) for f in self.flows]
        height = self._heights()
        edges = sorted(self.rising_edges(), key=lambda edge: height[edge[0]])
        below, above = np.zeros((2, len(self.flows)), int)  # the longest chain in each direction
        for lower, upper in edges:
            below[upper] = max(below[upper], below[lower] + 1)
        for lower, upper in reversed(edges):
            above[lower] = max(above[lower], above[upper] + 1)
        # In half levels from the middle. A node between two levels moves outward.
        halves = below - above
        is_between = (halves + below.max(initial=0)) % 2
        return [*map(int, halves + np.sign(halves) * is_between)]

    def mirror(self, edges: Edges) -> tuple[int, ...]:
        """The position of each node's reflection or dual, if that turns the diagram upside down."""
        for images in (self._duals, self._reflections):
            pairs = images()
            position = {own: i for i, (own, _) in enumerate(pairs)}
            if pairs and position.keys() == {image for _, image in pairs}:
                found = tuple(position[image] for _, image in pairs)
                if {(found[j], found[i]) for i, j in edges} == set(edges):
                    return found
        return ()

    @property
    def are_minimal(self) -> bool:
        return all(len(antichain_of(f)) == 1 for f in self.flows)

    def _duals(self) -> list[tuple[Hashable, Hashable]]:
        if self.of == "lattice" or not self.are_minimal:
            return []
        terms = (antichain_of(f)[0] for f in self.flows)
        return [((word, k), (word[::-1], sum(word) - k + 1)) for word, k in terms]

    def _reflections(self) -> list[tuple[Hashable, Hashable]]:
        try:
            return [] if self.of == "minimal" else [(f, f.reflect()) for f in self.flows]
        except LimitError:
            return []

    def _heights(self) -> list[int]:
        """Distinct numbers that rise along the order, found without tables."""
        import networkx as nx

        order: nx.DiGraph[int] = nx.empty_graph(len(self.flows), nx.DiGraph)
        order.add_edges_from(induced_covers(self.flows).tolist())
        return [*map(int, np.argsort(list(nx.topological_sort(order))))]
