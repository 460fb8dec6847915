"""What to tell a user whose drawing cannot be read. A size or labels that we name have been
tried."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...support.advice import a_part, option, worded
from ...support.errors import InputError
from ..lengths import CM
from . import labels
from .scene import Drawing
from .sizes import PAGE
from .tracing import merged_edges

_FEW_EDGES = 120  # With more, each try takes too long, and the edges tangle at any size.
_FEW_NODES = 150  # of a lattice that is tried with a key
_LEGIBLE = 7  # points


class Setting(NamedTuple):
    """What a user can change. `layout` is None for the user's own places."""

    labels: str
    layout: str | None
    width: float | None
    height: float | None


Draw = Callable[[Setting], Drawing]


def about_merged_edges(drawing: Drawing, setting: Setting, draw: Draw) -> str:
    """A warning, if not every edge can be traced."""
    merged = merged_edges(drawing)
    if not merged:
        return ""
    share = f"{len(merged):,} of the {len(drawing.edges):,} edges"
    finding = f"{share} run into others, and cannot be traced."
    return f"{finding} {_way_out(drawing, setting, draw, must_fit=False)}"


def about_the_size(drawing: Drawing, setting: Setting, draw: Draw) -> str:
    """A note, if the drawing would be illegible when shrunk to a page."""
    font_size = drawing.scene.font_size * _share_on_a_page(drawing)
    if font_size >= _LEGIBLE:
        return ""
    if setting.labels == "none":
        loss = "its dots would merge"
    else:
        loss = f"its text would be {font_size:.1f} pt"
    finding = (
        f"The picture is {drawing.width:,.0f} × {drawing.height:,.0f} pt. Shrunk to a page, {loss}."
    )
    return f"{finding} {_way_out(drawing, setting, draw, must_fit=True)}"


def _share_on_a_page(drawing: Drawing) -> float:
    return min(PAGE[0] / drawing.width, PAGE[1] / drawing.height)


def _way_out(drawing: Drawing, setting: Setting, draw: Draw, *, must_fit: bool) -> str:
    for other in _alternatives(drawing, setting, must_fit):
        try:
            tried = draw(other)
        except InputError:
            continue
        fits = _share_on_a_page(tried) > 0.99
        if (fits or not must_fit) and not merged_edges(tried):
            gain = "it fits a page, and each edge" if fits else "each edge"
            return f"With {_changes(setting, other)}, {gain} can be traced."
    page = worded(shell="-o FILE.html", python="an .html file")
    return f"To follow each edge, explore it as {page}. For print, draw {a_part()}."


def _alternatives(drawing: Drawing, setting: Setting, must_fit: bool) -> Iterator[Setting]:
    """The smallest change first."""
    scene = drawing.scene
    if len(scene.edges) <= _FEW_EDGES:
        if must_fit:
            yield setting._replace(width=_in_half_cm(PAGE[0] - 1), height=_in_half_cm(PAGE[1] - 5))
        else:
            if 1.4 * drawing.height < PAGE[1]:
                yield setting._replace(height=_in_half_cm(1.4 * drawing.height))
            for factor in (1.15, 1.3, 1.6):
                yield setting._replace(width=_in_half_cm(factor * drawing.width))
        for kind in labels.smaller_kinds(setting.labels):
            yield setting._replace(labels=kind)
    if scene.graded and len(scene.nodes) <= _FEW_NODES:
        layout = None if setting.layout is None else "symmetric"
        keyed = Setting("key", layout, width=None, height=None)
        if keyed != setting:
            yield keyed


def _in_half_cm(length: float) -> float:
    return math.ceil(2 * length / CM) * CM / 2


def _changes(old: Setting, new: Setting) -> str:
    options = []
    if new.layout != old.layout:
        options.append(option("layout", new.layout))
    if new.labels != old.labels:
        options.append(option("labels", new.labels))
    for name in ("width", "height"):
        length = getattr(new, name)
        if length not in (None, getattr(old, name)):
            options.append(option(name, f"{round(length / CM, 1):g}cm"))
    text = worded(shell=" ", python=", ").join(options)
    has_no_size = new.width is None and new.height is None
    if has_no_size and (old.width or old.height):
        return f"{text} and no size" if text else "no size"
    return text
