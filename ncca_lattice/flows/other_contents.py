"""What a rule table conserves, if its states are not their own numbers of particles."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import numpy as np

from ..support.advice import typed_rule
from ..support.elimination import combinations_without
from ..support.integers import Array
from .words import length_of_table, letters, place_values, spell

_LONGEST = 2**14  # of a table that is looked at
_MOST_STATES = 32
_MOST_TO_PERMUTE = 6
_LONGEST_SHOWN = 1024


def other_states(table: Array) -> str:
    """`other_contents`, for a table whose states are the different values in it."""
    names, values = np.unique(table, return_inverse=True)
    values = values.ravel()
    C = len(names) - 1
    window = length_of_table(len(values), C) if C > 0 else None
    if not window or window < 2:
        return ""
    ascending = values[::-1] if values[0] > values[-1] else values
    return other_contents(ascending, window - 1, C, names.tolist())


def other_contents(table: Array, ell: int, C: int, names: Sequence[int] = ()) -> str:
    """Sentences on the contents of the states that the table conserves, or none if it has none."""
    if len(table) > _LONGEST or C >= _MOST_STATES:
        return ""
    errors = _errors(table, ell, C)
    conserved = combinations_without(np.eye(C + 1, dtype=int)[1:], errors[1:])
    found = [_as_contents(row) for row in conserved]
    if not found:
        return ""

    renaming = _renaming(found, errors, C)
    shown = [renaming] if renaming else found[:3]
    held = ", or ".join(map(_listed, shown))
    finding = f"It conserves particles if its states {_listed(names or range(C + 1))} hold {held}."
    if renaming is None:
        return f"{finding} We take only states that are particle counts, as Redeker's paper does."
    if len(table) > _LONGEST_SHOWN:
        return f"{finding} Rename each state as the number that it holds."
    renamed = _renamed(table, np.array(renaming), ell, C)
    rule = typed_rule(f"table:{spell(renamed.tolist(), C)}", C=C)
    return f"{finding} With each state renamed as the number that it holds, it is {rule}"


def _renaming(found: list[tuple[int, ...]], errors: Array, C: int) -> tuple[int, ...] | None:
    """Conserved contents in which each number from 0 to C occurs once, if we find any."""
    candidates = list(found)
    if len(found) > 1 and C < _MOST_TO_PERMUTE:
        candidates += itertools.permutations(range(C + 1))
    for contents in candidates:
        is_permutation = sorted(contents) == list(range(C + 1))
        if is_permutation and not (np.array(contents) @ errors).any():
            return contents
    return None


def _renamed(table: Array, new_name: Array, ell: int, C: int) -> Array:
    windows = letters(np.arange(len(table)), ell + 1, C)
    renamed = np.empty_like(table)
    renamed[new_name[windows] @ place_values(ell + 1, C)] = new_name[table]
    return renamed


def _errors(table: Array, ell: int, C: int) -> Array:
    """For each state and window: the cells in that state that are gained on a round trip from 0…0
    through the window. Contents are conserved iff their combination of these rows is 0."""
    windows = np.arange(len(table))
    words = np.arange((C + 1) ** ell)
    states = np.arange(C + 1)[:, None]
    gains = (table == states).astype(int) - (windows % (C + 1) == states)
    on_the_way = np.zeros((C + 1, len(words)), int)  # from 0…0 to each word
    for i in range(ell):
        on_the_way += gains[:, words // (C + 1) ** i]
    there = on_the_way[:, windows // (C + 1)]
    back = on_the_way[:, windows % len(words)]
    return np.asarray(there + gains - back)


def _as_contents(row: Array) -> tuple[int, ...]:
    """Adding a constant changes nothing, and nor does a change of sign. State 0 should hold few."""
    if row.max() + row.min() < 0:
        row = -row
    return tuple((row - row.min()).tolist())


def _listed(numbers: Sequence[int]) -> str:
    return f"{', '.join(map(str, numbers[:-1]))} and {numbers[-1]}"
