"""Not in the paper: the SAT solver. A fault in its clauses never gives a wrong answer."""

import pytest

from ncca_lattice import FlowLattice, Rule
from ncca_lattice.solver import circuit, encodings, search, session
from ncca_lattice.survey import solve
from ncca_lattice.theorems import check_conjecture

F22 = FlowLattice(2, 2)
RARE = F22[77]


@pytest.mark.slow
def test_claims(as_expected):
    as_expected("solver")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("function", "old", "new"),
    [
        (circuit.Circuit.sum_reaches, "a.at_least(i + 1), rest", "a.at_least(i + 2), rest"),
        (circuit.Circuit._chosen, "-is_this_one, literal, -gate", "is_this_one, literal, -gate"),
        (circuit.Circuit.all, "self.sat.add(-gate, x)", "self.sat.add(-gate, -x)"),
        (encodings.composed, "word % len(first)", "word // len(second)"),
        (encodings.widened, "x.plus(particles)", "x"),
        (encodings.Cones.free_flow, "-flow[cone], flow[lower]", "flow[cone], -flow[lower]"),
        (search.Inputs.others_than, "values, values)]", "values, values)[:2]]"),
    ],
)
def test_wrong_clauses_fail_the_claim(rewrite, refuted_by, function, old, new):
    rewrite(function, old, new)
    assert refuted_by("solver", ell=4, C=1) == "exhaustive"


@pytest.mark.parametrize(
    ("function", "old", "new", "statement"),
    [
        (encodings.reflected, ".plus(content)", "", lambda f: f.reflect() != RARE),
        (encodings.conjugated, "reversed(f)", "f", lambda f: f.conjugate() != RARE),
        (encodings.bagged, "-(-cells // n)", "cells // n", lambda f: f.bagged(2) != RARE.bagged(2)),
        (
            encodings.Cones.rowmotion,
            "-flow[cone]",
            "flow[cone]",
            lambda f: F22.rowmotion(f) != RARE,
        ),
        (
            encodings.Cones.implies,
            "[-in_f, in_g]",
            "[in_f]",
            lambda f: F22.implies(f, RARE) != RARE,
        ),
        (circuit.Circuit.maximum, "self.any(", "self.all(", lambda f: f | F22.bottom != RARE),
    ],
)
def test_wrong_clauses_give_no_false_proof(rewrite, function, old, new, statement):
    """Each statement is false for few flows, so that the samples alone would hardly tell."""
    question = {"method": "sat", "lattices": [(2, 2)]}
    assert check_conjecture(statement, "flow", **question).status == "refuted"
    rewrite(function, old, new)
    with pytest.raises(AssertionError, match="clauses are wrong"):
        check_conjecture(statement, "flow", **question)


def test_clauses_that_rule_out_too_much_give_no_complete_list(rewrite):
    rewrite(search.Search._answer, "[-literal for literal in path]", "[]")
    with pytest.raises(AssertionError, match="miss a case"):
        solve(F22, lambda r: r.flow("11") > 0)


def test_a_false_solution_is_not_reported(rewrite):
    rewrite(session.Session._decide, "return holds", "return not holds")
    with pytest.raises(AssertionError, match="clauses are wrong"):
        solve(F22, lambda r: r == Rule(RARE, 1))
