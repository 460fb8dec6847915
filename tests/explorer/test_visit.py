"""Whole visits, in real Chromium."""

import base64
import io
import json
import re
import shlex
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from PIL import Image

from ncca_lattice import Rule
from ncca_lattice.drawing import SpaceTime
from ncca_lattice.explorer.favourites import Favourites
from ncca_lattice.survey import read_rules
from tests.browser import chromium, click, needs_chromium, running_explorer
from tests.processes import wait_until

pytestmark = [pytest.mark.browser, needs_chromium]
SMALL = "#rule=traffic&C=1&width=40&steps=20"


class Visitor:
    def __init__(self, page):
        self.page = page

    def open(self, address):
        self.page.goto(address)
        self.settle()

    def settle(self):
        self.page.wait_for_selector("body[aria-busy=false]")

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        self.settle()

    def click(self, selector):
        click(self.page, selector)
        self.settle()

    def enter(self, selector, text):
        click(self.page, selector)
        self.page.keyboard.press("Control+a")
        self.page.keyboard.type(text)
        self.press("Enter")

    def tab_to(self, selector):
        for _ in range(200):
            self.page.keyboard.press("Tab")
            if self.page.evaluate("x => document.activeElement.matches(x)", selector):
                return
        raise AssertionError(f"Tab does not reach {selector}.")

    @property
    def notes(self):
        return self.page.locator("#favourites .note").all_inner_texts()

    def download(self, selector):
        with self.page.expect_download() as download:
            click(self.page, selector)
        return download.value.path()

    def copied(self, selector):
        self.click(selector)
        return self.page.evaluate("navigator.clipboard.readText()")

    def wait_for_thumbnails(self):
        self.page.wait_for_selector("#strip[aria-busy=false]")

    @property
    def pixels(self):
        self.page.evaluate("new Promise(requestAnimationFrame)")
        data = self.page.evaluate("document.getElementById('picture').toDataURL()").split(",")[1]
        return np.array(Image.open(io.BytesIO(base64.b64decode(data))).convert("L"), int)

    @property
    def state(self):
        return dict(parse_qsl(urlsplit(self.page.evaluate("location.href")).fragment))

    @property
    def rule(self):
        """The rule on which the address and the picture agree."""
        command = shlex.split(self.page.get_attribute("#picture", "data-command"))
        assert (command[2], command[command.index("--seed") + 1]) == (
            self.state["rule"],
            self.state["seed"],
        )
        return Rule.parse(self.state["rule"], C=int(self.state["C"]))


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def visitor(browser):
    with browser.new_context(
        viewport={"width": 1366, "height": 768},
        permissions=["clipboard-read", "clipboard-write"],
    ) as context:
        page, faults, hosts = context.new_page(), [], set()
        page.set_default_timeout(90_000)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
        yield Visitor(page)
        assert faults == []
        assert hosts <= {"127.0.0.1", None}


