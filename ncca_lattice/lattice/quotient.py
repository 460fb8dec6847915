"""`Quotient`: the classes of the flows of a set that are alike in some respect."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..flows.flow import FlowSum, left_table, unchecked_flow, unchecked_flows
from ..flows.words import Word, as_word, spell, word_index
from ..support.errors import InputError, excerpt
from ..support.integers import Array, counted
from .algebra.congruence import Congruence
from .membership import as_written_in, require_member
from .poset.covers import covers_of_order
from .radii import radii_of, warn_of_shifts
from .sublattice import Sublattice, engine_of, interval_of

if TYPE_CHECKING:
    import networkx as nx

_NAMED_WORDS = 8  # in a description
_Pair = tuple[FlowSum, FlowSum]


class Quotient:
    """A set of flows, divided into classes. Make one with the method `quotient` of a set.

    Meets and joins of classes are well defined, so the classes form a distributive lattice. Each
    class is an interval of the set, and its least flow stands for it: iteration gives these flows,
    each after all below it.

    Parameters
    ----------
    lattice, words, identify : private
        The set, and the arguments of its method `quotient`.

    Examples
    --------
    >>> from ncca_lattice import FlowLattice
    >>> speeds = FlowLattice(2, 2).quotient(words=["01", "10"])
    >>> print(speeds.count(), *speeds)
    3 m(00,0) m(01,1) m(10,1)
    >>> [speeds.class_of(f).count() for f in speeds]
    [41, 62, 41]
    """

    def __init__(self, lattice: Sublattice, words: Any, identify: Any) -> None:
        if words is None and identify is None:
            raise InputError("Give the `words` to look at, or pairs of flows to `identify`.")
        self._lattice = lattice
        self._words = None if words is None else _checked_words(lattice, words)
        self._pairs = [] if identify is None else _checked_pairs(lattice, identify)

        # The flows keep the r2 of the set, or else that of the first flow that was given.
        spelled = self._pairs[0][0] if self._pairs else lattice.top
        self._r2 = spelled.r2

        if self._words is None:
            indices = None
        else:
            indices = [word_index(a, lattice.C) for a in self._words]
        tables = [(left_table(f), left_table(g)) for f, g in self._pairs]
        self._congruence = Congruence(engine_of(lattice), indices, tables)

    def count(self) -> int:
        """The exact number of classes. It needs no list of them, and no count of the set."""
        return self._congruence.count

    def __iter__(self) -> Iterator[FlowSum]:
        return map(self._flow, self._congruence.least_flows())

    def class_of(self, flow: FlowSum) -> Sublattice:
        """The members of the set that are like a flow or a rule, as an interval of the set."""
        member = as_written_in(self._lattice, flow)
        bottom, top = map(self._flow, self._congruence.ends_of_class(left_table(member)))
        has_radii = member.r2 > 0 or bool(radii_of([flow]))
        return interval_of(self._lattice, bottom, top, member.r2 if has_radii else None)

    def poset(self) -> nx.DiGraph[FlowSum]:
        """The Hasse diagram of the join-irreducible classes, with edges from lower to upper."""
        covers = covers_of_order(self._congruence.leq)
        return self._digraph(self._congruence.cones, covers, "join-irreducible class")

    def hasse(self) -> nx.DiGraph[FlowSum]:
        """The Hasse diagram of all classes, with edges from lower to upper."""
        self._congruence.count_within("nodes")
        tables = list(self._congruence.least_flows())
        return self._digraph(np.array(tables), self._congruence.covers(tables), "class")

    def __reduce__(self) -> tuple[Any, ...]:
        return Quotient, (self._lattice, self._words, self._pairs)

    def __str__(self) -> str:
        parts = []
        if self._words is not None:
            parts.append(f"seen at {_named(self._words, self._lattice.C)}")
        if self._pairs or self._words is None:
            parts.append(f"with {counted(len(self._pairs), 'pair')} identified")
        return f"{self._lattice}, {' and '.join(parts)}"

    def __repr__(self) -> str:
        return f"<Quotient: {self}>"

    def _flow(self, table: Array) -> FlowSum:
        return unchecked_flow(self._lattice.ell, self._lattice.C, self._r2, table=table)

    def _digraph(self, tables: Array, covers: Array, noun: str) -> nx.DiGraph[FlowSum]:
        from .graphs import described, digraph

        S = self._lattice
        nodes = unchecked_flows(tables, S.ell, S.C, self._r2)
        graph = digraph(nodes, covers, of="poset", ell=S.ell, C=S.C, r2=S.r2)
        graph.graph["classes"] = self._classes_as_text()
        return described(graph, noun, str(self))

    def _classes_as_text(self) -> str:
        """What a diagram needs to find a flow's class. As text, any graph format can hold it."""
        S = self._lattice
        facts = {
            "cones": self._congruence.kept_terms(),
            "bottom": left_table(S.bottom).tolist(),
            "top": left_table(S.top).tolist(),
            "isInterval": engine_of(S).graph.is_plain,
        }
        return json.dumps(facts)


def _checked_words(lattice: Sublattice, words: Any) -> list[Word]:
    if isinstance(words, str) or not isinstance(words, Iterable):
        example = spell((0,) * lattice.ell, lattice.C)
        raise InputError(f"Give `words` as a list, such as ['{example}'].")
    return sorted({as_word(word, lattice.C, lattice.ell) for word in words})


def _checked_pairs(lattice: Sublattice, identify: Any) -> list[_Pair]:
    pairs = list(identify) if isinstance(identify, Iterable) else [identify]
    for pair in pairs:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InputError(
                f"`identify` is a list of pairs (f, g), and {excerpt(str(pair))} is no pair."
            )
    checked = [(as_written_in(lattice, f), require_member(lattice, g)) for f, g in pairs]
    warn_of_shifts(radii_of(member for pair in pairs for member in pair))
    return checked


def _named(words: Sequence[Word], C: int) -> str:
    if not 0 < len(words) <= _NAMED_WORDS:
        return counted(len(words), "word")
    return ", ".join(spell(word, C) or "ε" for word in words)
