"""A rule keeps its radii, and rules with different ones are compared as automata on request."""

import itertools
from pathlib import Path

import numpy as np
import pytest

from ncca_lattice import FlowSum, InputError, Rule, common_window, hasse_graph, named_rules
from ncca_lattice.drawing import HasseDiagram
from ncca_lattice.survey import read_rules
from ncca_lattice.theorems import check_conjecture

TRAFFIC, QUICK, FAR = map(Rule.parse, ("traffic", "quick-start", "fukui-ishibashi"))


def test_a_diagram_of_rules_reads_back_as_these_rules(run):
    Path("a.txt").write_text("m(1,0;1)\nm(0,1;0)\n")
    for flags in ("", "--generate"):
        assert run(f"hasse --rules a.txt --C 1 -o a.json {flags}").lines
        assert set(read_rules("a.json")) == set(read_rules("a.txt", C=1))
    Path("b.txt").write_text("quick-start\nfukui-ishibashi\n")
    assert "--widen" in run("hasse --rules b.txt -o b.json").err
    assert read_rules("b.json") == [QUICK, FAR]
    wide = run("hasse --rules b.txt --widen --generate --json")
    assert TRAFFIC.widened(2, 2) in [Rule.parse(x, C=1) for x in wide.json["nodes"]]
    assert "warning" not in wide.err


def test_rules_are_named_with_the_r2_by_which_they_were_chosen(run):
    names = run("hasse --ell 2 --C 1 --where 'not reads(-1)' --json").json["nodes"]
    assert sorted(Rule.parse(x, C=1).cells_read() for x in names) == [[0], [1]]
    assert check_conjecture(
        lambda f: -1 not in Rule(f).cells_read(), "flow", lattices=[(2, 1)], where="not reads(-1)"
    )
    ends = "--ell 2 --C 1 --between 204 184"
    assert run(f"enumerate {ends}").lines == run(f"hasse {ends} --json").json["nodes"]
    assert run(f"enumerate {ends}").lines == ["m(0,1;0)", "m(1,0;1)"]


def test_highlights_with_different_radii(run):
    line = "hasse --ell 3 --C 1 --highlight quick-start --highlight fukui-ishibashi --json"
    assert "up to a shift" in run(line).err
    assert "--widen" in run(line).err
    wide = run(f"{line} --widen").json
    assert (wide["ell"], wide["r2"], len(set(wide["colours"].values()))) == (4, 2, 3)
    for make in (hasse_graph, HasseDiagram):
        with pytest.warns(UserWarning, match="common_window"):
            make([QUICK, FAR])


def test_compare(run):
    assert "--widen" in run("compare traffic fukui-ishibashi").err
    assert run("compare traffic fukui-ishibashi --widen --json").json["relation"] == "<"
    assert run("compare quick-start fukui-ishibashi --json").json["second"] == str(FAR)
    found = run("compare quick-start fukui-ishibashi --widen --json").json
    assert found["relation"] == "incomparable"
    assert Rule.parse(found["meet"], C=1).reduced() == TRAFFIC


def test_a_common_window_keeps_the_automata():
    rules = [x.rule for x in named_rules() if x.rule.C == 1]
    ring = np.random.default_rng(0).integers(2, size=200)
    for pair in itertools.combinations(rules, 2):
        for rule, wide in zip(pair, common_window(pair), strict=True):
            assert (wide.r1, wide.r2) == (max(x.r1 for x in pair), max(x.r2 for x in pair))
            assert np.array_equal(rule.evolve(ring, 3), wide.evolve(ring, 3))
    with pytest.raises(InputError, match="one capacity"):
        common_window([TRAFFIC, Rule.parse("gliders")])


def test_show(run):
    assert "flux              0 0 1 0" in run("show 184 --ell 2 --C 1").lines
    flux = run("show quick-start --json").json["flux"]
    assert Rule(FlowSum.from_table(flux, C=1, r2=2)) == QUICK
    assert run("show m(,0) --C 1 --json").json["name"] == "identity"
