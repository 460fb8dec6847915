"""Timing a call or a whole process."""

import os
import statistics
import subprocess
import sys
import tempfile
import time


def timed(work, repeats=5):
    """The last result, and the median seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return result, statistics.median(times)


def process(*arguments, env=None):
    """Run Python in an empty folder: its output, its seconds and its peak MiB."""
    # A child inherits the peak of a large parent, so a small one starts and measures it.
    starter = (
        "import resource, subprocess, sys, time\n"
        "start = time.perf_counter()\n"
        "subprocess.run(sys.argv[1:], check=True)\n"
        "seconds = time.perf_counter() - start\n"
        "print(seconds, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)"
    )
    with tempfile.TemporaryDirectory() as folder:
        line = [sys.executable, "-c", starter, sys.executable, *arguments]
        done = subprocess.run(
            line, cwd=folder, env=os.environ | (env or {}), capture_output=True, text=True
        )
    assert done.returncode == 0, done.stderr
    *output, last = done.stdout.splitlines()
    return "\n".join(output), *map(float, last.split())


def command(line, env=None):
    return process("-m", "ncca_lattice", *line.split(), env=env)


def time_commands(*lines):
    """A row for each, with its time and its memory."""
    for line in lines:
        _, seconds, peak = command(line)
        row(line, f"{seconds:.1f} s", f"{peak:.0f} MiB")


def row(*cells):
    print(
        "|",
        " | ".join(f"{x:.3g}" if isinstance(x, float) else str(x) for x in cells),
        "|",
        flush=True,
    )


def versus(work, ours, peer, theirs):
    row(work, _duration(ours), f"{peer}, {_duration(theirs)}", f"{theirs / ours:.3g}×")


def _duration(seconds):
    return f"{seconds:.3g} s" if seconds >= 1e-3 else f"{seconds * 1e6:.3g} µs"
