"""Results go to stdout and messages to stderr, in whatever the terminal can show."""

from __future__ import annotations

import codecs
import csv
import errno
import io
import json
import os
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

_ASCII = dict(zip("ℓ∨∧−–′·…ᶜ×", ["l", "v", "^", "-", "-", "'", "*", "...", "^c", "x"], strict=True))
_ASCII |= {"≤": "<=", "≥": ">=", "↦": "->", "∈": "in", "ε": "", "\u0304": "~", "ā": "a~"}
_ASCII |= {"φ": "phi", "η": "eta", "δ": "delta", "ρ": "rho"}


def _transliterate(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end]
    plain = "".join(_ASCII.get(c, unicodedata.normalize("NFKC", c)) for c in text)
    return plain.encode("ascii", "backslashreplace").decode(), error.end


def prepare() -> None:
    """Make both streams spell out what their encoding lacks."""
    codecs.register_error("ncca_lattice", _transliterate)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="ncca_lattice")


def discard_output() -> None:
    """After stdout has failed, keep Python from trying it again at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def is_a_closed_pipe(error: OSError) -> bool:
    """Whether the reader has gone, as `head` does. Windows reports that as an invalid argument."""
    is_invalid = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and is_invalid)


def print_json(data: Mapping[str, Any]) -> None:
    print(json.dumps(data, default=_fraction_as_text))


def _fraction_as_text(value: object) -> str:
    if not isinstance(value, Fraction):
        raise TypeError(f"JSON cannot hold a {type(value).__name__}.")
    return str(value)


def as_csv(rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def print_table(rows: Sequence[Sequence[str]], *, ragged: bool = False) -> None:
    """Columns of numbers under their headings. A `ragged` last column starts at the left."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    if ragged:
        widths[-1] = 0
    for row in rows:
        print("  ".join(map(str.rjust, row, widths)).rstrip())


def columns() -> int:
    """The width of the terminal, or a good one for a file."""
    return max(40, shutil.get_terminal_size((120, 24)).columns)


def wrapped(text: str, indent: int) -> str:
    margin = " " * indent
    return textwrap.fill(
        text,
        columns(),
        initial_indent=margin,
        subsequent_indent=margin,
        break_on_hyphens=False,
        break_long_words=False,
    )


def paragraphs(text: str) -> str:
    """The text with its long lines wrapped. An indented line is part of a table, and stays."""
    return "\n".join(x if x.startswith(" ") else wrapped(x, 0) for x in text.splitlines())


def print_fields(fields: Iterable[tuple[str, Any]]) -> None:
    """A line for each name and value that is not None. A value is never wrapped, so it pastes."""
    rows = [(name, value) for name, value in fields if value is not None]
    width = max(len(name) for name, _ in rows) + 2
    for name, value in rows:
        text = ("yes" if value else "no") if isinstance(value, bool) else str(value)
        print(name.ljust(width) + text.replace("\n", "\n" + " " * width))


def print_left_out(left_out: Mapping[str, str]) -> None:
    for reason in dict.fromkeys(left_out.values()):
        names = ", ".join(name.replace("_", " ") for name, why in left_out.items() if why == reason)
        print("\n" + wrapped(f"Left out: {names}. {reason}", 0))
