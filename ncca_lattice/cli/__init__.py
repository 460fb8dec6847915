"""The command line. It turns arguments into library calls, and results into text."""

from __future__ import annotations

import atexit
import gc
import os
from collections.abc import Sequence

from .signals import exit_on_signals

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return the exit status."""
    if arguments is None:
        exit_on_signals()
        # Our own threads and processes fill the cores, and those of BLAS would only fight them.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        gc.set_threshold(300_000)  # We make many small objects, and few of them in circles.
        atexit.register(gc.freeze)  # Else Python ends by searching all its objects for garbage.
    from .app import run  # Only now, so that Ctrl-C is quiet while the libraries load.

    return run(arguments)
