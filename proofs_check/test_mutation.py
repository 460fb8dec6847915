"""Section 3.2."""

import pytest

from ncca_lattice.automata import mutation


@pytest.mark.slow
def test_claims(as_expected):
    as_expected("mutation", refuted=["mutation.printed"])


@pytest.mark.parametrize(
    ("function", "old", "new"),
    [
        (mutation.mutate_down, "(word, k - 1)", "(word, min(k + 1, sum(word)))"),
        (mutation._raise_at, "(word) + 1", "(word) + 2"),
    ],
)
def test_a_wrong_move_is_caught(rewrite, refuted_by, function, old, new):
    rewrite(function, old, new)
    assert refuted_by("mutation") == "exhaustive"
