"""The soil, the water and the loads round a section."""

import math
from collections.abc import Sequence

import shapely
from shapely import Polygon, box

from rw_bim.model.project.settings import Settings
from rw_bim.model.project.soil import LineLoad
from rw_bim.model.results import Case
from rw_bim.model.section import Point, Section
from rw_bim.model.site import Site, Stratum
from rw_bim.writers.report.figures.canvas import BLUE, CONCRETE, DASHED, DOTTED, GREY, INK, RED, Canvas
from rw_bim.writers.report.text import figure

_FILL, _BASE_SOIL = ("#f6eedb", "#ebdfc0"), ("#e6ddd0", "#d8ccba")


def retained_ground(site: Site, right: float) -> list[Point]:
    xs = [site.retained_from, *([site.crest] if site.crest < right else []), right]
    return [(x, site.retained_level_at(x)) for x in xs]


def front_ground(section: Section, site: Site, left: float, *, excavated: bool) -> list[Point]:
    level = site.excavated_level if excavated else site.front_level
    face = section.stem_faces(level)[0] if level > section.base_depth(0) else 0
    return [(left, level + site.excavated_level_at(left) - site.excavated_level), (0, level), (face, level)]


def draw_ground(canvas: Canvas, case: Case, left: float, right: float, bottom: float) -> None:
    """Soil, then the wall, then water, between the given edges."""
    section, site = case.section, case.site
    behind, front = retained_ground(site, right), front_ground(section, site, left, excavated=False)
    rear = [point for point in section.rear if point[1] < site.retained_level]
    face = [point for point in section.front if point[1] < site.front_level]
    fill = Polygon([(section.rear[0][0], 0), *rear, *behind, (right, 0)])
    below = [(section.front[0][0], 0), (right, 0), (right, bottom), (left, min(bottom, front[0][1] - 1))]
    _draw_strata(canvas, fill, site.retained_strata, _FILL)
    _draw_strata(canvas, Polygon([*front, *face[::-1], *below]), site.base_strata, _BASE_SOIL)
    canvas.line(behind, INK, 0.8)
    canvas.line(front, INK, 0.8)
    if site.excavated_level < site.front_level:
        canvas.line(front_ground(section, site, left, excavated=True), INK, 0.6, DASHED)
    if site.water_level is not None:
        _draw_water(canvas, section.stem_faces(site.water_level)[1], right, site.water_level)
    if (level := site.front_water_level) is not None:
        edge = left
        if front[0][1] < level <= site.front_level:  # ground water ends where it meets a falling slope
            edge = left * (site.front_level - level) / (site.front_level - front[0][1])
        _draw_water(canvas, section.stem_faces(level)[0], edge, level)
    canvas.area(section.outline, CONCRETE, INK, 0.9)
    if section.base_thickness:
        canvas.line([section.front[0], section.rear[0]], GREY, 0.4, DOTTED)


def _draw_water(canvas: Canvas, wall: float, edge: float, level: float) -> None:
    canvas.line([(wall, level), (edge, level)], BLUE, 0.7, "6 2")
    x, size = edge + math.copysign(7 * canvas.pt, wall - edge), 3 * canvas.pt
    canvas.area([(x, level), (x - size, level + 1.5 * size), (x + size, level + 1.5 * size)], BLUE)


def _draw_strata(canvas: Canvas, soil: Polygon, strata: Sequence[Stratum], tints: Sequence[str]) -> None:
    whole = shapely.make_valid(soil)
    left, bottom, right, top = whole.bounds
    for index, stratum in enumerate(strata):
        if stratum.top > bottom:
            band = whole.intersection(box(left, bottom, right, min(stratum.top, top)))
            canvas.shape(band, tints[index % 2])
            for edge in shapely.get_parts(whole.intersection(_level(left, right, min(stratum.top, top + 1)))):
                if edge.length:
                    canvas.line(edge.coords, GREY, 0.3)


def _level(left: float, right: float, level: float) -> shapely.LineString:
    return shapely.LineString([(left, level), (right, level)])


