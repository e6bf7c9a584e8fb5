"""The dimensioned section and the critical slip circle."""

import math
from itertools import pairwise

from rw_bim.model.forces import SlipCircle
from rw_bim.model.project.settings import Settings
from rw_bim.model.results import Case
from rw_bim.model.section import Section
from rw_bim.writers.hatching import stem_hatching
from rw_bim.writers.report.document import Picture
from rw_bim.writers.report.figures.canvas import (
    BLUE,
    CONCRETE,
    DOTTED,
    GREY,
    INK,
    RED,
    Canvas,
    fitted,
    spread,
)
from rw_bim.writers.report.figures.ground import draw_ground, draw_loads, load_places, soil_labels
from rw_bim.writers.report.text import figure

_STEMS = {"masonry": " The hatched stem is masonry.", "plain": " The stem is plain concrete."}


def underside(section: Section) -> float:
    return min(y for _, y in section.outline)


def section_figure(case: Case, settings: Settings) -> Picture:
    section, site = case.section, case.site
    height = section.top - underside(section)
    places = [*load_places(section, settings), site.crest]
    near = [x for x in places if -height < x < section.base_width + 1.7 * height]
    left = min([-0.22 * height, *(x - 0.1 * height for x in near)])
    right = max([section.base_width + 0.3 * height, *(x + 0.1 * height for x in near)])
    bottom = min(underside(section), site.excavated_level_at(left)) - 0.1 * height
    deepest = min(stratum.top for stratum in site.base_strata)
    bottom = max(min(bottom, deepest - 0.1 * height), bottom - 0.6 * height)
    canvas = fitted((right - left, max(section.top, site.retained_level_at(right)) - bottom), (300, 205))
    draw_ground(canvas, case, left, right, bottom)
    if settings.stem_material == "masonry":
        _hatch_stem(canvas, section)
    draw_loads(canvas, case, settings, left, right)
    _draw_earthquake(canvas, case, left)
    if site.front_level > section.base_thickness or site.excavated_level < site.front_level:
        levels = [section.base_thickness, site.excavated_level, site.front_level]
        canvas.dimensions(levels, left - 14 * canvas.pt, upright=True)
        _dimension(canvas, section, left - 25 * canvas.pt, bottom)
    else:
        _dimension(canvas, section, left, bottom)
    canvas.dimensions([0, site.retained_level], right + 14 * canvas.pt, upright=True)
    _label_ground(canvas, case, right, bottom)
    if site.slope:
        x = min(site.crest, right)
        canvas.text((x, site.retained_level_at(x)), f"{figure(site.slope)}°", "end", (-2, -10))
    if site.front_slope:
        canvas.text((left, site.excavated_level_at(left)), f"{figure(site.front_slope)}°", "start", (9, -4))
    caption = "Section, to scale (mm). Loads are characteristic: G permanent, Q variable."
    caption += _STEMS.get(settings.stem_material, "")
    if site.excavated_level < site.front_level:
        caption += " The dashed ground is the unplanned excavation."
    if any(x not in near for x in load_places(section, settings)):
        caption += " A load lies beyond the figure."
    return canvas.picture(caption)


def _hatch_stem(canvas: Canvas, section: Section) -> None:
    for stroke in stem_hatching(section, 5 * canvas.pt):
        canvas.line(stroke, GREY, 0.3)


def _draw_earthquake(canvas: Canvas, case: Case, left: float) -> None:
    shaking = max((each.combination for each in case.situations), key=lambda each: each.k_h, default=None)
    if shaking and shaking.k_h:
        tip = (left - 40 * canvas.pt, case.section.top + 30 * canvas.pt)
        canvas.arrow(tip, (24, 0), RED, 1)
        words = f"Earthquake: kh {figure(shaking.k_h)}, kv ±{figure(abs(shaking.k_v))}"
        canvas.text(tip, words, "start", (-50, 9), RED)


def bare_section_figure(section: Section) -> Picture:
    canvas = fitted((section.base_width, section.top - underside(section)), (240, 170))
    canvas.area(section.outline, CONCRETE, INK, 0.9)
    _dimension(canvas, section, 0, underside(section))
    return canvas.picture("Section as found, to scale (mm).")


def _dimension(canvas: Canvas, section: Section, left: float, bottom: float) -> None:
    pt, width, key = canvas.pt, section.base_width, section.key
    stem = [0, section.front[0][0], section.rear[0][0]]
    under = [0, key.position, key.position + key.thickness] if key else stem
    chains = [under] * (under != stem) + [[*stem, width]] * bool(section.toe or section.heel)
    for index, chain in enumerate([*chains, [0, width]]):
        canvas.dimensions(chain, bottom - (14 + 17 * index) * pt)
    levels = [underside(section), 0, section.base_thickness, *section.steps, section.top]
    canvas.dimensions(levels, left - 12 * pt, upright=True)
    if len(set(levels)) > 2:
        canvas.dimensions([underside(section), section.top], left - 30 * pt, upright=True)
    if abs(section.stem_top_thickness - section.stem_thickness) > 0.5:
        level = section.top - 8 * pt
        canvas.line([(section.front[-1][0] - 5 * pt, level), (section.rear[-1][0], level)], GREY, 0.4)
        canvas.text((section.front[-1][0], level), figure(round(section.stem_top_thickness)), "end", (-6, 0))
    for low, high in pairwise(section.steps):
        canvas.dimensions(section.stem_faces((low + high) / 2), (low + high) / 2)


def _label_ground(canvas: Canvas, case: Case, right: float, bottom: float) -> None:
    labels = [(level, text, INK) for level, text in soil_labels(case.site, bottom)]
    if case.site.water_level is not None:
        labels.append((case.site.water_level, f"Water {figure(case.site.water_level)}", BLUE))
    labels.sort(reverse=True)
    depths = spread([-level for level, *_ in labels], 10 * canvas.pt)
    for depth, (_, text, colour) in zip(depths, labels, strict=True):
        canvas.text((right, -depth), text, "start", (20, 0), colour)


def slip_figure(case: Case, settings: Settings, circle: SlipCircle) -> Picture:
    section, centre = case.section, (circle.x, circle.y)
    margin = 0.12 * circle.radius
    left = min(circle.exit[0], 0) - margin
    right = max(circle.entry[0], section.base_width) + margin
    bottom = min(circle.y - circle.radius, case.site.excavated_level_at(left)) - margin
    top = max(section.top, case.site.retained_level_at(right))
    shows_centre = circle.y - top < 1.5 * (top - bottom) and left < circle.x < right
    canvas = fitted((right - left, max(top, circle.y if shows_centre else top) - bottom), (340, 170))
    draw_ground(canvas, case, left, right, bottom)
    with canvas.wordless():  # the section gives the loads' sizes, and here there is no room
        draw_loads(canvas, case, settings, left, right)
    _label_ground(canvas, case, right - 16 * canvas.pt, bottom)
    start, end = (math.atan2(x - circle.x, circle.y - y) for x, y in (circle.exit, circle.entry))
    angles = (start + (end - start) * step / 60 for step in range(61))
    arc = [(circle.x + circle.radius * math.sin(a), circle.y - circle.radius * math.cos(a)) for a in angles]
    canvas.line(arc, INK, 1.5)
    if shows_centre:
        canvas.line([circle.exit, centre, circle.entry], GREY, 0.5, DOTTED)
        canvas.dot(centre, 1.6)
    return canvas.picture(
        f"The critical slip circle, to scale: centre at x = {figure(round(circle.x))}, "
        f"y = {figure(round(circle.y))}, radius {figure(round(circle.radius))} mm; "
        f"F = {figure(circle.factor)}."
    )
