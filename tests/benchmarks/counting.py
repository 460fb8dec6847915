"""Counting against two model counters, the largest counts with their checks, and the estimate."""

import itertools
import os
import random
import statistics
from contextlib import contextmanager

from ncca_lattice import FlowLattice, limits
from ncca_lattice.lattice.counting.parts import Sweep, parts_of
from ncca_lattice.lattice.sublattice import engine_of

from .measure import command, process, row, timed, versus


def clauses_of(F):
    """One clause for each cover, which the peers get for free, and the number of variables."""
    graph = F.minimal_hasse()
    number = {node: i for i, node in enumerate(graph, 1)}
    return [[-number[upper], number[lower]] for lower, upper in graph.edges], len(number)


@contextmanager
def _silence():
    saved = os.dup(1)
    os.dup2(nowhere := os.open(os.devnull, os.O_WRONLY), 1)
    yield
    os.dup2(saved, 1)
    os.close(nowhere)


def by_d4(clauses, variables):
    import py_d4

    with _silence():
        return int(py_d4.Solver(clauses, variables).count().getResult())


def _ganak(clauses, variables):
    import pyganak

    counter = pyganak.Counter()
    counter.new_vars(variables)
    counter.add_clauses(clauses)
    return counter.count()


def _against(ell, C, peers, repeats):
    FlowLattice(6, 1).count(), FlowLattice(2, 5).count()  # Load the compiled code.
    count, ours = timed(lambda: FlowLattice(ell, C).count(), repeats)
    formula = clauses_of(FlowLattice(ell, C))
    for name, (peer, times) in peers.items():
        theirs, seconds = timed(lambda peer=peer: peer(*formula), times)
        assert count == theirs
        versus(f"Count F({ell},{C})", ours, name, seconds)


def _in_new_processes(ell, C):
    """The whole command, against a Python process that only hands its clauses to d4."""
    program = f"import py_d4; py_d4.Solver(*{clauses_of(FlowLattice(ell, C))}).count()"
    runs = [(command(f"count --ell {ell} --C {C}")[1], process("-c", program)[1]) for _ in range(5)]
    ours, theirs = map(statistics.median, zip(*runs, strict=True))
    versus(f"Count F({ell},{C}) in a new process", ours, "d4", theirs)


def against_peers():
    for ell, C in ((3, 2), (2, 4), (6, 1), (2, 5)):
        _against(ell, C, {"d4": (by_d4, 5), "Ganak": (_ganak, 1)}, 5)
        _in_new_processes(ell, C)


def against_peers_long():
    """Here Ganak is the faster peer; d4 takes about eight minutes."""
    _against(7, 1, {"Ganak": (_ganak, 1)}, 3)


def _by_sweeps(F):
    """The count by all values of f(C…C), which the command halves, in another order."""
    poset = engine_of(F).poset
    parts = (poset.with_full_word_at(t) for t in range(F.ell * F.C + 1))
    with limits(memory=16_000):
        return sum(
            Sweep(F.ell, F.C, x.lower.tolist(), x.upper.tolist()).size(seed=1) for x in parts
        )


def _conjugates_agree(C, many):
    """Random parts of F(2,C) are as large as their conjugates, which no count relies on."""
    parts = [part.flows for part in parts_of(engine_of(FlowLattice(2, C)).poset)]
    others = (x for x in random.Random(0).sample(parts, len(parts)) if x != x.conjugate())
    sizes = ((part.size(), part.conjugate().size()) for part in others)
    pairs = list(itertools.islice(filter(any, sizes), many))  # Many parts are empty.
    assert len(pairs) == many
    assert all(one == other for one, other in pairs)
    return f"{many} of {len(parts)} parts equal their conjugates"


def records():
    for ell, C in ((1, 40), (2, 5), (2, 6), (7, 1), (4, 2), (3, 3), (2, 7)):
        F = FlowLattice(ell, C)
        text, seconds, peak = command(f"count --ell {ell} --C {C}")
        checks = [_conjugates_agree(C, 20)] if ell == 2 else []
        if ell > 1 and C < 7:
            assert _by_sweeps(F) == int(text)
            checks.append("sweeps in another order")
        estimate = F.estimate(seed=0)
        inside = estimate.low <= int(text) <= estimate.high
        checks.append(
            f"estimate {estimate.value / int(text) - 1:+.1%}{'' if inside else ', outside'}"
        )
        row(F, text, f"{seconds:.1f} s", f"{peak:.0f} MiB", "; ".join(checks))
    for ell, C in ((8, 1), (3, 4), (2, 8), (5, 2)):
        text, seconds, _ = command(f"count --ell {ell} --C {C} --estimate")
        row(FlowLattice(ell, C), text, f"{seconds:.1f} s")


def largest():
    text, seconds, peak = command("count --ell 2 --C 8 -o parts")
    row(FlowLattice(2, 8), text, f"{seconds:.0f} s", f"{peak:.0f} MiB", _conjugates_agree(8, 10))


def coverage():
    """How often the 95% interval holds the exact count."""
    for size, particles, runs in (
        *((size, 100, 400) for size in ((5, 1), (3, 2), (2, 4), (6, 1))),
        *((size, 1000, 200) for size in ((2, 5), (2, 6), (3, 3), (4, 2), (7, 1))),
        *((size, 10_000, 60) for size in ((3, 3), (4, 2), (7, 1))),
    ):
        F = FlowLattice(*size)
        estimates = [F.estimate(particles=particles, seed=seed) for seed in range(runs)]
        hits = sum(x.low <= F.count() <= x.high for x in estimates)
        row(F, f"{particles} particles", f"{hits} of {runs}", f"{hits / runs:.1%}")
