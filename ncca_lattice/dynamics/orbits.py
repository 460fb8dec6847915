"""Where one start leads: the steps until it is on a cycle, and the length of that cycle."""

from __future__ import annotations

import functools
from dataclasses import dataclass

import numpy as np

from ..automata.evolution import history, last_state, update_cost
from ..flows.flow import FlowSum, left_table
from ..flows.tables import outputs
from ..support.errors import InputError
from ..support.integers import Array, readable
from ..support.limits import exceeded, limit
from ..support.progress import task

_AT_A_TIME = 2**22  # cells
_LIMITS = ("orbit", "updates")
_SMALL_RING = 64  # cells
_SMALL_TABLE = 4096
_FEW_UPDATES = 5000


@dataclass(frozen=True)
class Orbit:
    """The end of one run on a ring.

    Attributes
    ----------
    transient : int
        The steps until it is on a cycle.
    period : int
        The steps after which it then repeats. A state that only moves around the ring repeats once
        it is back in its place.
    """

    transient: int
    period: int


def orbit(flow: FlowSum, ring: Array) -> Orbit:
    """By Brent's method, which keeps only a few states."""
    if ring.ndim != 1:
        raise InputError("An orbit starts from one ring, not from several.")
    short = _short_orbit(flow, ring)
    if short is not None:
        return short

    # Two runs, one period apart, first agree on the cycle.
    period = _period(flow, ring)
    behind = ring
    ahead = last_state(flow, flow.r2, ring, period)
    transient = 0
    while True:
        steps = min(transient + 1, _stride(ring))
        first = history(flow, flow.r2, behind, steps)
        second = history(flow, flow.r2, ahead, steps)
        agree = (first == second).all(axis=1)
        if agree.any():
            return Orbit(transient + int(agree.argmax()), period)
        behind = first[-1]
        ahead = second[-1]
        transient += steps


def _short_orbit(flow: FlowSum, ring: Array) -> Orbit | None:
    """A few steps on a small ring, in plain Python. That takes a twentieth of NumPy's time."""
    base = flow.C + 1
    width = len(ring)
    if width > _SMALL_RING or flow.ell > 12 or base ** (flow.ell + 1) > _SMALL_TABLE:
        return None
    table = _outputs(flow)
    size = len(table)
    places = [(i + flow.r2) % width for i in range(-flow.ell, width)]
    cells = tuple(ring.tolist())
    first_seen: dict[tuple[int, ...], int] = {}
    for time in range(min(_FEW_UPDATES // width, _most_steps(flow, ring))):
        if cells in first_seen:
            return Orbit(first_seen[cells], time - first_seen[cells])
        first_seen[cells] = time
        window = 0
        states = []
        for place in places:
            window = (window * base + cells[place]) % size
            states.append(table[window])
        cells = tuple(states[flow.ell :])  # The first ℓ windows were not yet whole.
    return None


@functools.lru_cache(maxsize=8)
def _outputs(flow: FlowSum) -> list[int]:
    return list(outputs(left_table(flow), flow.C).tolist())


def _period(flow: FlowSum, ring: Array) -> int:
    """Mark the state, and look for its return for twice as long as the last time."""
    most = _most_steps(flow, ring)
    mark = ring
    patience = 1
    waited = 0
    total = 0
    with task("Following the orbit, up to its limit", most) as advance:
        while total < most:
            steps = min(patience - waited, _stride(ring), most - total)
            rows = history(flow, flow.r2, ring, steps)[1:]
            returns = np.flatnonzero((rows == mark).all(axis=1))
            if len(returns):
                return waited + int(returns[0]) + 1
            ring = rows[-1]
            waited += steps
            total += steps
            if waited == patience:
                mark = ring
                patience *= 2
                waited = 0
            advance(steps)
    finding = f"No cycle was found in {readable(most)} steps, and more take too many cell updates"
    raise exceeded(min(_LIMITS, key=limit), finding, "Take a narrower ring.")


def _most_steps(flow: FlowSum, ring: Array) -> int:
    return min(map(limit, _LIMITS)) // ((len(ring) + 64) * update_cost(flow))


def _stride(ring: Array) -> int:
    return max(1, min(_AT_A_TIME, limit("cells") // 2) // len(ring))
