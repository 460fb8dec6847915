"""A rule as plain data: what `show` prints."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from ..automata import algebra
from ..flows.flow import FlowSum, MinFlow, antichain_of
from ..formats.rule_json import rule_record
from ..support.errors import LimitError, within_limits
from ..support.limits import limit, limits
from .catalogue import name_in_catalogue
from .rule import Rule

_MOST_WORDS = 4096
_QUICK = 2**22  # coefficients
_QUICK_BOUNDS = 10**7  # pairs of a word and a density

PROPERTIES: dict[str, Callable[[Rule], bool]] = {
    "reversible": Rule.is_reversible,
    "surjective": Rule.is_surjective,
    "mirror_symmetric": Rule.is_mirror_symmetric,
    "self_conjugate": Rule.is_self_conjugate,
    "order_preserving": Rule.is_order_preserving,
}
_DETAILS: dict[str, Callable[[Rule], Any]] = {
    "left_expression": lambda rule: str(rule.flow),
    "meet_name": lambda rule: _named_by_table(rule).meet_name,
    "flux": lambda rule: rule.two_sided.table.tolist(),
    "latex": lambda rule: rule.latex,
    "mathematica": lambda rule: rule.mathematica,
    "rank": lambda rule: rule.flow.rank,
    "level": lambda rule: _if_minimal(rule, lambda m: m.level),
    "dual": lambda rule: _if_minimal(rule, lambda m: str(m.dual())),
    **PROPERTIES,
    "cells_read": Rule.cells_read,
    "inverse": lambda rule: str(rule.inverse()) if rule.is_reversible() else None,
    "shift_power": lambda rule: spell_shift_power(rule) or None,
    "moves": lambda rule: [str(move) for move in rule.moves()],
    "also_conserves": lambda rule: also_conserves(rule, None),
    "current": lambda rule: _current(rule),
    "name": name_in_catalogue,
    "reflection": lambda rule: str(_named_by_table(rule).reflect()),
    "conjugate": lambda rule: str(_named_by_table(rule).conjugate()),
    "upper_covers": lambda rule: [str(f) for f in _named_by_table(rule).upper_covers()],
    "lower_covers": lambda rule: [str(f) for f in _named_by_table(rule).lower_covers()],
}


def also_conserves(rule: Rule, length: int | None) -> list[str]:
    """The conserved quantities besides the particle number. Those of length 2 come unasked, and
    so only if they are quick."""
    with limits(equations=limit("equations") if length else min(_QUICK, limit("equations"))):
        try:
            return [str(x) for x in rule.conserved_quantities(length or 2)[1:]]
        except LimitError:
            if length:
                raise
            raise LimitError(
                "That would take long; --conserved 1 or --conserved 2 tries."
            ) from None


def _current(rule: Rule) -> str:
    """The bounds come unasked, and so only if they are quick."""
    with limits(bounds=min(_QUICK_BOUNDS, limit("bounds"))):
        try:
            return str(rule.current_bounds())
        except LimitError:
            raise LimitError("That would take long; `current --proved` tries.") from None


def _if_minimal(rule: Rule, detail: Callable[[MinFlow], Any]) -> Any:
    if len(antichain_of(rule.flow)) != 1:
        return None
    return detail(rule.two_sided.terms[0])


def _named_by_table(rule: Rule) -> FlowSum:
    """The two-sided flow, unless its relatives could have thousands of terms."""
    if (rule.C + 1) ** rule.ell > _MOST_WORDS:
        raise LimitError("Their names could be very long. In Python, `rule.flow` has them.")
    return rule.two_sided


def spell_shift_power(rule: Rule) -> str:
    """The least power that is a shift, as in "3"; ">360" if there is none up to 360; or nothing
    if the rule is not reversible."""
    if not rule.is_reversible():
        return ""
    power, ruled_out = algebra.shift_power(rule.flow, algebra.POWERS)
    return f">{ruled_out}" if power is None else str(power)


def full_record(rule: Rule) -> dict[str, Any]:
    """What the rule's file holds, and its properties too."""
    record = rule_record(rule.two_sided)
    details, left_out = within_limits({name: partial(f, rule) for name, f in _DETAILS.items()})
    left_out = record.pop("left_out") | left_out
    return record | details | {"left_out": left_out}
