"""Computing with rules: windows, composition, inverses and powers. A rule is a flow with its r2."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..flows import tables
from ..flows.conservation import flow_of_table
from ..flows.flow import FlowSum, left_table, unchecked_flow
from ..flows.tables import outputs, right_contents, table_dtype
from ..flows.windows import step_by_table
from ..flows.words import WordLike, as_word, check_parameters, spell, table_size
from ..support.errors import InputError, LimitError, NotReversibleError, excerpt
from ..support.integers import Array
from ..support.limits import require
from ..support.stand_ins import takes_stand_ins
from . import evolution, properties
from .rings import random_start

POWERS = 360  # that are tried by default

_SMALL_TABLE = 4096  # entries
_WITNESS = 1024  # cells in the ring that rules most powers out


def rule_table(flow: FlowSum) -> Array:
    table_size(flow.ell + 1, flow.C)
    return outputs(left_table(flow).astype(table_dtype(flow.ell, flow.C)), flow.C)


def _of_outputs(table: Array, r1: int, r2: int, C: int) -> FlowSum:
    return unchecked_flow(r1 + r2, C, r2, table=flow_of_table(table, r1 + r2, C))


def reduced(flow: FlowSum, *, up_to_a_shift: bool = False) -> FlowSum:
    """The rule on the least window that holds the cell itself, or else on the cells it reads."""
    table = rule_table(flow)
    C = flow.C
    read = properties.positions_read(table, flow.ell, C)
    cell = read[-1] if up_to_a_shift else flow.r1
    first = min(read[0], cell)
    last = max(read[-1], cell)
    core = table.reshape((C + 1) ** first, -1, (C + 1) ** (flow.ell - last))[0, :, 0]
    return _of_outputs(core, cell - first, last - cell, C)


@takes_stand_ins
def widened(flow: FlowSum, r1: int, r2: int) -> FlowSum:
    """The rule on the window with these radii, which must hold the cells that it reads."""
    if r1 < flow.r1 or r2 < flow.r2:
        flow = reduced(flow)
    if r1 < flow.r1 or r2 < flow.r2:
        raise InputError(
            f"The rule needs r1 ≥ {flow.r1} and r2 ≥ {flow.r2}, and does not fit into a window "
            f"with r1 = {r1} and r2 = {r2}."
        )
    ell, C = check_parameters(r1 + r2, flow.C)
    inner = np.arange(table_size(ell, C)) // (C + 1) ** (r2 - flow.r2) % (C + 1) ** flow.ell
    return unchecked_flow(ell, C, r2, table=flow.table[inner] + right_contents(ell, C, r2))


@takes_stand_ins
def composed(first: FlowSum, second: FlowSum) -> FlowSum:
    """Two rules in turn."""
    if first.C != second.C:
        raise InputError(f"The rules have C = {first.C} and C = {second.C}. Both need the same.")
    table_size(*check_parameters(first.ell + second.ell, first.C))
    table = tables.composed(left_table(first), left_table(second), first.C)
    return unchecked_flow(first.ell + second.ell, first.C, first.r2 + second.r2, table=table)


@takes_stand_ins
def act_alike(first: FlowSum, second: FlowSum) -> bool:
    """Whether two rules are one automaton."""
    if first.C != second.C:
        return False
    if (first.r1, first.r2) != (second.r1, second.r2):
        first = reduced(first)
        second = reduced(second)
    return first.r2 == second.r2 and first == second


@takes_stand_ins
def all_outputs(flow: FlowSum) -> Array:
    """`Rule.table`."""
    table_size(flow.ell + 1, flow.C)
    return outputs(left_table(flow), flow.C)


@takes_stand_ins
def output(flow: FlowSum, cells: WordLike) -> int:
    """φ(xwy) = y + f(xw) - f(wy), for a left flow."""
    window = as_word(cells, flow.C, flow.ell + 1)
    if (flow.C + 1) ** flow.ell <= _SMALL_TABLE:
        left_table(flow)  # The flow keeps it, which makes the next calls quick.
    return window[-1] + flow(window[:-1]) - flow(window[1:])


def inverse(flow: FlowSum) -> FlowSum:
    """The inverse rule, on its least window.

    Some outputs up to a cell leave a set of words that may end there, and so do some outputs after
    it. With enough of each, the words in both sets agree on that cell.
    """
    flow = reduced(flow)
    table = rule_table(flow)
    ell = flow.ell
    C = flow.C
    r2 = flow.r2
    if len(properties.positions_read(table, ell, C)) == 1:  # A shift: the other end is the inverse.
        return flow.reflect().with_r2(flow.r1)
    if not properties.is_reversible(table, ell, C):
        raise _not_reversible(flow, table)
    # The inverse's window must hold the cell itself.
    least_before = max(0, 1 - r2)
    least_after = r2
    before = [_Sets.of_no_outputs(ell, C)]
    after = [_Sets.of_no_outputs(ell, C)]
    while len(before) <= max(least_before, least_after) or _cells(before[-1], after[-1], C) is None:
        before.append(before[-1].longer(table, C, forward=True))
        after.append(after[-1].longer(table, C, forward=False))
    for sets, least in ((before, least_before), (after, least_after)):
        while len(sets) > least + 1:
            longest = sets.pop()
            if _cells(before[-1], after[-1], C) is None:
                sets.append(longest)
                break
    cells = _cells(before[-1], after[-1], C)
    i = len(before) - 1
    j = len(after) - 1
    assert cells is not None
    table_size(i + j, C)
    left, right = np.zeros((2, 1), int)
    for step in before[1:]:
        left = step.successor[left].ravel()
    for step in after[1:]:
        right = step.successor[right].T.ravel()
    return reduced(_of_outputs(cells[np.ix_(left, right)].ravel(), i - 1 + r2, j - r2, C))


class _Sets(NamedTuple):
    """The distinct sets of words that so many outputs leave possible, as Boolean rows.
    successor[s, c] is the row that the output c makes of row s of those for one output less."""

    rows: Array
    successor: Array

    @staticmethod
    def of_no_outputs(ell: int, C: int) -> _Sets:
        return _Sets(np.ones((1, (C + 1) ** ell), bool), np.zeros((0, C + 1), int))

    def longer(self, table: Array, C: int, *, forward: bool) -> _Sets:
        rows = after_each_output(self.rows, table, C, forward=forward)
        distinct, successor = np.unique(rows, axis=0, return_inverse=True)
        return _Sets(distinct, successor.reshape(-1, C + 1))


def after_each_output(sets: Array, table: Array, C: int, *, forward: bool) -> Array:
    """For each set of words and then each output: the words to which a window with that output
    leads from the set, going right if `forward`. Sets are Boolean rows."""
    many, words = sets.shape
    _require_room(many * len(table) * (C + 1))
    gives = table == np.arange(C + 1)[:, None]
    if forward:
        windows = gives & sets.repeat(C + 1, axis=1)[:, None]
        return np.asarray(windows.reshape(-1, C + 1, words).any(axis=1))
    windows = gives & np.tile(sets, C + 1)[:, None]
    return np.asarray(windows.reshape(-1, words, C + 1).any(axis=2))


def _cells(before: _Sets, after: _Sets, C: int) -> Array | None:
    """For each two sets, the last letter of their common words; or None if that is not one."""
    _require_room((C + 1) * len(before.rows) * len(after.rows))
    possible = np.array(
        [before.rows[:, y :: C + 1] @ after.rows[:, y :: C + 1].T for y in range(C + 1)]
    )
    if (possible.sum(axis=0) == 1).all():
        return np.asarray(possible.argmax(axis=0))
    return None


def _require_room(entries: int) -> None:
    require("sets", entries, "The search holds sets of words with {} entries")


def _not_reversible(flow: FlowSum, table: Array) -> NotReversibleError:
    rings = properties.colliding_rings(table, flow.ell, flow.C)
    image = step_by_table(np.array(rings[0]), table, flow.r1, flow.r2, flow.C).tolist()
    first, second, both = (excerpt(spell(ring, flow.C), 200) for ring in (*rings, image))
    return NotReversibleError(
        f"The rule has no inverse: it takes both the rings {first} and {second} to {both}.", rings
    )


def shift_power(flow: FlowSum, bound: int) -> tuple[int | None, int]:
    """The least power up to the bound that is a shift, if there is one, and the number of powers
    that were ruled out. If the tables of the powers grow too large, that is less than the bound.

    A power that does not just turn one random ring is no shift. The others are composed.
    """
    ring = random_start([1] * (flow.C + 1), _WITNESS, seed=0)
    twice = np.tile(ring, 2).tobytes()
    power = rule = reduced(flow, up_to_a_shift=True)
    exponent = 1
    for candidate in range(1, bound + 1):
        ring = evolution.last_state(rule, 0, ring, 1)
        if ring.tobytes() in twice:
            try:
                while exponent < candidate:
                    power = reduced(composed(power, rule), up_to_a_shift=True)
                    exponent += 1
            except LimitError:
                return None, candidate - 1
            if power.ell == 0:
                return candidate, candidate - 1
    return None, bound
