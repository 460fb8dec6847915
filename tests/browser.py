"""A running explorer and a real Chromium, for tests and the benchmark."""

import os
import shutil
import signal
from contextlib import contextmanager

import pytest

from tests.processes import IS_WINDOWS, PROGRAM, start

CHROMIUM = os.environ.get("NCCA_CHROMIUM") or next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
# Each window would load the pop-ups of its address bar, which costs more than most tests do. This
# list replaces Playwright's own, from which the other names come.
_UNWANTED = (
    "WebUIOmniboxPopup",
    "WebUIOmniboxAimPopup",
    "PaintHolding",
    "AvoidUnnecessaryBeforeUnloadCheckSync",
    "NetworkTimeServiceQuerying",
    "OptimizationHints",
    "PreconnectToSearch",
)

needs_chromium = pytest.mark.skipif(
    not CHROMIUM and not os.environ.get("CI"),
    reason="No Chromium was found. Install it, or name it in NCCA_CHROMIUM.",
)


HELD = 100  # milliseconds for which a person holds the mouse button


def click(page, selector):
    page.click(selector, delay=HELD)


@contextmanager
def running_explorer(favourites, *arguments):
    """The address of an explorer, which must stop quietly on Ctrl-C where that can be sent."""
    line = [*PROGRAM, "explore", *arguments, "--no-browser"]
    line += ["--port", "0", "--favourites", str(favourites)]
    with start(line) as server:
        try:
            yield server.stdout.readline().split()[-1]
        finally:
            server.send_signal(signal.SIGTERM if IS_WINDOWS else signal.SIGINT)
            errors = server.communicate(timeout=60)[1]
    assert IS_WINDOWS or server.returncode == 130, errors
    assert "Traceback" not in errors, errors


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        flag = f"--disable-features={','.join(_UNWANTED)}"
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=[flag])
