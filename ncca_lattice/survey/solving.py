"""`solve`: the rules of a set that pass a test, found by a SAT solver."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..flows.flow import left_table
from ..lattice.restricting.observed import Picture, as_pictures
from ..lattice.sublattice import Sublattice, r2_for
from ..rules.rule import Rule
from ..support.errors import InputError, NoFlowError, excerpt
from ..support.integers import Array, as_int, as_timeout, counted
from ..support.progress import task


@dataclass(frozen=True, eq=False)
class Solutions:
    """The rules that `solve` found. Each has passed the test as a real rule.

    Attributes
    ----------
    rules : list of Rule
        They are distinct, and come in the order of listing.
    cells : list of ndarray or None
        For each rule, a ring with which it passes the test; None if the test takes no ring.
    is_complete : bool
        Whether the SAT solver has proved that the set has no other such rule.
    set : str
        The set that was searched.
    reason : str
        Why the list may not be complete.
    rings : str
        The rings that were tried, if the test takes one.
    """

    rules: list[Rule]
    cells: list[Array] | None
    is_complete: bool
    set: str
    reason: str
    rings: str = ""

    def __repr__(self) -> str:
        found = f"{counted(len(self.rules), 'rule')} of {excerpt(self.set, 200)}"
        if self.is_complete:
            on_rings = f" on {self.rings}" if self.rings else ""
            return f"<Solutions: {found}, and by a SAT solver no others{on_rings}>"
        return f"<Solutions: {found}, and perhaps others. {self.reason}>"


def solve(
    S: Sublattice,
    test: Callable[..., Any] | None = None,
    *,
    cells: int | None = None,
    rows: Any = None,
    ring: bool = True,
    r2: int | None = None,
    limit: int | None = None,
    timeout: float = 60,
) -> Solutions:
    """The rules of a set that pass a test, or fit rows with gaps. The set may be far too large to
    list, since a SAT solver goes through all its rules at once.

    Parameters
    ----------
    S : FlowLattice, Interval or Restriction
        The set.
    test : callable, optional
        It takes a rule, and returns True or False. It is also called with an unknown rule, so it
        may use only the operations in docs/checking.md.
    cells : int, optional
        The test then also takes a ring of so many cells, and a rule matches if some ring passes.
        Each cell holds 0 to C particles, also if the test embeds the rule in a larger C.
    rows : array_like or list of array_like, optional
        Observed states as in `restrict`. A rule matches only if all unknown cells can be filled in.
    ring : bool, default True
        Whether the rows close up to rings. If not, a cell beyond an edge may hold anything.
    r2 : int, optional
        The cells to the right in the window. By default the set's own `r2`, or else ⌊ℓ/2⌋.
    limit : int, optional
        Stop after so many rules.
    timeout : float, default 60
        Stop after so many seconds. That is no error, and nor is Ctrl-C: the result has the rules
        found so far.

    Returns
    -------
    Solutions
        The rules, and whether they are all.

    Raises
    ------
    InputError
        If the test uses an operation that unknown rules do not have.

    See Also
    --------
    survey

    Examples
    --------
    >>> from ncca_lattice import FlowLattice, Rule
    >>> identity = Rule.parse("identity", C=3)
    >>> solve(FlowLattice(2, 3), lambda r: r.then(r).acts_like(identity))
    <Solutions: 5 rules of F(2,3) with r2 = 1, and by a SAT solver no others>
    """
    deadline = time.monotonic() + as_timeout(timeout)
    if not isinstance(S, Sublattice):
        raise InputError("`solve` takes a lattice, an interval or a restriction. Lists: `survey`.")
    _check_the_question(test, cells, rows, ring)
    r2 = r2_for(S, r2)
    cells = None if cells is None else as_int("cells", cells, least=1)
    most = None if limit is None else as_int("limit", limit, least=1)
    pictures = [] if rows is None else as_pictures(rows, S.C, ring)

    found, reason = _found(S, r2, test, cells, pictures, most, deadline, timeout)
    found.sort(key=lambda pair: left_table(pair[0].flow).tolist())
    rules = [rule for rule, _ in found]
    rings = None if cells is None else [ring for _, ring in found]
    name = str(S) if S.r2 == r2 else f"{S} with r2 = {r2}"
    tried = "" if cells is None else f"rings of {counted(cells, 'cell')} from 0 to {S.C}"
    return Solutions(rules, rings, not reason, name, reason, tried)


def _check_the_question(test: Any, cells: int | None, rows: Any, ring: bool) -> None:
    if test is not None and not callable(test):
        raise InputError(f"`test` is a function of a rule, not a {type(test).__name__}.")
    if test is None and cells is not None:
        raise InputError("`cells` is the width of a ring for `test`. Give a test that takes one.")
    if rows is None and not ring:
        raise InputError("`ring` describes `rows`. Unknown `cells` are always a ring.")


def _found(
    S: Sublattice,
    r2: int,
    test: Callable[..., Any] | None,
    cells: int | None,
    pictures: list[Picture],
    most: int | None,
    deadline: float,
    timeout: float,
) -> tuple[list[tuple[Rule, Any]], str]:
    """The rules with their rings, and why there may be more."""
    from ..solver.rules_that_pass import rules_that_pass
    from ..solver.session import Undecided, why_undecided

    if pictures:
        try:
            S = S.restrict(rows=pictures, r2=r2)
        except NoFlowError:
            return [], ""
    found: list[tuple[Rule, Any]] = []
    try:
        with task("Solving", most or 1) as advance:
            for pair in rules_that_pass(S, r2, deadline, test, cells, pictures):
                found.append(pair)
                advance(1 if most else 0)
                if len(found) == most:
                    return found, f"It stopped at limit={most}."
    except (Undecided, KeyboardInterrupt) as stop:
        return found, why_undecided(stop, timeout)
    return found, ""
