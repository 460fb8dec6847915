"""The toolkit in a real Jupyter kernel, and at a prompt."""

import subprocess
import sys
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from nbclient import NotebookClient

from ncca_lattice import FlowLattice, Rule, fundamental_diagram
from ncca_lattice.survey import survey
from ncca_lattice.theorems import verify

TOUR = Path(__file__).parents[1] / "docs/tour.ipynb"
SLOW_WORK = """
import time
from ncca_lattice import show_progress
from ncca_lattice.support import progress_display
from ncca_lattice.theorems import check_conjecture
progress_display._BEFORE_A_BAR = progress_display._BEFORE_A_LINE = 0.01
work = lambda: check_conjecture(lambda F: not time.sleep(1), "lattice", lattices=[(1, 1)])
"""


def shown(cell):
    """A cell's results as text, and the kinds of its pictures. A progress bar leaves none."""
    outputs = [x.get("data") or {"text/plain": x.text} for x in cell.get("outputs", [])]
    return [(x["text/plain"], sorted(x)) for x in outputs if x["text/plain"]]


@pytest.mark.slow
def test_the_tour_runs_and_shows_what_is_stored():
    stored, fresh = (nbformat.read(TOUR, 4) for _ in range(2))
    NotebookClient(fresh).execute()
    for old, new in zip(stored.cells, fresh.cells, strict=True):
        assert [kinds for _, kinds in shown(new)] == [kinds for _, kinds in shown(old)], new.source
        if "print(" in new.source:
            assert shown(new) == shown(old)
    kinds = {kind for cell in fresh.cells for _, own in shown(cell) for kind in own}
    assert {"image/svg+xml", "image/png", "text/html", "text/latex"} <= kinds


@pytest.mark.slow
def test_progress_shows_in_a_cell_until_it_is_turned_off():
    class Client(NotebookClient):
        def process_message(self, message, cell, cell_index):
            if "<progress" in message["content"].get("data", {}).get("text/html", ""):
                with_a_bar.add(cell_index)
            return super().process_message(message, cell, cell_index)

    sources, with_a_bar = [SLOW_WORK, "work();", "show_progress(False)\nwork();"], set()
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    Client(notebook).execute()
    assert with_a_bar == {1}
    assert shown(notebook.cells[1]) == []


@pytest.mark.slow
def test_progress_shows_at_a_prompt_and_not_in_a_script():
    def errors(*flags):
        line = [sys.executable, *flags]
        return subprocess.run(
            line, input=SLOW_WORK + "work()\n", capture_output=True, text=True
        ).stderr

    assert "Checking: 0%" in errors("-i")
    assert errors() == ""


def test_tables():
    assert ">144<" in FlowLattice(2, 2)._repr_html_()
    assert "m(" in FlowLattice(40, 100)._repr_html_()
    assert "refuted, as expected" in verify("mutation.printed")._repr_html_()
    overview = verify(ell=1, C=1, method="exhaustive")._repr_html_()
    assert "Theorem 6" in overview
    assert overview.count("<tr>") <= 20


def test_pandas_takes_the_columns_and_codes_stay_exact():
    found = survey(FlowLattice(2, 3), where="reversible", measures=["rank"], densities=[0.5])
    frame = pd.DataFrame(found.columns())
    assert frame["code"].tolist() == [rule.code for rule in found.rules()]
    assert (frame["rank"].dtype.kind, frame["current_at_0.5"].dtype.kind) == ("i", "f")
    current = pd.DataFrame(fundamental_diagram(Rule.parse("traffic"), [0.25]).columns())
    assert current.loc[0, ["density", "current"]].tolist() == [0.25, 0.25]
