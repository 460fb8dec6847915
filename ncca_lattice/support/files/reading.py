"""Reading a file, however it was compressed or encoded."""

from __future__ import annotations

import codecs
import importlib
import io
import os
import re
import sys
from pathlib import Path
from typing import IO

from ..errors import InputError
from ..limits import exceeded, limit
from .paths import PathLike, cannot

_MARKS = (  # The mark of UTF-32 starts with that of UTF-16, so it comes first.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_COMPRESSIONS = {rb"\x1f\x8b": "gzip", rb"BZh[1-9]1AY": "bz2", rb"\xfd7zXZ": "lzma"}


def read_bytes(path: PathLike) -> bytes:
    """The content of a file, unpacked if it is compressed by gzip, bzip2 or xz."""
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


def unicode_text(data: bytes) -> str | None:
    """The text in UTF-8, UTF-16 or UTF-32, or None if it is in none of these."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data:
        if data[::2].count(0) > data[1::2].count(0):
            encoding = "utf-16-be"
        else:
            encoding = "utf-16-le"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def as_text(data: bytes, name: PathLike) -> str:
    """The text in Unicode or a code page, with plain line ends."""
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{name} is a workbook or an archive. Save it as CSV or plain text.")
    text = unicode_text(data)
    if text is None:
        if b"\0" in data:
            raise InputError(f"{name} is not a text file. Save it as UTF-8.")
        text = data.decode("cp1252", errors="replace")  # Code pages agree on what a rule needs.
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def read_text(path: PathLike) -> str:
    return as_text(read_bytes(path), path)
