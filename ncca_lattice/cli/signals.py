"""Ending at once, and quietly, on Ctrl-C or when the terminal or the system says so."""

from __future__ import annotations

import atexit
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType


def exit_on_signals() -> None:
    """An exception would not do: a compiler, a solver or a server may swallow or report it, and
    Python would wait for every thread. So what must be tidied up is registered with `atexit`."""
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        if number is not None and signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, _exit)


@contextmanager
def ctrl_c_sets(stop: threading.Event) -> Iterator[list[int]]:
    """In the block, the first Ctrl-C only asks the work to stop. The list notes that it came."""
    pressed: list[int] = []
    before = signal.getsignal(signal.SIGINT)

    def ask_to_stop(number: int, frame: FrameType | None) -> None:
        signal.signal(signal.SIGINT, before)
        pressed.append(number)
        stop.set()

    is_ours = threading.current_thread() is threading.main_thread() and callable(before)
    if is_ours:
        signal.signal(signal.SIGINT, ask_to_stop)
    try:
        yield pressed
    finally:
        if is_ours:
            signal.signal(signal.SIGINT, before)


def _exit(number: int, frame: FrameType | None) -> None:
    signal.signal(number, signal.SIG_IGN)
    try:
        atexit._run_exitfuncs()  # noqa: SLF001
    finally:
        os._exit(128 + number)
