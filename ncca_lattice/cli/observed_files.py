"""The files of observed rows that `fit` and `--fits` read, and the flags that describe them."""

import itertools
from collections.abc import Callable, Sequence
from typing import NamedTuple

import click

from ..formats.grids import Grid, Hints, name_of, read_runs, require_used, spell_start
from ..formats.grids.states import states_flag
from ..lattice.narrowest import Direction, Fit, in_best_direction
from ..lattice.restricting.observed import Picture, checked_rows
from ..support.errors import InputError, LimitError, NoFlowError
from ..support.integers import counted
from ..support.progress import tell
from .bundles import bundle

_STATES = click.option(
    "--states",
    metavar="LIST",
    help="What stands for 0 to C in the cells: as in '.#', '-1,*' or white,black.",
)
_BOX = click.option("--box", metavar="L,T,R,B", help="The pixels of a picture that hold the cells.")
_GRID = click.option(
    "--grid", metavar="COLUMNSxROWS", help="The cells in a picture, or in its box."
)
_PIXELS = click.option("--pixels", metavar="WxH", help="The pixels of a cell in a picture.")
_BLANK = click.option(
    "--blank", type=click.Choice(["unknown", "0", "padding"]), help="What a blank cell of FILE is."
)
_CROPPED = click.option("--cropped", is_flag=True, help="The rows of FILE are no whole rings.")
_TIME = click.option(
    "--time-down/--time-up",
    default=None,
    help="Whether time 0 is the first row of FILE or the last. By default the rows decide.",
)


class Saved(NamedTuple):
    """What the user says of the files."""

    hints: Hints
    cropped: bool
    time_down: bool | None

    @property
    def is_given(self) -> bool:
        return self != Saved(Hints(), False, None)


of_a_start = bundle("hints", Hints, _STATES, _BOX, _GRID, _PIXELS)
_of_runs = bundle("hints", Hints, _STATES, _BOX, _GRID, _PIXELS, _BLANK)
saved_as = bundle("saved", Saved, _of_runs, _CROPPED, _TIME)


class Observed:
    """The runs in some files. Where a method takes `pictures`, they are these, perhaps turned."""

    def __init__(self, paths: Sequence[str], C: int, saved: Saved) -> None:
        self._names = [name_of(path) for path in paths]
        self._C = C
        self._grids = [read_runs(path, C, saved.hints) for path in paths]
        require_used(saved.hints, self._grids)
        self.pictures: list[Picture] = []
        for grid, name in zip(self._grids, self._names, strict=True):
            self.pictures += _pictures_in(grid, name, C, saved)

    def best_way(self, attempt: Callable[[Sequence[Picture]], Fit]) -> Direction:
        """The direction of time in which some rules fit. If none do, it raises the reason."""
        way = in_best_direction(self.pictures, attempt, attempt(self.pictures))
        cautions = [x.caution for x in self._grids if x.caution and not way.found.is_sound]
        if isinstance(way.found.rules, NoFlowError):
            raise self.with_what_was_read(way.found.rules, way.pictures, cautions)
        for caution in cautions:
            tell(f"warning: {caution}")
        return way

    def with_what_was_read(
        self, error: InputError, pictures: Sequence[Picture], cautions: Sequence[str] = ()
    ) -> InputError:
        error.args = ("\n".join([str(error), f"This {self.reading(pictures)}", *cautions]),)
        return error

    def reading(self, pictures: Sequence[Picture]) -> str:
        """What was read, and how to say otherwise if the direction of time was our choice."""
        text = f"read {'; '.join(self.sizes(pictures))}."
        text += f" The first row is {self.first_rows(pictures)[0]}."
        times = {"up" if x.runs_up else "down" for x in pictures if x.known != "given"}
        if len(times) == 1:
            text += f" Time was taken to run {times.pop()}; --time-down or --time-up settles it."
        return text

    def sizes(self, pictures: Sequence[Picture]) -> list[str]:
        """For each file, its runs and their size."""
        by_file = zip(self._names, self._by_file(pictures), strict=True)
        return [f"{name}: {_described(own)}" for name, own in by_file]

    def first_rows(self, pictures: Sequence[Picture]) -> list[str]:
        """For each file, the row that stands first in it."""
        return [spell_start(own[0].rows[0], self._C) for own in self._by_file(pictures)]

    def _by_file(self, pictures: Sequence[Picture]) -> list[list[Picture]]:
        remaining = iter(pictures)
        return [list(itertools.islice(remaining, len(grid.runs))) for grid in self._grids]


def other_direction(pictures: Sequence[Picture]) -> str:
    """The sentence for rows in which time could also run the other way."""
    return f"Other rules fit too, with {'--time-down' if pictures[0].runs_up else '--time-up'}."


def _pictures_in(grid: Grid, name: str, C: int, saved: Saved) -> list[Picture]:
    if not grid.runs:
        raise InputError(f"{name} holds no run.")
    try:
        runs = [checked_rows(rows, C) for rows in grid.runs]
    except LimitError:
        raise
    except InputError as error:
        raise InputError(f"In {name}: {error}{_about_other_values(grid, C)}") from None
    is_ring = not saved.cropped
    if saved.time_down is not None:
        return [Picture(rows, is_ring, not saved.time_down, "given") for rows in runs]
    if grid.states_time:
        return [Picture(rows, is_ring, grid.runs_up, "stated") for rows in runs]
    return [Picture(rows, is_ring, grid.runs_up, "usual") for rows in runs]


def _about_other_values(grid: Grid, C: int) -> str:
    """Advice for a run with a few values, such as 0 and 255, that are no states."""
    rows = grid.runs[0]
    if getattr(rows, "ndim", 0) != 2 or rows.dtype.kind not in "iuf":
        return ""
    values = set(rows[:100].ravel().tolist())
    if len(values) > 10 or values <= set(range(-1, C + 1)):
        return ""
    return (
        f" If its values stand for other states, say so, as in {states_flag(map(str, values), C)}"
    )


def _described(pictures: list[Picture]) -> str:
    def size(axis: int, noun: str) -> str:
        sizes = [x.rows.shape[axis] for x in pictures]
        greatest = counted(max(sizes), noun)
        return greatest if min(sizes) == max(sizes) else f"{min(sizes):,} to {greatest}"

    time = "up" if pictures[0].runs_up else "down"
    return f"{counted(len(pictures), 'run')} of {size(0, 'row')} of {size(1, 'cell')}, time {time}"
