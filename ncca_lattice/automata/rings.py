"""Rings of cells as arrays, with the cells along the last axis: starts and one step."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ..flows.distance import word_array
from ..flows.flow import FlowSum, left_table, left_values
from ..flows.windows import padded, window_indices
from ..flows.words import spell
from ..support.errors import InputError, excerpt
from ..support.integers import Array, as_int, as_int_array, as_real, smallest_dtype
from ..support.limits import limit, require
from ..support.stand_ins import takes_stand_ins

_AT_A_TIME = 2**18  # cells


@takes_stand_ins
def as_rings(cells: Any, C: int) -> Array:
    """One ring or a table of rings, checked, in the narrowest signed type that holds C."""
    if isinstance(cells, str):
        from ..formats.grids import read_cells

        cells = read_cells(cells, C)
    rings = as_int_array("the cells", cells)
    if rings.ndim not in (1, 2) or rings.shape[-1] == 0:
        raise InputError("Give a ring as a list of at least one cell, or several rings as rows.")
    for state in (rings.item(rings.argmin()), rings.item(rings.argmax())) if rings.size else ():
        if not 0 <= state <= C:
            raise InputError(f"A cell has the state {state}, but states lie between 0 and {C}.")
    return rings.astype(smallest_dtype(as_int("To run a rule, C", C, most=2**40)))


def spell_ring(ring: Array, C: int) -> Iterator[str]:
    """Like `spell`, in pieces, so that a wide ring takes little memory."""
    if len(ring) == 1:
        yield spell(ring.tolist(), C)
        return
    for start in range(0, len(ring), _AT_A_TIME):
        cells = ring[start : start + _AT_A_TIME]
        if C <= 9:
            yield (cells + ord("0")).astype(np.uint8).tobytes().decode()
        else:
            yield ("." if start else "") + ".".join(map(str, cells.tolist()))


def as_weights(weights: str | Iterable[float], C: int | None = None) -> tuple[float, ...]:
    """A weight for each state, from numbers or from text such as "0.8, 0.2".

    >>> as_weights("δ = (0.66, 0.17, 0.17)", C=2)
    (0.66, 0.17, 0.17)
    """
    parts: Iterable[Any] = weights
    if isinstance(weights, str):
        parts = re.sub(r"\\br|\\,|[,()\[\]$]", " ", weights.rpartition("=")[2]).split()
    try:
        values = tuple(as_real("A weight", part) for part in parts)
    except (TypeError, ValueError):
        shown = excerpt(str(weights))
        raise InputError(f"The density '{shown}' is not a list of weights such as 3,1.") from None
    if C is not None and len(values) != C + 1:
        raise InputError(
            f"The density needs {C + 1} weights, one for each state from 0 to {C}, "
            f"but has {len(values)}."
        )
    if not (all(value >= 0 for value in values) and 0 < sum(values) < math.inf):
        raise InputError("Density weights must be finite, not negative, and not all zero.")
    return values


def leaning_weights(density: float, C: int) -> tuple[float, ...]:
    """Weights that give about so many particles per cell: each of a cell's C places fills alone.

    >>> leaning_weights(0.2, C=2)
    (0.81, 0.18, 0.01)
    """
    p = density / C
    return tuple(round(math.comb(C, i) * p**i * (1 - p) ** (C - i), 4) for i in range(C + 1))


def random_start(weights: str | Iterable[float], width: int, *, seed: int | None = None) -> Array:
    """A ring of independent cells.

    Parameters
    ----------
    weights : sequence of float or str
        A cell takes the state i with a chance proportional to weights[i].
    width : int
        The number of cells.
    seed : int, optional
        It gives the same ring in every release, and a wider ring extends a narrower one.

    Examples
    --------
    >>> random_start([1, 0, 3], 12, seed=1).tolist()
    [2, 2, 0, 2, 2, 2, 2, 2, 2, 0, 2, 2]
    """
    values = np.array(as_weights(weights))
    width = as_int("width", width, least=1)
    require("cells", 8 * width, "Drawing the start takes the room of {} cells", "Narrow the ring.")
    source = np.random.PCG64(None if seed is None else as_int("seed", seed))
    bounds = np.cumsum(values)
    ring = np.empty(width, smallest_dtype(len(values) - 1))
    for start in range(0, width, _AT_A_TIME):
        # NumPy promises a stable stream for the raw bits alone.
        chances = (source.random_raw(min(_AT_A_TIME, width - start)) >> 11) / 2.0**53
        ring[start : start + _AT_A_TIME] = np.searchsorted(bounds / bounds[-1], chances, "right")
    return ring


def has_table(ell: int, C: int) -> bool:
    """Whether a rule table is within the limit."""
    return bool((C + 1) ** (ell + 1) <= limit("table"))


def left_flows(flow: FlowSum, line: Array) -> Array:
    """The left flow at each word that fits into a line of cells. Large flows need no table."""
    if has_table(flow.ell, flow.C):
        return left_table(flow).take(window_indices(line, flow.ell, flow.C))
    words = np.lib.stride_tricks.sliding_window_view(line, flow.ell, axis=-1)
    rows = words.reshape(math.prod(words.shape[:-1]), flow.ell)
    dtype = word_array([], flow.ell, flow.C).dtype
    parts = np.array_split(rows, rows.size // 2**18 + 1)
    values = np.concatenate([left_values(flow, part.astype(dtype)) for part in parts])
    return values.reshape(words.shape[:-1])


def step_by_flow(rings: Array, flow: FlowSum, r2: int) -> Array:
    """The next state, from the flows into and out of each cell (Redeker, section 3.1)."""
    line = padded(rings, flow.ell - r2, r2)
    flows = left_flows(flow, line)
    result: Array = line[..., flow.ell :] + flows[..., :-1] - flows[..., 1:]
    return result.astype(rings.dtype)
