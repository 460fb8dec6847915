"""Where a file goes: its format, and its folder."""

from __future__ import annotations

import os
from collections.abc import Collection
from pathlib import Path

from ..errors import InputError

PathLike = str | os.PathLike[str]


def cannot(action: str, path: PathLike, error: OSError | ValueError) -> InputError:
    return InputError(f"Cannot {action} {path}: {getattr(error, 'strerror', None) or error}.")


def output_format(path: PathLike, formats: Collection[str]) -> str:
    """The format that the extension names, once it is clear that the file can be written."""
    target = Path(path)
    extension = target.suffix.lower().removeprefix(".")
    if extension not in formats:
        choices = ", ".join(f".{name}" for name in formats)
        raise InputError(f"Cannot tell the format of {path}. End its name in one of: {choices}.")
    if not target.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {target.parent}.")
    if not os.access(target.parent, os.W_OK):
        raise InputError(f"Cannot write {path}: the folder {target.parent} is not writable.")
    return extension


def make_folder(path: PathLike) -> Path:
    """The folder, made with its parents if it is missing."""
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        raise cannot("make the folder", path, error) from None
    return Path(path)
