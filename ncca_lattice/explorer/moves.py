"""What each button and field does to the state."""

from __future__ import annotations

import functools
import random
from typing import Any

from ..automata.mutation import mutate, mutate_down, mutate_up
from ..automata.rings import as_weights
from ..automata.rule import Rule
from ..flows.flow import FlowSum, MinFlow
from ..formats.names import NAMES
from ..formats.rule_text import read_rule
from ..lattice.lattice import FlowLattice
from ..support.errors import InputError, LimitError, excerpt
from .diagram import MOST_NODES
from .state import State, number

_MUTATIONS = {"mutate": mutate, "up": mutate_up, "down": mutate_down}

lattice = functools.lru_cache(maxsize=8)(FlowLattice)  # A lattice keeps what it has worked out.


def moved(state: State, move: str, value: Any, rng: random.Random) -> State:
    """The state after a move. `value` is the text of a field, or the number of a node."""
    rule = state.rule
    F = lattice(rule.ell, rule.C)
    match move:
        case "stay":
            return state
        case "mutate" | "up" | "down":
            return state._replace(rule=Rule(_MUTATIONS[move](rule.flow, rng), rule.r2))
        case "random":
            try:
                flow = F.sample(seed=rng.getrandbits(64))[0]
            except LimitError:
                raise LimitError(f"{F} is too large to draw from uniformly here.") from None
            return state._replace(rule=Rule(flow, rule.r2))
        case "toggle" if F.minimal_flow_count() <= MOST_NODES:
            i = number("node", value, F.minimal_flow_count() - 1)
            node = F.minimal_flows()[i]
            flow = rule.flow & F.meet_irreducibles()[i] if node <= rule.flow else rule.flow | node
            return state._replace(rule=Rule(flow, rule.r2))
        case "rule":
            if str(value).strip().startswith("@"):
                raise InputError("The page reads no files. Start it with: explore @FILE")
            typed = Rule(read_rule(str(value), rule.ell, rule.C, None, strict=False))
            return _with_rule(state, typed, usual_density=str(value).strip() in NAMES)
        case "ell" | "C":
            size = {"ell": rule.ell, "C": rule.C, move: number(move, value)}
            same = (size["ell"], size["C"]) == (rule.ell, rule.C)
            return state if same else _with_rule(state, _some_rule(size["ell"], size["C"], rng))
        case "r1" | "r2":
            cells = number(move, value, rule.ell)
            return state._replace(rule=Rule(rule.flow, cells if move == "r2" else rule.ell - cells))
        case "density":
            return state._replace(density=as_weights(str(value), rule.C))
        case "width" | "steps" | "seed":
            return State.read(state.data() | {move: value})
        case "restart":
            return state._replace(seed=(state.seed + rng.randrange(1, 10**6)) % 10**6)
    raise InputError(f"There is no move '{excerpt(move)}' here.")


def _with_rule(state: State, rule: Rule, usual_density: bool = False) -> State:
    fresh = State.of_rule(rule)
    keeps_density = rule.C == state.rule.C and not usual_density
    return state._replace(rule=rule, density=state.density if keeps_density else fresh.density)


def _some_rule(ell: int, C: int, rng: random.Random) -> Rule:
    """A centred rule a few mutations from the middle of the lattice, whatever its size."""
    r2 = ell // 2
    flow: FlowSum = MinFlow((0,) * (ell - r2) + (C,) * r2, r2 * C, C=C)
    for _ in range(2 * ell):
        flow = mutate(flow, rng)
    return Rule(flow, r2)
