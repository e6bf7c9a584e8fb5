"""A stem's axis in plan, found from level cuts through its solids."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import cast

import numpy as np
import shapely
from shapely import Polygon

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.section import Point
from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.geometry.mesh import Floats, cut, fused

JOINT = 25.0  # mm; parts that lie closer than this touch
_MOST_LEVELS = 10
_SAME_STEM = 1.6  # a cut that is so much wider than the stem's passes through the base
_OPPOSITE = -math.cos(math.radians(13))
_TAPER = math.tan(math.radians(3))
_IN_LINE = math.sin(math.radians(0.2))


@dataclass(frozen=True)
class Leg:
    """A straight stretch of an axis."""

    start: Point
    along: Point
    length: float
    station: float = 0.0

    def at(self, distance: float) -> Point:
        return self.start[0] + distance * self.along[0], self.start[1] + distance * self.along[1]

    @cached_property
    def frame(self) -> Floats:
        """From world coordinates to station, offset to the right, and height."""
        (x, y), (c, s) = self.start, self.along
        rows = (c, s, 0, self.station - c * x - s * y), (s, -c, 0, c * y - s * x), (0, 0, 1, 0), (0, 0, 0, 1)
        return np.array(rows)

    def local(self, points: Floats) -> Floats:
        return points @ self.frame[:3, :3].T + self.frame[:3, 3]


@dataclass(frozen=True)
class Axis:
    points: tuple[Point, ...]  # along the middle of the stem
    thickness: float
    alone: bool = True  # the element has no other stem

    @cached_property
    def legs(self) -> tuple[Leg, ...]:
        lengths = [math.dist(a, b) for a, b in pairwise(self.points)]
        return tuple(
            Leg(a, ((b[0] - a[0]) / length, (b[1] - a[1]) / length), length, station)
            for (a, b), length, station in zip(
                pairwise(self.points), lengths, accumulate([0.0, *lengths]), strict=False
            )
        )

    @property
    def length(self) -> float:
        return self.legs[-1].station + self.legs[-1].length

    @property
    def closed(self) -> bool:
        return self.points[0] == self.points[-1]

    def leg_at(self, station: float) -> Leg:
        return next((leg for leg in self.legs if station <= leg.station + leg.length), self.legs[-1])

    def nearest(self, point: Point) -> tuple[float, float]:
        """The distance to a point, and the station nearest to it."""
        found = []
        for leg in self.legs:
            along = (point[0] - leg.start[0]) * leg.along[0] + (point[1] - leg.start[1]) * leg.along[1]
            along = min(max(along, 0), leg.length)
            found.append((math.dist(point, leg.at(along)), leg.station + along))
        return min(found)


def turn(first: Point, second: Point) -> float:
    """Radians from one direction to another; left is positive."""
    return math.atan2(
        first[0] * second[1] - first[1] * second[0], first[0] * second[0] + first[1] * second[1]
    )


def find_axes(element: Element) -> list[Axis]:
    """One axis for each stem in the element. Raises UnsupportedError where a stem has none."""
    heights = sorted(set(element.points[:, 2].round().tolist()))
    storeys = sorted(pairwise(heights), key=lambda pair: pair[0] - pair[1])[:_MOST_LEVELS]
    levels = [low + min(0.1 * (high - low), 40) + 0.37 for low, high in storeys if high - low > 2]
    plans = (found for level in levels if (found := fused(cut(element.solids, 2, level), 2 * JOINT)))
    first = next(plans, None)
    if first is None:
        raise UnsupportedError("its body has no volume")
    if _is_a_tip(first, element):
        first = max(first, fused(cut(element.solids, 2, storeys[0][1] - 0.63), 2 * JOINT), key=_area)
    if len(first) == 1 and (axis := _plain(first[0], element)):
        return [axis]
    widest = _SAME_STEM * max(map(_width, first))
    stems = fused(
        [*first, *(piece for plan in plans for piece in plan if _width(piece) <= widest)], 2 * JOINT
    )
    lines = [_centre_line(stem) for stem in stems]
    if all(line is None or len(line[0]) == 2 for line in lines) and (
        axis := _straight(stems, lines, element)
    ):
        return [axis]
    if None in lines:
        raise UnsupportedError("its stem branches, or is not a plain strip in plan")
    axes = [Axis(_oriented(points, element), width, len(lines) == 1) for points, width in filter(None, lines)]
    return sorted(axes, key=lambda axis: math.dist(axis.points[0], element.placement[:2, 3]))


def _is_a_tip(plan: list[Polygon], element: Element) -> bool:
    """Whether a cut meets only the low end of an underside that climbs."""
    left, near, right, far = shapely.total_bounds(plan)
    return math.hypot(right - left, far - near) < 0.15 * math.dist(element.low[:2], element.high[:2])


def _area(plan: list[Polygon]) -> float:
    return sum(piece.area for piece in plan)


def _width(piece: Polygon) -> float:
    """The short side of a rectangle with the same area and perimeter."""
    half = piece.length / 2
    return (half - math.sqrt(max(half * half - 4 * piece.area, 0))) / 2


def _plain(plan: Polygon, element: Element) -> Axis | None:
    """The axis of the commonest walls: those with a rectangular plan, and nothing between their ends."""
    corners = shapely.get_coordinates(plan).tolist()
    if len(corners) != 5:
        return None
    sides = sorted(pairwise(corners[:3]), key=lambda side: -math.dist(*side))
    centre = (corners[0][0] + corners[2][0]) / 2, (corners[0][1] + corners[2][1]) / 2
    if abs(math.dist(corners[0], corners[2]) - math.dist(corners[1], corners[3])) > 0.5:
        return None
    (a, b), across = sides
    length, width = math.dist(a, b), math.dist(*across)
    if abs(length + width - math.dist(*corners[2:4]) - math.dist(*corners[3:5])) > 0.1:
        return None  # it tapers
    leg = Leg(centre, ((b[0] - a[0]) / length, (b[1] - a[1]) / length), length)
    stations, offsets, _ = np.abs(leg.local(element.points)).T
    flat = offsets.max() < width / 2 + 1
    if np.abs(stations - length / 2).max() > 1:
        if flat and offsets.min() > width / 2 - 1 and stations.max() < width:  # a short piece of a stout wall
            leg, length, width = Leg(centre, (-leg.along[1], leg.along[0]), width), width, length
        elif not flat or stations.max() > length / 2 + 1:
            return None
    return Axis(_oriented([leg.at(-length / 2), leg.at(length / 2)], element), width)


def _straight(
    stems: list[Polygon], lines: list[tuple[list[Point], float] | None], element: Element
) -> Axis | None:
    """One line through all the pieces, if they share one. Ribs across it are found in its sections."""
    rings = [shapely.get_coordinates(stem.exterior) for stem in stems]
    sides = np.concatenate([np.diff(ring, axis=0) for ring in rings])
    lengths = np.hypot(*sides.T)
    best = max(filter(None, lines), key=lambda line: math.dist(*line[0]), default=None)
    if best:
        (a, b), width = best
        leg = _trued(a, b, element)
    else:
        ribbed = _under_ribs(max(stems, key=lambda stem: stem.area))
        if ribbed is None:
            return None
        leg, width = ribbed
    line = shapely.LineString([leg.at(-2 * lengths.sum() - 1e6), leg.at(2 * lengths.sum() + 1e6)])
    crossed = [stem.intersection(line) for stem in stems]
    if any(
        part.length < 0.6 * math.dist(*found[0]) if found else part.is_empty
        for part, found in zip(crossed, lines, strict=True)
    ):
        return None
    stations = (shapely.get_coordinates(crossed) - leg.start) @ leg.along
    return Axis(_oriented([leg.at(stations.min()), leg.at(stations.max())], element), width)


def _trued(a: Point, b: Point, element: Element) -> Leg:
    """The line turned to the way that most of the element's long edges run: one face of a stem may taper."""
    line = complex(*b) - complex(*a)
    ends = np.concatenate([solid.points[solid.edges[:, :2], :2] for solid in element.solids])
    runs = (ends[:, 1] - ends[:, 0]) @ np.array([1, 1j]) / line
    runs = runs[(np.abs(runs.real) > 0.5) & (np.abs(runs.imag) < _TAPER * np.abs(runs.real))]
    if len(runs):
        slopes, counts = np.unique((runs.imag / runs.real).round(6), return_counts=True)
        line *= complex(1, slopes[np.lexsort((np.abs(slopes), -counts))[0]])
    along = line / abs(line)
    return Leg(((a[0] + b[0]) / 2, (a[1] + b[1]) / 2), (along.real, along.imag), 0)


