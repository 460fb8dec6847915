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
from ..flows.words import check_parameters
from ..lattice.counting.counter import QUICK
from ..lattice.lattice import FlowLattice
from ..rules.rule import Rule
from ..support.errors import InputError, LimitError, unknown
from ..support.integers import as_int, as_timeout
from ..support.limits import limit, limits
from ..support.user_functions import verdict_of
from .claim import Check, Claim, Draw, Failure, Settings, Size, Variable
from .counterexamples import about_a_case, names_of
from .methods import exhaustive, generated
from .result import Result, name_lattices
from .variables import WORD, draw_flow, flow_count


def _draw_minimal(draw: Draw, F: FlowLattice) -> MinFlow:
    word = tuple(draw.up_to(F.C) for _ in range(F.ell))
    word = word if any(word) else (*word[1:], 1)
    return MinFlow(word, 1 + draw.up_to(sum(word) - 1), C=F.C)


_draw_flow = partial(draw_flow, most_for_uniform=QUICK)


def _rules_with_any_r2(F: FlowLattice) -> int | None:
    flows = flow_count(F)
    return None if flows is None else flows * (F.ell + 1)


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
        _rules_with_any_r2,
        lambda F: (Rule(f, r2) for f in F for r2 in range(F.ell + 1)),
        lambda draw, F, near: Rule(_draw_flow(draw, F, near), draw.up_to(F.ell)),
    ),
}
_METHODS = ("exhaustive", "hypothesis", "sat")
_SAMPLES = 500
_MOST_SCANNED = 10**7  # rules, for a condition that no search serves
_QUICK = 150e-6  # seconds for one flow
_MOST_IF_QUICK = 150_000  # flows; F(5,1) has fewer
_MOST_CASES = 25_000
_MOST_TRIPLES = 3_000_000  # F(2,2) has just under so many.


