"""What to type, when some numbers are not the table that they were given as."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ..flows.flow import FlowSum
from ..flows.words import length_of_table, reversal, spell
from ..support.advice import typed_rule
from ..support.errors import InputError
from .tables import flow_of_outputs

_LONGEST = 1024  # entries in a table that is worth printing


def advice(entries: list[int], ell: int | None, C: int, r2: int | None) -> str:
    """A sentence for each reading that gives a rule, or nothing."""
    found: dict[str, str] = {}
    for meaning, rule in _readings(entries, ell, C, r2) if len(entries) <= _LONGEST else ():
        found.setdefault(rule, f" If it is {meaning}, type {rule}")
    return "\n".join(["", *list(found.values())[:4]]) if found else ""


def _readings(
    entries: list[int], ell: int | None, C: int, r2: int | None
) -> Iterator[tuple[str, str]]:
    for window in range(2, 11) if ell is None else [min(ell + 1, 11)]:
        lost = (C + 1) ** window - len(entries)
        with suppress(InputError):
            if 0 <= lost <= _LONGEST:
                table = [0] * lost + entries
                flow_of_outputs(table, C)
                if lost:
                    meaning = "a rule table that lost its leading zeros"
                else:
                    meaning = "a rule table"
                yield meaning, typed_rule(f"table:{spell(table, C)}", C=C)
    length = length_of_table(len(entries), C)
    if not length or max(map(abs, entries)) > length * C:
        return
    values = np.array(entries)
    mirror = reversal(length, C)
    orders = {
        "": values,
        " by descending word": values[::-1],
        " with the first letter changing fastest": values[mirror],
        " by descending word, with the first letter changing fastest": values[::-1][mirror],
    }
    for order, table_in_order in orders.items():
        for right in dict.fromkeys([min(r2 or 0, length), *range(length + 1)]):
            with suppress(InputError):
                FlowSum.from_table(table_in_order, C=C, r2=right)
                numbers = ",".join(map(str, table_in_order.tolist()))
                if right:
                    yield f"a two-sided flux{order}", typed_rule(f"flux:{numbers}", C=C, r2=right)
                else:
                    yield f"a left flow{order}", typed_rule(f"flow:{numbers}", C=C)
