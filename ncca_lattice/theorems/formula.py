"""Statements about the formula for m(a, k)(b), written once for numbers and for Z3's symbols."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, Protocol

from ..flows.notation import Term, term_name
from ..flows.words import Word, spell
from ..lattice.lattice import FlowLattice
from . import oracle
from .claim import Check, Draw, Failure, Statement
from .counterexamples import show
from .under_test import minimal
from .variables import TERM, WORD, draw_term_and_word

Letters = Sequence[Any]


def factorisations(a: Letters, b: Letters, C: Any) -> Iterator[tuple[Any, list[Any], Any]]:
    """For each way to cut a = uvw and b = u'v'w' with |v| = |v'|: (|u|, |v|, |u'|), the
    differences of v and v', which must vanish, and what the formula then takes from k."""
    ell = len(a)
    for v in range(ell + 1):
        for u in range(ell - v + 1):
            for u2 in range(ell - v + 1):
                w = a[u + v :]
                w2 = b[u2 + v :]
                loss = min(u, u2) * C + sum(w) + (len(w2) * C - sum(w2))
                yield (u, v, u2), [a[u + i] - b[u2 + i] for i in range(v)], loss


class Algebra(Protocol):
    """What a statement may use, besides arithmetic and comparisons."""

    ell: int
    C: Any

    def m(self, a: Letters, k: Any, b: Letters, C: Any = None) -> Any:
        """m(a, k)(b), at the capacity C if one is given."""

    def formula(self, a: Letters, k: Any, b: Letters) -> Any:
        """The paper's formula for it, whatever k is."""

    def all(self, *conditions: Any) -> Any: ...

    def implies(self, premise: Any, conclusion: Any) -> Any: ...


class Numbers:
    """m is a MinFlow's value, and the formula is Algorithm 1. The values explain a failure."""

    def __init__(self, ell: int, C: int) -> None:
        self.ell = ell
        self.C = C
        self.seen: list[tuple[Letters, int, Letters, int, int]] = []

    def m(self, a: Letters, k: Any, b: Letters, C: Any = None) -> Any:
        value = minimal((tuple(a), k), C or self.C)(b)
        self.seen.append((a, k, b, C or self.C, value))
        return value

    def formula(self, a: Letters, k: Any, b: Letters) -> Any:
        value = oracle.formula(a, k, b, self.C)
        self.seen.append((a, k, b, self.C, value))
        return value

    def all(self, *conditions: Any) -> Any:
        return all(conditions)

    def implies(self, premise: Any, conclusion: Any) -> Any:
        return conclusion or not premise

    def failure(self) -> Failure:
        facts = []
        replay = []
        for a, k, b, C, value in self.seen:
            name = term_name(tuple(a), k, C)
            facts.append(f"{name}({spell(b, C)}) = {value}{'' if C == self.C else f' at C = {C}'}")
            if 0 <= k <= sum(a):
                replay.append(show(name, C))
        return Failure(", ".join(dict.fromkeys(facts)) + ".", tuple(dict.fromkeys(replay)))


def on_numbers(statement: Statement) -> Check:
    """The statement as a check. Its first two variables are a term (a, k) and a word b, and a drawn
    case matters if m(a, k)(b) is not 0 and b is not a."""

    def test(F: FlowLattice, *values: Any) -> Failure | None:
        numbers = Numbers(F.ell, F.C)
        return None if statement.holds(numbers, *values) else numbers.failure()

    def draw(draw: Draw, F: FlowLattice, near: Word) -> Sequence[Any]:
        others = (variable.draw(draw, F, near) for variable in statement.over[2:])
        return *draw_term_and_word(draw, F, near), *others

    if statement.over[:2] != (TERM, WORD):
        return Check(statement.over, test, needs_tables=False, could_fail=lambda F, b, *_: any(b))
    return Check(statement.over, test, needs_tables=False, draw=draw, could_fail=is_reached)


def is_reached(F: FlowLattice, term: Term, b: Word, *others: object) -> bool:
    return b != term[0] and oracle.formula(*term, b, F.C) > 0
