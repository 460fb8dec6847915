"""Finding an order of the words in which a sweep holds few states.

The order changes the work, never the count. All constraints pass through *hubs*: for a word w of
length ℓ - 1 and a level j, the statements "some f(wy) - y ≥ j" and "some f(xw) ≥ j". Some elements
imply a hub and the hub implies others. The states of a layer grow about exponentially with the
number of hubs that join decided to undecided elements, so annealing minimises that estimate.
"""

from __future__ import annotations

import numpy as np

from ...support.integers import Array
from ...support.jit import kernel
from ...support.progress import tracked
from ...support.threads import in_threads
from ..poset.order import Poset

# The logarithm of the factor by which a hub multiplies the states, in units of _UNIT, when it
# crosses the cut in one direction or in both. Fitted on F(2,5), F(6,1) and F(7,1).
_UNIT, _ONE_WAY, _BOTH_WAYS = 0.02, 10, 17
_HOT, _COLD = 0.3, 0.005


def good_order(poset: Poset, *, seed: int = 0) -> Array:
    """The elements, word by word, in an annealed order. Larger posets earn a longer search."""
    hubs, prices = _hubs(poset)
    words = np.unique(poset.word)
    starts = np.append(np.searchsorted(poset.word, words), poset.size)
    tries, moves = (2, 20_000) if poset.size <= 200 else (4, min(250_000, 10**8 // poset.size))

    def attempt(number: int) -> tuple[float, list[int]]:
        order = np.arange(len(words))
        uniforms = np.random.default_rng([seed, number]).random((moves, 5))
        return _anneal(order, starts, hubs, prices, uniforms), order.tolist()

    _, best = min(tracked(in_threads(attempt, range(tries)), "Choosing an order", tries))
    return np.concatenate([np.arange(starts[i], starts[i + 1]) for i in best])


def _hubs(poset: Poset) -> tuple[Array, Array]:
    """Each element's four hubs, of which it implies the first two, and each hub's prices.

    prices[h, i, o] is the cost of hub h when i elements that imply it and o elements that it
    implies are decided.
    """
    C, k = poset.C, poset.k
    (prefix, y), suffix = np.divmod(poset.word, C + 1), poset.word % (len(poset.lower) // (C + 1))
    names = [(0, prefix, k - y), (1, suffix, k), (0, suffix, k), (1, prefix, k - y + C)]
    levels = (poset.ell + 2) * C + 1
    keys = np.column_stack([(2 * w + kind) * levels + j + C for kind, w, j in names])
    hubs = np.unique(keys, return_inverse=True)[1].reshape(keys.shape)
    ins, outs = (
        np.bincount(part.ravel(), minlength=hubs.max() + 1)[:, None, None]
        for part in (hubs[:, :2], hubs[:, 2:])
    )
    i, o = np.ogrid[: ins.max() + 1, : outs.max() + 1]
    onward, backward = (i > 0) & (o < outs), (o > 0) & (i < ins)
    return hubs, np.where(onward & backward, _BOTH_WAYS, _ONE_WAY * (onward | backward))


@kernel
def _cost(order: Array, starts: Array, hubs: Array, prices: Array, decided: Array) -> float:
    """The logarithm of the estimated number of states in all layers."""
    decided[:] = 0
    price, peak, total = 0, 0, 1.0  # The sum so far is total·exp(_UNIT·peak).
    for word in order:
        for x in range(starts[word], starts[word + 1]):
            for role in range(4):
                h = hubs[x, role]
                price -= prices[h, decided[h, 0], decided[h, 1]]
                decided[h, role // 2] += 1
                price += prices[h, decided[h, 0], decided[h, 1]]
        if price > peak:
            total *= np.exp(_UNIT * (peak - price))
            peak = price
        total += (starts[word + 1] - starts[word]) * np.exp(_UNIT * (price - peak))
    return float(np.log(total) + _UNIT * peak)


@kernel
def _anneal(order: Array, starts: Array, hubs: Array, prices: Array, uniforms: Array) -> float:
    """Improve `order` in place by moving runs of words. Returns its cost."""
    size = len(order)
    decided = np.zeros((len(prices), 2), np.int64)
    cost, trial = _cost(order, starts, hubs, prices, decided), order.copy()
    for move in range(len(uniforms)):
        # Rotating a stretch moves a short run from one of its ends to the other.
        low = int(uniforms[move, 0] * size)
        span = min(size - low, 2 + int(uniforms[move, 1] ** 2 * size))
        run = min(span - 1, 1 + int(uniforms[move, 2] ** 4 * (1 + size / 8)))
        shift = run if uniforms[move, 3] < 0.5 else span - run
        for i in range(size):
            trial[i] = order[low + (i - low + shift) % span] if low <= i < low + span else order[i]
        new_cost = _cost(trial, starts, hubs, prices, decided)
        heat = _HOT * (_COLD / _HOT) ** (move / len(uniforms))
        if new_cost < cost - heat * np.log(1 - uniforms[move, 4]):
            cost = new_cost
            for i in range(size):
                order[i] = trial[i]
    return cost
