"""Before a survey resumes, some saved answers of the user's test are asked for again.

If the stamp of the test leaves a doubt, that is all of them. Otherwise it is a sample, since even a
function of ours can read a file or draw random numbers.
"""

from __future__ import annotations

import itertools
import random
import time
from collections.abc import Iterator
from functools import partial
from typing import Any

from ..flows.flow import unchecked_flow
from ..rules.rule import Rule
from ..support.errors import InputError, excerpt
from ..support.parallel.resumable import JobFolder, run_parts
from ..support.progress import tell, tracked
from .question import Outcome, Question, candidates, passes, saved_outcome, work
from .sources import Part, Source
from .stamps import Change

_ANSWERS, _SECONDS = 2048, 10  # at most, in all parts together
_PARTS, _PARTS_IF_COUNTED = 32, 4  # A part that kept only its count must be done again whole.


def retest(
    question: Question,
    source: Source,
    folder: JobFolder,
    change: Change,
    threads: int,
    scheduler: str | None,
) -> None:
    """Refuse the folder if the test gives another answer than it did."""
    if change.refuses:
        raise InputError(
            f"{folder.path} holds a survey of another job: {change.refuses}. If the test gives the "
            "same answers, pass same_test=True. If not, choose another folder."
        )
    if change.is_vouched:
        return
    numbers = range(len(source.sizes))
    saved = [i for i in numbers if saved_outcome(folder, question, source, i)]
    if not saved:
        return
    is_sample = False
    if change.doubt:
        tell(
            f"note: {change.doubt}, so all saved rules are tested again. To vouch for a test, give "
            "it a test_version."
        )
    else:
        step = -(-len(saved) // (_PARTS if question.keeps_rows else _PARTS_IF_COUNTED))
        saved, is_sample = saved[::step], step > 1
    share = None if change.doubt or not question.keeps_rows else 1 / len(saved)
    parts = source.parts(set(numbers) - set(saved))
    jobs = ((i, (part, saved_outcome(folder, question, source, i))) for i, part in parts)
    findings = run_parts(partial(_difference, question, share), jobs, threads, scheduler)
    for _, (difference, is_whole) in tracked(findings, "Testing saved rules again", len(saved)):
        is_sample |= not is_whole
        if difference:
            raise InputError(
                f"{folder.path} holds a survey of another job: {difference}. So the test has "
                "changed, or depends on a file or on chance. Choose another folder, or pass "
                "same_test=True to keep the saved answers anyway."
            )
    if is_sample:
        tell(
            f"note: resumed from {folder.path}. Only a sample of its saved answers was tested "
            "again, and these agree."
        )


def _difference(question: Question, share: float | None, job: tuple[Part, Any]) -> tuple[str, bool]:
    """How the test differs on a part, within its `share` of the effort if it has one; and whether
    that sufficed for the whole part."""
    part, saved = job
    if not question.keeps_rows:
        now = work(question, part).matches
        difference = f"a part had {saved.matches:,} matches, not {now:,}"
        return "" if now == saved.matches else difference, True
    deadline = time.monotonic() + _SECONDS * (share or float("inf"))
    most = None if share is None else int(_ANSWERS * share)
    for number, (rule, was_match) in enumerate(_in_turn(question, part, saved)):
        if number == most or (number > 1 and time.monotonic() > deadline):
            return "", False
        if passes(question, rule) != was_match:
            then, now_ = ("passed", "fails") if was_match else ("failed", "passes")
            return f"the rule {excerpt(str(rule))} {then} the test, and now {now_} it", True
    return "", True


def _in_turn(question: Question, part: Part, saved: Outcome) -> Iterator[tuple[Rule, bool]]:
    """The rules that the test saw, matches and misses in turn, each with its saved answer."""
    first = bool(question.known)  # A search puts a key before each row.
    rows = (row[first:] for row in saved.rows)
    matches = {(C, name) for _, C, _, _, name, *_ in rows}
    seen = [(block, i) for _, block in candidates(question, part) for i in range(len(block.flows))]
    order = random.Random(0)
    rules = (
        Rule(unchecked_flow(*block[1:], table=block.flows[i]))
        for block, i in order.sample(seen, len(seen))
    )
    kinds = (
        ((Rule.parse(name, C=C), True) for C, name in order.sample(sorted(matches), len(matches))),
        ((rule, False) for rule in rules if (rule.C, str(rule)) not in matches),
    )
    return filter(None, itertools.chain.from_iterable(itertools.zip_longest(*kinds)))
