import random
import signal
import statistics
import subprocess
import threading

import pytest
from PIL import Image

from ncca_lattice import FlowLattice, InputError, MinFlow, Rule, fundamental_diagram, mutate
from ncca_lattice.explorer import views
from ncca_lattice.explorer.moves import moved, notice
from ncca_lattice.explorer.state import State
from ncca_lattice.support.limits import limits
from ncca_lattice.support.parallel import threads
from ncca_lattice.survey import discover, discovery, looks, read_rules, structure_score
from tests.processes import PROGRAM, sends_a_signal, start

F = FlowLattice(5, 3)


@pytest.mark.slow
def test_a_short_search_finds_unlike_structured_rules_that_other_commands_take(run, tmp_path):
    data = run("discover --ell 5 --C 3 --tries 1200 -o found --json").json
    rules = read_rules(tmp_path / "found/rules.csv")
    assert [(str(x), x.r2) for x in rules] == [(x["expression"], x["r2"]) for x in data["rules"]]
    fresh = [statistics.mean(structure_score(x, seed=i) for i in (901, 902, 903)) for x in rules]
    assert len(rules) == 6
    assert statistics.mean(fresh[:5]) > 0.8
    assert max(len(x.flow.terms) for x in rules) <= 10
    pictures = [looks.picture(rule, 901) for rule in rules]
    assert sum(looks.liveliness(x, 3) > 0.3 for x in pictures) >= 5
    textures = [looks.texture(x, 3) for x in pictures]
    assert min(looks.unlikeness(x, y) for i, x in enumerate(textures) for y in textures[:i]) > 0.15
    assert all(
        str(rule) in Image.open(tmp_path / "found/sheet.png").text["Comment"] for rule in rules
    )
    assert run("simulate @found/rules.csv:2 --json").json["expression"] == str(rules[1])
    assert "took the first" in run("show @found/rules.csv").err
    assert "numbered from 1" in run("show @found/rules.csv:7").err


def test_stripes_that_only_slide_are_discounted():
    for name, expected in (("shift-right", 0), ("identity", 0), ("textures", 1)):
        assert looks.liveliness(looks.picture(Rule.parse(name, C=3), 0), 3) == expected


@pytest.mark.slow
def test_a_seed_gives_the_same_rules_on_any_number_of_cores(monkeypatch):
    found = []
    for cores, seed in ((1, 1), (5, 1), (5, 2)):
        monkeypatch.setattr(threads, "cores", lambda cores=cores: cores)
        found.append(discover(FlowLattice(3, 3), 2, tries=120, seed=seed))
    assert found[0] == found[1] != found[2]


@pytest.mark.slow
def test_it_needs_no_table():
    (rule,) = discover(FlowLattice(10, 5), 1, tries=60)
    assert structure_score(rule, seed=901) > 0.3


def test_a_users_aim_in_an_interval():
    def current(rule):
        return fundamental_diagram(rule, [0.5], width=40, starts=1, steps=10).current[0]

    G = FlowLattice(2, 2).interval(MinFlow("12", 1, C=2), MinFlow("20", 2, C=2))
    found = discover(G, 3, score=current, tries=400)
    assert len(set(found)) == 3
    assert all(rule in G for rule in found)
    assert [*map(current, found)] == sorted((current(Rule(f, 1)) for f in G), reverse=True)[:3]
    with pytest.raises(InputError, match="score of the rule"):
        discover(G, score=lambda rule: None)


@pytest.mark.slow
@sends_a_signal
def test_ctrl_c_keeps_the_best_so_far(tmp_path):
    line = [
        *PROGRAM,
        *["discover", "--ell", "5", "--C", "3", "--tries", "1000000", "-n", "2", "-o", "found"],
    ]
    with start(line, cwd=tmp_path, stdout=subprocess.DEVNULL) as process:
        assert "Discovering" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert "best so far" in process.stderr.read()
        assert process.wait() == 130
    assert read_rules(tmp_path / "found/rules.csv")


def test_mutate_takes_steps():
    rng, flow = random.Random(1), F.bottom
    for _ in range(5):
        flow = mutate(flow, rng)
    assert mutate(F.bottom, random.Random(1), steps=5) == flow != mutate(flow, rng, steps=1)


@pytest.mark.slow
def test_the_explorers_keys_in_a_large_lattice():
    rng, state = random.Random(0), State.of_rule(Rule(F.bottom))
    with limits(poset=2500):
        drawn = moved(state, "random", None, rng)
        assert 0 < len(drawn.rule.flow.terms) <= 8
        assert "short name" in notice(state, drawn, "random")
    assert structure_score(moved(drawn, "improve", None, rng).rule) > structure_score(drawn.rule)
    mutants = [State.read(x["state"]) for x in views.neighbours(drawn, rng)["mutants"]]
    pictures = [x._replace(width=96, steps=95).picture().rows for x in (drawn, *mutants)]
    assert len(mutants) == 6
    assert all((x != y).mean() > 0.2 for i, x in enumerate(pictures) for y in pictures[:i])


def test_a_stop_skips_the_choice_among_the_rules(monkeypatch):
    stop = threading.Event()
    stop.set()
    monkeypatch.setattr(discovery.looks, "texture", None)
    monkeypatch.setattr(discovery, "_AFTER_A_STOP", -1)
    assert len(discovery.search(FlowLattice(3, 2), 50, None, 1000, 0, None, stop)) == 1
