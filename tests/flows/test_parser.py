import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ncca_lattice import InputError, MinFlow, NotationError, parse, strategies
from tests.spellings import EMPTY_WORDS, FAULTY, JOINS, MEETS, PASTED, PIECES

F, G, H = (MinFlow(word, 1, C=1) for word in ("101", "001", "100"))


@pytest.mark.parametrize("sign", JOINS)
def test_signs_for_join(sign):
    assert parse(f"m(101,1) {sign} m(001,1)", C=1) == F | G


@pytest.mark.parametrize("sign", MEETS)
def test_signs_for_meet(sign):
    assert parse(f"m(101,1) {sign} m(001,1)", C=1) == F & G


def test_meet_binds_tighter_and_brackets_group():
    assert parse("m(100,1) v m(101,1) ^ m(001,1)", C=1) == H | (F & G) != (H | F) & G
    assert parse("(m(100,1) v m(101,1)) ^ m(001,1)", C=1) == (H | F) & G


@pytest.mark.parametrize("text", PASTED)
def test_pasted_text(text):
    assert str(parse(text, C=3)) == "m(12,1;1) v m(20,3;-2)"


@pytest.mark.parametrize("empty", EMPTY_WORDS)
def test_empty_words(empty):
    assert parse(f"m({empty},0)", C=1).ell == 0
    assert parse(f"m({empty},10;0)", C=1).r2 == 2
    assert parse(f"m(10,{empty};1)", C=1) == MinFlow("10", 1, C=1)


@given(strategies.flows(st.integers(0, 3), st.integers(9, 13), max_terms=3), st.data())
def test_names_with_letters_above_9_parse_back(f, data):
    g = f.with_r2(data.draw(st.integers(0, f.ell)))
    assert str(parse(str(g), C=f.C)) == str(g)
    assert parse(str(g), C=f.C) == f


@pytest.mark.parametrize(("text", "position", "cause"), FAULTY)
def test_errors_point_at_the_place(text, position, cause):
    with pytest.raises(NotationError, match=cause) as caught:
        parse(text, C=1)
    assert caught.value.position == position
    *_, line, pointer = str(caught.value).split("\n")
    assert line[len(pointer) - 1 :][:1] == text[position : position + 1]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES) | st.characters()).map("".join), st.sampled_from([1, 12]))
def test_any_text_gives_a_flow_or_a_short_error(text, C):
    try:
        flow = parse(text, C=C)
    except InputError as error:
        assert 0 < len(str(error)) < 600
    else:
        assert parse(str(flow), C=C) == flow
