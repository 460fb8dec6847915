import itertools

import pytest

from ncca_lattice import FlowLattice, InputError, LimitError, MinFlow
from ncca_lattice.theorems import find_embedding


def by_real_bags(f, b, n):
    packed = [[x % n] * (x % n > 0) + [n] * (x // n) for x in b]
    line = [bag for cell in packed for bag in cell]
    return sum(line[len(line) - f([len(cell) for cell in packed]) :])


@pytest.mark.parametrize(
    ("ell", "C", "n"), [(0, 2, 2), (3, 1, 2), (2, 2, 3), (1, 3, 40), (2, 1, 1)]
)
def test_the_bag_map_moves_bags(ell, C, n):
    words = list(itertools.product(range(n * C + 1), repeat=ell))
    for f in FlowLattice(ell, C):
        assert f.bagged(n).table.tolist() == [by_real_bags(f, b, n) for b in words]


def test_a_known_image():
    assert str(MinFlow("001", 1, C=1).bagged(2)) == (
        "m(001,1) v m(002,2) v m(011,1) v m(012,2) v m(111,1) v m(112,2) v m(211,1) v m(212,2)"
    )


def test_find_embedding_is_the_bag_map():
    e, f = find_embedding(7, 1, 2), MinFlow("0010110", 1, C=1, r2=2)
    assert (e.source, e.target) == (FlowLattice(7, 1), FlowLattice(7, 2))
    assert e(f) == f.bagged(2)
    assert e(f).r2 == 2
    with pytest.raises(InputError):
        e(MinFlow("1", 1, C=1))


def test_bad_factors_and_the_zero_flow():
    with pytest.raises(InputError):
        MinFlow("1", 1, C=1).bagged(0)
    with pytest.raises(LimitError):
        MinFlow("101", 1, C=1).bagged(10**6)
    with pytest.raises(InputError, match="zero flow"):
        MinFlow("1", 0, C=1).dual()
