"""A survey's folder: the job, each finished part, and at the end the matches and a summary."""

from __future__ import annotations

import io
import json
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path
from typing import Any, TextIO

from ..support import files
from ..support.errors import InputError
from ..support.parallel.resumable import JobFolder, job_folder, saved_job

# Version 2 adds the shortcuts: their parts, and a summary in which "examined" may be null. A scan
# still writes version 1.
VERSION = 2


def survey_folder(
    path: files.PathLike, identity: dict[str, Any], retest: Callable[[str], None]
) -> AbstractContextManager[JobFolder]:
    """Open the folder of this job, or start it. Another job's folder is refused. If both have a
    test, `retest` gets the stamp of the saved one, and may refuse too."""

    def adopt(saved: dict[str, Any] | None) -> dict[str, Any]:
        wanted = files.stamp("survey", 2 if "shortcut" in identity else 1) | identity
        if saved is None:
            return wanted
        differing = [key for key in saved | wanted if saved.get(key) != wanted.get(key)]
        if saved.get("test") and wanted["test"] and differing in ([], ["test"]):
            retest(str(saved["test"]))
        elif differing:
            cause = "another job" if differing != ["order"] else "another enumeration order"
            raise InputError(
                f"{path} holds a survey of {cause}: job.json differs in "
                f"{', '.join(differing)}. Choose another folder, or delete this one."
            )
        return wanted

    return job_folder(path, "survey", VERSION, ("matches.csv", "summary.json"), adopt)


def job_in(path: files.PathLike | None) -> dict[str, Any] | None:
    """What job.json holds, if a survey has begun in this folder."""
    return None if path is None else saved_job(Path(path), "survey", VERSION)


def sorted_by_key(rows: Iterator[list[Any]]) -> Iterator[list[Any]]:
    """The rows, sorted by their first cell and without it. SQLite sorts more than memory holds."""
    with closing(sqlite3.connect("")) as database:
        database.execute("CREATE TABLE matches (key BLOB, row TEXT)")
        records = ((bytes.fromhex(key), json.dumps(row)) for key, *row in rows)
        database.executemany("INSERT INTO matches VALUES (?, ?)", records)
        for (row,) in database.execute("SELECT row FROM matches ORDER BY key"):
            yield json.loads(row)


@contextmanager
def matches_file(folder: JobFolder) -> Iterator[TextIO]:
    with files.writing(folder.path / "matches.csv") as stream:
        text = io.TextIOWrapper(stream, "utf-8", newline="")
        try:
            yield text
        finally:
            text.detach()


def write_summary(folder: JobFolder, examined: int | None, matches: int) -> None:
    summary = files.stamp("survey-summary", 2 if examined is None else 1)
    summary |= {"examined": None if examined is None else str(examined), "matches": str(matches)}
    files.write_json(folder.path / "summary.json", summary)
