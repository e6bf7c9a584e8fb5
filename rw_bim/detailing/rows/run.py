"""One run of a wall: its plan, its section, its top and its openings; and rows of bars placed in it."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rw_bim.detailing.geometry.cutback import Cutbacks
from rw_bim.detailing.geometry.plan import Plan
from rw_bim.detailing.geometry.planar import GAP
from rw_bim.detailing.section.envelope import CoverEnvelope
from rw_bim.detailing.section.family import Callout
from rw_bim.model.cage import Move, Shape
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.section import Section
from rw_bim.model.wall import Opening, Point3

_TWIST = 3.0  # mm by which the faces of a segment's two ends may disagree
TOUCHING = 5.0  # mm between segments that are one wall
ALONE = ((0.0, 0.0, 0.0),)


class Draft(NamedTuple):
    """A row of bars that has no mark yet."""

    group: str
    callout: Callout
    shape: Shape
    path: tuple[Point3, ...]
    moves: tuple[Move, ...]
    segment: int
    local_path: tuple[Point3, ...]
    local_shifts: tuple[Point3, ...]
    tapers: bool = False  # its group's shapes are one set, and share a number


class Run:
    def __init__(
        self,
        name: str,
        index: int,
        plan: Plan,
        envelope: CoverEnvelope,
        openings: Sequence[Opening],
        cutbacks: Cutbacks,
    ) -> None:
        self.name, self.index, self.plan, self.envelope, self.cutbacks = name, index, plan, envelope, cutbacks
        segment = plan.segment
        self.level = segment.level
        self.openings = [
            Opening(hole.start, hole.end, hole.bottom - self.level, hole.top - self.level)
            for hole in openings
            if hole.end > plan.start - plan.reach and hole.start < plan.end + plan.reach
        ]
        first, last = _stem_top(segment.start_section), _stem_top(segment.end_section)
        self.slope = (last - first) / (segment.end - segment.start)
        self._first_top = first
        self.is_mitred = any(cutbacks) or any(end.kind == "mitre" for end in plan.ends)
        self.top_cover = envelope.top_cover
        self.secant = 1.0
        self.lap_spare = 0.0  # what a gradient takes from the laps of bars along the wall
        faces = envelope.section.front[0][0], envelope.section.rear[0][0]
        # Round a curve, a station is shorter than a mm on the inside, and its plane is skew to the axis.
        self._crowding = plan.least_stretch(*faces)
        from_axis = max(abs(segment.offset + segment.direction * x) for x in faces)
        self._skew = math.tan(plan.skew) * from_axis
        # The top is level along a mitre, so beside the axis it may be this much lower than on it.
        mitre = max(plan.skew, abs(plan.ends[0].turn) / 2, abs(plan.ends[1].turn) / 2)
        self.top_skew = abs(self.slope) * math.tan(mitre) * from_axis
        if segment.start_section != segment.end_section:
            _refuse_twist(segment.start_section, segment.end_section)
            self.secant = math.hypot(1, self.slope / self._crowding)
            self.top_cover *= self.secant
        a, b = plan.knots[:2]
        self._way = (b.east - a.east) / (b.station - a.station), (b.north - a.north) / (b.station - a.station)
        self._moves: dict[int, tuple[Sequence[Point3], tuple[Move, ...]]] = {}

    def top(self, station: float) -> float:
        """The level of the stem's top."""
        return min(self._first_top + self.slope * (station - self.plan.segment.start), self.envelope.top)

    def top_at_bar(self, station: float, diameter: int) -> float:
        """The level up to which a transverse bar at a station has its cover."""
        return self.top(station) - self.top_cover - (self.secant - 1) * diameter / 2 - self.top_skew

    def sideways(self, clearance: float) -> float:
        """The difference in station that keeps a bar in the stem `clearance` from an opening's side."""
        return clearance / self._crowding + self._skew

    def station_of_top(self, level: float) -> float:
        return self.plan.segment.start + (level - self._first_top) / self.slope

    def end_cover(self, end: int, member: str) -> float:
        if not self.plan.ends[end].covered:
            return 1.0
        cutback = self.cutbacks[end]
        cover = self.envelope.stem_cover if member == "stem" else self.envelope.covers.bottom
        return cover + cutback.setback if cutback else cover

    def last_station(self, end: int, member: str, x: float, diameter: int) -> float:
        """Where a bar along the wall stops, at the start (0) or the end (1)."""
        lapping = diameter + GAP  # the bar that laps with it lies to one side
        keep = self.end_cover(end, member) + diameter / 2 + lapping * (self.plan.ends[end].kind == "mitre")
        if member != "stem" and (cutback := self.cutbacks[end]):
            keep = max(keep, cutback.from_end(x + cutback.inwards * 1.5 * lapping, diameter / 2 + 3 * GAP))
        return self.plan.limit(end, x, keep)

    def world(self, x: float, y: float, station: float) -> Point3:
        east, north, step_east, step_north = self.plan.frame(station)
        return east + x * step_east, north + x * step_north, self.level + y

    def draft(
        self,
        callout: Callout,
        shape: Shape,
        local_path: tuple[Point3, ...],
        local_shifts: tuple[Point3, ...],
        placed: tuple[tuple[Point3, ...], tuple[Move, ...]] | None = None,
        *,
        tapers: bool = False,
    ) -> Draft:
        """A row. In a straight run its path and moves in the world follow, unless they are `placed`."""
        if placed is None:
            start, east, north, step_east, step_north = self.plan.knots[0]
            (way_east, way_north), level = self._way, self.level
            path = [
                (
                    east + x * step_east + (station - start) * way_east,
                    north + x * step_north + (station - start) * way_north,
                    level + y,
                )
                for x, y, station in local_path
            ]
            placed = tuple(path), self.moves(local_shifts)
        group = f"{self.name}{callout.member} {callout.name}"
        return Draft(group, callout, shape, *placed, self.index, local_path, local_shifts, tapers)

    def moves(self, shifts: Sequence[Point3]) -> tuple[Move, ...]:
        """Shifts in a straight run, or straight up, as moves in the world. Rows at one spacing share them."""
        if id(shifts) not in self._moves:
            (x_east, x_north), (east, north), new = self.plan.knots[0][3:], self._way, tuple.__new__
            moves = [
                new(Move, ((x * x_east + s * east, x * x_north + s * north, y), 0.0)) for x, y, s in shifts
            ]
            self._moves[id(shifts)] = (shifts, tuple(moves))  # holding the shifts keeps their id unique
        return self._moves[id(shifts)][1]


def _stem_top(section: Section) -> float:
    return min(section.front[-1][1], section.rear[-1][1])


def _refuse_twist(first: Section, last: Section) -> None:
    """A sloping top must cut one prism: the bars along the wall are straight."""
    low, tall = sorted((first, last), key=_stem_top)
    levels = [
        (a[1] + b[1]) / 2 for chain in (low.front, low.rear) for a, b in pairwise(chain) if b[1] - a[1] > 10
    ]
    faces = [
        abs(a - b)
        for level in (*levels, low.base_thickness, _stem_top(low) - 5)
        for a, b in zip(low.stem_faces(level), tall.stem_faces(level), strict=True)
    ]
    depths = [abs(low.base_depth(x) - tall.base_depth(x)) for x, _ in low.toe_top + low.heel_top]
    keys = [low.key.depth if low.key else 0, tall.key.depth if tall.key else 0]
    if max(*faces, *depths, abs(low.base_width - tall.base_width), abs(keys[0] - keys[1])) > _TWIST:
        raise UnsupportedError("more than its top changes along its length, so its faces are not plane")
