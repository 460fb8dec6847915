"""What all of our matplotlib figures share: one style, and files that are the same on every run."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from ..support import files
from ..support.errors import InputError
from .plot_text import as_written

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FORMATS = ("png", "pdf", "svg")
FONT = "STIXGeneral"  # It comes with matplotlib, so every machine draws the same picture.
TEXT_WIDTH = 4.72  # inches; of LaTeX's article class
_NO_ROOM = "constrained_layout not applied"  # the start of a warning of matplotlib

MARKERS = "os^Dv<>"  # With these, curves differ in grey print too.
DASHES = ("-", "--", "-.", ":")
STYLE = {
    "font.family": [FONT, "DejaVu Sans"],
    "font.size": 9,
    "text.parse_math": False,
    "mathtext.fontset": "stix",
    "axes.linewidth": 0.6,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "svg.hashsalt": "ncca_lattice",
    "pdf.fonttype": 42,
}


@contextmanager
def styled() -> Iterator[None]:
    """Our style in place of the user's."""
    from matplotlib import style

    with style.context(["default", STYLE]):
        yield


def picture_of(figure: Figure, format: str, note: str = "") -> bytes:
    """The file, with the note in its metadata. Journals refuse the Type 3 fonts that matplotlib
    would write by default."""
    from matplotlib import rc_context

    metadata: dict[str, dict[str, Any]] = {
        "png": {"Comment": note},
        "pdf": {"Subject": note, "CreationDate": None},
        "svg": {"Description": note, "Date": None},
    }
    # The usual level takes a second longer on a dense diagram.
    packing: dict[str, Any] = {"pil_kwargs": {"compress_level": 3}} if format == "png" else {}
    stream = io.BytesIO()
    with rc_context({key: STYLE[key] for key in ("pdf.fonttype", "svg.hashsalt")}):
        figure.savefig(stream, format=format, metadata=metadata[format], dpi="figure", **packing)
    return stream.getvalue()


@contextmanager
def saved_figure(
    path: files.PathLike, note: str = "", dpi: int = 240, **options: Any
) -> Iterator[Figure]:
    """A figure in our style that is saved at the end of the block."""
    format = files.output_format(path, FORMATS)
    from matplotlib.figure import Figure

    with styled():
        figure = Figure(dpi=dpi, **options)
        yield figure
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("error", _NO_ROOM)
                picture = picture_of(figure, format, note)
        except UserWarning as warning:
            if not str(warning).startswith(_NO_ROOM):
                raise
            raise InputError("The plot's text leaves no room at this size. Enlarge it.") from None
        files.write(path, picture)


def axes_or_new(ax: Axes | None, size: tuple[float, float]) -> Axes:
    """The user's `Axes`, or those of a new pyplot figure, which a notebook shows."""
    from matplotlib.axes import Axes

    if ax is None:
        from matplotlib import pyplot

        return pyplot.figure(figsize=size, layout="constrained").add_subplot()
    if not isinstance(ax, Axes):
        raise InputError(f"`ax` is one matplotlib Axes, not a {type(ax).__name__}.")
    return ax


def drawn(
    on_figure: Callable[[Figure], Axes],
    on_axes: Callable[[Axes], Axes],
    size: tuple[float, float],
    path: files.PathLike | None,
    ax: Axes | None,
    note: str,
    own_size: tuple[float, float] | None,
) -> Axes:
    """Draw on the user's axes, or else on a figure: one for the file, or a new one of pyplot."""
    if ax is not None and own_size is not None:
        raise InputError("`ax` has a size already. Leave `size` out.")
    on_screen = own_size or (1.3 * size[0], 1.3 * size[1])
    size = own_size or size
    if ax is None and path is None:
        from matplotlib import pyplot

        return on_figure(pyplot.figure(figsize=on_screen, layout="constrained"))
    if ax is None and path is not None:
        with saved_figure(path, note, figsize=size, layout="constrained") as figure:
            return on_figure(figure)
    format = None if path is None else files.output_format(path, FORMATS)
    axes = on_axes(axes_or_new(ax, size))
    whole = axes.get_figure(root=True)
    if path is not None and format and whole:
        files.write(path, picture_of(whole, format, note))
    return axes


def label_axes(axes: Axes, *, short: bool = False) -> None:
    """Those of a fundamental diagram."""
    axes.set_xlabel("density ρ" if short else "density ρ (particles per cell)")
    axes.set_ylabel("current J" if short else "current J (particles per step)")
    as_written([axes.xaxis.label, axes.yaxis.label])
