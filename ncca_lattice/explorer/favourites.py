"""The favourites: one JSON file, read afresh for each change so that two explorers can share it."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import platformdirs

from ..formats.lists.favourites import favourites_in, write_favourites
from ..support import files
from ..support.errors import InputError
from .state import State

_PATIENCE = 20  # seconds
_LONGEST_NOTE = 5000


class Favourites:
    def __init__(self, path: Path | None) -> None:
        self.path = path or platformdirs.user_data_path("ncca_lattice") / "favourites.json"

    def entries(self) -> list[dict[str, Any]]:
        """Each has a `state` and a `note`."""
        text = files.read_text(self.path) if self.path.exists() else ""
        if text.strip():
            return favourites_in(files.parse_json(text, self.path), self.path)
        return []

    def add(self, state: State, note: str) -> bool:
        """Keep a state, and tell whether it is new. If it is not, a new note joins the old one."""
        note = _checked(note)
        with self._changing() as entries:
            same = _entry_of(state.data(), entries)
            if same is None:
                entries.append({"state": state.data(), "note": note})
            elif note and note not in [same["note"], *same["note"].splitlines()]:
                same["note"] = _checked(f"{same['note']}\n{note}")
        return same is None

    def put(self, state: Any, note: str, at: int, seen: str, restores: bool) -> dict[str, Any]:
        """Replace the text that a page has `seen` by this note, and keep all lines that it has not.
        An entry that was removed comes back at the position `at`. Returns what undoes the
        change. Merging can make a note longer than one may type, so a change that only `restores`
        or shortens it is never too long."""
        if not isinstance(state, dict):
            raise InputError("The state needs a rule and its C.")
        note = _checked(note, is_new=not restores and len(note) > len(seen))
        with self._changing() as entries:
            same = _entry_of(state, entries)
            if same is None:
                same = {"state": state, "note": ""}
                entries.insert(at, same)
            before = same["note"]
            known = [*seen.splitlines(), *note.splitlines()]
            unseen = [line for line in before.splitlines() if line not in known]
            same["note"] = "\n".join([note, *unseen]).strip()
        earlier = "\n".join(line for line in before.splitlines() if line not in unseen)
        return {"state": state, "note": earlier, "at": at, "seen": note}

    def remove(self, state: Any, seen: str) -> bool:
        """Remove an entry, unless its note is no longer the one that the page has `seen`."""
        with self._changing() as entries:
            same = _entry_of(state, entries)
            if same is not None and same["note"] == seen:
                entries.remove(same)
        return same is None or same["note"] == seen

    def as_csv(self) -> str:
        """A list that `survey --rules` reads."""
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(
            ["ell", "C", "r2", "expression", "density", "width", "steps", "seed", "note", "init"]
        )
        for entry in self.entries():
            state = State.read(entry["state"])
            rule = state.rule
            note = " ".join(entry["note"].split())
            density = state.data()["density"].replace(",", " ")
            # A spreadsheet would run a cell that starts like a formula.
            if note.startswith(("=", "+", "-", "@")):
                note = f"'{note}"
            run = density, state.width, state.steps, state.seed
            init = " ".join(map(str, state.init))
            writer.writerow([rule.ell, rule.C, rule.r2, rule, *run, note, init])
        return text.getvalue()

    @contextmanager
    def _changing(self) -> Iterator[list[dict[str, Any]]]:
        """The entries, which are then saved. A file that cannot be read is never written over."""
        path = Path(os.path.realpath(self.path))
        lock = files.make_folder(path.parent) / f".{path.name}.lock"
        with files.locked(lock, _PATIENCE, f"Another program keeps {self.path} locked. Try again."):
            if path.exists() and files.decoded(files.read_bytes(path), path).is_a_guess:
                raise InputError(
                    f"{self.path} is in a legacy encoding, and saving could garble its notes. "
                    "Open it in an editor, and save it as UTF-8."
                )
            entries = self.entries()
            yield entries
            write_favourites(path, entries)


def _entry_of(state: Any, entries: list[dict[str, Any]]) -> dict[str, Any] | None:
    return next((entry for entry in entries if entry["state"] == state), None)


def _checked(note: str, is_new: bool = True) -> str:
    if is_new and len(note) > _LONGEST_NOTE:
        raise InputError(f"A note has at most {_LONGEST_NOTE:,} characters.")
    return note.encode(errors="replace").decode().strip()
