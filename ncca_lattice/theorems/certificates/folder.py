"""The folder of a certificate. It replaces an earlier certificate whole, and no other file."""

from __future__ import annotations

import inspect
import textwrap
from collections.abc import Mapping
from pathlib import Path

from ...support import files
from ...support.errors import InputError
from ...support.files import PathLike
from ...support.version import __version__
from ..question import Question

_README = "README.txt"
_FIRST_LINE = "ncca_lattice certificate, format 1"
_FILES = "Files of this certificate:"


class Folder:
    """It is checked at once, so that no proof is found in vain."""

    def __init__(self, path: PathLike) -> None:
        if not isinstance(path, str) and not hasattr(path, "__fspath__"):
            raise InputError(f"`certificate` is the name of a folder, not a {type(path).__name__}.")
        self._path = Path(path).expanduser()
        if self._path.exists() and not self._path.is_dir():
            raise InputError(f"{self._path} is a file. `certificate` is the name of a folder.")
        self._require_free([_README])

    def replace(self, question: Question, text: str, contents: Mapping[str, str]) -> None:
        """Write the files, and a README with the statement's source and this text."""
        self._require_free([_README, *contents])
        files.make_folder(self._path)
        self.clear()
        source = textwrap.indent(source_of(question), "    ")
        listing = "".join(f"{name}\n" for name in contents)
        head = f"{_FIRST_LINE}\nWritten by ncca_lattice {__version__} for this statement:"
        files.write(self._path / _README, f"{head}\n\n{source}\n\n{text}\n\n{_FILES}\n{listing}")
        for name, content in contents.items():
            files.write(self._path / name, content)

    def clear(self) -> None:
        """Remove an earlier certificate, which might be taken for one of this statement."""
        for name in self._earlier_files():
            (self._path / name).unlink(missing_ok=True)

    def _earlier_files(self) -> list[str]:
        readme = self._path / _README
        if not readme.is_file():
            return []
        lines = readme.read_text(encoding="utf-8", errors="replace").splitlines()
        if lines[:1] != [_FIRST_LINE] or _FILES not in lines:
            return []
        listed = lines[lines.index(_FILES) + 1 :]
        own = {path.name for path in self._path.iterdir() if path.is_file()}
        return [name for name in listed if name in own] + [_README]

    def _require_free(self, names: list[str]) -> None:
        earlier = self._earlier_files()
        for name in names:
            if (self._path / name).exists() and name not in earlier:
                raise InputError(
                    f"{self._path / name} is no part of an earlier certificate, and would be lost. "
                    "Give `certificate` another folder."
                )


def source_of(question: Question) -> str:
    try:
        return textwrap.dedent(inspect.getsource(question.statement)).rstrip()
    except (OSError, TypeError):
        return f"# Python has no source for `{question.name}`. Define it in a file to have it here."
