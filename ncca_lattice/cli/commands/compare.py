"""`compare`."""

from collections.abc import Iterator
from typing import Any

import click

from ...flows.explanation import Explanation
from ...flows.flow import FlowSum
from ...flows.proof_text import chain_text, upper_bound_text
from ...flows.words import Word, spell
from ...rules.rule import Rule
from ...rules.windows import common_window
from ...support.errors import within_limits
from .. import console, options
from ..grouped_help import GroupedCommand
from ..rule_arguments import note_unequal_radii, rule_of
from .explain import explanation_record


@click.command(cls=GroupedCommand)
@click.argument("first", metavar="RULE")
@click.argument("second", metavar="RULE")
@options.shape
@options.flag("--why", "Prove the order, by a chain of windows for each term of the lower flow.")
@options.widen
@options.as_json
def compare(
    first: str,
    second: str,
    ell: int | None,
    C: int | None,
    r2: int | None,
    why: bool,
    widen: bool,
    as_json: bool,
) -> None:
    """Compare two rules: their order, with witnesses, and their meet and join.

    \b
    Examples:
      ncca-lattice compare "m(101,1)" "m(001,1)" --C 1
      ncca-lattice compare "m(01,1)" "m(20,2)" --C 2 --why
      ncca-lattice compare quick-start fukui-ishibashi --widen
    """
    one = rule_of(first, ell, C, r2)
    other = rule_of(second, one.ell, one.C, r2, strict=False)
    if widen:
        one, other = common_window([one, other])
    above, below = _witnesses(one, other)
    note_unequal_radii(one, other)
    f = one.two_sided
    g = other.flow.with_r2(one.r2)
    relation = _relation(above, below)
    data: dict[str, Any] = {"first": str(f), "second": str(other), "relation": relation}
    data |= {"meet": None, "join": str(f | g)}
    wanted = {
        "meet": lambda: str(f & g),
        "relation_as_automata": lambda: (
            relation if one.r2 == other.r2 else _as_automata(one, other)
        ),
    }
    found, left_out = within_limits(wanted)
    data |= found | {"left_out": left_out}
    words = [word for word in (above, below) if word is not None]
    data["witnesses"] = [{"word": spell(a, f.C), "first": f(a), "second": g(a)} for a in words]
    reasons = list(_reasons(f, g, above, below)) if why else []
    if why:
        data["why"] = [{"says": says} | explanation_record(proof) for says, _, proof in reasons]
    if as_json:
        console.print_json(data)
        return
    values = [
        f"f({w['word']}) = {w['first']}, g({w['word']}) = {w['second']}" for w in data["witnesses"]
    ]
    console.print_fields(
        [
            ("f", f),
            ("g", other),
            (f"g with r2 = {g.r2}", None if other.r2 == g.r2 else g),
            ("relation", _spelled(relation)),
            ("as automata", None if one.r2 == other.r2 else _spelled(data["relation_as_automata"])),
            ("witnesses", "\n".join(values) or None),
            ("meet", data["meet"]),
            ("join", data["join"]),
        ]
    )
    for says, name, proof in reasons:
        text = (upper_bound_text if relation == "incomparable" else chain_text)(proof, name)
        print("", console.paragraphs(says), console.paragraphs(text), sep="\n")
    console.print_left_out(data["left_out"])


def _witnesses(one: Rule, other: Rule) -> tuple[Word | None, Word | None]:
    """A word at which the first flow is above the second, and one at which it is below."""
    return one.flow.exceeds_at(other.flow), other.flow.exceeds_at(one.flow)


def _relation(above: Word | None, below: Word | None) -> str:
    if above is None:
        return "=" if below is None else "<"
    return ">" if below is None else "incomparable"


def _as_automata(one: Rule, other: Rule) -> str:
    return _relation(*_witnesses(*common_window([one, other])))


def _spelled(relation: str | None) -> str:
    return f"f {relation} g" if relation in ("<", "=", ">") else relation or "left out"


def _reasons(
    f: FlowSum, g: FlowSum, above: Word | None, below: Word | None
) -> Iterator[tuple[str, str, Explanation]]:
    """Each reason is a sentence, the name of the flow that it explains, and the explanation."""
    if above is None:
        yield from _reaching(f, g, "f", "g")
    elif below is None:
        yield from _reaching(g, f, "g", "f")
    else:
        for one, other, low, high, word in ((f, g, "f", "g", above), (g, f, "g", "f", below)):
            at = spell(word, f.C)
            values = f"{low}({at}) = {one(word)} is above {high}({at}) = {other(word)}"
            says = f"{low} is not below {high}: {values}."
            yield says, high, other.explain(word)


def _reaching(
    lower: FlowSum, upper: FlowSum, low: str, high: str
) -> Iterator[tuple[str, str, Explanation]]:
    for term in lower.terms:
        needed = f"{high}({spell(term.word, term.C) or 'ε'}) ≥ {term.k}"
        says = f"The term {term} of {low} is below {high}, because {needed}."
        yield says, high, upper.explain(term.word)
