"""The page that `hasse -o FILE.html` writes, in real Chromium, by real keys and a real mouse."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest

from ncca_lattice import FlowLattice, InputError, Rule, parse
from ncca_lattice.drawing import HasseDiagram
from ncca_lattice.drawing.hasse.insets import common_start
from tests import plain, spellings
from tests.browser import HELD, chromium, click, needs_chromium

pytestmark = [pytest.mark.browser, needs_chromium]

FLOWS = list(FlowLattice(3, 1))
F, G = parse("m(110,1)", C=1), parse("m(001,1)", C=1)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    """Open a diagram's page, which must ask for nothing else and raise no error."""
    page, requests, errors = browser.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))

    def show(*source, **options):
        HasseDiagram(*source, **options).save(tmp_path / "a.html")
        page.goto((tmp_path / "a.html").as_uri())
        return page

    yield show
    page.close()
    assert not errors
    assert {url[:5] for url in requests} == {"file:"}


def those(page, role, flows=FLOWS):
    ids = page.eval_on_selector_all(f".node.{role}", "all => all.map(x => x.id)")
    return [flows[int(x[1:])] for x in ids]


def node(flow, flows=FLOWS):
    return f"#n{flows.index(flow)}"


def is_in_view(page, selector):
    box, seen = (page.locator(x).bounding_box() for x in (selector, "main svg"))
    return all(
        seen[x] <= box[x] and box[x] + box[size] <= seen[x] + seen[size]
        for x, size in (("x", "width"), ("y", "height"))
    )


def test_pointing_shows_the_order_the_table_and_a_run(show):
    page, rule = show(FLOWS, labels={F: "</script>mine"}, r2=1), Rule(F, r2=1)
    page.hover(node(F))
    assert those(page, "above") == [h for h in FLOWS if h > F]
    assert those(page, "below") == [h for h in FLOWS if h < F]
    assert those(page, "faded") == [h for h in FLOWS if not (h >= F or h <= F)]
    assert (page.inner_text("#name"), page.inner_text("#code")) == (str(rule), str(rule.code))
    assert page.inner_text("#table").split()[1::2] == [*map(str, rule.two_sided.table)]
    assert page.locator("#table .term small").all_inner_texts() == ["110"]
    pixels = page.eval_on_selector(
        "#run", "x => [...x.getContext('2d').getImageData(0,0,72,54).data]"
    )
    cells = 1 - np.reshape(pixels, (54, 72, 4))[::-1, :, 0] // 255
    assert cells.tolist() == plain.evolve_rule(rule, common_start(1) * 2, 53)


def test_two_comparable_flows_light_one_chain_of_covers(show):
    page, low, high = show(FLOWS), FLOWS[2], FLOWS[-3]
    click(page, node(high))
    click(page, node(low))
    chain = [low, *those(page, "chain"), high]
    assert set(itertools.pairwise(chain)) <= plain.covers(FLOWS)
    assert page.locator(".edge.chain").count() == high.rank - low.rank == len(chain) - 1
    assert page.inner_text("#order") == f"f > g, by a chain of {len(chain) - 1} covers"


def test_by_keyboard_alone(show):
    page = show(FLOWS)
    page.keyboard.press("Tab")
    for name in ("m(110,1)", "m(001, 1)"):
        page.keyboard.press("Control+a")
        page.keyboard.type(name)
        assert page.input_value("#search") == name
        page.keyboard.press("Enter")  # to the exact match
        page.keyboard.press("Enter")  # picks it
        page.keyboard.press("/")
    assert (page.inner_text("#meet"), page.inner_text("#join")) == (str(F & G), str(F | G))
    assert (those(page, "meet"), those(page, "join")) == ([F & G], [F | G])
    assert page.inner_text("#order") == "incomparable"
    page.keyboard.press("Escape")
    assert not those(page, "meet")
    assert not page.input_value("#search")
    for _ in range(5):  # past the four buttons
        page.keyboard.press("Tab")
    assert those(page, "own") == FLOWS[:1]


def test_a_search_takes_the_terms_in_any_order(show):
    page = show(FLOWS)
    click(page, "#search")
    page.keyboard.type("m(110,1) ∨ m(001,1)")
    assert those(page, "found") == [F | G]


