"""Theorem 5, part by part, for the bag map e, which also keeps meets. That is `f.bagged(n)`."""

import numpy as np

from ...flows.flow import FlowSum
from ...flows.words import all_words
from ...lattice.lattice import FlowLattice
from ..embedding import find_embedding
from ..kinds import Factor, Radius
from ..oracles.flows import eta, identity_flow, is_below, is_flow, simulates


def exists(f: FlowSum, g: FlowSum, n: Factor) -> bool:
    """Theorem 5, with the bag map: Some injective lattice homomorphism has e(f)(η(b)) = n·f(b):
    that of `find_embedding`."""
    e = find_embedding(f.ell, f.C, n)
    is_scaled = all(e(f)(eta(b, n)) == n * f(b) for b in all_words(f.ell, f.C))
    return is_scaled and e(f & g) == e(f) & e(g) and e(f | g) == e(f) | e(g)


def gives_flows(f: FlowSum, n: Factor) -> bool:
    """Theorem 5, with the bag map: e(f) is a flow of F(ℓ,nC)."""
    image = f.bagged(n)
    return image.C == n * f.C and is_flow(image)


def scales(f: FlowSum, n: Factor) -> bool:
    """Theorem 5, with the bag map: e(f)(η(b)) = n·f(b)."""
    image = f.bagged(n)
    return all(image(eta(b, n)) == n * f(b) for b in all_words(f.ell, f.C))


def is_injective(f: FlowSum, g: FlowSum, n: Factor) -> bool:
    """Theorem 5, with the bag map: e(f) = e(g) iff f = g."""
    flows = {f, g, f & g, f | g}
    return len({h.bagged(n).table.tobytes() for h in flows}) == len(flows)


def keeps_order(f: FlowSum, g: FlowSum, n: Factor) -> bool:
    """Theorem 5, with the bag map: e(f) ≤ e(g) iff f ≤ g."""
    pairs = (f, g), (f & g, g), (g, f | g)
    return all(is_below(x.bagged(n), y.bagged(n)) == is_below(x, y) for x, y in pairs)


def keeps_joins(f: FlowSum, g: FlowSum, n: Factor) -> bool:
    """Theorem 5, with the bag map: e(f ∨ g) = e(f) ∨ e(g)."""
    pointwise = np.maximum(f.bagged(n).table, g.bagged(n).table)
    return np.array_equal((f | g).bagged(n).table, pointwise)


def keeps_meets(f: FlowSum, g: FlowSum, n: Factor) -> bool:
    """Theorem 5, with the bag map: e(f ∧ g) = e(f) ∧ e(g)."""
    pointwise = np.minimum(f.bagged(n).table, g.bagged(n).table)
    return np.array_equal((f & g).bagged(n).table, pointwise)


def simulates_the_rule(f: FlowSum, n: Factor) -> bool:
    """Theorem 5, with the bag map: The rule of e(f) maps η(u) to n·φ(u), and so simulates the rule
    of f."""
    return simulates(f.bagged(n), f, n)


def keeps_shifts(F: FlowLattice, r2: Radius, n: Factor) -> bool:
    """Theorem 5, with the bag map: e keeps the identity rule of each r2, and so also the bottom and
    the top."""
    return identity_flow(F.ell, F.C, r2).bagged(n) == identity_flow(F.ell, n * F.C, r2)


def lies_above(f: FlowSum, n: Factor) -> bool:
    """Theorem 5, with the bag map: The image under the paper's map lies below that under the bag
    map."""
    return is_below(f.embed(n), f.bagged(n))
