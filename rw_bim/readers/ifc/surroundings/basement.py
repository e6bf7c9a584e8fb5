"""What holds an outer wall of a basement, a tank or a pit, and the ground that it holds."""

from dataclasses import replace
from itertools import groupby
from statistics import median
from typing import NamedTuple

import shapely

from rw_bim.model.wall import FloorEdge, Segment
from rw_bim.readers.ifc.elements.element import Element, some_names
from rw_bim.readers.ifc.geometry.mesh import pieces
from rw_bim.readers.ifc.sections.axis import JOINT
from rw_bim.readers.ifc.sections.on_slab import WIDEST_GAP, Strip
from rw_bim.readers.ifc.surroundings.notes import ACCEPT, Notes
from rw_bim.readers.ifc.surroundings.place import LEAST_RETAINED, Place
from rw_bim.readers.ifc.surroundings.rooms import Floor, Station
from rw_bim.readers.ifc.surroundings.terrain import angle_of
from rw_bim.readers.recognition.model_words import hints

_STRIP = 1000.0  # mm of the slab that are taken with the wall, on each side
_ONE_LEVEL = 700.0  # floors closer than this are one prop
_THINNEST_FLOOR, _THINNEST_CAST = 70.0, 140.0
_LONGEST_WELL = 1.5  # times the floor's height: past a longer gap in it, the wall is not propped
_STOREY = 2400.0  # a wall that goes on up less far is a parapet or a plinth, and is checked whole
_UNHELD_SOIL = 600.0  # above a top that no floor holds


class Prop(NamedTuple):
    floors: list[Floor]
    gap: float  # the longest length of the wall that it does not meet
    bears: bool  # it lies on the wall, or runs through it

    @property
    def bottom(self) -> float:
        return median(floor.bottom for floor in self.floors)

    @property
    def top(self) -> float:
        return median(floor.top for floor in self.floors)


