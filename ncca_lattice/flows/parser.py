"""Reading the paper's notation, as people paste it from PDFs and LaTeX or type it in a shell."""

from __future__ import annotations

import functools
import operator
import re
import unicodedata
from typing import NamedTuple

from ..support.errors import InputError, NotationError, excerpt
from ..support.integers import as_int, from_decimal
from ..support.limits import require
from .flow import FlowSum, MinFlow, maximal_flow
from .words import as_word, check_parameters

_DEEPEST = 100
_END_OF_STYLED = 0x20000  # Unicode has no italic or full-width form beyond this.
_END_OF_MACRO = r"(?![A-Za-z])"
_TOKENS = {
    "space": r"[\s$~\u00ad\u200b-\u200f\u2060-\u2063\ufeff]+|\\[,;:! \\()\[\]]"
    rf"|\\(?:br|left|right|q?quad|allowbreak|linebreak(?:\[\d\])?){_END_OF_MACRO}",
    "join": rf"[vV∨⋁|]|\\(?:vee|lor|join){_END_OF_MACRO}",
    "meet": rf"[\^∧⋀&]|\\(?:wedge|land|meet){_END_OF_MACRO}",
    "empty": rf"[εϵ]|\\(?:var)?epsilon{_END_OF_MACRO}",
    "digits": r"[0-9]+(?:\.[0-9]+)*\.?",
    "minus": r"[-−–‐‑]",
    "name": r"[fFg]\s*=",
    "symbol": r"[mM()\[\]{},;.+]",
    "other": r"\\[A-Za-z]+|.",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{regex})" for kind, regex in _TOKENS.items()), re.DOTALL)
_CLOSING = {"(": ")", "[": "]", "{": "}"}


class _Token(NamedTuple):
    kind: str
    text: str
    start: int


def parse(text: str, *, C: int, ell: int | None = None) -> FlowSum:
    r"""The flow that an expression names. Meet binds tighter than join.

    Parameters
    ----------
    text : str
        Minimal flows m(a,k) and maximal flows M(a,k) with joins and meets, also as pasted from a
        PDF or from LaTeX.
    C : int
        The capacity. It is never guessed, since one expression means different flows at different
        capacities.
    ell : int, optional
        The length that the words must have.

    Returns
    -------
    FlowSum
        The flow, written with the r2 of the expression.

    Raises
    ------
    NotationError
        If the text is not in the notation. It has the `position` of the fault.

    Examples
    --------
    >>> print(parse(r"$f = m(101,1) \land m(001,1)$", C=1))
    m(011,1)
    >>> parse("m(20,3;−2)", C=3).r2
    1
    """
    if not isinstance(text, str):
        raise InputError(
            f"An expression is a string such as 'm(21,3)', not a {type(text).__name__}."
        )
    require("text", len(text), "The expression has {} characters")
    C = as_int("C", C, least=1)
    if ell is not None:
        ell, C = check_parameters(ell, C)
    return _Parser(text, C, ell).whole_expression()


def _plain(character: str) -> str:
    """Italic and full-width forms as ASCII. A superscript is no digit, so it stays."""
    if unicodedata.decomposition(character).startswith(("<font>", "<wide>")):
        return unicodedata.normalize("NFKC", character)[0]
    return character


@functools.cache
def spellings_for_javascript() -> dict[str, object]:
    """What the search of an HTML diagram needs in order to read the same texts as `parse`."""
    styled = {}
    for character in map(chr, range(128, _END_OF_STYLED)):
        plain = _plain(character)
        if plain != character:
            styled[character] = plain
    pattern = _TOKEN.pattern.replace("(?P<", "(?<")
    return {"pattern": pattern, "styled": styled, "deepest": _DEEPEST}


