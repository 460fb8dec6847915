"""From a scene to a drawing: the levels' heights, the width, the key, and the fit to a page."""

from __future__ import annotations

import math

import numpy as np

from ..support.errors import InputError
from ..support.integers import Array
from .annealing import Frame, best_places
from .nodes import LEADING, Drawing, Scene
from .routes import routes
from .sizes import PAGE, node_sizes, text_width
from .spacing import ascending

_MARGIN = 2.0
_LEAST_GAP, _TIGHT_GAP, _LEAST_BETWEEN = 2.0, 9.0, 3.0  # between levels, and between neighbours
_KEY_GAP = 10.0
_OUTSIDE = 3.0  # for edges that go around the outermost labels


class DoesNotFit(InputError):
    """The labels need more room than was given."""


def lay_out(scene: Scene, layout: str, width: float | None, height: float | None) -> Drawing:
    """The drawing, within a width and a height if they are given."""
    sizes, edges = node_sizes(scene), np.array(scene.edges, int).reshape(-1, 2)
    if not scene.nodes:
        return Drawing(scene, 2 * _MARGIN, 2 * _MARGIN, sizes, sizes, [], False, sizes)
    level = np.unique([node.level for node in scene.nodes], return_inverse=True)[1]
    if layout == "dot":
        from .graphviz_layout import graphviz_layout

        centres, splines = graphviz_layout(scene, sizes)
        if width is None and height is None:
            return _framed(scene, centres, sizes, splines, curved=True, key_width=PAGE[0])
        level = np.unique(centres[:, 1].round(1), return_inverse=True)[1]

    rows = [np.flatnonzero(level == i) for i in range(level.max() + 1)]
    bands = np.array([sizes[row, 1].max() for row in rows])
    widths = sizes[:, 0]
    if layout == "symmetric" and scene.mirror:
        bands, widths = (
            np.maximum(bands, bands[::-1]),
            np.maximum(widths, widths[list(scene.mirror)]),
        )
    least = max(widths[row].sum() + _LEAST_BETWEEN * (len(row) - 1) for row in rows)
    inner = (
        _natural_width(widths, rows, level[edges])
        if width is None
        else width - 2 * _MARGIN - _OUTSIDE
    )
    key_width = inner if width else max(inner, PAGE[0] - 2 * _MARGIN)
    taken = bands.sum() + _key_height(scene, key_width) + 2 * _MARGIN
    gaps = max(1, len(rows) - 1)
    gap = _natural_gap(scene, taken, gaps, inner) if height is None else (height - taken) / gaps
    least_key = max((text_width(text, scene.font_size) for text, _ in scene.key), default=0)
    if inner < least or key_width < least_key or gap < _LEAST_GAP:
        needed = max(least, least_key) + 2 * _MARGIN + _OUTSIDE, taken + _LEAST_GAP * gaps
        raise DoesNotFit(
            f"The diagram needs at least {' × '.join(f'{x + 1:,.0f}' for x in needed)} pt."
        )

    y = (np.cumsum(bands + gap) - bands / 2)[level]
    columns, signs = _columns(() if layout == "dot" else scene.mirror, level)
    x = (
        centres[:, 0]
        if layout == "dot"
        else best_places(Frame(y, sizes, _reach(scene, sizes), edges, columns, signs, inner))
    )
    if width is not None or layout == "dot" or inner >= PAGE[0] - 2 * _MARGIN:
        x = _stretched(x, widths, inner)
    for row in rows:
        row = row[np.lexsort(((columns[row] + 1) * signs[row], x[row]))]
        x[row] = _without_overlaps(x[row], widths[row], inner)
    return placed(scene, np.column_stack([x, y]), key_width, math.inf if width is None else width)


def placed(
    scene: Scene, centres: Array, key_width: float = PAGE[0], width: float = math.inf
) -> Drawing:
    """The drawing with these centres. Its edges keep within the `width`, which lies around 0."""
    sizes, edges = node_sizes(scene), np.array(scene.edges, int).reshape(-1, 2)
    is_round = np.array([scene.frame == "round" or not node.lines for node in scene.nodes])
    corners = routes(centres, sizes, _reach(scene, sizes), edges, is_round)
    for edge in corners:
        edge[:, 0] = edge[:, 0].clip(_MARGIN - width / 2, width / 2 - _MARGIN)
    return _framed(scene, centres, sizes, corners, curved=False, key_width=key_width)


