"""`explain`."""

from pathlib import Path
from typing import Any

import click

from ...flows.explanation import Explanation
from ...flows.words import spell
from ...support.errors import InputError
from ...support.progress import tell
from .. import console, options
from ..grouped_help import GroupedCommand
from ..options import flag, output, wrote
from ..rule_arguments import rule_of


@click.command(cls=GroupedCommand)
@click.argument("text", metavar="RULE")
@click.argument("word", metavar="[WORD]", required=False)
@options.shape
@flag("--latex", "Print the proof as LaTeX.")
@output("Draw the tree of all chains: .svg .png .pdf .tex .tikz")
@options.as_json
def explain(
    text: str,
    word: str | None,
    ell: int | None,
    C: int | None,
    r2: int | None,
    latex: bool,
    path: Path | None,
    as_json: bool,
) -> None:
    """Give the value of a rule's flow at a word, with a proof.

    \b
    Examples:
      ncca-lattice explain "m(21,3)" 20 --C 2
      ncca-lattice explain traffic 11 --latex
      ncca-lattice explain "m(21,3)" --C 2 -o cone.pdf
    """
    flow = rule_of(text, ell, C, r2).two_sided
    if latex and as_json:
        raise InputError("Give --latex or --json, not both.")
    if word is None and (path is None or latex or as_json):
        raise InputError(
            f"Give a WORD after the RULE, such as '{spell((flow.C,) * flow.ell, flow.C)}'. "
            "Or give only -o FILE, to draw the chains to all words."
        )
    why = None if word is None else flow.explain(word)
    if path is not None:
        from ...drawing.cone import draw_cone

        draw_cone(flow, path, word=word)
    if why is not None and as_json:
        console.print_json(explanation_record(why))
    elif why is not None:
        print(why.latex.rstrip() if latex else console.paragraphs(str(why)))
    if path is not None:
        (tell if why else print)(wrote(path))


def explanation_record(why: Explanation) -> dict[str, Any]:
    C = why.flow.C
    parts = why.factorisation
    return {
        "expression": str(why.flow),
        "word": spell(why.word, C),
        "value": why.value,
        "term": why.term and str(why.term),
        "path": [spell(word, C) for word in why.path],
        "factorisation": parts and [spell(part, C) for part in parts],
        "steps": [
            x._asdict() | {"window": spell(x.window, C), "word": spell(x.word, C)}
            for x in why.steps
        ],
    }