def check_conjecture(
    statement: Callable[..., Any],
    *kinds: str,
    lattices: Iterable[tuple[int, int]] | None = None,
    method: str = "exhaustive",
    max_cases: int | None = None,
    seed: int = 0,
    where: str | None = None,
    timeout: float | None = None,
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
        the lattices with up to 1,024 windows, such as F(9,1), F(4,3) and F(2,9). "sat" goes up
        to F(8,1), F(4,2), F(3,3) and F(2,6).
    method : str, default "exhaustive"
        "exhaustive" goes through every case, and takes the smallest lattices first. "hypothesis"
        tries samples, which can refute but not prove. "sat" has a SAT solver decide all flows of a
        lattice at once; the statement may then use only the operations in docs/solver.md.
    max_cases : int, optional
        The exhaustive method skips a lattice with more cases: 25,000, or with three or more
        arguments 3,000,000. If nothing is named, a quick statement about one flow also gets F(2,3)
        and F(5,1). "hypothesis" tries so many in all, by default 500.
    seed : int, default 0
        The seed of the samples, and of `random` and `numpy.random` while they are tried.
    where : str, optional
        A condition as in `survey`. Only the flows and rules that meet it are taken. For a premise
        such as "surjective", a search finds them, also in lattices far too large to list.
    timeout : float, optional
        For "sat", the seconds for one lattice. The default is 60 if you name the lattices, and else
        10, with 30 for all together.

    Returns
    -------
    Result
        It is true if no counterexample was found in its `range`, so it can be asserted. Default
        lattices that were too large are named in `skipped`. If one that you named was left out, it
        is "undecided", and its `reason` says how to go on. So it is if the SAT solver leaves any
        lattice open, also after Ctrl-C.

    Examples
    --------
    >>> def comparable(f, g):
    ...     return f <= g or g <= f
    >>> print(check_conjecture(comparable, "flow", "flow"))
    comparable: refuted. In F(1,3): it is false for m(2,1); m(1,1).
    """
    _check_the_question(statement, kinds, method)
    _check_the_options(method, kinds, max_cases, where, timeout)
    asked = _usual_lattices(method, kinds) if lattices is None else lattices
    sizes = list(dict.fromkeys(check_parameters(*size) for size in asked))
    sizes = [size for size in sizes if size[0] or "minimal" not in kinds]
    if not sizes:
        raise InputError("Give at least one lattice (ell, C) in which there is a case.")
    seed = as_int("seed", seed)
    are_named = lattices is not None

    if method == "sat":
        from .methods import sat

        seconds = None if timeout is None else as_timeout(timeout)
        return sat.decide(statement, kinds, sizes, seconds, seed, are_named=are_named)
    most = None if max_cases is None else as_int("max_cases", max_cases, least=1)
    trial = _Trial(statement)
    if method == "hypothesis":
        return _by_samples(trial, kinds, sizes, most or _SAMPLES, seed, are_named)
    return _by_every_case(trial, kinds, sizes, most, where, are_named)


def _check_the_question(statement: Any, kinds: tuple[str, ...], method: str) -> None:
    if not kinds or not callable(statement):
        raise InputError('Give a function and its kinds, as in check_conjecture(test, "flow").')
    for kind in kinds:
        if kind not in _KINDS:
            raise unknown("kind", str(kind), _KINDS)
    if method not in _METHODS:
        raise unknown("method for a conjecture", method, _METHODS)


def _check_the_options(
    method: str, kinds: tuple[str, ...], max_cases: Any, where: Any, timeout: Any
) -> None:
    if where is not None and (method != "exhaustive" or not {"flow", "rule"} & set(kinds)):
        raise InputError('`where` is for the kinds "flow" and "rule", and the exhaustive method.')
    if method == "sat" and max_cases is not None:
        raise InputError('The method "sat" takes all cases at once. Limit it by `timeout`.')
    if method != "sat" and timeout is not None:
        raise InputError('`timeout` is for method="sat". Limit the others by `max_cases`.')


class _Trial:
    """A user's statement as a claim. It notes where the statement was tried, and for how long."""

    def __init__(self, statement: Callable[..., Any]) -> None:
        self._statement = statement
        self.visited: set[Size] = set()
        self.seconds: deque[float] = deque(maxlen=500)

    def claim(self, variables: Iterable[Variable]) -> Claim:
        check = Check(tuple(variables), self._test, needs_tables=False, is_users=True)
        name = getattr(self._statement, "__name__", "<lambda>").replace("<lambda>", "conjecture")
        return Claim(name, "", "", exhaustive=check, hypothesis=check)

    def _test(self, F: FlowLattice, *values: Any) -> Failure | None:
        def case() -> str:
            return f"{'; '.join(names_of(F, values))} in {F}"

        self.visited.add((F.ell, F.C))
        start = time.perf_counter()
        is_true = verdict_of(self._statement, values, case)
        self.seconds.append(time.perf_counter() - start)
        return None if is_true else about_a_case(F, values)


def _by_samples(
    trial: _Trial, kinds: tuple[str, ...], sizes: list[Size], most: int, seed: int, are_named: bool
) -> Result:
    result = generated.generate(trial.claim(_KINDS[kind] for kind in kinds), sizes, most, seed)
    missed = {*result.lattices} - trial.visited
    if result.status != "refuted" and are_named and missed:
        return _undecided(result, f"No sample came from {name_lattices(missed)}. Raise max_cases.")
    return result


def _by_every_case(
    trial: _Trial,
    kinds: tuple[str, ...],
    sizes: list[Size],
    most: int | None,
    where: str | None,
    are_named: bool,
) -> Result:
    allowed = most or (_MOST_TRIPLES if len(kinds) > 2 else _MOST_CASES)
    variables = _KINDS if where is None else _KINDS | _meeting(where, allowed)
    claim = trial.claim(variables[kind] for kind in kinds)
    result = exhaustive.go_through(claim, sizes, lambda F, cases: cases <= allowed)

    may_go_further = not are_named and most is None and where is None and kinds == ("flow",)
    if result and may_go_further and statistics.median(trial.seconds) < _QUICK:
        result = _in_larger_lattices(claim, sizes, result)
    if where is not None:
        radii = " at r2 = ⌊ℓ/2⌋" if _depends_on_r2(where) and "flow" in kinds else ""
        result = replace(result, range=f"{result.range}, where {where}{radii}")

    if result.status == "refuted":
        return result
    if result.skipped and are_named:
        return _undecided(
            result,
            f"To go on, raise max_cases from {allowed:,}, give a premise such as "
            'where="surjective", decide all flows at once with method="sat", or try samples with '
            'method="hypothesis".',
        )
    if not result.cases:
        return _undecided(result, "There was no case to check. Give other lattices.")
    if result.skipped and {"flow", "rule"} & set(kinds):
        return replace(result, reason='method="sat" may decide these.')
    return result


def _undecided(result: Result, reason: str) -> Result:
    return replace(result, status="undecided", reason=reason)


def _in_larger_lattices(claim: Claim, sizes: list[Size], so_far: Result) -> Result:
    """Go on with the skipped lattices that a quick statement can afford."""
    rest = [size for size in sizes if size not in so_far.lattices]
    result = exhaustive.go_through(claim, rest, lambda F, cases: cases <= _MOST_IF_QUICK)
    done = so_far.lattices + result.lattices
    return replace(
        result, cases=so_far.cases + result.cases, lattices=done, range=name_lattices(done)
    )


def _depends_on_r2(where: str) -> bool:
    from ..survey.conditions import Condition  # `verify` should not wait for this package.

    return Condition(where).depends_on_r2


def _meeting(where: str, most: int) -> dict[str, Variable]:
    """The kinds "flow" and "rule", with only the values that meet a condition."""
    from ..survey import survey

    depends_on_r2 = _depends_on_r2(where)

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
        def count(F: FlowLattice) -> int | None:
            found = values(F)
            return None if found is None else len(found)

        return Variable(
            count,
            lambda F: values(F) or (),
            _draw_flow,
        )

    return {"flow": variable(flows), "rule": variable(rules)}


def _usual_lattices(method: str, kinds: tuple[str, ...]) -> list[tuple[int, int]]:
    if method == "exhaustive":
        return exhaustive.grid(Settings())
    if method == "sat":
        from .methods import sat

        return sat.usual_lattices()
    if "lattice" in kinds:  # The statement may well count it.
        return [size for size in generated.NEAR if FlowLattice(*size).minimal_flow_count() <= QUICK]
    return generated.NEAR
