"""What a file of cells holds."""

from collections.abc import Sequence
from typing import Any, NamedTuple

BLANK = -2  # A blank cell may turn out to be unknown, 0 or no cell at all.


class Grid(NamedTuple):
    """Each of the `runs` has its rows in the order of the file. Unless the file `states_time`,
    `runs_up` is only what is usual in its format. The `caution` is for a file that no rule fits
    well, and names a fault that reading it cannot show."""

    runs: Sequence[Any]
    runs_up: bool = False
    states_time: bool = False
    caution: str = ""
