"""Flows as small pictures in a diagram's nodes: their tables, their runs or their currents."""

from __future__ import annotations

import itertools
import math
import statistics
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ...automata.rings import as_rings, step_by_flow
from ...dynamics.bounds import bounding_curves, checked_steps
from ...dynamics.curves import Curve
from ...flows.flow import FlowSum, antichain_of
from ...flows.words import all_words, spell, word_index
from ...support.advice import option
from ...support.errors import InputError
from ...support.integers import Array, readable
from ...support.limits import require
from .colours import ink_on, shade
from .labels import sentence
from .scene import CAPTION_SIZE, Caption, Inset, Note, Patch, Polygon
from .sizes import PAGE, text_width

KINDS = ("table", "picture", "current")

_MOST_ENTRIES = 128  # of a table; a larger one is wider than half a page
_ENTRY = 9.0  # points, in a table
_CELL = 1.25  # points, in a run
_RULING = "#999999"
_GREYS = 16  # in a run, if C is larger
# In tenths of a full cell. It is sparse and then dense, and at C = 1 holds each window of 4 cells.
_START = "000900005900309090017890969990999399"
_ROWS = 21
_NAMED = "The name of the flow stands beside it, with a,k for each term m(a,k)."
_PLOT_WIDTH = 38.0  # points, of a plot of the current
_LOWEST_PLOT = 12.0
_USUAL_PLOT = 28.0
_HIGHEST_PLOT = 60.0
_FOR_THE_NOTE = 40.0  # points of a page's height
_FOR_A_LEVEL = 19.0  # likewise, besides its plots
_BAND = "#a9cce8"
_CURVE = "#0c326e"


def insets_for(
    kind: str, flows: Sequence[FlowSum], levels: Sequence[int]
) -> tuple[list[Inset], Note]:
    """An inset for each flow, and the legend that says how to read them."""
    instead = f"Take fewer flows, or {option('labels', 'key')}."
    require("pictured", len(flows), f"The diagram has {{}} nodes with a {kind} each", instead)
    if kind == "current":
        return _currents(flows, levels)
    return _tables(flows) if kind == "table" else _runs(flows)


