"""The rows of a run, as `simulate`, NumPy, pandas or a spreadsheet saves them."""

from __future__ import annotations

import csv
import re
from typing import Any, Literal, NamedTuple

from ..support import files
from ..support.errors import InputError, excerpt
from .starts import named_bytes, numpy_array

_UNKNOWN = frozenset({"", "?", "*", "nan", "na", "n/a", "null", "none"})
_COMMENT = re.compile(r"(?m)^\s*(#(?![A-Z][A-Z/0]+\b)|sep=).*")  # but no failed cell, as #N/A
_TIME = frozenset({"", "t", "time", "step", "row", "index"})


class SavedRows(NamedTuple):
    """One array of rows or several, with -1 for an unknown cell. `time` is "first" where the format
    has time 0 first, and else the way in which it usually runs. `left_out` names any labels."""

    rows: Any
    time: Literal["first", "up", "down"]
    left_out: tuple[str, ...] = ()


def read_rows(path: str, C: int) -> SavedRows:
    """The rows in a file, or on standard input for "-"."""
    name, data = named_bytes(path)
    if (array := numpy_array(data, name)) is not None:
        return SavedRows(array, "first")
    if data.startswith((b"\x89PNG", b"%PDF", b"\xff\xd8\xff", b"<?xml", b"<svg")):
        raise InputError(
            f"{name} is a drawing. Give its cells, as `simulate -o FILE.npy` saves them."
        )
    text = _COMMENT.sub("", files.as_text(data, name)).strip("\n ")
    if re.match(r'\{\s*"', text):
        match files.parse_json(text, name):
            case {"rows": list(rows)}:
                return SavedRows(rows, "first")
        raise InputError(f"{name} is JSON, but not that of `simulate --json`.")
    if re.match(r"\[\s*\[\s*\[", text):
        return SavedRows(files.parse_json(text, name), "first")
    if re.match(r"[\[{]", text):  # nested lists, as Python, NumPy or Mathematica prints them
        lists = re.findall(r"[\[{]([^][{}]*)[]}]", text)
        return SavedRows(_numbers([re.split(r"[,\s]+", x.strip()) for x in lists], name), "down")
    lines = [line for line in text.split("\n") if line.strip()]
    if len(lines) < 2:
        raise InputError(f"{name} needs at least two rows of cells, for a state and the next one.")
    table = _split(lines)
    if all(len(row) == 1 for row in table):  # one word a line, as `simulate` prints them
        words = [row[0].rstrip(".").split(".") if C > 9 else list(row[0]) for row in table]
        return SavedRows(_numbers(words, name), "up")
    table, left_out = _without_labels(table, C)
    return SavedRows(_numbers(table, name), "down", left_out)


def _split(lines: list[str]) -> list[list[str]]:
    separator = next((x for x in "\t;," if x in lines[-1].strip()), None)
    if separator is None:
        return [[cell.strip('",;') for cell in line.split()] for line in lines]
    try:
        table = [[x.strip() for x in row] for row in csv.reader(lines, delimiter=separator)]
    except csv.Error as error:
        raise InputError(f"Cannot read the rows as a table: {error}.") from None
    # A spreadsheet pads its table with empty cells.
    while table and not any(table[-1]):
        table.pop()
    used = {i for row in table for i, cell in enumerate(row) if cell} or {0}
    return [row[min(used) : max(used) + 1] for row in table]


def _without_labels(table: list[list[str]], C: int) -> tuple[list[list[str]], tuple[str, ...]]:
    """Leave out a header and a column of times, if they cannot be cells."""
    if len(table) < 2:
        return table, ()
    corner, *others = table[0] or [""]
    is_framed = (
        corner.lower() in _TIME and _counts(others) and _counts([x[0] for x in table[1:] if x])
    )
    has_header = (
        is_framed
        or any(_counts(x) and len(x) > C + 1 for x in (table[0], others))
        or all(_number(x) is None for x in others)
    )
    if has_header:
        table = table[1:]
    is_named = has_header and corner.lower() in _TIME
    has_times = _counts([x[0] for x in table if x]) and (is_named or len(table) > C + 1)
    left_out = ("the first line",) * has_header + ("the first column",) * has_times
    return [row[has_times:] for row in table], left_out


def _counts(cells: list[str]) -> bool:
    """Whether the cells count up by 1."""
    first = _number(cells[0]) if len(cells) > 1 else None
    if first is None or first < 0:
        return False
    return all(_number(cell) == first + i for i, cell in enumerate(cells))


def _number(cell: str) -> int | None:
    if cell.lower() in _UNKNOWN:
        return -1
    if not re.fullmatch(r"[-+]?[0-9]{1,18}([.,][0-9]*)?([eE][-+]?[0-9]{1,2})?", cell):
        return None
    value = float(cell.replace(",", "."))
    return int(value) if value.is_integer() else None


def _numbers(table: list[list[str]], name: str) -> list[list[Any]]:
    meaning = {cell: _number(cell) for cell in set().union(*table)}
    rows = [[meaning[cell] for cell in row] for row in table]
    for number, row in enumerate(rows):
        if None in row:
            column = row.index(None)
            raise InputError(
                f"In {name}, row {number}, column {column} holds '{excerpt(table[number][column])}'"
                ", which is no state. An unknown cell is ? or -1. Rows and columns count from 0."
            )
        if len(row) != len(rows[0]):
            raise InputError(
                f"In {name}, row 0 has {len(rows[0]):,} cells and row {number} has {len(row):,}. "
                "Fill the shorter ones with ? for an unknown cell."
            )
    return rows
