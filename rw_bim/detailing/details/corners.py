"""Bars that carry the steel along a wall round a kink, across a joint, or into another wall."""

import math
from collections.abc import Iterator
from itertools import pairwise, product

import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from rw_bim.detailing.details.fitting import Candidate, Fitter
from rw_bim.detailing.geometry.planar import GAP, Interval, direction, without
from rw_bim.detailing.rows.assembly import Assembly
from rw_bim.detailing.rows.longitudinal import spans_at
from rw_bim.detailing.section.distribution import Spot
from rw_bim.detailing.section.family import Callout
from rw_bim.model.cage import Member
from rw_bim.model.reinforcement import Bars
from rw_bim.model.section import Chain, Point
from rw_bim.model.wall import Point3
from rw_bim.standards.bar_shapes import LENGTH_STEP

_IN_LINE = math.sin(math.radians(1))
_CROSSING = math.sin(math.radians(12))  # past this turn, a bar bent round the inner face would burst out
NEAR = 5000.0  # mm from an end, within which corner bars lie

Line = tuple[Point, Point]  # where a bar along the wall ends, and the unit direction back along it


class Tip:
    """The start (0) or the end (1) of a run."""

    def __init__(self, assembly: Assembly, end: int) -> None:
        self.layers, self.run, self.end = assembly.layers, assembly.run, end
        self.plan, self.sign = assembly.run.plan, -1 if end else 1
        self.station = self.plan.stations[-end]
        self.point = self.run.world(self.run.envelope.section.front[0][0], 0, self.station)
        x, y = self.plan.way(end)
        self.inwards = (self.sign * x, self.sign * y)
        self._footprints: dict[tuple[float, ...], Polygon] = {}

    def spot(self, member: Member, side: int, level: float) -> tuple[float, float] | None:
        """x of a face's horizontal bars at a height in the world, and y, if the face has bars there."""
        layer, y = self.layers[member][side], level - self.run.level
        x, nearest, step_x, step_y = min(
            layer.spots, key=lambda spot: abs(spot[1] - y), default=(0, -1e9, 0, 1)
        )
        return (
            (x + step_x / step_y * (y - nearest), y)
            if abs(y - nearest) < layer.callout.bars.spacing
            else None
        )

    def line(self, member: Member, x: float, y: float, lap: float) -> Line | None:
        """Where the bars at a spot end; None if a sloping top or an opening stops them early."""
        spans = spans_at(self.run, self.layers[member][0], x, y)
        if not spans:
            return None
        station = spans[-self.end][self.end]
        far, whole = spans[-self.end][1 - self.end], self.plan.limit(1 - self.end, x, 0)
        is_stopped = abs(far - whole) > 500 and abs(far - station) < lap + 200
        size = self.layers[member][0].callout.bars.diameter
        if is_stopped or abs(station - self.run.last_station(self.end, member, x, size)) > 450:
            return None
        point = self.plan.point(x, station)
        return point, direction(point, self.plan.point(x, station + self.sign * lap))

    def local(self, point: Point3) -> Point3:
        """A point of the world in this run's terms, with the run carried on straight."""
        east, north, step_east, step_north = self.plan.frame(self.station)
        dx, dy, (way_x, way_y) = point[0] - east, point[1] - north, self.plan.way(self.end)
        cross = step_east * way_y - step_north * way_x
        x, along = (dx * way_y - dy * way_x) / cross, (step_east * dy - step_north * dx) / cross
        return x, point[2] - self.run.level, self.station + along

    def footprint(
        self, member: Member, level: float, radius: float, *, run_on: bool = False
    ) -> list[Polygon]:
        """The concrete in plan that gives a level bar its cover above and below.

        `run_on` carries it on past the tip.
        """
        run, envelope = self.run, self.run.envelope
        y = level - run.level
        above = radius - 0.5 + (run.top_cover if member == "stem" else envelope.covers.top)
        below = radius - 0.5 + (envelope.stem_cover if member == "stem" else envelope.covers.bottom)
        left, right = _width(envelope.section.body, y - below, y + above)
        if right <= left:
            return []
        near = sorted((self.station - self.sign * NEAR, self.station + self.sign * NEAR))
        holes = [(o.start, o.end) for o in run.openings if o.bottom - below < y < o.top + below]
        if run.slope:
            low = run.station_of_top(y + above)
            holes.append((-math.inf, low) if run.slope > 0 else (low, math.inf))
        return [self._outline(left, right, *span, run_on) for span in without((near[0], near[1]), holes)]

    def _outline(self, left: float, right: float, start: float, end: float, run_on: bool) -> Polygon:
        key, plan = (left, right, start, end, run_on), self.plan
        if key not in self._footprints:
            past = [NEAR if run_on and each == self.end else 1 for each in (0, 1)]
            sides = [
                (x, max(start, plan.limit(0, x, -past[0])), min(end, plan.limit(1, x, -past[1])))
                for x in (left, right)
            ]
            ring = [plan.path(*side) for side in sides if side[1] < side[2]]
            self._footprints[key] = Polygon((*ring[0], *ring[1][::-1]) if ring[1:] else ()).buffer(0)
        return self._footprints[key]


