"""Rows with unknown cells: only rules under which the gaps can be filled in."""

import itertools
from pathlib import Path

import numpy as np
import pytest

from ncca_lattice import FlowLattice, Rule, fit, random_start
from ncca_lattice.solver import gaps
from ncca_lattice.survey import solve
from tests import plain

TRAFFIC = Rule.parse("traffic")


def can_be_filled(rule, rows, ring):
    """Keep all states that the rows so far allow."""
    outputs = dict(zip(plain.words(rule.ell + 1, rule.C), rule.table.tolist(), strict=True))

    def images(state):
        if ring:
            return [tuple(plain.evolve(outputs.get, rule.r1, rule.r2, state, 1)[1])]
        lines = (x[: rule.r1] + state + x[rule.r1 :] for x in plain.words(rule.ell, rule.C))
        return [tuple(outputs[x[i : i + rule.ell + 1]] for i in range(len(state))) for x in lines]

    states = plain.words(len(rows[0]), rule.C)
    for time, row in enumerate(rows):
        if time:
            states = set(itertools.chain.from_iterable(map(images, states)))
        states = [x for x in states if all(y in (-1, z) for y, z in zip(row, x, strict=True))]
    return bool(states)


@pytest.mark.slow
@pytest.mark.parametrize("ring", [True, False])
@pytest.mark.parametrize("most_columns", [100, 3])
def test_solve_agrees_with_trying_all_fillings(monkeypatch, ring, most_columns):
    monkeypatch.setattr(gaps, "_MOST_COLUMNS", most_columns)
    rng = np.random.default_rng(0)
    telling = 0
    for seed in range(20):
        F, width = [(FlowLattice(3, 1), 6), (FlowLattice(1, 3), 3)][seed % 2]
        r2 = int(rng.integers(F.ell + 1))
        start = rng.integers(F.C + 1, size=width if ring else 20)
        rows = Rule(F.sample(seed=seed)[0], r2).evolve(start, 3)[:, :width].astype(int)
        rows[rng.random(rows.shape) < 0.4] = -1
        if seed % 5 == 0:
            rows[-1, 0] = rng.integers(F.C + 1)
        expected = [Rule(f, r2) for f in F if can_be_filled(Rule(f, r2), rows.tolist(), ring)]
        found = solve(F, rows=rows, ring=ring, r2=r2)
        assert (found.rules, found.is_complete) == (expected, True), rows
        telling += len(expected) < F.count()
    assert telling >= 10


def every_third_row(rule, runs=10):
    starts = [random_start([1] * (rule.C + 1), 40, seed=seed) for seed in range(runs)]
    rows = rule.evolve(starts, 9)
    rows[:, 1::3] = rows[:, 2::3] = -1
    return rows


def test_the_command_finds_the_rule_of_every_third_row(run):
    rule = Rule(FlowLattice(2, 3).sample(seed=1)[0], 1)
    np.save("a.npy", every_third_row(rule))
    found = run("fit a.npy --C 3 --json").json
    assert (found["least"], found["count"], found["doubt"]) == (str(rule), "1", None)


@pytest.mark.parametrize(("order", "time"), [(1, "down"), (-1, "up")])
def test_the_gaps_tell_which_way_time_runs(run, order, time):
    rows = every_third_row(TRAFFIC, 1)[0][::order]
    Path("a.txt").write_text("\n".join("".join("01?"[x] for x in row) for row in rows))
    found = run("fit a.txt --C 1 --json").json
    assert (found["name"], found["time"]) == ("traffic", time)


def test_known_cells_that_change_across_a_gap_are_not_the_identity(run):
    rows = [[0, 1, 0, -1], [0, -1, -1, 1], [0, 0, -1, 1]]
    with pytest.warns(UserWarning, match="cannot be filled.*solve"):
        assert Rule(fit([rows] * 5, C=1).bottom).acts_like(Rule.parse("identity"))
    np.save("a.npy", rows)
    assert "lets the unknown cells be filled in" in run("fit a.npy --C 1").err


def test_the_command_says_when_no_rule_fills_the_gaps(run):
    Path("leak.txt").write_text("1101000\n???????\n0101000\n")
    assert "row 0 holds 3 particles and row 2 holds 2" in run("fit leak.txt --C 1").err
    np.save("a.npy", every_third_row(TRAFFIC))
    assert "No rule with ell = 1 lets" in run("fit a.npy --C 1 --ell 1").err


def test_a_rule_is_not_called_the_least_unless_it_is(run):
    answers = set()
    for last in ("00210", "01020", "10200", "00111", "20010"):
        rows = [[0, 1, 0, 2, 0], [-1] * 5, [*map(int, last)]]
        flows = [f for f in FlowLattice(2, 2) if can_be_filled(Rule(f, 1), rows, ring=True)]
        Path("a.txt").write_text(f"01020\n?????\n{last}\n")
        said = run("fit a.txt --C 2 --ell 2 --r2 1 --time-down --json")
        if not flows:
            assert said.status == 2
            continue
        assert int(said.json["count"]) == len(flows)
        assert said.json["are_ends"] == all(flows[0] <= f <= flows[-1] for f in flows)
        answers.add(said.json["are_ends"])
    assert answers == {True, False}
