import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ncca_lattice import InputError, Rule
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
    assert len(told) == 1 and "line 1" in told[0] and "My rules" in told[0]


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
        ("30\n184", "line 1.*conserve"),
        ("trafic\n184", "line 1.*Did you mean 'traffic'"),
        ("m(10,1\n184", "line 1"),
        ('code,expression\n226,"m(10,1)"', "line 2.*different rules"),
        ("code,note\n,forgotten", "line 2.*empty"),
        ("code,note\n184,a,226", "line 2.*more cells"),
        ('code,note\n184,"open\n226,x', "line 2.*not closed"),
        ("C,rule\n2,traffic", "line 2.*C = 1"),
        ("", "no rule"),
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
