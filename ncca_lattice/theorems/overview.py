"""The results of `verify` in a few rows: one for each theorem, and one for each slip."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ..support.notebook import SHOWN_ROWS, html_note, html_table
from .catalogue import CLAIMS
from .claim import Size
from .result import EVERYWHERE, Result, name_lattices, name_lengths
from .rows import Row

LEGEND = (
    "≤ (ℓ,C): all lattices up to these. Samples prove nothing. Z3: all C; * part of a row. Coq: "
    "all ℓ and C; not run here."
)


class Theorem(NamedTuple):
    """`lattices` are those in which every case of each of its claims was checked."""

    title: str
    status: str
    lattices: str
    samples: str
    proof: str
    coq: str


class Slip(NamedTuple):
    title: str
    outcome: str


THEOREM_HEADINGS = Theorem("Claim", "Status", "Every case in", "Samples", "Z3", "Proved in Coq")
SLIP_HEADINGS = Slip("Slips, as printed", "Outcome")


class Results(list[Result]):
    """A list that a notebook shows as a table: whole if it is short, and else as the overview."""

    def _repr_html_(self) -> str:
        if len(self) > SHOWN_ROWS:
            shown = "".join(html_table(head, rows) for head, *rows in tables(self))
            return shown + "".join(map(html_note, [*doubts(self), LEGEND]))
        rows = [(r.claim, r.method, _as_expected(r), f"{r.cases:,}", r.range) for r in self]
        table = html_table(("claim", "method", "status", "cases", "range"), rows)
        remarks = dict.fromkeys(str(r) for r in self if r.counterexample or r.skipped or r.reason)
        return table + "".join(map(html_note, remarks))


def doubts(results: Sequence[Result]) -> list[str]:
    """A sentence for each reason for which some checks are undecided."""
    by_reason: dict[str, list[str]] = {}
    for result in results:
        if result.status == "undecided":
            by_reason.setdefault(result.reason, []).append(f"{result.claim} ({result.method})")
    return [f"Undecided: {', '.join(names)}. {reason}" for reason, names in by_reason.items()]


def marked_status(result: Result) -> str:
    """The status, with a mark if it is against expectation."""
    return f"{result.status} (!)" if result.unexpected else result.status


def _as_expected(result: Result) -> str:
    status = marked_status(result)
    return "refuted, as expected" if status == "refuted" else status


def tables(results: Sequence[Result]) -> list[Sequence[Sequence[str]]]:
    """The theorems and the slips, each under its headings."""
    both: list[Sequence[Sequence[str]]] = [
        [THEOREM_HEADINGS, *theorems(results)],
        [SLIP_HEADINGS, *slips(results)],
    ]
    return [table for table in both if len(table) > 1]


def theorems(results: Sequence[Result]) -> list[Theorem]:
    true = [result for result in results if CLAIMS[result.claim].false_in is None]
    return [
        Theorem(
            title, _status(own), _lattices(own), _samples(own), _proof(own), coq_names(own) or "-"
        )
        for title, own in _grouped(true)
    ]


def slips(results: Sequence[Result]) -> list[Slip]:
    false = [result for result in results if CLAIMS[result.claim].false_in is not None]
    return [Slip(title, _outcome(own)) for title, own in _grouped(false)]


def _grouped(results: Sequence[Result]) -> list[tuple[str, list[Result]]]:
    groups: dict[Row, list[Result]] = {}
    for result in results:
        groups.setdefault(CLAIMS[result.claim].row or Row(result.claim), []).append(result)
    return [(row.title, groups[row]) for row in sorted(groups, key=lambda row: row.position)]


def _status(results: Sequence[Result]) -> str:
    statuses = {result.status for result in results}
    if "refuted" in statuses:
        return "REFUTED (!)"
    if "undecided" in statuses:
        return "undecided"
    if "holds" not in statuses:
        return "skipped"
    every_claim = {r.claim for r in results if not _is_of_one_lattice(r)} <= {
        r.claim for r in results if r
    }
    return "holds" if every_claim else "part skipped"


def _is_of_one_lattice(result: Result) -> bool:
    return CLAIMS[result.claim].only_in is not None


def _lattices(results: Sequence[Result]) -> str:
    general = [r for r in results if r.method == "exhaustive" and not _is_of_one_lattice(r)]
    done = [set(r.lattices if r else ()) for r in general]
    common = set.intersection(*done) if done else set()
    return _name_by_corners(common) if common else "-"


def _name_by_corners(sizes: Collection[Size]) -> str:
    """Name only the largest lattices, if all with a smaller ℓ ≥ 1 and C are there too.

    >>> _name_by_corners({(1, 1), (1, 2), (2, 1)}), _name_by_corners({(1, 2), (2, 1)})
    ('≤ (1,2) (2,1)', 'F(1,2), F(2,1)')
    """
    proper = sorted((ell, C) for ell, C in sizes if ell)
    if len(proper) < 2 or not all(
        (max(1, ell - 1), C) in sizes and (ell, max(1, C - 1)) in sizes for ell, C in proper
    ):
        return name_lattices(sizes)
    corners = [(ell, C) for ell, C in proper if {(ell + 1, C), (ell, C + 1)}.isdisjoint(sizes)]
    return "≤ " + " ".join(f"({ell},{C})" for ell, C in corners)


def _samples(results: Sequence[Result]) -> str:
    cases = sum(result.cases for result in results if result.method == "hypothesis")
    return f"{cases:,}" if cases else "-"


def _proof(results: Sequence[Result]) -> str:
    """sympy speaks only of the formula's terms, and so does not count here."""
    proofs = [r for r in results if r and r.method == "z3"]
    if not proofs:
        return "-"
    whole = {r.claim for r in proofs} == {r.claim for r in results}
    bounded = [r.lengths for r in proofs if not r.range.startswith(EVERYWHERE)]
    lengths = name_lengths(min(bounded, key=len)) if bounded else "all ℓ"
    return lengths if whole else f"{lengths}*"


def coq_names(results: Sequence[Result]) -> str:
    """The statements that prove their claims in Coq."""
    return ", ".join(dict.fromkeys(name for result in results for name in CLAIMS[result.claim].coq))


def _outcome(results: Sequence[Result]) -> str:
    if any(result.unexpected for result in results):
        return "AGAINST EXPECTATION (!)"
    first = next((result.lattice for result in results if result.lattice), None)
    if first is not None:
        return f"refuted in {name_lattices([first])}, as expected"
    return "no fault in this range" if any(results) else "not decided"
