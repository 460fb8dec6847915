"""The commands, flags and JSON keys on which scripts rely."""

import csv
import re
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from ncca_lattice import FlowLattice, parse
from ncca_lattice.cli.app import COMMANDS
from ncca_lattice.flows import reference
from ncca_lattice.survey import read_rules
from ncca_lattice.theorems.catalogue import CLAIMS
from tests import known


def test_hasse(run, tmp_path):
    data = run("hasse --ell 2 --C 2 --json").json
    assert (len(data["nodes"]), len(data["edges"])) == known.POSETS[2, 2]
    assert "m(21,3)" in data["nodes"]
    assert ["m(21,3)", "m(22,4)"] in data["edges"]
    assert not list(tmp_path.iterdir())
    assert run("hasse --ell 2 --C 2").lines == [
        "F(2,2): 18 minimal flows, 35 covers",
        "Wrote hasse-ell2-C2.svg",
    ]
    assert "m(21,3)" in (tmp_path / "hasse-ell2-C2.svg").read_text("utf-8")


def test_hasse_of_an_interval(run):
    data = run(
        "hasse --between 226 184 --ell 2 --C 1 --r2 1 --highlight 204 --labels code --json"
    ).json
    assert data["codes"] == ["226", "204", "184"]
    assert data["highlighted"] == ["m(1,1;0)", "m(0,1;0)"]


def test_verify(run, tmp_path):
    results = run(
        "verify embedding.meets bounds --ell 3 --C 1 --method exhaustive --json -o r.md"
    ).json["results"]
    keys = "claim", "method", "status", "expected"
    assert [[result[key] for key in keys] for result in results] == [
        ["bounds", "exhaustive", "holds", "holds"],
        ["embedding.meets", "exhaustive", "refuted", "refuted"],
    ]
    assert int(results[0]["cases"]) == 20 * 8
    assert results[0]["counterexample"] is None
    assert results[1]["counterexample"] in (tmp_path / "r.md").read_text("utf-8")
    assert [x["claim"] for x in run("verify --list --json").json["claims"]] == list(CLAIMS)


@pytest.mark.slow
def test_verify_sets_refutations_apart_with_commands_that_replay_them(run):
    table, refuted = run("verify embedding.meets --method exhaustive").out.split("Refuted claims")
    assert re.search(r"embedding.meets +exhaustive +refuted", table)
    commands = re.findall("ncca-lattice .*", refuted)
    small, large, image = (run(f"{command} --json").json for command in commands)
    assert (
        parse(small["meet"], C=1).embed(2)
        == parse(image["expression"], C=2)
        < parse(large["meet"], C=2)
    )


@pytest.mark.slow
def test_a_bare_verify_fits_one_screen_and_its_report_opens_alike(run, monkeypatch, tmp_path):
    monkeypatch.setenv("COLUMNS", "80")
    lines = run("verify --ell 2 --C 2 --method exhaustive -o r.md").lines[:-1]
    assert len(lines) <= 24
    assert max(map(len, lines)) <= 80
    assert [x[:9] for x in lines if " holds " in x and x[0] == "T"] == [
        f"Theorem {n}" for n in range(1, 7)
    ]
    assert re.search(r"Theorem 5: .* refuted in F\(2,2\), as expected", "\n".join(lines))
    opening = (tmp_path / "r.md").read_text("utf-8").split("##")[0]
    assert "| Theorem 3 Bounds | holds | F(2,2) |" in opening
    assert "embedding.bags.meets" in run("verify --ell 1 --C 1 --method exhaustive --full").out


def test_a_surprise_gives_status_1(run, monkeypatch):
    monkeypatch.setattr(reference, "algorithm1", lambda a, k, b, C: k + 1)
    status, out, _ = run("verify reciprocity --method exhaustive")
    assert status == 1
    assert "UNEXPECTED" in out


def test_figures(run, tmp_path):
    files = run("figures minimal-ell2-C1 -o a/b --json").json["files"]
    assert [Path(x).as_posix() for x in files] == ["a/b/minimal-ell2-C1.svg", "a/b/index.html"]
    assert all((tmp_path / name).stat().st_size for name in files)


