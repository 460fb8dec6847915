"""Progress on stderr: a bar on a terminal, and otherwise a line now and then."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from ..support.progress import Advance, tell

_BEFORE_A_BAR, _BETWEEN_LINES = 0.7, 5.0  # seconds


class Display:
    """A reporter that shows the outermost task, once it has taken a while."""

    def __init__(self) -> None:
        self._busy = threading.Lock()

    @contextmanager
    def __call__(self, title: str, total: int) -> Iterator[Advance]:
        if not self._busy.acquire(blocking=False):
            yield lambda units: None
            return
        terminal, started = sys.stderr.isatty(), time.monotonic()
        due, done, bar = started + (_BEFORE_A_BAR if terminal else _BETWEEN_LINES), 0, None

        def advance(units: int) -> None:
            nonlocal due, done, bar
            done, now = done + units, time.monotonic()
            if now < due:
                return
            if terminal:
                bar = bar or stack.enter_context(_bar(title))
                bar.update(bar.task_ids[0], completed=done / total)
            else:
                tell(f"{title}: {100 * done // total}% after {now - started:.0f} s")
                due = now + max(_BETWEEN_LINES, (now - started) / 4)

        with ExitStack() as stack:
            stack.callback(self._busy.release)
            yield advance


def _bar(title: str) -> Any:
    from rich import console, progress

    parts = "{task.description}", progress.BarColumn(), progress.TaskProgressColumn()
    bar = progress.Progress(
        *parts,
        progress.TimeElapsedColumn(),
        console=console.Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    bar.add_task(title, total=1)
    return bar
