"""Reading a file, however it was compressed or encoded."""

from __future__ import annotations

import importlib
import io
import math
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple

from ..errors import InputError
from ..limits import exceeded, limit
from ..progress import tell
from .paths import PathLike, cannot

# By preference. The library alone would take a grid of symbols in UTF-8 for another encoding.
_ENCODINGS = {"utf_8": 0, "utf_32": 0, "utf_16": 0, "cp1252": 1, "latin_1": 2}
_ENCODINGS |= {"utf_16_le": 3, "utf_16_be": 3}  # With the wrong one, no line ends.
_SAVE_AS_UTF_8 = "save it as UTF-8"
_COMPRESSIONS = {rb"\x1f\x8b": "gzip", rb"BZh[1-9]1AY": "bz2", rb"\xfd7zXZ": "lzma"}


def read_bytes(path: PathLike) -> bytes:
    """The content of a file, unpacked if it is compressed by gzip, bzip2 or xz."""
    if os.path.isdir(path):  # noqa: PTH112 - Path would raise for a name that is too long.
        raise InputError(f"Cannot read {path}: it is a directory.")
    try:
        with Path(path).open("rb") as stream:
            _require_size(os.fstat(stream.fileno()).st_size, path)
            return _unpacked(_all_of(stream, path), path)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise cannot("read", path, error) from None


def read_input() -> bytes:
    """Like `read_bytes`, for standard input."""
    return _unpacked(_all_of(sys.stdin.buffer, "Standard input"), "Standard input")


def _all_of(stream: IO[bytes], name: PathLike) -> bytes:
    content = io.BytesIO()
    while piece := stream.read(2**24):
        content.write(piece)
        _require_size(content.tell(), name)
    return content.getvalue()


def _require_size(size: int, name: PathLike) -> None:
    if size > limit("file") * 2**20:
        raise exceeded("file", f"{name} has at least {-(-size // 2**20):,} MiB", "Split it.")


def _unpacked(data: bytes, name: PathLike) -> bytes:
    for mark, module in _COMPRESSIONS.items():
        if re.match(mark, data):
            try:
                with importlib.import_module(module).open(io.BytesIO(data)) as stream:
                    data = _all_of(stream, name)
            except InputError:
                raise
            except Exception as error:  # Each of these modules has errors of its own.
                raise InputError(f"Cannot unpack {name}: {error}.") from None
    return data


class Decoded(NamedTuple):
    """The `text` has plain line ends. Unless the file states its `encoding`, that is a guess."""

    text: str
    encoding: str
    is_a_guess: bool


def decoded(data: bytes, name: PathLike) -> Decoded:
    from charset_normalizer import from_bytes

    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{name} is a workbook or an archive. Save it as CSV or plain text.")
    found = from_bytes(data, cp_isolation=[*_ENCODINGS], threshold=math.inf)
    readings = [x for x in found if "\0" not in str(x)]
    if not readings:
        raise InputError(f"{name} is not a text file. If it is meant as one, {_SAVE_AS_UTF_8}.")
    best = min(readings, key=lambda x: (_ENCODINGS[x.encoding], "\n" not in str(x)))
    text = str(best).replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    is_a_guess = _ENCODINGS[best.encoding] > 0 and not text.isascii()
    return Decoded(text, best.encoding.replace("_", "-"), is_a_guess)


@contextmanager
def text_in(data: bytes, name: PathLike) -> Iterator[str]:
    """The text, for a block that reads it. A note or a refusal names a guessed encoding."""
    text, encoding, is_a_guess = decoded(data, name)
    guess = f"{name} for text in the encoding {encoding}. If it is in another, {_SAVE_AS_UTF_8}."
    try:
        yield text
    except InputError as error:
        if is_a_guess:
            error.args = (f"{error}\nThis took {guess}",)
        raise
    if is_a_guess:
        tell(f"note: took {guess}")


def read_text(path: PathLike) -> str:
    """For a file of ours, which is UTF-8 unless an editor has saved it otherwise."""
    with text_in(read_bytes(path), path) as text:
        return text
