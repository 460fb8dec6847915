"""The data from which the page draws a state, and its side views."""

from __future__ import annotations

import base64
import io
import random
from contextlib import suppress
from typing import Any

import numpy as np
from PIL import Image

from ..automata.catalogue import name_in_catalogue
from ..automata.particles import crossed_the_seam
from ..automata.rings import leaning_weights
from ..support.errors import LimitError, NoMoveError
from ..support.integers import to_decimal
from .diagram import MOST_NODES
from .moves import lattice, moved
from .state import State

_MUTANTS, _THUMBNAIL = 6, 96
_FILLINGS = (0.1, 0.3, 0.5, 0.7, 0.9)


def view(state: State) -> dict[str, Any]:
    rule = state.rule
    F = lattice(rule.ell, rule.C)
    data: dict[str, Any] = {"state": state.data(), "ell": rule.ell, "r1": rule.r1, "r2": rule.r2}
    picture = state.picture()
    data["cells"] = base64.b64encode(picture.rows.astype(np.uint8).tobytes()).decode()
    data["crossed"] = (
        crossed_the_seam(rule.two_sided, picture.rows).tolist() if state.paths else None
    )
    data["command"] = f"{picture.command} -o picture.png"
    data |= {"latex": rule.latex, "name": name_in_catalogue(rule), "code": None, "rank": None}
    with suppress(LimitError):
        data |= {"rank": rule.flow.rank, "top": F.minimal_flow_count()}
        data["code"] = to_decimal(rule.code)
    small = 0 < F.minimal_flow_count() <= MOST_NODES
    data["below"] = [m.k <= rule.flow(m.word) for m in F.minimal_flows()] if small else None
    return data


def neighbours(state: State, rng: random.Random) -> dict[str, Any]:
    """Some different mutants, and the same rule at several densities, with small pictures."""
    mutants: dict[State, None] = {}
    with suppress(NoMoveError):
        for _ in range(5 * _MUTANTS):
            if len(mutants) < _MUTANTS:
                mutants[moved(state, "mutate", None, rng)] = None
    C = state.rule.C
    return {
        "mutants": [_thumbnail(mutant, str(mutant.rule)) for mutant in mutants],
        "densities": [
            _thumbnail(state._replace(density=leaning_weights(x * C, C), init=()), f"{x:.0%} full")
            for x in _FILLINGS
        ],
    }


def _thumbnail(state: State, label: str) -> dict[str, Any]:
    return {"state": state.data(), "label": label, "image": small_picture(state)}


def small_picture(state: State) -> str:
    """The first steps of a small ring, or of the left end of a typed one, as a data address."""
    small = state._replace(
        width=min(state.width, _THUMBNAIL), steps=min(state.steps, _THUMBNAIL - 1), paths=False
    )
    greys, stream = small.picture().greys()[:, :_THUMBNAIL], io.BytesIO()
    scale = _THUMBNAIL // max(greys.shape)
    Image.fromarray(greys.repeat(scale, axis=0).repeat(scale, axis=1)).save(
        stream, "png", compress_level=1
    )
    return "data:image/png;base64," + base64.b64encode(stream.getvalue()).decode()
