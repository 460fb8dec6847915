"""Hypothesis strategies for words, flows, rules and lattices.

Each takes ℓ and C, or a lattice, an interval or a restriction, or strategies for these. To get
several values from one lattice, fix it, or draw it with `hypothesis.strategies.shared`.

>>> from hypothesis import given
>>> @given(flows(ell=3, C=2), flows(ell=3, C=2))
... def test_absorption(f, g):
...     assert f | (f & g) == f
>>> test_absorption()

Independent words lie so far apart that m(a,k)(b) is nearly always 0. So within one example, the
words of a lattice and the terms of its flows are drawn near one common word. A flow is drawn term
by term, which lets Hypothesis shrink it to a short name.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from hypothesis import strategies as st

from .flows.distance import distance
from .flows.flow import FlowSum, MinFlow
from .flows.terms import level_of
from .flows.words import Word
from .lattice.lattice import FlowLattice
from .lattice.sublattice import Sublattice, raised_into
from .rules.rule import Rule
from .support.errors import InputError
from .support.integers import as_int, to_digits

__all__ = ["flows", "lattices", "minimal_flows", "rules", "words"]

_Number = int | st.SearchStrategy[int]
_Where = _Number | Sublattice | st.SearchStrategy[Sublattice]
_LENGTHS = st.integers(0, 4)
_CAPACITIES = st.integers(1, 3)
_FEW_TERMS = 6
_MANY_TERMS = 30
_DIGIT = 100


def lattices(ell: _Number = _LENGTHS, C: _Number = _CAPACITIES) -> st.SearchStrategy[FlowLattice]:
    """Lattices F(ℓ,C), for property tests.

    Parameters
    ----------
    ell, C : int or strategy, optional
        The flow length and the capacity. By default ℓ ≤ 4 and C ≤ 3.

    Examples
    --------
    >>> from hypothesis import find
    >>> print(find(lattices(C=2), lambda F: F.ell > 0))
    F(1,2)
    """
    parts = (x if isinstance(x, st.SearchStrategy) else st.just(x) for x in (ell, C))
    return st.builds(FlowLattice, *parts)


def words(ell: _Where = _LENGTHS, C: _Number | None = None) -> st.SearchStrategy[Word]:
    """Words, which shrink towards 0…0. Those of one example mostly lie near one another.

    Parameters
    ----------
    ell : int, Sublattice or strategy, optional
        The flow length, or the set itself. By default ℓ ≤ 4.
    C : int or strategy, optional
        The capacity, unless a set is given. By default C ≤ 3.

    Examples
    --------
    >>> from hypothesis import find
    >>> find(words(ell=2, C=1), all)
    (1, 1)
    """
    return _drawn_in(_sets(ell, C), _word)


def minimal_flows(ell: _Where = _LENGTHS, C: _Number | None = None) -> st.SearchStrategy[MinFlow]:
    """The flows m(a, k) with 0 ≤ k ≤ #a. They need no table, so ℓ and C may be large.

    For an interval or a restriction, they are its `minimal_flows()`.

    Parameters
    ----------
    ell : int, Sublattice or strategy, optional
        The flow length, or the set itself. By default ℓ ≤ 4.
    C : int or strategy, optional
        The capacity, unless a set is given. By default C ≤ 3.

    Examples
    --------
    >>> from hypothesis import find
    >>> print(find(minimal_flows(ell=2, C=1), lambda m: m.k == 2))
    m(11,2)
    """
    return _drawn_in(_sets(ell, C), _minimal_flow)


def flows(
    ell: _Where = _LENGTHS, C: _Number | None = None, *, max_terms: int | None = None
) -> st.SearchStrategy[FlowSum]:
    """Flows, for property tests.

    It mixes joins of a few minimal flows with joins of many. They are not uniform; for that, take a
    set's `sample`.

    Parameters
    ----------
    ell : int, Sublattice or strategy, optional
        The flow length, or the set itself. By default ℓ ≤ 4.
    C : int or strategy, optional
        The capacity, unless a set is given. By default C ≤ 3.
    max_terms : int, optional
        Draw only joins of at most so many. In an interval or a restriction, a flow is the least
        member above such a join.

    Examples
    --------
    >>> from hypothesis import find
    >>> print(find(flows(ell=1, C=1), lambda f: f.rank > 0))
    m(1,1)
    >>> forward = FlowLattice(2, 2).restrict(flux={"**": (0, None)})
    >>> find(flows(forward), lambda f: f > forward.bottom) in forward
    True
    """
    return _drawn_in(_sets(ell, C), functools.partial(_flow, most=_as_most(max_terms)))


def rules(
    ell: _Where = _LENGTHS, C: _Number | None = None, *, max_terms: int | None = None
) -> st.SearchStrategy[Rule]:
    """The rules of `flows`, with the set's r2 if it has one, and else with any.

    Parameters
    ----------
    ell : int, Sublattice or strategy, optional
        The flow length, or the set itself. By default ℓ ≤ 4.
    C : int or strategy, optional
        The capacity, unless a set is given. By default C ≤ 3.
    max_terms : int, optional
        Draw only joins of at most so many minimal flows.

    Examples
    --------
    >>> from hypothesis import find
    >>> find(rules(ell=2, C=1), lambda rule: rule.r2 == 2).r1
    0
    """
    return _drawn_in(_sets(ell, C), functools.partial(_rule, most=_as_most(max_terms)))


@st.composite
def cases(
    draw: st.DrawFn, sets: Sequence[Sublattice], kinds: Sequence[Any]
) -> tuple[Sublattice, tuple[Any, ...]]:
    """One of the sets, and in it a value for each of the kinds in theorems/kinds.py."""
    S = sets[_up_to(draw, len(sets) - 1)]
    first, *others = kinds
    if first.name == "minimal" and isinstance(S, FlowLattice):  # It is the centre itself.
        leading = _minimal_with(*draw(_centre(S.ell, S.C)), S.C, first.least)
    else:
        leading = _of_a_kind(draw, S, first)
    return S, (leading, *(_of_a_kind(draw, S, kind) for kind in others))


def _sets(ell: _Where, C: _Number | None) -> st.SearchStrategy[Sublattice]:
    if isinstance(ell, Sublattice):
        return st.just(_as_given(ell, C))
    if isinstance(ell, st.SearchStrategy):
        return _drawn_sets(ell, C)
    return lattices(ell, _CAPACITIES if C is None else C)


@st.composite
def _drawn_sets(draw: st.DrawFn, where: st.SearchStrategy[Any], C: _Number | None) -> Sublattice:
    drawn = draw(where)
    if isinstance(drawn, Sublattice):
        return _as_given(drawn, C)
    return draw(_sets(drawn, C))


def _as_given(S: Sublattice, C: _Number | None) -> Sublattice:
    if C is not None:
        raise InputError("A set has its own capacity. Leave `C` out.")
    return S


def _as_most(max_terms: int | None) -> int | None:
    return None if max_terms is None else as_int("max_terms", max_terms)


@st.composite
def _drawn_in(draw: st.DrawFn, sets: st.SearchStrategy[Sublattice], one: Callable[..., Any]) -> Any:
    return one(draw, draw(sets))


def _up_to(draw: st.DrawFn, most: int) -> int:
    """Hypothesis likes to try the literals of local source files, if they have three digits or
    more. Drawing smaller digits keeps the cases of a seed the same wherever it is used."""
    if most < _DIGIT:
        return draw(_digits(most))
    high = _up_to(draw, most // _DIGIT)
    return high * _DIGIT + _up_to(draw, min(_DIGIT - 1, most - high * _DIGIT))


@functools.cache
def _digits(most: int) -> st.SearchStrategy[int]:
    return st.integers(0, most)


def _letters(draw: st.DrawFn, many: int, C: int) -> Word:
    return tuple([_up_to(draw, C) for _ in range(many)])


@st.composite
def _any_term(draw: st.DrawFn, ell: int, C: int) -> tuple[Word, int]:
    word = _letters(draw, ell, C)
    staying = min(_letters(draw, 2, sum(word)))
    return word, sum(word) - staying


@functools.cache
def _centre(ell: int, C: int) -> st.SearchStrategy[tuple[Word, int]]:
    """The term (a, k) near which an example's words and terms lie."""
    return st.shared(_any_term(ell, C), key=(__name__, ell, C))


