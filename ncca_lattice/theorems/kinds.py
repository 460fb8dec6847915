"""What the arguments of a statement range over, and how its annotations say that."""

from __future__ import annotations

import functools
import inspect
import typing
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from ..flows.flow import FlowSum, MinFlow
from ..flows.words import all_words
from ..lattice.lattice import FlowLattice
from ..lattice.sublattice import Sublattice, engine_of
from ..rules.rule import Rule
from ..support.errors import InputError, LimitError, unknown
from ..support.user_functions import name_of

FACTORS = (2, 3)
_QUICKLY_COUNTED = 100  # minimal flows in a whole lattice


@dataclass(frozen=True)
class Kind:
    """The values of one argument in a set. `count` is None if they are too many to count.

    A minimal flow has a k of at `least` so much, and a ring so many `cells`.
    """

    name: str
    count: Callable[[Sublattice], int | None]
    values: Callable[[Sublattice], Iterable[Any]]
    least: int = 1
    cells: int = 0


def word_count(S: Sublattice) -> int:
    """The number of words, which is the length of a flow's table."""
    return int((S.C + 1) ** S.ell)


@functools.lru_cache(maxsize=64)
def flow_count(S: Sublattice) -> int | None:
    """The number of flows, unless it is far too many to go through."""
    if isinstance(S, FlowLattice):
        return S.count() if S.minimal_flow_count() <= _QUICKLY_COUNTED else None
    try:
        return engine_of(S).quick_count()
    except LimitError:
        return None


def radii_in(S: Sublattice) -> range:
    """The r2 of a set's rules."""
    return range(S.ell + 1) if S.r2 is None else range(S.r2, S.r2 + 1)


def _rule_count(S: Sublattice) -> int | None:
    flows = flow_count(S)
    return None if flows is None else flows * len(radii_in(S))


def _rules(S: Sublattice) -> Iterator[Rule]:
    return (Rule(f, r2) for f in S for r2 in radii_in(S))


def _minimal_or_zero(S: Sublattice) -> Iterator[MinFlow]:
    return (MinFlow(a, k, C=S.C) for a in all_words(S.ell, S.C) for k in range(sum(a) + 1))


def _upper_lattices(S: Sublattice) -> list[FlowLattice]:
    capacities = (1, 2) if S.ell + S.C <= 3 else (1,)
    return [FlowLattice(S.ell, D) for D in capacities]


def _upper_count(S: Sublattice) -> int | None:
    counts = [flow_count(G) for G in _upper_lattices(S)]
    return None if None in counts else sum(filter(None, counts))


def rings_of(cells: int) -> Kind:
    def rings(S: Sublattice) -> Iterator[Any]:
        for word in all_words(cells, S.C):
            ring = np.array(word, np.int64)
            ring.flags.writeable = False  # The same ring serves many cases.
            yield ring

    return Kind("ring", lambda S: (S.C + 1) ** cells if cells < 100 else None, rings, cells=cells)


LATTICE = Kind("lattice", lambda S: 1, lambda S: [S])
WORD = Kind("word", word_count, lambda S: all_words(S.ell, S.C))
MINIMAL = Kind("minimal", Sublattice.minimal_flow_count, Sublattice.minimal_flows)
FLOW = Kind("flow", flow_count, iter)
RULE = Kind("rule", _rule_count, _rules)
_NAMED = {kind.name: kind for kind in (LATTICE, WORD, MINIMAL, FLOW, RULE, rings_of(0))}
_OF_A_CLASS = {
    MinFlow: "minimal",
    FlowSum: "flow",
    Rule: "rule",
    Sublattice: "lattice",
    tuple: "word",
    np.ndarray: "ring",
}

# The paper's claims also speak of these. Its minimal flows include the m(a,0).
MINIMAL_OR_ZERO = Kind(
    "minimal", lambda S: word_count(S) + S.minimal_flow_count(), _minimal_or_zero, least=0
)
LETTER = Kind("letter", lambda S: S.C + 1, lambda S: range(S.C + 1))
RADIUS = Kind("radius", lambda S: S.ell + 1, lambda S: range(S.ell + 1))
FACTOR = Kind("factor", lambda S: len(FACTORS), lambda S: FACTORS)
_UPPER = Kind("upper flow", _upper_count, lambda S: [g for G in _upper_lattices(S) for g in G])

Letter = Annotated[int, LETTER]  # from 0 to C
Radius = Annotated[int, RADIUS]  # an r2, from 0 to ℓ
Factor = Annotated[int, FACTOR]  # the n of an embedding
UpperFlow = Annotated[FlowSum, _UPPER]  # a flow of F(ℓ,1), or in a small case also of F(ℓ,2)


def named_kind(name: Any) -> Kind:
    if not isinstance(name, str) or name not in _NAMED:
        raise unknown("kind", str(name), _NAMED)
    return _NAMED[name]


def annotated_kinds(statement: Callable[..., Any]) -> tuple[Kind, ...]:
    """A kind for each parameter that has no default."""
    advice = 'Give its kinds, as in check_conjecture(test, "flow"), or annotate its parameters'
    try:
        parameters = inspect.signature(statement, eval_str=True).parameters.values()
    except (NameError, ValueError) as error:
        raise InputError(
            f"The parameters of `{name_of(statement)}` cannot be read: {error}. {advice}."
        ) from None
    kinds = []
    for parameter in parameters:
        if parameter.default is not parameter.empty:
            continue
        kind = _kind_of(parameter.annotation)
        is_positional = parameter.kind <= parameter.POSITIONAL_OR_KEYWORD
        if kind is None or not is_positional:
            raise InputError(
                f"The parameter `{parameter.name}` of `{name_of(statement)}` has no kind. {advice} "
                "as FlowLattice, Word, MinFlow, FlowSum, Rule, or for a ring np.ndarray."
            )
        kinds.append(kind)
    if not kinds:
        raise InputError(f"`{name_of(statement)}` needs no arguments, so it has no kinds to check.")
    return tuple(kinds)


def _kind_of(annotation: Any) -> Kind | None:
    if typing.get_origin(annotation) is Annotated:
        plain, *notes = typing.get_args(annotation)
        return next((note for note in notes if isinstance(note, Kind)), None) or _kind_of(plain)
    plain = typing.get_origin(annotation) or annotation
    for base, name in _OF_A_CLASS.items():
        if isinstance(plain, type) and issubclass(plain, base):
            return _NAMED[name]
    return None
