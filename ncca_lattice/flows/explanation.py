"""`Explanation`: why a flow has its value at a word."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from ..support.errors import excerpt
from .chains import Factorisation, best_cut, chain, chain_from_nothing
from .notation import Term
from .proof_text import as_html, as_latex, full_text, proof_of
from .terms import cones_at
from .words import Word, spell

if TYPE_CHECKING:
    from .flow import FlowSum, MinFlow


class Step(NamedTuple):
    """Unless f(word) ≥ bound, the cell of the window `overflows`, or else goes below 0."""

    window: Word
    overflows: bool
    word: Word
    bound: int


@dataclass(frozen=True, repr=False)
class Explanation:
    """The value of a flow at a word, with a proof that can be checked by hand.

    `FlowSum.explain` makes one. `str` gives the proof in words, and a notebook shows a table.

    Attributes
    ----------
    flow : FlowSum
        The flow. If it is two-sided, so are all values.
    word : tuple of int
        The word.
    value : int
        The flow's value there.
    term : MinFlow or None
        The term of the flow that forces the value. None if the value is the lowest that any flow
        has there, which is where the left flow is 0.
    factorisation : tuple of five words, or None
        The u, v, w, u′, w′ that win in the paper's formula for that term.
    steps : tuple
        For each window of the chain, a named tuple `(window, overflows, word, bound)`: unless
        f(word) ≥ bound, the window's cell overflows, or else goes below 0. The chain starts at the
        term's word, or without a term at 0…0.
    """

    flow: FlowSum
    word: Word
    value: int
    term: MinFlow | None
    factorisation: Factorisation | None
    steps: tuple[Step, ...]

    @property
    def path(self) -> list[Word]:
        """The words from the term's to this one, each one arc from the last; [] without a term."""
        if self.term is None:
            return []
        return [self.term.word, *(step.word for step in self.steps)]

    @property
    def latex(self) -> str:
        """The proof as a paragraph of LaTeX, which needs no package."""
        return as_latex(proof_of(self, "f"))

    def __str__(self) -> str:
        return full_text(self, "f")

    def __repr__(self) -> str:
        word = spell(self.word, self.flow.C)
        name = excerpt(str(self.flow))
        return f"<Explanation of f({word}) = {self.value} for f = {name}>"

    def _repr_pretty_(self, printer: object, cycle: bool) -> None:
        printer.text(str(self))  # type: ignore[attr-defined]

    def _repr_html_(self) -> str:
        return as_html(proof_of(self, "f"))


def explained(flow: FlowSum, antichain: Sequence[Term], word: Word) -> Explanation:
    """Of the terms that force the value, it takes one with a chain of the fewest windows."""
    C, r1 = flow.C, flow.r1
    reach = cones_at(antichain, word, C)
    left = max([0, *reach])
    if left:
        winners = (i for i, own in enumerate(reach) if own == left)
        cuts = {i: best_cut(antichain[i][0], word, C) for i in winners}
        best = min(cuts, key=lambda i: cuts[i].arcs)
        term = flow.terms[best]
        start, bound = antichain[best]
        factorisation = cuts[best].factorisation(start, word)
        arcs = chain(factorisation, C)
    else:
        term = None
        factorisation = None
        bound = 0
        arcs = chain_from_nothing(word)
    steps = []
    for arc in arcs:
        bound -= arc.length(C)
        steps.append(Step(arc.window, arc.is_forward, arc.end, bound - sum(arc.end[r1:])))
    return Explanation(flow, word, left - sum(word[r1:]), term, factorisation, tuple(steps))
