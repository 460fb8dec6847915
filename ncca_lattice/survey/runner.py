"""`survey`: putting one question to many rules."""

from __future__ import annotations

import csv
import functools
import itertools
import shutil
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import Any, TextIO

from ..dynamics.measuring import require_densities
from ..flows.flow import FlowSum
from ..flows.words import table_size
from ..lattice.sublattice import Sublattice, r2_for
from ..rules.rule import Rule
from ..support import files
from ..support.errors import InputError, unknown
from ..support.integers import as_int, as_real
from ..support.limits import require
from ..support.parallel.resumable import JobFolder, run_parts
from ..support.progress import task
from . import sources
from .conditions import Condition
from .folder import job_in, matches_file, sorted_by_key, survey_folder, write_summary
from .measures import MEASURES, columns
from .question import Question, require_rows, saved_outcome, work
from .results import Survey, give_scratch_folder
from .retesting import is_vouched, retest, stamp_of
from .search import shortcuts


def survey(
    source: Sublattice | Iterable[Rule | FlowSum],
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
    out: TextIO | None = None,
    test_version: str | None = None,
) -> Survey:
    """Put one question to many rules.

    Parameters
    ----------
    source : FlowLattice, Interval, Restriction or iterable of Rule
        The rules to examine. Flows are taken too.
    where : str, optional
        Exact properties, joined by and, or and not, as in "surjective and not reads(1)";
        docs/surveys.md lists them. If they imply that a rule is surjective, mirror-symmetric,
        self-conjugate or order-preserving, the survey goes straight to such rules.
    test : callable, optional
        A function of a rule that says whether it matches. It sees only those that meet `where`.
    measures : iterable of str, optional
        Columns for each match, such as "rank" or "structure"; docs/surveys.md lists them.
    densities : iterable of float, optional
        Measure the current of each match at these.
    sample : int, optional
        Examine only `source.sample(sample, seed=seed)`.
    seed : int, default 0
        The seed of that sample.
    r2 : int, optional
        The cells to the right in the window. By default the source's own, and ⌊ℓ/2⌋ for a lattice
        or an interval that has none.
    folder : str or path, optional
        Finished parts are kept here, and a later call resumes.
    count_only : bool, default False
        Count the matches, and do not keep them.
    workers : int, optional
        The number of threads; by default one a core.
    scheduler : str, optional
        The address of a Dask scheduler, on which the parts then run in place of threads.
    same_test : bool, default False
        Trust that `test` is that of the saved parts. Without this or a `test_version`, all saved
        rules are tested again before the survey resumes.
    scan : bool, default False
        Look at every rule, as a slow check of a search.
    out : text stream, optional
        It gets the CSV too, and in a scan as the parts finish.
    test_version : str, optional
        Your name for this version of `test`. A folder with the same version resumes with no check,
        and one with another version is refused.

    Raises
    ------
    InputError
        If the folder belongs to another question, or the source is past a limit.

    See Also
    --------
    read_rules, discover

    Examples
    --------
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
    question = Question(condition, test, names, at, not count_only)
    threads = 0 if workers is None else as_int("workers", workers, least=1, most=1024)
    if test_version is not None and test is None:
        raise InputError("`test_version` names the version of a `test`, and there is none.")
    cutting = sources.Cutting(is_slow=not count_only and bool(at or names))
    saved = job_in(folder)
    if saved:  # A survey is finished in the way in which it began.
        step = saved.get("part_size")
        if isinstance(step, int) and step > 0:
            cutting = sources.Cutting(True, step)
        else:
            cutting = sources.Cutting()
        scan = scan or "shortcut" not in saved
    rules = _source(source, sample, seed, r2, question, scan, cutting)
    question = question._replace(known=rules.known)
    if condition is None and test is None:
        require_rows(question, sum(rules.sizes))

    found = Survey(rules.size, 0, Path(folder or "") / "matches.csv")
    path = give_scratch_folder(found) if folder is None else folder

    def check_test(saved_stamp: str) -> None:
        saved_work = JobFolder(Path(path))
        if not same_test and not is_vouched(saved_work, saved_stamp, test_version):
            retest(question, rules, saved_work, threads, scheduler)

    # No later call can find a scratch folder, so it needs no name for the job.
    identity = {} if folder is None else rules.identity() | question.identity()
    identity["test"] = None if test is None else stamp_of(test_version)
    with survey_folder(path, identity, check_test) as opened:
        found.matches = _run(question, rules, opened, threads, scheduler, out)
    return found


def _source(
    source: Any,
    sample: int | None,
    seed: int,
    r2: int | None,
    question: Question,
    scan: bool,
    cutting: sources.Cutting,
) -> sources.Source:
    if isinstance(source, Sublattice):
        require_densities(question.densities, source.C)
        table_size(source.ell + 1, source.C)
        r2 = r2_for(source, r2)
        if sample is None:
            direct = None if scan else shortcuts.shortcut(source, r2, question, cutting)
            return direct or sources.all_flows(source, r2, cutting)
        sample = as_int("sample", sample)
        require("rows", sample, "The sample has {} flows", "Draw fewer.")
        return sources.sampled(source, r2, sample, as_int("seed", seed), cutting)
    if sample is not None or isinstance(source, str | Path):
        raise InputError("Give a lattice, with or without a sample, or rules, as from read_rules.")
    rules = [
        Rule(x, r2) if not isinstance(x, Rule) else x if r2 is None else Rule(x.flow, r2)
        for x in source
    ]
    for C in {rule.C for rule in rules}:
        require_densities(question.densities, C)
    return sources.listed(rules, cutting)


def _run(
    question: Question,
    source: sources.Source,
    folder: JobFolder,
    threads: int,
    scheduler: str | None,
    out: TextIO | None,
) -> int:
    """Do the parts that are not saved, write the matches and the summary, and count the matches."""
    done = set()
    total = source.counted
    header = columns(question.measures, question.densities)
    printed = _RowWriter(out, header) if out and question.keeps_rows else None
    shown = 0  # parts, which go out in their order

    def rows_of(parts: range) -> Iterator[list[Any]]:
        for number in parts:
            outcome = saved_outcome(folder, question, source, number)
            if outcome is None:
                raise InputError(f"Part {number} has gone from {folder.path}. Run this again.")
            yield from outcome.rows

    with closing(_finished_parts(question, source, folder, threads, scheduler)) as finished:
        for number, matches in finished:
            done.add(number)
            total += matches
            require_rows(question, total)
            while printed and not question.known and shown in done:
                printed.write(rows_of(range(shown, shown + 1)))
                shown += 1

    with matches_file(folder) as stream:
        rows = rows_of(range(len(source.sizes)))
        _RowWriter(stream, header).write(sorted_by_key(rows) if question.known else rows)
    write_summary(folder, source.size, total)
    if out and printed and not shown:  # A search finds its rows in any order.
        with (folder.path / "matches.csv").open(encoding="utf-8") as text:
            shutil.copyfileobj(text, out)
    return total


class _RowWriter:
    """CSV, whose header waits for the first rows, so that an early error leaves no output."""

    def __init__(self, stream: TextIO, header: list[str]) -> None:
        self._stream = stream
        self._waiting = [header]

    def write(self, rows: Iterable[list[Any]]) -> None:
        csv.writer(self._stream, lineterminator="\n").writerows(
            itertools.chain(self._waiting, rows)
        )
        self._waiting = []
        self._stream.flush()


def _finished_parts(
    question: Question,
    source: sources.Source,
    folder: JobFolder,
    threads: int,
    scheduler: str | None,
) -> Generator[tuple[int, int], None, None]:
    """The number and the matches of each part, once it is saved."""
    sizes = source.sizes
    saved = set()
    for number in range(len(sizes)):
        outcome = saved_outcome(folder, question, source, number)
        if outcome:
            saved.add(number)
            yield number, outcome.matches
    if len(saved) == len(sizes):
        return
    left = sum(size for number, size in enumerate(sizes) if number not in saved)
    with task("Searching" if question.known else "Examining", left) as advance:
        parts = source.parts(saved)
        job = functools.partial(work, question)
        for number, outcome in run_parts(job, parts, threads, scheduler):
            folder.save(number, outcome._asdict())
            advance(sizes[number])
            yield number, outcome.matches
