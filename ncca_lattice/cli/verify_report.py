"""The results of `verify` as a table for the terminal and as Markdown."""

from __future__ import annotations

import itertools
import re
import sys
from collections import Counter
from collections.abc import Sequence
from typing import Any

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..support.integers import counted
from ..support.version import __version__
from ..theorems import overview
from ..theorems.catalogue import CLAIMS
from ..theorems.claim import Claim, Size
from ..theorems.result import Result, Status, name_factors, name_lattices, name_sampled
from . import console

_MEANING = (
    "A status speaks only of its range. 'exhaustive' went through every case; 'hypothesis' tried "
    "samples, and proves nothing when it holds; 'z3' and 'sympy' prove it for the stated range."
)
_COLOURS: dict[Status, str] = {
    "holds": "green",
    "refuted": "magenta",
    "undecided": "yellow",
    "skipped": "yellow",
}


def claim_record(claim: Claim) -> dict[str, Any]:
    return {
        "claim": claim.name,
        "place": claim.place,
        "wording": claim.wording,
        "expected": "refuted" if claim.false_in else "holds",
        "coq": list(claim.coq),
        "methods": claim.methods,
    }


def print_claims(claims: Sequence[Claim]) -> None:
    for record in map(claim_record, claims):
        methods = ", ".join(record["methods"])
        print(f"{record['claim']}  [{record['place']}; expected: {record['expected']}; {methods}]")
        print(console.wrapped(f"{record['wording']} {_in_coq(', '.join(record['coq']))}", 4))


def _in_coq(names: str) -> str:
    return f"Proved in Coq, apart from any run of verify: {names}." if names else ""


def print_overview(results: Sequence[Result]) -> None:
    """One screen, unless something went against expectation."""
    for i, table in enumerate(overview.tables(results)):
        for has_names, gap in ((True, "  "), (True, " "), (False, " ")):
            lines = _aligned([_narrow(row, has_names) for row in table], gap)
            if max(map(_width, lines)) <= console.columns():
                break
        if i:
            print()
        print(*lines, sep="\n")
    _print_refutations([result for result in results if result.unexpected])
    print(console.wrapped(f"{overview.LEGEND} --full has more.", 0))
    print(console.wrapped(_summary(results), 0))


def _narrow(row: Sequence[str], has_names: bool) -> Sequence[str]:
    """Coq stands behind a bar, since this run did not check it."""
    if not isinstance(row, overview.Theorem):
        return row
    first, *others = sorted(row.coq.split(", "), key=len)
    if not has_names and first != "-":
        first = "Coq" if row == overview.THEOREM_HEADINGS else str(1 + len(others))
        others = []
    return *row[:-1], f"| {first} +{len(others)}" if others else f"| {first}"


def _aligned(rows: Sequence[Sequence[str]], gap: str) -> list[str]:
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    padded = ((x + " " * (n - _width(x)) for x, n in zip(row, widths, strict=True)) for row in rows)
    return [gap.join(cells).rstrip() for cells in padded]


def _width(text: str) -> int:
    return cell_len(text.encode(sys.stdout.encoding, "ncca_lattice").decode(sys.stdout.encoding))


