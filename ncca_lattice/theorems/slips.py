"""Why a counterexample to one of the paper's slips is one. Each takes the statement's arguments.

A result's `case` has a minimal flow as its pair (a, k).
"""

from __future__ import annotations

import numpy as np

from ..flows.flow import FlowSum, MinFlow
from ..flows.notation import term_name
from ..flows.words import Word, complement, spell
from ..rules.rule import Rule
from .counterexamples import Failure, about_pair, compare, name_of, show, word_at
from .oracles import rules


def lost_meet(f: FlowSum, g: FlowSum, n: int) -> Failure:
    meet = f & g
    first, second, image = (x.embed(n) for x in (f, g, meet))
    pointwise = np.minimum(first.table, second.table)
    at = int((image.table != pointwise).argmax())
    text = (
        f"with n = {n}, f = {f} and g = {g}, f ∧ g = {meet}. At the word "
        f"{word_at(at, f.ell, image.C)}, e(f ∧ g) = {image} is {image.table[at]}, but e(f) ∧ e(g) "
        f"is {pointwise[at]}."
    )
    replay = (
        compare(str(f), str(g), f.C),
        compare(str(first), str(second), image.C),
        show(str(image), image.C),
    )
    return Failure(text, replay)


def not_minimal(m: MinFlow) -> Failure:
    below = rules.strictly_below(rules.all_flows(m.ell, m.C), m.table)
    lower = name_of(below[0], m.ell, m.C)
    replay = compare(lower, str(m), m.C)
    return Failure(f"{lower} lies strictly below {m}.", (replay,), ((m.word, m.k),))


def wrong_two_sided_value(m: MinFlow, r2: int) -> Failure:
    name = term_name(m.word, m.k, m.C, r2)
    k = m.with_r2(r2).k
    least = rules.least_flow(m.word, k, m.C, r2)
    printed = rules.formula_table(m.word, k, m.C) - sum(m.word[m.ell - r2 :])
    at = int((least != printed).argmax())
    word = word_at(at, m.ell, m.C)
    text = f"{name} is {least[at]} at the word {word}, but the formula gives {printed[at]}."
    return Failure(text, (show(name, m.C),), ((m.word, m.k), r2))


def another_rule(m: MinFlow, r2: int) -> Failure:
    k = m.with_r2(r2).k
    two_sided = term_name(m.word, m.k, m.C, r2)
    left = term_name(m.word, k, m.C)
    first = rules.rules_of(rules.least_flow(m.word, k, m.C, r2)[None], m.ell, m.C, r2)[0]
    second = Rule(MinFlow(m.word, k, C=m.C)).table
    at = int((first != second).argmax())
    window = word_at(at, m.ell + 1, m.C)
    text = f"on the window {window}, {two_sided} gives {first[at]} and {left} gives {second[at]}."
    return Failure(text, (compare(two_sided, left, m.C),), ((m.word, m.k), r2))


def no_move(f: FlowSum) -> Failure:
    return Failure(f"{f} can move neither up nor down.", (show(str(f), f.C),), (f.table,))


def removes_itself(m: MinFlow) -> Failure:
    name = term_name(m.word, m.k, m.C)
    text = f"the terms that remain of {name} are none at all."
    return Failure(text, (show(name, m.C),), ((m.word, m.k),))


def needless_member(f: FlowSum, g: FlowSum, h: FlowSum) -> Failure:
    return about_pair(f, g, f"these and {h} are an antichain, but f ∨ g already is the join of all")


def no_such_flow(m: MinFlow, b: Word) -> Failure:
    name = term_name(m.word, m.k, m.C)
    other = complement(b, m.C)
    text = (
        f"for {name} and b = {spell(b, m.C)}, the right side needs {term_name(other, m.k, m.C)}, "
        f"but no flow is above {sum(other)} at that word."
    )
    return Failure(text, (show(name, m.C),), ((m.word, m.k), b))


def no_single_k(f: FlowSum) -> Failure:
    return Failure(f"no single k gives the values of {f}.", (show(str(f), f.C),))
