"""Jobs in numbered parts, on threads or on Dask, that resume from a folder."""

from __future__ import annotations

import json
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from .. import files
from ..advice import Place, in_a_command, place
from ..errors import InputError
from ..limits import in_force, limits
from .cluster import on_cluster
from .threads import in_threads

T = TypeVar("T")
R = TypeVar("R")


class JobFolder:
    """job.json says what the job is, and parts/ holds the result of each finished part."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def save(self, number: int, result: Any) -> None:
        with files.writing(self._part(number), tidy=False) as stream:
            stream.write(json.dumps(result).encode())

    def load(self, number: int) -> Any:
        """A saved result. One that is missing or damaged is None, and so is done again."""
        try:
            return json.loads(self._part(number).read_bytes())
        except (OSError, ValueError):
            return None

    def _part(self, number: int) -> Path:
        return self.path / "parts" / f"{number:06}.json"


@contextmanager
def job_folder(
    path: files.PathLike,
    kind: str,
    version: int,
    outputs: Collection[str],
    adopt: Callable[[dict[str, Any] | None], dict[str, Any]],
) -> Iterator[JobFolder]:
    """Open a folder, for this process alone. `adopt` gets what job.json holds, or None in a new
    folder. It returns what the file is to hold, or refuses. `outputs` are the job's other files."""
    folder = files.make_folder(path)
    busy = f"Another job is running in {path}. Wait for it to end, or choose another folder."
    with files.locked(folder / ".lock", 0, busy):
        saved = saved_job(folder, kind, version)
        if saved is None and any((folder / name).exists() for name in ("parts", *outputs)):
            raise InputError(f"{path} holds results, but no job.json. Choose another folder.")
        wanted = adopt(saved)
        if wanted != saved:
            files.write_json(folder / "job.json", wanted)
        files.remove_dead_drafts(files.make_folder(folder / "parts"))
        yield JobFolder(folder)


def saved_job(folder: Path, kind: str, version: int) -> dict[str, Any] | None:
    """What the folder's job.json holds, if there is one."""
    job = folder / "job.json"
    if not job.exists():
        return None
    try:
        data = files.parse_json(files.read_text(job), job)
    except InputError as error:
        raise InputError(
            f"{error} Without it, the saved parts may be those of any job. Restore it from a "
            "backup, or start the same job in a new folder and copy its job.json here. To begin "
            f"afresh, delete {folder}."
        ) from None
    return files.check_stamp(data, job, kind, version)


def run_parts(
    work: Callable[[T], R], parts: Iterator[tuple[int, T]], threads: int, scheduler: str | None
) -> Iterator[tuple[int, R]]:
    """Each part's number and result, in any order. The workers keep the caller's limits, and
    word their advice for the caller."""
    run = partial(_run_part, work, in_force(), place())
    if scheduler:
        return on_cluster(run, parts, scheduler)
    return in_threads(run, parts, threads, in_order=False)


def _run_part(
    work: Callable[[T], R], changed: dict[str, int], where: Place, numbered: tuple[int, T]
) -> tuple[int, R]:
    with limits(**changed), in_a_command(where):
        return numbered[0], work(numbered[1])
