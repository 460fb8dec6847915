"""The fundamental diagram: the steady current against the density, measured from the flow."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..automata.rings import as_rings
from ..support.advice import option, worded
from ..support.errors import InputError, excerpt
from ..support.integers import Array, as_int, counted
from ..support.notebook import PICTURES
from .measuring import Effort, WeightsLike, at_densities, crossings_after, measure

if TYPE_CHECKING:
    from ..rules.rule import Rule

SERIES = ("density", "current", "spread", "low", "high")
WIDTH = 1200
_APART = 0.05  # Starts whose currents differ by more disagree.
_SLIGHT = 0.005  # A drift must pass this, and two standard errors.


@dataclass(frozen=True)
class FundamentalDiagram:
    """The measured current of a rule. Each series has an entry for each density.

    Attributes
    ----------
    rule : Rule
        The automaton.
    density : tuple of float
        Particles per cell.
    current : tuple of float
        The particles that cross one boundary to the right in one step, as a mean over the starts.
    spread, low, high : tuple of float
        The standard deviation of the starts' currents, and the least and the greatest of them.
    current_by_start : tuple of tuple of float
        The current of each start.
    disagreeing : tuple of bool
        Whether two starts differ by more than 0.05.
    drifting : tuple of bool
        Whether the current still changed in the second half of the transient.
    """

    rule: Rule
    density: tuple[float, ...]
    current: tuple[float, ...]
    spread: tuple[float, ...]
    low: tuple[float, ...]
    high: tuple[float, ...]
    current_by_start: tuple[tuple[float, ...], ...] = field(default=(), compare=False)
    disagreeing: tuple[bool, ...] = field(default=(), compare=False)
    drifting: tuple[bool, ...] = field(default=(), compare=False)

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
    width: int | None = None,
    transient: int | None = None,
    steps: int = 100,
    starts: int = 8,
    seed: int = 0,
    weights: WeightsLike | None = None,
    init: ArrayLike | str | None = None,
) -> FundamentalDiagram:
    """Measure the current of a rule against the density.

    Parameters
    ----------
    rule : Rule
        The automaton.
    densities : iterable of float, optional
        Particles per cell. Each is rounded to a whole number of particles, which a start puts at
        random into the C places of each cell. The default is 61 densities from 0 to C.
    width : int, optional
        The cells of the ring; by default 1,200.
    transient : int, optional
        The steps before measuring; by default twice the width.
    steps : int, default 100
        The steps over which to measure.
    starts : int, default 8
        The random starts at each density.
    seed : int, default 0
        The seed of those starts.
    weights : sequence of float or str, optional
        One for each state. The cells are then independent instead, and the default density is that
        of the weights. At another density, the state x has its weight times zˣ.
    init : array_like or str, optional
        A ring to start from, in place of the random ones. A metastable branch shows only so.

    Warns
    -----
    UserWarning
        If the starts disagree, or if the current still changed in the second half of the
        transient. Then it is no steady current.

    Examples
    --------
    >>> from ncca_lattice import Rule
    >>> fundamental_diagram(Rule.parse("traffic"), [0.25, 0.9], width=100).current
    (0.25, 0.1)
    """
    found = current_of_starts(rule, densities, width, transient, steps, starts, seed, weights, init)
    if any(found.disagreeing):
        exact = worded(shell="`current --proved`", python="`rule.waves` with `rule.current_bounds`")
        warnings.warn(
            f"{at_densities(rule, found.density, found.disagreeing)}: The starts disagree, so "
            f"their mean is no steady current. The rule may have several there: {exact} looks "
            "for a proof of one current or of several.",
            stacklevel=2,
        )
    return found


def current_of_starts(
    rule: Rule,
    densities: Iterable[float] | None,
    width: int | None,
    transient: int | None,
    steps: int,
    starts: int,
    seed: int,
    weights: WeightsLike | None,
    init: ArrayLike | str | None,
) -> FundamentalDiagram:
    """`fundamental_diagram` without its warning that the starts disagree."""
    rings = None
    if init is not None:
        rings = np.atleast_2d(as_rings(init, rule.C))
        has_density = densities is not None or weights is not None
        if len(rings) > 1 or has_density or width not in (None, rings.shape[1]):
            raise InputError(
                f"{option('init')} is one ring, and has its own width and density. Leave out "
                f"{worded(shell='--at', python='`densities`')}, {option('weights')} and "
                f"{option('width')}."
            )
        starts, width = rings.shape
    width = as_int("width", WIDTH if width is None else width, least=1)
    if transient is None:
        transient = 2 * width
    effort = Effort(width, transient, steps, starts, seed)
    found = measured_current(rule, densities, weights, effort.checked(), rings)
    if any(found.drifting):
        warnings.warn(
            f"{at_densities(rule, found.density, found.drifting)}: The current was still drifting "
            f"after {effort.transient:,} steps. Raise {option('transient')}.",
            stacklevel=3,
        )
    return found


def measured_current(
    rule: Rule,
    densities: Iterable[float] | None,
    weights: WeightsLike | None,
    effort: Effort,
    init: Array | None = None,
) -> FundamentalDiagram:
    """The measurement itself, with no checks and no warnings."""
    flow = rule.two_sided
    starts = effort.starts
    found_densities = []
    late_rows = []
    early_rows = []
    for run in measure(flow, densities, weights, effort, in_places=True, init=init):
        found_densities.append(run.density)
        late_rows.append(run.crossings)
        early_rows.append(crossings_after(flow, run.halfway, effort.steps))
    crossings = np.array(late_rows, np.int64).reshape(-1, starts)
    earlier = np.array(early_rows, np.int64).reshape(-1, starts)

    chances = effort.width * effort.steps  # Each boundary counts once in each step.
    changes = (crossings - earlier) / chances
    error = changes.std(axis=1) / math.sqrt(starts - 1) if starts > 1 else _SLIGHT
    return FundamentalDiagram(
        rule,
        density=tuple(found_densities),
        current=_series(crossings.sum(axis=1) / (starts * chances)),
        spread=_series(crossings.std(axis=1, ddof=min(1, starts - 1)) / chances),
        low=_series(crossings.min(axis=1) / chances),
        high=_series(crossings.max(axis=1) / chances),
        current_by_start=tuple(map(_series, crossings / chances)),
        disagreeing=_series(np.ptp(crossings, axis=1) / chances > _APART),
        drifting=_series(abs(changes.mean(axis=1)) > _SLIGHT + 2 * error),
    )


def _series(values: Array) -> tuple[Any, ...]:
    return tuple(values.tolist())
