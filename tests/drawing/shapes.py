"""The shapes in a diagram's SVG, measured without the package's help."""

import re
from xml.etree import ElementTree

import numpy as np

SVG = "{http://www.w3.org/2000/svg}"


def groups(svg, kind):
    return [g for g in ElementTree.fromstring(svg).iter(f"{SVG}g") if g.get("class") == kind]


def boxes(svg):
    """The centres and the half sizes of the nodes, with y downward."""
    keys = "x", "y", "width", "height"
    rects = np.array([[g.find(f"{SVG}rect").get(k) for k in keys] for g in groups(svg, "node")])
    rects = rects.astype(float)
    return rects[:, :2] + rects[:, 2:] / 2, rects[:, 2:] / 2


def lines(svg):
    """The corners of each edge, by the numbers of its ends. A curve gets many."""
    found = {}
    for group in groups(svg, "edge"):
        path = group.find(f"{SVG}path").get("d")
        points = np.array(re.findall(r"-?[\d.]+", path), float).reshape(-1, 2)
        if "C" in path:
            t = np.linspace(0, 1, 12, endpoint=False)[:, None]
            weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
            cubics = [weights @ points[i : i + 4] for i in range(0, len(points) - 1, 3)]
            points = np.vstack([*cubics, points[-1:]])
        found[tuple(map(int, re.findall(r"\d+", group.get("id"))))] = points
    return found


def crossings(svg):
    """How often two edges without a common end cross."""
    edges = [(set(ends), points[::-1]) for ends, points in lines(svg).items()]
    total = 0
    for i, (ends, one) in enumerate(edges):
        for other_ends, other in edges[:i]:
            top, bottom = max(one[0, 1], other[0, 1]), min(one[-1, 1], other[-1, 1])
            if top < bottom and not ends & other_ends:
                ys = np.unique(np.r_[one[:, 1], other[:, 1]].clip(top, bottom))
                x1, x2 = (np.interp(ys, line[:, 1], line[:, 0]) for line in (one, other))
                total += np.count_nonzero(np.diff(np.sign((x1 - x2)[x1 != x2])))
    return total
