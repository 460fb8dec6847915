"""Where one start leads: the steps until it is on a cycle, and the length of that cycle."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..automata.evolution import history, last_state, update_cost
from ..flows.flow import FlowSum
from ..support.errors import InputError
from ..support.integers import Array, readable
from ..support.limits import exceeded, limit
from ..support.progress import task

_AT_A_TIME = 2**22  # cells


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
    period = _period(flow, ring)
    behind, ahead, transient = ring, last_state(flow, flow.r2, ring, period), 0
    while True:  # Two runs, one period apart, first agree on the cycle.
        steps = min(transient + 1, _stride(ring))
        first, second = (history(flow, flow.r2, start, steps) for start in (behind, ahead))
        if (agree := (first == second).all(axis=1)).any():
            return Orbit(transient + int(agree.argmax()), period)
        behind, ahead, transient = first[-1], second[-1], transient + steps


def _period(flow: FlowSum, ring: Array) -> int:
    """Mark the state, and look for its return for twice as long as the last time."""
    name = min("orbit", "updates", key=limit)
    most = limit(name) // ((len(ring) + 64) * update_cost(flow))
    mark, patience, waited, total = ring, 1, 0, 0
    with task("Following the orbit, up to its limit", most) as advance:
        while steps := min(patience - waited, _stride(ring), most - total):
            rows = history(flow, flow.r2, ring, steps)[1:]
            if len(returns := np.flatnonzero((rows == mark).all(axis=1))):
                return waited + int(returns[0]) + 1
            ring, waited, total = rows[-1], waited + steps, total + steps
            if waited == patience:
                mark, patience, waited = ring, 2 * patience, 0
            advance(steps)
    finding = f"No cycle was found in {readable(most)} steps, and more take too many cell updates"
    raise exceeded(name, finding, "Take a narrower ring.")


def _stride(ring: Array) -> int:
    return max(1, min(_AT_A_TIME, limit("cells") // 2) // len(ring))
