import threading

import pytest

from ncca_lattice.support.parallel.resumable import run_parts
from ncca_lattice.support.parallel.threads import in_threads


def test_a_long_part_does_not_hold_up_the_others():
    others_are_in = threading.Event()

    def work(number):
        return number > 0 or others_are_in.wait(30)

    finished = run_parts(work, enumerate(range(50)), 2, None)
    others = dict(next(finished) for _ in range(49))
    others_are_in.set()
    assert others == dict.fromkeys(range(1, 50), True)
    assert list(finished) == [(0, True)]


@pytest.mark.parametrize("in_order", [True, False])
def test_the_error_is_that_of_the_first_item_even_if_a_later_one_fails_sooner(in_order):
    third_has_begun = threading.Event()

    def work(number):
        if number == 0:
            third_has_begun.wait(30)
        if number == 2:
            third_has_begun.set()
        raise ValueError(f"item {number}")

    with pytest.raises(ValueError, match="item 0"):
        list(in_threads(work, range(50), 2, in_order=in_order))
