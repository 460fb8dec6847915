"""Checking a statement of one's own by the methods that `verify` uses."""

from __future__ import annotations

import functools
import statistics
import time
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from ..flows.flow import FlowSum, MinFlow
from ..flows.words import check_parameters, spell
from ..lattice.counting.counter import QUICK
from ..lattice.lattice import FlowLattice
from ..rules.rule import Rule
from ..support.errors import InputError, LimitError, unknown
from ..support.integers import as_int
from ..support.limits import limit, limits
from ..support.user_functions import verdict_of
from .claim import Check, Claim, Draw, Failure, Settings, Size, Variable
from .counterexamples import show
from .methods import exhaustive, generated
from .result import Result, name_lattices
from .variables import WORD, draw_flow, flow_count


def _draw_minimal(draw: Draw, F: FlowLattice) -> MinFlow:
    word = tuple(draw.up_to(F.C) for _ in range(F.ell))
    word = word if any(word) else (*word[1:], 1)
    return MinFlow(word, 1 + draw.up_to(sum(word) - 1), C=F.C)


_draw_flow = partial(draw_flow, most_for_uniform=QUICK)
_KINDS = {
    "lattice": Variable(lambda F: 1, lambda F: [F], lambda draw, F, _: F),
    "word": WORD,
    "minimal": Variable(
        FlowLattice.minimal_flow_count,
        FlowLattice.minimal_flows,
        lambda draw, F, _: _draw_minimal(draw, F),
    ),
    "flow": Variable(flow_count, iter, _draw_flow),
    "rule": Variable(
        lambda F: (n := flow_count(F)) and n * (F.ell + 1),
        lambda F: (Rule(f, r2) for f in F for r2 in range(F.ell + 1)),
        lambda draw, F, near: Rule(_draw_flow(draw, F, near), draw.up_to(F.ell)),
    ),
}
_MOST_SCANNED = 10**7  # rules, for a condition that no search serves
_QUICK, _MOST_IF_QUICK = 150e-6, 150_000  # seconds for one flow, and flows: F(5,1) has fewer.
_MOST_CASES, _MOST_TRIPLES = 25_000, 3_000_000  # F(2,2) has just under so many triples.


