"""What meets a wall: other walls at its ends, floors, and whatever stands on it."""

import math
from dataclasses import dataclass, field

import shapely
from shapely.geometry.base import BaseGeometry

from rw_bim.model.section import Point
from rw_bim.model.wall import Junction, Segment
from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.sections.axis import JOINT, Axis, turn
from rw_bim.readers.ifc.sections.cutter import Cutter
from rw_bim.readers.ifc.sections.scene import Scene, View, is_top_heavy

_FLOOR_WIDTH = 1000.0  # mm; a coping or a capping beam is narrower
_LEAST_SHELF = 150.0
_DECK_REACH = 1500.0
_SHORTEST_SPAN = 5000.0
_HEADROOM = 1000.0  # for the bearings or the joists between a wall and what it carries


@dataclass
class Contacts:
    floors: list[float] = field(default_factory=list)  # world heights
    carried: list[Element] = field(default_factory=list)  # floors, roofs and decks over it
    on_top: list[Element] = field(default_factory=list)  # anything else that stands on it
    attached: list[Element] = field(default_factory=list)  # shelves and corbels along its faces
    beside: list[Element] = field(default_factory=list)  # other stems on its base: leaves, facings, drains
    higher: list[Element] = field(default_factory=list)  # foundations and upper tiers in the ground beside it
    spans: set[int] = field(default_factory=set)  # the sides to which what it carries runs on; 1 is right

    @property
    def deck_side(self) -> int:
        """Where it carries the end of a deck, the side of the span; otherwise 0."""
        return sum(self.spans)


def wall_id(element: Element, index: int, count: int) -> str:
    return element.id if count == 1 else f"{element.id}#{index + 1}"


def find_junctions(element: Element, axis: Axis, near: list[Element], scene: Scene) -> tuple[Junction, ...]:
    first, last = axis.legs[0].along, axis.legs[-1].along
    own = scene.axes[element]
    if axis.closed:
        name, angle = wall_id(element, own.index(axis), len(own)), math.degrees(turn(last, first))
        return Junction("start", name, -angle), Junction("end", name, angle)
    level = [
        other
        for other in near
        if other in scene.axes
        and min(other.high[2], element.high[2]) - max(other.low[2], element.low[2])
        > 0.3 * min(other.height, element.height)
    ]
    junctions = []
    for point, leaving, at_start in (
        (axis.points[0], (-first[0], -first[1]), True),
        (axis.points[-1], last, False),
    ):
        met = []
        for other in level:
            for index, theirs in enumerate(scene.axes[other]):
                if _plan_distance(other, point) > 2.5 * (axis.thickness + theirs.thickness) + 2 * JOINT:
                    continue
                distance, station = theirs.nearest(point)
                east, north = theirs.leg_at(station).along
                angle = turn(leaving, (east, north) if station < theirs.length / 2 else (-east, -north))
                # The sharper a corner, the further short of it the axes end.
                reach = (axis.thickness + theirs.thickness) * (
                    0.1 if abs(angle) < 0.1 else 0.5 / max(math.cos(angle / 2), 0.2)
                )
                if distance < reach + 2 * JOINT and abs(angle) < math.radians(165):
                    met.append((distance, wall_id(other, index, len(scene.axes[other])), angle))
        if met:
            _, name, angle = min(met)
            junctions.append(
                Junction("start" if at_start else "end", name, round(math.degrees(angle), 2) + 0.0)
            )
    return tuple(junctions)


def _plan_distance(element: Element, point: Point) -> float:
    """At least: to the box round it."""
    (x, y), low, high = point, element.low, element.high
    return max(low[0] - x, x - high[0], low[1] - y, y - high[1])


def view_towards(cutter: Cutter, other: Element) -> View:
    """From the leg that lies nearest to another element."""
    axis = cutter.axis
    if len(axis.legs) == 1:
        return cutter.view(axis.legs[0])
    middle = (other.low[0] + other.high[0]) / 2, (other.low[1] + other.high[1]) / 2
    return cutter.view(axis.leg_at(axis.nearest(middle)[1]))


def find_contacts(cutter: Cutter, near: list[Element], scene: Scene) -> Contacts:
    contacts, reach = Contacts(), cutter.axis.thickness + 2 * JOINT
    lowest = cutter.stem[0].low[2] + max(500, cutter.height / 4)
    for other in near:
        upright = other in scene.axes
        if (
            other in cutter.stem
            or other.high[2] < lowest
            or (upright and other.low[2] < lowest)
            or other.role in ("pile", "anchor")
        ):
            continue
        view = view_towards(cutter, other)
        length, station = view.overlap(other)
        if length < 2 * JOINT or view.box(other).left > reach or view.box(other).right < -reach:
            continue
        stem = shapely.union_all([polygon for part in cutter.stem for polygon in view.glimpse(part, station)])
        if not stem.is_empty:
            is_long = length > 0.3 * view.leg.length
            for polygon in view.glimpse(other, station):
                _note_contact(contacts, other, polygon, stem, lowest, is_long)
    return contacts


