"""Running a rule for many steps: choosing a way, and sharing the work among the cores."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable

import numpy as np

from ..flows.flow import FlowSum, left_table
from ..flows.tables import outputs
from ..flows.windows import padded, step_by_table
from ..flows.words import place_values
from ..support.integers import Array, as_int, smallest_dtype
from ..support.limits import limit, require
from ..support.progress import task
from ..support.threads import cores, in_threads
from .rings import has_table, step_by_flow

# run(rings, steps, past) advances rows of rings in place. If `past` has a row for each step,
# past[ring, t] receives the state after t + 1 steps.
Run = Callable[[Array, int, Array], None]

_STEP_COST = 1000  # NumPy spends as long on starting a step as on this many cells.
_QUICK_WORK = 20_000  # For so little, planning the run would take longer than the run.
_PLAIN_WORK = 10**6  # So little is done before compiled code could load.
_PLAIN_WORK_IF_LOADED = 10**5
_WORK_AT_A_TIME = 2 * 10**8  # Between these pieces, progress shows and Ctrl-C works.
_LAZY_COST = 30  # table look-ups that take as long as one step of one distance


def history(flow: FlowSum, r2: int, rings: Array, steps: int) -> Array:
    """All states, with an axis for time before that of the cells."""
    steps, rows = as_int("steps", steps), np.atleast_2d(rings)
    instead = "Take fewer steps or cells, or keep only the last state (--last)."
    require("cells", rows.size * (steps + 1), "The space-time diagram has {} cells", instead)
    past = np.empty((len(rows), steps + 1, rows.shape[1]), rows.dtype)
    past[:, 0] = rows
    _run(flow, r2, rows.copy(), steps, past[:, 1:])
    return past if rings.ndim == 2 else past[0]


def last_state(flow: FlowSum, r2: int, rings: Array, steps: int) -> Array:
    """The state after so many steps, in memory that does not grow with them."""
    steps = as_int("steps", steps)
    is_short = rings.ndim == 1 and steps * (len(rings) + _STEP_COST) < _QUICK_WORK
    if is_short and steps and (quick := _quick_step(flow, r2, len(rings), limit("table"))):
        _require_updates(steps * (len(rings) + 64))
        table, line, places = quick
        for _ in range(steps):
            rings = table.take(np.correlate(rings.take(line), places))
        return rings
    rows = np.atleast_2d(rings).copy()
    _run(flow, r2, rows, steps, np.empty((len(rows), 0, rows.shape[1]), rows.dtype))
    return rows if rings.ndim == 2 else rows[0]


@functools.lru_cache(maxsize=64)
def _quick_step(
    flow: FlowSum, r2: int, width: int, most_entries: int
) -> tuple[Array, Array, Array] | None:
    """For users' loops over a small rule: its table, the cells that the windows of a ring pass
    through, and the weight of each letter in a window."""
    if (flow.C + 1) ** (flow.ell + 1) > min(_QUICK_WORK, most_entries):
        return None
    table = outputs(left_table(flow), flow.C).astype(smallest_dtype(flow.C))
    return table, padded(np.arange(width), flow.ell - r2, r2), place_values(flow.ell + 1, flow.C)


def _require_updates(work: int) -> None:
    require(
        "updates", work, "The run takes as long as {} cell updates", "Take fewer steps or cells."
    )


def update_cost(flow: FlowSum) -> int:
    """What one update of a cell counts for, against the limit 'updates'."""
    lazy_cost = _LAZY_COST * (flow.ell + 1) ** 2 * len(flow.terms)
    return 1 if has_table(flow.ell, flow.C) else lazy_cost


def _run(flow: FlowSum, r2: int, rings: Array, steps: int, past: Array) -> None:
    work = (rings.size + 64) * update_cost(flow)
    _require_updates(steps * work)
    if steps == 0 or rings.size == 0:
        return
    is_loaded = f"{__package__}.evolution_compiled" in sys.modules
    plain_work = _PLAIN_WORK_IF_LOADED if is_loaded else _PLAIN_WORK
    if not has_table(flow.ell, flow.C) or steps * (rings.size + _STEP_COST) < plain_work:
        run = plain_run(flow, r2)
    else:
        run = compiled_run(flow, r2, keep=past.size > 0)
    share = -(-len(rings) // cores())
    parts = [slice(first, first + share) for first in range(0, len(rings), share)]
    stride = max(1, _WORK_AT_A_TIME // work)
    with task("Running", steps) as advance:
        for start in range(0, steps, stride):
            many = min(stride, steps - start)
            jobs = [(rings[part], many, past[part, start : start + many]) for part in parts]
            if len(jobs) == 1:
                run(*jobs[0])
            else:
                list(in_threads(lambda job: run(*job), jobs))
            advance(many)


def plain_run(flow: FlowSum, r2: int) -> Run:
    """A run in NumPy. Without a table, it evaluates the flow only on the words that occur."""
    table = outputs(left_table(flow), flow.C) if has_table(flow.ell, flow.C) else None

    def run(rings: Array, steps: int, past: Array) -> None:
        for t in range(steps):
            if table is None:
                rings[:] = step_by_flow(rings, flow, r2)
            else:
                rings[:] = step_by_table(rings, table, flow.ell - r2, r2, flow.C)
            if past.size:
                past[:, t] = rings

    return run


def compiled_run(flow: FlowSum, r2: int, *, keep: bool) -> Run:
    """A compiled run: 64 cells at a time if C = 1 and only the last state is wanted."""
    from .evolution_bits import bit_run
    from .evolution_compiled import table_run

    table, r1 = outputs(left_table(flow), flow.C), flow.ell - r2
    in_bits = None if keep or flow.C > 1 else bit_run(table, r1, r2)
    return in_bits or table_run(table, r1, r2, flow.C)
