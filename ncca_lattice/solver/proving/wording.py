"""A proof for all ℓ and C in a few lines: the words that it takes, and the laws that it uses."""

from __future__ import annotations

from typing import Any

from .attempt import Attempt, Choices, Closing
from .laws import ATTAINED, CHOSEN, EVERYWHERE
from .terms import Term

_DEFINITIONS = {"minimal", "maximal", "reflect", "conjugate", "holes"}
_PLAIN = {"join", "meet", "top", "bottom"}  # They count as arithmetic.

# How each term is written. A sum within a product or after a minus needs brackets.
_FORMS = {
    "number": "{0}",
    "word": "{0}",
    "flow": "{0}",
    "ell": "ℓ",
    "C": "C",
    "N": "ℓC",
    "+": "{0} + {1}",
    "-": "{0} − {1}",
    "*": "{0}·{1}",
    "max": "max({0}, {1})",
    "min": "min({0}, {1})",
    "count": "#{0}",
    "holes": "#ᶜ{0}",
    "d": "d({0},{1})",
    "at": "{0}({1})",
    "empty": "0…0",
    "full": "C…C",
    "reverse": "{0}*",
    "complement": "{0}\N{COMBINING MACRON}",
    "top": "top",
    "bottom": "bottom",
    "m": "m({0},{1})",
    "M": "M({0},{1})",
    "join": "({0} ∨ {1})",
    "meet": "({0} ∧ {1})",
    "reflect": "reflect({0})",
    "conjugate": "conjugate({0})",
    "implies": "({0} → {1})",
    "difference": "difference({0}, {1})",
    "between": "{0} ≤ {1} ≤ {2}",
}
_RELATIONS = {
    "<=": ("≤", ">"),
    "<": ("<", "≥"),
    "=": ("=", "≠"),
    "below": ("≤", "≰"),
    "same": ("=", "≠"),
    "same word": ("=", "≠"),
}


def proof_text(attempt: Attempt) -> str:
    closings = attempt.closings
    if not closings:
        return "The function returns True on each of its paths, whatever its comparisons give."
    lines = _names(attempt)
    cases = dict.fromkeys(tuple(_case(*pair)) for pair in closings.items())
    for number, (first, *others) in enumerate(cases, 1):
        heading = f"Case {number}. " if len(cases) > 1 else ""
        lines += [heading + first, *(" " * len(heading) + line for line in others)]
    if any("*" in line for line in lines):
        lines.append("(A star marks a word that is read backwards.)")
    return "\n".join(lines)


def _names(attempt: Attempt) -> list[str]:
    pairs = zip(attempt.arguments.parameters, attempt.arguments.terms, strict=True)
    named = [f"{x.name} = {written(flow.term)}" for x, flow in pairs if x.kind == "minimal"]
    return [f"Write {_listed(named)}."] if named else []


def _case(choices: Choices, closing: Closing) -> list[str]:
    used = closing.used
    needed = {fact.about[0] for fact in used if fact.law in (CHOSEN, EVERYWHERE)}
    supposed = [
        written(condition if is_true else Term("not", condition))
        for number, (condition, is_true) in enumerate(choices)
        if number in needed
    ]
    lines = [f"Suppose that {_listed(supposed)}."] if supposed else []
    formulas = {fact.formula for fact in used}
    for word, fact in closing.laws.new_words.items():
        if fact.formula in formulas:
            lines.append(f"Take a word {written(word)} where {written(fact.formula)}.")
    instances = [written(fact.formula) for fact in used if fact.law == EVERYWHERE]
    defined = [written(fact.formula) for fact in used if fact.law in _DEFINITIONS]
    quiet = {*_DEFINITIONS, *_PLAIN, *ATTAINED}
    laws = [written(fact.formula) for fact in used if fact.is_a_law and fact.law not in quiet]
    for opening, parts in (
        ("In particular,", instances),
        ("By definition,", defined),
        ("Use", laws),
    ):
        if parts:
            lines.append(f"{opening} {_listed(parts)}.")
    return [*lines, "The rest is arithmetic: this cannot be."]


def _listed(parts: list[str]) -> str:
    if len(parts) < 2:
        return "".join(parts)
    return f"{', '.join(parts[:-1])} and {parts[-1]}"


def written(term: Any) -> str:
    if type(term) is not Term:
        return str(term).replace("-", "−")
    if term.op in ("and", "or"):
        return "(" + f" {term.op} ".join(map(written, term.args)) + ")"
    if term.op == "not" and term.args[0].op not in _RELATIONS:
        return f"{written(term.args[0])} fails"
    if term.op == "not" or term.op in _RELATIONS:
        is_denied = term.op == "not"
        relation = term.args[0] if is_denied else term
        left, right = map(written, relation.args[:2])
        return f"{left} {_RELATIONS[relation.op][is_denied]} {right}"
    parts = [written(x) for x in term.args]
    if term.op in ("-", "*") and getattr(term.args[1], "op", "") in ("+", "-"):
        parts[1] = f"({parts[1]})"
    return _FORMS[term.op].format(*parts)
