import math
from collections import Counter

import pytest

from ncca_lattice import FlowLattice, FlowSum
from ncca_lattice.lattice.listing.coupling_compiled import coupled_sample
from ncca_lattice.lattice.sublattice import engine_of


def deviation(seen, weights):
    """Pearson's χ² of the tally against the weights, in standard deviations above its mean."""
    n, total, free = sum(seen.values()), sum(weights.values()), len(weights) - 1
    assert set(seen) <= set(weights)
    chi2 = sum((seen[x] - n * w / total) ** 2 / (n * w / total) for x, w in weights.items())
    return (chi2 - free) / math.sqrt(2 * free)


def test_sampling_by_index_is_uniform():
    F = FlowLattice(2, 2)
    assert abs(deviation(Counter(F.sample(4000, seed=1)), dict.fromkeys(F, 1))) < 3.5


# With few coins at a time, the run goes back through several epochs.
@pytest.mark.slow
@pytest.mark.parametrize("size", [(3, 1), (1, 3), (2, 2)])
def test_coupling_from_the_past_is_uniform(size):
    F = FlowLattice(*size)
    seen = Counter(
        tuple(coupled_sample(engine_of(F).poset, seed, 200).tolist()) for seed in range(2000)
    )
    assert abs(deviation(seen, {tuple(f.table.tolist()): 1 for f in F})) < 3.5


def test_coupling_is_uniform_on_an_interval():
    F = FlowLattice(2, 2)
    interval = F.interval(F[5], F[-9] | F[5])
    seen = Counter(
        tuple(coupled_sample(engine_of(interval).poset, i, 200).tolist()) for i in range(2000)
    )
    assert abs(deviation(seen, {tuple(f.table.tolist()): 1 for f in interval})) < 3.5


def test_coupled_ranks_follow_the_rank_sizes_of_a_large_lattice():
    F, weights = FlowLattice(3, 2), Counter()

    def band(rank):
        return min(max(rank, 24), 57) // 3

    for rank, size in enumerate(F.rank_sizes()):
        weights[band(rank)] += size
    seen = Counter(
        band(coupled_sample(engine_of(F).poset, seed, 5000).sum()) for seed in range(1500)
    )
    assert abs(deviation(seen, weights)) < 3.5


def test_the_statistic_notices_a_bias():
    F = FlowLattice(2, 2)
    flows = F.sample(4000, seed=1)
    biased = Counter(
        f | g if i % 3 == 0 else f for i, (f, g) in enumerate(zip(flows, flows[::-1], strict=True))
    )
    assert deviation(biased, dict.fromkeys(F, 1)) > 3.5


@pytest.mark.parametrize("size", [(0, 1), (2, 2), (3, 3), (4, 2), (8, 1)])
def test_samples_are_flows_and_follow_the_seed(size):
    F = FlowLattice(*size)
    flows = F.sample(3, seed=5)
    assert flows[:2] == F.sample(2, seed=5)
    assert all(FlowSum.from_table(f.table, C=F.C) in F for f in flows)
    assert F.ell == 0 or flows != F.sample(3, seed=6)
