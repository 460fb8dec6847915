"""Arguments at the edge of their range, and values that only a rare path gives."""

import itertools
import operator

import numpy as np
import pytest

from ncca_lattice import (
    FlowLattice,
    FlowSum,
    InputError,
    MinFlow,
    Rule,
    algorithm1,
    distance,
    parse,
)
from ncca_lattice.flows.distance import distance_matrix, word_array
from ncca_lattice.flows.windows import padded, window_indices
from tests import plain

f = MinFlow("21", 3, C=2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: distance("0", "0", C=0), "C must be at least 1"),
        (lambda: distance("0", "0", C=1.5), "C must be a whole number"),
        (lambda: FlowSum.from_table([0], C=0), "C must be at least 1"),
        (lambda: FlowSum.from_table([0, 1], C=1, r2=2), "r2 must be at most 1"),
        (lambda: FlowSum.from_table([0, 0.5], C=1), "a flow's table"),
        (lambda: FlowSum.from_table([0, 2**62, 2**62, 2**62], C=1), "not a flow"),
        (lambda: FlowSum.from_table([0, -(2**63)], C=1), "not a flow"),
        (lambda: FlowSum.from_function(min, ell=2, C=1, r2=3), "r2 must be at most 2"),
        (lambda: FlowSum.from_function(lambda a: 2**70 * a, ell=1, C=1), "flux at '1'"),
        (lambda: FlowSum.from_function(lambda a: -(2**70) * a, ell=1, C=1), "flux at '1'"),
        (lambda: f.with_r2(3), "r2 must be at most 2"),
        (lambda: (f | f).with_r2(3), "r2 must be at most 2"),
        (lambda: parse("m(0,0)", C=0), "C must be at least 1"),
        (lambda: parse("m(21,3)", C=2, ell=3), "3"),
        (lambda: parse("m(21,3) v m(2,1;0)", C=2), "r2 = 1"),
        (lambda: Rule.from_table([0, 0, 0, 1, 1, 1, 1, 1], C=1), "does not conserve"),
        (lambda: MinFlow("21", 0, C=2, r2=3), "r2 must be at most 2"),
        (lambda: MinFlow("21", 0.5, C=2), "k must be a whole number"),
        (lambda: MinFlow("21", 9, C=2, r2=1), r"m\(2,1;9\) is not a flow"),
        (lambda: f((3, 0)), "3"),
        (lambda: f((-1, 0)), "at least 0"),
        (lambda: f([-1, 0]), "at least 0"),
        (lambda: f((0.5, 0)), "whole number"),
        (lambda: f.embed(0), "n must be at least 1"),
        (lambda: f.bagged(0), "n must be at least 1"),
        (lambda: MinFlow("00", 0, C=1).dual(), "no dual"),
        (lambda: MinFlow("1..2", 1, C=12), "1..2"),
    ],
)
def test_what_is_out_of_range_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_flow_is_ordered_only_against_flows():
    for compare in (f.__lt__, f.__le__, f.__or__, f.__and__, f.__eq__):
        assert compare(3) is NotImplemented


@pytest.mark.parametrize("other", [MinFlow("21", 3, C=3), MinFlow("210", 3, C=2)])
@pytest.mark.parametrize("operation", [operator.or_, operator.and_, operator.le, operator.lt])
def test_flows_of_two_lattices_do_not_mix(operation, other):
    assert f != other
    with pytest.raises(InputError, match="same length and capacity"):
        operation(f, other)


def test_iteration_gives_each_table_once_as_a_left_flow():
    F = FlowLattice(1, 8)
    assert np.array_equal([g.table for g in F], np.concatenate(list(F.tables())))
    assert {g.r2 for g in F} == {0}
    assert len(F.sample()) == 1


def test_a_flux_is_a_left_flow_by_default_and_may_read_no_cell():
    assert str(FlowSum.from_function(lambda a, b: a + b, ell=2, C=1)) == "m(11,2)"
    assert FlowSum.from_function(lambda: 0, ell=0, C=3).table.tolist() == [0]


def test_letters_above_9_as_text():
    for text, word in (("10.3", (10, 3)), ("12.", (12,)), ("103", (1, 0, 3)), ("ε", ())):
        assert MinFlow(text, 0, C=12).word == word
    assert MinFlow([12], 5, C=12)("12") == 5
    assert parse("m(12,5)", C=12, ell=1).terms[0].word == (12,)
    names = [str(MinFlow(a, 1, C=C)) for a, C in (([10], 10), ([3], 10), ([1, 3], 10), ([1, 3], 9))]
    assert names == ["m(10.,1)", "m(3,1)", "m(1.3,1)", "m(13,1)"]


