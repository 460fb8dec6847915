"""A scene as DOT. Node i has the id `n{i}`, and its text is only ever a label."""

from __future__ import annotations

import random
from collections import defaultdict
from typing import TYPE_CHECKING

from ..support.integers import Array
from .nodes import EDGE, FRAME, HIGHLIGHT, Node, Scene

if TYPE_CHECKING:
    from graphviz import Digraph

_DENSE = 400  # edges


def dot_source(scene: Scene) -> str:
    """The diagram for a user's own Graphviz."""
    graph = _graph(scene, [_attributes(node, scene) for node in scene.nodes], 0)
    graph.node_attr.update(style="rounded", fontname="Times", fontsize="14", width="0")
    graph.node_attr.update(height="0", margin="0.07,0.03", penwidth="0.5", color="transparent")
    if scene.key:
        graph.attr(label="".join(f"{text}\\l" for text, _ in scene.key), fontname="Times")
    return str(graph.source)


def bare_source(scene: Scene, sizes: Array, shuffle: int) -> str:
    """Boxes of these sizes. Another `shuffle` lists them in another order, for another layout."""
    boxes = [{"width": f"{x / 72:.3f}", "height": f"{y / 72:.3f}"} for x, y in sizes]
    graph = _graph(scene, boxes, shuffle)
    graph.node_attr.update(label="", fixedsize="true")
    if len(scene.edges) > _DENSE:  # Only the order within each level is used.
        graph.attr(mclimit="0.1", nslimit="0.01", splines="polyline")
    return str(graph.source)


def _graph(scene: Scene, attributes: list[dict[str, str]], shuffle: int) -> Digraph:
    import graphviz

    order, edges = list(range(len(scene.nodes))), list(scene.edges)
    if shuffle:
        rng = random.Random(shuffle)
        rng.shuffle(order)
        rng.shuffle(edges)
    levels = defaultdict(list)
    for i in order:
        levels[scene.nodes[i].level if scene.graded else 0].append(i)
    density = max(len(edges) / max(1, len(order)), 1.5)

    graph = graphviz.Digraph(graphviz.escape(scene.title), node_attr={"shape": "box"})
    graph.attr(rankdir="BT", nodesep="0.2", pad="0.08", outputorder="edgesfirst")
    graph.attr(ranksep=f"{0.1 + (0.22 if scene.frame == 'box' else 0.1) * density:.2f}")
    graph.attr(mclimit="4" if len(edges) < _DENSE else "1")
    graph.attr("edge", dir="none", arrowhead="none", penwidth="0.7", color=EDGE)
    for members in levels.values():
        with graph.subgraph(graph_attr={"rank": "same"} if scene.graded else None) as row:
            for i in members:
                row.node(f"n{i}", id=f"n{i}", **attributes[i])
    graph.edges((f"n{lower}", f"n{upper}") for lower, upper in edges)
    return graph


def _attributes(node: Node, scene: Scene) -> dict[str, str]:
    attributes = {"label": r"\n".join(line.replace("\\", r"\\") for line in node.lines)}
    if not node.lines:
        fill = HIGHLIGHT if node.highlighted else "black" if node.marked else "white"
        attributes |= {"shape": "circle", "width": "0.13", "fixedsize": "true", "color": "black"}
        return attributes | {"style": "filled", "fillcolor": fill}
    if scene.frame != "none":
        attributes["color"] = FRAME
    if node.marked:
        attributes |= {"penwidth": "2", "color": "black"}
    if node.highlighted:
        attributes |= {"style": "rounded,filled", "fillcolor": HIGHLIGHT}
    return attributes
