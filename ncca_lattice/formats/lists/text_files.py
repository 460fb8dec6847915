"""Reading a list of rules in plain text or CSV. Its layout is decided once, for the whole file."""

from __future__ import annotations

import itertools
import re

from ...flows.flow import FlowSum
from ...support.advice import has_option, option
from ...support.errors import InputError
from ...support.integers import counted
from ...support.limits import exceeded, limit, require
from ...support.progress import task
from .entries import EntryReader, Fault
from .lines import Line, are_digits, lines_of, name_lines
from .row_layouts import Layout, column_advice
from .sheet import GLANCE, Request, Sheet

_SHOWN = 10  # faults
_FOREIGN = {
    "a Golly rule": r"^@(RULE|TABLE|TREE)\b|^n_states\s*:",
    "a Golly pattern": r"^x\s*=\s*[0-9]+\s*,\s*y\s*=",
    "a Markdown table": r"^[ :-]*\|[ :|-]*-[ :|-]*$",
    "Markdown, with ``` around its code": r"^```",
    "a LaTeX table": r"\\begin\{(tabular|array)",
    "HTML or XML": r"\A\s*<[!?a-zA-Z]",
    "a PDF file": r"\A%PDF-",
}
_ADVICE = "Write one rule a line, such as 184 or m(10,1), or a CSV file with a column `code`."


def read_text_list(text: str, request: Request) -> list[FlowSum]:
    _require_size(text, request.name)
    try:
        return _read_sheet(text, request)
    except InputError:
        for kind, sign in _FOREIGN.items():
            if re.search(sign, text[:100_000], re.MULTILINE):
                raise InputError(
                    f"{request.name} is {kind}, which is not read. {_ADVICE}"
                ) from None
        raise


def _require_size(text: str, name: str) -> None:
    """A rule takes a few hundred bytes of memory, whatever it takes in the file."""
    require("rows", text.count("\n") - 1000, f"{name} has over {{}} lines", "Split it.")
    start, most = 0, limit("text")
    while start + most < len(text):  # Leap to the last line end that is in reach.
        start = text.rfind("\n", start, start + most + 1) + 1
        if not start:
            raise exceeded("text", f"{name} has a line that is too long", "Write one rule a line.")


def _read_sheet(text: str, request: Request) -> list[FlowSum]:
    try:
        lines = lines_of(text)
    except InputError as error:
        raise InputError(f"{request.name}, {error}") from None
    sheet = Sheet(lines, request)
    layouts = sheet.layouts()
    if not sheet.rows and sheet.header is None:
        raise InputError(f"{request.name} holds no rule. {_ADVICE}")
    layout, flows = _only_reading(layouts, sheet.rows, sheet.reader, request.name)
    if rounded := sorted(sheet.reader.rounded):
        sheet.notes.append(
            f"The code is rounded in {name_lines(rounded)}. Took the expression, which agrees."
        )
    found = counted(len(flows), "rule")
    request.on_note(" ".join([f"{request.name}: {found}. Took {layout.meaning}.", *sheet.notes]))
    return flows


def _only_reading(
    layouts: list[Layout], rows: list[Line], reader: EntryReader, name: str
) -> tuple[Layout, list[FlowSum]]:
    """The one list of rules that the layouts give, or else an error."""
    ranked = sorted(layouts, key=lambda layout: _share_of_faults(layout, rows, reader))
    outcomes = [(layout, *_read(layout, rows, reader)) for layout in ranked]
    readings = [(layout, flows) for layout, flows, faults in outcomes if not faults]
    if not readings:
        layout, flows, faults = outcomes[0]
        shown = _SHOWN if flows or len(faults) < 4 else 1  # If nothing reads, one cause is likely.
        lines = [f"{name}, line {line}: {message}" for line, message in faults[:shown]]
        if len(faults) > shown:
            lines.append("There are more faults." if flows else "No rule in it could be read.")
        if len(layouts) > 1:
            by_layout = f"say so with {option('layout')}: rule, table, flow or list; or "
            lines.append(
                f"This took {layout.meaning}. If it is laid out otherwise, "
                f"{by_layout if has_option('layout') else ''}name the columns, as in "
                f"{column_advice(['', 'code'])}."
            )
        raise InputError("\n".join(lines))
    (layout, flows), *others = readings
    for other, other_flows in others:
        if [(f, f.r2) for f in flows] != [(f, f.r2) for f in other_flows]:
            raise InputError(
                f"{name} can be read in two ways. To take {layout.meaning}, add {layout.flag}. "
                f"To take {other.meaning}, add {other.flag}."
            )
    return layout, flows


def _share_of_faults(layout: Layout, rows: list[Line], reader: EntryReader) -> float:
    found = list(reader.read(itertools.islice(layout.entries(rows), GLANCE)))
    return sum(isinstance(x, Fault) for x in found) / max(1, len(found))


def _read(
    layout: Layout, rows: list[Line], reader: EntryReader
) -> tuple[list[FlowSum], list[Fault]]:
    """The flows and the faults. It stops once there are more faults than are shown."""
    flows, faults = list[FlowSum](), list[Fault]()
    with task("Reading", len(rows)) as advance:
        for start in range(0, len(rows), 4096):
            some = rows[start : start + 4096]
            require("rows", len(flows), "The list has at least {} rules", "Split it.")
            # Without an Entry for each, a million bare codes are read in half the time.
            if layout.takes_bare_codes and are_digits(some):
                quick = [flow for flow in reader.codes([line.text for line in some]) if flow]
                if len(quick) == len(some):
                    flows += quick
                    advance(len(some))
                    continue
            for found in reader.read(layout.entries(some)):
                if isinstance(found, FlowSum):
                    flows.append(found)
                    continue
                faults.append(found)
                if len(faults) > _SHOWN:
                    return flows, faults
            advance(len(some))
    return flows, faults
