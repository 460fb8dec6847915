"""Each field, line and frame of a file becomes a cell, or is named in a note or a refusal."""

import re
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from ncca_lattice import InputError, Rule, random_start
from ncca_lattice.formats.grids import Hints, read_runs
from ncca_lattice.formats.grids.ledger import Ledger

ROWS = Rule.parse("traffic").evolve(random_start([1, 1], 24, seed=5), 11).astype(int)
EXTRAS = {"density": "0.5", "flux": "7", "seed": "42", "remark": "fine", "mean": "1.25"}


def word(row, symbols="01"):
    return "".join(symbols[x] for x in row)


def start(run, name, flags=""):
    return run(f"simulate traffic --init @{name} --steps 0 {flags}")


@st.composite
def tables(draw):
    """A text with the rows, the rows, and what a note must quote of all else in the text."""
    rows = ROWS[: draw(st.integers(4, 12)), : draw(st.integers(6, 24))]
    separator = draw(st.sampled_from([",", ";", "\t", " "]))
    has_header = draw(st.booleans())
    if draw(st.booleans()):
        columns = {"cells": [word(row) for row in rows]}
    else:
        columns = {f"x{i}": [*map(str, column)] for i, column in enumerate(rows.T)}

    others = []
    if draw(st.booleans()):
        first = draw(st.sampled_from([0, 1, 98]))
        columns = {"t": [str(first + t) for t in range(len(rows))]} | columns
        others.append("t" if has_header else str(first))
    for name in draw(st.lists(st.sampled_from([*EXTRAS]), unique=True, max_size=2)):
        extra = {name: [EXTRAS[name]] * len(rows)}
        columns = extra | columns if draw(st.booleans()) else columns | extra
        others.append(name if has_header else EXTRAS[name])

    lines = [separator.join(fields) for fields in zip(*columns.values(), strict=True)]
    if has_header:
        lines.insert(0, separator.join(columns))
    comment = draw(st.sampled_from(["", "# saved today", "% saved today", "// saved today"]))
    if comment:
        lines.insert(draw(st.integers(0, len(lines))), comment)
        others.append(comment)
    return "\n".join(lines) + "\n", rows, others, has_header


@pytest.mark.slow
@settings(max_examples=400)
@given(table=tables())
def test_a_table_gives_its_cells_and_names_all_else(run, capsys, table):
    text, rows, others, has_header = table
    Path("a.txt").write_text(text)
    capsys.readouterr()
    try:
        runs = read_runs("a.txt", 1, Hints()).runs
    except InputError:
        assert others
        assert not has_header
        return
    notes = capsys.readouterr().err
    if runs[0].max() > 1:  # It is kept as a cell, and so refused with its place.
        assert not has_header
        return
    assert [x.tolist() for x in runs] == [rows.tolist()]
    for other in others:
        assert f"'{other}'" in notes


def test_a_reader_that_loses_a_field_is_stopped():
    ledger = Ledger("1,0,7", "a.csv")
    ledger.take(["1", "0"])
    with pytest.raises(InputError, match="neither cells nor a title"):
        ledger.close()


def test_a_header_is_believed(run):
    both = [(name, t, word(row)) for name in "ab" for t, row in enumerate(ROWS)]
    pd.DataFrame(both, columns=["run", "t", "cells"]).to_csv("a.csv", index=False)
    found = run("fit a.csv --C 1 --json").json
    assert found["name"] == "traffic"
    assert "2 runs of 12 rows of 24 cells" in found["read"][0]


def test_one_row_from_pandas_keeps_its_index_out(run):
    pd.DataFrame([[1, 1, 0, 1]]).to_csv("a.csv")
    answer = start(run, "a.csv")
    assert answer.lines == ["1101"]
    assert "is 1101, with 4 cells and 3 particles" in answer.err


def test_groups_of_digits_are_all_read(run):
    Path("a.txt").write_text("1101 0010 0110\n")
    assert start(run, "a.txt").lines == ["110100100110"]


def test_a_matrix_of_two_lines_is_joined_with_a_note(run):
    Path("a.txt").write_text("[1 1 0\n 0 1 0]\n")
    assert "joined the lines" in start(run, "a.txt").err


