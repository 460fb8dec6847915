"""What holds on one path, stated at the words that the path looks at.

Where a path takes f ≤ g as true, that holds at each of its words. Where it takes it as false, a new
word has f(w) > g(w). Each value of a flow gets the formula of its operation, and the words get the
laws of the distance. That leaves linear arithmetic with no quantifier.

For all ℓ, each law has a lemma of its name in proofs_check/coq/Laws.v.
"""

from __future__ import annotations

import functools
import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ...flows import reference
from . import terms
from .paths import Choice
from .terms import (
    CAPACITY,
    ELL,
    EMPTY,
    FULL,
    ROOM,
    Number,
    Shape,
    Term,
    at,
    at_most,
    between,
    count,
    distance,
    each,
    equal,
    less,
    maximum,
    minimum,
    some,
)

# What a fact rests on, if not on a law.
GIVEN = "given"  # the kinds of the arguments
CHOSEN = "chosen"  # a choice of the path, by its number
EVERYWHERE = "everywhere"  # a choice that speaks of all words, at one of them
ATTAINED = ("implies_attained", "difference_attained", "embed_attained")  # laws with a new word

_SPEAKS_OF_ALL_WORDS = ("below", "same", "keeps order")
_WITH_NO_FORMULA = ("flow", "implies", "difference", "embed")
_NEW_NAMES = "wvuxyz"


class Fact(NamedTuple):
    """`about` are the flows, words and numbers at which the `law` is stated."""

    formula: Term
    law: str
    about: tuple[Any, ...] = ()

    @property
    def is_a_law(self) -> bool:
        return self.law not in (GIVEN, CHOSEN, EVERYWHERE)


