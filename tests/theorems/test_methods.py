import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
import z3
from hypothesis import given
from hypothesis import strategies as st

from ncca_lattice import FlowLattice, InputError, algorithm1, strategies
from ncca_lattice.theorems import oracle, verify
from ncca_lattice.theorems.claim import Claim, Settings, Statement
from ncca_lattice.theorems.claims import CLAIMS
from ncca_lattice.theorems.methods import exhaustive, generated, smt
from ncca_lattice.theorems.variables import FLOW, TERM, WORD
from tests import known, plain
from tests.processes import start


@pytest.mark.parametrize(("ell", "C"), [(2, 1), (3, 1), (1, 2)])
def test_the_oracle_agrees_with_a_search_of_all_tables(ell, C):
    tables = oracle.conserving_rules(ell, C).tolist()
    codes = [sum(x * (C + 1) ** i for i, x in enumerate(table)) for table in tables]
    assert codes == plain.conserving_codes(ell, C)


@pytest.mark.parametrize("size", [(4, 1), (2, 2), (2, 3)])
def test_the_oracle_finds_the_known_counts(size):
    assert len(oracle.conserving_rules(*size)) == known.COUNTS[size]


@pytest.mark.slow
@given(strategies.minimal_flows(st.integers(0, 4), st.integers(1, 4)), st.data())
def test_the_z3_encoding_allows_the_value_of_algorithm_1_and_no_other(m, data):
    b, symbols = data.draw(strategies.words(m.ell, m.C)), smt.Symbols(m.ell)
    (a, k), c = symbols.value_of(TERM), symbols.value_of(WORD)
    value, solver = symbols.m(a, k, c), z3.Solver()
    given_values = zip((*a, k, *c, symbols.C), (*m.word, m.k, *b, m.C), strict=True)
    solver.add(*symbols.facts, *(x == number for x, number in given_values))
    expected = algorithm1(m.word, m.k, b, m.C)
    assert (solver.check(value == expected), solver.check(value != expected)) == (z3.sat, z3.unsat)


def prove(holds, ell=2, split=0):
    return smt.run(Claim("own", "", "", z3=Statement((TERM, WORD), holds, split)), Settings(ell))


@pytest.mark.parametrize("split", [0, 1])
def test_z3_finds_a_fault_that_needs_a_large_capacity(split):
    result = prove(lambda s, term, b: s.m(*term, b) < 1000, split=split)
    assert result.status == "refuted"
    assert "disagrees" not in result.counterexample


def test_contradictory_hypotheses_prove_nothing():
    with pytest.raises(AssertionError, match="contradict"):
        prove(lambda s, term, b: s.facts.append(s.C < 0) or s.m(*term, b) < 0)


def test_a_timeout_is_undecided():
    (result,) = verify("comparison", ell=4, method="z3", timeout=0.001)[:1]
    assert result.status == "undecided"
    assert not result.unexpected
    assert "`timeout`" in result.reason


@pytest.mark.parametrize("answer", [z3.sat, z3.unsat])
def test_no_answer_counts_after_an_interruption(monkeypatch, answer):
    interrupted = threading.Event()

    def interrupt(context):
        interrupted.set()
        raise z3.Z3Exception("canceled")

    monkeypatch.setattr(z3, "Z3_interrupt", interrupt)
    monkeypatch.setattr(smt._Prover, "_refutation", lambda *_: interrupted.wait(60) and answer)
    (result,) = verify("bounds", ell=2, method="z3", timeout=0.03)
    assert result.status == "undecided"
    assert "timed out" in str(result)


def test_z3_may_give_up_for_another_reason(monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda *arguments: z3.unknown)
    monkeypatch.setattr(z3.Solver, "reason_unknown", lambda solver: "max. memory exceeded")
    (result,) = verify("bounds", ell=1, method="z3")
    assert "memory" in str(result)
    assert "timed out" not in str(result)


def test_a_lattice_that_was_gone_through_needs_no_more_samples(run):
    assert {x.status for x in verify("conservation.lattice", ell=2, C=1)} == {"holds"}
    out = run("verify conservation.lattice --ell 2 --C 1 --method hypothesis").out
    assert "undecided" in out
    assert "samples could have failed" in " ".join(out.split())


@pytest.mark.parametrize(
    ("claim", "method", "ell"),
    [
        ("bounds", "exhaustive", 9),
        ("bounds", "z3", 99),
        ("embedding.joins", "hypothesis", 9),
        ("bounds", "hypothesis", 999),
        ("embedding.scales", "sympy", 99),
    ],
)
def test_what_is_too_large_is_skipped(claim, method, ell):
    (result,) = verify(claim, ell=ell, C=3, method=method)
    assert (result.status, result.cases) == ("skipped", 0)
    assert result.skipped


