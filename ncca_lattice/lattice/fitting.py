"""`fit`: the narrowest window in which some rule gives observed rows."""

from __future__ import annotations

import functools
import itertools
import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..flows.words import UNKNOWN, check_given, table_size
from ..support.advice import worded
from ..support.errors import InputError, NoFlowError
from ..support.integers import as_int, counted
from ..support.limits import limit
from .lattice import FlowLattice
from .restricting.contradiction import graph_of
from .restricting.observed import Picture, Sightings, as_pictures, sightings
from .restriction import Restriction
from .sublattice import Sublattice

_GLANCE = 10_000  # So many cells from each end of the time rule most windows out.
_GLANCE_WIDTH = 1000
# A cell that disagrees with its window costs as much as so many windows. Past the first few, the
# rows are noisy, and a high cost would favour wide windows, in which each spoiled one is new.
_MISFIT, _FEW, _LATER_MISFIT = 16, 12, 3


def fit(
    rows: Any, *, C: int, ring: bool = True, ell: int | None = None, r2: int | None = None
) -> Restriction:
    """The rules behind a picture, in the narrowest window in which there are any.

    Parameters
    ----------
    rows : array_like or list of array_like
        The states of one run or of several, with time 0 first. An unknown cell is -1, None, NaN,
        NA or masked. A cell is used if it and its whole window in the row before are known.
    C : int
        The capacity of a cell.
    ring : bool, default True
        Whether the rows close up to rings. False is for a cropped picture.
    ell, r2 : int, optional
        Try only windows of ℓ + 1 cells, or only those with r2 cells to the right.

    Returns
    -------
    Restriction
        All rules with that window that fit. There is only one if its `bottom` is its `top`, and
        otherwise `telling_window()` says what to observe next.

    Raises
    ------
    NoFlowError
        If no rule fits. It names the cells that contradict each other.
    InputError
        If no cell is known at two successive times, so that the rows say nothing.

    Warns
    -----
    UserWarning
        If the rows are too few to trust the window, if a narrower one fits all but a few cells,
        or if another r2 fits too.

    Examples
    --------
    >>> from ncca_lattice import Rule
    >>> rows = Rule.parse("traffic").evolve([1, 1, 1, 0, 1, 0, 0, 0, 0, 1, 1, 0], steps=4)
    >>> found = fit(rows, C=1)
    >>> found.count(), Rule(found.bottom).code
    (1, 184)
    """
    pictures = as_pictures(rows, C := as_int("C", C, least=1), ring)
    attempt = functools.partial(narrowest, C=C, ell=ell, r2=r2)
    found = attempt(pictures)
    best, hint = in_best_direction(pictures, attempt, found), ""
    if best.pictures[0].runs_up:
        hint = (
            "\nThe rows fit well in the opposite order. If time runs up in them, give rows[::-1]."
        )
    if isinstance(found.rules, NoFlowError):
        raise NoFlowError(f"{found.rules}{hint}", found.rules.conditions)
    if found.doubt:
        warnings.warn(found.doubt + hint, stacklevel=2)
    if found.other_r2:
        warnings.warn(found.other_windows, stacklevel=2)
    return found.rules


class Fit(NamedTuple):
    """The `rules`, or why there are none. `cost` is the least `_cost` of a window that was tried,
    and a `doubt` says why the rules should not be trusted."""

    rules: Restriction | NoFlowError
    cost: int
    doubt: str = ""
    other_r2: tuple[int, ...] = ()

    @property
    def is_sound(self) -> bool:
        return isinstance(self.rules, Restriction) and not self.doubt

    @property
    def badness(self) -> tuple[bool, int]:
        if isinstance(self.rules, Restriction) and not self.doubt:
            return False, self.rules.ell
        return True, self.cost

    @property
    def other_windows(self) -> str:
        radii = " or ".join(map(str, self.other_r2))
        return f"Other rules fit too, in a window of the same width with r2 = {radii}."


class Direction(NamedTuple):
    """The `pictures` as time was taken to run in them, and what they give."""

    pictures: Sequence[Picture]
    found: Fit
    fits_both_ways: bool


