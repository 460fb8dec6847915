import pytest

from ncca_lattice import FlowLattice
from tests import known


@pytest.mark.slow
@pytest.mark.parametrize("size", [(5, 1), (3, 2), (2, 4)])
def test_the_interval_covers_the_count_about_19_times_in_20(size):
    F, count = FlowLattice(*size), known.COUNTS[size]
    estimates = [F.estimate(particles=50, seed=seed) for seed in range(100)]
    assert 87 <= sum(x.low <= count <= x.high for x in estimates) < 100
    assert abs(sum(x.value for x in estimates) / 100 / count - 1) < 0.02


@pytest.mark.parametrize(("size", "count"), [((0, 1), 1), ((2, 2), 144)])
def test_without_thinning_the_estimate_is_the_count(size, count):
    estimate = FlowLattice(*size).estimate(seed=1)
    assert count - 0.001 < estimate.low <= count <= estimate.high < count + 0.001


@pytest.mark.slow
def test_too_few_particles_are_flagged():
    poor = FlowLattice(3, 3).estimate(particles=2, seed=0)
    assert not poor.reliable
    assert 1 <= poor.low < poor.value
    assert FlowLattice(3, 3).estimate(particles=500, seed=0).reliable
