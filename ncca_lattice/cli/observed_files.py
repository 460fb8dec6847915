"""The files of observed rows that `fit` and `--fits` read, and the flags that describe them."""

import itertools
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import click

from ..formats.grids import (
    Grid,
    Hints,
    advised,
    content_of,
    first_that_works,
    name_of,
    other_hints,
    read_runs,
    require_used,
    spell_start,
)
from ..formats.grids.grid import NeedsHints
from ..formats.grids.states import states_flag
from ..lattice.narrowest import Direction, Fit, in_best_direction, narrowest
from ..lattice.restricting.observed import Picture, checked_rows
from ..support.errors import InputError, LimitError, NoFlowError
from ..support.integers import counted
from ..support.progress import tell
from .bundles import bundle
from .grouped_help import CELLS_IN_A_FILE, under

_STATES = under(
    CELLS_IN_A_FILE,
    "--states",
    metavar="LIST",
    help="What stands for 0 to C in the cells: as in '.#', '-1,*' or white,black.",
)
_BOX = under(
    CELLS_IN_A_FILE, "--box", metavar="L,T,R,B", help="The pixels of a picture that hold the cells."
)
_GRID = under(
    CELLS_IN_A_FILE, "--grid", metavar="COLUMNSxROWS", help="The cells in a picture, or in its box."
)
_PIXELS = under(
    CELLS_IN_A_FILE, "--pixels", metavar="WxH", help="The pixels of a cell in a picture."
)
_BLANK = under(
    CELLS_IN_A_FILE,
    "--blank",
    type=click.Choice(["unknown", "0", "padding"]),
    help="What a blank cell of FILE is.",
)
_CROPPED = under(
    CELLS_IN_A_FILE, "--cropped", is_flag=True, help="The rows of FILE are no whole rings."
)
_TIME = under(
    CELLS_IN_A_FILE,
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

    def flags_beyond(self, typed: "Saved") -> str:
        flags = self.hints.flags_beyond(typed.hints)
        if self.cropped and not typed.cropped:
            flags.append("--cropped")
        return " ".join(flags)


Attempt = Callable[[Sequence[Picture]], Fit]


of_a_start = bundle("hints", Hints, _STATES, _BOX, _GRID, _PIXELS)
_of_runs = bundle("hints", Hints, _STATES, _BOX, _GRID, _PIXELS, _BLANK)
saved_as = bundle("saved", Saved, _of_runs, _CROPPED, _TIME)


class Observed:
    """The runs in some files. Where a method takes `pictures`, they are these, perhaps turned."""

    def __init__(self, paths: Sequence[str], C: int, saved: Saved) -> None:
        self._names = [name_of(path) for path in paths]
        self._C = C
        self._paths = paths
        self._saved = saved
        self._contents = [content_of(path) for path in paths]
        try:
            self._grids, self.pictures = self._read(saved)
        except NeedsHints as error:
            raise self._advised(error, partial(narrowest, C=C, ell=None, r2=None)) from None

    def _read(self, saved: Saved) -> tuple[list[Grid], list[Picture]]:
        files = zip(self._paths, self._contents, strict=True)
        grids = [read_runs(path, self._C, saved.hints, data) for path, data in files]
        require_used(saved.hints, grids)
        pictures = []
        for grid, name in zip(grids, self._names, strict=True):
            pictures += _pictures_in(grid, name, self._C, saved)
        return grids, pictures

    def best_way(self, attempt: Attempt) -> Direction:
        """The direction of time in which some rules fit. If none do, it raises the reason."""
        way = in_best_direction(self.pictures, attempt, attempt(self.pictures))
        cautions = [x.caution for x in self._grids if x.caution and not way.found.is_sound]
        if isinstance(way.found.rules, NoFlowError):
            error = self.with_what_was_read(way.found.rules, way.pictures, cautions)
            raise self._advised(error, attempt)
        for caution in cautions:
            tell(f"warning: {caution}")
        return way

    def _advised(self, error: InputError, attempt: Attempt) -> InputError:
        """The error, with the first other flags under which a rule fits beyond doubt, if any."""

        def has_a_rule(saved: Saved) -> bool:
            _, pictures = self._read(saved)
            return in_best_direction(pictures, attempt, attempt(pictures)).found.is_sound

        typed = self._saved
        guesses = other_hints(self._contents[0], self._names[0], self._C, typed.hints)
        candidates = []
        for hints in (typed.hints, *guesses):
            candidates.append(typed._replace(hints=hints))
            candidates.append(typed._replace(hints=hints, cropped=True))
        others = [saved for saved in candidates if saved != typed]
        better = first_that_works(others, has_a_rule)
        if better is None:
            return error
        flags = better.flags_beyond(typed)
        if isinstance(error, NeedsHints):
            return advised(error, f"A rule fits if you describe the picture. It looks like {flags}")
        return advised(error, f"A rule fits with {flags}")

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
