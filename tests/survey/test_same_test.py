"""A folder never gives the answer to another question."""

import collections
import functools
import itertools
import json
import sys
import threading
import types

import networkx as nx
import numpy as np
import pytest

from ncca_lattice import FlowLattice, InputError, Rule, random_start
from ncca_lattice.survey import read_rules, survey

F = FlowLattice(2, 2)
AT_MOST = "max(r.flow.table) <= "
# Each defines `test`, which depends on the number K in another way.
PROGRAMS = [
    "k = K\ntest = lambda r: all(x <= k for x in r.flow.table)",
    f"k = np.int64(K)\ntest = lambda r: {AT_MOST}k",
    f"k = np.full(5000, 9); k[2500] = K\ntest = lambda r: {AT_MOST}k.min()",
    "k = set(range(K + 1))\ntest = lambda r: set(r.flow.table) <= k",
    f"k = {{'k': [Fraction(K)]}}\ntest = lambda r: {AT_MOST}k['k'][0]",
    "k = FlowSum(MinFlow(a, min(K, sum(a)), C=2) for a in np.ndindex(3, 3))\n"
    "test = lambda r: r.flow <= k",
    f"def helper(r): return {AT_MOST}K\ntest = lambda r: helper(r)",
    f"@functools.cache\ndef helper(): return K\ntest = lambda r: {AT_MOST}helper()",
    f"test = functools.partial(lambda k, r: {AT_MOST}k, K)",
    f"test = (lambda k: lambda r: {AT_MOST}k)(K)",
    f"test = lambda r, k=K: {AT_MOST}k",
    f"class T:\n k = K\n def __call__(self, r): return {AT_MOST}self.k\ntest = T()",
    f"class T:\n def go(self, r): return {AT_MOST}self.k\nt = T(); t.k = K; test = t.go",
    f"own = types.ModuleType('own'); own.k = K\ntest = lambda r: {AT_MOST}own.k",
    f"def test(r): return {AT_MOST}test.k\ntest.k = K",
    f"def down(n): return n and down(n - 1) + 1\ntest = lambda r: {AT_MOST}down(K)",
    f"get = {{0: K}}.get\ntest = lambda r: {AT_MOST}get(0)",
    "most = np.max\ntest = lambda r: np.less_equal(most(r.flow.table), K)",
]


def made(program, K):
    scope = {"np": np, "functools": functools, "types": types, "__name__": "__main__"}
    exec("from fractions import Fraction\nfrom ncca_lattice import *", scope)
    exec(program.replace("K", str(K)), scope)
    return scope["test"]


@pytest.mark.slow
@pytest.mark.parametrize("program", PROGRAMS)
def test_a_changed_test_is_refused_and_an_unchanged_one_resumes(tmp_path, program):
    assert survey(F, test=made(program, 0), folder=tmp_path).matches == 1
    assert survey(F, test=made(program, 0), folder=tmp_path).matches == 1
    with pytest.raises(InputError, match="same_test=True"):
        survey(F, test=made(program, 2), folder=tmp_path)
    assert survey(F, test=made(program, 2), folder=tmp_path / "new").matches == 115


@pytest.mark.parametrize(
    "program",
    [
        "import os\ntest = lambda r: 'X' in os.environ",
        "test = lambda r: np.random.rand() < 2",
        "test = lambda r: True or open('x')",
        "def test(r):\n import time\n return time.time() > 0",
        "import threading; lock = threading.Lock()\ntest = lambda r: lock.locked()",
    ],
)
def test_a_test_that_reaches_outside_resumes_if_its_answers_stay(tmp_path, program):
    first = survey(F, test=made(program, 0), folder=tmp_path)
    assert survey(F, test=made(program, 0), folder=tmp_path).matches == first.matches


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"count_only": True}, {"where": "self-conjugate"}])
@pytest.mark.parametrize("after", [[], [0, 1]])
def test_a_match_or_a_miss_that_changed_with_a_file_is_noticed(tmp_path, options, after):
    G, names = FlowLattice(1, 7), tmp_path / "g.adj"
    first_two = itertools.islice(survey(G, where=options.get("where")).rules(), 2)
    codes = [str(rule.code) for rule in first_two]
    options = options | {"folder": tmp_path / "found", "workers": 1}
    chosen = set()

    def run(numbers):
        names.write_text("\n".join(codes[i] for i in numbers))
        chosen.clear()
        chosen.update(nx.read_adjlist(names))
        return survey(G, test=lambda r: str(r.code) in chosen, **options).matches

    assert run([0]) == run([0]) == 1
    with pytest.raises(InputError, match=r"depends on a file or on chance.*same_test=True"):
        run(after)


