"""The cells of a line, and what a cell looks like, before anything is read as a rule."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ..names import NAMES
from ..numbers import is_number

DELIMITERS = "\t;,"
FLAG = re.compile(r"(?:^|\s)--(ell|C|r2)[ =]+([0-9]{1,9})\b")
# What a spreadsheet or a program writes where it has no value.
FAILED_CELL = re.compile(r"#(N/A\b|NV\b|[A-Z][A-Z/0]+[!?])|(?i:nan|inf|n/?a|null|none)$")

_NOTATION = re.compile(
    r"[mM]\s*\(\s*[0-9,ε]|(?i:table|flow|flux):\s*[-0-9\[({]|^\W*@|CellularAutomaton\[|^\{[0-9\s,{}/-]+$"
    r"|^(?i:rule)[\s#]*[0-9]+$|\s--(ell|C|r2)\b"
)
_PLAIN_ROW = re.compile(r"[0-9][0-9 \t;,]*")
QUOTED = r'"(?:[^"]|"")*"'


def is_notation(cell: str) -> bool:
    """Whether the cell is meant as a rule, in a form other than a bare number or a name."""
    return bool(_NOTATION.search(cell))


def is_rule_like(cell: str) -> bool:
    return is_number(cell) or is_notation(cell) or cell.lower() in NAMES


def outside_brackets(text: str) -> str:
    """The text with each quotation and all that stands in brackets blanked by underscores."""
    text = re.sub(rf"(?:^|(?<=[\s;,=]))({QUOTED})", lambda x: "_" * len(x[0]), text)
    for _ in range(8):  # No rule nests deeper, but for an expression with needless brackets.
        text, found = re.subn(r"[\[{(][^\[\]{}()]*[\]})]", lambda x: "_" * len(x[0]), text)
        if not found:
            break
    return text


def _inside(text: str) -> str:
    """A row without the brackets around it."""
    plain = text.strip().rstrip(",;")
    enclosed = plain[:1] in "[{(" and not outside_brackets(plain).strip("_")
    return plain[1:-1] if enclosed and plain[:1] != '"' else text


def delimiter_of(lines: Iterable[str]) -> str:
    """The first of the DELIMITERS that stands between cells in any line, or else a space."""
    text = "\n".join(outside_brackets(_inside(line)).strip() for line in lines)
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
    cuts = [match.start() for match in re.finditer(delimiter, outside_brackets(text))]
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
    if re.fullmatch(QUOTED, text):
        text = text[1:-1].replace('""', '"').strip()
    quoted = re.fullmatch(r"=?[\"“']([^\"']*?)[\"”']|'([0-9]+)", text)
    return (quoted[1] or quoted[2] or "").strip() if quoted else text
