"""A refusal names the right cause, and its advice can be followed where the user is."""

import re
from pathlib import Path

import numpy as np
import pytest

from ncca_lattice import FlowLattice, InputError, Rule, limits
from ncca_lattice.cli.app import COMMANDS
from ncca_lattice.drawing import HasseDiagram, SpaceTime
from ncca_lattice.survey import read_rules, survey
from tests import plain

TRAFFIC = Rule.parse("traffic")
AMBIGUOUS = "0 1 0 1\n"  # the identity's table, or a flow


def with_few_rows():
    with limits(rows=2):
        survey(FlowLattice(2, 2))


def ambiguous(folder):
    (folder / "a.txt").write_text(AMBIGUOUS)
    read_rules(folder / "a.txt", C=1)


@pytest.mark.parametrize(
    "call",
    [
        lambda _: Rule.parse("184"),
        lambda _: Rule.parse("m(10,1)"),
        lambda _: Rule.parse("traffic", ell=3),
        lambda _: Rule.parse("110", ell=2, C=1),
        lambda _: Rule.parse("table:0,0,1,0", C=1),
        lambda _: FlowLattice(9, 1).count(),
        lambda _: FlowLattice(9, 3).sample(),
        lambda _: FlowLattice(3, 2).hasse(),
        lambda _: HasseDiagram(FlowLattice(8, 1).minimal_hasse()).svg(),
        lambda _: HasseDiagram(FlowLattice(2, 3).minimal_hasse(), width=30).svg(),
        lambda _: survey(FlowLattice(3, 3)),
        lambda _: survey(FlowLattice(2, 2), where=lambda rule: True),
        lambda _: with_few_rows(),
        lambda _: TRAFFIC.cycles(60),
        lambda _: TRAFFIC.evolve([0, 1], 10**10),
        lambda _: SpaceTime(TRAFFIC, steps=1, init="01", width=3),
        ambiguous,
    ],
)
def test_python_is_told_of_no_flags(call, tmp_path):
    with pytest.raises(InputError) as caught:
        call(tmp_path)
    assert not re.search(r"--\w|\s-o\b", str(caught.value))


@pytest.mark.parametrize(
    "line",
    [
        "hasse --rules a.txt --C 1",
        "hasse --rules b.txt --ell 2 --C 1",
        "hasse --ell 3 --C 3 --where state-conserving",
        "hasse --ell 2 --C 3 --where 'not reversible' --max-rows 5",
        "show @a.txt:1 --C 1",
        "enumerate --between traffic quick-start",
        "survey --ell 3 --C 3",
    ],
)
def test_a_command_advises_only_flags_that_it_takes(run, line):
    Path("a.txt").write_text(AMBIGUOUS)
    Path("b.txt").write_text("184,3\n226,9\n")
    command = next(x for x in COMMANDS if x.name == line.split()[0])
    own = {flag for x in command.params for flag in x.opts}
    own -= {"--layout"} if command.name == "hasse" else set()  # It is that of the picture.
    status, _, err = run(line)
    assert status == 2
    assert set(re.findall(r"--(?!max-)[\w-]+", re.sub("`.*`", "", err))) <= own


def test_the_advice_for_an_ambiguous_list_works_in_hasse(run):
    Path("a.txt").write_text(AMBIGUOUS)
    assert "add the first line 'flow'" in run("hasse --rules a.txt --C 1").err
    Path("a.txt").write_text("flow\n" + AMBIGUOUS)
    assert run("hasse --rules a.txt --C 1 --json").json["ell"] == 2


def test_a_table_that_conserves_other_contents(run):
    slow = run("show table:000022122111022122000022122 --C 2").err
    assert "hold 0, 1 and 1" in slow
    assert "particle counts" in slow
    assert "Check ell" not in slow
    digits = "000012020111012212222012212"
    said = run(f"show table:{digits} --C 2").err
    assert "hold 0, 2 and 1" in said
    rule, holds = Rule.parse(re.search(r"table:\d+", said)[0], C=2), np.array([0, 2, 1])
    outputs = dict(zip(plain.words(3, 2), map(int, digits), strict=True))
    ring = np.random.default_rng(0).integers(3, size=60)
    assert np.array_equal(
        holds[plain.evolve(outputs.get, 1, 1, ring, 3)], rule.evolve(holds[ring], 3)
    )


def test_a_table_over_other_states(run):
    rule = Rule(FlowLattice(2, 2)[70], 1)
    signed = ",".join(map(str, rule.table - 1))
    said = run(f"show table:{signed} --C 2").err
    assert "-1, 0 and 1 hold 0, 1 and 2" in said
    assert "".join(map(str, rule.table)) in said
    uneven = "".join("013"[x] for x in rule.table)
    assert all(
        "0, 1 and 3 hold 0, 1 and 2" in run(f"show table:{uneven} --C {C}").err for C in (2, 3)
    )


def test_several_codes_are_no_large_one(run):
    for text in ("204,238,192,204", "'184, 226'"):
        assert "several rules" in run(f"show {text} --ell 2 --C 1").err
    assert run("show 3,422,079,752 --ell 4 --C 1 --json").json["name"] == "stick-mantis"


@pytest.mark.parametrize(
    "line",
    [
        "cycles m(1.,1) --C 1000000 --width 1",
        "discover --ell 1000 --C 1 --tries 1 -n 1",
        "phases traffic --width 600000 --transient 1 --length 10000 --steps 1 --max-updates 1e11",
    ],
)
def test_long_work_has_a_price(run, line):
    assert "as long as" in run(line).err


def test_too_many_rules_to_draw_are_refused_before_they_are_ordered(run, monkeypatch):
    monkeypatch.setattr("ncca_lattice.cli.chosen_flows.hasse_graph", None)
    for many, said in ((600, "has 600 nodes"), (1600, "at least 1,500 different rules")):
        run(f"enumerate --ell 3 --C 2 --limit {many} -o a.txt")
        assert said in run("hasse --rules a.txt --C 2").err
