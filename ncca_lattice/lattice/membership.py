"""Whether a flow or a rule belongs to a set, and the errors that say why not."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..flows.flow import FlowSum, as_flow, left_table, require_same_lattice
from ..flows.words import spell
from ..support.advice import worded
from ..support.errors import InputError, excerpt
from ..support.stand_ins import takes_stand_ins
from .poset.graph import Graph
from .radii import radii_of

if TYPE_CHECKING:
    from .sublattice import Sublattice


def has_other_radii(lattice: Sublattice, member: Any) -> bool:
    """Whether the member is a rule, and the set has rules with another r2."""
    return lattice.r2 is not None and bool(radii_of([member]) - {lattice.r2})


@takes_stand_ins
def meets_graph(flow: FlowSum, graph: Graph) -> bool:
    """Whether the flow meets the conditions of a restriction."""
    return bool(graph.allows(left_table(flow)))


def require_member(lattice: Sublattice, member: Any) -> FlowSum:
    """The flow, or that of a rule, if it is one of the sublattice's."""
    flow = as_flow(member)
    require_same_lattice(flow, lattice.top)
    if has_other_radii(lattice, member):
        raise InputError(
            f"The rule {excerpt(str(flow))} has r2 = {flow.r2}, and so is none of those in "
            f"{excerpt(str(lattice), 100)}. To ask about its flow alone, give `rule.flow`."
        )
    if flow not in lattice:
        raise InputError(f"{excerpt(str(flow))} lies outside {excerpt(str(lattice), 100)}.")
    return flow


def as_written_in(lattice: Sublattice, member: Any) -> FlowSum:
    """Like `require_member`, and written with the set's r2 if that has one."""
    flow = require_member(lattice, member)
    return flow if lattice.r2 is None else flow.with_r2(lattice.r2)


def ordered_ends(bottom: FlowSum, top: FlowSum) -> tuple[FlowSum, FlowSum]:
    """The two flows, if the first is at most the second."""
    word = bottom.exceeds_at(top)
    if word is not None:
        raise InputError(
            f"There is no interval from {excerpt(str(bottom))} to {excerpt(str(top))}: the "
            f"first is greater at the word {excerpt(spell(word, top.C))}. Give the lower one "
            f"first; {worded(shell='`compare` finds', python='& and | give')} the meet and "
            "join of two that are incomparable."
        )
    return bottom, top
