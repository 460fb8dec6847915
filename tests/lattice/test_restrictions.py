"""Restrictions, against plain filters of whole lattices."""

import collections
import functools
import itertools
import math
import pickle
import random
import re

import networkx as nx
import numpy as np
import pytest

from ncca_lattice import FlowLattice, InputError, LimitError, NoFlowError, Rule, limits, parse
from ncca_lattice.drawing import HasseDiagram
from ncca_lattice.lattice.counting import parts
from ncca_lattice.lattice.counting.counter import Counter
from ncca_lattice.lattice.counting.sweep import Decisions
from ncca_lattice.lattice.listing import walk
from ncca_lattice.lattice.listing.coupling_compiled import coupled_sample
from ncca_lattice.lattice.listing.walk_compiled import compiled_blocks
from ncca_lattice.lattice.sublattice import engine_of
from ncca_lattice.survey import discover, survey
from tests import known, plain

F22 = FlowLattice(2, 2)
SMALL = [(0, 2), (1, 3), (1, 5), (2, 1), (2, 2), (3, 1), (4, 1)]


@functools.cache
def everything(ell, C, r2):
    """Each flow with its two-sided values and its new states, by word."""
    found = []
    for f in FlowLattice(ell, C):
        left = dict(zip(plain.words(ell, C), plain.table(f), strict=True))
        flux = {a: k - sum(a[ell - r2 :]) for a, k in left.items()}
        new = {u: u[-1] + left[u[:-1]] - left[u[1:]] for u in plain.words(ell + 1, C)}
        found.append((f, flux, new))
    return found


def holds(values, pattern, bounds):
    low, high = bounds if isinstance(bounds, tuple) else (bounds, bounds)
    return all(
        (low is None or low <= x) and (high is None or x <= high)
        for word, x in values.items()
        if all(p in ("*", str(letter)) for p, letter in zip(pattern, word, strict=True))
    )


def filtered(ell, C, r2, windows=None, flux=None, differences=()):
    return [
        f
        for f, own, new in everything(ell, C, r2)
        if all(holds(new, *x) for x in (windows or {}).items())
        and all(holds(own, *x) for x in (flux or {}).items())
        and all(own[a] - own[b] <= c for a, b, c in differences)
    ]


def drawn(seed):
    """A lattice and a few conditions of any kind. About half of them have no flow."""
    rng = random.Random(seed)
    ell, C = SMALL[seed % len(SMALL)]

    def pattern(length):
        return "".join(rng.choice(["*", *map(str, [*range(C + 1)] * 3)]) for _ in range(length))

    def bounds(low, high):
        x, y = sorted(rng.randint(low, high) for _ in "xy")
        return rng.choice([x, y, (x, None), (None, y), (x, y)])

    word = functools.partial(rng.choice, plain.words(ell, C))
    return (ell, C, rng.randint(0, ell)), {
        "windows": {pattern(ell + 1): bounds(0, C) for _ in range(rng.randint(0, 3))},
        "flux": {pattern(ell): bounds(-1, C) for _ in range(rng.randint(0, 1))},
        "differences": [(word(), word(), rng.randint(-1, 1)) for _ in range(rng.randint(0, 3))],
    }


@functools.cache
def cases(possible):
    found = [(*drawn(seed), filtered(*drawn(seed)[0], **drawn(seed)[1])) for seed in range(280)]
    found = [case for case in found if bool(case[2]) == possible]
    assert len(found) > 70
    return found


def restrictions():
    for (ell, C, r2), conditions, flows in cases(True):
        yield FlowLattice(ell, C).restrict(r2=r2, **conditions), flows


@pytest.mark.slow
def test_the_cases_have_words_that_move_together_and_sets_that_are_no_intervals():
    posets = [engine_of(S).poset for S, _ in restrictions()]
    assert sum(x.size < (x.upper - x.lower).sum() for x in posets) > 15
    assert sum(not x.graph.is_plain for x in posets) > 40


