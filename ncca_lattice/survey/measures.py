"""What a survey writes about each match."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..dynamics.current import fundamental_diagram
from ..flows.flow import unchecked_flows
from ..flows.notation import expressions
from ..flows.tables import images, precedes
from ..formats.lists.writing import spell_flows
from ..rules.records import spell_shift_power
from ..rules.rule import Rule
from ..support.errors import LimitError
from ..support.integers import Array
from .conditions import Block
from .looks import structure_score

MEASURES = ("rank", "class", "structure", "shift-power")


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
