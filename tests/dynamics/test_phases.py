import csv
import math
import warnings

import numpy as np
import pytest

from ncca_lattice import (
    InputError,
    Rule,
    block_entropy,
    exact_phase_diagram,
    fundamental_diagram,
    phase_diagram,
    random_start,
)
from ncca_lattice.drawing import SpaceTime

TRAFFIC, CRYSTALLINE = Rule.parse("traffic"), Rule.parse("crystalline")
REVERSIBLE = Rule.parse("m(0,1;0) v m(1,1;0) v m(3,0;1) v m(3,1;0) v m(5,0;1) v m(5,1;0)", C=5)


def entropy(*shares):
    return -sum(p * math.log2(p) for p in shares if p)


@pytest.fixture(autouse=True)
def no_other_warnings():
    with warnings.catch_warnings(action="error", category=UserWarning):
        yield


def test_independent_cells():
    cells = random_start([5, 3, 2], 200_000, seed=1)
    for length in (1, 4):
        assert block_entropy(cells, length) == pytest.approx(entropy(0.5, 0.3, 0.2), abs=0.005)
    assert block_entropy("001" * 100, 90) == 0
    with pytest.warns(UserWarning, match="too long"):
        block_entropy(cells[:1000], 12)


def test_rule_184_ends_as_cars_with_independent_gaps_in_the_exact_limit():
    """The states on cycles have no 11, and so the entropy (1 - ρ)·H(ρ / (1 - ρ)) at most."""
    most = 0.75 * entropy(1 / 3, 2 / 3)
    exact = exact_phase_diagram(TRAFFIC, 20)
    assert exact.entropy[5] == math.log2(20 * math.comb(15, 5) // 15) / 20 < most
    assert exact.current == tuple(min(k, 20 - k) / 20 for k in range(21))
    measured = phase_diagram(TRAFFIC, [0.25, 0.75], transient=500, length=2)
    assert measured.entropy == pytest.approx([most, most], abs=0.001)
    assert measured.current == (0.25, 0.25)


def test_a_reversible_rule_keeps_the_start_with_weights_z_to_the_x():
    weights = 0.6 ** np.arange(6) / (0.6 ** np.arange(6)).sum()
    found = phase_diagram(REVERSIBLE, [weights @ np.arange(6), 2.5], transient=500)
    assert found.entropy == pytest.approx([entropy(*weights), math.log2(6)], abs=0.01)


def test_the_transition_of_the_crystalline_rule():
    with warnings.catch_warnings(action="ignore"):
        found = phase_diagram(CRYSTALLINE, [1.95, 2.05], starts=2)
    assert found.entropy[0] < 0.1
    assert found.entropy[1] > 0.7
    assert abs(np.diff(found.current)) < 0.15


def test_doubts_are_said(run):
    with pytest.warns(UserWarning, match="density 0.5: The entropy was still falling"):
        assert phase_diagram(TRAFFIC, [0.1, 0.5], transient=40).falling == (False, True)
    assert "warning: " in run("phases traffic --at 0.2 --width 300 --transient 200 --length 20").err


def test_the_current_depends_on_the_start(run):
    with pytest.warns(UserWarning):
        usual = fundamental_diagram(CRYSTALLINE, [1.5])
        ends = fundamental_diagram(CRYSTALLINE, weights=[1, 0, 0, 1])
    assert ends.density == (1.5,)
    assert abs(ends.current[0] - usual.current[0]) > 0.02
    assert np.mean(usual.current_by_start) == pytest.approx(usual.current[0])
    assert run("current crystalline --weights 1,0,0,1 --json").json["current"] == [*ends.current]
    with pytest.raises(InputError, match="from 1 to 2"):
        fundamental_diagram(CRYSTALLINE, [0.5], weights=[0, 1, 1, 0])


def test_the_forms_of_the_output_agree(run, tmp_path):
    line = "phases traffic quick-start --at 0:1:1/8 --width 2000 --transient 1000 --exact 6"
    data = run(f"{line} --json -o a.pdf").json
    rows = list(csv.DictReader(run(line).lines))
    assert [float(row["entropy"]) for row in rows[:9]] == pytest.approx(data["entropy"], abs=1e-8)
    assert [row["method"] for row in rows] == ["measured"] * 18 + ["exact"] * 14
    assert len(data["rules"][1]["exact"]["current"]) == 7
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_skip_shows_late_times(run):
    late = run("simulate textures --seed 1 --skip 30 --steps 5 --json").json
    assert late["rows"] == run("simulate textures --seed 1 --steps 35 --json").json["rows"][30:]
    assert run(f"{late['command']} --last --json").json["last"] == late["rows"][-1]
    assert SpaceTime(TRAFFIC, init="110", steps=2, skip=9, mark=0).plot().get_ylim() == (8.5, 11.5)
