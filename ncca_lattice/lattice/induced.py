"""Any set of flows: the order induced on it, and the sublattice that it generates."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..flows.distance import word_array
from ..flows.flow import (
    FlowSum,
    antichain_of,
    as_flow,
    left_table,
    left_values,
    require_same_lattice,
    unchecked_flows,
)
from ..flows.tables import table_dtype
from ..support.errors import InputError
from ..support.integers import Array
from ..support.limits import limit, require
from .poset.order import bit_sets, first_of
from .quotient import Quotient
from .radii import radii_of, warn_of_shifts
from .sublattice import Sublattice

if TYPE_CHECKING:
    import networkx as nx


def hasse_graph(flows: Iterable[Any]) -> nx.DiGraph[FlowSum]:
    """The Hasse diagram of some flows or rules, in their own order.

    It needs no table, so ℓ and C may be large.

    Parameters
    ----------
    flows : iterable of FlowSum or Rule
        They must lie in one lattice.

    Returns
    -------
    networkx.DiGraph
        An edge leads from f up to g if f < g and none of the other flows lies between. The flow of
        a rule is written with that rule's r2.

    Warns
    -----
    UserWarning
        If the rules differ in r2, and so are ordered only up to a shift.

    Examples
    --------
    >>> from ncca_lattice import FlowLattice
    >>> hasse_graph(f for f in FlowLattice(2, 2) if f == f.conjugate()).number_of_edges()
    12
    """
    from .graphs import digraph

    if isinstance(flows, Sublattice | Quotient):
        return flows.hasse()
    nodes, r2 = distinct_flows(flows)
    shape = {"ell": nodes[0].ell, "C": nodes[0].C} if nodes else {}
    return digraph(nodes, induced_covers(nodes), of="poset", r2=r2, **shape)


def sublattice(flows: Iterable[Any]) -> list[FlowSum]:
    """All that can be made of some flows or rules by meets and joins.

    Parameters
    ----------
    flows : iterable of FlowSum or Rule
        They must lie in one lattice.

    Returns
    -------
    list of FlowSum
        The flows in the order of listing, written with the r2 of the first one given.

    Raises
    ------
    LimitError
        If there are more than the limit "order".

    Examples
    --------
    >>> from ncca_lattice import MinFlow
    >>> print(*sublattice([MinFlow("1", 1, C=3), MinFlow("2", 1, C=3)]), sep=", ")
    m(3,1), m(2,1), m(1,1), m(1,1) v m(2,1)
    """
    given, _ = distinct_flows(flows)
    if not given:
        return []
    ell, C = given[0].ell, given[0].C
    tables = np.array([left_table(f) for f in given], table_dtype(ell, C))
    # By the distributive law, the joins of the meets are closed under both.
    closed = _closure(_closure(tables, np.minimum), np.maximum)
    return unchecked_flows(closed[np.lexsort(closed.T[::-1])], ell, C, given[0].r2)


def _closure(generators: Array, operation: np.ufunc) -> Array:
    """Each new generator is combined with all that the earlier ones gave."""
    found: dict[bytes, None] = {}
    for table in generators:
        if table.tobytes() not in found:
            known = np.frombuffer(b"".join(found), table.dtype).reshape(-1, len(table))
            for new in (table, *operation(known, table)):
                found[new.tobytes()] = None
            require("order", len(found), "The sublattice has at least {} flows", "Give fewer.")
            require("cells", len(found) * len(table), "Its tables have at least {} entries")
    return np.frombuffer(b"".join(found), generators.dtype).reshape(len(found), -1)


def distinct_flows(members: Iterable[Any]) -> tuple[list[FlowSum], int | None]:
    """The flows of some flows or rules of one lattice, each once; and the rules' r2, if one."""
    if isinstance(members, str) or not isinstance(members, Iterable):
        raise InputError(f"Give a collection of flows or rules, not a {type(members).__name__}.")
    found: dict[FlowSum, None] = {}
    radii = set[int]()
    for member in members:
        flow = as_flow(member)
        found.setdefault(flow)
        radii |= radii_of([member])
        require_same_lattice(next(iter(found)), flow)
        if len(found) > limit("order"):
            require("order", len(found), "There are at least {} flows to order", "Give fewer.")
    warn_of_shifts(radii)
    return list(found), radii.pop() if len(radii) == 1 else None


def induced_covers(flows: Sequence[FlowSum]) -> Array:
    """The covers among distinct flows of one lattice, as sorted rows (lower, upper) of positions.

    f ≤ g iff g reaches each term of f. So only the values at the terms' words are needed.
    """
    words = list(dict.fromkeys(word for f in flows for word, _ in antichain_of(f)))
    if not words:
        return np.zeros((0, 2), int)
    column = {a: i for i, a in enumerate(words)}
    letters = word_array(words, flows[0].ell, flows[0].C)
    values = np.array([left_values(f, letters) for f in flows], letters.dtype)
    rising = np.argsort(values.sum(axis=1), kind="stable")
    at_word = np.ascontiguousarray(values[rising].T)
    above = []  # for each flow in rising order, the set of those at or above it
    for i in rising:
        own = [column[word] for word, _ in antichain_of(flows[i])]
        reaches_all = (at_word[own] >= values[i, own, None]).all(axis=0)
        above += bit_sets(np.atleast_2d(reaches_all))
    covers = []
    for lower, rest in enumerate(above):
        rest &= ~(1 << lower)
        while rest:  # The first of those still above is a cover, and all above that are none.
            upper = first_of(rest)
            covers.append((rising[lower], rising[upper]))
            rest &= ~above[upper]
    return np.array(sorted(covers), int).reshape(-1, 2)
