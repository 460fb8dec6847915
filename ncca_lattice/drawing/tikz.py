"""A drawing as plain TikZ."""

from __future__ import annotations

from .nodes import HIGHLIGHT, Drawing


def tikz_picture(drawing: Drawing) -> str:
    """A `tikzpicture` that needs no TikZ library."""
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
    for points in drawing.edges:
        start, *rest = (f"({x:.1f},{y:.1f})" for x, y in points.tolist())
        if drawing.curved:
            cubics = zip(rest[::3], rest[1::3], rest[2::3], strict=True)
            path = "".join(f" .. controls {a} and {b} .. {end}" for a, b, end in cubics)
        else:
            path = "".join(f" -- {corner}" for corner in rest)
        lines.append(rf"\draw[cover] {start}{path};")
    for i, node in enumerate(scene.nodes):
        lines.append(_frame(drawing, i))
        for line, y in zip(node.latex, drawing.baselines(i), strict=True):
            lines.append(rf"\node[flow] at ({drawing.centres[i, 0]:.1f},{y:.1f}) {{${line}$}};")
    for (_, entry), (x, y) in zip(scene.key, drawing.key.tolist(), strict=True):
        lines.append(rf"\node[flow, anchor=base west] at ({x:.1f},{y:.1f}) {{${entry}$}};")
    return "\n".join([*lines, r"\end{tikzpicture}%", ""])


def _frame(drawing: Drawing, i: int) -> str:
    """The node `n{i}`, which an author can point to."""
    node, (x, y), (width, height) = drawing.scene.nodes[i], drawing.centres[i], drawing.sizes[i]
    styles = {
        "dot": not node.lines,
        "boxed": bool(node.lines) and drawing.scene.frame != "none",
        "minimal" if node.lines else "fill=black": node.marked,
        "highlighted": node.highlighted,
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
