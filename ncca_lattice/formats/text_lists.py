"""Reading a list of rules in plain text or CSV. Its layout is decided once, for the whole file."""

from __future__ import annotations

import difflib
import itertools
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ..flows.flow import FlowSum
from ..support.errors import InputError, excerpt, unknown
from ..support.progress import task
from . import columns, names
from .columns import FORMS, Shape, column_name
from .entries import EntryReader, Fault
from .layouts import LAYOUTS, Layout, column_layout, layouts_of, named_layout
from .lines import (
    FAILED_CELL,
    FLAG,
    Line,
    cells_of,
    delimiter_of,
    is_marked,
    is_notation,
    is_rule_like,
    lines_of,
    name_lines,
    unwrapped,
    without_remark,
)
from .numbers import is_number

_SHOWN = 10  # faults
_GLANCE = 200  # rows, by which layouts are ranked
_SETTLE = (
    "say so with --layout rule, table, flow or list, or name the columns, as in --columns _,code"
)


class Request(NamedTuple):
    """A list to read, what the user has said of it, and who is told what."""

    name: str
    folder: Path
    shape: Shape
    layout: str | None
    columns: Sequence[str] | None
    on_note: Callable[[str], object]
    on_title: Callable[[str], object]


def read_text_list(text: str, request: Request) -> list[FlowSum]:
    try:
        lines = lines_of(text)
    except InputError as error:
        raise InputError(f"{request.name}, {error}") from None
    sheet = _Sheet(lines, request)
    layouts = sheet.layouts()
    if not sheet.rows and sheet.header is None:
        raise InputError(f"{request.name} holds no rule. Write one a line, such as 184 or m(10,1).")
    layout, flows = _only_reading(layouts, sheet.rows, sheet.reader, request.name)
    found = f"{len(flows):,} rule{'' if len(flows) == 1 else 's'}"
    request.on_note(" ".join([f"{request.name}: {found}. Took {layout.meaning}.", *sheet.notes]))
    return flows


