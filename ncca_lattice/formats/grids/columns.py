"""Which columns of a table hold the cells, and which the times.

If a header names the columns, it is believed. Otherwise their looks decide.
"""

from __future__ import annotations

import itertools
import re
from collections import Counter
from typing import NamedTuple

from .cells import Spelling, time_in

Table = list[list[str]]

_TIME = {"t", "time", "step", "generation"}
_RUN = {"run", "trial", "seed", "sample", "replicate", "id"}
_INDEX = {"", "row", "index", "unnamed: 0"}
_WORD = {"row", "state", "cells", "ring", "configuration"}
_MOST_BESIDE_A_WORD = 4  # fields; a longer row is one of cells


class Layout(NamedTuple):
    """The numbers of the columns. If `is_a_word`, the one column of `cells` holds whole rows."""

    cells: list[int]
    is_a_word: bool = False
    time: int | None = None
    states_time: bool = False  # An index need not follow the time.
    run: int | None = None


def are_counting(fields: list[str]) -> bool:
    """Whether the fields count up or down by 1."""
    numbers = [time_in(x) for x in fields]
    steps = {None if x is None or y is None else y - x for x, y in itertools.pairwise(numbers)}
    return steps in ({1}, {-1})


def is_a_numbered_header(row: list[str], below: Table, C: int) -> bool:
    """Whether a row numbers the columns, and cannot be cells."""
    start = _first_used([row, *below])
    labels = [x for x in row[start:] if x]
    after_corner = [x for x in row[start + 1 :] if x]
    if any(are_counting(x) and len(x) > C + 1 for x in (labels, after_corner)):
        return True
    first_column = [other[start] for other in below if any(other)]
    has_an_index = are_counting(first_column) or first_column == ["0"]
    return row[start].lower() in _TIME | _INDEX and are_counting(after_corner) and has_an_index


def are_indexed_cells(rows: Table, spelling: Spelling) -> bool:
    """Whether each row is its own number, from 0, and one cell."""
    pairs = [row for row in rows if len(row) > 1 and not any(row[2:])]
    index = [row[0] for row in pairs if not spelling.is_word(row[1])]
    return index == [str(i) for i in range(len(rows))]


def names_columns(row: list[str]) -> bool:
    """Whether a row has a name that we know, or several that are numbered, as x0 and x1 are."""
    names = [name.lower() for name in row if name]
    if (_TIME | _RUN | _WORD) & set(names):
        return True
    return len(_numbered_columns(names, needs_a_prefix=True)) > 1


def _first_used(rows: Table) -> int:
    return min(next(i for i, x in enumerate(row) if x) for row in rows if any(row))


def by_header(header: list[str], rows: Table, spelling: Spelling) -> Layout:
    names = [name.lower() for name in header]
    start = _first_used([header, *rows])
    is_used = [any(column) for column in itertools.zip_longest(header, *rows, fillvalue="")]
    end = len(is_used) - is_used[::-1].index(True)
    time = next((i for i, name in enumerate(names) if name in _TIME), None)
    run = next((i for i, name in enumerate(names) if name in _RUN), None)
    others = [i for i in range(start, end) if i not in (time, run)]

    word = _word_column(names, rows[-1], others, spelling)
    has_an_index = start in others and start != word and names[start] in _INDEX
    if has_an_index:
        others.remove(start)
    cells = (_numbered_columns(names) or others) if word is None else [word]

    if time is not None and any(_column(rows, time)):
        return Layout(cells, word is not None, time, True, run)
    beside_the_cells = has_an_index or (start not in (*cells, run))
    if beside_the_cells and None not in _times(rows, start):
        is_time = has_an_index or are_counting(_column(rows, start)[:3])
        return Layout(cells, word is not None, start if is_time else None, word is not None, run)
    if cells[1:] and cells[0] == start and _look_like_times(rows, start, spelling):
        return Layout(cells[1:], False, start, False, run)
    return Layout(cells, word is not None, run=run)


def _numbered_columns(names: list[str], *, needs_a_prefix: bool = False) -> list[int]:
    """The columns whose names differ only in a number, if there are several."""
    prefix = r"\D+" if needs_a_prefix else r"\D*"
    shapes = [re.fullmatch(rf"({prefix})\d+(\D*)", name) for name in names]
    frequency = Counter(shape.groups() for shape in shapes if shape)
    for commonest, many in frequency.most_common(1):
        if many > 1:
            return [i for i, shape in enumerate(shapes) if shape and shape.groups() == commonest]
    return []


def numbers_in_names(header: list[str], chosen: list[int]) -> list[int]:
    """The number in each chosen column's name, if the names differ in just that; or else none."""
    if not set(chosen) <= set(_numbered_columns([name.lower() for name in header])):
        return []
    digits = [re.sub(r"\D", "", header[i]) for i in chosen]
    numbers = [int(text) for text in digits if len(text) < 10]
    return numbers if len(set(numbers)) == len(chosen) else []


def _word_column(
    names: list[str], row: list[str], candidates: list[int], spelling: Spelling
) -> int | None:
    """The one that is named for it, or else the one with the longest word."""
    if _numbered_columns(names):
        return None
    words = [i for i in candidates if i < min(len(row), len(names)) and spelling.is_word(row[i])]
    if not words:
        return None
    longest = max(words, key=lambda i: (names[i] in _WORD - _INDEX, len(row[i])))
    is_an_index = names[longest] in _INDEX and longest == candidates[0] and len(candidates) > 1
    return None if is_an_index and len(row[longest]) < len(candidates) + 2 else longest


def _column(rows: Table, number: int) -> list[str]:
    return [row[number] if number < len(row) else "" for row in rows if any(row)]


def _times(rows: Table, number: int) -> list[int | None]:
    return [time_in(x) for x in _column(rows, number)]


def _look_like_times(rows: Table, number: int, spelling: Spelling) -> bool:
    """Times are spelled as no state is, like t=3, or they count and go beyond C."""
    labels = _column(rows, number)
    if not all(time_in(x) is not None for x in set(labels)):
        return False
    if all(spelling.state(x) is None for x in set(labels)):
        return True
    if spelling.states is not None and spelling.states.all_else is not None:
        return len(labels) > 3 and are_counting(labels)  # Any number could be a state.
    return are_counting(labels[:3]) and any((time_in(x) or 0) > spelling.C for x in labels)


def of_single_cells(rows: Table, spelling: Spelling) -> Layout:
    """For a table with no header, in which each cell has its own field."""
    start = _first_used(rows)
    width = max(map(len, rows))
    if width > start + 1 and _look_like_times(rows, start, spelling):
        return Layout([*range(start + 1, width)], time=start)
    return Layout([*range(width)])


def of_words(rows: Table, spelling: Spelling) -> Layout | None:
    """For rows without a header or blank fields: the layout, if each has a word and its time."""
    last = rows[-1]
    words = [i for i, field in enumerate(last) if spelling.is_word(field)]
    if not words or not 1 < len(last) <= _MOST_BESIDE_A_WORD:
        return None
    word = max(words, key=lambda i: (len(last[i]), i))
    if word == 0 and (len(last) > 2 or are_counting([row[0] for row in rows[-3:]])):
        return None  # The long number is the time, and the others are the cells of a narrow ring.
    neighbours = [*range(word - 1, -1, -1), *range(word + 1, len(last))]
    counting = (i for i in neighbours if are_counting(_column(rows[-2:], i)))
    return Layout([word], True, next(counting, neighbours[0]), True)
