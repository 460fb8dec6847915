"""The layout of Graphviz's `dot`, which the pygraphviz wheel carries.

It gets empty boxes of the labels' sizes. So it never measures text, and fonts are left alone.
"""

from __future__ import annotations

import subprocess
import sys
import threading

import numpy as np

from ..support.errors import InputError
from ..support.integers import Array
from .curves import Box
from .dot import bare_source
from .nodes import Scene
from .spacing import Layers

_ZOOM = 1.6  # Its distances suit larger type than ours.
_QUICK = 300  # edges
_IN_A_PROCESS = (
    "import sys, pygraphviz; graph = pygraphviz.AGraph(string=sys.stdin.read()); "
    "graph.layout('dot'); print(graph.string())"
)
_one_at_a_time = threading.Lock()  # Graphviz has global state.


def graphviz_layout(scene: Scene, sizes: Array) -> tuple[Array, list[Array]]:
    """The nodes' centres and the edges' splines, with the fewest crossings of a few tries."""
    tries = max(1, min(8, 1500 // (len(scene.edges) + 1))) if len(scene.edges) > 3 else 1
    drawings = (_layers(scene, _ZOOM * sizes, shuffle) for shuffle in range(tries))
    boxes, splines = min(drawings, key=Layers.crossings).evened()
    centres = np.array([boxes[f"n{i}"][:2] for i in range(len(sizes))])
    return centres / _ZOOM, [splines[f"n{i}", f"n{j}"] / _ZOOM for i, j in scene.edges]


def _layers(scene: Scene, sizes: Array, shuffle: int) -> Layers:
    import pygraphviz

    source, is_quick = bare_source(scene, sizes, shuffle), len(scene.edges) <= _QUICK
    laid_out = source if is_quick else _laid_out_elsewhere(source)
    with _one_at_a_time:
        graph = pygraphviz.AGraph(string=laid_out)
        if is_quick:
            graph.layout("dot")
        boxes = {
            str(node): Box(*_points(node.attr["pos"])[0], *sizes[int(node[1:])])
            for node in graph.nodes()
        }
        edges = {(str(edge[0]), str(edge[1])): _points(edge.attr["pos"]) for edge in graph.edges()}
    return Layers(boxes, edges)


def _laid_out_elsewhere(source: str) -> str:
    """Graphviz holds the interpreter, and with it Ctrl-C, until it is done."""
    line = [sys.executable, "-P", "-c", _IN_A_PROCESS]
    done = subprocess.run(line, input=source, capture_output=True, text=True, check=False)
    if done.returncode:
        cause = done.stderr.strip().rpartition("\n")[2]
        raise InputError(f"Graphviz could not lay the diagram out. {cause}")
    return done.stdout


def _points(text: str) -> Array:
    return np.array([point.split(",") for point in text.replace("\\\n", "").split()], float)
