"""From a scene to a drawing: a frame that fits the page, the places in it, and the edges."""

from __future__ import annotations

import math

import numpy as np

from ...support.integers import Array
from ..lengths import PT, in_pt
from .lanes import ROOM_OUTSIDE, in_lanes
from .layouts import LAYOUTS
from .layouts.diamonds import with_diamonds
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
_TIGHT_GAP = 6.0  # A diagram is squeezed so far if it then fits a page.
_MOST_GAP_ON_A_PAGE = 48
_MOST_GAP = 60
_GAP_AN_EDGE = 10.0  # of those between two levels. More height would help none to be traced.

# The shape of a slim diagram, as the run of its slanted edges over their rise.
_SLIM = 4  # edges between two levels, at most
_STEEPEST = 0.6
_SLANT = 0.8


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
    frame, allowed, notes_width = _frame(scene, plan, rows, room, width, height)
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
    is_slim = _most_edges(plan.level, frame.edges) <= _SLIM
    is_a_lattice = scene.graded or scene.classes is not None
    if is_slim and is_a_lattice and layout == "symmetric":
        x = with_diamonds(x, frame, allowed)
    if is_slim or width is not None or frame.width >= _PAGE_WIDTH:
        x = x - (x.min() + x.max()) / 2
        stretch = _stretch_that_fills(x, room[:, 0], allowed)
        if is_slim or frame.width < allowed:
            stretch = min(stretch, _stretch_that_slants(x, frame))
        x = x * stretch
    for row in rows:
        row = row[np.argsort(x[row], kind="stable")]
        x[row] = _without_overlaps(x[row], room[row, 0], allowed)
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
) -> tuple[Frame, float, float]:
    """The width and the heights in which the layout works, the width that the diagram may take,
    and that of the notes. A size that is given is used only as far as it helps."""
    edges = scene.edge_array
    outside = ROOM_OUTSIDE if _is_pictured(scene) else _OUTSIDE
    roomy, tight = _wanted_widths(room[:, 0], rows, plan.level[edges])
    if width is not None:
        allowed = width - 2 * MARGIN - outside
        notes_width = allowed
        inner = min(roomy, allowed)
    else:
        inner = min(roomy, _PAGE_WIDTH) if tight < PAGE[0] else tight * 1.15
        allowed = max(inner, _PAGE_WIDTH)
        notes_width = max(allowed, least_width(scene))
    if plan.rigid:
        inner = allowed

    bands = np.array([room[row, 1].max(initial=0) for row in rows])
    if plan.rigid:
        bands[:] = bands.max()
    taken = bands.sum() + notes_height(scene, notes_width) + 2 * MARGIN
    gaps = max(1, len(rows) - 1)
    gap = _natural_gap(scene, taken, gaps, inner)
    most_edges = _most_edges(plan.level, edges)
    is_slim = most_edges <= _SLIM and not plan.rigid
    if height is not None:
        helpful = _roomy_gap(scene, gaps, inner)
        if not is_slim:
            helpful = max(helpful, _GAP_AN_EDGE * most_edges)
        gap = min(helpful, (height - taken) / gaps)
    if is_slim and inner < roomy:  # The diamonds are narrow, and so must be low.
        run = (inner - room[:, 0].max()) / max(2, most_edges)
        gap = min(gap, max(_TIGHT_GAP, run / _STEEPEST - _rise_within(scene, bands)))

    least = max(room[row, 0].sum() + _LEAST_BETWEEN * (len(row) - 1) for row in rows)
    if inner < least or notes_width < least_width(scene) or gap < _LEAST_GAP:
        least = max(least, least_width(scene))
        raise DoesNotFit(least + 2 * MARGIN + outside, taken + _LEAST_GAP * gaps)
    below = np.full(len(rows), gap)
    if scene.graded and not plan.rigid and len(edges) > _FEW_EDGES:
        below[1:] = _shared_out(gap, np.bincount(plan.level[edges[:, 0]], minlength=gaps))
    y = (np.cumsum(bands + below) - bands / 2)[plan.level]
    reach = _reach(scene, room, plan.rigid)
    return Frame(y, room, reach, edges, inner), allowed, notes_width


def _most_edges(level: Array, edges: Array) -> int:
    """The greatest number of edges that run between two neighbouring levels."""
    starting = np.bincount(level[edges[:, 0]], minlength=level.max() + 1)
    ending = np.bincount(level[edges[:, 1]], minlength=level.max() + 1)
    return int(np.cumsum(starting - ending).max())


def _rise_within(scene: Scene, bands: Array) -> float:
    """What the nodes add to the rise of an edge. One between boxes ends at their outlines."""
    return 0 if scene.frame == "box" else float(bands.mean())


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


def _wanted_widths(widths: Array, rows: list[Array], spans: Array) -> tuple[float, float]:
    """For the fullest level with the edges that pass it: ample room, and just enough."""
    passing = np.array([((spans[:, 0] < i) & (spans[:, 1] > i)).sum() for i in range(len(rows))])
    labels, many = np.array([(widths[row].sum(), len(row)) for row in rows]).T
    roomy = (labels + _ROOMY_NODE * many + _ROOMY_EDGE * passing).max()
    tight = (labels + _TIGHT_NODE * many + _TIGHT_EDGE * passing).max()
    return float(roomy), float(tight)


def _roomy_gap(scene: Scene, gaps: int, width: float) -> float:
    """The space between levels. A wide diagram gets more, so that its edges stay steep."""
    if scene.frame == "box":
        return max(22, width / 9)
    return max(26, 1.6 * width / gaps - 10)


def _natural_gap(scene: Scene, taken: float, gaps: int, width: float) -> float:
    """The space between levels, if no height is given."""
    roomy = _roomy_gap(scene, gaps, width)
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


def _stretch_that_fills(x: Array, widths: Array, room: float) -> float:
    moved = abs(x) > 0.01
    return float(min((room - widths[moved]) / 2 / abs(x[moved]), default=1))


def _stretch_that_slants(x: Array, frame: Frame) -> float:
    """The factor that gives the diamonds their shape. It moves no nodes closer together."""
    lower, upper = frame.edges.T
    runs = abs(x[upper] - x[lower])
    rises = frame.y[upper] - frame.reach[upper] - frame.y[lower] - frame.reach[lower]
    slants = (runs / rises)[runs > 1]
    return max(1, _SLANT / float(np.median(slants))) if len(slants) else 1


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
