import random

import numpy as np
import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

from ncca_lattice import FlowLattice, InputError, Rule, random_start, strategies
from ncca_lattice.theorems import check_conjecture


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


def test_hypothesis_tries_flows_with_many_terms():
    result = check_conjecture(
        lambda f: len(f.terms) <= 8, "flow", lattices=[(6, 1)], method="hypothesis"
    )
    assert not result
    assert len(result.case[0].terms) > 8


def test_the_public_strategy_gives_flows_with_many_terms():
    assert len(find(strategies.flows(6, 1), lambda f: len(f.terms) > 8).terms) > 8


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
