"""The elevation and the plan: views along the wall, with a typical bar and a range line for each set."""

import math
from collections.abc import Callable, Sequence

import shapely

from rw_bim.model.section import Point, Section
from rw_bim.model.wall import Point3, Segment
from rw_bim.writers.drawing.paper.canvas import Anchor, Canvas
from rw_bim.writers.drawing.paper.dimensioning import ROW_PITCH, Chain, add_dimensions
from rw_bim.writers.drawing.paper.layers import Layer
from rw_bim.writers.drawing.paper.lettering import MEDIUM
from rw_bim.writers.drawing.paper.primitives import Box, Line, Text, Triangle, between, direction
from rw_bim.writers.drawing.views.axis import edge_of, radius_of
from rw_bim.writers.drawing.views.cuts import Cut
from rw_bim.writers.drawing.views.range_lines import draw_ranges
from rw_bim.writers.drawing.views.stretches import Stretch

_DIMENSION_ROW = 9.0  # mm on paper from the wall
_CUT_REACH = 3.5
_OVERRUN = 2.0


def _at(segment: Segment, station: float, measure: Callable[[Section], float]) -> float:
    first, last = measure(segment.start_section), measure(segment.end_section)
    return first + (last - first) * (station - segment.start) / (segment.end - segment.start)


def draw_elevation(stretch: Stretch, scale: int) -> Canvas:
    """Seen from the toe's side, and unrolled along the axis."""
    canvas, hand = Canvas(scale), stretch.hand
    datum = stretch.segments[0].level
    feet: list[Point] = []
    ends: list[list[Point]] = []
    for segment, start, end in stretch.spans():
        left, right = (_profile(segment, station, hand, datum) for station in (start, end)[::hand])
        canvas.line((left[0], right[0], right[-1], left[-1]), Layer.OUTLINE, closed=True)
        for line in zip(left[1:-1], right[1:-1], strict=False):
            canvas.line(line, Layer.OUTLINE)
        feet += (left[0], right[0])
        ends += (left, right)
    ends.sort(key=lambda profile: profile[0][0])
    box = canvas.box
    canvas.keep_clear(shapely.box(*box))
    chains = [Chain(ends[0], box.left - _DIMENSION_ROW, upright=True)]
    if [round(y) for _, y in ends[0]] != [round(y) for _, y in ends[-1]]:
        chains.append(Chain(ends[-1], box.right + _DIMENSION_ROW, upright=True))

    marks = feet + _draw_openings(canvas, stretch, datum, chains)
    chains.append(
        Chain(feet, min(chain.at for chain in chains) - ROW_PITCH, upright=True)
    )  # steps of the base
    for station, _ in stretch.corners:
        x = hand * station / scale
        canvas.add(Line(((x, box.bottom), (x, box.top)), Layer.HIDDEN))
        marks.append((hand * station, box.bottom * scale))
    row = box.bottom - _DIMENSION_ROW - 1.5
    chains.append(Chain(marks, row))
    if len({round(x) for x, _ in marks}) > 2:
        chains.append(Chain((ends[0][0], ends[-1][0]), row - ROW_PITCH))

    def project(point: Point3) -> Point:
        return canvas.paper((hand * point[2], point[1]))

    paths = [[[project(point) for point in bar.path] for bar in bars.bars] for bars in stretch.sets]
    cuts = [
        ((hand * cut.station / scale, box.bottom), (hand * cut.station / scale, box.top))
        for cut in stretch.cuts
    ]
    _annotate(canvas, stretch, paths, box, cuts, chains)
    return canvas


def _profile(segment: Segment, station: float, hand: int, datum: float) -> list[Point]:
    """Where the edges that run along the wall cross a station, rising."""
    levels = {0.0, _at(segment, station, lambda s: s.base_thickness), _at(segment, station, lambda s: s.top)}
    if segment.start_section.key:
        levels.add(_at(segment, station, lambda s: -s.key.depth if s.key else 0))
    return [(hand * station, segment.level - datum + level) for level in sorted(levels)]


def _draw_openings(canvas: Canvas, stretch: Stretch, datum: float, chains: list[Chain]) -> list[Point]:
    """Adds a chain for their levels, and returns their lower corners."""
    sills: list[Point] = []
    heads: list[Point] = []
    for hole in stretch.wall.openings:
        start, end = max(hole.start, stretch.start), min(hole.end, stretch.end)
        if start < end:
            box = Box.around(
                ((stretch.hand * start, hole.bottom - datum), (stretch.hand * end, hole.top - datum))
            )
            canvas.line(box.points, Layer.OUTLINE, closed=True)
            canvas.line(box.points[::2], Layer.HATCH)
            canvas.line(box.points[1::2], Layer.HATCH)
            sills += box.points[:2]
            heads.append(box.points[3])
    if sills:
        first = chains[0]
        chains[0] = first._replace(at=first.at - ROW_PITCH)
        chains.append(first._replace(points=[*list(first.points)[:-1], *sills, *heads]))
    return sills