def _word(draw: st.DrawFn, S: Sublattice) -> Word:
    """A word u′vw′ for the centre uvw. Mostly v is long, and sometimes it is empty."""
    centre, _ = draw(_centre(S.ell, S.C))
    chance = _up_to(draw, S.ell)
    changed = math.ceil(chance**3 / max(1, S.ell) ** 2)
    if not changed:
        return centre
    start = _up_to(draw, changed)
    kept = centre[start : start + S.ell - changed]
    new = _letters(draw, changed, S.C)
    in_front = _up_to(draw, changed)
    return new[:in_front] + kept + new[in_front:]


def _minimal_flow(draw: st.DrawFn, S: Sublattice, least: int = 0) -> MinFlow:
    """Its k is free, or puts it about just above or just below the centre's minimal flow."""
    if not isinstance(S, FlowLattice):
        own = _minimal_flows_of(S) or S.bottom.terms
        return own[_up_to(draw, len(own) - 1)]
    word = _word(draw, S)
    centre, height = draw(_centre(S.ell, S.C))
    way = _up_to(draw, 7)
    if way == 0:
        k = sum(word) - _up_to(draw, min(S.C, sum(word)))
    elif way == 1:
        k = sum(word) - _up_to(draw, sum(word))
    elif way == 2:
        k = height - distance(centre, word, C=S.C) + _up_to(draw, 1)
    elif way == 3:
        k = height + distance(word, centre, C=S.C) - 1
    else:
        k = height + distance(word, centre, C=S.C)
    return _minimal_with(word, k, S.C, least)


