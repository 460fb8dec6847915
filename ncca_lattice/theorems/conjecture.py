"""Checking a statement of one's own by the methods that `verify` uses."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from hypothesis import strategies as st

from .. import strategies
from ..automata.rule import Rule
from ..flows.words import check_parameters, spell
from ..lattice.lattice import FlowLattice
from ..support.errors import InputError, unknown
from ..support.integers import as_int
from .claim import Check, Claim, Failure, Settings, Variable
from .describe import show
from .methods import exhaustive, generated
from .result import Result
from .variables import FLOW, WORD, flow_count

_KINDS = {
    "lattice": Variable(lambda F: 1, lambda F: [F], lambda draw, F, _: F),
    "word": WORD,
    "minimal": Variable(
        FlowLattice.minimal_flow_count,
        FlowLattice.minimal_flows,
        lambda draw, F, _: draw(strategies.minimal_flows(F.ell, F.C).filter(lambda m: m.k > 0)),
    ),
    "flow": FLOW,
    "rule": Variable(
        lambda F: (flow_count(F) or 0) * (F.ell + 1),
        lambda F: (Rule(f, r2) for f in F for r2 in range(F.ell + 1)),
        lambda draw, F, shared: Rule(FLOW.draw(draw, F, shared), draw(st.integers(0, F.ell))),
    ),
}


def check_conjecture(
    statement: Callable[..., Any],
    *kinds: str,
    lattices: Iterable[tuple[int, int]] | None = None,
    method: str = "exhaustive",
    max_cases: int | None = None,
    seed: int = 0,
) -> Result:
    """The range over which `statement` is true, or a smallest counterexample.

    It takes one argument for each of the `kinds`: "lattice", "word", "minimal" (with k ≥ 1),
    "flow" or "rule", all from one lattice. `lattices` are pairs (ℓ, C), and default to the grid
    of `verify`. The exhaustive method takes those with the fewest minimal flows first, and skips
    one with over `max_cases` cases (25,000). "hypothesis" tries `max_cases` in all (500).

    >>> def comparable(f, g):
    ...     return f <= g or g <= f
    >>> print(check_conjecture(comparable, "flow", "flow"))
    comparable: refuted. In F(1,3): it is false for m(2,1); m(1,1).
    """
    if not kinds or not callable(statement):
        raise InputError('Give a function and its kinds, as in check_conjecture(test, "flow").')
    for kind in kinds:
        if kind not in _KINDS:
            raise unknown("kind", str(kind), _KINDS)
    if method not in ("exhaustive", "hypothesis"):
        raise unknown("method for a conjecture", method, ("exhaustive", "hypothesis"))
    asked = exhaustive.grid(Settings()) if lattices is None else lattices
    sizes = list(dict.fromkeys(check_parameters(*size) for size in asked))
    sizes = [size for size in sizes if size[0] or "minimal" not in kinds]
    if not sizes:
        raise InputError("Give at least one lattice (ell, C) in which there is a case.")

    def test(F: FlowLattice, *values: Any) -> Failure | None:
        verdict = statement(*values)
        if verdict is None:
            raise InputError("The statement returned None. It must return True or False.")
        if verdict:
            return None
        names = [spell(x, F.C) or "ε" if isinstance(x, tuple) else str(x) for x in values]
        replay = tuple(show(name, F.C) for name in names if name.startswith("m("))
        named = "; ".join(name for name in names if name != str(F))
        return Failure(f"it is false for {named}." if named else "it is false.", replay)

    check = Check(tuple(_KINDS[kind] for kind in kinds), test, lambda F: 1, needs_tables=False)
    name = getattr(statement, "__name__", "<lambda>").replace("<lambda>", "conjecture")
    claim = Claim(name, "", "", exhaustive=check, hypothesis=check)
    most = None if max_cases is None else as_int("max_cases", max_cases, least=1)
    if method == "exhaustive":
        return exhaustive.go_through(claim, sizes, most or 25_000)
    return generated.generate(claim, sizes, most or 500, as_int("seed", seed))