def test_mutate_go_back_edit_mistype_save_reload_and_restart(visitor, tmp_path, run):
    page, mantis, note = visitor.page, Rule.parse("stick-mantis"), "<img src=x> & <b>mine</b>"
    with running_explorer(tmp_path / "favourites.json", "stick-mantis") as address:
        visitor.open(address)
        assert visitor.rule == mantis
        assert page.inner_text("#code") == str(mantis.code)
        box = page.locator("#picture").bounding_box()
        assert box["width"] * box["height"] > 0.5 * 1366 * 768

        visitor.enter("#steps", "30")
        first = visitor.state
        visitor.press("m")
        mutant = visitor.rule
        assert mutant != mantis
        assert visitor.state == first | {"rule": str(mutant)}
        visitor.press("b")
        assert visitor.rule == mantis
        visitor.press("b", "b")
        assert "no earlier" in page.inner_text("#status")
        visitor.press("f", "f")
        assert visitor.rule == mutant

        visitor.press("e")
        page.keyboard.type("m(1,1;1)")
        visitor.press("Enter")
        visitor.press("u")
        assert "top of the lattice" in page.inner_text("#status")
        visitor.press("d")
        assert visitor.rule == Rule.parse("m(1,1;0)", C=1)
        visitor.enter("#rule", "184")
        assert visitor.rule == Rule.parse("traffic")

        visitor.enter("#rule", "m(1,<b>0;1)")
        assert "m(1,<b>0;1)" in page.inner_text("#rule-error")
        assert visitor.rule == Rule.parse("traffic")
        visitor.press("Escape")
        assert page.input_value("#rule") == "m(1,0;1)"
        visitor.enter("#density", "1,2,3")
        assert "2 weights" in page.inner_text("#run-error")
        visitor.enter("#density", "3, 1")
        visitor.enter("#note", note)
        saved = visitor.state
        assert saved["density"] == "3,1"

        page.reload()
        visitor.settle()
        assert visitor.state == saved
        assert note in page.text_content("#favourites")
        assert Rule.parse(f"@{visitor.download('#download-rule')}") == visitor.rule
        assert Rule.parse(visitor.copied("#copy-latex"), C=1) == visitor.rule
        assert run(visitor.copied("#copy-command")).status == 0
        assert (tmp_path / "picture.png").read_bytes() == visitor.download(
            "#download-picture"
        ).read_bytes()

    with running_explorer(tmp_path / "favourites.json") as address:
        visitor.open(address)
        assert visitor.rule == Rule.parse("textures")
        visitor.press("v")
        assert page.locator("#favourites .note *").count() == 0
        visitor.click("#favourites .open")
        assert visitor.state == saved
        assert read_rules(visitor.download("#export")) == [visitor.rule]
        page.wait_for_selector("#favourites img[src^='data:image/png']")

        visitor.click("#favourites .edit")
        visitor.enter("#favourites textarea", longer := "a long note " * 5 + "ends here")
        assert page.inner_text("#favourites .note") == longer
        visitor.click("#favourites .remove")
        assert page.inner_text("#favourites") == ""
        for earlier in (longer, note):
            visitor.click("#undo")
            assert page.inner_text("#favourites .note") == earlier
    assert [entry["note"] for entry in Favourites(tmp_path / "favourites.json").entries()] == [note]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    file = tmp_path_factory.mktemp("explorer") / "a.json"
    with running_explorer(file, "traffic") as address:
        yield address, file


@pytest.fixture
def file(server):
    server[1].write_text("")
    return server[1]


@pytest.fixture
def address(server, file):
    return server[0]


def test_no_saved_note_is_lost(visitor, address, file):
    page = visitor.page
    visitor.open(address + SMALL)
    visitor.press("v")
    visitor.enter("#note", "first")
    visitor.click("#favourites .remove")
    visitor.enter("#note", "second")
    visitor.click("#undo")
    assert visitor.notes == ["first\nsecond"]

    visitor.click("#favourites .edit")
    visitor.enter("#note", "third")
    visitor.enter("#favourites textarea", "edited")
    assert visitor.notes == ["edited\nthird"]
    visitor.click("#undo")
    assert visitor.notes == ["first\nsecond\nthird"]

    other = Visitor(page.context.new_page())
    other.open(page.url)
    other.enter("#note", "fourth")
    other.page.close()
    visitor.click("#favourites .remove")
    assert visitor.notes == ["first\nsecond\nthird\nfourth"]

    visitor.press("m", "s", "m", "n", "s")
    page.dblclick("#favourites .remove >> nth=0", delay=150)
    visitor.settle()
    assert len(Favourites(file).entries()) == 2
    click(page, "#note")
    page.keyboard.type("a draft")
    visitor.press("Escape")
    assert page.input_value("#note") == ""

    file.write_text("{")
    page.reload()
    visitor.settle()
    visitor.press("v")
    assert "cannot be shown" in page.inner_text("#finds")
    assert page.is_hidden("#favourites")


def test_the_diagram_comes_back_after_a_failed_request(visitor, address):
    visitor.page.route("**/diagram", lambda route: route.abort(), times=1)
    visitor.open(address + SMALL)
    visitor.page.wait_for_selector("#diagram:has-text('No diagram')")
    visitor.press("m")
    visitor.page.wait_for_selector("#diagram .node")


