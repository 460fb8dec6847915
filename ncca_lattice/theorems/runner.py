"""`verify`: running the chosen claims by the chosen methods."""

from __future__ import annotations

import importlib
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import cast

from ..flows.words import check_given
from ..support.advice import worded
from ..support.errors import InputError, unknown
from ..support.integers import as_int, as_timeout
from ..support.parallel.processes import share_out
from .catalogue import CLAIMS
from .claim import Claim, Settings
from .overview import Results
from .result import Result

# The module of each. A process loads only those that it runs, since their libraries load slowly.
METHODS = {
    "exhaustive": "exhaustive",
    "hypothesis": "generated",
    "z3": "proofs",
    "sympy": "symbolic",
}


def verify(
    claims: str | Iterable[str] = (),
    *,
    ell: int | None = None,
    C: int | None = None,
    method: str | None = None,
    seed: int = 0,
    deep: bool = False,
    timeout: float | None = None,
    workers: int = 1,
) -> list[Result]:
    """Check the claims of the paper, and some of ours.

    Parameters
    ----------
    claims : str or iterable of str, optional
        Their names; by default all. A name also selects the claims that continue it after a dot.
    ell, C : int, optional
        They narrow the range, though Z3 and sympy always cover every C. Given `ell`, Z3 proves that
        length from the paper's formula, and uses no law of the distance.
    method : str, optional
        Only "exhaustive", "hypothesis", "z3" or "sympy". By default each that applies.
    seed : int, default 0
        The seed of Hypothesis's samples. Another seed tries other cases.
    deep : bool, default False
        Add larger lattices and lengths, and ten times the samples. For all claims, that takes about
        half an hour.
    timeout : float, optional
        The seconds for one proof by Z3: 60, or 900 if `deep`.
    workers : int, default 1
        The number of processes. The results do not depend on it.

    Returns
    -------
    list of Result
        One for each claim and method.

    See Also
    --------
    check_conjecture

    Examples
    --------
    >>> print(*verify("bounds", ell=2, C=2, method="exhaustive"))
    bounds: holds (exhaustive, 243 cases) on F(2,2).
    """
    ell, C = check_given(ell, C)
    if method is not None and method not in METHODS:
        raise unknown("method", method, METHODS)
    if timeout is not None:
        timeout = as_timeout(timeout)
    timeout = timeout or (900 if deep else 60)
    settings = Settings(ell, C, deep, as_int("seed", seed), timeout)
    chosen = select(claims)
    jobs = [(c.name, m) for c in chosen for m in c.methods if method in (None, m)]
    if not jobs:
        methods = [m for m in METHODS if any(m in claim.methods for claim in chosen)]
        raise InputError(
            f"{method} checks none of these claims. Choose from: {', '.join(methods)}."
        )
    workers = as_int("workers", workers, least=1)
    # By method, so that one process builds the oracle, and another loads the libraries.
    queue = sorted(jobs, key=lambda job: list(METHODS).index(job[1]))
    found = share_out(partial(_run, settings), queue, workers, "Verifying")
    results = [found[queue.index(job)] for job in jobs]
    return Results(_with_few_samples_excused(result, results) for result in results)


def _with_few_samples_excused(result: Result, results: list[Result]) -> Result:
    """A small lattice has few cases to sample. That leaves no doubt if all of them were checked."""
    whole = (
        x.lattices for x in results if x and (x.claim, x.method) == (result.claim, "exhaustive")
    )
    is_covered = any(set(result.lattices) <= set(lattices) for lattices in whole)
    if (result.method, result.status) == ("hypothesis", "undecided") and is_covered:
        return replace(result, status="holds", reason="The exhaustive method checked every case.")
    return result


def _run(settings: Settings, job: tuple[str, str]) -> Result:
    name, method = job
    module = importlib.import_module(f".methods.{METHODS[method]}", __package__)
    return cast(Result, module.run(CLAIMS[name], settings))


def select(names: str | Iterable[str]) -> list[Claim]:
    """The claims that the names select, or all if there is no name."""
    wanted = [names] if isinstance(names, str) else list(names)

    def selects(name: str, claim: Claim) -> bool:
        return f"{claim.name}.".startswith(f"{name.lower()}.")

    for name in wanted:
        if not any(selects(name, claim) for claim in CLAIMS.values()):
            listing = worded(shell="`verify --list` shows them all.", python="")
            raise unknown("claim", name, CLAIMS, listing)
    return [c for c in CLAIMS.values() if not wanted or any(selects(name, c) for name in wanted)]
