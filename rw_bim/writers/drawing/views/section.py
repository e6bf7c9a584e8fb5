"""A dimensioned section, with the ground and the bars where there are any."""

import json
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

import shapely

from rw_bim.model.section import Section
from rw_bim.model.wall import Side, Wall
from rw_bim.writers import carried_values
from rw_bim.writers.drawing.paper.canvas import Canvas
from rw_bim.writers.drawing.paper.dimensioning import ROW_PITCH, Chain, add_dimensions
from rw_bim.writers.drawing.paper.layers import Layer
from rw_bim.writers.drawing.paper.primitives import Line, between
from rw_bim.writers.drawing.views.cuts import Cut, bars_in, call_out_bars, draw_bars
from rw_bim.writers.drawing.views.ground import draw_ground, draw_prop, place_captions
from rw_bim.writers.hatching import stem_hatching

_CALL_OUT_ROOM = 36.0  # mm on paper beside the stem
_GROUND_ROOM = 24.0
_USUAL_WIDTH = 160.0  # call-outs keep within this, as a wider view might need a smaller scale
_HATCH_PITCH = 2.0
_BAR_STEP = 5  # mm to which the ends of bars are dimensioned
_LAP_GAP = 50.0  # mm; bars further apart do not lap (EN 1992-1-1 8.7.2)


def draw_section(wall: Wall, cut: Cut, soil_side: Side | None, scale: int) -> Canvas:
    """`soil_side` is as drawn."""
    canvas, section = Canvas(scale), cut.section
    outline = [canvas.paper(point) for point in section.outline]
    canvas.add(Line(outline, Layer.SECTION, closed=True, facts=_facts(wall, cut, soil_side)))
    canvas.keep_clear(shapely.Polygon(outline))
    if wall.settings.stem_material == "masonry":
        _hatch_stem(canvas, section)
    anchored = draw_bars(canvas, cut, canvas.paper)
    if kicker := _kicker(wall, cut):
        canvas.line([(x, kicker) for x in section.stem_faces(kicker)], Layer.HIDDEN)

    room = _CALL_OUT_ROOM if anchored else _GROUND_ROOM if cut.site else 0
    front, rear = canvas.paper((section.front[0][0], section.rear[0][0]))
    left = min(-9.0, front - room)
    right = max(section.base_width / scale + 6, rear + room + 8)
    captions = []
    if cut.site:
        captions = draw_ground(canvas, section, cut.site, (left + 4) * scale, right * scale)
        captions += draw_prop(canvas, section, wall.settings)
    below = min(y for _, y in outline) - (9 if not anchored else 12 if section.key else 15)
    add_dimensions(canvas, [*_concrete_chains(section, scale, left, below), *_bar_chains(cut, kicker, scale)])
    place_captions(canvas, captions)
    canvas.keep_clear(shapely.box(max(right + 3, left + _USUAL_WIDTH), -1e4, 1e4, 1e4))
    call_out_bars(canvas, anchored)
    return canvas


def _facts(wall: Wall, cut: Cut, soil_side: Side | None) -> dict[str, str]:
    segment, section = cut.segment, cut.section
    facts = {
        "name": wall.name,
        "id": wall.id,
        "soil_side": soil_side or "",
        "unsupported": wall.unsupported,
        "at": cut.at,
    }
    sizes = {
        "length": wall.length,
        "start": segment.start,
        "end": segment.end,
        "level": segment.level,
        # A mirrored section is seen from the axis's other end, so its offset is to the other hand.
        "offset": segment.offset * segment.direction,
        "base_thickness": section.base_thickness,
    }
    facts |= {key: f"{round(size, 3) + 0.0:.12g}" for key, size in sizes.items()}
    layers = {
        "measured": carried_values.measured(wall) | carried_values.described(wall),
        "stated": carried_values.stated(wall),
    }
    for layer, values in layers.items():
        facts |= {f"{layer}:{key}": json.dumps(value) for key, value in values.items()}
    return {key: value for key, value in facts.items() if value}


def _hatch_stem(canvas: Canvas, section: Section) -> None:
    for stroke in stem_hatching(section, _HATCH_PITCH * canvas.scale):
        canvas.line(stroke, Layer.HATCH)
    canvas.line((section.front[0], section.rear[0]), Layer.OUTLINE)


def _kicker(wall: Wall, cut: Cut) -> float | None:
    """The level of the joint above which the starters lap."""
    level = cut.section.base_thickness + wall.settings.detailing.kicker
    has_starters = any(bars.row.role == "starter" for bars in bars_in(cut))
    return level if has_starters and level < cut.section.top else None