def test_side_views_and_quick_keys(visitor, address):
    page = visitor.page
    visitor.open(f"{address}#rule=m(2,0;1)&C=2&width=100&steps=100")
    first = visitor.rule
    page.wait_for_selector("#diagram .node[aria-checked]")
    assert page.locator("#diagram [aria-checked=true]").count() == first.flow.rank
    assert f"Rank {first.flow.rank} of 18" in page.inner_text("#rank")
    visitor.click("#diagram [aria-checked=false] >> nth=0")
    assert visitor.rule.flow > first.flow
    before = visitor.rule
    visitor.tab_to("#diagram [aria-checked=true]")
    visitor.press("Enter")
    assert visitor.rule.flow < before.flow

    visitor.wait_for_thumbnails()
    offered = page.get_attribute("#mutants button >> nth=0", "title")
    visitor.press("1")
    assert str(visitor.rule) == offered
    visitor.wait_for_thumbnails()
    visitor.tab_to("#densities button")
    visitor.press("Enter")
    visitor.wait_for_thumbnails()
    assert page.locator("#densities button:focus").count() == 1
    assert (str(visitor.rule), visitor.state["density"]) == (offered, "0.81,0.18,0.01")

    before = visitor.state
    visitor.press(*"mmnmmmnm", *"b" * 8)
    assert visitor.state == before
    assert page.input_value("#rule") == str(visitor.rule)

    page.goto("about:blank")
    visitor.open(f"{address}#rule=nonsense&C=1")
    assert "address could not be used" in page.inner_text("#status")
    assert visitor.rule == Rule.parse("traffic")


def test_a_refused_rule_waits_for_its_lattice(visitor, address):
    page, text = visitor.page, "m(12,1;1) ∨ m(22,1;3) ∨ m(20,3;-2)"
    visitor.open(address + SMALL)
    visitor.enter("#rule", text)
    visitor.enter("#steps", "50")
    visitor.enter("#C", "2")
    assert page.input_value("#rule") == text
    assert page.inner_text("#rule-error")
    assert visitor.rule == Rule.parse("traffic")
    visitor.enter("#C", "3")
    assert visitor.rule == Rule.parse("textures")
    assert page.inner_text("#rule-error") == ""

    wanted = Rule.parse("gliders")
    visitor.enter("#rule", str(wanted.code))
    visitor.enter("#ell", "4")
    visitor.enter("#C", "2")
    assert visitor.rule.code == wanted.code
    visitor.enter("#ell", "2")
    assert "new rule" in page.inner_text("#status")


def test_keys_work_after_enter_and_the_browsers_back_stays_on_the_page(visitor, address):
    visitor.open(address + SMALL)
    first = visitor.state
    visitor.enter("#seed", "5")
    second = visitor.state
    visitor.press("m")
    third = visitor.state
    assert visitor.page.input_value("#seed") == "5"
    assert visitor.rule != Rule.parse("traffic")
    for go, state in (("go_back", second), ("go_back", first), ("go_forward", second)):
        getattr(visitor.page, go)()
        expect_seed = (
            f"#picture[data-command*='{state['rule']}'][data-command*='--seed {state['seed']} ']"
        )
        visitor.page.wait_for_selector(expect_seed)
        visitor.settle()
        assert visitor.state == state
    visitor.press("f")
    assert visitor.state == third


def test_a_large_picture_is_averaged_and_zooms_to_its_cells(visitor, address):
    rule = Rule.parse("stick-mantis-3")
    visitor.open(f"{address}#rule={rule}&C=1&density=0.7,0.3&width=2000&steps=2000")
    cells = SpaceTime(rule, density=[0.7, 0.3], width=2000, steps=2000, seed=1).greys()
    shown, whole = visitor.pixels, Image.fromarray(cells)
    averaged, dropped = (
        np.array(whole.resize(shown.shape[::-1], method), int)
        for method in (Image.Resampling.BILINEAR, Image.Resampling.NEAREST)
    )
    assert abs(shown - averaged).mean() < 8
    assert abs(dropped - averaged).mean() > 50

    visitor.press(*"++++")
    corners = []
    for _ in range(2):
        shown = visitor.pixels
        left, _, low, high = map(int, re.findall(r"\d+", visitor.page.inner_text("#sight")))
        scale = round(len(shown) / (high - low))
        row = cells[2000 - low, left:].repeat(scale)
        assert any(np.array_equal(shown[-1], row[i : i + shown.shape[1]]) for i in range(scale))
        corners.append((left, low))
        visitor.page.mouse.move(500, 300)
        visitor.page.mouse.down()
        visitor.page.mouse.move(300, 400)
        visitor.page.mouse.up()
    assert np.allclose(np.diff(corners, axis=0) * scale, (200, 100), atol=scale)


