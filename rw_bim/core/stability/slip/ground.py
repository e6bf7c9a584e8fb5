"""A wall and its site as a slope: design strengths, water, loads and the wall's own weight."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rw_bim.core.ground.ground_loads import ground_loads, is_on_stem, line_load_x
from rw_bim.core.ground.site import RAVELLING_DEPTH
from rw_bim.core.stability.slip.search import Search, Span
from rw_bim.core.stability.slip.slope import Array, Burden, Layer, Line, Slope, Thrust
from rw_bim.model.forces import Combination
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Section
from rw_bim.model.site import Site, Stratum

REACH = 10  # of the search on each side, in wall heights (or base widths, if the base is the greater)
_HAIR = 1e-6  # m: the width of an upright step
_LINE_WIDTH = 0.01  # m: of a line load
_WALL_STRIPS = 48


class _Patch(NamedTuple):
    """A load of so many kN/m, spread evenly from `start` to `end`, that acts at `level`."""

    start: float
    end: float
    level: float
    permanent: float
    variable: float


def wall_search(
    section: Section,
    site: Site,
    settings: Settings,
    combination: Combination,
    held: Sequence[tuple[float, float]] = (),
    *,
    undrained: bool = False,
) -> Search:
    """The circles that pass outside the wall. Permanent loads are unfactored: γ_G goes on their effect."""
    outline = np.array(section.outline) / 1000
    front, rear = outline[:, 0].min() - 0.001, outline[:, 0].max() + 0.001
    reach = REACH * max(site.retained_level / 1000 - outline[:, 1].min(), rear - front)
    ground = _ground_line(site, front - reach, rear + reach)
    water_table, piezometric = _water_lines(section, site, settings, ground)
    patches = _load_patches(section, site, settings, ground)
    edges = tuple(x for patch in patches for x in patch[:2] if patch.end < ground.x[-1])
    variable = combination.variable / combination.permanent
    soil = Slope(
        ground=ground,
        layers=_layers(site.base_strata, combination, undrained),
        fill=_layers(site.retained_strata, combination, undrained=False),
        fill_from=site.retained_from / 1000,
        water_table=water_table,
        piezometric=piezometric,
        water_unit_weight=settings.ground.water_unit_weight,
        variable=_burden([(p.start, p.end, p.level, p.variable * variable) for p in patches], ground),
        thrusts=_thrusts(section, site, settings, combination, held),
        breaks=edges,
        k_h=combination.k_h,
        k_v=combination.k_v,
    )
    loads = _burden([patch[:4] for patch in patches], ground)
    wall = _wall_burden(soil, outline, section, settings)
    slope = replace(soil, permanent=_sum(wall, loads) if loads else wall)
    lower_corners = [(x / 1000, y / 1000) for x, y in _lower_hull(section)]
    obstacles = (*lower_corners, (0.0, site.excavated_level / 1000))
    # An arc that rose any closer behind the heel would have to overhang, or run far out in front.
    closest = rear + 0.1 * site.retained_level / 1000
    exits, entries = Span(front, front - reach, 3.5, edges), Span(closest, rear + reach, 4.2, edges)
    return Search(slope, exits, entries, obstacles)


def stands_unaided(section: Section, site: Site, settings: Settings, combination: Combination) -> bool:
    """Whether the bank is flatter than its soil's design angle, or can only ravel, with no load on it."""
    friction = math.tan(math.radians(site.retained_strata[0].friction_angle)) / combination.friction
    excess = math.tan(math.radians(site.slope)) - friction
    if excess <= 1e-9:
        return True
    above = excess * (site.crest - site.retained_from)
    ravelled_to = (site.crest + above / friction) / 1000
    return above <= RAVELLING_DEPTH and all(
        load.start >= ravelled_to for load in ground_loads(section, settings)
    )


def bank_search(round_wall: Search, site: Site) -> Search:
    """The circles that leave the ground in the bank's face, and enter it behind the crest."""
    foot, crest = site.retained_from / 1000, site.crest / 1000
    exits = Span(foot + 0.001, (foot + crest) / 2, 1.0)
    entries = Span(crest, crest + 3 * (crest - foot), 3.0, round_wall.entries.marks)
    return Search(replace(round_wall.slope, thrusts=()), exits, entries)


