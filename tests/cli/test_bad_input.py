from pathlib import Path

import pytest

CASES = {
    "hasse": "both --ell and --C",
    "hasse --ell two --C 2": "--ell",
    "hasse --ell 2 --c 2": "--C",
    "hasse --ell -1 --C 2": "ell must be at least 0",
    "hasse --ell 2 --C 0": "C must be at least 1",
    "hasse --ell 2 --C 2 --r2 3": "r2 must be at most 2",
    "hasse --ell 2 --C 2 --of latice": "Did you mean 'lattice'",
    "hasse --ell 2 --C 2 --labels names": "expression, short, key, code, none",
    "hasse --ell 2 --C 2 -o a.jpg": ".svg",
    "hasse --ell 2 --C 2 -o missing/a.svg": "no folder missing",
    "hasse --ell 2 --C 2 --highlight traffic": "has C = 1",
    "hasse --ell 8 --C 1": "1,024 nodes",
    "hasse --ell 2 --C 3 --of lattice": "89,588 nodes",
    "hasse --ell 3 --C 2 --of lattice --json": "5,448,642",
    "hasse --between 184 226 --ell 2 --C 1": "lower one first",
    "hasse --ell 2 --C 2 --max-drawn 17": "18 nodes",
    "count --ell 2 --C 2 --max-memory lots": "takes a number",
    "count --ell 2 --C 2 --max-memroy 5": "Did you mean 'memory'",
    "count --ell 8 --C 1": "--estimate",
    "count --ell 20 --C 1 --estimate": "--max-poset",
    "count --ell 3 --C 2 --estimate --particles 1000000000000": "--max-memory",
    "enumerate --ell 3 --C 3": "--limit",
    "enumerate --ell 2 --C 1 --limit -1": "at least 0",
    "enumerate --ell 2 --C 1 --as rule": "expression, code, flow",
    "sample --ell 2 --C 1 -n 1000000000000": "--max-rows",
    "sample --ell 2 --C 1 --seed -1": "seed must be",
    "show": "RULE",
    "show ''": "empty",
    "show 'm(10,1)'": "--C",
    "show 'm(10;1)' --C 1": "\n  m(10;1)\n      ^",
    "show 'm(10,1) v m(12,1)' --C 1": "In m(12,1)",
    "show 'm(10,2)' --C 1": "m(10,2) is not a flow",
    "show 'm(10,1) v m(100,1)' --C 1": "m(100,1) has length 3",
    "show 184": "--ell and --C",
    "show 256 --ell 2 --C 1": "too large",
    "show 30 --ell 2 --C 1": "on the ring 1,",
    "show table:01101110 --C 1": "on the ring",
    "show table:1011100 --C 1": "7 entries",
    "show table:20111000 --C 1": "entry 2",
    "show 3.42208E+09 --ell 4 --C 1": "rounded",
    "show stick-mantes": "Did you mean 'stick-mantis'",
    "show rule.json": "@rule.json",
    "show @missing.json": "Cannot read missing.json",
    "show traffic --C 2": "has C = 1",
    "compare traffic textures": "same length and capacity",
    "simulate traffic --init 012": "the state 2",
    "simulate traffic --init ''": "at least one cell",
    "simulate traffic --init 01 --density 1,1": "either",
    "simulate traffic --density 1,1,1": "2 weights",
    "simulate traffic --density 0,0": "not all zero",
    "simulate traffic --density nan,1": "finite",
    "simulate traffic --width 0": "width must be",
    "simulate traffic --steps -1": "steps must be",
    "simulate traffic --width 1000000000000": "--max-cells",
    "simulate traffic --steps 1000000000000 -o a.png": "--max-cells",
    "simulate traffic --scale 100000 -o a.png": "less --scale",
    "current traffic --at half": "takes numbers",
    "current traffic --at 2": "between 0 and C = 1",
    "current traffic --width 100000000": "--max-",
    "survey --ell 2 --C 1 --where reversable": "Did you mean 'reversible'",
    "survey --ell 2 --C 1 --where ''": "Cannot read the condition",
    "survey --ell 2 --C 1 --measure size": "rank, class, structure",
    "survey --ell 2 --C 1 --sheet 3": "-o DIR",
    "survey --ell 2 --C 1 --workers 0": "at least 1",
    "survey --rules missing.txt": "Cannot read missing.txt",
    "survey --rules .": "directory",
    "verify bound": "Did you mean 'bounds'",
    "verify --method coq": "exhaustive, hypothesis, z3, sympy",
    "verify -o report.pdf": ".md",
    "figures rank": "Did you mean 'ranks'",
    f"figures -o '{Path(__file__).as_posix()}/figures'": "Cannot make the folder",
    "explore --port 70000": "at most 65,535",
    "explore shift-left --ell 41": "at most 40",
    "draw": "draw",
}
_LATTICES = ["hasse", "count", "enumerate", "sample", "survey", "show 184", "simulate 184"]
CASES |= {
    f"{name} --ell 1000000000 --C 1": "--max-length" for name in [*_LATTICES, "info", "verify"]
}
CASES |= {f"{name} --ell 999 --C 1000000000": "--max-" for name in _LATTICES}


@pytest.mark.parametrize("line", CASES)
def test_one_message_names_the_cause_and_nothing_is_written(run, tmp_path, line):
    status, out, err = run(line)
    assert (status, out, list(tmp_path.iterdir())) == (2, "", [])
    assert CASES[line] in err
    assert err.lower().count("error:") == 1
    assert len(err) < 600


def test_a_folder_in_the_way(run, tmp_path):
    (tmp_path / "a.svg").mkdir()
    status, _, err = run("hasse --ell 2 --C 1 -o a.svg")
    assert status == 2
    assert "Cannot write a.svg" in err
    assert len(list(tmp_path.iterdir())) == 1


def test_a_flag_raises_a_limit(run):
    line = f"show 'm({'1' * 1001},1)' --C 1 --json"
    assert run(line).status == 2
    assert run(f"{line} --max-length 2e3").json["ell"] == 1001
