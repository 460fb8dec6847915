"""The question that a survey asks, and the work on one part."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..automata.rule import Rule
from ..support.limits import require
from ..support.verdicts import verdict_of
from . import measures
from .conditions import Condition
from .fingerprint import fingerprint
from .sources import Part


class Outcome(NamedTuple):
    examined: int
    matches: int
    rows: list[list[Any]]


class Job(NamedTuple):
    """All that a worker needs besides its part.

    If the rules come by a shortcut, they have some `known` properties, and each row begins with a
    key by which it sorts as in the listing.
    """

    condition: Condition | None
    test: Callable[[Rule], Any] | None
    measures: tuple[str, ...]
    densities: tuple[float, ...]
    keeps_rows: bool
    known: frozenset[str] = frozenset()

    def identity(self) -> dict[str, Any]:
        """What must be equal for saved parts to be used again."""
        return {
            "where": self.condition and str(self.condition),
            "test": None if self.test is None else fingerprint(self.test),
            "columns": measures.columns(self.measures, self.densities) if self.keeps_rows else [],
        }


def work(job: Job, part: Part) -> Outcome:
    """Examine one part."""
    examined, matches, rows = 0, 0, []
    for block in part.blocks():
        examined += len(block.flows)
        if job.condition is not None:
            block = block.only(job.condition.matches(block, job.known))
        if job.test is not None:
            passed = [_passes(job.test, rule) for rule in measures.as_rules(block)]
            block = block.only(np.array(passed, bool))
        matches += len(block.flows)
        if job.keeps_rows and len(block.flows):
            own = measures.rows(block, job.measures, job.densities)
            if job.known:
                keys = (table.tobytes().hex() for table in block.flows.astype(">u2"))
                own = [[key, *row] for key, row in zip(keys, own, strict=True)]
            rows += own
            require_rows(job, matches)
    return Outcome(examined, matches, rows)


def require_rows(job: Job, matches: int) -> None:
    if job.keeps_rows:
        instead = "Narrow --where, examine a --sample, or use --count-only."
        require("rows", matches, "The survey would write at least {} matches", instead)


def _passes(test: Callable[[Rule], Any], rule: Rule) -> bool:
    return verdict_of(test, [rule], lambda: f"the rule {rule} at C = {rule.C}", lenient=True)
