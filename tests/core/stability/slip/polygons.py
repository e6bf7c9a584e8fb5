"""Bishop's method written a second way, slowly: every slice is a polygon, and every force has its own arm."""

import math

import numpy as np
from shapely import Polygon, box, intersection


def factor_by_polygons(section, site, settings, combination, circle, held=(), undrained=False):
    """F of one `SlipCircle`. All in mm but the forces."""
    far, concrete, water = 1e6, section.polygon, settings.ground.water_unit_weight
    divide = site.retained_from
    crest = min(site.crest, far - 1)
    behind = [(x, site.retained_level_at(x)) for x in (divide, crest, far)]
    fill = Polygon([(divide, 0), *behind, (far, 0)]) - concrete
    front = [(x, site.excavated_level_at(x)) for x in (-far, 0)]
    over_toe = [(x, max(site.excavated_level, 0)) for x in (0, divide)]
    base = Polygon([(-far, -far), *front, *over_toe, (divide, 0), (far, 0), (far, -far)]).buffer(0) - concrete
    wet = Polygon()
    if site.water_level is not None:
        wet = box(-far, -far, divide, site.front_water_level) | box(divide, -far, far, site.water_level)

    stem = settings.masonry.unit_weight or settings.concrete.unit_weight
    lower = box(-far, -far, far, section.base_thickness)
    bodies = [(concrete & lower, settings.concrete.unit_weight), (concrete - lower, stem)]
    for region, strata in ((fill, site.retained_strata), (base, site.base_strata)):
        for stratum, bottom in zip(strata, [*(one.top for one in strata[1:]), -far], strict=True):
            band = region & box(-far, bottom, far, min(stratum.top, far))
            bodies += [(band - wet, stratum.unit_weight), (band & wet, stratum.saturated_unit_weight)]

    ends = [math.asin(min((x - circle.x) / circle.radius, 1)) for x, _ in (circle.exit, circle.entry)]
    angles = np.linspace(*ends, 1501)
    xs, ys = circle.x + circle.radius * np.sin(angles), circle.y - circle.radius * np.cos(angles)
    x, y, alpha = ((values[1:] + values[:-1]) / 2 for values in (xs, ys, angles))
    corners = zip(xs, ys, xs[1:], ys[1:], strict=False)
    slices = [Polygon([(x0, y0), (x1, y1), (x1, far), (x0, far)]) for x0, y0, x1, y1 in corners]
    width = np.diff(xs) / 1000

    weight, driving = np.zeros(len(x)), 0.0
    for body, unit_weight in bodies:
        for index, part in enumerate(intersection(slices, body)):
            if part.area:
                force, centre = part.area / 1e6 * unit_weight, part.centroid
                weight[index] += force * (1 + combination.k_v)
                driving += force * (1 + combination.k_v) * (centre.x - circle.x)
                driving += force * combination.k_h * (circle.y - centre.y)

    level = np.array([site.retained_level_at(at) if at > divide else section.top for at in x])
    lever = (1 + combination.k_v) * (x - circle.x) + combination.k_h * (circle.y - level)
    permanent, variable = _vertical_loads(section, site, settings.loads, xs)
    weight += permanent * (1 + combination.k_v)
    driving += permanent @ lever - sum(force * (circle.y - level) for force, level in held)
    for line in settings.loads.line:
        if line.direction == "horizontal":
            driving += (line.permanent + combination.variable * line.variable) * (circle.y - section.top)

    pore = np.zeros(len(x))
    if site.water_level is not None:
        head = np.interp(x, [0, section.base_width], [site.front_water_level, site.water_level])
        if site.front_slope:
            head = np.where(x < 0, np.minimum(head, [site.excavated_level_at(at) for at in x]), head)
        else:
            lake = (wet & box(-far, site.excavated_level, divide, far)) - concrete - base
            pond = np.array([part.area for part in intersection(slices, lake)]) / 1e6 * water
            depth = max(site.front_water_level - site.excavated_level, 0)
            weight += pond
            driving += pond @ (x - circle.x)
            driving -= water * (depth / 1000) ** 2 / 2 * (circle.y - site.excavated_level - depth / 3)
        pore = water * np.maximum(head - y, 0) / 1000

    strengths = [_strength(site, combination, *point, undrained) for point in zip(x, y, strict=True)]
    cohesion, tan = np.array(strengths).T
    factor = 3.0
    for _ in range(200):
        m_alpha = np.cos(alpha) + np.sin(alpha) * tan / factor
        friction = (1 + combination.k_v) * tan / m_alpha * circle.radius
        load = combination.variable * variable * (factor * lever > friction)
        resisting = ((cohesion * width + (weight - pore * width) * tan) / m_alpha).sum() * circle.radius
        factor = (resisting + load @ friction) / (driving + load @ lever)
    return factor


def _vertical_loads(section, site, loads, edges):
    """Permanent and variable, on each slice."""
    rear = section.rear[-1][0]
    spread = [(site.retained_from, math.inf, loads.permanent_surcharge, loads.variable_surcharge)]
    spread += [(rear + s.offset, rear + s.offset + s.width, s.permanent, s.variable) for s in loads.strip]
    for line in loads.line:
        if line.direction == "vertical":
            at = (section.front[-1][0] + rear) / 2 if line.offset is None else rear + line.offset
            spread.append((at - 5, at + 5, line.permanent * 100, line.variable * 100))
    return sum(
        np.outer(pressures, np.diff(edges.clip(start, end)) / 1000) for start, end, *pressures in spread
    )


def _strength(site, combination, x, y, undrained):
    strata = site.retained_strata if x > site.retained_from and y > 0 else site.base_strata
    stratum = [one for one in strata if y < one.top][-1]
    if undrained and stratum.undrained_strength:
        return stratum.undrained_strength / combination.undrained, 0
    tan = math.tan(math.radians(stratum.friction_angle))
    return stratum.cohesion / combination.cohesion, tan / combination.friction
