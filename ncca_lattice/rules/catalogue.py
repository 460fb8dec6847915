"""The catalogue: the named rules, with their usual densities."""

from __future__ import annotations

from dataclasses import dataclass

from ..formats.names import CORRECTED, NAMES, Weights, entry_named
from .rule import Rule


@dataclass(frozen=True)
class NamedRule:
    """A rule of the catalogue.

    Attributes
    ----------
    name, description : str
        What `Rule.parse` knows it by, and what it does.
    rule : Rule
        The automaton.
    densities : tuple of tuple of float
        Weights for its starts, the usual ones first.
    """

    name: str
    description: str
    rule: Rule
    densities: tuple[Weights, ...]


def named(name: str, ell: int | None = None, C: int | None = None) -> NamedRule:
    """The rule with one of the `NAMES`. Only the shifts heed ℓ and C, which default to 1."""
    description, flow, densities = entry_named(name, ell, C)
    return NamedRule(name, description, Rule(flow), densities)


def named_rules() -> list[NamedRule]:
    """The whole catalogue.

    >>> [entry.name for entry in named_rules() if entry.rule.C == 2]
    ['gliders', 'crystals']
    """
    return [named(name) for name in NAMES]


def name_in_catalogue(rule: Rule) -> str | None:
    """The name of this very rule, radii included, if it has one."""
    if rule.ell == 0:  # The shifts by no cell are this rule too.
        return "identity"
    return next((name for name in NAMES if named(name, rule.ell, rule.C).rule == rule), None)


def usual_weights(rule: Rule) -> Weights:
    """The first density of the rule in the catalogue, or else equal weights."""
    known = (entry.densities[0] for entry in named_rules() if entry.rule.flow == rule.flow)
    return next(known, None) or (1.0,) * (rule.C + 1)


def misprint_note(rule: Rule, weights: Weights) -> str:
    """What to say if these are weights that the paper probably misprints; or nothing."""
    for name, corrected in CORRECTED.items():
        if weights == named(name).densities[0] and rule.flow == named(name).rule.flow:
            printed, better = (",".join(map(str, x)) for x in (weights, corrected))
            return (
                f"The start has the paper's weights {printed}, which are probably a misprint. "
                f"For the corrected ones, give the density {better}"
            )
    return ""
