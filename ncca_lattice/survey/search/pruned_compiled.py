"""The search for surjective and reversible rules, compiled. docs/mathematics.md has the method.

A *branch* is an array with a bit mask for each word, of the values that the flow may still have.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...support.integers import Array
from ...support.intrinsics import bit_count, lowest_bit
from ...support.jit import kernel, subroutine


class Graph(NamedTuple):
    """The de Bruijn graph. Window a·base + y leads from the word a to following[a] + y."""

    base: int
    distance: Array
    order: Array  # in which to choose values
    content: Array
    mirror: Array
    following: Array
    preceding: Array  # [b, x]: the word x, then b without its last letter


class _Known(NamedTuple):
    """What the values chosen so far imply."""

    value: Array  # for each word, or -1
    output: Array  # for each window, or -1
    letters: Array  # [a, c]: the mask of the y for which the window ay gives c
    quota: Array  # [s, c]: how many more windows of content s must give c
    allowed: Array  # [s]: the mask of the c with a quota, and the mask of their C - c
    windows: Array  # the known windows, in the order in which they became known
    ends: Array  # [c, i]: the two words of the i-th known window that gives c
    giving: Array  # [c]: how many there are
    reached: Array  # [a, b]: whether a path leads from the diagonal of the pair graph to this pair
    pairs: Array  # those pairs, in the order in which they were reached


@kernel
def explore(
    graph: Graph,
    branch: Array,
    reversible: bool,
    halve: bool,
    most_forks: int,
    most_nodes: int,
    found: Array,
    left_open: Array,
) -> tuple[int, int, int]:
    """Search a branch, up to so many forks deep and for about so many nodes. It fills `found` with
    flows and `left_open` with the branches that remain, and returns their numbers and the nodes.

    With `halve`, it finds only one of each flow and its reflection.
    """
    size = len(branch)
    known = _nothing_known(graph)
    masks = np.empty((size + 1, size), np.int64)
    _copy(masks[0], branch)
    # For each depth: its word, the values left to try, the forks above it, the depth up to which
    # there is no cycle, and the numbers of known windows and of reached pairs.
    word, to_try, forks, acyclic, windows, pairs = np.zeros((6, size + 2), np.int64)
    marks = np.zeros((size, size), np.int64)
    path = np.empty((size * size // 2 + 1, 4), np.int32)
    flows = opened = nodes = depth = mark = 0
    is_new = True
    while depth >= 0:
        if is_new:
            is_new = False
            word[depth], to_try[depth] = _choose(graph, known, masks[depth])
            is_fork = bit_count(np.uint64(to_try[depth])) > 1
            forks[depth + 1] = forks[depth] + is_fork
            looks_for_cycles = reversible and (is_fork or depth == size)
            mark += 2
            acyclic[depth + 1] = depth if looks_for_cycles else acyclic[depth]
            since = acyclic[depth]
            if looks_for_cycles and _has_cycle(graph, known, word[since:depth], marks, mark, path):
                depth -= 1
                continue
            if depth == size:
                _copy(found[flows], known.value)
                flows += 1
                depth -= 1
                continue
        a = word[depth]
        if known.value[a] >= 0:
            _forget(graph, known, a, windows[depth : depth + 2], pairs[depth : depth + 2])
        must_stop = nodes >= most_nodes or flows == len(found) or opened + size >= len(left_open)
        if to_try[depth] and (must_stop or forks[depth + 1] > most_forks):
            _copy(left_open[opened], masks[depth])
            left_open[opened, a] = to_try[depth]
            opened = opened + 1
            to_try[depth] = 0
        if not to_try[depth]:
            depth -= 1
            continue

        k = lowest_bit(np.uint64(to_try[depth]))
        known.value[a] = k
        to_try[depth] &= to_try[depth] - 1
        nodes += forks[depth + 1] > 0
        windows[depth + 1], keeps_quotas = _add_windows(graph, known, a, windows[depth])
        pairs[depth + 1] = pairs[depth]
        if not keeps_quotas or (halve and _follows_its_mirror(graph, known.value)):
            continue
        new = known.windows[windows[depth] : windows[depth + 1]]
        pairs[depth + 1], is_new = _reach(graph, known, new, pairs[depth])
        if is_new:
            _narrow(masks, depth, graph.distance, a, k)
            depth += 1
    return flows, opened, nodes


@subroutine
def _copy(out: Array, values: Array) -> None:
    for i in range(len(values)):
        out[i] = values[i]


@subroutine
def _narrow(masks: Array, depth: int, distance: Array, a: int, k: int) -> None:
    """The masks of the next depth. With f(a) = k, f(b) lies from k - d(a, b) to k + d(b, a)."""
    for b in range(len(distance)):
        least = max(0, k - distance[a, b])
        most = min(61, k + distance[b, a])
        masks[depth + 1, b] = masks[depth, b] & ((2 << most) - (1 << least))


@subroutine
def _nothing_known(graph: Graph) -> _Known:
    size = len(graph.order)
    base = graph.base
    sums = graph.content[-1] + base
    quota = np.zeros((sums, base), np.int32)
    allowed = np.zeros((sums, 2), np.int64)
    for s in graph.content:
        for c in range(base):
            quota[s + c, c] += 1
            allowed[s + c, 0] |= 1 << c
            allowed[s + c, 1] |= 1 << base - 1 - c
    return _Known(
        np.full(size, -1),
        np.full((size, base), -1),
        np.zeros((size, base), np.uint64),
        quota,
        allowed,
        np.empty((size * base, 2), np.uint16),
        np.empty((base, size, 2), np.uint16),
        np.zeros(base, np.int64),
        np.zeros((size, size), np.bool_),
        np.empty((size * size // 2, 2), np.uint16),
    )


@subroutine
def _choose(graph: Graph, known: _Known, masks: Array) -> tuple[np.int64, int]:
    """The first word that the quotas leave at most one value, or else the first; and its values."""
    chosen = np.int64(0)
    values = 0
    base = graph.base
    for a in graph.order:
        if known.value[a] < 0:
            mask = masks[a]
            s = np.int64(graph.content[a])
            last = s - graph.content[graph.preceding[a, 0]]
            for y in range(base):
                after = known.value[graph.following[a] + y]
                before = known.value[graph.preceding[a, y]]
                mask &= known.allowed[s + y, 0] << after >> y if after >= 0 else -1
                mask &= known.allowed[s + y, 1] << before + last >> base - 1 if before >= 0 else -1
            masks[a] = mask
            if mask & mask - 1 == 0:
                return np.int64(a), mask
            if not values:
                chosen = np.int64(a)
                values = mask
    return chosen, values


@subroutine
def _add_windows(graph: Graph, known: _Known, word: int, many: int) -> tuple[int, bool]:
    """Note the windows that this word completes. Returns how many are known, and whether they
    keep to the quotas."""
    base = graph.base
    last = word % graph.base
    for i in range(2 * base):
        if i < base:
            a = np.int64(word)
            y = i
        else:
            a = np.int64(graph.preceding[word, i - base])
            y = last
        b = graph.following[a] + y
        if known.value[a] >= 0 and known.value[b] >= 0 and known.output[a, y] < 0:
            c = y + known.value[a] - known.value[b]
            s = graph.content[a] + y
            if not 0 <= c < base or not known.quota[s, c]:
                return many, False
            _change_quota(known, s, c, -1)
            known.output[a, y] = c
            known.letters[a, c] |= np.uint64(1 << y)
            known.ends[c, known.giving[c], 0] = a
            known.ends[c, known.giving[c], 1] = b
            known.giving[c] += 1
            known.windows[many, 0] = a
            known.windows[many, 1] = y
            many += 1
    return many, True


@subroutine
def _change_quota(known: _Known, s: int, c: int, change: int) -> None:
    is_toggled = known.quota[s, c] == 0 or known.quota[s, c] + change == 0
    known.quota[s, c] += change
    known.allowed[s, 0] ^= is_toggled << c
    known.allowed[s, 1] ^= is_toggled << len(known.giving) - 1 - c


@subroutine
def _forget(graph: Graph, known: _Known, word: int, windows: Array, pairs: Array) -> None:
    """Take a word's value back, with the windows and the pairs between two numbers each."""
    known.value[word] = -1
    for i in range(windows[0], windows[1]):
        a, y = known.windows[i, 0], known.windows[i, 1]
        c = known.output[a, y]
        known.output[a, y] = -1
        _change_quota(known, graph.content[a] + y, c, 1)
        known.letters[a, c] ^= np.uint64(1 << y)
        known.giving[c] -= 1
    for i in range(pairs[0], pairs[1]):
        a, b = known.pairs[i, 0], known.pairs[i, 1]
        known.reached[a, b] = known.reached[b, a] = False


