"""A text as tables of cells, one for each block of lines or each list of lists."""

from __future__ import annotations

import csv
import itertools
import re

import numpy as np

from ...support.errors import InputError, excerpt
from ...support.progress import tell
from .cells import FAILED, Spelling, time_in
from .grid import Grid
from .labels import Table, grid_of

# A list of lists may follow a name, as in array([[1, 0], ...; a single list must begin its line.
_OPENING = re.compile(r"(?m)^\s*[\[{(]\s*([\[{(]|[-\d?])|[\[{]\s*[\[{][\s\[{]*[-\d?]")
_LISTS = re.compile(r"[\[{(]([^][{}()]*)[]})]|[]})]|\n\s*\n|dtype=\w+|([^][{}()\s,;]+)")


def read_text_grid(text: str, name: str, C: int, states: str | None) -> Grid:
    spelling = Spelling(name, C, states)
    lines = _without_comments(text, spelling)
    opening = _OPENING.search(body := "\n".join(lines))
    if opening and states is None:
        spelling.leave_out("a title", body[: opening.start()].split("\n"))
        blocks = _lists(body[opening.start() :], name)
        if C > 9 and re.fullmatch(r"\W*\d+[^\w.]*", body):  # [12] is one cell, and no word.
            blocks = [[[re.sub(r"\D", "", body) + "."]]]
    elif (
        C <= 9
        and re.fullmatch(rf"[0-{C}]+( +[0-{C}]+)+", body.strip())
        and re.search(r"\d\d", body)
    ):
        tell(f"note: took the groups of digits in {name} for one row.")
        blocks = [[["".join(body.split())]]]
    else:
        blocks = _tables(lines, spelling)
    if len(blocks) > 1 and all(len(block) == 1 for block in blocks):
        tell(f"note: took the rows of {name} for one run, though a blank line follows each.")
        blocks = [[row for block in blocks for row in block]]
    grids = [grid for block in blocks if (grid := grid_of(block, spelling))]
    if not grids:
        raise InputError(f"{name} is empty, or holds no cells. Give rows such as 1100.")
    if len({grid.runs_up for grid in grids if grid.states_time}) > 1:
        raise InputError(f"Time runs up in one part of {name} and down in another. Split it.")
    first = max(grids, key=lambda grid: grid.states_time)
    is_json = bool(re.match(r"\s*\[\s*\[\s*\[", body))  # Several arrays have time 0 first.
    return Grid([run for x in grids for run in x.runs], first.runs_up, first.states_time or is_json)


def _without_comments(text: str, spelling: Spelling) -> list[str]:
    """A line that begins with # is a row if it could be one: of symbols, or with a failed cell."""
    text = re.sub(r"(?m)^(sep=.|```\w*)$", "", text)
    spelling.leave_out("a comment", re.findall(pattern := r"(?ms)^\s*\(\*.*?\*\)", text))
    lines = re.sub(pattern, "", text).split("\n")
    has_numbers = any(re.search("[0-9]", x) for x in lines if not x.lstrip().startswith("#"))

    def is_comment(line: str) -> bool:
        if not line.lstrip().startswith("#") or FAILED.match(line.lstrip()):
            return False
        if spelling.states is not None and "#" in spelling.states:
            return bool(re.match(r"\s*#+ .*\w\w", line))
        return has_numbers or bool(re.search(r"\w\w", line))

    spelling.leave_out("a comment", [x for x in lines if is_comment(x)])
    return [x for x in lines if not is_comment(x)]


def _lists(text: str, name: str) -> list[Table]:
    """Nested lists, as Python, NumPy, Mathematica or MATLAB writes them."""
    blocks: list[Table] = [[]]
    for part in _LISTS.finditer(text):
        if part[2]:
            raise InputError(f"{name} has '{excerpt(part[2])}' between its rows. Give all rows.")
        if part[1] is None:
            blocks.append([])
        else:
            blocks[-1] += _rows_in(part[1].replace('"', "").strip().removesuffix(","))
    return [block for block in blocks if block]


def _rows_in(one_list: str) -> Table:
    """A semicolon ends a row, unless it stands between single cells."""
    rows = [re.split(r"\s*,\s*|\s+", x.strip()) for x in one_list.split(";")]
    return rows if len(rows[0]) > 1 else [[cell for row in rows for cell in row]]


def _tables(lines: list[str], spelling: Spelling) -> list[Table]:
    """A blank line parts two blocks, unless times beside the rows go on across it. A line of
    separators is a row of blank cells."""
    rows = _split(lines, spelling)
    times = [time_in(row[0]) for row in rows if len(row) > 1 and any(row)][1:]  # after any header
    if len(times) > spelling.C + 1 and None not in times and (np.diff(np.array(times)) == 1).all():
        return [[row for row in rows if row]]
    return [list(block) for is_used, block in itertools.groupby(rows, bool) if is_used]


def _split(lines: list[str], spelling: Spelling) -> Table:
    symbols = spelling.states or ""
    if " " in symbols:
        return [[line] if line else [] for line in lines]
    last = next((x for x in reversed(lines) if x.strip(' \t,;"')), "")
    separator = next((x for x in "\t;," if x in last and x not in symbols), None)
    if separator is None:
        return [[cell.strip('"' if symbols else '",;') for cell in x.split()] for x in lines]
    try:
        rows = [next(csv.reader([line.strip(" ")], delimiter=separator)) for line in lines]
    except csv.Error as error:
        raise InputError(f"Cannot read {spelling.name} as a table: {error}.") from None
    table = [[cell.strip() for cell in row] for row in rows]
    # A spreadsheet may hold each whole line in one cell.
    cells = [x for x in table[lines.index(last)] if x]
    if len(cells) == 1 and cells[0] != last and re.search(r"[\s,;]\S*[\s,;]|\s", cells[0]):
        return _split([" ".join(row).strip() for row in table], spelling)
    return table
