"""Running the program as a process of its own."""

import signal
import subprocess
import sys
import time

PROGRAM = [sys.executable, "-m", "ncca_lattice"]


def start(line, **options):
    """A process that heeds signals, even if the tests run in the background and ignore them."""
    before = {
        x: signal.signal(x, signal.default_int_handler) for x in (signal.SIGINT, signal.SIGHUP)
    }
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