def print_results(results: Sequence[Result], grid: Sequence[Size], seed: int) -> None:
    def brief(result: Result) -> str:
        is_in_grid = len(grid) > 3 and set(result.lattices) <= set(grid)
        if result.method == "exhaustive" and result.status == "holds" and is_in_grid:
            without = f" without {', '.join(result.skipped)}" if result.skipped else ""
            return f"the grid{without}{name_factors(result.factors)}"
        if result.method == "hypothesis" and result.status != "skipped":
            return name_sampled(result.lattices) + name_factors(result.factors)
        return _range(result)

    table = Table("claim", "method", "status", box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    table.add_column("cases", justify="right")
    table.add_column("range", overflow="fold")
    for column in table.columns[:4]:
        column.no_wrap = True
    for name, own in itertools.groupby(results, lambda result: result.claim):
        for i, result in enumerate(own):
            status = Text(
                overview.marked_status(result),
                "bold red" if result.unexpected else _COLOURS[result.status],
            )
            table.add_row(
                "" if i else name, result.method, status, f"{result.cases:,}", Text(brief(result))
            )
    terminal = Console(width=console.columns())
    with terminal.capture() as captured:
        terminal.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))
    print(f"\nThe grid is {name_lattices(grid)}. The seed is {seed}.\n")
    proved = _in_coq(overview.coq_names(results))
    if proved:
        print(f"{console.wrapped(proved, 0)}\n")

    _print_refutations(results)
    print(f"{console.wrapped(_MEANING, 0)}\n{console.wrapped(_summary(results), 0)}")


def _print_refutations(results: Sequence[Result]) -> None:
    refuted = _refuted(results)
    if refuted:
        print("Refuted claims\n")
    for result in refuted:
        claim = CLAIMS[result.claim]
        print(f"  {claim.name} ({claim.place}){', UNEXPECTED' if result.unexpected else ''}")
        print(console.wrapped(f"Claim: {claim.wording}", 4))
        print(console.wrapped(str(result.counterexample), 4))
        for command in result.replay:
            print(f"      {command}")
        print()


def markdown(results: Sequence[Result]) -> str:
    lines = [
        "# Verification report",
        f"\nncca_lattice {__version__}, on Markus Redeker, *An Invitation to Number-Conserving "
        "Cellular Automata*.",
    ]
    for heading, *rows in overview.tables(results):
        lines += ["", f"| {' | '.join(heading)} |", "|---" * len(heading) + "|"]
        lines += [f"| {' | '.join(map(_escaped, row))} |" for row in rows]
    lines += [f"\n{_escaped(overview.LEGEND)}", f"\n{_summary(results)} {_MEANING}"]
    for name, group in itertools.groupby(results, lambda result: result.claim):
        claim = CLAIMS[name]
        own = list(group)
        wording = f"{claim.wording} {_in_coq(overview.coq_names(own))}"
        lines += [
            f"\n## {name}\n",
            f"{claim.place}: {_escaped(wording.strip())}\n",
        ]
        lines += ["| Method | Status | Cases | Range |", "|---|---|--:|---|"]
        for r in own:
            status = overview.marked_status(r)
            lines.append(f"| {r.method} | {status} | {r.cases:,} | {_range(r)} |")
        for result in _refuted(own):
            lines.append(f"\n**Counterexample.** {_escaped(str(result.counterexample))}")
            lines += ["\n```sh", *result.replay, "```"] if result.replay else []
    return "\n".join([*lines, ""])


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_|<\[]", r"\\\g<0>", text)


def _range(result: Result) -> str:
    if result.lattice and result.method == "exhaustive":
        return f"first in {name_lattices([result.lattice])}"
    if result.status == "skipped":
        if result.skipped:
            return f"too large: {', '.join(result.skipped)}"
        return "it does not apply"
    return result.range + (f"; skipped {', '.join(result.skipped)}" if result.skipped else "")


def _refuted(results: Sequence[Result]) -> list[Result]:
    """The first refutation of each claim. The exhaustive one, if there is one, is the smallest."""
    first: dict[str, Result] = {}
    for result in results:
        if result.status == "refuted":
            first.setdefault(result.claim, result)
    return list(first.values())


def _summary(results: Sequence[Result]) -> str:
    tally = Counter(result.status for result in results)
    parts = ", ".join(f"{tally[status]} {status}" for status in _COLOURS if tally[status])
    surprises = sum(result.unexpected for result in results)
    verdict = f"{surprises} marked (!) went" if surprises else "None went"
    checks = counted(len(results), "check")
    totals = f"{checks}: {parts.replace('holds', 'held')}. {verdict} against expectation."
    return " ".join([*overview.doubts(results), totals])
