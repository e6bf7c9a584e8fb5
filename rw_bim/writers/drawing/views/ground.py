"""Ground, water and supports round a section."""

import math
from collections.abc import Sequence

import shapely

from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Point, Section
from rw_bim.model.site import Site
from rw_bim.writers.drawing.paper.canvas import Anchor, Canvas
from rw_bim.writers.drawing.paper.dimensioning import TEXT_GAP
from rw_bim.writers.drawing.paper.layers import Layer
from rw_bim.writers.drawing.paper.lettering import SMALL, text_width
from rw_bim.writers.drawing.paper.primitives import Line, Text, Triangle, arrowhead, between, direction

Caption = tuple[Sequence[str], Point, Point]  # words for the line between two points on the paper

_TUFT_PITCH = 11.0  # mm on paper
_PROP_LENGTH = 21.0


def draw_ground(canvas: Canvas, section: Section, site: Site, left: float, right: float) -> list[Caption]:
    """Between two full-size x. Returns the captions, to be placed once the dimensions are."""
    bend = [site.crest] if site.retained_from < site.crest < right else []
    behind = [canvas.paper((x, site.retained_level_at(x))) for x in (site.retained_from, *bend, right)]
    concrete = shapely.Polygon([canvas.paper(point) for point in section.outline])
    _ground_line(canvas, behind, concrete)
    slope = f", slope {site.slope:g}°" if site.slope else ""
    captions: list[Caption] = [(["Ground", f"+{site.retained_level:.0f}{slope}"], behind[0], behind[1])]

    fall = left * math.tan(math.radians(site.front_slope))
    face = _face(section, site.front_level, front=True)
    front = [
        canvas.paper(p)
        for p in ((left, site.front_level + fall), (0, site.front_level), (face, site.front_level))
    ]
    _ground_line(canvas, front, concrete)
    captions.append((["Ground", f"+{site.front_level:.0f}"], front[0], front[2] if not fall else front[1]))

    for level, edge in ((site.water_level, right), (site.front_water_level, left)):
        if level:
            a, b = sorted(canvas.paper((x, level)) for x in (edge, _face(section, level, front=edge == left)))
            x, y = b[0] - 3 if edge == right else a[0] + 3, a[1]
            canvas.add(
                Line((a, b), Layer.WATER), Triangle(((x, y), (x + 1, y + 1.7), (x - 1, y + 1.7)), Layer.WATER)
            )
            captions.append((["Water", f"+{level:.0f}"], a, b))
    return captions


def _face(section: Section, level: float, *, front: bool) -> float:
    """x at which a level line meets the wall."""
    level = min(level + 0.5, section.top)
    left, _, right, _ = (
        shapely.LineString([(-1, level), (section.base_width + 1, level)])
        .intersection(section.polygon)
        .bounds
    )
    return left if front else right


def _ground_line(canvas: Canvas, points: Sequence[Point], concrete: shapely.Polygon) -> None:
    line = shapely.LineString(points)
    canvas.add(Line(points, Layer.GROUND))
    for tuft in range(max(1, int(line.length / _TUFT_PITCH))):
        for stroke in range(3):
            ((x, y),) = line.interpolate(3.5 + tuft * _TUFT_PITCH + stroke * 0.9).coords
            foot = (x - 1.1, y - 1.3)
            if not shapely.contains_xy(concrete, *foot):
                canvas.add(Line(((x, y), foot), Layer.GROUND, width=0.13))


def draw_prop(canvas: Canvas, section: Section, settings: Settings) -> list[Caption]:
    captions: list[Caption] = []
    for level in dict.fromkeys(min(section.base_thickness + h, section.top) for h in settings.prop_heights):
        tip = canvas.paper((section.stem_faces(level)[0], level))
        tail = (tip[0] - _PROP_LENGTH, tip[1])
        shaft = Line((tail, (tip[0] - 3, tip[1])), Layer.OUTLINE, width=0.5)
        canvas.add(shaft, arrowhead(tail, tip, Layer.OUTLINE, 4))
        captions.append((["Prop", f"+{level:.0f}"], tail, tip))
    return captions


def place_captions(canvas: Canvas, captions: Sequence[Caption]) -> None:
    """Over or under its line where there is room, otherwise on a leader."""
    for words, a, b in captions:
        caption = " ".join(words)
        half = text_width(caption, SMALL) / 2
        dx, dy = direction(a, b)
        lift = half * abs(dy / dx) + TEXT_GAP
        spots = [between(a, b, share) for share in (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8)]
        texts = [
            Text(caption, (x, y + rise), Layer.TEXT, SMALL, "centre")
            for rise in (lift, -lift - 3.4)
            for x, y in spots
        ]
        if text := canvas.first_free(texts):
            canvas.add(text)
        else:
            canvas.call_out(words, [Anchor(spot, along=(dx, dy)) for spot in spots], layer=Layer.TEXT)
