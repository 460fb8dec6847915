"""Not in the paper: the SAT solver. A fault in its clauses never gives a wrong answer."""

import pytest

from ncca_lattice import FlowLattice
from ncca_lattice.solver import circuit, encodings, inputs, search
from ncca_lattice.solver.sat import Sat
from ncca_lattice.survey import solve
from ncca_lattice.theorems import check_conjecture, verify

F22 = FlowLattice(2, 2)
RARE = F22[77]


@pytest.mark.slow
def test_what_verify_reports(as_expected):
    as_expected("solver")


def without_every_ninth_clause(real, sat, *literals):
    if sum(literals) % 9:
        real(sat, *literals)


@pytest.mark.parametrize(
    ("owner", "name", "faulty"),
    [
        (circuit.Circuit, "sum_reaches", lambda real, own, a, b, k: real(own, a, b, k + 1)),
        (circuit.Circuit, "_chosen", lambda real, own, i, column: real(own, i, column[::-1])),
        (encodings, "composed", lambda real, *given: real(*given)[::-1]),
        (encodings, "widened", lambda real, f, C, own, wide: real(f[::-1], C, own, wide)),
        (inputs.Inputs, "others_than", lambda real, *given: real(*given)[:2]),
        (Sat, "add", without_every_ninth_clause),
    ],
)
def test_wrong_clauses_give_no_list_of_rules(swap, owner, name, faulty):
    """The solver either finds its own fault, or the claim refutes its answer."""
    swap(owner, name, faulty)
    try:
        (result,) = verify("solver", ell=4, C=1)
    except AssertionError as error:
        result = error
    assert "clauses are wrong" in str(result) or result.status == "refuted"


@pytest.mark.parametrize(
    ("owner", "name", "faulty", "statement"),
    [
        (encodings, "reflected", lambda real, f, *size: f, lambda f: f.reflect() != RARE),
        (encodings, "conjugated", lambda real, _, f, *size: f, lambda f: f.conjugate() != RARE),
        (
            encodings,
            "bagged",
            lambda real, *given: real(*given)[::-1],
            lambda f: f.bagged(2) != RARE.bagged(2),
        ),
        (encodings.Cones, "rowmotion", lambda real, _, f: f, lambda f: F22.rowmotion(f) != RARE),
        (
            encodings.Cones,
            "implies",
            lambda real, own, f, g: real(own, g, f),
            lambda f: F22.implies(f, RARE) != RARE,
        ),
        (circuit.Circuit, "maximum", lambda real, _, a, b: b, lambda f: f | F22.bottom != RARE),
    ],
)
def test_wrong_clauses_give_no_false_proof(swap, owner, name, faulty, statement):
    """Each statement is false for few flows, so that the samples alone would hardly tell."""
    question = {"method": "sat", "lattices": [(2, 2)]}
    assert check_conjecture(statement, "flow", **question).status == "refuted"
    swap(owner, name, faulty)
    with pytest.raises(AssertionError, match="clauses are wrong"):
        check_conjecture(statement, "flow", **question)


def test_clauses_that_rule_out_too_much_give_no_complete_list(swap):
    swap(search.Search, "rule_out", lambda real, own, clause: real(own, []))
    with pytest.raises(AssertionError, match="miss a case"):
        solve(F22, lambda r: r.flow("11") > 0)
