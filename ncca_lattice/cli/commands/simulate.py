"""`simulate`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
import numpy as np

from ...automata.rings import spell_ring
from ...formats.grids import Hints, read_start
from ...support import files
from ...support.errors import InputError
from ...support.integers import Array
from ...support.limits import require
from ...support.progress import tell
from .. import console, observed_files, options
from ..grouped_help import PICTURE, GroupedCommand, under
from ..options import flag, number, output, wrote
from ..rule_arguments import rule_of

if TYPE_CHECKING:
    from ...drawing.spacetime import SpaceTime


@click.command(cls=GroupedCommand)
@click.argument("text", metavar="RULE")
@options.shape
@click.option(
    "--init",
    metavar="CELLS",
    help="The cells at time 0: as in 1100, or @FILE, or - for standard input.",
)
@observed_files.of_a_start
@click.option("--density", metavar="W,W,...", help="A weight for each state of a random start.")
@number("--width", "N", "Its cells: 78, or 400 for a file without --particles.")
@number("--steps", "T", "39, or 400 for a file without --particles.")
@number("--skip", "T", "Run so many steps first, and do not keep them.", 0)
@options.seed(None)
@flag("--last", "Keep only the last state.")
@flag("--time-down", "Put time 0 on top.")
@under(PICTURE, "--scale", type=int, metavar="N", help="Pixels for a cell's side.")
@under(
    PICTURE, "--colours", metavar="C,C,...", help="A colour for each state, as in white,#d55e00."
)
@under(PICTURE, "--size", metavar="WxH", help="Make a figure with axes and a key, as in 8.4x5cm.")
@flag("--particles", "Draw the particles' paths; as text or .npy, give their positions.")
@under(
    PICTURE,
    "--mark",
    type=int,
    metavar="N",
    help="Make this particle's path stand out; the leftmost is 0.",
)
@output(".png .pdf .svg .npy; with --last, .npy .txt")
@options.as_json
def simulate(
    text: str,
    ell: int | None,
    C: int | None,
    r2: int | None,
    init: str | None,
    hints: Hints,
    density: str | None,
    width: int | None,
    steps: int | None,
    skip: int,
    seed: int | None,
    last: bool,
    time_down: bool,
    scale: int | None,
    colours: str | None,
    size: str | None,
    particles: bool,
    mark: int | None,
    path: Path | None,
    as_json: bool,
) -> None:
    """Run a rule on a ring and draw it. Time goes up; white is empty and black is full.

    \b
    Examples:
      ncca-lattice simulate stick-mantis --seed 1 -o mantis.png
      ncca-lattice simulate 184 --ell 2 --C 1 --init 1101000 --steps 4
      ncca-lattice simulate traffic --particles --mark 0 -o cars.pdf
    """
    from ...drawing.spacetime import FORMATS, SpaceTime

    rule = rule_of(text, ell, C, r2)
    format = path and files.output_format(path, ("npy", "txt") if last else FORMATS)
    particles = particles or mark is not None
    if particles and last:
        raise InputError("--last keeps one state, and so no paths. Give it without --particles.")
    for name, value in (("--colours", colours), ("--size", size)):
        if value is not None and format not in ("png", "pdf", "svg"):
            raise InputError(f"{name} is for a picture. Add -o with a .png, .pdf or .svg file.")
    is_large = path is not None and not particles
    if steps is None:
        steps = 400 if is_large else 39
    if width is None and init is None and not is_large:
        width = 78
    picture = SpaceTime(
        rule,
        steps=steps,
        init=read_start(init, rule.C, hints),
        density=density,
        width=width,
        seed=seed,
        time_down=time_down,
        scale=scale,
        particles=particles,
        mark=mark,
        skip=skip,
        colours=colours,
        size=size,
    )
    data: dict[str, Any] = {
        "expression": str(rule),
        "C": rule.C,
        "r2": rule.r2,
        "steps": steps,
        "skip": skip,
        "seed": picture.seed,
        "command": f"{picture.command} --last" if last else picture.command,
    }
    if as_json:
        _require_room_for_json(picture.start, 1 if last else steps + 1, particles)

    if last:
        state = rule.advance(picture.start, skip + steps)
        _report_state(state, rule.C, path, format == "npy", data if as_json else None)
    else:
        _report_run(picture, rule.C, particles, time_down, path, data if as_json else None)
    if seed is None and picture.seed is not None and not as_json:
        tell(f"To start from the same cells again, add --seed {picture.seed}")


def _require_room_for_json(start: Array, rows: int, particles: bool) -> None:
    paths = int(start.sum(dtype=np.int64)) if particles else 0
    cells = (len(start) + 2 * paths + 5) * rows
    require("cells", 16 * cells, "The JSON takes the room of {} cells", "Write a .npy file.")


def _report_state(
    state: Array, C: int, path: Path | None, as_npy: bool, json: dict[str, Any] | None
) -> None:
    if path:
        with files.writing(path) as stream:
            if as_npy:
                np.save(stream, state)
            else:
                stream.writelines(piece.encode() for piece in spell_ring(state, C))
                stream.write(b"\n")
    if json is not None:
        console.print_json(json | {"last": state.tolist()})
    elif path:
        print(wrote(path))
    else:
        _print_ring(state, C)


def _report_run(
    picture: "SpaceTime",
    C: int,
    particles: bool,
    time_down: bool,
    path: Path | None,
    json: dict[str, Any] | None,
) -> None:
    if path:
        picture.save(path)
    direction = 1 if time_down else -1
    if json is not None:
        if particles:
            json["positions"] = picture.trajectories.tolist()
        console.print_json(json | {"rows": picture.rows.tolist()})
    elif path:
        print(wrote(path))
    elif particles:
        for positions in picture.trajectories[::direction]:
            print(*positions.tolist())
    elif sys.stdout.isatty() and "utf" in sys.stdout.encoding.lower():
        _preview(picture)
    else:
        for row in picture.rows[::direction]:
            _print_ring(row, C)


def _print_ring(ring: Array, C: int) -> None:
    sys.stdout.writelines(spell_ring(ring, C))
    sys.stdout.write("\n")


def _preview(picture: "SpaceTime") -> None:
    """Two rows of cells to a line of text, so that the cells come out square."""
    from rich.console import Console
    from rich.text import Text

    terminal = Console()
    greys = picture.greys()
    if greys.shape[1] > terminal.width:
        tell(f"Showing {terminal.width} of {greys.shape[1]} cells. Use -o to see all.")
    rows = greys[:, : terminal.width].tolist()
    for i in range(0, len(rows), 2):
        line = Text()
        for j, grey in enumerate(rows[i]):
            if terminal.no_color or terminal.color_system is None:
                line.append("█▓▒░ "[round(grey / 63.75)])
            else:
                below = " on #" + f"{rows[i + 1][j]:02x}" * 3 if i + 1 < len(rows) else ""
                line.append("▀", "#" + f"{grey:02x}" * 3 + below)
        terminal.print(line)
