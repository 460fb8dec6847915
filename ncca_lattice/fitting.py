"""`fit`: the rules behind observed rows."""

from __future__ import annotations

import functools
import warnings
from typing import Any

from .lattice.narrowest import in_best_direction, narrowest, other_windows
from .lattice.restricting.observed import as_pictures, have_gaps
from .lattice.restriction import Restriction
from .support.errors import NoFlowError
from .support.integers import as_int

_BACKWARDS = "\nThe rows fit well in the opposite order. If time runs up in them, give rows[::-1]."
_CROPPED = "\nA rule fits if the rows are no whole rings. For that, give ring=False."
_SOLVE = "`solve(S, rows=rows)` from ncca_lattice.survey keeps just the rules that can fill them."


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
        if another r2 fits too, or if some of the rules do not let the unknown cells be filled in.

    See Also
    --------
    ncca_lattice.survey.solve : It keeps only the rules under which the gaps can be filled in.

    Examples
    --------
    >>> from ncca_lattice import Rule
    >>> rows = Rule.parse("traffic").evolve([1, 1, 1, 0, 1, 0, 0, 0, 0, 1, 1, 0], steps=4)
    >>> found = fit(rows, C=1)
    >>> found.count(), Rule(found.bottom).code
    (1, 184)
    """
    C = as_int("C", C, least=1)
    pictures = as_pictures(rows, C, ring)
    attempt = functools.partial(narrowest, C=C, ell=ell, r2=r2)
    found = attempt(pictures)
    best = in_best_direction(pictures, attempt, found)
    hint = _BACKWARDS if best.pictures[0].runs_up else ""
    if isinstance(found.rules, NoFlowError):
        if ring and not hint and attempt(as_pictures(rows, C, False)).is_sound:
            hint = _CROPPED
        raise NoFlowError(f"{found.rules}{hint}", found.rules.conditions)

    if found.doubt:
        warnings.warn(found.doubt + hint, stacklevel=2)
    if found.other_r2:
        warnings.warn(other_windows(found.other_r2), stacklevel=2)
    if have_gaps(pictures):
        from .solver.fits import doubt_about_gaps

        doubt = doubt_about_gaps(found.rules, pictures)
        if doubt:
            warnings.warn(f"{doubt} {_SOLVE}", stacklevel=2)
    return found.rules
