"""Rowmotion and the order polynomial against SageMath, and the algebra of large lattices."""

import collections
import multiprocessing
import time

import networkx as nx

from ncca_lattice import FlowLattice

from .measure import process, row, timed, versus

_PATIENCE = 60  # seconds
_BY_SIZE = [(2, 2), (4, 1), (1, 7), (1, 8), (1, 9), (2, 3), (5, 1), (1, 10)]


def _sage_orbits(poset):
    return dict(collections.Counter(map(len, poset.rowmotion_orbits())))


def _sage_polynomial(poset):
    return [str(x) for x in poset.order_polynomial().list()]


def _our_polynomial(F):
    return [str(x) for x in F.order_polynomial().all_coeffs()[::-1]]


def _in_sage(question, size):
    """Its answer and its seconds. Sage gets the poset for free."""
    import sage.all__sagemath_combinat
    import sage.all__sagemath_flint  # noqa: F401
    from sage.all__sagemath_graphs import Poset

    graph = nx.convert_node_labels_to_integers(FlowLattice(*size).poset())
    poset = Poset((list(graph), list(graph.edges)), cover_relations=True)
    start = time.perf_counter()
    return question(poset), time.perf_counter() - start


def _against_sage(title, ours, theirs):
    """On each lattice, until Sage takes over a minute."""
    with multiprocessing.Pool(1) as pool:
        pool.apply(_in_sage, (theirs, (2, 1)))
        for size in _BY_SIZE:
            try:
                expected, seconds = pool.apply_async(_in_sage, (theirs, size)).get(_PATIENCE)
            except multiprocessing.TimeoutError:
                row(f"{title} of F{size}", f"Sage takes over {_PATIENCE} s")
                return
            found, own = timed(lambda size=size: ours(FlowLattice(*size)))
            assert found == expected
            versus(f"{title} of F{size}", own, "Sage", seconds)


def _as_a_process(call):
    _, seconds, peak = process("-c", f"from ncca_lattice import *; import itertools; {call}")
    row(call, f"{seconds:.1f} s", f"{peak:.0f} MiB")


def run():
    _against_sage("Rowmotion orbits", FlowLattice.rowmotion_orbits, _sage_orbits)
    _against_sage("Order polynomial", _our_polynomial, _sage_polynomial)
    for size in ((2, 3), (5, 1)):
        _as_a_process(f"FlowLattice{size}.order_polynomial()")
    for name in ("rowmotion_orbits", "joinand_counts", "maximal_chain_count"):
        _as_a_process(f"FlowLattice(3, 2).{name}()")
    for size in ((2, 4), (6, 1)):
        _as_a_process(f"FlowLattice{size}.cover_count()")
    words = "[a for a in itertools.product((0, 1), repeat=8) if sum(a) <= 2]"
    _as_a_process(f"FlowLattice(8, 1).quotient(words={words}).count()")
