"""Solids as the edges of their plane faces, which is all that a plane cut needs."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import cast

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon
from shapely.errors import GEOSException
from shapely.geometry.base import BaseGeometry

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.section import Point

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Line = tuple[Point, Point]

_ON_PLANE = 0.01  # mm
_STRAIGHT = 0.2  # mm by which a point may miss the line of its neighbours and be dropped
_WELD = 0.5  # mm; the grid on which faces that share no points are made to meet
_SPECK = 25.0  # mm²


@dataclass(frozen=True, eq=False)
class Solid:
    """Points in mm. Each row of `edges` is start, end and face; a face's edges close, in any sense."""

    points: Floats
    edges: Ints

    def placed(self, matrix: Floats) -> "Solid":
        return Solid(self.points @ matrix[:3, :3].T + matrix[:3, 3], self.edges)


def from_faces(points: Floats, faces: Iterable[Iterable[Sequence[int]]]) -> Solid:
    """Each face is its outer loop and any inner ones, as indices."""
    rows = [
        (loop[corner - 1], index, number)
        for number, loops in enumerate(faces)
        for loop in loops
        for corner, index in enumerate(loop)
    ]
    return _compact(points, np.array(rows, dtype=np.intp).reshape(-1, 3))


def from_triangles(points: Floats, triangles: Ints) -> Solid:
    faces = np.repeat(np.arange(len(triangles)), 3)
    return _compact(points, np.column_stack([triangles.ravel(), triangles[:, (1, 2, 0)].ravel(), faces]))


def _compact(points: Floats, edges: Ints) -> Solid:
    """Without the points that no edge uses: several solids may share one list."""
    if len(edges) == 0 or edges.min() < 0:
        raise ValueError("a solid has no faces, or an index below 1")
    used = np.zeros(len(points), dtype=bool)
    used[edges[:, 0]] = True
    if used.all():
        return Solid(points, edges)
    renumbered = np.cumsum(used) - 1
    return Solid(points[used], np.column_stack([renumbered[edges[:, :2]], edges[:, 2]]))


