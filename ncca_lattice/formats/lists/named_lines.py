"""Lines that start with a name of the catalogue and go on in words, as "Traffic rules" does.

Such a line is a title, or else a rule with a note. Only the other lines can tell which.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..names import NAMES
from .cells import is_notation, is_rule_like
from .lines import Line, without_remark

_LONGEST_FIRST = sorted(NAMES, key=len, reverse=True)
_NAME = "|".join(name.replace("-", r"[\s_–-]") for name in _LONGEST_FIRST)
_NAMED = re.compile(rf'"?(?P<name>{_NAME})(?!\w)"?(?P<rest>.*)', re.IGNORECASE)
_END_OF_A_CELL = re.compile(r"\t|;|,\S")


def _named(line: Line) -> re.Match[str] | None:
    return _NAMED.fullmatch(without_remark(line).text.strip())


def _has_words(text: str) -> bool:
    """Whether it has words that are no rules."""
    others = [x for x in re.findall(r"[^\s,;\"]+", text) if not is_rule_like(x)]
    return not is_notation(text) and any(re.search(r"[^\W\d_]{2}", x) for x in others)


def is_name_and_words(line: Line) -> bool:
    """Whether words follow the name in the same cell."""
    found = _named(line)
    if found is None or _END_OF_A_CELL.match(found["rest"]):
        return False
    return _has_words(found["rest"])


def starts_as_spelled(line: Line) -> bool:
    """Whether its name is written just as in the catalogue, as a title's seldom is."""
    found = _named(line)
    return found is not None and found["name"] in NAMES


def is_like_the_rows(line: Line, others: Sequence[Line]) -> bool:
    """Whether the others are all names with notes too, or all have a note after a comma."""
    if all(map(is_name_and_words, others)):
        return all(starts_as_spelled(x) == starts_as_spelled(line) for x in others)
    has_commas = all(", " in x.text and _has_words(x.text) for x in (line, *others))
    return has_commas and starts_as_spelled(line)


def have_notes(lines: Sequence[Line]) -> bool:
    return any(_has_words(without_remark(line).text) for line in lines)
