import random

import numpy as np
import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

from ncca_lattice import (
    FlowLattice,
    FlowSum,
    InputError,
    MinFlow,
    Rule,
    Word,
    random_start,
    strategies,
)
from ncca_lattice.theorems import assume, check_conjecture


def unimodal(F):
    sizes = F.rank_sizes()
    peak = sizes.index(max(sizes))
    return sizes[:peak] == sorted(sizes[:peak]) and sizes[peak:] == sorted(sizes[peak:])[::-1]


def test_a_false_conjecture_gets_its_smallest_counterexample():
    result = check_conjecture(unimodal, "lattice")
    (F,) = result.case
    assert result.status == "refuted"
    assert not unimodal(F)
    smaller = [FlowLattice(ell, C) for ell in range(6) for C in range(1, 6)]
    assert all(unimodal(G) for G in smaller if G.minimal_flow_count() < F.minimal_flow_count())


def test_a_true_conjecture_gets_its_range_and_what_was_skipped():
    sizes = [(2, 1), (3, 1), (3, 2), (9, 9)]
    result = check_conjecture(lambda f, g: f & g <= f, "flow", "flow", lattices=sizes)
    assert (result.status, result.cases, result.range) == ("undecided", 25 + 484, "F(2,1), F(3,1)")
    assert result.skipped == ("F(3,2)", "F(9,9)")
    assert not result
    assert "max_cases" in str(result)


@pytest.mark.slow
def test_a_premise_reaches_lattices_that_cannot_be_listed():
    sizes = [(3, 1), (3, 2)]
    assert not check_conjecture(
        lambda r: not r.is_surjective() or r.is_reversible(), "rule", lattices=sizes
    )
    result = check_conjecture(Rule.is_reversible, "rule", lattices=sizes, where="surjective")
    assert result.lattice == (3, 2)
    assert result.case[0].is_surjective()
    result = check_conjecture(Rule.is_surjective, "rule", lattices=[(2, 5)], where="reversible")
    assert result
    assert result.cases == 3 * 471
    assert check_conjecture(
        lambda r: 1 in r.cells_read(), "rule", lattices=[(2, 2)], where="reads(1)"
    )
    never = "reversible and not surjective"
    assert check_conjecture(bool, "flow", lattices=[(2, 2)], where=never).status == "undecided"


def test_a_sampled_result_claims_no_more():
    result = check_conjecture(
        lambda f: True, "flow", lattices=[(3, 2)], method="hypothesis", max_cases=30
    )
    assert f"no counterexample in {result.cases} samples of F(3,2)" in str(result)
    assert "holds" not in str(result)


def test_nothing_holds_when_nothing_was_checked():
    assert check_conjecture(lambda f: True, "flow", lattices=[(6, 1)]).status == "undecided"


@pytest.mark.parametrize(
    ("kind", "cases"), [("lattice", 1), ("word", 9), ("minimal", 18), ("flow", 144), ("rule", 432)]
)
def test_each_kind_goes_through_all_its_values(kind, cases):
    seen = set()
    result = check_conjecture(lambda x: not seen.add(x), kind, lattices=[(2, 2)])
    assert result.cases == len(seen) == cases


@pytest.mark.slow
def test_hypothesis_shrinks_and_follows_its_seed():
    def check():
        return check_conjecture(
            lambda m: m.k < 7, "minimal", lattices=[(12, 20)], method="hypothesis"
        )

    (m,) = check().case
    assert m.k == sum(m.word) == 7
    assert check() == check()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [((bool,), "kinds"), ((bool, "flows"), "Did you mean 'flow'"), ((print, "flow"), "None")],
)
def test_a_misstated_conjecture(arguments, cause):
    with pytest.raises(InputError, match=cause):
        check_conjecture(*arguments)


@given(st.data(), strategies.lattices(st.integers(0, 12), st.integers(1, 20)))
def test_strategies_stay_in_their_lattice(data, F):
    word = data.draw(strategies.words(F.ell, F.C))
    assert len(word) == F.ell
    assert max(word, default=0) <= F.C
    assert data.draw(strategies.minimal_flows(F.ell, F.C)) in F
    assert data.draw(strategies.rules(F.ell, F.C, max_terms=3)).flow in F