@pytest.mark.slow
def test_a_restriction_lists_counts_and_indexes_the_flows_of_a_filter():
    for S, flows in restrictions():
        assert (list(S), S.count(), S.bottom, S.top) == (flows, len(flows), flows[0], flows[-1])
        assert [f for f in FlowLattice(S.ell, S.C) if f in S] == flows
        some = range(0, len(flows), 1 + len(flows) // 5)
        assert [(S[i], S.index(flows[i])) for i in some] == [(flows[i], i) for i in some]
        given = [S.bottom, S[-1], *S.flows(0, 2), *S.sample(2, seed=1), *S.join_irreducibles()]
        assert {f.r2 for f in [*given, *S.meet_irreducibles(), *S.hasse()]} == {S.r2}
        rank = flows[len(flows) // 2].rank
        assert list(S.flows(rank=rank)) == [f for f in flows if f.rank == rank]
        images = {f: {f, f.reflect(), f.conjugate(), f.reflect().conjugate()} for f in flows}
        first = [f for i, f in enumerate(flows) if not images[f] & set(flows[:i])]
        assert list(S.flows(representatives=True)) == first


@pytest.mark.slow
def test_the_compiled_paths_agree_with_the_filter():
    for S, flows in restrictions():
        poset, tables = engine_of(S).poset, [plain.table(f) for f in flows]
        for blocks in (walk.plain_blocks, compiled_blocks):
            assert np.concatenate(list(blocks(poset, poset.lower, 64))).tolist() == tables
        if poset.size:
            decisions, every = Decisions.of_order(poset.leq), np.ones(poset.size, bool)
            assert Counter(poset).compiled(decisions, every) == len(flows)
            assert parts.sum_of_parts(poset) == len(flows)


@pytest.mark.slow
def test_the_structure_is_that_of_the_filtered_order():
    for S, flows in restrictions():
        covers = plain.covers(flows)
        graph = nx.DiGraph(covers)
        graph.add_nodes_from(flows)
        assert set(S.hasse().edges) == covers
        assert S.cover_count() == len(covers)
        irreducible = S.join_irreducibles()
        assert sorted(irreducible, key=S.index) == [f for f in flows if graph.in_degree(f) == 1]
        assert set(S.meet_irreducibles()) == {f for f in flows if graph.out_degree(f) == 1}
        assert set(S.minimal_hasse().edges) == (plain.covers(irreducible) if irreducible else set())
        heights = nx.single_source_shortest_path_length(graph, S.bottom)
        assert S.rank_sizes() == np.bincount(list(heights.values())).tolist()
        assert S.minimal_flow_count() == len(irreducible) == heights[S.top]
        mobius = {}
        for f in flows[:40]:
            mobius[f] = (f == S.bottom) - sum(x for g, x in mobius.items() if g <= f)
            assert S.mobius(S.bottom, f) == mobius[f]
        for window in plain.words(S.ell + 1, S.C)[::5]:
            states = [new[window] for f, _, new in everything(S.ell, S.C, 0) if f in graph]
            assert S.outputs(window) == (min(states), max(states))


@pytest.mark.slow
def test_the_conditions_in_an_error_contradict_each_other_and_none_can_be_left_out():
    def flows_of(shape, conditions):
        each = []
        for kind, words, least, greatest, _ in conditions:
            if kind == "difference":
                given = {"differences": [(*(tuple(map(int, x)) for x in words), greatest)]}
            else:
                given = {"windows" if kind == "window" else kind: {words[0]: (least, greatest)}}
            each.append(set(filtered(*shape, **given)))
        return set(FlowLattice(*shape[:2])).intersection(*each)

    sizes = collections.Counter()
    for shape, conditions, _ in cases(False):
        with pytest.raises(NoFlowError) as caught:
            FlowLattice(*shape[:2]).restrict(r2=shape[2], **conditions)
        named = caught.value.conditions
        assert not flows_of(shape, named)
        assert all(str(x) in str(caught.value) for x in named)
        assert all(flows_of(shape, rest) for rest in itertools.combinations(named, len(named) - 1))
        sizes[len(named)] += 1
    assert sizes[1]
    assert sizes[2] > 10


def test_a_lone_particle_cannot_vanish():
    with pytest.raises(NoFlowError) as caught:
        FlowLattice(2, 1).restrict(windows={"001": 0, "010": 0, "100": 0, "110": 1})
    error = pickle.loads(pickle.dumps(caught.value))
    assert [str(x) for x in error.conditions] == ["φ(001) = 0", "φ(010) = 0", "φ(100) = 0"]
    assert "f(00) ≥ f(00) + 1" in str(error)


@pytest.mark.parametrize(("size", "conditions", "flows", "irreducible"), known.RESTRICTIONS)
def test_known_counts(size, conditions, flows, irreducible):
    S = FlowLattice(*size).restrict(**conditions)
    assert S.count() == flows
    assert irreducible in (None, len(S.join_irreducibles()))


def test_known_ends_and_covers():
    S, T = F22.restrict(windows={"121": 1}), F22.restrict(windows={(1, 2, 0): 1})
    assert (S.bottom, S.top, S.cover_count()) == (F22.bottom, F22.top, 190)
    assert (T.bottom, T.top, T.cover_count()) == (parse("m(12,1)", C=2), F22.top, 158)
    glider = FlowLattice(2, 3).restrict(rows=["00021000", "00002100"])
    assert glider.bottom == parse("m(10,1) v m(21,3)", C=3)
    assert Rule(glider.top).advance([0, 0, 0, 2, 1, 0, 0, 0], 1).tolist()[4:6] == [2, 1]


@pytest.mark.parametrize(("ell", "C", "window"), [(3, 2, "1021"), (6, 1, "0110100"), (1, 9, "57")])
def test_the_counts_for_the_states_of_a_window_add_up(ell, C, window):
    F = FlowLattice(ell, C)
    low, high = F.outputs(window)
    assert sum(F.restrict(windows={window: x}).count() for x in range(low, high + 1)) == F.count()


def test_both_ways_to_sample_are_uniform_where_words_move_together():
    S = F22.restrict(windows={"121": 1, "012": (0, 1)}, differences=[("21", "20", 0)])
    poset, many = engine_of(S).poset, S.count()
    assert poset.size < (poset.upper - poset.lower).sum()
    assert many > 20
    coupled = [tuple(coupled_sample(poset, seed, 64).tolist()) for seed in range(40 * many)]
    for draws in (
        coupled,
        [tuple(f.with_r2(0).table.tolist()) for f in S.sample(40 * many, seed=1)],
    ):
        tally = collections.Counter(draws)
        assert tally.keys() == {tuple(plain.table(f)) for f in S}
        assert sum((x - 40) ** 2 / 40 for x in tally.values()) < many + 4 * math.sqrt(2 * many)


def test_restricting_again_and_intervals_in_either_order():
    low, high = parse("m(12,1)", C=2), parse("m(20,2) v m(22,3) v m(21,3)", C=2)
    expected = [f for f in filtered(2, 2, 2, {"120": 1}, {"10": (-1, 0)}) if low <= f <= high]
    one = F22.interval(low, high).restrict(windows={"120": 1}, r2=2).restrict(flux={"10": (-1, 0)})
    both = F22.restrict(windows={"120": 1}, flux={"10": (-1, 0)}, r2=2)
    other = both.interval(expected[0], expected[-1])
    assert list(one) == list(other) == expected
    assert 1 < len(expected) < both.count()
    assert one == other != both
    assert hash(one) == hash(other)
    assert F22.restrict(windows={"121": 1}) != F22.restrict() != F22.restrict(r2=0)
    copy = pickle.loads(pickle.dumps(one))
    assert (copy, copy.r2, str(copy)) == (one, 2, str(one))
    with pytest.raises(NoFlowError, match="from the interval"):
        F22.interval(low, high).restrict(flux={"12": -2})
    with pytest.raises(InputError, match="other automata"):
        one.restrict(r2=1)


@pytest.mark.slow
@pytest.mark.parametrize(
    "where",
    [
        "reversible",
        "surjective",
        "mirror-symmetric",
        "self-conjugate and mirror-symmetric",
        "self-conjugate",
    ],
)
def test_the_shortcuts_of_a_survey_find_what_a_scan_does(where):
    found = 0
    for size, conditions in (
        ((2, 3), {"windows": {"121": 1}}),
        ((2, 3), {"windows": {"012": (1, 2), "330": (2, 3)}, "differences": [("21", "12", 0)]}),
        ((5, 1), {"windows": {"011010": 1}, "r2": 3}),
        ((4, 1), {"windows": {"00100": 1}}),
    ):
        S = FlowLattice(*size).restrict(**conditions)
        rules = list(survey(S, where=where).rules())
        assert rules == list(survey(S, where=where, scan=True).rules())
        assert all(rule.r2 == S.r2 and rule in S for rule in rules)
        assert survey(S, where=where, count_only=True).matches == len(rules)
        found += len(rules)
    assert found


def test_folders_tell_restrictions_with_the_same_ends_apart(tmp_path):
    S = F22.restrict(windows={"121": 1})
    assert survey(S, folder=tmp_path / "s").matches == S.count(folder=tmp_path / "c") == 82
    assert survey(S, folder=tmp_path / "s").matches == S.count(folder=tmp_path / "c") == 82
    with pytest.raises(InputError, match="another job"):
        survey(F22, folder=tmp_path / "s")
    with pytest.raises(InputError, match="another lattice"):
        F22.count(folder=tmp_path / "c")


def test_discover_stays_inside():
    S = FlowLattice(3, 2).restrict(windows={"1210": 1, "0120": 2}, r2=2)
    rules = discover(S, 4, score=lambda rule: -abs(rule.flow.rank - 40), tries=200)
    assert len(rules) == 4
    assert all(rule in S and rule.r2 == 2 for rule in rules)


def test_a_diagram_puts_each_cover_between_neighbouring_levels():
    S = F22.restrict(windows={"121": 1, "120": 1, "011": 1})
    assert any(g.rank - f.rank > 1 for f, g in S.hasse().edges)
    diagram = HasseDiagram(S, labels="key")
    levels = sorted({y for _, y in diagram.positions.values()})
    level = {f: levels.index(y) for f, (_, y) in diagram.positions.items()}
    assert {level[g] - level[f] for f, g in S.hasse().edges} == {1}
    assert diagram.data()["r2"] == 1


def test_the_ends_of_a_large_restriction_need_no_poset():
    rule = Rule(FlowLattice(2, 3).sample(seed=3)[0], 1).widened(3, 3)
    states = dict(zip(plain.words(7, 3), rule.table.tolist(), strict=True))
    some = dict(random.Random(1).sample(sorted(states.items()), 5000))
    with limits(poset=1):
        S = FlowLattice(6, 3).restrict(windows=some)
    assert S.bottom < S.top
    assert rule in S
    for end in (S.bottom, S.top):
        assert some.items() <= dict(zip(states, Rule(end).table.tolist(), strict=True)).items()


@pytest.mark.parametrize(
    ("conditions", "message"),
    [
        ({"windows": {"12": 1}}, "needs 3 letters"),
        ({"windows": {"123": 1}}, "above the capacity"),
        ({"windows": {(1, -1, 2): 1}}, "at least 0"),
        ({"windows": {"1?1": 1}}, "not a word"),
        ({"windows": {121: 1}}, "A word is a string"),
        ({"windows": {"121": 3}}, r"outside 0\.\.2"),
        ({"windows": {"121": (2, 1)}}, "least first"),
        ({"windows": {"121": 0.5}}, "whole number"),
        ({"windows": ["121"]}, "dict"),
        ({"flux": {"12": (0, 1, 2)}}, "pair"),
        ({"differences": ("10", "20", 0)}, "list of triples"),
        ({"rows": [0, 1, 2]}, "two rows"),
        ({"rows": [[0, 1], [3, 0]]}, "row 1, column 0"),
        ({"rows": [[0, 1], [1]]}, "differ in length"),
        ({"r2": 3}, "at most 2"),
    ],
)
def test_bad_conditions_are_refused(conditions, message):
    with pytest.raises(InputError, match=message):
        F22.restrict(**conditions)


def test_what_is_too_large_is_refused():
    with pytest.raises(LimitError):
        FlowLattice(40, 3).restrict(windows={"*" * 41: 1})
    with limits(table=30), pytest.raises(LimitError, match="stand for 36"):
        F22.restrict(windows={"***": (0, 2), "1**": (0, 2)})


def test_each_printed_step_of_a_contradiction_follows_from_its_reason():
    reasons, rng, (ell, C, r2) = collections.Counter(), random.Random(0), (2, 2, 1)
    for _ in range(60):
        ranges = {u: rng.choice([(0, 1), (1, 2), 0, 2]) for u in rng.sample(plain.words(3, 2), 9)}
        try:
            said = str(FlowLattice(ell, C).restrict(windows=ranges))
        except NoFlowError as error:
            said = str(error)
        step = r"f\((\d*)\) ≥ f\((\d*)\)(.*?) +since φ\((\d+)\) ([≤≥=]) (\d+)( in every rule)?$"
        for a, b, more, u, sign, state, always in re.findall(step, said, re.M):
            assert not always or (sign, int(state)) in (("≤", C), ("≥", 0))
            # φ(u) is u[r1] + f(u[:-1]) - f(u[1:]).
            own, gap = int(u[ell - r2]), int(more.replace("−", "-").replace(" ", "") or 0)
            below, above = (u[:-1], u[1:], int(state) - own), (u[1:], u[:-1], own - int(state))
            assert (a, b, gap) in {"≥": [below], "≤": [above], "=": [below, above]}[sign]
            reasons[sign, bool(always)] += 1
    assert reasons.keys() >= {("=", False), ("≥", True), ("≤", True)}


def test_a_long_contradiction_is_named_whole():
    chain = [((50 + i,), (50 + (i + 1) % 300,), -(i == 0)) for i in range(300)]
    with pytest.raises(NoFlowError, match="these 300 conditions"):
        FlowLattice(1, 400).restrict(differences=chain)


def test_observed_cells_add_up_over_two_calls():
    once = FlowLattice(2, 1).restrict(rows=[[1, 0, -1, 0, 0], [0, 1, 0, 0, 0]])
    twice = once.restrict(rows=[[1, 1, 0, 0], [1, 0, -1, 0]])
    assert twice.unused_cells == 3 + 1
    assert "5 observed cells (4 more unused)" in str(twice)


def test_large_restrictions_are_compared_by_their_conditions():
    F = FlowLattice(7, 2)
    one, other = (F.restrict(windows={u: 1}) for u in ("11111211", "11112111"))
    again = F.restrict(windows={"11111211": (1, 2)}).restrict(windows={"11111211": (0, 1)})
    assert one != other
    assert one == again
    assert len({one, other, again}) == 2


@pytest.mark.parametrize(("contents", "flows"), [((0, 1, 1), 9), ((0, 1, 1, 2), 5664)])
def test_the_recipe_for_states_with_other_contents(contents, flows):
    """Each entry of a table in turn takes the values that keep each cell from 0 to M."""
    C, M = len(contents) - 1, max(contents)
    tables = np.zeros((1, 1), int)
    for n in range(1, (C + 1) ** 2):
        values = np.arange(2 * M + 1)
        tables = np.c_[tables.repeat(len(values), 0), np.tile(values, len(tables))]
        for xw, wy in itertools.product(range(n + 1), repeat=2):
            if n in (xw, wy) and xw % (C + 1) == wy // (C + 1):
                held = contents[wy % (C + 1)] + tables[:, xw] - tables[:, wy]
                tables = tables[(held >= 0) & (held <= M)]
    ranges = {f"**{y}": (y - c, y - c + M) for y, c in enumerate(contents)}
    S = FlowLattice(2, C).restrict(windows=ranges, r2=0)
    assert np.concatenate(list(S.tables())).tolist() == tables.tolist()
    assert len(tables) == flows


@pytest.mark.slow
def test_a_large_count_of_order_preserving_rules_needs_no_list():
    found = survey(FlowLattice(7, 1), where="order-preserving", count_only=True)
    assert found.matches == known.ORDER_PRESERVING_IN_F_7_1