def test_zooming_and_moving(show):
    flows = list(FlowLattice(2, 2))
    page, last = show(flows), node(flows[-1], flows)
    assert page.locator("#n0 text").bounding_box()["height"] > 9
    assert page.is_visible("#zoomed")
    click(page, "#search")
    page.keyboard.type(str(flows[-1]))
    page.keyboard.press("Enter")
    before = page.locator(last).bounding_box()
    for _ in range(3):
        page.keyboard.press("+")
    zoomed = page.locator(last).bounding_box()
    assert zoomed["width"] == pytest.approx(1.5**3 * before["width"], rel=0.02)
    assert is_in_view(page, last)
    page.keyboard.press("ArrowRight")
    assert page.locator(last).bounding_box()["x"] == pytest.approx(zoomed["x"] - 60, abs=1)

    page.hover(last)
    page.mouse.down()
    page.mouse.move(700, 300, steps=5)
    page.mouse.up()
    assert page.get_attribute(last, "aria-checked") == "false"
    page.mouse.click(700, 300, delay=HELD)
    assert page.get_attribute(last, "aria-checked") == "true"
    page.keyboard.press("0")
    assert is_in_view(page, "#n0")
    assert is_in_view(page, last)


def test_the_panel_follows_the_search_and_shows_the_current(show):
    flows = FlowLattice(2, 2).minimal_flows()
    page, wanted = show(flows, r2=1), parse("m(21,3)", C=2)
    click(page, node(parse("m(22,3)", C=2), flows))
    for text in ("m(21,3)", "$m(2,1;2)$", r"\(m(,21;0)\)"):
        click(page, "#search")
        page.keyboard.press("Control+a")
        page.keyboard.type(text)
        assert page.inner_text("#name") == "m(2,1;2)"
        assert those(page, "found", flows) == [wanted]
    bounds = Rule(wanted, 1).current_bounds()
    drawn = [x.split(",") for x in page.get_attribute("#current .band", "points").split()]
    read = (np.array(drawn, float) - (20, 50)) / (95, -22.5)
    assert np.allclose(read, np.array([*bounds.lower, *bounds.upper[-2:0:-1]], float), atol=1e-3)
    shades = page.eval_on_selector_all(
        "#table span", "all => all.map(x => [x.lastChild.data, getComputedStyle(x).background])"
    )
    assert len({*map(tuple, shades)}) == len({value for value, _ in shades}) > 2


@pytest.mark.parametrize(("ell", "C", "r2"), [(2, 2, 0), (3, 1, 2), (1, 11, 1)])
def test_an_absent_meet_or_join_is_named(show, ell, C, r2):
    flows = [f.with_r2(r2) for f in FlowLattice(ell, C).widest_antichain()[-2:]]
    page = show(flows)
    for f in flows:
        click(page, node(f, flows))
    for key, flow in (("#meet", flows[0] & flows[1]), ("#join", flows[0] | flows[1])):
        assert page.inner_text(key) == f"{flow}, not in this diagram"


def test_a_join_outside_the_window_can_be_reached(show):
    page = show(FLOWS)
    click(page, node(F))
    click(page, node(G))
    for _ in range(5):
        page.keyboard.press("+")
    assert not is_in_view(page, node(F | G))
    click(page, "#join button")
    assert is_in_view(page, node(F | G))
    assert page.inner_text("#name") == str(F | G)
    click(page, "#search")
    page.keyboard.type(r"m(110,1) \lor m(001,1)")
    assert page.inner_text("#matches").startswith("Found.")


@pytest.mark.parametrize("size", [(3, 2), (5, 1)])
def test_a_wide_table_is_whole_in_a_small_window(show, size):
    page = show(FlowLattice(*size).minimal_flows()[:2])
    page.set_viewport_size({"width": 1366, "height": 650})
    page.hover("#n0")
    panel, entries = page.locator("aside").bounding_box(), page.locator("#table span")
    boxes = entries.evaluate_all("all => all.map(x => x.getBoundingClientRect().toJSON())")
    assert len(boxes) == (size[1] + 1) ** size[0]
    assert all(x["x"] + x["width"] <= panel["width"] and x["y"] + x["height"] <= 650 for x in boxes)


