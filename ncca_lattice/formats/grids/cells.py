"""How a text spells its cells: as numbers, as the digits of a word, or as symbols."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ...flows.words import UNKNOWN
from ...support.errors import InputError, excerpt
from ...support.integers import Array, counted
from ...support.progress import tell
from .grid import BLANK

_WORDS = dict.fromkeys(["?", "*", "nan", "na", "<na>", "n/a", "null", "none"], UNKNOWN)
_WORDS |= {"": BLANK, "false": 0, "true": 1}
FAILED = re.compile(r"#[A-Z][A-Z/0]+\b|(?i:inf(inity)?$)")  # as a spreadsheet's #DIV/0!


def number_in(cell: str) -> int | None:
    """The whole number that a cell holds, if any."""
    if not re.fullmatch(r"[-+]?[0-9]{1,18}([.,][0-9]*)?([eE][-+]?[0-9]{1,2})?", cell):
        return None
    value = float(cell.replace(",", "."))
    return int(value) if value.is_integer() and abs(value) < 2**53 else None


@dataclass
class Spelling:
    """`states` has a symbol for each state, if the file has no numbers."""

    name: str
    C: int
    states: str | None

    def __post_init__(self) -> None:
        if self.states is not None and not len(self.states) == len(set(self.states)) == self.C + 1:
            raise InputError(
                f"--states takes {self.C + 1} different symbols, for 0 to C = {self.C}, as in "
                f"'.#' at C = 1. '{excerpt(self.states)}' is not that."
            )

    def leave_out(self, kind: str, lines: Iterable[str]) -> None:
        if texts := [x.strip() for x in lines if x.strip()]:
            more = f", and {len(texts) - 1:,} more" if len(texts) > 1 else ""
            tell(f"note: took '{excerpt(texts[0], 40)}' in {self.name} for {kind}{more}.")

    def state(self, cell: str) -> int | None:
        if self.states is not None:
            known = {"?": UNKNOWN, "": BLANK} | {x: i for i, x in enumerate(self.states)}
            return known.get(cell)
        number = number_in(cell)
        return _WORDS.get(cell.lower()) if number is None or number < UNKNOWN else number

    def is_text(self, cell: str) -> bool:
        """Whether it is a word of prose, and not cells or a time, perhaps with a slip in them."""
        if self.state(cell) is not None or time_in(cell) is not None or FAILED.match(cell):
            return False
        if self.states is None:  # A word of few different letters may be one of symbols.
            return bool(re.search(r"[^\W\d]", cell[:2])) and len(cell) < 4 * len(set(cell))
        return 2 * sum(x in self.states for x in cell) < len(cell)

    def is_word(self, cell: str) -> bool:
        """Whether it holds several cells."""
        if self.states is not None:
            return len(cell) > 1 and not self.is_text(cell) and time_in(cell) is None
        if self.C > 9:
            return bool(re.fullmatch(r"([\d?*]+\.){2,}[\d?*]*|\d+\.[1-9]\d*", cell))
        return bool(re.fullmatch(r"[\d?*]{2,}", cell)) or (
            self.state(cell) is None and len(cell) > 1 and time_in(cell) is None
        )

    def letters(self, word: str) -> Sequence[str]:
        is_dotted = self.states is None and re.fullmatch(r"([\d?*]+\.)+[\d?*]*", word)
        return word.rstrip(".").split(".") if is_dotted else word

    def array(self, table: Sequence[Sequence[str]]) -> Array:
        meaning = {cell: self.state(cell) for cell in set[str]().union(*table)}
        if None in meaning.values():
            raise self._no_state(table, {x for x, state in meaning.items() if state is None})
        for number, row in enumerate(table):
            if len(row) != len(table[0]):
                raise InputError(
                    f"In {self.name}, row 0 has {counted(len(table[0]), 'cell')} and row {number} "
                    f"has {len(row):,}. Fill the shorter ones with ? for an unknown cell. A "
                    "spreadsheet may have dropped the zeros at their start."
                )
        return np.array([[*map(meaning.get, row)] for row in table], np.int64)

    def _no_state(self, table: Sequence[Sequence[str]], strays: set[str]) -> InputError:
        places = [(i, j) for i, row in enumerate(table) for j, x in enumerate(row) if x in strays]
        (row, column), symbols = places[0], "".join(sorted(set[str]().union(*table)))
        if self.states is None and len(symbols) <= 20 and len(places) > len(table):
            return InputError(
                f"{self.name} has the symbols {' '.join(symbols)}, and not only numbers. Give "
                f"those for 0 to {self.C} in order, as in --states '.#' for . empty and # full."
            )
        return InputError(
            f"In {self.name}, row {row}, column {column} holds '{excerpt(table[row][column])}', "
            "which is no state. An unknown cell is ?. Rows and columns count from 0."
        )


def time_in(cell: str) -> int | None:
    """The time in a label such as 3, t=3 or 3:."""
    return number_in(re.sub(r"(?i)^(t|time|step|row)\s*[=:]?\s*|:$", "", cell))
