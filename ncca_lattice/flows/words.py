"""Words over the letters 0..C: their content, their index and their spelling."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ..support.errors import InputError, excerpt
from ..support.integers import Array, as_int, as_int_array, from_decimal, readable
from ..support.limits import require
from ..support.stand_ins import takes_stand_ins

Word = tuple[int, ...]
WordLike = str | Iterable[int]
_LARGEST_C = 10**100
UNKNOWN = -1  # in place of a letter that was not observed


def check_parameters(ell: int, C: int) -> tuple[int, int]:
    """ℓ and C as ints, if they name a lattice."""
    ell = as_int("ell", ell)
    C = as_int("C", C, least=1, most=_LARGEST_C)
    require("length", ell, "ell is {}", "Choose a shorter flow length.")
    return ell, C


def check_given(ell: int | None, C: int | None) -> tuple[int | None, int | None]:
    """Like `check_parameters`, for those of ℓ and C that are given."""
    if ell is not None:
        ell, _ = check_parameters(ell, 1)
    if C is not None:
        _, C = check_parameters(0, C)
    return ell, C


def table_size(length: int, C: int) -> int:
    """The number of words of a length, if a table with an entry for each is within the limit."""
    size: int = (C + 1) ** length
    require(
        "table",
        size,
        f"A table over the words of length {length} at C = {C} has {{}} entries",
        "Choose a smaller ell or C; evaluating, joining and comparing flows need no table.",
    )
    return size


def length_of_table(size: int, C: int) -> int | None:
    """The length for which there are `size` words, if there is one.

    >>> length_of_table(27, C=2), length_of_table(28, C=2)
    (3, None)
    """
    length = next(n for n in itertools.count() if (C + 1) ** n >= size)
    return length if (C + 1) ** length == size else None


def as_table(name: str, table: Any, C: int, shortest: int = 0) -> tuple[Array, int]:
    """A flat table and the length of its words. It may also come with an axis for each letter."""
    values = as_int_array(name.lower(), table)
    length = length_of_table(values.size, C)
    if values.squeeze().ndim > 1 and set(values.shape) != {C + 1}:
        raise InputError(
            f"{name} at C = {C} is a flat list, or has an axis of {C + 1} entries for each letter; "
            f"this one has the shape {values.shape}."
        )
    if length is None or length < shortest or not values.ndim:
        raise InputError(
            f"{name} at C = {C} has a length that is a power of {C + 1}, and this one has "
            f"{values.size} entries."
        )
    return values.ravel(), length


def all_words(length: int, C: int) -> Iterator[Word]:
    """The words of a length, by ascending index."""
    return itertools.product(range(C + 1), repeat=length)


def word_index(word: Word, C: int) -> int:
    """The value of a word in base C + 1, leftmost letter most significant.

    >>> word_index((2, 1), C=2)
    7
    """
    index = 0
    for letter in word:
        index = index * (C + 1) + letter
    return index


def place_values(length: int, C: int) -> Array:
    """The weight of each letter in the index of a word."""
    return (C + 1) ** np.arange(length - 1, -1, -1, dtype=np.int64)


def letters(indices: Array, length: int, C: int) -> Array:
    """The words with the given indices, one a row."""
    words: Array = indices[..., None] // place_values(length, C) % (C + 1)
    return words


def words_at(indices: Array, length: int, C: int) -> list[Word]:
    """The words with the given indices, as tuples."""
    return [tuple(row) for row in letters(indices, length, C).tolist()]


def first_word_apart(table: Array, other: Array, length: int, C: int) -> Word | None:
    """The first word at which two tables by word index differ. None if they are equal."""
    differing = np.flatnonzero(table != other)
    if not len(differing):
        return None
    return words_at(differing[:1], length, C)[0]


def contents(length: int, C: int) -> Array:
    """The particle content #a of every word a, by index.

    >>> contents(2, C=1).tolist()
    [0, 1, 1, 2]
    """
    table_size(length, C)
    total = np.zeros(1, np.int64)
    for _ in range(length):
        total = (total[:, None] + np.arange(C + 1)).ravel()
    return total


def reversal(length: int, C: int) -> Array:
    """For each word's index, the index of the word read backwards."""
    return np.arange(table_size(length, C)).reshape((C + 1,) * length).T.ravel()


@takes_stand_ins
def content(word: WordLike) -> int:
    """The number #a of particles in a word.

    Parameters
    ----------
    word : str or sequence of int
        Its letters are the particles in each cell.

    Examples
    --------
    >>> content((0, 1, 3))
    4
    """
    return sum(as_word(word, _LARGEST_C))


@takes_stand_ins
def holes(word: WordLike, C: int) -> int:
    """The number #ᶜa of particles for which a word still has room.

    Parameters
    ----------
    word : str or sequence of int
        Its letters are the particles in each cell.
    C : int
        The capacity of a cell.

    Examples
    --------
    >>> holes((0, 1, 3), C=3)
    5
    """
    C = as_int("C", C, least=1)
    cells = as_word(word, C)
    return len(cells) * C - sum(cells)


@takes_stand_ins
def complement(word: WordLike, C: int) -> Word:
    """The word ā, with particles and holes swapped: each letter x becomes C - x.

    Parameters
    ----------
    word : str or sequence of int
        Its letters are the particles in each cell.
    C : int
        The capacity of a cell.

    Examples
    --------
    >>> complement((0, 1, 3), C=3)
    (3, 2, 0)
    """
    C = as_int("C", C, least=1)
    return tuple([C - x for x in as_word(word, C)])


def spell(word: Iterable[int], C: int) -> str:
    """A word as text. From C = 10 on dots separate letters, and follow a lone letter above 9.

    >>> spell((2, 1), C=2), spell((10, 3), C=10), spell((10,), C=10)
    ('21', '10.3', '10.')
    """
    parts = [str(x) for x in word]
    if len(parts) == 1 and len(parts[0]) > 1:
        return parts[0] + "."
    return ("." if C > 9 else "").join(parts)


def as_word(word: WordLike, C: int, length: int | None = None) -> Word:
    """A word from its spelling or its letters. Without dots, each digit is a letter.

    >>> as_word("21", C=2), as_word("10.3", C=12), as_word("10", C=12, length=1)
    ((2, 1), (10, 3), (10,))
    """
    if type(word) is tuple and length in (None, len(word)):  # Loops pass these, so be quick.
        for letter in word:
            if type(letter) is not int or not 0 <= letter <= C:
                break
        else:
            return word
    if isinstance(word, str):
        result = _read_letters(word.strip(), length == 1 and C > 9)
    elif isinstance(word, Iterable):
        result = tuple([x if type(x) is int and x >= 0 else as_int("A letter", x) for x in word])
    else:
        raise InputError(f"A word is a string such as '21' or a list of letters, not {word!r}.")
    if result and max(result) > C:
        raise InputError(f"The letter {readable(max(result))} is above the capacity C = {C}.")
    if length is not None and len(result) != length:
        shown = excerpt(spell(result, C))
        raise InputError(f"The word '{shown}' has length {len(result)}, not {length}.")
    return result


def _read_letters(text: str, lone: bool) -> Word:
    if text in ("", "ε"):
        return ()
    if not re.fullmatch(r"[0-9]+(\.[0-9]+)*\.?", text):
        raise InputError(
            f"'{excerpt(text)}' is not a word. Write a digit for each letter, as in 021, "
            "or separate the letters by dots, as in 10.3."
        )
    parts = text.rstrip(".").split(".") if "." in text or lone else text
    return tuple(map(from_decimal, parts))
