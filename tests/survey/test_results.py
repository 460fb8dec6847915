"""What a `Survey` keeps, and the two tables to which a contributor adds."""

import copy
import csv
import gc
import pickle

import numpy as np
import pytest

from ncca_lattice import FlowLattice, InputError
from ncca_lattice.survey import survey
from ncca_lattice.survey.measures import MEASURES, Measure
from ncca_lattice.survey.properties import PROPERTIES, Property


def test_a_count_has_no_rules_to_give():
    found = survey(FlowLattice(2, 2), count_only=True)
    for ask in (found.rules, found.rows, found.columns):
        with pytest.raises(InputError, match="count_only"):
            ask()
    assert "144" in found._repr_html_()


@pytest.mark.slow
@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_a_copy_outlives_the_original(clone):
    found = survey(FlowLattice(2, 2), measures=["class"])
    rows, other = list(found.rows()), clone(found)
    del found
    gc.collect()
    assert list(other.rows()) == rows
    with other.csv.open() as stream:
        assert list(csv.DictReader(stream)) == rows


def test_reading_rows_leaves_the_limit_of_csv_alone():
    before = csv.field_size_limit(10)
    try:
        assert len(list(survey(FlowLattice(2, 2)).rows())) == 144
        assert csv.field_size_limit() == 10
    finally:
        csv.field_size_limit(before)


def test_a_new_property_needs_one_row(run, monkeypatch):
    def is_even(block):
        return block.flows.sum(axis=1) % 2 == 0

    def is_low_and_onto(block):
        return (block.flows.sum(axis=1) < 20) & PROPERTIES["surjective"].test(block)

    monkeypatch.setitem(PROPERTIES, "even-rank", Property(is_even))
    monkeypatch.setitem(PROPERTIES, "onto", Property(is_low_and_onto, implies=("surjective",)))
    F = FlowLattice(2, 3)
    assert survey(F, where="even-rank", count_only=True).matches == sum(F.rank_sizes()[::2])
    onto = [x for x in survey(F, where="surjective").rules() if x.flow.rank < 20]
    assert list(survey(F, where="onto").rules()) == onto
    assert 0 < len(onto) < 23
    assert "even-rank" in "".join(run("survey --help").out.split())


def test_a_new_measure_needs_one_row(monkeypatch):
    monkeypatch.setitem(
        MEASURES, "most", Measure(lambda block: np.max(block.flows, 1).tolist(), int)
    )
    assert survey(FlowLattice(2, 1), measures=["most"]).columns()["most"] == [0, 1, 1, 1, 2]
