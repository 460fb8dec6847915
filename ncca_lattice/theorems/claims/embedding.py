"""Theorem 5, in parts: the map e(m(a, k)) = m(η(a), nk), extended by joins."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import sympy

from ...flows.distance import spread
from ...flows.notation import Term
from ...flows.tables import is_term, table_dtype
from ...flows.words import Word, letters, place_values
from ...lattice.lattice import FlowLattice
from ...support.integers import Array
from .. import formula, oracle
from ..claim import Check, Claim, Failure
from ..describe import compare, first_true, name_of, show, word_at
from ..formula import Algebra, Statement
from ..repair import find_embedding
from ..variables import FACTOR, FACTORS, TABLES, TERM, WORD, flow_count, words

Map = Callable[[Array], Array]


def _eta(length: int, C: int, n: int) -> Array:
    """For each word's index, that of the word with its letters multiplied by n."""
    result: Array = (
        n * letters(np.arange((C + 1) ** length), length, C) @ place_values(length, n * C)
    )
    return result


def embedded(F: FlowLattice, n: int, tables: Array) -> Array:
    """The paper's e on a block of flows, which may repeat."""
    rows = np.ascontiguousarray(tables).view(f"V{tables[0].nbytes}").ravel()
    _, first, position = np.unique(rows, return_index=True, return_inverse=True)
    flows = tables[first]
    peaks = np.zeros((len(flows), (n * F.C + 1) ** F.ell), table_dtype(F.ell, n * F.C))
    peaks[:, _eta(F.ell, F.C, n)] = n * flows.astype(int) * is_term(flows, F.C)
    result: Array = spread(peaks, n * F.C)[position]
    return result


def _of_one(faults: Callable[..., Array], finding: str) -> Callable[..., Failure | None]:
    def test(F: FlowLattice, f: Array, n: int) -> Failure | None:
        image = embedded(F, n, f)
        if at := first_true(faults(F, n, f, image)):
            name, its_image = name_of(f[at[0]], F.ell, F.C), name_of(image[at[0]], F.ell, n * F.C)
            text = f"with n = {n}, the image {its_image} of {name} {finding}."
            return Failure(text, (show(name, F.C),))
        return None

    return test


def _no_flow(F: FlowLattice, n: int, f: Array, image: Array) -> Array:
    return ~oracle.are_flows(image, F.ell, n * F.C)


def _not_scaled(F: FlowLattice, n: int, f: Array, image: Array) -> Array:
    return np.asarray(image[:, _eta(F.ell, F.C, n)] != n * f.astype(int))


def _not_simulated(F: FlowLattice, n: int, f: Array, image: Array) -> Array:
    large = oracle.rules_of(image, F.ell, n * F.C)[:, _eta(F.ell + 1, F.C, n)]
    return np.asarray(large != n * oracle.rules_of(f, F.ell, F.C).astype(int))


def _keeps_relation(
    relation: Any, sign: str, F: FlowLattice, f: Array, g: Array, n: int
) -> Failure | None:
    after = relation(embedded(F, n, f), embedded(F, n, g)).all(axis=1)
    if at := first_true(relation(f, g).all(axis=1) != after):
        first, second = (name_of(x[at[0]], F.ell, F.C) for x in (f, g))
        text = f"with n = {n}, e changes whether {first} {sign} {second}."
        return Failure(text, (compare(first, second, F.C),))
    return None


def _keeps(
    sign: str, F: FlowLattice, f: Array, g: Array, n: int, e: Map | None = None
) -> Failure | None:
    e = e or functools.partial(embedded, F, n)
    operation = np.minimum if sign == "∧" else np.maximum
    before, after = e(operation(f, g)), operation(e(f), e(g))
    if at := first_true(before != after):
        pair = np.array([f[at[0]], g[at[0]]])
        first, second, both = (name_of(x, F.ell, F.C) for x in (*pair, operation(*pair)))
        images = [name_of(x, F.ell, n * F.C) for x in (*e(pair), before[at[0]])]
        text = (
            f"with n = {n}, f = {first} and g = {second}, f {sign} g = {both}. At the word "
            f"{word_at(at[1], F.ell, n * F.C)}, e(f {sign} g) = {images[2]} is {before[at]}, but "
            f"e(f) {sign} e(g) is {after[at]}."
        )
        large = compare(images[0], images[1], n * F.C), show(images[2], n * F.C)
        return Failure(text, (compare(first, second, F.C), *large))
    return None


