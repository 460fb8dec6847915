"""Where a file goes: its format, and its folder."""

from __future__ import annotations

import os
import stat
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from ..errors import InputError

PathLike = str | os.PathLike[str]


def cannot(action: str, path: PathLike, error: OSError | ValueError) -> InputError:
    return InputError(f"Cannot {action} {path}: {getattr(error, 'strerror', None) or error}.")


def _mode(path: PathLike) -> int | None:
    with suppress(OSError, ValueError):
        return Path(path).stat().st_mode
    return None


def is_a_stream(path: PathLike) -> bool:
    """Whether it is a named pipe or a device."""
    mode = _mode(path)
    return mode is not None and not (stat.S_ISREG(mode) or stat.S_ISDIR(mode))


def require_unprotected(path: PathLike) -> None:
    """Refuse a write-protected file, which a rename would replace all the same."""
    mode = _mode(path)
    if mode is not None and not (mode & 0o222 and os.access(path, os.W_OK)):
        raise InputError(f"Cannot write {path}: it is write-protected. Choose another name.")


def output_format(path: PathLike, formats: Collection[str]) -> str:
    """The format that the extension names, once it is clear that the file can be written."""
    target = Path(path)
    extension = target.suffix.lower().removeprefix(".")
    if extension not in formats:
        choices = ", ".join(f".{name}" for name in formats)
        raise InputError(f"Cannot tell the format of {path}. End its name in one of: {choices}.")
    if not target.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {target.parent}.")
    require_unprotected(path)
    if not is_a_stream(path) and not os.access(target.parent, os.W_OK):
        raise InputError(f"Cannot write {path}: the folder {target.parent} is not writable.")
    return extension


def make_folder(path: PathLike) -> Path:
    """The folder, made with its parents if it is missing."""
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        raise cannot("make the folder", path, error) from None
    return Path(path)
