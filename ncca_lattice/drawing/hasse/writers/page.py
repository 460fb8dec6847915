"""A drawing as one HTML file to explore, which needs no server and no network."""

from __future__ import annotations

import html
import json
from importlib import resources
from string import Template

import numpy as np

from ....flows.flow import antichain_of, left_table
from ....flows.parser import spellings_for_javascript
from ....flows.words import all_words, spell, word_index
from ....formats.lists.writing import spell_flows
from ....formats.names import NAMES, entry_named
from ....support.errors import LimitError
from ....support.limits import require
from ..insets import common_start, current_bands, table_columns
from ..scene import Drawing
from .svg import svg_text

STATIC = resources.files(__package__) / "static"
_SCRIPTS = ("nodes", "zoom", "names", "reading", "classes", "search", "facts", "page")


def _static(name: str) -> str:
    return (STATIC / name).read_text(encoding="utf-8")


def page_text(drawing: Drawing) -> str:
    data = json.dumps(_data(drawing), separators=(",", ":")).replace("<", "\\u003c")
    return Template(_static("page.html")).substitute(
        title=html.escape(drawing.scene.title),
        legend=_legend(drawing),
        style=_static("page.css"),
        svg=svg_text(drawing),
        data=data,
        script="".join(_static(f"{name}.js") for name in _SCRIPTS),
    )


def _legend(drawing: Drawing) -> str:
    entries = (
        f'<li><i style="background: {fill}"></i>{html.escape(meaning)}</li>'
        for fill, meaning in drawing.scene.fills
    )
    return "".join(entries)


def _catalogue(ell: int, C: int) -> dict[str, dict[str, object]]:
    """Each named rule's lattice, and its flow if that lies in this one."""
    found: dict[str, dict[str, object]] = {}
    for name in NAMES:
        flow = entry_named(name, ell, C).flow
        found[name] = {"lattice": f"F({flow.ell},{flow.C})"}
        if (flow.ell, flow.C) == (ell, C):
            found[name] |= {"left": left_table(flow).tolist(), "r2": flow.r2}
    return found


def _data(drawing: Drawing) -> dict[str, object]:
    """The page finds the order, the meets and the joins from the left tables."""
    nodes = drawing.scene.nodes
    if not nodes:
        return {"words": [], "nodes": []}
    ell, C = nodes[0].flow.ell, nodes[0].flow.C
    finding = "The page would hold tables with {} entries in all"
    require("table", len(nodes) * (C + 1) ** ell, finding, "Write an .svg instead.")
    try:
        codes = spell_flows(np.array([left_table(x.flow) for x in nodes]), "code", ell, C, 0)
    except LimitError:
        codes = ["too long to show"] * len(nodes)
    try:
        bands, least, most = current_bands([x.flow for x in nodes])
        currents = {
            "bands": [np.array(x, float).round(4).tolist() for x in bands],
            "least": least,
            "most": most,
        }
    except LimitError:
        currents = None
    shown = np.array([x.flow.table for x in nodes])
    return {
        "words": [spell(word, C) or "ε" for word in all_words(ell, C)],
        "ell": ell,
        "C": C,
        "notation": spellings_for_javascript(),
        "catalogue": _catalogue(ell, C),
        "classes": drawing.scene.classes,
        "columns": table_columns(ell, C),
        "least": int(shown.min()),
        "most": int(shown.max()),
        "currents": currents,
        "start": common_start(C),
        "nodes": [
            {
                "name": str(node.flow),
                "label": " ".join(line.plain for line in node.lines),
                "left": left_table(node.flow).tolist(),
                "r2": node.flow.r2,
                "terms": [word_index(a, C) for a, _ in antichain_of(node.flow)],
                "rank": node.flow.rank,
                "code": code,
            }
            for node, code in zip(nodes, codes, strict=True)
        ],
    }
