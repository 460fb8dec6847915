"""Wolfram codes: the number Σ φ(u)·(C+1)^index(u)."""

from __future__ import annotations

import math
from collections.abc import Collection

import numpy as np

from ..flows.conservation import candidate_flows
from ..flows.flow import FlowSum, left_table, unchecked_flow
from ..flows.tables import outputs
from ..flows.words import check_parameters, table_size
from ..support.errors import InputError
from ..support.integers import (
    Array,
    as_int,
    digit_rows,
    from_digits,
    readable,
    to_digits,
)
from ..support.limits import require
from .tables import flow_of_ascending, usual_r2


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
    (ell, C), code = check_parameters(ell, C), as_int("A code", code)
    require_code(ell, C)
    size = table_size(ell + 1, C)
    if code >= (C + 1) ** size:
        raise InputError(
            f"The code {readable(code)} is too large for ell = {ell} and C = {C}, where codes lie "
            f"below {C + 1}^{size}. Check ell and C."
        )
    return flow_of_ascending(np.array(to_digits(code, C + 1, size)), ell, C)


def flows_of_codes(numbers: Collection[int], ell: int, C: int) -> dict[int, FlowSum]:
    """Like `flow_of_code` for many, but it leaves out those that are no conserving rule."""
    require_code(ell, C)
    size, r2 = table_size(ell + 1, C), usual_r2(ell)
    end = (C + 1) ** size
    fitting = [code for code in numbers if code < end]
    rules = digit_rows(fitting, C + 1, size)
    flows = candidate_flows(rules, ell, C)
    conserving = (outputs(flows, C) == rules).all(axis=1).tolist()
    flows.flags.writeable = False  # So the flows share this array, and copy nothing.
    return {
        code: unchecked_flow(ell, C, r2, table=table)
        for code, table, conserves in zip(fitting, flows, conserving, strict=True)
        if conserves
    }