def search(page, text):
    page.fill("#search", text)
    return page.inner_text("#matches")


def test_the_search_reads_what_the_parser_reads(show):
    page = show(FLOWS)
    texts = [f"m(101,1) {sign} m(001,1)" for sign in spellings.JOINS + spellings.MEETS]
    texts += [f"m({empty},101;-1)" for empty in spellings.EMPTY_WORDS]
    texts += ["m(100,1) v m(101,1) ^ m(001,1)", "(m(100,1) v m(101,1)) ^ M(0,01;-1)"]
    texts += [r"$f = m(110,1) \join\br m(111,1)$.", "[M(101,1)] ^ {M(011,0)}"]
    for text in texts:
        search(page, text)
        assert those(page, "found") == ([] if "M(0,01" in text else [parse(text, C=1)])

    flow = parse(spellings.PASTED[0], C=3)
    page = show([flow])
    for text in spellings.PASTED:
        assert search(page, text).startswith("Found."), text

    page = show(FlowLattice(2, 1))
    for text, _, _ in spellings.FAULTY[1:]:
        assert search(page, text).startswith("This cannot be read"), text


@pytest.mark.parametrize(("ell", "C"), [(0, 1), (1, 12), (2, 2), (3, 1), (2, 10)])
def test_the_search_and_the_parser_agree_on_random_texts(show, ell, C):
    F, rng = FlowLattice(ell, C), random.Random(ell)
    texts = []
    for _ in range(400):
        r2 = rng.randint(0, ell)
        terms = rng.choices([F.bottom, *F.minimal_flows()], k=rng.randint(1, 3))
        pieces = []
        for term in terms:
            pieces += [rng.choice("mM") + str(term.with_r2(r2))[1:], rng.choice("v^")]
        text = "".join(pieces[:-1])
        if rng.random() < 0.5:
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(spellings.PIECES) + text[at + rng.randint(0, 1) :]
        texts.append(text)

    page = show([F.bottom])
    answers = page.evaluate(
        """texts => texts.map(text => {
            const field = document.getElementById("search");
            field.value = text;
            field.dispatchEvent(new Event("input"));
            return document.getElementById("matches").textContent;
        })""",
        texts,
    )
    unreadable = 0
    for text, answer in zip(texts, answers, strict=True):
        try:
            flow = parse(text, C=C, ell=ell)
        except InputError:
            unreadable += 1
            assert answer.startswith("This cannot be read"), text
        else:
            name = str(flow) if len(str(flow)) <= 60 else "This flow"
            assert answer.startswith("Found" if flow == F.bottom else f"{name} is not"), text
    assert 100 < unreadable < 300


def test_an_absent_flow_is_told_from_those_that_contain_its_terms(show):
    term = parse("m(110,1)", C=1)
    flows = [f for f in FLOWS if f != term]
    containing = [f for f in flows if term in f.terms]
    page = show(flows)
    assert search(page, "m(110,1)").startswith(
        f"m(110,1) is not in this diagram. {len(containing)} other flows contain its terms."
    )
    assert those(page, "partly", flows) == containing
    assert not those(page, "found", flows)
    assert not page.is_visible("#facts")
    assert "r2 = 0, not 1" in search(page, "m(00,1;0)")
    assert search(page, str(Rule(G).code)).startswith("Found 1 flow with this code")
    assert search(page, "77777") == "No flow here has this code or label."


def test_the_search_outlasts_a_resting_mouse_and_going_back(show, tmp_path):
    page = show(FLOWS)
    page.hover(node(F))
    page.keyboard.press("/")
    page.keyboard.type(str(G))
    assert page.inner_text("#name") == str(G)
    page.hover(node(F | G))
    assert page.inner_text("#name") == str(F | G)

    (tmp_path / "other.html").write_text("<p>Another page")
    page.goto((tmp_path / "other.html").as_uri())
    page.go_back()
    page.wait_for_selector(".node.found")
    assert those(page, "found") == [G]


