import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ncca_lattice import FlowLattice, InputError, LimitError, Rule, limits
from ncca_lattice.lattice.poset.graph import Graph
from ncca_lattice.lattice.sublattice import engine_of
from ncca_lattice.survey import runner, survey
from ncca_lattice.survey.conditions import Condition
from ncca_lattice.survey.search import pruned, shortcuts
from tests import known
from tests.lattice.intervals import intervals

CONDITIONS = [
    "reversible",
    "surjective",
    "surjective and not reversible",
    "mirror-symmetric",
    "self-conjugate",
    "mirror-symmetric and self-conjugate",
    "self-conjugate and not reads(0)",
    "self-conjugate and reversible",
]


@pytest.fixture(autouse=True, scope="module")
def in_the_smallest_lattices_too():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shortcuts, "_SCANNED_AT_ONCE", 0)
        yield


def assert_like_a_scan(F, where):
    direct, scanned = (survey(F, where=where, scan=scan) for scan in (False, True))
    assert direct.csv.read_text("utf-8") == scanned.csv.read_text("utf-8")
    counted = survey(F, where=where, count_only=True)
    assert (counted.examined, counted.matches) == (scanned.examined, scanned.matches)


@pytest.mark.slow
@pytest.mark.parametrize("where", CONDITIONS)
@pytest.mark.parametrize("size", [(0, 1), (1, 8), (4, 1), (5, 1), (2, 2), (2, 3)])
def test_a_shortcut_gives_the_rows_of_a_scan(size, where):
    assert_like_a_scan(FlowLattice(*size), where)


@pytest.mark.slow
@settings(max_examples=70)
@given(intervals(), st.sampled_from(CONDITIONS))
def test_in_intervals_too(interval, where):
    assert_like_a_scan(interval, where)


@pytest.mark.slow
@pytest.mark.parametrize("where", ["surjective", "self-conjugate"])
def test_many_parts_and_many_pauses_change_nothing(monkeypatch, where):
    monkeypatch.setattr(pruned, "_SHORT", 10)
    monkeypatch.setattr(pruned, "_NODES_AT_A_TIME", 3)
    monkeypatch.setattr(shortcuts, "_FLOWS_IN_A_PART", 100)
    assert_like_a_scan(FlowLattice(3, 2), where)


@pytest.mark.slow
def test_known_numbers():
    for size, matches in known.REVERSIBLE_BY_SEARCH.items():
        assert survey(FlowLattice(*size), where="reversible").matches == matches
    at_length_1 = [survey(FlowLattice(1, C), where="reversible").matches for C in range(1, 9)]
    assert at_length_1 == known.REVERSIBLE_AT_LENGTH_1
    assert survey(FlowLattice(4, 1), where="mirror-symmetric").matches == known.MIRROR_SYMMETRIC_4_1


@pytest.mark.slow
def test_past_the_scan_the_plain_test_the_symmetries_and_another_order_agree():
    F = FlowLattice(6, 1)
    flows = {rule.flow for rule in survey(F, where="surjective").rules()}
    assert all(Rule(f).is_surjective() and {f.reflect(), f.conjugate()} <= flows for f in flows)
    reversible = {rule.flow for rule in survey(F, where="reversible").rules()}
    assert reversible == {f for f in flows if Rule(f).is_reversible()}
    other = pruned.Search(Graph(6, 1), reversible=False, halve=False, another_order=True)
    again = other.flows(np.concatenate(other.parts(engine_of(F).poset)))
    assert sum(map(len, again)) == len(flows)


@pytest.mark.slow
def test_symmetric_rules_are_counted_where_no_scan_could_go():
    listed = survey(FlowLattice(2, 4), where="mirror-symmetric")
    assert listed.matches == len({*listed.rules()}) > 100
    assert (
        listed.matches
        == survey(FlowLattice(2, 4), where="mirror-symmetric", count_only=True).matches
    )
    F = FlowLattice(3, 3)
    assert survey(F, where="self-conjugate", count_only=True).matches > 10**9
    with pytest.raises(LimitError, match="count_only=True"):
        survey(F, where="self-conjugate")


@pytest.mark.parametrize(
    ("text", "implied"),
    [
        ("reversible or surjective and reads(1)", {"surjective"}),
        ("(reads(1) or surjective) and not reads(1)", {"surjective"}),
        ("reversible or mirror-symmetric", set()),
        ("not reversible", set()),
    ],
)
def test_what_a_condition_implies(text, implied):
    assert Condition(text).implied() == implied


def test_a_search_resumes(tmp_path, monkeypatch):
    job = {"source": FlowLattice(2, 5), "where": "surjective", "folder": tmp_path}
    before, done, work = survey(**job).csv.read_text("utf-8"), [], runner.work
    (tmp_path / "parts/000003.json").unlink()
    monkeypatch.setattr(runner, "work", lambda job, part: done.append(part) or work(job, part))
    assert survey(**job).csv.read_text("utf-8") == before
    assert len(done) == 1
    with pytest.raises(InputError, match="another job"):
        survey(**job | {"where": "reversible"})


def test_the_size_is_null_where_it_is_costly(run, tmp_path, monkeypatch):
    monkeypatch.setattr(shortcuts, "_cheap_count", lambda interval: None)
    line = "survey --ell 2 --C 4 --where reversible -o found"
    assert run(line).lines[0] == "21 rules match"
    assert run(f"{line} --json").json["examined"] is None
    assert json.loads((tmp_path / "found/summary.json").read_text("utf-8"))["examined"] is None


def test_a_search_far_out_of_reach_is_refused():
    with limits(search=10**5), pytest.raises(LimitError, match="search="):
        survey(FlowLattice(2, 7), where="reversible")


def test_a_search_that_outgrows_its_estimate_says_so_once(run, monkeypatch):
    monkeypatch.setattr(pruned, "_LONG_PART", 1000)
    pruned._tell_once.cache_clear()
    err = run("survey --ell 2 --C 4 --where reversible --count-only").err
    assert err.count("far larger than its sample suggested") == 1
