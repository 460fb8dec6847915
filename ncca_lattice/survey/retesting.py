"""Before a survey resumes, some saved answers of the user's test are asked for again.

No look at a function can tell all that it depends on, such as files or random numbers. So a few of
its answers are compared, and all of them if a number or a text that it names has changed. A
function with other code is refused at once.
"""

from __future__ import annotations

import itertools
import random
import sys
import time
import types
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from ..flows.flow import unchecked_flow
from ..rules.rule import Rule
from ..support.errors import InputError, excerpt
from ..support.files import digest
from ..support.parallel.resumable import JobFolder, run_parts
from ..support.progress import tell, tracked
from .question import Outcome, Question, candidates, passes, saved_outcome, work
from .sources import Part, Source

_ANSWERS, _SECONDS = 2048, 10  # at most, in all parts together
_PARTS, _PARTS_IF_COUNTED = 32, 4  # A part that kept only its count must be done again whole.
_PYTHON = f"code {sys.version_info[0]}.{sys.version_info[1]}"


def code_stamp(test: Any) -> str:
    """Digests of the function's own code and, after a "+", of the plain values that it names."""
    if not isinstance(test, types.FunctionType):
        return _PYTHON
    named = [*(test.__defaults__ or ()), *(test.__kwdefaults__ or {}).values()]
    named += [cell.cell_contents for cell in test.__closure__ or () if "empty" not in repr(cell)]
    codes, parts = [test.__code__], list[Any]()
    for code in codes:
        codes += [x for x in code.co_consts if isinstance(x, types.CodeType)]
        named += map(test.__globals__.get, code.co_names)
        parts += [code.co_code, code.co_names, _plain(code.co_consts)]
    return f"{_PYTHON} {digest(ascii(parts))}+{digest(ascii(_plain(named)))}"


def _plain(values: Iterable[Any]) -> list[Any]:
    return [hex(x) if type(x) is int else x for x in values if type(x) in (bool, int, float, str)]


def retest(
    question: Question,
    source: Source,
    folder: JobFolder,
    saved_stamp: str,
    threads: int,
    scheduler: str | None,
) -> None:
    """Refuse the folder if the test gives another answer than it did."""
    stamp = code_stamp(question.test)
    has_changed = saved_stamp.startswith(_PYTHON) and saved_stamp != stamp
    if has_changed and saved_stamp.partition("+")[0] != stamp.partition("+")[0]:
        raise InputError(
            f"{folder.path} holds a survey of another job: the code of the test has changed. If it "
            "gives the same answers, pass same_test=True. If not, choose another folder."
        )
    numbers = range(len(source.sizes))
    saved = [i for i in numbers if saved_outcome(folder, question, source, i)]
    if not saved:
        return
    if has_changed:
        tell("A value in the test has changed, so all saved rules are tested again.")
    else:
        saved = saved[:: -(-len(saved) // (_PARTS if question.keeps_rows else _PARTS_IF_COUNTED))]
    share = None if has_changed or not question.keeps_rows else 1 / len(saved)
    parts = source.parts(set(numbers) - set(saved))
    jobs = ((i, (part, saved_outcome(folder, question, source, i))) for i, part in parts)
    findings = run_parts(partial(_difference, question, share), jobs, threads, scheduler)
    for _, difference in tracked(findings, "Testing saved rules again", len(saved)):
        if difference:
            raise InputError(
                f"{folder.path} holds a survey of another job: {difference}. So the test has "
                "changed, or depends on a file or on chance. Choose another folder, or pass "
                "same_test=True to keep the saved answers anyway."
            )


def _difference(question: Question, share: float | None, job: tuple[Part, Any]) -> str:
    """How the test differs on a part, within its `share` of the effort if it has one."""
    part, saved = job
    if not question.keeps_rows:
        now = work(question, part).matches
        return "" if now == saved.matches else f"a part had {saved.matches:,} matches, not {now:,}"
    deadline = time.monotonic() + _SECONDS * (share or float("inf"))
    most = None if share is None else int(_ANSWERS * share)
    for number, (rule, was_match) in enumerate(
        itertools.islice(_in_turn(question, part, saved), most)
    ):
        if passes(question, rule) != was_match:
            then, now_ = ("passed", "fails") if was_match else ("failed", "passes")
            return f"the rule {excerpt(str(rule))} {then} the test, and now {now_} it"
        if number and time.monotonic() > deadline:
            break
    return ""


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