def test_a_matrix_of_matlab(run):
    body = "\n".join(" ".join(word(row)) for row in ROWS)
    Path("a.m").write_text(f"A = [{body}];\n")
    assert run("fit a.m --C 1 --json").json["name"] == "traffic"


def test_a_printed_frame(run):
    Path("a.txt").write_text(pd.DataFrame(ROWS).to_string())
    assert run("fit a.txt --C 1 --json").json["name"] == "traffic"
    Path("a.txt").write_text(pd.DataFrame(ROWS).to_string(max_cols=10, show_dimensions=True))
    assert "'...' in place of some cells" in run("fit a.txt --C 1").err


def test_frames_are_not_dropped(run):
    first, *others = (Image.fromarray((255 * row[None]).astype(np.uint8)) for row in ROWS[:5])
    first.save("a.png", save_all=True, append_images=others)
    assert "has 5 frames" in start(run, "a.png").err


@pytest.mark.slow
def test_speeds_are_never_the_identity(run):
    speeds = np.where(ROWS == 1, 1 - np.roll(ROWS, -1, axis=1), -1)
    np.savetxt("a.txt", speeds, fmt="%d")
    unaided = run("fit a.txt --C 1")
    assert "identity" not in unaided.out
    assert "took -1 in a.txt for an unknown cell" in unaided.err
    assert run("fit a.txt --states '-1,*' --json").json["name"] == "traffic"
    Path("a.txt").write_text("\n".join(word(row, "01.") for row in speeds))
    assert run("fit a.txt --states '.,*' --json").json["name"] == "traffic"


def test_states_hold_for_an_array(run):
    np.save("a.npy", 1 - ROWS)
    assert run("fit a.npy --states 10 --json").json["name"] == "traffic"


@pytest.mark.parametrize(("symbols", "C"), [(".12", 2), (".12", 1), (".#", 1), (".#", 3)])
def test_the_advice_on_symbols_works(run, symbols, C):
    rows = np.minimum(np.arange(24).reshape(2, 12) % 12 // 3, len(symbols) - 1)
    Path("a.txt").write_text("\n".join(word(row, symbols) for row in rows))
    advice = re.search(r"--states \S+$", run(f"fit a.txt --C {C}").err.strip())[0]
    assert run(f"fit a.txt --C {C} {advice}").status == 0


def test_a_huge_text_is_refused_before_it_is_split(run):
    Path("a.txt").write_text(("1,0," * 500 + "\n") * 20_000)
    tracemalloc.start()
    answer = run("fit a.txt --C 1 --max-observed 100000")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "a.txt has over" in answer.err
    assert peak < 4 * Path("a.txt").stat().st_size


def test_fit_saves_names_and_says_when_nothing_moves(run):
    np.save("a.npy", ROWS)
    assert run("fit a.npy --C 1 -o rule.json").status == 0
    assert Rule.parse("@rule.json") == Rule.parse("traffic")
    assert run("fit a.npy --C 1 --ell 3 --r2 1 --json").json["name"] == "traffic"
    np.save("a.npy", ROWS[[0, 0, 0]])
    assert "Nothing moves" in run("fit a.npy --C 1").err


@pytest.mark.parametrize("flag", ["--states .#", "--box 0,0,1,1", "--grid 2x2", "--pixels 2"])
@pytest.mark.parametrize("command", ["simulate", "current"])
def test_a_flag_for_a_start_needs_one(run, command, flag):
    answer = run(f"{command} traffic {flag}")
    assert answer.status == 2
    assert flag.split()[0] in answer.err


def test_numbered_columns_are_read_in_the_order_of_their_numbers(run):
    frame = pd.DataFrame(ROWS).add_prefix("x")
    frame.sort_index(axis=1).to_csv("text.csv", index=False)
    answer = run("fit text.csv --C 1")
    assert word(ROWS[0]) in answer.out
    assert "order of the numbers" in answer.err

    frame.iloc[:, ::-1].to_csv("falling.csv", index=False)
    answer = run("fit falling.csv --C 1")
    assert word(ROWS[0][::-1]) in answer.out
    assert "mirrored rule" in answer.err
