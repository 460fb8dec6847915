"""Cycles, orbits, preimages and orphans, against running every state."""

import itertools
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from ncca_lattice import FlowLattice, InputError, LimitError, Rule, limits, random_start
from ncca_lattice.dynamics import cycles, orbits
from tests import known

TRAFFIC, CRYSTALLINE = Rule.parse("traffic"), Rule.parse("crystalline")
RULES = [
    Rule(f, i % (F.ell + 1))
    for F in map(FlowLattice, (0, 1, 2, 3, 4, 2), (2, 3, 2, 1, 1, 3))
    for i, f in enumerate(F.sample(3, seed=1))
] + [TRAFFIC, Rule.parse("shift-left", C=2)]


def successors(rule, width):
    states = list(itertools.product(range(rule.C + 1), repeat=width))
    return dict(zip(states, map(tuple, rule.advance(states, 1).tolist()), strict=True))


def run_of(state, following):
    """The transient and the cycle."""
    seen = {}
    while state not in seen:
        seen[state], state = len(seen), following[state]
    return seen[state], list(seen)[seen[state] :]


def widths(rule):
    return [n for n in range(1, 11) if (rule.C + 1) ** n <= 1024]


@pytest.mark.parametrize("rule", RULES, ids=str)
def test_cycles_are_those_of_running_every_state(rule, monkeypatch):
    monkeypatch.setattr(cycles, "_AT_A_TIME", 16)
    flux = rule.two_sided
    for width in widths(rule):
        following = successors(rule, width)
        basins = Counter(frozenset(run_of(state, following)[1]) for state in following)
        found = {}
        for cycle in rule.cycles(width):
            transient, states = run_of(cycle.cells, following)
            copies = {frozenset(x[i:] + x[:i] for x in states) for i in range(width)}
            assert (transient, len(states), len(copies)) == (0, cycle.period, cycle.copies)
            words = ((x * (rule.ell + 1))[i : i + rule.ell] for x in states for i in range(width))
            assert cycle.current == Fraction(sum(map(flux, words)), width * len(states))
            assert not copies & found.keys()
            found |= dict.fromkeys(copies, cycle.basin)
        assert found == basins


@pytest.mark.slow
@pytest.mark.parametrize("rule", RULES, ids=str)
@pytest.mark.parametrize("in_plain_python", [0, 30, 5000])
def test_orbits_and_preimages_are_those_of_running_every_state(rule, monkeypatch, in_plain_python):
    monkeypatch.setattr(orbits, "_FEW_UPDATES", in_plain_python)
    monkeypatch.setattr(orbits, "_AT_A_TIME", 20)
    for width in (1, 2, widths(rule)[-1]):
        following = successors(rule, width)
        for state in list(following)[:: len(following) // 12 + 1]:
            transient, cycle = run_of(state, following)
            assert rule.orbit(state) == orbits.Orbit(transient, len(cycle))
            before = [list(x) for x, after in following.items() if after == state]
            assert rule.preimages(state).tolist() == before


@pytest.mark.parametrize("rule", RULES, ids=str)
def test_an_orphan_is_the_first_word_that_no_step_gives(rule):
    orphan = rule.orphan()
    assert (orphan is None) == rule.is_surjective()
    for length in range(1, len(orphan or ()) + 1):
        lines = np.array(list(itertools.product(range(rule.C + 1), repeat=length + rule.ell)))
        images = set(map(tuple, rule.advance(lines, 1)[:, rule.r1 : rule.r1 + length].tolist()))
        missing = set(itertools.product(range(rule.C + 1), repeat=length)) - images
        assert min(missing, default=None) == (orphan if length == len(orphan) else None)


def recurrent(found):
    return sum(x.period * x.copies for x in found)


def test_known_values(run):
    lucas = [2, 1]
    for n in range(2, 19):
        lucas.append(lucas[-1] + lucas[-2])
        assert recurrent(TRAFFIC.cycles(n)) == 2 * lucas[n] - 2 * (n % 2 == 0)
    assert run("cycles traffic --width 8 --json").json["cycles"] == str(known.TRAFFIC_CYCLES_ON_8)
    data = run("cycles crystalline --width 6 --json").json
    assert (int(data["recurrent"]), int(data["cycles"])) == known.CRYSTALLINE_ON_6
    assert recurrent(CRYSTALLINE.cycles(9)) == known.CRYSTALLINE_RECURRENT_ON_9
    assert TRAFFIC.orphan() == known.TRAFFIC_ORPHAN


@pytest.mark.parametrize("particles", [3, 197])
def test_a_wide_ring_with_few_particles_or_holes(particles):
    found = TRAFFIC.cycles(200, particles)
    assert sum(x.basin * x.copies for x in found) == 200 * 199 * 198 // 6
    assert {x.current for x in found} == {Fraction(3, 200)}


def test_the_written_cycles_can_be_run(run, tmp_path):
    assert run("cycles crystalline --width 7 --particles 9 -o a.csv").status == 0
    _, *rows = (line.split(",") for line in (tmp_path / "a.csv").read_text("utf-8").splitlines())
    assert len(rows) == len(CRYSTALLINE.cycles(7, 9))
    assert all(CRYSTALLINE.orbit(row[-1]) == orbits.Orbit(0, int(row[1])) for row in rows)


def test_what_is_too_large_is_refused():
    for width, particles in ((31, None), (34, 17), (4000, 2000)):
        with pytest.raises(LimitError, match="states="):
            TRAFFIC.cycles(width, particles)
    with pytest.raises(InputError, match="particles"):
        TRAFFIC.cycles(4, 5)
    with limits(orbit=10**5), pytest.raises(LimitError, match="orbit="):
        TRAFFIC.orbit(random_start([1, 1], 1000, seed=0))
    with pytest.raises(LimitError, match="preimages"):
        TRAFFIC.preimages(TRAFFIC.advance(random_start([1, 1], 2000, seed=0), 1))


@pytest.mark.parametrize("n", range(2, 11))
def test_rule_184_reaches_its_cycle_as_soon_as_fuks_says(n):
    """Within ⌊(n - 2)/2⌋ steps, and some start needs them all (comp-gas/9703001)."""
    traffic = Rule.parse("traffic")
    assert (
        max(traffic.orbit(ring).transient for ring in itertools.product((0, 1), repeat=n))
        == (n - 2) // 2
    )
