import json
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ncca_lattice import InputError, MinFlow, NotConservingError, Rule, named_rules, strategies
from ncca_lattice.support.integers import to_decimal
from tests import known, plain

TRAFFIC = Rule(MinFlow("10", 1, C=1), r2=1)


@pytest.mark.parametrize(
    "text",
    [
        *["184", "0xb8", "Rule 184", "m(1,0;1)", " Traffic ", "10111000"],
        *["table:10111000", "table:00011101", "table: [0, 0, 0, 1, 1, 1, 0, 1]"],
        *["CellularAutomaton[184]", "CellularAutomaton[{184, 2, 1}]"],
    ],
)
def test_forms_of_rule_184(text):
    assert Rule.parse(text, ell=2, C=1) == TRAFFIC


@given(strategies.rules())
def test_round_trips(rule):
    ell, C, r2, digits = rule.ell, rule.C, rule.r2, "".join(map(str, rule.table))
    copies = [
        Rule.parse(str(rule), C=C),
        Rule.parse(rule.latex, C=C),
        Rule.parse(rule.mathematica),
        Rule.parse(to_decimal(rule.code), ell=ell, C=C, r2=r2),
        Rule.parse(hex(rule.code), ell=ell, C=C, r2=r2),
        Rule.parse(f"table:{digits}", C=C, r2=r2),
        Rule.parse(f"table:{digits[::-1]}", C=C, r2=r2),
        Rule.parse("flow:" + " ".join(map(str, rule.flow.table)), C=C, r2=r2),
        pickle.loads(pickle.dumps(rule)),
        eval(repr(rule)),
    ]
    assert set(copies) == {rule}
    assert rule.code == sum(int(x) * (C + 1) ** i for i, x in enumerate(rule.table))


@given(rule=strategies.rules())
def test_saved_rules_read_back(tmp_path, rule):
    rule.save(tmp_path / "rule.json")
    assert Rule.parse(f"@{tmp_path}/rule.json") == rule


def test_a_rule_without_a_table_is_saved_too(tmp_path):
    rule = Rule(MinFlow([50] * 40, 70, C=100), r2=7)
    rule.save(tmp_path / "rule.json")
    assert Rule.parse(f"@{tmp_path}/rule.json") == rule


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "Upgrade"),
        ({"format": "other"}, "not a rule file"),
        ({"code": "226"}, "different rules"),
        ({"C": "one"}, "whole number"),
        ({"expression": None}, "lacks"),
    ],
)
def test_a_damaged_rule_file_is_refused(tmp_path, change, cause):
    path = tmp_path / "rule.json"
    TRAFFIC.save(path)
    path.write_text(json.dumps(json.loads(path.read_text("utf-8")) | change))
    with pytest.raises(InputError, match=cause):
        Rule.parse(f"@{path}")


def test_mathematica_has_explicit_offsets():
    assert Rule(TRAFFIC.flow).mathematica == "CellularAutomaton[{184, 2, {{-2}, {-1}, {0}}}]"


def test_an_even_window_has_its_extra_cell_on_the_left():
    rule = Rule.from_code(43944, ell=3, C=1)
    assert (rule.r1, rule.r2) == (2, 1)


def test_codes_past_pythons_limit_on_conversion():
    rule = Rule(MinFlow("10110011101001", 5, C=1), r2=7)
    text = to_decimal(rule.code)
    assert len(text) > 4300
    assert Rule.parse(text, ell=14, C=1) == rule == Rule.parse(rule.mathematica)


@pytest.mark.slow
@pytest.mark.parametrize(("ell", "C", "stride"), [(2, 1, 1), (1, 2, 7), (3, 1, 29)])
def test_a_code_is_accepted_or_refused_with_a_ring_on_which_it_fails(ell, C, stride):
    windows, conserving = plain.words(ell + 1, C), plain.conserving_codes(ell, C)
    for code in {*range(0, (C + 1) ** len(windows), stride)} - {*conserving}:
        with pytest.raises(NotConservingError) as caught:
            Rule.from_code(code, ell=ell, C=C)
        outputs = {u: code // (C + 1) ** i % (C + 1) for i, u in enumerate(windows)}
        before, after = plain.evolve(outputs.get, ell, 0, caught.value.ring, 1)
        assert sum(before) != sum(after)
        assert len(before) <= 2 * ell + 1
    assert [Rule.from_code(code, ell=ell, C=C).code for code in conserving] == conserving


def test_one_wrong_entry_in_a_large_table_is_found():
    table, windows = Rule(MinFlow("1" * 15, 7, C=1)).table, plain.words(16, 1)
    table[40503] ^= 1
    with pytest.raises(NotConservingError) as caught:
        Rule.from_table(table, C=1)
    outputs = dict(zip(windows, table.tolist(), strict=True))
    before, after = plain.evolve(outputs.get, 15, 0, caught.value.ring, 1)
    assert sum(before) != sum(after)


def test_the_catalogue_has_the_known_codes():
    rules = {entry.name: entry.rule for entry in named_rules()}
    mantises = {(rule.code, rule.r2) for name, rule in rules.items() if "mantis" in name}
    assert mantises == {(known.STICK_MANTIS, r2) for r2 in range(4)}
    assert rules["staircase"].code == known.STAIRCASE
    assert rules["staircase-tripled"].flow == rules["staircase"].flow.embed(3)
    assert rules["fukui-ishibashi"] == Rule.from_code(43944, ell=3, C=1, r2=1)
    assert rules["quick-start"] == Rule.from_code(49024, ell=3, C=1, r2=2)


@pytest.mark.parametrize(
    ("name", "after"),
    [
        ("shift-right", [0, 0, 3, 1, 0]),
        ("shift-left", [0, 0, 0, 3, 1]),
        ("identity", [3, 1, 0, 0, 0]),
    ],
)
def test_shifts(name, after):
    assert Rule.parse(name, ell=2, C=3).advance([3, 1, 0, 0, 0], 1).tolist() == after


_PIECES = [*"0189{}[],:-/ x.e", "table:", "flow:", "CellularAutomaton[", "184", "{184,2,", "m(1,1)"]


@settings(max_examples=400)
@given(
    st.lists(st.sampled_from([*_PIECES, "9" * 30]) | st.characters(), max_size=8).map("".join),
    st.none() | st.integers(0, 2),
    st.sampled_from([None, 1, 12]),
)
def test_any_text_gives_a_rule_or_a_short_error(text, ell, C):
    try:
        rule = Rule.parse(text, ell=ell, C=C)
    except InputError as error:
        assert 0 < len(str(error)) < 600
    else:
        assert Rule.parse(str(rule), C=rule.C) == rule


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(),
    lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner),
    max_leaves=3,
)


@settings(max_examples=150)
@given(
    key=st.sampled_from(["format", "version", "ell", "C", "r2", "expression", "code"]), value=JSON
)
def test_any_change_to_a_rule_file_gives_a_rule_or_an_error(tmp_path, key, value):
    record = {"format": "ncca_lattice.rule", "version": 1, "ell": 2, "C": 1, "r2": 1}
    record |= {"expression": "m(1,0;1)", "code": "184", key: value}
    (tmp_path / "rule.json").write_text(json.dumps(record))
    try:
        assert Rule.parse(f"@{tmp_path}/rule.json").code == 184
    except InputError as error:
        assert "rule.json" in str(error)