def in_best_direction(
    pictures: Sequence[Picture], attempt: Callable[[Sequence[Picture]], Fit], found: Fit
) -> Direction:
    """Decide which way time runs. `found` is the `attempt` on the pictures as they are.

    A sound fit wins, and then a narrow window; if none is sound, the one that comes nearest. What a
    file states yields only if it gives no sound fit, and the other way does. Pictures that were
    saved alike turn together.
    """
    kinds = sorted({(x.known, x.runs_up) for x in pictures if x.known != "given"})
    tried = [(pictures, found)]
    for many in range(1, len(kinds) + 1):
        for turned in itertools.combinations(kinds, many):
            overrules = any(known == "stated" for known, _ in turned)
            if overrules and any(other.is_sound for _, other in tried):
                continue
            own = [x.turned() if (x.known, x.runs_up) in turned else x for x in pictures]
            if (other := attempt(own)).is_sound or not overrules:
                tried.append((own, other))
    best = min(tried, key=lambda way: way[1].badness)
    return Direction(*best, sum(other.is_sound for _, other in tried) > 1)


def within(pictures: Sequence[Picture], F: Sublattice, r2: int) -> Fit:
    """The rules of a set that fit."""
    _require_evidence(pictures)
    try:
        return Fit(F.restrict(rows=pictures, r2=r2), 0)
    except NoFlowError as error:
        return Fit(error, _cost(sightings(pictures, F.ell, F.C, r2)))


def _require_evidence(pictures: Sequence[Picture]) -> None:
    if not any(((x.rows[1:] != UNKNOWN) & (x.rows[:-1] != UNKNOWN)).any() for x in pictures):
        raise InputError(
            "No cell is known in two successive rows, so the rows say nothing of a rule. Give the "
            "row of each step."
        )


def narrowest(pictures: Sequence[Picture], C: int, ell: int | None, r2: int | None) -> Fit:
    """Try the windows by their width, and the most central first."""
    _require_evidence(pictures)
    glance, leak = [part for x in pictures for part in _ends(x)], _leak(pictures)
    costs: dict[tuple[int, int], int] = {}
    for length, radii in _windows(pictures, C, ell, r2):
        seen = {r: sightings(glance, length, C, r) for r in radii}
        costs |= {(length, r): _cost(x) for r, x in seen.items()}
        cost, nearest = min(costs.values()), min(costs, key=costs.__getitem__)
        if leak and min(x.distinct + x.unused for x in seen.values()) > cost:
            break  # None fits, and no wider one comes nearer.
        hopeful = [] if leak else [r for r in radii if not seen[r].misfits]
        in_full = {r: sightings(pictures, length, C, r) for r in hopeful}
        if fitting := [r for r in hopeful if _fits(in_full[r], length, C, r)]:
            rules = FlowLattice(length, C).restrict(rows=pictures, r2=fitting[0])
            doubt = _doubt(pictures, rules, in_full[fitting[0]], *nearest)
            return Fit(rules, cost, doubt, tuple(sorted(fitting[1:])))
    if leak:
        cause = leak
    elif ell is None:
        cause = f"No rule fits, up to ell = {length}."
    else:
        cause = f"No rule with ell = {ell} fits."
    error = _why_not(pictures, C, *nearest)
    return Fit(NoFlowError(f"{cause}\n{error}", error.conditions), cost)


