"""Running a rule for many steps: choosing a way, and sharing the work among the cores."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..flows.flow import FlowSum, antichain_of, left_table
from ..flows.tables import outputs
from ..flows.windows import step_by_table
from ..support.advice import has_option, worded
from ..support.integers import Array, as_int
from ..support.limits import require
from ..support.parallel.threads import cores, in_threads
from ..support.plain_or_compiled import use_compiled
from ..support.progress import task
from ..support.stand_ins import takes_stand_ins
from .rings import has_table, step_by_flow

# run(rings, steps, past) advances rows of rings in place. If `past` has a row for each step,
# past[ring, t] receives the state after t + 1 steps.
Run = Callable[[Array, int, Array], None]

_STEP_COST = 4000  # NumPy spends as long on starting a step as on this many cells.
_PLAIN_SPEED = 2 * 10**8  # cells a second
_WORK_AT_A_TIME = 2 * 10**8  # Between these pieces, progress shows and Ctrl-C works.
_WORTH_THREADS = 2 * 10**7  # cell updates; for fewer, starting the threads takes longer
_LAZY_COST = 30  # table look-ups that take as long as one step of one distance


@takes_stand_ins
def history(flow: FlowSum, r2: int, rings: Array, steps: int) -> Array:
    """All states, with an axis for time before that of the cells."""
    steps = as_int("steps", steps)
    rows = np.atleast_2d(rings)
    last = ", or keep only the last state, with " + worded(shell="--last", python="`advance`")
    instead = f"Take fewer steps or cells{last if has_option('last') else ''}."
    require("cells", rows.size * (steps + 1), "The space-time diagram has {} cells", instead)
    past = np.empty((len(rows), steps + 1, rows.shape[1]), rows.dtype)
    past[:, 0] = rows
    _run(flow, r2, rows.copy(), steps, past[:, 1:])
    return past if rings.ndim == 2 else past[0]


@takes_stand_ins
def last_state(flow: FlowSum, r2: int, rings: Array, steps: int) -> Array:
    """The state after so many steps, in memory that does not grow with them."""
    steps = as_int("steps", steps)

    rows = np.atleast_2d(rings).copy()
    _run(flow, r2, rows, steps, np.empty((len(rows), 0, rows.shape[1]), rows.dtype))
    return rows if rings.ndim == 2 else rows[0]


def update_cost(flow: FlowSum) -> int:
    """What one update of a cell counts for, against the limit 'updates'."""
    if has_table(flow.ell, flow.C):
        return 1
    return _LAZY_COST * (flow.ell + 1) ** 2 * max(1, len(antichain_of(flow)))


def plan_steps(flow: FlowSum, rings: Array, steps: int) -> bool:
    """Whether so many steps are worth compiled code. Before many short runs, plan the steps of all
    together. Then the first runs do not take the plain way in vain."""
    plain_seconds = steps * (rings.size + _STEP_COST) * update_cost(flow) / _PLAIN_SPEED
    has_kernel = has_table(flow.ell, flow.C) or 3 * (flow.ell + 1) * flow.C < 2**15
    return has_kernel and use_compiled(plain_seconds)


def _run(flow: FlowSum, r2: int, rings: Array, steps: int, past: Array) -> None:
    work = (rings.size + 64) * update_cost(flow)
    finding = "The run takes as long as {} cell updates"
    require("updates", steps * work, finding, "Take fewer steps or cells.")
    if steps == 0 or rings.size == 0:
        return
    if plan_steps(flow, rings, steps):
        run = _compiled_run(flow, r2, keep=past.size > 0)
    else:
        run = _plain_run(flow, r2)
    share = -(-len(rings) // cores()) if steps * work > _WORTH_THREADS else len(rings)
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


def _plain_run(flow: FlowSum, r2: int) -> Run:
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


def _compiled_run(flow: FlowSum, r2: int, *, keep: bool) -> Run:
    """A compiled run: 64 cells at a time if C = 1 and only the last state is wanted."""
    from .evolution_by_bits_compiled import bit_run
    from .evolution_by_table_compiled import table_run
    from .evolution_by_terms_compiled import term_run

    if not has_table(flow.ell, flow.C):
        return term_run(flow, r2)

    table = outputs(left_table(flow), flow.C)
    r1 = flow.ell - r2
    in_bits = None if keep or flow.C > 1 else bit_run(table, r1, r2)
    return in_bits or table_run(table, r1, r2, flow.C)
