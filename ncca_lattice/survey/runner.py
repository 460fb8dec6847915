"""`survey`: putting one question to many rules."""

from __future__ import annotations

import functools
import shutil
import tempfile
import weakref
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from ..automata.current import require_densities
from ..automata.rule import Rule
from ..flows.flow import FlowSum
from ..flows.words import table_size
from ..lattice.interval import Interval
from ..support import files
from ..support.errors import InputError, unknown
from ..support.integers import as_int, as_real
from ..support.jobs import JobFolder, run_parts
from ..support.limits import require
from ..support.progress import task
from . import shortcuts, sources
from .conditions import Condition
from .folder import by_their_keys, finish, holds_a_scan, saved_outcome, saved_rows, survey_folder
from .job import Job, Outcome, require_rows, work
from .measures import MEASURES, columns
from .results import Survey


def survey(
    source: Interval | Iterable[Rule | FlowSum],
    *,
    where: str | None = None,
    test: Callable[[Rule], Any] | None = None,
    measures: Iterable[str] = (),
    densities: Iterable[float] = (),
    sample: int | None = None,
    seed: int = 0,
    r2: int | None = None,
    folder: files.PathLike | None = None,
    count_only: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    same_test: bool = False,
    scan: bool = False,
) -> Survey:
    """Find the rules of a lattice, an interval or a list that meet `where` and then `test`.

    With `sample`, it examines `source.sample(sample, seed=seed)`. A lattice's rules have
    r2 = ⌊ℓ/2⌋ by default. Each match gets the `measures` ("rank", "class", "structure",
    "shift-power") and its current at the `densities`;
    with `count_only`, matches are counted and not written. In a
    `folder`, finished parts are kept and a later call resumes. The work runs on `workers`
    threads, by default one a core, or on the Dask `scheduler` at an address.

    If `where` implies that a rule is surjective, mirror-symmetric or self-conjugate, the survey
    goes straight to such rules. With `scan`, it looks at every rule, and finds the same.

    Saved parts are used again only if `test` is surely the same, or if `same_test` says it is.

    >>> from ncca_lattice import FlowLattice
    >>> found = survey(FlowLattice(2, 1), where="not reversible", test=lambda r: r.code < 200)
    >>> found.examined, [rule.code for rule in found.rules()]
    (5, [184])
    """
    names = tuple(dict.fromkeys([measures] if isinstance(measures, str) else measures))
    for name in names:
        if name not in MEASURES:
            raise unknown("measure", name, MEASURES)
    if test is not None and not callable(test):
        raise InputError("`test` is a function of a Rule. Give a text as `where`.")
    condition = None if where is None else Condition(where)
    at = tuple(dict.fromkeys(as_real("A density", x) for x in densities))
    job = Job(condition, test, names, at, not count_only)
    threads = 0 if workers is None else as_int("workers", workers, least=1, most=1024)
    rules = _source(source, sample, seed, r2, job, scan or holds_a_scan(folder))
    job = job._replace(known=rules.known)
    if condition is None and test is None:
        require_rows(job, sum(rules.sizes))

    path = tempfile.mkdtemp(prefix="ncca_lattice-survey-") if folder is None else folder
    found = Survey(rules.size, 0, Path(path) / "matches.csv")
    if folder is None:
        weakref.finalize(found, shutil.rmtree, path, ignore_errors=True)
    # No later call can find a scratch folder, so it needs no name for the job.
    identity = {} if folder is None else rules.identity() | job.identity()
    with survey_folder(path, identity, same_test) as opened:
        found.matches = _run(job, rules, opened, threads, scheduler)
    return found


def _source(
    source: Any, sample: int | None, seed: int, r2: int | None, job: Job, scan: bool
) -> sources.Source:
    if isinstance(source, Interval):
        require_densities(job.densities, source.C)
        table_size(source.ell + 1, source.C)
        r2 = source.ell // 2 if r2 is None else as_int("r2", r2, most=source.ell)
        if sample is None:
            direct = None if scan else shortcuts.shortcut(source, r2, job)
            return direct or sources.whole_interval(source, r2)
        sample = as_int("sample", sample)
        require("rows", sample, "The sample has {} flows", "Draw fewer.")
        return sources.sampled(source, r2, sample, as_int("seed", seed))
    if sample is not None or isinstance(source, str | Path):
        raise InputError("Give a lattice, with or without a sample, or rules, as from read_rules.")
    rules = [
        Rule(x, r2) if not isinstance(x, Rule) else x if r2 is None else Rule(x.flow, r2)
        for x in source
    ]
    for C in {rule.C for rule in rules}:
        require_densities(job.densities, C)
    return sources.listed(rules)


def _run(
    job: Job, source: sources.Source, folder: JobFolder, threads: int, scheduler: str | None
) -> int:
    sizes, done, total = source.sizes, set(), source.counted
    with task("Searching" if job.known else "Examining", sum(sizes)) as advance:
        for number, size in enumerate(sizes):
            saved = saved_outcome(folder, number)
            if saved is not None and _is_whole(saved, size, job):
                done.add(number)
                total += saved.matches
                advance(size)
        parts = source.parts(frozenset(done))
        outcomes = run_parts(functools.partial(work, job), parts, threads, scheduler)
        for number, outcome in outcomes if len(done) < len(sizes) else ():
            assert _is_whole(outcome, sizes[number], job) and number not in done
            folder.save(number, outcome._asdict())
            done.add(number)
            total += outcome.matches
            require_rows(job, total)
            advance(sizes[number])
    rows, header = saved_rows(folder, len(sizes)), columns(job.measures, job.densities)
    finish(folder, header, by_their_keys(rows) if job.known else rows, source.size, total)
    return total


def _is_whole(outcome: Outcome, size: int, job: Job) -> bool:
    has_rows = len(outcome.rows) == (outcome.matches if job.keeps_rows else 0)
    return has_rows and (bool(job.known) or outcome.examined == size)
