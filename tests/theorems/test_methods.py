import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
import z3

from ncca_lattice import FlowLattice, FlowSum, InputError
from ncca_lattice.solver.proving import prover
from ncca_lattice.theorems import check_conjecture, verify
from ncca_lattice.theorems.arrays import CHECKS
from ncca_lattice.theorems.catalogue import CLAIMS
from ncca_lattice.theorems.claim import Settings
from ncca_lattice.theorems.methods import exhaustive, generated
from ncca_lattice.theorems.oracles import rules as oracle
from tests import known, plain
from tests.processes import sends_a_signal, start


@pytest.mark.parametrize(("ell", "C"), [(2, 1), (3, 1), (1, 2)])
def test_the_oracle_agrees_with_a_search_of_all_tables(ell, C):
    tables = oracle.conserving_rules(ell, C).tolist()
    codes = [sum(x * (C + 1) ** i for i, x in enumerate(table)) for table in tables]
    assert codes == plain.conserving_codes(ell, C)


@pytest.mark.parametrize("size", [(4, 1), (2, 2), (2, 3)])
def test_the_oracle_finds_the_known_counts(size):
    assert len(oracle.conserving_rules(*size)) == known.COUNTS[size]


@pytest.mark.parametrize("name", CLAIMS)
def test_each_claim_is_a_statement_that_a_user_could_check(name):
    claim = CLAIMS[name]
    sizes = [claim.only_in] if claim.only_in else [(1, 2), (2, 1)]
    result = check_conjecture(claim.statement, lattices=sizes)
    if name != "simplification.any-set.printed":  # A chain has no case of its premise.
        assert result.status == claim.expected(sizes)
    assert claim.place
    assert claim.wording.endswith((".", ".)"))


def test_a_statement_is_run_even_where_arrays_check_it(monkeypatch):
    def nothing_is_a_flow(f: FlowSum) -> bool:
        """Nowhere: It is false."""
        return False

    claim = CLAIMS["symmetry.reflection"]
    monkeypatch.setitem(CHECKS, nothing_is_a_flow, CHECKS[claim.statement])
    result = exhaustive.run(replace(claim, statement=nothing_is_a_flow), Settings(2, 2))
    assert result.status == "refuted"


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

    monkeypatch.setattr(z3.Context, "interrupt", interrupt)
    monkeypatch.setattr(z3.Solver, "check", lambda *_: interrupted.wait(60) and answer)
    (result,) = verify("bounds", ell=2, method="z3", timeout=0.3)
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


def test_hypothesis_draws_each_case_and_follows_its_seed(monkeypatch):
    import hypothesis

    seen = []
    outcome = generated.Sampler._outcome

    def noted(sampler, S, values):
        assert hypothesis.currently_in_test_context()
        seen[-1].append(repr(values))
        return outcome(sampler, S, values)

    monkeypatch.setattr(generated.Sampler, "_outcome", noted)
    for seed in (1, 1, 2):
        seen.append([])
        (result,) = verify("bounds", method="hypothesis", seed=seed)
        assert 100 <= result.cases < len(seen[-1])
    assert seen[0] == seen[1]
    assert len(set(seen[0]) & set(seen[2])) < 20


def test_a_method_that_checks_nothing_is_an_error():
    with pytest.raises(InputError, match="exhaustive, hypothesis, z3"):
        verify("bounds", method="sympy")


def test_too_few_cases_that_matter_leave_a_claim_undecided():
    (result,) = verify("conservation.order", ell=2, C=1, method="hypothesis")  # a chain
    assert (result.status, result.cases) == ("undecided", 0)
    assert not result


def test_two_threads_may_prove_at_once():
    with ThreadPoolExecutor(2) as pool:
        runs = pool.map(lambda name: verify(name, ell=3, method="z3"), ["bounds", "shift"] * 3)
        assert [result.status for (result,) in runs] == ["holds"] * 6


@pytest.mark.slow
@sends_a_signal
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
    class Stop(Exception):
        pass

    def stop(question, counts, steps_in):
        raise Stop(counts)

    monkeypatch.setattr(exhaustive, "go_through", stop)
    single = [c for c in CLAIMS.values() if CHECKS.get(c.statement, c).effort.of_single_flows]
    assert len(single) > 20
    for claim in single:
        with pytest.raises(Stop) as stopped:
            exhaustive.run(claim, Settings(deep=True))
        assert stopped.value.args[0][FlowLattice(3, 2)]


def test_a_solver_that_never_answers_is_given_up_once(monkeypatch):
    release, asked = threading.Event(), []
    monkeypatch.setattr(
        "z3.Solver.check", lambda *args: asked.append(1) or (release.wait(60) and z3.unknown)
    )
    monkeypatch.setattr(prover, "_FOR_A_GREETING", 0.05)
    monkeypatch.setattr(prover, "_GRACE", 0.05)
    results = verify(method="z3")
    release.set()
    for thread in prover._silent:
        thread.join()
    assert len(results) > 3
    assert all(x.status == "undecided" and "no answer" in x.reason for x in results)
    monkeypatch.undo()
    assert all(verify("bounds", method="z3"))
    assert len(asked) == 1
