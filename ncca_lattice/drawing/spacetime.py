"""`SpaceTime`: the evolution of a ring as a picture that says how to remake it."""

from __future__ import annotations

import base64
import html
import io
import secrets
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..automata.particles import require_paths, trajectories
from ..automata.rings import as_rings, as_weights, random_start
from ..flows.words import spell
from ..rules.catalogue import misprint_note, usual_weights
from ..rules.rule import Rule
from ..support import files
from ..support.advice import option
from ..support.errors import InputError
from ..support.integers import Array, as_int
from ..support.limits import require
from ..support.progress import tell
from .canvas import axes_or_new, picture_of, styled
from .lengths import Size, as_size
from .particle_paths import draw_paths, places
from .state_colours import Colours, add_key, checked_colours, greys_of, shown

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMATS = ("png", "pdf", "svg", "npy")
_WANTED_PIXELS = 800
_IN_A_NOTEBOOK = 520
_SCREEN_DPI = 130
_MOST_PIXELS = 4000  # in the side of a figure
_PRINT_DPI = 600  # At 8 cm, each of 400 cells is then 3 pixels wide.


class SpaceTime:
    """A run of a rule, as a picture that says how to remake it.

    As in the paper, time goes up, white is empty and black is full.

    Parameters
    ----------
    rule : Rule
        The automaton.
    steps : int, default 400
        The number of steps.
    init : array_like or str, optional
        The cells at time 0, in place of a random start.
    density : sequence of float or str, optional
        A weight for each state of a random start. The default is that of the catalogue, or else
        equal weights.
    width : int, optional
        The cells of a random start; by default 400.
    seed : int, optional
        That of a random start. Without one, a seed is drawn and recorded.
    time_down : bool, default False
        Put time 0 on top.
    scale : int, optional
        The pixels in a cell's side. The default makes the picture about 800 pixels large.
    particles : bool, default False
        Draw the particles' paths over paler cells.
    mark : int, optional
        Make this particle's path stand out. They are numbered from 0, from the left in the first
        row.
    skip : int, default 0
        Run so many steps before the first row. They take no memory.
    colours : sequence, optional
        One of matplotlib's colours for each state, from 0 to C, in place of the greys.
    size : str or pair, optional
        Make a figure of this width and height, as in "8.4x5cm", with axes and a key to the states.
        The cells fill the axes, and so need not be square. Without a size the picture is bare.

    Examples
    --------
    >>> picture = SpaceTime(Rule.parse("traffic"), steps=50, density=[3, 1], width=80, seed=7)
    >>> picture.rows.shape
    (51, 80)
    >>> print(picture.command)
    ncca-lattice simulate "m(1,0;1)" --C 1 --density 3,1 --width 80 --seed 7 --steps 50
    """

    _particles: bool = False  # A pickle may lack these five.
    _skip: int = 0
    _mark: int | None = None
    _colours: Colours | None = None
    _inches: tuple[float, float] | None = None

    def __init__(
        self,
        rule: Rule,
        *,
        steps: int = 400,
        init: ArrayLike | None = None,
        density: str | Iterable[float] | None = None,
        width: int | None = None,
        seed: int | None = None,
        time_down: bool = False,
        scale: int | None = None,
        particles: bool = False,
        mark: int | None = None,
        skip: int = 0,
        colours: str | Iterable[Any] | None = None,
        size: Size | None = None,
    ) -> None:
        if size is not None and scale is not None:
            raise InputError(f"Give either {option('size')} or {option('scale')}.")
        self._rule = rule
        self._colours = None if colours is None else checked_colours(colours, rule.C)
        self._inches = as_size(size)
        self._steps = as_int("steps", steps)
        self._time_down = time_down
        self._skip = as_int("skip", skip)
        width = None if width is None else as_int("width", width, least=1)
        self._scale = None if scale is None else as_int("scale", scale, least=1)
        if init is None:
            if density is None:
                require(
                    "table",
                    rule.C + 1,
                    "A random start needs {} weights",
                    f"Give {option('init')}.",
                )
            if density is None:
                weights = usual_weights(rule)
            else:
                weights = as_weights(density, rule.C)
            note = misprint_note(rule, weights)
            if note and density is None:
                tell(f"note: {note}")
            self._seed: int | None = (
                secrets.randbelow(10**6) if seed is None else as_int("seed", seed)
            )
            self._start = random_start(weights, 400 if width is None else width, seed=self._seed)
            self._flags = f"--density {weights_text(weights)} --width {len(self._start)}"
            self._flags += f" --seed {self._seed}"
        else:
            self._seed = None
            self._start = as_rings(init, rule.C)
            if density is not None or width not in (None, len(self._start)):
                raise InputError(
                    f"Give the start either by {option('init')}, or by {option('density')} and "
                    f"{option('width')}."
                )
            if self._start.ndim != 1:
                raise InputError("A picture starts from one ring, not from several.")
            self._flags = f"--init {spell(self._start.tolist(), rule.C)}"
        self._particles = bool(particles) or mark is not None
        if mark is not None:
            self._mark = as_int("mark", mark)
            many = int(self._start.sum(dtype=np.int64))
            if self._mark >= many:
                raise InputError(
                    f"There is no particle {self._mark}: the start has {many}, numbered from 0."
                )

    @property
    def start(self) -> Array:
        """The state at time 0."""
        return self._start.copy()

    @property
    def seed(self) -> int | None:
        """The seed of the random start; None if the cells were given."""
        return self._seed

    @cached_property
    def rows(self) -> Array:
        """The states, the earliest first."""
        return self._rule.evolve(self._rule.advance(self._start, self._skip), self._steps)

    @cached_property
    def trajectories(self) -> Array:
        """The position of each particle at each time, as `Rule.trajectories` gives it."""
        require_paths(self._start, self._steps)
        return trajectories(self._rule.two_sided, self.rows)

    @property
    def command(self) -> str:
        """The command line that remakes the picture, once `-o FILE` is added."""
        flags = f"--C {self._rule.C} {self._flags} --steps {self._steps}"
        options = {
            f"--skip {self._skip}": self._skip,
            "--time-down": self._time_down,
            f"--scale {self._scale}": self._scale is not None,
            "--particles": self._particles,
            f"--mark {self._mark}": self._mark is not None,
        }
        flags = " ".join([flags, *(option for option, is_set in options.items() if is_set)])
        if self._colours:
            flags += f' --colours "{",".join(self._colours)}"'
        if self._inches:
            width, height = (round(2.54 * side, 4) for side in self._inches)
            flags += f" --size {width:g}x{height:g}cm"
        return f'ncca-lattice simulate "{self._rule}" {flags}'

    def greys(self) -> Array:
        """A byte for each cell, top row first: 255 is empty and 0 is full."""
        return greys_of(self._from_the_top, self._rule.C)

    def png(self) -> bytes:
        """The picture as PNG, with `command` in its comment."""
        from PIL import Image, PngImagePlugin

        if self._inches or self._particles:
            return self._painted("png")
        info = PngImagePlugin.PngInfo()
        stream = io.BytesIO()
        info.add_text("Title", str(self._rule))
        info.add_text("Comment", self.command)
        Image.fromarray(self._pixels()).save(stream, "png", pnginfo=info, compress_level=3)
        return stream.getvalue()

    def save(self, path: files.PathLike) -> None:
        """Write the picture to a file, in the format that its extension names.

        Parameters
        ----------
        path : str or path
            A .png, .pdf or .svg records `command`. A .npy file gets the `rows`, or with `particles`
            the `trajectories`.
        """
        format = files.output_format(path, FORMATS)
        if format == "npy":
            with files.writing(path) as stream:
                np.save(stream, self.trajectories if self._particles else self.rows)
        elif self._inches or self._particles:
            files.write(path, self._painted(format))
        else:
            files.write(path, {"png": self.png, "svg": self._svg, "pdf": self._pdf}[format]())

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw with matplotlib.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default in a new pyplot figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes, with the cell as x and the time as y.

        Examples
        --------
        >>> from matplotlib.figure import Figure
        >>> picture = SpaceTime(Rule.parse("traffic"), init="1100", steps=3)
        >>> axes = picture.plot(Figure().add_subplot())
        """
        axes = axes_or_new(ax, self._inches or (5.5, 5))
        self._paint(axes, 72 * axes.bbox.width / axes.figure.dpi / len(self._start))
        axes.set(xlabel="cell", ylabel="time")
        axes.locator_params(integer=True)
        if self._inches:
            axes.set_aspect("auto")
            axes.spines[:].set_visible(True)
            add_key(axes, self._rule.C, self._colours, is_pale=self._particles)
        return axes

    def _repr_png_(self) -> bytes:
        return self.png()

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, bytes], dict[str, dict[str, int]]]:
        height, width = self._size()[:2]
        if self._inches:
            width, height = (round(_SCREEN_DPI * side) for side in self._inches)
        shrink = min(1, _IN_A_NOTEBOOK / max(height, width))
        sides = {"width": max(1, round(width * shrink)), "height": max(1, round(height * shrink))}
        return {"image/png": self.png()}, {"image/png": sides}

    def _paint(self, axes: Axes, points_a_cell: float) -> None:
        height, width = self.rows.shape
        first = self._skip - 0.5
        last = self._skip + height - 0.5
        times = (last, first) if self._time_down else (first, last)
        placing: dict[str, Any] = {
            "origin": "upper",
            "interpolation": "none" if points_a_cell > 1 else "auto",
            "extent": (-0.5, width - 0.5, times[0], times[1]),
        }
        if self._colours or self._inches:
            axes.imshow(self._coloured(), **placing)
        else:
            darkest = -600 if self._particles else 0
            axes.imshow(self.greys(), "gray", vmin=darkest, vmax=255, **placing)
        if self._particles:
            finding = "Drawing the paths takes the room of {} cells"
            many = int(self._start.sum(dtype=np.int64))
            require("cells", 200 * height * many, finding, "Take fewer steps or particles.")
            line_width = min(1.2, points_a_cell / (3 + 2 * self._rule.C))
            xs = places(self.trajectories, self.rows)
            draw_paths(axes, xs, self._skip + np.arange(height), width, self._mark, line_width)
        axes.set(xlim=(-0.5, width - 0.5), ylim=times)

    @property
    def _from_the_top(self) -> Array:
        return self.rows if self._time_down else self.rows[::-1]

    def _coloured(self) -> Array:
        return shown(self._from_the_top, self._rule.C, self._colours, is_pale=self._particles)

    def _painted(self, format: str) -> bytes:
        if self._inches:
            return self._with_axes(format, self._inches)
        return self._with_paths(format)

    def _with_axes(self, format: str, inches: tuple[float, float]) -> bytes:
        from matplotlib.figure import Figure

        cells = (self._steps + 1) * len(self._start)
        require("cells", 40 * cells, "The figure takes the room of {} cells", "Take fewer steps.")
        dpi = min(_PRINT_DPI, _MOST_PIXELS / max(inches))
        with styled():
            figure = Figure(figsize=inches, dpi=dpi, layout="constrained")
            self.plot(figure.add_subplot())
            return picture_of(figure, format, self.command)

    def _with_paths(self, format: str) -> bytes:
        from matplotlib.figure import Figure

        height, width, scale = self._size()
        require("cells", 40 * height * width, "The picture takes the room of {} cells")
        with styled():
            figure = Figure(figsize=((width + 0.01) / 144, (height + 0.01) / 144), dpi=144)
            axes = figure.add_axes((0, 0, 1, 1))
            self._paint(axes, max(scale / 2, 1.01))
            axes.set_axis_off()
            return picture_of(figure, format, self.command)

    def _size(self) -> tuple[int, int, int]:
        """The pixels in the height, in the width and in a cell's side."""
        height = self._steps + 1
        width = len(self._start)
        scale = self._scale or max(1, min(16, round(_WANTED_PIXELS / max(height, width))))
        return height * scale, width * scale, scale

    def _pixels(self) -> Array:
        height, width, scale = self._size()
        instead = f"Take fewer steps or cells, or less {option('scale')}."
        # The encoder keeps some bytes for each row, and several copies of one row.
        room = (height + 8) * (width + 16) * (4 if self._colours else 1)
        require("cells", room, "The picture takes the room of {} cells", instead)
        cells = self._coloured() if self._colours else self.greys()
        return cells if scale == 1 else cells.repeat(scale, axis=0).repeat(scale, axis=1)

    def _svg(self) -> bytes:
        height, width, _ = self._size()
        size = f'width="{width}" height="{height}"'
        return (
            '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
            f'{size} viewBox="0 0 {width} {height}">\n'
            f"<title>{html.escape(str(self._rule))}</title>\n"
            f"<desc>{html.escape(self.command, quote=False)}</desc>\n"
            f'<image {size} image-rendering="optimizeSpeed" style="image-rendering:pixelated" '
            f'xlink:href="data:image/png;base64,{base64.b64encode(self.png()).decode()}"/>\n'
            "</svg>\n"
        ).encode()

    def _pdf(self) -> bytes:
        from matplotlib.figure import Figure

        pixels = self._pixels()
        stream = io.BytesIO()
        require("cells", 40 * pixels.size, "The PDF takes the room of {} cells", "Write a .png.")
        metadata = {"Title": str(self._rule), "Subject": self.command, "CreationDate": None}
        with styled():
            figure = Figure(figsize=(pixels.shape[1] / 144, pixels.shape[0] / 144))
            axes = figure.add_axes((0, 0, 1, 1))
            in_colour = pixels if self._colours else np.dstack([pixels] * 3)
            axes.imshow(in_colour, interpolation="none", aspect="auto")
            axes.set_axis_off()
            figure.savefig(stream, format="pdf", metadata=metadata)
        return stream.getvalue()


def weights_text(weights: Iterable[float]) -> str:
    """Weights as `--density` takes them, with nothing rounded."""
    return ",".join(repr(float(weight)).removesuffix(".0") for weight in weights)
