"""One table of fields as runs: without its titles, and cut where the time jumps."""

from __future__ import annotations

import itertools
import re

import numpy as np

from ...support.errors import InputError, excerpt
from ...support.integers import counted
from . import columns
from .cells import Spelling, time_in
from .columns import Layout, Table
from .grid import Grid
from .ledger import Ledger


def grid_of(table: Table, spelling: Spelling, ledger: Ledger) -> Grid | None:
    """None if the table holds only text."""
    used = [i for i, row in enumerate(table) if any(row)]
    first = next((i for i in used if not _is_title(table[i], table[used[-1]], spelling)), None)
    titles = [row for row in table[:first] if any(row)]
    ledger.leave_out("a title or a header", (" ".join(row) for row in titles))
    if first is None:
        return None
    rows = table[first : used[-1] + 1]
    blanks = len(table) - len(rows) - len(titles)
    if blanks:
        blank_rows = counted(blanks, "blank row")
        ledger.note(f"left out {blank_rows} above or below the cells of {ledger.name}.")

    names = titles[-1] if titles else []
    if _heads_a_series(names) and columns.are_indexed_cells(rows, spelling):
        return _of_a_series(rows, spelling, ledger)
    if not rows[0][-1]:
        names = _aligned(names, rows[0])
    if len(names) == len(rows[0]) and sum(map(bool, names)) > 1:
        return _under_a_header(names, rows, spelling, ledger)
    grid = _of_words(rows, spelling, ledger)
    if grid is not None:
        return grid
    if len(rows) > 1:
        header = _aligned(rows[0], rows[1])
        if (
            _heads_a_series(header)
            and header[1] == "0"
            and columns.are_indexed_cells(rows[1:], spelling)
        ):
            ledger.take(header)  # So pandas heads a Series that has no name.
            return _of_a_series(rows[1:], spelling, ledger)
        if columns.is_a_numbered_header(header, rows[1:], spelling.C):
            ledger.set_aside(header, f"took the first line of {ledger.name} for labels.")
            return _under_a_header(header, rows[1:], spelling, ledger)
    return _laid_out(rows, columns.of_single_cells(rows, spelling), [], spelling, ledger)


def _is_title(row: list[str], last: list[str], spelling: Spelling) -> bool:
    fields = [x for x in row if x]
    of_last_row = [x for x in last if x]
    is_like_the_last = len(fields) == len(of_last_row)
    if (
        is_like_the_last
        and len(fields) > 2
        and all(len(x) == 1 and x.isalpha() for x in of_last_row)
    ):
        return False  # The letters may be symbols.
    is_text = [*map(spelling.is_text, fields)]
    own_fields = [x for x in row if x not in last]  # In "t = 0: 1101", the t names no column.
    if any(is_text) and columns.names_columns(own_fields):
        return True
    has_its_text_where_the_last_has = is_text == [*map(spelling.is_text, of_last_row)]
    has_cells = any(_is_a_row(field, spelling) for field in fields)
    if row is not last and has_its_text_where_the_last_has and has_cells:
        return False
    return 2 * sum(is_text) >= len(fields) or (is_text[0] and not is_like_the_last)


def _is_a_row(field: str, spelling: Spelling) -> bool:
    return spelling.is_word(field) and all(is_one_cell(x, spelling) for x in field)


def _aligned(header: list[str], row: list[str]) -> list[str]:
    """A row may end in a separator, and a printed frame has no name above its index."""
    if len(header) != len(row) - 1:
        return header
    if not row[-1]:
        return [*header, ""]
    return ["", *header] if all(header) else header


def _under_a_header(header: list[str], rows: Table, spelling: Spelling, ledger: Ledger) -> Grid:
    return _laid_out(rows, columns.by_header(header, rows, spelling), header, spelling, ledger)


def _heads_a_series(header: list[str]) -> bool:
    """Whether it names one column, beside an index that has no name."""
    return len(header) > 1 and [*filter(None, header)] == [header[1]]


def _of_a_series(rows: Table, spelling: Spelling, ledger: Ledger) -> Grid:
    ledger.set_aside([row[0] for row in rows], f"took column 0 of {ledger.name} for an index.")
    return _laid_out([row[1:2] for row in rows], Layout([0]), [], spelling, ledger)


def _of_words(rows: Table, spelling: Spelling, ledger: Ledger) -> Grid | None:
    """A word in each row, perhaps with a time beside it. None if each cell has its own column."""
    filled = [[x for x in row if x] for row in rows]
    if max(map(len, filled)) == 1:
        words = [row[0] if row else "" for row in filled]
        if len(rows[0]) == 1 or any(map(spelling.is_word, set(words))):
            return _of_bare_words(words, spelling, ledger)
    filled = [row for row in filled if row]
    layout = columns.of_words(filled, spelling)
    if layout is None:
        return None
    if len(filled[0]) < len(filled[-1]):
        ledger.leave_out("a header", [" ".join(filled.pop(0))])
    for number, row in enumerate(filled):
        if len(row) != len(filled[-1]):
            raise InputError(
                f"In {ledger.name}, row {number} is not a time and a word, as the last is."
            )
    _refuse_a_second_word(filled, layout, spelling)
    return _laid_out(filled, layout, [], spelling, ledger)


