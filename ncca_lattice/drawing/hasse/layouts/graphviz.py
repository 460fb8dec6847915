"""The levels and the x's of Graphviz's `dot`, which the pygraphviz wheel carries.

It gets empty boxes of the labels' sizes. So it never measures text, and fonts are left alone.
"""

from __future__ import annotations

import random
import sys
import threading

import numpy as np

from ....support.integers import Array
from ....support.parallel.processes import output_of
from ..scene import Scene
from .plan import Plan

_QUICK = 300  # edges; for more, Graphviz must hurry, and must not keep Ctrl-C waiting
_MOST_TRIES = 8
_EDGES_IN_ALL_TRIES = 1500
_one_at_a_time = threading.Lock()  # Graphviz has global state.


def plan(scene: Scene, sizes: Array) -> Plan:
    """Of a few tries, the one whose edges cross least often if they are straight."""
    tries = np.clip(_EDGES_IN_ALL_TRIES // (len(scene.edges) + 1), 1, _MOST_TRIES)
    found = [_centres(scene, sizes, random.Random(seed)) for seed in range(tries)]
    # Counting the crossings takes memory for each pair of edges, so one try goes uncounted.
    x, y = (min(found, key=lambda x: _crossings(x, scene)) if tries > 1 else found[0]).T
    x -= (x.min() + x.max()) / 2
    level = np.unique(y.round(1), return_inverse=True)[1]
    return Plan(level, lambda frame: x * (frame.width - sizes[:, 0].max()) / (np.ptp(x) or 1))


def _centres(scene: Scene, sizes: Array, rng: random.Random) -> Array:
    """The layout depends on the order in which the nodes and edges are listed."""
    lines = [f"{i} [width={x / 72:.3f}, height={y / 72:.3f}]" for i, (x, y) in enumerate(sizes)]
    lines += [f"{lower} -> {upper}" for lower, upper in scene.edges]
    rng.shuffle(lines)
    is_quick = len(scene.edges) <= _QUICK
    effort = "mclimit=4" if is_quick else "mclimit=0.1; nslimit=0.01"
    head = f'rankdir=BT; splines=none; {effort}; node [shape=box, label="", fixedsize=true]'
    source = f"digraph {{ {'; '.join([head, *lines])} }}"
    failure = "Graphviz could not lay the diagram out."
    places = _places(source) if is_quick else output_of(__name__, source, failure)
    return np.array(places.split(), float).reshape(-1, 2)


def _places(source: str) -> str:
    import pygraphviz

    with _one_at_a_time:
        graph = pygraphviz.AGraph(string=source)
        graph.layout("dot")
        return " ".join(x.attr["pos"].replace(",", " ") for x in sorted(graph.nodes(), key=int))


def _crossings(centres: Array, scene: Scene) -> int:
    start, end = centres[np.array(scene.edges, int).reshape(-1, 2).T] @ np.array([1, 1j])
    sides = [((ends[:, None] - start) / (end - start)).imag for ends in (start, end)]
    parts = sides[0] * sides[1] < -1e-12  # whether one edge's line parts the other's ends
    return int((parts & parts.T).sum()) // 2


if __name__ == "__main__":
    print(_places(sys.stdin.read()))