@pytest.mark.slow
def test_hypothesis_tries_flows_with_many_terms():
    result = check_conjecture(
        lambda f: len(f.terms) <= 8, "flow", lattices=[(6, 1)], method="hypothesis"
    )
    assert not result
    assert len(result.case[0].terms) > 8


@pytest.mark.slow
def test_the_public_strategy_gives_flows_with_many_terms():
    unshrunk = settings(phases=[Phase.generate], max_examples=300)
    found = find(strategies.flows(6, 1), lambda f: len(f.terms) > 8, settings=unshrunk)
    assert len(found.terms) > 8


@pytest.mark.slow
def test_hypothesis_goes_past_the_grid_by_default():
    assert check_conjecture(lambda f: f.ell < 6, "flow")
    assert not check_conjecture(lambda f: f.ell < 6, "flow", method="hypothesis")


def test_a_result_is_true_only_if_it_holds():
    assert check_conjecture(lambda f: np.True_, "flow", lattices=[(2, 1)])
    assert not check_conjecture(lambda f: False, "flow", lattices=[(2, 1)])
    assert not check_conjecture(lambda f: True, "flow", lattices=[(6, 1)])


@pytest.mark.parametrize("answer", [[False], (x for x in [False]), np.ones(2, bool), "no"])
def test_what_is_no_truth_value_is_refused(answer):
    with pytest.raises(InputError, match="True or False"):
        check_conjecture(lambda f: answer, "flow")


@pytest.mark.parametrize("method", ["exhaustive", "hypothesis"])
def test_an_exception_names_its_case(method):
    with pytest.raises(ZeroDivisionError) as raised:
        check_conjecture(lambda f: 1 / (f.rank - 3) < 9, "flow", lattices=[(2, 1)], method=method)
    assert "m(10,1) in F(2,1)" in "".join(raised.value.__notes__)


def test_a_quick_statement_about_one_flow_meets_larger_lattices():
    result = check_conjecture(lambda f: len(f.terms) <= 5, "flow")
    assert result.status == "refuted"
    assert result.lattice == (2, 3)


@pytest.mark.parametrize(
    "draw",
    [lambda: random.random(), lambda: np.random.random(), lambda: random_start([1, 1], 30).mean()],
)
def test_a_statement_that_draws_sees_new_chance_in_each_case(draw):
    seen = set()
    assert check_conjecture(
        lambda f: not seen.add(draw()), "flow", method="hypothesis", max_cases=60
    )
    assert len(seen) > 5
    result = check_conjecture(lambda f: draw() < 0.6, "flow", method="hypothesis", max_cases=200)
    assert result.status == "refuted"


def test_a_users_profile_does_not_change_the_cases():
    def cases():
        seen = []
        check_conjecture(lambda f: not seen.append(f), "flow", method="hypothesis", max_cases=30)
        return seen

    usual = cases()
    settings.register_profile("other", backend="hypothesis-urandom")
    settings.load_profile("other")
    try:
        assert cases() == usual
    finally:
        settings.load_profile("seeded")


METHODS = ["exhaustive", "hypothesis", "sat", "best"]
F22 = FlowLattice(2, 2)
SETS = {
    "lattice": F22,
    "interval": F22.interval(F22[30], F22[120] | F22[30]),
    "restriction": F22.restrict(flux={"**": (0, None)}),
}


def test_kinds_come_from_annotations():
    def statement(F: FlowLattice, b: Word, m: "MinFlow", f: FlowSum, r: Rule, x: np.ndarray, n=3):
        seen.add((type(F), type(b), type(m), type(f), type(r), x.shape, n))
        return True

    seen = set()
    assert check_conjecture(statement, lattices=[(1, 1)], cells=2).cases == 2 * 2 * 4 * 4
    assert seen == {(FlowLattice, tuple, MinFlow, FlowSum, Rule, (2,), 3)}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"kinds": ["ring"]}, "cells=6"),
        ({"cells": 3}, 'kind "ring"'),
        ({"certificate": "x"}, 'method="sat" or method="z3"'),
        ({"method": "z3", "lattices": [(2, 2)]}, "all lattices"),
        ({"lattices": (2, 2)}, "list of pairs"),
        ({"kinds": []}, "`f` .* has no kind"),
    ],
)
def test_an_option_is_used_or_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        check_conjecture(lambda f: True, *options.pop("kinds", ["flow"]), **options)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", SETS)
def test_each_method_takes_each_kind_of_set(method, name):
    S = SETS[name]
    question = {
        "lattices": [S],
        "method": method,
        "max_cases": 40 * (method == "hypothesis") or None,
    }
    result = check_conjecture(lambda f: f in S, "flow", **question)
    assert result
    assert str(S) in result.range
    assert result.lattices == (((2, 2),) if S is F22 else ())
    if method != "hypothesis":
        assert result.cases == S.count()
    (rule,) = check_conjecture(lambda r: r.flow == S.bottom, "rule", **question).case
    assert rule in S


