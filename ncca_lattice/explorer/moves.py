"""What each button and field does to the state."""

from __future__ import annotations

import functools
import random
import time
from typing import Any

import numpy as np

from ..automata.evolution import update_cost
from ..automata.mutation import mutate, mutate_down, mutate_up
from ..automata.rings import as_weights, random_start
from ..formats.names import NAMES
from ..formats.rule_text import read_rule
from ..lattice.lattice import FlowLattice
from ..lattice.random_flows import short_flow, steady_r2
from ..rules.catalogue import misprint_note
from ..rules.rule import Rule
from ..support.errors import InputError, excerpt
from ..support.limits import limit
from ..survey.climbing import Climber, structure_aim
from ..survey.looks import UPDATES, structure_score
from .diagram import MOST_NODES
from .state import State, number

_CLIMBING = 1.5  # seconds, for one key
_MOST_TRIES = 400  # rules, for one key
_TEST_RING = 500
_MOST_DRAWS = 30
_LIKE_A_SHIFT = 0.9  # the share of cells that a dull rule only shifts
_MUTATIONS = {"mutate": mutate, "up": mutate_up, "down": mutate_down}


lattice = functools.lru_cache(maxsize=8)(FlowLattice)  # A lattice keeps what it has worked out.


def moved(state: State, move: str, value: Any, rng: random.Random) -> State:
    """The state after a move. `value` is the text of a field, or the number of a node."""
    if move == "stay":
        return state
    if move in ("ell", "C"):
        size = {"ell": state.rule.ell, "C": state.rule.C, move: number(move, value)}
        return _in_lattice(state, size["ell"], size["C"], rng)
    rule = _moved_rule(state.rule, move, value, rng)
    if rule is not None:
        return state._replace(rule=rule)
    return _moved_run(state, move, value, rng)


def _moved_rule(rule: Rule, move: str, value: Any, rng: random.Random) -> Rule | None:
    """Another rule of the same lattice, or None if the move is not about that."""
    F = lattice(rule.ell, rule.C)
    match move:
        case "mutate" | "up" | "down":
            return Rule(_MUTATIONS[move](rule.flow, rng), rule.r2)
        case "random" if _has_uniform_rules(F):
            return Rule(F.sample(seed=rng.getrandbits(64))[0], rule.r2)
        case "random":
            return _short_rule(F, rng)
        case "improve":
            return _more_structured(rule, rng)
        case "toggle" if F.minimal_flow_count() <= MOST_NODES:
            i = number("node", value, F.minimal_flow_count() - 1)
            node = F.minimal_flows()[i]
            if node <= rule.flow:
                return Rule(rule.flow & F.meet_irreducibles()[i], rule.r2)
            return Rule(rule.flow | node, rule.r2)
        case "r1":
            return Rule(rule.flow, rule.ell - number(move, value, rule.ell))
        case "r2":
            return Rule(rule.flow, number(move, value, rule.ell))
    return None


def _moved_run(state: State, move: str, value: Any, rng: random.Random) -> State:
    match move:
        case "density":
            return state._replace(density=as_weights(str(value), state.rule.C), init=())
        case "width" | "seed":
            return State.read(state._replace(init=()).data() | {move: value})
        case "steps":
            return state._replace(steps=number(move, value))
        case "init":
            return state.starting_from(str(value))
        case "paths":
            return state._replace(paths=not state.paths)
        case "restart":
            return state._replace(seed=(state.seed + rng.randrange(1, 10**6)) % 10**6, init=())
    raise InputError(f"There is no move '{excerpt(move)}' here.")


def with_typed_rule(state: State, text: str, ell: int, C: int) -> State:
    """ℓ and C fill in what the text leaves open."""
    if text.strip().startswith("@"):
        raise InputError('The page reads no files. Start it with: explore "@FILE"')
    typed = Rule(read_rule(text, ell, C, None, strict=False))
    return _with_rule(state, typed, usual_density=text.strip() in NAMES)


