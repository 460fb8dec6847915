"""All that the prover's unknowns can do: for each real operation, the same on terms.

Each takes the session and the real operation's arguments. A comparison asks the session which way
this path goes. What a real operation would raise an error for, the path must rule out.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from ...automata import algebra, properties
from ...flows import words
from ...flows.distance import distance
from ...flows.flow import MinFlow, maximal_flow
from ...flows.reference import algorithm1
from ...lattice.lattice import FlowLattice
from ..session import Operations
from ..unknowns import FLOW, LATTICE, NUMBER, WORD
from . import terms
from .terms import CAPACITY, ELL, Number, Shape, Term

if TYPE_CHECKING:
    from .paths import ProofSession as Session

OPERATIONS = Operations()
_of = OPERATIONS.of

_REVERSED = slice(None, None, -1)


@dataclass(frozen=True)
class Flow:
    """`term` is the left flow. A MinFlow has its `apex`, which is its word and its left k."""

    term: Term
    shape: Shape
    r2: int = 0
    apex: tuple[Term, Number] | None = None

    @property
    def ell(self) -> int:
        assert self.shape.length is not None
        return self.shape.length

    def like(self, op: str, *args: Any) -> Flow:
        return Flow(Term(op, *args), self.shape, self.r2)


def minimal(word: Term, k: Number, shape: Shape, r2: int = 0) -> Flow:
    return Flow(Term("m", word, k, shape.n), shape, r2, (word, k))


# Reading the arguments


def _number(session: Session, value: Any) -> Number:
    if type(value) is Term and value.op in terms.NUMBERS:
        return value
    if type(value) not in (int, bool):
        session.refuse(f"arithmetic with a {type(value).__name__}", NUMBER)
    return int(value)


def _known(session: Session, value: Any, least: int, most: float = float("inf")) -> int:
    if type(value) is not int or not least <= value <= most:
        session.refuse("this factor or radius", FLOW)
    return value


def _multiple(number: Number) -> tuple[int, Number]:
    """A number as a known factor and the rest."""
    if isinstance(number, Term) and number.op == "*":
        factor, rest = _multiple(number.args[1])
        return number.args[0] * factor, rest
    return 1, number


def _capacity(session: Session, C: Any) -> int:
    """The n of a capacity nC."""
    n, rest = _multiple(_number(session, C))
    if rest != CAPACITY or n < 1 or (n > 1 and session.length is None):
        session.refuse("a capacity other than the statement's C", WORD)
    return n


def _letters(session: Session, value: Any) -> Term:
    if type(value) is Term and value.op in terms.WORDS:
        return value
    if session.length is None or type(value) not in (tuple, list):
        session.refuse(f"a word that is a {type(value).__name__}", FLOW)
    return terms.word_of(tuple(_number(session, x) for x in value))


def _shape_of(word: Term, n: int) -> Shape:
    return Shape(len(word.args) if word.op == "letters" else None, n)


def _word(session: Session, value: Any, n: int, shape: Shape | None = None) -> Term:
    """A word over 0..nC, which must have the length of the `shape`."""
    word = _letters(session, value)
    if shape not in (None, _shape_of(word, n)):
        session.refuse("a word of another length", FLOW)
    if word.op == "letters":
        session.demand(*(terms.between(0, x, n * CAPACITY) for x in word.args if x != 0))
    return word


def _in_one_lattice(session: Session, *flows: Any) -> Shape:
    if any(type(f) is not Flow for f in flows):
        session.refuse("a known flow, which lies in one lattice only,", FLOW)
    if len({f.shape for f in flows}) > 1:
        session.refuse("a flow of another lattice", FLOW)
    return flows[0].shape  # type: ignore[no-any-return]


def _with_letters(session: Session, *flows: Any) -> None:
    if any(_in_one_lattice(session, f).length is None for f in flows):
        session.refuse("a rule's window", FLOW)


def _right(word: Term, r2: int) -> Number:
    """#b₂, by which a left flow exceeds the two-sided one."""
    return sum(word.args[len(word.args) - r2 :]) if r2 else 0


