"""A wall in plan: its runs between kinks and changes of section, and where a section's points lie."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from rw_bim.detailing.geometry.planar import direction, mitre, turn_at
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.section import Chain, Point
from rw_bim.model.wall import Segment, Wall

_GENTLE = math.radians(12)  # bars fan round a corner up to this, and are cut at the mitre of a sharper one
_FACET = math.radians(25)  # likewise between short legs, which are the chords of a curve
_LONGEST_CHORD = 1500.0
_SAME_STATION = 5.0


class End(NamedTuple):
    """Where a run stops: in the open, at a kink's mitre, or at a joint with an equal section."""

    kind: Literal["free", "mitre", "joint"]
    turn: float = 0.0  # radians to the left, of the axis at a mitre
    covered: bool = True  # false where the same concrete goes on beyond it


class Knot(NamedTuple):
    """The section's x = 0 at a station, and the step in plan for each mm of x."""

    station: float
    east: float
    north: float
    step_east: float
    step_north: float


class Corner(NamedTuple):
    station: float
    turn: float
    is_kink: bool


def corners_of(wall: Wall) -> list[Corner]:
    axis = [point for point, before in zip(wall.axis, (None, *wall.axis), strict=False) if point != before]
    spans = list(map(math.dist, axis, axis[1:]))
    corners = []
    for station, turn, legs in zip(
        accumulate(spans), map(turn_at, axis, axis[1:], axis[2:]), pairwise(spans), strict=False
    ):
        if abs(turn) > math.radians(150):
            raise UnsupportedError("its axis doubles back on itself")
        if abs(turn) > 1e-5:
            corners.append(
                Corner(station, turn, abs(turn) > (_GENTLE if min(legs) > _LONGEST_CHORD else _FACET))
            )
    return corners


def kink_at(corners: Sequence[Corner], station: float) -> float:
    """The turn of the axis at a station."""
    return next((corner.turn for corner in corners if abs(corner.station - station) <= _SAME_STATION), 0.0)


def stations_of_kinks(corners: Sequence[Corner], segment: Segment) -> list[float]:
    low, high = segment.start + _SAME_STATION, segment.end - _SAME_STATION
    return [corner.station for corner in corners if corner.is_kink and low < corner.station < high]


def interpolate(value: float, known: Sequence[float], wanted: Sequence[float]) -> float:
    index = min(max(bisect_right(known, value), 1), len(known) - 1)
    share = (value - known[index - 1]) / (known[index] - known[index - 1])
    return wanted[index - 1] + share * (wanted[index] - wanted[index - 1])


