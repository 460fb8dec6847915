"""The ways in which the rows of a text list can hold rules.

A layout accounts for every cell of every row. `layouts_of` offers those that fit the rows' shape,
the likeliest first, and the reader takes one only if no other gives other rules.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ...flows.words import length_of_table
from ...support.advice import has_option, option
from ...support.errors import InputError
from ..fields import DELIMITERS, FAILED_CELL, bare
from ..numbers import is_number, read_number
from ..tables import is_bare_table, read_entries
from .cells import cells_of, is_notation, is_rule_like
from .columns import FORMS
from .entries import Entry, EntryReader
from .lines import Line, are_digits

LAYOUTS = ("rule", "table", "flow", "list")

_MEANINGS = {
    "rule": "each line for one rule",
    "table": "each line for the table of a rule",
    "flow": "each line for the table of a left flow",
    "list": "each cell for one rule",
}
_SURVEY = ("ell", "C", "", "code", "expression")  # The expression says r2.


class Layout(NamedTuple):
    meaning: str  # It completes "Took …".
    flag: str  # It chooses this layout.
    entries: Callable[[Sequence[Line]], Iterator[Entry]]
    takes_bare_codes: bool


def named_layout(name: str, delimiter: str) -> Layout:
    """One of the LAYOUTS."""
    if name == "list":
        entries = partial(_each_cell, delimiter)
    else:
        entries = partial(_each_line, name)
    if name == "list":
        in_the_file = "a line break after each rule"
    else:
        in_the_file = f"the first line '{name}'"
    flag = option("layout", name) if has_option("layout") else in_the_file
    return Layout(_MEANINGS[name], flag, entries, name in ("rule", "list"))


def column_advice(names: Sequence[str]) -> str:
    """What names the columns."""
    text = ",".join(name or "_" for name in names)
    return option("columns", text) if has_option("columns") else f"the header {text}"


def column_layout(names: Sequence[str], delimiter: str, titles: Sequence[str] = ()) -> Layout:
    """Columns with these names, where an empty name ignores one. `titles` are the header's."""
    shown = [f"'{titles[i]}'" if i < len(titles) else str(i + 1) for i in range(len(names))]
    pairs = list(zip(shown, names, strict=True))
    used = [x if x == f"'{name}'" else f"{x} as {name}" for x, name in pairs if name]
    ignored = [x for x, name in pairs if not name]
    meaning = f"column{'s' if len(used) > 1 else ''} {', '.join(used)}"
    if ignored:
        meaning += f", and ignored column{'s' if len(ignored) > 1 else ''} {', '.join(ignored)}"
    flag = column_advice(names)
    return Layout(meaning, flag, partial(_each_row, names, delimiter), [*names] == ["code"])


def _each_line(form: str, lines: Sequence[Line]) -> Iterator[Entry]:
    for number, text in lines:
        yield Entry(number, ((form, bare(text.strip(DELIMITERS))),))


def _each_cell(delimiter: str, lines: Sequence[Line]) -> Iterator[Entry]:
    for number, text in lines:
        for cell in cells_of(text, delimiter):
            if cell:
                yield Entry(number, (("rule", cell),))


def _each_row(names: Sequence[str], delimiter: str, lines: Sequence[Line]) -> Iterator[Entry]:
    # The forms come last, where the fast path for codes looks.
    order = sorted((i for i, name in enumerate(names) if name), key=lambda i: names[i] in FORMS)
    for number, text in lines:
        if len(names) == 1:
            cells = [bare(text.strip(DELIMITERS))]
        else:
            cells = cells_of(text, delimiter)
        if len(cells) > len(names):
            yield Entry(number, (("fault", "It has more cells than there are columns."),))
        else:
            yield Entry(
                number, tuple((names[i], cells[i]) for i in order if i < len(cells) and cells[i])
            )


def layouts_of(lines: Sequence[Line], delimiter: str, reader: EntryReader) -> list[Layout]:
    """The layouts that rows without a header may have."""
    each_line = named_layout("rule", delimiter)
    if are_digits(lines):
        ell, C, _ = reader.defaults
        if ell is None and C and all(is_bare_table(line.text, None, C) for line in lines):
            return [named_layout("table", delimiter)]
        # At ℓ = 0 the table of the only flow is a lone 0, which is no code.
        return [each_line, *([named_layout("flow", " ")] if reader.defaults.ell == 0 else [])]
    tables = _table_forms(lines, reader)
    if tables:
        return [named_layout(form, delimiter) for form in tables]
    rows = [cells_of(line.text, delimiter) for line in lines]
    if all(len(row) == 1 for row in rows) and not any(x.text[0] in "[{(" for x in lines):
        return [each_line]
    columns = list(itertools.zip_longest(*rows, fillvalue=""))
    by_columns = [column_layout(names, delimiter) for names in _column_names(columns, reader)]
    return [*by_columns, named_layout("list", delimiter), each_line]


def _table_forms(lines: Sequence[Line], reader: EntryReader) -> list[str]:
    """If each line is a row of small numbers of one length: the kinds of table they can be."""
    ell, C, _ = reader.defaults
    sizes = set()
    if C is None:
        return []
    for line in lines[:1000]:
        try:
            entries = read_entries(bare(line.text.strip(DELIMITERS)))
        except InputError:
            return []
        length = length_of_table(len(entries), C)
        if not length or max(entries) > length * C or line.text.isdigit():
            return []
        sizes.add(length)
    if ell is None:
        return ["table", "flow"]
    return [form for form, length in (("table", ell + 1), ("flow", ell)) if sizes == {length}]


def _column_names(columns: list[tuple[str, ...]], reader: EntryReader) -> list[list[str]]:
    """Names for columns of which all but the rule's are a running number, notes, or as in the
    package's own CSV."""
    kinds = [_kind(column, reader) for column in columns]
    if all(is_number(cell) for column in columns[:3] for cell in column):
        if kinds[4:5] == ["notation"]:
            return [[*_SURVEY, *[""] * (len(columns) - len(_SURVEY))]]
        if kinds[3:] == ["notation"]:
            return [["ell", "C", "", "expression"]]
    names = [{"notation": "expression", "rules": "rule"}.get(kind, "") for kind in kinds]
    used = sorted(filter(None, names))
    if not used and kinds.count("names") == 1:
        return [["rule" if kind == "names" else "" for kind in kinds]]
    # Of two columns, the second can only repeat the rule in another form.
    return [names] if used in (["rule"], ["expression"], ["expression", "rule"]) else []


def _kind(column: Sequence[str], reader: EntryReader) -> str:
    """Whether a column holds "notation", "names", other "rules", an "index" or "notes"."""
    cells = [cell for cell in column if cell]
    if not cells:
        return "notes"
    if all(is_number(cell) or FAILED_CELL.match(cell) for cell in cells):
        return "index" if _is_running_number(column) else "rules"
    if all(map(is_notation, cells)):
        return "notation"
    if any(is_notation(x) or (is_number(x) and reader.is_rule(x)) for x in dict.fromkeys(cells)):
        return "rules"
    if all(is_rule_like(x) and not is_number(x) for x in cells):
        return "names"
    return "notes"


def _is_running_number(column: Sequence[str]) -> bool:
    try:
        numbers = [read_number(cell) for cell in column]
    except InputError:
        return False
    first = numbers[0]
    return len(column) > 1 and first is not None and numbers == [*range(first, first + len(column))]
