"""The rules in the JSON that the package writes: a rule, favourites, a diagram, the catalogue."""

from __future__ import annotations

from typing import Any

from ...flows.flow import FlowSum
from ...flows.parser import parse
from ...support.errors import InputError
from ...support.files import check_stamp, json_int
from .. import rule_json
from .favourites import favourites_in


def flows_in_json(data: dict[str, Any], name: str) -> tuple[str, list[FlowSum]]:
    """What kind of file it is, and its rules."""
    match data:
        case {"format": "ncca_lattice.rule"}:
            kind = "a rule file"
            records = [check_stamp(data, name, "rule", rule_json.VERSION)]
        case {"format": "ncca_lattice.favourites"}:
            kind = "favourites"
            records = [entry["state"] for entry in favourites_in(data, name)]
        case {"format": "ncca_lattice.hasse", "nodes": list(nodes)}:
            C = check_stamp(data, name, "hasse", 1).get("C")
            kind = "the nodes of a diagram"
            records = [{"rule": node, "C": C} for node in nodes]
        case {"rules": list(records)}:
            kind = "a catalogue"
        case _:
            raise InputError(f"{name} is JSON, but no rule file, favourites, diagram or catalogue.")
    flows = []
    for number, record in enumerate(records, 1):
        try:
            flows.append(_flow_of(record))
        except InputError as error:
            raise InputError(f"{name}, rule {number}: {error}") from None
    return kind, flows


def _flow_of(record: Any) -> FlowSum:
    match record:
        case {"rule": str(expression)}:
            flow = parse(expression, C=json_int(record, "C"))
            return flow.with_r2(json_int(record, "r2")) if "r2" in record else flow
        case dict():
            return rule_json.flow_of_record(record)
    raise InputError("It is no JSON object with a rule and its C.")
