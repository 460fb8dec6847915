import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ncca_lattice import FlowLattice, FlowSum, InputError, Rule
from ncca_lattice.automata import properties
from ncca_lattice.flows.tables import outputs
from ncca_lattice.survey import survey
from ncca_lattice.survey.conditions import Block, Condition
from ncca_lattice.survey.properties import PROPERTIES, Property
from ncca_lattice.survey.sieve_compiled import sieve
from ncca_lattice.theorems import check_conjecture


@pytest.mark.slow
@pytest.mark.parametrize("size", [(0, 2), (1, 6), (2, 1), (3, 1), (4, 1), (2, 2), (2, 3)])
def test_the_filters_drop_no_match_in_a_whole_lattice(size):
    flows = np.concatenate(list(FlowLattice(*size).tables()))
    tables = outputs(flows, size[1])
    for name in ("surjective", "reversible"):
        exact = np.array([getattr(properties, f"is_{name}")(table, *size) for table in tables])
        assert sieve(flows, *size, reversible=name == "reversible")[exact].all()
        assert np.array_equal(Condition(name).matches(Block(flows, *size, 0)), exact)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("surjective and not reversible", lambda r: r.is_surjective() and not r.is_reversible()),
        (
            "Mirror-Symmetric | self_conjugate",
            lambda r: r.is_mirror_symmetric() or r.is_self_conjugate(),
        ),
        ("!reads(-2), reads(+1)", lambda r: -2 not in r.cells_read() and 1 in r.cells_read()),
        ("not (reads(0) or reads(7))", lambda r: 0 not in r.cells_read()),
    ],
)
def test_conditions_mean_what_show_prints(text, meaning):
    F = FlowLattice(4, 1)
    expected = [rule for rule in (Rule(f, 2) for f in F) if meaning(rule)]
    assert list(survey(F, where=text).rules()) == expected != []


_PIECES = [*"()!&|, -1", "reversible", "reads(", " and ", " not ", "__import__", "1e9", "'"]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(_PIECES) | st.characters(), max_size=8).map("".join))
def test_any_text_gives_a_condition_or_an_error(text):
    try:
        condition = Condition(text)
    except InputError as error:
        assert "reversible" in str(error)
    else:
        assert condition.matches(Block(np.array([[0, 1, 1, 1]]), 2, 1, 1)).shape == (1,)


def test_a_new_condition_may_end_in_a_digit_and_is_taken_to_depend_on_r2(monkeypatch):
    def moves_nothing(block):
        return np.array(
            [Rule(FlowSum.from_table(x, C=1), block.r2).cells_read() == [0] for x in block.flows]
        )

    monkeypatch.setitem(PROPERTIES, "still-2", Property(moves_nothing))
    assert survey(FlowLattice(2, 1), where="still-2").matches == 1
    assert check_conjecture(
        lambda r: r.cells_read() == [0], "rule", lattices=[(2, 1)], where="still-2"
    )
