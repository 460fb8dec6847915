"""Theorem 5, part by part, for the map e of the paper's proof. That is `f.embed(n)`."""

import numpy as np

from ...flows.flow import FlowSum, MinFlow
from ...flows.reference import algorithm1
from ...flows.words import Word
from ..kinds import Factor
from ..oracles.flows import eta, is_below, is_flow, simulates


def gives_flows(f: FlowSum, n: Factor) -> bool:
    """Theorem 5: e(f) is a flow of F(ℓ,nC)."""
    image = f.embed(n)
    return image.C == n * f.C and is_flow(image)


def scales(m: MinFlow, b: Word, n: Factor) -> bool:
    """Theorem 5: e(f)(η(b)) = n·f(b). (All methods but the exhaustive one take f minimal.)"""
    return m.embed(n)(eta(b, n)) == n * algorithm1(m.word, m.k, b, m.C)


def is_injective(f: FlowSum, g: FlowSum, n: Factor) -> bool:
    """Theorem 5: e(f) = e(g) iff f = g."""
    flows = {f, g, f & g, f | g}
    return len({h.embed(n).table.tobytes() for h in flows}) == len(flows)


def keeps_order(f: FlowSum, g: FlowSum, n: Factor) -> bool:
    """Theorem 5: e(f) ≤ e(g) iff f ≤ g."""
    pairs = (f, g), (f & g, g), (g, f | g)
    return all(is_below(x.embed(n), y.embed(n)) == is_below(x, y) for x, y in pairs)


def keeps_joins(f: FlowSum, g: FlowSum, n: Factor) -> bool:
    """Theorem 5: e(f ∨ g) = e(f) ∨ e(g)."""
    pointwise = np.maximum(f.embed(n).table, g.embed(n).table)
    return np.array_equal((f | g).embed(n).table, pointwise)


def keeps_meets(f: FlowSum, g: FlowSum, n: Factor) -> bool:
    """Theorem 5, as its proof has it: e(f ∧ g) = e(f) ∧ e(g)."""
    pointwise = np.minimum(f.embed(n).table, g.embed(n).table)
    return np.array_equal((f & g).embed(n).table, pointwise)


def simulates_the_rule(f: FlowSum, n: Factor) -> bool:
    """Theorem 5: The rule of e(f) maps η(u) to n·φ(u), and so simulates the rule of f."""
    return simulates(f.embed(n), f, n)
