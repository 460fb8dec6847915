"""Numbers, words, flows and conditions, as trees.

A number is an int, or a Term with one of the operators of NUMBERS. A capacity is always a multiple
nC of the statement's C, and is given by its n.

For all ℓ, a word has no letters. It is one of the two ends, a name, its complement, or the reverse
of one of these. For one ℓ, a word is its `letters`, which are numbers.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

NUMBERS = {
    "number",
    "ell",
    "C",
    "N",
    "+",
    "-",
    "*",
    "max",
    "min",
    "count",
    "holes",
    "d",
    "at",
    "cell",
}
WORDS = {"word", "empty", "full", "reverse", "complement", "letters"}


class Term:
    """Terms are equal if they are written alike."""

    __slots__ = ("_hash", "args", "op")

    def __init__(self, op: str, *args: Any) -> None:
        self.op = op
        self.args = args
        self._hash = hash((op, args))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return type(other) is Term and self.op == other.op and self.args == other.args

    def __repr__(self) -> str:
        return f"Term({', '.join(map(repr, (self.op, *self.args)))})"

    def __add__(self, other: Number) -> Number:
        return self if other == 0 else Term("+", self, other)

    def __radd__(self, other: int) -> Number:
        return self if other == 0 else Term("+", other, self)

    def __sub__(self, other: Number) -> Number:
        if other == self:
            return 0
        return self if other == 0 else Term("-", self, other)

    def __rsub__(self, other: int) -> Number:
        return Term("-", other, self)

    def __mul__(self, factor: int) -> Number:
        if factor == 0:
            return 0
        return self if factor == 1 else Term("*", factor, self)

    __rmul__ = __mul__


Number = Term | int

ELL = Term("ell")
CAPACITY = Term("C")
ROOM = Term("N")  # ℓC
EMPTY = Term("empty")
FULL = Term("full")
TOP = Term("top")
BOTTOM = Term("bottom")


class Shape(NamedTuple):
    """The lattice F(ℓ,nC). The `length` is None for all ℓ."""

    length: int | None
    n: int = 1

    @property
    def ell(self) -> Number:
        return ELL if self.length is None else self.length

    @property
    def C(self) -> Number:
        return self.n * CAPACITY

    @property
    def room(self) -> Number:
        return ROOM if self.length is None else self.length * self.C

    @property
    def empty(self) -> Term:
        return EMPTY if self.length is None else word_of((0,) * self.length)

    @property
    def full(self) -> Term:
        return FULL if self.length is None else word_of((self.C,) * self.length)

    def named_word(self, name: str) -> Term:
        if self.length is None:
            return Term("word", name)
        return word_of(tuple(Term("number", f"{name}.{i}") for i in range(self.length)))


def word_of(letters: tuple[Number, ...]) -> Term:
    return Term("letters", *letters)


def reverse(word: Term) -> Term:
    if word.op == "letters":
        return word_of(word.args[::-1])
    if word.op == "reverse":
        return word.args[0]  # type: ignore[no-any-return]
    return word if word in (EMPTY, FULL) else Term("reverse", word)


def complement(word: Term, n: int = 1) -> Term:
    if word.op == "letters":
        return word_of(tuple(_complement_of_a_letter(x, n * CAPACITY) for x in word.args))
    if word.op == "reverse":
        return reverse(complement(word.args[0]))
    if word.op == "complement":
        return word.args[0]  # type: ignore[no-any-return]
    return {EMPTY: FULL, FULL: EMPTY}.get(word) or Term("complement", word)


def _complement_of_a_letter(x: Number, C: Number) -> Number:
    is_a_complement = isinstance(x, Term) and x.op == "-" and x.args[0] == C
    return x.args[1] if is_a_complement else C - x  # type: ignore[union-attr]


def count(word: Term) -> Number:
    return sum(word.args) if word.op == "letters" else Term("count", word)


def distance(a: Term, b: Term, n: int = 1) -> Term:
    return Term("d", a, b, n)


def at(flow: Term, word: Term) -> Term:
    """The value of a left flow."""
    return Term("at", flow, word)


def cell(flow: Term, window: tuple[Number, ...], n: int) -> Term:
    """The new state that a flow's rule gives to a window."""
    return Term("cell", flow, word_of(window), n)


def maximum(x: Number, y: Number) -> Term:
    return Term("max", x, y)


def minimum(x: Number, y: Number) -> Term:
    return Term("min", x, y)


def at_most(x: Number, y: Number) -> Term:
    return Term("<=", x, y)


def less(x: Number, y: Number) -> Term:
    return Term("<", x, y)


def equal(x: Number, y: Number) -> Term:
    return Term("=", x, y)


def between(low: Number, x: Number, high: Number) -> Term:
    return Term("between", low, x, high)


def each(*conditions: Term) -> Term:
    return conditions[0] if len(conditions) == 1 else Term("and", *conditions)


def some(*conditions: Term) -> Term:
    return conditions[0] if len(conditions) == 1 else Term("or", *conditions)


def denial(condition: Term) -> Term:
    return Term("not", condition)


def parts(term: Any) -> Iterator[Term]:
    """A term and all terms inside it."""
    if type(term) is Term:
        yield term
        for argument in term.args:
            yield from parts(argument)
