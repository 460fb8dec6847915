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

from ..formats.favourites import favourites_in, write_favourites
from ..support import files
from ..support.errors import InputError
from .state import State

_PATIENCE = 20  # seconds
_LONGEST_NOTE = 200


class Favourites:
    def __init__(self, path: Path | None) -> None:
        self.path = path or platformdirs.user_data_path("ncca_lattice") / "favourites.json"

    def entries(self) -> list[dict[str, Any]]:
        """Each has a `state` and a `note`."""
        if not self.path.exists():
            return []
        return favourites_in(files.parse_json(files.read_text(self.path), self.path), self.path)

    def add(self, state: State, note: str) -> None:
        """Keep a state. If it is there already, a new note replaces the old."""
        if len(note) > _LONGEST_NOTE:
            raise InputError(f"A note has at most {_LONGEST_NOTE} characters.")
        note = note.encode(errors="replace").decode().strip()
        with self._changing() as entries:
            same = next((entry for entry in entries if entry["state"] == state.data()), None)
            if same is None:
                entries.append({"state": state.data(), "note": note})
            else:
                same["note"] = note or same["note"]

    def remove(self, state: Any) -> None:
        with self._changing() as entries:
            entries[:] = [entry for entry in entries if entry["state"] != state]

    def as_csv(self) -> str:
        """A list that `survey --rules` reads."""
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(
            ["ell", "C", "r2", "expression", "density", "width", "steps", "seed", "note"]
        )
        for entry in self.entries():
            state = State.read(entry["state"])
            rule, note = state.rule, " ".join(entry["note"].split())
            density = state.data()["density"].replace(",", " ")
            # A spreadsheet would run a cell that starts like a formula.
            note = "'" * note.startswith(("=", "+", "-", "@")) + note
            writer.writerow([rule.ell, rule.C, rule.r2, rule, density, *state[2:], note])
        return text.getvalue()

    @contextmanager
    def _changing(self) -> Iterator[list[dict[str, Any]]]:
        """The entries, which are then saved. A file that cannot be read is never written over."""
        path = Path(os.path.realpath(self.path))
        lock = files.make_folder(path.parent) / f".{path.name}.lock"
        with files.locked(lock, _PATIENCE, f"Another program keeps {self.path} locked. Try again."):
            if path.exists() and files.unicode_text(files.read_bytes(path)) is None:
                raise InputError(
                    f"{self.path} is in a legacy encoding, and saving could garble its notes. "
                    "Open it in an editor, and save it as UTF-8."
                )
            entries = self.entries()
            yield entries
            write_favourites(path, entries)
