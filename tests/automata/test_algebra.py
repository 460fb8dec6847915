import functools
import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ncca_lattice import (
    FlowLattice,
    FlowSum,
    InputError,
    LimitError,
    NotReversibleError,
    Rule,
    limits,
    random_start,
    strategies,
)
from ncca_lattice.survey import survey
from tests import known

SMALL = {"ell": st.integers(0, 3), "C": st.shared(st.integers(1, 3))}


def ring_for(rule, width=200):
    return random_start([1] * (rule.C + 1), width, seed=3)


@functools.cache
def found(ell, C, where="reversible"):
    return list(survey(FlowLattice(ell, C), where=where).rules())


def test_rule_184_twice(run):
    twice = Rule.parse("traffic").then(Rule.parse("traffic"))
    assert (twice.code, twice.r1, twice.r2) == (known.TRAFFIC_TWICE, 2, 2)
    assert run("compose 184 184 --ell 2 --C 1 --json").json["code"] == str(known.TRAFFIC_TWICE)


@given(strategies.rules(**SMALL), strategies.rules(**SMALL))
def test_a_composition_runs_like_one_rule_after_the_other(first, second):
    ring = ring_for(first)
    expected = second.advance(first.advance(ring, 1), 1)
    assert np.array_equal(first.then(second).advance(ring, 1), expected)


@given(strategies.rules(**SMALL), st.integers(0, 2), st.integers(0, 2))
def test_another_window_keeps_the_automaton(rule, left, right):
    wide, least = rule.widened(rule.r1 + left, rule.r2 + right), rule.reduced()
    assert (wide.r1, wide.r2) == (rule.r1 + left, rule.r2 + right)
    assert wide.reduced() == least
    assert (least.r1, least.r2) == (-min(0, *rule.cells_read()), max(0, *rule.cells_read()))
    for other in (wide, least):
        assert np.array_equal(other.evolve(ring_for(rule), 3), rule.evolve(ring_for(rule), 3))
    assert wide.widened(rule.r1, rule.r2) == rule


@pytest.mark.slow
@pytest.mark.parametrize("size", [(0, 2), (1, 5), (2, 3), (3, 2), (5, 1), (2, 5)])
def test_the_inverse_undoes_each_reversible_rule(size):
    for i, match in enumerate(found(*size)):
        rule = Rule(match.flow, i % (match.ell + 1))
        inverse, ring = rule.inverse(), ring_for(rule, 2000)
        assert np.array_equal(inverse.advance(rule.advance(ring, 1), 1), ring)
        assert inverse == inverse.reduced()
        if rule.C < 5:
            assert rule.then(inverse).reduced().ell == 0


def test_a_rule_without_an_inverse_is_refused_with_two_rings():
    rules = [Rule(f, 1) for f in FlowLattice(2, 2) if not Rule(f).is_reversible()]
    rules += found(5, 1, "surjective and not reversible")
    assert len(rules) == 141 + 34
    for rule in rules:
        with pytest.raises(NotReversibleError, match="both the rings") as raised:
            rule.inverse()
        first, second = raised.value.rings
        assert first != second
        assert np.array_equal(rule.advance(first, 1), rule.advance(second, 1))


def test_the_least_power_that_is_a_shift_agrees_with_a_long_ring():
    ring, powers = np.random.default_rng(5).integers(0, 4, 5003), []
    for rule in found(2, 3):
        rows = rule.evolve(ring, 12)
        shifts = (
            t
            for t in range(1, 13)
            if any(np.array_equal(rows[t], np.roll(ring, i)) for i in range(-t, t + 1))
        )
        powers.append(rule.shift_power(12))
        assert powers[-1] == next(shifts, None)
    assert {1, 2, None} <= set(powers)


def test_a_power_that_cannot_be_confirmed_is_not_claimed():
    rule = next(rule for rule in found(2, 3) if rule.shift_power() == 2 and rule.reduced().ell == 2)
    with limits(table=64), pytest.raises(LimitError, match="up to 1 "):
        rule.shift_power()


def test_show_and_survey_give_inverses_and_powers(run):
    rows = list(survey(FlowLattice(2, 3), where="surjective", measures=["shift-power"]).rows())
    assert {"", "1", "2", ">360"} <= {row["shift-power"] for row in rows}
    row = next(row for row in rows if row["shift-power"] == ">360")
    text = run(f"show '{row['expression']}' --C 3").out
    assert "none up to 360" in text
    assert str(Rule.parse(row["expression"], C=3).inverse()) in text


def test_mistakes(run):
    with pytest.raises(InputError, match="same"):
        Rule.parse("traffic").then(Rule.parse("textures"))
    with pytest.raises(InputError, match="does not fit"):
        Rule.parse("traffic").widened(0, 3)
    status, _, err = run("compose traffic --inverse")
    assert status == 2
    assert "no inverse" in err


@pytest.mark.parametrize(("M", "C"), [(1, 1), (1, 2), (2, 3), (4, 4)])
def test_the_burgers_automaton_from_its_flux(M, C):
    rule = Rule(FlowSum.from_function(lambda a, b: min(M, a, C - b), ell=2, C=C, r2=1))
    ring = ring_for(rule)
    flux = np.minimum(M, np.minimum(ring, C - np.roll(ring, -1)))
    assert np.array_equal(rule.advance(ring, 1), ring - flux + np.roll(flux, 1))
    assert (rule.code == 184) == (C == 1)


def test_a_function_is_taken_exactly_if_it_is_a_flow():
    taken = []
    for values in itertools.product(range(-1, 3), repeat=4):
        try:
            flow = FlowSum.from_function(lambda a, b, v=values: v[2 * a + b], ell=2, C=1, r2=1)
            taken.append(flow)
        except InputError as error:
            assert ("empty cells" if values[0] else "in the window") in str(error)
    assert sorted(taken) == list(FlowLattice(2, 1))
    with pytest.raises(InputError, match=r"window 110.* holds 1 gains 1 and loses 0"):
        FlowSum.from_function(lambda a, b: a * b, ell=2, C=1, r2=1)
    with pytest.raises(InputError, match="flux at '01' must be a whole number"):
        FlowSum.from_function(lambda a, b: b / 2, ell=2, C=1)
