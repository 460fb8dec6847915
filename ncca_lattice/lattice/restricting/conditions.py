"""Conditions on a rule, each of which bounds the difference of two values of its flow."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...flows.flow import FlowSum, antichain_of
from ...flows.tables import nudges, right_contents
from ...flows.words import all_words, as_word, place_values, spell
from ...support.errors import InputError, excerpt
from ...support.integers import Array, as_int, smallest_dtype
from ...support.limits import require
from ..poset.graph import Arcs

Pattern = str | tuple[int | str | None, ...]
Bounds = int | tuple[int | None, int | None]

ANY = -1  # in place of a letter
_OPEN = 10**12  # in place of a bound


class Kind(NamedTuple):
    """What a kind of condition bounds: the new state of a window, or else the flux at its first
    word, less that at its second if it has two. The `remark` says where it comes from.

    The name of a set spells its conditions out, unless they are not `spelt`. Then its `summary`
    stands for all of them."""

    is_a_state: bool = False
    words: int = 1
    remark: str = ""
    spelt: bool = True
    summary: str = ""


KINDS = {
    "window": Kind(is_a_state=True),
    "cell": Kind(is_a_state=True, spelt=False),
    "flux": Kind(),
    "end": Kind(remark=", from the interval"),
    "difference": Kind(words=2),
    "order": Kind(
        words=2, remark=", to preserve the order", spelt=False, summary="order-preserving rules"
    ),
}


class Condition(NamedTuple):
    """One condition: `least` ≤ a value ≤ `greatest`, where None is no bound.

    The value is the new state of a "window", the "flux" at a word, or the "difference" of the
    fluxes at two words. An "end" is a flux that an interval asks for, and an "order" a difference
    that order-preserving rules have. A "cell" is a window that was observed, with its new state at
    the `place` (picture, row, column).
    """

    kind: str
    words: tuple[str, ...]
    least: int | None
    greatest: int | None
    place: tuple[int, ...] | None = None

    def __str__(self) -> str:
        name = "φ" if KINDS[self.kind].is_a_state else "f"
        value = " - ".join(f"{name}({word})" for word in self.words)
        if self.least == self.greatest:
            text = f"{value} = {self.least}"
        elif self.greatest is None:
            text = f"{value} ≥ {self.least}"
        elif self.least is None:
            text = f"{value} ≤ {self.greatest}"
        else:
            text = f"{self.least} ≤ {value} ≤ {self.greatest}"
        if self.place is not None:
            picture, row, column = self.place
            text += f" at row {row}, column {column}"
            if picture:
                text += f" of picture {picture}"
        return text + KINDS[self.kind].remark


class Batch(NamedTuple):
    """Conditions of one kind, one a row. A row has the letters of all its words."""

    kind: str
    letters: Array
    least: Array
    greatest: Array
    places: Array | None = None

    def only(self, rows: Any) -> Batch:
        places = None if self.places is None else self.places[rows]
        return Batch(self.kind, self.letters[rows], self.least[rows], self.greatest[rows], places)

    def condition(self, row: int, C: int) -> Condition:
        words = np.split(self.letters[row], KINDS[self.kind].words)
        names = tuple(spell(word.tolist(), C).replace(str(ANY), "*") for word in words)
        names = tuple("*" if name == "*." else name for name in names)
        least = _bound_or_none(self.least[row])
        greatest = _bound_or_none(self.greatest[row])
        place = None if self.places is None else tuple(self.places[row].tolist())
        return Condition(self.kind, names, least, greatest, place)

    def arcs(self, C: int, r2: int) -> tuple[Arcs, Array]:
        """The arcs between words of the left flow, and the row from which each comes."""
        kind = KINDS[self.kind]
        letters, rows = _expanded(self.letters, C)
        # Each value is f(a) - f(b) + shift, with the left flow f.
        if kind.is_a_state:  # φ(xwy) = y + f(xw) - f(wy)
            a = letters[:, :-1]
            b = letters[:, 1:]
            shift = letters[:, -1]
        else:
            if kind.words == 2:
                a, b = np.hsplit(letters, 2)
            else:  # f(0…0) is 0.
                a = letters
                b = np.zeros_like(letters)
            r1 = a.shape[1] - r2
            shift = (b - a)[:, r1:].sum(axis=1)
        first = a @ place_values(a.shape[1], C)
        second = b @ place_values(a.shape[1], C)
        least = self.least[rows]
        greatest = self.greatest[rows]
        arcs = Arcs.joined(
            Arcs(first, second, greatest - shift), Arcs(second, first, shift - least)
        )
        floor, ceiling = (0, C) if kind.is_a_state else (-_OPEN, _OPEN)
        says_something = np.concatenate([greatest < ceiling, least > floor])
        return arcs.only(says_something), np.tile(rows, 2)[says_something]


def _bound_or_none(bound: int) -> int | None:
    return int(bound) if abs(bound) < _OPEN else None


def _expanded(patterns: Array, C: int) -> tuple[Array, Array]:
    """All words that match the patterns, and the row of each one's pattern."""
    rows = np.arange(len(patterns))
    is_open = patterns == ANY
    if not is_open.any():
        return patterns, rows
    stars = np.bincount(is_open.sum(axis=1)).tolist()
    words = sum(many * (C + 1) ** n for n, many in enumerate(stars))
    require("table", words, "The patterns stand for {} words", "Give fewer, or with fewer stars.")
    for column in np.flatnonzero(is_open.any(axis=0)):
        copies = np.where(patterns[:, column] == ANY, C + 1, 1)
        patterns = patterns.repeat(copies, axis=0)
        rows = rows.repeat(copies)
        starred = np.flatnonzero(patterns[:, column] == ANY)
        patterns[starred, column] = np.arange(len(starred)) % (C + 1)
    return patterns, rows


