"""`discover`: interesting rules in lattices where the paper's plain walk finds none.

Most flows have long names, and their pictures are noise. So it draws many short names, climbs from
the best of them, and then chooses among the climbers on starts that they have not seen.
"""

from __future__ import annotations

import itertools
import math
import random
import statistics
import threading
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from ..automata.rings import has_table
from ..lattice.random_flows import short_flow, steady_r2
from ..lattice.sublattice import Sublattice, r2_for
from ..rules.rule import Rule
from ..support.advice import option
from ..support.errors import InputError
from ..support.integers import Array, as_int
from ..support.limits import require
from ..support.parallel.threads import cores, in_threads
from ..support.progress import is_shown, task, tell
from . import looks
from .climbing import Aim, Climber, structure_aim, users_aim

FRESH_SEEDS = (0, 1, 2, 3)  # of the starts for the reported score, which nothing else uses
_TRIES = 6000
_TRIES_FOR_A_USER = 2000
_TO_CLIMB = 3  # starts
_TO_CHOOSE = 12  # starts; some rules freeze into stripes from only a few
_DRAWN = 0.3  # the share of the tries that are short names
_CLIMBERS = 3  # for each rule that is wanted
_BATCH = 25  # short names that a thread draws at a time
_KEPT = 5  # of those
_BETWEEN_DROPS = 100  # tries
_SPEED = 3 * 10**9  # cell updates a second, on one core
_AFTER_A_STOP = 0.5  # seconds in which the best so far are scored
_UNLIKE = 0.4  # the share of squares in which the looks of two rules should differ


class Found(NamedTuple):
    score: float
    rule: Rule


def discover(
    F: Sublattice,
    n: int = 6,
    *,
    score: Callable[[Rule], Any] | None = None,
    tries: int | None = None,
    seed: int = 0,
    r2: int | None = None,
) -> list[Rule]:
    """Search for rules whose pictures have structure, or that meet an aim of your own.

    It is a heuristic, and need not find the very best. Ctrl-C returns the best so far.

    Parameters
    ----------
    F : FlowLattice, Interval or Restriction
        Where to search.
    n : int, default 6
        The number of rules, up to 100.
    score : callable, optional
        A function of a rule, whose greatest values are wanted. Without one, the rules have short
        names, and differ in their looks.
    tries : int, optional
        About so many rules are tried. The default takes about twenty seconds, and is 2,000 with a
        `score`.
    seed : int, default 0
        It gives the same rules on any number of cores.
    r2 : int, optional
        The cells to the right in the window. By default the search chooses, but with a `score` it
        is ⌊ℓ/2⌋, and in a restriction its own.

    Returns
    -------
    list of Rule
        The best comes first.

    Examples
    --------
    >>> from ncca_lattice import FlowLattice
    >>> print(*discover(FlowLattice(2, 2), 1, score=lambda rule: rule.flow.rank, tries=100))
    m(2,2;2)
    """
    found = search(F, n, score, tries, seed, r2, threading.Event())
    return [rule for _, rule in found]


