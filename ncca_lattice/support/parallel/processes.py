"""Work in Python on several cores, by helper processes.

`multiprocessing` would run the user's script again in each helper, or fork a process that has
threads. These helpers start afresh from this file, and end with the process that started them.
"""

from __future__ import annotations

import atexit
import gc
import os
import pickle
import select
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from typing import TypeVar

from ..advice import in_a_command, place
from ..errors import InputError
from ..limits import in_force, limits
from ..progress import show_progress, task
from .threads import finished_among

T = TypeVar("T")
R = TypeVar("R")


def share_out(work: Callable[[T], R], items: Sequence[T], workers: int, title: str) -> list[R]:
    """The results, in order. This process takes items from the front and the helpers from the
    back, so that neighbours, which may share a cache, stay together."""
    waiting = deque(range(len(items)))
    results: dict[int, R] = {}

    def delegate(helper: subprocess.Popen[bytes]) -> None:
        assert helper.stdin
        assert helper.stdout
        with suppress(IndexError, EOFError, OSError):
            while True:
                i = waiting.pop()
                pickle.dump((changed, where, work, items[i]), helper.stdin)
                helper.stdin.flush()
                results[i] = pickle.load(helper.stdout)
                advance(1)

    changed = in_force()
    where = place()
    with task(title, len(items)) as advance, ExitStack() as stack:
        pool = stack.enter_context(ThreadPoolExecutor(workers))
        tasks = []
        for _ in range(workers - 1):
            tasks.append(pool.submit(delegate, _start_helper(stack)))
        while (i := _first_of(waiting)) is not None:
            results[i] = work(items[i])
            advance(1)
        for pending in tasks:
            finished_among([pending])
            pending.result()
    # What a helper failed on is done again here, where its error can be seen.
    return [results[i] if i in results else work(item) for i, item in enumerate(items)]


def _first_of(waiting: deque[int]) -> int | None:
    with suppress(IndexError):
        return waiting.popleft()
    return None


def output_of(module: str, given: str, failure: str) -> str:
    """What one of our modules prints when it runs in a process of its own, and reads `given`.
    That is for work that would hold the interpreter, and with it Ctrl-C and all threads."""
    line = [sys.executable, "-P", "-m", module]
    done = subprocess.run(line, input=given.encode(), capture_output=True, env=_same_modules())
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise InputError(f"{failure} {cause}")
    return done.stdout.decode()


def _same_modules() -> dict[str, str]:
    folders = os.pathsep.join(map(str, sys.path))
    return os.environ | {"PYTHONPATH": folders, "OPENBLAS_NUM_THREADS": "1"}


def _start_helper(stack: ExitStack) -> subprocess.Popen[bytes]:
    helper = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, str(os.getpid())],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=_same_modules(),
    )
    stack.enter_context(helper)
    stack.callback(helper.kill)
    return helper


def _serve(parent: int) -> None:
    threading.Thread(target=_end_with, args=[parent], daemon=True).start()
    show_progress(False)
    gc.set_threshold(300_000)  # as in a command
    with suppress(EOFError):
        while True:
            changed, where, work, item = pickle.load(sys.stdin.buffer)
            with limits(**changed), in_a_command(where):
                pickle.dump(work(item), sys.stdout.buffer)
            sys.stdout.buffer.flush()


def _end_with(parent: int) -> None:
    """This must not wait by reading stdin. On Windows, that blocks another thread as soon as it
    loads a library such as SciPy's OpenBLAS (numpy#24290)."""
    if sys.platform == "win32":
        import _winapi

        with suppress(OSError):  # It has ended already.
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
            _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
    else:
        hung_up = select.poll()  # The parent's end of the pipe closes when it ends, however early.
        hung_up.register(sys.stdin, select.POLLHUP)
        hung_up.poll()
    atexit._run_exitfuncs()  # noqa: SLF001
    os._exit(0)


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