@subroutine
def _follows_its_mirror(graph: Graph, value: Array) -> bool:
    for a in graph.order:
        if value[a] < 0 or value[graph.mirror[a]] < 0:
            break
        excess = value[a] + value[graph.mirror[a]] - graph.content[a]
        if excess:
            return bool(excess > 0)
    return False


@subroutine
def _reach(graph: Graph, known: _Known, new_windows: Array, many: int) -> tuple[int, bool]:
    """Extend the paths that leave the diagonal. Returns how many pairs they reach, and whether
    none returns to it."""
    reached = known.reached
    pairs = known.pairs
    done = many
    for i in range(len(new_windows)):
        a, y = new_windows[i, 0], new_windows[i, 1]
        c = known.output[a, y]
        p = np.uint16(graph.following[a] + y)
        for j in range(known.giving[c]):
            b, q = known.ends[c, j, 0], known.ends[c, j, 1]
            if reached[a, b] or (a == b and p != q):
                if p == q:
                    return many, False
                if not reached[p, q]:
                    reached[p, q] = reached[q, p] = True
                    pairs[many, 0] = p
                    pairs[many, 1] = q
                    many = many + 1
    return _follow(graph, known, done, many)


@subroutine
def _follow(graph: Graph, known: _Known, done: int, many: int) -> tuple[int, bool]:
    """The rest of `_reach`: go on from the pairs that are not `done`, breadth first."""
    reached, pairs = known.reached, known.pairs
    while done < many:
        a, b = pairs[done, 0], pairs[done, 1]
        done += 1
        for y in range(graph.base):
            c = known.output[a, y]
            p = np.uint16(graph.following[a] + y)
            letters = known.letters[b, c] if c >= 0 else np.uint64(0)
            while letters:
                q = np.uint16(graph.following[b] + lowest_bit(letters))
                letters &= letters - np.uint64(1)
                if p == q:
                    return many, False
                if not reached[p, q]:
                    reached[p, q] = reached[q, p] = True
                    pairs[many, 0] = p
                    pairs[many, 1] = q
                    many = many + 1
    return many, True