def _concrete_chains(section: Section, scale: int, left: float, below: float) -> Iterator[Chain]:
    width = section.base_width
    feet = [(0.0, 0.0), (width, 0.0)]
    rows = [[*feet, (section.front[0][0], 0.0), (section.rear[0][0], 0.0)], feet]
    levels = [(0.0, 0.0), *section.toe_top[:1], section.front[0], section.front[-1]]
    levels += [(section.stem_faces(level)[0], level) for level in _breaks(section)]
    if key := section.key:
        tip = [(key.tip_position, -key.depth), (key.tip_position + key.tip_thickness, -key.depth)]
        rows.insert(0, [*feet, *tip])
        levels.append(tip[0])
    distinct = {frozenset(round(x) for x, _ in row): row for row in rows[::-1]}
    for number, row in enumerate(reversed(distinct.values())):
        yield Chain(row, below - number * ROW_PITCH)
    yield Chain(levels, left, upright=True)
    if len({round(y) for _, y in levels}) > 2:
        yield Chain(
            (min(levels, key=lambda point: point[1]), section.front[-1]), left - ROW_PITCH, upright=True
        )
    if section.heel_top and abs(section.heel_top[-1][1] - section.base_thickness) > 1:
        yield Chain(((width, 0.0), section.heel_top[-1]), width / scale + 7, upright=True)

    yield from _stem_chains(section, scale)


def _stem_chains(section: Section, scale: int) -> Iterator[Chain]:
    """As few as fix the stem's shape: a long extension line beside a face is taken for another face."""
    top, crest = section.top / scale + 6, (section.front[-1], section.rear[-1])
    offsets = [
        (a, b, inwards * (b[0] - a[0]))
        for face, inwards in ((section.front, 1), (section.rear, -1))
        for a, b in pairwise(face)
        if abs(b[0] - a[0]) > 0.5
    ]
    if all(abs(b[1] - a[1]) < 0.5 < inset for a, b, inset in offsets):  # upright faces, with ledges
        yield Chain(crest, top)
        yield from (Chain((a, b), a[1] / scale + 4) for a, b, _ in offsets)
    elif len(offsets) == 1 and len(section.front) == len(section.rear) == 2:  # one plain batter
        yield Chain(crest, top)
    else:
        faces = [*section.front, *section.rear]
        yield Chain(faces, top)
        if any(crest[0][0] + 1 < x < crest[1][0] - 1 for x, _ in faces):
            yield Chain(crest, top + ROW_PITCH)


def _breaks(section: Section) -> set[float]:
    """Levels at which a face steps or changes its batter."""
    return {y for _, y in (*section.front[1:-1], *section.rear[1:-1])}


def _bar_chains(cut: Cut, kicker: float | None, scale: int) -> Iterator[Chain]:
    """Beside each face, the levels at which its vertical bars start and stop."""
    section = cut.section
    faces: tuple[list[shapely.LineString], list[shapely.LineString]] = ([], [])
    for bars in bars_in(cut):
        if bars.row.member == "stem" and bars.row.role in ("main", "starter"):
            path = [point[:2] for point in bars.bars[0].path]
            x, y = between(*max(pairwise(path), key=lambda leg: abs(leg[1][1] - leg[0][1])), 0.5)
            faces[x > sum(section.stem_faces(y)) / 2].append(shapely.LineString(path))

    def rounded(level: float) -> int:
        return round(section.base_thickness + _BAR_STEP * round((level - section.base_thickness) / _BAR_STEP))

    def bar_ends(bars: Sequence[shapely.LineString]) -> list[int]:
        """All but those in the base and the highest, which the cover sets."""
        levels = {rounded(level) for bar in bars for level in bar.bounds[1::2]}
        return sorted(level for level in levels if level > section.base_thickness)[:-1]

    for face, at in ((0, section.front[0][0] / scale - 7), (1, section.rear[0][0] / scale + 8.5)):
        levels = bar_ends(faces[face])
        if levels and (face == 1 or levels != bar_ends(faces[1])):
            levels += [rounded(section.base_thickness), rounded(kicker or section.base_thickness)]
            laps = {
                (rounded(max(a.bounds[1], b.bounds[1])), rounded(min(a.bounds[3], b.bounds[3]))): " lap"
                for a, b in combinations(faces[face], 2)
                if a.distance(b) < _LAP_GAP
            }
            points = [(section.stem_faces(level)[face], float(level)) for level in levels]
            yield Chain(points, at, upright=True, suffixes=laps)
