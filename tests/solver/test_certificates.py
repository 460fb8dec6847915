"""A certificate is checked by other programs: another SAT solver, a checker of proofs, and Coq."""

import itertools
import re
import shutil

import pytest
from pysat.formula import CNF
from pysat.solvers import Cadical153, Minisat22

from ncca_lattice import FlowLattice, FlowSum, InputError, Rule, Word, __version__, parse
from ncca_lattice.theorems import assume, check_conjecture
from proofs_check.test_coq import coqc, needs_coq
from tests.solver import theorems
from tests.solver.claims import random_statements


def is_refuted(clauses, proof):
    """Whether each line of the proof follows by unit propagation, and the last is empty."""
    lemmas = [[int(x) for x in line.split()[:-1]] for line in proof if not line.startswith("d")]
    known = [list(clause) for clause in clauses]
    for lemma in lemmas:
        true = {-x for x in lemma}
        while True:
            open_parts = [[x for x in c if -x not in true] for c in known if true.isdisjoint(c)]
            units = {part[0] for part in open_parts if len(set(part)) == 1}
            if [] in open_parts or any(-x in units for x in units):
                break
            if not units:
                return False
            true |= units
        known.append(lemma)
    return lemmas[-1] == []


def reflects(r: Rule, g: FlowSum, b: Word):
    assume(r.flow <= g)
    return g.reflect()(b) <= r.flow.reflect()(b)


@pytest.mark.parametrize("statement", [theorems.distributive, reflects, theorems.bounds])
def test_other_programs_agree_that_the_clauses_have_no_solution(statement, tmp_path):
    sets = [(1, 1), (3, 1), FlowLattice(2, 2).restrict(flux={"21": (1, None)}, r2=0)]
    assert check_conjecture(statement, method="sat", lattices=sets, certificate=tmp_path)
    assert len(list(tmp_path.glob("*.cnf"))) == 3
    for path in tmp_path.glob("*.cnf"):
        clauses = CNF(from_file=path).clauses
        proof = path.with_suffix(".drat").read_text("utf-8").splitlines()
        assert not Cadical153(bootstrap_with=clauses).solve()
        assert is_refuted(clauses, proof)
        assert not is_refuted(clauses[:-1], proof)
    text = (tmp_path / "README.txt").read_text(encoding="utf-8")
    for part in (f"def {statement.__name__}(", __version__, "drat-trim", "does not cover"):
        assert part in text


def test_the_clauses_of_a_false_statement_give_its_counterexamples(tmp_path):
    result = check_conjecture(
        theorems.kleene, method="sat", lattices=[(2, 2)], certificate=tmp_path
    )
    assert result.status == "refuted"
    assert not list(tmp_path.glob("*.drat"))
    path = tmp_path / "F2-2.cnf"
    inputs = re.findall(r"(?m)^c input (\d+): (\S+) <= (\w)$", path.read_text("utf-8"))
    assert len(inputs) == 2 * 18
    solver = Minisat22(bootstrap_with=CNF(from_file=path).clauses)
    assert solver.solve()
    for model in itertools.islice(solver.enum_models(), 5):
        below = [(name, parse(m, C=2)) for variable, m, name in inputs if int(variable) in model]
        bottom = FlowLattice(2, 2).bottom
        f, g = (FlowSum([bottom, *(m for name, m in below if name == own)]) for own in "fg")
        assert not theorems.kleene(f, g)


def test_a_certificate_replaces_an_earlier_one_and_no_other_file(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    for sizes in ([(1, 1), (2, 1)], [(1, 2)]):
        check_conjecture(theorems.distributive, method="sat", lattices=sizes, certificate=tmp_path)
    names = {"README.txt", "F1-2.cnf", "F1-2.drat", "notes.txt"}
    assert {path.name for path in tmp_path.iterdir()} == names

    result = check_conjecture(theorems.joins_preserve_order, method="z3", certificate=tmp_path)
    assert "with letters has no certificate" in str(result)
    assert [path.name for path in tmp_path.iterdir()] == ["notes.txt"]

    (tmp_path / "Words.v").write_text("mine")
    with pytest.raises(InputError, match="would be lost"):
        check_conjecture(theorems.bounds, method="z3", certificate=tmp_path)
    assert (tmp_path / "Words.v").read_text("utf-8") == "mine"


def test_the_theorem_reads_like_the_function(tmp_path):
    check_conjecture(theorems.conjugation_reverses, method="z3", certificate=tmp_path)
    theorem = (tmp_path / "Theorem.v").read_text("utf-8").partition("Proof.")[0]
    assert " ".join(theorem.split()[5:]) == (
        "Theorem conjugation_reverses : forall (l : nat) C f g, "
        "1 <= C -> is_flow l C f -> is_flow l C g -> "
        "below l C f g -> f (repeat C l) = g (repeat C l) -> "
        "below l C (conjugate l C g) (conjugate l C f)."
    )


def awkward_names(m: FlowSum, count: FlowSum, l: Word, größe: Word):  # noqa: E741
    return (m | count)(l) >= m(l) or l == größe


@pytest.mark.coq
@needs_coq
def test_coq_checks_each_certificate_by_itself_and_no_false_one(tmp_path):
    folder = tmp_path / "first"
    check_conjecture(awkward_names, method="z3", certificate=folder)
    files = (folder / "_CoqProject").read_text("utf-8").splitlines()[1:]
    assert [coqc(folder, name) for name in files][-1].strip() == "Closed under the global context"

    proved = []
    for statement in [*theorems.FOR_ALL_LENGTHS, *random_statements(seed=5, many=40)]:
        if check_conjecture(statement, method="z3", certificate=tmp_path / "next").proof:
            text = (tmp_path / "next/Theorem.v").read_text("utf-8").partition("\n")[2]
            proved.append(f"Module Case{len(proved)}.\n{text}\nEnd Case{len(proved)}.\n")
    assert len(proved) > len(theorems.FOR_ALL_LENGTHS) + 5
    (folder / "All.v").write_text("From Ncca Require Import Laws.\n" + "".join(proved))
    assert coqc(folder, "All.v").count("Closed under the global context") == len(proved)

    check_conjecture(theorems.bounds, method="z3", certificate=tmp_path / "next")
    shutil.copy(tmp_path / "next/Theorem.v", folder)
    text = (folder / "Theorem.v").read_text("utf-8")
    (folder / "Theorem.v").write_text(text.replace("b <= k", "b < k"))
    with pytest.raises(Exception, match="returned non-zero"):
        coqc(folder, "Theorem.v")
