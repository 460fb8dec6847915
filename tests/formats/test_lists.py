import bz2
import gzip
import io
import lzma
import sys
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ncca_lattice import FlowLattice, InputError, LimitError, Rule, limits
from ncca_lattice.survey import read_rules
from tests import known


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "rules.txt").write_bytes(text.encode(encoding))
        return read_rules(tmp_path / "rules.txt", **{"ell": 2, "C": 1} | options)

    return read


LAYOUTS = [
    "184\n226\n170",
    "My conserving rules\n\n# from the survey\n184  # traffic\n\n226\n170\n\n",
    "traffic\nm(1,1;0)\n0xAA\n",
    "table:10111000\ntable:01000111\n10101010\n",
    "0,0,0,1,1,1,0,1\n1 1 1 0 0 0 1 0\n[0; 1; 0; 1; 0; 1; 0; 1]\n",
    '"m(1,0;1)" --C 1\n226 --ell 2 --C 1\nRule 170\n',
    "code\n184\n226\n170\n",
    "Rules of 2026\nname,Wolfram code\ncars,184\n,\nback,226\nshift,170\n",
    "sep=;\nNr;Code;note\n1;184;a, b\n2;226;\n3;170;x\n",
    "id\texpression\n1\tm(1,0;1)\n2\tm(1,1;0)\n3\tm(0,0;0)\n",
    "expression,note\nm(1,0;1),unquoted\nm(1,1;0),\nm(0,0;0),\n",
    'ell;C;r2;code;expression\n2;1;1;184;"m(1,0;1)"\n2;1;1;226;m(1,1;0)\n2;1;1;170;\n',
    'code,note\n"=""184""","two\nlines"\n\'226,\n170,\n',
    "table\n10111000\n01000111\n10101010\n",
    "The list of 3 1D rules with radius 1 and state set {0,1}\n00011101\n01000111\n01010101\n",
    "184,\n226,\n170,\n",
    'code,note\n184,table\nCode,Note\n226,"a;b;rule;c"\n170,code\n',
    "  # indented # twice\n184\n\t// also\n226\n170\n",
    "ell;code\n2.0;184.0\n2,0;226,00\n2;170\n",
    "184\tcars\n226\tback\n170\tleftward\n",
    *("[184, 226, 170]", "{184, 226, 170}", "184, 226, 170", "184,226,170", "184 226 170"),
    *("[184 226 170]", "(184, 226, 170)", "[\n  184,\n  226,\n  170\n]\n", "184, 226,\n170\n"),
    '["184", "m(1,1;0)", "table:01010101"]',
    "{{184,2,1},\n {226, 2, 1}, {170,2}}",
    "{184,2,1}\n{226,2,1}\n{170,2,1}",
    "[[0,0,0,1,1,1,0,1],\n [0,1,0,0,0,1,1,1],\n [0,1,0,1,0,1,0,1]]",
    "name,code\n#1,184\n#2,226\nthird,170",
    "#1,184\n#2,226\nthird,170",
    "code,rank\n184,3\n#240,4\n226,1\n170,0",
    "184,table\n226,x\n170,code",
    "cars,184\nback,226\nleft,170",
    "fast cars 184\nback 226\nleft 170",
    "# A000000\n1 184\n2 226\n3 170",
    "0,184\n1,226\n2,170",
    "code,0.25\n184,0.25\n226,-0.25\n170,-0.25",
    '"0","0","0","1","1","1","0","1"\n0 1 0 0 0 1 1 1\n0 1 0 1 0 1 0 1',
    "184,0.25\n226,0.0\n170,0.5",
    "# rank,code\n3,184\n1,226\n0,170",
    "states,radius,code\n2,1,184\n2,1,226\n2,1,170",
    "1.840000000000000000e+02\n2.26E+02\n170.000000",
    "0.0,0.0,0.0,1.0,1.0,1.0,0.0,1.0\n0. 1. 0. 0. 0. 1. 1. 1.\n0,0;1,0;0,0;1,0;0,0;1,0;0,0;1,0",
    "ell,code\n2E+00,184\n2,226\n2,170",
    "m(1,0;1), m(1,1;0), m(0,0;0)",
    "note,ell,C,code\n#1 best,2,1,184\n% of cars,2,1,226\n# see also 240, 204\n// left,2,1,170",
    "cars,184\n% of cars,226\nleft,170",
    "2026\ncode\n184\n226\n170",
    "Survey\n2026-01-31,,\nname,code\na,184\nb,226\nc,170",
    "flux:0,0,1,0\nflux:0,-1,0,0\nflux:0,−1,0,−1",
]


@pytest.mark.parametrize("text", LAYOUTS)
@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")]
)
def test_every_layout_reads_like_a_clean_file(read, text, encoding, end):
    expected = [Rule.from_code(code, ell=2, C=1) for code in (184, 226, 170)]
    assert read(text.replace("\n", end), encoding) == expected


def test_a_skipped_title_is_reported(read):
    told = []
    read("My rules\n184", on_skip=told.append)
    assert len(told) == 1
    assert "line 1" in told[0]
    assert "My rules" in told[0]