class Plan:
    """A straight or gently curving run of one segment.

    Round a curve, the planes of the transverse bars fan from one mitre of the axis to the next.
    """

    def __init__(
        self, wall: Wall, segment: Segment, span: Point, ends: tuple[End, End], corners: Sequence[Corner]
    ) -> None:
        self.segment, (self.start, self.end), self.ends = segment, span, ends
        self.width = segment.section.base_width
        self.reach = max(abs(segment.offset), abs(segment.offset + segment.direction * self.width))
        self.end_skew = [0.0, 0.0]  # by how much an end's plane may stand proud of the concrete
        inner = [c for c in corners if span[0] + _SAME_STATION < c.station < span[1] - _SAME_STATION]
        self.knots = self._knots(wall, inner)
        self.is_straight = not inner
        self.stations = [knot.station for knot in self.knots]
        self.skew = max((abs(corner.turn) / 2 for corner in inner), default=0.0)
        self.shrink = 1 - math.cos(self.skew)  # of a transverse bar's width, where its plane is skew
        self.distances = self.stations
        self._ratios = [(1.0, 1.0)]
        if inner:
            self._measure_fan()

    def _knots(self, wall: Wall, inner: list[Corner]) -> list[Knot]:
        stations = [self.start, *(corner.station for corner in inner), self.end]
        ways = [wall.frame((a + b) / 2)[1] for a, b in pairwise(stations)]
        lefts = list(map(mitre, [ways[0], *ways], [*ways, ways[-1]]))
        skews = [0.0, *(self.reach * math.tan(abs(corner.turn) / 2) for corner in inner), 0.0]
        spans = [b - a for a, b in pairwise(stations)]
        for end, near, far in ((0, 1, 1), (-1, -2, -2)) if inner else ():
            # A stub of a chord has no room to fan in, so its bars stay parallel to the next mitre.
            if spans[end] < 3 * skews[near] and spans[end] < 0.6 * spans[far]:
                lefts[end], self.end_skew[end] = lefts[near], skews[near]
        planes = [(stations[0], lefts[0])]
        for index, (way, span) in enumerate(zip(ways, spans, strict=True)):
            fans = [10 * skews[index], 10 * skews[index + 1]]
            if span > sum(fans) + 500:
                square = (-way[1], way[0])
                planes += [(stations[index] + fans[0], square)] * (fans[0] > 1)
                planes += [(stations[index + 1] - fans[1], square)] * (fans[1] > 1)
            planes.append((stations[index + 1], lefts[index + 1]))
        knots, segment = [], self.segment
        for station, (x, y) in planes:
            index = min(max(bisect_right(stations, station), 1), len(ways)) - 1
            middle = (stations[index] + stations[index + 1]) / 2
            (east, north), way = wall.frame(middle)
            east += (station - middle) * way[0] - segment.offset * x
            north += (station - middle) * way[1] - segment.offset * y
            knots.append(Knot(station, east, north, -segment.direction * x, -segment.direction * y))
        self._corner_stations = stations[1:-1]
        return knots

    def _measure_fan(self) -> None:
        """Distances along whichever edge of the base is the longer, where the spacing is widest."""
        self.distances, self._ratios = [self.start], []
        for a, b in pairwise(self.knots):
            way = direction(self.point(self._axis_x, a.station), self.point(self._axis_x, b.station))
            edges = []
            for x in (0.0, self.width):
                (x1, y1), (x2, y2) = self.point(x, a.station), self.point(x, b.station)
                edges.append((x2 - x1) * way[0] + (y2 - y1) * way[1])
            if min(edges) < 0.15 * max(edges):
                raise UnsupportedError("it curves too tightly for bars across a base so wide")
            self.distances.append(self.distances[-1] + max(edges))
            self._ratios.append((edges[0] / max(edges), edges[1] / max(edges)))

    @property
    def _axis_x(self) -> float:
        return -self.segment.offset * self.segment.direction

    def crowding(self, left: float, right: float) -> float:
        """The least share of their widest spacing at which transverse bars lie between two values of x."""
        shares = (left / self.width, right / self.width)
        return min(a + share * (b - a) for a, b in self._ratios for share in shares) * math.cos(self.skew)

    def least_stretch(self, left: float, right: float) -> float:
        """The least length along the wall, between two values of x, of one mm of station; at most 1."""
        lines = () if self.is_straight else (self.line(left), self.line(right))
        stretches = [
            (b - a) / (end - start)
            for line in lines
            for (a, b), (start, end) in zip(pairwise(line), pairwise(self.stations), strict=True)
        ]
        return min([*stretches, 1.0]) * math.cos(self.skew)

    def station_at(self, distance: float) -> float:
        return distance if self.is_straight else interpolate(distance, self.distances, self.stations)

    def frame(self, station: float) -> tuple[float, float, float, float]:
        """A knot's values at any station. Beyond its ends the run goes on straight."""
        knots = self.knots
        index = min(max(bisect_right(self.stations, station), 1), len(knots) - 1) if knots[2:] else 1
        a, b = knots[index - 1], knots[index]
        share = (station - a[0]) / (b[0] - a[0])
        within = min(max(share, 0.0), 1.0)
        step = (a[3] + within * (b[3] - a[3]), a[4] + within * (b[4] - a[4]))
        back = (share - within) * self._axis_x  # the axis, not x = 0, keeps pace with the station
        east = a[1] + share * (b[1] - a[1]) + back * (b[3] - a[3])
        return east, a[2] + share * (b[2] - a[2]) + back * (b[4] - a[4]), *step

    def point(self, x: float, station: float) -> Point:
        east, north, step_east, step_north = self.frame(station)
        return east + x * step_east, north + x * step_north

    def way(self, end: int) -> Point:
        """The unit direction of rising stations, at the start (0) or the end (1)."""
        a, b = self.stations[-2:] if end else self.stations[:2]
        return direction(self.point(self._axis_x, a), self.point(self._axis_x, b))

    def inside_mitre(self, end: int, point: Point) -> float:
        """The distance of a point in plan from an end's plane; positive on this run's side."""
        east, north = self.point(self._axis_x, self.end if end else self.start)
        (x, y), half = self.way(end), self.ends[end].turn / 2 * (1 if end else -1)
        normal = (x * math.cos(half) - y * math.sin(half), x * math.sin(half) + y * math.cos(half))
        return ((point[0] - east) * normal[0] + (point[1] - north) * normal[1]) * (-1 if end else 1)

    def limit(self, end: int, x: float, clearance: float) -> float:
        """The station at which a line along the wall comes within `clearance` of an end."""
        sign, station = (-1, self.end) if end else (1, self.start)
        if self.ends[end].kind != "mitre":
            if self.is_straight:
                return station + sign * clearance
            line = self.line(x)
            return interpolate(line[-end] + sign * (clearance + self.end_skew[end]), line, self.stations)
        for _ in range(1 if self.is_straight else 8):
            here, on = (self.inside_mitre(end, self.point(x, station + step)) for step in (0, 1))
            station += (clearance + self.end_skew[end] - here) / (on - here)
        return station

    def line(self, x: float) -> list[float]:
        """The distance to each knot along the line through one x."""
        if self.is_straight:
            return self.stations
        points = [(knot[1] + x * knot[3], knot[2] + x * knot[4]) for knot in self.knots]
        return list(accumulate(map(math.dist, points, points[1:]), initial=self.start))

    def bends_between(self, start: float, end: float) -> list[float]:
        """The stations of a bar that follows the wall: its ends, and the corners of the axis."""
        return [start, *(s for s in self._corner_stations if start + 5 < s < end - 5), end]

    def path(self, x: float, start: float, end: float) -> Chain:
        return tuple(self.point(x, station) for station in self.bends_between(start, end))