def table_columns(ell: int, C: int) -> int:
    """A table has a row for each first half of a word, and a column for each second half."""
    return int((C + 1) ** (ell - ell // 2))


def common_start(C: int) -> list[int]:
    return [(2 * int(digit) * C + 9) // 18 for digit in _START]


def _tables(flows: Sequence[FlowSum]) -> tuple[list[Inset], Note]:
    ell, C = flows[0].ell, flows[0].C
    if (C + 1) ** ell > _MOST_ENTRIES:
        raise InputError(
            f"A table of F({ell},{C}) has {readable((C + 1) ** ell)} entries, and a node can show "
            f"{_MOST_ENTRIES}. Take {option('labels', 'picture')}, which needs no table."
        )
    values = np.array([f.table for f in flows])
    columns = table_columns(ell, C)
    shares = (values - values.min()) / max(1, np.ptp(values))
    texts = [[str(x).replace("-", "−") for x in table] for table in values.tolist()]
    width = _entry_width([text for table in texts for text in table])
    insets = [
        _grid(own, [*map(shade, row)], columns, width, [word_index(a, C) for a, _ in terms])
        for own, row, terms in zip(texts, shares, map(antichain_of, flows), strict=True)
    ]
    words = [spell(word, C) or "ε" for word in all_words(ell, C)]
    guide = _grid(words, [shade(0)] * len(words), columns, _entry_width(words), [])
    rest = f"Darker is greater, and the words of the terms are framed. {_NAMED}"
    rows = " / ".join(" ".join(words[i : i + columns]) for i in range(0, len(words), columns))
    note = sentence(f"Each table has a flow's values at these words. {rest}")
    alone = f"Each table has a flow's values at the words {rows}, row by row. {rest}"
    return insets, note._replace(inset=guide, alone=alone)


def _entry_width(texts: list[str]) -> float:
    return max(_ENTRY, 3 + max(text_width(text, CAPTION_SIZE) for text in texts))


def _grid(
    texts: list[str], fills: list[str], columns: int, width: float, framed: list[int]
) -> Inset:
    rows = len(texts) // columns
    boxes = [
        (column * width, (rows - 1 - row) * _ENTRY, width, _ENTRY)
        for row, column in itertools.product(range(rows), range(columns))
    ]
    patches = [
        Patch(
            [box for box, own in zip(boxes, fills, strict=True) if own == fill], fill, _RULING, 0.3
        )
        for fill in dict.fromkeys(fills)
    ]
    if framed:  # The white line inside keeps a frame visible on a dark entry.
        frames = [boxes[i] for i in framed]
        patches.append(
            Patch(
                [(x + 0.8, y + 0.8, w - 1.6, h - 1.6) for x, y, w, h in frames],
                None,
                "#ffffff",
                0.6,
            )
        )
        patches.append(Patch(frames, None, "#000000", 1.1))
    captions = tuple(
        Caption(
            text,
            x + width / 2,
            y + 2.2,
            _RULING if (text, fill) == ("0", shade(0)) else ink_on(fill),
        )
        for text, fill, (x, y, _, _) in zip(texts, fills, boxes, strict=True)
    )
    return Inset(columns * width, rows * _ENTRY, patches, captions)


def _runs(flows: Sequence[FlowSum]) -> tuple[list[Inset], Note]:
    C = flows[0].C
    start = as_rings(common_start(C), C)
    insets = []
    for flow in flows:
        rows = [start]
        while len(rows) < _ROWS:
            rows.append(step_by_flow(rows[-1], flow, flow.r2))
        insets.append(_run(np.array(rows, float) / C, min(C, _GREYS)))
    ring = f"the ring {spell(start.tolist(), C)}" if C <= 9 else "the same ring"
    return insets, sentence(f"Each run starts from {ring}. Time goes up; black is full. {_NAMED}")


def _run(cells: Array, greys: int) -> Inset:
    """Each grey also lies under all darker ones, so that no white seam shows between them."""
    height, width = (_CELL * n for n in cells.shape)
    patches = [Patch([(0, 0, width, height)], "#ffffff", _RULING, 0.3)]
    for level in range(1, greys + 1):
        changes = np.diff(np.round(cells * greys) >= level, prepend=False, append=False)
        ends = np.argwhere(changes).reshape(-1, 4).tolist()
        boxes = [(_CELL * x, _CELL * y, _CELL * (end - x), _CELL) for y, x, _, end in ends]
        if boxes:
            patches.append(Patch(boxes, "#" + f"{round(255 - 255 * level / greys):02x}" * 3))
    return Inset(width, height, patches)


def current_bands(flows: Sequence[FlowSum]) -> tuple[list[Curve], int, int]:
    """The outline of the band between each flow's bounds, and the ends of a common axis."""
    ell, C = flows[0].ell, flows[0].C
    checked_steps(1, ell, C, rules=len(flows))
    bands = [(*lower, *upper[-2:0:-1]) for lower, upper in map(bounding_curves, flows)]
    least = math.floor(min(y for band in bands for _, y in band))
    return bands, least, max(least + 1, math.ceil(max(y for band in bands for _, y in band)))


def _currents(flows: Sequence[FlowSum], levels: Sequence[int]) -> tuple[list[Inset], Note]:
    """All plots have one scale, but each is only as high as its own band needs."""
    bands, _, _ = current_bands(flows)
    unit = _unit([most - least for least, most in map(_range_of, bands)], levels)
    ruled = math.ceil(5 / unit)  # Closer lines would hide the band.
    C = flows[0].C
    lines = "each whole number" if ruled == 1 else f"each multiple of {ruled}"
    text = (
        f"Each plot has the density from 0 to {C} across, and the current upward. All have one "
        f"scale, with a dark line at 0 and a light one at {lines}. In the long run, the current "
        f"of every start lies on the curve, or in the band. {_NAMED}"
    )
    return [_plot(band, C, unit, ruled) for band in bands], sentence(text)


def _unit(spans: list[float], levels: Sequence[int]) -> float:
    """The points for a current of 1. The plots shrink to fit a page, while they stay readable."""
    highest: dict[int, float] = {}
    for span, level in zip(spans, levels, strict=True):
        highest[level] = max(span, highest.get(level, 0))
    on_a_page = (PAGE[1] - _FOR_THE_NOTE - _FOR_A_LEVEL * len(highest)) / sum(highest.values())
    usual = statistics.median(spans)
    unit = min(max(on_a_page, _LOWEST_PLOT / usual), _USUAL_PLOT / usual)
    return min(unit, _HIGHEST_PLOT / max(spans))


def _range_of(band: Curve) -> tuple[float, float]:
    """It holds 0, where each band starts, and is at least 1/2 high."""
    least = float(min(y for _, y in band))
    return least, max(least + 0.5, float(max(y for _, y in band)))


def _plot(band: Curve, C: int, unit: float, ruled: int) -> Inset:
    least, most = _range_of(band)
    height = unit * (most - least) + 3

    def placed(x: Fraction | int, y: Fraction | int) -> tuple[float, float]:
        return float(_PLOT_WIDTH * x / C), float(1.5 + unit * (y - least))

    polygons = []
    for y in range(math.ceil(least / ruled) * ruled, math.floor(most) + 1, ruled):
        ink, width = ("#bbbbbb", 0.3) if y else ("#444444", 0.5)
        polygons.append(Polygon([placed(0, y), placed(C, y)], None, ink, width))
    polygons.append(Polygon([placed(*corner) for corner in band], _BAND, _CURVE, 0.7))
    paper = Patch([(0, 0, _PLOT_WIDTH, height)], "#ffffff")
    return Inset(_PLOT_WIDTH, height, [paper], polygons=tuple(polygons))
