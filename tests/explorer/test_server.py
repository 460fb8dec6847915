import base64
import csv
import http.client
import json
from urllib.parse import urlsplit

import pytest

from ncca_lattice import FlowLattice, Rule, parse, random_start
from ncca_lattice.survey import read_rules
from tests.browser import running_explorer

STATE = {"rule": "m(1,0;1)", "C": 1, "density": "1,1", "width": 30, "steps": 20, "seed": 1}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    favourites = tmp_path_factory.mktemp("explorer") / "favourites.json"
    with running_explorer(favourites) as address:
        yield urlsplit(address), favourites


@pytest.fixture
def send(server):
    address, favourites = server
    favourites.unlink(missing_ok=True)

    def send(path, body=None, **headers):
        connection = http.client.HTTPConnection(address.hostname, address.port, timeout=60)
        text = json.dumps(body) if isinstance(body, dict) else body
        headers = {"Content-Type": "application/json"} | {
            k.replace("_", "-"): v for k, v in headers.items()
        }
        connection.request("GET" if body is None else "POST", path, text, headers)
        with connection.getresponse() as response:
            data = response.read()
            is_json = response.getheader("Content-Type") == "application/json"
        connection.close()
        return response.status, json.loads(data) if is_json else data

    return send


def view(send, move="stay", value=None, **state):
    return send("/_api/view", {"state": STATE | state, "move": move, "value": value})[1]


def test_it_answers_only_its_own_page_on_loopback(server, send):
    assert server[0].hostname == "127.0.0.1"
    assert send("/")[0] == 200 == send("/", Host=f"localhost:{server[0].port}")[0]
    assert send("/", Host=f"other.example:{server[0].port}")[0] == 403
    assert send("/_api/start", {}, Origin="http://other.example")[0] == 403
    assert send("/_api/start", {}, Content_Type="text/plain")[0] == 415


def test_it_reads_no_path_that_a_request_names(send, tmp_path):
    assert {send(path)[0] for path in ("/../server.py", "/static/app.js", "/%2e%2e/state.py")} == {
        404
    }
    Rule.parse("textures").save(tmp_path / "rule.json")
    for text in (f"@{tmp_path}/rule.json", f"\u00a0@{tmp_path}/rule.json"):
        assert "reads no files" in view(send, "rule", text)["error"]
        assert "Expected" in view(send, rule=text)["error"]


def test_an_oversized_request_is_refused_before_its_body_comes(send):
    assert send("/_api/view", "", Content_Length=str(10**8))[0] == 413


@pytest.mark.parametrize(
    "change",
    [
        {"width": 10**9},
        {"steps": -1},
        {"C": 10**6},
        {"seed": "x"},
        {"density": [1]},
        {"rule": 5},
        {"rule": f"m({'1' * 41},1)"},
        {"rule": f"m({'1' * 40},1)", "width": 2000, "steps": 2000},
    ],
)
def test_a_bad_state_gets_a_message(send, change):
    status, answer = send("/_api/view", {"state": STATE | change})
    assert status == 400
    assert "--max" not in answer["error"]


@pytest.mark.parametrize("body", ["", "[]", "{", "[" * 100_000, '{"state": 3}', b"\xff"])
def test_a_malformed_request_gets_a_message(send, body):
    assert send("/_api/view", body)[0] == 400


def test_toggling_adds_or_removes_one_minimal_flow_with_what_must_follow(send):
    F = FlowLattice(2, 2)
    f = F[70]
    for i, m in enumerate(F.minimal_flows()):
        answer = view(send, "toggle", i, rule=str(f), C=2, density="1,1,1")
        below = [g for g in F if g <= f and not m <= g]
        expected = max(below, key=lambda g: g.rank) if m <= f else f | m
        assert parse(answer["state"]["rule"], C=2) == expected
        assert answer["rank"] == expected.rank
        assert answer["below"] == [x <= expected for x in F.minimal_flows()]


def test_fields_move_the_state(send):
    assert view(send, "r1", "2")["state"]["rule"] == "m(10,1)"
    assert view(send, "rule", "226")["state"]["rule"] == "m(1,1;0)"
    assert view(send, "rule", "gliders")["state"]["density"] == "0.66,0.17,0.17"
    assert view(send, "C", "3")["state"]["density"].count(",") == 3
    assert (view(send, "ell", "30")["ell"], view(send, "ell", "0")["below"]) == (30, None)
    assert view(send, "restart")["state"]["seed"] != 1 == view(send, "random")["state"]["seed"]