class _Sheet:
    """The lines of a list, parted into comments, titles, a header and rows."""

    def __init__(self, lines: list[Line], request: Request) -> None:
        self.request, self.notes = request, list[str]()
        self.header: list[str] | None = None
        marked = [line for line in lines if not line.is_digits and is_marked(line)]
        self.rows = [line for line in lines if not is_marked(line)] if marked else lines
        statements = [line for line in marked if _states_the_shape(line)]
        marked = [line for line in marked if not _states_the_shape(line)]
        self.reader = EntryReader(self._stated_shape(statements), request.folder)
        self._read_head(marked)
        if statements and self.rows and statements[-1] > self.rows[0]:
            raise InputError(
                f"{request.name}, line {statements[-1].number}: these flags must stand above all "
                "rules. For some rules alone, put the flags at the end of their lines."
            )
        if self.header is None:
            self.rows = unwrapped([x if x.is_digits else without_remark(x) for x in self.rows])
            self.delimiter = delimiter_of(self.rows[:_GLANCE] or marked)
        else:
            self._drop_repeated_headers()
        self._sort_out(marked)

    def layouts(self) -> list[Layout]:
        """The layouts among which to choose."""
        request = self.request
        if request.layout is not None:
            if request.layout not in LAYOUTS:
                raise unknown("layout", request.layout, LAYOUTS)
            return [named_layout(request.layout, self.delimiter)]
        if request.columns is None and self.header is None:
            return layouts_of(self.rows, self.delimiter, self.reader)
        return [column_layout(self._column_names(), self.delimiter, self.header or ())]

    def _column_names(self) -> list[str]:
        given = self.request.columns
        if given is None:
            found = [column_name(cell) for cell in self.header or ()]
        else:
            found = [column_name(cell) for cell in given]
            for cell, name in zip(given, found, strict=True):
                if not name and cell.strip() not in ("", "_"):
                    raise unknown("column", cell, (*columns.NAMES, "_"))
            if not set(found) & set(FORMS):
                raise InputError(f"--columns must name one of: {', '.join(FORMS)}.")
        if twice := next((name for name in found if name and found.count(name) > 1), None):
            raise InputError(
                f"{self.request.name} has two columns for the {twice}. Choose with --columns, as "
                f"in --columns {twice},_"
            )
        return found

    def _stated_shape(self, statements: list[Line]) -> Shape:
        shape = self.request.shape
        for number, text, _ in statements:
            shape = Shape(**{key: int(x) for key, x in FLAG.findall(text)}).over(shape)
            self.notes.append(f"Line {number} gives {text.strip('#%/ ')}.")
        return shape

    def _read_head(self, marked: list[Line]) -> None:
        """Take the titles and the header off the top of the rows."""
        start = 0
        while start < len(self.rows) and not self._takes_header(self.rows[start]):
            if not self._is_title(self.rows[start], self.rows[-1]):
                break
            number, text, _ = self.rows[start]
            self.request.on_title(
                f"{self.request.name}, line {number}: skipped the title '{excerpt(text)}'."
            )
            start += 1
        self.rows = self.rows[start + (self.header is not None) :]
        if self.header is None and self.rows:  # NumPy writes a header as a comment.
            first = self.rows[0]
            for line in [line for line in marked if line.number < first.number][-1:]:
                plain = Line(line.number, re.sub(r"^[#%/]+\s+", "", line.text))
                width = len(cells_of(first.text, delimiter_of([first])))
                if 1 < width == len(_titles(plain)) and self._takes_header(plain):
                    marked.remove(line)

    def _takes_header(self, line: Line) -> bool:
        """Take the line for the header, if it names a column of rules and holds no rule."""
        cells = _titles(line) if len(line.text) < 10_000 else []
        if not {column_name(cell) for cell in cells} & set(FORMS):
            return False
        if any(is_notation(x) or (is_rule_like(x) and self.reader.is_rule(x)) for x in cells):
            return False
        self.header, self.delimiter = cells, delimiter_of([line])
        self.notes.append(f"Line {line.number} is the header.")
        return True

    def _is_title(self, line: Line, last: Line) -> bool:
        """Whether it is prose, and neither a rule, a mistyped one, nor a row like the last."""
        text = without_remark(line).text.strip()
        if is_notation(text) or FAILED_CELL.match(text) or text[:1] in "[{(":
            return False
        if not re.search(r"[^\W\d_]{2}", re.sub(r"0[xX]\w+", "", text)):
            return False
        if re.fullmatch(r"(?i)(rule\W*)?[0-9]\S*", text):
            return False
        if difflib.get_close_matches(text.strip('\t;,"')[:100].lower(), names.NAMES, cutoff=0.75):
            return False
        words = re.findall(r"[^\s,;\"]+", text)
        numbers = [word for word in words if is_number(word)]
        if 2 * len(numbers) + any(map(self.reader.is_rule, numbers)) > len(words):
            return False
        delimiter = delimiter_of([line])
        cells = cells_of(text, delimiter)
        pattern = [is_rule_like(cell) for cell in cells]
        if any(pattern) and pattern == [*map(is_rule_like, cells_of(last.text, delimiter))]:
            return False
        # A sentence may mention a rule, but a row has one at its start or in a cell of its own.
        suspects = cells[:1] if delimiter == " " else cells
        return not any(is_rule_like(cell) and self.reader.is_rule(cell) for cell in suspects)

    def _drop_repeated_headers(self) -> None:
        wanted = [cell.lower() for cell in self.header or ()]
        repeated = [
            line.number
            for line in self.rows
            if wanted[-1] in line.text.lower() and [x.lower() for x in _titles(line)] == wanted
        ]
        if repeated:
            self.notes.append(f"The header is repeated in {name_lines(repeated)}.")
        dropped = set(repeated)
        self.rows = [line for line in self.rows if line.number not in dropped]
        if len(wanted) == 1 or self.delimiter == " ":
            self.rows = [*map(without_remark, self.rows)]

    def _sort_out(self, marked: list[Line]) -> None:
        """A marked line is a comment, unless it is a row whose label starts with the mark."""
        labelled = [line for line in marked if self._is_labelled_row(line)]
        if labelled:
            self.rows = sorted([*self.rows, *labelled])
            where = name_lines([line.number for line in labelled])
            self.notes.append(f"The mark at the start of {where} is part of a label.")
        if comments := sorted({line.number for line in marked} - {x.number for x in labelled}):
            self.notes.append(f"Skipped comments in {name_lines(comments)}.")

    def _is_labelled_row(self, line: Line) -> bool:
        cells = cells_of(line.text, self.delimiter)
        if re.match(r"[#%/]+\s", line.text) or not any(map(is_rule_like, cells[1:])):
            return False
        if self.header is not None or self.request.columns is not None:
            return not self._column_names()[0]
        firsts = [cells_of(row.text, self.delimiter) for row in self.rows[:_GLANCE]]
        return all(len(row) > 1 and not self.reader.is_rule(row[0]) for row in firsts)


