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
from .measuring import Effort, WeightsLike, at_densities, measure

if TYPE_CHECKING:
    from ..rules.rule import Rule

_CELLS_A_BLOCK, _LONGEST_BLOCK = 15, 8  # for the default length
_SLIGHT_FALL, _ERRORS = 0.003, 4  # A fall must pass so many bits, and standard errors.
_JOIN = 1000  # cell updates that take as long as doubling the length of a block
_KEPT = 400  # cells of a last state

Series = tuple[float, ...]


@dataclass(frozen=True)
class PhaseDiagram:
    """The `entropy`, in bits a cell, and the `current` of a rule at each `density`.

    If they are measured, they are means over the starts, whose own values are in `entropy_by_start`
    and `current_by_start`. `falling` says where the entropy still fell in the second half of the
    transient, and `too_long` where the blocks of `length` cells were too long for the ring.
    `last_cells` has a typical piece of a last state for each density. An exact diagram has no
    `length`.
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
    """Measure the block entropy after a `transient`, and the current over the next `steps` steps.

    A start has independent cells, with the weight zˣ for the state x, times weights[x] if those are
    given. The default is 61 densities from 0 to C, or the one that the `weights` have.

    The entropy is H(length) - H(length - 1), with Miller and Madow's correction for a finite ring.
    The default `length` is the longest, up to 8, for which the ring has 15 cells for each block.
    There is a warning if a block is too long for the ring, or the entropy is still falling.

    >>> from ncca_lattice import Rule
    >>> phase_diagram(Rule.parse("traffic"), [0.25], width=2000, transient=1000).current
    (0.25,)
    """
    effort = Effort(width, transient, steps, starts, seed).checked()
    if length is None:
        length = int(
            np.clip(math.log(effort.width / _CELLS_A_BLOCK, rule.C + 1), 1, _LONGEST_BLOCK)
        )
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
    rows = []
    for run in measure(rule.two_sided, densities, weights, effort, in_places=False):
        before, after = (
            [count_blocks(x, length) for x in rings] for rings in (run.halfway, run.last)
        )
        early, late = (np.array([x.entropy + x.bias for x in blocks]) for blocks in (before, after))
        currents = run.crossings / (effort.width * effort.steps)
        rows.append(
            {
                "density": run.density,
                "entropy": float(late.mean()),
                "current": float(run.crossings.mean() / (effort.width * effort.steps)),
                "entropy_by_start": tuple(late.tolist()),
                "current_by_start": tuple(currents.tolist()),
                "falling": _is_falling(early - late, effort.width),
                "too_long": any(x.is_too_long for x in after),
                "last_cells": tuple(typical_piece(run.last[0], length, _KEPT).tolist()),
            }
        )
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
    """For each number of particles on a small ring: log₂ of the number of states on cycles, over
    the width, and the current in the long run as the mean over all starts.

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


def _is_falling(falls: Array, width: int) -> bool:
    """The spread of a few starts may be small by chance, so it has a floor of order 1/√width."""
    spread = max(
        falls.std(ddof=1) if len(falls) > 1 else 1 / math.sqrt(width), 0.3 / math.sqrt(width)
    )
    return bool(falls.mean() > max(_SLIGHT_FALL, _ERRORS * spread / math.sqrt(len(falls))))
