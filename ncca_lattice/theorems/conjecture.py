"""`check_conjecture`: a statement of one's own, by the methods that `verify` uses."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ..lattice.lattice import FlowLattice
from ..lattice.sublattice import Sublattice
from ..support.errors import InputError, excerpt, unknown
from ..support.files import PathLike
from ..support.integers import as_int, as_timeout
from ..support.user_functions import name_of
from .kinds import annotated_kinds, named_kind, rings_of
from .methods import on_real_flows
from .question import Question
from .result import Result

# For each method, the options that it uses.
_OPTIONS = {
    "exhaustive": ("lattices", "max_cases", "where"),
    "hypothesis": ("lattices", "max_cases"),
    "sat": ("lattices", "timeout", "certificate"),
    "z3": ("timeout", "certificate"),
    "best": ("lattices", "timeout"),
}
_INSTEAD = {
    "lattices": "A proof by Z3 is for all lattices at once.",
    "max_cases": "The solvers take all cases at once. Limit them by `timeout`.",
    "where": "Give a restriction or an interval in `lattices`, or state a premise with `assume`.",
    "timeout": "Limit the others by `max_cases`.",
    "certificate": "The result of any method says which one gave it.",
}
_FOR_Z3 = 60.0  # seconds
_FOR_THE_BEST = 30.0


def check_conjecture(
    statement: Callable[..., Any],
    *kinds: str,
    lattices: Iterable[tuple[int, int] | Sublattice] | None = None,
    method: str = "exhaustive",
    max_cases: int | None = None,
    seed: int = 0,
    where: str | None = None,
    timeout: float | None = None,
    cells: int | None = None,
    certificate: PathLike | None = None,
) -> Result:
    """The range over which a statement is true, or a small counterexample.

    Parameters
    ----------
    statement : callable
        It takes one argument for each kind, all from one lattice, and returns True or False. It may
        state a premise with `assume`.
    *kinds : str
        "lattice", "word", "minimal" (with k ≥ 1), "flow", "rule" or "ring". If you give none, they
        come from the annotations FlowLattice, Word, MinFlow, FlowSum, Rule and np.ndarray.
    lattices : iterable, optional
        Pairs (ℓ, C), lattices, intervals or restrictions. The exhaustive method defaults to the
        grid of `verify`, and "hypothesis" to the lattices with up to 1,024 windows, such as F(9,1),
        F(4,3) and F(2,9). "sat" goes up to F(8,1), F(4,2), F(3,3) and F(2,6).
    method : str, default "exhaustive"
        "exhaustive" goes through every case, and takes the smallest lattices first. "hypothesis"
        tries samples, which can refute but not prove. "sat" decides all flows of a lattice at once.
        "z3" tries a proof for all ℓ and C, or else for ℓ ≤ 6 and all C. For these two, the
        statement may use only the operations in docs/checking.md. "best" tries all four, and gives
        the strongest result.
    max_cases : int, optional
        The exhaustive method skips a lattice with more cases: 25,000, or with three or more
        arguments 3,000,000. If nothing is named, a quick statement about one flow also gets F(2,3)
        and F(5,1). "hypothesis" tries so many in all. By default it stops at 500 distinct cases
        that meet the premise, or after 2,000 tries.
    seed : int, default 0
        The seed of the samples, and of `random` and `numpy.random` while they are tried.
    where : str, optional
        For the exhaustive method, a condition as in `survey`. Only the flows and rules that meet it
        are taken. For a premise such as "surjective", a search finds them, also in lattices far too
        large to list.
    timeout : float, optional
        For "sat", the seconds for one lattice. The default is 60 if you name the lattices, and else
        10, with 30 for all together. For "z3" and "best", the seconds in all: 60 and 30.
    cells : int, optional
        The cells of an argument of the kind "ring". Each holds 0 to C particles.
    certificate : str or path, optional
        A folder for files with which others can check the proof. "sat" writes clauses and a DRAT
        proof for each lattice. "z3" writes a theorem for Coq, if it proves all ℓ and C.

    Returns
    -------
    Result
        It is true if no counterexample was found in its `range`, so it can be asserted. Default
        lattices that were too large are named in `skipped`. If one that you named was left out, it
        is "undecided", and its `reason` says how to go on. So it is if a solver leaves anything
        open, also after Ctrl-C, and if no case meets the premise.

    Examples
    --------
    >>> from ncca_lattice import FlowSum
    >>> def comparable(f: FlowSum, g: FlowSum) -> bool:
    ...     return f <= g or g <= f
    >>> print(check_conjecture(comparable))
    comparable: refuted. In F(1,3): it is false for m(2,1); m(1,1).
    >>> def absorbs(f: FlowSum, g: FlowSum) -> bool:
    ...     return f & (f | g) == f
    >>> print(check_conjecture(absorbs, method="best"))
    absorbs: holds (by Z3) for all ℓ and C.
    """
    question = _question(statement, kinds, cells)
    _require_used(
        method,
        lattices=lattices,
        max_cases=max_cases,
        where=where,
        timeout=timeout,
        certificate=certificate,
    )
    if where is not None and not question.has("flow", "rule"):
        raise InputError('`where` is for the kinds "flow" and "rule".')
    sets = None if lattices is None else _sets(lattices, question)
    seed = as_int("seed", seed)
    seconds = None if timeout is None else as_timeout(timeout)
    most = None if max_cases is None else as_int("max_cases", max_cases, least=1)

    if method == "exhaustive":
        return on_real_flows.by_every_case(question, sets, most, where)
    if method == "hypothesis":
        return on_real_flows.by_samples(question, sets, most, seed)
    if method == "sat":
        return _by_sat(question, sets, seconds, seed, certificate)
    if method == "z3":
        from .methods import proofs

        return proofs.decide(question, seconds or _FOR_Z3, seed, certificate)
    from .methods import best

    return best.decide(question, sets, seconds or _FOR_THE_BEST, seed)


def _question(statement: Any, names: Sequence[str], cells: int | None) -> Question:
    if not callable(statement):
        raise InputError('Give a function and its kinds, as in check_conjecture(test, "flow").')
    kinds = tuple(map(named_kind, names)) or annotated_kinds(statement)
    has_a_ring = any(kind.name == "ring" for kind in kinds)
    if has_a_ring and cells is None:
        raise InputError('The kind "ring" needs its number of cells, as in cells=6.')
    if cells is not None:
        if not has_a_ring:
            raise InputError('`cells` is for an argument of the kind "ring", and there is none.')
        ring = rings_of(as_int("cells", cells, least=1))
        kinds = tuple(ring if kind.name == "ring" else kind for kind in kinds)
    return Question(name_of(statement).replace("<lambda>", "conjecture"), statement, kinds)


def _require_used(method: str, **options: object) -> None:
    if not isinstance(method, str) or method not in _OPTIONS:
        raise unknown("method for a conjecture", str(method), _OPTIONS)
    for name, value in options.items():
        if value is not None and name not in _OPTIONS[method]:
            users = " or ".join(f'method="{x}"' for x, own in _OPTIONS.items() if name in own)
            raise InputError(f"`{name}` is for {users}. {_INSTEAD[name]}")


def _sets(lattices: Any, question: Question) -> list[Sublattice]:
    # A set by itself is iterable too, and listing its flows might never end.
    given = [lattices] if isinstance(lattices, Sublattice) else lattices
    if not isinstance(given, Iterable):
        given = [given]
    sets = list(dict.fromkeys(map(_as_set, given)))
    if question.has("minimal"):
        sets = [S for S in sets if S.minimal_flow_count()]
    if not sets:
        raise InputError("Give at least one lattice (ell, C) in which there is a case.")
    return sets


def _as_set(given: Any) -> Sublattice:
    if isinstance(given, Sublattice):
        return given
    try:
        ell, C = given
    except (TypeError, ValueError):
        raise InputError(
            "`lattices` is a list of pairs (ell, C), lattices, intervals or restrictions, as in "
            f"[(2, 2), FlowLattice(3, 1)]. It holds {excerpt(repr(given))}."
        ) from None
    return FlowLattice(ell, C)


def _by_sat(
    question: Question,
    sets: list[Sublattice] | None,
    seconds: float | None,
    seed: int,
    folder: PathLike | None,
) -> Result:
    from .certificates.clauses import ClauseCertificate
    from .certificates.folder import Folder
    from .methods import sat

    if seconds is not None:
        allowed = sat.Time(seconds)
    else:
        allowed = sat.HURRIED if sets is None else sat.USUAL
    certificate = None if folder is None else ClauseCertificate(question, Folder(folder))
    chosen = sets or question.lattices_of(sat.usual_lattices())
    result = sat.decide(
        question, chosen, allowed, seed, are_named=sets is not None, certificate=certificate
    )
    if certificate is not None:
        certificate.write(result)
    return result