def test_a_file_that_a_line_names_lies_beside_the_list(read, tmp_path):
    Rule.parse("textures").save(tmp_path / "saved.json")
    assert read("@saved.json") == [Rule.parse("textures")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3.42208E+09\n184", "line 1.*rounded"),
        ("code;note\n184;\n3,42208E+09;x", "line 3.*rounded"),
        ("184\n\n30\nnonsense here", "(?s)line 3.*conserve.*line 4"),
        ("1234567890123456.0", "line 1.*rounded"),
        ("184.000", "line 1"),
        ("#N/A\n184\n#VALUE!", "(?s)line 1.*line 3"),
        ("code,note\n184,a\n#DIV/0!,b", "line 3"),
        ("184\n #N/A", "line 2"),
        ("code,note\n184,a\nnote,code\nb,226", "line 3"),
        ("2026\n184", "line 1"),
        ("11101\n110011", "line 1(?s:.*)leading zeros, type Rule.parse..table:00011101"),
        ('code,expression\n2.3E+02,"m(1,0;1)"', "line 2"),
        ("@RULE Life\n@TABLE\nn_states:2\n" + "0,1,1,0\n" * 20, r"\A[^\n]*a Golly rule[^\n]*\Z"),
        ("| name | code |\n|---|---|\n| a | 184 |", r"\A[^\n]*a Markdown table[^\n]*\Z"),
        ("```csv\nname,code\na,184\n```", r"\A[^\n]*Markdown, with ```[^\n]*\Z"),
        ("m(\n" * 20, r"(?s)\A(?!.*line 2).*No rule at its start could be read"),
        ("30\n184", "line 1.*conserve"),
        ("trafic\n184", "line 1.*Did you mean 'traffic'"),
        ("m(10,1\n184", "line 1"),
        ('code,expression\n226,"m(10,1)"', "line 2.*different rules"),
        ("code,note\n,forgotten", "line 2.*empty"),
        ("code,note\n184,a,226", "line 2.*more cells"),
        ('code,note\n184,"open\n226,x', "line 2.*not closed"),
        ("C,rule\n2,traffic", "line 2.*C = 1"),
        ("", "no rule"),
        ("30, 90, 184", "(?s)30: .*not conserve.*90: .*not conserve"),
        ("traffic, 30, 90", "columns="),
        ("184,5\n226,9", "columns="),
        ("184,code\n226,170", "columns="),
        ("2,1,0,184\n2,1,0,226", "columns="),
        ("code,code\n184,226", "two columns.*columns="),
        ("ell,r1,r2,code\n2,1,2,184", r"r1 \+ r2 is 3"),
        ("r1,code\n3,184", "r1 must be at most 2"),
        ("1.7E+02", "rounded"),
        ("NaN,0,0,1,1,1,0,1\n0,1,0,1,0,1,0,1", "line 1"),
        ("nan\n184", "line 1"),
        ("about 184\n226", "line 1"),
        ("184\n# --r2 0\n226", "line 2.*above all rules"),
    ],
)
def test_a_bad_line_is_named(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_code_whose_last_digits_a_spreadsheet_zeroed_is_not_guessed_at(read):
    rounded = str(known.STAIRCASE)[:15].ljust(39, "0")
    with pytest.raises(InputError, match="line 1"):
        read(rounded, ell=6)


_PIECES = [*"\n\n\n,;\t\"'# @\0", "184", "code", "expression", "table", "C", "m(10,1)", "m(", "1e9"]


@pytest.mark.slow
@settings(max_examples=500)
@given(
    data=st.binary(max_size=30)
    | st.lists(st.sampled_from(_PIECES) | st.characters(codec="utf-8")).map("".join).map(str.encode)
)
def test_any_file_gives_rules_or_an_error_that_names_it(tmp_path, data):
    (tmp_path / "any.csv").write_bytes(data)
    try:
        rules = read_rules(tmp_path / "any.csv", ell=2, C=1)
    except InputError as error:
        assert "any.csv" in str(error)
    else:
        assert all(isinstance(rule, Rule) for rule in rules)


def test_r1_fixes_the_radii(read):
    assert read("ell,C,r1,code\n3,1,1,49024") == [Rule.from_code(49024, ell=3, C=1, r2=2)]
    assert {rule.r2 for rule in read("ell,C,r1,code\n" + "3,1,1,49024\n" * 20)} == {2}


def test_a_survey_without_its_header(read, run):
    _, *rows = run("survey --ell 2 --C 1 --r2 2 --measure rank,class").lines
    assert read("\n".join(rows)) == [Rule(f, 2) for f in FlowLattice(2, 1)]


def test_what_can_be_read_in_two_ways_is_refused_until_a_flag_settles_it(read):
    with pytest.raises(InputError, match=r"two ways.*layout=.table.*layout=.flow"):
        read("0 1 0 1", ell=None)
    assert read("0 1 0 1", ell=None, layout="table") == [Rule.parse("m(0,0)", C=1)]
    assert read("0 1 0 1", ell=None, layout="flow") != read("0 1 0 1", ell=None, layout="table")
    assert read("2,1,0,184", columns="ell,C,r2,code") == [Rule.parse("m(10,1)", C=1)]
    assert read("code,code\n184,226", columns="_,code") == [Rule.from_code(226, ell=2, C=1)]


def test_what_was_taken_for_what_is_said(run, tmp_path):
    (tmp_path / "a.csv").write_text("# mine\nname,code\n#1,184\nsecond,226\n")
    told = run("survey --rules a.csv --ell 2 --C 1").err
    for part in ("2 rules", "Took column 'code'", "ignored column 'name'", "line 3", "line 1"):
        assert part in told


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, bytes])
def test_compressed_files_and_standard_input(run, tmp_path, monkeypatch, pack):
    (tmp_path / "a").write_bytes(data := pack(b"184\n226\n"))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    for name in ("a", "-"):
        assert len(run(f"survey --rules {name} --ell 2 --C 1").lines) == 3


