"""Hypothesis strategies for words, flows, rules and lattices.

`ell` and `C` may be numbers or strategies. To get several values from one lattice, fix both.

>>> from hypothesis import given
>>> @given(flows(ell=3, C=2), flows(ell=3, C=2))
... def test_absorption(f, g):
...     assert f | (f & g) == f
>>> test_absorption()
"""

from __future__ import annotations

import functools
from typing import cast

from hypothesis import strategies as st

from .flows.flow import FlowSum, MinFlow
from .flows.words import Word
from .lattice.counting.counter import QUICK
from .lattice.lattice import FlowLattice
from .lattice.random_flows import typical_flow
from .rules.rule import Rule
from .support.integers import as_int

__all__ = ["flows", "lattices", "minimal_flows", "rules", "words"]

_Number = int | st.SearchStrategy[int]
_LENGTHS = st.integers(0, 4)
_CAPACITIES = st.integers(1, 3)
_WITHOUT_COMPILING = 100  # minimal flows in a lattice to sample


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


def words(ell: _Number = _LENGTHS, C: _Number = _CAPACITIES) -> st.SearchStrategy[Word]:
    """Words, which shrink towards 0…0.

    Parameters
    ----------
    ell, C : int or strategy, optional
        The flow length and the capacity. By default ℓ ≤ 4 and C ≤ 3.

    Examples
    --------
    >>> from hypothesis import find
    >>> find(words(ell=2, C=1), all)
    (1, 1)
    """
    return lattices(ell, C).flatmap(_words_of)


def minimal_flows(ell: _Number = _LENGTHS, C: _Number = _CAPACITIES) -> st.SearchStrategy[MinFlow]:
    """The flows m(a, k) with 0 ≤ k ≤ #a. They need no table, so ℓ and C may be large.

    Parameters
    ----------
    ell, C : int or strategy, optional
        The flow length and the capacity. By default ℓ ≤ 4 and C ≤ 3.

    Examples
    --------
    >>> from hypothesis import find
    >>> print(find(minimal_flows(ell=2, C=1), lambda m: m.k == 2))
    m(11,2)
    """
    return lattices(ell, C).flatmap(_minimal_flows_of)


def flows(
    ell: _Number = _LENGTHS, C: _Number = _CAPACITIES, *, max_terms: int | None = None
) -> st.SearchStrategy[FlowSum]:
    """Flows, for property tests.

    It mixes joins of a few minimal flows, which shrink well, with joins of many. In lattices with
    up to 200 minimal flows, it also draws uniform flows.

    Parameters
    ----------
    ell, C : int or strategy, optional
        The flow length and the capacity. By default ℓ ≤ 4 and C ≤ 3.
    max_terms : int, optional
        Draw only joins of at most so many.

    Examples
    --------
    >>> from hypothesis import find
    >>> print(find(flows(ell=1, C=1), lambda f: f.rank > 0))
    m(1,1)
    """
    most_for_uniform = _WITHOUT_COMPILING
    max_terms = None if max_terms is None else as_int("max_terms", max_terms)
    if max_terms is None and not any(isinstance(x, st.SearchStrategy) for x in (ell, C)):
        most_for_uniform = QUICK
        F = FlowLattice(cast(int, ell), cast(int, C))
        if _WITHOUT_COMPILING < F.minimal_flow_count() <= QUICK:
            F.sample(seed=0)  # Compile now. Within a test, that would fail a health check.
    return _flows(lattices(ell, C), max_terms, most_for_uniform)


def rules(
    ell: _Number = _LENGTHS, C: _Number = _CAPACITIES, *, max_terms: int | None = None
) -> st.SearchStrategy[Rule]:
    """The rules of `flows`, with any radii.

    Parameters
    ----------
    ell, C : int or strategy, optional
        The flow length and the capacity. By default ℓ ≤ 4 and C ≤ 3.
    max_terms : int, optional
        Draw only joins of at most so many minimal flows.

    Examples
    --------
    >>> from hypothesis import find
    >>> find(rules(ell=2, C=1), lambda rule: rule.r2 == 2).r1
    0
    """
    return _rules(flows(ell, C, max_terms=max_terms))


# Making a strategy takes longer than drawing from it, so those of a lattice are kept.


@functools.lru_cache(maxsize=256)
def _words_of(F: FlowLattice) -> st.SearchStrategy[Word]:
    return st.tuples(*[st.integers(0, F.C)] * F.ell)


@functools.lru_cache(maxsize=256)
@st.composite
def _minimal_flows_of(draw: st.DrawFn, F: FlowLattice) -> MinFlow:
    word = draw(_words_of(F))
    return MinFlow(word, draw(st.integers(0, sum(word))), C=F.C)


@st.composite
def _flows(
    draw: st.DrawFn,
    some_lattices: st.SearchStrategy[FlowLattice],
    max_terms: int | None,
    most_for_uniform: int,
) -> FlowSum:
    F = draw(some_lattices)
    if max_terms is None and draw(st.booleans()):
        return typical_flow(F, draw(st.integers(0, 2**32)), most_for_uniform)
    return FlowSum(draw(st.lists(_minimal_flows_of(F), min_size=1, max_size=max_terms or 8)))


@st.composite
def _rules(draw: st.DrawFn, some_flows: st.SearchStrategy[FlowSum]) -> Rule:
    flow = draw(some_flows)
    return Rule(flow, draw(st.integers(0, flow.ell)))
