"""Walls, soil, bars and scenery as the points that the view draws."""

import math
import struct
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from rw_bim.model.cage import Cage
from rw_bim.model.scenery import Scenery
from rw_bim.model.section import Chain, Section
from rw_bim.model.wall import Point3, Segment, Side, Wall
from rw_bim.page.rows import Row

Data = dict[str, Any]

_GAP = 3000.0  # mm between typed walls, which have no place of their own
_MOST_BARS = 6000


def placed(rows: Sequence[Row]) -> dict[str, Wall]:
    """The walls of one source as they are shown: drawn ones where they were found, typed ones in rows."""
    if not rows or rows[0].found.kind != "typed":
        return {row.key: row.found for row in rows}
    pitch = max((row.wall.section.base_width for row in rows if row.wall.section), default=0) + _GAP
    run, across = max(row.wall.length for row in rows) + _GAP, math.ceil(math.sqrt(2 * len(rows)))
    places = ((pitch * (number % across), run * (number // across)) for number in range(len(rows)))
    return {
        row.key: replace(row.wall, axis=((x, y), (x, y + 1)))
        for row, (x, y) in zip(rows, places, strict=True)
    }


def body(wall: Wall, scenery: Scenery | None) -> Data:
    """What was read of it; or, where no section was, its element's own faces."""
    lofts = [_loft(wall, s, s.start_section.outline, s.end_section.outline) for s in wall.segments]
    if lofts or not scenery or not (part := scenery.elements.get(wall.id.partition("#")[0])):
        return {"lofts": [loft for loft in lofts if loft["rings"]]}
    return {"lofts": [], "faces": scenery.faces[part].round().tolist()}


def sides(wall: Wall, soil: Side | None) -> Data:
    """The soil beside the wall, and a name for each of its sides."""
    if not wall.segments:
        return {"lofts": [], "labels": []}
    lofts = [
        _loft(wall, each, _soil(each.start_section, soil), _soil(each.end_section, soil))
        for each in wall.segments
        if soil
    ]
    longest = max(wall.segments, key=lambda each: each.end - each.start)
    section, middle = longest.section, (longest.start + longest.end) / 2
    places = {"left": -0.35 * section.top, "right": section.base_width + 0.35 * section.top}
    labels = [
        {"text": f"soil, {side}" if side == soil else side, "at": at}
        for side, x in places.items()
        for at in _points(wall, longest, ((x, 0.55 * section.top),), middle)
    ]
    return {"lofts": [loft for loft in lofts if loft["rings"]], "labels": labels}


def bars(cage: Cage) -> Data:
    rows, room = [], _MOST_BARS
    for row in cage.rows:
        line, moves = row.polyline(), row.moves[: max(room, 0)]
        room -= row.count
        paths = np.round([move.apply(line, row.path[0]) for move in moves], 1).tolist()
        rows.append({"role": row.role, "diameter": row.diameter, "paths": paths})
    return {"rows": rows, "note": f"Only the first {_MOST_BARS} bars are shown." * (room < 0)}


def packed(scenery: Scenery) -> bytes:
    """An origin as three doubles, three counts, and the points from that origin as singles."""
    parts = (scenery.lines, scenery.faces, scenery.terrain)
    points = np.vstack(parts)
    origin = np.median(points, axis=0) if len(points) else np.zeros(3)
    return struct.pack("<3d3I", *origin, *map(len, parts)) + bytes((points - origin).astype("<f4").data)


def _soil(section: Section, side: Side | None) -> Chain:
    """A sign of the side, and not the ground that is checked."""
    reach = 0.6 * section.top
    face, far = (section.front, -reach) if side == "left" else (section.rear, section.base_width + reach)
    return (*face, (far, section.top), (far, face[0][1]))


def _loft(wall: Wall, segment: Segment, start: Chain, end: Chain) -> Data:
    """Rings along the segment: one at each end, and one on each side of a bend of the axis."""
    if len(start) != len(end):
        start = end = max(start, end, key=lambda chain: max(y for _, y in chain))
    bends = accumulate(math.dist(*leg) for leg in pairwise(wall.axis[:-1]))
    inner = [at + off for at in bends if segment.start + 1 < at < segment.end - 1 for off in (-0.5, 0.5)]
    stations = [segment.start] if wall.kind == "dxf" else [segment.start + 0.5, *inner, segment.end - 0.5]
    rings = []
    for station in stations:
        share = (station - segment.start) / (segment.end - segment.start)
        chain = tuple(map(tuple, np.array(start) * (1 - share) + np.array(end) * share))
        rings.append(_points(wall, segment, chain, station))
    return {"outline": start, "rings": [ring for ring in rings if ring]}


def _points(wall: Wall, segment: Segment, chain: Chain, station: float) -> list[Point3]:
    if wall.kind != "dxf":
        return [wall.locate(segment, float(x), float(y), station) for x, y in chain]
    if segment.in_drawing is None:
        return []
    a, b, d, e, east, north = segment.in_drawing
    return [(float(a * x + b * y + east), float(d * x + e * y + north), 0) for x, y in chain]