class _Parser:
    """Recursive descent: join = meet {∨ meet}, meet = atom {∧ atom}, atom = term | (join)."""

    def __init__(self, text: str, C: int, ell: int | None) -> None:
        self.text = text
        self.C = C
        self.ell = ell
        self.first: tuple[MinFlow, str] | None = None
        self.tokens = []
        plain = text if text.isascii() else "".join(map(_plain, text))
        for match in _TOKEN.finditer(plain):
            kind = match[0] if match.lastgroup == "symbol" else str(match.lastgroup)
            if kind != "space":
                self.tokens.append(_Token(kind, match[0], match.start()))
        self.tokens.append(_Token("end", "", len(text.rstrip())))
        self.tokens.reverse()

    def accept(self, *kinds: str) -> _Token | None:
        return self.tokens.pop() if self.tokens[-1].kind in kinds else None

    def expect(self, kind: str, wanted: str) -> _Token:
        token = self.accept(kind)
        if token is None:
            found = self.tokens[-1]
            if found.kind == "end":
                seen = "the text ends"
            else:
                seen = f"found '{excerpt(found.text, 20)}'"
            raise self.error(f"Expected {wanted}, but {seen}.", found.start)
        return token

    def error(self, message: str, position: int) -> NotationError:
        start = max(0, position - 40)
        line = excerpt(self.text[start : position + 30], 70)
        pointer = " " * (position - start) + "^"
        return NotationError(f"{message}\n  {line}\n  {pointer}", position)

    def whole_expression(self) -> FlowSum:
        self.accept("name")
        flow = self.join(0)
        if self.tokens[-1].kind != "end" and self.tokens[-2].kind == "end":
            self.accept(".", ",", ";")  # the punctuation of the sentence it was cut from
        self.expect("end", "v, ^ or the end")
        return flow

    def join(self, depth: int) -> FlowSum:
        parts = [self.meet(depth)]
        while self.accept("join"):
            parts.append(self.meet(depth))
        return parts[0] if len(parts) == 1 else FlowSum(parts)

    def meet(self, depth: int) -> FlowSum:
        parts = [self.atom(depth)]
        while self.accept("meet"):
            parts.append(self.atom(depth))
        return functools.reduce(operator.and_, parts)

    def atom(self, depth: int) -> FlowSum:
        bracket = self.accept(*_CLOSING)
        if bracket is None:
            return self.term()
        if depth == _DEEPEST:
            raise self.error(f"Brackets may nest at most {_DEEPEST} deep.", bracket.start)
        flow = self.join(depth + 1)
        self.expect(_CLOSING[bracket.kind], f"v, ^ or '{_CLOSING[bracket.kind]}'")
        return flow

    def term(self) -> FlowSum:
        letter = self.accept("M") or self.expect("m", "a minimal flow such as m(21,3)")
        start = letter.start
        self.expect("(", "'('")
        words = [self.word()]
        self.expect(",", "','")
        if any(token.kind == ";" for token in self.tokens[-2:]):
            words.append(self.word())
            self.expect(";", "';'")
        sign = self.accept("minus", "+")
        digits = self.expect("digits", "a whole number k")
        if "." in digits.text:
            raise self.error("k must be a whole number.", digits.start)
        k = from_decimal(digits.text)
        if sign and sign.kind == "minus":
            k = -k
        end = self.expect(")", "')'").start
        name = excerpt(self.text[start : end + 1])
        try:
            length = 1 if self.ell == 1 else None
            parts = [as_word(word, self.C, length if word else None) for word in words]
        except InputError as error:
            raise self.error(f"In {name}: {error}", start) from None
        try:
            flow = MinFlow(sum(parts, ()), k, C=self.C, r2=sum(map(len, parts[1:])))
        except InputError as error:
            raise self.error(str(error).replace("m(", f"{letter.text}(", 1), start) from None
        self.check_shape(flow, name, start)
        if letter.kind == "M":
            return maximal_flow(flow.word, k, C=self.C, r2=flow.r2)
        return flow

    def word(self) -> str:
        token = self.accept("digits", "empty")
        return token.text if token and token.kind == "digits" else ""

    def check_shape(self, flow: MinFlow, name: str, start: int) -> None:
        if self.C > 9:
            dots = " Letters above 9 need dots, as in m(10.3,2) or m(10.,2)."
        else:
            dots = ""
        if self.ell is not None and flow.ell != self.ell:
            raise self.error(f"{name} has length {flow.ell}, but ell is {self.ell}.{dots}", start)
        if self.first is None:
            self.first = flow, name
        first, first_name = self.first
        if flow.ell != first.ell:
            problem = f"{name} has length {flow.ell}, but {first_name} has length {first.ell}."
            raise self.error(f"{problem} All terms need the same length.{dots}", start)
        if flow.r2 != first.r2:
            problem = f"{name} has r2 = {flow.r2}, but {first_name} has r2 = {first.r2}."
            raise self.error(f"{problem} All terms must split their words alike.", start)
