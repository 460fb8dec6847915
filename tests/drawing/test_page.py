"""The page that `hasse -o FILE.html` writes, in real Chromium."""

import pytest

from ncca_lattice import FlowLattice, Rule, parse
from ncca_lattice.drawing import HasseDiagram
from tests.browser import chromium, needs_chromium

pytestmark = needs_chromium


def test_pointing_picking_searching_and_zooming(tmp_path):
    flows = list(FlowLattice(3, 1))
    f, g = parse("m(110,1)", C=1), parse("m(001,1)", C=1)
    HasseDiagram(flows, labels={f: "</script>mine"}).save(tmp_path / "a.html")
    with chromium() as browser:
        page, requests, errors = browser.new_page(), [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto((tmp_path / "a.html").as_uri())

        def those(role):
            ids = page.eval_on_selector_all(f".node.{role}", "all => all.map(x => x.id)")
            return [flows[int(x[1:])] for x in ids]

        page.hover(f"#n{flows.index(f)}")
        assert those("above") == [h for h in flows if f < h]
        assert those("below") == [h for h in flows if h < f]
        assert those("faded") == [h for h in flows if not (f <= h or h <= f)]
        assert (page.inner_text("#name"), page.inner_text("#code")) == (str(f), str(Rule(f).code))
        assert page.inner_text("#table").split()[1::2] == [*map(str, f.table)]

        page.click(f"#n{flows.index(f)}")
        page.mouse.move(0, 0)
        page.fill("#search", "m(001, 1)")
        assert g in those("found") and f not in those("found")
        for key in ("Enter", "Enter"):  # to the exact match, and pick it
            page.keyboard.press(key)
        assert (page.inner_text("#meet"), page.inner_text("#join")) == (str(f & g), str(f | g))
        assert (those("meet"), those("join")) == ([f & g], [f | g])

        before = page.locator("#n0").bounding_box()["width"]
        page.keyboard.press("+")
        assert page.locator("#n0").bounding_box()["width"] == pytest.approx(1.5 * before, rel=0.02)
        assert not errors and [url[:5] for url in requests] == ["file:"]