class Laws:
    """The facts of one path. `taken` are the names that the statement's arguments have.

    If `thorough`, even the values that only a law asks for get the new words that explain them.
    """

    def __init__(
        self,
        length: int | None,
        given: Iterable[Term],
        choices: Sequence[Choice],
        taken: Iterable[str],
        *,
        thorough: bool = False,
    ) -> None:
        self.facts: dict[Term, Fact] = {}
        self.new_words: dict[Term, Fact] = {}  # each with the fact that says what it is
        self.values: dict[Term, list[Term]] = defaultdict(list)  # of the flows with no formula
        self._length = length
        self._names = _new_names(set(taken))
        self._defined: set[Term] = set()
        self._words: dict[Term, Shape] = {}
        self._apexes = {EMPTY: None, FULL: None}
        self._may_add_words = True
        used = {part.op for condition, _ in choices for part in terms.parts(condition)}
        self._reverses = bool(used & {"reverse", "reflect"})
        self._complements = bool(used & {"complement", "conjugate"})

        self._add(at_most(1, CAPACITY), GIVEN)
        if used & {"ell", "C"} and length is None:
            self._add(_size(), "size")
        for condition in given:
            self._add(condition, GIVEN)
        for number, (condition, is_true) in enumerate(choices):
            self._choose(number, condition, is_true)
        if thorough:
            self._state_at_all_words(choices)
        self._may_add_words = False
        self._state_at_all_words(choices)
        if length is None:
            self._state_the_laws_of_words()

    def _add(self, formula: Term, law: str, *about: Any) -> Fact:
        fact = self.facts.setdefault(formula, Fact(formula, law, about))
        self._define_parts(formula)
        return fact

    # The choices of the path

    def _choose(self, number: int, condition: Term, is_true: bool) -> None:
        if condition.op == "same word":
            a, b = condition.args
            there_and_back = distance(a, b) + distance(b, a)
            formula = equal(there_and_back, 0) if is_true else less(0, there_and_back)
            self._add(formula, CHOSEN, number)
        elif condition.op not in _SPEAKS_OF_ALL_WORDS:
            self._add(condition if is_true else terms.denial(condition), CHOSEN, number)
        elif not is_true:
            shape = condition.args[-1]
            words = [self._new_word(shape) for _ in range(_words_in(condition))]
            fact = Fact(terms.denial(_at_words(condition, *words)), CHOSEN, (number,))
            self.new_words.update(dict.fromkeys(words, fact))
            self._add(fact.formula, CHOSEN, number)

    def _new_word(self, shape: Shape) -> Term:
        word = shape.named_word(next(self._names))
        self._words[word] = shape
        if word.op == "letters":
            for letter in word.args:
                self._add(between(0, letter, shape.C), GIVEN)
        return word

    def _state_at_all_words(self, choices: Sequence[Choice]) -> None:
        """Longer words bring shorter ones, so they go first. Order is asked last."""
        of_all_words = [
            (number, condition)
            for number, (condition, is_true) in enumerate(choices)
            if is_true and condition.op in _SPEAKS_OF_ALL_WORDS
        ]
        of_all_words.sort(key=lambda x: (-(x[1].args[-1].length or 0), _words_in(x[1])))
        for number, condition in of_all_words:
            for words in itertools.permutations(self._words_for(condition), _words_in(condition)):
                self._add(_at_words(condition, *words), EVERYWHERE, number, *words)
        for flow in [x for x in self.values if x.op in ("implies", "difference")]:
            for word in self._words_of(flow.args[-1]):
                self._define(at(flow, word))
        for flow in [x for x in self.values if x.op == "embed"]:
            self._state_below_the_image(flow)

    def _words_for(self, condition: Term) -> list[Term]:
        """Pairs of words are many. So order is asked only where the rule has a value already."""
        words = self._words_of(condition.args[-1])
        if condition.op != "keeps order":
            return words
        flows = [part for part in terms.parts(condition) if part in self.values]
        own = [word for word in words if any(word in self.values[flow] for flow in flows)]
        return own or words

    def _words_of(self, shape: Shape) -> list[Term]:
        words = [word for word, own in self._words.items() if own == shape]
        if self._length is None:
            words += [EMPTY, FULL]
        if self._reverses:
            words += [terms.reverse(word) for word in words]
        if self._complements:
            words += [terms.complement(word, shape.n) for word in words]
        return list(dict.fromkeys(words))

    # The formula of each value

    def _define_parts(self, term: Any) -> None:
        if type(term) is not Term or term in self._defined:
            return
        if term.op in ("at", "cell", "d", "count", "holes"):
            self._define(term)
        else:
            for argument in term.args:
                self._define_parts(argument)

    def _define(self, value: Term) -> None:
        if value in self._defined:
            return
        self._defined.add(value)
        match value.op, value.args:
            case "at", (flow, word):
                self._note(word, capacity_of(flow))
                self._define_value(flow, word)
            case "cell", (flow, window, n):
                before = at(flow, terms.word_of(window.args[:-1]))
                after = at(flow, terms.word_of(window.args[1:]))
                self._add(equal(value, window.args[-1] + before - after), "cell")
                if any(part.op in _WITH_NO_FORMULA for part in terms.parts(flow)):
                    self._add(between(0, value, n * CAPACITY), "cell_range")
            case "d", (a, b, n):
                self._note(a, n)
                self._note(b, n)
                if self._length is not None:
                    self._state_the_formula(value, a, b, n)
            case "holes", (word,):
                self._add(equal(value, ROOM - count(word)), "holes", word)
            case "count", (word,):
                self._note(word, 1)

    def _note(self, word: Term, n: int | None) -> None:
        """A word of the path. The top and the bottom do not say in which capacity it lies."""
        self._define_parts(word)
        if n is not None or self._length is None:
            length = len(word.args) if word.op == "letters" else None
            self._words.setdefault(word, Shape(length, n or 1))

    def _define_value(self, flow: Term, w: Term) -> None:
        if flow.op in _WITH_NO_FORMULA:
            self.values[flow].append(w)
            self._add(between(0, at(flow, w), count(w)), "flow_range", flow, w)
            self._state_its_property(flow, w)
            return
        if flow.op in ("m", "M"):
            self._apexes[flow.args[0]] = None
        law = {"m": "minimal", "M": "maximal"}.get(flow.op, flow.op)
        about = [x for x in flow.args if type(x) is not Shape]
        self._add(equal(at(flow, w), _formula(flow, w)), law, *about[:2], w)

    def _state_its_property(self, flow: Term, w: Term) -> None:
        """What makes an implication, a difference or an image the flow that it is."""
        if flow.op == "flow":
            return
        value = at(flow, w)
        f, g, shape = flow.args
        if flow.op == "implies":
            self._add(at_most(minimum(at(f, w), value), at(g, w)), "implies", f, g, w)
        elif flow.op == "difference":
            self._add(at_most(at(f, w), maximum(at(g, w), value)), "difference", f, g, w)
        if self._may_add_words:
            a = self._new_word(shape)
            self.new_words[a] = Fact(_attained(flow, w, a), f"{flow.op}_attained", (f, g, w))
            self._add(*self.new_words[a][:2], f, g, w, a)

    def _state_below_the_image(self, image: Term) -> None:
        shape = image.args[-1]
        for a, w in itertools.product(self._words_of(shape), list(self.values[image])):
            self._add(at_most(_embedded_cone(image, a, w), at(image, w)), "embed")

    def _state_the_formula(self, d: Term, a: Term, b: Term, n: int) -> None:
        """The distance is the least loss among the terms of the paper's formula that apply."""
        losses = list(_losses(a, b, n))
        for applies, loss in losses:
            self._add(some(terms.denial(applies), at_most(d, loss)), "formula")
        self._add(some(*(each(applies, equal(d, loss)) for applies, loss in losses)), "formula")

    def add_a_step(self, flow: Term, a: Term, b: Term) -> None:
        """f(b) ≥ f(a) − d(a,b), with letters. That is costly, so only a failure asks for it."""
        for applies, loss in _losses(a, b, capacity_of(flow) or 1):
            falls_little = at_most(at(flow, a) - loss, at(flow, b))
            self._add(some(terms.denial(applies), falls_little), "flow_step")

    # The laws of the distance, for all ℓ

    def _state_the_laws_of_words(self) -> None:
        words = self._words_of(Shape(None))
        self._add(equal(count(EMPTY), 0), "count_empty")
        self._add(equal(count(FULL), ROOM), "count_full")
        for a in words:
            self._state_of_one_word(a)
        for flow, own in self.values.items():
            for a, b in itertools.permutations(own, 2):
                self._add(
                    at_most(at(flow, a) - distance(a, b), at(flow, b)), "flow_step", flow, a, b
                )
        for a, b in itertools.permutations(words, 2):
            self._add(at_most(0, distance(a, b)), "distance_sign", a, b)
            if self._reverses:
                backwards = distance(terms.reverse(b), terms.reverse(a))
                law = equal(backwards, distance(a, b) + count(b) - count(a))
                self._add(law, "distance_reverse", a, b)
            if self._complements:
                swapped = distance(terms.complement(b), terms.complement(a))
                self._add(equal(distance(a, b), swapped), "reciprocity", a, b)

    def _state_of_one_word(self, a: Term) -> None:
        self._add(between(0, count(a), ROOM), "count_range", a)
        self._add(equal(distance(a, a), 0), "distance_self", a)
        self._add(equal(distance(EMPTY, a), 0), "from_empty", a)
        self._add(equal(distance(a, FULL), 0), "to_full", a)
        self._add(equal(distance(a, EMPTY), count(a)), "to_empty", a)
        self._add(equal(distance(FULL, a), ROOM - count(a)), "from_full", a)
        if self._reverses:
            self._add(equal(count(terms.reverse(a)), count(a)), "count_reverse", a)
        if self._complements:
            self._add(equal(count(terms.complement(a)), ROOM - count(a)), "count_complement", a)

    def triangles(self, *, of_all_words: bool) -> Iterator[Fact]:
        """They are many, and most proofs need only those that begin or end at the word of a minimal
        or a maximal flow, or at 0…0 or C…C."""
        words = self._words_of(Shape(None))
        for a, b, c in itertools.permutations(words, 3):
            if of_all_words or a in self._apexes or c in self._apexes:
                yield _triangle(a, b, c)

    @property
    def word_count(self) -> int:
        return len(self._words_of(Shape(None)))


