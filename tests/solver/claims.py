"""Random statements from the operations that the prover has. Many are true, as it needs.

A statement is Python source, so that a failing example can be read and run. Each is a guess at a
law, such as that an operation keeps the order, for random operands.
"""

import random

import ncca_lattice
from tests.solver.statements import COMPARISONS, Writer

_HEAD = "def statement(F: FlowLattice, f: FlowSum, g: FlowSum, m: MinFlow, b: Word):"


class LawWriter(Writer):
    def __init__(self, rng, has_letters):
        self.rng, self.has_letters = rng, has_letters

    def word(self, depth):
        leaves = ["b", "b", "m.word", "(0,) * F.ell", "(F.C,) * F.ell"]
        deeper = ["{word}[::-1]", "complement({word}, F.C)"]
        return self.pick(*leaves, *(deeper if depth > 0 else []), depth=depth)

    def flow(self, depth):
        leaves = ["f", "g", "f", "g", "m", "m.dual()", "F.top", "F.bottom"]
        deeper = ["{flow} | {flow}", "{flow} & {flow}", "{flow}.reflect()", "{flow}.conjugate()"]
        deeper += ["F.implies({flow}, {flow})", "F.difference({flow}, {flow})"]
        deeper += ["MinFlow(b, m(b), C=F.C)", "maximal_flow(m.word, m.k - 1, C=F.C)"]
        return self.pick(*leaves, *(deeper * 2 if depth > 0 else []), depth=depth)

    def number(self, depth):
        leaves = ["{flow}({word})"] * 3 + [
            "m.k",
            "content({word})",
            "holes({word}, F.C)",
            "{small}",
        ]
        leaves += ["distance({word}, {word}, C=F.C)", "F.ell", "F.C", "F.ell * F.C"]
        if self.has_letters:
            leaves += ["sum({word}[:1])", "Rule({flow})((*{word}, F.C))", "{flow}.embed(2)(b)"] * 2
        deeper = ["{number} + {number}", "{number} - {number}", "max({number}, {number})"]
        return self.pick(*leaves, *(deeper if depth > 0 else []), depth=depth)

    def truth(self, depth):
        simple = [
            "{flow} {comparison} {flow}",
            "{number} {comparison} {number}",
            "{word} == {word}",
        ]
        if self.has_letters:
            simple += ["Rule({flow}).is_order_preserving()"]
            simple += ["Rule({flow}).then(Rule(f)) <= Rule(g).then(Rule({flow}))"]
        return self.pick(*simple, depth=depth)

    def comparison(self, depth):
        return self.rng.choice([*COMPARISONS, "<=", "<=", ">="])

    def law(self):
        x, y, z = (self.flow(1) for _ in range(3))
        changed = self.rng.choice(
            ["# | %", "# & %", "#.reflect()", "#.conjugate()", "F.implies(%, #)", "F.implies(#, %)"]
        ).replace("%", z)
        first, second = (f"({changed.replace('#', own)})" for own in (x, y))
        at = self.word(1)
        return self.rng.choice(
            [
                f"not {x} <= {y} or {first} {self.comparison(0)} {second}",
                f"not {x} <= {y} or {first}({at}) {self.comparison(0)} {second}({at})",
                f"{x}({at}) <= {self.number(1)} + {self.number(1)}",
                f"{self.truth(2)} or {self.truth(2)} or {self.truth(1)}",
            ]
        )


def random_statements(seed, many, has_letters=False):
    writer = LawWriter(random.Random(seed), has_letters)
    for _ in range(many):
        source = writer.law()
        scope = {name: getattr(ncca_lattice, name) for name in ncca_lattice.__all__}
        exec(f"{_HEAD}\n    return {source}", scope)
        scope["statement"].__doc__ = source
        yield scope["statement"]
