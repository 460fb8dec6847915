"""Reading lists of rules as people have them: a rule a line, or a column of a CSV file."""

from __future__ import annotations

import csv
import difflib
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from ..flows.flow import FlowSum
from ..flows.words import check_given
from ..support import files
from ..support.errors import InputError, excerpt
from .codes import read_code
from .names import NAMES
from .rule_text import read_rule

_DELIMITERS = "\t;,"
_FAILED_CELL = re.compile(r"#(N/A\b|NV\b|[A-Z][A-Z/0]+[!?])")  # a spreadsheet's error value
_COMMENT = re.compile(rf"\s*((?!{_FAILED_CELL.pattern})#|%|//|sep=.\s*$)")
_FLAG = re.compile(r"\s--(ell|C|r2)[ =]+([0-9]{1,9})\b")
_RULE_LIKE = re.compile(r"m\s*\(\s*[0-9,ε]|(?i:table|flow):\s*[0-9\[({]|^\W*@|CellularAutomaton\[")
_COLUMNS = {
    "expression": r"expressions?|expr|formula",
    "rule": r"rules?|rule ?names?",
    "code": r"(wolfram ?|rule ?)?(codes?)|(wolfram|rule) ?(numbers?|no)|wolfram",
    "table": r"(rule ?|look ?up ?)?tables?|lut",
    "flow": r"flows?",
    "ell": r"ell|l|ℓ",
    "C": r"c|capacity",
    "r2": r"r ?2",
}
_FORMS = ("expression", "rule", "code", "table", "flow")
_SHOWN = 10


class _Row(NamedTuple):
    line: int
    cells: dict[str, str]  # by the names in _COLUMNS


def read_list(
    path: files.PathLike,
    *,
    ell: int | None = None,
    C: int | None = None,
    on_skip: Callable[[str], object] | None = None,
) -> list[FlowSum]:
    """The rules in a file; docs/notation.md describes the layouts.

    `ell` and `C` serve the lines that do not say their own. Titles above the first rule are
    skipped, and `on_skip` is told of each. Any other line that is no rule is an error, which
    names all such lines.
    """
    check_given(ell, C)
    reader = _Reader(Path(path), ell, C)
    rules, faults = [], []
    for row in reader.rows(files.read_text(path).split("\n"), on_skip or (lambda message: None)):
        try:
            rules.append(reader.rule(row.cells))
        except InputError as error:
            faults.append(f"{path}, line {row.line}: {error}")
    if faults:
        more = [f"{len(faults) - _SHOWN} more lines have faults."] * (len(faults) > _SHOWN)
        raise InputError("\n".join(faults[:_SHOWN] + more))
    if not rules and not reader.has_header:
        raise InputError(f"{path} holds no rule. Write one a line, such as 184 or m(10,1).")
    return rules


