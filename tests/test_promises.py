"""Programs written against a release keep working, and files stored with it keep opening."""

import pickle
import shutil
from pathlib import Path

import pytest

from ncca_lattice import FlowLattice, FlowSum, MinFlow, Rule, named_rules, parse
from ncca_lattice.drawing import HasseDiagram
from ncca_lattice.explorer.favourites import Favourites
from ncca_lattice.explorer.state import State
from ncca_lattice.lattice.counting import parts
from ncca_lattice.survey import read_rules, runner
from tests.processes import IS_WINDOWS
from tests.surface import LISTED, public_functions, surface

HERE = Path(__file__).parent
STORED = HERE / "stored"


def copy_folder(source, target):
    shutil.copytree(source, target, copy_function=shutil.copyfile)  # Wine 8 lacks the default one.


def test_the_public_surface_is_the_listed_one():
    listed, actual = set(LISTED.read_text("utf-8").splitlines()), set(surface())
    kept = {x for name in surface(inherited=True) for x in (name, name.replace("=...", ""))}
    assert listed - kept == set(), "These were promised. A parameter may only gain a default."
    assert actual - listed == set(), "List these, or make them private."


def test_rule_file_version_1():
    assert Rule.parse(f"@{STORED}/rule-1.json") == Rule.parse("stick-mantis")


def test_favourites_version_1():
    (entry,) = Favourites(STORED / "favourites-1.json").entries()
    assert entry["note"] == "Glätte"
    assert State.read(entry["state"]) == State(
        Rule.parse("gliders"), (0.66, 0.17, 0.17), 300, 200, 7
    )


def test_favourites_version_2():
    (entry,) = Favourites(STORED / "favourites-2.json").entries()
    state = State.read(entry["state"])
    assert (state.init, state.paths, entry["note"]) == ((1, 1, 0, 0), True, "two\nlines")
    assert read_rules(STORED / "favourites-2.json") == [Rule.parse("traffic")]


def test_survey_folder_version_1_resumes(run, tmp_path, monkeypatch):
    copy_folder(STORED / "survey-1", tmp_path / "found")
    for name in ("matches.csv", "parts/000001.json"):
        (tmp_path / "found" / name).unlink()
    done, work = [], runner.work
    monkeypatch.setattr(
        runner, "work", lambda job, part: done.append(part.first) or work(job, part)
    )
    assert run("survey --ell 1 --C 7 --where reversible --measure rank -o found").status == 0
    assert [first.tolist() for first in done] == [FlowLattice(1, 7)[512].table.tolist()]
    assert (tmp_path / "found/matches.csv").read_text("utf-8") == (
        STORED / "survey-1/matches.csv"
    ).read_text("utf-8")
    assert all(rule.is_reversible() for rule in read_rules(STORED / "survey-1/matches.csv"))


def test_survey_folder_version_2_resumes(run, tmp_path):
    copy_folder(STORED / "survey-2", tmp_path / "found")
    (tmp_path / "found/matches.csv").unlink()
    saved = {path: path.stat().st_mtime_ns for path in (tmp_path / "found/parts").iterdir()}
    assert run("survey --ell 2 --C 4 --where reversible -o found --json").json["matches"] == "21"
    assert saved == {path: path.stat().st_mtime_ns for path in (tmp_path / "found/parts").iterdir()}
    assert (tmp_path / "found/matches.csv").read_text("utf-8") == (
        STORED / "survey-2/matches.csv"
    ).read_text("utf-8")


def test_count_folder_version_1_resumes(tmp_path, monkeypatch):
    copy_folder(STORED / "count-1", tmp_path / "counted")
    (tmp_path / "counted/parts/000001.json").unlink()
    done, size = [], parts._size
    monkeypatch.setattr(parts, "_size", lambda job: done.append(job) or size(job))
    assert FlowLattice(3, 2).count(folder=tmp_path / "counted") == 5448642
    assert len(done) == 1


@pytest.fixture(scope="module")
def pickled():
    """Objects that commit 29b6917 pickled."""
    return pickle.loads((STORED / "objects-1.pickle").read_bytes())


def test_pickled_flows_and_rules(pickled):
    assert str(pickled["flow"]) == "m(2,0;2) v m(2,1;2)"
    assert pickled["flow"].rank == 17
    assert (pickled["minimal"].word, pickled["minimal"].k) == ((2, 0, 3), -2)
    assert pickled["rule"] == Rule.parse("stick-mantis")
    assert pickled["named"] == named_rules()[0]


