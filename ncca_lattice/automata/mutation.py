"""The mutations of Redeker's section 3.2. None needs a table, and each keeps the flow's r2."""

from __future__ import annotations

import random

import numpy as np

from ..flows.flow import (
    FlowSum,
    antichain_of,
    as_flow,
    left_table,
    unchecked_flow,
    unchecked_minimal,
)
from ..flows.terms import simplify
from ..flows.words import Word, contents, words_at
from ..support.errors import InputError, NoMoveError
from ..support.integers import as_int
from .rings import has_table

RandomSource = random.Random | np.random.Generator

_TRIES = 200


def mutate_up(flow: FlowSum, rng: RandomSource) -> FlowSum:
    """f ∨ m(a, f(a) + 1) for a random word a with f(a) < #a.

    Parameters
    ----------
    flow : FlowSum or Rule
        The flow to change.
    rng : random.Random or numpy.random.Generator
        The source of chance.

    Returns
    -------
    FlowSum
        A greater flow, with the same r2.

    Raises
    ------
    NoMoveError
        If it is the top.

    Examples
    --------
    >>> from ncca_lattice import MinFlow
    >>> print(mutate_up(MinFlow("10", 1, C=1), random.Random(1)))
    m(11,2)
    """
    flow = as_flow(flow)
    generator = _python_random(rng)
    left = flow.with_r2(0)
    full = (flow.C,) * flow.ell
    if left(full) == sum(full):
        raise NoMoveError("There is no move up: this is the top of the lattice.")
    for _ in range(_TRIES):
        raised = _raise_at(flow, _random_word(flow, generator))
        if raised is not None:
            return raised
    # Few words can rise. The full word always can, and a table shows the others.
    words = [full]
    if has_table(flow.ell, flow.C):
        words = words_at(
            np.flatnonzero(left_table(left) < contents(flow.ell, flow.C)), flow.ell, flow.C
        )
    return _raise_at(flow, generator.choice(words)) or flow


def mutate_down(flow: FlowSum, rng: RandomSource) -> FlowSum:
    """A random term m(a, k) becomes m(a, k - 1).

    Parameters
    ----------
    flow : FlowSum or Rule
        The flow to change.
    rng : random.Random or numpy.random.Generator
        The source of chance.

    Returns
    -------
    FlowSum
        A lesser flow, with the same r2.

    Raises
    ------
    NoMoveError
        If it is the zero flow.

    Examples
    --------
    >>> from ncca_lattice import MinFlow
    >>> print(mutate_down(MinFlow("11", 2, C=1), random.Random(1)))
    m(11,1)
    """
    flow = as_flow(flow)
    terms = list(antichain_of(flow))
    if not terms:
        raise NoMoveError("There is no move down: this is the bottom of the lattice.")
    word, k = terms.pop(_python_random(rng).randrange(len(terms)))
    return unchecked_flow(
        flow.ell, flow.C, flow.r2, simplify([*terms, (word, k - 1)], flow.ell, flow.C)
    )


def mutate(flow: FlowSum, rng: RandomSource, steps: int = 1) -> FlowSum:
    """Try an upward or a downward mutation, at random, until one succeeds.

    Parameters
    ----------
    flow : FlowSum or Rule
        The flow to change.
    rng : random.Random or numpy.random.Generator
        The source of chance.
    steps : int, default 1
        Do that so many times.

    Returns
    -------
    FlowSum
        The mutant, with the same r2.

    Raises
    ------
    NoMoveError
        If ℓ = 0, where the lattice has one element.

    Examples
    --------
    >>> from ncca_lattice import MinFlow
    >>> print(mutate(MinFlow("1", 0, C=1), random.Random(1), steps=3))
    m(1,1)
    """
    flow = as_flow(flow)
    generator = _python_random(rng)
    for _ in range(as_int("steps", steps)):
        flow = _mutated(flow, generator)
    return flow


def _mutated(flow: FlowSum, generator: random.Random) -> FlowSum:
    if flow.ell == 0:
        raise NoMoveError("There is no move: at ell = 0 the lattice has only one element.")
    while True:
        if generator.random() < 0.5:
            raised = _raise_at(flow, _random_word(flow, generator))
            if raised is not None:
                return raised
        elif antichain_of(flow):
            return mutate_down(flow, generator)


def _python_random(rng: RandomSource) -> random.Random:
    if isinstance(rng, np.random.Generator):
        return random.Random(rng.bytes(16))
    if not isinstance(rng, random.Random):
        raise InputError("Give a generator: random.Random(seed) or numpy.random.default_rng(seed).")
    return rng


def _random_word(flow: FlowSum, generator: random.Random) -> Word:
    return tuple(generator.randrange(flow.C + 1) for _ in range(flow.ell))


def _raise_at(flow: FlowSum, word: Word) -> FlowSum | None:
    k = flow.with_r2(0)(word) + 1
    return flow | unchecked_minimal(word, k, flow.C) if k <= sum(word) else None