def test_the_paths_are_the_librarys_trajectories(visitor, address):
    rule, start = Rule.parse("textures"), [0, 3, 1, 0, 2, 2, 1, 3, 0]
    visitor.open(f"{address}#rule={rule}&C=3&steps=30")
    visitor.enter("#init", "".join(map(str, start)))
    before = visitor.pixels
    with visitor.page.expect_response("**/view") as answer:
        visitor.press("p")
    assert (before != visitor.pixels).any()
    assert visitor.page.locator("#key i").count() == 4
    program = """async ([cells, crossed]) => {
        const { particles } = await import("./pixels.js");
        const { many, place } = particles({ cells, crossed, width: 9 });
        const numbers = [...Array(many).keys()];
        return crossed.map((_, time) => numbers.map((p) => Math.floor(place(p, time))));
    }"""
    view = answer.value.json()
    places = visitor.page.evaluate(
        program, [list(base64.b64decode(view["cells"])), view["crossed"]]
    )
    assert places == rule.trajectories(start, 30).tolist()
    assert any(view["crossed"])


def test_a_small_window_has_dots_with_names_and_square_thumbnails(visitor, address):
    page = visitor.page
    page.set_viewport_size({"width": 1024, "height": 700})
    visitor.open(f"{address}#rule=m(20,2)&C=2")
    page.wait_for_selector("#diagram .dots")
    visitor.tab_to("#n17")
    assert page.inner_text("#node-name") == "m(22,4)"
    assert page.locator("#n17").bounding_box()["width"] >= 8
    visitor.press("z")
    page.wait_for_selector("#diagram text")
    for width in (1024, 900, 400):
        page.set_viewport_size({"width": width, "height": 700})
        box = page.locator("#mutants button >> nth=0").bounding_box()
        assert box["width"] >= max(45, box["height"] - 1)


def test_undo_takes_one_step_says_which_and_has_a_way_back(visitor, address, file):
    page, long = visitor.page, "x" * 2600 + "\n" + "y" * 2600
    visitor.open(address + SMALL)
    visitor.press("v")
    visitor.enter("#note", "A")
    visitor.press("u", "s")
    file.write_text(file.read_text("utf-8").replace('"note": ""', f'"note": {json.dumps(long)}'))
    visitor.press("v")
    visitor.click("#favourites .edit >> nth=1")
    visitor.enter("#favourites textarea", "A, edited")
    page.focus("#favourites .remove")
    for _ in range(4):  # a held key
        page.keyboard.down("Enter")
        visitor.settle()
    page.keyboard.up("Enter")
    assert visitor.notes == ["A, edited"]
    page.dblclick("#undo", delay=100)
    visitor.settle()
    assert visitor.notes == [long, "A, edited"]
    assert "the removal of" in page.inner_text("#status")
    visitor.click("#undo")
    assert visitor.notes == [long, "A"]
    assert "the edit of" in page.inner_text("#status")
    page.reload()
    visitor.settle()
    visitor.press("v")
    visitor.click("#redo")
    assert visitor.notes == [long, "A, edited"]


def test_no_typed_text_is_lost(visitor, address):
    page, held, once = visitor.page, [], {}
    page.on("dialog", lambda dialog: dialog.accept())

    def handle(route):  # One route stays throughout, since a new one can miss the next request.
        once.pop(route.request.url.rpartition("/")[2], type(route).continue_)(route)

    page.route(re.compile("/(view|put)$"), handle)
    visitor.open(address + SMALL)
    visitor.press("v")

    once["view"] = held.append
    page.keyboard.press("i")
    click(page, "#note")
    page.keyboard.type("on traffic")
    click(page, "#save")
    click(page, "#note")
    page.keyboard.type(", and more")
    wait_until(lambda: page.title() and held).pop().fulfill(
        json=page.request.post(
            f"{address}_api/view", data={"state": {"rule": "m(1,1;1)", "C": 1}}
        ).json()
    )
    visitor.settle()
    assert page.inner_text("#favourites .name") == "m(1,0;1), C = 1"
    assert visitor.notes == ["on traffic"]
    assert page.input_value("#note") == "on traffic, and more"

    visitor.click("#favourites .edit")
    page.keyboard.type(" now")
    once["put"] = lambda route: route.abort()
    visitor.press("Enter")
    assert "does not answer" in (said := page.inner_text("#status"))
    assert "reload" not in said
    other = Visitor(page.context.new_page())
    other.open(page.url)
    other.press("v")
    other.click("#favourites .remove")
    other.page.close()
    page.reload()
    visitor.settle()
    visitor.click("#show-favourites")
    assert page.input_value("#note") == "on traffic, and more"
    assert page.input_value("#favourites textarea") == "on traffic now"
    assert "It was removed" in page.inner_text("#favourites")

    once["put"] = held.append
    click(page, "#favourites textarea")
    page.keyboard.press("Enter")
    page.keyboard.type(" and")
    wait_until(lambda: page.title() and held).pop().continue_()
    visitor.settle()
    page.keyboard.type(" later")
    visitor.press("Enter")
    assert visitor.notes == ["on traffic now and later"]


