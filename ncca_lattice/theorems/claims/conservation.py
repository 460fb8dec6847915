"""Section 2, and parts 1 to 3 of Theorem 1: rules and flows correspond, and form a lattice."""

import itertools

import numpy as np

from ...flows.flow import FlowSum
from ...flows.words import Word
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from ...support.elimination import rank
from ..kinds import Radius
from ..oracles import rules
from ..oracles.flows import (
    by_the_formula,
    is_below,
    is_flow,
    outputs_of,
    ring_of_all_windows,
    windows_around,
)


def correspondence(F: FlowLattice) -> bool:
    """Theorem 1, part 1: Every conserving rule has a flow f with
    φ(u) = u[r1] + f(u[:-1]) − f(u[1:])."""
    tables = rules.conserving_rules(F.ell, F.C)
    return all(np.array_equal(outputs_of(Rule.from_table(t, C=F.C).flow), t) for t in tables)


def converse(F: FlowLattice) -> bool:
    """Theorem 1, part 1: The flows that this package lists give each conserving rule once, and no
    other rule."""
    listed = [Rule(f).table.tolist() for f in F]
    return sorted(listed) == sorted(rules.conserving_rules(F.ell, F.C).tolist())


def on_the_line(f: FlowSum) -> bool:
    """Section 2: The rule of a flow keeps the particles of finite configurations. (Those of up to
    ℓ + 1 cells are tested.)"""
    equations = rules.line_equations(f.ell, f.C, f.ell + 1)
    window_counts = equations[:, :-1]
    particles = equations[:, -1]
    return np.array_equal(window_counts @ Rule(f).table, particles)


def on_rings(F: FlowLattice) -> bool:
    """Section 2: A rule conserves particles on the finite configurations of up to 2ℓ + 1 cells iff
    it does on the rings of up to 2ℓ + 1 cells. (A case is a configuration.)"""
    # Both conditions are linear in the table, so they agree if they span the same equations.
    rings = rules.ring_equations(F.ell, F.C)
    lines = rules.line_equations(F.ell, F.C, 2 * F.ell + 1)
    common = rank(np.vstack([rings, lines]))
    if not common == rank(rings) == rank(lines):
        return False
    # The rules of the package must solve these equations, and span all their solutions.
    tables = np.array([[*Rule(f).table, -1] for f in (F.bottom, *F.minimal_flows())])
    return not (lines @ tables.T).any() and rank(tables) + common == tables.shape[1]


def equivalence(f: FlowSum, r2: Radius) -> bool:
    """Section 2: With r1 + k and r2 − k for radii, the next state is shifted k cells to the right.
    (It is tested on a ring that shows every window.)"""
    ring = ring_of_all_windows(f.ell, f.C)
    by_the_left_rule = outputs_of(f, windows_around(ring, f.ell, f.C))
    return np.array_equal(Rule(f, r2).advance(ring, 1), np.roll(by_the_left_rule, -r2))


def flow_bounds(f: FlowSum, r2: Radius) -> bool:
    """Theorem 1, part 2: −#b ≤ f(ab) ≤ #a, where |a| = r1 and |b| = r2."""
    values = Rule.from_table(outputs_of(f), C=f.C, r2=r2).two_sided.table
    right = rules.contents(f.ell, f.C, r2)
    left = rules.contents(f.ell, f.C) - right
    return all(-right <= values) and all(values <= left)


def lattice(f: FlowSum, g: FlowSum) -> bool:
    """Theorem 1, part 3: The pointwise minimum and maximum of two flows are flows."""
    # `&` and `|` go by names or by tables, as the flows were given. So give them in both ways.
    found = [(f & g, f | g)]
    first, second = (FlowSum.from_table(x.table, C=f.C) for x in (f, g))
    found.append((first & second, first | second))
    for meet, join in found:
        if not np.array_equal(meet.table, np.minimum(f.table, g.table)):
            return False
        if not np.array_equal(join.table, np.maximum(f.table, g.table)):
            return False
    return is_flow(meet) and is_flow(join)


def distributive(f: FlowSum, g: FlowSum, h: FlowSum, b: Word) -> bool:
    """Theorem 1, part 3: f ∧ (g ∨ h) = (f ∧ g) ∨ (f ∧ h)."""
    left = f & (g | h)
    right = (f & g) | (f & h)
    x, y, z = (by_the_formula(flow, b) for flow in (f, g, h))
    return left == right and left(b) == min(x, max(y, z))


def order(f: FlowSum, g: FlowSum) -> bool:
    """Theorem 1, part 3: f ≤ g iff f(a) ≤ g(a) for all a."""
    for x, y in itertools.product((f, g, f & g, f | g), repeat=2):
        if (x <= y) != is_below(x, y) or (x == y) != np.array_equal(x.table, y.table):
            return False
    return True


def radii(f: FlowSum, r2: Radius) -> bool:
    """Theorem 1, part 3: The lattices for all radii with one ℓ are isomorphic, by
    f(ab) ↦ f(ab) − #b."""
    two_sided = Rule.from_table(outputs_of(f), C=f.C, r2=r2).two_sided
    return two_sided.table[0] == 0 and np.array_equal(outputs_of(two_sided), outputs_of(f))
