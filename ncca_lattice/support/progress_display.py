"""Progress as a bar in a notebook or on a terminal, and otherwise as a line now and then."""

from __future__ import annotations

import atexit
import html
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Advance = Callable[[int], None]

_BEFORE_A_BAR = 0.7  # seconds
_BEFORE_A_LINE = 2.0  # seconds
_BETWEEN_LINES = 5.0  # seconds
_busy = threading.Lock()


@contextmanager
def displayed(title: str, total: int) -> Iterator[Advance]:
    """Show the outermost task, once it has taken a while. A thread of its own does that, so that it
    also shows during one long step."""
    if not _busy.acquire(blocking=False):
        yield lambda units: None
        return
    shown = _Task(title, total)
    watcher = threading.Thread(target=shown.watch, daemon=True)
    try:
        watcher.start()
        yield shown.advance
    finally:
        shown.ended.set()
        _busy.release()
        if watcher.is_alive():
            watcher.join()


def _in_a_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class _Task:
    def __init__(self, title: str, total: int) -> None:
        self.title = title
        self.total = max(1, total)
        self.done = 0
        self.started = time.monotonic()
        self.ended = threading.Event()

    def advance(self, units: int) -> None:
        self.done = min(self.done + units, self.total)

    def __repr__(self) -> str:
        seconds = time.monotonic() - self.started
        so_far = f"{self.title}: {100 * self.done // self.total}% after {seconds:.0f} s"
        return f"{so_far}, {self.time_left}" if self.time_left else so_far

    @property
    def time_left(self) -> str:
        """At the pace so far, once there is one."""
        if not 0 < self.done < self.total:
            return ""
        seconds = (time.monotonic() - self.started) * (self.total - self.done) / self.done
        if seconds < 120:
            unit = 1
            name = "s"
        else:
            unit, name = (60, "min") if seconds < 7200 else (3600, "h")
        return f"about {max(1, seconds / unit):.0f} {name} left"

    def _repr_html_(self) -> str:
        return (
            f'<progress value="{self.done / self.total:.3f}"></progress> {html.escape(str(self))}'
        )

    def watch(self) -> None:
        if _in_a_notebook():
            self._show_in_the_cell()
        elif sys.stderr.isatty():
            self._show_bar()
        else:
            self._show_lines()

    def _show_in_the_cell(self) -> None:
        if self.ended.wait(_BEFORE_A_BAR):
            return
        shown = sys.modules["IPython.display"].display(self, display_id=True)
        while not self.ended.wait(0.25):
            shown.update(self)
        shown.update({"text/plain": "", "text/html": ""}, raw=True)

    def _show_lines(self) -> None:
        pause = _BEFORE_A_LINE
        while not self.ended.wait(pause):
            print(self, file=sys.stderr, flush=True)
            pause = max(_BETWEEN_LINES, (time.monotonic() - self.started) / 4)

    def _show_bar(self) -> None:
        if self.ended.wait(_BEFORE_A_BAR):
            return
        from rich import console, progress

        with progress.Progress(
            "{task.description}",
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeElapsedColumn(),
            "{task.fields[left]}",
            console=console.Console(stderr=True),
            transient=True,
            redirect_stdout=False,
        ) as bar:
            atexit.register(bar.console.show_cursor)  # if a signal ends the program
            number = bar.add_task(self.title, total=1, left="")
            while not self.ended.wait(0.1):
                bar.update(number, completed=self.done / self.total, left=self.time_left)
            atexit.unregister(bar.console.show_cursor)