def test_a_huge_lattice_is_not_taken_for_a_list():
    for lattices in (FlowLattice(3, 3), [FlowLattice(3, 3)]):
        assert check_conjecture(lambda f: True, "flow", lattices=lattices).skipped == ("F(3,3)",)


@pytest.mark.parametrize("method", [*METHODS, "z3"])
def test_a_premise_that_no_case_meets_decides_nothing(method):
    def vacuous(f: FlowSum, g: FlowSum):
        try:
            assume(f < g and g < f)
        except Exception:
            return True
        return False

    lattices = None if method == "z3" else [(2, 1), (3, 1)]
    result = check_conjecture(vacuous, method=method, lattices=lattices)
    assert result.status == "undecided"
    assert "premise" in str(result)
    assert "holds" not in str(result)


def test_a_case_that_fails_the_premise_is_not_counted():
    def of_words(f: FlowSum, b: Word):
        assume(b[0] == 0)
        return f(b) <= 2

    def of_flows(f: FlowSum):
        assume(f.rank < 2)
        return f("11") == 0

    for method in ("exhaustive", "sat"):
        assert check_conjecture(of_words, lattices=[F22], method=method).cases == 3 * 144
    assert check_conjecture(of_flows, lattices=[F22]).cases == 2
    assert str(check_conjecture(of_flows, lattices=[F22], method="sat")) == (
        "of_flows: holds (by a SAT solver) on F(2,2)."
    )
    with pytest.raises(InputError, match="fails the premise"):
        of_flows(F22.top)
    with pytest.raises(InputError, match="all"):
        assume([False])


@given(strategies.flows(2, 2))
def test_assume_works_in_a_test_of_ones_own(f):
    assume(f.rank > 5)
    assert f.rank > 5


@pytest.mark.parametrize("method", METHODS)
def test_a_ring_has_cells_from_0_to_c(method):
    def conserves(r: Rule, x: np.ndarray):
        return r.advance(x, 1).sum() == x.sum()

    question = {"lattices": [(1, 2)], "method": method, "cells": 3}
    result = check_conjecture(conserves, **question)
    assert result
    assert "rings of 3 cells from 0 to C" in result.range
    assert method == "hypothesis" or result.cases == 8 * 27
    _, ring = check_conjecture(lambda r, x: x.sum() < 6, "rule", "ring", **question).case
    assert ring.tolist() == [2, 2, 2]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_a_counterexample_shrinks_to_one_term_each(seed):
    def law(f: FlowSum, g: FlowSum, h: FlowSum):
        return Rule(f & g).then(Rule(h)) <= Rule(g).then(Rule(h))

    result = check_conjecture(law, lattices=[(2, 3)], method="hypothesis", seed=seed)
    assert [len(f.terms) for f in result.case] == [1, 1, 1]
    triples = st.tuples(*[strategies.flows(2, 3)] * 3)
    found = find(triples, lambda x: not law(*x), random=random.Random(seed))
    assert [len(f.terms) for f in found] == [1, 1, 1]


def test_the_words_of_one_example_lie_near_one_another():
    values = []

    @given(strategies.minimal_flows(12, 20), strategies.words(12, 20))
    @settings(max_examples=200)
    def note(m, b):
        values.append(b != m.word and m(b) > 0)

    note()
    assert np.mean(values) > 0.2


@pytest.mark.parametrize("name", SETS)
@given(data=st.data())
def test_strategies_draw_from_any_set(name, data):
    S = SETS[name]
    assert data.draw(strategies.flows(S)) in S
    assert data.draw(strategies.rules(S, max_terms=2)) in S
    assert data.draw(strategies.minimal_flows(S)) <= S.top
