"""The sizes past which a request is refused, and the way to change them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from types import MappingProxyType
from typing import NamedTuple

from .advice import worded
from .errors import LimitError, unknown
from .integers import as_int, readable


class Limit(NamedTuple):
    default: int
    counts: str


LIMITS = {
    "length": Limit(1000, "letters in a word"),
    "text": Limit(10**7, "characters in a rule, or in a line of a list"),
    "file": Limit(1024, "MiB in a file that is read, once it is unpacked"),
    "table": Limit(2**22, "entries in a table"),
    "code": Limit(2**20, "bits in a Wolfram code"),
    "pairs": Limit(2**26, "pairs of windows in a test for reversibility or surjectivity"),
    "sets": Limit(2**29, "entries in the search for an inverse or an orphan"),
    "equations": Limit(2**27, "coefficients in the equations for conserved quantities"),
    "states": Limit(2**30, "states of a ring whose cycles are found"),
    "orbit": Limit(5 * 10**10, "cell updates in following one orbit"),
    "bounds": Limit(10**9, "pairs of a word and a density in the bounds on a current"),
    "ring": Limit(10**7, "cells in a ring that shows a wave"),
    "observed": Limit(10**8, "cells in a picture to which rules are fitted"),
    "fitted": Limit(2**16, "words in the widest flow that `fit` tries"),
    "filling": Limit(30, "seconds in which `fit` fills the gaps of observed rows"),
    "scored": Limit(10**10, "cell updates in one picture that `discover` scores"),
    "drawn": Limit(500, "nodes in a drawn diagram"),
    "pictured": Limit(200, "nodes in a diagram of tables, runs or currents"),
    "nodes": Limit(200_000, "nodes in a diagram kept as data"),
    "order": Limit(20_000, "flows to order pair by pair, or in a generated sublattice"),
    "visited": Limit(10**7, "flows whose rowmotion orbits, maximal chains or chains are counted"),
    "poset": Limit(8192, "minimal flows in a lattice to index, sample or estimate"),
    "minimal": Limit(500, "minimal flows in a lattice to count exactly, if ell > 1"),
    "memory": Limit(4096, "MiB that a count, or a search for cycles, may hold"),
    "flows": Limit(2 * 10**10, "flows to list or examine"),
    "search": Limit(20_000_000_000, "nodes in a search for reversible or surjective rules"),
    "clauses": Limit(30_000_000, "clauses in a question for the SAT solver"),
    "paths": Limit(10_000, "paths through a function that the SAT solver follows"),
    "rows": Limit(10**7, "flows to sample, lines in a list, or matches that a survey writes"),
    "cells": Limit(10**9, "cells kept in a space-time diagram"),
    "updates": Limit(10**13, "cell updates in a simulation"),
}

_changed: ContextVar[Mapping[str, int]] = ContextVar("limits", default=MappingProxyType({}))


def limit(name: str) -> int:
    """The limit now in force."""
    return _changed.get().get(name, LIMITS[name].default)


def in_force() -> dict[str, int]:
    """All limits, to pass on to another process."""
    return {name: limit(name) for name in LIMITS}


@contextmanager
def limits(**values: int) -> Iterator[None]:
    """Change limits inside a `with` block.

    Parameters
    ----------
    **values : int
        A new value for each limit that is named. docs/limits.md lists the names.

    Examples
    --------
    >>> from ncca_lattice import FlowLattice
    >>> with limits(nodes=10):
    ...     FlowLattice(2, 2).hasse()
    Traceback (most recent call last):
    ncca_lattice.support.errors.LimitError: F(2,2) has 144 flows; the limit is 10. ...
    """
    for name, value in values.items():
        if name not in LIMITS:
            raise unknown("limit", name, LIMITS)
        values[name] = as_int(f"The limit '{name}'", value, least=1)
    token = _changed.set({**_changed.get(), **values})
    try:
        yield
    finally:
        _changed.reset(token)


def exceeded(name: str, finding: str, instead: str = "") -> LimitError:
    """The error for a request of which `finding` is true."""
    way = worded(shell=f"--max-{name}", python=f"`with limits({name}=...)`")
    finding = f"{finding}; the limit is {readable(limit(name))}. {instead}".rstrip()
    error = LimitError(f"{finding} To raise the limit, use {way}.", name)
    error.finding = finding
    return error


def require(name: str, size: int, finding: str, instead: str = "") -> None:
    """Refuse a `size` past the limit. The size replaces `{}` in `finding`."""
    if size > limit(name):
        raise exceeded(name, finding.replace("{}", readable(size)), instead)
