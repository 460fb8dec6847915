"""The explorer's file of favourites."""

from __future__ import annotations

from typing import Any

from ...support import files
from ...support.errors import InputError

VERSION = 2  # A state may have `init` and `paths`, which those of version 1 lack.


def favourites_in(data: Any, path: files.PathLike) -> list[dict[str, Any]]:
    """The entries in the file's JSON. Each has a `state` and a `note`."""
    entries = files.check_stamp(data, path, "favourites", VERSION).get("favourites")
    if not isinstance(entries, list) or not all(map(_is_entry, entries)):
        raise InputError(f"{path} is damaged. Mend it, or move it away.")
    return entries


def write_favourites(path: files.PathLike, entries: list[dict[str, Any]]) -> None:
    files.write_json(path, files.stamp("favourites", VERSION) | {"favourites": entries})


def _is_entry(entry: Any) -> bool:
    if not isinstance(entry, dict):
        return False
    return isinstance(entry.get("state"), dict) and isinstance(entry.get("note"), str)
