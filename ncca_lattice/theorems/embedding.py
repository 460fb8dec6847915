"""The lattice embedding of F(ℓ,C) in F(ℓ,nC), as an object."""

from __future__ import annotations

import numpy as np

from ..flows.flow import FlowSum, left_table, unchecked_flow
from ..lattice.lattice import FlowLattice
from ..lattice.membership import require_member
from ..lattice.sublattice import engine_of
from ..support.integers import Array, as_int, as_timeout


class Embedding:
    """An injective lattice homomorphism, which `find_embedding` gives. Call it on a flow.

    Parameters
    ----------
    source, target : FlowLattice
        The small and the large lattice.
    dual : ndarray or None
        None for the bag map. An embedding that version 0.1 found or pickled is another map, given
        by Birkhoff duality: for each minimal flow m of the target, the number of the minimal flow
        g(m) of the source with m ≤ e(f) iff g(m) ≤ f. The two numbers after the last stand for a
        g(m) that is below every f, and below none.
    """

    def __init__(self, source: FlowLattice, target: FlowLattice, dual: Array | None) -> None:
        self._source = source
        self._target = target
        self._dual = dual

    @property
    def source(self) -> FlowLattice:
        """F(ℓ,C)."""
        return self._source

    @property
    def target(self) -> FlowLattice:
        """F(ℓ,nC)."""
        return self._target

    def __call__(self, flow: FlowSum) -> FlowSum:
        flow = require_member(self._source, flow)
        if self._dual is None:
            return flow.bagged(self._target.C // self._source.C)
        small = engine_of(self._source).poset
        large = engine_of(self._target).poset
        below = np.append(small.k <= left_table(flow)[small.word], [True, False])[self._dual]
        table = np.bincount(large.word[below], minlength=len(large.upper))
        return unchecked_flow(large.ell, large.C, flow.r2, table=table)

    def __repr__(self) -> str:
        return f"<Embedding of {self._source} in {self._target}>"


def find_embedding(ell: int, C: int, n: int, *, timeout: float = 600) -> Embedding:
    """An embedding with e(f)(η(b)) = n·f(b) that keeps joins and meets: f ↦ `f.bagged(n)`.

    Parameters
    ----------
    ell : int
        The flow length.
    C : int
        The capacity of a cell.
    n : int
        The factor by which the capacity grows.
    timeout : float, default 600
        It has no effect, since the map takes no time to find.

    Examples
    --------
    >>> from ncca_lattice import MinFlow
    >>> e, f, g = find_embedding(3, 1, 2), MinFlow("101", 1, C=1), MinFlow("001", 1, C=1)
    >>> e(f & g) == e(f) & e(g), (f & g).embed(2) == f.embed(2) & g.embed(2)
    (True, False)
    """
    as_timeout(timeout)
    source = FlowLattice(ell, C)
    return Embedding(source, FlowLattice(ell, as_int("n", n, least=1) * source.C), None)
