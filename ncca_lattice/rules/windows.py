"""Rules with different windows, as automata on one window."""

from __future__ import annotations

from collections.abc import Iterable

from ..flows.flow import FlowSum, as_flow
from ..support.errors import InputError
from .rule import Rule


def common_window(rules: Iterable[Rule | FlowSum]) -> list[Rule]:
    """The same automata, each widened to the greatest r1 and the greatest r2 among them.

    Flows of one lattice are ordered whatever their r2 is, and so only up to a shift. On a common
    window, one rule is below another if it never moves more particles across a boundary.

    Parameters
    ----------
    rules : iterable of Rule or FlowSum
        They need one capacity. A flow stands for the rule with its own r2.

    Returns
    -------
    list of Rule
        In the order given.

    Raises
    ------
    InputError
        If the capacities differ.

    Examples
    --------
    >>> f, g = common_window([Rule.parse("quick-start"), Rule.parse("fukui-ishibashi")])
    >>> (f & g).reduced() == Rule.parse("traffic")
    True
    """
    if isinstance(rules, str) or not isinstance(rules, Iterable):
        raise InputError(f"Give a list of rules, not a {type(rules).__name__}.")
    given = [Rule(as_flow(rule)) for rule in rules]
    capacities = sorted({rule.C for rule in given})
    if len(capacities) > 1:
        named = " and ".join(map(str, capacities))
        raise InputError(f"The rules have C = {named}. A common window needs one capacity.")
    r1 = max((x.r1 for x in given), default=0)
    r2 = max((x.r2 for x in given), default=0)
    return [x if (x.r1, x.r2) == (r1, r2) else x.widened(r1, r2) for x in given]
