"""The search for reversible and surjective rules: against the scan, and with its confirmations."""

import numpy as np

from ncca_lattice import FlowLattice, Rule
from ncca_lattice.automata import properties
from ncca_lattice.flows.tables import outputs
from ncca_lattice.lattice.sublattice import engine_of
from ncca_lattice.support.parallel.threads import in_threads
from ncca_lattice.survey import survey
from ncca_lattice.survey.search.pruned import Search

from .measure import row, timed, versus


def _compile():
    for scan in (False, True):
        survey(FlowLattice(2, 3), where="reversible", scan=scan)
    survey(FlowLattice(2, 4), where="reversible")


def against_the_scan():
    _compile()
    F = FlowLattice(2, 4)
    found, ours = timed(lambda: survey(FlowLattice(2, 4), where="reversible"))
    scanned, plain = timed(lambda: survey(F, where="reversible", scan=True), 1)
    assert list(found.rows()) == list(scanned.rows())
    versus(f"Reversible rules of {F}", ours, "the scan", plain)


def classes_of(flows, where):
    """The number of classes, once the plain test and the symmetries have confirmed the flows."""
    assert all(getattr(Rule(f), f"is_{where}")() for f in flows)
    orbits = {frozenset({f, f.reflect(), f.conjugate(), f.reflect().conjugate()}) for f in flows}
    assert set().union(*orbits) == flows
    return len(orbits)


def _in_another_order(F, where):
    """The number of matches, by a search that takes other words first and uses no symmetry."""
    search = Search(engine_of(F).graph, where == "reversible", halve=False, another_order=True)
    parts = search.parts(engine_of(F).poset)
    return sum(in_threads(lambda part: sum(map(len, search.flows(part))), parts))


def census(ell, C, where):
    F = FlowLattice(ell, C)
    found, seconds = timed(lambda: survey(F, where=where), 1)
    flows = {rule.flow for rule in found.rules()}
    assert len(flows) == found.matches == _in_another_order(F, where)
    row(F, where, f"{len(flows):,}", f"{classes_of(flows, where):,} classes", f"{seconds:.2g} s")


def run():
    _compile()
    for size in (
        (2, 1),
        (3, 1),
        (4, 1),
        (5, 1),
        (6, 1),
        (2, 2),
        (3, 2),
        (2, 3),
        (2, 4),
        (2, 5),
        (2, 6),
    ):
        for where in ("reversible", "surjective"):
            census(*size, where)


def run_long():
    _compile()
    for size in ((3, 3), (4, 2), (7, 1), (2, 7)):
        census(*size, "reversible")
    for size in ((3, 3), (2, 7)):
        census(*size, "surjective")


def unfiltered():
    """The exact test on every rule, with none of the survey's filters, finds the same rules."""
    for ell, C in ((5, 1), (3, 2)):
        F, found = FlowLattice(ell, C), {"surjective": [], "reversible": []}
        for flows in F.tables():
            for flow, table in zip(flows, outputs(flows, C), strict=True):
                for name, matches in found.items():
                    if getattr(properties, f"is_{name}")(table, ell, C):
                        matches.append(flow.copy())
        for name, matches in found.items():
            assert np.array_equal(matches, [x.flow.table for x in survey(F, where=name).rules()])
            row(F, name, len(matches))
