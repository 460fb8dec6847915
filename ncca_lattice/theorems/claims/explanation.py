"""Not in the paper: the proofs that `explain` gives are proofs."""

from __future__ import annotations

from functools import partial

from ...flows.explanation import Explanation
from ...flows.flow import FlowSum
from ...flows.words import Word, spell, word_index
from ...lattice.lattice import FlowLattice
from .. import oracle, rows
from ..claim import Check, Claim, Failure
from ..variables import FLOW, RADIUS, WORD


def _is_a_proof(
    has_oracle: bool, F: FlowLattice, flow: FlowSum, b: Word, r2: int
) -> Failure | None:
    why = flow.with_r2(r2).explain(b)
    fault = _fault_in_the_chain(why, has_oracle) or _fault_in_the_value(why)
    if fault:
        replay = f'ncca-lattice explain "{why.flow}" "{spell(b, F.C)}" --C {F.C}'
        return Failure(f"in the explanation of {why.flow} at {spell(b, F.C)}, {fault}.", (replay,))
    return None


def _fault_in_the_chain(why: Explanation, has_oracle: bool) -> str:
    f = why.flow
    C = why.flow.C
    word, bound = ((0,) * f.ell, 0) if why.term is None else (why.term.word, why.term.k)
    for window, overflows, following, new_bound in why.steps:
        # The window's cell gets the state window[r1] + f(window[:-1]) - f(window[1:]).
        own = window[f.r1]
        ends = (window[:-1], window[1:])
        follows = (ends, bound + own - C) if overflows else (ends[::-1], bound - own)
        if ((word, following), new_bound) != follows:
            return f"the step of the window {spell(window, C)} does not follow"
        if (
            has_oracle
            and oracle.least_flow(word, bound, C, f.r2)[word_index(following, C)] < new_bound
        ):
            return f"some flow breaks the step of the window {spell(window, C)}"
        word = following
        bound = new_bound
    if (word, bound) == (why.word, why.value):
        return ""
    return "the chain does not end at the value"


def _fault_in_the_value(why: Explanation) -> str:
    C = why.flow.C
    b = why.word
    terms = why.flow.with_r2(0).terms
    left = why.value + sum(b[why.flow.r1 :])
    if left != max(oracle.formula(m.word, m.k, b, C) for m in terms):
        return "the value is not that of Algorithm 1"
    if why.term is None or why.factorisation is None:
        return "no term is named" if left > 0 else ""
    u, v, w, u2, w2 = why.factorisation
    term = why.term.with_r2(0)
    formula = term.k - min(len(u), len(u2)) * C - sum(w) - (len(w2) * C - sum(w2))
    is_right = term in terms and (u + v + w, u2 + v + w2, formula) == (term.word, b, left)
    return "" if is_right else "the factorisation does not give the value"


def _has_a_chain(F: FlowLattice, flow: FlowSum, b: Word, r2: int) -> bool:
    return flow(b) > 0 and all(m.word != b for m in flow.terms)


CLAIMS = (
    Claim(
        "explanation",
        "Not in the paper",
        "Each step of an explanation follows from its window, the chain ends at the value of "
        "Algorithm 1, and the factorisation gives that value. (The exhaustive method also checks "
        "each step on every flow that the oracle finds.)",
        exhaustive=Check((FLOW, WORD, RADIUS), partial(_is_a_proof, True)),
        hypothesis=Check(
            (FLOW, WORD, RADIUS), partial(_is_a_proof, False), could_fail=_has_a_chain
        ),
        row=rows.POSET,
    ),
)