def draw_plan(stretch: Stretch, scale: int) -> Canvas:
    """The true shape, turned so that its ends lie level and the toe is at the bottom."""
    canvas, wall = Canvas(scale), stretch.wall
    origin, heading = wall.frame(stretch.start + 0.01)
    far = wall.frame(stretch.end)[0]
    dx, dy = (stretch.hand * d for d in (direction(origin, far) if math.dist(origin, far) > 100 else heading))

    def project(point: Point3) -> Point:
        east, north = point[0] - origin[0], point[1] - origin[1]
        return east * dx + north * dy, north * dx - east * dy

    profiles: list[list[Point]] = []
    rim: list[Point] = []
    fronts: list[list[Point]] = []
    for segment, start, end in stretch.spans():
        section = segment.section
        edges = [(x, Layer.OUTLINE) for x in (0, section.front[0][0], section.rear[0][0], section.base_width)]
        if key := section.key:
            edges += [(key.position, Layer.HIDDEN), (key.position + key.thickness, Layer.HIDDEN)]
        lines = [[project(point) for point in edge_of(wall, segment, x, start, end)] for x, _ in edges]
        for line, (_, layer) in zip(lines, edges, strict=True):
            canvas.line(line, layer)
        rim += lines[0] + lines[3]
        fronts.append(lines[1])
        canvas.keep_clear(
            shapely.make_valid(shapely.Polygon([canvas.paper(p) for p in lines[0] + lines[3][::-1]]))
        )
        for end_index in (0, -1):
            profiles.append([line[end_index] for line in lines[:4]])
            canvas.line(profiles[-1][::3], Layer.OUTLINE)
    box = canvas.box

    first, last = (pick(profiles, key=lambda profile: profile[0][0]) for pick in (min, max))
    along, across = [min(rim), max(rim)], [pick(rim, key=lambda point: point[1]) for pick in (min, max)]
    if (
        all(abs(a[1] - b[1]) < 1 for a, b in zip(first, last, strict=True))
        and abs(across[1][1] - across[0][1] - first[-1][1] + first[0][1]) < 1
    ):
        along, across = (
            [first[0], first[-1], last[0], last[-1]],
            first,
        )  # straight, so its parts can be measured
    chains = [
        Chain(across, box.left - _DIMENSION_ROW, upright=True),
        Chain(along, box.bottom - _DIMENSION_ROW - 1.5),
    ]
    paths = [
        [[canvas.paper(project(point)) for point in bar.world_path()] for bar in bars.bars]
        for bars in stretch.sets
    ]
    cuts = []
    for cut in stretch.cuts:
        toe, heel = (
            canvas.paper(project(wall.locate(cut.segment, x, 0, cut.station)))
            for x in (0, cut.section.base_width)
        )
        cuts.append((toe, heel))
    _annotate(canvas, stretch, paths, box, cuts, chains)
    for front in fronts:
        if not stretch.corners and (radius := radius_of(front)):
            anchors = [Anchor(canvas.paper(point)) for point in front[1 : -1 : 1 + len(front) // 8]]
            canvas.call_out([f"R {round(radius, -1):.0f} to the front face"], anchors, layer=Layer.TEXT)
    for station, turn in stretch.corners:
        corner = canvas.paper(project((*wall.frame(station)[0], 0.0)))
        canvas.call_out([f"{180 - abs(turn):.1f}° corner"], [Anchor(corner)], layer=Layer.TEXT)
    return canvas


def _annotate(
    canvas: Canvas,
    stretch: Stretch,
    paths: Sequence[Sequence[Sequence[Point]]],
    box: Box,
    cuts: Sequence[tuple[Point, Point]],
    chains: Sequence[Chain],
) -> None:
    """All the lines, then the texts: first those that have least choice of place."""
    letters = [
        text for cut, ends in zip(stretch.cuts, cuts, strict=True) for text in _draw_cut(canvas, cut, *ends)
    ]
    taken = [point for figure in canvas.figures if isinstance(figure, Line) for point in figure.points]
    shown = [[_within(box, path) for path in run] for run in paths]
    call_outs = draw_ranges(canvas, stretch.sets, shown, box, taken)
    add_dimensions(canvas, chains)
    for places in letters:
        canvas.add(canvas.nearest_free(places))
    for lines, anchor, fan in call_outs:
        canvas.call_out(lines, [anchor], fan, has_arrow=False)


def _within(box: Box, path: Sequence[Point]) -> Sequence[Point]:
    """A bar that runs on into the next stretch is broken off."""
    window, reach = box.grown(_OVERRUN), Box.around(path)
    if window.left < reach.left and reach.right < window.right:
        return path
    parts = shapely.get_parts(
        shapely.clip_by_rect(shapely.LineString(path), window.left, -1e9, window.right, 1e9)
    )
    return list(max(parts, key=shapely.length).coords) if len(parts) else path


def _draw_cut(canvas: Canvas, cut: Cut, near: Point, far: Point) -> list[list[Text]]:
    """Returns the places for its letter at each end. A section has its toe on the left: it looks left."""
    dx, dy = direction(near, far)
    reach = _CUT_REACH / math.dist(near, far)
    ends = (between(near, far, -reach), between(near, far, 1 + reach))
    canvas.add(Line(ends, Layer.CUTS))
    places = []
    for x, y in ends:
        corners = ((x + dx, y + dy), (x - 2 * dy, y + 2 * dx), (x - dx, y - dy))
        canvas.add(Triangle(corners, Layer.CUTS))
        spots = [(x + side * dy, y - side * dx - MEDIUM / 2) for side in (2.4, -4.4)]
        places.append([Text(cut.letter, spot, Layer.CUTS, MEDIUM, "centre") for spot in spots])
    return places
