"""Entropy and current against the density: measured on a large ring, or exact on a small one."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from ..support.errors import InputError, excerpt
from ..support.integers import Array, as_int, counted
from ..support.limits import require
from ..support.notebook import PICTURES
from .cycles import sectors
from .entropy import count_blocks, too_long, typical_piece
from .measuring import Effort, Run, WeightsLike, at_densities, measure

if TYPE_CHECKING:
    from ..rules.rule import Rule

_CELLS_A_BLOCK = 15  # for the default length
_LONGEST_BLOCK = 8  # for the default length
_SLIGHT_FALL = 0.003  # A fall must pass so many bits,
_ERRORS = 4  # and so many standard errors.
_JOIN = 1000  # cell updates that take as long as doubling the length of a block
_KEPT = 400  # cells of a last state

Series = tuple[float, ...]


@dataclass(frozen=True)
class PhaseDiagram:
    """The entropy and the current of a rule. Each series has an entry for each density.

    Attributes
    ----------
    rule : Rule
        The automaton.
    width : int
        The cells of the ring.
    density, entropy, current : tuple of float
        Particles per cell, bits per cell, and particles per step. Measured ones are means over the
        starts.
    length : int or None
        The cells in a block. An exact diagram has none, and none of the following.
    entropy_by_start, current_by_start : tuple of tuple of float
        The values of each start.
    falling : tuple of bool
        Whether the entropy still fell in the second half of the transient.
    too_long : tuple of bool
        Whether the blocks were too long for the ring.
    last_cells : tuple of tuple of int
        A typical piece of a last state.
    """

    rule: Rule
    width: int
    density: Series
    entropy: Series
    current: Series
    length: int | None = None
    entropy_by_start: tuple[Series, ...] = ()
    current_by_start: tuple[Series, ...] = ()
    falling: tuple[bool, ...] = ()
    too_long: tuple[bool, ...] = ()
    last_cells: tuple[tuple[int, ...], ...] = field(default=(), compare=False)

    def columns(self) -> dict[str, Array]:
        """The density, the entropy and the current as arrays, which `pandas.DataFrame` takes."""
        return {x: np.array(getattr(self, x), float) for x in ("density", "entropy", "current")}

    def __repr__(self) -> str:
        densities = counted(len(self.density), "density", "densities")
        return f"<PhaseDiagram of {excerpt(str(self.rule))} at {densities}>"

    def _repr_svg_(self) -> str | None:
        return PICTURES["phases"](self)


def phase_diagram(
    rule: Rule,
    densities: Iterable[float] | None = None,
    *,
    width: int = 16_000,
    transient: int = 10_000,
    seed: int = 0,
    starts: int = 4,
    steps: int = 24,
    length: int | None = None,
    weights: WeightsLike | None = None,
) -> PhaseDiagram:
    """Measure the entropy and the current of a rule against the density.

    The entropy is H(length) - H(length - 1), with Miller and Madow's correction for a finite ring.

    Parameters
    ----------
    rule : Rule
        The automaton.
    densities : iterable of float, optional
        Particles per cell. The default is 61 from 0 to C, or the one that the `weights` have.
    width : int, default 16000
        The cells of the ring.
    transient : int, default 10000
        The steps before measuring.
    seed : int, default 0
        The seed of the starts.
    starts : int, default 4
        The random starts at each density.
    steps : int, default 24
        The steps over which to measure the current.
    length : int, optional
        The cells in a block. The default is the most, up to 8, for which the ring has 15 cells for
        each block.
    weights : sequence of float or str, optional
        A start has independent cells, with the weight zˣ for the state x, times weights[x] if these
        are given.

    Warns
    -----
    UserWarning
        If a block is too long for the ring, or the entropy is still falling.

    Examples
    --------
    >>> from ncca_lattice import Rule
    >>> phase_diagram(Rule.parse("traffic"), [0.25], width=2000, transient=1000).current
    (0.25,)
    """
    effort = Effort(width, transient, steps, starts, seed).checked()
    if length is None:
        affordable = math.log(effort.width / _CELLS_A_BLOCK, rule.C + 1)
        length = int(np.clip(affordable, 1, _LONGEST_BLOCK))
    length = as_int("length", length, least=1, most=10_000)
    densities = None if densities is None else list(densities)
    cells = effort.width * effort.starts * (61 if densities is None else len(densities))
    finding = "Counting the blocks takes as long as {} cell updates"
    require(
        "updates",
        cells * length.bit_length() * _JOIN,
        finding,
        "Take shorter blocks or fewer cells.",
    )
    runs = measure(rule.two_sided, densities, weights, effort, in_places=False)
    rows = [_findings(run, length, effort) for run in runs]
    if not rows:
        raise InputError("Give at least one density.")
    columns: dict[str, Any] = {key: tuple(row[key] for row in rows) for key in rows[0]}
    found = PhaseDiagram(rule, effort.width, length=length, **columns)
    if any(found.too_long):
        warnings.warn(
            f"{at_densities(rule, found.density, found.too_long)}: "
            f"{too_long(length, effort.width)}",
            stacklevel=2,
        )
    if any(found.falling):
        warnings.warn(
            f"{at_densities(rule, found.density, found.falling)}: The entropy was still falling "
            f"after {effort.transient:,} steps. A longer transient will give less.",
            stacklevel=2,
        )
    return found


def exact_phase_diagram(rule: Rule, width: int) -> PhaseDiagram:
    """The exact entropy and current on a small ring, for each number of particles.

    Parameters
    ----------
    rule : Rule
        The automaton.
    width : int
        The cells of the ring.

    Returns
    -------
    PhaseDiagram
        The entropy is log₂ of the number of states on cycles, over the width. The current is that
        of the long run, as the mean over all starts.

    Examples
    --------
    >>> from ncca_lattice import Rule
    >>> exact_phase_diagram(Rule.parse("traffic"), 4).entropy
    (0.0, 0.5, 0.25, 0.5, 0.0)
    """
    rows = [
        (x.particles / x.width, math.log2(x.recurrent) / x.width, float(x.mean_current()))
        for x in sectors(rule.two_sided, width, None)
    ]
    density, entropy, current = zip(*rows, strict=True)
    return PhaseDiagram(rule, as_int("width", width), density, entropy, current)


def _findings(run: Run, length: int, effort: Effort) -> dict[str, Any]:
    """One density's entry in each series of a `PhaseDiagram`."""
    before = [count_blocks(ring, length) for ring in run.halfway]
    after = [count_blocks(ring, length) for ring in run.last]
    early = np.array([blocks.entropy + blocks.bias for blocks in before])
    late = np.array([blocks.entropy + blocks.bias for blocks in after])
    chances = effort.width * effort.steps
    return {
        "density": run.density,
        "entropy": float(late.mean()),
        "current": float(run.crossings.mean() / chances),
        "entropy_by_start": tuple(late.tolist()),
        "current_by_start": tuple((run.crossings / chances).tolist()),
        "falling": _is_falling(early - late, effort.width),
        "too_long": any(blocks.is_too_long for blocks in after),
        "last_cells": tuple(typical_piece(run.last[0], length, _KEPT).tolist()),
    }


def _is_falling(falls: Array, width: int) -> bool:
    """The spread of a few starts may be small by chance, so it has a floor of order 1/√width."""
    seen = falls.std(ddof=1) if len(falls) > 1 else 1 / math.sqrt(width)
    spread = max(seen, 0.3 / math.sqrt(width))
    error = spread / math.sqrt(len(falls))
    return bool(falls.mean() > max(_SLIGHT_FALL, _ERRORS * error))
