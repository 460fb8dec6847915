"""Finding the rule behind a picture, in Python and from files."""

import json
import warnings
from pathlib import Path

import cellpylib
import numpy as np
import pandas as pd
import pytest

from ncca_lattice import FlowLattice, NoFlowError, Rule, fit, random_start
from tests import plain

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
STAIRCASE, TRAFFIC = Rule.parse("staircase"), Rule.parse("traffic")


def run_of(rule, width=200, steps=30, seed=1):
    return rule.evolve(random_start([1] * (rule.C + 1), width, seed=seed), steps).astype(int)


@pytest.mark.parametrize("size", [(1, 4), (2, 2), (3, 1), (3, 2), (5, 1)])
def test_it_finds_a_rule_in_its_least_window(size):
    for i, flow in enumerate(FlowLattice(*size).sample(6, seed=2)):
        rule = Rule(flow, i % (flow.ell + 1))
        for ring, rows in ((True, run_of(rule, 3000, 3)), (False, run_of(rule, 3000, 3)[:, 9:-20])):
            found = fit(rows, C=rule.C, ring=ring)
            assert [Rule(f) for f in found] == [rule.reduced()]
            assert found.telling_window() is None


def test_the_rules_that_fit_are_those_that_give_the_rows():
    rows = Rule.parse("gliders").evolve([0, 2, 1, 0, 0, 1, 1], 1)
    with pytest.warns(UserWarning, match="suspiciously wide for so few"):
        found = fit(rows, C=2, ell=2, r2=1)
    rules = [Rule(f, 1) for f in FlowLattice(2, 2)]
    expected = [x for x in rules if plain.evolve_rule(x, rows[0], 1) == rows.tolist()]
    assert [*map(Rule, found)] == expected
    assert len(expected) > 1
    window = found.telling_window()
    assert expected[0](window) != expected[-1](window)


def test_unknown_cells_are_counted_and_several_pictures_add_up():
    rows = run_of(TRAFFIC)
    rows[10, 50] = -1
    as_nan, masked = np.where(rows < 0, np.nan, rows), np.ma.masked_less(rows, 0)
    for given in (rows, as_nan, masked, pd.DataFrame(as_nan), rows.tolist()):
        found = fit(given, C=1)
        assert (Rule(found.top), found.unused_cells) == (TRAFFIC, 4)
    assert fit(rows, C=1, ring=False).unused_cells == 4 + 2 * 30
    sparse, dense = (TRAFFIC.evolve(x * 9, 5) for x in ([1, 0, 0, 0], [1, 1, 1, 1, 0]))
    assert fit(sparse, C=1).ell == fit(dense, C=1).ell == 1
    assert Rule(fit([sparse, dense], C=1).bottom) == TRAFFIC


@pytest.mark.slow
@pytest.mark.parametrize("place", [(7, 33), (29, 150), (30, 100)])
def test_a_wrong_cell_is_named(place):
    rows = run_of(STAIRCASE)
    rows[place] = 1 - rows[place]
    with pytest.raises(NoFlowError, match="row {}, column {}".format(*place)) as caught:
        fit(rows, C=1)
    assert (0, *place) in [x.place for x in caught.value.conditions]
    with warnings.catch_warnings(record=True, action="always") as said:
        try:
            fit(rows, C=1, ring=False)
            text = str(said[0].message)
        except NoFlowError as error:
            text = str(error)
    assert "row {}, column {}".format(*place) in text


def test_a_run_that_soon_only_slides_does_not_blame_its_first_rows():
    rows = run_of(Rule.parse("fukui-ishibashi"), 78, 39)
    rows[21, 61] = 1 - rows[21, 61]
    with pytest.raises(NoFlowError, match=r"(?s)ell = 3 and r2 = 1.*row 21, column 61"):
        fit(rows, C=1, ring=False)


def test_noise_fits_only_with_a_warning():
    noise = np.random.default_rng(0).integers(2, size=(5, 24))
    with pytest.warns(UserWarning) as said:
        fit(noise, C=1, ring=False)
    assert "wide enough fits any data" in str(said[0].message)


def test_errors_point_to_cropping_and_to_time():
    with pytest.raises(NoFlowError, match="ring=False"):
        fit(run_of(STAIRCASE)[:, :90], C=1)
    with pytest.raises(NoFlowError, match=r"rows\[::-1\]"):
        fit(run_of(TRAFFIC, 2000)[::-1], C=1, ell=2)


