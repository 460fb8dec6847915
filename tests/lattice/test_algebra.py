"""The algebra of all three kinds of set, against its definitions by brute force."""

import collections
import functools
import itertools
import operator
import pickle

import networkx as nx
import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from ncca_lattice import (
    FlowLattice,
    InputError,
    LimitError,
    MinFlow,
    NotationError,
    Rule,
    common_window,
    limits,
    parse,
    strategies,
)
from ncca_lattice.drawing import HasseDiagram
from ncca_lattice.lattice.algebra import congruence
from ncca_lattice.survey import read_rules
from tests import known, plain
from tests.lattice.intervals import sets

F22 = FlowLattice(2, 2)
TRAFFIC = Rule.parse("traffic")


def for_each_kind_of_set(test):
    """The test gets a set, and a source of random choices."""
    fixed = [
        FlowLattice(3, 1),
        FlowLattice(0, 2),
        F22.interval(Rule(F22[5], 1), Rule(F22.top, 1)),
        F22.restrict(windows={"121": 1}),  # Some of its words move together.
    ]
    for seed, S in enumerate(fixed):
        test = example(S=S, seed=seed)(test)
    return settings(max_examples=15)(given(S=sets(), seed=st.integers(0, 999))(test))


def some(flows, seed, many=4):
    return [flows[i] for i in np.random.default_rng(seed).integers(len(flows), size=many)]


def join(S, flows):
    return functools.reduce(operator.or_, flows, S.bottom)


def meet(S, flows):
    return functools.reduce(operator.and_, flows, S.top)


def maximal(flows):
    return {f for f in flows if not any(f < g for g in flows)}


def minimal(flows):
    return {f for f in flows if not any(g < f for g in flows)}


def graph_by_definition(S):
    graph = nx.empty_graph(list(S), nx.DiGraph)
    graph.add_edges_from(plain.covers(list(S)))
    return graph


@for_each_kind_of_set
def test_names_covers_and_rowmotion(S, seed):
    graph = graph_by_definition(S)
    joins = [f for f in graph if graph.in_degree(f) == 1]
    meets = [f for f in graph if graph.out_degree(f) == 1]
    assert set(S.poset()) == set(joins)
    assert set(S.poset().edges) == (plain.covers(joins) if joins else set())
    for f in [S.bottom, S.top, *some(list(S), seed)]:
        assert sorted(map(S.index, S.lower_covers(f))) == sorted(map(S.index, graph.pred[f]))
        assert sorted(map(S.index, S.upper_covers(f))) == sorted(map(S.index, graph.succ[f]))
        assert set(S.joinands(f)) == maximal([j for j in joins if j <= f])
        assert set(S.meetands(f)) == minimal([m for m in meets if f <= m])
        assert all(g | j == f for g, j in zip(S.lower_covers(f), S.joinands(f), strict=True))
        assert all(g & m == f for g, m in zip(S.upper_covers(f), S.meetands(f), strict=True))
        assert S.rowmotion(f) == join(S, minimal([j for j in joins if not j <= f]))


@for_each_kind_of_set
def test_implication_and_difference(S, seed):
    flows = list(S)
    for f, g in itertools.product(some(flows, seed), repeat=2):
        assert S.implies(f, g) == join(S, [h for h in flows if f & h <= g])
        assert S.difference(f, g) == meet(S, [h for h in flows if f <= g | h])


@for_each_kind_of_set
def test_what_is_counted(S, seed):
    graph = graph_by_definition(S)
    assert S.cover_count() == graph.number_of_edges()
    assert S.joinand_counts() == np.bincount([graph.in_degree(f) for f in graph]).tolist()

    steps = nx.DiGraph([(f, S.rowmotion(f)) for f in graph])
    assert S.rowmotion_orbits() == collections.Counter(map(len, nx.simple_cycles(steps)))

    tables = np.array([f.table for f in graph])
    zeta = (tables[:, None] <= tables).all(axis=2).astype(object)
    omega = S.order_polynomial()
    assert omega.degree() == S.minimal_flow_count()
    chains = zeta[0]
    for n in range(1, 5):
        assert omega(n) == chains[-1]
        chains = chains @ zeta


@for_each_kind_of_set
def test_nearest_flows(S, seed):
    for x in FlowLattice(S.ell, S.C).sample(4, seed=seed):
        above = [f for f in S if x <= f]
        below = [f for f in S if f <= x]
        assert S.least_above(x) == (meet(S, above) if above else None)
        assert S.greatest_below(x) == (join(S, below) if below else None)


