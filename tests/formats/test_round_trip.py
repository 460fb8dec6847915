"""Whatever the package writes that holds rules reads back as the same automata."""

import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ncca_lattice import FlowLattice, InputError, Rule, named_rules
from ncca_lattice.explorer.favourites import Favourites
from ncca_lattice.explorer.state import State
from ncca_lattice.survey import read_rules

SIZES = [(0, 1), (0, 3), (1, 1), (1, 2), (1, 11), (2, 1), (2, 2), (3, 1), (3, 2), (4, 1)]


@pytest.mark.slow
@settings(max_examples=20)
@given(size=st.sampled_from(SIZES), n=st.sampled_from([1, 2, 3, 12]), data=st.data())
def test_all_that_is_written_reads_back(run, tmp_path, size, n, data):
    (ell, C), F = size, FlowLattice(*size)
    r2 = data.draw(st.none() | st.integers(0, ell))
    command, flows = data.draw(
        st.sampled_from(
            [
                (f"enumerate --limit {n}", list(F.flows(0, n))),
                (f"sample -n {n} --seed 1", F.sample(n, seed=1)),
            ]
        )
    )
    shape = f"--ell {ell} --C {C}" + ("" if r2 is None else f" --r2 {r2}")

    def read(name, text=None):
        if text is not None:
            (tmp_path / name).write_text(text)
        return read_rules(tmp_path / name, ell=ell, C=C)

    for form, extension in itertools.product(["expression", "code", "flow"], ["txt", "csv", "npy"]):
        usual = ell // 2 if form == "code" else 0
        rules = [Rule(f, usual if r2 is None else r2) for f in flows]
        line = f"{command} {shape} --as {form}"
        assert run(f"{line} -o a.{extension}").status == 0
        assert read(f"a.{extension}") == read("piped", run(line).out) == rules, line

    assert read("matches", run(f"survey --rules a.npy --ell {ell} --C {C}").out) == rules
    rules[-1].save(tmp_path / "rule.json")
    assert read("rule.json") == read("shown", run("show @rule.json --json").out) == rules[-1:]
    (tmp_path / "kept.json").unlink(missing_ok=True)
    favourites = Favourites(tmp_path / "kept.json")
    for seed, rule in enumerate(rules):
        favourites.add(State.of_rule(rule)._replace(seed=seed), '#1, "184"; code')
    assert read("kept.json") == read("exported", favourites.as_csv()) == rules


@pytest.mark.parametrize("flags", ["", "--json"])
def test_the_catalogue_reads_back_whatever_lattice_is_named(run, tmp_path, flags):
    (tmp_path / "all").write_text(run(f"catalogue {flags}").out)
    for ell, C in SIZES:
        assert read_rules(tmp_path / "all", ell=ell, C=C) == [x.rule for x in named_rules()]


def test_a_code_has_one_current_in_text_and_in_csv(run):
    for name in ("a.txt", "a.csv"):
        assert run(f"enumerate --ell 2 --C 1 --as code -o {name}").status == 0
        rows = run(f"survey --rules {name} --ell 2 --C 1 --current-at 0.25").lines
        assert '2,1,1,184,"m(1,0;1)",0.25' in rows


def test_the_argument_of_mathematica_alone():
    assert Rule.parse("{184,2,1}") == Rule.parse("traffic")


def test_favourites_in_a_legacy_encoding_are_read_but_not_saved_back(tmp_path):
    favourites, state = Favourites(tmp_path / "a.json"), State.of_rule(Rule.parse("traffic"))
    favourites.add(state, "note")
    before = (
        favourites.path.read_text("utf-8")
        .replace('"note": "note"', '"note": "пробка"')
        .encode("cp1251")
    )
    favourites.path.write_bytes(before)
    assert read_rules(favourites.path) == [state.rule]
    with pytest.raises(InputError, match="save it as UTF-8"):
        favourites.add(state._replace(seed=2), "")
    assert favourites.path.read_bytes() == before