@pytest.mark.parametrize(
    ("claim", "cases"),
    [
        ("bounds", 27 * 9),
        ("comparison", 27**2),
        ("conservation.lattice", 144**2),
        ("conservation.distributive", 144**3),
        ("conservation.radii", 144 * 3),
        ("embedding.joins", 144**2 * 2),
    ],
)
def test_case_counts_are_exact(claim, cases):
    """F(2,2) has 9 words, 27 pairs (a, k), 144 flows and 3 splits; n is 2 or 3."""
    assert verify(claim, ell=2, C=2, method="exhaustive")[0].cases == cases


def test_hypothesis_follows_its_seed():
    first, again, other = (verify("bounds", ell=2, method="hypothesis", seed=i) for i in (1, 1, 2))
    assert first == again != other


def test_two_seeds_share_no_sample(monkeypatch):
    seen = []
    case = generated._seeded_case
    monkeypatch.setattr(generated, "_seeded_case", lambda *x: seen[-1].add(x[-2:]) or case(*x))
    for seed in (1, 2):
        seen.append(set())
        verify("shift", method="hypothesis", seed=seed, workers=1)
    assert seen[0]
    assert not seen[0] & seen[1]


def test_a_method_that_checks_nothing_is_an_error():
    with pytest.raises(InputError, match="exhaustive, hypothesis, z3"):
        verify("bounds", method="sympy")


def test_too_few_cases_that_matter_leave_a_claim_undecided():
    claim = CLAIMS["bounds"]
    vacuous = replace(claim, hypothesis=replace(claim.hypothesis, could_fail=lambda *case: False))
    result = generated.run(vacuous, Settings())
    assert (result.status, result.cases) == ("undecided", 0)
    assert not result


def test_z3_refuses_a_variable_that_it_does_not_know():
    with pytest.raises(TypeError):
        smt.Symbols(2).value_of(FLOW)


def test_two_threads_may_prove_at_once():
    with ThreadPoolExecutor(2) as pool:
        runs = pool.map(lambda name: verify(name, ell=3, method="z3"), ["bounds", "shift"] * 3)
        assert [result.status for (result,) in runs] == ["holds"] * 6


@pytest.mark.slow
def test_ctrl_c_in_a_proof_is_no_verdict():
    line = "verify comparison --method z3 --ell 7"
    command = [sys.executable, "-m", "ncca_lattice", *line.split()]
    with start(command, text=False) as process:
        assert b"Verifying" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=30)
    assert (process.returncode, out) == (130, b"")
    assert b"Traceback" not in err


@pytest.mark.slow
def test_literals_in_the_users_files_do_not_change_the_cases(tmp_path):
    script = """if True:
        import helper
        from ncca_lattice.theorems import check_conjecture
        sizes = [(2, 900)]
        check_conjecture(lambda m: not print(m), "minimal", lattices=sizes, method="hypothesis")
    """
    seen = []
    for literals in ("", "A = " + str(list(range(101, 900, 7)))):
        (tmp_path / "helper.py").write_text(literals)
        seen.append(subprocess.check_output([sys.executable, "-B", "-c", script], cwd=tmp_path))
    assert seen[0] == seen[1]
    assert seen[0].count(b"m(") > 100


def test_helper_processes_give_the_same_results(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "path", [*sys.path, tmp_path])
    assert verify("reciprocity", ell=2, workers=2) == verify("reciprocity", ell=2)


def test_a_deep_run_takes_all_of_f_3_2_for_each_claim_about_single_flows(monkeypatch):
    monkeypatch.setattr(exhaustive, "go_through", lambda claim, sizes, allows: (sizes, allows))
    single = [c for c in CLAIMS.values() if c.exhaustive and c.exhaustive.of_single_flows]
    assert len(single) > 20
    for claim in single:
        sizes, allows = exhaustive.run(claim, Settings(deep=True))
        assert (3, 2) in sizes
        assert allows(FlowLattice(3, 2), 10**12)


def test_a_solver_that_never_answers_is_given_up_once(monkeypatch):
    release, asked = threading.Event(), []
    monkeypatch.setattr(
        "z3.Solver.check", lambda *args: asked.append(release.wait(60)) or z3.unknown
    )
    monkeypatch.setattr(smt, "_FOR_AN_EASY_ONE", 0.05)
    monkeypatch.setattr(smt, "_GRACE", 0.05)
    results = verify(method="z3")
    release.set()
    assert len(results) > 3
    assert all(x.status == "undecided" and "no answer" in x.reason for x in results)
    monkeypatch.undo()
    assert all(verify("bounds", method="z3"))
    assert len(asked) <= 1
