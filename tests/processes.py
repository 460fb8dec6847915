"""Running the program as a process of its own."""

import os
import signal
import subprocess
import sys
import time

import pytest

PROGRAM = [sys.executable, "-m", "ncca_lattice"]
IS_WINDOWS = os.name == "nt"
SIGNALS = [getattr(signal, x) for x in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, x)]


def only_on_posix(reason):
    return pytest.mark.skipif(IS_WINDOWS, reason=f"Windows {reason}.")


sends_a_signal = only_on_posix("cannot send Ctrl-C or another signal to one process")


def start(line, **options):
    """A process that heeds signals, even if the tests run in the background and ignore them."""
    before = {x: signal.signal(x, signal.default_int_handler) for x in SIGNALS}
    try:
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        return subprocess.Popen(line, **streams | options)
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def wait_until(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.02)
    return found
