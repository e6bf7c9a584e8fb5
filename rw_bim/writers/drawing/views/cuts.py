"""Where a wall is cut for its sections, and the bars that each cut shows."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from statistics import median
from string import ascii_uppercase
from typing import Literal, NamedTuple

import shapely

from rw_bim.model.results import WallResult
from rw_bim.model.section import Point, Section
from rw_bim.model.site import Site
from rw_bim.model.wall import Segment, Wall
from rw_bim.writers.drawing.paper.canvas import Anchor, Canvas
from rw_bim.writers.drawing.paper.layers import Layer
from rw_bim.writers.drawing.paper.lettering import SMALL, wrap
from rw_bim.writers.drawing.paper.primitives import Dot, Line, between, direction
from rw_bim.writers.drawing.views.axis import corners_of
from rw_bim.writers.drawing.views.bar_sets import Bar, BarSet, bar_sets

End = Literal["both", "start", "end"]

_LETTERS = [letter for letter in ascii_uppercase if letter not in "IO"]
_FROM_END = 150.0  # mm; a cut at the end of a sloping wall lies this far in, where the bars have begun
_UNDER_THE_TOP = 200.0  # mm; a bar that ends within this follows the top
_THINNEST_BAR = 0.35  # mm on paper
_SMALLEST_DOT = 0.4
_END_TICK = 0.9
_SHARES = (0.5, 0.38, 0.62, 0.26, 0.74, 0.15, 0.85, 0.06, 0.94)


class Cut(NamedTuple):
    letter: str
    segment_index: int
    segment: Segment
    at: End
    station: float
    site: Site | None = None
    sets: Sequence[BarSet] = ()

    @property
    def section(self) -> Section:
        return self.segment.end_section if self.at == "end" else self.segment.start_section

    @property
    def drawn_station(self) -> float:
        """Where the wall has the outline that is drawn."""
        return {"start": self.segment.start, "end": self.segment.end}.get(self.at, self.station)

    def top_at(self, station: float) -> float:
        first, last = self.segment.start_section.top, self.segment.end_section.top
        return first + (last - first) * (station - self.segment.start) / (
            self.segment.end - self.segment.start
        )

    @property
    def place(self) -> str:
        start, end = f"{self.segment.start:.0f}", f"{self.segment.end:.0f}"
        stations = {"both": f"from {start} to {end}", "start": f"at {start}", "end": f"at {end}"}
        return f"{stations[self.at]} along the wall"


def ends_of(segment: Segment) -> tuple[End, ...]:
    """The sections that describe a segment, the taller first."""
    if segment.start_section == segment.end_section:
        return ("both",)
    return ("start", "end") if segment.section is segment.start_section else ("end", "start")


def letter_of(number: int) -> str:
    cycle, index = divmod(number, len(_LETTERS))
    return _LETTERS[index] + (str(cycle) if cycle else "")


def segments_of(result: WallResult) -> list[Segment]:
    """With the toe on the left if the wall was checked, otherwise as found."""
    return [part.segment for part in result.segments] or list(result.wall.segments)


def cuts_of(result: WallResult) -> list[Cut]:
    cuts: list[Cut] = []
    for index, segment in enumerate(segments_of(result)):
        sets = bar_sets(result, index)
        for at in ends_of(segment):
            station = _station(result.wall, segment, at, sets)
            cut = Cut(letter_of(len(cuts)), index, segment, at, station, sets=sets)
            cuts.append(cut._replace(site=_site(result, cut)))
    return cuts


def _site(result: WallResult, cut: Cut) -> Site | None:
    """The ground is drawn only where a verdict rests on it."""
    if result.status not in ("pass", "fail") or not result.case:
        return None
    cases = [
        case for case in result.segments[cut.segment_index].cases if case.soil_side == result.case.soil_side
    ]
    return next((case.site for case in cases if abs(case.section.top - cut.section.top) < 1), None)


def _station(wall: Wall, segment: Segment, at: End, sets: Sequence[BarSet]) -> float:
    """Near the middle, and clear of openings, corners and laps."""
    if at != "both":
        inset = min(_FROM_END, (segment.end - segment.start) / 2)
        return segment.start + inset if at == "start" else segment.end - inset
    avoided = [(hole.start, hole.end) for hole in wall.openings]
    avoided += [
        (station - segment.section.base_width / 2, station + segment.section.base_width / 2)
        for station, _ in corners_of(wall)
    ]
    spans = [bar.stations for bars in sets if bars.row.role == "distribution" for bar in bars.bars]
    stations = [segment.start + share * (segment.end - segment.start) for share in _SHARES]
    counts = {station: sum(start < station < end for start, end in spans) for station in stations}
    usual = median(counts.values())  # a lap has more bars, and the cover at an end has none

    def hindrance(station: float) -> tuple[bool, float]:
        return any(start - 300 < station < end + 300 for start, end in avoided), abs(counts[station] - usual)

    return min(stations, key=hindrance)


def bars_in(cut: Cut) -> list[BarSet]:
    """Of each transverse set, the nearest bar; of each other set, the bars that are cut through."""
    shown = []
    for bars in cut.sets:
        if bars.row.role in ("corner", "trimmer"):
            continue
        if bars.bars[0].is_transverse:
            nearest = min(bars.bars, key=lambda bar: abs(bar.station - cut.drawn_station))
            if abs(nearest.station - cut.station) <= max(_FROM_END, *(bar.row.spacing for bar in bars.bars)):
                shown.append(bars.only([nearest]))
        elif bars.row.role != "edge":
            shown.append(bars.only(bar for bar in bars.bars if _crossing(bar, cut)))
    return [bars for bars in shown if bars.bars]


def _crossing(bar: Bar, cut: Cut) -> Point | None:
    for a, b in pairwise(bar.path):
        if min(a[2], b[2]) <= cut.station < max(a[2], b[2]):
            # A raking bar is followed to the end whose outline is drawn.
            point = between(a[:2], b[:2], (cut.drawn_station - a[2]) / (b[2] - a[2]))
            return point if point[1] + bar.row.diameter < cut.section.top else None
    return None


def _in_section(bar: Bar, cut: Cut) -> list[Point]:
    """A transverse bar. Under a sloping top, it keeps its cover from the top that is drawn."""
    top, points = cut.top_at(bar.station), [point[:2] for point in bar.bent_path()]
    highest = max(y for _, y in points)
    if bar.row.member != "stem" or top - highest > _UNDER_THE_TOP:
        return points
    rise = cut.section.top - top
    return [(x, y + rise * (bar.row.role == "edge" or y > highest - _UNDER_THE_TOP)) for x, y in points]


def draw_bars(canvas: Canvas, cut: Cut, paper: Callable[[Point], Point]) -> list[tuple[BarSet, list[Anchor]]]:
    """Returns each set with the points that its leader may start from."""
    lines: list[tuple[BarSet, list[Point]]] = []
    dots: list[tuple[BarSet, list[Anchor]]] = []
    for bars in bars_in(cut):
        thickness = bars.row.diameter / canvas.scale
        if bars.bars[0].is_transverse:
            points = [paper(point) for point in _in_section(bars.bars[0], cut)]
            canvas.add(Line(points, Layer.BARS, width=max(thickness, _THINNEST_BAR)))
            lines.append((bars, points))
        else:
            centres = sorted(paper(point) for bar in bars.bars if (point := _crossing(bar, cut)))
            canvas.add(*(Dot(centre, max(thickness / 2, _SMALLEST_DOT), Layer.BARS) for centre in centres))
            along = direction(centres[0], centres[-1])
            places = {int(share * len(centres)): abs(share - 0.5) for share in _SHARES[::-1]}
            dots.append((bars, [Anchor(centres[index], 30 * cost, along) for index, cost in places.items()]))
    shapes = [shapely.LineString(points) for _, points in lines]
    anchored = []
    for number, (bars, points) in enumerate(lines):
        others = shapely.MultiLineString(shapes[:number] + shapes[number + 1 :])
        _tick_lapped_ends(canvas, points, others, bars.row.diameter / canvas.scale)
        anchored.append((bars, _anchors(points, others)))
    rim = shapely.LinearRing([paper(point) for point in cut.section.outline])
    return [(bars, [_facing_out(anchor, rim) for anchor in anchors]) for bars, anchors in anchored + dots]


def _facing_out(anchor: Anchor, rim: shapely.LinearRing) -> Anchor:
    start, end = shapely.shortest_line(shapely.Point(anchor.at), rim).coords
    return anchor._replace(facing=direction((start[0], start[1]), (end[0], end[1])))


def _tick_lapped_ends(
    canvas: Canvas, points: Sequence[Point], others: shapely.MultiLineString, thickness: float
) -> None:
    """Lapped bars lie behind one another, so a tick shows where each of them ends."""
    for end, before in ((points[0], points[1]), (points[-1], points[-2])):
        if shapely.dwithin(others, shapely.Point(end), max(thickness, _THINNEST_BAR)):
            (dx, dy), reach = direction(end, before), _END_TICK + thickness / 2
            barb = (end[0] + reach * (dx - dy), end[1] + reach * (dy + dx))
            canvas.add(Line((end, barb), Layer.BARS, width=0.25))


def _anchors(points: Sequence[Point], others: shapely.MultiLineString) -> list[Anchor]:
    """On the longer legs, and best where no other bar lies close enough to be taken for this one."""
    longest = max(math.dist(*leg) for leg in pairwise(points))
    anchors = []
    for a, b in pairwise(points):
        if math.dist(a, b) > 0.1 * longest:
            for share in _SHARES:
                at = between(a, b, share)
                doubt = 40 * bool(shapely.dwithin(others, shapely.Point(at), 0.6))
                cost = doubt + 8 * abs(share - 0.5) + 30 * (1 - math.dist(a, b) / longest)
                anchors.append(Anchor(at, cost, direction(a, b)))
    return sorted(anchors, key=lambda anchor: anchor.cost)[:12]


def call_out_bars(canvas: Canvas, anchored: Sequence[tuple[BarSet, list[Anchor]]]) -> None:
    """Without numbers of bars: those stand once, in the elevation or the plan."""
    for bars, anchors in anchored:
        canvas.call_out([*wrap(bars.name, SMALL, 34), *wrap(bars.position, SMALL, 30)], anchors)
