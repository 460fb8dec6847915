"""The lines of a list, parted into comments, titles, a header and rows."""

from __future__ import annotations

import difflib
import itertools
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ...support.advice import option
from ...support.errors import InputError, excerpt, unknown
from .. import names
from ..fields import FAILED_CELL, bare, delimiter_of
from ..numbers import is_number
from . import columns, named_lines
from .cells import FLAG, cells_of, is_notation, is_rule_like
from .columns import FORMS, Shape, column_name
from .entries import EntryReader
from .lines import Line, are_digits, is_marked, name_lines, unwrapped, without_remark
from .row_layouts import LAYOUTS, Layout, column_advice, column_layout, layouts_of, named_layout

GLANCE = 200  # rows, which stand for all in a guess
_LONGEST_HEAD = 20  # lines


class Request(NamedTuple):
    """A list to read, what the user has said of it, and who is told what."""

    name: str
    folder: Path
    shape: Shape
    layout: str | None
    columns: Sequence[str] | None
    on_note: Callable[[str], object]
    on_title: Callable[[str], object]
    conserving: bool = False  # whether to leave out the rules that are not


class Sheet:
    """`notes` say what was taken for what."""

    def __init__(self, lines: list[Line], request: Request) -> None:
        self.request = request
        self.notes = list[str]()
        self.header: list[str] | None = None
        self._header_line = 0
        marked = [line for line in lines if is_marked(line)]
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
            if request.columns is None:
                self._refuse_later_titles()
            self.rows = unwrapped([*map(without_remark, self.rows)])
            self.delimiter = delimiter_of(line.text for line in self.rows[:GLANCE] or marked)
        else:
            self._drop_repeated_headers()
        self._tell_rows_from_comments(marked)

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
                raise InputError(f"{option('columns')} must name one of: {', '.join(FORMS)}.")
        twice = next((name for name in found if name and found.count(name) > 1), None)
        if twice:
            raise InputError(
                f"{self.request.name} has two columns for the {twice}. To choose one, add "
                f"{column_advice([twice, ''])}"
            )
        return found

    def _stated_shape(self, statements: list[Line]) -> Shape:
        shape = self.request.shape
        for number, text in statements:
            shape = Shape(**{key: int(x) for key, x in FLAG.findall(text)}).over(shape)
            self.notes.append(f"Line {number} gives {text.strip('#%/ ')}.")
        return shape

    def _read_head(self, marked: list[Line]) -> None:
        """Take the titles and the header off the top of the rows."""
        start = 0
        while start < len(self.rows) and not self._takes_header(self.rows[start]):
            if not self._is_title(start):
                break
            number, text = self.rows[start]
            self.request.on_title(
                f"{self.request.name}, line {number}: skipped the title '{excerpt(text)}'."
            )
            start += 1
        self.rows = self.rows[start + (self.header is not None) :]
        if self.header is None and self.rows:  # NumPy writes a header as a comment.
            first = self.rows[0]
            for line in [line for line in marked if line.number < first.number][-1:]:
                plain = Line(line.number, re.sub(r"^[#%/]+\s+", "", line.text))
                width = len(cells_of(first.text, delimiter_of([first.text])))
                if 1 < width == len(_titles(plain)) and self._takes_header(plain):
                    marked.remove(line)

    def _is_title(self, row: int) -> bool:
        line = self.rows[row]
        if not named_lines.is_name_and_words(line):
            return self._is_prose(line) or self._is_number_above_a_header(row)
        below = self.rows[row + 1 : GLANCE]
        if any(map(self._is_header, below[:_LONGEST_HEAD])):
            return True
        if named_lines.is_like_the_rows(line, below):
            return False
        if named_lines.have_notes([*itertools.dropwhile(self._is_plain_prose, below)]):
            raise self._title_or_rule(line)
        return True

    def _is_plain_prose(self, line: Line) -> bool:
        return not named_lines.is_name_and_words(line) and self._is_prose(line)

    def _refuse_later_titles(self) -> None:
        """Below the first rule, a line such as "Traffic rules" may head a second part."""
        if are_digits(self.rows) or named_lines.is_name_and_words(self.rows[0]):
            return
        first_has_a_note = named_lines.have_notes(self.rows[:1])
        for line in self.rows[1:]:
            if line.text[0].isalpha() and named_lines.is_name_and_words(line):
                is_a_rule_with_a_note = first_has_a_note and named_lines.starts_as_spelled(line)
                if not is_a_rule_with_a_note:
                    raise self._title_or_rule(line)

    def _title_or_rule(self, line: Line) -> InputError:
        return InputError(
            f"{self.request.name}, line {line.number}: '{excerpt(line.text)}' may be a title, or "
            "a rule with a note. Put a # before the title, or before the note."
        )

    def _is_header(self, line: Line) -> bool:
        """Whether it names a column of rules, and holds no rule."""
        cells = _titles(line) if len(line.text) < 10_000 else []
        names_a_form = any(column_name(cell) in FORMS for cell in cells)
        return names_a_form and not any(is_notation(x) or self._is_rule(x) for x in cells)

    def _takes_header(self, line: Line) -> bool:
        if self._is_header(line):
            self.header = _titles(line)
            self.delimiter = delimiter_of([line.text])
            others = (row.text.strip() for row in self.rows[:GLANCE])
            if len(self.header) == 1 and "\t" in line.text and any("\t" in x for x in others):
                # The other column has no title, as the index of pandas.
                self.header = [*map(bare, line.text.split("\t"))]
                self.delimiter = "\t"
            self._header_line = line.number
            self.notes.append(f"Line {line.number} is the header.")
        return self.header is not None

    def _is_rule(self, cell: str) -> bool:
        return is_rule_like(cell) and self.reader.is_rule(cell)

    def _is_number_above_a_header(self, row: int) -> bool:
        """Such as a year or a date. Without a header below, it may be a mistyped code."""
        text = self.rows[row].text.strip('\t;,"')
        if not re.fullmatch(r"[0-9][0-9./: -]*", text) or self._is_rule(text):
            return False
        return any(map(self._is_header, self.rows[row + 1 : _LONGEST_HEAD]))

    def _is_prose(self, line: Line) -> bool:
        """Whether it has words, and is neither a rule, a mistyped one, nor a row like the last."""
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
        delimiter = delimiter_of([line.text])
        cells = cells_of(text, delimiter)
        pattern = [is_rule_like(cell) for cell in cells]
        if any(pattern) and pattern == [
            *map(is_rule_like, cells_of(self.rows[-1].text, delimiter))
        ]:
            return False
        # A sentence may mention a rule, but a row has one at its start or in a cell of its own.
        suspects = cells[:1] if delimiter == " " else cells
        return not any(map(self._is_rule, suspects))

    def _drop_repeated_headers(self) -> None:
        wanted = [cell.lower() for cell in self.header or () if cell]
        repeated = [
            line.number
            for line in self.rows
            if wanted[-1] in line.text.lower() and [x.lower() for x in _titles(line) if x] == wanted
        ]
        if repeated:
            self.notes.append(f"The header is repeated in {name_lines(repeated)}.")
        dropped = set(repeated)
        self.rows = [line for line in self.rows if line.number not in dropped]
        if len(self.header or ()) == 1 or self.delimiter == " ":
            self.rows = [*map(without_remark, self.rows)]

    def _tell_rows_from_comments(self, marked: list[Line]) -> None:
        """A marked line is a comment, unless it is a row whose label starts with the mark."""
        labelled = [line for line in marked if self._is_labelled_row(line)]
        if labelled:
            self.rows = sorted([*self.rows, *labelled])
            where = name_lines([line.number for line in labelled])
            self.notes.append(f"The mark at the start of {where} is part of a label.")
        comments = sorted({line.number for line in marked} - {x.number for x in labelled})
        if comments:
            self.notes.append(f"Skipped comments in {name_lines(comments)}.")

    def _is_labelled_row(self, line: Line) -> bool:
        cells = cells_of(line.text, self.delimiter)
        if not any(map(self._is_value, cells[1:])):
            return False
        if re.match(r"[#%/]+\s", line.text) and not self._fills_the_columns(line, cells):
            return False
        if self.header is not None or self.request.columns is not None:
            return not self._column_names()[0]
        firsts = [cells_of(row.text, self.delimiter) for row in self.rows[:GLANCE]]
        return all(len(row) > 1 and not self.reader.is_rule(row[0]) for row in firsts)

    def _is_value(self, cell: str) -> bool:
        """Whether a cell could be a rule. A column that is named for it may hold a bare table."""
        names = map(column_name, self.request.columns or self.header or ())
        is_table = bool(re.fullmatch(r"[\[({]?[0-9][0-9 .,;]*[\])}]?", cell))
        return is_rule_like(cell) or (is_table and not {"table", "flow"}.isdisjoint(names))

    def _fills_the_columns(self, line: Line, cells: list[str]) -> bool:
        """A mark and a space also start a sentence. So such a row must be a whole one."""
        if self.delimiter == " " or line.number < self._header_line:
            return False
        if self.header is None and self.request.columns is None:
            pattern = [*map(is_rule_like, cells)]
            rows = (cells_of(row.text, self.delimiter) for row in self.rows[:GLANCE])
            return pattern in ([*map(is_rule_like, row)] for row in rows)
        names = self._column_names()
        named = [cell for name, cell in zip(names, cells, strict=False) if name]
        return (
            len(cells) <= len(names)
            and len(named) == sum(map(bool, names))
            and all(self._is_value(x) or not x for x in named)
        )


def _states_the_shape(comment: Line) -> bool:
    """A comment such as `# --r2 0` speaks for all rules."""
    return bool(FLAG.search(comment.text)) and not FLAG.sub("", comment.text).strip("#%/ \t;,")


def _titles(line: Line) -> list[str]:
    """The cells of a line that may be a header. Spaces part them only if each is a known name."""
    delimiter = delimiter_of([line.text])
    words = line.text.split()
    if delimiter != " ":
        return cells_of(line.text, delimiter)
    if len(words) > 1 and all(map(column_name, words)) and not column_name(line.text):
        return words
    return cells_of(line.text, ",")
