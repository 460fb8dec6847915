"""The bounds on the current, order-preserving rules and waves."""

import itertools
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ncca_lattice import FlowLattice, InputError, LimitError, Rule, strategies
from ncca_lattice.dynamics import wave_rings
from ncca_lattice.dynamics.proved import proved_currents
from ncca_lattice.survey import survey
from tests import known, plain

METASTABLE = Rule.parse("m(1,0000;1) v m(1,0100;1) v m(1,1011;1)", C=1)
SIZES = st.sampled_from([(1, 3), (2, 2), (3, 1), (4, 1), (2, 3), (3, 2)])
RULES = SIZES.flatmap(lambda size: strategies.rules(*size))


def points(text):
    return tuple(tuple(map(Fraction, x.split(","))) for x in text.split())


def densities(C):
    return [Fraction(i, 24) * C for i in range(25)]


def rolled(ring, cells):
    return np.roll(ring, cells).tolist()


@pytest.mark.parametrize(("name", "steps", "lower", "upper"), known.CURRENT_BOUNDS)
def test_known_bounds(name, steps, lower, upper):
    rule = Rule.parse(name, C=1, r2=2) if name.startswith("m(") else Rule.parse(name)
    bounds = rule.current_bounds(steps)
    assert (bounds.lower, bounds.upper) == (points(lower), points(upper or lower))


@pytest.mark.parametrize(("name", "period", "expected"), known.WAVES)
def test_known_waves(name, period, expected):
    waves = Rule.parse(name).waves(period)
    found = [(x.shift, tuple((d, x.current(d)) for d in x.densities)) for x in waves]
    assert sorted(found) == sorted((shift, points(ends)) for shift, ends in expected)


@pytest.mark.slow
@pytest.mark.parametrize(("size", "where", "count"), known.CURRENT_CENSUS)
def test_known_census(size, where, count):
    assert survey(FlowLattice(*size), where=where, count_only=True).matches == count


def test_the_waves_of_a_published_rule_attain_both_bounds():
    [found] = proved_currents([Rule.parse(known.CURRENT_BOUNDS[-1][0], C=1, r2=2)], 3)
    for density in (Fraction(i, 60) for i in range(61)):
        assert set(found.bounds(density)) <= {x.current(density) for x in found.waves_at(density)}


@given(RULES)
@settings(max_examples=25)
def test_the_bounds_are_the_formula(rule):
    bounds, values = rule.current_bounds(), plain.table(rule.flow)
    for rho in densities(rule.C)[::5]:
        lines = [
            [value - sum(a[rule.ell - v :]) + (v - rule.r2) * rho for v in range(rule.ell + 1)]
            for a, value in zip(plain.words(rule.ell, rule.C), values, strict=True)
        ]
        assert bounds(rho) == (min(map(max, lines)), max(map(min, lines)))


@given(SIZES.flatmap(lambda size: st.tuples(strategies.rules(*size), strategies.flows(*size))))
@settings(max_examples=25)
def test_the_bounds_follow_the_order_and_the_symmetries(pair):
    rule, g = pair
    f, ell, C = rule.flow, rule.ell, rule.C
    own, other, join, meet, mirror, holes = (
        Rule(x, 0).current_bounds() for x in (f, g, f | g, f & g, f.reflect(), f.conjugate())
    )
    bounds, closer = rule.current_bounds(), rule.current_bounds(2)
    wide = rule.widened(rule.r1 + 1, rule.r2 + 1).current_bounds()
    assert (wide.lower, wide.upper) == (bounds.lower, bounds.upper)
    for rho in densities(C):
        (low, high), (its_low, its_high) = own(rho), other(rho)
        assert meet(rho)[0] == min(low, its_low)
        assert join(rho)[1] == max(high, its_high)
        assert meet(rho)[1] <= high
        assert low <= join(rho)[0]
        assert mirror(rho) == (ell * rho - high, ell * rho - low)
        assert holes(C - rho) == (f((C,) * ell) - high, f((C,) * ell) - low)
        assert bounds(rho) == (low - rule.r2 * rho, high - rule.r2 * rho)
        assert bounds(rho)[0] <= closer(rho)[0] <= closer(rho)[1] <= bounds(rho)[1]


@pytest.mark.parametrize("size", [(1, 3), (3, 1), (2, 2)])
def test_order_preserving_means_that_no_ring_overtakes(size):
    """Move one particle one cell to the right, in each line of cells that two windows span."""
    F, (ell, C) = FlowLattice(*size), size
    lines = [x for x in plain.words(2 * ell + 2, C) if x[ell] > 0 and x[ell + 1] < C]
    behind = np.pad(lines, ((0, 0), (0, ell + 1)))
    ahead = (
        behind
        + np.eye(behind.shape[1], dtype=int)[ell + 1]
        - np.eye(behind.shape[1], dtype=int)[ell]
    )
    expected = [
        f
        for f in F
        if (Rule(f).advance(ahead, 1).cumsum(1) <= Rule(f).advance(behind, 1).cumsum(1)).all()
    ]
    assert expected == [f for f in F if Rule(f).is_order_preserving()]
    assert expected == list(F.restrict(order_preserving=True))
    assert {*expected} == {x.flow for x in survey(F, where="order-preserving").rules()}


