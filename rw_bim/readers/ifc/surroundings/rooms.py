"""What lies to either side of a wall, station by station: floors, and whether they make a room."""

from enum import IntEnum
from typing import NamedTuple

import shapely

from rw_bim.model.section import Point
from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.geometry.bodies import DAMAGE
from rw_bim.readers.ifc.geometry.mesh import pieces
from rw_bim.readers.ifc.sections.axis import JOINT, Axis, Leg
from rw_bim.readers.ifc.sections.on_slab import WIDEST_GAP
from rw_bim.readers.ifc.sections.scene import Scene, View
from rw_bim.readers.ifc.surroundings.plans import Plan

_SPACING, _MOST_STATIONS = 700.0, 15  # mm
_PAST_A_LEAF = 600.0
_NARROWEST_TROUGH = 2500.0
_BY_A_WELL = 1200.0  # further than a starter reaches into a floor
_DEEPEST_FLOOR, _DEEPEST_PLANK = 2500.0, 520.0
_FURTHEST_WALL = 30_000.0


class Floor(NamedTuple):
    """Where an upright line meets a slab, and how far the slab goes to the left and the right."""

    element: Element
    bottom: float
    top: float
    left: float
    right: float


class Space(IntEnum):
    NOTHING = 0
    ENCLOSED = 1  # by walls, with no floor: a shaft, a planter, or ground that was never dug
    PAVED = 2  # a wide floor, with neither walls round it nor a ceiling
    ROOM = 3


class Flank(NamedTuple):
    space: Space
    floor: Floor | None  # at the wall's foot or below it
    cover: Floor | None  # the lowest slab above that
    is_enclosed: bool
    is_trough: bool = False  # another wall stands on the floor's far edge, as beside a ramp


class Station:
    """A cut across the wall. A side is 1 for the right and -1 for the left."""

    def __init__(self, rooms: "Rooms", view: View, at: float) -> None:
        self._rooms, self.view, self.at = rooms, view, at
        self.half = rooms.axis.thickness / 2
        self._cuts = [
            (other, polygon, polygon.bounds)
            for other in rooms.slabs
            if (box := view.box(other)).start < at < box.end
            for polygon in view.glimpse(other, at)
        ]

    def point(self, offset: float) -> Point:
        leg = self.view.leg
        x, y = leg.at(self.at - leg.station)
        return x + offset * leg.along[1], y - offset * leg.along[0]

    def floors(self, offset: float) -> list[Floor]:
        """From the lowest."""
        found = []
        for other, polygon, (left, _, right, _) in self._cuts:
            if left < offset < right and right - left > (2000 if other.role == "other" else 500):
                for piece in pieces(shapely.clip_by_rect(polygon, offset - 1, -1e13, offset + 1, 1e13)):
                    _, bottom, _, top = piece.bounds
                    deepest = 0.4 * other.height if other is self._rooms.element else _DEEPEST_FLOOR
                    if top - bottom < min(deepest, right - left):
                        found.append(Floor(other, bottom, top, left, right))
        return sorted(found, key=lambda floor: floor.top)

    def flank(self, side: int, plan: Plan) -> Flank:
        element = self._rooms.element
        is_enclosed = bool(shapely.contains_xy(plan.outline, *self.point(side * (self.half + _PAST_A_LEAF))))
        highest = element.low[2] + min(1500, 0.45 * element.height)
        width = self._width(side, plan)
        above = self.floors(side * (self.half + min(1200, 0.8 * width)))
        cover = next((f for f in above if highest < f.top and f.bottom < element.high[2] + 700), None)
        # A floor goes further than a cantilever's base would, or to the next wall.
        reach = min(1500 if cover else max(3000, 1.5 * element.height), 0.8 * width)
        trough = None if is_enclosed or cover else self._across_a_trough(side, highest)
        if not (is_enclosed or cover):
            reach = 0.8 * trough if trough else max(reach, _NARROWEST_TROUGH)
        lows = [
            [floor for floor in self.floors(side * (self.half + share * reach)) if floor.top <= highest]
            for share in (1, 0.65, 0.35)
        ]
        if not all(lows):
            return Flank(Space.ENCLOSED if is_enclosed else Space.NOTHING, None, cover, is_enclosed)
        level = [floor for floor in lows[-1] if floor.top > element.low[2] - WIDEST_GAP]
        floor = max(level, key=lambda floor: floor.top - floor.bottom) if level else lows[-1][-1]
        return Flank(
            Space.ROOM if is_enclosed or cover else Space.PAVED, floor, cover, is_enclosed, bool(trough)
        )

    def _across_a_trough(self, side: int, highest: float) -> float | None:
        """From the face to a wall on the other edge of an open floor."""
        for floor in self.floors(side * (self.half + _PAST_A_LEAF)):
            edge = floor.right if side > 0 else -floor.left
            if floor.top > highest or edge < self.half + _NARROWEST_TROUGH:
                continue
            for other in self._rooms.walls_by(floor.element):
                box = self.view.box(other)
                face = box.left if side > 0 else -box.right
                stands = box.bottom < floor.top + JOINT and box.top > floor.top + _PAST_A_LEAF
                is_opposite = box.start < self.at < box.end and abs(edge - face) < 1500
                if stands and is_opposite and face > self.half + _NARROWEST_TROUGH:
                    return face - self.half
        return None

    def _width(self, side: int, plan: Plan) -> float:
        """From the face to the next wall."""
        near = self.point(side * (self.half + _PAST_A_LEAF))
        ray = shapely.LineString([near, self.point(side * _FURTHEST_WALL)])
        met = ray.intersection(plan.axes)
        return _FURTHEST_WALL if met.is_empty else _PAST_A_LEAF + shapely.Point(near).distance(met)


