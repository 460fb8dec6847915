"""The rules of a set that pass a test, and that can fill in the gaps of some rows."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..lattice.restricting.observed import Picture
from ..lattice.sublattice import Sublattice
from ..rules.rule import Rule
from ..support.integers import Array
from ..support.stand_ins import is_stand_in
from ..support.user_functions import Outcome, name_of, outcome_of
from . import encodings, gaps
from .circuit import LookUp
from .inputs import Inputs, RuleOf
from .sat import Sat
from .search import Search

_SAMPLES = 12


def rules_that_pass(
    S: Sublattice,
    r2: int,
    deadline: float,
    test: Callable[..., Any] | None = None,
    cells: int | None = None,
    pictures: Sequence[Picture] = (),
) -> Iterator[tuple[Rule, Array | None]]:
    """Each rule once, with a ring if the test takes one. If this ends, there are no others.

    All rules of the set must already give the cells of the pictures whose windows are known. The
    rest of the pictures reaches the solver piece by piece, as each piece refutes some rule.
    """
    inputs = Inputs(Sat(deadline), S)
    session = inputs.session
    flow = inputs.new_flow()
    arguments: list[Any] = [RuleOf(flow, r2)]
    if cells is not None:
        arguments.append(inputs.new_ring(cells))

    def passes(case: Sequence[Any]) -> Outcome:
        return test is None or outcome_of(test, case, lambda: _named(case))

    search = Search(inputs, passes, arguments, True, name_of(test))
    segments = gaps.segments(pictures)
    states = encodings.outputs(session.circuit, flow.values, S.C) if segments else ()
    unknown_table = LookUp(session.circuit, states, S.C)
    seen = set()
    pieces = set()
    for rule, *ring in search.cases():
        seen.add(rule)
        search.rule_out(inputs.others_than(flow, rule.flow))
        piece = gaps.conflict(rule, segments, deadline) if segments else None
        if piece is None:
            yield rule, ring[0] if ring else None
        elif piece.rows.tobytes() not in pieces:
            pieces.add(piece.rows.tobytes())
            search.rule_out([gaps.can_be_filled(session.circuit, unknown_table, piece, rule)])

    def is_accounted_for(case: Sequence[Any]) -> bool:
        rule = case[0]
        return rule in seen or gaps.conflict(rule, segments, deadline) is not None

    search.confirm(_SAMPLES, random.Random(0), is_accounted_for)


def _named(case: Sequence[Any]) -> str:
    rule, *ring = case
    if is_stand_in(rule.flow):
        return "an unknown rule"
    return f"the rule {rule}" + (f" and the cells {ring[0].tolist()}" if ring else "")
