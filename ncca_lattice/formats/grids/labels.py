"""One table of cells, apart from its title, its header and its times."""

from __future__ import annotations

import itertools
import re

import numpy as np

from ...support.errors import InputError
from ...support.integers import counted
from ...support.progress import tell
from .cells import Spelling, time_in
from .grid import Grid

Table = list[list[str]]
_TIME, _INDEX = {"t", "time", "step", "generation"}, {"", "row", "index"}


def grid_of(table: Table, spelling: Spelling) -> Grid | None:
    """None if the table holds only text."""
    name, used = spelling.name, [i for i, row in enumerate(table) if any(row)]
    first = next((i for i in used if not _is_title(table[i], table[used[-1]], spelling)), None)
    titles = [row for row in table[:first] if any(row)]
    spelling.leave_out("a title or a header", (" ".join(row) for row in titles))
    if first is None:
        return None
    rows = table[first : used[-1] + 1]
    if blanks := len(table) - len(rows) - len(titles):
        tell(f"note: left out {counted(blanks, 'blank row')} above or below the cells of {name}.")
    is_header = titles and len(titles[-1]) == len(rows[0]) and sum(map(bool, titles[-1])) > 1
    return _of_words(rows, spelling) or _of_cells(rows, titles[-1] if is_header else [], spelling)


def _is_title(row: list[str], last: list[str], spelling: Spelling) -> bool:
    cells, others = ([x for x in own if x] for own in (row, last))
    if len(cells) == len(others) > 2 and all(len(x) == 1 and x.isalpha() for x in others):
        return False  # The letters may be symbols.
    is_text = [*map(spelling.is_text, cells)]
    return 2 * sum(is_text) >= len(cells) or (is_text[0] and len(cells) != len(others))


def _of_words(rows: Table, spelling: Spelling) -> Grid | None:
    """A word in each row, perhaps with a time beside it. None if each cell has its own column."""
    filled = [[x for x in row if x] for row in rows]
    longest = [max(row, key=len, default="") for row in filled]
    if max(map(len, filled)) == 1 and (len(rows[0]) == 1 or any(map(spelling.is_word, longest))):
        states = [spelling.state(x) for x in longest]
        is_column = len(rows) > 1 and not any(
            x is None or x > spelling.C or re.match("0[0-9]", word)
            for x, word in zip(states, longest, strict=True)
        )
        if is_column:
            return Grid([spelling.array([[x] for x in longest])])
        width = len(spelling.letters(longest[-1]))
        words = [spelling.letters(x) or [""] * width for x in longest]
        return Grid([spelling.array(words)], runs_up=True)
    last = filled[-1]
    at = max(range(len(last)), key=lambda i: (spelling.is_word(last[i]), len(last[i]), i))
    if not 1 < len(last) <= 4 or not spelling.is_word(last[at]):
        return None
    if at == 0 and (len(last) > 2 or _counts([row[0] for row in filled[-3:] if row])):
        return None  # The long number is the time, and the others are the cells of a narrow ring.
    if len(filled[0]) < len(last):
        spelling.leave_out("a header", [" ".join(filled.pop(0))])
    filled = [row for row in filled if row]
    times = [time_in(row[at - 1]) if len(row) == len(last) else None for row in filled]
    if None in times:
        raise InputError(
            f"In {spelling.name}, row {times.index(None)} is not a time and a word, as the last is."
        )
    tell(f"note: took the numbers beside the words of {spelling.name} for their times.")
    return _by_time([[*spelling.letters(row[at])] for row in filled], times, spelling, True)


def _of_cells(rows: Table, header: list[str], spelling: Spelling) -> Grid:
    name, C = spelling.name, spelling.C
    start = min(next(i for i, x in enumerate(row) if x) for row in (header, *rows) if any(row))
    if not header and len(rows) > 1 and _is_numbered_header(rows, start, C):
        header, *rows = rows
        tell(f"note: took the first line of {name} for labels.")
    labels = [row[start] for row in rows if any(row)]
    times, corner = [*map(time_in, labels)], header[start].lower() if header else None
    # A column holds times if it is named so, or if two of these three signs agree.
    signs = [corner in _INDEX, _counts(labels[:3]), any(x is not None and x > C for x in times)]
    is_spelled = all(spelling.state(x) is None for x in labels)  # as t=3 is
    has_times = None not in times and (corner in _TIME or is_spelled or sum(signs) >= 2)
    if has_times:
        rows = [row[start + 1 :] for row in rows if any(row)]
        header = header[start + 1 :]
    elif header:
        rows, header = [row[start:] for row in rows], header[start:]
    # A header says where the cells end, unless there are some beyond it.
    end = max((i + 1 for i, x in enumerate(header) if x), default=None)
    if not any(any(row[end:]) for row in rows):
        rows = [row[:end] for row in rows]
    if not has_times:
        return Grid([spelling.array(rows)])
    tell(f"note: took the first column of {name} for labels.")
    return _by_time(rows, times, spelling, corner in _TIME)


def _is_numbered_header(rows: Table, start: int, C: int) -> bool:
    """Whether the first row numbers the columns, and cannot be cells."""
    labels, others = ([x for x in rows[0][at:] if x] for at in (start, start + 1))
    if any(_counts(x) and len(x) > C + 1 for x in (labels, others)):
        return True
    column = [row[start] for row in rows[1:] if any(row)]
    return rows[0][start].lower() in _TIME | _INDEX and _counts(others) and _counts(column)


def _counts(cells: list[str]) -> bool:
    """Whether the cells count up or down by 1."""
    numbers = [time_in(x) for x in cells]
    steps = {None if x is None or y is None else y - x for x, y in itertools.pairwise(numbers)}
    return steps in ({1}, {-1})


def _by_time(rows: Table, times: list[int | None], spelling: Spelling, is_stated: bool) -> Grid:
    """A new run begins wherever the time does not go on by 1."""
    steps = np.diff(np.array(times))
    runs_up = (steps == -1).sum() > (steps == 1).sum()
    cuts = (np.flatnonzero(steps != (-1 if runs_up else 1)) + 1).tolist()
    if len(cuts) == len(steps) > 0:
        raise InputError(
            f"No two rows of {spelling.name} are one step apart, by the times beside them. Give "
            "the row of each step."
        )
    ends = itertools.pairwise([0, *cuts, len(rows)])
    return Grid([spelling.array(rows[i:j]) for i, j in ends], bool(runs_up), is_stated)
