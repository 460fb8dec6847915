"""`survey`: putting one question to many rules."""

from __future__ import annotations

import csv
import functools
import heapq
import shutil
import tempfile
import weakref
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from ..automata.current import require_densities
from ..automata.rule import Rule
from ..flows.flow import FlowSum
from ..flows.words import table_size
from ..lattice.interval import Interval
from ..support import files
from ..support.errors import InputError, unknown
from ..support.integers import as_int
from ..support.jobs import JobFolder, run_parts
from ..support.limits import require
from ..support.progress import task
from . import sources
from .conditions import Condition
from .folder import finish, saved_outcome, survey_folder
from .job import Job, Outcome, work
from .measures import MEASURES, columns


class Survey:
    """What `survey` found. The matches stay in the file `csv` until they are asked for."""

    def __init__(self, examined: int, matches: int, csv: Path) -> None:
        self.examined, self.matches, self.csv = examined, matches, csv

    def rows(self) -> Iterator[dict[str, str]]:
        """The matches in the order of the source, each as the text of its columns."""
        csv.field_size_limit(2**31 - 1)
        with self.csv.open(encoding="utf-8", newline="") as stream:
            yield from csv.DictReader(stream)

    def rules(self) -> Iterator[Rule]:
        """The matches in the order of the source."""
        return map(_rule_of, self.rows())

    def best(self, n: int) -> list[tuple[float, Rule]]:
        """The n matches with the highest measure "structure", and that score."""
        if "structure" not in next(self.rows(), ["structure"]):
            raise InputError('Ranking the matches needs the measure "structure".')
        rows = heapq.nlargest(n, self.rows(), key=lambda row: float(row["structure"]))
        return [(float(row["structure"]), _rule_of(row)) for row in rows]

    def __repr__(self) -> str:
        return f"<Survey: {self.matches:,} of {self.examined:,} rules match>"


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
) -> Survey:
    """Find the rules of a lattice, an interval or a list that meet `where` and then `test`.

    With `sample`, it examines `source.sample(sample, seed=seed)`. A lattice's rules have
    r2 = ⌊ℓ/2⌋ by default. Each match gets the `measures` ("rank", "class", "structure") and its
    current at the `densities`; with `count_only`, matches are counted and not written. In a
    `folder`, finished parts are kept and a later call resumes. The work runs on `workers`
    threads, by default one a core, or on the Dask `scheduler` at an address.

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
    at = tuple(dict.fromkeys(map(float, densities)))
    job = Job(condition, test, names, at, not count_only)
    threads = 0 if workers is None else as_int("workers", workers, least=1, most=1024)
    rules = _source(source, sample, seed, r2, at)
    if condition is None and test is None:
        _require_rows(job, rules.size)

    path = tempfile.mkdtemp(prefix="ncca_lattice-survey-") if folder is None else folder
    found = Survey(rules.size, 0, Path(path) / "matches.csv")
    if folder is None:
        weakref.finalize(found, shutil.rmtree, path, ignore_errors=True)
    # No later call can find a scratch folder, so it needs no name for the job.
    identity = (
        {} if folder is None else rules.identity() | job.identity() | {"part_size": rules.step}
    )
    with survey_folder(path, identity, same_test) as opened:
        found.matches = _run(job, rules, opened, threads, scheduler)
    return found


def _source(
    source: Any, sample: int | None, seed: int, r2: int | None, densities: tuple[float, ...]
) -> sources.Source:
    if isinstance(source, Interval):
        require_densities(densities, source.C)
        table_size(source.ell + 1, source.C)
        r2 = source.ell // 2 if r2 is None else as_int("r2", r2, most=source.ell)
        if sample is None:
            return sources.whole_interval(source, r2)
        require("rows", as_int("sample", sample), "The sample has {} flows", "Draw fewer.")
        return sources.sampled(source, r2, sample, as_int("seed", seed))
    if sample is not None or isinstance(source, str | Path):
        raise InputError("Give a lattice, with or without a sample, or rules, as from read_rules.")
    rules = [
        Rule(x, r2) if not isinstance(x, Rule) else x if r2 is None else Rule(x.flow, r2)
        for x in source
    ]
    for C in {rule.C for rule in rules}:
        require_densities(densities, C)
    return sources.listed(rules)


def _run(
    job: Job, source: sources.Source, folder: JobFolder, threads: int, scheduler: str | None
) -> int:
    sizes, done, total = source.sizes(), set(), 0
    with task("Examining", source.size) as advance:
        for number, size in enumerate(sizes):
            saved = saved_outcome(folder, number)
            if saved is not None and saved.examined == size and _is_whole(saved, job):
                done.add(number)
                total += saved.matches
                advance(size)
        parts = source.parts(frozenset(done))
        outcomes = run_parts(functools.partial(work, job), parts, threads, scheduler)
        for number, outcome in outcomes if len(done) < len(sizes) else ():
            assert outcome.examined == sizes[number] and number not in done
            folder.save(number, outcome._asdict())
            done.add(number)
            total += outcome.matches
            _require_rows(job, total)
            advance(outcome.examined)
    summary = {"examined": str(source.size), "matches": str(total)}
    finish(folder, len(sizes), columns(job.measures, job.densities), summary)
    return total


def _is_whole(outcome: Outcome, job: Job) -> bool:
    return len(outcome.rows) == (outcome.matches if job.keeps_rows else 0)


def _require_rows(job: Job, matches: int) -> None:
    if job.keeps_rows:
        instead = "Narrow --where, examine a --sample, or use --count-only."
        require("rows", matches, "The survey would write at least {} matches", instead)


def _rule_of(row: dict[str, str]) -> Rule:
    return Rule.parse(row["expression"], C=int(row["C"]))
