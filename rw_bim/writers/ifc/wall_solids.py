"""A wall's concrete as solids: extrusions where it is straight and level, otherwise faceted bodies."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

import shapely

from rw_bim.model.section import Chain, Point, Section, from_lowest_left
from rw_bim.model.wall import Opening, Point3, Segment, Wall
from rw_bim.writers.ifc.place import Frame
from rw_bim.writers.ifc.step import Token
from rw_bim.writers.ifc.target import Target

_FAR = 1e9  # mm
_FLAT = 0.001  # mm that a face may be out of plane
_CLEAR = 50.0  # mm by which an opening's box passes each face of the stem


def stem_outlines(section: Section) -> list[Chain]:
    return _outlines(section, section.base_thickness or -_FAR, _FAR)


def base_outlines(section: Section) -> list[Chain]:
    return _outlines(section, -_FAR, section.base_thickness) if section.base_thickness else []


def _outlines(section: Section, low: float, high: float) -> list[Chain]:
    parts = shapely.get_parts(section.polygon.intersection(shapely.box(-_FAR, low, _FAR, high)))
    polygons = [shapely.orient_polygons(part) for part in parts if isinstance(part, shapely.Polygon)]
    return sorted(
        from_lowest_left(tuple((p[0], p[1]) for p in part.exterior.coords[:-1])) for part in polygons
    )


class WallSolids:
    """In the wall's own frame."""

    def __init__(self, target: Target, wall: Wall, context: Token) -> None:
        self._target = target
        self._step = target.step
        self._wall = wall
        self._context = context
        self._frame = Frame(wall)
        self._kinks = list(accumulate(math.dist(*leg) for leg in pairwise(wall.axis)))[:-1]

    def body(self, pieces: Sequence[tuple[Segment, Chain, Chain]]) -> Token:
        """Each piece is a segment with an outline at its start and at its end."""
        if all(a == b and s.end_level is None and not self._kinks_in(s) for s, a, b in pieces):
            solids = [
                self._extrusion(segment, first, segment.start, segment.end) for segment, first, _ in pieces
            ]
            return self._target.representation(self._context, "SweptSolid", solids)
        return self._target.representation(self._context, "Brep", [self._loft(*piece) for piece in pieces])

    def opening(self, opening: Opening) -> Token:
        middle = (opening.start + opening.end) / 2
        segment = min(self._wall.segments, key=lambda s: max(s.start - middle, middle - s.end))
        front, rear = segment.section.front[0][0] - _CLEAR, segment.section.rear[0][0] + _CLEAR
        bottom, top = opening.bottom - segment.level, opening.top - segment.level
        box = ((front, bottom), (rear, bottom), (rear, top), (front, top))
        stations = [opening.start, *(k for k in self._kinks if opening.start < k < opening.end), opening.end]
        solids = [self._extrusion(segment, box, start, end) for start, end in pairwise(stations)]
        return self._target.representation(self._context, "SweptSolid", solids)

    def _kinks_in(self, segment: Segment) -> list[float]:
        return [kink for kink in self._kinks if segment.start - 1 < kink < segment.end + 1]

    def _extrusion(self, segment: Segment, outline: Chain, start: float, end: float) -> Token:
        target, wall = self._target, self._wall
        (east, north), (cos, sin) = wall.frame((start + end) / 2)
        back = (end - start) / 2
        origin = self._frame.point((east - back * cos, north - back * sin, segment.level))
        along, left = self._frame.vector((cos, sin, 0)), self._frame.vector((-sin, cos, 0))
        corners = [target.point((-segment.offset - segment.direction * x, y)) for x, y in outline]
        curve = self._step.share("IfcPolyline", Points=[*corners, corners[0]])
        return self._step.add(
            "IfcExtrudedAreaSolid",
            SweptArea=self._step.share(
                "IfcArbitraryClosedProfileDef", ProfileType=Token(".AREA."), OuterCurve=curve
            ),
            Position=target.axes(origin, along, left),
            ExtrudedDirection=target.direction((0, 0, 1)),
            Depth=target.length(end - start),
        )

    def _loft(self, segment: Segment, first: Chain, last: Chain) -> Token:
        pairs = _paired(first, last)[:: segment.direction]
        inner = [kink for kink in self._kinks if segment.start + 1 <= kink <= segment.end - 1]
        rings = []
        for station in (segment.start, *inner, segment.end):
            share = (station - segment.start) / (segment.end - segment.start)
            outline = [(a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])) for a, b in pairs]
            rings.append(self._ring(segment, outline, station))
        faces = [rings[0], rings[-1][::-1]]
        for near, far in pairwise(rings):
            for index in range(len(pairs)):
                faces += _plane_faces(near[index], near[index - 1], far[index - 1], far[index])
        loops = [list(dict.fromkeys(map(self._target.point, face))) for face in faces]
        shell = self._step.add(
            "IfcClosedShell", CfsFaces=[self._face(loop) for loop in loops if len(loop) > 2]
        )
        return self._step.add("IfcFacetedBrep", Outer=shell)

    def _ring(self, segment: Segment, outline: Sequence[Point], station: float) -> list[Point3]:
        """The outline at a station, mitred if the axis turns there."""
        (east, north), _ = self._wall.frame(station)
        before, after = self._wall.frame(station - 1)[1], self._wall.frame(station + 1)[1]
        stretch = 1 / (1 + before[0] * after[0] + before[1] * after[1])
        right = (stretch * (before[1] + after[1]), -stretch * (before[0] + after[0]))
        level = segment.level_at(station)
        offsets = [(segment.offset + segment.direction * x, level + y) for x, y in outline]
        return [self._frame.point((east + x * right[0], north + x * right[1], z)) for x, z in offsets]

    def _face(self, corners: list[Token]) -> Token:
        loop = self._step.add("IfcPolyLoop", Polygon=corners)
        return self._step.add(
            "IfcFace", Bounds=[self._step.add("IfcFaceOuterBound", Bound=loop, Orientation=True)]
        )


def _paired(first: Chain, last: Chain) -> list[tuple[Point, Point]]:
    """Corner with corner. Where a falling top has cut corners off, they close up on those that remain."""
    if len(first) == len(last):
        return list(zip(first, last, strict=True))
    if len(first) < len(last):
        return [(a, b) for b, a in _paired(last, first)]
    top = max(y for _, y in last)
    return [((x, y), min(last, key=lambda corner: math.dist(corner, (x, min(y, top))))) for x, y in first]


def _plane_faces(a: Point3, b: Point3, c: Point3, d: Point3) -> list[list[Point3]]:
    u, v, w = ([end[i] - a[i] for i in range(3)] for end in (b, c, d))
    normal = [u[i - 2] * v[i - 1] - u[i - 1] * v[i - 2] for i in range(3)]
    twist = abs(sum(n * x for n, x in zip(normal, w, strict=True)))
    return [[a, b, c, d]] if twist <= _FLAT * math.hypot(*normal) else [[a, b, c], [a, c, d]]