def notice(before: State, after: State, move: str) -> str:
    """What a move did that the user did not ask for."""
    said = []
    ell, C = after.rule.ell, after.rule.C
    if move in ("ell", "C") and (ell, C) != (before.rule.ell, before.rule.C):
        is_reread = _reread(before.rule, ell, C) is not None
        if is_reread:
            how = f"the same expression, read at C = {C}"
        else:
            how = f"a random one in F({ell},{C})"
        said.append(f"This is a new rule: {how}. Back returns to the old one.")
    if move == "random" and not _has_uniform_rules(lattice(ell, C)):
        said.append(
            f"F({ell},{C}) is too large for a uniform rule, so this is a random short name."
        )
    if move == "improve" and before.rule == after.rule:
        said.append("No rule nearby had more structure. Try again, or draw a random one first.")
    if before.init and not after.init and move != "init":
        said.append("The start is random again.")
    is_new_start = move == "stay" or before.density != after.density
    note = misprint_note(after.rule, after.density)
    if note and is_new_start and not after.init:
        said.append(f"{note}.")
    return " ".join(said)


def warm_up() -> None:
    """Load the compiled code now, so that no key has to wait for it."""
    lattice(2, 6).sample()
    for C in (1, 5, 99):  # Small tables have a kernel of their own, and so do rules without one.
        Rule(lattice(4, C).bottom).evolve([0], 1000)


def _has_uniform_rules(F: FlowLattice) -> bool:
    return F.minimal_flow_count() <= limit("poset")


def _short_rule(F: FlowLattice, rng: random.Random) -> Rule:
    """One that does more than shift, if a few draws find one."""
    ring = random_start([1] * (F.C + 1), _TEST_RING, seed=0)
    for _ in range(_MOST_DRAWS):
        flow = short_flow(F, rng)
        rule = Rule(flow, steady_r2(flow, rng))
        image = rule.advance(ring, 1)
        agreeing = max((image == np.roll(ring, i)).mean() for i in range(-rule.r2, rule.r1 + 1))
        if agreeing < _LIKE_A_SHIFT:
            break
    return rule


def _more_structured(rule: Rule, rng: random.Random) -> Rule:
    """The end of a short climb, if it also has more structure on the start of `structure_score`."""
    if 2 * update_cost(rule.flow) * UPDATES > limit("updates"):  # The climb may add terms.
        raise InputError(
            f"At ℓ = {rule.ell}, a rule with so many terms is too slow to improve. Take a smaller "
            "ℓ, or a rule with fewer terms, as Random gives."
        )
    F = lattice(rule.ell, rule.C)
    deadline = time.monotonic() + _CLIMBING
    aim = structure_aim([0, rng.randrange(1, 10**6)])
    climber = Climber(F, rule, aim, rng, keeps_r2=True)
    for _ in range(_MOST_TRIES):
        if time.monotonic() < deadline:
            climber.try_one()
    before = structure_score(rule)
    better = (x for x in reversed(climber.passed) if x == rule or structure_score(x) > before)
    return next(better)


def _in_lattice(state: State, ell: int, C: int, rng: random.Random) -> State:
    if (ell, C) == (state.rule.ell, state.rule.C):
        return state
    return _with_rule(state, _reread(state.rule, ell, C) or _short_rule(lattice(ell, C), rng))


def _reread(rule: Rule, ell: int, C: int) -> Rule | None:
    """The rule that the same expression names in another lattice, if there is one."""
    try:
        return Rule(read_rule(str(rule), ell, C, None))
    except InputError:
        return None


def _with_rule(state: State, rule: Rule, usual_density: bool = False) -> State:
    fresh = State.of_rule(rule)
    keeps_density = rule.C == state.rule.C and not usual_density
    return state._replace(
        rule=rule,
        density=state.density if keeps_density else fresh.density,
        init=state.init if max(state.init, default=0) <= rule.C else (),
    )
