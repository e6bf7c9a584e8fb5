"""The wedge of soil that gives the greatest thrust."""

import math

from rw_bim.model.forces import Wedge
from rw_bim.model.project.settings import Settings
from rw_bim.model.results import Case
from rw_bim.writers.report.document import Picture
from rw_bim.writers.report.figures.canvas import CONCRETE, DASHED, GREY, INK, PALE_RED, RED, fitted
from rw_bim.writers.report.figures.ground import draw_ground, draw_loads
from rw_bim.writers.report.figures.section import underside
from rw_bim.writers.report.text import figure

_WIDEST = 3  # wall heights behind the heel that the figure shows


def wedge_figure(case: Case, settings: Settings, wedge: Wedge) -> Picture:
    section, site = case.section, case.site
    inner, foot, outer = ((1000 * x, 1000 * y) for x, y in wedge.outline)
    angle = math.degrees(math.atan2(outer[1] - foot[1], outer[0] - foot[0]))
    height = section.top - underside(section)
    if (edge := section.base_width + _WIDEST * height) < outer[0]:
        outer = (edge, foot[1] + (edge - foot[0]) * math.tan(math.radians(angle)))
    left, right = -0.15 * height, max(outer[0], section.base_width) + 0.25 * height
    bottom = underside(section) - 0.08 * height
    canvas = fitted((right - left, max(section.top, site.retained_level_at(right)) - bottom), (270, 150))
    draw_ground(canvas, case, left, right, bottom)
    on_ground = inner[1] >= site.retained_level_at(inner[0]) - 1
    xs = [
        outer[0],
        *([site.crest] if inner[0] < site.crest < outer[0] else []),
        inner[0] if on_ground else site.retained_from,
    ]
    canvas.area([inner, foot, outer, *((x, site.retained_level_at(x)) for x in xs)], PALE_RED)
    canvas.area(section.outline, CONCRETE, INK, 0.9)
    canvas.line([inner, foot, outer], RED, 1)
    top = site.retained_level_at(foot[0])
    canvas.line([foot, (foot[0], top)], GREY, 0.6, DASHED)
    canvas.text(foot, f"{figure(angle, 3)}°", "start", (9, 2), RED)
    draw_loads(canvas, case, settings, left, right)
    tip = (foot[0], foot[1] + (top - foot[1]) / 3)
    size = max(math.hypot(wedge.horizontal, wedge.vertical), 1e-9)
    tail = canvas.arrow(tip, (26 * wedge.horizontal / size + 1e-3, 26 * wedge.vertical / size), INK, 1.2)
    canvas.text(tail, f"H {figure(wedge.horizontal)}, V {figure(wedge.vertical)}", "start", (3, -3))
    return canvas.picture(
        f"{wedge.name}. {figure(wedge.weight)} kN/m of soil and loads stand on the plane at "
        f"{figure(angle, 3)}°. They push with H = {figure(wedge.horizontal)} kN/m, and bear down with "
        f"V = {figure(wedge.vertical)} kN/m. Any water comes on top of that."
    )
