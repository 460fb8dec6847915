"""The certificate of a proof for all ℓ and C: a theorem, with the files that Coq needs to check it.

The theorem is the tree of the function's comparisons, written with the usual connectives. Its proof
splits into the same cases. Where the function returns False, it states the laws that Z3 used, and
leaves the rest to `lia`.
"""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ...solver.proving import paths, terms
from ...solver.proving.attempt import Attempt, Closing
from ...solver.proving.laws import ATTAINED, EVERYWHERE
from ...solver.proving.terms import Term
from ...solver.proving.wording import proof_text
from ..question import Question
from .folder import Folder

_NEEDED = (
    "Statements",
    "Words",
    "Flows",
    "Formula",
    "Minimal",
    "Maximal",
    "Poset",
    "Joins",
    "Laws",
)
_KEYWORDS = (
    "as at cofix else end exists fix for forall fun if in let match return then using where with"
)

_TEXT = """\
It holds for all flow lengths l and all capacities C. Theorem.v states that, in the definitions of
Statements.v, and proves it from the laws of Laws.v. The other files prove those laws.

In words:

{proof}

To check it, run this here. It needs Coq 8.16 and its standard library alone.

    coq_makefile -f _CoqProject -o Makefile && make

Without make, give the files of _CoqProject in their order to `coqc -Q . Ncca`. The last one must
print "Closed under the global context", which says that the proof uses no axiom.

What that check does not cover is that the theorem says what the Python function says. Read the two
side by side. The theorem also has what an operation demands, such as 0 <= k <= count a
for m(a,k)."""

_FORMS = {
    "ell": "(Z.of_nat l)",
    "C": "C",
    "N": "(Z.of_nat l * C)",
    "+": "({0} + {1})",
    "-": "({0} - {1})",
    "*": "({0} * {1})",
    "max": "(Z.max {0} {1})",
    "min": "(Z.min {0} {1})",
    "count": "(count {0})",
    "holes": "(holes C {0})",
    "d": "(distance C {0} {1})",
    "at": "({0} {1})",
    "empty": "(repeat 0 l)",
    "full": "(repeat C l)",
    "reverse": "(rev {0})",
    "complement": "(complement C {0})",
    "top": "count",
    "bottom": "zero",
    "m": "(m C {0} {1})",
    "M": "(maximal C {0} {1})",
    "join": "(join {0} {1})",
    "meet": "(meet {0} {1})",
    "reflect": "(reflect {0})",
    "conjugate": "(conjugate l C {0})",
    "implies": "(implies l C {0} {1})",
    "difference": "(difference l C {0} {1})",
    "<=": "({0} <= {1})",
    "<": "({0} < {1})",
    "=": "({0} = {1})",
    "between": "({0} <= {1} <= {2})",
    "below": "(below l C {0} {1})",
    "same": "(same l C {0} {1})",
    "same word": "({0} = {1})",
    "not": "(~ {0})",
    "and": "({0} /\\ {1})",
    "or": "({0} \\/ {1})",
    "->": "({0} -> {1})",
    "<->": "({0} <-> {1})",
    "true": "True",
    "false": "False",
}
# Where these stand to the side of a relation or a connective, they need no brackets.
_LOOSE = {"<=", "<", "=", "between", "same word", "not", "and", "or", "->", "<->"}
_CONNECTIVES = {"and", "or", "->", "<->"}
_TRUE = Term("true")
_FALSE = Term("false")


def write(folder: Folder, question: Question, attempt: Attempt) -> None:
    contents = {f"{name}.v": _library_file(name) for name in _NEEDED}
    contents["Theorem.v"] = _theorem_file(question.name, attempt)
    project = "\n".join(["-Q . Ncca", *contents, ""])
    text = _TEXT.format(proof=textwrap.indent(proof_text(attempt), "    "))
    folder.replace(question, text, {"_CoqProject": project, **contents})


def _library_file(name: str) -> str:
    """A wheel has a copy of proofs_check/coq beside this file."""
    here = Path(__file__)
    installed = here.with_name("library")
    library = installed if installed.is_dir() else here.parents[3] / "proofs_check" / "coq"
    return (library / f"{name}.v").read_text(encoding="utf-8")