@functools.lru_cache(maxsize=2**15)
def _triangle(a: Term, b: Term, c: Term) -> Fact:
    return Fact(at_most(distance(a, c), distance(a, b) + distance(b, c)), "triangle", (a, b, c))


def _new_names(taken: set[str]) -> Iterator[str]:
    for number in itertools.count():
        names = (f"{letter}{number or ''}" for letter in _NEW_NAMES)
        yield from (name for name in names if name not in taken)


def _size() -> Term:
    """What linear arithmetic can say of N = ℓC."""
    return each(
        at_most(0, ELL),
        some(each(equal(ELL, 0), equal(ROOM, 0)), at_most(1, ELL)),
        some(less(ELL, 1), at_most(ELL + CAPACITY - 1, ROOM)),
        some(less(1, ELL), at_most(ROOM, CAPACITY)),
        some(less(1, CAPACITY), equal(ROOM, ELL)),
    )


def _words_in(condition: Term) -> int:
    return 2 if condition.op == "keeps order" else 1


def _at_words(condition: Term, *words: Term) -> Term:
    """What a condition on all words says of these."""
    if condition.op == "keeps order":
        f = condition.args[0]
        a, b = words
        leads = (sum(a.args[start:]) - sum(b.args[start:]) for start in range(len(a.args) + 1))
        return some(*(at_most(at(f, a) - at(f, b), lead) for lead in leads))
    f, g, _ = condition.args
    (w,) = words
    return (at_most if condition.op == "below" else equal)(at(f, w), at(g, w))