def test_another_window_of_the_same_width_is_mentioned():
    with pytest.warns(UserWarning, match="r2 = 1"):
        fit([[0, 1] * 9, [1, 0] * 9], C=1)


SAVERS = {
    "a.npy": np.save,
    "a.txt": np.savetxt,
    "b.txt": lambda path, rows: np.savetxt(path, rows, "%d", "", header="a run"),
    "c.txt": lambda path, rows: Path(path).write_text(np.array2string(rows, threshold=10**6)),
    "a.json": lambda path, rows: Path(path).write_text(json.dumps(rows.tolist())),
    "a.csv": lambda path, rows: pd.DataFrame(rows).to_csv(path),
    "b.csv": lambda path, rows: pd.DataFrame(rows).to_csv(path, index=False, encoding="utf-16"),
    "c.csv": lambda path, rows: pd.DataFrame(rows * 1.0).to_csv(path, sep=";", decimal=","),
    "d.csv": lambda path, rows: pd.DataFrame(rows).add_prefix("x").to_csv(path, index_label="t"),
    "a.tsv.gz": lambda path, rows: np.savetxt(path, rows[::-1], "%d", "\t"),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", SAVERS)
def test_the_command_reads_rows_however_they_were_saved(run, name):
    start = np.array([random_start([1, 1], 150, seed=4)], int)
    rows = cellpylib.evolve(start, 12, STAIRCASE, r=STAIRCASE.radius)
    SAVERS[name](name, rows)
    found, expected = run(f"fit {name} --C 1 --json").json, fit(rows, C=1)
    assert (found["least"], found["greatest"]) == (str(expected.bottom), str(expected.top))
    assert found["used_cells"] == 11 * 150
    assert found["time"] == ("up" if "tsv" in name else "down")


@pytest.mark.parametrize(
    ("flags", "time"), [("", "up"), ("--time-down", "down"), ("--json", "down")]
)
def test_it_reads_what_simulate_prints_and_says_how_time_runs(run, flags, time):
    Path("run.txt").write_text(run(f"simulate traffic --seed 1 {flags}").out)
    said = run("fit run.txt --C 1").out
    assert f"time runs  {time}" in said
    assert "only one" in said
    assert "traffic" in said
    counted = run("count --ell 2 --C 1 --fits run.txt")
    assert counted.lines == ["1"]
    assert f"to run {time}" in counted.err


@pytest.mark.slow
def test_the_command_says_what_is_open_and_what_is_wrong(run):
    Path("a.txt").write_text("0002100?\n00002100\n")
    found = run("fit a.txt --C 3 --ell 2 --r2 1 --time-down --json").json
    assert (found["count"], found["unused_cells"]) == ("3053", 0)
    assert found["telling_window"]
    lines = run("simulate traffic --seed 1").lines
    lines[30] = lines[30][:20] + str(1 - int(lines[30][20])) + lines[30][21:]
    Path("b.txt").write_text("\n".join(lines))
    wrong = run("fit b.txt --C 1")
    assert wrong.status == 2
    assert "row 30, column 20" in wrong.err
    assert "to run up" in wrong.err


def test_a_failed_cell_does_not_hide_its_row(run):
    Path("a.csv").write_text("# a run\n1,1,0,0\n#N/A,0,1,0\n0,1,0,1\n")
    assert "row 1, column 0 holds '#N/A'" in run("fit a.csv --C 1").err


def test_the_flags_are_the_conditions(run):
    flags = "--ell 2 --C 2 --window '0*2=0..1' --window 121=1 --flux '1*=..1' --difference 10,20,0"
    S = FlowLattice(2, 2).restrict(
        windows={"0*2": (0, 1), "121": 1}, flux={"1*": (None, 1)}, differences=[("10", "20", 0)]
    )
    names = [str(f) for f in S]
    assert run(f"count {flags}").lines == [run(f"info {flags} --json").json["count"]]
    assert run(f"enumerate {flags}").lines == run(f"hasse {flags} --json").json["nodes"] == names
    assert set(run(f"sample {flags} -n 5 --seed 1").lines) <= set(names)
    assert run(f"survey {flags} --json").json["matches"] == str(len(names))
    assert "r2 = 1" in run(f"count {flags}").err
    assert run("count --ell 2 --C 2 --window 121=1 --window 121=2").status == 2
    assert run("count --ell 2 --C 2 --window 121=0..1 --window 121=1..2").lines == ["82"]
