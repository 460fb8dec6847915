"""A drawing as plain TikZ."""

from __future__ import annotations

from ....support.latex import as_latex
from ..colours import HIGHLIGHT, ink_on
from ..scene import CAPTION_SIZE, Drawing, Inset, Note, Patch, Polygon, Stroke
from ..sizes import require_a_page


def tikz_picture(drawing: Drawing) -> str:
    """A `tikzpicture` that needs no TikZ library."""
    require_a_page(drawing)
    scene = drawing.scene
    lines = [
        rf"% {scene.title}. Needs \usepackage{{tikz}}.",
        rf"\definecolor{{hassehighlight}}{{HTML}}{{{HIGHLIGHT[1:].upper()}}}%",
        r"\begin{tikzpicture}[scale=1, transform shape, x=1bp, y=1bp, line join=round,",
        rf"  flow/.style={{font=\fontsize{{{scene.font_size:g}}}{{10}}\selectfont, anchor=base, "
        "inner sep=0pt},",
        rf"  cover/.style={{black!80, line width={drawing.edge_width}pt}}, "
        "boxed/.style={draw=gray, line width=0.4pt},",
        "  dot/.style={draw, line width=0.5pt}, minimal/.style={draw=black, line width=1.1pt},",
        "  highlighted/.style={fill=hassehighlight}]",
        r"\thinmuskip=0mu \medmuskip=3mu \thickmuskip=3mu",
        rf"\useasboundingbox (0,0) rectangle ({drawing.width:.1f},{drawing.height:.1f});",
    ]
    for i, points in enumerate(drawing.edges):
        path = " -- ".join(f"({x:.1f},{y:.1f})" for x, y in points.tolist())
        lines.append(rf"\draw[cover{_style(scene.stroke(i))}] {path};")
    for i, node in enumerate(scene.nodes):
        lines.append(_frame(drawing, i))
        ink = ", white" if ink_on(node.fill) == "#ffffff" else ""
        for line, y in zip(node.lines, drawing.baselines(i), strict=True):
            place = f"({drawing.middle_of_text(i):.1f},{y:.1f})"
            lines.append(rf"\node[flow{ink}] at {place} {{{line.latex}}};")
    lines += [_note(drawing, *placed) for placed in drawing.notes]
    lines += [line for placed in drawing.insets() for line in _inset(*placed)]
    return "\n".join([*lines, r"\end{tikzpicture}%", ""])


def _colour(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def _style(stroke: Stroke) -> str:
    parts = (f"{('on', 'off')[i % 2]} {length}bp" for i, length in enumerate(stroke.dashes))
    dashes = f", dash pattern={' '.join(parts)}" if stroke.dashes else ""
    return "" if stroke == Stroke() else f", draw={_colour(stroke.colour)}{dashes}"


def _note(drawing: Drawing, note: Note, x: float, y: float) -> str:
    text = (
        rf"\node[flow, anchor=base west] at ({x + note.indent:.1f},{y:.1f}) {{{note.text.latex}}};"
    )
    left, bottom, width, height = drawing.swatch(x, y)
    if note.stroke:
        line = f"({left:.1f},{bottom + height / 2:.1f}) -- +({width},0)"
        return rf"\draw[line width=1.2bp{_style(note.stroke)}] {line}; {text}"
    if note.fill:
        box = f"({left:.1f},{bottom:.1f}) rectangle +({width},{height:.1f})"
        return rf"\path[boxed, fill={_colour(note.fill)}] {box}; {text}"
    return text


def _inset(inset: Inset, left: float, bottom: float) -> list[str]:
    font = rf"font=\fontsize{{{CAPTION_SIZE:g}}}{{8}}\selectfont"
    lines = [rf"\begin{{scope}}[shift={{({left:.2f},{bottom:.2f})}}, line join=miter]"]
    for patch in inset.patches:
        path = "\n".join(f"({x:g},{y:g}) rectangle +({w:g},{h:g})" for x, y, w, h in patch.boxes)
        lines.append(rf"\path[{_painting(patch)}] {path};")
    for polygon in inset.polygons:
        path = " -- ".join(f"({x:.2f},{y:.2f})" for x, y in polygon.corners)
        lines.append(rf"\path[{_painting(polygon)}, line join=round] {path} -- cycle;")
    for text, x, y, ink in inset.captions:
        lines.append(
            rf"\node[flow, {font}, text={_colour(ink)}] at ({x:g},{y:g}) {{{as_latex(text)}}};"
        )
    return [*lines, r"\end{scope}"]


def _painting(shape: Patch | Polygon) -> str:
    _, fill, outline, width = shape
    style = [f"fill={_colour(fill)}"] if fill else []
    if outline:
        style.append(f"draw={_colour(outline)}, line width={width}bp")
    return ", ".join(style)


def _frame(drawing: Drawing, i: int) -> str:
    """The node `n{i}`, which an author can point to."""
    node = drawing.scene.nodes[i]
    x, y = drawing.centres[i]
    width, height = drawing.sizes[i]
    styles = {
        "dot": not node.lines,
        "boxed": bool(node.lines) and drawing.scene.frame != "none",
        "minimal": node.marked and bool(node.lines),
        "fill=black": node.marked and not node.lines and not node.fill,
        f"line width={drawing.look(i).stroke_width}pt": bool(node.fill) and not node.lines,
        "highlighted": node.fill == HIGHLIGHT,
        f"fill={_colour(node.fill or HIGHLIGHT)}": node.fill not in (None, HIGHLIGHT),
    }
    options = "".join(f"{style}, " for style, wanted in styles.items() if wanted)
    options += f"inner sep=0pt, rounded corners={drawing.look(i).radius - 0.1:.1f}bp, "
    options += f"minimum width={width:.1f}bp, minimum height={height:.1f}bp"
    return rf"\node[{options}] (n{i}) at ({x:.1f},{y:.1f}) {{}};"


def tex_file(drawing: Drawing) -> str:
    r"""The picture in a file that can be `\input`, and that also compiles on its own."""
    paper = f"{drawing.width + 14:.0f}bp,{drawing.height + 14:.0f}bp"
    return (
        "% \\input this file into a document that loads tikz, or run pdflatex on it.\n"
        "\\ifdefined\\tikzpicture\\def\\hasseend{}\\else\n"
        "  \\documentclass{article}\\usepackage{tikz}\\pagestyle{empty}\n"
        f"  \\usepackage[papersize={{{paper}}},margin=6bp]{{geometry}}\n"
        "  \\begin{document}\\noindent\\def\\hasseend{\\end{document}}%\n"
        "\\fi\n"
        f"{tikz_picture(drawing)}\\hasseend\n"
    )
