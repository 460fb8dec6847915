"""What a loop over flows does, against the obvious Python. Each time is that of one operation."""

import itertools
import operator
import random

import numpy as np

from ncca_lattice import FlowLattice, FlowSum, MinFlow, distance
from ncca_lattice.flows.reference import by_the_paper
from ncca_lattice.theorems import check_conjecture

from .measure import row, timed, versus


def _compare(work, ours, cases, peer, theirs, their_cases=None, check=True):
    their_cases = their_cases or cases
    times = []
    for _ in range(9):  # in turn, since the machine's speed drifts
        values, seconds = timed(lambda: list(itertools.starmap(ours, cases)), 1)
        expected, plain = timed(lambda: list(itertools.starmap(theirs, their_cases)), 1)
        times.append((seconds, plain))
    seconds, plain = np.median(times, axis=0)
    assert not check or values == expected
    versus(work, seconds / len(cases), peer, plain / len(cases))
    return values, expected


def _minimal_flows(ell, C):
    rng = random.Random(0)

    def term():
        word = tuple(rng.randint(0, C) for _ in range(ell))
        return (word, rng.randint(1, sum(word))) if sum(word) else term()

    cases, where = [(*term(), *term()) for _ in range(2000 // ell)], f"ℓ = {ell}, C = {C}"
    _compare(
        f"Make and evaluate, {where}",
        lambda a, j, b, k: MinFlow(a, j, C=C)(b),
        cases,
        "Algorithm 1",
        lambda a, j, b, k: by_the_paper(a, j, b, C),
    )
    _compare(
        f"Compare, {where}",
        operator.le,
        [(MinFlow(a, j, C=C), MinFlow(b, k, C=C)) for a, j, b, k in cases],
        "Algorithm 1",
        lambda a, j, b, k: j <= by_the_paper(b, k, a, C),
        cases,
    )
    _compare(
        f"distance, {where}",
        lambda a, j, b, k: distance(a, b, C=C),
        cases,
        "Algorithm 1",
        lambda a, j, b, k: sum(a) - by_the_paper(a, sum(a), b, C),
    )


def _lattice_operations(F):
    flows = F.sample(100, seed=0)
    pairs = list(itertools.product(flows, repeat=2))
    tuples = list(itertools.product([tuple(f.table.tolist()) for f in flows], repeat=2))
    for name, ours, plain in (
        ("join", operator.or_, lambda f, g: tuple(map(max, f, g))),
        ("meet", operator.and_, lambda f, g: tuple(map(min, f, g))),
    ):
        made, expected = _compare(f"{name} in {F}", ours, pairs, "tuples", plain, tuples, False)
        assert [tuple(f.table.tolist()) for f in made] == expected
    _compare(
        f"<= in {F}", operator.le, pairs, "tuples", lambda f, g: all(map(operator.le, f, g)), tuples
    )


def run():
    for ell, C in ((1, 3), (2, 2), (3, 2), (6, 3), (40, 100)):
        _minimal_flows(ell, C)
    for size in ((2, 2), (3, 2)):
        _lattice_operations(FlowLattice(*size))

    rng = random.Random(0)
    words = [tuple(rng.randint(0, 100) for _ in range(40)) for _ in range(21)]
    long = FlowSum(MinFlow(a, sum(a), C=100) for a in words[1:])
    why, seconds = timed(lambda: str(long.explain(words[0])))
    row("Explain a value, ℓ = 40, C = 100, 20 terms", f"{seconds:.3f} s", f"{len(why):,} letters")

    def distributive(f, g, h):
        return f & (g | h) == (f & g) | (f & h)

    result, seconds = timed(lambda: check_conjecture(distributive, *["flow"] * 3), 1)
    assert result
    assert (2, 2) in result.lattices
    row("The distributive law", f"{seconds:.1f} s", f"{result.cases:,} triples", result.range)
