"""The fundamental diagram: the steady current against the density, measured from the flow."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..automata.evolution import update_cost
from ..automata.rings import left_flows
from ..automata.rule import Rule
from ..flows.windows import padded
from ..support.errors import InputError, excerpt
from ..support.integers import Array, as_int, as_real, smallest_dtype
from ..support.limits import require
from ..support.notebook import PICTURES
from ..support.progress import tracked

SERIES = ("density", "current", "spread", "low", "high")


@dataclass(frozen=True)
class FundamentalDiagram:
    """The current of a rule at several densities.

    `density` is particles per cell, and `current` the particles that cross one boundary to the
    right in one step, as a mean over the starts. `low` and `high` are the least and the greatest
    current of a start, and `spread` is their standard deviation.
    """

    rule: Rule
    density: tuple[float, ...]
    current: tuple[float, ...]
    spread: tuple[float, ...]
    low: tuple[float, ...]
    high: tuple[float, ...]

    def columns(self) -> dict[str, Array]:
        """The five series as arrays of floats, which `pandas.DataFrame` takes."""
        return {name: np.array(getattr(self, name), float) for name in SERIES}

    def __repr__(self) -> str:
        densities = f"{len(self.density)} densit{'y' if len(self.density) == 1 else 'ies'}"
        return f"<FundamentalDiagram of {excerpt(str(self.rule))} at {densities}>"

    def _repr_svg_(self) -> str | None:
        return PICTURES["current"](self)


def fundamental_diagram(
    rule: Rule,
    densities: Iterable[float] | None = None,
    *,
    width: int = 1200,
    transient: int | None = None,
    steps: int = 100,
    starts: int = 8,
    seed: int = 0,
) -> FundamentalDiagram:
    """Measure the current over `steps` steps, after a `transient` of by default 2·width steps.

    Each density is rounded to a whole number of particles, which a start puts at random into the
    C places of each cell. The default is 61 densities from 0 to C.

    >>> fundamental_diagram(Rule.parse("traffic"), [0.25, 0.9], width=100).current
    (0.25, 0.1)
    """
    width, steps = as_int("width", width, least=1), as_int("steps", steps, least=1)
    transient = 2 * width if transient is None else as_int("transient", transient)
    starts, seed = as_int("starts", starts, least=1), as_int("seed", seed)
    wanted = (
        [i * rule.C / 60 for i in range(61)]
        if densities is None
        else [as_real("A density", x) for x in densities]
    )
    require_densities(wanted, rule.C)
    less = "Take fewer cells, steps, starts or densities."
    require(
        "cells",
        16 * (width + rule.ell + 8) * max(rule.C, starts * steps),
        "A run holds {} cells",
        less,
    )
    work = len(wanted) * starts * (width + 64) * (transient + 20 * steps) * update_cost(rule.flow)
    require("updates", work, "The measurement takes as long as {} cell updates", less)

    numbers = [round(density * width) for density in wanted]
    crossings = np.zeros((len(numbers), starts), np.int64)
    for row, particles in enumerate(tracked(numbers, "Measuring", len(numbers))):
        rings = rule.advance(_starts(particles, width, rule.C, starts, seed), transient)
        flows = left_flows(rule.flow, padded(rule.evolve(rings, steps - 1), rule.ell, 0))
        # Around a ring, the two-sided flow is the left flow less r2 times the particles.
        crossings[row] = flows[..., :width].sum(axis=(1, 2)) - rule.r2 * particles * steps
    chances = width * steps
    return FundamentalDiagram(
        rule,
        tuple(particles / width for particles in numbers),
        tuple((crossings.sum(axis=1) / (starts * chances)).tolist()),
        tuple((crossings.std(axis=1, ddof=min(1, starts - 1)) / chances).tolist()),
        tuple((crossings.min(axis=1) / chances).tolist()),
        tuple((crossings.max(axis=1) / chances).tolist()),
    )


def require_densities(densities: Iterable[float], C: int) -> None:
    """Refuse a density outside 0..C."""
    for density in densities:
        if not 0 <= density <= C:
            raise InputError(
                f"A density is particles per cell, between 0 and C = {C}; {density} is not."
            )


def _starts(particles: int, width: int, C: int, starts: int, seed: int) -> Array:
    rng = np.random.default_rng([seed, particles])
    places = (rng.choice(width * C, particles, replace=False) for _ in range(starts))
    return np.array([np.bincount(x // C, minlength=width) for x in places], smallest_dtype(C))
