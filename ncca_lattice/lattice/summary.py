"""All the invariants of a lattice that are affordable, and the reasons for the others."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..support.errors import LimitError, within_limits
from .counting.counter import QUICK
from .lattice import FlowLattice
from .sublattice import Sublattice


def summary(F: Sublattice, *, patient: bool) -> tuple[dict[str, Any], dict[str, str]]:
    """The invariants by name, None where left out, and why. Unless `patient`, it also leaves out
    what would take over half a minute or so."""
    size = F.minimal_flow_count()
    # The most minimal flows at which each is still quick. The sweep is easiest for ℓ = 1.
    count = {1: 5000, 2: 300}.get(F.ell, 500)
    classes = 2000 if F.ell == 1 else count
    wanted: dict[str, tuple[Callable[[], Any], int]] = {
        "count": (F.count, count),
        "rank_sizes": (F.rank_sizes, 900 if F.ell == 1 else QUICK),
        "height": (F.poset_height, 50_000),
        "width": (F.poset_width, size if isinstance(F, FlowLattice) else 2000),
        "covers": (F.cover_count, QUICK),
        "maximal_chains": (F.maximal_chain_count, QUICK),
    }
    if isinstance(F, FlowLattice):
        wanted["classes"] = F.class_count, classes
    ways = {}
    for name, (way, most) in wanted.items():
        ways[name] = way if patient or size <= most else _too_slow
    found, left_out = within_limits(ways)
    return {"minimal_flows": size} | found, left_out


def _too_slow() -> None:
    raise LimitError("That would take long, if it is within reach at all; --full tries.")
