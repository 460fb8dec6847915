"""What a file of cells holds, and what the user has said of it."""

import shlex
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from ...support.errors import InputError

BLANK = -2  # A blank cell may turn out to be unknown, 0 or no cell at all.


class Hints(NamedTuple):
    """The flags of the same names, as they were typed."""

    states: str | None = None
    blank: str | None = None
    pixels: str | None = None
    box: str | None = None
    grid: str | None = None

    def flags_beyond(self, typed: "Hints") -> list[str]:
        """What to type for these, in addition to the `typed` ones or in their place."""
        own = self._asdict().items()
        return [f"--{name} {shlex.quote(x)}" for name, x in own if x != getattr(typed, name)]


class Grid(NamedTuple):
    """Each of the `runs` has its rows in the order of the file. Unless the file `states_time`,
    `runs_up` is only what is usual in its format. The `caution` is for a file that no rule fits
    well, and names a fault that reading it cannot show."""

    runs: Sequence[Any]
    runs_up: bool = False
    states_time: bool = False
    caution: str = ""
    kind: Literal["text", "array", "picture"] = "text"


class NeedsHints(InputError):
    """A picture cannot be read as it is. The `way_out` stands if no flag is found that helps."""

    def __init__(self, finding: str, way_out: str) -> None:
        super().__init__(f"{finding} {way_out}")
        self.finding = finding
