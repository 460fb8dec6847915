"""The arguments of a statement as terms, and the way between those and a real case."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ...flows.flow import FlowSum, MinFlow
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from . import terms
from .operations import Flow, minimal
from .paths import ProofSession
from .terms import CAPACITY, Shape, Term

FOR_ALL_LENGTHS = {"lattice", "word", "minimal", "flow"}
WITH_LETTERS = FOR_ALL_LENGTHS | {"rule", "letter", "radius", "factor"}

Setting = tuple[int | None, ...]  # for each argument, its known value or its rule's r2


class Parameter(NamedTuple):
    """A minimal flow has a k of at `least` so much. A factor is one of the `factors`."""

    name: str
    kind: str
    least: int = 1
    factors: Sequence[int] = ()


class Arguments:
    """Those for one `length`, or with None for all.

    `terms` has one for each parameter, or None where a setting gives its value. `given` are the
    conditions that they all meet, and `names` those that they take.
    """

    def __init__(self, parameters: Sequence[Parameter], length: int | None) -> None:
        self.parameters = parameters
        self.length = length
        self.shape = Shape(length)
        self.names = {x.name for x in parameters}
        self.given: list[Term] = []
        self._implied: list[Term] = []
        many = sum(x.kind == "minimal" for x in parameters)
        self._word_names = self._free("abcpqst")
        self._k_names = self._free("k" if many == 1 else "jki")
        self.terms = [self._term(x) for x in parameters]

    def _free(self, letters: str) -> Iterator[str]:
        for number in itertools.count():
            for name in (f"{letter}{number or ''}" for letter in letters):
                if name not in self.names:
                    self.names.add(name)
                    yield name

    def _term(self, parameter: Parameter) -> Any:
        match parameter.kind:
            case "lattice":
                return self.shape
            case "word":
                return self._word(parameter.name)
            case "flow" | "rule":
                return Flow(Term("flow", parameter.name), self.shape)
            case "letter":
                return self._letter(Term("number", parameter.name))
            case "minimal":
                word = self._word(next(self._word_names))
                k = Term("number", next(self._k_names))
                self.given.append(terms.between(parameter.least, k, terms.count(word)))
                self._implied.append(terms.between(0, k, terms.count(word)))
                self._implied.append(terms.at_most(parameter.least, k))
                return minimal(word, k, self.shape)
        return None

    def _word(self, name: str) -> Term:
        word = self.shape.named_word(name)
        if word.op == "letters":
            for letter in word.args:
                self._letter(letter)
        return word

    def _letter(self, letter: Term) -> Term:
        self.given.append(terms.between(0, letter, CAPACITY))
        self._implied += [terms.at_most(0, letter), terms.between(0, CAPACITY - letter, CAPACITY)]
        return letter

    def session(self, name: str) -> ProofSession:
        known = [*self.given, *self._implied, terms.between(0, CAPACITY, CAPACITY)]
        return ProofSession(self.length, known, name)

    def settings(self) -> Iterator[Setting]:
        radii = range((self.length or 0) + 1)
        of_a_kind = {"rule": radii, "radius": radii}
        own = (x.factors or of_a_kind.get(x.kind, [None]) for x in self.parameters)
        return itertools.product(*own)

    def setting_of(self, case: Sequence[Any]) -> Setting:
        setting = []
        for parameter, term, value in zip(self.parameters, self.terms, case, strict=True):
            known = value if term is None else None
            setting.append(value.r2 if parameter.kind == "rule" else known)
        return tuple(setting)

    def unknowns(self, session: ProofSession, setting: Setting) -> list[Any]:
        values = []
        for parameter, term, known in zip(self.parameters, self.terms, setting, strict=True):
            value: Any = known if term is None else session.unknown(term)
            values.append(Rule(value, known) if parameter.kind == "rule" else value)
        return values

    def named_in(self, case: Sequence[Any]) -> dict[Term, Any]:
        """The real value of each term that is only a name."""
        named: dict[Term, Any] = {}
        for parameter, term, value in zip(self.parameters, self.terms, case, strict=True):
            if parameter.kind == "minimal":
                word, k = term.apex
                named |= named_letters(word, value.word) | {k: value.k}
            elif parameter.kind in ("flow", "rule"):
                named[term.term] = value.flow if parameter.kind == "rule" else value
            elif parameter.kind == "word":
                named |= named_letters(term, value)
            elif parameter.kind == "letter":
                named[term] = value
        return named

    def numbers(self) -> list[Term]:
        """With letters, the named numbers."""
        named = (part for condition in self.given for part in terms.parts(condition))
        return list(dict.fromkeys(part for part in named if part.op == "number"))

    def case_of(
        self,
        F: FlowLattice,
        numbers: Mapping[Term, int],
        peaks: Mapping[Term, Sequence[MinFlow]],
        setting: Setting,
    ) -> list[Any]:
        """The real case with these numbers, in which each flow is the join of its `peaks`."""
        case: list[Any] = []
        for parameter, term, known in zip(self.parameters, self.terms, setting, strict=True):
            if parameter.kind in ("flow", "rule"):
                flow = FlowSum([F.bottom, *peaks.get(term.term, ())])
                case.append(Rule(flow, known) if parameter.kind == "rule" else flow)
            elif parameter.kind == "minimal":
                word, k = term.apex
                case.append(MinFlow([numbers[x] for x in word.args], numbers[k], C=F.C))
            elif parameter.kind == "word":
                case.append(tuple(numbers[x] for x in term.args))
            elif parameter.kind == "letter":
                case.append(numbers[term])
            else:
                case.append(F if parameter.kind == "lattice" else known)
        return case


def named_letters(word: Term, real: tuple[int, ...]) -> dict[Term, Any]:
    return dict(zip(word.args, real, strict=True)) if word.op == "letters" else {word: real}
