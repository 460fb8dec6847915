"""How a text spells its cells: as numbers, as the digits of a word, or as symbols."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...flows.words import UNKNOWN
from ...support.errors import InputError, excerpt
from ...support.integers import Array, counted, smallest_dtype
from ..fields import FAILED_CELL
from .grid import BLANK
from .states import States, states_flag

_NOT_OBSERVED = ("?", "*", "nan", "na", "<na>", "n/a", "null", "none")
_WORDS = dict.fromkeys(_NOT_OBSERVED, UNKNOWN) | {"": BLANK, "false": 0, "true": 1}
_MOST_SYMBOLS = 20  # A text with more is no run.


def number_in(cell: str) -> int | None:
    """The whole number that a cell holds, if any."""
    if not re.fullmatch(r"[-+]?[0-9]{1,18}([.,][0-9]*)?([eE][-+]?[0-9]{1,2})?", cell):
        return None
    value = float(cell.replace(",", "."))
    return int(value) if value.is_integer() and abs(value) < 2**53 else None


def time_in(cell: str) -> int | None:
    """The time in a label such as 3, t=3 or 3:."""
    return number_in(re.sub(r"(?i)^(t|time|step|row)\s*[=:]?\s*|:$", "", cell))


class Spelling(NamedTuple):
    """The cells of the file `name`. Without `states`, they are numbers."""

    name: str
    C: int
    states: States | None

    @property
    def symbols(self) -> str:
        """The single characters that the user has listed."""
        listed = self.states.listed if self.states else ()
        return "".join(entry for entry in listed if len(entry) == 1)

    def state(self, cell: str) -> int | None:
        """The state of a field that is one cell, or UNKNOWN or BLANK."""
        if self.states is None:
            number = number_in(cell)
            if number is None or number < UNKNOWN:
                return _WORDS.get(cell.lower())
            return number
        listed = self.states.of(cell)
        if listed is not None:
            return listed
        if _WORDS.get(cell.lower()) in (UNKNOWN, BLANK) and cell != "*":
            return _WORDS[cell.lower()]
        is_one_cell = len(cell) == 1 or re.fullmatch(r"[-+]?\d+([.,]\d+)?([eE][-+]?\d+)?", cell)
        return self.states.all_else if is_one_cell else None

    def is_text(self, cell: str) -> bool:
        """Whether it is a word of prose, and not cells or a time, perhaps with a slip in them."""
        if self.state(cell) is not None or time_in(cell) is not None or FAILED_CELL.match(cell):
            return False
        has_letters = bool(re.search(r"[^\W\d]", cell[:2]))
        if self.states is None:  # A word of few different letters may be one of symbols.
            return has_letters and len(cell) < 4 * len(set(cell))
        listed = sum(x in self.symbols for x in cell)
        if self.states.all_else is None:
            return 2 * listed < len(cell)
        return has_letters and not listed

    def is_word(self, cell: str) -> bool:
        """Whether it holds several cells."""
        if len(cell) < 2:
            return False
        if self.states is not None:
            if not self.states.are_symbols or self.is_text(cell):
                return False
            is_spelled = self.states.all_else is not None or set(cell) <= set(self.symbols + "?")
            return time_in(cell) is None or (cell.isdigit() and is_spelled)
        if self.C > 9:
            return bool(re.fullmatch(r"([\d?*]+\.){2,}[\d?*]*|\d+\.[1-9]\d*", cell))
        is_digits = bool(re.fullmatch(r"[\d?*]+", cell))
        return is_digits or (self.state(cell) is None and time_in(cell) is None)

    def letters(self, word: str) -> Sequence[str]:
        if self.states is not None:
            return word if self.states.are_symbols else [word]
        is_dotted = re.fullmatch(r"([\d?*]+\.)+[\d?*]*", word)
        return word.rstrip(".").split(".") if is_dotted else word

    def array(self, table: Sequence[Sequence[str]]) -> Array:
        """The states of rows of cells."""
        meaning = {cell: self.state(cell) for cell in set[str]().union(*table)}
        states = {cell: state for cell, state in meaning.items() if state is not None}
        if len(states) < len(meaning):
            raise self._no_state(table, meaning.keys() - states.keys())
        width = len(table[0])
        for number, row in enumerate(table):
            if len(row) != width:
                raise InputError(
                    f"In {self.name}, row 0 has {counted(width, 'cell')} and row {number} has "
                    f"{len(row):,}. Fill the shorter ones with ? for an unknown cell. A "
                    "spreadsheet may have dropped the zeros at their start."
                )
        dtype = smallest_dtype(max([1, *states.values()]))
        cells = map(states.__getitem__, itertools.chain.from_iterable(table))
        return np.fromiter(cells, dtype, width * len(table)).reshape(len(table), width)

    def _no_state(self, table: Sequence[Sequence[str]], strays: set[str]) -> InputError:
        found = set[str]().union(*table) - {"", "?"}
        rows_with_strays = [number for number, row in enumerate(table) if strays & set(row)]
        row = rows_with_strays[0]
        places = [column for column, cell in enumerate(table[row]) if cell in strays]
        # One stray is a slip. Symbols are in most rows.
        is_a_habit = 2 * len(rows_with_strays) > len(table) and len(table) + len(places) > 2
        if is_a_habit and len(found) <= _MOST_SYMBOLS and all(len(x) < 8 for x in found):
            known = "numbers" if self.states is None else "those of --states"
            return InputError(
                f"{self.name} has the symbols {' '.join(sorted(found))}, and not only {known}. "
                f"Give those for 0 to {self.C} in order, as in {states_flag(found, self.C)}"
            )
        return InputError(
            f"In {self.name}, row {row}, column {places[0]} holds "
            f"'{excerpt(table[row][places[0]])}', which is no state. An unknown cell is ?. Rows "
            "and columns count from 0."
        )
