"""The annealer's two shortcuts, against the sum of all flaws."""

import numpy as np
import pytest

from ncca_lattice import FlowLattice
from ncca_lattice.drawing import HasseDiagram
from ncca_lattice.drawing.hasse.layouts import annealing, symmetric

GRAPHS = {
    "a mirror": FlowLattice(2, 2).minimal_hasse(),
    "images side by side": FlowLattice(4, 1).minimal_hasse(),
    "a lattice": FlowLattice(1, 5).hasse(),
    "a lattice with a middle level": FlowLattice(3, 1).hasse(),
    "a half turn": FlowLattice(1, 3).hasse(),
}


@pytest.fixture(params=GRAPHS)
def problem(request, monkeypatch):
    """The frame and the columns that the annealer gets, and some random places for them."""
    given = []

    def note(frame, columns):
        given.extend([frame, columns])
        return np.zeros(len(frame.y))

    monkeypatch.setattr(symmetric, "best_places", note)
    assert HasseDiagram(GRAPHS[request.param]).positions
    frame, columns = given
    x = np.random.default_rng(0).uniform(-0.4, 0.4, (20, columns.of.max() + 1)) * frame.width
    return frame, columns, x.astype(np.float32)


def test_half_of_the_mirrored_flaws_cost_as_much_as_all(problem):
    frame, columns, x = problem
    half, whole = (
        annealing._flaws(frame, columns._replace(side=side), 5.0, None)
        for side in (columns.side, 0 * columns.of)
    )
    assert len(half.cost) < len(whole.cost)
    assert np.ptp(whole.total(x)) > 0
    assert half.total(x) == pytest.approx(whole.total(x))


def test_a_mover_prices_each_place_as_moving_there_would(problem):
    frame, columns, x = problem
    (places, step), many = annealing._grid(frame), x.shape[1]
    flaws = annealing._flaws(frame, columns, step, None)
    springs = annealing._springs(frame, columns, many)
    for i, own in enumerate(flaws.of_each_column(many)):
        moved = np.repeat(x[:1], len(places), axis=0)
        moved[:, i] = places
        plain = flaws.total(moved) + (moved * (moved @ springs)).sum(axis=1)
        quick = annealing._Mover(i, frame.width, own, springs[i], places, step, 1).costs(x[:1], 1)
        # At 0, two images under a half turn coincide, and their edges touch.
        assert np.ptp((quick[0] - plain)[places != 0]) < 1e-3 < np.ptp(plain)
