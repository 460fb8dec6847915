"""Counting against Ganak, the largest counts with their confirmations, and the estimate."""

from ncca_lattice import FlowLattice, limits
from ncca_lattice.lattice.counting.counter import Counter
from ncca_lattice.lattice.counting.ordering import good_order
from ncca_lattice.lattice.counting.row_ranges import counts_by_full_word
from ncca_lattice.lattice.counting.sweep import Decisions
from ncca_lattice.lattice.interval import engine_of

from .measure import command, row, timed, versus


def _ganak(ell, C):
    """The count and its seconds. Ganak is given the covers for free."""
    import pyganak

    graph = FlowLattice(ell, C).minimal_hasse()
    number = {node: i for i, node in enumerate(graph, 1)}
    counter = pyganak.Counter()
    counter.new_vars(len(number))
    counter.add_clauses([[-number[upper], number[lower]] for lower, upper in graph.edges])
    return timed(counter.count, 1)


def _against_ganak(ell, C, target, repeats):
    _, _, peak = command(f"count --ell {ell} --C {C}")
    FlowLattice(6, 1).count(), FlowLattice(2, 5).count()  # Load the compiled code.
    count, ours = timed(lambda: FlowLattice(ell, C).count(), repeats)
    theirs, peer = _ganak(ell, C)
    assert count == theirs
    versus(f"Count F({ell},{C}), {peak:.0f} MiB", ours, "Ganak", peer, target)


def against_ganak():
    for ell, C, target in ((3, 2, 10), (2, 4, 10), (6, 1, 10), (2, 5, 5)):
        _against_ganak(ell, C, target, 5)


def against_ganak_long():
    _against_ganak(7, 1, 5, 1)


def _by_sweep(F, seed):
    counter = Counter(engine_of(F).poset)
    counter.order = good_order(engine_of(F).poset, seed=seed)
    with limits(memory=16_000):
        return counter.compiled(Decisions.of_order(engine_of(F).poset.leq)), counter.order.tolist()


def records():
    for ell, C in ((1, 40), (2, 5), (2, 6), (7, 1), (4, 2), (3, 3), (2, 7)):
        F = FlowLattice(ell, C)
        text, seconds, peak = command(f"count --ell {ell} --C {C}")
        checks = []
        if ell == 2:
            parts = counts_by_full_word(C, reorder=True)
            assert parts == parts[::-1] and sum(parts) == int(text)
            checks.append("rows in another order; palindrome")
        if ell > 1 and C < 7:
            (count, order), more = timed(lambda F=F: _by_sweep(F, seed=1), 1)
            assert count == int(text) and order != good_order(engine_of(F).poset).tolist()
            checks.append(f"sweep in another order, {more:.0f} s")
        estimate = F.estimate(seed=0)
        checks.append(
            f"{'inside' if estimate.low <= int(text) <= estimate.high else 'OUTSIDE'} {estimate}"
        )
        row(F, text, f"{seconds:.1f} s", f"{peak:.0f} MiB", "; ".join(checks))
    for ell, C in ((8, 1), (3, 4), (2, 8), (5, 2)):
        text, seconds, _ = command(f"count --ell {ell} --C {C} --estimate")
        row(FlowLattice(ell, C), text, f"{seconds:.1f} s")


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
