"""The account of a text: each part becomes cells, or is named in a note.

The readers guess at titles, headers and times. However they guess, they must book each part of the
text here. If the books do not balance at the end, the file is refused.
"""

from __future__ import annotations

from collections.abc import Iterable

from ...support.errors import InputError, excerpt
from ...support.progress import tell

_PUNCTUATION = str.maketrans("", "", ",;\"'“”=[]{}()")


def _weight(text: str) -> int:
    """The characters that can be a part of a cell."""
    return len("".join(text.split()).translate(_PUNCTUATION))


class Ledger:
    """Its notes wait until `close`, so that a refusal is not buried under them."""

    def __init__(self, text: str, name: str) -> None:
        self.name = name
        self.has_left_out = False
        self._unbooked = sum(map(_weight, _pieces(text)))
        self._notes: dict[str, None] = {}

    def take(self, fields: Iterable[str]) -> None:
        """Book fields that have become cells."""
        self._unbooked -= _weight("".join(fields))

    def leave_out(self, kind: str, texts: Iterable[str]) -> None:
        """Book lines or fields that are no cells, with a note that quotes the first."""
        found = [text.strip() for text in texts if text.strip()]
        if found:
            more = f", and {len(found) - 1:,} more" if len(found) > 1 else ""
            self.set_aside(
                found, f"took '{excerpt(found[0], 40)}' in {self.name} for {kind}{more}."
            )

    def set_aside(self, texts: Iterable[str], note: str) -> None:
        """Book lines or fields that are no cells, with a note that says what they are."""
        self.take(texts)
        self.has_left_out = True
        self.note(note)

    def note(self, text: str) -> None:
        self._notes[text] = None

    def close(self, *, quietly: bool = False) -> None:
        if self._unbooked:
            raise InputError(
                f"Some of {self.name} is neither cells nor a title, a header or a time. Save the "
                "cells alone, with one row in each line."
            )
        if quietly:
            return
        for note in self._notes:
            tell(f"note: {note}")


def _pieces(text: str, length: int = 2**20) -> Iterable[str]:
    return (text[start : start + length] for start in range(0, len(text), length))
