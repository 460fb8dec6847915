"""A large count as a sum of independent parts, on threads or Dask, that resumes from a folder.

Reflection turns f(C…C) = t into ℓC - t. So a whole lattice needs only half the values of t.
"""

from __future__ import annotations

from contextlib import ExitStack
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ...support import files
from ...support.errors import InputError
from ...support.parallel.resumable import JobFolder, job_folder, run_parts
from ...support.parallel.threads import cores
from ...support.progress import task
from ..poset.graph import Arcs, Graph
from ..poset.order import Poset
from .sweep import Decisions

if TYPE_CHECKING:
    from .row_ranges_compiled import RowRanges

VERSION = 1


class Sweep(NamedTuple):
    """The flows between two tables that meet some extra arcs, given as three lists."""

    ell: int
    C: int
    lower: list[int]
    upper: list[int]
    arcs: tuple[list[int], ...] = ()

    def size(self, sharers: int = 1, seed: int = 0) -> int:
        from .ordering_compiled import order_for_one_sweep
        from .sweep_compiled import compiled_sweep

        extra = Arcs(*np.array(self.arcs, np.int64).reshape(3, -1))
        poset = Poset(Graph(self.ell, self.C, extra), np.array(self.lower), np.array(self.upper))
        if poset.size == 0:
            return 1
        order = order_for_one_sweep(poset, is_long=True, seed=seed)
        decisions = Decisions.of_order(poset.leq).among(order)
        return compiled_sweep(decisions, poset.count_bits(poset.size), sharers)


class Summand(NamedTuple):
    """Its flows count `weight` times. `work` is for the progress bar."""

    flows: Sweep | RowRanges
    weight: int
    work: int


def by_row_ranges(poset: Poset) -> bool:
    """Whether that method applies, and is the faster. For F(2,6) it is over 25 times as fast."""
    return poset.ell == 2 and 4 < poset.C <= 8 and poset.is_whole


def parts_of(poset: Poset) -> list[Summand]:
    """The parts, with the largest first."""
    if not poset.is_whole:
        posets = map(poset.with_full_word_at, range(poset.lower[-1], poset.upper[-1] + 1))
        parts = [Summand(_sweep_of(at_t), 1, at_t.size**6 + 1) for at_t in posets]
        return sorted(parts, key=lambda part: -part.work)
    parts = []
    most = poset.ell * poset.C
    for t in range(most // 2, -1, -1):
        weight = 1 if 2 * t == most else 2
        if by_row_ranges(poset):
            from .row_ranges_compiled import parts_at

            parts += [Summand(flows, weight, flows.products()) for flows in parts_at(poset.C, t)]
        else:
            at_t = poset.with_full_word_at(t)
            parts.append(Summand(_sweep_of(at_t), weight, at_t.size**6))
    return parts


def _sweep_of(poset: Poset) -> Sweep:
    if poset.graph.is_plain:
        arcs = ()
    else:
        arcs = tuple(x.tolist() for x in poset.graph.extra.shortest())
    return Sweep(poset.ell, poset.C, poset.lower.tolist(), poset.upper.tolist(), arcs)


def _fields(part: Summand) -> tuple[Any, ...]:
    """What names a part in a folder."""
    return tuple(field for field in part.flows if field != ())


def sum_of_parts(
    poset: Poset, path: files.PathLike | None = None, scheduler: str | None = None
) -> int:
    """The number of down-sets."""
    is_interval = poset.graph.is_plain and not poset.is_whole
    # In version 1 of the folder, an interval is one part.
    parts = [Summand(_sweep_of(poset), 1, 1)] if path and is_interval else parts_of(poset)
    with ExitStack() as stack:
        folder = None if path is None else _open(stack, path, poset, parts)
        sizes = {} if folder is None else _saved_sizes(folder, parts)
        advance = stack.enter_context(task("Counting", sum(part.work for part in parts)))
        advance(sum(parts[number].work for number in sizes))
        sharers = 1 if scheduler else min(cores(), len(parts), 3)  # The others are far smaller.
        to_do = [(i, (part.flows, sharers)) for i, part in enumerate(parts) if i not in sizes]
        finished = run_parts(_size, iter(to_do), 0, scheduler) if to_do else ()
        for number, size in finished:
            sizes[number] = size
            if folder is not None:
                folder.save(number, _record(parts[number], size))
            advance(parts[number].work)
        total = sum(part.weight * sizes[number] for number, part in enumerate(parts))
        if folder is not None:
            summary = files.stamp("count-summary", VERSION) | {"count": str(total)}
            files.write_json(folder.path / "summary.json", summary)
    return total


def _size(job: tuple[Sweep | RowRanges, int]) -> int:
    flows, sharers = job
    return flows.size(sharers) if isinstance(flows, Sweep) else flows.size()


def _open(stack: ExitStack, path: files.PathLike, poset: Poset, parts: list[Summand]) -> JobFolder:
    wanted = files.stamp("count", VERSION) | {"ell": poset.ell, "C": poset.C}
    wanted["parts"] = files.digest(repr([(*_fields(part), part.weight) for part in parts]))

    def adopt(saved: dict[str, Any] | None) -> dict[str, Any]:
        if saved not in (None, wanted):
            raise InputError(f"{path} holds the count of another lattice. Choose another folder.")
        return wanted

    return stack.enter_context(job_folder(path, "count", VERSION, ["summary.json"], adopt))


def _record(part: Summand, size: int) -> dict[str, str]:
    """The check catches a damaged number, and a file of another part or count."""
    return {"flows": str(size), "check": files.digest(repr((*_fields(part), size)))[:16]}


def _saved_sizes(folder: JobFolder, parts: list[Summand]) -> dict[int, int]:
    sizes = {}
    for number, part in enumerate(parts):
        saved = folder.load(number)
        match saved:
            case {"flows": str(size)} if size.isdecimal() and saved == _record(part, int(size)):
                sizes[number] = int(size)
    return sizes