def _states_the_shape(comment: Line) -> bool:
    """A comment such as `# --r2 0` speaks for all rules."""
    return bool(FLAG.search(comment.text)) and not FLAG.sub("", comment.text).strip("#%/ \t;,")


def _titles(line: Line) -> list[str]:
    """The cells of a line that may be a header. Spaces part them only if each is a known name."""
    delimiter, words = delimiter_of([line]), line.text.split()
    if delimiter != " ":
        return cells_of(line.text, delimiter)
    if len(words) > 1 and all(map(column_name, words)) and not column_name(line.text):
        return words
    return cells_of(line.text, ",")


def _only_reading(
    layouts: list[Layout], rows: list[Line], reader: EntryReader, name: str
) -> tuple[Layout, list[FlowSum]]:
    """The one list of rules that the layouts give, or else an error."""
    ranked = sorted(layouts, key=lambda layout: _share_of_faults(layout, rows, reader))
    outcomes = [(layout, *_read(layout, rows, reader)) for layout in ranked]
    readings = [(layout, flows) for layout, flows, faults in outcomes if not faults]
    if not readings:
        layout, _, faults = outcomes[0]
        lines = [f"{name}, line {line}: {message}" for line, message in faults[:_SHOWN]]
        if len(faults) > _SHOWN:
            lines.append("There are more faults.")
        if len(layouts) > 1:
            lines.append(f"This took {layout.meaning}. If it is laid out otherwise, {_SETTLE}.")
        raise InputError("\n".join(lines))
    (layout, flows), *others = readings
    for other, other_flows in others:
        if [(f, f.r2) for f in flows] != [(f, f.r2) for f in other_flows]:
            raise InputError(
                f"{name} can be read in two ways. To take {layout.meaning}, add {layout.flag}. "
                f"To take {other.meaning}, add {other.flag}."
            )
    return layout, flows


def _share_of_faults(layout: Layout, rows: list[Line], reader: EntryReader) -> float:
    found = list(reader.read(itertools.islice(layout.entries(rows), _GLANCE)))
    return sum(isinstance(x, Fault) for x in found) / max(1, len(found))


def _read(
    layout: Layout, rows: list[Line], reader: EntryReader
) -> tuple[list[FlowSum], list[Fault]]:
    """The flows and the faults. It stops once there are more faults than are shown."""
    flows, faults = [], []
    with task("Reading", len(rows)) as advance:
        for start in range(0, len(rows), 4096):
            some = rows[start : start + 4096]
            if layout.takes_bare_codes and all(line.is_digits for line in some):
                quick = [flow for flow in reader.codes([line.text for line in some]) if flow]
                if len(quick) == len(some):
                    flows += quick
                    advance(len(some))
                    continue
            for found in reader.read(layout.entries(some)):
                if isinstance(found, FlowSum):
                    flows.append(found)
                    continue
                faults.append(found)
                if len(faults) > _SHOWN:
                    return flows, faults
            advance(len(some))
    return flows, faults