def test_a_test_by_chance_is_noticed(tmp_path):
    options = {"test": lambda r: random_start([1, 1], 1)[0], "folder": tmp_path}
    survey(F, **options)
    with pytest.raises(InputError, match="on chance"):
        survey(F, **options)


def test_all_is_tested_again_unless_the_user_vouches(tmp_path, capsys):
    seen = collections.deque()

    def again(**options):
        seen.clear()
        found = survey(F, test=lambda r: seen.append(r) or r.flow.rank == 2, **options)
        return found.matches, len(seen), capsys.readouterr().err

    assert again(folder=tmp_path / "a") == (2, 144, "")
    matches, tested, said = again(folder=tmp_path / "a")
    assert (matches, tested) == (2, 144)
    assert "give the test a test_version" in said
    assert again(folder=tmp_path / "b", test_version="1") == (2, 144, "")
    assert again(folder=tmp_path / "b", test_version="1") == (2, 0, "")
    with pytest.raises(InputError, match="test_version is '1'"):
        again(folder=tmp_path / "b", test_version="2")


def test_a_smaller_restriction_is_another_test(tmp_path):
    A = F.restrict(windows={"121": 1})

    def count(S):
        return survey(A, test=lambda r: r in S, folder=tmp_path).matches

    assert count(A) == count(A) == A.count()
    with pytest.raises(InputError, match="another job"):
        count(A.interval(A.bottom, A[-2]))


def test_a_released_folder_with_a_test_resumes_if_the_user_says_so(tmp_path):
    survey(F, test=made(PROGRAMS[0], 0), folder=tmp_path)
    job = json.loads((tmp_path / "job.json").read_text("utf-8"))
    (tmp_path / "job.json").write_text(json.dumps(job | {"test": "0" * 64}))
    assert survey(F, test=lambda r: sys.exit(), folder=tmp_path, same_test=True).matches == 1


def test_a_second_survey_cannot_enter_a_folder_in_use(tmp_path):
    inside, leave = threading.Event(), threading.Event()
    options = {"test": lambda r: inside.set() or leave.wait(60), "folder": tmp_path}
    first = threading.Thread(target=survey, args=[F], kwargs=options)
    first.start()
    try:
        assert inside.wait(60)
        with pytest.raises(InputError, match="Another job is running"):
            survey(F, where="reversible", folder=tmp_path)
    finally:
        leave.set()
        first.join(60)
    assert json.loads((tmp_path / "summary.json").read_text("utf-8"))["matches"] == "144"


def test_an_error_in_the_test_names_the_rule():
    with pytest.raises(ZeroDivisionError, match=r"your function.*m\(1,1;0\) at C = 1"):
        survey(FlowLattice(2, 1), test=lambda r: 1 / (r.code - 226))
    with pytest.raises(InputError, match="returned a generator"):
        survey(F, test=lambda r: (x < 0 for x in r.table))


def test_a_file_that_our_own_reader_reads_may_change(tmp_path):
    G = FlowLattice(4, 1)
    wanted = tmp_path / "wanted.txt"

    def count(*flows):
        wanted.write_text("\n".join(str(Rule(f, 2)) for f in flows))
        found = survey(G, test=lambda r: r in read_rules(wanted, C=1), folder=tmp_path / "found")
        return found.matches

    assert count(G[7]) == count(G[7]) == 1
    with pytest.raises(InputError, match="failed the test, and now passes it"):
        count(G[7], G[300])


def test_a_changed_docstring_refuses_no_folder(tmp_path):
    for words in ("Is it low?", "Whether it is low."):
        test = made(f"def test(r):\n {words!r}\n return {AT_MOST}K", 0)
        assert survey(F, test=test, folder=tmp_path).matches == 1


@pytest.mark.parametrize("stamp", ["0" * 64, "code 3.11 ab+cd", "code 3.11 ab+cd+version 1"])
def test_a_folder_with_an_older_stamp_resumes(tmp_path, stamp):
    survey(F, test=made(PROGRAMS[0], 0), folder=tmp_path)
    job = json.loads((tmp_path / "job.json").read_text("utf-8"))
    (tmp_path / "job.json").write_text(json.dumps(job | {"test": stamp}))
    test = sys.exit if "version" in stamp else made(PROGRAMS[0], 0)
    assert survey(F, test=test, folder=tmp_path, test_version="1").matches == 1


def test_a_folder_with_another_r2_says_how_to_resume(tmp_path):
    between = F.interval(Rule(F.bottom, 0), Rule(F.top, 0))
    survey(between, r2=1, folder=tmp_path)
    with pytest.raises(InputError, match="To resume that survey, give r2=1"):
        survey(between, folder=tmp_path)
