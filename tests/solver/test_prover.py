"""Proofs by Z3, against known theorems and against the other methods."""

import contextlib
import itertools

import pytest

from ncca_lattice import (
    FlowLattice,
    FlowSum,
    InputError,
    MinFlow,
    Rule,
    Word,
    algorithm1,
    content,
    distance,
)
from ncca_lattice.solver.proving import laws, terms
from ncca_lattice.solver.proving.prover import Prover
from ncca_lattice.theorems import assume, check_conjecture
from tests import plain
from tests.solver import theorems
from tests.solver.claims import random_statements


def by_z3(statement, *kinds, **options):
    return check_conjecture(statement, *kinds, method="z3", **options)


@pytest.mark.parametrize("statement", theorems.FOR_ALL_LENGTHS)
def test_theorems_for_all_lengths(statement):
    result = by_z3(statement)
    assert (result.status, result.range) == ("holds", "all ℓ and C")
    assert "The rest is arithmetic" in result.proof


@pytest.mark.parametrize("statement", theorems.WITH_LETTERS)
def test_theorems_with_letters(statement):
    result = by_z3(statement)
    assert (result.status, result.range, result.proof) == ("holds", "ℓ ≤ 6, all C", "")
    assert result.lengths == tuple(range(7))


def test_the_proof_names_its_words_and_its_laws():
    proof = by_z3(theorems.comparison).proof
    assert "Take a word w where m(a,j)(w) > m(b,k)(w)." in proof
    assert "d(b,w) ≤ d(b,a) + d(a,w)" in proof
    assert len(proof.splitlines()) < 10


@pytest.mark.parametrize("statement", theorems.FALSE)
def test_a_false_statement_is_refuted_by_real_flows(statement):
    assert not statement(*by_z3(statement).case)
    assert check_conjecture(statement, method="best").lattice == theorems.FALSE[statement]


def differs_only_at_large_values(f: FlowSum, g: FlowSum, b: Word):
    assume(f <= g)
    return g(b) - f(b) != 1234


def fails_at_length_5(b: Word):
    return len(b) != 5 or b == b[::-1]


def rare_premise(m: MinFlow, b: Word):
    assume(m.k > 500)
    return m(b) <= m.k


def test_counterexamples_far_beyond_the_sat_solver():
    assert by_z3(theorems.at_most_100).lattice == (1, 101)
    assert by_z3(differs_only_at_large_values).lattice == (1, 1234)
    assert by_z3(fails_at_length_5).lattice == (5, 1)
    assert by_z3(lambda f: f.C != 77, "flow").lattice == (0, 77)
    assert by_z3(rare_premise).range == "all ℓ and C"


@pytest.mark.parametrize(
    "statement", [lambda f: f.ell < 7, lambda f: f.ell * f.C != 49 or f.C != 7]
)
def test_what_fails_only_for_long_words_is_not_said_of_all(statement):
    assert by_z3(statement, "flow").range == "ℓ ≤ 6, all C"


def test_length_0_counts():
    assert by_z3(lambda F: F.top != F.bottom, "lattice").lattice == (0, 1)


def test_what_an_operation_demands_is_proved_or_raised():
    def too_high(b: Word, f: FlowSum):
        k = f(b) + (content(b) > 40)
        return MinFlow(b, k, C=f.C)(b) >= f(b)

    def hidden(b: Word, f: FlowSum):
        with contextlib.suppress(Exception):
            return too_high(b, f)
        return False

    with pytest.raises(InputError, match="is not a flow"):
        by_z3(too_high)
    assert by_z3(hidden).status == "refuted"


def test_what_is_not_proved_is_undecided_with_the_lengths_that_were():
    def comparison_by_letters(m: MinFlow, n: MinFlow, b: Word):
        assume(m(m.word) <= n(m.word))
        return m(tuple(b)) <= n(b)

    result = by_z3(comparison_by_letters, timeout=1.5)
    assert result.status == "undecided"
    assert result.lengths[:2] == (0, 1)
    assert f"It holds (by Z3) for ℓ ≤ {result.lengths[-1]}, all C." in str(result)


def test_rules_take_every_r2():
    def widening_changes_nothing(r: Rule):
        return r.widened(r.r1 + 1, r.r2 + 1).acts_like(r)

    assert by_z3(widening_changes_nothing).range == "ℓ ≤ 6, all C"
    assert by_z3(lambda r: r.r2 != 5, "rule").case[0].r2 == 5


