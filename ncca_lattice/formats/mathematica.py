"""Rules as the Wolfram Language writes them."""

from __future__ import annotations

import re

import numpy as np

from ..flows.flow import FlowSum
from ..flows.words import table_size
from ..support.errors import InputError, excerpt
from ..support.integers import as_int, to_decimal
from .codes import code_of, flow_of_code
from .numbers import read_number
from .tables import flow_of_ascending

_MATHEMATICA = re.compile(
    r"CellularAutomaton\[(?:(?P<elementary>\d+)|\{(?P<code>\d+)(?:,(?P<states>\d{1,9})"
    r"(?:,(?:(?P<radius>\d{1,4})(?P<half>/2)?|\{(?P<offsets>(?:\{-?\d{1,4}\},?)+)\}))?)?\})\]",
    re.ASCII,
)


def is_mathematica(text: str) -> bool:
    """Whether it starts like the operator, or like its argument alone."""
    return bool(re.match(r"CellularAutomaton|\{[\s{]*[0-9_]", text))


def write_mathematica(flow: FlowSum) -> str:
    """The operator, with explicit offsets."""
    offsets = ", ".join(f"{{{i}}}" for i in range(-flow.r1, flow.r2 + 1))
    return f"CellularAutomaton[{{{to_decimal(code_of(flow))}, {flow.C + 1}, {{{offsets}}}}}]"


def _of_replacements(text: str) -> FlowSum:
    """A list such as {{1,1,1}->1, {1,1,0}->0, …}. Its window is centred, as a table's is."""
    pair = r"\{(\d{1,9}(?:,\d{1,9})*)\}(?:->|:>|→)(\d{1,9})"
    pairs = re.findall(pair, text)
    given = {tuple(map(int, window.split(","))): int(state) for window, state in pairs}
    C = max([1, *map(max, given)])
    cells = max(map(len, given), default=1)
    is_list = re.fullmatch(r"(CellularAutomaton\[)?\{,*\}\]?", re.sub(pair, "", text))
    is_whole = len(pairs) == len(given) == table_size(cells, C) and min(map(len, given)) == cells
    if not is_list or not is_whole or max(given.values()) > C:
        raise InputError(
            f"{excerpt(text)} is a rule as Mathematica's replacements. Give each window once, with "
            "its new state, in numbers and without patterns, as in {{1,1}->1,{1,0}->1,{0,1}->0,"
            "{0,0}->0}."
        )
    return flow_of_ascending(np.array([given[x] for x in sorted(given)]), cells - 1, C)


def read_mathematica(text: str) -> FlowSum:
    if re.search("->|:>|→", text):
        return _of_replacements(re.sub(r"\s", "", text))
    match = _MATHEMATICA.fullmatch(
        re.sub(r"[\s\\]", "", f"CellularAutomaton[{text}]" if text[0] == "{" else text)
    )
    if match is None:
        raise InputError(
            f"Cannot read {excerpt(text)}. Write CellularAutomaton[{{code, states, offsets}}], "
            "as in CellularAutomaton[{184, 2, {{-1}, {0}, {1}}}]."
        )
    if match["offsets"]:
        offsets = [int(x) for x in re.findall(r"-?\d+", match["offsets"])]
        if offsets != list(range(offsets[0], offsets[-1] + 1)) or 0 not in offsets:
            raise InputError("The offsets must rise in steps of 1 and include {0}.")
        ell = len(offsets) - 1
        r2 = offsets[-1]
    else:
        ell = int(match["radius"] or 1) * (1 if match["half"] else 2)
        r2 = ell // 2
    code = read_number(match["elementary"] or match["code"]) or 0
    C = as_int("The number of states", int(match["states"] or 2), least=2) - 1
    return flow_of_code(code, ell, C).with_r2(r2)