def _of_bare_words(words: list[str], spelling: Spelling, ledger: Ledger) -> Grid:
    """Lines of one field: a column of single cells, or else a whole row in each."""
    ledger.take(words)
    if len(words) > 1 and all(is_one_cell(word, spelling) for word in set(words)):
        return Grid([spelling.array([words]).T])
    blank_row = [""] * len(spelling.letters(words[-1]))
    return Grid([spelling.array([spelling.letters(x) or blank_row for x in words])], runs_up=True)


def is_one_cell(field: str, spelling: Spelling) -> bool:
    state = spelling.state(field)
    if spelling.states is not None and spelling.is_word(field):
        return False
    return state is not None and state <= spelling.C and not re.match("0[0-9]", field)


def _refuse_a_second_word(rows: Table, layout: Layout, spelling: Spelling) -> None:
    """With no header to choose between them, it might be the cells, or a part of them."""
    last = rows[-1]
    for column, field in enumerate(last):
        is_cells = _is_a_row(field, spelling)
        is_a_rival = len(rows) == 1 or len(field) >= len(last[layout.cells[0]])
        is_the_time = column == layout.time and len(rows) > 1
        if is_cells and is_a_rival and column not in layout.cells and not is_the_time:
            raise InputError(
                f"In {spelling.name}, both '{excerpt(last[layout.cells[0]], 30)}' and "
                f"'{excerpt(field, 30)}' in column {column} could be cells. Write each row as one "
                "word, or add a header that calls its column `cells`."
            )


def _laid_out(
    rows: Table, layout: Layout, header: list[str], spelling: Spelling, ledger: Ledger
) -> Grid:
    """Each column is booked here: as cells, as times, as the runs' names, or as left out."""
    if layout.time is not None or layout.run is not None:
        if not all(map(any, rows)):
            ledger.note(f"left out the blank rows between those of {ledger.name}.")
        rows = [row for row in rows if any(row)]
    if not layout.cells:
        raise InputError(f"{ledger.name} has no column of cells, by its header.")
    roles = {layout.time: "the times", layout.run: "the names of the runs"}
    labels = {}
    for column in sorted(set(range(max(map(len, rows)))) - set(layout.cells)):
        labels[column] = [row[column] if column < len(row) else "" for row in rows]
        if any(labels[column]):
            name = _column_name(column, header, labels[column])
            which = f"{name} of {ledger.name}"
            if column in roles:
                note = f"took {which} for {roles[column]}."
            else:
                note = f"left out {which}."
            ledger.set_aside(labels[column], note)

    cells = _in_named_order(_fields_in(rows, layout.cells), layout.cells, header, ledger)
    for row in cells:
        ledger.take(row)
    if layout.is_a_word:
        table = [spelling.letters("".join(row)) for row in cells]
    else:
        table = list(cells)
    times = None if layout.time is None else labels.get(layout.time, [""])
    runs = None if layout.run is None else labels.get(layout.run)
    runs_up, cuts = _cuts(times, runs, ledger.name)
    ends = itertools.pairwise([0, *cuts, len(table)])
    return Grid([spelling.array(table[i:j]) for i, j in ends], runs_up, layout.states_time)


def _fields_in(rows: Table, chosen: list[int]) -> Table:
    if chosen == [*range(chosen[0], chosen[-1] + 1)]:
        return [row[chosen[0] : chosen[-1] + 1] for row in rows]
    return [[row[i] for i in chosen if i < len(row)] for row in rows]


def _in_named_order(cells: Table, chosen: list[int], header: list[str], ledger: Ledger) -> Table:
    """Sorting names as text puts x10 before x2. Falling numbers may be meant, as for bits."""
    numbers = columns.numbers_in_names(header, chosen)
    if numbers == sorted(numbers):
        return cells
    if numbers == sorted(numbers, reverse=True):
        ledger.note(
            f"the numbers in the header of {ledger.name} fall, but its cells were read from left "
            "to right. The other way would give the mirrored rule."
        )
        return cells
    ledger.note(f"put the columns of {ledger.name} into the order of the numbers in their names.")
    order = sorted(range(len(numbers)), key=numbers.__getitem__)
    padded = (row + [""] * (len(order) - len(row)) for row in cells)
    return [[row[i] for i in order] if any(row) else [] for row in padded]


def _column_name(column: int, header: list[str], fields: list[str]) -> str:
    if column < len(header) and header[column]:
        return f"the column '{excerpt(header[column], 30)}'"
    first = next(filter(None, fields))
    return f"column {column} ('{excerpt(first, 30)}', …)"


def _cuts(labels: list[str] | None, runs: list[str] | None, name: str) -> tuple[bool, list[int]]:
    """Whether time runs up, and the rows at which a new run begins: where the run's name changes,
    or where the time does not go on by 1."""
    new_runs = [i for i in range(1, len(runs or ())) if runs and runs[i] != runs[i - 1]]
    if labels is None:
        return False, new_runs
    times = [time_in(label) for label in labels]
    if None in times:
        raise InputError(f"In {name}, row {times.index(None)} has no time, as the others do.")
    steps = np.diff(np.array(times))
    runs_up = bool((steps == -1).sum() > (steps == 1).sum())
    jumps = np.flatnonzero(steps != (-1 if runs_up else 1)) + 1
    cuts = sorted({*jumps.tolist(), *new_runs})
    if len(cuts) == len(steps) > 0:
        raise InputError(
            f"No two rows of {name} are one step apart, by the times beside them. Give the row of "
            "each step, with ? for each cell that is not known."
        )
    return runs_up, cuts