class _Reader:
    def __init__(self, path: Path, ell: int | None, C: int | None) -> None:
        self.path, self.ell, self.C, self.has_header = path, ell, C, False

    def rows(self, lines: list[str], on_skip: Callable[[str], object]) -> Iterator[_Row]:
        started = False
        for number, line in enumerate(lines, 1):
            if not started and (header := _header(line)):
                self.has_header = True
                yield from self._table(lines, number, *header)
                return
            text = _bare(
                re.sub(r"\s(#|//)\s.*|\s#\D.*", "", line.strip()).strip().strip(_DELIMITERS)
            )
            if _COMMENT.match(text) or not text.strip(_DELIMITERS + '" '):
                continue
            if not started and self._is_title(text):
                on_skip(f"{self.path}, line {number}: skipped the title '{excerpt(text)}'.")
            else:
                started = True
                yield _Row(number, {"line": text})

    def _table(
        self, lines: list[str], header: int, delimiter: str, names: list[str]
    ) -> Iterator[_Row]:
        csv.field_size_limit(2**31 - 1)
        body = ("\n" if _COMMENT.match(line) else line + "\n" for line in lines[header:])
        reader, first = csv.reader(body, delimiter=delimiter, skipinitialspace=True), header + 1
        for parts in reader:
            if (
                "".join(lines[first - 1 : header + reader.line_num]).count('"') % 2
                and "\n" in parts[-1]
            ):
                raise InputError(f"{self.path}, line {first}: a quotation mark is not closed.")
            cells = [_bare(cell) for cell in _rejoined(parts, delimiter)]
            if any(cells[len(names) :]):
                yield _Row(
                    first, {"line": delimiter.join(cells)} if len(names) == 1 else {"extra": ""}
                )
            elif any(cells) and not _COMMENT.match(cells[0]) and _column_names(cells) != names:
                yield _Row(first, {n: c for n, c in zip(names, cells, strict=False) if n and c})
            first = header + reader.line_num + 1

    def _is_title(self, text: str) -> bool:
        """Whether it is prose, and neither a rule nor a mistyped one."""
        if _RULE_LIKE.search(text) or _FAILED_CELL.match(text):
            return False
        if not re.search(r"[^\W\d_]{2}", re.sub(r"0[xX]\w+", "", text)):
            return False
        if re.fullmatch(r"(?i)(rule\W*)?[0-9]\S*(\s+--.*)?|[0-9]\S*\t.*", text):
            return False
        return not difflib.get_close_matches(_FLAG.sub("", text)[:100].lower(), NAMES, cutoff=0.75)

    def rule(self, cells: dict[str, str]) -> FlowSum:
        if "extra" in cells:
            raise InputError("It has more cells than the header.")
        if "line" in cells:
            return self._whole_line(cells["line"])
        ell, C, r2 = (_number(name, cells.get(name)) for name in ("ell", "C", "r2"))
        ell, C = self.ell if ell is None else ell, self.C if C is None else C
        forms = [form for form in _FORMS if form in cells]
        if not forms:
            raise InputError("The cell for the rule is empty.")
        rule = None
        for form in forms:
            text = cells[form]
            if form in ("table", "flow") and not re.search(r"[^\W\d]", text):
                read_code(text)  # A rounded number is refused as such.
                text = f"{form}:{text}"
            if rule is None:
                rule = self._one(text, ell, C, r2)
            elif self._one(text, rule.ell, rule.C, None) != rule:
                raise InputError(
                    f"The {forms[0]} and the {form} are different rules. If a spreadsheet has "
                    f"rounded the {form}, delete that column."
                )
        assert rule is not None
        for name, actual in (("ell", rule.ell), ("C", rule.C)):
            if _number(name, cells.get(name)) not in (None, actual):
                raise InputError(f"The rule has {name} = {actual}, but its column says otherwise.")
        return rule

    def _whole_line(self, text: str) -> FlowSum:
        """A rule alone; a table as a row of numbers; or a row in which one rule stands."""
        try:
            return self._one(text, self.ell, self.C, None)
        except InputError:
            numbers = re.split(r"[\s,;]+", text.strip("[](){} "))
            if self.C and self.ell is not None and len(numbers) == (self.C + 1) ** (self.ell + 1):
                return self._one("table:" + " ".join(numbers), self.ell, self.C, None)
            found = [rule for cell in _cells(text) if (rule := self._if_rule(cell))]
            if len(set(found)) != 1:
                raise
            return min(found, key=lambda rule: rule.r2)

    def _if_rule(self, cell: str) -> FlowSum | None:
        read_code(cell)  # A rounded number is refused as such.
        try:
            return self._one(cell, self.ell, self.C, None)
        except InputError:
            if _RULE_LIKE.search(cell):
                raise
            return None

    def _one(self, text: str, ell: int | None, C: int | None, r2: int | None) -> FlowSum:
        given = {"ell": ell, "C": C, "r2": r2} | {k: int(v) for k, v in _FLAG.findall(text)}
        text = _bare(_FLAG.sub("", text))
        if text.startswith("@"):
            text = f"@{self.path.parent / text[1:]}"
        return read_rule(text, given["ell"], given["C"], given["r2"], strict=False)


def _header(line: str) -> tuple[str, list[str]] | None:
    """The delimiter and the known name of each column, if the line names a column of rules."""
    if len(line) > 10_000 or _RULE_LIKE.search(line):
        return None
    delimiter = max(_DELIMITERS, key=line.count)
    names = _column_names(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []))
    return (delimiter, names) if set(names) & set(_FORMS) else None


def _column_names(cells: list[str]) -> list[str]:
    """The name in _COLUMNS that each cell spells, or an empty one."""
    names: list[str] = []
    for cell in cells:
        plain = re.sub(r"[\s_-]+", " ", _bare(cell).lower()).strip(" .:")
        known = (name for name, regex in _COLUMNS.items() if re.fullmatch(regex, plain))
        names.append(next((name for name in known if name not in names), ""))
    return names


def _cells(text: str) -> list[str]:
    delimiter = next((d for d in _DELIMITERS if d in re.sub(r"\([^()]*\)", "", text)), None)
    if delimiter is None:
        return []
    return [_bare(cell) for cell in _rejoined(text.split(delimiter), delimiter)]


def _rejoined(parts: list[str], delimiter: str) -> list[str]:
    """Undo the cuts inside a term such as m(10,1), which an unquoted cell suffers."""
    cells: list[str] = []
    for part in parts:
        if cells and re.search(r"m\([0-9.,;ε\s]*$", cells[-1][-2000:]):
            cells[-1] += delimiter + part
        else:
            cells.append(part)
    return cells


def _bare(cell: str) -> str:
    """Without quotes, and without what keeps a number as text in a spreadsheet."""
    text = cell.strip()
    quoted = re.fullmatch(r"=?[\"“']([^\"]*?)[\"”']|'([0-9]+)", text)
    return (quoted[1] or quoted[2] or "").strip() if quoted else text


def _number(name: str, text: str | None) -> int | None:
    if text is None:
        return None
    match = re.fullmatch(r"\+?([0-9]{1,100})([.,]0+)?", text)
    if match is None:
        raise InputError(f"{name} must be a whole number, not '{excerpt(text)}'.")
    return int(match[1])
