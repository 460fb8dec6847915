"""The recipe in CONTRIBUTING.md."""

from ncca_lattice.theorems.claim import Check, Claim, Failure
from ncca_lattice.theorems.claims import CLAIMS
from ncca_lattice.theorems.rows import Row
from ncca_lattice.theorems.variables import FLOW


def has_few_terms(F, f):
    return None if len(f.terms) <= F.poset_width() else Failure(f"{f} has too many terms.")


def test_a_new_claim_needs_no_other_change(run, monkeypatch):
    check = Check((FLOW,), has_few_terms)
    for name in [name for name in CLAIMS if name != "bounds"]:
        monkeypatch.delitem(CLAIMS, name)
    monkeypatch.setattr("ncca_lattice.cli.commands.verify._MOST_WORKERS", 1)
    for claim in (
        Claim("terms", "Not in the paper", "No name is wider than the poset.", exhaustive=check),
        Claim("terms.again", "Nowhere", "The same.", check, row=Row("Names", 0), coq=("Width",)),
    ):
        monkeypatch.setitem(CLAIMS, claim.name, claim)
    _, first, bounds, last, *_ = run("verify --ell 2 --C 2 --method exhaustive -o r.md").lines
    assert first.split()[:2] == ["Names", "holds"]
    assert first.endswith("| Width")
    assert bounds.startswith("Theorem 3 Bounds")
    assert last.split()[:2] == ["terms", "holds"]
