"""The page's Hasse diagram, drawn by a process of its own.

The layout holds the interpreter lock for up to a few seconds, and a key press must not wait for it.
"""

from __future__ import annotations

import functools
import os
import subprocess
import sys

from ..drawing.hasse import HasseDiagram
from ..lattice.lattice import FlowLattice
from ..support.errors import InputError, LimitError

MOST_NODES = 100


@functools.lru_cache(maxsize=64)
def diagram(ell: int, C: int, r2: int) -> str:
    """The minimal flows as SVG."""
    if FlowLattice(ell, C).minimal_flow_count() > MOST_NODES:
        raise LimitError(f"The page draws at most {MOST_NODES} minimal flows.")
    line = [sys.executable, "-P", "-m", __name__, str(ell), str(C), str(r2)]
    same_modules = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(line, capture_output=True, env=same_modules, check=False)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise InputError(f"The diagram could not be drawn. {cause}")
    return done.stdout.decode()


def _draw(ell: int, C: int, r2: int) -> None:
    if hasattr(os, "nice"):
        os.nice(10)
    sys.stdout.buffer.write(HasseDiagram(FlowLattice(ell, C).minimal_hasse(), r2=r2).svg().encode())


if __name__ == "__main__":
    _draw(*map(int, sys.argv[1:]))
