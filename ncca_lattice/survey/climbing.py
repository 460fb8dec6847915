"""Climbing from one rule by the paper's mutations, towards structure or towards a user's aim."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Sequence
from typing import Any, Protocol

from ..automata.mutation import mutate
from ..flows.flow import FlowSum
from ..lattice.random_flows import telling_term
from ..lattice.sublattice import Sublattice, raised_into
from ..rules.rule import Rule
from ..support.errors import InputError, excerpt
from ..support.integers import as_real
from . import looks

_STEPS = (1, 1, 2, 3, 5)  # mutations in one try; in a large lattice, one alone seldom shows
_OTHER_RADII = 0.06  # the share of tries that take an equivalent rule instead
_NEW_TERMS = 0.3  # the share that raise the flow at a word that matters, and not at a random one
_A_TERM = 0.012  # the structure that a term must be worth
_LONGEST = 8  # terms, after which each must be worth five times that


class Aim(Protocol):
    def __call__(self, rule: Rule, at_least: float = -math.inf) -> float:
        """The rule's value. One that is below `at_least` need not be exact."""


def structure_aim(seeds: Sequence[int]) -> Aim:
    """The least structure on these starts, less what a shift explains and a price for each term.
    A rule that is judged on one start learns that start."""

    def aim(rule: Rule, at_least: float = -math.inf) -> float:
        terms = len(rule.flow.terms)
        price = _A_TERM * (terms + 4 * max(0, terms - _LONGEST))
        value = math.inf
        for seed in seeds:
            rows = looks.picture(rule, seed)
            own = looks.patchiness(rows, rule.C)
            own *= looks.liveliness(rows, rule.C) if own - price >= at_least else 1
            value = min(value, round(own - price, 9))
            if value < at_least:
                break
        return value

    return aim


def users_aim(score: Callable[[Rule], Any]) -> Aim:
    known: dict[Rule, float] = {}

    def aim(rule: Rule, at_least: float = -math.inf) -> float:
        if rule not in known:
            case = f"the rule {excerpt(str(rule), 200)} at C = {rule.C}"
            try:
                answer = score(rule)
            except Exception as error:
                error.add_note(f"This came from your `score`, on {case}.")
                raise
            if isinstance(answer, str):
                value = math.nan
            else:
                value = as_real(f"The score of {case}", answer)
            if math.isnan(value):
                raise InputError(f"The score of {case} is {excerpt(repr(answer))}, and no number.")
            known[rule] = value
        return known[rule]

    return aim


class Climber:
    """It keeps each change that does no harm. `passed` has the rules on its way."""

    def __init__(
        self, F: Sublattice, rule: Rule, aim: Aim, rng: random.Random, *, keeps_r2: bool
    ) -> None:
        self._F = F
        self._aim = aim
        self._rng = rng
        self._keeps_r2 = keeps_r2
        self.rule = rule
        self.value = aim(rule)
        self.passed = {rule: self.value}

    def try_one(self) -> None:
        rule = self.rule
        rng = self._rng
        if rule.ell == 0:
            return
        if rng.random() < _NEW_TERMS:
            self._offer_above(rule.flow | telling_term(self._F, rng.randint(2, 5), rng))
        elif not self._keeps_r2 and rng.random() < _OTHER_RADII:
            self._offer(Rule(rule.flow, min(max(0, rule.r2 + rng.choice((-1, 1))), rule.ell)))
        else:
            flow = mutate(rule.flow, rng, rng.choice(_STEPS))
            if flow <= self._F.top:
                self._offer_above(flow)

    def drop_terms(self) -> None:
        """Leave out each term that does not earn its place."""
        for term in self.rule.flow.terms:
            others = [x for x in self.rule.flow.terms if x != term]
            self._offer_above(FlowSum([self._F.bottom, *others]))

    def _offer_above(self, flow: FlowSum) -> None:
        self._offer(Rule(raised_into(self._F, flow), self.rule.r2))

    def _offer(self, rule: Rule) -> None:
        if rule == self.rule:
            return
        value = self._aim(rule, self.value)
        if value >= self.value:
            self.rule = rule
            self.value = value
            self.passed[rule] = value