def _under_ribs(stem: Polygon) -> tuple[Leg, float] | None:
    """The line of a straight stem with ribs: along the plan's long side, where the plan is longest."""
    corners = shapely.get_coordinates(stem.exterior)
    box = shapely.get_coordinates(
        shapely.oriented_envelope(shapely.transform(stem, lambda at: at - corners[0]))
    )
    long = max(np.diff(box[:3], axis=0), key=lambda side: math.hypot(*side))
    sides = np.diff(corners, axis=0)
    side = sides[np.abs(sides @ long).argmax()]
    along = side / math.hypot(*side)
    across = np.array([along[1], -along[0]])
    offsets = np.unique(((corners - corners[0]) @ across).round())
    reach = 2 * math.hypot(*long)
    middles = [corners[0] + (low + high) / 2 * across for low, high in pairwise(offsets)]
    covered = [
        stem.intersection(shapely.LineString([at - reach * along, at + reach * along])).length
        for at in middles
    ]
    full = [index for index, length in enumerate(covered) if length > 0.95 * math.hypot(*long)]
    if not full:
        return None
    low, high = offsets[full[0]], offsets[full[-1] + 1]
    x, y = corners[0] + (low + high) / 2 * across
    return Leg((x, y), (along[0], along[1]), 0), float(high - low)


