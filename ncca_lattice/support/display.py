"""Progress on stderr: a bar on a terminal, and otherwise a line now and then."""

from __future__ import annotations

import atexit
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from .progress import Advance, tell

_BEFORE_A_BAR, _BEFORE_A_LINE, _BETWEEN_LINES = 0.7, 2.0, 5.0  # seconds


class Display:
    """A reporter that shows the outermost task, once it has taken a while. A thread of its own
    does that, so that it also shows during one long step."""

    def __init__(self) -> None:
        self._busy = threading.Lock()

    @contextmanager
    def __call__(self, title: str, total: int) -> Iterator[Advance]:
        if not self._busy.acquire(blocking=False):
            yield lambda units: None
            return
        shown = _Task(title, total)
        watcher = threading.Thread(target=shown.watch, daemon=True)
        watcher.start()
        try:
            yield shown.advance
        finally:
            shown.ended.set()
            watcher.join()
            self._busy.release()


class _Task:
    def __init__(self, title: str, total: int) -> None:
        self.title, self.total, self.done = title, max(1, total), 0
        self.started, self.ended = time.monotonic(), threading.Event()

    def advance(self, units: int) -> None:
        self.done += units

    def watch(self) -> None:
        if sys.stderr.isatty():
            self._show_bar()
        else:
            self._show_lines()

    def _show_lines(self) -> None:
        pause = _BEFORE_A_LINE
        while not self.ended.wait(pause):
            seconds = time.monotonic() - self.started
            tell(f"{self.title}: {100 * self.done // self.total}% after {seconds:.0f} s")
            pause = max(_BETWEEN_LINES, seconds / 4)

    def _show_bar(self) -> None:
        if self.ended.wait(_BEFORE_A_BAR):
            return
        from rich import console, progress

        with progress.Progress(
            "{task.description}",
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeElapsedColumn(),
            console=console.Console(stderr=True),
            transient=True,
            redirect_stdout=False,
        ) as bar:
            atexit.register(bar.console.show_cursor)  # if a signal ends the program
            number = bar.add_task(self.title, total=1)
            while not self.ended.wait(0.1):
                bar.update(number, completed=self.done / self.total)
            atexit.unregister(bar.console.show_cursor)
