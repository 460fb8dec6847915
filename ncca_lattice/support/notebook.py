"""What a notebook shows: small tables, and the pictures that `notebook_pictures` provides."""

from __future__ import annotations

import html
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from .errors import excerpt

SHOWN_ROWS = 12
PICTURES: dict[str, Callable[[Any], str | None]] = {}  # for each kind of object, its SVG
_NO_MATH = 'class="tex2jax_ignore mathjax_ignore"'
_LEFT = "style='text-align:left'"


def html_table(
    headings: Sequence[object],
    rows: Iterable[Sequence[object]],
    caption: str = "",
    longest: int | None = 80,
) -> str:
    """A table in which all text stays text. A cell is cut to the `longest` text.

    >>> "<td style='text-align:left'>f &lt; g</td>" in html_table(["claim"], [["f < g"]])
    True
    """

    def row(tag: str, cells: Sequence[object]) -> str:
        texts = (html.escape(excerpt(str(cell), longest or len(str(cell)))) for cell in cells)
        return f"<tr>{''.join(f'<{tag} {_LEFT}>{text}</{tag}>' for text in texts)}</tr>"

    body = "".join(row("td", cells) for cells in rows)
    table = f"<table><thead>{row('th', headings)}</thead><tbody>{body}</tbody></table>"
    return f"<div {_NO_MATH}>{table}</div>{html_note(caption) if caption else ''}"


def html_note(text: str) -> str:
    return f"<p {_NO_MATH}>{html.escape(text)}</p>"