def test_the_cells_are_the_librarys(send):
    cells = base64.b64decode(view(send)["cells"])
    assert cells == Rule.parse("traffic").evolve(random_start([1, 1], 30, seed=1), 20).tobytes()


def test_a_change_that_was_not_asked_for_is_said(send):
    assert view(send, "mutate")["notice"] == view(send, "C", "1")["notice"] == ""
    assert "a random one in F(3,1)" in view(send, "ell", "3")["notice"]
    reread = view(send, "C", "2")
    assert reread["state"]["rule"] == "m(1,0;1)"
    assert "same expression" in reread["notice"]
    for move, value in (("width", 9), ("seed", 9), ("density", "1,2"), ("restart", None)):
        answer = view(send, move, value, init="0110")
        assert "init" not in answer["state"]
        assert "random again" in answer["notice"]
    assert (
        "random again" in view(send, "rule", "traffic", C=2, density="1,1,1", init="02")["notice"]
    )


def test_mutants_go_both_ways(send):
    def mutants(flow):
        state = STATE | {"rule": str(flow), "C": 2, "density": "1,1,1"}
        found = send("/_api/neighbours", {"state": state})[1]["mutants"]
        return [parse(x["state"]["rule"], C=2) for x in found]

    F = FlowLattice(2, 2)
    assert {g < F[70] for _ in range(4) for g in mutants(F[70])} == {True, False}
    assert [g < F.top for g in mutants(F.top)] == [True]


@pytest.mark.slow
def test_large_lattices_get_random_rules_that_do_something_and_can_be_improved(send):
    for _ in range(25):
        rule = Rule.parse(view(send, "random", rule="m(0000000000,0)")["state"]["rule"], C=1)
        assert len(rule.cells_read()) > 1
    assert view(send, "improve", rule=f"m(101{'0' * 27},2) v m(11{'0' * 28},1)")["ell"] == 30


def test_a_typed_start(send):
    answer = view(send, "init", "1100", steps=1)
    assert list(base64.b64decode(answer["cells"])) == [1, 1, 0, 0, 1, 0, 1, 0]
    assert answer["state"]["width"] == 4
    assert "--init 1100" in answer["command"]
    assert view(send, "mutate", init="1100")["state"]["init"] == "1100"
    assert all("error" in view(send, "init", text) for text in ("12", "1x", "0" * 2001))


def test_saving_again_keeps_the_old_note(send):
    for note, is_new in (("first", True), ("second", False), ("", False), ("first", False)):
        answer = send("/_api/favourites/add", {"state": STATE, "note": note})[1]
        assert answer["new"] == is_new
    assert answer["favourites"] == [{"state": STATE, "note": "first\nsecond"}]


def test_exported_notes_stay_text_and_the_list_reads_back(send, tmp_path):
    notes = ["=1+1", '#a "b", c;\nd', "@x"]
    rules = [Rule.parse(name) for name in ("traffic", "textures", "stick-mantis-0")]
    for rule, note in zip(rules, notes, strict=True):
        state = {"rule": str(rule), "C": rule.C, "init": "0110" * (rule.C == 1)}
        send("/_api/favourites/add", {"state": state, "note": note})
    (tmp_path / "a.csv").write_bytes(data := send("/_api/favourites.csv", {})[1])
    assert read_rules(tmp_path / "a.csv") == rules
    rows = csv.DictReader(data.decode("utf-8-sig").splitlines())
    assert [row["note"] for row in rows] == ["'=1+1", '#a "b", c; d', "'@x"]


@pytest.mark.parametrize(
    "text",
    [
        "{",
        '{"format": "ncca_lattice.favourites", "version": 3, "favourites": []}',
        '{"format": "ncca_lattice.favourites", "version": 1, "favourites": [1]}',
    ],
)
def test_favourites_that_cannot_be_read_are_not_written_over(server, send, text):
    server[1].write_text(text)
    status, answer = send("/_api/favourites/add", {"state": STATE})
    assert status == 400
    assert server[1].name in answer["error"]
    assert server[1].read_text("utf-8") == text


def test_a_port_in_use(server, run):
    status, _, err = run(f"explore --no-browser --port {server[0].port}")
    assert status == 2
    assert "in use" in err
    assert "--port" in err
