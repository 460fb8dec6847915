"""A diagram as a file, with a module for each format."""

from ....support.advice import option
from ....support.errors import InputError
from ..scene import Drawing
from ..sizes import LARGEST
from .svg import svg_text
from .tikz import tex_file, tikz_picture

PICTURES = ("svg", "png", "pdf", "tex", "tikz")


def rendered(drawing: Drawing, format: str) -> str | bytes:
    """The file in one of the formats for `PICTURES`."""
    if format == "svg":
        return svg_text(drawing)
    if max(drawing.width, drawing.height) > LARGEST - 20:
        raise InputError(
            f"The diagram is {drawing.width:,.0f} × {drawing.height:,.0f} pt, more than a page can "
            f"be. Take {option('labels', 'key')}, or write an .svg."
        )
    if format in ("tex", "tikz"):
        return tex_file(drawing) if format == "tex" else tikz_picture(drawing)
    from .matplotlib import painted

    return painted(drawing, format)
