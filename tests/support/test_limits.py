import pytest

from ncca_lattice import InputError, LimitError, MinFlow, limits
from ncca_lattice.support.limits import limit
from ncca_lattice.support.parallel.threads import in_threads


def test_a_limit_holds_only_inside_its_block():
    with (
        limits(table=7),
        pytest.raises(LimitError, match=r"8 entries; the limit is 7.*table="),
    ):
        MinFlow("101", 1, C=1).table.tolist()
    assert len(MinFlow("101", 1, C=1).table) == 8


def test_threads_work_under_the_callers_limits():
    with limits(table=7):
        assert list(in_threads(limit, ["table"] * 5)) == [7] * 5


def test_an_unknown_limit_is_refused():
    with pytest.raises(InputError, match="Did you mean 'table'"), limits(tabel=7):
        pass
