"""The page's Hasse diagram, drawn by a process of its own.

The layout holds the interpreter lock for up to a few seconds, and a key press must not wait for it.
"""

from __future__ import annotations

import functools
import os
import sys

from ..drawing.hasse.diagram import HasseDiagram, svg_for_a_screen
from ..lattice.lattice import FlowLattice
from ..support.errors import LimitError
from ..support.parallel.processes import output_of

MOST_NODES = 100


@functools.lru_cache(maxsize=64)
def diagram(ell: int, C: int, r2: int) -> str:
    """The minimal flows as SVG."""
    if FlowLattice(ell, C).minimal_flow_count() > MOST_NODES:
        raise LimitError(f"The page draws at most {MOST_NODES} minimal flows.")
    return output_of(__name__, f"{ell} {C} {r2}", "The diagram could not be drawn.")


def _draw(ell: int, C: int, r2: int) -> None:
    if hasattr(os, "nice"):
        os.nice(10)
    drawn = HasseDiagram(FlowLattice(ell, C).minimal_hasse(), r2=r2)
    sys.stdout.buffer.write(svg_for_a_screen(drawn).encode())


if __name__ == "__main__":
    _draw(*map(int, sys.stdin.read().split()))