def test_count(run):
    assert run("count --ell 2 --C 4").out == "1876088314\n"
    assert run("count --ell 2 --C 2 --json").json["count"] == "144"
    estimate = run("count --ell 3 --C 2 --estimate --particles 1000 --json").json
    assert estimate["count"] is None
    assert float(estimate["low"]) < float(estimate["high"])
    assert float(estimate["estimate"]) == pytest.approx(known.COUNTS[3, 2], rel=0.03)


def test_info(run):
    data = run("info --ell 2 --C 2 --json").json
    keys = "count minimal_flows classes covers maximal_chains width height"
    assert [data[key] for key in keys.split()] == ["144", "18", "48", "370", "901900", "5", "10"]
    assert data["rank_sizes"] == list(map(str, known.RANK_SIZES_2_2))
    assert "1 + q + 2*q^2 + 4*q^3" in run("info --ell 2 --C 2").out


def test_info_says_what_it_left_out(run):
    data = run("info --ell 40 --C 100 --json").json
    assert data["count"] is None
    assert "count" in data["left_out"]
    assert int(data["minimal_flows"]) == 2000 * 101**40
    assert "Left out: maximal chains" in run("info --ell 2 --C 4").out


def test_enumerate(run):
    F = FlowLattice(3, 1)
    assert run("enumerate --ell 3 --C 1").lines == list(map(str, F))
    assert sorted(run("enumerate --ell 3 --C 1 --as code").lines) == known.CODES[3, 1].split()
    assert run("enumerate --ell 3 --C 1 --start 20 --limit 9").lines == [str(F[20]), str(F[21])]
    assert len(run("enumerate --ell 3 --C 1 --classes").lines) == known.CLASSES[3, 1]
    assert run("enumerate --ell 3 --C 1 --limit 0").out == ""
    assert len(run("enumerate --ell 10 --C 2 --limit 2").lines) == 2


@pytest.mark.slow
@pytest.mark.parametrize(("ell", "C"), [(0, 1), (2, 2), (1, 10)])
def test_listings_in_files(run, tmp_path, ell, C):
    flows, line = (
        list(FlowLattice(ell, C).flows(0, 600)),
        f"enumerate --ell {ell} --C {C} --limit 600",
    )
    tables = [f.table.tolist() for f in flows]
    assert run(f"{line} -o a.npy").status == 0
    assert np.load(tmp_path / "a.npy").tolist() == tables
    assert [[*map(int, row.split())] for row in run(f"{line} --as flow").lines] == tables
    for form, name in (
        ("expression", "a.txt"),
        ("code", "a.txt"),
        ("expression", "a.csv"),
        ("code", "a.csv"),
        ("flow", "a.csv"),
    ):
        assert run(f"{line} --as {form} -o {name}").status == 0
        assert [rule.flow for rule in read_rules(tmp_path / name, ell=ell, C=C)] == flows


def test_sample(run):
    expected = list(map(str, FlowLattice(2, 2).sample(40, seed=3)))
    assert run("sample --ell 2 --C 2 -n 40 --seed 3").lines == expected
    unseeded = run("sample --ell 2 --C 2 -n 9")
    assert run(f"sample --ell 2 --C 2 -n 9 --seed {unseeded.err.split()[-1]}").out == unseeded.out


def test_show(run):
    data = run("show 184 --ell 2 --C 1 --json -o rule.json").json
    expected = {"ell": 2, "C": 1, "r1": 1, "r2": 1, "expression": "m(1,0;1)", "code": "184"}
    expected |= {"flow": [0, 1, 1, 1], "table": [0, 0, 0, 1, 1, 1, 0, 1], "name": "traffic"}
    expected |= {"reversible": False, "surjective": False, "cells_read": [-1, 0, 1]}
    assert expected.items() <= data.items()
    assert run("show @rule.json --json").json == data
    assert run("show traffic --r2 0 --json").json["expression"] == "m(10,1)"
    assert re.search(r"reversible +no\n", run("show traffic").out)


def test_show_and_compare_without_tables(run):
    f, g = (f"m({'.'.join([letter] * 40)},9)" for letter in ("50", "51"))
    data = run(f"show '{f}' --C 100 --json").json
    assert (data["expression"], data["code"]) == (f, None)
    assert "--max-table" in data["left_out"]["code"]
    assert run(f"compare '{f}' '{g}' --C 100 --json").json["join"] == f"{f} v {g}"


