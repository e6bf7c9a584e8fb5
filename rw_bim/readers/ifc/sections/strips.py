"""The straight walls in one solid that turns or branches in plan, as an abutment does with its wings."""

import math
from itertools import combinations, pairwise

import shapely
from shapely import Polygon

from rw_bim.model.section import Point
from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.geometry.mesh import cut, fused
from rw_bim.readers.ifc.sections.axis import JOINT, Axis, Leg

_SHORTEST, _THINNEST, _THICKEST = 1000.0, 140.0, 3500.0  # mm
_OPPOSITE = -math.cos(math.radians(10))
_MOST_SIDES = 300


def find_strips(element: Element) -> list[Axis]:
    """Each lies between two faces of the plan, taken low down. The corners between them belong to none."""
    level = element.low[2] + 0.3 * element.height + 0.37
    strips: list[Axis] = []
    for plan in fused(cut(element.solids, 2, level), 2 * JOINT):
        taken: list[Polygon] = []
        for axis in sorted(_between_faces(plan), key=lambda axis: -axis.length / axis.thickness):
            line = shapely.LineString(axis.points)
            area = line.buffer(axis.thickness / 2, cap_style="flat")
            is_solid = area.difference(plan).area < 0.1 * area.area
            if is_solid and all(area.intersection(other).area < 0.1 * area.area for other in taken):
                taken.append(area)
                strips.append(axis)
    return sorted(strips, key=lambda axis: (-round(axis.length), axis.points))


def _between_faces(plan: Polygon) -> list[Axis]:
    tidy = shapely.orient_polygons(plan.simplify(JOINT))
    rings = [shapely.get_coordinates(ring).tolist() for ring in shapely.get_rings(tidy)]
    faces = [
        Leg((a[0], a[1]), ((b[0] - a[0]) / length, (b[1] - a[1]) / length), length)
        for ring in rings
        for a, b in pairwise(ring)
        if (length := math.dist(a, b)) >= _SHORTEST
    ]
    faces = sorted(faces, key=lambda face: -face.length)[:_MOST_SIDES]
    return [axis for pair in combinations(faces, 2) if (axis := _strip(*pair))]


def _strip(face: Leg, other: Leg) -> Axis | None:
    """The solid lies to the left of each face."""
    (east, north), (x0, y0) = face.along, face.start
    if east * other.along[0] + north * other.along[1] > _OPPOSITE:
        return None
    ends = [(x - x0, y - y0) for x, y in (other.at(other.length), other.start)]
    (first, near), (last, far) = [(x * east + y * north, y * east - x * north) for x, y in ends]
    start, end = max(first, 0), min(last, face.length)
    widths = [near + (far - near) * (at - first) / (last - first) for at in (start, end)]
    width = sum(widths) / 2
    if min(widths) < _THINNEST or width > _THICKEST or end - start < max(_SHORTEST, 1.2 * width):
        return None

    def middle(station: float) -> Point:
        x, y = face.at(station)
        return x - north * width / 2, y + east * width / 2

    return Axis((middle(start), middle(end)), width, alone=False)


def inner_side(axis: Axis, others: list[Axis]) -> int:
    """The side (1 is right) to which the other walls of a U or an L lie; 0 where they lie on both."""
    leg = axis.leg_at(axis.length / 2)
    (x0, y0), (east, north) = leg.start, leg.along
    middles = [shapely.LineString(other.points).centroid for other in others]
    offsets = [(at.x - x0) * north - (at.y - y0) * east for at in middles]
    reach = axis.thickness / 2 + _THINNEST
    return (max(offsets, default=0) > reach) - (min(offsets, default=0) < -reach)