def of_patterns(kind: str, given: Any, ell: int, C: int) -> Batch:
    """The conditions in a user's dict from patterns to values or ranges."""
    length = ell + 1 if KINDS[kind].is_a_state else ell
    if not isinstance(given, Mapping):
        example = "{'" + "1" * length + "': 1}"
        raise InputError(f"Give each {kind} with its value in a dict, such as {example}.")
    letters = _patterns(kind, list(given), length, C)
    values = list(given.values())
    if {*map(type, values)} <= {int} and max(map(abs, values), default=0) < _OPEN:
        least = greatest = np.array(values, np.int64)
    else:
        least, greatest = np.array([_bounds(kind, *item) for item in given.items()]).T
    batch = Batch(kind, letters, least, greatest)
    if KINDS[kind].is_a_state:
        ends = np.stack([least, greatest])
        is_no_state = ((ends < 0) | (ends > C)) & (abs(ends) < _OPEN)
        faulty = np.flatnonzero(is_no_state.any(axis=0))
        if len(faulty):
            condition = batch.condition(int(faulty[0]), C)
            raise InputError(f"In {condition}, a new state lies outside 0..{C}.")
    return batch


def _bounds(kind: str, pattern: Any, value: Any) -> tuple[int, int]:
    name = f"The value for the {kind} {excerpt(repr(pattern))}"
    ends = value if isinstance(value, tuple | list) else (value, value)
    if len(ends) != 2 or value is None:
        raise InputError(f"{name} must be a whole number, or a pair (least, greatest).")
    least = -_OPEN if ends[0] is None else as_int(name, ends[0], 1 - _OPEN, _OPEN - 1)
    greatest = _OPEN if ends[1] is None else as_int(name, ends[1], 1 - _OPEN, _OPEN - 1)
    if least > greatest:
        raise InputError(f"{name} runs from {least} down to {greatest}. Give the least first.")
    return least, greatest


