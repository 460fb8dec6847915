"""The Coq proofs compile without axioms, and their definitions agree with the package."""

import ast
import functools
import itertools
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from ncca_lattice import FlowLattice, FlowSum, Rule, parse

needs_coq = pytest.mark.skipif(
    shutil.which("coqc") is None and not os.environ.get("CI"),
    reason="There is no coqc. On Debian, install the package coq.",
)
pytestmark = [pytest.mark.coq, needs_coq]

SOURCE = Path(__file__).parent / "coq"
FILES = (SOURCE / "_CoqProject").read_text("utf-8").splitlines()[1:]
STATEMENTS = re.findall(
    r"(?m)^Definition ([A-Z]\w+) :=", (SOURCE / "Statements.v").read_text("utf-8")
)


def coqc(folder, name, *flags):
    command = ["coqc", *flags, "-Q", ".", "Ncca", name]
    env = os.environ | {"OCAMLRUNPARAM": "s=4M,o=400"}  # By default, Coq first clears 256 MB.
    return subprocess.check_output(command, cwd=folder, env=env, text=True, stderr=subprocess.PIPE)


def copy(folder, old="", new=""):
    """Copy the proofs, perhaps with a change in the definitions."""
    shutil.copytree(SOURCE, folder, dirs_exist_ok=True)
    text = (folder / "Statements.v").read_text("utf-8")
    assert not old or text.count(old) == 1
    (folder / "Statements.v").write_text(text.replace(old, new))


def needed_for(name):
    """The file and those that it rests on, in their order."""
    imports = re.findall(r"From Ncca Require \w+ ([\w ]+)\.", (SOURCE / name).read_text("utf-8"))
    needed = {x for module in " ".join(imports).split() for x in needed_for(f"{module}.v")}
    return [x for x in FILES if x == name or x in needed]


def test_every_statement_is_proved_without_axioms_and_the_definitions_are_ours(tmp_path):
    assert sorted(FILES) == sorted(path.name for path in SOURCE.glob("*.v"))
    audit = (SOURCE / "Theorems.v").read_text("utf-8")
    assert re.findall(r"(?m)^  \w+ : (\w+)", audit) == STATEMENTS
    assert len(STATEMENTS) >= 20
    assert audit.endswith(").\n\nPrint Assumptions all_proofs.\n")
    copy(tmp_path)
    assert [coqc(tmp_path, name) for name in FILES][-1].strip() == "Closed under the global context"
    assert disagreements(tmp_path) == set()

    laws = re.findall(r"(?m)^Lemma (law_\w+)", (SOURCE / "Laws.v").read_text("utf-8"))
    audit = f"Definition laws := ({', '.join(laws)}).\nPrint Assumptions laws.\n"
    (tmp_path / "Audit.v").write_text(f"From Ncca Require Import Laws.\n{audit}")
    assert coqc(tmp_path, "Audit.v").strip() == "Closed under the global context"


def test_verify_names_just_these_statements(run):
    claims = run("verify --list --json").json["claims"]
    assert {name for claim in claims for name in claim["coq"]} == set(STATEMENTS)
    rows = run("verify --ell 1 --C 1 --method exhaustive").lines
    shown = [row.split("| ")[1].split()[0] for row in rows if re.match(r"Theorem \d.*\| ", row)]
    assert len(shown) == 6
    assert set(shown) <= set(STATEMENTS)


def test_the_manual_names_every_statement():
    manual = (SOURCE.parents[1] / "docs/theorems.md").read_text(encoding="utf-8")
    assert [name for name in STATEMENTS if f"`{name}`" not in manual] == []


def written(value):
    if isinstance(value, int):
        return f"({value})"
    return f"[{'; '.join(map(written, value))}]"