@pytest.mark.slow
@pytest.mark.parametrize(
    "rule", [METASTABLE, *map(Rule.parse, ("stick-mantis", "crystalline", "gliders"))], ids=str
)
def test_waves_against_a_search_of_all_rings(rule):
    waves, met = rule.waves(2), 0
    for width in range(1, {1: 11, 2: 7, 3: 6}[rule.C]):
        rings = np.array(plain.words(width, rule.C))
        for period in (1, 2):
            after = rule.advance(rings, period)
            shifts = range(-period * rule.r2, period * rule.r1 + 1)
            is_wave = np.any([(np.roll(rings, v, 1) == after).all(1) for v in shifts], axis=0)
            for ring in rings[is_wave]:
                rho, paths = Fraction(int(ring.sum()), width), rule.trajectories(ring, period)
                current = Fraction(int((paths[-1] - paths[0]).sum()), width * period)
                on = [x for x in waves if x.densities[0] <= rho <= x.densities[1]]
                assert current in {x.current(rho) for x in on}
                met += 1
    assert met > 50


@pytest.mark.parametrize("searched", [0, wave_rings._ARCS_IN_ALL])
def test_each_ring_only_shifts_and_has_its_density_and_current(monkeypatch, searched):
    monkeypatch.setattr(wave_rings, "_ARCS_IN_ALL", searched)
    for rule in (METASTABLE, Rule.parse("crystalline")):
        for wave, share in itertools.product(rule.waves(2), (0, Fraction(1, 3), 1)):
            rho = wave.densities[0] + share * (wave.densities[1] - wave.densities[0])
            ring = wave.ring(rho)
            assert Fraction(sum(ring), len(ring)) == rho
            assert plain.evolve_rule(rule, ring, wave.period)[-1] == rolled(ring, wave.shift)
            moved = np.diff(rule.trajectories(ring, wave.period)[[0, -1]], axis=0).sum()
            assert moved == wave.current(rho) * len(ring) * wave.period


def test_a_ring_that_seems_to_outrun_the_window_is_a_wave_of_a_longer_period():
    rule, ring = Rule.parse("m(0110,1) v m(1001,1) v m(1110,1)", C=1), [0, 0, 1, 0, 1, 1]
    assert rule.advance(ring, 1).tolist() == rolled(ring, -1)
    half = Fraction(1, 2)
    for period, is_found in ((1, False), (2, True)):
        [found] = proved_currents([rule], period)
        assert (half in {x.current(half) for x in found.waves_at(half)}) == is_found


def test_refusals():
    rule = Rule.parse("stick-mantis")
    for too_much in (lambda: rule.waves(40), lambda: rule.current_bounds(10**9)):
        with pytest.raises(LimitError):
            too_much()
    with pytest.raises(LimitError, match="smaller denominator"):
        rule.waves()[0].ring(Fraction(1, 10**9))
    with pytest.raises(InputError, match="only at 0 ≤ ρ ≤ 1/3"):
        rule.waves()[0].ring(0.5)
    with pytest.raises(InputError, match="between 0 and C = 1"):
        rule.current_bounds()(1.5)


def test_the_command_says_what_is_proved_shown_and_open(run):
    said = run("current stick-mantis --proved --period 2").out
    assert "up to period 2" in said
    assert "proved for all starts at ρ = 0, ρ = 1" in said
    assert "shown at 1/3 < ρ ≤ 7/16, ρ = 1/2, 9/16 ≤ ρ < 2/3" in said
    assert "0 < ρ ≤ 1/3, 7/16 < ρ < 1/2, 1/2 < ρ < 9/16, 2/3 ≤ ρ < 1" in said
    found = run("current crystalline --proved --period 1 --json").json
    assert found["settled"] == [["0", "0"], ["2", "3"]]
    assert found["open"] == []
    assert found["lower"] == [["0", "0"], ["4/3", "-4/3"], ["3", "2"]]
    assert len(found["waves"]) == 6
    assert "2ρ − 4 at 2 ≤ ρ ≤ 3" in run("show crystalline").out
    assert "At ρ = 2/3," in run("current traffic --proved --period 1 --at 1/3:1:1/3").out
    assert "Add --proved" in run("current traffic --period 2").err
    assert "Leave --width out" in run("current traffic --proved --width 9").err


def test_a_metastable_ring_goes_from_one_command_to_the_next(run):
    rule = f'"{METASTABLE}" --C 1'
    [asked] = run(f"current {rule} --proved --period 1 --at 11/16 --json").json["at"]
    [fast] = [x for x in asked["waves"] if x["current"] == "5/8"]
    ring = "".join(map(str, fast["ring"]))
    assert len(ring) == 16
    assert run(f"current {rule} --init {ring} --json").json["current"] == [0.625]
    assert "--proved" in run("current crystalline --at 1.5 --width 60").err


def test_where_two_waves_cross_the_question_is_open(run):
    """Its waves have the currents 4ρ and ρ + 1, which agree only at 1/3."""
    rule = "m(01011,3) v m(01101,3) v m(01111,4) v m(10001,2) v m(10011,3)"
    said = run(f"current '{rule}' --C 1 --proved --period 1").out
    assert "shown at 1/4 ≤ ρ < 1/3, 1/3 < ρ ≤ 1/2" in said
    assert "ρ < 1/4, ρ = 1/3, 1/2 < ρ" in said


def test_a_short_ring_in_a_large_capacity_takes_little_memory():
    (wave,) = Rule.parse("m(400.,400)", C=400).waves()
    tracemalloc.start()
    ring = wave.ring(Fraction(1, 3))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert sorted(ring) == [0, 0, 1]
    assert peak < 2**27