def capacity_of(flow: Term) -> int | None:
    """The n of the capacity nC in which a flow lies."""
    match flow.op, flow.args:
        case "flow", _:
            return 1
        case "m" | "M", (_, _, n):
            return int(n)
        case "embed", (_, factor, shape):
            return int(factor * shape.n)
    own = (capacity_of(x) for x in flow.args if type(x) is Term)
    return next(filter(None, own), None)


def _formula(flow: Term, w: Term) -> Number:
    match flow.op, flow.args:
        case "m", (a, k, n):
            return maximum(0, k - distance(a, w, n))
        case "M", (a, k, n):
            return minimum(count(w), k + distance(w, a, n))
        case "join", (f, g):
            return maximum(at(f, w), at(g, w))
        case "meet", (f, g):
            return minimum(at(f, w), at(g, w))
        case "reflect", (f,):
            return count(w) - at(f, terms.reverse(w))
        case "conjugate", (f, shape):
            return at(f, shape.full) - at(f, terms.complement(w, shape.n))
        case "then" | "widened", _:
            return _formula_of_a_rule(flow, w.args)
    return {terms.TOP: count(w), terms.BOTTOM: 0}[flow]


def _formula_of_a_rule(flow: Term, letters: tuple[Number, ...]) -> Number:
    if flow.op == "widened":  # The new cells on the right pass through.
        f, more_left, more_right = flow.args
        end = len(letters) - more_right
        return at(f, terms.word_of(letters[more_left:end])) + sum(letters[end:])
    f, g, first, second = flow.args
    windows = [letters[i : i + first.length + 1] for i in range(second.length)]
    image = terms.word_of(tuple(terms.cell(f, window, first.n) for window in windows))
    return at(f, terms.word_of(letters[second.length :])) + at(g, image)


def _attained(flow: Term, w: Term, a: Term) -> Term:
    """The value at w is the trivial one, or else the word a forces it."""
    value = at(flow, w)
    f, g, shape = flow.args
    if flow.op == "embed":
        return some(equal(value, 0), equal(value, _embedded_cone(flow, a, w)))
    f_exceeds = less(at(g, a), at(f, a))
    if flow.op == "implies":
        forced = equal(value, at(g, a) + distance(w, a, shape.n))
        return some(equal(value, count(w)), each(f_exceeds, forced))
    forced = equal(value, at(f, a) - distance(a, w, shape.n))
    return some(equal(value, 0), each(f_exceeds, forced))


def _embedded_cone(image: Term, a: Term, w: Term) -> Number:
    f, factor, shape = image.args
    scaled = terms.word_of(tuple(factor * x for x in a.args))
    return factor * at(f, a) - distance(scaled, w, factor * shape.n)  # type: ignore[no-any-return]


def _losses(a: Term, b: Term, n: int) -> Iterator[tuple[Term, Number]]:
    """For each term of the formula: when it applies, and what it takes from k."""
    for _, differences, loss in reference.factorisations(a.args, b.args, n * CAPACITY):
        yield each(*(equal(x, 0) for x in differences if x != 0)), loss
