"""Joins a stem whose outline is drawn in two parts, below and above a pipe."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon, STRtree

from rw_bim.readers.dxf.drawn.sketch import Floats, lengths
from rw_bim.readers.dxf.shapes.pieces import Piece

_GAP = 0.08, 0.7  # of the stem's thickness
_IN_LINE = 0.02  # likewise
_MOST_CORNERS = 40
_MOST_PIPES = 6


def bridged(pieces: list[Piece]) -> list[Piece]:
    """Only an upright stem that is one shape with its base."""
    tree = STRtree([piece.polygon for piece in pieces])
    polygons = tree.geometries
    has_foot = shapely.area(polygons) < 0.95 * shapely.area(shapely.convex_hull(polygons))
    joined = list(pieces)
    for index in np.flatnonzero(has_foot & (shapely.get_num_coordinates(polygons) < _MOST_CORNERS)).tolist():
        for _ in range(_MOST_PIPES):
            if (whole := next(_continued(joined[index], pieces, tree), None)) is None:
                break
            joined[index] = whole
    return joined


def _continued(lower: Piece, pieces: list[Piece], tree: STRtree) -> Iterator[Piece]:
    if (top := _end(lower.polygon, 1)) is None:
        return
    width = top[2, 0] - top[1, 0]
    near = tree.query(shapely.LineString(top[1:3]), "dwithin", _GAP[1] * width)
    for upper in sorted(
        (pieces[index] for index in near), key=lambda piece: (piece.source, -piece.polygon.area)
    ):
        foot = _end(upper.polygon, -1) if upper.layers & lower.layers else None
        if foot is None or upper.polygon.area < width**2:
            continue
        gaps = foot[1:3, 1] - top[1:3, 1]
        faces = (top[0], top[1], foot[1], foot[0]), (top[3], top[2], foot[2], foot[3])
        is_in_line = all(
            shapely.distance(shapely.LineString([a, d]), shapely.points([b, c])).max() < _IN_LINE * width
            for a, b, c, d in faces
        )
        if is_in_line and gaps.min() > _GAP[0] * width and np.ptp(gaps) < _IN_LINE * width:
            pipe = Polygon([top[1], top[2], foot[2], foot[1]])
            whole = shapely.union_all([lower.polygon, pipe, upper.polygon])
            if isinstance(whole, Polygon):
                yield replace(lower, polygon=whole, strokes=lower.strokes + upper.strokes, is_bridged=True)


def _end(polygon: Polygon, upwards: int) -> Floats | None:
    """From left to right, the four corners of the top or bottom edge and of the steep faces beside it."""
    ring = shapely.get_coordinates(shapely.get_exterior_ring(polygon.simplify(1e-5 * polygon.length)))[:-1]
    if len(ring) < 4:
        return None
    first = int(np.argmax(upwards * (ring[:, 1] + np.roll(ring[:, 1], -1))))
    corners = ring[np.arange(first - 1, first + 3) % len(ring)]
    edges = np.stack([corners[:-1], corners[1:]], axis=1)
    steep = np.abs(edges[:, 1, 1] - edges[:, 0, 1]) / lengths(edges)
    if min(steep[0], steep[2]) < 0.95 or steep[1] > 0.35:
        return None
    return corners if corners[1, 0] < corners[2, 0] else corners[::-1]