def questions():
    """For each definition: expressions for Coq, with the package's values."""
    for ell, C in ((0, 2), (1, 3), (2, 2), (3, 1)):
        F, shape = FlowLattice(ell, C), f"{ell} {C}"
        yield "height", f"height {shape}", F.poset_height()
        yield "total_mu", f"total_mu {shape}", ell * F.poset_width()
        terms = [m for f in F.sample(3, seed=1) for m in f.terms]
        names = f"[{'; '.join(f'({written(m.word)}, {m.k})' for m in terms)}]"
        kept = [(list(m.word), m.k) for m in FlowSum(terms).terms if m.k]
        yield "simplified", f"Z.of_nat (length (simplified {C} {names}))", len(kept)
        for m in F.minimal_flows():
            pair = f"({written(m.word)}, {m.k})"
            yield "m", f"table {shape} (m {C} {written(m.word)} {m.k})", m.table.tolist()
            greatest = parse(f"M({''.join(map(str, m.word))},{m.k - 1})", C=C).table.tolist()
            yield "maximal", f"table {shape} (maximal {C} {written(m.word)} {m.k - 1})", greatest
            yield "level", f"level {pair}", m.level
            yield "dual", f"dual {pair}", (list(m.dual().word), m.dual().k)
        for f, r2 in zip(F.sample(8, seed=0), itertools.cycle(range(ell + 1))):
            flow = f"(of_table {C} {written(f.table.tolist())})"
            yield "rule_of", f"table {ell + 1} {C} (rule_of {flow})", Rule(f).table.tolist()
            yield "bagged", f"table {ell} {3 * C} (bagged 3 {flow})", f.bagged(3).table.tolist()
            upper = f"(of_table 1 {written(FlowLattice(ell, 1).top.table.tolist())})"
            stack = f.stack(FlowLattice(ell, 1).top).table.tolist()
            yield "stack", f"table {ell} {C + 1} (stack {C} {flow} {upper})", stack
            g = F.sample(seed=r2)[0]
            other = f"(of_table {C} {written(g.table.tolist())})"
            for name, arguments, result in (
                ("reflect", flow, f.reflect()),
                ("conjugate", f"{shape} {flow}", f.conjugate()),
                ("implies", f"{shape} {flow} {other}", F.implies(f, g)),
                ("difference", f"{shape} {flow} {other}", F.difference(f, g)),
            ):
                yield name, f"table {shape} ({name} {arguments})", result.table.tolist()
            image = f.embed(2).table.tolist()
            yield "papers_map", f"table {ell} {2 * C} (papers_map {shape} 2 {flow})", image
            for ring in ([C, 0], [1, C, 0, 0, C, 1, 0]):
                after = Rule(f, r2).advance(ring, 1).tolist()
                yield "step", f"step {ell} {ell - r2} (rule_of {flow}) {written(ring)}", after
                cycle = Rule(f, r2).cycles(len(ring), sum(ring))[-1]
                run = f"crossings {ell} {ell - r2} {flow} {written(cycle.cells)} {cycle.period}"
                yield "crossings", run, (cycle.current * len(ring) + r2 * sum(ring)) * cycle.period
    for ell, C in ((1, 3), (2, 1), (3, 1)):
        tables = f"all_words {(C + 1) ** ell} {min(3, ell * C)}"
        flows = f"filter (fun t => flow_test {ell} {C} (of_table {C} t)) ({tables})"
        yield "is_flow", flows, [f.table.tolist() for f in FlowLattice(ell, C)]


all_questions = functools.cache(lambda: list(questions()))


def disagreements(folder, *flags, without=None):
    names, expressions, expected = zip(
        *(x for x in all_questions() if x[0] != without), strict=True
    )
    lines = [f"Eval vm_compute in {x}." for x in expressions]
    (folder / "Values.v").write_text("\n".join(["From Ncca Require Import Tables.", *lines]))
    answers = re.findall(r"(?s)= (.*?)\n +:", coqc(folder, "Values.v", *flags))
    values = [ast.literal_eval(" ".join(x.replace(";", ",").split())) for x in answers]
    return {name for name, x, y in zip(names, values, expected, strict=True) if x != y}


@pytest.mark.parametrize(
    ("old", "new", "changed", "broken"),
    [
        (
            "(len u') * C",
            "(len u')",
            {"m", "maximal", "papers_map", "simplified", "implies", "difference"},
            "Formula.v",
        ),
        ("(rev (flat_map (pack n) b))", "(flat_map (pack n) b)", {"bagged"}, "Bags.v"),
        ("(k + distance C b a)", "(k + distance C a b)", {"maximal", "implies"}, "Maximal.v"),
        ("(len (fst p) + 1)", "len (fst p)", {"level"}, "Poset.v"),
    ],
)
def test_a_fault_in_a_definition_breaks_the_proofs_and_the_values(
    tmp_path, old, new, changed, broken
):
    copy(tmp_path, old, new)
    for name in [*FILES[:3], *needed_for(broken)[2:-1]]:
        coqc(tmp_path, name, "-vos")  # It reads all but the proofs, which -vok then checks.
    with pytest.raises(subprocess.CalledProcessError):
        coqc(tmp_path, broken, "-vok")
    assert disagreements(tmp_path, "-vok", without="is_flow") == changed  # That one is slow.
