"""What a survey writes about each match."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..automata.records import spell_shift_power
from ..automata.rings import random_start
from ..automata.rule import Rule
from ..dynamics.current import fundamental_diagram
from ..flows.flow import unchecked_flows
from ..flows.notation import expressions
from ..flows.tables import images, precedes
from ..flows.windows import padded, window_indices
from ..formats.lists.writing import spell_flows
from ..support.errors import LimitError
from ..support.integers import Array
from .conditions import Block

MEASURES = ("rank", "class", "structure", "shift-power")

_SIDE, _TILE = 256, 32


def columns(measures: Sequence[str], densities: Sequence[float]) -> list[str]:
    """The header of the matches."""
    currents = [f"current_at_{density!r}" for density in densities]
    return ["ell", "C", "r2", "code", "expression", *measures, *currents]


def rows(block: Block, measures: Sequence[str], densities: Sequence[float]) -> list[list[Any]]:
    """A row for each rule, to go under `columns`."""
    flows, ell, C, r2 = block
    try:
        numbers = spell_flows(flows, "code", ell, C, r2)
    except LimitError:
        numbers = [""] * len(flows)
    table: list[list[Any]] = [numbers, expressions(flows, ell, C, r2)]
    rules = as_rules(block) if densities or {"structure", "shift-power"} & {*measures} else []
    for measure in measures:
        if measure == "rank":
            table.append(flows.sum(axis=1).tolist())
        elif measure == "class":
            table.append(expressions(_first_of_class(flows, ell, C), ell, C, r2))
        elif measure == "shift-power":
            table.append([spell_shift_power(rule) for rule in rules])
        else:
            table.append([round(structure_score(rule), 4) for rule in rules])
    if densities:
        runs = (fundamental_diagram(rule, densities, width=600, starts=4) for rule in rules)
        table += map(list, zip(*([round(J, 6) for J in run.current] for run in runs), strict=True))
    return [[ell, C, r2, *row] for row in zip(*table, strict=True)]


def as_rules(block: Block) -> list[Rule]:
    return [Rule(flow, block.r2) for flow in unchecked_flows(block.flows, block.ell, block.C)]


def _first_of_class(flows: Array, ell: int, C: int) -> Array:
    first = flows
    for image in images(flows, ell, C):
        first = np.where(precedes(image, first)[:, None], image, first)
    return first


def scored_run(rule: Rule) -> dict[str, Any]:
    """The run that `structure_score` judges, as the arguments of a `SpaceTime`."""
    return {
        "density": [1] * (rule.C + 1),
        "width": _SIDE,
        "steps": 2 * _TILE + _SIDE - 1,
        "seed": 0,
    }


def structure_score(rule: Rule) -> float:
    """How patchy the rule's picture is. It is a guide for the eye, and no invariant.

    A ring of 256 cells starts with equal weights and seed 0. The times 64 to 319 are cut into
    tiles of 32 × 32 cells, and each tile has an entropy of its words of three cells. The score is
    the standard deviation of these entropies, in bits: near 0 for noise and for one even texture,
    and high where textures meet.

    >>> structure_score(Rule.parse("textures")) > 2 * structure_score(Rule.parse("identity", C=3))
    True
    """
    run = scored_run(rule)
    start = random_start(run["density"], run["width"], seed=run["seed"])
    picture = rule.evolve(start, run["steps"])[-_SIDE:]
    words = window_indices(padded(picture, 1, 1), 3, rule.C)
    tiles = words.reshape(-1, _TILE, _SIDE // _TILE, _TILE).swapaxes(1, 2).reshape(-1, _TILE**2)
    tiles = np.sort(tiles, axis=1)
    starts = np.flatnonzero(np.diff(tiles, prepend=-1))
    shares = np.diff(starts, append=tiles.size) / _TILE**2
    return float(np.bincount(starts // _TILE**2, -shares * np.log2(shares)).std())