def usual_tries(F: Sublattice) -> int:
    """As many as take about twenty seconds. A try costs a table, or else ℓ² steps a cell."""
    if has_table(F.ell, F.C):
        return max(200, int(_TRIES / (1 + (F.C + 1) ** (F.ell + 1) / 40_000)))
    return max(200, min(_TRIES, 200_000 // F.ell**2))


def search(
    F: Sublattice,
    n: int,
    score: Callable[[Rule], Any] | None,
    tries: int | None,
    seed: int,
    r2: int | None,
    stop: threading.Event,
) -> list[Found]:
    """`discover`, with the scores. Setting `stop` ends it early, as Ctrl-C does."""
    if not isinstance(F, Sublattice) or not (score is None or callable(score)):
        raise InputError("Give a lattice or a part of one, and as `score` a function of a rule.")
    n = as_int("n", n, least=1, most=100)
    seed = as_int("seed", seed)
    if r2 is not None or score is not None or F.r2 is not None:
        r2 = r2_for(F, r2)  # Otherwise the search chooses it.
    if tries is None:
        tries = usual_tries(F) if score is None else _TRIES_FOR_A_USER
    tries = as_int("tries", tries, least=1)
    require("rows", tries, "The search would try {} rules")
    if score is None:
        require("table", F.C + 1, "A random start needs {} weights")
        _require_affordable(F, tries * _TO_CLIMB + min(tries, 5 * n) * _TO_CHOOSE)
    seeds = random.Random(seed).sample(range(len(FRESH_SEEDS), 10**6), _TO_CLIMB + _TO_CHOOSE)
    aim = structure_aim(seeds[:_TO_CLIMB]) if score is None else users_aim(score)

    values, ends = _draw_and_climb(F, r2, aim, _CLIMBERS * n, tries, seed, stop)
    if score is not None:
        shortest_first = sorted(values, key=lambda rule: (-values[rule], len(rule.flow.terms)))
        return [Found(values[rule], rule) for rule in shortest_first[:n]]

    if len(set(ends)) <= 2 * n:
        ends += _best_first(values)[: 5 * n]
    candidates = list(dict.fromkeys(ends))
    chosen = _unlike_ones(candidates, n, seeds[_TO_CLIMB:], stop) or _best_first(values)[:n]
    return _scored(chosen, stop)


def _draw_and_climb(
    F: Sublattice,
    r2: int | None,
    aim: Aim,
    most_climbers: int,
    tries: int,
    seed: int,
    stop: threading.Event,
) -> tuple[dict[Rule, float], list[Rule]]:
    """The value of each good rule that was met, and the rules at which the climbers ended."""
    names = min(tries, max(most_climbers, round(_DRAWN * tries)))
    batches = [range(i, min(i + _BATCH, names)) for i in range(0, names, _BATCH)]
    values: dict[Rule, float] = {}
    climbers: list[Climber] = []
    with task("Discovering", tries) as advance:
        try:
            for best in in_threads(partial(_short_names, F, r2, aim, seed, stop), batches):
                values |= best
                advance(min(_BATCH, names))
            for i, rule in enumerate(_best_first(values)[:most_climbers]):
                if climbers and stop.is_set():
                    break
                rng = random.Random(f"{seed} {i}")
                climbers.append(Climber(F, rule, aim, rng, keeps_r2=r2 is not None))
            each = (tries - names) // len(climbers)
            list(in_threads(partial(_climb, each, stop, advance), climbers))
        except KeyboardInterrupt:
            if not values:
                raise
            warnings.warn("The search was interrupted. These are the best so far.", stacklevel=4)
            stop.set()
        except BaseException:
            stop.set()
            raise

    ends = [climber.rule for climber in climbers]
    for climber in climbers:
        values |= climber.passed.copy()
    return values, ends


def _scored(rules: list[Rule], stop: threading.Event) -> list[Found]:
    """Best first. After a stop, only those that are scored soon."""
    found = []
    deadline = math.inf
    for scored in in_threads(_on_fresh_starts, rules):
        found.append(scored)
        if stop.is_set():
            deadline = min(deadline, time.monotonic() + _AFTER_A_STOP)
        if time.monotonic() > deadline:
            break
    return sorted(found, key=lambda x: -x.score)


def _require_affordable(F: Sublattice, pictures: int) -> None:
    """Without a table, a cell of a rule with a few terms takes about as long as ℓ² look-ups."""
    each = looks.UPDATES * (1 if has_table(F.ell, F.C) else F.ell**2)
    require("scored", each, "One picture takes as long as {} cell updates", "Take a smaller ell.")
    instead = f"Take a smaller ell, or fewer {option('tries')}."
    require("updates", pictures * each, "The search takes as long as {} cell updates", instead)
    minutes = pictures * each / _SPEED / cores() / 60
    if minutes > 2 and is_shown():
        tell(f"This may take about {minutes:,.0f} min. Ctrl-C keeps the best so far.")


def _short_names(
    F: Sublattice, r2: int | None, aim: Aim, seed: int, stop: threading.Event, numbers: range
) -> dict[Rule, float]:
    """The best few of some short names, with their values."""
    values: dict[Rule, float] = {}
    for i in numbers:
        if i and stop.is_set():
            break
        rng = random.Random(f"{seed} name {i}")
        flow = short_flow(F, rng)
        rule = Rule(flow, steady_r2(flow, rng) if r2 is None else r2)
        bar = sorted([-math.inf] * _KEPT + [*values.values()])[-_KEPT]
        value = aim(rule, bar)
        if value >= bar:
            values[rule] = value
    return values


def _climb(
    tries: int, stop: threading.Event, advance: Callable[[int], None], climber: Climber
) -> None:
    for i in range(tries, 0, -1):
        if stop.is_set():
            return
        climber.try_one()
        if i % _BETWEEN_DROPS == 1:
            climber.drop_terms()
        advance(1)


def _best_first(values: dict[Rule, float]) -> list[Rule]:
    return sorted(values, key=lambda rule: -values[rule])


def _unlike_ones(
    candidates: list[Rule], n: int, seeds: list[int], stop: threading.Event
) -> list[Rule]:
    """The best on these starts, where a rule loses value by looking like one that is chosen. There
    are none once the search is stopped."""

    def judged(rule: Rule) -> tuple[float, Array]:
        pictures = [looks.picture(rule, seed) for seed in seeds]
        values = [looks.patchiness(x, rule.C) * looks.liveliness(x, rule.C) for x in pictures]
        value = round(statistics.mean(values) + 3 * min(values), 9) + 1e-6
        return value, looks.texture(pictures[0], rule.C)

    if stop.is_set():
        return []
    results = list(itertools.takewhile(lambda _: not stop.is_set(), in_threads(judged, candidates)))
    if len(results) < len(candidates):
        return []
    values, textures = zip(*results, strict=True)
    left = dict(zip(candidates, values, strict=True))
    chosen: list[Rule] = []
    while left and len(chosen) < n:
        best = _best_first(left)[0]
        chosen.append(best)
        own = textures[candidates.index(best)]
        for rule, value, texture in zip(candidates, values, textures, strict=True):
            if rule.flow == best.flow:
                left.pop(rule, None)
            elif rule in left:
                discount = (looks.unlikeness(own, texture) / _UNLIKE) ** 2
                left[rule] = min(left[rule], value * discount)
    return chosen


def _on_fresh_starts(rule: Rule) -> Found:
    return Found(statistics.mean(looks.structure_score(rule, seed=x) for x in FRESH_SEEDS), rule)