def _theorem_file(name: str, attempt: Attempt) -> str:
    is_a_name = re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) and name not in _KEYWORDS.split()
    theorem = name if is_a_name else "statement"
    variables, hypotheses = _arguments(attempt)
    (own,) = attempt.paths.values()
    claim = _formula(own, 0)
    lines = [" -> ".join(["1 <= C", *hypotheses]) + " ->"]
    while claim.op == "->":
        premise, claim = claim.args
        lines.append(f"{_beside(premise, '->')} ->")
    lines.append(f"{_bare(_text(claim))}.")
    introduced = [*variables, "HC", *(f"A{i}" for i in range(len(hypotheses)))]
    return "\n".join(
        [
            "From Ncca Require Import Laws.",
            "",
            f"Theorem {theorem} : forall {' '.join(['(l : nat)', 'C', *variables])},",
            *(f"  {line}" for line in lines),
            "Proof.",
            f"  intros l C {' '.join(introduced)}.",
            *(f"  {line}" for line in _proof(attempt, own, 0)),
            "Qed.",
            "",
            f"Print Assumptions {theorem}.",
            "",
        ]
    )


def _arguments(attempt: Attempt) -> tuple[list[str], list[str]]:
    """The variables, and what is assumed of them."""
    variables = []
    hypotheses = []
    for parameter, term in zip(attempt.arguments.parameters, attempt.arguments.terms, strict=True):
        if parameter.kind == "flow":
            variables.append(_text(term.term))
            hypotheses.append(f"is_flow l C {_text(term.term)}")
        elif parameter.kind in ("word", "minimal"):
            word = _text(term if parameter.kind == "word" else term.apex[0])
            variables.append(word)
            hypotheses.append(f"is_word l C {word}")
        if parameter.kind == "minimal":
            k = _text(term.apex[1])
            variables.append(k)
            hypotheses.append(f"{parameter.least} <= {k} <= count {word}")
    return variables, hypotheses


# The statement


def _split(
    own: Sequence[paths.Path], depth: int
) -> tuple[Term, list[paths.Path], list[paths.Path]]:
    """The condition that these paths ask next, and those that take it as true and as false."""
    condition = own[0].choices[depth][0]
    if_true = [path for path in own if path.choices[depth][1]]
    if_false = [path for path in own if not path.choices[depth][1]]
    return condition, if_true, if_false


def _formula(own: Sequence[paths.Path], depth: int) -> Term:
    """What the function says, on the paths that share their first choices."""
    if len(own) == 1:
        return _FALSE if own[0].outcome is False else _TRUE
    condition, if_true, if_false = _split(own, depth)
    then = _formula(if_true, depth + 1)
    otherwise = _formula(if_false, depth + 1)
    if then == _TRUE and all(path.outcome is None for path in if_true):  # a denied premise
        return Term("->", _denied(condition), otherwise)
    return _chosen(condition, then, otherwise)


def _chosen(condition: Term, then: Term, otherwise: Term) -> Term:
    """`then if condition else otherwise`, with the fewest connectives."""
    denied = _denied(condition)
    if then == otherwise:
        return then
    if then == _TRUE:
        return condition if otherwise == _FALSE else Term("or", condition, otherwise)
    if then == _FALSE:
        return denied if otherwise == _TRUE else Term("and", denied, otherwise)
    if otherwise in (_TRUE, _FALSE):
        return Term("->" if otherwise == _TRUE else "and", condition, then)
    if otherwise == _denied(then):
        return Term("<->", condition, then)
    if then.op == otherwise.op == "and" and then.args[0] == otherwise.args[0]:
        return Term("and", then.args[0], _chosen(condition, then.args[1], otherwise.args[1]))
    if otherwise.op == "->" and otherwise.args[1] == then:
        return Term("->", Term("or", condition, otherwise.args[0]), then)
    return Term("and", Term("->", condition, then), Term("->", denied, otherwise))


