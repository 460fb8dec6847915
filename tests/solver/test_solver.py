"""The SAT solver against trying every case, and all ways in which it could claim too much."""

import _thread
import contextlib
import itertools
import pickle
import random
import subprocess
import sys
import threading
from collections.abc import Iterable

import numpy as np
import pytest

from ncca_lattice import FlowLattice, FlowSum, InputError, LimitError, Rule, limits, mutate
from ncca_lattice.survey import solve
from ncca_lattice.theorems import check_conjecture
from tests import known, plain
from tests.solver.statements import WIDTH, Writer, function_of, some_set

F22 = FlowLattice(2, 2)
TRAFFIC = Rule.parse("traffic")


def by_sat(statement, *kinds, lattices=((2, 2),), **options):
    return check_conjecture(statement, *kinds, method="sat", lattices=lattices, **options)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:This flow comes from flows that differ in r2")
@pytest.mark.parametrize("seed", range(6))
def test_solve_agrees_with_trying_each_rule(seed):
    rng = random.Random(seed)
    telling = 0
    for _ in range(25):
        S = some_set(rng)
        source = Writer(rng, S, ["f"]).truth(3)
        test = function_of(source, "r", S, rng)
        for r2 in range(S.ell + 1) if S.r2 is None else [S.r2]:
            expected = [Rule(f, r2) for f in S if test(Rule(f, r2))]
            found = solve(S, test, r2=r2)
            assert (found.rules, found.is_complete) == (expected, True), f"{source} in {S}"
            telling += 0 < len(expected) < S.count()
    assert telling >= 5


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_solve_agrees_with_trying_each_ring(seed):
    rng = random.Random(seed)
    tried = 0
    while tried < 12:
        S = some_set(rng)
        source = Writer(rng, S, ["f"], has_ring=True).truth(3)
        if "(x" not in source or S.count() > 25:
            continue
        tried += 1
        test = function_of(source, "r, x", S, rng)
        rings = np.array(plain.words(WIDTH, S.C))
        rules = [Rule(f, S.ell // 2 if S.r2 is None else S.r2) for f in S]
        found = solve(S, test, cells=WIDTH)
        assert found.rules == [r for r in rules if any(test(r, x) for x in rings)], source
        assert found.is_complete
        assert all(map(test, found.rules, found.cells))


@pytest.mark.parametrize("seed", range(2))
def test_conjectures_agree_with_the_exhaustive_method(seed):
    rng = random.Random(seed)
    statuses = []
    for _ in range(30):
        size = rng.choice([(1, 2), (1, 3), (2, 1)])
        F = FlowLattice(*size)
        writer = Writer(rng, F, ["f", "g"])
        source = f"{writer.truth(2)} or {writer.truth(2)}"
        parameters, kinds = rng.choice([("f, g", ("flow", "flow")), ("r, g", ("rule", "flow"))])
        statement = function_of(source, parameters, F, rng)
        expected = check_conjecture(statement, *kinds, lattices=[size])
        found = by_sat(statement, *kinds, lattices=[size])
        assert found.status == expected.status, source
        assert found.cases == expected.cases if found else not statement(*found.case)
        statuses.append(found.status)
    assert min(statuses.count("holds"), statuses.count("refuted")) >= 5


@pytest.mark.slow
@pytest.mark.parametrize("size", known.INVOLUTIONS)
def test_rules_that_are_their_own_inverse(size):
    identity = Rule.parse("identity", C=size[1])
    found = solve(FlowLattice(*size), lambda r: r.then(r).acts_like(identity))
    lopsided = [
        f
        for f in (rule.flow for rule in found.rules)
        if f not in (f.reflect(), f.conjugate(), f.reflect().conjugate())
    ]
    assert (len(found.rules), len(lopsided)) == known.INVOLUTIONS[size]
    assert found.is_complete


@pytest.mark.parametrize("size", known.IDEMPOTENT)
def test_rules_that_act_twice_as_once(size):
    found = solve(FlowLattice(*size), lambda r: r.then(r).acts_like(r))
    assert len(found.rules) == known.IDEMPOTENT[size]


@pytest.mark.parametrize("size", known.COMMUTING_WITH_TRAFFIC)
def test_rules_that_commute_with_traffic(size):
    found = solve(FlowLattice(*size), lambda r: r.then(TRAFFIC) == TRAFFIC.then(r))
    assert len(found.rules) == known.COMMUTING_WITH_TRAFFIC[size]


def test_acts_like_is_equality_on_all_rings():
    rules = [Rule(f, r2) for ell in (0, 1, 2) for f in FlowLattice(ell, 1) for r2 in range(ell + 1)]
    runs = {r: [plain.evolve_rule(r, x, 1) for x in plain.words(5, 1)] for r in rules}
    for r, s in itertools.product(rules, repeat=2):
        assert r.acts_like(s) == (runs[r] == runs[s])
    assert not Rule.parse("identity", C=1).acts_like(Rule.parse("identity", C=2))


@pytest.mark.slow
def test_the_result_says_by_what_where_and_for_how_many_cases():
    def absorbs(f, g):
        return f & (f | g) == f

    assert str(by_sat(absorbs, "flow", "flow")) == (
        "absorbs: holds (by a SAT solver, 20,736 cases) on F(2,2)."
    )
    usual = check_conjecture(absorbs, "flow", "flow", method="sat")
    assert "by a SAT solver, over" in str(usual)
    assert {(8, 1), (4, 2), (3, 3), (2, 6)} <= set(usual.lattices)
    assert 'method="sat"' in str(check_conjecture(absorbs, "flow", "flow"))


def test_words_minimal_flows_and_lattices_are_gone_through():
    def reaches(F, m, f, word):
        return (m <= f) == (f(m.word) >= m.k) and f(word) <= F.top(word)

    found = by_sat(reaches, "lattice", "minimal", "flow", "word", lattices=[(3, 1)])
    assert (found.status, found.cases) == ("holds", 12 * 22 * 8)
    rare = by_sat(lambda f, word: f(word) < 4, "flow", "word")
    assert rare.case == (F22.top, (2, 2))


def test_a_counterexample_has_a_short_name():
    found = by_sat(lambda f, g: f <= g or g <= f, "flow", "flow", lattices=[(4, 2)])
    assert [len(f.terms) for f in found.case] == [1, 1]


UNSUPPORTED = {
    "terms": lambda r, x: len(r.flow.terms),
    "str": lambda r, x: str(r.flow),
    "format": lambda r, x: f"{r.flow}",
    "hash": lambda r, x: {r},
    "is_reversible": lambda r, x: r.is_reversible(),
    "code": lambda r, x: r.code,
    "latex": lambda r, x: hasattr(r.flow, "latex"),
    "joinands": lambda r, x: F22.joinands(r),
    "mutate": lambda r, x: mutate(r.flow, random.Random(0)),
    "pickle": lambda r, x: pickle.dumps(r.flow),
    "widened": lambda r, x: r.widened(2, 2).widened(1, 1),
    "int": lambda r, x: int(r.flow("11")),
    "integer": lambda r, x: [0, 1, 2][x[0]],
    "np.sqrt": lambda r, x: np.sqrt(r.flow.rank),
    "real": lambda r, x: r.flow.rank.real,
    "word": lambda r, x: hasattr(r.flow, "word"),
    "item": lambda r, x: x[0].item(),
    "%": lambda r, x: r.flow.rank % 2,
    "float": lambda r, x: r.flow.rank < 2.5,
    r"\* with another": lambda r, x: x[0] * x[1],
    "np.array": lambda r, x: np.asarray(x),
    "np.cumsum": lambda r, x: np.cumsum(x),
    "axis": lambda r, x: x.sum(axis=0),
    r"\+": lambda r, x: x + 1,
    "bool": lambda r, x: bool(x[:1] == x[1:2]),
}


@pytest.mark.parametrize("name", UNSUPPORTED)
@pytest.mark.parametrize("caught", [ZeroDivisionError, Exception, BaseException])
def test_all_else_is_an_error_that_no_except_hides(name, caught):
    def test(r, x):
        with contextlib.suppress(caught):
            UNSUPPORTED[name](r, x)
        return False

    with pytest.raises(InputError, match=name):
        solve(F22, test, cells=3)


def test_the_error_names_the_way_out():
    with pytest.raises(InputError, match=r"`terms` cannot take an unknown flow.*exhaustive"):
        by_sat(lambda f: len(f.terms) < 9, "flow")


def test_isinstance_answers_as_for_a_real_flow():
    rare = F22[77]
    assert by_sat(lambda f: not isinstance(f, FlowSum) or f != rare, "flow").case == (rare,)
    assert by_sat(lambda f: isinstance(f, Iterable) or f != rare, "flow").case == (rare,)
    assert by_sat(lambda r: not isinstance(r, Rule) or r.flow != rare, "rule").status == "refuted"
    assert by_sat(lambda f: (f == rare) is not True, "flow").case == (rare,)


def test_an_error_of_the_function_is_raised_with_a_real_case():
    S = F22.interval(F22[1], F22.top)
    with pytest.raises(InputError, match=r"m\(00,0\) lies outside"):
        by_sat(lambda f: S.rowmotion(f) in S, "flow")
    with pytest.raises(ZeroDivisionError, match=r"on m\(22,4\) in F\(2,2\)"):
        by_sat(lambda f: f != F22.top or 1 / 0, "flow")


def test_a_function_that_changes_from_call_to_call_is_refused():
    calls = itertools.count()
    with pytest.raises(InputError, match="from call to call"):
        by_sat(lambda f: f(plain.words(2, 2)[next(calls) % 7 + 1]) > 0 or True, "flow")


def test_an_unknown_is_useless_after_its_call():
    kept = []
    by_sat(lambda f: not kept.append(f), "flow")
    unknown = next(f for f in kept if type(f) is not FlowSum)
    with pytest.raises(InputError, match="only in the call"):
        unknown.reflect()


def one_by_one(f):
    return sum(f(word) > 0 for word in plain.words(f.ell, f.C)) >= 0


def test_too_many_paths_decide_nothing():
    with limits(paths=5):
        found = by_sat(one_by_one, "flow", lattices=[(1, 1), (2, 2)])
        assert not solve(F22, lambda r: not one_by_one(r.flow)).is_complete
    assert (found.status, found.skipped, found.lattices) == ("undecided", ("F(2,2)",), ((1, 1),))
    assert "over 5 paths" in str(found)


def is_modular(f, g):
    """It is true, but takes counting."""
    try:
        return (f | g).rank + (f & g).rank == f.rank + g.rank
    except BaseException:
        return True


def test_a_timeout_decides_nothing_and_spares_the_larger_lattices():
    found = check_conjecture(is_modular, "flow", "flow", method="sat", timeout=0.1)
    assert found.status == "undecided"
    assert "F(8,1)" in found.skipped
    assert (1, 1) in found.lattices
    assert "Raise `timeout`" in str(found)
    partial = solve(FlowLattice(3, 3), timeout=0.3)
    assert not partial.is_complete


@pytest.mark.parametrize("delay", [0.05, 0.6])
def test_ctrl_c_decides_nothing(delay):
    def statement(f, g):
        if not timer.ident:
            timer.start()
        return is_modular(f, g) if delay > 0.1 else (f | g).rank + (f & g).rank == f.rank + g.rank

    timer = threading.Timer(delay, _thread.interrupt_main)
    found = by_sat(statement, "flow", "flow", lattices=[(2, 4)], timeout=600)
    assert (found.status, found.reason) == ("undecided", "It was interrupted.")


def test_a_limit_is_not_complete():
    found = solve(F22, limit=3)
    assert (len(set(found.rules)), found.is_complete, found.cells) == (3, False, None)
    assert pickle.loads(pickle.dumps(found)).rules == found.rules


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: solve([TRAFFIC]), "takes a lattice"),
        (lambda: solve(F22, "reversible"), "function of a rule"),
        (lambda: solve(F22, cells=3), "Give a test"),
        (lambda: solve(F22, ring=False), "describes `rows`"),
        (lambda: solve(F22, timeout=0), "above 0"),
        (lambda: solve(F22.restrict(), r2=0), "r2 = 1"),
        (lambda: by_sat(bool, "flow", max_cases=5), "`timeout`"),
        (lambda: by_sat(bool, "flow", where="reversible"), "exhaustive.*restriction"),
        (lambda: check_conjecture(bool, "flow", timeout=5), 'method="sat"'),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_too_large_a_question_is_refused():
    with pytest.raises(LimitError, match="minimal flows"):
        solve(FlowLattice(40, 100))
    with limits(clauses=5000), pytest.raises(LimitError, match="clauses"):
        solve(FlowLattice(2, 4), lambda r: r.then(r) == r.then(r).widened(2, 2))


def test_nothing_loads_the_solver_before_it_is_needed():
    program = (
        "import sys, ncca_lattice.survey, ncca_lattice.theorems\n"
        "from ncca_lattice import *\n"
        "fit(Rule.parse('traffic').evolve('1110100001100', 9), C=1)\n"
        "assert not {'pysat', 'ncca_lattice.solver'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
