"""How sets keep the radii of rules. docs/architecture.md states the rule."""

import warnings
from collections.abc import Collection, Iterable
from typing import Any

from ..flows.flow import FlowSum, as_flow
from ..support.advice import widening


def radii_of(members: Iterable[Any]) -> set[int]:
    """The r2 of each rule. That of a flow is only a spelling, and does not count."""
    return {as_flow(x).r2 for x in members if not isinstance(x, FlowSum)}


def warn_of_shifts(radii: Collection[int]) -> None:
    """Say what the order means, if the rules differ in r2."""
    if len(radii) > 1:
        warnings.warn(
            f"The rules have r2 = {' and '.join(map(str, sorted(radii)))}, so they are ordered up "
            f"to a shift, by their left flows. {widening()}",
            stacklevel=4,
        )
