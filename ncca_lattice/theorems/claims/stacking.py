"""Not in the paper: stacking a flow of F(ℓ,D) on one of F(ℓ,C)."""

from __future__ import annotations

import functools

import numpy as np

from ...flows.flow import FlowSum
from ...flows.words import Word, word_index
from ...lattice.lattice import FlowLattice
from ...support.integers import Array
from .. import oracle, rows
from ..claim import Check, Claim, Draw, Failure, Variable
from ..counterexamples import about_pair, first_true, show
from ..under_test import Pairs
from ..variables import FLOW, draw_flow, flow_count, of_each_pair, words


def _upper_lattices(F: FlowLattice) -> list[FlowLattice]:
    return [FlowLattice(F.ell, D) for D in ((1, 2) if F.ell + F.C <= 3 else (1,))]


def _upper_count(F: FlowLattice) -> int | None:
    counts = [flow_count(G) for G in _upper_lattices(F)]
    return None if None in counts else sum(x or 0 for x in counts)


def _draw_upper(draw: Draw, F: FlowLattice, near: Word) -> FlowSum:
    D = 1 + draw.up_to(1 if F.ell < 5 else 0)
    return draw_flow(draw, FlowLattice(F.ell, D), draw.letters(F.ell, D))


_UPPER = Variable(
    _upper_count,
    lambda F: [g for G in _upper_lattices(F) for g in G],
    _draw_upper,
)


@functools.lru_cache(maxsize=32)
def _parts(length: int, C: int, D: int) -> tuple[Array, Array]:
    """For each word over 0..C+D, the indices of its lower and of its upper part."""
    cells = np.indices((C + D + 1,) * length).reshape(length, (C + D + 1) ** length)
    lower = np.minimum(cells, C)
    zero = np.zeros(cells.shape[1], int)
    return zero + word_index(tuple(lower), C), zero + word_index(tuple(cells - lower), D)


def _sum_of_rules(F: FlowLattice, f: FlowSum, g: FlowSum) -> Failure | None:
    stack = f.stack(g)
    lower, upper = _parts(F.ell + 1, F.C, g.C)
    rule, first, second = (oracle.rules_of(x.table[None], F.ell, x.C)[0] for x in (stack, f, g))
    is_sum = np.array_equal(rule, first[lower] + second[upper])
    if is_sum and stack.C == F.C + g.C and stack.table[0] == 0:
        return None
    text = f"the rule of {f} with {g} of F({F.ell},{g.C}) on top is not the sum of their rules."
    return Failure(text, (show(str(f), F.C), show(str(g), g.C)))


def _embeds(F: FlowLattice, pairs: Pairs) -> Failure | None:
    small = _parts(F.ell, F.C, 1)[1] == 0  # the words over 0..C
    for g in (FlowLattice(F.ell, 1).bottom, FlowLattice(F.ell, 1).top):
        images = np.array([f.stack(g).table for f in pairs.flows], np.int16)
        at = first_true(images[:, small] != pairs.tables)
        if at:
            return about_pair(pairs.flows[at[0]], pairs.flows[at[0]], f"f is lost under {g}")
        for places, pointwise in ((pairs.meet, np.minimum), (pairs.join, np.maximum)):
            for i, row in enumerate(places):
                at = first_true(images[row] != pointwise(images[i], images[: len(row)]))
                if at:
                    finding = f"stacking {g} on them does not keep their {pointwise.__name__}"
                    return about_pair(pairs.flows[i], pairs.flows[at[0]], finding)
    return None


_SUM = Check((FLOW, _UPPER), _sum_of_rules, could_fail=lambda F, f, g: f.rank > 0 < g.rank)
_EMBEDS = of_each_pair((), _embeds, lambda F: words(FlowLattice(F.ell, F.C + 1)))
CLAIMS = (
    Claim(
        "stacking",
        "Not in the paper",
        "f.stack(g) is the flow of the sum of f's rule on the lower parts of the cells and g's on "
        "the upper parts. (g lies in F(ℓ,1), or in a small case also in F(ℓ,2).)",
        exhaustive=_SUM,
        hypothesis=_SUM,
        row=rows.ALGEBRA,
        coq=("Stacking",),
    ),
    Claim(
        "stacking.embeds",
        "Not in the paper",
        "For a fixed g, f ↦ f.stack(g) keeps meets and joins, and f's values on its own words. "
        "(g is the bottom or the top of F(ℓ,1).)",
        exhaustive=_EMBEDS,
        hypothesis=_EMBEDS,
        row=rows.ALGEBRA,
        coq=("Stacking",),
    ),
)
