import itertools

import numpy as np
import pytest

from ncca_lattice import FlowLattice, LimitError, Rule
from ncca_lattice.dynamics import conserved
from ncca_lattice.survey import survey
from tests import known


def word_counts(rings, length, C):
    """For each ring, how often it shows each word."""
    index = sum(
        np.roll(rings, -i, axis=1).astype(int) * (C + 1) ** (length - 1 - i) for i in range(length)
    )
    return np.array([np.bincount(row, minlength=(C + 1) ** length) for row in index])


@pytest.mark.parametrize(("size", "length"), [((3, 1), 3), ((4, 1), 2), ((2, 2), 2), ((1, 4), 1)])
def test_the_basis_is_what_all_small_rings_conserve(size, length):
    ell, C = size
    words = list(itertools.product(range(C + 1), repeat=length))
    rings = np.array(
        list(itertools.product(range(C + 1), repeat=11 if C == 1 else 7 if C == 2 else 4))
    )
    before = word_counts(rings, length, C)
    trivial = len(words) - np.linalg.matrix_rank(before - before[0])
    for f in list(FlowLattice(ell, C))[:: 1 if ell == 3 else 7]:
        rule = Rule(f, ell // 2)
        changes = word_counts(rule.advance(rings, 1), length, C) - before
        basis = np.array([[x.get(a, 0) for a in words] for x in rule.conserved_quantities(length)])
        assert not (changes @ basis.T).any()
        assert np.array_equal(before @ basis[0], rings.sum(axis=1))
        dimension = len(words) - np.linalg.matrix_rank(changes) - trivial
        assert np.linalg.matrix_rank(before @ basis.T) == len(basis) == dimension


@pytest.mark.slow
@pytest.mark.parametrize(("size", "length"), [((3, 1), 5), ((4, 1), 4), ((2, 2), 3), ((2, 3), 2)])
def test_the_sparse_and_the_dense_elimination_agree(size, length, monkeypatch):
    F = FlowLattice(*size)
    rules = [
        *map(Rule, F.sample(8, seed=1)),
        *survey(F, where="conserves-more(2)", sample=3000, seed=0).rules(),
    ][:20]
    found = []
    for few in (0, 3, 10**6):
        monkeypatch.setattr(conserved, "_FEW", few)
        found.append([[(x, str(x)) for x in r.conserved_quantities(length)] for r in rules])
    assert found[0] == found[1] == found[2]
    assert max(map(len, found[0])) > 2


@pytest.mark.slow
def test_rule_184_conserves_only_its_particles_up_to_length_16():
    """The source is a separate sparse elimination modulo a prime."""
    assert [*map(str, Rule.parse("traffic").conserved_quantities(16))] == [
        "the number of particles"
    ]


def test_known_values():
    for C, m in ((1, 4), (2, 3), (4, 2)):
        found = Rule.parse("shift-right", C=C).conserved_quantities(m)
        assert len(found) == (C + 1) ** m - (C + 1) ** (m - 1)
    for name in ("textures", "gliders", "crystals", "absorber", "stick-mantis", "crystalline"):
        assert [*map(str, Rule.parse(name).conserved_quantities(3))] == ["the number of particles"]
    assert survey(FlowLattice(3, 1), where="conserves-more(2)").matches == known.SECOND_QUANTITY_3_1


@pytest.mark.slow
@pytest.mark.parametrize("size", known.STATE_CONSERVING)
def test_state_conserving_rules(size):
    found = survey(FlowLattice(*size), where="state-conserving", count_only=True)
    assert found.matches == known.STATE_CONSERVING[size]


@pytest.mark.parametrize(("size", "length"), [((2, 2), 1), ((2, 2), 2), ((4, 1), 3), ((1, 4), 2)])
def test_the_sieve_loses_no_rule(size, length, monkeypatch):
    F = FlowLattice(*size)
    monkeypatch.setattr(conserved, "use_compiled", lambda seconds: True)
    found = [rule.flow for rule in survey(F, where=f"conserves-more({length})").rules()]
    assert found == [f for f in F if len(Rule(f).conserved_quantities(length)) > 1] != []


def test_show_names_a_second_quantity(run):
    assert "also conserves    the number of 11" in run("show 204 --ell 2 --C 1").lines
    assert run("show traffic --json").json["also_conserves"] == []
    assert run("show identity --conserved 3 --json").json["also_conserves"] == [
        f"the number of {pattern}" for pattern in (11, 101, 111)
    ]
    with pytest.raises(LimitError, match="equations="):
        Rule.parse("textures").conserved_quantities(9)


def test_a_list_of_quantities_prints_as_sentences():
    assert (
        str(Rule.parse("textures").conserved_quantities(4))
        == "[<Quantity: the number of particles>]"
    )
