"""A text list as lines, before anything is taken for a rule."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from ...support.errors import InputError
from ...support.progress import tracked
from ..fields import DELIMITERS, bare, outside_brackets, start_of_remark, starts_like_a_comment


class Line(NamedTuple):
    number: int
    text: str


def is_marked(line: Line) -> bool:
    """Whether the line starts like a comment."""
    return line.text[0] in "#%/s" and starts_like_a_comment(line.text)


def are_digits(lines: Iterable[Line]) -> bool:
    """Whether the lines hold only digits. The added 0 makes that true of no lines at all."""
    text = "0" + "".join([line.text for line in lines])
    return text.encode().isdigit() if text.isascii() else text.isdigit()  # Bytes are faster.


def lines_of(text: str) -> list[Line]:
    """The lines that hold anything. A quoted cell may go on over several."""
    texts = text.split("\n")
    lines = []
    source = tracked(enumerate(texts, 1), "Reading lines", len(texts))
    for number, line in source:
        if line.isdigit():  # Long lists are mostly of these.
            lines.append(Line(number, line))
            continue
        if '"' in line and not starts_like_a_comment(line):
            while _opens_a_quotation(line):
                following = next(source, None)
                if following is None:
                    raise InputError(f"line {number}: a quotation mark is not closed.")
                line += " " + following[1]
        stripped = line.strip()
        if stripped.isdigit():
            lines.append(Line(number, stripped))
        elif stripped.strip(DELIMITERS + '" '):
            # A leading tab stands for an empty cell.
            if starts_like_a_comment(bare(stripped)):
                kept = stripped
            else:
                kept = line.strip(" \xa0")
            whole_cell = bare(kept.strip(DELIMITERS))
            lines.append(Line(number, whole_cell if starts_like_a_comment(whole_cell) else kept))
    return lines


def _opens_a_quotation(line: str) -> bool:
    return line.count('"') % 2 == 1 and bool(re.search(r'(^|[\t;,]) *"(?:[^"]|"")*$', line))


def without_remark(line: Line) -> Line:
    """The line less a comment at its end."""
    return Line(line.number, line.text[: start_of_remark(line.text)])


def unwrapped(lines: list[Line]) -> list[Line]:
    """If the text is one list in brackets: its rows if it is a list of lists, or else one line."""
    if not lines or lines[0].text[0] not in "[{(":
        return lines
    text = "\n".join(line.text for line in lines).rstrip(";.")
    depth = 0
    start = 0
    rows = []
    index = 0
    for match in re.finditer(r"[\[{(\]})\n]", text):
        if match[0] == "\n":
            index += 1
        elif match[0] in "[{(":
            depth += 1
            if depth == 2:
                start = match.start()
        else:
            depth -= 1
            if depth == 1:
                rows.append(Line(lines[index].number, text[start : match.end()]))
            if depth == 0 and match.end() < len(text):
                return lines
    if depth:
        return lines
    between_rows = outside_brackets(text[1:-1].replace('"', "'")).replace("_", "")
    only_lists = rows and not re.sub(r"[\s,;]", "", between_rows)
    found = rows if only_lists else [Line(lines[0].number, text)]
    return [Line(number, " ".join(row.split())) for number, row in found]


def name_lines(numbers: list[int]) -> str:
    """Line numbers for a message.

    >>> name_lines([3]), name_lines([1, 2, 3, 5, 8, 13, 21])
    ('line 3', 'lines 1, 2, 3, 5, 8 and 2 more')
    """
    more = f" and {len(numbers) - 5:,} more" if len(numbers) > 5 else ""
    return f"{'line' if len(numbers) == 1 else 'lines'} {', '.join(map(str, numbers[:5]))}{more}"