def _is_plank(member: Element) -> bool:
    """Tekla exports a hollow-core unit as a beam."""
    if member.height > _DEEPEST_PLANK or member.material.substance == "other":
        return False
    plan = shapely.MultiPoint(member.points[:, :2]).convex_hull
    return not plan.buffer(-max(member.height, 280)).is_empty


class Rooms:
    def __init__(self, element: Element, axis: Axis, scene: Scene, near: list[Element]) -> None:
        self.element, self.axis, self._scene = element, axis, scene
        self.slabs = [element] + [
            other
            for other in near
            if other.role in ("slab", "footing", "roof")
            or (other.role == "other" and other not in scene.axes and other.height < _DEEPEST_FLOOR)
            or (other.role == "member" and _is_plank(other))
        ]
        self._walls: dict[Element, list[Element]] = {}
        count = max(3, min(round(axis.length / _SPACING), _MOST_STATIONS))
        self.spacing = axis.length / count
        views: dict[Leg, View] = {}
        self.stations = []
        for number in range(count):
            at = (number + 0.5) * self.spacing + 0.37
            leg = axis.leg_at(at)
            self.stations.append(Station(self, views.setdefault(leg, View(leg)), at))

    def walls_by(self, slab: Element) -> list[Element]:
        if slab not in self._walls:
            near = self._scene.near(slab)
            self._walls[slab] = [each for each in near if each.role == "wall" and each in self._scene.axes]
        return self._walls[slab]

    def clear_of_wells(self, slab: Element) -> list[tuple[float, float]]:
        """The lengths of the wall, as stations, that have none of a floor's openings close by."""
        line = shapely.LineString(self.axis.points)
        try:
            wells = self._scene.wells(slab)
        except DAMAGE:
            return []
        near = pieces(shapely.intersection(wells, line.buffer(self.axis.thickness / 2 + _BY_A_WELL)))
        stations = [[self.axis.nearest((x, y))[1] for x, y in well.exterior.coords] for well in near]
        spans, start = [], 0.0
        for low, high in sorted((min(each), max(each)) for each in stations):
            spans += [(start, low)] * (low > start)
            start = max(start, high)
        return [*spans, (start, self.axis.length)]

    def is_void(self, floor: Floor, point: Point) -> bool:
        """Whether an opening, such as a stair well, takes the floor away there."""
        try:
            return bool(shapely.contains_xy(self._scene.wells(floor.element), *point))
        except DAMAGE:
            return True
