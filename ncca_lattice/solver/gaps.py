"""Observed rows with unknown cells: whether a rule lets all of them be filled in.

A row that is known whole parts what comes before it from what comes after. So the pictures are cut
into *segments* at such rows, and each can be filled in by itself. Beyond the edges of a cropped
picture, each cell may hold anything at each time.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import numpy as np

from ..flows.windows import window_indices
from ..flows.words import UNKNOWN
from ..lattice.restricting.observed import Picture, is_known_whole, line_around
from ..rules.rule import Rule
from ..support.integers import Array
from . import encodings
from .circuit import Circuit, LookUp, Number
from .sat import Sat

_MOST_ROWS = 60  # of the piece that is handed to the solver for a conflict
_MOST_COLUMNS = 100


def segments(pictures: Sequence[Picture]) -> list[Picture]:
    """The parts that say more than their known windows do, each with time 0 first."""
    found = []
    for picture in pictures:
        rows = picture.in_time
        whole_rows = np.flatnonzero((rows != UNKNOWN).all(axis=1)).tolist()
        for first, last in itertools.pairwise(sorted({0, *whole_rows, len(rows) - 1})):
            part = rows[first : last + 1]
            if not picture.is_ring or (part[:-1] == UNKNOWN).any():
                found.append(Picture(part, picture.is_ring))
    return found


def conflict(rule: Rule, parts: Sequence[Picture], deadline: float) -> Picture | None:
    """A piece of the rows that a real rule cannot fill in, or None if it can fill in all."""
    table = rule.table
    still_open = []
    for part in parts:
        rows, clash = _filled_forward(part, table, rule)
        if clash is not None:
            return _piece_up_to(part, *clash)
        if not part.is_ring or (rows[:-1] == UNKNOWN).any():
            still_open.append((part, Picture(rows, part.is_ring)))
    if not still_open:
        return None

    circuit = Circuit(Sat(deadline))
    states = LookUp(circuit, encodings.known(table), rule.C)
    for part, filled in still_open:
        if not circuit.sat.solve([can_be_filled(circuit, states, filled, rule)]):
            return _piece_up_to(part, len(part.rows) - 1, 0)
    return None


def _filled_forward(
    part: Picture, table: Array, rule: Rule
) -> tuple[Array, tuple[int, int] | None]:
    """The rows with each cell whose window is known, and the first place at which that clashes."""
    rows = part.rows.copy()
    for time in range(1, len(rows)):
        line = line_around(rows[time - 1], part.is_ring, rule.r1, rule.r2)
        is_forced = is_known_whole(line, rule.ell + 1)
        forced = table[window_indices(line.clip(0), rule.ell + 1, rule.C)]
        clashes = np.flatnonzero(is_forced & (rows[time] != UNKNOWN) & (rows[time] != forced))
        if len(clashes):
            return rows, (time, int(clashes[0]))
        rows[time, is_forced] = forced[is_forced]
    return rows, None


def _piece_up_to(part: Picture, time: int, column: int) -> Picture:
    rows = part.rows[max(0, time - _MOST_ROWS) : time + 1]
    if rows.shape[1] <= _MOST_COLUMNS:
        return Picture(rows, part.is_ring)
    first = max(0, column - _MOST_COLUMNS // 2)
    return Picture(rows[:, first : first + _MOST_COLUMNS], is_ring=False)


def can_be_filled(circuit: Circuit, states: LookUp, part: Picture, rule: Rule) -> int:
    """The literal which says that the rows are a run of the rule, whose table may be unknown.

    An unknown cell of the first row, or beyond an edge, is a new input. Any later one is what the
    rule makes it. A cell that is known with its whole window must have been checked before.
    """
    rows = part.rows
    width = rows.shape[1]
    agreements = []
    unknown = {i: circuit.free_number(rule.C) for i in np.flatnonzero(rows[0] == UNKNOWN).tolist()}
    columns = line_around(np.arange(width), part.is_ring, rule.r1, rule.r2).tolist()
    for before, after in itertools.pairwise(rows):
        line = line_around(before, part.is_ring, rule.r1, rule.r2)
        has_a_gap = ~is_known_whole(line, rule.ell + 1)
        letters = [Number(x) for x in line.tolist()]
        for place in np.flatnonzero(line == UNKNOWN).tolist():
            is_beyond = columns[place] == UNKNOWN
            if is_beyond:
                letters[place] = circuit.free_number(rule.C)
            else:
                letters[place] = unknown[columns[place]]

        unknown = {}
        for i in np.flatnonzero(has_a_gap | (after == UNKNOWN)).tolist():
            state = states.at(letters[i : i + rule.ell + 1])
            if after[i] == UNKNOWN:
                unknown[i] = state
            else:
                agreements.append(circuit.equal(state, Number(int(after[i]))))
    return circuit.all(agreements)
