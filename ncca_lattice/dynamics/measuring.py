"""Running a rule from random starts at several densities: what `current` and `phases` share."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..automata.evolution import history, last_state, plan_steps, update_cost
from ..automata.rings import as_weights, left_flows
from ..flows.flow import FlowSum
from ..support.errors import InputError, excerpt
from ..support.integers import Array, as_int, as_real
from ..support.limits import require
from ..support.progress import tracked
from . import starts as random_starts

WeightsLike = str | Iterable[float]


class Effort(NamedTuple):
    width: int
    transient: int
    steps: int
    starts: int
    seed: int

    def checked(self) -> Effort:
        least = {"width": 1, "steps": 1, "starts": 1}
        return Effort(*(as_int(name, x, least.get(name, 0)) for name, x in self._asdict().items()))


class Run(NamedTuple):
    """The runs at one density. Each array has a row for each start."""

    density: float
    halfway: Array  # the state in the middle of the transient
    last: Array  # and at its end
    crossings: Array  # in the steps after that, over all boundaries


def measure(
    flow: FlowSum,
    densities: Iterable[float] | None,
    weights: WeightsLike | None,
    effort: Effort,
    *,
    in_places: bool,
    init: Array | None = None,
) -> Iterator[Run]:
    """Without densities, it takes the one that the weights have, or else 61 from 0 to C. Without
    weights, the starts are `in_places`, or else have equal weights. The rings in `init` replace all
    of that."""
    width, transient, steps, starts, seed = effort
    less = "Take fewer cells, steps, starts or densities."
    cells = 16 * (width + flow.ell + 8) * max(flow.C, starts * steps)
    require("cells", cells, "A run holds {} cells", less)
    if weights is None:
        given = np.ones(flow.C + 1)
    else:
        given = np.array(as_weights(weights, flow.C))
    if init is not None:
        wanted = [float(init[0].mean())]
    elif densities is not None:
        wanted = [as_real("A density", x) for x in densities]
    elif weights is not None:
        wanted = [float(given @ np.arange(flow.C + 1) / given.sum())]
    else:
        wanted = [i * flow.C / 60 for i in range(61)]
    require_densities(wanted, flow.C)
    if densities is not None:
        for density in wanted:
            random_starts.require_reachable(given, density)
    work = len(wanted) * starts * (width + 64) * (transient + 20 * steps) * update_cost(flow)
    require("updates", work, "The measurement takes as long as {} cell updates", less)

    for density in tracked(wanted, "Measuring", len(wanted)):
        if init is not None:
            rings = init
        elif in_places and weights is None:
            rings = random_starts.in_random_places(
                round(density * width), width, flow.C, starts, seed
            )
        else:
            rings = random_starts.with_weights(given, round(density * width), width, starts, seed)
        particles = int(rings[0].sum(dtype=np.int64))
        halfway = last_state(flow, flow.r2, rings, transient // 2)
        last = last_state(flow, flow.r2, halfway, transient - transient // 2)
        yield Run(particles / width, halfway, last, crossings_after(flow, last, steps))


def crossings_after(flow: FlowSum, rings: Array, steps: int) -> Array:
    """For each ring, the particles that cross any boundary to the right in the next steps.

    It is enough to watch one boundary: what crosses the next is less by what the cell between them
    gains. And around a ring, the two-sided flow is the left flow less r2 times the particles.
    """
    rows = history(flow, 0, rings, steps)
    width = rings.shape[1]
    words = rows[:, :-1, np.arange(-flow.ell, 0) % width]
    at_first = left_flows(flow, words).sum(axis=(1, 2), dtype=np.int64)
    gains = rows[:, -1].astype(np.int64) - rings
    particles = rings.sum(axis=1, dtype=np.int64)
    boundaries_after = np.arange(width)[::-1]
    by_left_flow = width * at_first - gains @ boundaries_after
    return np.asarray(by_left_flow - flow.r2 * particles * steps)


def mean_currents(
    flows: Sequence[FlowSum], C: int, densities: Sequence[float], effort: Effort
) -> Iterator[Array]:
    """For each flow, the current at each density as `measure` finds it from random places. The
    starts are made once, and all those of one flow run together."""
    width, transient, steps, starts, seed = effort
    many = (round(density * width) for density in densities)
    rings = np.vstack([random_starts.in_random_places(n, width, C, starts, seed) for n in many])
    if flows:
        plan_steps(flows[0], rings, transient * len(flows))
    for flow in flows:
        crossings = crossings_after(flow, last_state(flow, 0, rings, transient), steps)
        yield crossings.reshape(-1, starts).sum(axis=1) / (starts * width * steps)


def at_densities(rule: object, densities: Sequence[float], where: Sequence[bool]) -> str:
    """The start of a warning. It names runs of neighbouring densities as ranges."""
    names = []
    for is_there, run in itertools.groupby(zip(where, densities, strict=True), lambda x: x[0]):
        texts = [f"{density:.4g}" for _, density in run]
        if is_there and len(texts) > 2:
            names.append(f"{texts[0]} to {texts[-1]}")
        elif is_there:
            names += texts
    return f"For {excerpt(str(rule), 40)} at density {', '.join(names)}"


def require_densities(densities: Iterable[float], C: int) -> None:
    """Refuse a density outside 0..C."""
    for density in densities:
        if not 0 <= density <= C:
            raise InputError(
                f"A density is particles per cell, between 0 and C = {C}; {density} is not."
            )