def _patterns(kind: str, patterns: Sequence[Any], length: int, C: int) -> Array:
    """The letters, one pattern a row. Plain words come by the thousand, and are read at once."""
    kinds = {*map(type, patterns)}
    letters = None
    if kinds in ({str}, {tuple}) and {*map(len, patterns)} == {length}:
        if kinds == {tuple}:
            letters = np.array(list(itertools.chain.from_iterable(patterns)), ndmin=1)
        elif C <= 9 and all(map(str.isascii, patterns)):
            text = "".join(patterns)
            letters = np.frombuffer(text.encode(), np.uint8).astype(np.int64) - ord("0")
    if letters is None or letters.dtype.kind != "i" or ((letters < 0) | (letters > C)).any():
        letters = np.array([_pattern(kind, x, length, C) for x in patterns], np.int64)
    return letters.astype(np.int64).reshape(len(patterns), length)


def _pattern(kind: str, pattern: Any, length: int, C: int) -> list[int]:
    try:
        if isinstance(pattern, str):
            text = pattern.strip()
            is_dotted = "." in text or (length == 1 and C > 9)
            parts = text.rstrip(".").split(".") if is_dotted else list(text)
            stars = [part == "*" for part in parts]
            if is_dotted and sum(stars) != text.count("*"):
                raise InputError("A * stands for a whole letter.")
            is_one_letter = is_dotted and "." not in text
            word = as_word(text.replace("*", "0"), C, 1 if is_one_letter else None)
        else:
            if isinstance(pattern, Iterable):
                given = list(pattern)
            else:
                given = list(as_word(pattern, C))
            stars = [x is None or (isinstance(x, str) and x == "*") for x in given]
            word = as_word([0 if star else x for x, star in zip(given, stars, strict=True)], C)
        if len(word) != length:
            raise InputError(
                f"It needs {length} letters: a window has ell + 1, and a word of the flux ell."
            )
    except InputError as error:
        raise InputError(f"In the {kind} {excerpt(repr(pattern))}: {error}") from None
    return [ANY if star else letter for letter, star in zip(word, stars, strict=False)]


def of_differences(given: Any, ell: int, C: int) -> Batch:
    """The conditions f(a) - f(b) ≤ c in a user's triples (a, b, c)."""
    letters = []
    greatest = []
    for triple in given if isinstance(given, Iterable) else [given]:
        if not isinstance(triple, tuple | list) or len(triple) != 3:
            raise InputError(
                "`differences` is a list of triples (a, b, c), each for f(a) - f(b) ≤ c, and "
                f"{excerpt(repr(triple))} is none."
            )
        letters.append(as_word(triple[0], C, ell) + as_word(triple[1], C, ell))
        greatest.append(as_int("The bound of a difference", triple[2], 1 - _OPEN, _OPEN - 1))
    words = np.array(letters, np.int64).reshape(len(letters), 2 * ell)
    return Batch("difference", words, np.full(len(letters), -_OPEN), np.array(greatest, np.int64))


def of_order(ell: int, C: int, r2: int) -> Batch:
    """The differences that say that a rule is order-preserving."""
    many = (ell + 1) * (C + 1) ** ell
    require("table", many, "To preserve the order takes up to {} conditions", "Take a smaller ell.")
    before, after = nudges(ell, C)
    right = right_contents(ell, C, r2)
    words = np.array(list(all_words(ell, C)), smallest_dtype(C)).reshape(len(right), ell)
    least = right[before] - right[after]
    return Batch("order", np.hstack([words[after], words[before]]), least, least + 1)


def of_ends(bottom: FlowSum, top: FlowSum, r2: int) -> Batch:
    """The fewest bounds on the flux that say bottom ≤ f ≤ top."""
    ell = top.ell

    def bounds() -> Iterator[tuple[int, ...]]:
        for word, k in antichain_of(bottom):
            yield *word, k - sum(word[ell - r2 :]), _OPEN
        for mirrored, k in antichain_of(top.reflect()):  # Reflection reverses the order.
            yield *mirrored[::-1], -_OPEN, sum(mirrored[r2:]) - k

    rows = np.array(list(bounds()), np.int64).reshape(-1, ell + 2)
    return Batch("end", rows[:, :ell], rows[:, ell], rows[:, ell + 1])
