"""Reads back the sections that rw-bim drew: outlines in mm that carry their facts as extended data."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from shapely import Polygon

from rw_bim.model.errors import InputError, UnsupportedError
from rw_bim.model.outline import section_from_outline
from rw_bim.model.section import Section
from rw_bim.model.wall import NOMINAL_LENGTH, Segment, Side, Wall
from rw_bim.readers.dxf.drawn.sketch import Frame, Sketch, Stroke
from rw_bim.readers.dxf.shapes.upright import tilt_of

_FORMAT = "1"
_SIDES: dict[tuple[str, bool], Side] = {  # by the side written, and whether it has been mirrored since
    ("left", False): "left",
    ("right", False): "right",
    ("left", True): "right",
    ("right", True): "left",
}


class _Outline(NamedTuple):
    stroke: Stroke
    facts: Mapping[str, str]
    frame: Frame
    polygon: Polygon  # in that frame

    @property
    def place(self) -> tuple[str, str]:
        return self.facts.get("start", ""), self.facts.get("at", "")

    @property
    def soil_side(self) -> Side | None:
        """We draw anticlockwise, so an outline that runs clockwise has been mirrored."""
        return _SIDES.get((self.facts.get("soil_side", ""), not self.polygon.exterior.is_ccw))

    def number(self, key: str, default: float = 0.0) -> float:
        try:
            value = float(self.facts.get(key, default))
        except ValueError:
            value = math.nan
        if not abs(value) < 1e12:
            raise UnsupportedError(f"the {key} stored with its outline is not a number")
        return value

    def values(self, layer: str) -> dict[str, object]:
        """The project keys that the wall's first source showed ("measured") or gave ("stated")."""
        found = {}
        for name, text in self.facts.items():
            kind, _, key = name.partition(":")
            if kind == layer:
                try:
                    found[key] = json.loads(text)
                except ValueError:
                    raise UnsupportedError(f"the {key} stored with its outline cannot be read") from None
        return found


def own_walls(sketch: Sketch, source: str) -> Iterator[Wall]:
    """Outlines with one id and name are one wall; a second outline for the same place is a copy of it."""
    copies: dict[tuple[str, str], list[list[_Outline]]] = {}
    for stroke in sketch.strokes:
        if stroke.data is None:
            continue
        if stroke.data.get("format") != _FORMAT:
            raise InputError(source, "another version of rw-bim drew these sections; upgrade rw-bim")
        outline = _outline(sketch, stroke, stroke.data)
        walls = copies.setdefault((stroke.data.get("id", stroke.id), stroke.data.get("name", "")), [])
        wall = next((wall for wall in walls if all(each.place != outline.place for each in wall)), None)
        if wall is None:
            walls.append(wall := [])
        wall.append(outline)
    for (wall_id, name), walls in copies.items():
        for outlines in walls:
            yield _wall(Wall(wall_id, name, source, "dxf", labels=(outlines[0].stroke.layer,)), outlines)


def _outline(sketch: Sketch, stroke: Stroke, facts: Mapping[str, str]) -> _Outline:
    drawn = Polygon(sketch.points(stroke))
    x, y = stroke.placement.up
    turn = math.atan2(-x, y) if stroke.placement.blocks else tilt_of(drawn) if drawn.area else 0.0
    frame = Frame(drawn.bounds[:2], turn, 1 / stroke.placement.scales[1])
    return _Outline(stroke, facts, frame, frame.local_polygon(drawn))


def _wall(wall: Wall, outlines: list[_Outline]) -> Wall:
    sides = {outline.soil_side for outline in outlines}
    side = sides.pop() if len(sides) == 1 else None
    wall = replace(
        wall,
        why="rw-bim drew it as a wall's section",
        unsupported=outlines[0].facts.get("unsupported", ""),
        soil_side=side,
        soil_side_evidence="stored with the outline when rw-bim drew it" if side else "",
    )
    try:
        stretches: dict[float, list[_Outline]] = {}
        for outline in sorted(outlines, key=lambda each: each.facts.get("at") == "end"):
            stretches.setdefault(outline.number("start"), []).append(outline)
        segments = tuple(_segment(stretches[start]) for start in sorted(stretches))
        measured, stated = outlines[0].values("measured"), outlines[0].values("stated")
    except UnsupportedError as error:
        return replace(wall, unsupported=str(error))
    wall = replace(wall, segments=segments, measured=measured, stated=stated)
    if "length" not in outlines[0].facts or wall.length == NOMINAL_LENGTH:
        return wall
    return replace(wall, measured=measured | {"length": wall.length})


def _segment(ends: list[_Outline]) -> Segment:
    (start, start_frame), (end, end_frame) = _section(ends[0]), _section(ends[-1])
    first = ends[0]
    begins = first.number("start")
    finishes = first.number("end", begins + first.number("length", NOMINAL_LENGTH))
    if finishes <= begins:
        raise UnsupportedError("the length stored with its outline is not above 0")
    taller = start_frame if start.top >= end.top else end_frame
    return Segment(
        begins, finishes, start, end, first.number("offset"), first.number("level"), in_drawing=taller.affine
    )


def _section(outline: _Outline) -> tuple[Section, Frame]:
    """The stored base thickness tells a flush base from its stem, but not where the user has edited one."""
    section, origin = section_from_outline(outline.polygon)
    if section.toe + section.heel < section.stem_thickness and "base_thickness" in outline.facts:
        section, origin = section_from_outline(outline.polygon, origin[1] + outline.number("base_thickness"))
    return section, outline.frame.moved_to(origin)
