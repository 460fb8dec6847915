"""The narrowest window in which some rule gives observed rows."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..flows.words import UNKNOWN, check_given, table_size
from ..support.advice import worded
from ..support.errors import InputError, NoFlowError
from ..support.integers import as_int, counted
from ..support.limits import limit
from .lattice import FlowLattice
from .restricting.contradiction import graph_of
from .restricting.observed import Picture, Sightings, sightings
from .restriction import Restriction
from .sublattice import Sublattice

_GLANCE = 10_000  # So many cells from each end of the time rule most windows out.
_GLANCE_WIDTH = 1000
# A cell that disagrees with its window costs as much as so many windows. Past the first few, the
# rows are noisy, and a high cost would favour wide windows, in which each spoiled one is new.
_MISFIT = 16
_FEW = 12
_LATER_MISFIT = 3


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


def other_windows(other_r2: Sequence[int]) -> str:
    radii = " or ".join(map(str, other_r2))
    return f"Other rules fit too, in a window of the same width with r2 = {radii}."


class Direction(NamedTuple):
    """The `pictures` as time was taken to run in them, and what they give."""

    pictures: Sequence[Picture]
    found: Fit
    fits_both_ways: bool

    @property
    def rules(self) -> Restriction:
        """Those that were found. If there are none, it raises the reason."""
        if isinstance(self.found.rules, NoFlowError):
            raise self.found.rules
        return self.found.rules


def in_best_direction(
    pictures: Sequence[Picture], attempt: Callable[[Sequence[Picture]], Fit], found: Fit
) -> Direction:
    """Decide which way time runs. `found` is the `attempt` on the pictures as they are.

    A fit is sound if it has rules and no doubt. A sound fit wins, and then a narrow window; if
    none is sound, the one that comes nearest. What a file states yields only if it gives no sound
    fit, and the other way does. Pictures that were saved alike turn together.
    """
    kinds = sorted({(x.known, x.runs_up) for x in pictures if x.known != "given"})
    tried = [(pictures, found)]
    for many in range(1, len(kinds) + 1):
        for turned in itertools.combinations(kinds, many):
            overrules = any(known == "stated" for known, _ in turned)
            if overrules and any(other.is_sound for _, other in tried):
                continue
            own = [x.turned() if (x.known, x.runs_up) in turned else x for x in pictures]
            other = attempt(own)
            if other.is_sound or not overrules:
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


def have_evidence(pictures: Sequence[Picture]) -> bool:
    """Whether any cell is known at two successive times."""
    return any(((x.rows[1:] != UNKNOWN) & (x.rows[:-1] != UNKNOWN)).any() for x in pictures)


def _require_evidence(pictures: Sequence[Picture]) -> None:
    if not have_evidence(pictures):
        way_out = worded(shell="use the command `fit`", python="use `solve(S, rows=rows)`")
        raise InputError(
            "No cell is known in two successive rows, so the rows say nothing of any one window. "
            f"Give the row of each step, or {way_out}, which fills gaps in."
        )


def narrowest(pictures: Sequence[Picture], C: int, ell: int | None, r2: int | None) -> Fit:
    """Try the windows by their width, and the most central first.

    A glance at the ends of the pictures rules most windows out. It also gives each window a cost,
    and the cheapest is the one by which a failure or a doubt is explained.
    """
    _require_evidence(pictures)
    glance = [part for picture in pictures for part in _ends(picture)]
    change = _change_of_particles(pictures)
    costs: dict[tuple[int, int], int] = {}
    for length, radii in candidate_windows(pictures, C, ell, r2):
        glimpsed = {r: sightings(glance, length, C, r) for r in radii}
        for r, seen in glimpsed.items():
            costs[length, r] = _cost(seen)
        nearest = min(costs, key=costs.__getitem__)
        if change:
            if min(x.distinct + x.unused for x in glimpsed.values()) > costs[nearest]:
                break  # None fits, and no wider one comes nearer.
            continue

        hopeful = [r for r in radii if not glimpsed[r].misfits]
        in_full = {r: sightings(pictures, length, C, r) for r in hopeful}
        fitting = [r for r in hopeful if _fits(in_full[r], length, C, r)]
        if fitting:
            rules = FlowLattice(length, C).restrict(rows=pictures, r2=fitting[0])
            doubt = _doubt(pictures, rules, in_full[fitting[0]], *nearest)
            return Fit(rules, costs[nearest], doubt, tuple(sorted(fitting[1:])))

    tried = f"fits, up to ell = {length}" if ell is None else f"with ell = {ell} fits"
    cause = change or f"No rule {tried}."
    error = _why_not(pictures, C, *nearest)
    if error is None:  # The change of particles lies across a gap, so no known window shows it.
        return Fit(NoFlowError(cause), costs[nearest])
    # Unless some window comes near, that change is the likeliest cause, and a clash no help.
    is_worth_telling = not change or _is_near(sightings(pictures, nearest[0], C, nearest[1]))
    message = f"{cause}\n{error}" if is_worth_telling else cause
    return Fit(NoFlowError(message, error.conditions), costs[nearest])


def candidate_windows(
    pictures: Sequence[Picture], C: int, ell: int | None, r2: int | None
) -> Iterator[tuple[int, list[int]]]:
    """Each ℓ that is worth trying, with its values of r2, the most central first."""
    ell = check_given(ell, C)[0]
    r2 = None if r2 is None else as_int("r2", r2, most=ell)
    first = (r2 or 0) if ell is None else ell
    table_size(check_given(first, C)[0] or 0, C)
    # A window sees no more once it reaches round a ring on both sides, or past a cropped row.
    widest = max(2 * x.rows.shape[1] if x.is_ring else x.rows.shape[1] + 1 for x in pictures)
    last = max(first, widest - 1) if ell is None else first
    for length in range(first, last + 1):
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


def _change_of_particles(pictures: Sequence[Picture]) -> str:
    """Where a ring gains or loses particles, if that is anywhere."""
    for number, picture in enumerate(pictures):
        whole_rows = np.flatnonzero((picture.rows != UNKNOWN).all(axis=1))
        particles = picture.rows.sum(axis=1, dtype=np.int64)[whole_rows]
        changes = np.flatnonzero(np.diff(particles))
        if picture.is_ring and len(changes):
            i = changes[0]
            of_picture = f" of picture {number}" if len(pictures) > 1 else ""
            return (
                f"No rule fits: row {whole_rows[i]}{of_picture} holds "
                f"{counted(int(particles[i]), 'particle')} and row {whole_rows[i + 1]} holds "
                f"{particles[i + 1]:,}, but a ring keeps its particles."
            )
    return ""


def require_conserved(pictures: Sequence[Picture]) -> None:
    change = _change_of_particles(pictures)
    if change:
        raise NoFlowError(change)


def _is_near(seen: Sightings) -> bool:
    return 10 * seen.misfits < seen.used


def _why_not(pictures: Sequence[Picture], C: int, ell: int, r2: int) -> NoFlowError | None:
    """The cells that contradict each other in a window, if any do."""
    try:
        FlowLattice(ell, C).restrict(rows=pictures, r2=r2)
    except NoFlowError as error:
        seen = sightings(pictures, ell, C, r2)
        if not seen.misfits or not _is_near(seen):
            return error
        nearest = (
            f"The window with ell = {ell} and r2 = {r2} comes nearest: it gives each window one "
            f"new state in all but {seen.misfits:,} of {counted(seen.used, 'cell')}."
        )
        return NoFlowError(f"{nearest}\n{error}", error.conditions)
    return None


def _a_few_wrong_cells(pictures: Sequence[Picture], C: int, ell: int, r2: int) -> str:
    """Why a window fails, if the rows say enough of it and it fails in only a few cells."""
    seen = sightings(pictures, ell, C, r2)
    error = _why_not(pictures, C, ell, r2) if seen.used > 2 * seen.distinct else None
    if error is None:
        return ""
    places = map(tuple, seen.places.tolist())
    times = dict(zip(places, seen.times.tolist(), strict=True))
    wrong = max(seen.misfits, min(times[x.place] for x in error.conditions))
    # A wrong cell spoils itself and the ℓ + 1 windows that hold it.
    is_few = wrong <= (ell + 2) * (2 + seen.used // _GLANCE)
    return str(error) if is_few else ""


def _doubt(
    pictures: Sequence[Picture], rules: Restriction, seen: Sightings, ell: int, r2: int
) -> str:
    """Why the window of the rules is suspicious, if it is. `seen` is what that window shows, and
    `ell` and `r2` are those of the window with the least cost."""
    caution = "A window that is wide enough fits any data"
    narrower = _a_few_wrong_cells(pictures, rules.C, ell, r2) if ell < rules.ell else ""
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