@for_each_kind_of_set
def test_nearest_rules_of_other_windows(S, seed):
    rng = np.random.default_rng(seed)
    ell = int(rng.integers(4 if S.C < 3 else 2))
    x = Rule(FlowLattice(ell, S.C).sample(seed=seed)[0], int(rng.integers(ell + 1)))
    r2 = int(rng.integers(S.ell + 1)) if S.r2 is None else S.r2
    wide_x, *wide = (rule.two_sided for rule in common_window([x, *(Rule(f, r2) for f in S)]))
    above = [f for f, g in zip(S, wide, strict=True) if wide_x <= g]
    below = [f for f, g in zip(S, wide, strict=True) if g <= wide_x]
    found = [S.least_above(x, r2=r2), S.greatest_below(x, r2=r2)]
    assert found == [meet(S, above) if above else None, join(S, below) if below else None]
    assert all(f is None or f.r2 == r2 for f in found)


def assert_has_the_classes(Q, S, classes):
    least_flows = [meet(S, members) for members in classes]
    assert Q.count() == len(classes)
    assert sorted(map(S.index, Q)) == sorted(map(S.index, least_flows))
    assert not any(g < f for f, g in itertools.combinations(Q, 2))
    for members in classes[:6]:
        assert set(Q.class_of(members[-1])) == set(members)
    assert set(Q.hasse().edges) == plain.covers(least_flows)
    joins = [f for f, degree in Q.hasse().in_degree if degree == 1]
    assert set(Q.poset()) == set(joins)
    assert set(Q.poset().edges) == (plain.covers(joins) if joins else set())
    assert list(pickle.loads(pickle.dumps(Q))) == list(Q)


@for_each_kind_of_set
def test_quotients_by_words(S, seed):
    words = some(plain.words(S.ell, S.C), seed)
    classes = collections.defaultdict(list)
    for f in S:
        classes[tuple(map(f, words))].append(f)
    assert_has_the_classes(S.quotient(words=words), S, list(classes.values()))


@pytest.mark.slow
@for_each_kind_of_set
def test_quotients_by_pairs(S, seed):
    """In a distributive lattice, the translates (f ∧ a) ∨ b generate the congruence of a pair."""
    f, g = some(list(S), seed, 2)
    alike = nx.empty_graph(list(S))
    for low, high in {(f & a, g & a) for a in S}:
        alike.add_edges_from((low | b, high | b) for b in S)
    classes = [list(members) for members in nx.connected_components(alike)]
    assert_has_the_classes(S.quotient(identify=[(f, g)]), S, classes)


def test_a_quotient_by_words_and_pairs_takes_both():
    Q = F22.quotient(words=["01", "10"], identify=[(F22.bottom, parse("m(01,1)", C=2))])
    assert [str(f) for f in Q] == ["m(00,0)", "m(10,1)"]
    assert str(Q) == "F(2,2), seen at 01, 10 and with 1 pair identified"


@pytest.mark.parametrize("most_in_the_poset", [8192, 70])
def test_a_quotient_is_counted_alike_by_the_compiled_sweep(monkeypatch, most_in_the_poset):
    words = [a for a in plain.words(3, 2) if sum(a) < 5]
    plainly = FlowLattice(3, 2).quotient(words=words).count()
    monkeypatch.setattr(congruence, "if_plain_suffices", lambda plain: None)
    with limits(poset=most_in_the_poset):
        assert FlowLattice(3, 2).quotient(words=words).count() == plainly


@given(strategies.flows(st.integers(0, 3), st.integers(1, 3)), st.data())
def test_the_second_name_reads_back(f, data):
    f = f.with_r2(data.draw(st.integers(0, f.ell)))
    again = parse(f.meet_name, C=f.C)
    assert (again, again.r2) == (f, f.r2)
    if f != FlowLattice(f.ell, f.C).top:
        terms = {parse(term, C=f.C) for term in f.meet_name.split("^")}
        assert terms == set(FlowLattice(f.ell, f.C).meetands(f))


def test_maximal_flows_are_read_wherever_an_expression_is(run, tmp_path):
    assert TRAFFIC.two_sided.meet_name == "M(1,1;0)"
    assert Rule.parse("M(1,1;0) ^ m(1,1;1)", C=1) == TRAFFIC
    assert run("show 'M(1,1;0)' --C 1 --json").json["meet_name"] == "M(1,1;0)"
    (tmp_path / "rules.csv").write_text("M(1,1;0)\nM(0,1;-1)\n")
    assert [rule.code for rule in read_rules(tmp_path / "rules.csv", C=1)] == [184, 226]
    assert parse("M(10.3,2)", C=10).meet_name == "M(10.3,2)"
    with pytest.raises(NotationError, match=r"M\(01,2\) is not a flow"):
        parse("M(01,2)", C=1)