# Numbers


@_of(NUMBER, operator.add)
def _add(session: Session, x: Any, y: Any) -> Number:
    return _number(session, x) + _number(session, y)


@_of(NUMBER, operator.sub)
def _subtract(session: Session, x: Any, y: Any) -> Number:
    return _number(session, x) - _number(session, y)


@_of(NUMBER, operator.neg)
def _negative(session: Session, x: Term) -> Number:
    return 0 - x


@_of(NUMBER, abs)
def _absolute(session: Session, x: Term) -> Number:
    return terms.maximum(x, 0 - x)


@_of(NUMBER, operator.mul)
def _multiply(session: Session, x: Any, y: Any) -> Number:
    for letters, times in ((x, y), (y, x)):
        if type(letters) is tuple and times == ELL and letters in ((0,), (CAPACITY,)):
            return terms.FULL if letters[0] == CAPACITY else terms.EMPTY
    first = _number(session, x)
    second = _number(session, y)
    if isinstance(first, int):
        return first * second
    if isinstance(second, int):
        return first * second
    (i, own), (j, other) = _multiple(first), _multiple(second)
    if {own, other} != {ELL, CAPACITY}:
        session.refuse("* with another unknown number", NUMBER)
    return i * j * terms.ROOM


@_of(NUMBER, bool)
def _is_not_zero(session: Session, x: Term) -> bool:
    return not session.decide(terms.equal(x, 0))


@_of(NUMBER, operator.le)
def _is_at_most(session: Session, x: Any, y: Any) -> bool:
    return x == y or session.decide(terms.at_most(_number(session, x), _number(session, y)))


@_of(NUMBER, operator.lt)
def _is_less(session: Session, x: Any, y: Any) -> bool:
    return x != y and session.decide(terms.less(_number(session, x), _number(session, y)))


@_of(NUMBER, operator.eq)
def _is_equal(session: Session, x: Any, y: Any) -> bool:
    return x == y or session.decide(terms.equal(_number(session, x), _number(session, y)))


# Words


@_of(WORD, operator.getitem)
def _reversed(session: Session, word: Term, place: Any) -> Term:
    if place != _REVERSED:
        session.refuse("indexing", WORD)
    return terms.reverse(word)


@_of(WORD, operator.eq)
def _is_the_same_word(session: Session, a: Any, b: Any) -> bool:
    return a == b or session.decide(Term("same word", _letters(session, a), _letters(session, b)))


@_of(None, words.content)
def _content(session: Session, word: Any) -> Number:
    letters = _letters(session, word)
    if letters.op == "letters":
        session.demand(*(terms.at_most(0, x) for x in letters.args))
    return terms.count(letters)


@_of(None, words.holes)
def _holes(session: Session, word: Any, C: Any) -> Number:
    n = _capacity(session, C)
    a = _word(session, word, n)
    return _shape_of(a, n).room - terms.count(a) if a.op == "letters" else Term("holes", a)


@_of(None, words.complement)
def _complement(session: Session, word: Any, C: Any) -> Term:
    n = _capacity(session, C)
    return terms.complement(_word(session, word, n), n)


@_of(None, distance)
def _distance(session: Session, a: Any, b: Any, *, C: Any) -> Term:
    n = _capacity(session, C)
    first = _word(session, a, n)
    return terms.distance(first, _word(session, b, n, _shape_of(first, n)), n)


@_of(None, algorithm1)
def _by_the_formula(session: Session, a: Any, k: Any, b: Any, C: Any) -> Term:
    if session.length is None:  # The laws rest on the formula, and so are no evidence for it.
        session.refuse("algorithm1", WORD)
    return terms.maximum(0, _number(session, k) - _distance(session, a, b, C=C))


# Flows


def _apex(session: Session, word: Any, k: Any, C: Any, r2: Any) -> tuple[Term, Number, Shape]:
    n = _capacity(session, C)
    a = _word(session, word, n)
    shape = _shape_of(a, n)
    left_k = _number(session, k) + _right(a, _known(session, r2, 0, shape.length or 0))
    session.demand(terms.between(0, left_k, terms.count(a)))
    return a, left_k, shape


