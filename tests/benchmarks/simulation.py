"""Evolution on 10,000 cells, against CellPyLib and against a NumPy look-up."""

import cellpylib
import numpy as np

from ncca_lattice import Rule, random_start
from ncca_lattice.support.plain_or_compiled import note_loaded

from .measure import row, timed

WIDTH = 10_000


def _numpy(rule, table, cells, steps):
    for _ in range(steps):
        line = np.concatenate([cells[WIDTH - rule.r1 :], cells, cells[: rule.r2]])
        index = line[:WIDTH]
        for i in range(1, rule.ell + 1):
            index = index * np.uint8(rule.C + 1) + line[i : i + WIDTH]
        cells = table.take(index)
    return cells


def _compare(work, ours, peer, theirs, steps):
    note_loaded()  # Short runs would otherwise go without compiled code at first.
    ours()
    (mine, seconds), (other, peer_seconds) = timed(ours), timed(theirs, 3)
    assert np.array_equal(mine, other)
    ratio = peer_seconds / seconds
    rates = [f"{WIDTH * steps / x:.1e} cells/s" for x in (seconds, peer_seconds)]
    row(work, rates[0], f"{peer}, {rates[1]}", f"{ratio:.0f}×")


def _one_rule(name):
    rule = Rule.parse(name)
    start, table = random_start([1] * (rule.C + 1), WIDTH, seed=1), rule.table.astype(np.uint8)
    _compare(
        f"{name}, all 1,000 steps",
        lambda: rule.evolve(start, 1000),
        "CellPyLib",
        lambda: cellpylib.evolve(start[None], 1001, rule, r=rule.radius, memoize=True),
        1000,
    )
    _compare(
        f"{name}, last of 20,000 steps",
        lambda: rule.advance(start, 20_000),
        "NumPy",
        lambda: _numpy(rule, table, start.astype(np.uint8), 20_000),
        20_000,
    )


def run():
    _one_rule("traffic")
    _one_rule("textures")
