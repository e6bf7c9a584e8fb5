"""Which way up a shape is drawn, and whether it then looks like a wall. All of it holds at any scale."""

import math

import numpy as np
import shapely
from shapely import Polygon

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.outline import section_from_outline
from rw_bim.model.section import Section
from rw_bim.readers.dxf.drawn.sketch import Floats, edges_of, lengths, size_of

QUARTER = math.pi / 2
TRIAL_HEIGHT = 4000.0  # mm, given to a shape whose scale is not yet known
DEEPEST_GROOVE = 30.0  # mm; it lies within the cover
_MOST_GROOVE_CORNERS = 6
_PARALLEL = math.radians(0.6)
_TRUE = math.radians(0.04)
_ASKEW = 1.5e-3  # of the size: how far off level or plumb a careless line may end


def tilt_of(polygon: Polygon) -> float:
    """The angle, within ±45°, of the axes that its edges follow.

    A shape with both level and plumb edges is upright, even if its underside slopes.
    """
    edges = edges_of(polygon)
    sizes = lengths(edges)
    edges, sizes = edges[sizes > 0.01 * sizes.max()], sizes[sizes > 0.01 * sizes.max()]
    angles = np.arctan2(edges[:, 1, 1] - edges[:, 0, 1], edges[:, 1, 0] - edges[:, 0, 0])
    on_axis = np.abs(_off_axis(angles)) < _TRUE
    level = np.abs(np.sin(angles)) < 0.5
    if min(sizes[on_axis & level].sum(), sizes[on_axis & ~level].sum()) > 0.02 * sizes.sum():
        return 0.0
    apart = angles[:, None] - angles
    follows = np.abs(_off_axis(apart)) < _PARALLEL
    # Of a battered face and the underside, the underside is the one with other edges square or parallel.
    best = int(np.argmax(follows @ np.sqrt(sizes) * np.minimum(follows.sum(axis=1), 2)))
    offsets, weights = _off_axis(angles[follows[best]] - angles[best]), sizes[follows[best]]
    order = np.argsort(offsets)
    median = offsets[order][np.searchsorted(np.cumsum(weights[order]), weights.sum() / 2)]
    tilt = float(_off_axis(angles[best] + median))
    return 0.0 if abs(tilt) < _TRUE else tilt


def _off_axis(angles: Floats) -> Floats:
    return np.asarray((angles + QUARTER / 2) % QUARTER - QUARTER / 2)


def squared(polygon: Polygon) -> tuple[Polygon, float]:
    """With edges that are all but level or plumb made so, and the farthest that a corner moved."""
    size = size_of(polygon)
    ring = shapely.get_coordinates(shapely.get_exterior_ring(polygon.simplify(_ASKEW * size / 20)))[:-1]
    run = np.abs(np.roll(ring, -1, axis=0) - ring)
    trued = ring.copy()
    for axis in (0, 1):
        straight = run[:, axis] <= np.minimum(_ASKEW * size, 0.03 * run[:, 1 - axis])
        group = np.concatenate([[0], np.cumsum(~straight[:-1])])
        if straight[-1]:
            group[group == group[-1]] = 0
        trued[:, axis] = (np.bincount(group, ring[:, axis]) / np.maximum(np.bincount(group), 1))[group]
    result = Polygon(trued)
    return (result, float(np.abs(trued - ring).max())) if result.is_valid else (polygon, 0.0)


def without_grooves(polygon: Polygon, deepest: float) -> Polygon:
    """With each small notch in a straight face filled."""
    ring = shapely.get_coordinates(polygon.exterior)[:-1].tolist()
    if (lengths(edges_of(polygon)) < 4 * deepest).sum() < 2:
        return polygon
    for count in range(3, _MOST_GROOVE_CORNERS):
        index = 0
        while index < len(ring) >= count + 4:
            before, *notch, after = (ring[(index + step) % len(ring)] for step in range(-1, count + 1))
            index += 1
            if math.dist(notch[0], notch[-1]) > 4 * deepest:
                continue
            offsets = shapely.distance(shapely.LineString([before, after]), shapely.points(notch))
            middle = shapely.centroid(shapely.multipoints(notch))
            if max(offsets[[0, -1]]) < 1 < max(offsets) <= deepest and not polygon.contains(middle):
                ring = [point for point in ring if point not in notch]
    filled = Polygon(ring)
    return filled if filled.is_valid and filled.area > polygon.area + 1 else polygon


def trial_section(polygon: Polygon) -> Section | None:
    """The section that the shape would be at `TRIAL_HEIGHT`."""
    _, bottom, _, top = polygon.bounds
    scaled = shapely.transform(squared(polygon)[0], lambda points: points * TRIAL_HEIGHT / (top - bottom))
    try:
        return section_from_outline(without_grooves(scaled, 2 * DEEPEST_GROOVE))[0]
    except UnsupportedError:
        return None


def is_wall_like(polygon: Polygon) -> bool:
    """Whether it is wide at the foot and narrow above, be it a section that we can check or not."""
    left, bottom, right, top = polygon.bounds
    width, height = right - left, top - bottom
    if not 0.12 * height <= width <= 4 * height:
        return False
    edges = edges_of(polygon)
    foot = edges[edges[:, 0, 1] <= bottom + 0.5 * height, 0, 0]
    upper = [crossings(edges, bottom + share * height) for share in (0.67, 0.87)]
    return bool(
        np.ptp(foot) >= 0.8 * width
        and all(len(xs) in (2, 4) for xs in upper)
        and 0.01 * height < min(np.diff(xs)[::2].sum() for xs in upper) <= 0.8 * width
    )


def crossings(edges: Floats, level: float) -> Floats:
    """The x of each edge that crosses a level, rising."""
    (x1, y1), (x2, y2) = edges[(edges[:, 0, 1] <= level) != (edges[:, 1, 1] <= level)].transpose(1, 2, 0)
    return np.sort(x1 + (x2 - x1) * (level - y1) / (y2 - y1))


def fullness(polygon: Polygon) -> float:
    """Its share of the rectangle round it: about 0.25 for a cantilever, over 0.5 for a gravity wall."""
    left, bottom, right, top = polygon.bounds
    return polygon.area / ((right - left) * (top - bottom))