def test_names_in_latex_and_of_the_zero_flow():
    assert (f | MinFlow("20", 2, C=2)).latex == r"m(20,2) \vee m(21,3)"
    assert str(MinFlow("21", 0, C=2)) == "m(00,0)"
    assert parse("m(21,3) ^ (m(20,2));", C=2) < f
    assert len({hash(g) for g in FlowLattice(2, 2)}) == 144


def test_large_flows_of_two_lattices_differ():
    assert MinFlow([1] * 20, 1, C=1) != MinFlow([1] * 20, 1, C=2)


@pytest.mark.parametrize(("ell", "C"), [(2, 14), (2, 42), (3, 21), (2, 3640), (2, 10922)])
def test_distances_between_many_words_where_the_integers_widen(ell, C):
    words = list(itertools.product([0, 1, C], repeat=ell))
    array = word_array(words, ell, C)
    expected = [[sum(a) - algorithm1(a, sum(a), b, C) for b in words] for a in words]
    assert distance_matrix(array, array, C).tolist() == expected


def test_a_window_may_go_around_a_ring_several_times():
    assert padded(np.array([[0, 1]]), 3, 4).tolist() == [[1, 0, 1, 0, 1, 0, 1, 0, 1]]


@pytest.mark.parametrize(("ell", "C"), [(1, 63), (1, 127), (2, 21), (2, 42), (2, 64)])
def test_a_rule_table_gives_its_flow_back_where_the_integers_widen(ell, C):
    for flow in (FlowLattice(ell, C).top, MinFlow([C] * ell, C, C=C)):
        assert Rule.from_table(Rule(flow).table, C=C).flow == flow


def test_levels_and_duals_by_their_definitions():
    for a in plain.words(3, 2):
        for k in range(1, sum(a) + 1):
            m = MinFlow(a, k, C=2).with_r2(1)
            assert m.level == sum(k - sum(a[i:]) for i in range(4))
            assert m.dual().r2 == 1
            assert m.dual() == MinFlow(a[::-1], sum(a) - k + 1, C=2)


def test_a_join_of_many_long_terms_has_the_values_of_algorithm_1():
    words = np.random.default_rng(0).integers(0, 6, (12, 9)).tolist()
    joined = FlowSum([MinFlow(a, 2, C=5) for a in words])
    others = [*words, [0] * 9, *([*a[1:], 4] for a in words)]
    values = [max(algorithm1(a, 2, b, 5) for a in words) for b in others]
    assert [joined(b) for b in others] == values
    assert set(values) == {0, 1, 2}


@pytest.mark.parametrize(("length", "C"), [(30, 1), (31, 1), (32, 1), (20, 2), (4, 255)])
def test_window_indices_do_not_overflow(length, C):
    indices = window_indices(np.full((2, 3, length), C), length, C)
    assert indices.shape == (2, 3, 1)
    assert set(indices.ravel().tolist()) == {(C + 1) ** length - 1}


@pytest.mark.parametrize("C", [2, 40])
def test_the_rule_of_flows_that_differ_in_r2_warns(C, recwarn):
    a = MinFlow((2, 0), 1, C=C)
    b = MinFlow((0, 1), 0, C=C, r2=1)
    for mixed in (a | b, b & a, (a | b).reflect(), a & (a | b), FlowSum([a, b]).embed(2)):
        with pytest.warns(UserWarning, match="differ in r2"):
            Rule(mixed)
        assert type(mixed.r2) is int
        assert Rule(mixed, 1) == Rule(mixed.with_r2(1))
    assert Rule(b | a.with_r2(1)).r2 == 1
    assert not recwarn


def test_rules_with_one_window_are_ordered_as_their_flows():
    for f, g in itertools.product(FlowLattice(3, 1), repeat=2):
        r, s = Rule(f, 1), Rule(g, 1)
        assert (r <= s, r < s, r >= s, r > s) == (f <= g, f < g, f >= g, f > g)
        assert (r | s, r & s) == (Rule(f | g, 1), Rule(f & g, 1))
    for other in (Rule(f, 2), Rule.parse("traffic")):
        for operation in (operator.le, operator.gt, operator.or_, operator.and_):
            with pytest.raises(InputError, match="common_window"):
                operation(r, other)