def test_arrows_go_through_the_catalogue_and_large_text_fits(visitor, address):
    page = visitor.page
    visitor.open(address + SMALL)
    visitor.tab_to("#catalogue")
    names = page.locator("#catalogue option").all_inner_texts()
    at = names.index("traffic")
    visitor.press("ArrowDown")
    assert visitor.rule == Rule.parse(names[at + 1])
    visitor.press("ArrowUp")
    assert visitor.rule == Rule.parse("traffic")
    page.evaluate("for (const x of document.querySelectorAll('aside *')) x.style.fontSize = '26px'")
    spills = "all => all.filter(x => x.scrollWidth > x.clientWidth + 1).map(x => x.id)"
    assert page.eval_on_selector_all("aside button, aside", spills) == []


def type_without_enter(page, selector, text):
    click(page, selector)
    page.keyboard.press("Control+a")
    page.keyboard.type(text)


@pytest.mark.parametrize(
    ("field", "text", "saved"),
    [
        ("#r2", "0", {"rule": "m(10,1)"}),
        ("#density", "3,1", {"density": "3,1"}),
        ("#rule", "m(1,1;1)", {"rule": "m(1,1;1)"}),
        ("#rule", "nonsense", {"rule": "m(1,0;1)"}),
    ],
)
def test_save_takes_what_the_fields_say(visitor, address, file, field, text, saved):
    page = visitor.page
    visitor.open(address + SMALL)
    type_without_enter(page, "#note", "mine")
    type_without_enter(page, field, text)
    visitor.click("#save")
    [entry] = Favourites(file).entries()
    assert entry["state"].items() >= saved.items()
    assert entry["note"] == "mine"
    said = page.inner_text("#status")
    assert ("refused. What is saved is the picture of m(1,0;1)" in said) == (text == "nonsense")


def test_typed_fields_outlast_a_reload_a_silent_server_and_a_new_capacity(visitor, address):
    page, is_down = visitor.page, [False]
    page.route("**/view", lambda route: route.abort() if is_down[0] else route.continue_())
    visitor.open(address + SMALL)
    type_without_enter(page, "#rule", "m(1,1;")
    page.reload()
    visitor.settle()
    assert page.input_value("#rule") == "m(1,1;"

    is_down[0] = True
    visitor.enter("#rule", "m(1,1;1)")
    is_down[0] = False
    visitor.click("#down")
    assert page.input_value("#rule") == "m(1,1;1)"
    assert f"The picture shows {visitor.rule}" in page.inner_text("#rule-error")
    visitor.press("e", "Enter")
    assert visitor.rule == Rule.parse("m(1,1;1)", C=1)
    assert page.inner_text("#rule-error") == ""

    visitor.enter("#init", "0120")
    assert page.inner_text("#run-error")
    visitor.enter("#C", "2")
    assert visitor.state["init"] == "0120"
    assert page.inner_text("#run-error") == ""


def notes_in(file):
    return [entry["note"] for entry in Favourites(file).entries()]


def edit_note(visitor, text):
    visitor.click("#favourites .edit")
    type_without_enter(visitor.page, "#favourites textarea", text)


# For each change: its button, the notes before and after it, and the button that takes it back.
CHANGES = {
    "save": ("#save", ["new"], ["new\nmore"], None),
    "save note": ("#favourites .edit", ["new"], ["newest"], "#undo"),
    "remove": ("#favourites .remove", ["new"], [], "#undo"),
    "undo an edit": ("#undo", ["new"], ["old"], "#redo"),
    "redo an edit": ("#redo", ["old"], ["new"], "#undo"),
    "undo a removal": ("#undo", [], ["new"], "#redo"),
    "redo a removal": ("#redo", ["new"], [], "#undo"),
}


