"""Theorem 5, in parts: for the paper's map `embed`, and for the bag map `bagged`."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...flows import reference
from ...flows import tables as table_code
from ...flows.flow import FlowSum, MinFlow
from ...flows.notation import Term
from ...flows.words import Word, all_words, spell, word_index
from ...lattice.lattice import FlowLattice
from ...support.integers import Array
from .. import formula, oracle, rows, under_test
from ..claim import Check, Claim, Failure, Statement
from ..counterexamples import about_flow, about_pair, compare, first_true, show, word_at
from ..embedding import find_embedding
from ..formula import Algebra, on_numbers
from ..under_test import Pairs
from ..variables import FACTOR, FACTORS, RADIUS, TABLES, TERM, WORD, of_each_flow, of_each_pair


class Map(NamedTuple):
    """An embedding, as users call it on one flow and as block code."""

    one: Callable[[FlowSum, int], FlowSum]
    block: Callable[[FlowLattice, Array, int], Array]

    def images(self, F: FlowLattice, tables: Array, n: int) -> Array:
        return under_test.on_flows(
            F, tables, lambda f: self.one(f, n).table, lambda: self.block(F, tables, n)
        )


@functools.lru_cache(maxsize=2**10)
def _embedded_term(a: Word, k: int, C: int, n: int) -> Array:
    return MinFlow(a, k, C=C).embed(n).table


def _embedded(F: FlowLattice, tables: Array, n: int) -> Array:
    peaks = tables * table_code.is_term(tables, F.C)
    return oracle.joined(peaks, F.ell, F.C, functools.partial(_embedded_term, C=F.C, n=n))


_PAPER = Map(lambda f, n: f.embed(n), _embedded)
_BAGS = Map(lambda f, n: f.bagged(n), lambda F, tables, n: table_code.bagged(tables, F.ell, F.C, n))


@functools.lru_cache(maxsize=128)
def _eta(length: int, C: int, n: int) -> Array:
    """For each word's index, that of the word with its letters multiplied by n."""
    return np.array([word_index(tuple(n * x for x in a), n * C) for a in all_words(length, C)])


def _gives_flows(e: Map, F: FlowLattice, f: Array, n: int) -> Failure | None:
    faults = ~oracle.are_flows(e.images(F, f, n), F.ell, n * F.C)
    return about_flow(F, f, faults, f"with n = {n}, the image of {{}} is no flow.")


def _scales_all(e: Map, F: FlowLattice, f: Array, n: int) -> Failure | None:
    faults = e.images(F, f, n)[:, _eta(F.ell, F.C, n)] != n * f.astype(np.int16)
    return about_flow(F, f, faults, f"with n = {n}, the image of {{}} has not n times its values.")


def _simulates(e: Map, F: FlowLattice, f: Array, n: int) -> Failure | None:
    large = oracle.rules_of(e.images(F, f, n), F.ell, n * F.C, windows=_eta(F.ell + 1, F.C, n))
    faults = large != n * oracle.rules_of(f, F.ell, F.C).astype(np.int16)
    return about_flow(F, f, faults, f"with n = {n}, the image of {{}} does not simulate it.")


def _above_the_papers(F: FlowLattice, f: Array, n: int) -> Failure | None:
    faults = _BAGS.images(F, f, n) < _PAPER.images(F, f, n)
    return about_flow(F, f, faults, f"with n = {n}, the paper's image of {{}} is not the lower.")


def _keeps_shifts(F: FlowLattice, r2: int, n: int) -> Failure | None:
    """The identity rule with r2 cells to the right has the left flow #b₂."""
    identity = FlowSum.from_table(oracle.contents(F.ell, F.C, r2), C=F.C)
    if np.array_equal(identity.bagged(n).table, oracle.contents(F.ell, n * F.C, r2)):
        return None
    return Failure(f"with n = {n}, {identity} becomes {identity.bagged(n)}.")


@functools.lru_cache(maxsize=128)
def _images(e: Map, pairs: Pairs, n: int) -> Array:
    tables = np.array([e.one(f, n).table for f in pairs.flows])
    return tables.astype(np.min_scalar_type(-int(abs(tables).max()) - 1))


def _keeps_relation(e: Map, sign: str, F: FlowLattice, pairs: Pairs, n: int) -> Failure | None:
    before = oracle.order_of(pairs.tables)
    after = oracle.order_of(_images(e, pairs, n))
    if sign == "=":
        before = before & before.T
        after = after & after.T
    at = first_true(before != after)
    if at:
        f, g = (pairs.flows[i] for i in at)
        return about_pair(f, g, f"e with n = {n} changes whether f {sign} g")
    return None


def _keeps(e: Map, sign: str, F: FlowLattice, pairs: Pairs, n: int) -> Failure | None:
    if sign == "∧":
        places = pairs.meet
        pointwise: np.ufunc = np.minimum
    else:
        places = pairs.join
        pointwise = np.maximum
    images = _images(e, pairs, n)
    for i, row in enumerate(places):
        before = images[row]
        after = pointwise(images[i], images[: len(row)])
        at = first_true(before != after)
        if at:
            f, g, both = (pairs.flows[x] for x in (i, at[0], row[at[0]]))
            text = (
                f"with n = {n}, f = {f} and g = {g}, f {sign} g = {both}. At the word "
                f"{word_at(at[1], F.ell, n * F.C)}, e(f {sign} g) = {e.one(both, n)} is "
                f"{before[at]}, but e(f) {sign} e(g) is {after[at]}."
            )
            large = [str(e.one(x, n)) for x in (f, g, both)]
            replay = compare(str(f), str(g), F.C), compare(large[0], large[1], n * F.C)
            return Failure(text, (*replay, show(large[2], n * F.C)), (f, g, n))
    return None