def check_conjecture(
    statement: Callable[..., Any],
    *kinds: str,
    lattices: Iterable[tuple[int, int]] | None = None,
    method: str = "exhaustive",
    max_cases: int | None = None,
    seed: int = 0,
    where: str | None = None,
) -> Result:
    """The range over which a statement is true, or a smallest counterexample.

    Parameters
    ----------
    statement : callable
        It takes one argument for each kind, all from one lattice, and returns True or False.
    *kinds : str
        "lattice", "word", "minimal" (with k ≥ 1), "flow" or "rule".
    lattices : iterable of (int, int), optional
        Pairs (ℓ, C). The exhaustive method defaults to the grid of `verify`, and "hypothesis" to
        the lattices with up to 1,024 windows, such as F(9,1), F(4,3) and F(2,9).
    method : str, default "exhaustive"
        "exhaustive" goes through every case, and takes the smallest lattices first. "hypothesis"
        tries samples, which can refute but not prove.
    max_cases : int, optional
        The exhaustive method skips a lattice with more cases: 25,000, or with three or more
        arguments 3,000,000. If nothing is named, a quick statement about one flow also gets F(2,3)
        and F(5,1). "hypothesis" tries so many in all, by default 500.
    seed : int, default 0
        The seed of the samples, and of `random` and `numpy.random` while they are tried.
    where : str, optional
        A condition as in `survey`. Only the flows and rules that meet it are taken. For a premise
        such as "surjective", a search finds them, also in lattices far too large to list.

    Returns
    -------
    Result
        It is true if no counterexample was found in its `range`, so it can be asserted. Default
        lattices that were too large are named in `skipped`. If one that you named was left out, it
        is "undecided", and its `reason` says how to go on.

    Examples
    --------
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
        visited.add((F.ell, F.C))
        start = time.perf_counter()
        is_true = verdict_of(statement, values, lambda: f"{'; '.join(_names(F, values))} in {F}")
        seconds.append(time.perf_counter() - start)
        if is_true:
            return None
        names = _names(F, values)
        replay = tuple(show(name, F.C) for name in names if name.startswith("m("))
        named = "; ".join(name for name in names if name != str(F))
        return Failure(f"it is false for {named}." if named else "it is false.", replay)

    most = None if max_cases is None else as_int("max_cases", max_cases, least=1)
    allowed = most or (_MOST_TRIPLES if len(kinds) > 2 else _MOST_CASES)
    variables = _KINDS if where is None else _KINDS | _meeting(where, method, kinds, allowed)
    visited: set[Size] = set()
    seconds: deque[float] = deque(maxlen=500)
    check = Check(tuple(variables[kind] for kind in kinds), test, needs_tables=False, is_users=True)
    name = getattr(statement, "__name__", "<lambda>").replace("<lambda>", "conjecture")
    claim = Claim(name, "", "", exhaustive=check, hypothesis=check)
    if method == "exhaustive":
        result = exhaustive.go_through(claim, sizes, lambda F, cases: cases <= allowed)
        is_open = lattices is None and most is None and where is None
        if result and kinds == ("flow",) and is_open and statistics.median(seconds) < _QUICK:
            result = _in_larger_lattices(claim, sizes, result)
    else:
        result = generated.generate(claim, sizes, most or 500, as_int("seed", seed))
    if where is not None:
        radii = " at r2 = ⌊ℓ/2⌋" if _depends_on_r2(where) and "flow" in kinds else ""
        result = replace(result, range=f"{result.range}, where {where}{radii}")
    reason = _doubt(result, None if lattices is None else visited, allowed)
    return replace(result, status="undecided", reason=reason) if reason else result


def _in_larger_lattices(claim: Claim, sizes: list[Size], so_far: Result) -> Result:
    """Go on with the skipped lattices that a quick statement can afford."""
    rest = [size for size in sizes if size not in so_far.lattices]
    result = exhaustive.go_through(claim, rest, lambda F, cases: cases <= _MOST_IF_QUICK)
    done = so_far.lattices + result.lattices
    return replace(
        result, cases=so_far.cases + result.cases, lattices=done, range=name_lattices(done)
    )


def _doubt(result: Result, visited: set[Size] | None, allowed: int) -> str:
    """Why a result that found no counterexample decides nothing. `visited` is None unless the user
    named the lattices."""
    if result.status == "refuted":
        return ""
    if result.skipped and visited is not None:
        return (
            f"To go on, raise max_cases from {allowed:,}, give a premise such as "
            'where="surjective", or try samples with method="hypothesis".'
        )
    if result.method == "hypothesis" and visited is not None and {*result.lattices} - visited:
        return (
            f"No sample came from {name_lattices({*result.lattices} - visited)}. Raise max_cases."
        )
    return "" if result.cases else "There was no case to check. Give other lattices."


def _depends_on_r2(where: str) -> bool:
    from ..survey.conditions import Condition  # `verify` should not wait for this package.

    return Condition(where).depends_on_r2


def _meeting(where: str, method: str, kinds: tuple[str, ...], most: int) -> dict[str, Variable]:
    """The kinds "flow" and "rule", with only the values that meet a condition."""
    from ..survey import survey

    depends_on_r2 = _depends_on_r2(where)
    if method != "exhaustive" or not {"flow", "rule"} & set(kinds):
        raise InputError('`where` is for the kinds "flow" and "rule", and the exhaustive method.')

    @functools.cache
    def flows(F: FlowLattice, r2: int | None = None) -> list[FlowSum] | None:
        try:
            with limits(rows=most, flows=min(limit("flows"), max(_MOST_SCANNED, most))):
                found = survey(F, where=where, r2=r2).rules()
                return [rule.two_sided if depends_on_r2 else rule.flow for rule in found]
        except LimitError:
            return None

    def rules(F: FlowLattice) -> list[Rule] | None:
        found = [flows(F, r2 if depends_on_r2 else None) for r2 in range(F.ell + 1)]
        if None in found:
            return None
        return [Rule(f, r2) for r2, own in enumerate(found) for f in own or ()]

    def variable(values: Callable[[FlowLattice], list[Any] | None]) -> Variable:
        return Variable(
            lambda F: None if (found := values(F)) is None else len(found),
            lambda F: values(F) or (),
            _draw_flow,
        )

    return {"flow": variable(flows), "rule": variable(rules)}


def _usual_lattices(method: str, kinds: tuple[str, ...]) -> list[tuple[int, int]]:
    if method == "exhaustive":
        return exhaustive.grid(Settings())
    if "lattice" in kinds:  # The statement may well count it.
        return [size for size in generated.NEAR if FlowLattice(*size).minimal_flow_count() <= QUICK]
    return generated.NEAR


def _names(F: FlowLattice, values: tuple[Any, ...]) -> list[str]:
    return [(spell(x, F.C) or "ε") if isinstance(x, tuple) else str(x) for x in values]
