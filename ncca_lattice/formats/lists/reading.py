"""Reading a list of rules, in any of the formats of docs/notation.md."""

from __future__ import annotations

import re

from ...flows.flow import FlowSum
from ...flows.parser import parse
from ...support import files
from ...support.errors import InputError
from ...support.integers import counted
from ...support.limits import require
from . import npy
from .json_files import flows_in_json
from .sheet import Request
from .text_files import read_text_list

# An entry as the command `catalogue` prints it: a name and description, the rule, and its C.
_PRINTED_ENTRY = re.compile(r"\s*\S+ .*\n[ \t]+(m\(.*)\n[ \t]+C = ([0-9]{1,9}), density.*")


def read_list(data: bytes, request: Request) -> list[FlowSum]:
    """The rules in the content of a file. The content tells the format, and not the name."""
    name = request.name
    if data.startswith(npy.MARK):
        values, r2 = npy.read_npy(data, name)
        if not values.size:
            request.on_note(f"{name}: 0 rules. Its array is empty.")
            return []
        require("rows", len(values) if values.ndim else 1, f"{name} has {{}} rows", "Split it.")
        rows = values.reshape(-1, 1) if values.ndim < 2 else values
        text = "\n".join(" ".join(map(str, row)) for row in rows.tolist())
        return read_text_list(text, request._replace(shape=request.shape._replace(r2=r2)))
    with files.text_in(data, name) as text:
        return _flows_in_text(text, request)


def _flows_in_text(text: str, request: Request) -> list[FlowSum]:
    name = request.name
    if re.match(r'\s*\{\s*"[^"\n]*"\s*:', text):
        kind, flows = flows_in_json(files.parse_json(text, name), name)
    elif _PRINTED_ENTRY.match(text[:10_000]) and not _PRINTED_ENTRY.sub("", text).strip():
        kind = "a printed catalogue"
        flows = _printed_catalogue(text, name)
    else:
        return read_text_list(text, request)
    request.on_note(f"{name}: {counted(len(flows), 'rule')}. Took it for {kind}.")
    return flows


def _printed_catalogue(text: str, name: str) -> list[FlowSum]:
    try:
        return [parse(rule, C=int(C)) for rule, C in _PRINTED_ENTRY.findall(text)]
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