@subroutine
def _has_cycle(
    graph: Graph, known: _Known, new_words: Array, marks: Array, mark: int, path: Array
) -> bool:
    """Whether a pair with a new word leads to a cycle off the diagonal. It is a depth-first search,
    in which the pairs on the path have the `mark`, and those that are finished `mark` + 1."""
    for start in new_words:
        for other in range(len(marks)):
            if other == start or known.value[other] < 0 or marks[start, other] >= mark:
                continue
            a = np.uint16(start)
            b = np.uint16(other)
            y = -1
            letters = np.uint64(0)
            depth = 0
            marks[a, b] = marks[b, a] = mark
            while depth >= 0:
                while not letters and y < graph.base - 1:
                    y += 1
                    c = known.output[a, y]
                    letters = known.letters[b, c] if c >= 0 else np.uint64(0)
                if not letters:
                    marks[a, b] = marks[b, a] = mark + 1
                    depth -= 1
                    a = np.uint16(path[depth, 0])
                    b = np.uint16(path[depth, 1])
                    y = int(path[depth, 2])
                    letters = np.uint64(path[depth, 3])
                    continue
                p = np.uint16(graph.following[a] + y)
                q = np.uint16(graph.following[b] + lowest_bit(letters))
                letters &= letters - np.uint64(1)
                if marks[p, q] == mark:
                    return True
                if marks[p, q] < mark and p != q:
                    path[depth, 0] = a
                    path[depth, 1] = b
                    path[depth, 2] = y
                    path[depth, 3] = letters
                    a = p
                    b = q
                    y = -1
                    letters = np.uint64(0)
                    depth = depth + 1
                    marks[a, b] = marks[b, a] = mark
    return False
