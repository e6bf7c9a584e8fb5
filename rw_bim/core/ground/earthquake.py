"""What an earthquake adds to the static forces: EN 1998-5 7.3.2 and Annex E."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from rw_bim.core.actions import Action
from rw_bim.core.distributed_loads import resultant
from rw_bim.core.ground import coefficients
from rw_bim.core.ground.thrust import Backfill, Band, Push, Thrust
from rw_bim.core.ground.weights import stem_unit_weight, water_in_metres
from rw_bim.model.forces import Combination, Force, Piece
from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Section
from rw_bim.model.site import Site, Stratum

INCREMENT = Formula(
    "Seismic increment of this band, horizontal",
    "F_E",
    "max((1 + k_v) * K_ae * cos(i) - K_h, 0) * ((sigma_1 + sigma_2) / 2 + q) * h",
    "kN/m",
    "EN 1998-5 E.3",
)
RIGID = Formula(
    "Seismic increment on a rigid wall", "F_E", "alpha * S * gamma * H ** 2", "kN/m", "EN 1998-5 E.9"
)
WESTERGAARD = Formula(
    "Hydrodynamic force", "E_wd", "7 / 12 * k_h * gamma_w * H ** 2", "kN/m", "EN 1998-5 E.7"
)


def seismic_angle(
    w: Working, stratum: Stratum, wet: bool, settings: Settings, combination: Combination
) -> float:
    if not wet:
        return w(coefficients.SEISMIC_ANGLE, k_h=combination.k_h, k_v=combination.k_v)
    # Where the water moves freely only the grains are shaken; their moist weight errs on the safe side.
    shaken = stratum.unit_weight if settings.seismic.pervious else stratum.saturated_unit_weight
    return w(
        coefficients.SUBMERGED_SEISMIC_ANGLE,
        gamma=shaken,
        gamma_sub=stratum.saturated_unit_weight - settings.ground.water_unit_weight,
        k_h=combination.k_h,
        k_v=combination.k_v,
    )


def seismic_thrusts(fill: Backfill, combination: Combination, *, rigid: bool) -> Iterator[Thrust]:
    """The increment acts at mid-height (7.3.2.3(4)), so it is spread evenly."""
    if not fill.bands:
        return
    settings, w, bands = fill.settings, fill.working, fill.bands
    top, bottom = bands[0].top, bands[-1].bottom
    w.heading("Earthquake")
    if rigid:
        quake, strata = settings.seismic, fill.site.strata_behind
        gamma = max(
            strata[b.layer].saturated_unit_weight if b.wet else strata[b.layer].unit_weight for b in bands
        )
        force = w(RIGID, alpha=quake.acceleration, S=quake.soil_factor, gamma=gamma, H=top - bottom)
        inclinations = [0.0] * len(bands)
    else:
        inclinations = [_inclination(fill, band) for band in bands]
        force = sum(_increment(fill, band, combination) for band in bands)
    even = force / (top - bottom)
    pushes = [
        Push((band.bottom, band.top, even, even), math.tan(math.radians(inclination)), band.facet)
        for band, inclination in zip(bands, inclinations, strict=True)
    ]
    yield Thrust("Seismic increment", pushes)
    water = water_in_metres(fill.site.water_level)
    surface = bottom if settings.seismic.pervious else top
    if water > surface + 1e-6:
        piece = _hydrodynamic(w, settings, combination, surface, water)
        yield Thrust("Hydrodynamic pressure behind", [Push(piece, 0, bands[-1].facet)])


def _inclination(fill: Backfill, band: Band) -> float:
    """As the static thrust's, but no more than ⅔ φ from the normal: 7.3.2.3(6)."""
    lean = band.facet.lean
    return lean + min(band.coefficient.inclination - lean, 2 / 3 * fill.soil.behind[band.layer].phi)


def _increment(fill: Backfill, band: Band, combination: Combination) -> float:
    w, loads, lean = fill.working, fill.settings.loads, band.facet.lean
    angle = seismic_angle(w, fill.site.strata_behind[band.layer], band.wet, fill.settings, combination)
    inclination, phi = _inclination(fill, band), fill.soil.behind[band.layer].phi
    coefficient = coefficients.seismic_active(w, phi, inclination - lean, band.slope, lean, angle)
    return w(
        INCREMENT, k_v=combination.k_v, K_ae=coefficient, i=inclination, K_h=band.coefficient.horizontal,
        sigma_1=band.stress_top, sigma_2=band.stress_bottom,
        q=loads.permanent_surcharge + combination.variable * loads.variable_surcharge,
        h=band.top - band.bottom,
    )  # fmt: skip


def _hydrodynamic(w: Working, settings: Settings, combination: Combination, low: float, high: float) -> Piece:
    """A trapezium with Westergaard's force, at 60 % of the depth."""
    force = w(WESTERGAARD, k_h=combination.k_h, gamma_w=settings.ground.water_unit_weight, H=high - low)
    mean = force / (high - low)
    return low, high, 1.6 * mean, 0.4 * mean


def front_suction(w: Working, site: Site, settings: Settings, combination: Combination) -> list[Action]:
    """Free water in front draws away from the wall: E.8."""
    bed, surface = max(site.excavated_level, 0) / 1000, water_in_metres(site.front_water_level)
    if surface <= bed + 1e-6:
        return []
    piece = _hydrodynamic(w, settings, combination, bed, surface)
    force, moment = resultant([piece])
    return [
        Action(Force("Hydrodynamic suction in front", force, 0, 0, moment / force), "drives", pieces=[piece])
    ]


def inertia(weights: Iterable[Action], k_h: float) -> list[Action]:
    actions = []
    for weight in weights:
        name, _, vertical, x, y = weight.force
        force = Force(f"Inertia: {name.lower()}", k_h * vertical, 0.0, x, y)
        actions.append(Action(force, "drives", weight.variable, theory=weight.theory, source=weight.source))
    return actions


def as_one(weights: Sequence[Action], name: str) -> list[Action]:
    total = sum(weight.force.vertical for weight in weights)
    if not total:
        return []
    x = sum(weight.force.vertical * weight.force.x for weight in weights) / total
    y = sum(weight.force.vertical * weight.force.y for weight in weights) / total
    return [Action(Force(name, 0.0, total, x, y), "weight")]


def stem_inertia(section: Section, settings: Settings, riding: Iterable[Action], k_h: float) -> list[Action]:
    """The stem's own inertia, and that of all that rides on the heel or the stem, each at its own height."""
    foot, top = section.base_thickness / 1000, section.top / 1000
    density = k_h * stem_unit_weight(settings) / 1000

    def at(level: float) -> float:
        front, rear = section.stem_faces(level)
        return density * (rear - front)

    levels = sorted({y for _, y in (*section.front, *section.rear)})
    pieces = [(low / 1000, high / 1000, at(low), at(high - 1e-6)) for low, high in pairwise(levels)]
    force, moment = resultant(pieces)
    actions = [Action(Force("Inertia: stem", force, 0.0, 0.0, moment / force), "drives", pieces=pieces)]
    for action in inertia(riding, k_h):
        push, level = action.force.horizontal, action.force.y
        reach = min(level - foot, top - level)
        if reach > 1e-3:
            even = push / (2 * reach)
            actions.append(action._replace(pieces=[(level - reach, level + reach, even, even)]))
        elif level > foot:
            actions.append(action._replace(points=[(min(level, top), push, push * max(level - top, 0))]))
    return actions
