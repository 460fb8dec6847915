"""Random statements from all the operations that unknowns have.

A statement is Python source, so that a failing example can be read and run. In it, `S` is the set,
`r` a rule of it, `f` and `g` two of its flows, `x` a ring, and `K` some known flows of `S`.
"""

import numpy as np

from ncca_lattice import FlowLattice, Rule
from tests import plain

WIDTH = 3
COMPARISONS = ["==", "!=", "<", "<=", ">", ">="]


class Writer:
    def __init__(self, rng, S, flows, has_ring=False):
        self.rng, self.S, self.flows, self.has_ring = rng, S, flows, has_ring

    def pick(self, *templates, depth):
        """One of the templates, with each {kind} filled in afresh."""
        text = self.rng.choice(templates)
        while "{" in text:
            before, _, rest = text.partition("{")
            kind, _, after = rest.partition("}")
            text = before + getattr(self, kind)(depth - 1) + after
        return f"({text})"

    def member(self, depth):
        if depth <= 0:
            return self.rng.choice([*self.flows, *self.flows, f"K[{self.rng.randrange(3)}]"])
        return self.pick(
            "{member}",
            "{member} | {member}",
            "{member} & {member}",
            "S.implies({member}, {member})",
            "S.difference({member}, {member})",
            "S.rowmotion({member})",
            "{member} if {truth} else {member}",
            depth=depth,
        )

    def flow(self, depth):
        return self.pick(
            "{member}",
            "{flow}.reflect()" if depth > 0 else "{member}.reflect()",
            "{member}.conjugate()",
            "{member}.with_r2({radius})",
            "{member}.reflect() | {member}",
            "{rule}.two_sided" if depth > 0 else "{member}",
            depth=depth,
        )

    def larger(self, depth):
        return self.pick("{flow}.embed(2)", "{flow}.bagged(2)", "{flow}.stack({flow})", depth=depth)

    def rule(self, depth):
        return self.pick("Rule({member}, {radius})", "Rule({flow})", "r", "r", depth=depth)

    def wide(self, depth):
        return self.pick(
            "{rule}.then({rule})", "{rule}.widened(S.ell, S.ell)", "{rule}", depth=depth
        )

    def number(self, depth):
        leaves = ["{flow}({word})", "{rule}({window})", "{flow}.rank", "{small}", "{row}[{cell}]"]
        sums = ["{number} + {number}", "{number} - {number}", "-{number}", "abs({number})"]
        sums += ["{small} * {number}", "max({number}, {number})", "{row}.sum()"]
        return self.pick(*leaves, *(sums if depth > 0 else []), depth=depth)

    def row(self, depth):
        known = f"np.array({[self.rng.randint(0, self.S.C) for _ in range(WIDTH)]})"
        if depth <= 0:
            return "x" if self.has_ring and self.rng.random() < 0.7 else known
        return self.pick(
            "{row}",
            "np.roll({row}, {small})",
            "{row}[::-1]",
            "{rule}.advance({row}, 2)",
            "{rule}.evolve({row}, 2)[1]",
            depth=depth,
        )

    def truth(self, depth):
        simple = [
            "{flow} {comparison} {flow}",
            "{larger} {comparison} {larger}",
            "{number} {comparison} {number}",
            "{flow} in S",
            "{rule} in S",
            "{wide} == {wide}",
            "{wide}.acts_like({wide})",
            "{rule}.is_mirror_symmetric()",
            "{rule}.is_self_conjugate()",
            "{rule}.is_order_preserving()",
            "np.array_equal({row}, {row})",
            "({row} == {row}).all()",
            "({row} != {row}).any()",
        ]
        compound = ["{truth} and {truth}", "{truth} or {truth}", "not {truth}"] * 3
        return self.pick(*simple, *(compound if depth > 0 else []), depth=depth)

    def comparison(self, depth):
        return self.rng.choice(COMPARISONS)

    def word(self, depth):
        return str(self.rng.choice(plain.words(self.S.ell, self.S.C)))

    def window(self, depth):
        return str(self.rng.choice(plain.words(self.S.ell + 1, self.S.C)))

    def radius(self, depth):
        return str(self.rng.randint(0, self.S.ell))

    def cell(self, depth):
        return str(self.rng.randrange(-1, WIDTH))

    def small(self, depth):
        return str(self.rng.randint(-2, 3))


def function_of(source, parameters, S, rng):
    """Where `f` or `r` is no parameter, it comes from the other."""
    scope = {"np": np, "Rule": Rule, "S": S, "K": S.sample(3, seed=rng.randrange(99))}
    other = "f = r.flow" if parameters.startswith("r") else "r = Rule(f, S.ell // 2)"
    exec(f"def statement({parameters}):\n {other}\n return bool({source})", scope)
    return scope["statement"]


def some_set(rng):
    F = FlowLattice(*rng.choice([(0, 1), (1, 2), (1, 3), (2, 1), (3, 1), (3, 1), (2, 2)]))
    f, g, h = F.sample(3, seed=rng.randrange(999))
    r2 = rng.randint(0, F.ell)
    window = rng.choice(plain.words(F.ell + 1, F.C))
    return rng.choice(
        [
            F if F.count() < 30 else F.interval(f & g, f | g),
            F.interval(Rule(f & g & h, r2), Rule(f | g, r2)),
            F.interval(F.bottom, f).restrict(windows={window: Rule(f)(window)}, r2=r2),
        ]
    )
