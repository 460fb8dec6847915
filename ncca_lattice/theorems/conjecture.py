"""Checking a statement of one's own by the methods that `verify` uses."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from hypothesis import strategies as st

from .. import strategies
from ..automata.rule import Rule
from ..flows.words import check_parameters, spell
from ..lattice.counting.counter import QUICK
from ..lattice.lattice import FlowLattice
from ..support.errors import InputError, unknown
from ..support.integers import as_int
from ..support.verdicts import verdict_of
from .claim import Check, Claim, Failure, Settings, Variable
from .describe import show
from .methods import exhaustive, generated
from .result import Result
from .variables import WORD, draw_flow, flow_count

_draw_flow = partial(draw_flow, most_for_uniform=QUICK)
_KINDS = {
    "lattice": Variable(lambda F: 1, lambda F: [F], lambda draw, F, _: F),
    "word": WORD,
    "minimal": Variable(
        FlowLattice.minimal_flow_count,
        FlowLattice.minimal_flows,
        lambda draw, F, _: draw(strategies.minimal_flows(F.ell, F.C).filter(lambda m: m.k > 0)),
    ),
    "flow": Variable(flow_count, iter, _draw_flow),
    "rule": Variable(
        lambda F: (flow_count(F) or 0) * (F.ell + 1),
        lambda F: (Rule(f, r2) for f in F for r2 in range(F.ell + 1)),
        lambda draw, F, near: Rule(_draw_flow(draw, F, near), draw(st.integers(0, F.ell))),
    ),
}
_MOST_CASES, _MOST_TRIPLES = 25_000, 3_000_000  # F(2,2) has just under so many triples.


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
    "flow" or "rule", all from one lattice. It returns True or False. `lattices` are pairs (ℓ, C).

    The exhaustive method defaults to the grid of `verify`. It takes the lattices with the fewest
    minimal flows first, and skips one with over `max_cases` cases: 25,000, or with three or more
    arguments 3,000,000. "hypothesis" tries `max_cases` in all (500), by default from the lattices
    with up to 1,024 windows, such as F(9,1), F(4,3) and F(2,9).

    The Result is true only if the statement holds, so it can be asserted.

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
    asked = _usual_lattices(method, kinds) if lattices is None else lattices
    sizes = list(dict.fromkeys(check_parameters(*size) for size in asked))
    sizes = [size for size in sizes if size[0] or "minimal" not in kinds]
    if not sizes:
        raise InputError("Give at least one lattice (ell, C) in which there is a case.")

    def test(F: FlowLattice, *values: Any) -> Failure | None:
        if verdict_of(statement, values, lambda: f"{'; '.join(_names(F, values))} in {F}"):
            return None
        names = _names(F, values)
        replay = tuple(show(name, F.C) for name in names if name.startswith("m("))
        named = "; ".join(name for name in names if name != str(F))
        return Failure(f"it is false for {named}." if named else "it is false.", replay)

    check = Check(tuple(_KINDS[kind] for kind in kinds), test, needs_tables=False, is_users=True)
    name = getattr(statement, "__name__", "<lambda>").replace("<lambda>", "conjecture")
    claim = Claim(name, "", "", exhaustive=check, hypothesis=check)
    most = None if max_cases is None else as_int("max_cases", max_cases, least=1)
    if method == "exhaustive":
        allowed = most or (_MOST_TRIPLES if len(kinds) > 2 else _MOST_CASES)
        return exhaustive.go_through(claim, sizes, lambda F, cases: cases <= allowed)
    return generated.generate(claim, sizes, most or 500, as_int("seed", seed))


def _usual_lattices(method: str, kinds: tuple[str, ...]) -> list[tuple[int, int]]:
    if method == "exhaustive":
        return exhaustive.grid(Settings())
    if "lattice" in kinds:  # The statement may well count it.
        return [size for size in generated.NEAR if FlowLattice(*size).minimal_flow_count() <= QUICK]
    return generated.NEAR


def _names(F: FlowLattice, values: tuple[Any, ...]) -> list[str]:
    return [(spell(x, F.C) or "ε") if isinstance(x, tuple) else str(x) for x in values]