@_of(None, MinFlow)
def _minimal(session: Session, word: Any, k: Any, *, C: Any, r2: Any = 0) -> Flow:
    return minimal(*_apex(session, word, k, C, r2), r2)


@_of(None, maximal_flow)
def _maximal(session: Session, word: Any, k: Any, *, C: Any, r2: Any = 0) -> Flow:
    a, left_k, shape = _apex(session, word, k, C, r2)
    return Flow(Term("M", a, left_k, shape.n), shape, r2)


@_of(FLOW, "ell")
def _length(session: Session, f: Flow) -> Number:
    return f.shape.ell


@_of(FLOW, "C")
def _its_capacity(session: Session, f: Flow) -> Number:
    return f.shape.C


@_of(FLOW, "r1")
def _r1(session: Session, f: Flow) -> Number:
    return f.shape.ell - f.r2


@_of(FLOW, "r2")
def _r2(session: Session, f: Flow) -> int:
    return f.r2


@_of(FLOW, "with_r2")
def _with_r2(session: Session, f: Flow, r2: Any) -> Flow:
    return replace(f, r2=_known(session, r2, 0, f.shape.length or 0))


@_of(FLOW, "word")
def _its_word(session: Session, m: Flow) -> Term:
    assert m.apex is not None
    return m.apex[0]


@_of(FLOW, "k")
def _its_k(session: Session, m: Flow) -> Number:
    assert m.apex is not None
    word, left_k = m.apex
    return left_k - _right(word, m.r2)


@_of(FLOW, "dual")
def _dual(session: Session, m: Flow) -> Flow:
    assert m.apex is not None
    word, k = m.apex
    session.demand(terms.at_most(1, k))
    return minimal(terms.reverse(word), terms.count(word) - k + 1, m.shape, m.r2)


@_of(FLOW, operator.call)
def _value(session: Session, f: Flow, word: Any) -> Number:
    b = _word(session, word, f.shape.n, f.shape)
    return terms.at(f.term, b) - _right(b, f.r2)


@_of(FLOW, operator.or_)
def _join(session: Session, f: Flow, g: Flow) -> Flow:
    _in_one_lattice(session, f, g)
    return f.like("join", f.term, g.term)


@_of(FLOW, operator.and_)
def _meet(session: Session, f: Flow, g: Flow) -> Flow:
    _in_one_lattice(session, f, g)
    return f.like("meet", f.term, g.term)


@_of(FLOW, "reflect")
def _reflect(session: Session, f: Flow) -> Flow:
    return f.like("reflect", f.term)


@_of(FLOW, "conjugate")
def _conjugate(session: Session, f: Flow) -> Flow:
    return f.like("conjugate", f.term, f.shape)


@_of(FLOW, "embed")
def _embed(session: Session, f: Flow, n: Any) -> Flow:
    _with_letters(session, f)
    factor = _known(session, n, 1)
    larger = Shape(f.ell, factor * f.shape.n)
    if f.apex is None:
        return Flow(Term("embed", f.term, factor, f.shape), larger, f.r2)
    word, k = f.apex
    scaled = terms.word_of(tuple(factor * x for x in word.args))
    return replace(minimal(scaled, factor * k, larger, f.r2), apex=None)


@_of(FLOW, operator.le)
def _is_at_or_below(session: Session, f: Flow, g: Flow) -> bool:
    shape = _in_one_lattice(session, f, g)
    return session.decide(Term("below", f.term, g.term, shape))


@_of(FLOW, operator.eq)
def _is_the_same(session: Session, f: Flow, g: Flow) -> bool:
    if _in_one_lattice(session, f) != _in_one_lattice(session, g):
        return False
    return session.decide(Term("same", f.term, g.term, f.shape))


@_of(FLOW, operator.lt)
def _is_below(session: Session, f: Flow, g: Flow) -> bool:
    return _is_at_or_below(session, f, g) and not _is_the_same(session, f, g)


