"""The recipe in CONTRIBUTING.md."""

from ncca_lattice import FlowLattice, FlowSum
from ncca_lattice.theorems.catalogue import CLAIMS
from ncca_lattice.theorems.claim import Claim
from ncca_lattice.theorems.rows import Row


def has_few_terms(F: FlowLattice, f: FlowSum) -> bool:
    """Not in the paper: No name is wider than the poset."""
    return len(f.terms) <= F.poset_width()


def test_a_new_claim_needs_no_other_change(run, monkeypatch):
    for name in [name for name in CLAIMS if name != "bounds"]:
        monkeypatch.delitem(CLAIMS, name)
    monkeypatch.setattr("ncca_lattice.cli.commands.verify._MOST_WORKERS", 1)
    for claim in (
        Claim("terms", has_few_terms),
        Claim("terms.again", has_few_terms, Row("Names", 0), coq=("Width",)),
    ):
        monkeypatch.setitem(CLAIMS, claim.name, claim)
    _, first, bounds, last, *_ = run("verify --ell 2 --C 2 --method exhaustive -o r.md").lines
    assert first.split()[:2] == ["Names", "holds"]
    assert first.endswith("| Width")
    assert bounds.startswith("Theorem 3 Bounds")
    assert last.split()[:2] == ["terms", "holds"]
