"""Statements whose truth is known from elsewhere, for the prover's tests and its benchmark."""

from ncca_lattice import (
    FlowLattice,
    FlowSum,
    MinFlow,
    Rule,
    Word,
    complement,
    content,
    distance,
    holes,
    maximal_flow,
)
from ncca_lattice.theorems import assume


def distributive(f: FlowSum, g: FlowSum, h: FlowSum):
    return f & (g | h) == (f & g) | (f & h)


def reflection_reverses(f: FlowSum, g: FlowSum):
    return (f <= g) == (g.reflect() <= f.reflect())


def comparison(m: MinFlow, n: MinFlow):
    return (m <= n) == (m(m.word) <= n(m.word))


def bounds(m: MinFlow, b: Word):
    return m.k - holes(b, m.C) <= m(b) <= m.k


def shift_flow(F: FlowLattice, b: Word):
    return MinFlow((F.C,) * F.ell, F.ell * F.C, C=F.C)(b) == content(b)


def join_prime(m: MinFlow, f: FlowSum, g: FlowSum):
    assume(m <= f | g)
    return m <= f or m <= g


def splits(m: MinFlow, f: FlowSum):
    return (m <= f) != (f <= maximal_flow(m.word, m.k - 1, C=m.C))


def conjugation_reverses(f: FlowSum, g: FlowSum):
    full = (f.C,) * f.ell
    assume(f <= g and f(full) == g(full))
    return g.conjugate() <= f.conjugate()


def conjugate_of_a_minimal_flow(m: MinFlow):
    stops = maximal_flow(complement(m.word, m.C), 0, C=m.C)
    return m.conjugate() == stops & maximal_flow((m.C,) * m.ell, m.k, C=m.C)


def implication(F: FlowLattice, f: FlowSum, g: FlowSum, h: FlowSum):
    return (f & h <= g) == (h <= F.implies(f, g))


def difference(f: FlowSum, g: FlowSum, h: FlowSum):
    return (f <= g | h) == (FlowLattice(f.ell, f.C).difference(f, g) <= h)


def duality(m: MinFlow, n: MinFlow):
    return (m <= n) == (n.dual() <= m.dual())


def cone(m: MinFlow, b: Word):
    return m(b) == max(0, m.k - distance(m.word, b, C=m.C))


def names_are_unique(m: MinFlow, n: MinFlow):
    assume(m == n)
    return m.word == n.word and m.k == n.k


def ends(F: FlowLattice, f: FlowSum, b: Word):
    return F.bottom <= f <= F.top and F.top.reflect() == F.bottom and f(b[::-1]) <= F.ell * F.C


def symmetries_commute(f: FlowSum):
    return f.reflect().conjugate() == f.conjugate().reflect()


def one_flow_at_length_0(f: FlowSum, g: FlowSum):
    return f.ell > 0 or f == g


FOR_ALL_LENGTHS = [
    distributive,
    reflection_reverses,
    comparison,
    bounds,
    shift_flow,
    join_prime,
    splits,
    conjugation_reverses,
    conjugate_of_a_minimal_flow,
    implication,
    difference,
    duality,
    cone,
    names_are_unique,
    ends,
    symmetries_commute,
    one_flow_at_length_0,
]


def composition_keeps_joins(h: FlowSum, f: FlowSum, g: FlowSum):
    return Rule(h).then(Rule(f | g)) == Rule(h).then(Rule(f)) | Rule(h).then(Rule(g))


def composition_keeps_order(f: FlowSum, g: FlowSum, h: FlowSum):
    assume(f <= g and Rule(h).is_order_preserving())
    return Rule(f).then(Rule(h)) <= Rule(g).then(Rule(h))


def joins_preserve_order(f: FlowSum, g: FlowSum):
    assume(Rule(f).is_order_preserving() and Rule(g).is_order_preserving())
    return Rule(f | g).is_order_preserving()


WITH_LETTERS = [composition_keeps_joins, composition_keeps_order, joins_preserve_order]


def kleene(f: FlowSum, g: FlowSum):
    return f & f.reflect() <= g | g.reflect()


def conjugation_keeps_joins(f: FlowSum, g: FlowSum):
    return (f | g).conjugate() == f.conjugate() | g.conjugate()


def meet_prime(m: MinFlow, f: FlowSum, g: FlowSum):
    assume(f & g <= m)
    return f <= m or g <= m


def any_rule_keeps_order(f: FlowSum, g: FlowSum, h: FlowSum):
    assume(f <= g)
    return Rule(f).then(Rule(h)) <= Rule(g).then(Rule(h))


def at_most_100(m: MinFlow, b: Word):
    return m(b) <= 100


# Each with a lattice in which it fails, and which is the least by its minimal flows.
FALSE = {
    kleene: (2, 2),
    conjugation_keeps_joins: (1, 2),
    meet_prime: (1, 3),
    any_rule_keeps_order: (1, 3),
}