def prism(loops: Sequence[Floats], ends: Sequence[Floats], sweep: Floats) -> Solid:
    """Loops in the plane z = 0, swept along a vector, on which way they turn into `ends`."""
    flat = np.concatenate([*loops, *ends])
    points = np.zeros((len(flat), 3))
    points[:, :2] = flat
    points[len(flat) // 2 :] += sweep
    return Solid(points, _prism_edges(tuple(map(len, loops))))


@lru_cache(maxsize=256)
def _prism_edges(sizes: tuple[int, ...]) -> Ints:
    count, first, rows = sum(sizes), 0, []
    for size in sizes:
        for a, b in pairwise((*range(first, first + size), first)):
            c, d, side = b + count, a + count, a + 2
            rows += [(a, b, 0), (d, c, 1), (a, b, side), (b, c, side), (c, d, side), (d, a, side)]
        first += size
    return np.array(rows, dtype=np.intp)


def clipped(solid: Solid, normal: Floats, offset: float) -> Solid | None:
    """The part where point · normal ≤ offset, if any."""
    heights = solid.points @ normal - offset
    if heights.min() > -_WELD:
        return None
    if heights.max() < _WELD:
        return solid
    # Points on the plane count as beyond it, so that no face lies in the plane beside the new one.
    kept = heights < -_ON_PLANE
    whole = solid.edges[kept[solid.edges[:, 0]] & kept[solid.edges[:, 1]]]
    crossing = solid.edges[kept[solid.edges[:, 0]] != kept[solid.edges[:, 1]]]
    inner, outer = np.where(kept[crossing[:, 0]], crossing[:, :2].T, crossing[:, 1::-1].T)
    share = np.minimum(heights[inner] / (heights[inner] - heights[outer]), 1)[:, None]
    new = solid.points[inner] + share * (solid.points[outer] - solid.points[inner])
    by_face = defaultdict(list)
    for number, face in enumerate(crossing[:, 2].tolist()):
        by_face[face].append(number)
    cap, count = int(solid.edges[:, 2].max()) + 1, len(solid.points)
    rows = np.column_stack([inner, count + np.arange(len(new)), crossing[:, 2]]).tolist()
    for face, numbers in by_face.items():
        if len(numbers) > 2:
            along = int(np.ptp(new[numbers], axis=0).argmax())
            numbers = [numbers[place] for place in new[numbers, along].argsort()]
        for a, b in zip(numbers[::2], numbers[1::2], strict=True):
            rows += [(count + a, count + b, face), (count + b, count + a, cap)]
    edges = np.concatenate([whole, np.array(rows, dtype=np.intp).reshape(-1, 3)])
    used, renumbered = np.unique(edges[:, :2], return_inverse=True)
    points = np.concatenate([solid.points, new])[used]
    return Solid(points, np.column_stack([renumbered.reshape(-1, 2), edges[:, 2]]))


def cut_lines(solid: Solid, axis: int, position: float) -> list[Line]:
    """Where the faces cross a plane, in the other two coordinates."""
    below = (solid.points[:, axis] < position)[solid.edges[:, :2]]
    crossing = solid.edges[below[:, 0] != below[:, 1]]
    u, v = (other for other in range(3) if other != axis)
    by_face = defaultdict(list)
    for (a, b), face in zip(solid.points[crossing[:, :2]].tolist(), crossing[:, 2].tolist(), strict=True):
        if a[axis] > b[axis]:  # the same sums for both faces of an edge give the very same point
            a, b = b, a
        share = (position - a[axis]) / (b[axis] - a[axis])
        by_face[face].append((a[u] + share * (b[u] - a[u]), a[v] + share * (b[v] - a[v])))
    lines: list[Line] = []
    for points in by_face.values():
        if len(points) == 2:
            lines.append((points[0], points[1]))
            continue
        spans = np.ptp(points, axis=0)
        points.sort(key=None if spans[0] > spans[1] else lambda point: point[1])
        lines += zip(points[::2], points[1::2], strict=False)
    return lines


def cut(solids: Iterable[Solid], axis: int, position: float) -> list[Polygon]:
    """The solids' sections, which may touch or overlap. Raises UnsupportedError for an open surface."""
    polygons: list[Polygon] = []
    loose: list[Line] = []
    for solid in solids:
        lines = cut_lines(solid, axis, position)
        ring = _single_ring(lines)
        if ring is None:
            found, closed = _enclosed(lines) if len(lines) > 2 else ([], False)
            closed = closed and bool(found)
            polygons += found if closed else []
            loose += [] if closed else lines
        elif len(ring) > 2:
            polygon = shapely.polygons(ring)
            polygons += [polygon] if len(ring) == 4 and polygon.is_valid else _mended(polygon)
    if loose:  # one skin in several items
        found, closed = _enclosed(loose)
        if not closed:
            raise UnsupportedError("its surface is not closed")
        polygons += found
    return polygons


def _mended(polygon: Polygon) -> list[Polygon]:
    return [polygon] if polygon.is_valid else pieces(shapely.make_valid(polygon))


def _single_ring(lines: list[Line]) -> list[Point] | None:
    """The corners, where the lines make exactly one ring: by far the commonest case."""
    ends = defaultdict(list)
    for a, b in lines:
        if a != b:
            ends[a].append(b)
            ends[b].append(a)
    if not ends or any(len(others) != 2 for others in ends.values()):
        return None
    first = previous = next(iter(ends))
    ring, point = [first], ends[first][0]
    while point != first:
        ring.append(point)
        a, b = ends[point]
        previous, point = point, b if a == previous else a
    # Points on a straight edge go first, or one that lies just beside a corner would be kept in its place.
    return _corners(_corners(ring, _ON_PLANE / 10), _STRAIGHT) if len(ring) == len(ends) else None


def _corners(ring: list[Point], slack: float) -> list[Point]:
    kept: list[Point] = []
    for index, (x, y) in enumerate(ring):
        x1, y1 = kept[-1] if kept else ring[-1]
        x2, y2 = ring[index + 1] if index + 1 < len(ring) else (kept or ring)[0]
        area = (x - x1) * (y2 - y1) - (y - y1) * (x2 - x1)
        if area * area > slack * slack * ((x2 - x1) ** 2 + (y2 - y1) ** 2):
            kept.append((x, y))
    return kept


def _enclosed(lines: list[Line]) -> tuple[list[Polygon], bool]:
    """What the lines enclose, voids left out, and whether they have no loose ends."""
    noded = shapely.union_all(shapely.linestrings(np.array(lines)), grid_size=_ON_PLANE)
    enclosed, _, dangles, _ = shapely.polygonize_full(shapely.get_parts(noded))
    found = cast(BaseGeometry, enclosed)
    if shapely.length(dangles) > _WELD:
        skin = shapely.buffer(noded, _WELD, cap_style="square", join_style="mitre")
        inside = [Polygon(ring) for part in pieces(skin) for ring in part.interiors]
        found = shapely.GeometryCollection([part.buffer(_WELD, join_style="mitre") for part in inside])
        if noded.difference(found.buffer(4 * _WELD)).length > 20 * _WELD:
            return [], False
    faces = pieces(found)
    voids = [Polygon(ring) for face in faces for ring in face.interiors]
    filled = [face for face in faces if not any(void.covers(face) for void in voids)]
    return [part for face in filled for part in pieces(face.simplify(_STRAIGHT))], True


def pieces(shape: shapely.Geometry) -> list[Polygon]:
    if isinstance(shape, Polygon):
        return [shape] if shape.area > _SPECK else []
    if isinstance(shape, shapely.MultiPolygon | shapely.GeometryCollection):
        return [piece for part in shape.geoms for piece in pieces(part)]
    return []


def fused(polygons: Sequence[Polygon], gap: float) -> list[Polygon]:
    """The union, with joints up to `gap` wide closed."""
    if len(polygons) < 2:
        return list(polygons)
    grown = shapely.buffer(polygons, gap / 2, join_style="mitre", mitre_limit=20)
    try:
        whole = shapely.union_all(grown)
    except GEOSException:  # edges that all but coincide; on a grid they do
        whole = shapely.union_all(grown, grid_size=_ON_PLANE)
    return pieces(shapely.buffer(whole, -gap / 2, join_style="mitre", mitre_limit=20))
