"""Why no flow meets some conditions: a few of them, and a cycle of negative length."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...flows.chains import arcs_from
from ...flows.distance import across_arcs
from ...flows.words import Word, spell, word_index, words_at
from ...support.errors import NoFlowError
from ...support.integers import Array
from ..poset.graph import Arcs, Graph
from .conditions import KINDS, Batch

_MOST_LINES = 12


class _Step(NamedTuple):
    """An arc, with the one condition from which it comes, or else the bound of every rule."""

    tail: Word
    head: Word
    length: int
    reason: Batch | str


def graph_of(batches: Sequence[Batch], ell: int, C: int, r2: int) -> Graph:
    return Graph(ell, C, Arcs.joined(*(batch.arcs(C, r2)[0] for batch in batches)))


def contradiction(batches: Sequence[Batch], ell: int, C: int, r2: int) -> NoFlowError:
    """The error for conditions that no flow meets. None of those that it names can be left out."""
    reasons = (step.reason for step in _negative_cycle(batches, ell, C, r2))
    needed = list({x.condition(0, C): x for x in reasons if isinstance(x, Batch)}.values())
    needed = _without_the_needless(needed, ell, C, r2)
    conditions = sorted((x.condition(0, C) for x in needed), key=lambda x: (x.place or (), x.words))
    if len(needed) == 1:
        these = "this condition"
    else:
        these = f"these {len(needed)} conditions together"
    lines = [
        f"No rule of F({ell},{C}) with r2 = {r2} meets {these}:",
        *_listed([*map(str, conditions)]),
    ]
    if len(needed) == 2 and len({x.words for x in conditions}) == 1:
        subject = "window" if KINDS[conditions[0].kind].is_a_state else "word"
        lines.append(f"They leave no value for one and the same {subject}.")
    else:
        lines += _proof(_negative_cycle(needed, ell, C, r2), C, r2)
    if any(x.place for x in conditions):
        lines.append("Rows and columns count from 0, and name the cell with the new state.")
        lines.append("If a cell is wrong, look at these and at their windows, one step earlier.")
    return NoFlowError("\n".join(lines), tuple(conditions))


def _all_arcs(batches: Sequence[Batch], C: int, r2: int) -> tuple[Arcs, Array, Array]:
    """The arcs, and for each the number of its batch and its row there."""
    arcs, rows = zip(*(batch.arcs(C, r2) for batch in batches), strict=True)
    numbers = np.repeat(np.arange(len(batches)), [*map(len, rows)])
    return Arcs.joined(*arcs), numbers, np.concatenate(rows)


def _without_the_needless(batches: Sequence[Batch], ell: int, C: int, r2: int) -> list[Batch]:
    """Leave each out in turn, for good if the others still contradict each other. They come in the
    order of their cycle, so a flow that breaks only one is near one that breaks only the next."""
    arcs, owner, _ = _all_arcs(batches, C, r2)
    is_kept = np.ones(len(batches), bool)
    flow = np.zeros((C + 1) ** ell, np.int64)
    for suspect in range(len(batches)):
        is_kept[suspect] = False
        others = Graph(ell, C, arcs.only(is_kept[owner]))
        found = others.flow_near(flow)
        if found is not None:
            is_kept[suspect] = True
            flow = found
    return list(itertools.compress(batches, is_kept))


def _listed(lines: list[str]) -> list[str]:
    if len(lines) > _MOST_LINES:
        lines = [*lines[: _MOST_LINES - 1], f"and {len(lines) - _MOST_LINES + 1:,} more"]
    return [f"  {line}" for line in lines]


def _proof(cycle: Sequence[_Step], C: int, r2: int) -> list[str]:
    claims = []
    reasons = []
    for tail, head, length, reason in cycle:
        gain = sum(tail[len(tail) - r2 :]) - sum(head[len(head) - r2 :]) - length
        change = f" {'+' if gain > 0 else '-'} {abs(gain)}" if gain else ""
        claims.append(f"f({spell(head, C)}) ≥ f({spell(tail, C)}){change}")
        reasons.append(reason.condition(0, C) if isinstance(reason, Batch) else reason)
    width = max(map(len, claims))
    lines = [f"{x:{width}}  since {why}" for x, why in zip(claims, reasons, strict=True)]
    start = f"f({spell(cycle[0].tail, C)})"
    total = -sum(step.length for step in cycle)
    return [
        "A cell's new state φ is its old one, plus the flux f into it, less that out of it. So",
        *_listed(lines),
        f"and together {start} ≥ {start} + {total}, which cannot be.",
    ]


def _negative_cycle(batches: Sequence[Batch], ell: int, C: int, r2: int) -> list[_Step]:
    """A simple one, from a walk from 0…0 that forces more than any with fewer arcs."""
    walk: list[_Step] = []
    cycles = []
    for step in _negative_walk(batches, ell, C, r2):
        walk.append(step)
        visited = [earlier.tail for earlier in walk]
        if step.head in visited:
            start = visited.index(step.head)
            cycles.append(walk[start:])
            del walk[start:]
    negative = (cycle for cycle in cycles if sum(step.length for step in cycle) < 0)
    return min(negative, key=lambda cycle: sum(isinstance(x.reason, Batch) for x in cycle))


def _negative_walk(batches: Sequence[Batch], ell: int, C: int, r2: int) -> list[_Step]:
    start = np.full((C + 1) ** ell, -(2**61))
    start[0] = 0
    # Round n holds what the walks of up to n arcs force. Only its changes are kept.
    values = start
    changes = []
    arcs, owner, rows = _all_arcs(batches, C, r2)
    graph = Graph(ell, C, arcs)
    for raised in itertools.islice(graph.rounds(start), graph.longest_path + 2):
        changed = np.flatnonzero(raised != values)
        changes.append((changed, values[changed]))
        values = raised
        if values[0] > 0:
            break
    word = words_at(changed[:1], ell, C)[0]  # That is 0…0, if the rounds ended there.

    # Undo the rounds. Where one raised the word in hand, go back along the arc that did it.
    walk = []
    for changed, earlier in reversed(changes):
        head = word_index(word, C)
        reached = values[head]
        values[changed] = earlier
        if values[head] == reached:
            continue
        if ell and across_arcs(values, C)[head] == reached:
            steps = _steps_of_every_rule(word, C)
            step = next(x for x in steps if values[word_index(x.tail, C)] - x.length == reached)
        else:
            forces_it = (arcs.heads == head) & (values[arcs.tails] - arcs.lengths == reached)
            i = np.flatnonzero(forces_it)[0]
            tail = words_at(arcs.tails[[i]], ell, C)[0]
            step = _Step(tail, word, int(arcs.lengths[i]), batches[owner[i]].only(rows[[i]]))
        walk.append(step)
        word = step.tail
    return walk[::-1]


def _steps_of_every_rule(head: Word, C: int) -> Iterator[_Step]:
    for outward in arcs_from(head, C):
        arc = outward._replace(is_forward=not outward.is_forward)
        bound = f"≤ {C}" if arc.is_forward else "≥ 0"
        reason = f"φ({spell(arc.window, C)}) {bound} in every rule"
        yield _Step(outward.end, head, arc.length(C), reason)
