"""A drawing from the places that a user gives. Its edges are straight."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...flows.flow import FlowSum
from ...support.errors import InputError, excerpt
from ...support.integers import Array, as_real, counted
from . import styling
from .notes import least_width, notes_height, with_notes
from .poset import DrawnPoset
from .routing import obstructed, straight_routes
from .scene import MARGIN, Drawing, Scene
from .sizes import PAGE, DoesNotFit, node_sizes

Places = dict[FlowSum, tuple[float, float]]

_ROOMY = 18.0  # points between two nodes, if the places must be enlarged


def checked_places(poset: DrawnPoset, given: Mapping[Any, Any]) -> Places:
    """A place of its own for each node, in the order of the nodes."""
    found = styling.for_each_flow(poset, given, "layout")
    places: Places = {}
    owners: dict[tuple[float, float], FlowSum] = {}
    for flow in poset.flows:
        name = excerpt(str(flow))
        if flow not in found:
            raise InputError(f"The layout has no place for {name}. Give one for each node.")
        place = _as_place(found[flow], name)
        if owners.setdefault(place, flow) != flow:
            raise InputError(f"The layout gives {name} the place of {excerpt(str(owners[place]))}.")
        places[flow] = place
    return places


def _as_place(given: Any, name: str) -> tuple[float, float]:
    try:
        x, y = given
    except (TypeError, ValueError):
        raise InputError(f"The place of {name} must be a pair (x, y).") from None
    place = as_real(f"The x of {name}", x), as_real(f"The y of {name}", y)
    if not all(map(math.isfinite, place)):
        raise InputError(f"The place of {name} must be finite.")
    return place


def at_places(scene: Scene, places: Places, width: float | None, height: float | None) -> Drawing:
    """The places are taken as points, unless nodes would overlap. Then all distances grow alike.
    A width or a height stretches that direction."""
    centres = np.array(list(places.values()))
    sizes = node_sizes(scene)
    is_crowded = _zoom_that_parts(centres, sizes) > 1
    if is_crowded:
        centres *= _zoom_that_parts(centres, sizes + _ROOMY)
    if width is None:
        notes_width = max(PAGE[0], least_width(scene))
    else:
        notes_width = width - 2 * MARGIN
    around = 2 * MARGIN + np.array([0, notes_height(scene, notes_width)]) + sizes.max(axis=0)
    natural = np.ptp(centres, axis=0) + around

    for axis, length in enumerate((width, height)):
        extent = np.ptp(centres[:, axis])
        if length is not None and extent:
            centres[:, axis] *= max(length - around[axis], 1e-6) / extent
    is_too_small = (width or math.inf) < around[0] or (height or math.inf) < around[1]
    if is_too_small or notes_width < least_width(scene) or _zoom_that_parts(centres, sizes) > 1:
        raise DoesNotFit(max(natural[0], least_width(scene) + 2 * MARGIN), natural[1])

    if is_crowded and (np.ptp(centres, axis=0) > PAGE).any():
        warnings.warn(
            "Two nodes would overlap at these places. All distances were enlarged until they part, "
            "and the picture is now larger than a page.",
            stacklevel=2,
        )
    _warn_of_flaws(scene, centres, sizes)
    edges = straight_routes(scene, centres, sizes)
    return with_notes(Drawing(scene, 0, 0, centres, sizes, edges, []), notes_width)


def _zoom_that_parts(centres: Array, sizes: Array) -> float:
    """The least factor for all distances with which no two nodes overlap."""
    one, other = np.triu_indices(len(centres), 1)
    needed = (sizes[one] + sizes[other]) / 2
    with np.errstate(divide="ignore"):
        along_each_axis = needed / abs(centres[one] - centres[other])
    return float(along_each_axis.min(axis=1).max(initial=0))


def _warn_of_flaws(scene: Scene, centres: Array, sizes: Array) -> None:
    edges = scene.edge_array
    rises = centres[edges[:, 1], 1] > centres[edges[:, 0], 1]
    through = int(obstructed(centres, sizes, np.zeros(len(sizes)), edges[rises]).sum())
    flaws = []
    if not rises.all():
        flaws.append(f"{counted(int((~rises).sum()), 'edge')} would not lead upward")
    if through:
        flaws.append(f"{counted(through, 'edge')} would pass through another node")
    if flaws:
        warnings.warn(f"With these places, {' and '.join(flaws)}.", stacklevel=2)
