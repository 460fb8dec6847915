"""An explanation in words: as plain text, as LaTeX, and as HTML for a notebook.

The proof is worded once. In its sentences, the formulas stand between dollar signs.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from ..support.notebook import html_note, html_table
from .chains import Factorisation
from .distance import distance
from .words import Word, all_words, spell

if TYPE_CHECKING:
    from .explanation import Explanation, Step
    from .flow import FlowSum, MinFlow

_HEADINGS = ("Window", "New state of its cell", "Hence", "Or else the cell")
_LONGEST_NAME = 200  # characters
_MOST_ENTRIES = 32  # of a table that is shown
_MACROS = {"≥": r"\ge ", "≤": r"\le ", "−": "-", "·": r"\cdot ", "′": "'", "ε": r"\varepsilon "}
_MACROS |= {"#ᶜ": r"\#^c ", "#": r"\#", " v m": r" \vee m", "min": r"\min", "₁": "_1", "₂": "_2"}


class Proof(NamedTuple):
    """The value, the chain that gives its lower bound, and why the value is no more."""

    claim: str
    start: str
    rows: list[tuple[str, ...]]
    witness: str  # why the `table` bounds the value; both are empty for a large flow
    table: list[tuple[str, ...]]
    no_more: str
    formula: str  # the paper's, with its numbers; empty if no term gives the value


def proof_of(why: Explanation, f: str) -> Proof:
    """The proof, in which the flow is called `f`."""
    flow = why.flow
    term = why.term
    C = why.flow.C
    name = f"${f} = {flow}$" if len(str(flow)) <= _LONGEST_NAME else f"this flow ${f}$"
    value = f"${f}({_word(why.word, C)}) = {_number(why.value)}$"
    claim = f"For {name} and $C = {C}$, the value is {value}."
    if term is None or why.factorisation is None:
        start = f"No flow is lower there. Every flow has ${f}({_word((0,) * flow.ell, C)}) = 0$."
        reason = _at_its_lowest(why, f)
        formula = ""
    else:
        said = f"${f}({_word(term.word, C)}) ≥ {_number(term.k)}$"
        start = f"It is no less. The term ${term}$ says {said}."
        reason, formula = _by_the_formula(why, term, why.factorisation)
    if why.steps:
        start += " Each window hands the bound on, since its cell, in brackets, must keep a state"
        start += f" from $0$ to ${C}$."
    rows = [_row(step, flow, f) for step in why.steps]
    if (C + 1) ** flow.ell > _MOST_ENTRIES:
        return Proof(claim, start, rows, "", [], f"It is no more: {reason}", formula)
    witness = (
        f"It is no more. The flow ${f}$ is the least one that has its terms, and the table $h$ has "
        f"them too. Each window keeps its cell from $0$ to ${C}$ under $h$, so $h$ is a flow, and "
        f"${f}({_word(why.word, C)}) ≤ h({_word(why.word, C)}) = {_number(why.value)}$."
    )
    return Proof(claim, start, rows, witness, _table(flow), f"Without a table: {reason}", formula)


def _table(flow: FlowSum) -> list[tuple[str, ...]]:
    entries = [f"$h({_word(a, flow.C)}) = {_number(flow(a))}$" for a in all_words(flow.ell, flow.C)]
    columns = 3 if len(entries) % 3 == 0 else 4
    entries += [""] * (-len(entries) % columns)
    return [tuple(entries[at : at + columns]) for at in range(0, len(entries), columns)]


def _word(word: Word, C: int) -> str:
    return spell(word, C) or "ε"


def _number(value: int) -> str:
    return str(value).replace("-", "−")


def marked_window(window: Word, r1: int, C: int) -> str:
    """A window with the cell that it updates in brackets.

    >>> marked_window((1, 2, 0), r1=1, C=2)
    '1[2]0'
    """
    letters = [f"[{x}]" if i == r1 else str(x) for i, x in enumerate(window)]
    return ("." if C > 9 else "").join(letters)


def _row(step: Step, flow: FlowSum, f: str) -> tuple[str, ...]:
    window = step.window
    C = flow.C
    state = f"{window[flow.r1]} + {f}({_word(window[:-1], C)}) − {f}({_word(window[1:], C)})"
    return (
        f"${marked_window(window, flow.r1, C)}$",
        f"${state} ≤ {C}$" if step.overflows else f"${state} ≥ 0$",
        f"${f}({_word(step.word, C)}) ≥ {_number(step.bound)}$",
        "overflows" if step.overflows else "goes below 0",
    )


def _by_the_formula(
    why: Explanation, term: MinFlow, factorisation: Factorisation
) -> tuple[str, str]:
    C, r1 = term.C, term.r1
    u, _, w, u2, w2 = factorisation
    named = zip(("u", "v", "w", "u′", "w′"), factorisation, strict=True)
    parts = ", ".join(f"${name} = {_word(part, C)}$" for name, part in named)
    symbols = "k − min(|u|,|u′|)·C − #w − #ᶜw′"
    numbers = f"{min(len(u), len(u2))}·{C} − {sum(w)} − {len(w2) * C - sum(w2)}"
    if term.r2:
        symbols = f"k + #a₂{symbols[1:]} − #b₂"
        numbers = f"+ {sum(term.word[r1:])} − {numbers} − {sum(why.word[r1:])}"
        parts += f", and $a₂ = {_word(term.word[r1:], C)}$ and $b₂ = {_word(why.word[r1:], C)}$"
        parts += " lie right of the boundary"
    else:
        numbers = f"− {numbers}"
    others = "no other term gives more, and " if len(why.flow.terms) > 1 else ""
    return (
        f"{others}the paper's formula takes the best of all ways to write "
        f"${_word(term.word, C)} = uvw$ and ${_word(why.word, C)} = u′vw′$. That is {parts}:",
        f"${symbols} = {_number(term.k)} {numbers} = {_number(why.value)}$.",
    )


def _at_its_lowest(why: Explanation, f: str) -> str:
    flow = why.flow.with_r2(0)
    losses = {m: distance(m.word, why.word, C=flow.C) for m in flow.terms if m.k}
    if not losses:
        return f"${f}$ is the least of all flows."
    best = max(losses, key=lambda m: m.k - losses[m])
    term = f"${best.with_r2(why.flow.r2)}$"
    if len(losses) == 1:
        subject = f"The term {term}"
    else:
        subject = f"The term that comes nearest, {term},"
    return (
        f"no term reaches this word. {subject} stands ${best.k}$ above the "
        f"lowest value at its own word, and every chain from there loses at least ${losses[best]}$."
    )


def chain_text(why: Explanation, f: str) -> str:
    """The lower bound alone, in plain text."""
    proof = proof_of(why, f)
    return "\n".join([_plain(proof.start.partition(". ")[2]), *_columns(_headed(proof))])


def upper_bound_text(why: Explanation, f: str) -> str:
    """The upper bound alone, in plain text."""
    return "\n".join(_upper_bound(proof_of(why, f)))


def full_text(why: Explanation, f: str) -> str:
    proof = proof_of(why, f)
    table = ["", *_columns(_headed(proof))] if proof.rows else []
    return "\n".join(
        [_plain(proof.claim), "", _plain(proof.start), *table, "", *_upper_bound(proof)]
    )


def _upper_bound(proof: Proof) -> list[str]:
    if proof.witness:
        lines = [_plain(proof.witness), "", *_columns(proof.table), ""]
    else:
        lines = []
    lines.append(_plain(proof.no_more))
    if proof.formula:
        lines.append(f"  {_plain(proof.formula)}")
    return lines


def _plain(text: str) -> str:
    return text.replace("$", "")


def _headed(proof: Proof) -> list[tuple[str, ...]]:
    return [_HEADINGS, *proof.rows] if proof.rows else []


def _columns(rows: list[tuple[str, ...]]) -> list[str]:
    table = [[*map(_plain, row)] for row in rows]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return ["  " + "   ".join(map(str.ljust, row, widths)).rstrip() for row in table]


def as_html(proof: Proof) -> str:
    def table(headings: tuple[str, ...], rows: list[tuple[str, ...]]) -> str:
        if rows:
            return html_table(headings, [[*map(_plain, x)] for x in rows], longest=None)
        return ""

    def notes(*texts: str) -> str:
        return "".join(html_note(_plain(text)) for text in texts if text)

    lower = notes(proof.claim, proof.start) + table(_HEADINGS, proof.rows)
    witness = notes(proof.witness) + table((), proof.table)
    return lower + witness + notes(proof.no_more, proof.formula)


def as_latex(proof: Proof) -> str:
    """It needs no package, and fits a column of a two-column page.

    A table cannot break its lines, and words may be long. So each step is an item of a list, and
    the values of h are running text. All is set ragged, since TeX cannot part a word of digits.
    """
    steps = [
        rf"\item In {window}, the cell {or_else} unless {state}. Hence {bound}."
        for window, state, bound, or_else in proof.rows
    ]
    values = [entry for row in proof.table for entry in row if entry]
    lines = [r"\begin{flushleft}", proof.claim, proof.start]
    if steps:
        lines += [r"\begin{enumerate}", *steps, r"\end{enumerate}"]
    if values:
        lines += [proof.witness, f"The table is {', '.join(values)}."]
    lines += [r"\par\smallskip", proof.no_more, proof.formula, r"\end{flushleft}"]
    return re.sub(r"\$.*?\$", _formula, "".join(f"{line}\n" for line in lines if line))


def _formula(match: re.Match[str]) -> str:
    symbols = "|".join(map(re.escape, _MACROS))
    return re.sub(symbols, lambda symbol: _MACROS[symbol[0]], match[0]).replace("  ", " ")
