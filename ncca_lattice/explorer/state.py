"""What the page shows, as it travels in requests, in the address and in the favourites."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..automata.rings import as_rings, as_weights
from ..drawing.spacetime import SpaceTime, weights_text
from ..flows.parser import parse
from ..flows.words import spell
from ..rules.catalogue import usual_weights
from ..rules.rule import Rule
from ..support.errors import InputError, excerpt
from ..support.integers import as_int

RANGES = {
    "ell": (0, 40),
    "C": (1, 100),
    "width": (1, 2000),
    "steps": (0, 2000),
    "seed": (0, 10**15),
}


class State(NamedTuple):
    rule: Rule
    density: tuple[float, ...]
    width: int = 400
    steps: int = 400
    seed: int = 1
    init: tuple[int, ...] = ()  # a typed start, in place of a random one
    paths: bool = False

    @staticmethod
    def of_rule(rule: Rule) -> State:
        require_explorable(rule)
        return State(rule, usual_weights(rule))

    @staticmethod
    def read(data: Any) -> State:
        """The state that `data()` wrote. What the address leaves out has its default."""
        if not isinstance(data, Mapping) or not isinstance(data.get("rule"), str):
            raise InputError("The state needs a rule and its C.")
        state = State.of_rule(Rule(parse(data["rule"], C=number("C", data.get("C")))))
        if "density" in data:
            state = state._replace(density=as_weights(str(data["density"]), state.rule.C))
        width, steps, seed = (
            number(key, data.get(key, getattr(state, key))) for key in ("width", "steps", "seed")
        )
        state = state._replace(width=width, steps=steps, seed=seed, paths="paths" in data)
        return state.starting_from(str(data.get("init", "")))

    def starting_from(self, text: str) -> State:
        """The state with these cells as its start, or with a random start if there are none."""
        if not text.strip():
            return self._replace(init=())
        cells = tuple(as_rings(text, self.rule.C).tolist())
        return self._replace(init=cells, width=number("width", len(cells)))

    def data(self) -> dict[str, Any]:
        named = {"rule": str(self.rule), "C": self.rule.C, "density": weights_text(self.density)}
        named |= {"width": self.width, "steps": self.steps, "seed": self.seed}
        named |= {"init": spell(self.init, self.rule.C)} if self.init else {}
        return named | ({"paths": 1} if self.paths else {})

    def picture(self) -> SpaceTime:
        rule, density, width, steps, seed, init, paths = self
        if init:
            return SpaceTime(rule, init=init, steps=steps, particles=paths)
        return SpaceTime(
            rule, density=density, width=width, steps=steps, seed=seed, particles=paths
        )


def require_explorable(rule: Rule) -> None:
    number("ell", rule.ell)
    number("C", rule.C)


def number(name: str, value: Any, most: int | None = None) -> int:
    """A whole number from a field of the page, within its range."""
    text = str(value).strip()
    if not (text.isascii() and text.isdigit() and len(text) < 30):
        raise InputError(f"{name} must be a whole number from 0 up, not '{excerpt(text)}'.")
    return as_int(name, int(text), *RANGES.get(name, (0, most)))
