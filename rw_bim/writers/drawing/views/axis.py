"""A wall's axis in plan: its corners, and the edges that follow it."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

from rw_bim.model.section import Point
from rw_bim.model.wall import Point3, Segment, Wall

_SHARP_TURN = 15.0  # degrees; a lesser turn belongs to a curve
_OFF_ARC = 15.0  # mm


def _turns(wall: Wall) -> list[tuple[float, float]]:
    """The station of each inner point of the axis, and the turn there in degrees, left positive."""
    legs = list(pairwise(wall.axis))
    stations = accumulate(math.dist(*leg) for leg in legs)
    headings = [math.degrees(math.atan2(b[1] - a[1], b[0] - a[0])) for a, b in legs]
    return [(s, (b - a + 180) % 360 - 180) for s, (a, b) in zip(stations, pairwise(headings), strict=False)]


def corners_of(wall: Wall) -> list[tuple[float, float]]:
    return [(station, turn) for station, turn in _turns(wall) if abs(turn) > _SHARP_TURN]


def radius_of(edge: Sequence[Point]) -> float | None:
    """Of a line that is one arc, in chords."""
    if len(edge) < 5:
        return None
    inner = edge[1:-1]  # the ends may be cut short
    a, b, c = inner[0], inner[len(inner) // 2], inner[-1]
    (bx, by), (cx, cy) = ((x - a[0], y - a[1]) for x, y in (b, c))
    twice = 2 * (bx * cy - by * cx)
    if abs(twice) < 1e-3 * math.dist(a, c) ** 2 or not twice:
        return None
    far_b, far_c = bx**2 + by**2, cx**2 + cy**2
    centre = (a[0] + (cy * far_b - by * far_c) / twice, a[1] + (bx * far_c - cx * far_b) / twice)
    radius = math.dist(centre, a)
    return radius if all(abs(math.dist(centre, point) - radius) < _OFF_ARC for point in edge) else None


def edge_of(wall: Wall, segment: Segment, x: float, start: float, end: float) -> list[Point3]:
    """A line along the wall at the section's x, mitred wherever the axis turns."""
    points = []
    turns = dict(_turns(wall))
    right = segment.offset + segment.direction * x
    inner = [station for station in turns if start + 1 < station < end - 1]
    for station, inwards in ((start, 0.6), *((station, -0.6) for station in inner), (end, -0.6)):
        turn = next((turn for at, turn in turns.items() if abs(at - station) < 0.5), 0.0)
        east, north, level = wall.locate(segment, x, 0, station + inwards)
        along = wall.frame(station + inwards)[1]
        reach = -inwards - math.copysign(1, inwards) * right * math.tan(math.radians(turn / 2))
        points.append((east + reach * along[0], north + reach * along[1], level))
    return points