def _exists(F: FlowLattice, n: int) -> Failure | None:
    embedding = find_embedding(F.ell, F.C, n)
    if embedding is None:
        return Failure(f"with n = {n} there is no such map.")
    flows = np.concatenate(list(F.tables()))
    images = np.array([embedding(f).table for f in F], table_dtype(F.ell, n * F.C))
    if _no_flow(F, n, flows, images).any() or _not_scaled(F, n, flows, images).any():
        return Failure(f"with n = {n}, the map that was found does not give scaled flows.")
    row_of = {table.tobytes(): row for row, table in enumerate(flows)}

    def e(tables: Array) -> Array:
        return images[[row_of[table.tobytes()] for table in tables]]

    for pairs in np.array_split(np.triu_indices(len(flows)), len(flows) ** 2 // 20_000 + 1, axis=1):
        for sign in "∧∨":
            if failure := _keeps(sign, F, flows[pairs[0]], flows[pairs[1]], n, e):
                return failure
    return None


def _scales(s: Algebra, term: Term, b: Word, n: int) -> Any:
    a, k = term
    small = s.m(a, k, b)
    return s.m([n * x for x in a], n * k, [n * x for x in b], n * s.C) == n * small


def _scaling_terms(ell: int) -> Iterator[tuple[str, Any]]:
    (C, n), a, b = sympy.symbols("C n"), sympy.symbols(f"a:{ell}"), sympy.symbols(f"b:{ell}")
    scaled = formula.factorisations([n * x for x in a], [n * x for x in b], n * C)
    for (cut, equal, loss), large in zip(formula.factorisations(a, b, C), scaled, strict=True):
        for x, y in zip((loss, *equal), (large[2], *large[1]), strict=True):
            yield f"|u|, |v|, |u′| = {cut}", y - n * x


def _image_size(F: FlowLattice) -> int:
    return int((max(FACTORS) * F.C + 1) ** F.ell)


def _each(faults: Callable[..., Array], finding: str) -> Check:
    return Check((TABLES, FACTOR), _of_one(faults, finding), lambda F: _image_size(F) * F.ell / 20)


def _pairs(test: Callable[..., Failure | None], *first: Any) -> Check:
    cost = lambda F: 0.6 + words(F) / 40 + _image_size(F) / 1000  # noqa: E731
    return Check((TABLES, TABLES, FACTOR), functools.partial(test, *first), cost)


def _part(name: str, wording: str, check: Check) -> Claim:
    return Claim(f"embedding.{name}", "Theorem 5", wording, exhaustive=check, hypothesis=check)


_SCALES = Statement((TERM, WORD, FACTOR), _scales)

CLAIMS = (
    _part("flows", "e(f) is a flow of F(ℓ,nC).", _each(_no_flow, "is no flow")),
    Claim(
        "embedding.scales",
        "Theorem 5",
        "e(f)(η(b)) = n·f(b). (All methods but the exhaustive one take f minimal.)",
        exhaustive=_each(_not_scaled, "has not n times its values"),
        hypothesis=_SCALES.check(),
        z3=_SCALES,
        sympy=_scaling_terms,
    ),
    _part("injective", "e(f) = e(g) iff f = g.", _pairs(_keeps_relation, np.equal, "=")),
    _part("order", "e(f) ≤ e(g) iff f ≤ g.", _pairs(_keeps_relation, np.less_equal, "≤")),
    _part("joins", "e(f ∨ g) = e(f) ∨ e(g).", _pairs(_keeps, "∨")),
    Claim(
        "embedding.meets",
        "Theorem 5, as its proof has it",
        "e(f ∧ g) = e(f) ∧ e(g).",
        exhaustive=_pairs(_keeps, "∧"),
        hypothesis=_pairs(_keeps, "∧"),
        false_in=lambda ell, C: ell > 2 or (ell == 2 and C > 1),
    ),
    _part(
        "simulates",
        "The rule of e(f) maps η(u) to n·φ(u), and so simulates the rule of f.",
        _each(_not_simulated, "does not simulate it"),
    ),
    Claim(
        "embedding.exists",
        "Theorem 5, with another map",
        "Some injective lattice homomorphism has e(f)(η(b)) = n·f(b). (A solver finds it, and it "
        "is then checked on all pairs of flows.)",
        exhaustive=Check(
            (FACTOR,),
            _exists,
            lambda F: 1.3 * (flow_count(F) or math.inf) ** 2,
            covers=lambda F: math.comb(F.count() + 1, 2),
        ),
    ),
)
