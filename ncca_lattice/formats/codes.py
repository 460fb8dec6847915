"""Wolfram codes: the number Σ φ(u)·(C+1)^index(u)."""

from __future__ import annotations

import math

import numpy as np

from ..flows.conservation import candidate_flows
from ..flows.flow import FlowSum, left_table, unchecked_flows
from ..flows.tables import outputs
from ..flows.words import check_parameters, table_size
from ..support.errors import InputError
from ..support.integers import Array, as_int, digit_rows, from_digits, readable, to_digits
from ..support.limits import require
from .tables import flow_of_ascending


def require_code(ell: int, C: int) -> None:
    """Refuse a lattice whose codes are past the limit."""
    bits = math.ceil(table_size(ell + 1, C) * math.log2(C + 1))
    require("code", bits, f"A code in F({ell},{C}) has {{}} bits", "Use the expression instead.")


def codes(tables: Array, ell: int, C: int) -> list[int]:
    """The code of each flow in a block of left tables."""
    require_code(ell, C)
    return from_digits(outputs(tables, C), C + 1)


def code_of(flow: FlowSum) -> int:
    require_code(flow.ell, flow.C)
    return codes(left_table(flow)[None], flow.ell, flow.C)[0]


def flow_of_code(code: int, ell: int, C: int) -> FlowSum:
    """The flow of the rule with a code, with r2 = ⌊ℓ/2⌋."""
    ell, C = check_parameters(ell, C)
    code = as_int("A code", code)
    require_code(ell, C)
    size = table_size(ell + 1, C)
    if code >= (C + 1) ** size:
        raise InputError(
            f"The code {readable(code)} is too large for ell = {ell} and C = {C}, where codes lie "
            f"below {C + 1}^{size}. Check ell and C."
        )
    return flow_of_ascending(np.array(to_digits(code, C + 1, size)), ell, C)


def flows_of_codes(numbers: list[int], ell: int, C: int, r2: int) -> list[FlowSum | None]:
    """Like `flow_of_code` for many, but with None for each that is no conserving rule."""
    require_code(ell, C)
    size = table_size(ell + 1, C)
    end = (C + 1) ** size
    rules = digit_rows([code if code < end else 0 for code in numbers], C + 1, size)
    tables = candidate_flows(rules, ell, C)
    flows: list[FlowSum | None] = [*unchecked_flows(tables, ell, C, r2, for_use=False)]
    for i in np.flatnonzero((outputs(tables, C) != rules).any(axis=1)):
        flows[i] = None
    return flows
