"""A drawing as SVG, in which labels are text. Node i is the group with the id `n{i}`."""

from __future__ import annotations

import html

from ..colours import ink_on
from ..scene import CAPTION_SIZE, EDGE, FRAME, Drawing, Inset, Note, Stroke

_FONTS = "'Times New Roman',Times,'Liberation Serif',STIXGeneral,serif"  # of equal widths


def svg_text(drawing: Drawing, *, in_a_notebook: bool = False) -> str:
    """In a notebook the picture shrinks to the cell's width, and is white in a dark theme too."""
    scene, width, height = drawing.scene, drawing.width, drawing.height
    if in_a_notebook:
        style = ' style="max-width:100%;max-height:800px;height:auto"'
    else:
        style = ""
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.2f}pt" height="{height:.2f}pt" '
        f'viewBox="0 0 {width:.2f} {height:.2f}"{style} font-family="{_FONTS}" '
        f'font-size="{scene.font_size:g}" text-anchor="middle">',
        f"<title>{html.escape(scene.title)}</title>",
        f'<rect width="{width:.2f}" height="{height:.2f}" fill="white"/>',
        f'<g fill="none" stroke="{EDGE}" stroke-width="{drawing.edge_width}">',
    ]
    for i, (lower, upper) in enumerate(scene.edges):
        start, *rest = (f"{x:.2f},{height - y:.2f}" for x, y in drawing.edges[i].tolist())
        path = f'<path d="M{start}L{" ".join(rest)}"{_style(scene.stroke(i))}/>'
        lines.append(f'<g class="edge" id="n{lower}-n{upper}">{path}</g>')
    lines += ["</g>", *(_node(drawing, i) for i in range(len(scene.nodes)))]
    lines += [_note(drawing, *placed) for placed in drawing.notes]
    lines += [_inset(drawing, *placed) for placed in drawing.insets_of_notes()]
    return "\n".join([*lines, "</svg>\n"])


def _style(stroke: Stroke) -> str:
    if stroke.dashes:
        dashes = f' stroke-dasharray="{" ".join(map(str, stroke.dashes))}"'
    else:
        dashes = ""
    return "" if stroke == Stroke() else f' stroke="{stroke.colour}"{dashes}'


def _note(drawing: Drawing, note: Note, x: float, y: float) -> str:
    place = f'x="{x + note.indent:.2f}" y="{drawing.height - y:.2f}" text-anchor="start"'
    text = f'<text class="key" {place}>{html.escape(note.text.plain)}</text>'
    left, bottom, width, height = drawing.swatch(x, y)
    top = drawing.height - bottom - height
    if note.stroke:
        line = f"M{left:.2f},{top + height / 2:.2f}h{width}"
        return f'<path d="{line}" stroke-width="1.2"{_style(note.stroke)}/>{text}'
    if note.fill:
        box = f'x="{left:.2f}" y="{top:.2f}" width="{width}" height="{height:.2f}"'
        return f'<rect {box} fill="{note.fill}" stroke="{FRAME}" stroke-width="0.4"/>{text}'
    return text


def _node(drawing: Drawing, i: int) -> str:
    node = drawing.scene.nodes[i]
    look = drawing.look(i)
    x, y = drawing.centres[i]
    width, height = drawing.sizes[i]
    if look.stroke:
        outline = f' stroke="{look.stroke}" stroke-width="{look.stroke_width}"'
    else:
        outline = ""
    parts = [
        f'<g class="node" id="n{i}"><title>{html.escape(node.name)}</title>',
        f'<rect x="{x - width / 2:.2f}" y="{drawing.height - y - height / 2:.2f}" '
        f'width="{width:.2f}" height="{height:.2f}" rx="{look.radius:.2f}" '
        f'fill="{look.fill or "none"}"{outline}/>',
    ]
    for line, baseline in zip(node.lines, drawing.baselines(i), strict=True):
        place = f'x="{drawing.middle_of_text(i):.2f}" y="{drawing.height - baseline:.2f}"'
        ink = f' fill="{ink_on(look.fill)}"' if look.fill else ""
        parts.append(f"<text {place}{ink}>{html.escape(line.plain)}</text>")
    parts += [_inset(drawing, *placed) for placed in drawing.inset_of_node(i)]
    return "".join([*parts, "</g>"])


def _inset(drawing: Drawing, inset: Inset, left: float, bottom: float) -> str:
    place = f"translate({left:.2f},{drawing.height - bottom:.2f})"
    parts = [f'<g class="inset" transform="{place}" font-size="{CAPTION_SIZE:g}">']
    for boxes, fill, outline, width in inset.patches:
        path = "".join(f"M{x:g},{-y:g}h{w:g}v{-h:g}h{-w:g}z" for x, y, w, h in boxes)
        stroke = f' stroke="{outline}" stroke-width="{width}"' if outline else ""
        parts.append(f'<path d="{path}" fill="{fill or "none"}"{stroke}/>')
    for corners, fill, outline, width in inset.polygons:
        points = " ".join(f"{x:.2f},{-y:.2f}" for x, y in corners)
        look = f'fill="{fill or "none"}" stroke="{outline}" stroke-width="{width}"'
        parts.append(f'<polygon points="{points}" {look} stroke-linejoin="round"/>')
    for text, x, y, ink in inset.captions:
        parts.append(f'<text x="{x:g}" y="{-y:g}" fill="{ink}">{html.escape(text)}</text>')
    return "".join([*parts, "</g>"])
