"""Not in the paper: the proofs that `explain` gives are proofs."""

import pytest

from ncca_lattice.flows import chains, explanation


@pytest.mark.slow
def test_claims(as_expected):
    as_expected("explanation")


@pytest.mark.parametrize(
    ("function", "old", "new"),
    [
        (chains.Arc.length, "else self.window[-1]", "else 0"),
        (chains.chain, "(C,) * len(u)), (False, coming_in[::-1])", "(C,) * len(u)), (False, ())"),
        (chains._cuts, "particles[i] + holes[j]", "particles[i]"),
        (explanation.explained, "bound - sum(arc.end[r1:])", "bound"),
    ],
)
def test_a_wrong_explanation_is_caught(rewrite, refuted_by, function, old, new):
    rewrite(function, old, new)
    assert refuted_by("explanation") == "exhaustive hypothesis"