def _width(body: Chain, low: float, high: float) -> Interval:
    """The values of x between which a section is solid from one level to another."""
    left, right = -math.inf, math.inf
    for y in (low, high):
        xs = [
            a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
            for a, b in pairwise((*body, body[0]))
            if min(a[1], b[1]) <= y < max(a[1], b[1])
        ]
        left, right = max(left, min(xs, default=math.inf)), min(right, max(xs, default=-math.inf))
    return left, right


class Corner:
    """Two tips that meet. The bars belong to the first."""

    def __init__(self, first: Tip, second: Tip, fitter: Fitter) -> None:
        self.tips, self.fitter = (first, second), fitter
        (x1, y1), (x2, y2) = first.inwards, second.inwards
        self.cross = x1 * y2 - y1 * x2  # positive where the second lies to the left of the first
        self._is_of_two_walls = abs(self.cross) > 0.1 and first.plan.ends[first.end].kind == "free"
        self._rooms: dict[object, BaseGeometry] = {}

    def join_stems(self) -> None:
        """Round the outer face, an L-bar. From each inner face, a bar that crosses to the far outer face."""
        first, second = self.tips
        if not all("stem" in tip.layers for tip in self.tips):
            return
        # Of each tip, the face that lies to the left of the first as one looks into it from the corner.
        lefts = [
            int(tip.plan.segment.direction * tip.sign * hand < 0) for tip, hand in ((first, 1), (second, -1))
        ]
        inner = lefts if self.cross > 0 else [1 - side for side in lefts]
        outer = [1 - side for side in inner]
        for index, spot in enumerate(first.layers["stem"][0].spots):
            level = first.run.level + spot[1]
            if not self._both_reach(level):
                continue
            self._fit("stem", "outer face", level, [(outer, (True, True))])
            if abs(self.cross) > _CROSSING:
                crossing = (([inner[0], outer[1]], (True, False)), ([outer[0], inner[1]], (False, True)))
                for each in crossing[:: -1 if index % 2 else 1]:
                    self._fit("stem", "inner face", level, [each])
            else:
                self._fit("stem", "inner face", level, [(inner, (True, True))])

    def _both_reach(self, level: float) -> bool:
        spots = [tip.spot("stem", 0, level) for tip in self.tips]
        return all(
            spot
            and tip.line("stem", *spot, tip.layers["stem"][0].lap)
            and spot[1] <= tip.layers["stem"][0].spots[-1][1] + 1
            for tip, spot in zip(self.tips, spots, strict=True)
        )

    def join_bases(self) -> None:
        """A bar for each distribution bar of base and key that has concrete to run on into."""
        first, second = self.tips
        cutback = first.run.cutbacks[first.end]
        for member in ("base", "key"):
            if member in first.layers and member in second.layers:
                for layer in first.layers[member]:
                    callout = self._callout(member, layer.callout.position)
                    for spot in layer.spots:
                        # Outside the corner of two walls there may be no concrete, and U-bars close the ends.
                        if cutback and (spot[0] - cutback.x) * cutback.inwards < 0:
                            continue
                        candidates = list(self._same_offset(member, spot, layer.lap))
                        if any(candidates):
                            self.fitter.fit(callout, candidates)

    def _callout(self, member: Member, position: str) -> Callout:
        layers = [tip.layers[member][0].callout.bars for tip in self.tips]
        bars = Bars(max(each.diameter for each in layers), layers[0].spacing)
        end = "end" if self.tips[0].end else "start"
        return Callout(f"{end} corner, {position}", member, "corner", position, bars)

    def _fit(
        self, member: Member, position: str, level: float, kinds: list[tuple[list[int], tuple[bool, bool]]]
    ) -> None:
        callout = self._callout(member, position)
        step = callout.bars.diameter + GAP
        insets = [0.0, step, 2 * step, 3 * step, 5 * step]
        rises = [n * step for n in (1, -1, 2, -2, 3, -3, 0)]
        self.fitter.fit(
            callout,
            (
                self._between_faces(callout, level + rise, sides, laps, inset)
                for sides, laps in kinds
                for inset in sorted(product(insets, insets), key=sum)
                for rise in rises
            ),
        )

    def _between_faces(
        self,
        callout: Callout,
        level: float,
        sides: list[int],
        laps: tuple[bool, bool],
        insets: tuple[float, float],
    ) -> Candidate | None:
        lap = max(tip.layers["stem"][0].lap for tip in self.tips)
        lines = []
        for tip, side, inset in zip(self.tips, sides, insets, strict=True):
            spot, own = tip.spot("stem", side, level), tip.layers["stem"][0].callout.bars.diameter
            inset += (callout.bars.diameter - own) / 2
            lines.append(spot and tip.line("stem", spot[0] + (-inset if side else inset), spot[1], lap))
        return self._candidate(callout, level, lines[0], lines[1], lap, laps)

    def _same_offset(self, member: Member, spot: Spot, lap: float) -> Iterator[Candidate | None]:
        first, second = self.tips
        callout, (x, y, step_x, step_y) = self._callout(member, ""), spot
        a, b = first.plan.segment, second.plan.segment
        middle = first.run.envelope.section.base_thickness / 2
        inwards = (0.0, step_x) if member == "base" else (0.0,)
        for deeper, steps in product(inwards, (1, -1, 2, -2)):
            here, level = x + steps * step_x, y + steps * step_y + (deeper if y < middle else -deeper)
            lines = (
                first.line(member, here, level, lap),
                second.line(member, self._beyond(here), level + a.level - b.level, lap),
            )
            yield self._candidate(callout, a.level + level, *lines, lap, (True, True))

    def _beyond(self, x: float) -> float:
        """The second tip's x on the line that goes on from an x of the first."""
        own, other = (tip.run.cutbacks[tip.end] for tip in self.tips)
        if own and other:
            return other.x + (x - own.x) * own.inwards * other.inwards
        a, b = (tip.plan.segment for tip in self.tips)
        return (a.offset + a.direction * x - b.offset) * b.direction

    def _candidate(
        self,
        callout: Callout,
        level: float,
        first: Line | None,
        second: Line | None,
        lap: float,
        laps: tuple[bool, bool],
    ) -> Candidate | None:
        if first is None or second is None:
            return None
        diameter, envelope = callout.bars.diameter, self.tips[0].run.envelope
        inside = self._room(callout, level)
        for path in _paths(first, second, lap + 2 * LENGTH_STEP, laps, envelope.shortest_end(diameter)):
            if (bent := envelope.bend(path, diameter)) and inside.contains(LineString(bent.path)):
                points = tuple((east, north, level) for east, north in bent.path)
                return Candidate(bent.shape, points, tuple(map(self.tips[0].local, points)))
        return None

    def _room(self, callout: Callout, level: float) -> BaseGeometry:
        """Where in plan a bar's axis has its cover."""
        radius, covers = callout.bars.diameter / 2, self.tips[0].run.envelope.covers
        parts: list[BaseGeometry] = [
            part for tip in self.tips for part in tip.footprint(callout.member, level, radius)
        ]
        key = (callout.member, *map(id, parts))
        if key not in self._rooms:
            if callout.member == "stem" and self._is_of_two_walls:
                # Each wall is known only as far as a square end. The stems go on to where their faces cross.
                run_on = [tip.footprint("stem", level, radius, run_on=True) for tip in self.tips]
                crossing = shapely.union_all(run_on[0]) & shapely.union_all(run_on[1])
                if not crossing.is_empty:
                    nearest = sorted(parts, key=crossing.distance)[:2]
                    parts += [(part | crossing).convex_hull for part in nearest]
            cover = min(covers.front, covers.rear) if callout.member == "stem" else covers.bottom
            self._rooms[key] = shapely.union_all(parts).buffer(0.5 - cover - radius, join_style="mitre")
            shapely.prepare(self._rooms[key])
        return self._rooms[key]