def _reach(scene: Scene, sizes: Array) -> Array:
    """Edges end at the top and the bottom of a box, and otherwise aim at the centre."""
    is_boxed = np.array([scene.frame == "box" and bool(node.lines) for node in scene.nodes])
    return np.where(is_boxed, sizes[:, 1] / 2, 0)


def _natural_width(widths: Array, rows: list[Array], spans: Array) -> float:
    """Room for the fullest level with the edges that pass it. A page's width if that will do."""
    passing = [((spans[:, 0] < i) & (spans[:, 1] > i)).sum() for i in range(len(rows))]
    labels = np.array([widths[row].sum() for row in rows])
    many = np.array([len(row) for row in rows])
    roomy = (labels + 34 * many + 16 * np.array(passing)).max()
    tight = (labels + 10 * many + 2.2 * np.array(passing)).max()
    return float(min(roomy, PAGE[0] - 2 * _MARGIN) if tight < PAGE[0] else tight * 1.15)


def _natural_gap(scene: Scene, taken: float, gaps: int, width: float) -> float:
    """The space between levels. It gives way if the diagram then fits a page."""
    roomy = max(22, width / 9) if scene.frame == "box" else max(26, 1.6 * width / gaps - 10)
    on_a_page = (PAGE[1] - taken) / gaps
    fits = on_a_page >= _TIGHT_GAP and width < PAGE[0]
    return min(roomy, 48, on_a_page) if fits else min(roomy, 60)


def _columns(mirror: tuple[int, ...], level: Array) -> tuple[Array, Array]:
    """A column and a sign for each node. A node and its mirror image have one x.

    Two images on the middle level cannot, and stand side by side. If no node there is its own
    image, the symmetry is a half turn instead, which is exact.
    """
    own = np.arange(len(level))
    image = np.array(mirror or own)
    if (level[image] == level).any() and (image != own).all():
        return np.unique(np.minimum(own, image), return_inverse=True)[1], np.sign(own - image)
    lower = np.where(level[image] < level, image, own)
    return np.unique(lower, return_inverse=True)[1], np.ones(len(own))


def _stretched(x: Array, widths: Array, room: float) -> Array:
    x = x - (x.min() + x.max()) / 2
    moved = abs(x) > 1e-6
    return np.asarray(x * min((room - widths[moved]) / 2 / abs(x[moved]), default=1))


def _without_overlaps(x: Array, widths: Array, room: float) -> Array:
    """The nearest places, in this order, at which no two nodes of a level touch."""
    offsets = np.cumsum(widths + _LEAST_BETWEEN) - widths / 2 - _LEAST_BETWEEN
    slack = room / 2 - offsets[-1] - widths[-1] / 2
    return np.asarray(offsets + np.clip(ascending(x - offsets, np.ones(len(x))), -room / 2, slack))


def _key_shape(scene: Scene, width: float) -> tuple[int, float]:
    """The rows of the key, and the width of a column."""
    column = max(text_width(text, scene.font_size) for text, _ in scene.key) + _KEY_GAP
    return math.ceil(len(scene.key) / max(1, (width + _KEY_GAP) // column)), column


def _key_height(scene: Scene, width: float) -> float:
    return _key_shape(scene, width)[0] * scene.font_size * LEADING + _KEY_GAP if scene.key else 0


def _framed(
    scene: Scene,
    centres: Array,
    sizes: Array,
    edges: list[Array],
    *,
    curved: bool,
    key_width: float,
) -> Drawing:
    """Everything moved beside the origin, with the key below."""
    points = np.vstack([centres - sizes / 2, centres + sizes / 2, *edges])
    low, high, key = points.min(axis=0), points.max(axis=0), np.zeros((0, 2))
    if scene.key:
        rows, column = _key_shape(scene, key_width)
        across, down = np.divmod(np.arange(len(scene.key)), rows)
        middle, half = (low[0] + high[0]) / 2, (column * (across[-1] + 1) - _KEY_GAP) / 2
        baselines = low[1] - _KEY_GAP - scene.font_size * (0.85 + LEADING * down)
        key = np.column_stack([middle - half + column * across, baselines])
        low = np.array([min(low[0], middle - half), low[1] - _key_height(scene, key_width)])
        high[0] = max(high[0], middle + half)
    origin = low - _MARGIN
    width, height = (high + _MARGIN - origin).tolist()
    moved = [edge - origin for edge in edges]
    return Drawing(scene, width, height, centres - origin, sizes, moved, curved, key - origin)
