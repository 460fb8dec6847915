"""Starts in files, and lists whose labels look like comments."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ncca_lattice.survey import read_rules


def start(run, name, C=1):
    return run(f"simulate identity --C {C} --init @{name} --steps 0 --json")


def test_an_empty_cell_is_refused(run):
    for text in ("1,,0,1", "1; ;0;1", "1\t\t0\t1", '1\n""\n0\n1'):
        Path("a.csv").write_text(text)
        assert "empty cell" in start(run, "a.csv").err
    assert "empty cell" in run("show flow:0,1,,1,1 --C 1").err


@pytest.mark.parametrize(("cells", "C"), [([1, 1, 0, 0], 1), ([10, 11, 12], 12), ([1, 1], 1)])
def test_a_column_is_a_ring(run, cells, C):
    np.save("a.npy", np.array(cells)[:, None])
    for form in ("%d", "%.1f", "%.3f", "%.18e"):
        np.savetxt("a.txt", cells, fmt=form)
        for name in ("a.npy", "a.txt"):
            found = start(run, name, C)
            assert found.json["rows"] == [cells]
            assert "note: took" in found.err


def test_positions_are_no_cells(run):
    run("simulate identity --C 3 --init 1101 --steps 3 --particles -o a.npy")
    assert "positions" in start(run, "a.npy", 3).err
    run("simulate identity --C 3 --init 0123 --steps 3 -o b.npy")
    assert start(run, "b.npy", 3).json["rows"] == [[0, 1, 2, 3]]


@pytest.mark.parametrize(
    "text",
    [
        "name,flow\n#1,0 1 1 1\n#2,0 0 0 1\n",
        "name,table\n#1,0 0 0 1 1 1 0 1\n# a remark, 3 words\n#2,0 1 0 0 0 1 1 1\n",
        pd.DataFrame({"code": [184, 226]}).to_csv(sep="\t"),
    ],
)
def test_labels_and_an_index_hide_no_rule(tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    assert [x.code for x in read_rules(tmp_path / "a.csv", ell=2, C=1)] == [184, 226]
