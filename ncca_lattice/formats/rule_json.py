"""The JSON file of one rule."""

from __future__ import annotations

from typing import Any

from ..flows.flow import FlowSum, left_table
from ..flows.parser import parse
from ..flows.tables import outputs
from ..flows.words import table_size
from ..support.errors import InputError, within_limits
from ..support.files import PathLike, json_int, read_stamped, stamp
from ..support.integers import to_decimal
from .codes import code_of
from .numbers import read_number

VERSION = 1


def rule_record(flow: FlowSum) -> dict[str, Any]:
    """The forms of a rule. One that is past a limit is None, and `left_out` says why."""

    def rule_table() -> Any:
        table_size(flow.ell + 1, flow.C)
        return outputs(left_table(flow), flow.C).tolist()

    forms, left_out = within_limits(
        {
            "flow": lambda: left_table(flow).tolist(),
            "table": rule_table,
            "code": lambda: to_decimal(code_of(flow)),
        }
    )
    shape = {"ell": flow.ell, "C": flow.C, "r1": flow.r1, "r2": flow.r2}
    return {
        **stamp("rule", VERSION),
        **shape,
        "expression": str(flow),
        **forms,
        "left_out": left_out,
    }


def read_rule_file(path: PathLike) -> FlowSum:
    record = read_stamped(path, "rule", VERSION)
    try:
        return flow_of_record(record)
    except InputError as error:
        raise InputError(f"Cannot use {path}: {error}") from None


def flow_of_record(record: dict[str, Any]) -> FlowSum:
    ell, C, r2 = (json_int(record, key) for key in ("ell", "C", "r2"))
    if not isinstance(record.get("expression"), str):
        raise InputError('It lacks the "expression".')
    flow = parse(record["expression"], C=C, ell=ell).with_r2(r2)
    code = record.get("code")
    if code is not None and read_number(str(code)) != code_of(flow):
        raise InputError('Its "code" and "expression" are different rules. Delete the "code".')
    return flow