@pytest.mark.parametrize("size", known.OMEGA_AT_3_AND_4)
def test_known_values(size):
    F = FlowLattice(*size)
    orbits = F.rowmotion_orbits()
    if size in known.ORBITS:
        assert orbits == known.ORBITS[size]
    else:
        assert (sum(orbits.values()), max(orbits)) == known.ORBITS_AND_LONGEST[size]
    omega = F.order_polynomial()
    assert (omega(3), omega(4)) == known.OMEGA_AT_3_AND_4[size]
    assert omega.LC() * functools.reduce(operator.mul, range(1, omega.degree() + 1)) == (
        F.maximal_chain_count()
    )


@pytest.mark.parametrize("size", known.JOINAND_COUNTS)
def test_known_joinand_counts(size):
    assert FlowLattice(*size).joinand_counts() == known.JOINAND_COUNTS[size]


@pytest.mark.parametrize("size", known.CLASSES_OF_PARTICLES)
def test_known_quotients(size):
    for particles, classes in known.CLASSES_OF_PARTICLES[size].items():
        words = [a for a in plain.words(*size) if sum(a) <= particles]
        assert FlowLattice(*size).quotient(words=words).count() == classes


@pytest.mark.slow
def test_info_gives_the_covers_and_chains_of_millions_of_flows(run):
    found = run("info --ell 3 --C 2 --json").json
    assert int(found["covers"]) == known.COVERS_3_2
    assert f"{int(found['maximal_chains']):.5e}" == known.MAXIMAL_CHAINS_3_2


def test_two_sweeps_agree_on_the_covers_of_a_lattice_that_cannot_be_listed():
    F = FlowLattice(6, 1)
    assert F.cover_count() == sum(n * flows for n, flows in enumerate(F.joinand_counts()))


def test_known_nearest_rules():
    F = FlowLattice(2, 1)
    quick, fast = Rule.parse("quick-start"), Rule.parse("fukui-ishibashi")
    assert Rule(F.greatest_below(quick)) == Rule(F.greatest_below(fast)) == TRAFFIC
    assert Rule(F.least_above(quick)).reduced() == Rule.parse("shift-right")
    assert F.least_above(fast) is None


def test_a_quotient_of_a_lattice_past_every_other_limit():
    lone_particles = [a for a in plain.words(12, 1) if sum(a) == 1]
    assert FlowLattice(12, 1).quotient(words=lone_particles).count() == 13


def test_the_bottom_has_a_term_but_no_joinand():
    assert F22.bottom.terms == (MinFlow("00", 0, C=2),)
    assert F22.joinands(F22.bottom) == F22.meetands(F22.top) == []


def test_a_flow_from_outside_the_set_is_refused():
    S = F22.restrict(windows={"121": 1})
    outside = next(f for f in F22 if f not in S)
    of_one = [S.joinands, S.meetands, S.lower_covers, S.upper_covers, S.rowmotion]
    of_one += [S.quotient(words=[]).class_of, lambda f: S.quotient(identify=[(S.top, f)])]
    of_one += [lambda f: S.implies(S.top, f), lambda f: S.difference(f, S.top)]
    for operation in of_one:
        with pytest.raises(InputError, match="lies outside"):
            operation(outside)
        with pytest.raises(InputError, match="has r2 = 0"):
            operation(Rule(S.top, 0))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (F22.quotient, "Give the `words`"),
        (lambda: F22.quotient(words="01"), "as a list"),
        (lambda: F22.quotient(words=["011"]), "length 3, not 2"),
        (lambda: F22.quotient(identify=(F22.bottom, F22.top)), "is no pair"),
        (lambda: F22.least_above(TRAFFIC), "has C = 1"),
        (lambda: FlowLattice(3, 1).least_above(TRAFFIC.flow), r"Rule\(f, r2\)"),
        (lambda: F22.restrict().greatest_below(F22.top, r2=0), "have r2 = 1"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.parametrize("name", ["rowmotion_orbits", "order_polynomial", "maximal_chain_count"])
@pytest.mark.parametrize("size", [(2, 4), (4, 2)])
def test_too_many_flows_to_visit_are_refused(name, size):
    with pytest.raises(LimitError) as caught:
        getattr(FlowLattice(*size), name)()
    assert caught.value.limit == "visited"


def test_a_drawn_quotient_says_that_its_nodes_are_classes():
    picture = HasseDiagram(F22.quotient(words=["01", "10"])).svg()
    assert "Classes of F(2,2), seen at 01, 10" in picture
    assert "Each node is a class" in picture
