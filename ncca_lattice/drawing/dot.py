"""A scene as DOT. Node i has the id `n{i}`, and its text is only ever a label."""

from __future__ import annotations

import random
from collections import defaultdict

from .fonts import FONT
from .nodes import HIGHLIGHT, Node, Scene

_LINE = 0.295  # inches for a line of text


def dot_source(scene: Scene, shuffle: int = 0) -> str:
    """The source. Another `shuffle` lists the same graph in another order, for another layout."""
    import graphviz

    order, edges = list(range(len(scene.nodes))), list(scene.edges)
    if shuffle:
        rng = random.Random(shuffle)
        rng.shuffle(order)
        rng.shuffle(edges)
    levels = defaultdict(list)
    for i in order:
        levels[scene.nodes[i].level].append(i)
    boxed = any(node.level is not None and node.lines for node in scene.nodes)
    density = len(edges) / max(1, len(order))

    graph = graphviz.Digraph(graphviz.escape(scene.title))
    graph.attr(rankdir="BT", nodesep="0.2", pad="0.08", outputorder="edgesfirst")
    graph.attr(ranksep=f"{0.1 + (0.22 if boxed else 0.1) * max(density, 1.5):.2f}")
    graph.attr(mclimit="4" if len(edges) < 400 else "1")
    graph.attr("node", shape="box", style="rounded", fontname=FONT, fontsize="14", width="0")
    graph.attr("node", height="0", margin="0.07,0.03", penwidth="0.5", color="transparent")
    graph.attr("edge", dir="none", arrowhead="none", penwidth="0.7", color="#333333")
    for level, members in levels.items():
        tallest = max(len(scene.nodes[i].lines) for i in members)
        with graph.subgraph(graph_attr=None if level is None else {"rank": "same"}) as row:
            for i in members:
                row.node(f"n{i}", id=f"n{i}", **_attributes(scene.nodes[i], tallest))
    graph.edges((f"n{lower}", f"n{upper}") for lower, upper in edges)
    return str(graph.source)


def _attributes(node: Node, tallest: int) -> dict[str, str]:
    attributes = {"label": r"\n".join(line.replace("\\", r"\\") for line in node.lines)}
    if not node.lines:
        fill = HIGHLIGHT if node.highlighted else "black" if node.marked else "white"
        attributes |= {"shape": "circle", "width": "0.13", "fixedsize": "true", "color": "black"}
        return attributes | {"style": "filled", "fillcolor": fill}
    if node.level is not None:
        attributes |= {"height": f"{_LINE * tallest + 0.06:.2f}", "color": "#777777"}
    if node.marked:
        attributes |= {"penwidth": "2", "color": "black"}
    if node.highlighted:
        attributes |= {"style": "rounded,filled", "fillcolor": HIGHLIGHT}
    return attributes
