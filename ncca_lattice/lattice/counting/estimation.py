"""Estimating a count by sequential importance sampling with resampling.

A run is the counting sweep with its states thinned at random to a fixed number. A survivor's weight
is divided by its chance to survive, so each run is unbiased. The interval is Student's, from
independent runs.
"""

from __future__ import annotations

import math
from decimal import Decimal

import numpy as np

from ...support.advice import option
from ...support.integers import Array, as_int, readable
from ...support.limits import exceeded, limit
from ...support.parallel.threads import cores, in_threads
from ...support.progress import tracked
from ..estimate import Estimate
from ..poset.order import packed
from .counter import Counter
from .sweep import Decisions

_RUNS = 32
_STUDENT = 2.0395  # the 97.5% quantile of Student's t with _RUNS - 1 degrees of freedom


def estimate(counter: Counter, particles: int, seed: int | None) -> Estimate:
    """The estimate from `_RUNS` runs that each keep about `particles` states."""
    particles = as_int("particles", particles, least=2)
    size = counter.poset.size
    needed = cores() * 4 * particles * (size // 8 + 32)
    if needed > limit("memory") * 2**20:
        finding = f"The estimate needs {readable(-(-needed // 2**20))} MiB"
        raise exceeded("memory", finding, f"Take fewer {option('particles')}.")
    decisions = Decisions.of_order(counter.poset.leq)
    if size:
        decisions = decisions.among(counter.order)
    from .estimation_compiled import log_weight

    masks = ~packed(decisions.taking), ~packed(decisions.leaving)
    start = packed(np.ones((1, size), bool))[0]
    pilot, *run_offsets = np.random.default_rng(seed).random((_RUNS + 1, size))
    # An undecided element multiplies the completions by about exp(slope), which a pilot measures.
    slope = log_weight(start, *masks, min(particles, 1000), 0.1, pilot) / max(1, size)

    def run(offsets: Array) -> float:
        return log_weight(start, *masks, particles, slope, offsets)

    logs = np.array(list(tracked(in_threads(run, run_offsets), "Estimating", _RUNS)))
    weights = np.exp(logs - logs.max())
    scale = Decimal(logs.max()).exp()
    mean = weights.mean()
    # Rounding errors must lie inside the interval even when no run had to thin its states.
    margin = max(_STUDENT * weights.std(ddof=1) / math.sqrt(_RUNS), 1e-9 * mean)
    ends = mean, mean - margin, mean + margin
    value, low, high = (max(scale * Decimal(x), Decimal(1)) for x in ends)
    return Estimate(value, low, high, _RUNS, float(weights.sum() ** 2 / (weights**2).sum()))
