"""A survey's folder: the job, each finished part, and at the end the matches and a summary."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import Any

from ..support import files
from ..support.errors import InputError
from ..support.jobs import JobFolder, job_folder
from .fingerprint import UNSURE
from .job import Outcome

VERSION = 1


def survey_folder(
    path: files.PathLike, identity: dict[str, Any], same_test: bool
) -> AbstractContextManager[JobFolder]:
    """Open the folder of this job, or start it. Another job's folder is refused."""

    def adopt(saved: dict[str, Any] | None) -> dict[str, Any]:
        wanted = files.stamp("survey", VERSION) | identity
        if saved is None:
            return wanted
        differing = [key for key in saved | wanted if saved.get(key) != wanted.get(key)]
        if saved.get("test") and wanted["test"] and differing in ([], ["test"]):
            _require_same_test(path, saved["test"], wanted["test"], same_test)
        elif differing:
            cause = "another job" if differing != ["order"] else "another enumeration order"
            raise InputError(
                f"{path} holds a survey of {cause}: job.json differs in "
                f"{', '.join(differing)}. Choose another folder, or delete this one."
            )
        return wanted

    return job_folder(path, "survey", VERSION, ("matches.csv", "summary.json"), adopt)


def _require_same_test(path: files.PathLike, saved: str, wanted: str, same_test: bool) -> None:
    if same_test or (saved == wanted and not wanted.startswith(UNSURE)):
        return
    if wanted.startswith(UNSURE):
        cause = f"the test {wanted.removeprefix(UNSURE)}, and so may have changed"
    else:
        cause = "the test, something that it uses, or the version of Python has changed"
    raise InputError(
        f"{path} may hold a survey of another job: {cause}. If it is the same test, pass "
        "same_test=True. If not, choose another folder."
    )


def saved_outcome(folder: JobFolder, number: int) -> Outcome | None:
    match folder.load(number):
        case {"examined": int(examined), "matches": int(matches), "rows": list(rows)}:
            return Outcome(examined, matches, rows)
    return None


def finish(folder: JobFolder, parts: int, columns: Sequence[str], summary: dict[str, Any]) -> None:
    """Join the parts, in their order."""
    with files.writing(folder.path / "matches.csv") as stream:
        text = io.TextIOWrapper(stream, "utf-8", newline="")
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(columns)
        for number in range(parts):
            outcome = saved_outcome(folder, number)
            if outcome is None:
                raise InputError(f"Part {number} has gone from {folder.path}. Run this again.")
            writer.writerows(outcome.rows)
        text.detach()
    files.write_json(folder.path / "summary.json", files.stamp("survey-summary", VERSION) | summary)