def _denied(formula: Term) -> Term:
    return formula.args[0] if formula.op == "not" else Term("not", formula)


def _text(term: Any) -> str:
    if type(term) is not Term:
        return f"({term})" if type(term) is int and term < 0 else str(term)
    if term.op in ("number", "word", "flow"):
        return _variable(term.args[0])
    if term.op in _LOOSE:
        return _FORMS[term.op].format(*(_beside(x, term.op) for x in term.args))
    parts = [_text(x) for x in term.args]
    if term.op in ("at", "+", "-"):  # Application binds tightest, and all three bind to the left.
        parts[0] = _bare(parts[0])
    return _FORMS[term.op].format(*parts)


def _beside(term: Any, op: str) -> str:
    """A side of a relation or a connective."""
    needs_brackets = getattr(term, "op", "") in _CONNECTIVES or op == "not"
    return _text(term) if needs_brackets else _bare(_text(term))


def _bare(text: str) -> str:
    return text[1:-1] if text.startswith("(") and not text.startswith("(-") else text


def _variable(name: str) -> str:
    """A name that hides none of Coq's, and differs from all others."""
    if re.fullmatch(r"[a-kn-z]\d*", name, re.ASCII):
        return name
    ascii_name = "".join(x if x.isascii() else f"'{ord(x)}" for x in name)
    return f"{ascii_name}'" if ascii_name[0].isalpha() else f"x'{ascii_name}'"


# The proof


def _proof(attempt: Attempt, own: Sequence[paths.Path], depth: int) -> Iterator[str]:
    if len(own) == 1:
        closing = attempt.closings.get(own[0].choices)
        if closing is None:
            kept = " ".join(f"H{i}" for i in range(depth))
            yield f"clear - {kept}. tauto." if depth else "tauto."
        else:
            yield from _contradiction(closing)
        return
    condition, if_true, if_false = _split(own, depth)
    yield _case_split(condition, depth)
    for branch in (if_true, if_false):
        first, *others = _proof(attempt, branch, depth + 1)
        lines = [f"{{ {first}", *(f"  {line}" for line in others)]
        yield from lines[:-1]
        yield f"{lines[-1]} }}"


def _case_split(condition: Term, depth: int) -> str:
    """Hᵢ is the condition or its denial, and Eᵢ says the same in numbers."""
    own = f"H{depth}"
    if condition.op in ("below", "same"):
        lemma = f"{condition.op}_cases l C HC {_text(condition.args[0])} {_text(condition.args[1])}"
        return f"destruct ({lemma}) as [{own} | [{own} E{depth}]]."
    if condition.op == "same word":
        lemma = f"word_cases l C HC {' '.join(map(_text, condition.args))} ltac:(side) ltac:(side)"
        return f"destruct ({lemma}) as [[{own} E{depth}] | [{own} E{depth}]]."
    either = _text(Term("or", condition, _denied(condition)))
    return f"assert {either} as [{own} | {own}] by lia."


def _contradiction(closing: Closing) -> Iterator[str]:
    yield "exfalso."
    for word in _words_to_take(closing):
        fact = closing.laws.new_words[word]
        name = _text(word)
        if fact.law in ATTAINED:
            yield f"take {name} (law_{fact.law} l C HC {' '.join(map(_text, fact.about))})."
        else:
            yield f"take {name} E{fact.about[0]}."
    for fact in closing.used:
        if fact.law == EVERYWHERE:
            number, word = fact.about
            yield f"use (H{number} {_text(word)})."
        elif fact.is_a_law and fact.law not in ATTAINED:
            yield f"use ({' '.join([f'law_{fact.law}', 'l C HC', *map(_text, fact.about)])})."
    yield "lia."


def _words_to_take(closing: Closing) -> list[Term]:
    """The new words that the proof names, with those that they come from, in their order."""
    named = {
        part
        for fact in closing.used
        for x in (fact.formula, *fact.about)
        for part in terms.parts(x)
    }
    for word, fact in reversed(closing.laws.new_words.items()):
        if word in named:
            named.update(terms.parts(fact.formula))
    return [word for word in closing.laws.new_words if word in named]
