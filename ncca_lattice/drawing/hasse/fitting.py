"""From a scene to a drawing: a frame that fits the page, the places in it, and the edges."""

from __future__ import annotations

import math

import numpy as np

from ...support.integers import Array
from ..lengths import PT, in_pt
from .lanes import ROOM_OUTSIDE, in_lanes
from .layouts import LAYOUTS
from .layouts.plan import Frame, Plan
from .notes import least_width, notes_height, with_notes
from .own_places import Places, at_places
from .routing import obstructed, routes
from .scene import MARGIN, Drawing, Scene
from .sizes import PAGE, DoesNotFit, node_sizes

_PAGE_WIDTH = PAGE[0] - 2 * MARGIN
_OUTSIDE = 3.0  # for edges that go around the outermost labels
_MOST_ATTEMPTS = 20
_FEW_EDGES = 120
_LEAST_BETWEEN = 3.0  # two neighbours on a level

# The space that a level would like, and the least with which it still reads well.
_ROOMY_NODE = 34  # beside each node
_ROOMY_EDGE = 16  # for each edge that passes
_TIGHT_NODE = 10
_TIGHT_EDGE = 2.2

# The space between two levels.
_LEAST_GAP = 2.0  # Any less is refused.
_TIGHT_GAP = 7.0  # A diagram is squeezed so far if it then fits a page.
_MOST_GAP_ON_A_PAGE = 48
_MOST_GAP = 60


def fitted(
    scene: Scene, layout: str | Places, width: float | None, height: float | None
) -> Drawing:
    """The drawing, within a width and a height if they are given, and else on a page if it can.

    A refusal names a size that has been tried. More width may break the key elsewhere, and more
    height may move the nodes, so the first guess need not work.
    """
    try:
        return _fitted(scene, layout, width, height)
    except DoesNotFit as error:
        needed = error.size
    size = (width or needed[0], height or needed[1])
    for attempt in range(_MOST_ATTEMPTS):
        slack = 1.01 + attempt / 20
        width, height = (
            PT * in_pt(have if need <= have else need * slack)
            for have, need in zip(size, needed, strict=True)
        )
        size = width, height
        try:
            _fitted(scene, layout, width, height)
            break
        except DoesNotFit as error:
            needed = error.size
    raise DoesNotFit(*size)


def _fitted(
    scene: Scene, layout: str | Places, width: float | None, height: float | None
) -> Drawing:
    if not scene.nodes:
        return Drawing(scene, 2 * MARGIN, 2 * MARGIN, np.zeros((0, 2)), np.zeros((0, 2)), [], [])
    if not isinstance(layout, str):
        return at_places(scene, layout, width, height)
    sizes = node_sizes(scene)
    plan = LAYOUTS[layout](scene, sizes)
    rows = [np.flatnonzero(plan.level == i) for i in range(plan.level.max() + 1)]
    room = _room(scene, plan, sizes)
    frame, notes_width = _frame(scene, plan, rows, room, width, height)
    x = plan.places(frame)

    if plan.rigid:
        centres = np.column_stack([x, frame.y])
        zoom = _zoom_that_clears(centres, frame)
        drawing = placed(scene, zoom * centres, notes_width, to_centres=True)
        if (
            drawing.width > (width or math.inf) + 0.01
            or drawing.height > (height or math.inf) + 0.01
        ):
            raise DoesNotFit(drawing.width, drawing.height)
        return drawing
    if width is not None or frame.width >= _PAGE_WIDTH:
        x = _stretched(x, room[:, 0], frame.width)
    for row in rows:
        row = row[np.argsort(x[row], kind="stable")]
        x[row] = _without_overlaps(x[row], room[row, 0], frame.width)
    return placed(scene, np.column_stack([x, frame.y]), notes_width, width or math.inf)


def _room(scene: Scene, plan: Plan, sizes: Array) -> Array:
    """A node takes as much room as its mirror image, so that the picture stays symmetric."""
    if not plan.mirror:
        return sizes
    room = np.maximum(sizes, sizes[list(plan.mirror)])
    if any(node.inset and node.inset.polygons for node in scene.nodes):
        room[:, 1] = sizes[:, 1]  # Plots differ too much in height for that.
    return np.asarray(room)


def placed(
    scene: Scene,
    centres: Array,
    notes_width: float = PAGE[0],
    width: float = math.inf,
    *,
    to_centres: bool = False,
) -> Drawing:
    """The drawing with these centres. Its edges keep within the `width`, which lies around 0."""
    sizes = node_sizes(scene)
    reach = _reach(scene, sizes, to_centres)
    if _is_pictured(scene) and obstructed(centres, sizes, reach, scene.edge_array).any():
        edges = in_lanes(centres, sizes, scene.edge_array, width - 2 * MARGIN)
    else:
        edges = routes(centres, sizes, reach, scene.edge_array, scene.are_round)
    for edge in edges:
        edge[:, 0] = edge[:, 0].clip(MARGIN - width / 2, width / 2 - MARGIN)
    return with_notes(Drawing(scene, 0, 0, centres, sizes, edges, []), notes_width)


