"""The fundamental diagram: the steady current against the density, measured from the flow."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from ..support.errors import excerpt
from ..support.integers import Array, as_int, counted
from ..support.notebook import PICTURES
from .measuring import Effort, WeightsLike, measure

if TYPE_CHECKING:
    from ..rules.rule import Rule

SERIES = ("density", "current", "spread", "low", "high")


@dataclass(frozen=True)
class FundamentalDiagram:
    """The current of a rule at several densities.

    `density` is particles per cell, and `current` the particles that cross one boundary to the
    right in one step, as a mean over the starts. `low` and `high` are the least and the greatest
    current of a start, and `spread` is their standard deviation. `current_by_start` has, for each
    density, the current of each start.
    """

    rule: Rule
    density: tuple[float, ...]
    current: tuple[float, ...]
    spread: tuple[float, ...]
    low: tuple[float, ...]
    high: tuple[float, ...]
    current_by_start: tuple[tuple[float, ...], ...] = field(default=(), compare=False)

    def columns(self) -> dict[str, Array]:
        """The five series as arrays of floats, which `pandas.DataFrame` takes."""
        return {name: np.array(getattr(self, name), float) for name in SERIES}

    def __repr__(self) -> str:
        densities = counted(len(self.density), "density", "densities")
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
    weights: WeightsLike | None = None,
) -> FundamentalDiagram:
    """Measure the current over `steps` steps, after a `transient` of by default 2·width steps.

    Each density is rounded to a whole number of particles, which a start puts at random into the
    C places of each cell. The default is 61 densities from 0 to C.

    With `weights`, one for each state, the cells are independent instead, and the default is the
    density of those weights. At another density, the state x has its weight times zˣ.

    >>> from ncca_lattice import Rule
    >>> fundamental_diagram(Rule.parse("traffic"), [0.25, 0.9], width=100).current
    (0.25, 0.1)
    """
    transient = 2 * as_int("width", width, least=1) if transient is None else transient
    effort = Effort(width, transient, steps, starts, seed).checked()
    runs = measure(rule.two_sided, densities, weights, effort, in_places=True)
    found = [(run.density, run.crossings) for run in runs]
    starts, chances = effort.starts, effort.width * effort.steps
    crossings = np.array([x for _, x in found], np.int64).reshape(-1, starts)
    return FundamentalDiagram(
        rule,
        tuple(density for density, _ in found),
        tuple((crossings.sum(axis=1) / (starts * chances)).tolist()),
        tuple((crossings.std(axis=1, ddof=min(1, starts - 1)) / chances).tolist()),
        tuple((crossings.min(axis=1) / chances).tolist()),
        tuple((crossings.max(axis=1) / chances).tolist()),
        tuple(map(tuple, (crossings / chances).tolist())),
    )
