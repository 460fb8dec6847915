"""Not in the paper: reflection and conjugation."""

from ncca_lattice import FlowSum
from ncca_lattice.flows import tables


def test_claims(as_expected):
    as_expected("symmetry")


def test_a_word_that_is_not_reversed_is_caught(rewrite, refuted_by):
    rewrite(tables.reflected, "tables[..., reversal(ell, C)]", "tables")
    assert refuted_by("symmetry.reflection") == "exhaustive hypothesis"


def test_a_word_that_is_not_complemented_is_caught(rewrite, refuted_by):
    rewrite(tables.conjugated, "tables[..., ::-1]", "tables")
    assert refuted_by("symmetry.conjugation") == "exhaustive hypothesis"


def test_a_reflection_that_conjugates_is_caught(rewrite, refuted_by):
    rewrite(FlowSum.reflect, "reflected(self._left, self.ell, self.C)", "conjugated(self._left)")
    assert refuted_by("symmetry.reflection") == "exhaustive hypothesis"
