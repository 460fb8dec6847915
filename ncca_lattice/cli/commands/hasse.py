"""`hasse`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ...lattice.induced import hasse_graph, sublattice
from ...lattice.sublattice import Sublattice, engine_of
from ...rules.rule import Rule
from ...rules.windows import common_window
from ...support.advice import smaller
from ...support.errors import InputError, LimitError, unknown
from ...support.files import output_format
from ...support.integers import counted
from ...support.limits import exceeded, limit, limits, require
from ...support.progress import tell
from .. import console, options
from ..conditions import Conditions
from ..options import Ends, flag, lattice_of, output, wrote
from ..rule_arguments import rule_of

if TYPE_CHECKING:
    import networkx as nx

_LEGIBLE = 7  # points
_TANGLED = 120  # edges


@click.command()
@options.lattice
@click.option(
    "--of",
    metavar="WHAT",
    help="minimal or lattice; by default minimal, unless --between or a condition is given.",
)
@options.where
@options.rules
@options.columns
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
@output(".svg .png .pdf .tex .tikz .html .dot .graphml .json")
@options.as_json
def hasse(
    ell: int | None,
    C: int | None,
    between: Ends,
    conditions: Conditions,
    of: str | None,
    where: tuple[str, ...],
    rules: str | None,
    columns: str | None,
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
    from ...drawing.hasse.diagram import DRAWN_FORMATS, FORMATS, HasseDiagram

    is_drawn = output_format(path, FORMATS) in DRAWN_FORMATS if path else not as_json
    if columns is not None and rules is None:
        raise InputError("--columns describes the file of --rules.")
    if rules is not None and (between or conditions.are_given):
        raise InputError("--rules does not go with --between, or a condition such as --window.")
    listed = None if rules is None else _read(rules, columns, ell, C, is_drawn and not where)
    if widen:
        ell, C, r2, listed, between, highlight = _widened(ell, C, r2, listed, between, highlight)
    if listed is None:
        F, r2 = lattice_of(ell, C, r2, between, conditions)
    if where or listed is not None:
        if of is not None:
            raise InputError("--where and --rules choose the flows themselves. Leave --of out.")
        chosen = _meeting(F if listed is None else listed, options.condition(where), r2)
        graph = _graph_of(chosen, generate, is_drawn)
        name = "F({ell},{C})".format(**graph.graph)
    elif generate:
        raise InputError("--generate needs some rules. Choose them with --where or --rules.")
    else:
        of = of or ("lattice" if between or conditions.are_given else "minimal")
        graph, name = _whole(F, of, is_drawn), str(F)

    diagram = HasseDiagram(graph, r2=r2, below=highlight, layout=placement, **look)
    if path is None and not as_json:
        path = Path("hasse-ell{ell}-C{C}.svg".format(**graph.graph))
    if path is not None:
        diagram.save(path, strict_ids=strict_ids)
    if is_drawn and path and path.suffix.lower() != ".html":
        if not (look["width"] or look["height"]):
            _warn_if_large(diagram.size, look["labels"], placement, len(graph))
        if graph.number_of_edges() > _TANGLED and placement != "additive":
            additive = "--layout additive, or " * (graph.graph["of"] == "lattice")
            tell(f"note: so many edges tangle. It reads better with {additive}-o FILE.html.")
    if as_json:
        console.print_json(diagram.data())
    elif path is not None:
        noun = "flow"
        if of == "minimal":
            noun = "minimal flow" if graph.graph["of"] == "minimal" else "join-irreducible"
        covers = counted(graph.number_of_edges(), "cover")
        print(f"{name}: {counted(len(graph), noun)}, {covers}\n{wrote(path)}")


def _whole(F: Sublattice, of: str, is_drawn: bool) -> nx.DiGraph[Any]:
    from ...drawing.hasse.diagram import require_drawable

    if of not in ("minimal", "lattice"):
        raise unknown("diagram of", of, ("minimal", "lattice"))
    if is_drawn:
        if of == "minimal":
            require_drawable(F.minimal_flow_count())
        else:
            require_drawable(engine_of(F).count_within("nodes", smaller()))
    return F.minimal_hasse() if of == "minimal" else F.hasse()


def _read(
    path: str, columns: str | None, ell: int | None, C: int | None, draws_all: bool
) -> list[Rule]:
    from ...survey.rule_files import read_few_rules, read_rules

    if not draws_all:
        return read_rules(path, ell=ell, C=C, columns=columns)

    def check(flows: int) -> None:
        finding = f"{path} has at least {{}} different rules, too many to draw"
        require("drawn", flows, finding, "Choose some with --where, or write a .json.")

    return read_few_rules(path, ell, C, columns, check)


def _widened(
    ell: int | None,
    C: int | None,
    r2: int | None,
    listed: list[Rule] | None,
    between: Ends,
    highlight: tuple[str, ...],
) -> tuple[int, int, int, list[Rule] | None, Ends, tuple[str, ...]]:
    """The same arguments, with all their rules on one window."""
    ends = [rule_of(text, ell, C, None, strict=False) for text in between or ()]
    given = [*(listed or ()), *ends]
    if given:  # A highlight may then leave out its ℓ and C.
        ell, C = given[0].ell if ell is None else ell, C or given[0].C
    tops = [rule_of(text, ell, C, None, strict=False) for text in highlight]
    ell, C, r2 = _common_shape([*given, *tops], ell, C, r2)
    if listed:
        listed = [rule.widened(ell - r2, r2) for rule in listed]
    if between:
        lower, upper = (str(rule.widened(ell - r2, r2)) for rule in ends)
        between = lower, upper
    return ell, C, r2, listed, between, tuple(str(rule.widened(ell - r2, r2)) for rule in tops)


def _common_shape(
    rules: list[Rule], ell: int | None, C: int | None, r2: int | None
) -> tuple[int, int, int]:
    """The ℓ, C and r2 of the least window that holds the rules, and that --ell and --r2 allow."""
    if not rules:
        raise InputError("--widen needs some rules: those of --rules, --between or --highlight.")
    widest = common_window({(x.r1, x.r2, x.C): x for x in rules}.values())[0]
    if C not in (None, widest.C):
        raise InputError(f"The rules have C = {widest.C}, and not {C}. Leave --C out.")
    r2 = max(widest.r2, r2 or 0)
    ell = max(widest.r1 + r2, ell or 0)
    tell(f"note: widened the rules to r1 = {ell - r2} and r2 = {r2}, in F({ell},{widest.C}).")
    return ell, widest.C, r2


def _graph_of(rules: list[Rule], generate: bool, is_drawn: bool) -> nx.DiGraph[Any]:
    from ...drawing.hasse.diagram import require_drawable

    distinct = len({rule.flow for rule in rules})
    if distinct < len(rules):
        tell(
            f"note: left out {counted(len(rules) - distinct, 'rule')} with the flow of an earlier "
            "one."
        )
    if is_drawn:
        require_drawable(distinct)
    if not generate:
        return hasse_graph(rules)
    generated = sublattice(rules)
    if is_drawn:
        require_drawable(len(generated))
    return hasse_graph(generated)


def _meeting(source: Sublattice | list[Rule], where: str | None, r2: int | None) -> list[Rule]:
    from ...survey import survey

    if isinstance(source, Sublattice) or where is not None:
        with limits(rows=min(limit("rows"), limit("order"))):
            try:
                source = list(survey(source, where=where, r2=r2).rules())
            except LimitError as error:
                if error.limit != "rows":
                    raise
                raise exceeded("order", "Too many rules meet the condition", "Narrow it.") from None
    if not source:
        raise InputError("No rule is left to draw.")
    return source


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
