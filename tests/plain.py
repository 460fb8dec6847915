"""Slow and obvious ways, against which the package is tested."""

import functools
import itertools
import random

import numpy as np

from ncca_lattice import FlowSum, MinFlow, algorithm1


def words(length, C):
    return list(itertools.product(range(C + 1), repeat=length))


def table(flow):
    """The left table of a flow, from its name, by Algorithm 1."""
    terms = [(m.word, m.k) for m in flow.with_r2(0).terms]
    cones = [_cone(a, k, flow.C) for a, k in terms]
    return [max(values) for values in zip(*cones, strict=True)]


@functools.lru_cache(maxsize=2**14)
def _cone(a, k, C):
    return [algorithm1(a, k, b, C) for b in words(len(a), C)]


@functools.cache
def conserving_codes(ell, C):
    """All codes, less those that change the particles of some ring of up to 2ℓ + 1 cells."""
    base, windows = C + 1, {u: i for i, u in enumerate(words(ell + 1, C))}
    codes = np.arange(base ** len(windows))
    for ring in (ring for n in range(1, 2 * ell + 2) for ring in words(n, C)):
        line = ring * (ell + 2)
        after = sum(
            codes // base ** windows[line[i : i + ell + 1]] % base for i in range(len(ring))
        )
        codes = codes[after == sum(ring)]
    return codes.tolist()


def evolve(output, r1, r2, cells, steps):
    """The rows of a ring. `output` maps a window, as a tuple, to the next state."""
    rows, n = [[int(x) for x in cells]], len(cells)
    for _ in range(steps):
        row = rows[-1]
        rows.append([output(tuple(row[(i + j) % n] for j in range(-r1, r2 + 1))) for i in range(n)])
    return rows


def evolve_rule(rule, cells, steps):
    outputs = dict(zip(words(rule.ell + 1, rule.C), rule.table.tolist(), strict=True))
    return evolve(outputs.get, rule.r1, rule.r2, cells, steps)


def covers(flows):
    """The pairs (lower, upper) with nothing in between, by comparing all tables."""
    tables = np.array([table(f) for f in flows]).reshape(len(flows), -1)
    less = (tables[:, None] <= tables).all(axis=2) & ~np.eye(len(flows), dtype=bool)
    direct = less & ~(less.astype(np.float32) @ less).astype(bool)
    return {(flows[i], flows[j]) for i, j in np.argwhere(direct)}


def long_flow(F, seed):
    """A join of many random minimal flows near one level, of which few absorb another."""
    rng = random.Random(seed)
    level = round(rng.gauss(F.ell / 2, F.ell * F.C / 2))
    terms = []
    for _ in range(rng.randint(10, 40)):
        word = tuple(rng.randint(0, F.C) for _ in range(F.ell))
        k = (level + sum(j * x for j, x in enumerate(word, 1))) // (F.ell + 1)
        terms.append(MinFlow(word, max(0, min(k, sum(word))), C=F.C))
    return FlowSum(terms)


def one_more_particle(length, C):
    """The indices of each word, and of that word with one more particle in one of its cells."""
    index = {word: i for i, word in enumerate(words(length, C))}
    pairs = [
        (index[word], index[(*word[:i], word[i] + 1, *word[i + 1 :])])
        for word in index
        for i in range(length)
        if word[i] < C
    ]
    return np.transpose(pairs)