def _exists(F: FlowLattice, pairs: Pairs, n: int) -> Failure | None:
    embedding = find_embedding(F.ell, F.C, n)
    e = Map(lambda f, n: embedding(f), _BAGS.block)
    return (
        _gives_flows(e, F, pairs.tables, n)
        or _scales_all(e, F, pairs.tables, n)
        or _keeps(e, "∧", F, pairs, n)
        or _keeps(e, "∨", F, pairs, n)
    )


def _scales(s: Algebra, term: Term, b: Word, n: int) -> Any:
    a, k = term
    small = s.formula(a, k, b)
    return s.m([n * x for x in a], n * k, [n * x for x in b], n * s.C) == n * small


def _scaling_terms(ell: int) -> Iterator[tuple[str, Any]]:
    import sympy

    C, n = sympy.symbols("C n")
    a = sympy.symbols(f"a:{ell}")
    b = sympy.symbols(f"b:{ell}")
    scaled = formula.factorisations([n * x for x in a], [n * x for x in b], n * C)
    for (cut, equal, loss), large in zip(formula.factorisations(a, b, C), scaled, strict=True):
        for x, y in zip((loss, *equal), (large[2], *large[1]), strict=True):
            yield f"|u|, |v|, |u′| = {cut}", y - n * x


def _scales_by_name(F: FlowLattice, term: Term, b: Word, n: int) -> Failure | None:
    m = MinFlow(*term, C=F.C)
    if m.embed(n)([n * x for x in b]) == n * reference.algorithm1(*term, b, F.C):
        return None
    text = f"with n = {n}, {m.embed(n)} has not n times the value of {m} at {spell(b, F.C)}."
    return Failure(text, (show(str(m), F.C),))


def _image_size(F: FlowLattice) -> int:
    return int((max(FACTORS) * F.C + 1) ** F.ell)


def _each(test: Callable[..., Failure | None], *first: Any) -> Check:
    return of_each_flow((TABLES, FACTOR), functools.partial(test, *first), _image_size)


def _pairs(test: Callable[..., Failure | None], *first: Any) -> Check:
    return of_each_pair((FACTOR,), functools.partial(test, *first), _image_size)


def _parts(e: Map, prefix: str, place: str) -> dict[str, Claim]:
    parts = {
        "flows": ("e(f) is a flow of F(ℓ,nC).", _each(_gives_flows, e)),
        "scales": ("e(f)(η(b)) = n·f(b).", _each(_scales_all, e)),
        "injective": ("e(f) = e(g) iff f = g.", _pairs(_keeps_relation, e, "=")),
        "order": ("e(f) ≤ e(g) iff f ≤ g.", _pairs(_keeps_relation, e, "≤")),
        "joins": ("e(f ∨ g) = e(f) ∨ e(g).", _pairs(_keeps, e, "∨")),
        "meets": ("e(f ∧ g) = e(f) ∧ e(g).", _pairs(_keeps, e, "∧")),
        "simulates": (
            "The rule of e(f) maps η(u) to n·φ(u), and so simulates the rule of f.",
            _each(_simulates, e),
        ),
    }
    return {
        name: Claim(
            f"{prefix}.{name}",
            place,
            wording,
            exhaustive=check,
            hypothesis=check,
            row=rows.EMBEDDING,
        )
        for name, (wording, check) in parts.items()
    }


_SCALES = Statement((TERM, WORD, FACTOR), _scales)
_OF_THE_PAPER = _parts(_PAPER, "embedding", "Theorem 5")
_OF_THE_PAPER["scales"] = replace(
    _OF_THE_PAPER["scales"],
    wording="e(f)(η(b)) = n·f(b). (All methods but the exhaustive one take f minimal.)",
    hypothesis=replace(on_numbers(_SCALES), test=_scales_by_name),
    z3=_SCALES,
    sympy=_scaling_terms,
)
_OF_THE_PAPER["meets"] = replace(
    _OF_THE_PAPER["meets"],
    place="Theorem 5, as its proof has it",
    false_in=lambda ell, C: ell > 2 or (ell == 2 and C > 1),
    row=rows.LOST_MEET,
    coq=("Papers_map_loses_a_meet",),
)
_WITH_BAGS = "Theorem 5, with the bag map"
_OF_THE_BAGS = _parts(_BAGS, "embedding.bags", _WITH_BAGS)
for _name in ("flows", "scales", "injective", "joins", "meets"):
    _OF_THE_BAGS[_name] = replace(_OF_THE_BAGS[_name], coq=("Embedding",))
_SHIFTS = Check((RADIUS, FACTOR), _keeps_shifts, _image_size, could_fail=lambda F, r2, n: r2 > 0)

CLAIMS = (
    *_OF_THE_PAPER.values(),
    Claim(
        "embedding.exists",
        _WITH_BAGS,
        "Some injective lattice homomorphism has e(f)(η(b)) = n·f(b): that of `find_embedding`.",
        exhaustive=_pairs(_exists),
        row=rows.EMBEDDING,
        coq=("Embedding",),
    ),
    *_OF_THE_BAGS.values(),
    Claim(
        "embedding.bags.shifts",
        _WITH_BAGS,
        "e keeps the identity rule of each r2, and so also the bottom and the top.",
        exhaustive=_SHIFTS,
        hypothesis=_SHIFTS,
        row=rows.EMBEDDING,
    ),
    Claim(
        "embedding.bags.above",
        _WITH_BAGS,
        "The image under the paper's map lies below that under the bag map.",
        exhaustive=_each(_above_the_papers),
        hypothesis=_each(_above_the_papers),
        row=rows.EMBEDDING,
    ),
)
