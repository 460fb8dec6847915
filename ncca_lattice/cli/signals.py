"""Ending at once, and quietly, on Ctrl-C or when the terminal or the system says so."""

from __future__ import annotations

import atexit
import os
import signal
from types import FrameType


def exit_on_signals() -> None:
    """An exception would not do: a compiler, a solver or a server may swallow or report it, and
    Python would wait for every thread. So what must be tidied up is registered with `atexit`."""
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        if number is not None and signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, _exit)


def _exit(number: int, frame: FrameType | None) -> None:
    signal.signal(number, signal.SIG_IGN)
    try:
        atexit._run_exitfuncs()  # noqa: SLF001
    finally:
        os._exit(128 + number)