def test_a_laptop_shows_the_whole_panel_and_keys_scroll_a_smaller_one(show):
    flows = list(FlowLattice(3, 2).sample(2, seed=1))
    page = show(flows)
    page.set_viewport_size({"width": 1366, "height": 650})
    for flow in flows:
        click(page, node(flow, flows))
    for selector in ("#run", "#table", "#current", "#meet"):
        box = page.locator(selector).bounding_box()
        assert box["y"] + box["height"] <= 650

    page.set_viewport_size({"width": 900, "height": 400})
    for _ in range(4):
        page.keyboard.press("PageDown")
    assert page.locator("#help").bounding_box()["y"] < 400


def search_for(page, text):
    click(page, "#search")
    page.keyboard.press("Control+a")
    page.keyboard.type(text)
    return page.inner_text("#matches")


# It picks each pair and types each name, by the handlers of a real click and a real key.
EVERY_ANSWER = """names => {
  const $ = (id) => document.getElementById(id);
  const shapes = [...document.querySelectorAll(".node")];
  const pairs = shapes.flatMap((one, i) => shapes.slice(i + 1).map((other) => {
    $("clear").click();
    one.onclick();
    other.onclick();
    return [$("meet").textContent, $("join").textContent];
  }));
  $("clear").click();
  const found = names.map((name) => {
    $("search").value = name;
    $("search").dispatchEvent(new Event("input"));
    return [$("name").textContent, $("rank").textContent, $("facts").hidden];
  });
  return [pairs, found];
}"""


def assert_the_page_knows_the_classes(show, quotient, members):
    graph = quotient.hasse()
    ranks = nx.shortest_path_length(graph, next(iter(quotient)))
    least = {f: quotient.class_of(f).bottom for f in members}
    typed = [str(f) for f in members] + [f"Rule {Rule(f).code}" for f in members]
    pairs, found = show(graph, labels="none").evaluate(EVERY_ANSWER, typed)
    assert pairs == [
        [str(least[f & g]), str(least[f | g])] for f, g in itertools.combinations(graph, 2)
    ]
    expected = [[f"the class of {least[f]}", str(ranks[least[f]]), False] for f in members]
    assert found == 2 * expected


@pytest.mark.parametrize(
    "many", [1, 2, *(pytest.param(n, marks=pytest.mark.slow) for n in range(3, 8))]
)
def test_each_quotient_by_words_has_pythons_meets_joins_and_classes(show, many):
    words = [f"{n:03b}" for n in range(1, 8)]  # All flows are 0 at the word 000.
    for chosen in itertools.combinations(words, many):
        assert_the_page_knows_the_classes(show, FlowLattice(3, 1).quotient(words=chosen), FLOWS)


def test_a_quotient_of_a_part_has_no_class_for_a_flow_outside(show):
    part = FlowLattice(3, 1).interval(G, FLOWS[-3])
    quotient = part.quotient(words=["010", "110"])
    assert_the_page_knows_the_classes(show, quotient, list(part))
    page = show(quotient)
    assert "not in the set" in search_for(page, "m(000,0)")
    search_for(page, str(G))
    assert "true of the least flow alone" in page.inner_text("#facts")


def test_a_found_flow_between_two_picked_ones_has_its_mark(show):
    page = show(FLOWS, below=F)
    assert page.inner_text("#legend") == "≤ m(110,1)"
    assert not page.is_visible(".of-classes >> nth=0")
    for flow in (FLOWS[0], FLOWS[-1]):
        click(page, node(flow))
    [between, *_] = those(page, "chain")
    search_for(page, str(between))
    assert those(page, "found") == [between]
    assert between in those(page, "chain")


def test_the_search_takes_names_of_the_catalogue_and_the_word_rule(show):
    flows = list(FlowLattice(2, 1))
    page = show(flows, r2=1)
    for text in ("Traffic", "Rule 184", "rule #184"):
        assert search_for(page, text).startswith("Found")
        assert those(page, "found", flows) == [Rule.parse("traffic").flow]
    assert search_for(page, "stick mantis").startswith("stick-mantis is a rule of F(")
