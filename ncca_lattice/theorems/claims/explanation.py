"""Not in the paper: the proofs that `explain` gives are proofs."""

from ...flows.explanation import Explanation
from ...flows.flow import FlowSum
from ...flows.words import Word, content, holes
from ..kinds import Radius
from ..oracles.flows import by_the_formula


def is_a_proof(f: FlowSum, b: Word, r2: Radius) -> bool:
    """Not in the paper: Each step of an explanation follows from its window, the chain ends at the
    value of Algorithm 1, and the factorisation gives that value. (The exhaustive method also checks
    each step on every flow that the oracle finds.)"""
    why = f.with_r2(r2).explain(b)
    left_value = why.value + content(b[f.ell - r2 :])
    if left_value != by_the_formula(f, b):
        return False
    return _chain_holds(why) and _factorisation_gives(why, left_value)


def _chain_holds(why: Explanation) -> bool:
    f = why.flow
    word, bound = ((0,) * f.ell, 0) if why.term is None else (why.term.word, why.term.k)
    for window, overflows, following, new_bound in why.steps:
        # The window's cell gets the state window[r1] + f(window[:-1]) - f(window[1:]).
        own = window[f.r1]
        if overflows:
            step = window[:-1], window[1:], bound + own - f.C
        else:
            step = window[1:], window[:-1], bound - own
        if (word, following, new_bound) != step:
            return False
        word = following
        bound = new_bound
    return (word, bound) == (why.word, why.value)


def _factorisation_gives(why: Explanation, left_value: int) -> bool:
    if why.term is None or why.factorisation is None:
        return left_value == 0
    C = why.flow.C
    u, v, w, u2, w2 = why.factorisation
    term = why.term.with_r2(0)
    if term not in why.flow.with_r2(0).terms or (u + v + w, u2 + v + w2) != (term.word, why.word):
        return False
    return left_value == term.k - min(len(u), len(u2)) * C - content(w) - holes(w2, C)
