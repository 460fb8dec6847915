import gc
import io
import json
import warnings

import pytest

from ncca_lattice import (
    FlowLattice,
    InputError,
    LimitError,
    MinFlow,
    Rule,
    fundamental_diagram,
    limits,
)
from ncca_lattice.survey import read_rules, structure_score, survey
from tests import known

F = FlowLattice(2, 3)


@pytest.mark.parametrize("size", known.REVERSIBLE)
def test_known_numbers_of_reversible_rules(size):
    found = survey(FlowLattice(*size), where="reversible")
    assert (found.examined, found.matches) == (known.COUNTS[size], known.REVERSIBLE[size])
    assert read_rules(found.csv) == list(found.rules())


@pytest.mark.parametrize("sample", [None, 1500])
def test_results_do_not_depend_on_the_workers(sample):
    runs = [survey(F, where="not reads(1) or surjective", sample=sample, workers=n) for n in (1, 3)]
    assert runs[0].csv.read_bytes() == runs[1].csv.read_bytes()
    assert runs[0].matches > 0


def test_each_source_gives_its_rules_in_order():
    interval = F.interval(F[40], F[40] | F[9000])
    assert [rule.flow for rule in survey(interval).rules()] == list(interval)
    assert [rule.flow for rule in survey(F, sample=700, seed=2).rules()] == F.sample(700, seed=2)
    mixed = [Rule.parse(name) for name in ("traffic", "textures", "traffic", "stick-mantis-0")]
    assert list(survey(mixed).rules()) == mixed
    assert survey([]).examined == 0


def test_measures():
    G = FlowLattice(2, 1)
    found = survey(G, measures=["rank", "class", "structure"], densities=[0.25])
    rows = {row["code"]: row for row in found.rows()}
    assert [row["rank"] for row in rows.values()] == ["0", "1", "2", "3", "4"]
    assert (
        rows["184"]["class"] == rows["226"]["class"] != rows["240"]["class"] == rows["170"]["class"]
    )
    currents = {code: float(row["current_at_0.25"]) for code, row in rows.items()}
    assert currents == {"170": -0.25, "226": -0.25, "204": 0, "184": 0.25, "240": 0.25}
    scores = sorted(round(structure_score(Rule(f, 1)), 4) for f in G)
    assert [score for score, _ in found.best(2)] == scores[:-3:-1]


def test_a_rule_too_long_for_a_code_keeps_its_expression():
    rule = Rule(MinFlow("1010", 2, C=1))
    with limits(code=8):
        (row,) = survey([rule]).rows()
    assert (row["code"], row["expression"]) == ("", "m(1010,2)")


class Witness:
    """A test that notes the rules it sees, and fails after so many."""

    def __init__(self, patience=None):
        self.seen, self.patience = [], patience

    def __call__(self, rule):
        if len(self.seen) == self.patience:
            raise KeyboardInterrupt
        self.seen.append(rule)
        return rule.flow.rank % 7 == 0


def test_an_interrupted_run_resumes_without_doing_finished_parts_again(tmp_path):
    G, second = FlowLattice(1, 7), Witness()
    with pytest.raises(KeyboardInterrupt):
        survey(G, test=Witness(patience=1100), folder=tmp_path, workers=1)
    assert not (tmp_path / "matches.csv").exists()
    (tmp_path / "parts" / "000001.json").write_text('{"examined": 5')
    found = survey(G, test=second, folder=tmp_path, same_test=True)
    assert len(second.seen) == G.count() - 512
    assert [rule.flow for rule in found.rules()] == [f for f in G if f.rank % 7 == 0]


@pytest.mark.parametrize(
    "change",
    [
        {"where": "surjective"},
        {"r2": 0},
        {"measures": ["rank"]},
        {"sample": 5},
        {"count_only": True},
        {"test": lambda rule: rule.code > 210},
        {"source": FlowLattice(3, 1)},
    ],
)
def test_the_folder_of_another_job_is_refused_and_left_alone(tmp_path, change):
    job = {"source": FlowLattice(2, 1), "where": "reversible", "test": lambda rule: rule.code > 180}
    before = survey(**job, folder=tmp_path).csv.read_bytes()
    with pytest.raises(InputError, match="another job"):
        survey(**job | change, folder=tmp_path)
    assert (tmp_path / "matches.csv").read_bytes() == before


def test_the_folder_of_another_order_is_refused(tmp_path):
    survey(FlowLattice(2, 1), folder=tmp_path)
    job = json.loads((tmp_path / "job.json").read_text("utf-8"))
    (tmp_path / "job.json").write_text(json.dumps(job | {"order": "other"}))
    with pytest.raises(InputError, match="another enumeration order"):
        survey(FlowLattice(2, 1), folder=tmp_path)


def test_a_file_of_the_users_is_not_written_over(tmp_path):
    (tmp_path / "matches.csv").write_text("mine")
    with pytest.raises(InputError, match=r"no job\.json"):
        survey(FlowLattice(2, 1), folder=tmp_path)
    assert (tmp_path / "matches.csv").read_text("utf-8") == "mine"


def test_too_large_a_survey_is_refused():
    with pytest.raises(LimitError, match="`sample`"):
        survey(FlowLattice(3, 3), where="not reversible")
    with pytest.raises(LimitError, match="count_only=True"):
        survey(FlowLattice(2, 4))


def test_rows_go_out_as_their_parts_finish():
    out, seen = io.StringIO(), []
    found = survey(
        FlowLattice(1, 8), test=lambda r: seen.append(out.tell()) is None, workers=1, out=out
    )
    assert out.getvalue() == found.csv.read_text("utf-8")
    assert seen[len(seen) // 2] > 0


def test_the_file_of_a_survey_without_a_folder_lasts_once_it_was_asked_for():
    path, unasked = survey(FlowLattice(2, 1)).csv, survey(FlowLattice(2, 1))._csv
    gc.collect()
    assert len(path.read_text("utf-8").splitlines()) == 6
    assert not unasked.exists()


def test_a_cut_off_job_file_gets_advice_that_works(tmp_path):
    for name in ("found", "other"):
        survey(FlowLattice(2, 1), folder=tmp_path / name)
    (job := tmp_path / "found/job.json").write_text('{"format"')
    with pytest.raises(InputError, match="same job in a new folder and copy"):
        survey(FlowLattice(2, 1), folder=job.parent)
    job.write_bytes((tmp_path / "other/job.json").read_bytes())
    assert survey(FlowLattice(2, 1), folder=job.parent).matches == 5


def test_the_currents_of_many_rules_at_once_are_those_of_each_alone():
    found = survey(FlowLattice(4, 1), sample=12, seed=1, densities=[0.3, 0.7])
    effort = {"width": 600, "transient": 1200, "steps": 100, "starts": 4}
    for rule, row in zip(found.rules(), found.rows(), strict=True):
        with warnings.catch_warnings(action="ignore"):
            alone = fundamental_diagram(rule, [0.3, 0.7], **effort).current
        assert [float(row[f"current_at_{x}"]) for x in (0.3, 0.7)] == [round(x, 6) for x in alone]


def test_a_slow_survey_saves_small_parts(tmp_path):
    survey(FlowLattice(4, 1), densities=[0.5], folder=tmp_path)
    assert len(list((tmp_path / "parts").iterdir())) > 3
