"""The SAT solver, beside a survey that tries each rule."""

import numpy as np

from ncca_lattice import FlowLattice, Rule, random_start
from ncca_lattice.survey import solve, survey
from ncca_lattice.theorems import check_conjecture
from tests import known, plain
from tests.solver import theorems

from .measure import process, row, timed, versus

_YEAR = 365.25 * 86_400
_INVOLUTIONS = (
    "from ncca_lattice import *; from ncca_lattice.survey import solve\n"
    "identity = Rule.parse('identity', C={1})\n"
    "found = solve(FlowLattice({0}, {1}), lambda r: r.then(r).acts_like(identity))\n"
    "assert found.is_complete; print(len(found.rules))"
)


def _distributive(f, g, h):
    return f & (g | h) == (f & g) | (f & h)


def _glider(r, x):
    later = r.evolve(x, 5)
    only_shifts = any(np.array_equal(later[1], np.roll(x, k)) for k in range(12))
    return np.array_equal(later[5], np.roll(x, 2)) and not only_shifts


def _involutions():
    F, identity = FlowLattice(2, 3), Rule.parse("identity", C=3)

    def test(rule):
        return rule.then(rule).acts_like(identity)

    found, ours = timed(lambda: solve(F, test).rules)
    expected, theirs = timed(lambda: list(survey(F, test=test).rules()), 1)
    assert found == expected
    versus(f"Own inverse in {F}", ours, "survey", theirs)
    counts = {size: many for size, (many, _) in known.INVOLUTIONS.items()}
    for size, many in (counts | {(2, 5): known.INVOLUTIONS_2_5}).items():
        if FlowLattice(*size).count() > F.count():
            text, seconds, peak = process("-c", _INVOLUTIONS.format(*size))
            assert int(text) == many
            years = theirs * FlowLattice(*size).count() / F.count() / _YEAR
            projected = f"survey, projected: {years:.3g} years"
            row(f"Own inverse in F{size}", f"{seconds:.1f} s", f"{peak:.0f} MiB", projected)


def _monotone():
    F = FlowLattice(5, 2)
    lower, upper = plain.one_more_particle(F.ell + 1, F.C)
    found, seconds = timed(lambda: solve(F, lambda r: (r.table[lower] <= r.table[upper]).all()), 3)
    assert found.is_complete
    row(f"All {len(found.rules)} monotone rules of {F}", f"{seconds:.1f} s")


def proofs():
    """Z3 for all lattices, beside the SAT solver for one."""
    check_conjecture(theorems.bounds, method="z3")  # It loads Z3.
    row("Statement", "Z3", "proves", "SAT solver on F(3,3)")
    for statement in (*theorems.FOR_ALL_LENGTHS[:10], *theorems.WITH_LETTERS):
        result, ours = timed(lambda s=statement: check_conjecture(s, method="z3"))
        assert result
        question = {"method": "sat", "lattices": [(3, 3)], "timeout": 10}
        by_sat, theirs = timed(lambda s=statement, q=question: check_conjecture(s, **q), 1)
        assert by_sat.status != "refuted"
        peer = f"{theirs:.2f} s" if by_sat else "undecided after 10 s"
        row(statement.__name__, f"{ours:.2f} s", result.range, peer)


def run():
    for size in ((3, 3), (4, 2), (8, 1)):
        question = {"method": "sat", "lattices": [size]}
        result, seconds = timed(
            lambda question=question: check_conjecture(_distributive, *["flow"] * 3, **question), 3
        )
        assert result
        row(f"The distributive law in F{size}", f"{seconds:.2f} s")
    _involutions()
    _monotone()

    found, seconds = timed(lambda: solve(FlowLattice(3, 2), _glider, cells=12, limit=1), 3)
    assert _glider(found.rules[0], found.cells[0])
    row("A glider of period 5 in F(3,2)", f"{seconds:.2f} s")

    rule = Rule(FlowLattice(2, 3).sample(seed=1)[0], 1)
    rows = rule.evolve([random_start([1] * 4, 40, seed=seed) for seed in range(10)], 30)
    rows[:, 1::3] = rows[:, 2::3] = -1
    found, seconds = timed(lambda: solve(FlowLattice(2, 3), rows=rows), 3)
    assert found.rules == [rule]
    row("A rule of F(2,3) from every third row", f"{seconds:.2f} s")