def _windows(
    pictures: Sequence[Picture], C: int, ell: int | None, r2: int | None
) -> Iterator[tuple[int, list[int]]]:
    ell = check_given(ell, C)[0]
    r2 = None if r2 is None else as_int("r2", r2, most=ell)
    first = (r2 or 0) if ell is None else ell
    table_size(check_given(first, C)[0] or 0, C)
    # A window sees no more once it reaches round a ring on both sides, or past a cropped row.
    widest = max(2 * x.rows.shape[1] if x.is_ring else x.rows.shape[1] + 1 for x in pictures)
    for length in range(first, first + 1 if ell is not None else max(first + 1, widest)):
        has_room = (C + 1) ** length <= min(limit("fitted"), limit("table") // (C + 1))
        if length > first and not has_room:
            return
        table_size(length + 1, C)
        central_first = sorted(range(length + 1), key=lambda r: abs(2 * r - length))
        yield length, central_first if r2 is None else [r2]


def _ends(picture: Picture) -> list[Picture]:
    if picture.rows.size <= 2 * _GLANCE:
        return [picture]
    is_ring = picture.is_ring and picture.rows.shape[1] <= _GLANCE_WIDTH
    rows = picture.in_time[:, :_GLANCE_WIDTH]
    many = _GLANCE // rows.shape[1]
    return [Picture(part, is_ring) for part in (rows[:many], rows[-many:])]


def _cost(seen: Sightings) -> int:
    """The states that one must note to rebuild the rows: one for each window and for each unused
    cell, and more for each cell that disagrees with its window."""
    few = min(seen.misfits, _FEW)
    return _MISFIT * few + _LATER_MISFIT * (seen.misfits - few) + seen.distinct + seen.unused


def _fits(seen: Sightings, ell: int, C: int, r2: int) -> bool:
    if seen.misfits:
        return False
    return graph_of([seen.conditions(ell, C)], ell, C, r2).least_flow() is not None


def _leak(pictures: Sequence[Picture]) -> str:
    """Where a ring gains or loses particles, if that is anywhere."""
    for number, (rows, is_ring, *_) in enumerate(pictures):
        sums, is_known = rows.sum(axis=1, dtype=np.int64), (rows != UNKNOWN).all(axis=1)
        for row in np.flatnonzero(is_known[:-1] & is_known[1:] & (np.diff(sums) != 0) & is_ring):
            cropped = worded(shell="add --cropped", python="give ring=False")
            place = f"row {row} of picture {number}" if len(pictures) > 1 else f"row {row}"
            return (
                f"No rule fits: {place} holds "
                f"{counted(int(sums[row]), 'particle')} and row {row + 1} holds {sums[row + 1]:,}. "
                f"If the rows are no whole rings, {cropped}."
            )
    return ""


def _why_not(pictures: Sequence[Picture], C: int, ell: int, r2: int) -> NoFlowError:
    seen = sightings(pictures, ell, C, r2)
    try:
        FlowLattice(ell, C).restrict(rows=pictures, r2=r2)
    except NoFlowError as error:
        nearest = (
            f"The window with ell = {ell} and r2 = {r2} comes nearest: it gives each window one "
            f"new state in all but {seen.misfits:,} of {counted(seen.used, 'cell')}.\n"
        )
        is_near = 0 < 10 * seen.misfits < seen.used
        return NoFlowError(f"{nearest}{error}", error.conditions) if is_near else error
    raise AssertionError("This window was tried, and no rule fitted.")


def _doubt(
    pictures: Sequence[Picture], rules: Restriction, seen: Sightings, ell: int, r2: int
) -> str:
    """Why the window of the rules is suspicious, if it is. `seen` is what that window shows, and
    `ell` and `r2` are those of the window with the least cost."""
    caution = "A window that is wide enough fits any data"
    narrower = ""
    if ell < rules.ell:
        near = sightings(pictures, ell, rules.C, r2)
        if near.used > 2 * near.distinct:
            error = _why_not(pictures, rules.C, ell, r2)
            times = dict(zip(map(tuple, near.places.tolist()), near.times.tolist(), strict=True))
            wrong = max(near.misfits, min(times[x.place] for x in error.conditions))
            # A wrong cell spoils itself and the ℓ + 1 windows that hold it.
            if wrong <= (ell + 2) * (2 + near.used // _GLANCE):
                narrower = str(error)
    if narrower:
        return (
            f"The window with ell = {rules.ell} is suspiciously wide. {caution}, and a narrower "
            f"one fails only in a few cells, which may be wrong.\n{narrower}"
        )
    if seen.used > 2 * seen.distinct:
        return ""
    return (
        f"The window with ell = {rules.ell} is suspiciously wide for so few cells: the "
        f"{seen.used:,} that were used show {counted(seen.distinct, 'different window')}. "
        f"{caution}, so give more rows."
    )
