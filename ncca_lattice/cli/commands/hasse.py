"""`hasse`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from ...support.files import output_format
from ...support.integers import counted
from ...support.progress import tell
from .. import console, options
from ..chosen_flows import Choice, chosen_flows
from ..conditions import Conditions
from ..options import Ends, RuleFile, flag, output, wrote

_LEGIBLE = 7  # points
_TANGLED = 120  # edges


def _extensions() -> list[str]:
    from ...drawing.hasse.writers import FORMATS

    return [f".{name}" for name in FORMATS]


@click.command()
@options.lattice
@click.option(
    "--of",
    metavar="WHAT",
    help="minimal or lattice; by default minimal, unless --between or a condition is given.",
)
@options.where
@options.rule_file
@flag("--generate", "Add all meets and joins of the chosen rules.")
@click.option(
    "--labels",
    metavar="KIND",
    help="expression, short, key, code, table, picture, current or none.",
)
@click.option(
    "--layout",
    "placement",
    metavar="KIND",
    default="symmetric",
    help="symmetric, additive, or Graphviz's dot.",
)
@click.option("--edges", metavar="KIND", default="plain", help="word colours a cover by its word.")
@click.option(
    "--width", metavar="LENGTH", help="Fit the spacing to this, as in 12cm; also pt, mm, in."
)
@click.option("--height", metavar="LENGTH", help="The same for the height.")
@flag("--strict-ids", "Give GraphML ids that its schema allows, in place of names.")
@click.option(
    "--highlight",
    multiple=True,
    metavar="RULE",
    help="Colour what lies at or below this rule. Each further one gets another colour.",
)
@options.widen
@output("{}", cls=options.LateHelp, names=_extensions)
@options.as_json
def hasse(
    ell: int | None,
    C: int | None,
    between: Ends,
    conditions: Conditions,
    of: str | None,
    where: tuple[str, ...],
    rule_file: RuleFile,
    generate: bool,
    r2: int | None,
    widen: bool,
    placement: str,
    strict_ids: bool,
    highlight: tuple[str, ...],
    path: Path | None,
    as_json: bool,
    **look: Any,
) -> None:
    """Draw the Hasse diagram of the minimal flows, a lattice or any set of rules.

    \b
    Examples:
      ncca-lattice hasse --ell 2 --C 2
      ncca-lattice hasse --ell 2 --C 3 --labels short -o dense.html
      ncca-lattice hasse --ell 2 --C 2 --labels table -o tables.pdf
      ncca-lattice hasse --ell 1 --C 4 --of lattice --layout additive --edges word -o cubes.tex
      ncca-lattice hasse --ell 2 --C 3 --where reversible --labels key -o reversible.pdf
    """
    from ...drawing.hasse.diagram import HasseDiagram
    from ...drawing.hasse.writers import DRAWN, FORMATS

    is_drawn = output_format(path, FORMATS) in DRAWN if path else not as_json
    condition = options.condition(where)
    choice = Choice(ell, C, r2, between, conditions, rule_file, condition, of, generate, highlight)
    chosen = chosen_flows(choice, widen=widen, is_drawn=is_drawn)
    graph = chosen.graph
    # Four kinds of highlight and their overlaps could need more colours than there are.
    if chosen.generators and is_drawn and not as_json and len(highlight) < 3:
        look["highlight"] = {"generators": chosen.generators}

    diagram = HasseDiagram(graph, r2=chosen.r2, below=chosen.highlight, layout=placement, **look)
    if path is None and not as_json:
        path = Path("hasse-ell{ell}-C{C}.svg".format(**graph.graph))
    if path is not None:
        diagram.save(path, strict_ids=strict_ids)
    if is_drawn and path and path.suffix.lower() != ".html":
        if not (look["width"] or look["height"]):
            _warn_if_large(diagram.size, look["labels"], placement, len(graph))
        if graph.number_of_edges() > _TANGLED and placement != "additive":
            additive = "--layout additive, or " if graph.graph["of"] == "lattice" else ""
            tell(f"note: so many edges tangle. It reads better with {additive}-o FILE.html.")
    if as_json:
        console.print_json(diagram.data())
    elif path is not None:
        nodes = counted(len(graph), graph.graph["noun"])
        print(f"{graph.graph['set']}: {nodes}, {counted(graph.number_of_edges(), 'cover')}")
        print(wrote(path))


def _warn_if_large(size: tuple[float, float], kind: str | None, layout: str, nodes: int) -> None:
    from ...drawing.hasse import labels
    from ...drawing.hasse.sizes import PAGE

    kind = kind or labels.usual_kind(layout, nodes)
    shrunk = labels.font_size(kind) * min(PAGE[0] / size[0], PAGE[1] / size[1])
    if shrunk < _LEGIBLE:
        loss = "its dots would merge" if kind == "none" else f"its text would be {shrunk:.1f} pt"
        tell(
            f"The picture is {size[0]:,.0f} × {size[1]:,.0f} pt. Shrunk to a page, {loss}. Try "
            f"--width and --height, or {labels.smaller_labels(kind)}; or explore it with "
            "-o FILE.html."
        )