def _note_contact(
    contacts: Contacts,
    other: Element,
    polygon: shapely.Polygon,
    stem: BaseGeometry,
    lowest: float,
    is_long: bool,
) -> None:
    left, bottom, right, top = polygon.bounds
    stem_left, _, stem_right, stem_top = stem.bounds
    distance = polygon.distance(stem)
    wide = right - left > _FLOOR_WIDTH and polygon.area < 600 * (right - left)
    if (
        wide
        and is_long
        and distance < 2 * JOINT
        and top > lowest
        and top - bottom < 0.3 * (right - left) + 300
    ):
        contacts.floors.append(min((bottom + top) / 2, stem_top))
    elif is_long and distance < JOINT and bottom > lowest and top < stem_top + 2 * JOINT:
        juts = max(stem_left - left, right - stem_right) > _LEAST_SHELF
        contacts.attached += [other] * (juts and other.material.substance != "other")
    over = left < stem_right - JOINT and right > stem_left + JOINT and top > stem_top - JOINT
    if over and distance < _HEADROOM and max(stem_left - left, right - stem_right) > _DECK_REACH:
        contacts.carried.append(other)
        contacts.spans |= {
            side
            for side, reach in ((-1, stem_left - left), (1, right - stem_right))
            if reach > _SHORTEST_SPAN
        }
    elif over and distance < JOINT and top > stem_top + 2 * JOINT and bottom > lowest:
        contacts.on_top.append(other)


def stems_beside(
    cutter: Cutter, segments: list[Segment], others: list[Element], scene: Scene
) -> list[Element]:
    """The upright things that stand on the wall's base and run along it."""
    found = []
    for other in others:
        if other not in scene.axes:
            continue
        view = view_towards(cutter, other)
        box, (length, station) = view.box(other), view.overlap(other)
        if length < 0.5 * min(view.leg.length, max(box.end - box.start, 2 * (box.right - box.left))):
            continue
        segment = min(segments, key=lambda segment: max(segment.start - station, station - segment.end))
        section = segment.section
        on_base = -JOINT < box.bottom - segment.level < section.base_thickness + 4 * JOINT
        if on_base and 0 < (box.left + box.right) / 2 - segment.offset < section.base_width:
            found += [other] * (other.height > 0.3 * section.stem_height)
    return found


def founded_higher(
    cutter: Cutter, segments: list[Segment], others: list[Element], scene: Scene
) -> list[Element]:
    """The footings and retaining walls that stand in the ground beside the stem, and so press on it."""
    found = []
    for other in others:
        if other.role != "footing" and not (other.declaration and other in scene.axes):
            continue
        view = view_towards(cutter, other)
        box, (length, station) = view.box(other), view.overlap(other)
        segment = min(segments, key=lambda segment: max(segment.start - station, station - segment.end))
        section = segment.section
        rise = box.bottom - segment.level - section.base_thickness
        is_clear = max(box.left, -box.right) > cutter.axis.thickness / 2 + 2 * JOINT
        beyond_base = max(box.left - segment.offset - section.base_width, segment.offset - box.right)
        if length > 2 * JOINT and is_clear and rise > 0.2 * section.stem_height and beyond_base < section.top:
            found.append(other)
    return found


def lifts_on(lower: Element, axis: Axis, scene: Scene) -> list[Element]:
    """The walls that go on upwards from a stem's top, along its line and in its material."""
    if lower.height < max(500, 1.15 * axis.thickness) or is_top_heavy(axis, lower):
        return []  # it is the base or the kicker of whatever stands on it
    return [
        other
        for other in scene.near(lower)
        if abs(other.low[2] - lower.high[2]) < JOINT
        and any(
            _lies_along(theirs, axis) and other.height > theirs.thickness
            for theirs in scene.axes.get(other, ())
        )
        and len({lower.material.substance, other.material.substance} - {None}) < 2
        and not other.suggests("topping")
    ]


def _lies_along(upper: Axis, lower: Axis) -> bool:
    shorter, longer = sorted((upper, lower), key=lambda axis: axis.length)
    stations = [shorter.length * share for share in (0.1, 0.3, 0.5, 0.7, 0.9)]
    points = [(leg := shorter.leg_at(station)).at(station - leg.station) for station in stations]
    return sum(longer.nearest(point)[0] < lower.thickness / 2 + JOINT for point in points) > 1


def has_doors_or_windows(element: Element, scene: Scene) -> bool:
    fillings = (found for hole in element.openings for found in scene.relations.fillings.get(hole.id(), ()))
    return any(found.is_a("IfcDoor") or found.is_a("IfcWindow") for found in fillings)