def _paths(
    first: Line, second: Line, lap: float, laps: tuple[bool, bool], shortest: float
) -> Iterator[Chain]:
    """A bar along one line and then the other. It laps with the bars on a line, or only anchors there."""
    ((x1, y1), (dx1, dy1)), ((x2, y2), (dx2, dy2)) = first, second
    cross = dx1 * dy2 - dy1 * dx2
    if abs(cross) < _IN_LINE:
        for (x, y), (dx, dy) in (first, second):
            far = [(x1 - x) * dx + (y1 - y) * dy, (x2 - x) * dx + (y2 - y) * dy]
            yield tuple((x + each * dx, y + each * dy) for each in (min(far) - lap, max(far) + lap))
        return
    back = (((x2 - x1) * dy2 - (y2 - y1) * dx2) / cross, ((x2 - x1) * dy1 - (y2 - y1) * dx1) / cross)
    corner = (x1 + back[0] * dx1, y1 + back[0] * dy1)
    legs = [max(lap - each, lap if each > 0 and all(laps) else 0, shortest + LENGTH_STEP) for each in back]
    for n in (0, 1):
        if not laps[n]:
            # What it has crossed since the other line's bars ended counts towards its anchorage.
            crossed = max(-back[1 - n] - 4 * LENGTH_STEP, 0)
            legs[n] = max(lap * 2 / 3 - crossed, shortest + LENGTH_STEP)
            if crossed > lap:
                (x, y), (dx, dy) = (first, second)[1 - n]
                yield (x + lap * dx, y + lap * dy), (x - (lap + 100) * dx, y - (lap + 100) * dy)
    yield (
        (corner[0] + legs[0] * dx1, corner[1] + legs[0] * dy1),
        corner,
        (corner[0] + legs[1] * dx2, corner[1] + legs[1] * dy2),
    )
