"""Reciprocity for joins, reflection and conjugation, on arrays."""

from __future__ import annotations

import functools

import numpy as np

from ...flows import tables as table_code
from ...flows.words import Word, all_words, complement
from ...lattice.lattice import FlowLattice
from ...support.integers import Array
from ..claims import (
    reciprocity,
    symmetry,
)
from ..counterexamples import (
    Failure,
    about_flow,
)
from ..oracles import rules
from ..oracles.flows import (
    mirrored_windows,
    swapped_windows,
)
from . import under_test
from .blocks import (
    OF_EACH_FLOW,
    TABLES,
)
from .check import speeds_up


@functools.lru_cache(maxsize=2**10)
def _reciprocal_table(a: Word, k: int, C: int) -> Array:
    others = (complement(b, C) for b in all_words(len(a), C))
    return np.array([rules.formula(other, k, complement(a, C), C) for other in others])


@speeds_up(reciprocity.for_joins, TABLES, effort=OF_EACH_FLOW)
def _joins_everywhere(F: FlowLattice, tables: Array) -> Failure | None:
    peaks = under_test.terms_of_flows(F, tables)
    joined = rules.joined(peaks, F.ell, F.C, functools.partial(_reciprocal_table, C=F.C))
    return about_flow(F, tables, joined != tables, "{} is not that join at some word.")


@speeds_up(symmetry.reflection, TABLES, effort=OF_EACH_FLOW)
def _reflects(F: FlowLattice, tables: Array) -> Failure | None:
    images = under_test.on_flows(
        F, tables, lambda f: f.reflect().table, lambda: table_code.reflected(tables, F.ell, F.C)
    )
    backwards = rules.rules_of(tables, F.ell, F.C, windows=mirrored_windows(F.ell, F.C))
    return _unless_flows_of(F, tables, images, backwards)


@speeds_up(symmetry.conjugation, TABLES, effort=OF_EACH_FLOW)
def _conjugates(F: FlowLattice, tables: Array) -> Failure | None:
    images = under_test.on_flows(
        F, tables, lambda f: f.conjugate().table, lambda: table_code.conjugated(tables)
    )
    swapped = F.C - rules.rules_of(tables, F.ell, F.C, windows=swapped_windows(F.ell, F.C))
    return _unless_flows_of(F, tables, images, swapped)


def _unless_flows_of(
    F: FlowLattice, tables: Array, images: Array, outputs: Array
) -> Failure | None:
    faults = (rules.rules_of(images, F.ell, F.C) != outputs) | (images[:, :1] != 0)
    return about_flow(F, tables, faults, "the image of {} is not the flow of that rule.")
