"""A text list as lines and cells, before anything is taken for a rule."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from ..support.errors import InputError
from .names import NAMES
from .numbers import is_number

DELIMITERS = "\t;,"
FLAG = re.compile(r"(?:^|\s)--(ell|C|r2)[ =]+([0-9]{1,9})\b")
FAILED_CELL = re.compile(
    r"#(N/A\b|NV\b|[A-Z][A-Z/0]+[!?])|(?i:nan|inf|n/?a|null|none)$"
)  # no value

_MARK = re.compile(rf"(?!{FAILED_CELL.pattern})(#|%|//|sep=.$)")
_REMARK = re.compile(r"\s(#|//)\s.*|\s#\D.*")
_NOTATION = re.compile(
    r"m\s*\(\s*[0-9,ε]|(?i:table|flow):\s*[0-9\[({]|^\W*@|CellularAutomaton\[|^\{[0-9\s,{}/-]+$"
    r"|^(?i:rule)[\s#]*[0-9]+$|\s--(ell|C|r2)\b"
)
_PLAIN_ROW = re.compile(r"[0-9][0-9 \t;,]*")
_QUOTED = r'"(?:[^"]|"")*"'


class Line(NamedTuple):
    number: int
    text: str
    is_digits: bool = False  # Long lists are mostly of these, and skip most of the work.


def is_notation(cell: str) -> bool:
    """Whether the cell is meant as a rule, in a form other than a bare number or a name."""
    return bool(_NOTATION.search(cell))


def is_rule_like(cell: str) -> bool:
    return is_number(cell) or is_notation(cell) or cell.lower() in NAMES


def is_marked(line: Line) -> bool:
    """Whether the line starts like a comment."""
    return line.text[0] in "#%/s" and bool(_MARK.match(line.text.strip()))


def lines_of(text: str) -> list[Line]:
    """The lines that hold anything. A quoted cell may go on over several."""
    lines, source = [], enumerate(text.split("\n"), 1)
    for number, line in source:
        if line.encode(errors="replace").isdigit():
            lines.append(Line(number, line, True))
            continue
        if '"' in line and not _MARK.match(line.strip()):
            while _opens_a_quotation(line):
                following = next(source, None)
                if following is None:
                    raise InputError(f"line {number}: a quotation mark is not closed.")
                line += " " + following[1]
        stripped = line.strip()
        if stripped.isdigit():
            lines.append(Line(number, stripped, True))
        elif _PLAIN_ROW.fullmatch(stripped):
            lines.append(Line(number, line.strip(" ")))
        elif stripped.strip(DELIMITERS + '" '):
            # A leading tab stands for an empty cell.
            kept = stripped if _MARK.match(bare(stripped)) else line.strip(" \xa0")
            whole_cell = bare(kept.strip(DELIMITERS))
            lines.append(Line(number, whole_cell if _MARK.match(whole_cell) else kept))
    return lines


def _opens_a_quotation(line: str) -> bool:
    return line.count('"') % 2 == 1 and bool(re.search(r'(^|[\t;,]) *"(?:[^"]|"")*$', line))


def without_remark(line: Line) -> Line:
    """The line less a comment at its end."""
    if "#" not in line.text and "//" not in line.text:
        return line
    remark = _REMARK.search(re.sub(_QUOTED, lambda quoted: "_" * len(quoted[0]), line.text))
    return Line(line.number, line.text[: remark.start()]) if remark else line


def unwrapped(lines: list[Line]) -> list[Line]:
    """If the text is one list in brackets: its rows if it is a list of lists, or else one line."""
    if not lines or lines[0].text[0] not in "[{(":
        return lines
    text = "\n".join(line.text for line in lines).rstrip(";.")
    depth, start, rows, index = 0, 0, [], 0
    for match in re.finditer(r"[\[{(\]})\n]", text):
        if match[0] == "\n":
            index += 1
        elif match[0] in "[{(":
            depth += 1
            start = match.start() if depth == 2 else start
        else:
            depth -= 1
            if depth == 1:
                rows.append(Line(lines[index].number, text[start : match.end()]))
            if depth == 0 and match.end() < len(text):
                return lines
    if depth:
        return lines
    between_rows = _outside_brackets(text[1:-1].replace('"', "'")).replace("_", "")
    only_lists = rows and not re.sub(r"[\s,;]", "", between_rows)
    found = rows if only_lists else [Line(lines[0].number, text)]
    return [Line(number, " ".join(row.split())) for number, row, _ in found]


def _outside_brackets(text: str) -> str:
    """The text with each quotation and all that stands in brackets blanked by underscores."""
    text = re.sub(rf"(?:^|(?<=[\s;,=]))({_QUOTED})", lambda x: "_" * len(x[0]), text)
    for _ in range(8):  # No rule nests deeper, but for an expression with needless brackets.
        text, found = re.subn(r"[\[{(][^\[\]{}()]*[\]})]", lambda x: "_" * len(x[0]), text)
        if not found:
            break
    return text


def _inside(text: str) -> str:
    """A row without the brackets around it."""
    plain = text.strip().rstrip(",;")
    enclosed = plain[:1] in "[{(" and not _outside_brackets(plain).strip("_")
    return plain[1:-1] if enclosed and plain[:1] != '"' else text


def delimiter_of(lines: Iterable[Line]) -> str:
    """The first of the DELIMITERS that stands between cells in any line, or else a space."""
    text = "\n".join(_outside_brackets(_inside(line.text)).strip() for line in lines)
    return next((delimiter for delimiter in DELIMITERS if delimiter in text), " ")


def cells_of(text: str, delimiter: str) -> list[str]:
    """The cells of a line, less the empty ones at its end. Spaces part only numbers from the
    rest, so that a name or a note stays one cell."""
    if text.isdigit():
        return [text]
    if (
        _PLAIN_ROW.fullmatch(text)
        and len(cells := text.split(delimiter)) > 1
        and all(map(str.isdigit, cells))
    ):
        return cells
    text = _inside(text)
    if delimiter == " ":
        return [bare(text)] if is_notation(text) else _spaced_cells(text)
    cuts = [match.start() for match in re.finditer(delimiter, _outside_brackets(text))]
    cells = [bare(text[i + 1 : j]) for i, j in zip([-1, *cuts], [*cuts, len(text)], strict=True)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _spaced_cells(text: str) -> list[str]:
    cells: list[str] = []
    after_a_word = False
    for word in map(bare, text.split()):
        is_word = not is_rule_like(word)
        if is_word and after_a_word:
            cells[-1] += " " + word
        else:
            cells.append(word)
        after_a_word = is_word
    return cells


def bare(cell: str) -> str:
    """Without quotes, and without what keeps a number as text in a spreadsheet."""
    text = cell.strip()
    if text.isdigit():
        return text
    if re.fullmatch(_QUOTED, text):
        text = text[1:-1].replace('""', '"').strip()
    quoted = re.fullmatch(r"=?[\"“']([^\"']*?)[\"”']|'([0-9]+)", text)
    return (quoted[1] or quoted[2] or "").strip() if quoted else text


def name_lines(numbers: list[int]) -> str:
    """Line numbers for a message.

    >>> name_lines([3]), name_lines([1, 2, 3, 5, 8, 13, 21])
    ('line 3', 'lines 1, 2, 3, 5, 8 and 2 more')
    """
    more = f" and {len(numbers) - 5:,} more" if len(numbers) > 5 else ""
    return f"{'line' if len(numbers) == 1 else 'lines'} {', '.join(map(str, numbers[:5]))}{more}"
