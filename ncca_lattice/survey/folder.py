"""A survey's folder: the job, each finished part, and at the end the matches and a summary."""

from __future__ import annotations

import csv
import io
import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, closing
from pathlib import Path
from typing import Any

from ..support import files
from ..support.errors import InputError
from ..support.jobs import JobFolder, job_folder
from .fingerprint import UNSURE
from .job import Outcome

# Version 2 adds the shortcuts: their parts, and a summary in which "examined" may be null. A scan
# still writes version 1.
VERSION = 2


def survey_folder(
    path: files.PathLike, identity: dict[str, Any], same_test: bool
) -> AbstractContextManager[JobFolder]:
    """Open the folder of this job, or start it. Another job's folder is refused."""

    def adopt(saved: dict[str, Any] | None) -> dict[str, Any]:
        wanted = files.stamp("survey", 2 if "shortcut" in identity else 1) | identity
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


def holds_a_scan(path: files.PathLike | None) -> bool:
    """Whether a scan has begun in this folder. It is then finished as one."""
    if path is None or not (job := Path(path) / "job.json").is_file():
        return False
    return "shortcut" not in files.read_stamped(job, "survey", VERSION)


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


def saved_rows(folder: JobFolder, parts: int) -> Iterator[list[Any]]:
    """The rows of all parts, in their order."""
    for number in range(parts):
        outcome = saved_outcome(folder, number)
        if outcome is None:
            raise InputError(f"Part {number} has gone from {folder.path}. Run this again.")
        yield from outcome.rows


def by_their_keys(rows: Iterator[list[Any]]) -> Iterator[list[Any]]:
    """The rows, sorted by their first cell and without it. SQLite sorts more than memory holds."""
    with closing(sqlite3.connect("")) as database:
        database.execute("CREATE TABLE matches (key BLOB, row TEXT)")
        records = ((bytes.fromhex(key), json.dumps(row)) for key, *row in rows)
        database.executemany("INSERT INTO matches VALUES (?, ?)", records)
        for (row,) in database.execute("SELECT row FROM matches ORDER BY key"):
            yield json.loads(row)


def finish(
    folder: JobFolder,
    columns: Sequence[str],
    rows: Iterator[list[Any]],
    examined: int | None,
    matches: int,
) -> None:
    """Write the matches and the summary."""
    with files.writing(folder.path / "matches.csv") as stream:
        text = io.TextIOWrapper(stream, "utf-8", newline="")
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows(rows)
        text.detach()
    summary = files.stamp("survey-summary", 2 if examined is None else 1)
    summary |= {"examined": None if examined is None else str(examined), "matches": str(matches)}
    files.write_json(folder.path / "summary.json", summary)