def _lower_hull(section: Section) -> list[tuple[float, float]]:
    """The corners that an arc beneath the wall can touch."""
    hull: list[tuple[float, float]] = []
    for x, y in sorted(section.outline):
        if hull and x == hull[-1][0]:
            continue
        while len(hull) > 1:
            (x_0, y_0), (x_1, y_1) = hull[-2:]
            if (x_1 - x_0) * (y - y_0) > (y_1 - y_0) * (x - x_0):
                break
            hull.pop()
        hull.append((x, y))
    return hull


def _layers(strata: Sequence[Stratum], combination: Combination, undrained: bool) -> tuple[Layer, ...]:
    layers: list[Layer] = []
    for stratum in strata:
        if undrained and stratum.undrained_strength:
            strength = (stratum.undrained_strength / combination.undrained, 0.0)
        else:
            tan_friction = math.tan(math.radians(stratum.friction_angle))
            strength = (stratum.cohesion / combination.cohesion, tan_friction / combination.friction)
        layer = Layer(stratum.top / 1000, stratum.unit_weight, stratum.saturated_unit_weight, *strength)
        if not layers or layer[1:] != layers[-1][1:]:
            layers.append(layer)
    return tuple(layers)


def _ground_line(site: Site, first: float, last: float) -> Line:
    """Drawn as if the wall were soil, with a step at its rear face; `_wall_burden` makes up the rest."""
    excavated, step = site.excavated_level / 1000, site.retained_from / 1000
    points = [(first, site.excavated_level_at(first * 1000) / 1000), (-_HAIR, excavated)]
    points += [
        (0.0, max(excavated, 0)),
        (step, max(excavated, 0)),
        (step + _HAIR, site.retained_level / 1000),
    ]
    crest = [site.crest / 1000] if site.slope and step + _HAIR < site.crest / 1000 < last else []
    return Line.through(*points, *((x, site.retained_level_at(x * 1000) / 1000) for x in (*crest, last)))


def _water_lines(
    section: Section, site: Site, settings: Settings, ground: Line
) -> tuple[Line, Line] | tuple[None, None]:
    """The water table steps at the stem; the piezometric line falls evenly under the base."""
    if site.water_level is None and site.front_water_level is None:
        return None, None
    behind = (site.water_level or 0) / 1000
    front, excavated = (site.front_water_level or 0) / 1000, site.excavated_level / 1000
    # Ground water drains off a falling slope: it is a lake only if it stands above the ground at the wall.
    lake = settings.method.front_water_forces and (not site.front_slope or front > site.front_level / 1000)
    near = front if lake else min(front, excavated)
    points = [(0.0, near)]
    if not lake and ground.y[0] < near:
        spring = (near - excavated) / math.tan(math.radians(site.front_slope))
        points[:0] = [(ground.x[0], ground.y[0]), (spring - _HAIR, near)]
    step = site.retained_from / 1000
    table = Line.through(*points, (step, near), (step + _HAIR, behind))
    return table, Line.through(*points, (section.base_width / 1000, behind))


def _load_patches(section: Section, site: Site, settings: Settings, ground: Line) -> list[_Patch]:
    loads, rear, last = settings.loads, section.rear[-1][0] / 1000, float(ground.x[-1])
    spread = [(site.retained_from / 1000, last, loads.permanent_surcharge, loads.variable_surcharge)]
    for strip in loads.strip:
        start = rear + strip.offset / 1000
        spread.append((start, min(start + strip.width / 1000, last), strip.permanent, strip.variable))
    patches = [
        _Patch(start, end, math.nan, permanent * (end - start), variable * (end - start))
        for start, end, permanent, variable in spread
        if start < end
    ]
    for line in loads.line:
        if line.direction == "vertical":
            x = line_load_x(line, section) / 1000
            level = section.top / 1000 if is_on_stem(line, section) else math.nan
            patches.append(
                _Patch(x - _LINE_WIDTH / 2, x + _LINE_WIDTH / 2, level, line.permanent, line.variable)
            )
    # As in the other checks, a load in front of the toe is left out.
    return [patch for patch in patches if (patch.permanent or patch.variable) and patch.end > 0]