def test_a_cut_off_archive_is_refused(tmp_path):
    (tmp_path / "a").write_bytes(gzip.compress(b"184\n" * 1000)[:-9])
    with pytest.raises(InputError, match="Cannot unpack"):
        read_rules(tmp_path / "a", ell=2, C=1)


def test_arrays_of_codes_and_of_rule_tables(tmp_path):
    rules = [Rule(f, 1) for f in FlowLattice(2, 1)]
    for values in (
        [x.code for x in rules],
        [x.code * 1.0 for x in rules],
        [x.table for x in rules],
    ):
        np.save(tmp_path / "a.npy", np.array(values))
        assert read_rules(tmp_path / "a.npy", ell=2, C=1) == rules


@pytest.mark.parametrize(("ell", "C"), [(0, 2), (1, 11), (3, 2), (7, 1)])
def test_codes_read_in_blocks_are_those_read_one_by_one(read, ell, C):
    codes = [Rule(f).code for f in FlowLattice(ell, C).flows(0, 40)] * 10
    expected = [Rule.from_code(code, ell=ell, C=C) for code in codes]
    assert read("\n".join(map(str, codes)), ell=ell, C=C) == expected
    with pytest.raises(InputError, match=f"line {len(codes) + 1}"):
        read("\n".join(map(str, [*codes, codes[0] + 1])), ell=ell, C=C)


def test_digits_without_ell_are_rule_tables(read):
    assert [rule.code for rule in read("00011101\n00110011", ell=None)] == [184, 204]


@pytest.mark.parametrize("shown", ["{:.5E}", "{:.14E}", "{:.2e}"])
def test_our_own_csv_with_codes_that_a_spreadsheet_rounded(read, shown):
    rules, told = [Rule(f, 1) for f in FlowLattice(2, 3).sample(9, seed=0)], []
    rows = [f'3,{shown.format(Decimal(x.code))},"{x}"' for x in rules]
    rows.append(f'3,{str(rules[0].code)[:15].ljust(len(str(rules[0].code)), "0")},"{rules[0]}"')
    assert read("\n".join(["C,code,expression", *rows]), on_note=told.append) == [*rules, rules[0]]
    assert "rounded in lines 2, 3" in told[0]


@pytest.mark.parametrize(
    ("name", "value", "text"),
    [
        ("rows", 10, "184\n" * 2000),
        ("text", 100, "184\n" + "184 " * 30 + "\n184"),
        ("text", 10, '{"format": "ncca_lattice.rule"' + " " * 100 + "}"),
        ("file", 1, "#" * 2**20 + "\n184"),
    ],
    ids=["lines", "one line", "JSON", "bytes"],
)
def test_a_file_that_is_too_large_is_refused_by_its_size(read, name, value, text):
    with limits(**{name: value}), pytest.raises(LimitError, match=f"{name}="):
        read(text)


@pytest.mark.parametrize("separator", ["\n", ", "])
def test_of_all_codes_those_that_conserve_can_be_kept(run, separator):
    Path("a.txt").write_text(separator.join(map(str, range(256))))
    refusal = run("survey --rules a.txt --ell 2 --C 1").err
    assert "conserved by 5 of its 256 rules. To keep just those, give --conserving" in refusal
    kept = run("survey --rules a.txt --ell 2 --C 1 --conserving")
    assert [row.split(",")[3] for row in kept.lines[1:]] == ["170", "184", "204", "226", "240"]
    assert "Left out 251" in kept.err
    assert len(run("hasse --rules a.txt --ell 2 --C 1 --conserving --json").json["nodes"]) == 5


def test_conserving_hides_no_other_fault(run):
    Path("a.txt").write_text("\n".join(map(str, range(257))))
    assert "256 is too large" in run("survey --rules a.txt --ell 2 --C 1 --conserving").err
    Path("a.txt").write_text("30\n110\n")
    assert "None of the 2 rules" in run("survey --rules a.txt --ell 2 --C 1 --conserving").err
    assert "--rules" in run("survey --ell 2 --C 1 --conserving").err
