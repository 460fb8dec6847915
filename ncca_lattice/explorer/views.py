"""The data from which the page draws a state, and its side views."""

from __future__ import annotations

import base64
import io
import random
import time
from contextlib import suppress
from typing import Any

import numpy as np
from PIL import Image

from ..automata.mutation import mutate
from ..automata.particles import crossed_the_seam
from ..automata.rings import leaning_weights
from ..lattice.random_flows import telling_term
from ..rules.catalogue import name_in_catalogue
from ..rules.rule import Rule
from ..support.errors import LimitError
from ..support.integers import Array, to_decimal
from ..survey import looks
from .diagram import MOST_NODES
from .moves import lattice
from .state import State

_MUTANTS = 6
_THUMBNAIL = 96
_VISIBLE = 0.25  # the share of squares in which two pictures must differ
_FOR_A_MUTANT = 0.1  # seconds
_MOST_STEPS = 8  # mutations between two looks
_FILLINGS = (0.1, 0.3, 0.5, 0.7, 0.9)


def view(state: State) -> dict[str, Any]:
    rule = state.rule
    F = lattice(rule.ell, rule.C)
    data: dict[str, Any] = {"state": state.data(), "ell": rule.ell, "r1": rule.r1, "r2": rule.r2}
    picture = state.picture()
    data["cells"] = base64.b64encode(picture.rows.astype(np.uint8).tobytes()).decode()
    if state.paths:
        data["crossed"] = crossed_the_seam(rule.two_sided, picture.rows).tolist()
    else:
        data["crossed"] = None
    data["command"] = f"{picture.command} -o picture.png"
    data |= {"latex": rule.latex, "name": name_in_catalogue(rule), "code": None, "rank": None}
    with suppress(LimitError):
        data |= {"rank": rule.flow.rank, "top": F.minimal_flow_count()}
        data["code"] = to_decimal(rule.code)
    small = 0 < F.minimal_flow_count() <= MOST_NODES
    if small:
        data["below"] = [m.k <= rule.flow(m.word) for m in F.minimal_flows()]
    else:
        data["below"] = None
    return data


def neighbours(state: State, rng: random.Random) -> dict[str, Any]:
    """Some different mutants, and the same rule at several densities, with small pictures."""
    mutants = [] if state.rule.ell == 0 else _mutants(state, rng)
    C = state.rule.C
    return {
        "mutants": [_thumbnail(mutant, str(mutant.rule)) for mutant in mutants],
        "densities": [
            _thumbnail(state._replace(density=leaning_weights(x * C, C), init=()), f"{x:.0%} full")
            for x in _FILLINGS
        ],
    }


def _mutants(state: State, rng: random.Random) -> list[State]:
    """One mutation seldom shows in a large lattice. So a mutant goes on, with ever more steps,
    until it looks unlike the rule and the other mutants, or its share of the time is up."""

    def texture(own: State) -> Array:
        return looks.texture(_small(own).picture().rows, own.rule.C)

    rule = state.rule
    mutants: list[State] = []
    textures = [texture(state)]
    F = lattice(rule.ell, rule.C)
    is_large = F.minimal_flow_count() > MOST_NODES
    for _ in range(5 * _MUTANTS):
        flow = rule.flow
        steps = 1
        deadline = time.monotonic() + _FOR_A_MUTANT
        goes_up = rng.random() < 0.5
        while True:
            flow = mutate(flow, rng, steps)
            if steps > 2 and goes_up:
                flow |= telling_term(F, 3, rng)
            mutant = state._replace(rule=Rule(flow, rule.r2))
            own = texture(mutant)
            steps = min(2 * steps, _MOST_STEPS)
            is_visible = min(looks.unlikeness(own, other) for other in textures) > _VISIBLE
            if is_visible or not is_large or time.monotonic() > deadline:
                break
        if mutant != state and mutant not in mutants:
            mutants = [*mutants, mutant]
            textures = [*textures, own]
        if len(mutants) == _MUTANTS:
            break
    return mutants


def _small(state: State) -> State:
    width = min(state.width, _THUMBNAIL)
    steps = min(state.steps, _THUMBNAIL - 1)
    return state._replace(width=width, steps=steps, paths=False)


def _thumbnail(state: State, label: str) -> dict[str, Any]:
    return {"state": state.data(), "label": label, "image": small_picture(state)}


def small_picture(state: State) -> str:
    """The first steps of a small ring, or of the left end of a typed one, as a data address."""
    greys = _small(state).picture().greys()[:, :_THUMBNAIL]
    stream = io.BytesIO()
    scale = _THUMBNAIL // max(greys.shape)
    Image.fromarray(greys.repeat(scale, axis=0).repeat(scale, axis=1)).save(
        stream, "png", compress_level=1
    )
    return "data:image/png;base64," + base64.b64encode(stream.getvalue()).decode()
