"""The cells of a line, and what a cell looks like, before anything is read as a rule."""

from __future__ import annotations

import re

from ..fields import bare, fields_of, inside
from ..names import NAMES
from ..numbers import is_number

FLAG = re.compile(r"(?:^|\s)--(ell|C|r2)[ =]+([0-9]{1,9})\b")

_NOTATION = re.compile(
    r"[mM]\s*\(\s*[0-9,ε]|(?i:table|flow|flux):\s*[-0-9\[({]|^\W*@|CellularAutomaton\[|^\{[0-9\s,{}/-]+$"
    r"|^(?i:rule)[\s#]*[0-9]+$|\s--(ell|C|r2)\b"
)
_PLAIN_ROW = re.compile(r"[0-9][0-9 \t;,]*")


def is_notation(cell: str) -> bool:
    """Whether the cell is meant as a rule, in a form other than a bare number or a name."""
    return bool(_NOTATION.search(cell))


def is_rule_like(cell: str) -> bool:
    return is_number(cell) or is_notation(cell) or cell.lower() in NAMES


def cells_of(text: str, delimiter: str) -> list[str]:
    """The cells of a line, less the empty ones at its end. Spaces part only numbers from the
    rest, so that a name or a note stays one cell."""
    if text.isdigit():
        return [text]
    if _PLAIN_ROW.fullmatch(text):
        cells = text.split(delimiter)
        if len(cells) > 1 and all(map(str.isdigit, cells)):
            return cells
    text = inside(text)
    if delimiter == " ":
        return [bare(text)] if is_notation(text) else _spaced_cells(text)
    cells = fields_of(text, delimiter)
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _spaced_cells(text: str) -> list[str]:
    cells: list[str] = []
    after_a_word = False
    for word in fields_of(text, " "):
        is_word = not is_rule_like(word)
        if is_word and after_a_word:
            cells[-1] += " " + word
        else:
            cells.append(word)
        after_a_word = is_word
    return cells
