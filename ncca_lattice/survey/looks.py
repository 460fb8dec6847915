"""What the picture of a rule looks like, in numbers. They guide the eye, and are no invariants."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..automata.rings import random_start
from ..flows.windows import padded, window_indices
from ..rules.rule import Rule
from ..support.integers import Array

_SIDE = 256
_TILE = 32
UPDATES = _SIDE * (2 * _TILE + _SIDE)  # of cells, for one picture
_LAGS = slice(-131, -100)  # earlier rows; each period up to 31 divides the distance to one of them
_LIVELY = 0.25  # the share of cells that no shift explains, from which nothing is discounted
_SHADES = 6  # that the eye tells apart


def scored_run(rule: Rule, seed: int = 0) -> dict[str, Any]:
    """The run that `structure_score` judges, as the arguments of a `SpaceTime`."""
    run = {"width": _SIDE, "skip": 2 * _TILE, "steps": _SIDE - 1, "seed": seed}
    return {"density": [1] * (rule.C + 1), **run}


def picture(rule: Rule, seed: int) -> Array:
    start = random_start([1] * (rule.C + 1), _SIDE, seed=seed)
    return rule.evolve(start, 2 * _TILE + _SIDE - 1)[-_SIDE:]


def structure_score(rule: Rule, *, seed: int = 0) -> float:
    """How patchy the rule's picture is. It is a guide for the eye, and no invariant.

    A ring of 256 cells starts with equal weights and the seed. The times 64 to 319 are cut into
    tiles of 32 × 32 cells, and each tile has an entropy of its words of three cells. The score is
    the standard deviation of these entropies, in bits: near 0 for noise and for one even texture,
    and high where textures meet.

    Parameters
    ----------
    rule : Rule
        The automaton.
    seed : int, default 0
        The seed of the start.

    Returns
    -------
    float
        The score, in bits.

    Examples
    --------
    >>> structure_score(Rule.parse("textures")) > 2 * structure_score(Rule.parse("identity", C=3))
    True
    """
    return patchiness(picture(rule, seed), rule.C)


def patchiness(rows: Array, C: int) -> float:
    words = window_indices(padded(rows, 1, 1), 3, C)
    kinds = (C + 1) ** 3
    tiles = words.reshape(-1, _TILE, _SIDE // _TILE, _TILE).swapaxes(1, 2).reshape(-1, _TILE**2)
    if kinds > _TILE**2:  # Number the words that occur.
        used, tiles = np.unique(tiles, return_inverse=True)
        tiles = tiles.reshape(-1, _TILE**2)
        kinds = len(used)
    counts = np.bincount((tiles + kinds * np.arange(len(tiles))[:, None]).ravel())
    seen = np.flatnonzero(counts)
    shares = counts[seen] / _TILE**2
    return float(np.bincount(seen // kinds, -shares * np.log2(shares)).std())


def liveliness(rows: Array, C: int) -> float:
    """0 if the last row is an earlier one shifted, as in stripes that only slide, and up to 1."""
    shades = np.vstack([rows[_LAGS], rows[-1]]).astype(np.int64) * min(C + 1, _SHADES) // (C + 1)
    spectra = np.fft.rfft(shades == np.arange(min(C + 1, _SHADES))[:, None, None])
    agreeing = np.fft.irfft((spectra[:, :-1] * spectra[:, -1:].conj()).sum(axis=0), rows.shape[1])
    return min(1, (1 - round(agreeing.max()) / rows.shape[1]) / _LIVELY)


def texture(rows: Array, C: int) -> Array:
    """How often each square of 2 × 2 cells occurs, in the later half of a picture."""
    base = min(C + 1, _SHADES)
    pairs = window_indices(rows[len(rows) // 2 :].astype(np.int64) * base // (C + 1), 2, base - 1)
    squares = pairs[:-1] * base**2 + pairs[1:]
    return np.asarray(np.bincount(squares.ravel(), minlength=base**4) / max(1, squares.size))


def unlikeness(first: Array, second: Array) -> float:
    """The share of squares in which two textures differ."""
    return float(abs(first - second).sum() / 2)
