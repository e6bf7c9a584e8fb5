"""A wall's place in its building: whether it is an outer wall, and whether there is ground outside it."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import shapely

from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.elements.storeys import Datum, Storeys
from rw_bim.readers.ifc.sections.axis import JOINT, Axis
from rw_bim.readers.ifc.sections.on_slab import WIDEST_GAP
from rw_bim.readers.ifc.sections.openings import voids
from rw_bim.readers.ifc.sections.scene import Scene
from rw_bim.readers.ifc.surroundings.contacts import has_doors_or_windows
from rw_bim.readers.ifc.surroundings.plans import Plans
from rw_bim.readers.ifc.surroundings.rooms import Flank, Floor, Rooms, Space, Station
from rw_bim.readers.ifc.surroundings.terrain import Terrain

THINNEST = 140.0  # mm, of a wall that is taken to hold soil without being called so
LEAST_RETAINED = 900.0
_WORTH_OFFERING = 500.0
_NARROWEST_YARD = 2500.0  # a slab that projects less far outside is under the soil
_LOWEST_STOREY = 1800.0
_HIGHEST_SILL, _DEEPEST_WELL, _WIDEST_DOOR = 1200.0, 1500.0, 1500.0
_LEAST_OUTER = 2500.0  # of a wall that is an inner one for the most part


class Outside(NamedTuple):
    """One station of an outer wall."""

    station: Station
    side: int  # of the outside
    room: Flank
    floor: float  # level indoors
    ground: float  # level outdoors
    gradient: float
    by_terrain: bool
    is_sure: bool  # that there is soil up to that level, and no yard or shaft


@dataclass
class Place:
    """`outer` is empty for all but an outer wall."""

    kind: Literal["free", "inner", "outer"] = "free"
    outer: list[Outside] = field(default_factory=list)
    rooms: Rooms | None = None
    below_datum: float = 0.0  # of its foot
    stands_on: Element | None = None  # the wall of a storey below
    leaf_of: Element | None = None
    is_upstairs: bool = False
    is_in_a_ring: bool = False  # of walls
    is_among_walls: bool = False  # elements of that class stand near it

    @property
    def retained(self) -> float:
        return max((each.ground - each.floor for each in self.outer), default=0.0)

    @property
    def buried(self) -> list[Outside]:
        return [each for each in self.outer if each.is_sure and each.ground - each.floor >= LEAST_RETAINED]

    @property
    def may_be_buried(self) -> bool:
        return self.retained >= _WORTH_OFFERING or self.below_datum >= 2 * LEAST_RETAINED

    @property
    def is_box(self) -> bool:
        return any(each.room.is_enclosed for each in self.outer)

    @property
    def is_roofed(self) -> bool:
        return any(each.room.cover for each in self.outer)


class Places:
    def __init__(self, elements: list[Element], scene: Scene, terrain: Terrain, storeys: Storeys) -> None:
        self._scene, self._terrain, self._storeys = scene, terrain, storeys
        self._plans = Plans(elements, scene)

    def of(self, element: Element, axis: Axis, near: list[Element], *, is_named: bool) -> Place:
        """Only a wall that is named, or could hold soil, is looked at closely."""
        datum = self._storeys.datum(element)
        place = Place(below_datum=datum.level - element.low[2])
        place.is_among_walls = any(other.role == "wall" for other in near)
        place.is_upstairs = self._is_upstairs(element, near)
        if not is_named and (axis.thickness < THINNEST or element.material.substance == "other"):
            return place
        neighbours = self._plans.neighbours(element)
        place.stands_on = next((other for other in neighbours if _is_under(other, element)), None)
        ground = max(datum.level, self._terrain.highest)
        if place.stands_on and not is_named and ground < element.low[2] + _WORTH_OFFERING:
            return place
        plan = self._plans.at(element, element.low[2] + min(element.height / 2, 2000))
        place.is_in_a_ring = plan.outline.area > 1.5 * axis.thickness * plan.axes.length + 1e6
        if not place.is_in_a_ring and not any(_may_be_floor(other, element, plan.axes) for other in near):
            return place
        place.rooms = rooms = Rooms(element, axis, self._scene, near)
        outer, inner, unfloored = [], 0, 0
        for station in rooms.stations:
            flanks = {side: station.flank(side, plan) for side in (-1, 1)}
            spaces = _spaces(flanks, element, ground)
            side = min(spaces, key=lambda side: spaces[side])
            if spaces[side] == Space.ROOM:
                inner += 1
            elif spaces[side] < spaces[-side] >= Space.PAVED:
                outer.append(self._outside(element, axis, station, side, flanks, spaces, datum))
            else:
                unfloored += Space.ENCLOSED in spaces.values()
        if unfloored > max(1, len(outer) / 3):
            return place  # what looks like a floor near its ends is the base of the next wall
        side = 1 if 2 * sum(each.side == 1 for each in outer) > len(outer) else -1
        outer = [each for each in outer if each.side == side]
        if 3 * len(outer) > len(rooms.stations) or (outer[1:] and len(outer) * rooms.spacing > _LEAST_OUTER):
            if not any(each.by_terrain for each in outer) and self._opens_outdoors(
                element, axis, outer, datum
            ):
                outer = [each._replace(is_sure=False) for each in outer]
            place.kind, place.outer = "outer", outer
            place.leaf_of = next((o for o in neighbours if self._is_main_leaf(o, element, axis)), None)
        elif 2 * inner > len(rooms.stations):
            place.kind = "inner"
        return place

    def _outside(
        self,
        element: Element,
        axis: Axis,
        station: Station,
        side: int,
        flanks: dict[int, Flank],
        spaces: dict[int, Space],
        datum: Datum,
    ) -> Outside:
        room, top = flanks[-side], element.high[2]
        floor = max(room.floor.top, element.low[2]) if room.floor else element.low[2]
        by_storey = datum.level - floor > min(element.height / 2, 2000) or element.suggests("basement")
        yard = [
            each
            for each in station.floors(side * (station.half + _NARROWEST_YARD))
            if abs(each.top - floor) < 500 and not _is_bed(each, room.floor)
        ]
        is_sure = spaces[side] == Space.NOTHING and not yard
        if room.space == Space.PAVED:  # or else a cantilever on a very wide base
            is_sure = is_sure and (datum.has_basement or room.is_trough)
        if bank := self._terrain.bank(axis, station.at, side, max(2 * element.height, 5000)):
            ground, gradient = bank.level, bank.gradient
            is_sure = is_sure and by_storey
            is_sure |= spaces[side] != Space.ENCLOSED and bank.near - floor >= LEAST_RETAINED
        else:
            # To its top, unless that is a storey or more from the ground floor.
            is_near = datum.level - 600 < top < datum.level + 1500 or datum.level - floor < LEAST_RETAINED
            ground, gradient = top if is_near else datum.level, 0.0
            if not by_storey:
                ground, is_sure = min(ground, datum.level), False
        beyond = flanks[side].cover or flanks[side].floor
        if (
            beyond
            and floor + _WORTH_OFFERING < beyond.top < ground - 600
            and self._is_indoors(beyond.element)
        ):
            ground, gradient, bank = beyond.top, 0.0, None  # a pit under a basement's slab
        return Outside(station, side, room, floor, ground, gradient, bank is not None, is_sure)

    def _opens_outdoors(self, element: Element, axis: Axis, outer: list[Outside], datum: Datum) -> bool:
        """Whether it has more doors and low windows than light wells and a cellar's stair would serve."""
        if not has_doors_or_windows(element, self._scene):
            return False
        sill = min(outer[0].floor + _HIGHEST_SILL, outer[0].ground - _DEEPEST_WELL)
        low = [void for void in voids(element, axis, self._scene.bodies) if void.bottom < sill]
        width = sum(void.end - void.start for void in low if void.top - void.bottom > _HIGHEST_SILL / 2)
        return width > max(_WIDEST_DOOR, axis.length * (0.5 if datum.is_named else 0.2))

    def _is_upstairs(self, element: Element, near: list[Element]) -> bool:
        """Whether its foot is level with a floor well above the ground, as a balcony's is."""
        foot = element.low[2]
        if foot < max(self._storeys.datum(element).level, self._terrain.highest) + _LOWEST_STOREY:
            return False
        return any(
            abs(wall.high[2] - slab.low[2]) < 500 and wall.height > _LOWEST_STOREY and _is_over(slab, wall)
            for slab in near
            if slab.role == "slab" and abs(slab.high[2] - foot) < 400
            for wall in near
            if wall.role == "wall" and not wall.declaration
        )

    def _is_indoors(self, slab: Element) -> bool:
        """Whether a storey's walls stand on it, so that there is no soil on it."""
        return any(
            other in self._scene.axes and other.high[2] > slab.high[2] + _LOWEST_STOREY > other.low[2] + 1500
            for other in self._scene.near(slab)
        )

    def _is_main_leaf(self, other: Element, element: Element, axis: Axis) -> bool:
        """Whether it runs along the wall's face, and is the stronger of the two."""
        shared = min(other.high[2], element.high[2]) - max(other.low[2], element.low[2])
        if shared < 0.6 * element.height or other.material.substance == "other" or other.role != "wall":
            return False
        line = shapely.LineString(axis.points)
        for theirs in self._scene.axes.get(other, ()):
            reach = (axis.thickness + theirs.thickness) / 2 + WIDEST_GAP
            beside = shapely.LineString(theirs.points).buffer(reach, cap_style="flat").intersection(line)
            if beside.length > max(0.6 * axis.length, 2.5 * reach):
                return _strength(other, theirs) > _strength(element, axis)
        return False


