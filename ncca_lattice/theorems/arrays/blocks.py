"""What the checks on arrays range over: blocks of flows or of rules, and all pairs of flows."""

from __future__ import annotations

import functools
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...lattice.lattice import FlowLattice
from ...support.integers import Array
from ..claim import Effort
from ..kinds import FACTORS, Kind, flow_count, word_count
from ..oracles import rules
from .check import BLOCKS
from .under_test import all_pairs

_LARGEST_ORACLE = 6_000_000  # rules
_ROWS = 2**14  # of a block


def rule_count(F: Any) -> int | None:
    """The number of rules, if the oracle can find them."""
    count = flow_count(F) if F.C < 100 else None
    return count if count and count <= _LARGEST_ORACLE else None


def image_size(F: FlowLattice) -> int:
    """The entries in the table of an embedded flow."""
    return int((max(FACTORS) * F.C + 1) ** F.ell)


def in_blocks(tables: Array) -> Iterator[Array]:
    """Each block is stored column by column, since NumPy is slow along its short rows."""
    starts = range(0, len(tables), _ROWS)
    return (np.asfortranarray(tables[start : start + _ROWS]) for start in starts)


@functools.lru_cache(maxsize=16)
def listing(F: FlowLattice) -> Array:
    return np.asfortranarray(np.concatenate(list(F.tables())))


def _pair_count(F: Any) -> int | None:
    flows = flow_count(F)
    return None if flows is None else flows**2


TABLES = Kind(BLOCKS, rule_count, lambda F: in_blocks(listing(F)))
RULES = Kind(BLOCKS, rule_count, lambda F: in_blocks(rules.conserving_rules(F.ell, F.C)))
PAIRS = Kind(BLOCKS, _pair_count, lambda F: [all_pairs(F)])

OF_EACH_FLOW = Effort(word_count, of_single_flows=True)
OF_EACH_PAIR = Effort(word_count)
OF_EACH_TRIPLE = Effort(lambda F: 1, covers=flow_count)
OF_THE_LISTING = Effort(word_count, covers=rule_count, of_single_flows=True)
OVER_ALL_FLOWS = Effort(rule_count, of_single_flows=True)  # A case is a meet of many flows.
