"""What a survey writes about each match."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..dynamics.measuring import Effort, mean_currents
from ..flows.flow import unchecked_flows
from ..flows.notation import expressions
from ..flows.tables import images, precedes
from ..formats.lists.writing import spell_flows
from ..rules.records import spell_shift_power
from ..rules.rule import Rule
from ..support.errors import LimitError
from ..support.integers import from_decimal
from .looks import structure_score
from .properties import Block

_EFFORT = Effort(width=600, transient=1200, steps=100, starts=4, seed=0)


class Measure(NamedTuple):
    """`of` gives a cell for each rule of a block, and `read` turns a cell's text into its value."""

    of: Callable[[Block], Iterable[Any]]
    read: Callable[[str], Any]


def _each_rule(of_one: Callable[[Rule], Any]) -> Callable[[Block], Iterable[Any]]:
    return lambda block: map(of_one, as_rules(block))


def _classes(block: Block) -> list[str]:
    flows, ell, C, r2 = block
    for image in images(flows, ell, C):
        flows = np.where(precedes(image, flows)[:, None], image, flows)
    return expressions(flows, ell, C, r2)


MEASURES = {
    "rank": Measure(lambda block: block.flows.sum(axis=1).tolist(), int),
    "class": Measure(_classes, str),
    "structure": Measure(_each_rule(lambda rule: round(structure_score(rule), 4)), float),
    # ">360" says that no power up to that bound is a shift.
    "shift-power": Measure(_each_rule(spell_shift_power), lambda x: None if ">" in x else int(x)),
}
_OF_EVERY_RULE = {"ell": int, "C": int, "r2": int, "code": from_decimal, "expression": str}


def typed(column: str, text: str) -> Any:
    """The value in a cell of the matches, or None if it is empty."""
    read: Any = MEASURES[column].read if column in MEASURES else _OF_EVERY_RULE.get(column, float)
    return read(text) if text else None


def columns(measures: Sequence[str], densities: Sequence[float]) -> list[str]:
    """The header of the matches."""
    currents = [f"current_at_{density!r}" for density in densities]
    return [*_OF_EVERY_RULE, *measures, *currents]


def rows(block: Block, measures: Sequence[str], densities: Sequence[float]) -> list[list[Any]]:
    """A row for each rule, to go under `columns`."""
    flows, ell, C, r2 = block
    try:
        numbers = spell_flows(flows, "code", ell, C, r2)
    except LimitError:
        numbers = [""] * len(flows)
    table = [numbers, expressions(flows, ell, C, r2), *(MEASURES[x].of(block) for x in measures)]
    if densities:
        found = mean_currents(unchecked_flows(flows, ell, C, r2), C, densities, _EFFORT)
        table += zip(*([round(x, 6) for x in own.tolist()] for own in found), strict=True)
    return [[ell, C, r2, *row] for row in zip(*table, strict=True)]


def as_rules(block: Block) -> list[Rule]:
    return [Rule(flow, block.r2) for flow in unchecked_flows(block.flows, block.ell, block.C)]