@pytest.mark.parametrize(
    ("f", "g", "relation", "meet", "join"),
    [
        ("m(101,1)", "m(001,1)", "incomparable", "m(011,1)", "m(001,1) v m(101,1)"),
        ("m(11,1)", "184", "<", "m(11,1)", "m(10,1)"),
        ("traffic", "226", ">", "m(1,1;0)", "m(1,0;1)"),
        ("m(10,1)", "traffic", "=", "m(10,1)", "m(10,1)"),
    ],
)
def test_compare(run, f, g, relation, meet, join):
    data = run(f"compare '{f}' '{g}' --C 1 --json").json
    assert (data["relation"], data["meet"], data["join"]) == (relation, meet, join)
    signs = {x["first"] > x["second"] for x in data["witnesses"]}
    assert signs == {"incomparable": {True, False}, "<": {False}, ">": {True}, "=": set()}[relation]


def test_catalogue(run):
    for entry in run("catalogue --json").json["rules"]:
        assert run(f"show {entry['name']} --json").json["expression"] == entry["rule"]
    assert "0.66,0.17,0.17" in run("catalogue").out


def test_simulate(run, tmp_path):
    line = "simulate traffic --init 1100 --steps 2"
    assert run(f"{line} --json").json["rows"] == [[1, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1]]
    assert run(line).lines == ["0101", "1010", "1100"] == run(f"{line} --time-down").lines[::-1]
    assert run(f"{line} --last").lines == ["0101"]
    assert run(f"{line} --last -o a.npy").status == 0
    assert np.load(tmp_path / "a.npy").tolist() == [0, 1, 0, 1]
    rows = run("simulate gliders --density 1,0,1 --width 50 --steps 3 --seed 1 --json").json["rows"]
    assert np.shape(rows) == (4, 50)
    assert set(rows[0]) == {0, 2}


def test_current(run):
    line = "current traffic quick-start --at 0.2,0.75 --width 100"
    data = run(f"{line} --json").json
    assert (data["density"], data["current"]) == ([0.2, 0.75], [0.2, 0.25])
    assert [row["current"] for row in csv.DictReader(run(line).lines)] == [
        "0.2",
        "0.25",
        "0.2",
        "0.5",
    ]


def test_survey(run, tmp_path):
    data = run(
        "survey --ell 4 --C 1 --where surjective --where 'not reversible' -o a --sheet 3 --json"
    ).json
    assert (data["examined"], data["matches"]) == ("428", "4")
    assert len(Image.open(tmp_path / "a" / "best.png").text["Comment"].splitlines()) == 3
    again = run("survey --rules a/matches.csv --measure structure")
    assert again.out == (tmp_path / "a" / "matches.csv").read_text("utf-8")
    assert again.err.startswith("a/matches.csv: 4 rules.")
    assert "4 of 4 rules match" in again.err


@pytest.mark.parametrize("name", [command.name for command in COMMANDS])
def test_each_help_has_an_example(run, name):
    assert f"  ncca-lattice {name}" in run(f"{name} --help").out
    assert name in run("").out


def test_the_limits_stand_behind_one_flag(run):
    assert "--max-" not in run("--help").out + run("hasse --help").out
    assert "--max-drawn      nodes in a drawn diagram (500)" in run("--limits").out


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        *(f"{name} {{}}" for name in ("count", "info", "sample", "enumerate --limit 3", "hasse")),
        *(
            f"{name} shift-left {{}}"
            for name in ("show", "simulate", "compare identity", "current --width 20")
        ),
        "count --estimate --particles 50 {}",
        "survey --sample 3 --where surjective --measure rank,class,structure {}",
        "verify bounds {}",
    ],
)
@pytest.mark.parametrize("size", ["--ell 0 --C 1", "--ell 1 --C 10"])
def test_edge_sizes(run, line, size):
    assert run(line.format(size)).lines


def test_the_help_keeps_the_flags_for_pictures_apart(run):
    own, _, rest = run("count --help").out.partition("Conditions on the rules:")
    assert "--estimate" in own
    assert "--pixels" in rest.partition("Reading the cells in a file:")[2]
    own, _, rest = run("hasse --help").out.partition("Options:")[2].partition("The picture:")
    assert "--labels" in rest
    assert "--labels" not in own
