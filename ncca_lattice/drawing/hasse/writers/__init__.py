"""A diagram as a file. A format is a module here, and a row in one of these tables."""

from collections.abc import Callable
from functools import partial

from ..scene import Drawing
from .data import Facts, graphml_file, json_file
from .dot import dot_source
from .page import page_text
from .svg import svg_text
from .tikz import tex_file, tikz_picture


def _painted(format: str, drawing: Drawing) -> bytes:
    from .matplotlib import painted  # It is slow to load.

    return painted(drawing, format)


PICTURES: dict[str, Callable[[Drawing], str | bytes]] = {
    "svg": svg_text,
    "png": partial(_painted, "png"),
    "pdf": partial(_painted, "pdf"),
    "tex": tex_file,
    "tikz": tikz_picture,
}
DRAWN = PICTURES | {"html": page_text}
# These need no layout, and so take far more nodes.
DATA: dict[str, Callable[[Facts], str | bytes]] = {
    "dot": dot_source,
    "gv": dot_source,
    "graphml": graphml_file,
    "json": json_file,
}
FORMATS = (*DRAWN, *DATA)