def _centre_line(plan: Polygon) -> tuple[list[Point], float] | None:
    """The middle of a strip, and its width: each side of its outline faces another across the strip."""
    plan = cast(Polygon, shapely.orient_polygons(plan.simplify(0.9)))
    if len(plan.interiors) > 1:
        return None
    rings = [shapely.get_coordinates(ring) for ring in (plan.exterior, *plan.interiors)]
    starts, sides = (
        np.concatenate([ring[:-1] for ring in rings]),
        np.concatenate([np.diff(ring, axis=0) for ring in rings]),
    )
    if len(sides) > 2000:
        return None
    lengths = np.hypot(*sides.T)
    units = sides / lengths[:, None]
    widths = _widths_across(starts, units, lengths)
    if len(sides) == 4:  # the two longest, however stout it is
        facing = [index for index in range(4) if index % 2 == int(lengths[1::2].sum() > lengths[::2].sum())]
        widths[facing] = np.where(np.isfinite(widths[facing]), widths[facing], _width(plan))
    else:
        facing = np.flatnonzero(widths[: len(rings[0]) - 1] < 2.5 * _width(plan)).tolist()
    if len(facing) < 2:
        return None
    if not plan.interiors:
        ends = [n for n, index in enumerate(facing) if units[facing[n - 1]] @ units[index] < -0.9]
        if len(ends) != 2:
            return None
        facing = facing[ends[0] : ends[1]]
    inwards = units[:, ::-1] * (-1, 1)
    middles = starts + inwards * np.nan_to_num(widths, posinf=0)[:, None] / 2
    legs = [Leg(tuple(middles[i].tolist()), tuple(units[i].tolist()), float(lengths[i])) for i in facing]
    points = _joined(legs, plan)
    if points is None:
        return None
    line = shapely.LineString(points)
    strip = line.buffer(0.5 * widths[facing].max() + _width(plan), cap_style="square", join_style="mitre")
    tips = 2 * widths[facing].max() ** 2  # of sharp mitres
    if line.difference(plan).length > JOINT + 0.01 * line.length or plan.difference(strip).area > tips:
        return None
    return points, float(np.average(widths[facing], weights=lengths[facing]))


