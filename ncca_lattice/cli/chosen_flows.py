"""What `hasse` is to draw: from the flags that choose some flows, to their graph."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ..flows.flow import FlowSum
from ..lattice.induced import hasse_graph, sublattice
from ..lattice.sublattice import Sublattice, engine_of, r2_for
from ..rules.rule import Rule
from ..rules.windows import common_window
from ..support.advice import smaller
from ..support.errors import InputError, LimitError, excerpt, unknown
from ..support.integers import counted
from ..support.limits import exceeded, limit, limits, require
from ..support.progress import tell
from .conditions import Conditions
from .options import Ends, RuleFile, lattice_of, note_usual_r2
from .rule_arguments import rule_of

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Choice:
    """The flags of the same names. `listed` has the rules of --rules, once they are read."""

    ell: int | None
    C: int | None
    r2: int | None
    between: Ends
    conditions: Conditions
    rule_file: RuleFile
    where: str | None
    of: str | None
    generate: bool
    highlight: tuple[str, ...]
    listed: list[Rule] | None = None


class Chosen(NamedTuple):
    """The `generators` are those of --generate."""

    graph: nx.DiGraph[Any]
    r2: int | None
    highlight: tuple[str, ...]
    generators: list[FlowSum]


def chosen_flows(choice: Choice, *, widen: bool, is_drawn: bool) -> Chosen:
    """If the graph `is_drawn`, one that is too large for that is refused before it is made."""
    choice.rule_file.require_used()
    if choice.rule_file.rules is None:
        return _from_a_lattice(choice, widen, is_drawn)
    if choice.between or choice.conditions.are_given:
        raise InputError("--rules does not go with --between, or a condition such as --window.")
    choice = replace(choice, listed=_read(choice, draws_all=is_drawn and not choice.where))
    if widen:
        choice = _on_one_window(choice)
    rules = _meeting(choice.listed or [], choice)
    path = str(choice.rule_file.rules)
    source = "standard input" if path == "-" else Path(path).name
    name = f"the rules from {source} in F({rules[0].ell},{rules[0].C})"
    return _of_rules(rules, name, choice, is_drawn)


def _from_a_lattice(choice: Choice, widen: bool, is_drawn: bool) -> Chosen:
    # A condition that depends on r2 speaks of one window, which a highlight must not change.
    is_named = choice.ell is not None or bool(choice.between)
    on_automata = choice.conditions.flux or choice.conditions.difference or choice.conditions.fits
    keeps_window = widen and is_named and (on_automata or _depends_on_r2(choice.where))
    if keeps_window and choice.between:
        without_highlight = _on_one_window(replace(choice, highlight=()))
        choice = replace(without_highlight, highlight=choice.highlight)
    elif widen and not keeps_window:
        choice = _on_one_window(choice)

    F, r2 = lattice_of(choice.ell, choice.C, choice.r2, choice.between, choice.conditions)
    choice = replace(choice, r2=r2)
    if keeps_window:
        choice = _with_highlights_in(F, choice)

    if choice.where:
        name = str(F)
        if F.r2 is None and _depends_on_r2(choice.where):
            note_usual_r2(F, choice.r2, choice.between)
            name += f" with r2 = {r2_for(F, choice.r2)}"
        return _of_rules(_meeting(F, choice), name, choice, is_drawn)
    if choice.generate:
        raise InputError("--generate needs some rules. Choose them with --where or --rules.")
    is_a_part = choice.between or choice.conditions.are_given
    of = choice.of or ("lattice" if is_a_part else "minimal")
    return Chosen(_whole(F, of, is_drawn), choice.r2, choice.highlight, [])


def _depends_on_r2(where: str | None) -> bool:
    if not where:
        return False
    from ..survey.conditions import Condition

    return Condition(where).depends_on_r2


def _read(choice: Choice, draws_all: bool) -> list[Rule]:
    from ..survey.rule_files import read_few_rules, read_rules

    path = str(choice.rule_file.rules)
    columns = choice.rule_file.columns
    conserving = choice.rule_file.conserving
    if not draws_all:
        return read_rules(path, ell=choice.ell, C=choice.C, columns=columns, conserving=conserving)

    def check(flows: int) -> None:
        finding = f"{path} has at least {{}} different rules, too many to draw"
        require("drawn", flows, finding, "Choose some with --where, or write a .json.")

    return read_few_rules(path, choice.ell, choice.C, columns, conserving, check)


def _on_one_window(choice: Choice) -> Choice:
    """With all its rules on the least window that holds them, and that --ell and --r2 allow."""
    ell = choice.ell
    C = choice.C
    ends = [rule_of(text, ell, C, None, strict=False) for text in choice.between or ()]
    given = [*(choice.listed or ()), *ends]
    if given:  # A highlight may then leave out its ℓ and C.
        if ell is None:
            ell = given[0].ell
        C = C or given[0].C
    tops = [rule_of(text, ell, C, None, strict=False) for text in choice.highlight]
    if not given and not tops:
        raise InputError("--widen needs some rules: those of --rules, --between or --highlight.")

    one_of_each_shape = {(rule.r1, rule.r2, rule.C): rule for rule in [*given, *tops]}
    widest = common_window(one_of_each_shape.values())[0]
    if C not in (None, widest.C):
        raise InputError(f"The rules have C = {widest.C}, and not {C}. Leave --C out.")
    r2 = max(widest.r2, choice.r2 or 0)
    r1 = max(widest.r1, (ell or 0) - r2)
    _note_window(r1, r2, widest.C)

    highlight = tuple(str(rule.widened(r1, r2)) for rule in tops)
    choice = replace(choice, ell=r1 + r2, C=widest.C, r2=r2, highlight=highlight)
    if choice.listed:
        return replace(choice, listed=[rule.widened(r1, r2) for rule in choice.listed])
    if ends:
        lower, upper = (str(rule.widened(r1, r2)) for rule in ends)
        return replace(choice, between=(lower, upper))
    return choice


def _with_highlights_in(F: Sublattice, choice: Choice) -> Choice:
    r2 = r2_for(F, choice.r2)
    r1 = F.ell - r2
    highlight = []
    for text in choice.highlight:
        rule = rule_of(text, F.ell, F.C, None, strict=False).reduced()
        if rule.r1 > r1 or rule.r2 > r2:
            raise InputError(
                f"{excerpt(text)} does not fit the window of the rules that the conditions choose, "
                f"with r1 = {r1} and r2 = {r2}. Put the conditions to a wider one, with --ell and "
                "--r2."
            )
        highlight.append(str(rule.widened(r1, r2)))
    _note_window(r1, r2, F.C)
    return replace(choice, r2=r2, highlight=tuple(highlight))


def _note_window(r1: int, r2: int, C: int) -> None:
    tell(f"note: widened the rules to r1 = {r1} and r2 = {r2}, in F({r1 + r2},{C}).")


def _whole(F: Sublattice, of: str, is_drawn: bool) -> nx.DiGraph[Any]:
    from ..drawing.hasse.diagram import require_drawable

    if of == "minimal":
        if is_drawn:
            require_drawable(F.minimal_flow_count())
        return F.minimal_hasse()
    if of == "lattice":
        if is_drawn:
            require_drawable(engine_of(F).count_within("nodes", smaller()))
        return F.hasse()
    raise unknown("diagram of", of, ("minimal", "lattice"))


def _meeting(source: Sublattice | list[Rule], choice: Choice) -> list[Rule]:
    """The rules that meet --where."""
    from ..survey import survey

    if choice.of is not None:
        raise InputError("--where and --rules choose the flows themselves. Leave --of out.")
    if isinstance(source, Sublattice) or choice.where is not None:
        with limits(rows=min(limit("rows"), limit("order"))):
            try:
                source = list(survey(source, where=choice.where, r2=choice.r2).rules())
            except LimitError as error:
                if error.limit != "rows":
                    raise
                raise exceeded("order", "Too many rules meet the condition", "Narrow it.") from None
    if not source:
        raise InputError("No rule is left to draw.")
    return source


def _of_rules(rules: list[Rule], name: str, choice: Choice, is_drawn: bool) -> Chosen:
    from ..drawing.hasse.diagram import require_drawable
    from ..lattice.graphs import described

    distinct = len({rule.flow for rule in rules})
    if distinct < len(rules):
        repeats = counted(len(rules) - distinct, "rule")
        tell(f"note: left out {repeats} with the flow of an earlier one.")
    if is_drawn:
        require_drawable(distinct)
    if choice.where:
        name += f" where {choice.where}"

    generators = []
    if choice.generate:
        generated = sublattice(rules)
        if is_drawn:
            require_drawable(len(generated))
        graph = hasse_graph(generated)
        name = f"the sublattice generated by {name}"
        generators = [rule.flow for rule in rules]
    else:
        graph = hasse_graph(rules)
    described(graph, "flow", name)
    return Chosen(graph, choice.r2, choice.highlight, generators)
