import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ncca_lattice import LimitError, Rule, random_start, strategies

RULES = strategies.rules(st.integers(0, 3), st.integers(1, 3))


def test_a_car_follows_the_one_ahead():
    paths = Rule.parse("traffic").trajectories(random_start([1, 1], 50, seed=1), 80)
    ahead = np.column_stack([paths[:, 1:], paths[:, 0] + 50])
    assert np.array_equal(paths[1:], np.minimum(paths + 1, ahead - 1)[:-1])
    assert paths.max() > 50


@given(RULES, st.integers(1, 12), st.integers(0, 99))
def test_paths_give_back_the_evolution(rule, width, seed):
    ring = random_start([1] * (rule.C + 1), width, seed=seed)
    paths = rule.trajectories(ring, 9)
    rows = [np.bincount(positions % width, minlength=width) for positions in paths]
    assert np.array_equal(rows, rule.evolve(ring, 9))
    assert (np.diff(paths) >= 0).all()
    assert ((-rule.r2 <= np.diff(paths, axis=0)) & (np.diff(paths, axis=0) <= rule.r1)).all()


def by_moves(moves, ring):
    positions = []
    for x, state in enumerate(ring):
        distances = {
            move.distances
            for move in moves
            if all(
                wanted in (None, ring[(x + i - move.cell) % len(ring)])
                for i, wanted in enumerate(move.pattern)
            )
        }
        (own,) = distances or {(0,) * state}
        positions += [x + distance for distance in own]
    return positions


@given(RULES)
def test_moves_give_back_the_paths_and_the_evolution(rule):
    ring = random_start([1] * (rule.C + 1), 60, seed=2)
    positions = by_moves(rule.moves(), ring.tolist())
    assert positions == rule.trajectories(ring, 1)[1].tolist()
    assert np.array_equal(np.bincount(np.mod(positions, 60), minlength=60), rule.advance(ring, 1))


@pytest.mark.parametrize(
    ("name", "moves"),
    [
        ("traffic", ["[1] 0 -> +1"]),
        ("fukui-ishibashi", ["[1] 0 1 -> +1", "[1] 0 0 -> +2"]),
        ("quick-start", ["[1] * 0 -> +1", "[1] 0 -> +1"]),
        ("shift-left", ["[1] -> -1"]),
        ("identity", []),
    ],
)
def test_known_moves(name, moves):
    assert [str(move) for move in Rule.parse(name).moves()] == moves


def test_no_particles_and_a_large_rule():
    assert Rule.parse("traffic").trajectories([0, 0], 2).shape == (3, 0)
    with pytest.raises(LimitError):
        Rule.parse("staircase-tripled").moves()