def _frame(
    scene: Scene,
    plan: Plan,
    rows: list[Array],
    room: Array,
    width: float | None,
    height: float | None,
) -> tuple[Frame, float]:
    """The width and the heights in which the layout works, and the width of the notes."""
    edges = scene.edge_array
    outside = ROOM_OUTSIDE if _is_pictured(scene) else _OUTSIDE
    if width is not None:
        inner = width - 2 * MARGIN - outside
        notes_width = inner
    else:
        inner = _natural_width(room[:, 0], rows, plan.level[edges])
        if plan.rigid:
            inner = max(inner, _PAGE_WIDTH)
        notes_width = max(inner, _PAGE_WIDTH, least_width(scene))

    bands = np.array([room[row, 1].max(initial=0) for row in rows])
    if plan.rigid:
        bands[:] = bands.max()
    taken = bands.sum() + notes_height(scene, notes_width) + 2 * MARGIN
    gaps = max(1, len(rows) - 1)
    if height is None:
        gap = _natural_gap(scene, taken, gaps, inner)
    else:
        gap = (height - taken) / gaps

    least = max(room[row, 0].sum() + _LEAST_BETWEEN * (len(row) - 1) for row in rows)
    if inner < least or notes_width < least_width(scene) or gap < _LEAST_GAP:
        least = max(least, least_width(scene))
        raise DoesNotFit(least + 2 * MARGIN + outside, taken + _LEAST_GAP * gaps)
    below = np.full(len(rows), gap)
    if scene.graded and not plan.rigid and len(edges) > _FEW_EDGES:
        below[1:] = _shared_out(gap, np.bincount(plan.level[edges[:, 0]], minlength=gaps))
    y = (np.cumsum(bands + below) - bands / 2)[plan.level]
    return Frame(y, room, _reach(scene, room, plan.rigid), edges, inner), notes_width


def _shared_out(mean: float, edges: Array) -> Array:
    """Gaps with this mean. Each gets more by the number of its edges, which then run steeper."""
    return np.asarray(_LEAST_GAP + (mean - _LEAST_GAP) * (edges + 2) / (edges + 2).mean())


def _is_pictured(scene: Scene) -> bool:
    return any(node.inset for node in scene.nodes)


def _reach(scene: Scene, sizes: Array, to_centres: bool) -> Array:
    """Edges end at the top and the bottom of a box of text, and otherwise aim at the centre."""
    is_boxed = np.array(
        [scene.frame == "box" and bool(x.lines) and not x.inset for x in scene.nodes]
    )
    return np.where(is_boxed & (not to_centres), sizes[:, 1] / 2, 0)


def _natural_width(widths: Array, rows: list[Array], spans: Array) -> float:
    """Room for the fullest level with the edges that pass it. A page's width if that will do."""
    passing = np.array([((spans[:, 0] < i) & (spans[:, 1] > i)).sum() for i in range(len(rows))])
    labels, many = np.array([(widths[row].sum(), len(row)) for row in rows]).T
    roomy = (labels + _ROOMY_NODE * many + _ROOMY_EDGE * passing).max()
    tight = (labels + _TIGHT_NODE * many + _TIGHT_EDGE * passing).max()
    return float(min(roomy, _PAGE_WIDTH) if tight < PAGE[0] else tight * 1.15)


def _natural_gap(scene: Scene, taken: float, gaps: int, width: float) -> float:
    """The space between levels. A wide diagram gets more, so that its edges stay steep."""
    if scene.frame == "box":
        roomy = max(22, width / 9)
    else:
        roomy = max(26, 1.6 * width / gaps - 10)
    on_a_page = (PAGE[1] - taken) / gaps
    if on_a_page >= _TIGHT_GAP and width < PAGE[0]:
        return min(roomy, _MOST_GAP_ON_A_PAGE, on_a_page)
    return min(roomy, _MOST_GAP)


def _zoom_that_clears(centres: Array, frame: Frame) -> float:
    """How much to enlarge the distances, so that no node lies on another or on a foreign edge."""
    for zoom in 1.1 ** np.arange(60):
        distances = abs(centres[:, None] - centres) * zoom
        overlaps = (distances < (frame.sizes[:, None] + frame.sizes) / 2).all(axis=2).sum()
        if (
            overlaps == len(centres)
            and not obstructed(zoom * centres, frame.sizes, frame.reach, frame.edges).any()
        ):
            return float(zoom)
    raise DoesNotFit(*np.ptp(centres, axis=0) * zoom)


def _stretched(x: Array, widths: Array, room: float) -> Array:
    x = x - (x.min() + x.max()) / 2
    moved = abs(x) > 0.01
    return np.asarray(x * min((room - widths[moved]) / 2 / abs(x[moved]), default=1))


def _without_overlaps(x: Array, widths: Array, room: float) -> Array:
    """The nearest places, in this order, at which no two nodes of a level touch."""
    offsets = np.cumsum(widths + _LEAST_BETWEEN) - widths / 2 - _LEAST_BETWEEN
    slack = room / 2 - offsets[-1] - widths[-1] / 2
    return np.asarray(offsets + np.clip(_ascending(x - offsets), -room / 2, slack))


def _ascending(values: Array) -> list[float]:
    """The nearest ascending sequence in least squares: a descent is replaced by its mean."""
    pools: list[tuple[float, int]] = []
    for mean in values.tolist():
        many = 1
        while pools and pools[-1][0] > mean:
            other, more = pools.pop()
            mean = (mean * many + other * more) / (many + more)
            many = many + more
        pools.append((mean, many))
    return [mean for mean, many in pools for _ in range(many)]
