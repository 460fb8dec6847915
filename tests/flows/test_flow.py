import pickle
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ncca_lattice import FlowLattice, FlowSum, InputError, MinFlow, Rule, parse, strategies
from ncca_lattice.flows.bits import space_of
from tests import plain


def several(n):
    return strategies.lattices().flatmap(lambda F: st.tuples(*[strategies.flows(F.ell, F.C)] * n))


def by_name(f):
    """The same flow, with no table yet."""
    return parse(str(f), C=f.C)


def by_table(f):
    """The same flow, with no name yet."""
    return FlowSum.from_table(plain.table(f), C=f.C)


@pytest.mark.slow
@pytest.mark.parametrize("made", [by_name, by_table])
@given(several(2))
def test_join_meet_and_order_are_pointwise(made, flows):
    f, g = flows
    s, t = np.array(plain.table(f)), np.array(plain.table(g))
    assert plain.table(made(f) | made(g)) == np.maximum(s, t).tolist()
    assert plain.table(made(f) & made(g)) == np.minimum(s, t).tolist()
    assert (made(f) <= made(g), made(f) >= made(g)) == ((s <= t).all(), (s >= t).all())
    assert (made(f) < made(g)) == ((s <= t).all() and (s != t).any())
    word = made(f).exceeds_at(made(g))
    assert word is None or f(word) > g(word)


@given(several(3))
def test_lattice_laws(flows):
    f, g, h = flows
    assert f | g == g | f
    assert f & g == g & f
    assert (f | g) | h == f | (g | h)
    assert (f & g) & h == f & (g & h)
    assert f | (f & g) == f == f & (f | g)
    assert f & (g | h) == (f & g) | (f & h)
    assert (f | g).rank + (f & g).rank == f.rank + g.rank


@given(strategies.flows())
def test_a_flow_has_one_name_however_it_was_made(f):
    others = by_name(f), by_table(f), FlowSum(f.terms[::-1]), pickle.loads(pickle.dumps(f))
    assert {(g, hash(g), str(g)) for g in others} == {(f, hash(f), str(f))}
    assert not any(m <= n for m in f.terms for n in f.terms if m != n)


@given(strategies.flows(), st.data())
def test_two_sided_flows(f, data):
    r2 = data.draw(st.integers(0, f.ell))
    g, words = f.with_r2(r2), plain.words(f.ell, f.C)
    assert [g(b) for b in words] == [f(b) - sum(b[f.ell - r2 :]) for b in words] == g.table.tolist()
    copies = [parse(str(g), C=f.C), parse(g.latex, C=f.C), pickle.loads(pickle.dumps(g))]
    copies += [FlowSum.from_table(g.table, C=f.C, r2=r2), eval(repr(g))]
    assert {(copy, copy.r2) for copy in copies} == {(f, r2)}
    assert all(MinFlow(m.word, m.k, C=f.C, r2=r2) == m for m in g.terms)


@pytest.mark.parametrize("size", [(0, 1), (1, 4), (3, 1), (2, 2)])
def test_covers_agree_with_comparing_all_pairs(size):
    flows = list(FlowLattice(*size))
    assert {(f, g) for f in flows for g in f.upper_covers()} == plain.covers(flows)
    assert {(g, f) for f in flows for g in f.lower_covers()} == plain.covers(flows)


@given(strategies.flows())
def test_symmetries_act_on_the_rule_as_they_should(f):
    windows = plain.words(f.ell + 1, f.C)
    output = dict(zip(windows, Rule(f).table.tolist(), strict=True))
    assert Rule(f.reflect()).table.tolist() == [output[u[::-1]] for u in windows]
    swapped = [f.C - output[tuple(f.C - x for x in u)] for u in windows]
    assert Rule(f.conjugate()).table.tolist() == swapped


@given(strategies.flows(st.integers(0, 3), st.integers(1, 2)), st.integers(1, 3))
def test_the_embedding_scales_and_its_name_is_canonical(f, n):
    image = f.embed(n)
    assert all(image([n * x for x in b]) == n * f(b) for b in plain.words(f.ell, f.C))
    assert str(image) == str(by_table(image))


def test_the_embedding_does_not_keep_meets():
    f, g = MinFlow("101", 1, C=1), MinFlow("001", 1, C=1)
    assert ((f & g).embed(2)("021"), (f.embed(2) & g.embed(2))("021")) == (0, 1)
    flows = [(f, f.embed(2)) for f in FlowLattice(3, 1)]
    pairs = [(x, y) for i, x in enumerate(flows) for y in flows[:i]]
    assert sum((f & g).embed(2) != ef & eg for (f, ef), (g, eg) in pairs) == 21


def test_flows_are_immutable():
    values = np.array([0, 1, 1, 1])
    f = FlowSum.from_table(values, C=1)
    values[1] = 0
    assert f("01") == 1
    with pytest.raises(ValueError, match="read-only"):
        f.table[1] = 0
    with pytest.raises(AttributeError):
        f.C = 2


def test_only_flows_pass_as_tables():
    accepted = []
    for values in plain.words(4, 3):
        try:
            accepted.append(FlowSum.from_table([x - 1 for x in values], C=1))
        except InputError as error:
            assert "not a flow" in str(error)
    assert accepted == list(FlowLattice(2, 1))


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: MinFlow("13", 1, C=2), "letter 3 is above"),
        (lambda: MinFlow("12", 4, C=2), r"m\(12,4\).*between 0 and 3"),
        (lambda: MinFlow("12", -3, C=2, r2=1), "between -2 and 1"),
        (lambda: MinFlow("12", 1.5, C=2), "whole number"),
        (lambda: MinFlow("12", 1, C=0), "C must be at least 1"),
        (lambda: MinFlow("12", 1, C=2)("1"), "length 1, not 2"),
        (lambda: MinFlow("1", 1, C=1) | MinFlow("1", 1, C=2), "same length and capacity"),
        (lambda: MinFlow("1", 1, C=1) <= MinFlow("11", 1, C=1), "same length and capacity"),
        (lambda: FlowSum([]), "at least one"),
        (lambda: FlowSum.from_table([0, 1, 1], C=1), "power of 2"),
        (lambda: FlowSum.from_table([0, 0.5], C=1), "whole numbers"),
        (lambda: MinFlow([1] * 40, 1, C=100).table, "table="),
    ],
)
def test_bad_input_names_its_cause(attempt, cause):
    with pytest.raises(InputError, match=cause):
        attempt()


@given(st.data(), strategies.lattices(st.integers(0, 3), st.integers(1, 3)))
def test_small_lattices_answer_alike_without_their_bits(data, F):
    names = [str(data.draw(strategies.flows(F.ell, F.C))) for _ in range(2)]

    def answers(make):
        f, g = map(make, names)
        values = [(f | g)(word) for word in plain.words(F.ell, F.C)]
        return str(f | g), str(f & g), f <= g, f == g, len({f, g, f | f}), (f & g).rank, values

    def by_name(name):
        return parse(name, C=F.C)

    expected, space = answers(by_name), space_of(F.ell, F.C)
    with mock.patch.object(space, "is_small", False), mock.patch.object(space, "_cones", {}):
        assert answers(by_name) == expected
        assert answers(lambda name: FlowSum.from_table(by_name(name).table, C=F.C)) == expected
