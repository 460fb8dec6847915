"""From a key to the frame that shows the new picture, at 400 × 400 cells, in Chromium.

It presses every key that changes the picture, except I, which runs a search.
"""

import statistics
import tempfile
from pathlib import Path
from urllib.parse import urlencode

from ncca_lattice import named_rules
from tests.browser import chromium, running_explorer

from .measure import row

_WATCH = """() => {
  window.latency = new Promise((resolve) => {
    setTimeout(resolve, 5000, Infinity);
    document.addEventListener("keydown", (key) => {
      const stop = () => resolve(performance.now() - key.timeStamp);
      new MutationObserver(() => requestAnimationFrame(stop))
        .observe(document.getElementById("picture"), { attributeFilter: ["data-command"] });
    }, { once: true, capture: true });
  });
}"""


def run():
    with (
        tempfile.TemporaryDirectory() as folder,
        running_explorer(Path(folder) / "favourites.json") as address,
        chromium() as browser,
    ):
        for entry in named_rules():
            if "Redeker" not in entry.description:
                continue
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            state = {"rule": entry.rule, "C": entry.rule.C, "width": 400, "steps": 400}
            page.goto(f"{address}#{urlencode(state)}")
            times, keys = [], "mbfbubdb1bnbpprb"
            for key in keys * 2:
                page.wait_for_selector("#strip[aria-busy=false]")
                page.evaluate(_WATCH)
                page.keyboard.press(key)
                times.append(page.evaluate("window.latency"))
            late = "".join(key for key, time in zip(keys * 2, times, strict=True) if time >= 100)
            slow = f"{len(late)} of {len(times)} keys over 100 ms {late}"
            median, worst = statistics.median(times), max(times)
            row(entry.name, f"median {median:.0f} ms", f"worst {worst:.0f} ms", slow)
            page.close()
