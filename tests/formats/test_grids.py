"""A run as people have it. No row, column or cell is dropped, joined or filled in unseen."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from PIL import Image

from ncca_lattice import FlowLattice, InputError, NoFlowError, Rule, fit, random_start

TRAFFIC = Rule.parse("traffic")
ROWS, OTHER = (TRAFFIC.evolve(random_start([1, 1], 60, seed=n), 30).astype(int) for n in (1, 2))
ONE, TWO = "1 run of 31 rows of 60 cells, time down", "2 runs of 31 rows of 60 cells, time down"


def lines(rows, separator="", symbols="01", before=""):
    spelled = (separator.join(symbols[x] for x in row) for row in rows)
    return "".join(f"{before.format(t=t)}{row}\n" for t, row in enumerate(spelled))


def braces(rows):
    return str(rows.tolist()).replace("[", "{").replace("]", "}")


def fitted(run, text, flags=""):
    Path("a.txt").write_text(text, encoding="utf-8")
    return run(f"fit a.txt --C 1 {flags}")


def picture(rows, scale):
    return Image.fromarray(
        (255 - 255 * rows).astype(np.uint8).repeat(scale[1], 0).repeat(scale[0], 1)
    )


FORMS = {
    "hashes": (lines(ROWS, symbols=".#"), "--states .#", ONE),
    "squares": (lines(ROWS, " ", "□■"), "--states □■", ONE),
    "spaces": (lines(ROWS, symbols=" X"), "--states ' X'", ONE),
    "letters": ("Rule 184\n" + lines(ROWS, symbols="wb", before="{t} "), "--states wb", ONE),
    "commented": ("# a run\n" + lines(ROWS, symbols=".#"), "--states .#", ONE),
    "step,state": ("step,state\n" + lines(ROWS, before="{t},"), "", ONE),
    "time": (lines(ROWS, before="{t} "), "", ONE),
    "t=": (lines(ROWS, before="t={t} "), "", ONE),
    "t = :": (lines(ROWS, before="t = {t}: "), "", ONE),
    "pandas words": (pd.Series(lines(ROWS).split()).to_csv(), "", ONE),
    "falling times": ("".join(lines(ROWS, before="{t} ").splitlines(True)[::-1]), "", "time up"),
    "times start again": (
        lines(ROWS, ",", before="{t},") + lines(OTHER, ",", before="{t},"),
        "",
        TWO,
    ),
    "times across a gap": (lines(ROWS, ",", before="{t},").replace("\n7,", "\n\n7,"), "", ONE),
    "title": ("Rule 184, 60 cells\n\n" + lines(ROWS, ","), "", ONE),
    "Mathematica": (f"(* Created with the Wolfram Language *)\n{braces(ROWS)}", "", ONE),
    "NumPy's repr": (np.array_repr(ROWS[:16].astype(np.int8)), "", "1 run of 16 rows of 60 cells"),
    "assigned": (f"rows = {braces(ROWS)};", "", ONE),
    "MATLAB": (f"[{lines(ROWS, ' ').strip().replace(chr(10), '; ')}]", "", ONE),
    "two in braces": (braces(np.array([ROWS, OTHER])), "", TWO),
    "two blocks": (f"{lines(ROWS)}\n{lines(OTHER)}", "", TWO),
    "separators at the ends": (
        ",".join(map(str, range(60))) + "\n" + lines(ROWS, ",").replace("\n", ",\n"),
        "",
        ONE,
    ),
    "double spaced": (lines(ROWS, ",").replace("\n", "\r\r\n"), "", ONE),
    "padded": (",,\n" + lines(ROWS, ",", before=",").replace("\n", ",,\n"), "", ONE),
    "unknown first column": (lines(ROWS[:, 1:], ",", before=","), "", ONE),
    "unknown last column": (lines(ROWS[:, :-1], "\t").replace("\n", "\t\n"), "", ONE),
    "blank zeros": (lines(ROWS, ",", ["", "1"]), "--blank 0", ONE),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", FORMS)
def test_a_text_gives_its_rule_and_says_what_was_read(run, name):
    text, flags, read = FORMS[name]
    found = fitted(run, text, f"{flags} --json").json
    assert found["name"] == "traffic"
    assert read in found["read"][0]
    counted = run(f"count --ell 2 --C 1 --fits a.txt {flags}")
    assert counted.lines == ["1"]
    assert read in counted.err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (lines(ROWS, ",", ["", "1"]), "--blank 0 or --blank unknown"),
        (lines(ROWS, symbols=".#"), "the symbols # ., and not only numbers. Give those for 0 to 1"),
        (lines(ROWS, symbols="wb"), "--states"),
        (lines(ROWS, " ", "□■"), "--states"),
        ("t,state\n0,1101000\n2,0101010\n4,1001010", "one step apart"),
        (np.array2string(ROWS[:, :6], threshold=9), "'...' between its rows"),
        ("110x000\n1010100\n0101010", "row 0, column 3 holds 'x'"),
    ],
)
def test_a_refusal_names_its_cause(run, text, cause):
    for answer in (fitted(run, text), run("count --ell 2 --C 1 --fits a.txt")):
        assert answer.status == 2
        assert cause in answer.err


def test_a_row_of_blanks_is_a_row(run):
    text = lines(ROWS[::2], "\t").replace("\n", "\n" + "\t" * 59 + "\n")
    found = fitted(run, text, "--json").json
    assert found["name"] == "traffic"
    assert ONE in found["read"][0]
    assert "No cell is known in two successive rows" in run("count --ell 2 --C 1 --fits a.txt").err


@pytest.mark.parametrize("flags", ["", "--time-down --scale 1", "--scale 7 --skip 2"])
@pytest.mark.parametrize(("name", "C"), [("traffic", 1), ("textures", 3)])
def test_our_own_png(run, name, C, flags):
    line = f"simulate {name} --seed 1 --width 300 --steps 40 {flags}"
    assert run(f"{line} -o a.png").lines
    assert run(f"{line} -o a.npy").lines
    of_png, of_npy = (run(f"fit a.{suffix} --C {C} --json").json for suffix in ("png", "npy"))
    assert of_png["least"] == of_npy["least"]
    assert of_png["used_cells"] == 300 * 40
    assert of_png["time"] == ("down" if "down" in flags else "up")
    last = run(f"simulate {name} --init @a.png --steps 0 --json").json["rows"]
    assert last == [np.load("a.npy")[-1].tolist()]


@pytest.mark.parametrize(
    ("name", "mode", "scale"),
    [
        ("a.png", "L", (1, 1)),
        ("a.png", "RGB", (5, 5)),
        ("a.png", "P", (2, 3)),
        ("a.pbm", "1", (3, 3)),
    ],
)
def test_a_picture_from_pillow(run, name, mode, scale):
    picture(ROWS, scale).convert(mode).save(name)
    found = run(f"fit {name} --C 1 --json").json
    assert found["name"] == "traffic"
    assert ONE in found["read"][0]


def test_pictures_that_cannot_be_read(run):
    figure = Figure()
    figure.add_subplot().imshow(ROWS, "binary")
    figure.savefig("plot.png")
    picture(ROWS, (1, 1)).resize((150, 78), Image.Resampling.NEAREST).save("uneven.png")
    picture(ROWS, (1, 1)).resize((240, 124), Image.Resampling.BILINEAR).save("blurred.png")
    picture(ROWS, (1, 1)).resize((40, 20), Image.Resampling.NEAREST).save("shrunk.png")
    picture(ROWS, (4, 2)).save("wide.png")
    Path("cut.png").write_bytes(Path("wide.png").read_bytes()[:99])
    causes = {"plot": "axes", "wide": "--pixels 4x2", "cut": "Cannot read"}
    for name, cause in (
        causes | dict.fromkeys(["uneven", "blurred", "shrunk"], "resampled")
    ).items():
        answer = run(f"fit {name}.png --C 1")
        assert answer.status == 2
        assert cause in answer.err
    assert run("fit wide.png --C 1 --pixels 4x2 --json").json["name"] == "traffic"
    picture(ROWS[:4, :16:2], (1, 1)).save("few.png")  # A wide window fits these few cells.
    doubtful = run("fit few.png --C 1 --cropped")
    assert doubtful.status == 0
    assert "If few.png was resampled" in doubtful.err


def test_all_commands_agree_on_the_direction_of_time(run):
    np.save("reversed.npy", ROWS[::-1])
    assert run("fit reversed.npy --C 1 --json").json["time"] == "up"
    assert run("count --ell 2 --C 1 --fits reversed.npy").lines == ["1"]
    assert run("count --ell 2 --C 1 --fits reversed.npy --time-down").status == 2
    wrong = OTHER[::-1].copy()
    wrong[9, 9] ^= 1
    Path("down.csv").write_text(lines(ROWS, ","))
    Path("up.txt").write_text(lines(wrong))
    said = run("fit down.csv up.txt --C 1").err
    assert f"down.csv: {ONE}; up.txt: {ONE.replace('down', 'up')}" in said


def test_a_start_loses_no_cell(run):
    def start(text, flags=""):
        Path("a.txt").write_text(text)
        return run(f"simulate traffic --init @a.txt --steps 0 {flags}")

    for answer in (start(",1,1,0,1,0"), run("simulate traffic --init ,1,1,0,1,0"), start("1?0")):
        assert answer.status == 2
        assert "empty cell" in answer.err
    for text in (
        "1,1,0,1,0,\n",
        "a ring\n11010",
        "110 10",
        "1\n\n1\n0\n1\n0",
        "t,state\n0,10110\n1,11010",
    ):
        answer = start(text)
        assert answer.lines == ["11010"]
        assert "note: took" in answer.err
    assert start("1.1.0.1.0").lines == start("[1; 1; 0; 1; 0]").lines == ["11010"]
    assert "has 2 lines" in start("[1 0 1; 0 1 1]").err
    assert start("t=99 011\nt=100 101").lines == ["101"]
    Path("b.txt").write_text("[12]")
    assert run("simulate identity --C 12 --init @b.txt --steps 0").lines == ["12."]
    assert start("##.#.", "--states .#").lines == ["11010"]
    assert run("simulate traffic --init '##.#.' --states .# --steps 0").lines == ["11010"]


def test_unknown_cells_in_python():
    as_nan = np.where(np.arange(ROWS.size).reshape(ROWS.shape) == 500, np.nan, ROWS)
    frame, masked = pd.DataFrame(as_nan).astype("Int64"), np.ma.masked_invalid(as_nan)
    hidden = np.ma.array(1 - ROWS * 0, mask=masked.mask)
    hidden[~masked.mask] = ROWS[~masked.mask]
    for rows in (as_nan.tolist(), frame, frame.to_numpy().tolist(), list(hidden), masked.tolist()):
        found = fit(rows, C=1)
        assert (Rule(found.top), found.unused_cells) == (TRAFFIC, 4)
    with pytest.raises(InputError, match="say nothing"):
        fit([[1, 0], [-1, -1], [0, 1]], C=1)
    with pytest.warns(UserWarning):
        assert fit([[0], [1]], C=1, ring=False).count() == 2


def test_many_wrong_cells_do_not_widen_the_nearest_window():
    rule = Rule(FlowLattice(5, 1).sample(seed=3)[0], 4)
    rows = rule.evolve(random_start([1, 1], 120, seed=0), 79)
    rows.flat[np.random.default_rng(0).choice(rows.size, 45, replace=False)] ^= 1
    with pytest.raises(NoFlowError, match="ell = 5 and r2 = 4 comes nearest"):
        fit(rows, C=1)


def test_mathematicas_replacements(run):
    pairs = [f"{{{', '.join(f'{i:03b}')}}} -> {184 >> i & 1}" for i in range(7, -1, -1)]
    assert Rule.parse(f"{{{', '.join(pairs)}}}", C=1) == TRAFFIC
    for some in (pairs[:-1], [*pairs[:-1], "{_, _, _} -> 0"]):
        assert "Mathematica's replacements" in run(f"show '{{{','.join(some)}}}' --C 1").err