def _minimal_with(word: Word, k: int, C: int, least: int = 0) -> MinFlow:
    """The minimal flow whose value is nearest to k, and at least `least`."""
    if sum(word) < least:
        word = (*word[1:], least)
    return MinFlow(word, max(least, min(k, sum(word))), C=C)


_minimal_flows_in = st.composite(_minimal_flow)


@functools.lru_cache(maxsize=16)
def _minimal_flows_of(S: Sublattice) -> list[MinFlow]:
    return S.minimal_flows()


@functools.lru_cache(maxsize=256)
def _terms(S: Sublattice, most: int) -> st.SearchStrategy[list[MinFlow]]:
    """Making a strategy takes longer than drawing from it, so those of a set are kept."""
    return st.lists(_minimal_flows_in(S), min_size=min(1, most), max_size=most)


def _any_word(draw: st.DrawFn, F: FlowLattice) -> Word:
    """Each draw gives as many letters as it can, since few draws shrink much faster than many."""
    base = F.C + 1
    at_once = max(1, int(math.log(_DIGIT, base)))
    letters: list[int] = []
    while len(letters) < F.ell:
        many = min(at_once, F.ell - len(letters))
        letters += to_digits(_up_to(draw, base**many - 1), base, many)
    return tuple(letters)


def _terms_of_one_level(draw: st.DrawFn, F: FlowLattice) -> list[MinFlow]:
    """Few of these absorb another, so that their join has a long name, as most flows have."""
    level = F.ell // 2 + _up_to(draw, 2 * F.ell * F.C) - F.ell * F.C
    many = min(_MANY_TERMS, (F.C + 1) ** F.ell // 2)
    terms = []
    for _ in range(many):
        word = _any_word(draw, F)
        k = (level - level_of(word, 0)) // (F.ell + 1)
        terms.append(_minimal_with(word, k, F.C))
    return terms


def _flow(draw: st.DrawFn, S: Sublattice, most: int | None = None) -> FlowSum:
    if not isinstance(S, FlowLattice):
        terms = draw(_terms(S, _MANY_TERMS if most is None else most))
        return raised_into(S, FlowSum([S.bottom, *terms]))
    if most is None and _up_to(draw, 3) == 3:
        return FlowSum([S.bottom, *_terms_of_one_level(draw, S)])
    return FlowSum([S.bottom, *draw(_terms(S, _FEW_TERMS if most is None else most))])


def _rule(draw: st.DrawFn, S: Sublattice, most: int | None = None) -> Rule:
    flow = _flow(draw, S, most)
    return Rule(flow, _up_to(draw, S.ell) if S.r2 is None else S.r2)


def _of_a_kind(draw: st.DrawFn, S: Sublattice, kind: Any) -> Any:
    match kind.name:
        case "word":
            return _word(draw, S)
        case "minimal":
            return _minimal_flow(draw, S, kind.least)
        case "flow":
            return _flow(draw, S)
        case "rule":
            return _rule(draw, S)
        case "ring":
            return np.array(_letters(draw, kind.cells, S.C), np.int64)
        case "upper flow":
            capacity = 1 + _up_to(draw, 1 if S.ell < 5 else 0)
            return _flow(draw, FlowLattice(S.ell, capacity))
    values = kind.values(S)  # These kinds have few.
    return values[_up_to(draw, len(values) - 1)]