@pytest.mark.parametrize("caught", [ZeroDivisionError, BaseException])
@pytest.mark.parametrize(
    ("name", "use"),
    [("rank", lambda f: f.rank), ("terms", lambda f: f.terms), ("%", lambda f: f.C % 2)],
)
def test_all_else_is_refused_as_by_the_sat_solver(name, use, caught):
    def statement(f):
        with contextlib.suppress(caught):
            use(f)
        return True

    with pytest.raises(InputError, match=f"`{name}` cannot take an unknown"):
        by_z3(statement, "flow")


@pytest.mark.parametrize(("ell", "C"), [(1, 3), (2, 2), (3, 1)])
def test_the_formula_allows_the_real_distance_and_no_other(ell, C):
    prover = Prover(float("inf"))
    for a, b in itertools.product(plain.words(ell, C), repeat=2):
        d = terms.distance(terms.word_of(a), terms.word_of(b))
        expected = sum(a) - algorithm1(a, sum(a), b, C)
        for is_true in (True, False):
            choices = [(terms.equal(d, expected), is_true)]
            stated = laws.Laws(ell, [terms.equal(terms.CAPACITY, C)], choices, ())
            assert prover.ask(stated.facts).is_possible == is_true


def far_apart(f: FlowSum, a: Word, b: Word):
    """It is false, but only where the distance is large."""
    return distance(a, b, C=f.C) <= distance(b, a, C=f.C) + 50


@pytest.mark.parametrize(
    ("false_law", "finding"),
    [
        (lambda a, b: terms.equal(terms.distance(a, b), terms.distance(b, a)), "is false in"),
        (lambda a, b: terms.less(terms.count(a), 0), "contradict each other"),
    ],
)
def test_a_false_law_proves_nothing(monkeypatch, false_law, finding):
    assert by_z3(far_apart).status == "refuted"
    real = laws.Laws._state_the_laws_of_words

    def with_the_false_law(own):
        real(own)
        own._add(false_law(terms.Term("word", "a"), terms.Term("word", "b")), "planted")

    monkeypatch.setattr(laws.Laws, "_state_the_laws_of_words", with_the_false_law)
    with pytest.raises(AssertionError, match=finding):
        by_z3(far_apart)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_each_random_statement_that_is_proved_passes_the_sat_solver(seed):
    proved = 0
    for statement in random_statements(seed, 30):
        result = by_z3(statement, timeout=2)
        if result.status == "refuted":
            assert not statement(*result.case), statement.__doc__
        elif result:
            sizes = [(1, 4), (2, 1), (2, 2)]
            assert check_conjecture(statement, method="sat", lattices=sizes), statement.__doc__
            proved += 1
    assert proved >= 5


@pytest.mark.slow
def test_each_random_statement_with_letters_that_is_proved_passes_the_samples():
    proved = 0
    for statement in random_statements(0, 20, has_letters=True):
        result = by_z3(statement, timeout=1)
        sizes = [(ell, C) for ell in result.lengths[1:4] for C in (1, 3) if ell * C < 9]
        if sizes and not result.proof:
            samples = {"method": "hypothesis", "lattices": sizes, "max_cases": 60}
            assert check_conjecture(statement, **samples), statement.__doc__
            proved += 1
    assert proved >= 2


@pytest.mark.slow
def test_best_gives_the_strongest_result_and_names_its_method():
    def best(statement, *kinds, **options):
        return check_conjecture(statement, *kinds, method="best", **options)

    def rank_is_bounded(F: FlowLattice, f: FlowSum):
        return f.rank >= 0

    assert best(theorems.distributive).range == "all ℓ and C"
    assert best(theorems.at_most_100).method == "z3"
    assert best(lambda f: f.ell != 7 or f <= f.reflect(), "flow").method == "sat"
    assert best(rank_is_bounded, lattices=[(4, 2)]).method == "sat"
    by_names = best(lambda f: f.ell < 8 or len(f.terms) < 2, "flow", timeout=20)
    assert (by_names.status, by_names.method) == ("refuted", "hypothesis")
    unproved = best(lambda f: len(f.terms) > 0, "flow", lattices=[(1, 2), (5, 3)], timeout=5)
    assert (unproved.status, unproved.skipped) == ("undecided", ("F(5,3)",))