@pytest.mark.parametrize("arrives", ["at once", "too late"])
@pytest.mark.parametrize("change", CHANGES)
def test_no_change_loses_text_to_a_pause_and_a_reload(visitor, address, file, change, arrives):
    page, (button, before, after, back) = visitor.page, CHANGES[change]
    page.on("dialog", lambda dialog: dialog.accept())
    visitor.open(address + SMALL)
    visitor.enter("#note", "old")
    visitor.press("v")
    edit_note(visitor, "new")
    visitor.press("Enter")
    if change == "save":
        type_without_enter(page, "#note", "more")
    if change == "save note":
        edit_note(visitor, "newest")
    if change.endswith("a removal"):
        visitor.click("#favourites .remove")
    if change.startswith("redo"):
        visitor.click("#undo")
    assert notes_in(file) == before

    held = []
    page.route("**/favourites/*", lambda route: held.append(route.request), times=1)
    click(page, button)
    wait_until(lambda: page.title() and held)
    url, request = held[0].url, held[0].post_data_json
    if arrives == "at once":
        assert page.request.post(url, data=request).ok
    page.reload()
    visitor.settle()
    visitor.click("#show-favourites")
    assert page.request.post(url, data=request).ok  # A second time, or after the page gave up.
    if arrives == "too late":
        assert notes_in(file) == before
        visitor.click(button)  # The text is still in its field.
    assert notes_in(file) == visitor.notes == after
    assert page.input_value("#note") == ""
    if back:
        visitor.click(back)
        assert notes_in(file) == before


def test_an_undo_that_is_repeated_for_want_of_an_answer_takes_one_step(visitor, address, file):
    page = visitor.page
    visitor.open(address + SMALL)
    visitor.enter("#note", "one")
    visitor.press("v")
    for text in ("two", "three"):
        edit_note(visitor, text)
        visitor.press("Enter")
    page.route("**/put", lambda route: (route.fetch(), route.abort()), times=1)
    visitor.click("#undo")
    assert "does not answer" in page.inner_text("#status")
    visitor.click("#undo")
    assert notes_in(file) == visitor.notes == ["two"]


def places_of_controls(page):
    controls = "aside :is(button, input, select, textarea), #run :is(button, input)"
    return page.eval_on_selector_all(controls, "all => all.map(x => x.getBoundingClientRect().y)")


@pytest.mark.parametrize("window", [(1366, 768), (683, 330)], ids=["laptop", "at 200%"])
def test_an_error_is_in_sight_and_moves_no_control(visitor, address, file, window):
    page = visitor.page
    page.set_viewport_size({"width": window[0], "height": window[1]})
    visitor.open(address + SMALL)
    for field, text, error in (("#r2", "9", "#field-error"), ("#rule", "m(1,", "#rule-error")):
        type_without_enter(page, field, text)
        before = places_of_controls(page)
        visitor.press("Enter")
        assert places_of_controls(page) == before
        box, own = (page.locator(x).bounding_box() for x in (error, field))
        assert 0 <= box["y"] < box["y"] + box["height"] <= window[1]
        is_beside = box["x"] + box["width"] <= own["x"]
        is_apart = box["y"] + box["height"] <= own["y"] or own["y"] + own["height"] <= box["y"]
        assert is_beside or is_apart
        if field == "#r2":
            visitor.press("Escape")
    type_without_enter(page, "#rule", "m(1,1;1)")
    visitor.click("#save")
    assert [x["state"]["rule"] for x in Favourites(file).entries()] == ["m(1,1;1)"]


def test_a_save_during_a_search_names_the_rule_that_it_keeps(visitor, address, file):
    page, held = visitor.page, []
    visitor.open(address + SMALL)
    page.route("**/view", lambda route: held.append(route), times=1)
    click(page, "#improve")
    click(page, "#save")
    found = {"state": held[0].request.post_data_json["state"], "move": "up"}
    held[0].continue_(post_data=json.dumps(found))
    visitor.settle()
    assert visitor.rule != Rule.parse("traffic")
    assert [x["state"]["rule"] for x in Favourites(file).entries()] == ["m(1,0;1)"]
    assert "What is saved is the picture of m(1,0;1)" in page.inner_text("#status")


def test_messages_starts_and_open_edits_can_be_seen(visitor, address):
    page = visitor.page
    page.on("dialog", lambda dialog: dialog.accept())
    page.set_viewport_size({"width": 683, "height": 330})
    visitor.open(address + SMALL)
    visitor.press("s")
    visitor.enter("#density", "3,1")
    visitor.click("#save")
    assert 0 < page.locator("#status").bounding_box()["y"] < 300
    visitor.press("v")
    newer, older = page.locator("#favourites .start").all_inner_texts()
    assert "density 3,1" in newer
    assert "density 3,1" not in older

    visitor.click("#favourites .edit")
    page.keyboard.type("half a thought")
    page.reload()
    visitor.settle()
    assert page.is_visible("#favourites textarea")