def soil_labels(site: Site, bottom: float) -> list[tuple[float, str]]:
    """A level within each stratum that shows, with its properties."""
    labels = []
    for strata, top, foot in (
        (site.retained_strata, site.retained_level, 0.0),
        (site.base_strata, 0.0, bottom),
    ):
        for stratum, floor in zip(strata, [*(lower.top for lower in strata[1:]), foot], strict=True):
            if stratum.top > foot:
                text = f"γ {figure(stratum.unit_weight)}, φ′ {figure(stratum.friction_angle)}°"
                text += f", c′ {figure(stratum.cohesion)}" if stratum.cohesion else ""
                text += f", cu {figure(stratum.undrained_strength)}" if stratum.undrained_strength else ""
                labels.append(((min(stratum.top, top) + max(floor, foot)) / 2, text))
    return labels


def _parts(permanent: float, variable: float, unit: str) -> str:
    parts = [f"{name} {figure(size)}" for name, size in (("G", permanent), ("Q", variable)) if size]
    return f"{' + '.join(parts)} {unit}"


def load_places(section: Section, settings: Settings) -> list[float]:
    """x of each line load on the ground, and of a point well inside each strip load."""
    offsets = [load.offset for load in settings.loads.line if load.offset is not None]
    offsets += [strip.offset + min(strip.width, section.top) for strip in settings.loads.strip]
    return [section.rear[-1][0] + offset for offset in offsets]


def draw_loads(canvas: Canvas, case: Case, settings: Settings, left: float, right: float) -> None:
    """Each load on the ground has a tier of its own, so that no two labels meet."""
    section, site, loads = case.section, case.site, settings.loads
    origin, tier = section.rear[-1][0], 0.0
    bands = [(site.retained_from, math.inf, loads.permanent_surcharge, loads.variable_surcharge)]
    bands += [(origin + s.offset, origin + s.offset + s.width, s.permanent, s.variable) for s in loads.strip]
    for start, end, permanent, variable in bands:
        if (permanent or variable) and start < right:
            _draw_band(canvas, site, start, min(end, right), tier, _parts(permanent, variable, "kN/m²"))
            tier += 12
    clear = max(section.top + 8 * canvas.pt, site.retained_level_at(right) + (tier - 4) * canvas.pt)
    for load in loads.line:
        if not (load.permanent or load.variable):
            continue
        if load.direction == "horizontal":
            _draw_horizontal(canvas, section, load)
        elif left < origin + (load.offset or 0) < right:
            clear += 11 * canvas.pt
            _draw_vertical(canvas, case, load, clear)
    for height in settings.prop_heights:
        level = section.base_thickness + height
        tail = canvas.arrow((section.stem_faces(level)[0], level), (-24, 0), INK, 1.4)
        canvas.text(tail, f"Prop at y = {figure(level)}", "end", (-2, 0))


def _draw_band(canvas: Canvas, site: Site, start: float, end: float, tier: float, label: str) -> None:
    count = max(1, round((end - start) / canvas.pt / 11))
    xs = [start + (end - start) * index / count for index in range(count + 1)]
    tails = [canvas.arrow((x, site.retained_level_at(x) + tier * canvas.pt), (0, 9), RED, 0.4) for x in xs]
    canvas.line(tails, RED, 0.5)
    canvas.text(tails[-1], label, "start", (4, -2), RED)


def _draw_vertical(canvas: Canvas, case: Case, load: LineLoad, top: float) -> None:
    section, site = case.section, case.site
    front, rear = section.front[-1][0], section.rear[-1][0]
    x = (front + rear) / 2 if load.offset is None else rear + load.offset
    level = section.top if x <= rear else site.retained_level_at(x)
    if x < front:
        level = front_ground(section, site, x, excavated=False)[0][1]
        top = level + 22 * canvas.pt
    tail = canvas.arrow((x, level), (0, (top - level) / canvas.pt), RED, 1)
    canvas.text(
        tail, _parts(load.permanent, load.variable, "kN/m"), "end" if x < front else "middle", (0, 5), RED
    )


def _draw_horizontal(canvas: Canvas, section: Section, load: LineLoad) -> None:
    level = section.top if load.height is None else section.base_thickness + load.height
    behind = load.towards == "front"
    tail = canvas.arrow((section.stem_faces(level)[behind], level), (20 if behind else -20, 0), RED, 1)
    label = _parts(load.permanent, load.variable, "kN/m")
    canvas.text(tail, label, "start" if behind else "end", (-14, -7) if behind else (12, 7), RED)
