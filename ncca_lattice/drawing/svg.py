"""A drawing as SVG, in which labels are text. Node i is the group with the id `n{i}`."""

from __future__ import annotations

import html

from .nodes import EDGE, Drawing

_FONTS = "'Times New Roman',Times,'Liberation Serif',STIXGeneral,serif"  # of equal widths


def svg_text(drawing: Drawing, *, in_a_notebook: bool = False) -> str:
    """In a notebook the picture shrinks to the cell's width, and is white in a dark theme too."""
    scene, width, height = drawing.scene, drawing.width, drawing.height
    style = ' style="max-width:100%;max-height:800px;height:auto"' if in_a_notebook else ""
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.2f}pt" height="{height:.2f}pt" '
        f'viewBox="0 0 {width:.2f} {height:.2f}"{style} font-family="{_FONTS}" '
        f'font-size="{scene.font_size:g}" text-anchor="middle">',
        f"<title>{html.escape(scene.title)}</title>",
        f'<rect width="{width:.2f}" height="{height:.2f}" fill="white"/>',
        f'<g fill="none" stroke="{EDGE}" stroke-width="{drawing.edge_width}">',
    ]
    for (lower, upper), points in zip(scene.edges, drawing.edges, strict=True):
        start, *rest = (f"{x:.2f},{height - y:.2f}" for x, y in points.tolist())
        path = f'<path d="M{start}{"C" if drawing.curved else "L"}{" ".join(rest)}"/>'
        lines.append(f'<g class="edge" id="n{lower}-n{upper}">{path}</g>')
    lines += ["</g>", *(_node(drawing, i) for i in range(len(scene.nodes)))]
    for (text, _), (x, y) in zip(scene.key, drawing.key.tolist(), strict=True):
        place = f'x="{x:.2f}" y="{height - y:.2f}" text-anchor="start"'
        lines.append(f'<text class="key" {place}>{html.escape(text)}</text>')
    return "\n".join([*lines, "</svg>\n"])


def _node(drawing: Drawing, i: int) -> str:
    node, look = drawing.scene.nodes[i], drawing.look(i)
    (x, y), (width, height) = drawing.centres[i], drawing.sizes[i]
    outline = f' stroke="{look.stroke}" stroke-width="{look.stroke_width}"' if look.stroke else ""
    parts = [
        f'<g class="node" id="n{i}"><title>{html.escape(node.name)}</title>',
        f'<rect x="{x - width / 2:.2f}" y="{drawing.height - y - height / 2:.2f}" '
        f'width="{width:.2f}" height="{height:.2f}" rx="{look.radius:.2f}" '
        f'fill="{look.fill or "none"}"{outline}/>',
    ]
    for line, baseline in zip(node.lines, drawing.baselines(i), strict=True):
        place = f'x="{x:.2f}" y="{drawing.height - baseline:.2f}"'
        parts.append(f"<text {place}>{html.escape(line)}</text>")
    return "".join([*parts, "</g>"])
