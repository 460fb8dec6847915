"""A scene as DOT, for a user's own Graphviz. Node i has the id `n{i}`."""

from __future__ import annotations

import warnings
from collections import defaultdict

from ..colours import ink_on
from ..scene import EDGE, FRAME, Node, Scene
from .data import Facts

_DENSE = 400  # edges, from which Graphviz should try less hard


def dot_source(facts: Facts) -> str:
    import graphviz

    scene = facts.scene()
    own_attributes = facts.attributes
    if any(node.inset for node in scene.nodes):
        warnings.warn(
            "DOT cannot hold a picture, so its nodes have only their names.", stacklevel=3
        )

    graph = graphviz.Digraph(graphviz.escape(scene.title), node_attr={"shape": "box"})
    graph.node_attr.update(style="rounded", fontname="Times", fontsize="14", width="0")
    graph.node_attr.update(height="0", margin="0.07,0.03", penwidth="0.5", color="transparent")
    density = max(len(scene.edges) / max(1, len(scene.nodes)), 1.5)
    graph.attr(rankdir="BT", nodesep="0.2", pad="0.08", outputorder="edgesfirst")
    graph.attr(ranksep=f"{0.1 + (0.22 if scene.frame == 'box' else 0.1) * density:.2f}")
    graph.attr(mclimit="4" if len(scene.edges) < _DENSE else "1")
    graph.attr("edge", dir="none", arrowhead="none", penwidth="0.7", color=EDGE)

    levels = defaultdict(list)
    for i, node in enumerate(scene.nodes):
        levels[node.level if scene.graded else 0].append(i)
    for members in levels.values():
        with graph.subgraph(graph_attr={"rank": "same"} if scene.graded else None) as row:
            for i in members:
                attributes = {"id": f"n{i}"} | _attributes(scene.nodes[i], scene)
                attributes |= {_text(key): _text(x) for key, x in own_attributes[i].items()}
                row.body.append(f"\tn{i}{graphviz.quoting.attr_list(kwargs=attributes)}\n")
    for i, (lower, upper) in enumerate(scene.edges):
        colour, dashes = scene.stroke(i)
        if scene.strokes:
            style = {"color": colour, "style": "dashed" if dashes else "solid"}
        else:
            style = {}
        graph.edge(f"n{lower}", f"n{upper}", **style)

    notes = [note for block in scene.notes for note in block]
    samples = [note.fill or (note.stroke and note.stroke.colour) for note in notes]
    lines = [
        f"{x.text.plain}: {c}" if c else x.text.plain for x, c in zip(notes, samples, strict=True)
    ]
    if lines:
        graph.attr(label="".join(f"{_label(line)}\\l" for line in lines), fontname="Times")
    return str(graph.source)


def _text(value: object) -> str:
    """What Graphviz takes for neither HTML nor an escape."""
    import graphviz

    return graphviz.escape(str(value))  # type: ignore[no-any-return]


def _label(line: str) -> str:
    return _text(line.replace("&", "&amp;"))


def _attributes(node: Node, scene: Scene) -> dict[str, str]:
    import graphviz

    attributes = {"label": graphviz.nohtml(r"\n".join(_label(x.plain) for x in node.lines))}
    if not node.lines:
        fill = node.fill or ("black" if node.marked else "white")
        attributes |= {"shape": "circle", "width": "0.13", "fixedsize": "true", "color": "black"}
        return attributes | {"style": "filled", "fillcolor": fill}
    if scene.frame != "none":
        attributes["color"] = FRAME
    if node.marked:
        attributes |= {"penwidth": "2", "color": "black"}
    if node.fill:
        attributes |= {"style": "rounded,filled", "fillcolor": node.fill}
        attributes["fontcolor"] = ink_on(node.fill)
    return attributes
