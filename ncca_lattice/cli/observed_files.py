"""The files of observed rows that `fit` and `--fits` read, and the flags that describe them."""

import functools
import itertools
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import click

from ..formats.grids import Grid, name_of, read_runs
from ..lattice.fitting import Direction, Fit, in_best_direction
from ..lattice.restricting.observed import Picture, checked_rows
from ..lattice.restriction import Restriction
from ..support.errors import InputError, NoFlowError
from ..support.integers import counted
from ..support.progress import tell

states = click.option(
    "--states", metavar="SYMBOLS", help="The symbols for 0 to C in rows of cells, as in '.#'."
)


class Saved(NamedTuple):
    """What the user says of the files."""

    states: str | None
    blank: str | None
    pixels: str | None
    cropped: bool
    time_down: bool | None

    @property
    def is_given(self) -> bool:
        return any(self) or self.time_down is not None


def saved_as(command: Callable[..., Any]) -> Callable[..., Any]:
    """The flags of `Saved`. The command gets them as one argument, `saved`."""

    @functools.wraps(command)
    def collecting(**given: Any) -> Any:
        return command(saved=Saved(*map(given.pop, Saved._fields)), **given)

    time = "Whether time 0 is the first row of FILE or the last. By default the rows decide."
    blank = click.Choice(["unknown", "0", "padding"])
    flags = (
        click.option("--time-down/--time-up", default=None, help=time),
        click.option("--cropped", is_flag=True, help="The rows of FILE are no whole rings."),
        click.option("--pixels", metavar="WxH", help="The pixels of a cell, if FILE is a picture."),
        click.option("--blank", type=blank, help="What a blank cell of FILE is."),
        states,
    )
    result: Callable[..., Any] = collecting
    for flag in flags:
        result = flag(result)
    return result


class Fitted(NamedTuple):
    """The rules, the `way` in which time was taken, and for each file what was `read` in it."""

    rules: Restriction
    way: Direction
    read: list[str]

    @property
    def other_direction(self) -> str:
        """A sentence, if time could also run the other way."""
        flag = "--time-down" if self.way.pictures[0].runs_up else "--time-up"
        return f"Other rules fit too, with {flag}." if self.way.fits_both_ways else ""


def reading(read: list[str], way: Direction) -> str:
    """What was read, and how to say otherwise if the direction of time was our choice."""
    times = {"up" if x.runs_up else "down" for x in way.pictures if x.known != "given"}
    text = f"read {'; '.join(read)}."
    if len(times) == 1:
        text += f" Time was taken to run {times.pop()}; --time-down or --time-up settles it."
    return text


def fitted(
    paths: Sequence[str], C: int, saved: Saved, attempt: Callable[[Sequence[Picture]], Fit]
) -> Fitted:
    grids = [read_runs(path, C, saved.states, saved.blank, saved.pixels) for path in paths]
    by_file = [_pictures_in(x, path, C, saved) for x, path in zip(grids, paths, strict=True)]
    pictures = [picture for own in by_file for picture in own]
    way = in_best_direction(pictures, attempt, attempt(pictures))
    taken = iter(way.pictures)
    read = [
        f"{name_of(path)}: {_described([*itertools.islice(taken, len(own))])}"
        for path, own in zip(paths, by_file, strict=True)
    ]
    cautions = [grid.caution for grid in grids if grid.caution and not way.found.is_sound]
    if isinstance(rules := way.found.rules, NoFlowError):
        lines = str(rules), f"This {reading(read, way)}", *cautions
        raise NoFlowError("\n".join(lines), rules.conditions)
    for caution in cautions:
        tell(f"warning: {caution}")
    return Fitted(rules, way, read)


def _pictures_in(grid: Grid, path: str, C: int, saved: Saved) -> list[Picture]:
    try:
        runs = [checked_rows(rows, C) for rows in grid.runs]
    except InputError as error:
        raise InputError(f"In {name_of(path)}: {error}") from None
    if not runs:
        raise InputError(f"{name_of(path)} holds no run.")
    if saved.time_down is not None:
        return [Picture(x, not saved.cropped, not saved.time_down, "given") for x in runs]
    return [
        Picture(x, not saved.cropped, grid.runs_up, "stated" if grid.states_time else "usual")
        for x in runs
    ]


def _described(pictures: list[Picture]) -> str:
    def size(axis: int, noun: str) -> str:
        sizes = [x.rows.shape[axis] for x in pictures]
        least, most = min(sizes), max(sizes)
        return counted(most, noun) if least == most else f"{least:,} to {counted(most, noun)}"

    time = "up" if pictures[0].runs_up else "down"
    return f"{counted(len(pictures), 'run')} of {size(0, 'row')} of {size(1, 'cell')}, time {time}"
