"""`--states`: what stands for each state in a file. It holds for texts, arrays and pictures."""

from __future__ import annotations

import shlex
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from ...support.errors import InputError, excerpt

ALL_ELSE = "*"
_EMPTY_LOOKING = " ._-·□○w"


class States(NamedTuple):
    """`listed` has the state of each entry. `all_else` is that of *, if it is among them."""

    listed: dict[str, int]
    all_else: int | None

    @staticmethod
    def parse(text: str, C: int | None = None) -> States:
        """One symbol for each state, or entries that are parted by commas.

        >>> States.parse("-1,*")
        States(listed={'-1': 0}, all_else=1)
        """
        entries = [entry.strip() or entry for entry in text.split(",")]
        is_a_list = len(entries) > 1 and all(entries)
        # In '.,#' at C = 2, the comma is a symbol.
        fits_only_as_symbols = C is not None and len(text) == C + 1 and len(entries) != C + 1
        if not is_a_list or fits_only_as_symbols:
            entries = list(text)
            is_a_list = False
        wanted = max(2, len(entries)) if C is None else C + 1
        if not len(entries) == len(set(entries)) == wanted:
            raise InputError(
                f"--states takes {wanted} different symbols, for 0 to C = {wanted - 1}, or as many "
                f"entries with commas between them. '{excerpt(text)}' is not that. At C = 1, '.#', "
                "'-1,*' and 'white,black' are."
            )
        listed = {entry: state for state, entry in enumerate(entries)}
        return States(listed, listed.pop(ALL_ELSE, None) if is_a_list else None)

    @property
    def C(self) -> int:
        return len(self.listed) - (self.all_else is None)

    @property
    def are_symbols(self) -> bool:
        """Whether a row can be written as one word."""
        return all(len(entry) == 1 for entry in self.listed)

    def of(self, field: str) -> int | None:
        """The state of a field that is listed. A number matches however it is written."""
        if field in self.listed:
            return self.listed[field]
        number = _as_number(field)
        if number is None or (field[:1] == "0" and field[1:2].isdigit()):  # 01 is two cells.
            return None
        return next((x for entry, x in self.listed.items() if _as_number(entry) == number), None)


def _as_number(text: str) -> float | None:
    with suppress(ValueError):
        return float(text.replace(",", ".").replace("−", "-"))
    return None


def states_flag(found: Iterable[str], C: int) -> str:
    """A value of --states under which each of the symbols that were found is a state at this C.

    >>> states_flag("1.2", 2), states_flag("1.2", 1)
    ('--states .12', "--states '.,*'")
    """
    entries = sorted(found, key=_usual_order)
    if len(entries) > C + 1:
        return flag_for([*entries[:C], ALL_ELSE])
    unused = (str(number) for number in range(1, 2 * C + 2) if str(number) not in entries)
    entries += [next(unused) for _ in range(C + 1 - len(entries))]
    if all(len(entry) == 1 for entry in entries):
        return f"--states {shlex.quote(''.join(entries))}"
    return flag_for(entries)


def flag_for(entries: Iterable[str]) -> str:
    return f"--states {shlex.quote(','.join(entries))}"


def _usual_order(entry: str) -> tuple[bool, float, str]:
    return entry not in _EMPTY_LOOKING, _as_number(entry) or 0, entry
