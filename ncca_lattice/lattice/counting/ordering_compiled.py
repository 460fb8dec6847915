"""Finding an order of the words in which a sweep holds few states.

On F(6,1), a good one makes the count over ten times as fast.

The order changes the work, never the count. All constraints pass through *hubs*: for a word w of
length ℓ - 1 and a level j, the statements "some f(wy) - y ≥ j" and "some f(xw) ≥ j". Some elements
imply a hub and the hub implies others. The states of a layer grow about exponentially with the
number of hubs that join decided to undecided elements, so annealing minimises that estimate.
"""

from __future__ import annotations

import numpy as np

from ...support.integers import Array
from ...support.intrinsics import bit_count
from ...support.jit import kernel, subroutine
from ...support.parallel.threads import in_threads
from ...support.progress import tracked
from ..poset.order import Poset, packed

# The logarithm of the factor by which a hub multiplies the states, in units of _UNIT, when it
# crosses the cut in one direction or in both. Fitted on F(2,5), F(6,1) and F(7,1).
_UNIT = 0.02
_ONE_WAY = 10
_BOTH_WAYS = 17
_HOT = 0.3
_COLD = 0.005
_DECAY = np.exp(-_UNIT * np.arange(2000))  # Past its end, a layer is too small to count.


def good_order(poset: Poset, *, seed: int = 0) -> Array:
    """The elements, word by word, in an annealed order. Larger posets earn a longer search.

    Seeded estimates depend on this order.
    """
    if poset.size <= 200:
        return _Words(poset).best_order(seed, tries=2, moves=20_000)
    return _Words(poset).best_order(seed, tries=4, moves=min(250_000, 10**8 // poset.size))


def order_for_one_sweep(poset: Poset, *, is_long: bool, seed: int = 0) -> Array:
    """Like `good_order`, but the search costs no more than the sweep."""
    words = _Words(poset)
    pairs = len(words.sizes) ** 2
    if is_long:
        return words.best_order(seed, 4, min(8 * pairs, 10**8 // poset.size))
    return words.anneal([seed], min(3 * pairs // 2, 20_000))[1]


def _hubs_of(poset: Poset, word: Array, k: Array) -> Array:
    """For each m(word, k), the numbers of two hubs that it implies, and of two that imply it."""
    C = poset.C
    prefix, y = np.divmod(word, C + 1)
    suffix = word % (len(poset.lower) // (C + 1))
    # Each as (which of the two statements, w, j).
    names = [(0, prefix, k - y), (1, suffix, k), (0, suffix, k), (1, prefix, k - y + C)]
    levels = (poset.ell + 2) * C + 1
    keys = np.column_stack([(2 * w + kind) * levels + j + C for kind, w, j in names])
    _, numbers = np.unique(keys, return_inverse=True)
    return numbers.reshape(keys.shape)


class _Words:
    """For each leader: how many elements, the hubs they imply, and those that imply them."""

    def __init__(self, poset: Poset) -> None:
        _, self.word_of, self.sizes = np.unique(poset.word, return_inverse=True, return_counts=True)
        room = poset.upper - poset.lower
        word = np.repeat(np.arange(len(room)), room)
        k = np.arange(len(word)) - (np.cumsum(room) - poset.upper - 1)[word]
        hubs = _hubs_of(poset, word, k)

        # What the extra arcs imply of one element is a hub too.
        lower, upper = poset.steps(poset.graph.extra).T
        own_hubs = hubs.max() + 1 + np.unique(lower, return_inverse=True)[1]
        many = own_hubs.max(initial=hubs.max()) + 1

        # touches[leader, 0, hub]: it implies the hub. touches[leader, 1, hub]: the hub implies it.
        touches = np.zeros((len(self.sizes), 2, many), bool)
        leaders = self.word_of[poset.offset[word] + k]
        touches[leaders[:, None], [0, 0, 1, 1], hubs] = True
        is_step = lower != upper
        touches[self.word_of[upper[is_step]], 0, own_hubs[is_step]] = True
        touches[self.word_of[lower[is_step]], 1, own_hubs[is_step]] = True
        has_both_sides = touches.any(axis=0).all(axis=0)
        touches = touches[:, :, has_both_sides]
        self.hubs = np.hstack([packed(touches[:, 0]), packed(touches[:, 1])])

    def anneal(self, seed: list[int], moves: int) -> tuple[float, Array]:
        """The logarithm of the estimated number of states, and the order of the elements."""
        order = np.arange(len(self.sizes))
        uniforms = np.random.default_rng(seed).random((moves, 5))
        cost = _anneal(order, self.sizes, self.hubs, uniforms)
        return cost, np.argsort(np.argsort(order)[self.word_of], kind="stable")

    def best_order(self, seed: int, tries: int, moves: int) -> Array:
        attempts = in_threads(lambda number: self.anneal([seed, number], moves), range(tries))
        return min(tracked(attempts, "Choosing an order", tries), key=lambda x: x[0])[1]


@subroutine
def _price_cuts(
    order: Array, low: int, high: int, hubs: Array, before: Array, after: Array, prices: Array
) -> None:
    """Work out the cuts strictly between `low` and `high` from those two. Cut p lies before the
    word order[p]; before[p] and after[p] are the unions of the words' hubs on its two sides."""
    limbs = np.uint64(hubs.shape[1] // 2)
    for p in range(high - 1, low, -1):
        word = order[p]
        for i in range(limbs + limbs):
            after[p, i] = after[p + 1, i] | hubs[word, i]
    for p in range(low + 1, high):
        word = order[p - 1]
        crossing = 0
        both = 0
        for i in range(limbs):
            before[p, i] = implied = before[p - 1, i] | hubs[word, i]
            before[p, limbs + i] = implying = before[p - 1, limbs + i] | hubs[word, limbs + i]
            onward = implied & after[p, limbs + i]
            backward = implying & after[p, i]
            crossing += bit_count(onward | backward)
            both += bit_count(onward & backward)
        prices[p] = _ONE_WAY * crossing + (_BOTH_WAYS - _ONE_WAY) * both


@subroutine
def _cost(order: Array, sizes: Array, prices: Array) -> float:
    """The logarithm of the estimated number of states in all layers."""
    peak = 0
    last = len(_DECAY) - 1
    for price in prices:
        peak = max(peak, price)
    total = _DECAY[min(peak, last)]
    for p in range(len(order)):
        total += sizes[np.uint64(order[p])] * _DECAY[np.uint64(min(peak - prices[p + 1], last))]
    return float(np.log(total) + _UNIT * peak)


@kernel
def _anneal(order: Array, sizes: Array, hubs: Array, uniforms: Array) -> float:
    """Improve `order` in place by moving runs of words. Returns its cost."""
    size = len(order)
    # Index 0 holds the present order's cuts, and index 1 those of a trial.
    before, after = np.zeros((2, 2, size + 1, hubs.shape[1]), np.uint64)
    prices = np.zeros((2, size + 1), np.int64)
    trial = order.copy()
    _price_cuts(order, 0, size, hubs, before[0], after[0], prices[0])
    cost = _cost(order, sizes, prices[0])
    for p in range(size):
        prices[1, p] = prices[0, p]
    for move in range(len(uniforms)):
        # Rotating a stretch moves a short run from one of its ends to the other.
        low = int(uniforms[move, 0] * size)
        span = min(size - low, 2 + int(uniforms[move, 1] ** 2 * size))
        run = min(span - 1, 1 + int(uniforms[move, 2] ** 4 * (1 + size / 8)))
        shift = run if uniforms[move, 3] < 0.5 else span - run
        high = low + span
        for p in range(low, high):
            trial[p] = order[p + shift if p + shift < high else p + shift - span]
        for i in range(hubs.shape[1]):
            before[1, low, i] = before[0, low, i]
            after[1, high, i] = after[0, high, i]
        _price_cuts(trial, low, high, hubs, before[1], after[1], prices[1])
        new_cost = _cost(trial, sizes, prices[1])
        heat = _HOT * (_COLD / _HOT) ** (move / len(uniforms))
        if new_cost < cost - heat * np.log(1 - uniforms[move, 4]):
            cost = new_cost
            _price_cuts(trial, low, high, hubs, before[0], after[0], prices[0])
            for p in range(low, high):
                order[p] = trial[p]
        else:
            for p in range(low, high):
                trial[p] = order[p]
                prices[1, p] = prices[0, p]
    return cost