def _widths_across(starts: Floats, units: Floats, lengths: Floats) -> Floats:
    """From each side straight across to a side that runs the other way; infinite where there is none."""
    inwards = units[:, ::-1] * (-1, 1)
    cosines = units @ units.T
    starts = starts - starts[0]
    widths = np.full(len(units), np.inf)
    for share in (0.5, 0.1, 0.9):
        apart = starts[None] - (starts + share * units * lengths[:, None])[:, None]
        with np.errstate(divide="ignore", invalid="ignore"):
            distances = np.einsum("ijk,jk->ij", apart, inwards) / cosines
            along = -np.einsum("ijk,ik->ij", apart, units) / cosines
        hits = np.where((distances > 1) & (along >= -1e-6) & (along <= lengths + 1e-6), distances, np.inf)
        opposite = cosines[np.arange(len(units)), hits.argmin(axis=1)] < _OPPOSITE
        widths = np.where(opposite & np.isinf(widths), hits.min(axis=1), widths)
    return widths


def _joined(legs: list[Leg], plan: Polygon) -> list[Point] | None:
    """The corners at which the legs' lines meet, and the ends, where they leave the plan."""
    kept = legs[:1]
    for leg in legs[1:]:
        if abs(turn(kept[-1].along, leg.along)) > _IN_LINE:
            kept.append(leg)
    points = []
    for a, b in pairwise([kept[-1], *kept] if plan.interiors else kept):
        sine = math.sin(turn(a.along, b.along))
        if abs(sine) < _IN_LINE / 2:
            continue
        reach = ((b.start[0] - a.start[0]) * b.along[1] - (b.start[1] - a.start[1]) * b.along[0]) / sine
        # Between the facets of a curve the lines may meet far off, through rounding in the widths.
        gentle = abs(sine) < 0.1 and math.dist(a.at(a.length), b.start) < 0.1 * _width(plan)
        points.append(
            b.start if gentle and math.dist(a.at(reach), b.start) > 0.1 * _width(plan) else a.at(reach)
        )
    if plan.interiors:
        return [*points, points[0]] if len(points) > 2 else None
    last = Leg(
        kept[-1].start,
        kept[-1].along,
        float(np.subtract(legs[-1].at(legs[-1].length), kept[-1].start) @ kept[-1].along),
    )
    points = [_exit(kept[0], plan, forwards=False), *points, _exit(last, plan, forwards=True)]
    return points if all(math.dist(a, b) > 1 for a, b in pairwise(points)) else None


def _exit(leg: Leg, plan: Polygon, *, forwards: bool) -> Point:
    end, slack = (leg.length if forwards else 0), 4 * _width(plan)
    inside = plan.intersection(shapely.LineString([leg.at(end - slack), leg.at(end + slack)]))
    stations = (shapely.get_coordinates(inside) - leg.start) @ leg.along
    return leg.at(float((stations.max() if forwards else stations.min()) if len(stations) else end))


def _oriented(points: list[Point], element: Element) -> tuple[Point, ...]:
    """Running along the element's own x, or else the way it is extruded, so that left and right stay put."""
    x, y, z, origin = element.placement[:2].T.tolist()
    points = [(float(east), float(north)) for east, north in points]
    if points[0] == points[-1]:
        first = min(range(len(points) - 1), key=lambda index: math.dist(points[index], origin))
        points = [*points[first:-1], *points[: first + 1]]
    ways = [points, points[::-1]]
    headings = [Axis((way[0], way[1]), 0).legs[0].along for way in ways]
    for own in (x, z, y):
        shares = [own[0] * east + own[1] * north for east, north in headings]
        if len(points) > 2 and max(shares) < 0.99:
            break
        if abs(shares[0] - shares[1]) > 0.2:
            return tuple(ways[shares[1] > shares[0]])
    nearer = math.dist(points[-1], origin) < math.dist(points[0], origin)
    return tuple(ways[nearer])