def test_pickled_lattices_and_graphs(pickled):
    F = FlowLattice(2, 2)
    assert repr(pickled["lattice"]) == repr(F)
    assert pickled["lattice"].count() == 144
    assert list(pickled["interval"]) == [parse("m(20,2) v m(21,3)", C=2), F.top]
    for graph, fresh in (
        ("minimal_hasse", F.minimal_hasse()),
        ("hasse", FlowLattice(3, 1).hasse()),
    ):
        assert list(pickled[graph].edges) == list(fresh.edges)
        assert pickled[graph]._repr_svg_() == fresh._repr_svg_()


def test_pickled_results_and_pictures(pickled, tmp_path):
    assert pickled["estimate"].low < 144 < pickled["estimate"].high
    assert pickled["current"].current == (0.25,)
    assert isinstance(pickled["error"], IndexError)
    assert "m(101,1)" in str(pickled["result"])
    assert "refuted" in repr(pickled["result"])
    assert pickled["picture"].rows.tolist() == [[1, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1]]
    assert pickled["picture"].png().startswith(b"\x89PNG")
    fresh = HasseDiagram(FlowLattice(2, 1).hasse(), r2=1, below=MinFlow("01", 1, C=1))
    assert (pickled["diagram"].data(), pickled["diagram"].svg()) == (fresh.data(), fresh.svg())


def test_a_pickled_embedding_is_still_the_same_map(pickled):
    image = pickled["embedding"](MinFlow("001", 1, C=1))
    assert str(image) == "m(002,2) v m(100,1) v m(101,2) v m(110,2) v m(121,2)"
    assert FlowSum.from_table(image.table, C=2) == image


@pytest.fixture(scope="module")
def second():
    """An object of each public class, and each public function, as commit 86f430d pickled them."""
    if IS_WINDOWS:
        pytest.skip("This pickle was made on Linux, and holds a PosixPath.")
    return pickle.loads((STORED / "objects-2.pickle").read_bytes())


def test_each_pickled_class_and_function_is_todays(second):
    classes = [name for name in second if name[0].isupper()]
    assert len(classes) == 20
    assert all(type(second[name]).__name__ == name for name in classes)
    today = {
        name.rpartition(".")[2]: x for name, x in public_functions() if x.__qualname__ == x.__name__
    }
    assert all(function is today[name] for name, function in second["functions"].items())


@pytest.mark.slow
def test_the_pickles_of_the_second_release_work(second):
    assert second["FundamentalDiagram"].columns()["current"].tolist() == [0.25]
    assert second["FundamentalDiagram"]._repr_svg_().count("<svg") == 1
    assert str(second["Move"]) == "[1] 0 -> +1"
    assert len(second["NotReversibleError"].rings) == 2
    assert second["Embedding"](m := MinFlow("10", 1, C=1)) == m.bagged(2)
    assert (second["Survey"].matches, second["Survey"].csv) == (
        3,
        Path("pickled-survey/matches.csv"),
    )
    assert "F(1,3)" in str(second["Result"])
    assert "holds" in second["results"]._repr_html_()
    assert second["graph"]._repr_svg_() == FlowLattice(2, 2).minimal_hasse()._repr_svg_()
    for picture in (second["SpaceTime"], second["random SpaceTime"]):
        assert picture.png().startswith(b"\x89PNG")
        assert "--steps 2" in picture.command
    options = {"below": MinFlow("011", 1, C=1), "highlight": [MinFlow("101", 2, C=1)]}
    fresh = HasseDiagram(FlowLattice(3, 1).hasse(), labels="key", r2=1, width="8cm", **options)
    for diagram in (second["HasseDiagram"], pickle.loads(pickle.dumps(second["HasseDiagram"]))):
        assert (diagram.svg(), diagram.data()) == (fresh.svg(), fresh.data())
    assert len(second["dot diagram"].positions) == 4


def test_a_pickled_restriction_keeps_each_kind_of_condition_and_its_radii():
    stored = pickle.loads((STORED / "restriction-1.pickle").read_bytes())
    F = FlowLattice(2, 2)
    fresh = F.interval(parse("m(12,1)", C=2), F.top).restrict(
        windows={"1*1": (0, 1)},
        flux={"10": (0, None)},
        differences=[("10", "20", 0)],
        rows=["0021", "0021"],
    )
    assert (stored.count(), stored.r2, repr(stored)) == (8, 1, repr(fresh))
    assert list(stored) == list(fresh)


def test_pickled_bounds_waves_and_sets_with_radii():
    stored = pickle.loads((STORED / "current-1.pickle").read_bytes())
    rule, F = Rule.parse("stick-mantis"), FlowLattice(3, 1)
    assert (stored["bounds"], stored["waves"]) == (rule.current_bounds(2), rule.waves(2))
    assert stored["waves"][5].ring("2/5") == (1, 1, 0, 0, 0)
    assert stored["order-preserving"] == F.restrict(order_preserving=True)
    assert stored["interval"] == F.interval(*[Rule.parse("quick-start")] * 2)
