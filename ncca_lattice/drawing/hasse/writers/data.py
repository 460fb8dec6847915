"""A diagram as JSON and as GraphML."""

from __future__ import annotations

import io
import itertools
import math
import numbers
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ....support import files
from ..labels import printable
from ..poset import DrawnPoset
from ..scene import Scene


class Facts(NamedTuple):
    """`labels` and `colours` are the user's, by the position of the node."""

    poset: DrawnPoset
    r2: int | None  # unless the nodes differ in it
    names: list[str]
    highlighted: list[bool]
    codes: list[str] | None
    labels: dict[int, str]
    colours: dict[int, str]
    scene: Callable[[], Scene]  # It costs more, and only DOT needs it.
    strict_ids: bool = False

    @property
    def head(self) -> dict[str, Any]:
        poset = self.poset
        return {"ell": poset.ell, "C": poset.C, "r2": self.r2, "of": poset.of, "set": poset.set}

    @property
    def attributes(self) -> list[dict[str, Any]]:
        """The graph's own, for each node."""
        nodes = self.poset.graph.nodes.values()
        return [{printable(key): _plain(value) for key, value in own.items()} for own in nodes]


def _plain(value: Any) -> bool | int | float | str:
    """A value that every format can hold. Other programs would round a long integer."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, numbers.Integral) and abs(int(value)) <= 2**53:
        return int(value)
    if isinstance(value, float | np.floating) and math.isfinite(value):
        return float(value)
    return printable(value)


def as_json(facts: Facts) -> dict[str, Any]:
    names = facts.names
    data = files.stamp("hasse", 1) | facts.head | {"nodes": names}
    data["edges"] = [[names[lower], names[upper]] for lower, upper in facts.poset.edges]
    data["highlighted"] = list(itertools.compress(names, facts.highlighted))
    optional = {
        "codes": facts.codes,
        "labels": {names[i]: text for i, text in facts.labels.items()},
        "colours": {names[i]: colour for i, colour in facts.colours.items()},
        "attributes": {name: own for name, own in zip(names, facts.attributes, strict=True) if own},
    }
    return data | {key: value for key, value in optional.items() if value}


def json_file(facts: Facts) -> str:
    return files.json_text(as_json(facts))


def graphml_file(facts: Facts) -> bytes:
    import networkx as nx

    graph: nx.DiGraph[str] = nx.DiGraph(**{k: x for k, x in facts.head.items() if x is not None})
    ids = [f"n{i}" for i in range(len(facts.names))] if facts.strict_ids else facts.names
    for i, (name, own) in enumerate(zip(facts.names, facts.attributes, strict=True)):
        node = {
            "label": facts.codes[i] if facts.codes else name,
            "highlighted": facts.highlighted[i],
        }
        node |= {"rank": facts.poset.flows[i].rank} if facts.poset.of == "lattice" else {}
        node |= own | ({"name": name} if facts.strict_ids else {})
        node |= {"label": printable(facts.labels[i])} if i in facts.labels else {}
        node |= {"colour": facts.colours[i]} if i in facts.colours else {}
        graph.add_nodes_from([(ids[i], node)])
    _give_each_attribute_one_type(list(graph.nodes.values()))
    graph.add_edges_from((ids[i], ids[j]) for i, j in facts.poset.edges)
    stream = io.BytesIO()
    nx.write_graphml_xml(graph, stream, infer_numeric_types=True)
    return stream.getvalue()


def _give_each_attribute_one_type(nodes: list[dict[str, Any]]) -> None:
    """GraphML declares a type for each. Beside numbers, a truth value is 0 or 1."""
    for key in {key for node in nodes for key in node}:
        kinds = {type(node[key]) for node in nodes if key in node}
        widest = next(kind for kind in (str, float, int, bool) if kind in kinds)
        for node in (node for node in nodes if key in node):
            node[key] = widest(node[key])
