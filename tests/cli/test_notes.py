"""What could mislead is said, and what people have is taken."""

import io
import re
import sys

import numpy as np
import pytest

from ncca_lattice import FlowLattice, FlowSum, InputError, LimitError, Rule, limits


def advised(text):
    return re.search(r"type (.*)", text)[1]


def test_rules_of_different_r2_are_compared_with_a_note(run):
    for pair, relation in (("identity 204", "="), ("shift-left identity", "<")):
        _, _, err = run(f"compare {pair} --ell 2 --C 1")
        assert err.count("\n") == 1
        assert "up to a shift" in err
        assert "add --widen" in err
        again = run(f"compare {pair} --ell 2 --C 1 --widen --json")
        assert (again.json["relation"], again.err) == (relation, "")
    assert "up to a shift" in run("count --between identity 204 --ell 2 --C 1").err
    assert run("compare 184 204 --ell 2 --C 1 --r2 0").err == ""


def test_r2_on_a_named_rule_or_a_left_flow_gets_a_note(run):
    _, _, err = run("simulate identity --ell 2 --C 1 --r2 1 --init 110")
    assert "1 cell to the left" in err
    assert run(f"simulate {advised(err)} --init 110 --steps 1").lines == ["110"] * 2
    shown = run("show flow:0,0,0,0 --C 1 --r2 1 --json")
    assert shown.json["code"] == "170"
    assert run(f"show {advised(shown.err)} --C 1 --r2 1 --json").json["code"] == "204"
    assert run("show traffic --r2 1").err == ""


@pytest.mark.parametrize(("name", "first"), [("crystalline", "0.04,"), ("absorber", "0.6,")])
def test_a_misprinted_density_is_named_with_its_correction(run, name, first):
    corrected = run(f"simulate {name} --seed 1").err.split()[-1]
    assert corrected.startswith(first)
    assert run(f"simulate {name} --seed 1 --density {corrected}").err == ""


@pytest.mark.parametrize(("table", "code"), [("0,0,1,0", 184), ("0,-1,0,0", 226), ("0000", 204)])
def test_a_flux_as_a_table(table, code):
    assert Rule.parse(f"flux:{table}", C=1, r2=1) == Rule.from_code(code, ell=2, C=1)


@pytest.mark.parametrize(
    "rule",
    [
        "flow:0,0,1,0",
        "flow:1,1,1,0",
        "flux:0,1,1,1 --r2 2",
        "flow:00011101",
        "11101",
        "table:11101",
    ],
)
def test_a_table_of_another_kind_or_order_shows_what_to_type(run, rule):
    status, _, err = run(f"show {rule} --C 1")
    codes = [run(f"show {line} --json").json["code"] for line in re.findall(r"type (.*)", err)]
    assert status == 2
    assert "184" in codes


def test_a_table_with_an_axis_for_each_cell():
    traffic = Rule.parse("traffic")
    assert Rule.from_table(traffic.table.reshape(2, 2, 2), C=1) == traffic
    assert FlowSum.from_table([[0, 0], [1, 0]], C=1, r2=1) == traffic.flow
    with pytest.raises(InputError, match=r"shape \(2, 4\)"):
        Rule.from_table(traffic.table.reshape(2, 4), C=1)


@pytest.mark.parametrize("C", [3, 12])
def test_a_run_goes_on_from_its_own_state(run, tmp_path, monkeypatch, C):
    line = f'simulate "m(2,1;1)" --C {C}'
    expected = run(f"{line} --seed 1 --width 20 --steps 9 --last").lines
    for flags in ("--last -o last.txt", "--last -o last.npy", "-o rows.npy"):
        assert run(f"{line} --seed 1 --width 20 --steps 4 {flags}").status == 0
    (tmp_path / "rows.json").write_text(run(f"{line} --seed 1 --width 20 --steps 4 --json").out)
    cells = np.load(tmp_path / "last.npy")
    np.savetxt(tmp_path / "column.txt", cells, "%d")
    np.savetxt(tmp_path / "floats.txt", cells[None])
    monkeypatch.setattr(
        sys, "stdin", io.TextIOWrapper(io.BytesIO((tmp_path / "last.txt").read_bytes()))
    )
    files = [
        f"@{name}"
        for name in ["last.txt", "last.npy", "rows.npy", "rows.json", "column.txt", "floats.txt"]
    ]
    for init in (*files, "-", cells.tolist(), cells, cells * 1.0):
        assert run(f'{line} --init "{init}" --steps 5 --last').lines == expected, init
    (tmp_path / "two.txt").write_text(run(f"{line} --seed 1 --steps 1").out)
    assert "time may go up or down" in run(f"{line} --init @two.txt").err
    (tmp_path / "none.txt").write_text("\n")
    assert "none.txt is empty" in run(f"{line} --init @none.txt").err


def test_a_density_as_a_fraction(run):
    assert run("current traffic --at 1/3 --json").json["current"] == [pytest.approx(1 / 3)]


def test_a_shift_needs_no_search_for_its_inverse_and_the_others_have_a_limit(run):
    with limits(sets=1):
        assert Rule.parse("shift-right", C=1000).inverse() == Rule.parse("shift-left", C=1000)
    data = run('show "m(1,1) v m(3,1)" --C 3 --max-sets 1 --json').json
    assert data["reversible"]
    assert data["inverse"] is None
    assert "--max-sets" in data["left_out"]["inverse"]


def test_advice_for_large_requests(run):
    err = run("count --ell 3 --C 2 --estimate --particles 1000000000000").err
    assert "fewer --particles" in err
    assert "--estimate" not in err
    assert FlowLattice(0, 1).top.bagged(10**30) == FlowLattice(0, 10**30).top
    with pytest.raises(LimitError):
        FlowLattice(1, 1).top.bagged(10**30)


def test_show_gives_the_level_and_the_dual_of_a_minimal_flow(run):
    data = run('show "m(21,3)" --C 2 --json').json
    assert (data["level"], data["dual"]) == (5, "m(12,1)")
    assert run("show stick-mantis --json").json["dual"] is None
