"""From a user's flux, as a formula or as a table, to the table of its flow."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ..support.errors import InputError
from ..support.integers import Array, as_int, readable
from .chains import arcs_from
from .distance import across_arcs
from .tables import right_contents
from .words import Word, all_words, spell, table_size, word_index, words_at


def values_of_flux(flux: Callable[..., Any], ell: int, C: int) -> Array:
    """A user's function at each word."""
    if not callable(flux):
        raise InputError(f"Give the flux as a function of {ell} letters.")
    table_size(ell, C)
    return np.array([_value(flux, word, C) for word in all_words(ell, C)])


def checked_left_table(values: Array, ell: int, C: int, r2: int) -> Array:
    """The left table. Values that are no flow are refused, with a window that shows it."""
    if values[0]:
        raise InputError(
            f"This is not a flow: its value between empty cells is {readable(int(values[0]))}, "
            "and must be 0."
        )
    left: Array = values.astype(np.int64).clip(-(2**61), 2**61) + right_contents(ell, C, r2)
    if ell:
        faults = np.flatnonzero(left < across_arcs(left, C))
        if len(faults):
            word = words_at(faults[:1], ell, C)[0]
            for arc in arcs_from(word, C):
                _check_window(values, arc.window, C, ell - r2)
    return left


def _check_window(values: Array, window: Word, C: int, r1: int) -> None:
    before = window[:-1]
    after = window[1:]
    entering = int(values[word_index(before, C)])
    leaving = int(values[word_index(after, C)])
    state = window[r1] + entering - leaving
    if not 0 <= state <= C:
        raise InputError(
            f"This is not a flow: in the window {spell(window, C)}, the cell that holds "
            f"{window[r1]} gains {entering} and loses {leaving}, which leaves "
            f"{state}, outside 0..{C}. These are the values at the words "
            f"{spell(before, C)} and {spell(after, C)}."
        )


def _value(flux: Callable[..., Any], word: Word, C: int) -> int:
    try:
        value = flux(*word)
    except Exception as error:
        error.add_note(f"The flux was called with the letters {word}.")
        raise
    if isinstance(value, np.bool_) or (isinstance(value, float) and value.is_integer()):
        value = int(value)
    return as_int(f"The flux at '{spell(word, C)}'", value, least=-(2**60), most=2**60)