def _burden(patches: Sequence[tuple[float, float, float, float]], ground: Line) -> Burden | None:
    """From (start, end, level, load); a level of NaN means on the ground."""
    total = None
    for start, end, level, load in patches:
        if load:
            x = start + (end - start) * np.linspace(0, 1, 25) ** 2
            levels = ground.at((x[1:] + x[:-1]) / 2) if math.isnan(level) else level
            shares = load * np.diff(x) / (end - start)
            burden = _running(x, shares, shares * levels)
            total = _sum(total, burden) if total else burden
    return total


def _wall_burden(soil: Slope, outline: Array, section: Section, settings: Settings) -> Burden:
    """The wall's weight, less that of the soil and water which `soil` has in its place."""
    x_0, y_0 = outline.T[:, :, None]
    x_1, y_1 = np.roll(outline, -1, axis=0).T[:, :, None]
    edges = np.unique([*np.linspace(x_0.min(), x_0.max(), _WALL_STRIPS + 1), *x_0[:, 0], soil.fill_from])
    x = (edges[1:] + edges[:-1]) / 2
    # The outline runs anticlockwise: in each strip, an edge going left is a top and one going right a bottom.
    sense = ((x_1 <= x) & (x < x_0)).astype(float) - ((x_0 <= x) & (x < x_1))
    y = np.where(sense, y_0 + (y_1 - y_0) * (x - x_0) / np.where(x_1 == x_0, 1, x_1 - x_0), 0)
    concrete = stem = settings.concrete.unit_weight
    if settings.stem_material == "masonry":
        stem = settings.masonry.unit_weight or concrete
    lower = np.minimum(y, section.base_thickness / 1000)
    above = soil.column(np.broadcast_to(x, y.shape), y)
    weight = concrete * lower + stem * (y - lower) + above.soil + above.water
    moment = (concrete * lower**2 + stem * (y**2 - lower**2)) / 2 + above.moment
    return _running(edges, *((sense * values).sum(axis=0) * np.diff(edges) for values in (weight, moment)))


def _running(edges: Array, loads: Array, moments: Array) -> Burden:
    return Burden(*(Line(edges, np.concatenate([[0.0], np.cumsum(values)])) for values in (loads, moments)))


def _sum(first: Burden, second: Burden) -> Burden:
    x = np.union1d(first.load.x, second.load.x)
    return Burden(*(Line(x, one.at(x) + other.at(x)) for one, other in zip(first, second, strict=True)))


def _thrusts(
    section: Section,
    site: Site,
    settings: Settings,
    combination: Combination,
    held: Sequence[tuple[float, float]],
) -> tuple[Thrust, ...]:
    # Supports come as design forces, and γ_G is applied to the whole driving moment later.
    thrusts = [Thrust(-force / combination.permanent, level / 1000) for force, level in held]
    for line in settings.loads.line:
        if line.direction == "horizontal":
            level = (section.top if line.height is None else section.base_thickness + line.height) / 1000
            if line.towards == "front":
                permanent, variable = line.permanent * combination.permanent, line.variable
            else:
                permanent, variable = -line.permanent * combination.permanent_favourable, -line.variable
            thrusts.append(Thrust(permanent / combination.permanent, level))
            thrusts.append(
                Thrust(variable * combination.variable / combination.permanent, level, variable=True)
            )
    depth = (
        (-math.inf if site.front_water_level is None else site.front_water_level) - site.excavated_level
    ) / 1000
    if depth > 0:
        # Westergaard's suction of free water, EN 1998-5 E.8.
        suction = 7 / 12 * combination.k_h * settings.ground.water_unit_weight * depth**2
        thrusts.append(Thrust(suction, site.excavated_level / 1000 + 0.4 * depth))
    return tuple(thrust for thrust in thrusts if thrust.force)
