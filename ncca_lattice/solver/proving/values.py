"""The value of a term in a real case, by the operations that users call. This owes nothing to the
laws, so it can check them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from typing import Any

from ...automata import algebra, properties
from ...flows.distance import distance
from ...flows.flow import MinFlow, maximal_flow
from ...flows.words import complement, content, holes
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from .terms import Term

_PLAIN: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "max": max,
    "min": min,
    "<=": operator.le,
    "<": operator.lt,
    "=": operator.eq,
    "between": lambda low, x, high: low <= x <= high,
    "and": lambda *parts: all(parts),
    "or": lambda *parts: any(parts),
    "not": operator.not_,
    "same word": operator.eq,
    "letters": lambda *letters: letters,
    "reverse": lambda word: word[::-1],
    "count": content,
}


class Values:
    """`named` has the real number, word or flow for each term that is only a name."""

    def __init__(self, ell: int, C: int, named: Mapping[Term, Any]) -> None:
        self._ell = ell
        self._C = C
        self._known: dict[Term, Any] = dict(named)
        self._flows: dict[tuple[Term, int, int], Any] = {}

    def of(self, term: Any) -> Any:
        """A number, a word or a truth value."""
        if type(term) is not Term:
            return term
        if term not in self._known:
            if term.op in _PLAIN:
                self._known[term] = _PLAIN[term.op](*map(self.of, term.args))
            else:
                self._known[term] = self._of_the_lattice(term)
        return self._known[term]

    def _of_the_lattice(self, term: Term) -> Any:
        ell = self._ell
        C = self._C
        match term.op, term.args:
            case "complement", (word,):
                return complement(self.of(word), C)
            case "holes", (word,):
                return holes(self.of(word), C)
            case "d", (a, b, n):
                return distance(self.of(a), self.of(b), C=n * C)
            case "at", (flow, word):
                letters = self.of(word)
                return self._flow(flow, len(letters), max((C, *letters)))(letters)
            case "cell", (flow, window, n):
                letters = self.of(window)
                return Rule(self._flow(flow, len(letters) - 1, n * C))(letters)
            case "below" | "same" | "keeps order", (*flows, shape):
                own = [self._flow(f, self._length(shape), shape.n * C) for f in flows]
                return _OF_FLOWS[term.op](*own)
        return {"ell": ell, "C": C, "N": ell * C, "empty": (0,) * ell, "full": (C,) * ell}[term.op]

    def _length(self, shape: Any) -> int:
        return self._ell if shape.length is None else int(shape.length)

    def _flow(self, term: Term, ell: int, C: int) -> Any:
        """A left flow. Only the top and the bottom need to be told their ℓ and C."""
        if (term, ell, C) not in self._flows:
            self._flows[term, ell, C] = self._new_flow(term, ell, C)
        return self._flows[term, ell, C]

    def _new_flow(self, term: Term, ell: int, C: int) -> Any:
        match term.op, term.args:
            case "flow", _:
                return self._known[term]
            case "top" | "bottom", _:
                return getattr(FlowLattice(ell, C), term.op)
            case "m" | "M", (word, k, n):
                make = MinFlow if term.op == "m" else maximal_flow
                return make(self.of(word), self.of(k), C=n * self._C)
            case "embed", (f, factor, shape):
                return self._flow(f, ell, shape.n * self._C).embed(factor)
            case "then", (f, g, first, second):
                C = first.n * self._C
                flows = self._flow(f, first.length, C), self._flow(g, second.length, C)
                return algebra.composed(*flows)
            case "widened", (f, more_left, more_right):
                narrow = self._flow(f, ell - more_left - more_right, C)
                return algebra.widened(narrow, ell - more_right, more_right).with_r2(0)
        return _OF_FLOWS[term.op](*(self._flow(x, ell, C) for x in term.args if type(x) is Term))


_OF_FLOWS: dict[str, Callable[..., Any]] = {
    "join": operator.or_,
    "meet": operator.and_,
    "reflect": lambda f: f.reflect(),
    "conjugate": lambda f: f.conjugate(),
    "implies": lambda f, g: FlowLattice(f.ell, f.C).implies(f, g),
    "difference": lambda f, g: FlowLattice(f.ell, f.C).difference(f, g),
    "below": operator.le,
    "same": operator.eq,
    "keeps order": properties.is_order_preserving,
}
