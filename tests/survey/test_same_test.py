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

from ncca_lattice import FlowLattice, InputError, random_start
from ncca_lattice.survey import survey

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


def test_what_cannot_be_seen_is_tested_again_unless_the_user_vouches(tmp_path, capsys):
    seen = collections.deque()

    def again(**options):
        seen.clear()
        found = survey(F, test=lambda r: seen.append(r) or r.flow.rank == 2, **options)
        return found.matches, len(seen), capsys.readouterr().err

    assert again(folder=tmp_path / "a") == (2, 144, "")
    matches, tested, said = again(folder=tmp_path / "a")
    assert (matches, tested) == (2, 144) and "cannot see whether a deque" in said
    assert again(folder=tmp_path / "b", test_version="1") == (2, 144, "")
    assert again(folder=tmp_path / "b", test_version="1") == (2, 0, "")
    with pytest.raises(InputError, match="test_version is '1'"):
        again(folder=tmp_path / "b", test_version="2")


def test_a_smaller_restriction_is_another_test(tmp_path, monkeypatch):
    monkeypatch.setattr("ncca_lattice.survey.retesting._ANSWERS", 2)
    A = F.restrict(windows={"121": 1})

    def count(S):
        return survey(A, test=lambda r: r in S, folder=tmp_path).matches

    assert count(A) == count(A) == A.count()
    with pytest.raises(InputError, match="another job"):
        count(A.interval(A.bottom, A[-2]))


def test_a_released_folder_with_a_test_resumes_if_the_user_says_so(tmp_path):
    survey(F, test=made(PROGRAMS[0], 0), folder=tmp_path)
    job = json.loads((tmp_path / "job.json").read_text())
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
    assert json.loads((tmp_path / "summary.json").read_text())["matches"] == "144"


def test_an_error_in_the_test_names_the_rule():
    with pytest.raises(ZeroDivisionError, match=r"your function.*m\(1,1;0\) at C = 1"):
        survey(FlowLattice(2, 1), test=lambda r: 1 / (r.code - 226))
    with pytest.raises(InputError, match="returned a generator"):
        survey(F, test=lambda r: (x < 0 for x in r.table))


RANKS = (0, 1)


def has_a_global_rank(rule):
    return rule.flow.rank in RANKS


def has_rank(ranks, rule):
    return rule.flow.rank in ranks


def through_a_helper(rule):
    return has_a_global_rank(rule)


class Ranks:
    def __init__(self, ranks):
        self.ranks = list(ranks)

    def __call__(self, rule):
        return rule.flow.rank in self.ranks


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (lambda r: r.flow.rank in (0, 1), lambda r: r.flow.rank in (0, 1, 2)),
        (lambda r: r.flow.rank in {0, 1}, lambda r: r.flow.rank in {0, 1, 2}),
        (has_a_global_rank, has_a_global_rank),
        (through_a_helper, through_a_helper),
        (functools.partial(has_rank, (0, 1)), functools.partial(has_rank, (0, 1, 2))),
        (Ranks((0, 1)), Ranks((0, 1, 2))),
    ],
)
def test_a_change_that_a_sample_would_miss_is_seen(tmp_path, monkeypatch, capsys, first, second):
    monkeypatch.setattr("ncca_lattice.survey.retesting._ANSWERS", 4)
    F = FlowLattice(4, 1)
    assert survey(F, test=first, folder=tmp_path).matches == 2
    assert survey(F, test=first, folder=tmp_path).matches == 2
    assert "Only a sample" in capsys.readouterr().err
    monkeypatch.setitem(globals(), "RANKS", (0, 1, 2))
    with pytest.raises(InputError, match="another job"):
        survey(F, test=second, folder=tmp_path)


def test_nothing_is_said_of_a_sample_if_all_was_tested_again(tmp_path, capsys):
    for _ in range(2):
        survey(FlowLattice(2, 2), test=has_a_global_rank, folder=tmp_path)
    assert "sample" not in capsys.readouterr().err
