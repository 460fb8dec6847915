import numpy as np
import pytest

from ncca_lattice import InputError, Rule, fundamental_diagram


@pytest.mark.parametrize(
    ("name", "curve"),
    [
        ("traffic", lambda rho: min(rho, 1 - rho)),
        ("fukui-ishibashi", lambda rho: min(2 * rho, 1 - rho)),
        ("quick-start", lambda rho: min(rho, 2 * (1 - rho))),
    ],
)
def test_known_curves(name, curve):
    diagram = fundamental_diagram(Rule.parse(name), width=300, starts=2)
    assert len(diagram.density) == 61
    assert diagram.current == pytest.approx([curve(rho) for rho in diagram.density], abs=1e-9)


def test_density_is_particles_per_cell_and_leftward_is_negative():
    diagram = fundamental_diagram(Rule.parse("shift-left", ell=2, C=3), [0, 1.5, 3], width=40)
    assert (diagram.density, diagram.current, diagram.spread) == (
        (0, 1.5, 3),
        (0, -3, -6),
        (0, 0, 0),
    )


@pytest.mark.filterwarnings("ignore:.*starts disagree")
def test_the_spread_over_starts():
    diagram = fundamental_diagram(Rule.parse("textures"), [1.5], width=60)
    assert diagram.low < diagram.current < diagram.high
    assert diagram.spread[0] > 0
    assert diagram == fundamental_diagram(Rule.parse("textures"), [1.5], width=60)


@pytest.mark.parametrize("density", [-0.1, 1.1, float("nan")])
def test_an_impossible_density(density):
    with pytest.raises(InputError, match="between 0 and C = 1"):
        fundamental_diagram(Rule.parse("traffic"), [density])


def test_a_current_that_is_not_steady_comes_with_warnings(run):
    said = run("current crystalline --at 0.3").err
    assert "starts disagree" in said
    assert "still drifting" in said
    assert "warning" not in run("current traffic quick-start gliders --at 0.3,0.5").err


def test_a_start_of_ones_own_shows_another_branch(run):
    rule = Rule.parse("crystalline")
    currents = set()
    for cells in ("1000" * 9, "210000000000" * 3):
        found = run(f"current crystalline --init {cells} --steps 720 --json").json
        cycle = rule.advance(cells, 2 * len(cells))
        moved = np.diff(rule.trajectories(cycle, 720)[[0, -1]], axis=0).sum()
        assert found["density"] == [0.25]
        assert found["current"] == [moved / 720 / len(cells)]
        currents.add(found["current"][0])
    assert currents == {0.25, -0.25}
    assert run("current traffic --init 1100 --at 0.3").status == 2
