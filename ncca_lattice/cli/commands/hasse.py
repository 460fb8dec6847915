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
from ..grouped_help import PICTURE, GroupedCommand, under
from ..options import Ends, RuleFile, flag, output, wrote


def _extensions() -> list[str]:
    from ...drawing.hasse.writers import FORMATS

    return [f".{name}" for name in FORMATS]


@click.command(cls=GroupedCommand)
@options.lattice
@click.option(
    "--of",
    metavar="WHAT",
    help="minimal or lattice; by default minimal, unless --between or a condition is given.",
)
@options.where
@options.rule_file
@flag("--generate", "Add all meets and joins of the chosen rules.")
@under(
    PICTURE,
    "--labels",
    metavar="KIND",
    help="expression, short, key, code, table, picture, current or none.",
)
@under(
    PICTURE,
    "--layout",
    "placement",
    metavar="KIND",
    default="symmetric",
    help="symmetric, additive, or Graphviz's dot.",
)
@under(
    PICTURE, "--edges", metavar="KIND", default="plain", help="word colours a cover by its word."
)
@under(PICTURE, "--width", metavar="LENGTH", help="The most width, as in 12cm; also pt, mm, in.")
@under(PICTURE, "--height", metavar="LENGTH", help="The most height.")
@under(
    PICTURE,
    "--no-note",
    is_flag=True,
    help="Print the explanation and the key, and leave them out of the picture.",
)
@flag("--strict-ids", "Give GraphML ids that its schema allows, in place of names.")
@under(
    PICTURE,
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
    no_note: bool,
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
    from ...drawing.hasse.diagram import HasseDiagram, note_on_the_size
    from ...drawing.hasse.writers import DRAWN, FORMATS

    is_drawn = output_format(path, FORMATS) in DRAWN if path else not as_json
    condition = options.condition(where)
    choice = Choice(ell, C, r2, between, conditions, rule_file, condition, of, generate, highlight)
    chosen = chosen_flows(choice, widen=widen, is_drawn=is_drawn)
    graph = chosen.graph
    # Four kinds of highlight and their overlaps could need more colours than there are.
    if chosen.generators and is_drawn and not as_json and len(highlight) < 3:
        look["highlight"] = {"generators": chosen.generators}

    diagram = HasseDiagram(
        graph, r2=chosen.r2, below=chosen.highlight, layout=placement, note=not no_note, **look
    )
    if path is None and not as_json:
        path = Path("hasse-ell{ell}-C{C}.svg".format(**graph.graph))
    if path is not None:
        diagram.save(path, strict_ids=strict_ids)
    is_for_print = is_drawn and path is not None and path.suffix.lower() != ".html"
    if is_for_print and not (look["width"] or look["height"]):
        about_the_size = note_on_the_size(diagram)
        if about_the_size:
            tell(about_the_size)
    if as_json:
        console.print_json(diagram.data())
    elif path is not None:
        nodes = counted(len(graph), graph.graph["noun"])
        print(f"{graph.graph['set']}: {nodes}, {counted(graph.number_of_edges(), 'cover')}")
        print(wrote(path))
    if no_note:
        is_for_latex = path is not None and path.suffix.lower() in (".tex", ".tikz")
        _print_note(diagram.note_latex if is_for_latex else diagram.note, as_json)


def _print_note(note: str, as_json: bool) -> None:
    if not note:
        tell("note: this diagram has no note to leave out.")
    elif as_json:
        tell(note)
    else:
        print(f"\nFor your caption:\n{note}")