def _offer_the_other_comparisons(kind: str) -> None:
    def swapped(function: Callable[..., bool]) -> Callable[..., bool]:
        return lambda session, x, y: function(session, y, x)

    is_equal = OPERATIONS.find(kind, operator.eq)
    assert is_equal is not None
    _of(kind, operator.ne)(lambda session, x, y: not is_equal(session, x, y))
    for own, mirrored in ((operator.ge, operator.le), (operator.gt, operator.lt)):
        function = OPERATIONS.find(kind, mirrored)
        if function is not None:
            _of(kind, own)(swapped(function))


for _kind in (NUMBER, WORD, FLOW):
    _offer_the_other_comparisons(_kind)


# Lattices


@_of(None, FlowLattice)
def _lattice(session: Session, ell: Any, C: Any) -> Shape:
    n = _capacity(session, C)
    if session.length is None and ell != ELL:
        session.refuse("a lattice of another length", NUMBER)
    return Shape(None if session.length is None else _known(session, ell, 0), n)


@_of(LATTICE, "ell")
def _length_of_a_lattice(session: Session, F: Shape) -> Number:
    return F.ell


@_of(LATTICE, "C")
def _capacity_of_a_lattice(session: Session, F: Shape) -> Number:
    return F.C


@_of(LATTICE, "top")
def _top(session: Session, F: Shape) -> Flow:
    return Flow(terms.TOP, F, 0, (F.full, F.room))


@_of(LATTICE, "bottom")
def _bottom(session: Session, F: Shape) -> Flow:
    return Flow(terms.BOTTOM, F, 0, (F.empty, 0))


@_of(LATTICE, operator.contains)
def _contains(session: Session, F: Shape, f: Any) -> bool:
    return _in_one_lattice(session, f) == F


@_of(LATTICE, "implies")
def _implies(session: Session, F: Shape, f: Flow, g: Flow) -> Flow:
    _in_one_lattice(session, _top(session, F), f, g)
    return f.like("implies", f.term, g.term, F)


@_of(LATTICE, "difference")
def _difference(session: Session, F: Shape, f: Flow, g: Flow) -> Flow:
    _in_one_lattice(session, _top(session, F), f, g)
    return f.like("difference", f.term, g.term, F)


# Rules, as flows that are written with their r2


@_of(None, algebra.output)
def _output(session: Session, f: Flow, cells: Any) -> Term:
    _with_letters(session, f)
    window = _word(session, cells, f.shape.n, Shape(f.ell + 1, f.shape.n))
    return terms.cell(f.term, window.args, f.shape.n)


@_of(None, algebra.composed)
def _then(session: Session, f: Flow, g: Flow) -> Flow:
    _with_letters(session, f, g)
    if f.shape.n != g.shape.n:
        session.refuse("a rule of another capacity", FLOW)
    term = Term("then", f.term, g.term, f.shape, g.shape)
    return Flow(term, Shape(f.ell + g.ell, f.shape.n), f.r2 + g.r2)


@_of(None, algebra.widened)
def _widened(session: Session, f: Flow, r1: int, r2: int) -> Flow:
    _with_letters(session, f)
    more_left = r1 - (f.ell - f.r2)
    more_right = r2 - f.r2
    if min(more_left, more_right) < 0:
        session.refuse("widened to a narrower window", FLOW)
    term = Term("widened", f.term, more_left, more_right)
    return Flow(term, Shape(r1 + r2, f.shape.n), r2)


@_of(None, algebra.act_alike)
def _act_alike(session: Session, f: Flow, g: Flow) -> bool:
    _with_letters(session, f, g)
    r1 = max(f.ell - f.r2, g.ell - g.r2)
    r2 = max(f.r2, g.r2)
    return _is_the_same(session, _widened(session, f, r1, r2), _widened(session, g, r1, r2))


@_of(None, properties.is_order_preserving)
def _is_order_preserving(session: Session, f: Flow) -> bool:
    _with_letters(session, f)
    return session.decide(Term("keeps order", f.term, f.shape))
