"""Which views a wall needs, and the scale of each."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from rw_bim.model.results import WallResult
from rw_bim.model.wall import Side, Wall
from rw_bim.writers.drawing.paper.canvas import Canvas
from rw_bim.writers.drawing.paper.layers import Layer
from rw_bim.writers.drawing.paper.lettering import LARGE, wrap
from rw_bim.writers.drawing.paper.primitives import Block, Box
from rw_bim.writers.drawing.views.bar_sets import BarSet, cage_of
from rw_bim.writers.drawing.views.cuts import Cut, cuts_of, ends_of, segments_of
from rw_bim.writers.drawing.views.elevation_and_plan import draw_elevation, draw_plan
from rw_bim.writers.drawing.views.section import draw_section
from rw_bim.writers.drawing.views.stretches import Stretch

SCALES = (
    10,
    20,
    25,
    50,
    75,
    100,
    150,
    200,
    250,
    500,
    *(n * 10**power for power in range(3, 7) for n in (1, 2, 5)),
)

_MOST_SETS = 18  # call-outs in a view of one column
_ROOMY_LENGTH = 140.0  # mm on paper; a longer view takes more
_LEAST_HEIGHT = 24.0  # mm on paper, of a wall whose bars are shown
_SMALLEST_WITH_BARS = 200
_SECTION_MARGINS = (26.0, 46.0)  # the least that dimensions and titles add to a view, across and up
_NOTES_ROOM = 60.0
_CLEAR_SCALE = 25
_LONG_MARGIN = 14.0
_CALL_OUT_BIAS = 16.0  # an elevation or plan stands left of the middle, as its call-outs are on its right
_CALL_OUT_WIDTH = 43.0
_OUTLINE_HEIGHT = 110.0
_WIDEST_TITLE = 150.0


class Room(NamedTuple):
    """The sizes on paper that views may have."""

    section: tuple[float, float]
    narrow: float  # the width of an elevation or plan beside a section
    wide: float  # and of one across the sheet
    height: float


def wall_views(result: WallResult, room: Room) -> Iterator[Block]:
    cuts, segments = cuts_of(result), segments_of(result)
    if not segments:
        return
    whole = Stretch(result.wall, segments, segments[0].start, segments[-1].end, cuts)
    if not cage_of(result):
        yield from _sections(result, cuts, room)
        yield from _elevation_and_plan(whole, room, "")
        return
    if len(segments) > 1 or whole.corners:
        yield from _elevation_and_plan(whole, room, "OVERALL ")
    for index, segment in enumerate(segments):
        own = [cut for cut in cuts if cut.segment_index == index]
        yield from _sections(result, own, room)
        stretch = Stretch(result.wall, [segment], segment.start, segment.end, own, own[0].sets)
        longest = (room.wide - _LONG_MARGIN - _CALL_OUT_WIDTH - 20) * _legible_scale(stretch)
        for part in list(stretch.parted(longest))[:: stretch.hand]:
            yield from _elevation_and_plan(part, room, "")


def outline_views(walls: Sequence[Wall]) -> list[Block]:
    """The sections of walls that have not been checked, all lettered for one scale."""
    heights = [wall.section.top for wall in walls if wall.section]
    scale = scale_for((median(heights or [0]), _OUTLINE_HEIGHT))
    return [
        _outline(wall, Cut("", number, segment, at, segment.start), scale)
        for wall in walls
        for number, segment in enumerate(wall.segments)
        for at in ends_of(segment)
    ]


def _outline(wall: Wall, cut: Cut, scale: int) -> Block:
    side = wall.retained_side
    remarks = [
        f"Section {cut.place}, in mm",
        f"Soil on the {side}" if side else "Retained side not known",
        *([f"Unsupported: {wall.unsupported}"] if wall.unsupported else []),
    ]
    title = "".join(wrap(wall.name, LARGE, _WIDEST_TITLE, 1)) or "Wall"
    return draw_section(wall, cut, side, scale).titled(title, remarks, cut.section.base_width / 2 / scale)


def largest_fitting(draw: Callable[[int], Block], first: int, width: float, height: float) -> Block:
    """The view at the largest scale, from 1:`first` down, at which it fits."""
    for scale in SCALES[SCALES.index(first) :]:
        block = draw(scale)
        if block.box.width <= width and block.box.height <= height:
            break
    return block


def scale_for(*fits: tuple[float, float]) -> int:
    """The largest scale at which each full-size length fits its room on paper."""
    needed = max(length / room for length, room in fits)
    return next((scale for scale in SCALES if scale >= needed), SCALES[-1])


def _sections(result: WallResult, cuts: Sequence[Cut], room: Room) -> Iterator[Block]:
    """A low section is drawn no larger than the one before it."""
    largest = SCALES[0]
    for cut in cuts:
        block = _section(result, cut, room, largest)
        largest = block.scale or largest
        yield block


def _section(result: WallResult, cut: Cut, room: Room, largest: int) -> Block:
    wall, section = result.wall, cut.section
    side: Side | None = wall.retained_side
    if side and result.segments:
        side = "right"
    remarks = [cut.place] if cut.at != "both" or len(wall.segments) > 1 else []
    if wall.kind == "ifc":
        remarks.append(f"underside of base at level {cut.segment.level / 1000:+.3f} m")

    def draw(scale: int) -> Block:
        canvas = draw_section(wall, cut, side, scale)
        caption = ", ".join([f"Scale 1:{scale}", *remarks])
        return canvas.titled(f"SECTION {cut.letter}–{cut.letter}", [caption], section.base_width / 2 / scale)

    box, (width, height) = Box.around(section.outline), room.section
    across, up = (box.width, width - _SECTION_MARGINS[0]), height - _SECTION_MARGINS[1]
    first = scale_for(across, (box.height, up - _NOTES_ROOM))
    if cut.sets:  # the notes give way to bars that would be hard to tell apart
        first = min(first, max(scale_for(across, (box.height, up)), _CLEAR_SCALE))
    return largest_fitting(draw, max(first, largest), width, height)


def _legible_scale(stretch: Stretch) -> int:
    """The smallest scale at which the bars of the stretch can be told apart."""
    segment = stretch.segments[0]
    lowest = min(segment.start_section.top, segment.end_section.top)
    limit = min(lowest / _LEAST_HEIGHT, _SMALLEST_WITH_BARS)
    return max(scale for scale in SCALES if scale <= max(limit, 50))


def _shares(sets: Sequence[BarSet], most: int) -> Iterator[tuple[str, Sequence[BarSet]]]:
    """The sets in views that can be read, each with what its title adds: all in one, or else face by face."""
    if len(sets) <= most:
        yield "", sets
        return
    for face in sorted({bars.face for bars in sets}, reverse=True):
        own = [bars for bars in sets if bars.face == face]
        count = math.ceil(len(own) / most)
        for n in range(count):
            part = f" ({n + 1} of {count})" * (count > 1)
            yield f", {face.upper()}{part}", own[n * len(own) // count : (n + 1) * len(own) // count]


def _elevation_and_plan(stretch: Stretch, room: Room, prefix: str) -> Iterator[Block]:
    sections = [segment.section for segment in stretch.segments]
    tallest = max(Box.around(section.outline).height for section in sections)
    widest = max(section.base_width for section in sections)
    length, margin = stretch.end - stretch.start, _LONG_MARGIN + _CALL_OUT_WIDTH * bool(stretch.sets)
    is_busy = len(stretch.sets) > 1.5 * _MOST_SETS
    smallest = _legible_scale(stretch) * (1 if stretch.sets else 2)
    width = room.wide if is_busy or scale_for((length, room.narrow - margin)) > smallest else room.narrow
    first = scale_for(
        (length, width - margin), (tallest + widest, (0.56 if stretch.sets else 0.5) * room.height)
    )
    if stretch.sets:
        clear = min(_legible_scale(stretch), 50) if is_busy else _legible_scale(stretch)
        first = min(first, max(clear, scale_for((length, width - margin), (tallest, room.height / 2))))
    along = f", {stretch.place}" if length < stretch.wall.length - 1 or prefix else ""

    most = round(_MOST_SETS * min(max(length / first / _ROOMY_LENGTH, 1), 2))
    for title, remark, drawer, in_plan in (
        ("ELEVATION", "from the toe's side", draw_elevation, False),
        ("BASE PLAN", "toe at the bottom", draw_plan, True),
    ):
        shown = [bars for bars in stretch.sets if (bars.row.member == "base") == in_plan]
        for face, sets in _shares(shown, most):
            draw = _titled(drawer, replace(stretch, sets=sets), prefix + title + face, remark + along)
            block = largest_fitting(draw, first, width, room.height)
            first = block.scale or first
            yield block


def _titled(
    drawer: Callable[[Stretch, int], Canvas], stretch: Stretch, title: str, remark: str
) -> Callable[[int], Block]:
    def draw(scale: int) -> Block:
        canvas = drawer(stretch, scale)
        outlines = (figure for figure in canvas.figures if figure.layer is Layer.OUTLINE)
        centre = Block(list(outlines)).box.centre[0]
        block = canvas.titled(title, [f"Scale 1:{scale}, {remark}"], centre)
        return replace(block, middle=centre + _CALL_OUT_BIAS * bool(stretch.sets))

    return draw