class Basement:
    def __init__(self, place: Place) -> None:
        assert place.rooms
        self._place, self._rooms = place, place.rooms
        self._element, self.side = place.rooms.element, place.outer[0].side
        self._floor = median(each.floor for each in place.outer)
        self._is_buried = place.retained > 0 and (bool(place.buried) or place.may_be_buried)
        self.ground = max(each.ground for each in place.outer) if self._is_buried else self._element.high[2]

    def props(self, top: float) -> list[Prop]:
        """The floors that meet the inner face between the wall's foot and `top`, from the lowest."""
        rooms, met = self._rooms, []
        stations = [each.station for each in self._place.outer]
        for number, station in enumerate(stations):
            offset = -self.side * (station.half + WIDEST_GAP)
            met += [
                (floor, number)
                for floor in station.floors(offset)
                if floor.top > self._floor + _ONE_LEVEL / 2
                and floor.bottom < top + WIDEST_GAP + JOINT
                and floor.top - floor.bottom > _THINNEST_FLOOR
                and not rooms.is_void(floor, station.point(offset))
            ]
        levels: list[list[tuple[Floor, int]]] = []
        for each in sorted(met, key=lambda each: each[0].top):
            if not levels or each[0].top > levels[-1][0][0].top + _ONE_LEVEL:
                levels.append([])
            levels[-1].append(each)
        props = []
        for level in levels:
            held = {number: floor for floor, number in reversed(level)}
            runs = groupby(range(len(stations)), held.__contains__)
            gap = rooms.spacing * max((len(list(run)) for meets, run in runs if not meets), default=0)
            floors = list(held.values())
            if 3 * len(held) >= len(stations) and gap <= _LONGEST_WELL * (floors[0].top - self._floor):
                props.append(Prop(floors, gap, all(floor.left < 0 < floor.right for floor in floors)))
        return props

    def ceiling(self, top: float, *, on_slab: bool) -> float | None:
        """Where the stem ends, if not at its top: at the first floor that is not below the ground."""
        for prop in self.props(top):
            if on_slab and prop.bears and top < prop.top + 2 * JOINT:
                return prop.bottom
            if self._is_buried and self.ground - _UNHELD_SOIL < prop.top < top - _STOREY:
                return prop.top
        return None

    def floor_edges(self, top: float) -> tuple[FloorEdge, ...]:
        """Of the floors cast in place. A buried storey above has starters of its own in the joint."""
        found = []
        for prop in self.props(top):
            if top < prop.top + _ONE_LEVEL and self.ground > prop.top + LEAST_RETAINED:
                continue
            for slab in dict.fromkeys(floor.element for floor in prop.floors):
                own = [floor for floor in prop.floors if floor.element is slab]
                bottom, level = max(floor.bottom for floor in own), min(floor.top for floor in own)
                is_level = max(floor.top for floor in own) < level + 5
                if is_level and level - bottom >= _THINNEST_CAST and _is_cast_in_place(slab):
                    found += [FloorEdge(*span, bottom, level) for span in self._rooms.clear_of_wells(slab)]
        return tuple(dict.fromkeys(found))

    def is_held_at(self, top: float) -> bool:
        return self.ground < top + _UNHELD_SOIL or any(p.top > top - _ONE_LEVEL for p in self.props(top))

    def has_a_footing(self) -> bool:
        """Whether it may stand on something other than the floor's own slab."""
        foot, outer = self._element.low[2], self._place.outer
        count = 0
        for each in outer:
            under = [f.element for f in each.station.floors(0) if f.bottom < foot + JOINT < f.top + 2 * JOINT]
            slab = each.room.floor and each.room.floor.element
            count += slab not in under or any(o.role == "footing" and o is not slab for o in under)
        return 2 * count > len(outer)

    def faces(self) -> tuple[float, float]:
        """Offsets of the stem's faces just above the floor, as they are for most of its length."""
        found = [span for each in self._place.outer if (span := self._span(each.station))]
        half = self._rooms.axis.thickness / 2
        return (
            sorted(found, key=lambda span: span[1] - span[0])[(len(found) - 1) // 2]
            if found
            else (-half, half)
        )

    def _span(self, station: Station) -> tuple[float, float] | None:
        level = self._floor + 0.1 * (self._element.high[2] - self._floor)
        for polygon in station.view.glimpse(self._element, station.at):
            for piece in pieces(shapely.clip_by_rect(polygon, -1e13, level, 1e13, level + 1)):
                left, _, right, _ = piece.bounds
                if left < 0 < right < left + 4 * station.half:
                    return left, right
        return None

    def strips(self, faces: tuple[float, float]) -> list[Strip]:
        """Of each slab at its foot, at its lowest; from the lowest."""
        lowest = self._element.low[2] - WIDEST_GAP
        floors = [f for each in self._place.outer if (f := each.room.floor) and f.top > lowest]
        strips: list[Strip] = []
        for element in dict.fromkeys(floor.element for floor in floors):
            own = [floor for floor in floors if floor.element is element]
            slab = min(own, key=lambda floor: floor.top)
            # What a single station meets is a pad, or the footing of the next wall.
            if len(own) > 1 or len(floors) < 4 or len({floor.element for floor in floors}) > len(floors) / 2:
                juts = median(faces[0] - f.left for f in own), median(f.right - faces[1] for f in own)
                left, right = (round(min(jut, _STRIP)) if jut > 5 else 0 for jut in juts)
                strips.append(Strip(element, faces[0] - left, slab.bottom, faces[1] + right, slab.top))
        return sorted(strips, key=lambda strip: (round(strip.top / JOINT), strip.top - strip.bottom))

    def measured_from_one_base(self, segments: list[Segment]) -> list[Segment]:
        """`prop_height` is that of the tallest length; the floors stay level where the base steps."""
        base_top = _base_top(max(segments, key=lambda segment: segment.section.top))
        return [
            replace(each, base_rises=(round(start, 1), round(end, 1)))
            for each in segments
            for thickness in [each.section.base_thickness]
            for start, end in [[each.level_at(at) + thickness - base_top for at in (each.start, each.end)]]
        ]

    def describe(self, segments: list[Segment], notes: Notes, *, on_slab: bool) -> None:
        tallest = max(segments, key=lambda segment: segment.section.top)
        base_top = _base_top(tallest)
        top = base_top + tallest.section.stem_height
        props = self.props(top)
        tops = [min(_top_at([s], s.start), _top_at([s], s.end)) for s in segments]
        heights = []
        for prop in props:
            # A length that stops under the floor is held by it as well.
            level = min((prop.bottom + prop.top) / 2, *(t for t in (*tops, 1e13) if t > prop.bottom - 400))
            heights.append(float(int(min(level, top) - base_top + 0.01)))
        if not on_slab and tallest.section.base_thickness:
            is_there = any(each.room.floor for each in self._place.outer)
            floor = "The floor indoors" if is_there else "A floor indoors, which the model lacks,"
            notes.values["base_held"] = True
            notes.assumptions.append(f"{floor} is taken to hold its base (base_held).")
            if (lowest := min(each.floor for each in self._place.outer) - base_top) > _ONE_LEVEL:
                heights.insert(0, float(round(lowest)))
        if heights:
            notes.values["prop_height"] = (
                [f"{height:g} mm" for height in heights] if heights[1:] else heights[0]
            )
            names = some_names([floor.element for prop in props for floor in prop.floors])
            notes.assumptions.append(
                f"The floors that meet it{f' ({names})' * bool(props)} are taken as props: prop_height ="
                f" [{', '.join(f'{height:g}' for height in heights)}]. prop_height = [] takes them away."
            )
        else:
            notes.assumptions.append(
                "No floor runs along it in the model, so it is a cantilever (prop_height)."
            )
        notes.not_checked += [
            f"The {prop.gap / 1000:.1f} m of wall beside a gap in the floor, which must span sideways"
            for prop in props
            if prop.gap > 1000
        ]
        if on_slab and (bare := self._without_a_slab()) > _LONGEST_WELL * tallest.section.stem_height:
            notes.ask(
                f"No slab lies at its foot for {bare / 1000:.1f} m. Mend the model, or if one holds it there,"
                f" {ACCEPT}"
            )
        if not on_slab:
            notes.not_checked.append(
                "Stem and footing under the load that the wall carries, unless in loads.line"
            )
        notes.fixed |= {"ground.depth_over_toe": "0 mm", "ground.excavation": "0 mm"}
        notes.assumptions.append(
            "There is no ground indoors (ground.depth_over_toe, ground.excavation). Cross walls are ignored."
        )
        self._describe_ground(segments, notes, is_held=self.is_held_at(top))

    def _without_a_slab(self) -> float:
        """The longest such length."""
        lowest = self._element.low[2] - WIDEST_GAP
        held = [
            any(lowest < floor.top < self._element.high[2] - _ONE_LEVEL for floor in station.floors(offset))
            for station in self._rooms.stations
            for offset in [-self.side * (station.half + WIDEST_GAP)]
        ]
        return self._rooms.spacing * max(
            (len(list(run)) for meets, run in groupby(held) if not meets), default=0
        )

    def _describe_ground(self, segments: list[Segment], notes: Notes, *, is_held: bool) -> None:
        outer = self._place.outer
        if not self._is_buried:
            notes.assumptions.append(
                "The model shows no ground at it; it is taken up to its top (ground.freeboard)."
            )
            return
        known = [each for each in outer if each.by_terrain]
        # Without terrain, a top that slopes or steps is taken to follow the ground.
        highest = max(_top_at([s], station) for s in segments for station in (s.start, s.end))
        margins = [_top_at(segments, each.station.at) - each.ground for each in known]
        freeboard = min(margins or [highest - self.ground])
        notes.values |= {
            "ground.freeboard": max(round(freeboard), 0),
            "ground.slope": angle_of(max(each.gradient for each in outer)),
        }
        if not known:
            level = "its top" if abs(freeboard) < _UNHELD_SOIL else "the level of the floor beside it"
            notes.assumptions.append(
                f"No terrain lies at it; the soil is taken up to {level} (ground.freeboard)."
            )
        notes.soil_above(-freeboard)
        if not is_held:
            notes.ask(
                f"The ground lies {-freeboard:.0f} mm above its top, and no floor holds it there. Give its"
                " props as prop_height, or the thrust from above in loads.line",
                "prop_height",
                "loads.line",
                may_help=True,
            )


def _is_cast_in_place(slab: Element) -> bool:
    material = slab.material
    is_plain = material.substance in ("concrete", None) and not material.others
    return (
        slab.role == "slab"
        and is_plain
        and not (slab.suggests("precast") or "precast" in hints(material.name))
    )


def _base_top(segment: Segment) -> float:
    """At its taller end."""
    station = segment.start if segment.section is segment.start_section else segment.end
    return segment.level_at(station) + segment.section.base_thickness


def _top_at(segments: list[Segment], station: float) -> float:
    segment = min(segments, key=lambda each: max(each.start - station, station - each.end))
    share = min(max((station - segment.start) / (segment.end - segment.start), 0), 1)
    first, last = segment.start_section.top, segment.end_section.top
    return segment.level_at(station) + first + share * (last - first)