def _spaces(flanks: dict[int, Flank], element: Element, ground: float) -> dict[int, Space]:
    spaces = {side: flank.space for side, flank in flanks.items()}
    is_storey = element.low[2] < ground - _LOWEST_STOREY < element.high[2] + 600
    for side, flank in flanks.items():
        other = flanks[-side].floor
        if flank.floor and other and flank.floor.top > max(other.top, element.low[2]) + LEAST_RETAINED:
            spaces[side] = Space.NOTHING  # a higher floor, on the ground
        elif flank.space == Space.PAVED and flank.floor and _is_bed(flank.floor, other):
            spaces[side] = Space.NOTHING
        elif flank.space == Space.ENCLOSED and flank.cover and is_storey and element.height > 2000:
            spaces[side] = spaces[side] if other else Space.ROOM  # its slab on the ground is not modelled
    return spaces


def _is_bed(slab: Floor, indoors: Floor | None) -> bool:
    """Whether it runs on under the floor indoors, as blinding or a building pad does."""
    return indoors is not None and slab.left < 0 < slab.right and slab.top < indoors.bottom + JOINT


def _strength(element: Element, axis: Axis) -> tuple[bool, int, int]:
    return element.material.substance != "masonry", round(axis.thickness / 10), -element.entity.id()


def _is_over(slab: Element, wall: Element) -> bool:
    plan, line = (shapely.MultiPoint(each.points[:, :2]).convex_hull for each in (slab, wall))
    return bool(plan.distance(line) < JOINT)


def _is_under(other: Element, element: Element) -> bool:
    is_storey_high = other.role != "footing" and element.low[2] - other.low[2] > _LOWEST_STOREY
    return is_storey_high and -700 < element.low[2] - other.high[2] < 700


def _may_be_floor(other: Element, element: Element, axes: shapely.Geometry) -> bool:
    """A quick test, which spares the free-standing walls the rest."""
    if other.role not in ("slab", "footing", "other") or other.height > element.height:
        return False
    hull = shapely.MultiPoint(other.points[:, :2]).convex_hull
    is_shared = shapely.get_num_geometries(axes) > 1 or shapely.get_num_coordinates(axes) > 2
    width = 3000 if other.role == "slab" else min(max(3000, 1.5 * element.height), 5000)
    return bool(is_shared or not hull.buffer(-width / 2).is_empty)
