"""Reading the RULEs of a command, with a note where r2 makes one mean what few would expect."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path

from ..formats.names import NAMES
from ..formats.rule_text import as_name, read_rule
from ..formats.tables import is_bare_table
from ..rules.rule import Rule
from ..support import files
from ..support.advice import widening
from ..support.errors import InputError, excerpt
from ..support.integers import counted
from ..support.progress import tell

_LONGEST = 300  # characters of a rule in a note


def rule_of(
    text: str, ell: int | None, C: int | None, r2: int | None, *, strict: bool = True
) -> Rule:
    """The rule that an argument names. See `read_rule` for `strict`."""
    listed = _from_a_list(text[1:], ell, C) if text.startswith("@") else None
    if listed:
        text = str(listed)
        C = C if strict and C else listed.C
        if C != listed.C:
            raise InputError(
                f"The rule has C = {listed.C}, but C = {C} was asked for. Leave --C out."
            )
    rule = Rule(read_rule(text, ell, C, r2, strict=strict))
    text = text.strip()
    own = Rule(read_rule(text, ell, C, None, strict=False)) if as_name(text) in NAMES else rule
    if own != rule:
        instead = "leave --r2 out"
        with suppress(InputError):
            instead = f"type {_typed(own.reduced().widened(rule.r1, rule.r2))}"
        tell(
            f"note: {text} has r2 = {own.r2}, so --r2 {r2} makes another automaton, which also "
            f"shifts by {_cells(rule.r2 - own.r2)} in each step. For {text} itself, {instead}"
        )
    elif rule.r2 and text.lower().startswith("flow:"):
        tell(
            "note: flow: is the table of the left flow, whatever --r2 is. If these are the "
            f"particles that cross with r2 = {r2}, type flux:{excerpt(text[5:], _LONGEST)}"
        )
    elif ell is None and is_bare_table(text, None, rule.C):
        tell(f"note: took {excerpt(text)} for a rule table. A code needs --ell.")
    return rule


def _from_a_list(name: str, ell: int | None, C: int | None) -> Rule | None:
    """The rule that FILE:N names, or the first of a FILE that is no JSON."""
    text, _, number = name.rpartition(":")
    if not number.isdecimal() or len(number) > 9 or os.path.exists(name):  # noqa: PTH110
        text = name
        number = ""
    path = Path(text).expanduser() if text.startswith("~/") else Path(text)
    if not number and (path.suffix == ".json" or files.read_text(path).lstrip().startswith("{")):
        return None
    from ..survey import read_rules

    rules = read_rules(path, ell=ell, C=C)
    if not number and len(rules) > 1:
        tell(f'note: took the first of them. For the second, type "@{path}:2"')
    if not 1 <= int(number or 1) <= len(rules):
        raise InputError(f"{path} has {len(rules):,} rules, numbered from 1.")
    return rules[int(number or 1) - 1]


def is_a_left_flow(text: str, rule: Rule) -> bool:
    """Whether the argument gives only an element of the lattice, as m(10,1) does, and no radii."""
    return rule.r2 == 0 and as_name(text.strip()) not in NAMES and not text.startswith("@")


def note_unequal_radii(first: Rule, second: Rule) -> None:
    """The order is that of left flows, which do not show r2."""
    if first.r2 != second.r2:
        tell(
            f"note: the rules have r2 = {first.r2} and r2 = {second.r2}, so they are compared up "
            f"to a shift, by their left flows. {widening()}"
        )


def _typed(rule: Rule) -> str:
    return f'"{excerpt(str(rule), _LONGEST)}" --C {rule.C}'


def _cells(left: int) -> str:
    return f"{counted(abs(left), 'cell')} to the {'left' if left > 0 else 'right'}"
