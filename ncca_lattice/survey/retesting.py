"""Whether the saved answers of a user's test still hold.

A function can depend on anything, such as a file. So we do not look into it. Unless the user
vouches for the test, all saved rules are tested again before a survey resumes.
"""

from __future__ import annotations

from functools import partial

from ..flows.flow import unchecked_flow
from ..rules.rule import Rule
from ..support.errors import InputError, excerpt
from ..support.parallel.resumable import JobFolder, run_parts
from ..support.progress import tell, tracked
from .question import Outcome, Question, candidates, passes, saved_outcome, work
from .sources import Part, Source

_VERSION = "+version "  # Older folders have digests before it.


def stamp_of(version: object) -> str:
    """What job.json records of a test."""
    return "a function" if version is None else f"a function{_VERSION}{version}"


def is_vouched(folder: JobFolder, saved_stamp: str, version: object) -> bool:
    """Whether the folder has this `test_version`. A folder with another one is refused."""
    _, has_version, saved_version = saved_stamp.partition(_VERSION)
    if not has_version or version is None:
        return False
    if saved_version != str(version):
        raise InputError(
            f"{folder.path} holds a survey of another job: its test_version is "
            f"{excerpt(repr(saved_version))}. If the test gives the same answers, pass "
            "same_test=True. If not, choose another folder."
        )
    return True


def retest(
    question: Question, source: Source, folder: JobFolder, threads: int, scheduler: str | None
) -> None:
    """Refuse the folder if the test gives another answer than it did, on any saved rule."""
    numbers = range(len(source.sizes))
    unsaved = {i for i in numbers if not saved_outcome(folder, question, source, i)}
    saved = len(numbers) - len(unsaved)
    if not saved:
        return
    tell(
        f"note: all rules that are saved in {folder.path} are tested again, as the test may have "
        "changed. To spare that from now on, give the test a test_version."
    )
    parts = source.parts(unsaved)
    jobs = ((i, (part, saved_outcome(folder, question, source, i))) for i, part in parts)
    findings = run_parts(partial(_difference, question), jobs, threads, scheduler)
    for _, difference in tracked(findings, "Testing saved rules again", saved):
        if difference:
            raise InputError(
                f"{folder.path} holds a survey of another job: {difference}. So the test has "
                "changed, or depends on a file or on chance. Choose another folder, or pass "
                "same_test=True to keep the saved answers anyway."
            )


def _difference(question: Question, job: tuple[Part, Outcome | None]) -> str:
    """How the test now differs from the saved outcome of a part, if it does."""
    part, saved = job
    if saved is None:
        return "a part has gone"
    if not question.keeps_rows:
        now = work(question, part).matches
        if now == saved.matches:
            return ""
        return f"a part had {saved.matches:,} matches, not {now:,}"

    first = 1 if question.known else 0  # A search puts a key before each row.
    rows = (row[first:] for row in saved.rows)
    matches = {(C, name) for _, C, _, _, name, *_ in rows}
    for _, block in candidates(question, part):
        for table in block.flows:
            rule = Rule(unchecked_flow(*block[1:], table=table))
            has_passed = (rule.C, str(rule)) in matches
            if passes(question, rule) != has_passed:
                then, today = ("passed", "fails") if has_passed else ("failed", "passes")
                return f"the rule {excerpt(str(rule))} {then} the test, and now {today} it"
    return ""
