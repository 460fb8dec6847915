"""The results of `verify` in a few rows: one for each theorem, and one for each slip."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ..support.notebook import SHOWN_ROWS, html_note, html_table
from .claim import Size
from .claims import CLAIMS
from .in_coq import statements_for
from .result import Result, name_lattices, name_lengths

# The place in the paper, the subject, and the names that select its claims.
_THEOREMS = (
    ("Section 2", "conservation", "conservation.finite conservation.rings equivalence"),
    ("Theorem 1", "lattice of flows", "conservation"),
    ("Section 3", "mutate, simplify", "mutation simplification"),
    ("Theorem 2", "comparison", "comparison"),
    ("Theorem 3", "bounds", "bounds"),
    ("Theorem 4", "shift flow", "shift"),
    ("Theorem 5", "embedding (bags)", "embedding"),
    ("Theorem 6", "reciprocity", "reciprocity"),
    ("Section 4", "no linear order", "incomparable"),
    ("Ours", "distance, poset", "distance explanation poset symmetry"),
    ("Ours", "stacking", "stacking"),
)
# In the order of the errata in the manual.
_SLIPS = (
    ("Theorem 5", "the proof's map keeps meets", "embedding"),
    ("Theorem 1", "the two-sided formula", "conservation.two-sided conservation.same-rule"),
    ("Theorem 6", "m(b̄,k) is a flow; one k for joins", "reciprocity"),
    ("Theorem 1", "the m(a,k) are minimal elements", "conservation.irreducible"),
    ("Section 3", "simplification, of any set", "simplification"),
    ("Section 3", "mutation always succeeds", "mutation"),
)
LEGEND = (
    "≤ (ℓ,C): all lattices up to these. Samples prove nothing. Z3: all C; * part of a row. Coq: "
    "all ℓ and C; not run here."
)


class Theorem(NamedTuple):
    """`lattices` are those in which every case of each of its claims was checked."""

    place: str
    subject: str
    status: str
    lattices: str
    samples: str
    proof: str
    coq: str


class Slip(NamedTuple):
    place: str
    subject: str
    outcome: str


THEOREM_HEADINGS = Theorem("Claim", "", "Status", "Every case in", "Samples", "Z3", "Proved in Coq")
SLIP_HEADINGS = Slip("Slips", "As printed", "Outcome")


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
        Theorem(place, subject, _status(own), _lattices(own), _samples(own), _proof(own), _coq(own))
        for place, subject, own in _grouped(true, _THEOREMS)
    ]


def slips(results: Sequence[Result]) -> list[Slip]:
    false = [result for result in results if CLAIMS[result.claim].false_in is not None]
    return [Slip(place, subject, _outcome(own)) for place, subject, own in _grouped(false, _SLIPS)]


def _grouped(
    results: Sequence[Result], rows: Sequence[tuple[str, str, str]]
) -> list[tuple[str, str, list[Result]]]:
    """Each result goes to the first row that selects its claim."""
    groups: list[tuple[str, str, list[Result]]] = [(place, text, []) for place, text, _ in rows]
    prefixes = [tuple(f"{name}." for name in names.split()) for _, _, names in rows]
    for result in results:
        row = next(i for i, own in enumerate(prefixes) if f"{result.claim}.".startswith(own))
        groups[row][2].append(result)
    return [group for group in groups if group[2]]


def _status(results: Sequence[Result]) -> str:
    statuses = {result.status for result in results}
    if "refuted" in statuses:
        return "REFUTED (!)"
    if "undecided" in statuses:
        return "undecided"
    if "holds" not in statuses:
        return "skipped"
    every_claim = {r.claim for r in results} == {r.claim for r in results if r}
    return "holds" if every_claim else "part skipped"


def _lattices(results: Sequence[Result]) -> str:
    done = [set(r.lattices if r else ()) for r in results if r.method == "exhaustive"]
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
    return name_lengths(min((r.lengths for r in proofs), key=len)) + "*" * (not whole)


def _coq(results: Sequence[Result]) -> str:
    names = statements_for(*(result.claim for result in results))
    return ", ".join(names) or "-"


def _outcome(results: Sequence[Result]) -> str:
    if any(result.unexpected for result in results):
        return "AGAINST EXPECTATION (!)"
    first = next((result.lattice for result in results if result.lattice), None)
    if first is not None:
        return f"refuted in {name_lattices([first])}, as expected"
    return "no fault in this range" if any(results) else "not decided"
