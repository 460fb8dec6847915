"""A text as tables of fields, one for each block of lines or each list of lists."""

from __future__ import annotations

import itertools
import re

import numpy as np

from ...support.errors import InputError, excerpt
from ...support.limits import limit, require
from .. import fields
from .cells import Spelling, time_in
from .columns import Table
from .grid import Grid
from .ledger import Ledger
from .tables import grid_of, is_one_cell

# A list may follow a name, as in A = [1 0 ... or array([[1, 0], ...
_OPENING = re.compile(
    r"(?m)(?:^|(?<==))\s*[\[{(]\s*([\[{(]|\"?[-\d?](?!\d* rows))|[\[{]\s*[\[{][\s\[{]*[-\d?]"
)
_LISTS = re.compile(
    r"[\[{(](?P<list>[^][{}()]*)[]})]|[]})]|\n\s*\n|(?P<type>dtype=\w+)|(?P<stray>[^][{}()\s,;]+)"
)
_NO_LINES = re.compile(r"(?m)^```\w*$|(?s:^\s*\(\*.*?\*\))")  # of Markdown and of Mathematica
_SAMPLE = 2**16  # characters


def require_few_cells(text: str, spelling: Spelling) -> None:
    """Refuse a text that is far past the limit by a sample, before it takes any memory."""
    if len(text) <= limit("observed"):
        return
    sample = text[len(text) // 2 :][:_SAMPLE]
    found = re.findall(r"[^\s,;\"\[\]{}()]+", sample)
    cells = sum(len(spelling.letters(x)) if spelling.is_word(x) else 1 for x in found)
    at_least = int(0.9 * cells * len(text) / len(sample))
    require("observed", at_least, f"{spelling.name} has over {{}} cells", "Give a part of it.")


def read_text_grid(text: str, spelling: Spelling, ledger: Ledger, *, is_a_start: bool) -> Grid:
    if not text.strip():
        raise InputError(f"{spelling.name} is empty. Give rows such as 1100.")
    column = _plain_column(text, spelling, ledger)
    if column is not None:
        return column
    lines = _without_comments(text, spelling, ledger)
    blocks = _blocks(lines, spelling, ledger, is_a_start)
    match blocks:
        case [[[field]]] if _OPENING.search("\n".join(lines)) and _is_a_number(field, spelling):
            ledger.take([field])  # [12] is one cell, and no word of two.
            return Grid([spelling.array([[field]])])
    if len(blocks) > 1 and all(len(block) == 1 for block in blocks):
        ledger.note(
            f"took the rows of {ledger.name} for one run, though a blank line follows each."
        )
        blocks = [[row for block in blocks for row in block]]

    grids = [grid_of(block, spelling, ledger) for block in blocks]
    found = [grid for grid in grids if grid is not None]
    if not found:
        raise InputError(
            f"Found no cells in {spelling.name}. All of it looks like text or comments, such as "
            f"'{excerpt(text.strip(), 40)}'. Give rows such as 1100, or give --states."
        )
    if len({grid.runs_up for grid in found if grid.states_time}) > 1:
        raise InputError(f"Time runs up in one part of {spelling.name} and down in another.")
    best = max(found, key=lambda grid: grid.states_time)
    is_json = bool(re.match(r"\s*\[\s*\[\s*\[", text))  # Several arrays have time 0 first.
    return Grid([run for x in found for run in x.runs], best.runs_up, best.states_time or is_json)


def _is_a_number(entry: str, spelling: Spelling) -> bool:
    return is_one_cell(entry, spelling) or (spelling.C > 9 and entry.isdecimal())


def _plain_column(text: str, spelling: Spelling, ledger: Ledger) -> Grid | None:
    """A state in each line, and nothing else. A million lines take a tenth of the time this way."""
    lines = text.removesuffix("\n").split("\n")
    states = map(str, range(min(spelling.C, len(lines)) + 1))
    if len(lines) < 2 or spelling.states is not None or not set(lines) <= set(states):
        return None
    ledger.take(lines)
    return Grid([spelling.array([lines]).T])


def _without_comments(text: str, spelling: Spelling, ledger: Ledger) -> list[str]:
    ledger.leave_out("a comment", _NO_LINES.findall(text))
    lines = _NO_LINES.sub("", text).split("\n")
    is_marked = [*map(fields.starts_like_a_comment, lines)]
    unmarked = (line for line, marked in zip(lines, is_marked, strict=True) if not marked)
    has_numbers = any(re.search("[0-9]", line) for line in unmarked)
    may_end_in_a_remark = has_numbers and not set("#/") & set(spelling.symbols)

    kept = []
    comments = []
    for line, marked in zip(lines, is_marked, strict=True):
        if marked and _is_a_comment(line, spelling, has_numbers):
            comments.append(line)
            continue
        end = fields.start_of_remark(line) if may_end_in_a_remark else len(line)
        kept.append(line[:end])
        comments.append(line[end:])
    ledger.leave_out("a comment", comments)
    return kept


def _is_a_comment(line: str, spelling: Spelling, has_numbers: bool) -> bool:
    """A line that starts like one is a row if it could be one of symbols."""
    takes_all_else = spelling.states is not None and spelling.states.all_else is not None
    if line.lstrip()[0] in spelling.symbols or takes_all_else:
        return bool(re.match(r"\s*(\S+ .*[^\W\d]{2}|sep=)", line))
    return has_numbers or bool(re.search(r"\w\w", line))


def _blocks(lines: list[str], spelling: Spelling, ledger: Ledger, is_a_start: bool) -> list[Table]:
    body = "\n".join(lines)
    opening = _OPENING.search(body)
    if opening and not set("[]{}()") & set(spelling.symbols):
        ledger.leave_out("a title", body[: opening.start()].split("\n"))
        return _lists(body[opening.start() :], spelling, ledger, is_a_start)
    are_digits = spelling.C <= 9 and spelling.states is None
    groups = rf"[0-{spelling.C}]+( +[0-{spelling.C}]+)+"
    if are_digits and re.fullmatch(groups, body.strip()) and re.search(r"\d\d", body):
        ledger.note(f"took the groups of digits in {ledger.name} for one row.")
        return [[["".join(body.split())]]]
    if spelling.states is None and re.search(r"\d +\.\.\. +\d", body):
        raise InputError(
            f"{spelling.name} has '...' in place of some cells, as a long table has when it is "
            "printed. Save all of it, as with to_csv or np.savetxt."
        )
    return _tables(lines, spelling)


def _lists(text: str, spelling: Spelling, ledger: Ledger, is_a_start: bool) -> list[Table]:
    """Nested lists, as Python, NumPy, Mathematica or MATLAB writes them."""
    parts = list(_LISTS.finditer(text))
    is_alone = sum(part["list"] is not None for part in parts) == 1
    blocks: list[Table] = [[]]
    for part in parts:
        if part["stray"]:
            stray = excerpt(part["stray"])
            raise InputError(f"{spelling.name} has '{stray}' between its rows. Give all rows.")
        if part["list"] is None:
            ledger.leave_out("the type of the cells", [part["type"] or ""])
            blocks.append([])
            continue
        entries = part["list"].replace('"', "").strip().removesuffix(",")
        if is_alone and "\n" in entries and not is_a_start:  # MATLAB ends a row with its line.
            entries = re.sub(r";?\s*\n", ";", entries)
        elif is_alone and re.search(r"\d *\n", entries):
            ledger.note(f"joined the lines within the brackets of {ledger.name} to one row.")
        blocks[-1] += _rows_in(entries)
    return [block for block in blocks if block]


def _rows_in(one_list: str) -> Table:
    """A semicolon ends a row, unless it stands between single cells."""
    texts = one_list.removesuffix(";").split(";")
    rows = [re.split(r"\s*,\s*|\s+", text.strip()) for text in texts]
    return rows if len(rows[0]) > 1 else [[cell for row in rows for cell in row]]


def _tables(lines: list[str], spelling: Spelling) -> list[Table]:
    """A blank line parts two blocks, unless times beside the rows go on across it. A line of
    separators is a row of blank cells."""
    rows = _split(lines, spelling)
    labels = [row[0] for row in rows if len(row) > 1 and any(row)][1:]  # after any header
    times = [time_in(label) for label in labels]
    if len(times) > spelling.C + 1 and None not in times and (np.diff(np.array(times)) == 1).all():
        return [[row for row in rows if row]]
    return [list(block) for is_used, block in itertools.groupby(rows, bool) if is_used]


def _split(lines: list[str], spelling: Spelling) -> Table:
    if " " in spelling.symbols:
        return [[line] if line else [] for line in lines]
    last = next((x for x in reversed(lines) if x.strip(' \t,;"')), "")
    choices = "".join(x for x in fields.DELIMITERS if x not in spelling.symbols)
    if _is_in_one_cell(last, choices):
        return _split([fields.bare(line.strip(" " + choices)) for line in lines], spelling)
    delimiter = fields.delimiter_of([f"_ {last} _"], choices)  # A blank cell at an end counts too.
    table = [fields.fields_of(line, delimiter) if line.strip(" ") else [] for line in lines]
    if delimiter == " ":
        return [[field.strip('"' + choices) for field in row] for row in table]
    return table


def _is_in_one_cell(line: str, delimiters: str) -> bool:
    """A spreadsheet may hold a whole line in one cell, with quotes or blank cells around it."""
    content = line.strip(" " + delimiters)
    if re.fullmatch(fields.QUOTED, content):
        return bool(re.search(r"[\s,;]\S*[\s,;]|\s", fields.bare(content)))
    delimiter = fields.delimiter_of([f"_ {line} _"], delimiters)
    has_blank_cells = delimiter != " " and delimiter not in content
    return has_blank_cells and bool(re.search(r"[\s,;]\S*[\s,;]|\s", content))
