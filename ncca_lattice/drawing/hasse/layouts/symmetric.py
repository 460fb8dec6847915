"""The default layout: each node on its level, and its mirror image at the mirrored place."""

from __future__ import annotations

import numpy as np

from ....support.integers import Array
from ..scene import Scene
from .annealing import Columns, best_places
from .plan import Frame, Plan

_TIE = 1e-6  # It orders nodes that ended in one place, alike on mirrored levels.


def plan(scene: Scene, sizes: Array) -> Plan:
    level = np.unique([node.level for node in scene.nodes], return_inverse=True)[1]
    columns = _columns(scene.mirror, level)

    def places(frame: Frame) -> Array:
        return np.asarray(best_places(frame, columns) + _TIE * (columns.of + 1) * columns.sign)

    return Plan(level, places, scene.mirror)


def _columns(mirror: tuple[int, ...], level: Array) -> Columns:
    """A node and its mirror image have one x.

    Two images on the middle level cannot, and stand side by side. If no node there is its own
    image, the symmetry is a half turn instead, which is exact.
    """
    own = np.arange(len(level))
    image = np.array(mirror or own)
    if (level[image] == level).any() and (image != own).all():
        first = np.minimum(own, image)
        sign = np.sign(own - image)
    else:
        first = np.where(level[image] < level, image, own)
        sign = np.ones(len(own))
    side = np.where(first == first[image], level - level[image], np.nan)
    return Columns(np.unique(first, return_inverse=True)[1], sign, side)
