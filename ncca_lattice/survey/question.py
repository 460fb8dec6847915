"""The question that a survey asks, and the work on one part."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ..rules.rule import Rule
from ..support.advice import has_option, option
from ..support.limits import require
from ..support.parallel.resumable import JobFolder
from ..support.user_functions import outcome_of
from . import measures
from .conditions import Condition
from .properties import Block
from .sources import Part, Source


class Outcome(NamedTuple):
    examined: int
    matches: int
    rows: list[list[Any]]


class Question(NamedTuple):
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
            "columns": measures.columns(self.measures, self.densities) if self.keeps_rows else [],
        }


def work(question: Question, part: Part) -> Outcome:
    """Examine one part."""
    examined = 0
    matches = 0
    rows = []
    for many, block in candidates(question, part):
        examined += many
        if question.test is not None:
            passed = [passes(question, rule) for rule in measures.as_rules(block)]
            block = block.only(np.array(passed, bool))
        matches += len(block.flows)
        if question.keeps_rows and len(block.flows):
            own = measures.rows(block, question.measures, question.densities)
            if question.known:
                keys = (table.tobytes().hex() for table in block.flows.astype(">u2"))
                own = [[key, *row] for key, row in zip(keys, own, strict=True)]
            rows += own
            require_rows(question, matches)
    return Outcome(examined, matches, rows)


def candidates(question: Question, part: Part) -> Iterator[tuple[int, Block]]:
    """For each block of a part: its size, and its rules that meet the condition."""
    for block in part.blocks():
        condition = question.condition
        yield (
            len(block.flows),
            block.only(condition.matches(block, question.known)) if condition else block,
        )


def saved_outcome(
    folder: JobFolder, question: Question, source: Source, number: int
) -> Outcome | None:
    """The outcome of a part, if it is saved whole."""
    match folder.load(number):
        case {"examined": int(examined), "matches": int(matches), "rows": list(rows)}:
            has_rows = len(rows) == (matches if question.keeps_rows else 0)
            if has_rows and (question.known or examined == source.sizes[number]):
                return Outcome(examined, matches, rows)
    return None


def require_rows(question: Question, matches: int) -> None:
    if question.keeps_rows:
        others = f", examine a {option('sample')}, or use {option('count_only', True)}"
        instead = f"Narrow {option('where')}{others if has_option('sample') else ''}."
        require("rows", matches, "The survey would write at least {} matches", instead)


def passes(question: Question, rule: Rule) -> bool:
    assert question.test is not None

    def named() -> str:
        return f"the rule {rule} at C = {rule.C}"

    return bool(outcome_of(question.test, [rule], named, lenient=True))
