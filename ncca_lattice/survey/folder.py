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
from ..support.advice import worded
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
            raise _of_another_job(path, saved, differing)
        return wanted

    return job_folder(path, "survey", VERSION, ("matches.csv", "summary.json"), adopt)


def _of_another_job(
    path: files.PathLike, saved: dict[str, Any], differing: list[str]
) -> InputError:
    cause = "another enumeration order" if differing == ["order"] else "another job"
    finding = f"{path} holds a survey of {cause}: job.json differs in {', '.join(differing)}."
    if set(differing) - {"test"} == {"r2"} and saved.get("r2") is not None:
        r2 = worded(shell=f"--r2 {saved['r2']}", python=f"r2={saved['r2']}")
        return InputError(
            f"{finding} To resume that survey, give {r2}. Else choose another folder."
        )
    return InputError(f"{finding} Choose another folder, or delete this one.")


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
