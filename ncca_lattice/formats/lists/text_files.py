"""Reading a list of rules in plain text or CSV. Its layout is decided once, for the whole file."""

from __future__ import annotations

import itertools
import re
from typing import NamedTuple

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
_AT_A_TIME = 4096  # lines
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
    start = 0
    most = limit("text")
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
    layout, flows, _, left_out = _only_reading(layouts, sheet, request)
    if left_out:
        sheet.notes.append(f"Left out {left_out:,} that do not conserve particles.")
    rounded = sorted(sheet.reader.rounded)
    if rounded:
        sheet.notes.append(
            f"The code is rounded in {name_lines(rounded)}. Took the expression, which agrees."
        )
    found = counted(len(flows), "rule")
    request.on_note(" ".join([f"{request.name}: {found}. Took {layout.meaning}.", *sheet.notes]))
    return flows


class _Reading(NamedTuple):
    """What a layout makes of the rows. So many were `left_out`, as not conserving."""

    layout: Layout
    flows: list[FlowSum]
    faults: list[Fault]
    left_out: int

    @property
    def is_good(self) -> bool:
        return not self.faults and bool(self.flows or not self.left_out)


def _only_reading(layouts: list[Layout], sheet: Sheet, request: Request) -> _Reading:
    """The one list of rules that the layouts give, or else an error."""
    ranked = sorted(layouts, key=lambda layout: _share_of_faults(layout, sheet.rows, sheet.reader))
    readings = [_read(layout, sheet, only_conserving=request.conserving) for layout in ranked]
    good = [reading for reading in readings if reading.is_good]
    if not good:
        lines = _causes(readings[0], sheet, request.name)
        if len(layouts) > 1:
            lines.append(_about_other_layouts(ranked[0]))
        raise InputError("\n".join(lines))

    first, *others = good
    for other in others:
        if [(f, f.r2) for f in first.flows] != [(f, f.r2) for f in other.flows]:
            raise InputError(
                f"{request.name} can be read in two ways. To take {first.layout.meaning}, add "
                f"{first.layout.flag}. To take {other.layout.meaning}, add {other.layout.flag}."
            )
    return first


def _causes(reading: _Reading, sheet: Sheet, name: str) -> list[str]:
    faults = reading.faults
    if not faults:
        return [f"None of the {reading.left_out:,} rules in {name} conserves particles."]
    lines = [f"{name}, line {fault.line}: {fault.message}" for fault in faults]
    if all(fault.is_not_conserving for fault in faults):
        kept = _read(reading.layout, sheet, only_conserving=True)
        if kept.is_good:
            total = len(kept.flows) + kept.left_out
            share = f"Particles are conserved by {len(kept.flows):,} of its {total:,} rules."
            shown = lines if len(lines) < 4 else lines[:1]
            return [*shown, f"{share} To keep just those, give {option('conserving', True)}."]
    if len(lines) >= 4 and not reading.flows:  # One cause is likely.
        is_all = len(lines) <= _SHOWN
        return [lines[0], f"No rule {'in it' if is_all else 'at its start'} could be read."]
    return lines if len(lines) <= _SHOWN else [*lines[:_SHOWN], "There are more faults."]


def _about_other_layouts(taken: Layout) -> str:
    by_layout = f"say so with {option('layout')}: rule, table, flow or list; or "
    return (
        f"This took {taken.meaning}. If it is laid out otherwise, "
        f"{by_layout if has_option('layout') else ''}name the columns, as in "
        f"{column_advice(['', 'code'])}."
    )


def _share_of_faults(layout: Layout, rows: list[Line], reader: EntryReader) -> float:
    found = list(reader.read(itertools.islice(layout.entries(rows), GLANCE)))
    return sum(isinstance(x, Fault) for x in found) / max(1, len(found))


def _read(layout: Layout, sheet: Sheet, *, only_conserving: bool) -> _Reading:
    """It stops once there are more faults than are shown."""
    flows: list[FlowSum] = []
    faults: list[Fault] = []
    left_out = 0
    with task("Reading", len(sheet.rows)) as advance:
        for start in range(0, len(sheet.rows), _AT_A_TIME):
            some = sheet.rows[start : start + _AT_A_TIME]
            require("rows", len(flows), "The list has at least {} rules", "Split it.")
            if layout.takes_bare_codes:
                quick = _bare_codes(some, sheet.reader, only_conserving)
            else:
                quick = None
            if quick is not None:
                flows += quick
                left_out += len(some) - len(quick)
                advance(len(some))
                continue
            for found in sheet.reader.read(layout.entries(some)):
                if isinstance(found, FlowSum):
                    flows.append(found)
                elif only_conserving and found.is_not_conserving:
                    left_out += 1
                else:
                    faults.append(found)
                if len(faults) > _SHOWN:
                    return _Reading(layout, flows, faults, left_out)
            advance(len(some))
    return _Reading(layout, flows, faults, left_out)


def _bare_codes(
    lines: list[Line], reader: EntryReader, only_conserving: bool
) -> list[FlowSum] | None:
    """The flows, if each line is just a code. Without an Entry for each, it takes half the time."""
    if not are_digits(lines):
        return None
    texts = [line.text for line in lines]
    flows = [flow for flow in reader.codes(texts) if flow]
    if len(flows) == len(texts) or (only_conserving and reader.are_plain_codes(texts)):
        return flows
    return None
