"""What the ground and the water in front of the wall give."""

from rw_bim.core.actions import Action, Sense
from rw_bim.core.distributed_loads import resultant
from rw_bim.core.ground import coefficients
from rw_bim.core.ground.earthquake import seismic_angle
from rw_bim.core.ground.site import still_water_level
from rw_bim.core.ground.strength import DesignSoil
from rw_bim.core.ground.thrust import BAND_FORCE, PRESSURE, STRESS, TOP_PRESSURE, water_pressure
from rw_bim.core.ground.weights import soil_bands, water_in_metres
from rw_bim.model.forces import Combination, Force, Piece
from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.settings import Settings
from rw_bim.model.site import Site

SHAKEN = Formula("With the vertical acceleration", "K_h", "(1 + k_v) * K_pe")
BESIDE = Formula("Stress under the soil in front", "sigma_2", "sigma_1 + gamma * h", "kN/m²")
LESS_WATER = Formula("Less the water above that ground", "sigma", "sigma_2 - gamma_w * h", "kN/m²")


def passive_pressure(
    w: Working,
    site: Site,
    settings: Settings,
    soil: DesignSoil,
    combination: Combination,
    surface: float,
    bottom: float,
) -> list[Piece]:
    """Between two levels in metres. Cohesion is left out, as clay near the surface softens."""
    method, pieces, stress = settings.method, [], 0.0
    water = water_in_metres(site.front_water_level if method.front_water_forces else None)
    by_layer: dict[int, float] = {}
    for layer, top, low, wet in soil_bands(site.base_strata, water, surface, bottom):
        stratum, (phi, delta, _) = site.base_strata[layer], soil.base[layer]
        fall = -min(site.front_slope, phi) if site.front_slope else 0.0
        if combination.k_h:
            angle = seismic_angle(w, stratum, wet, settings, combination)
            shaken = coefficients.seismic_passive(w, phi, fall, angle)
            by_layer[layer] = w(SHAKEN, k_v=combination.k_v, K_pe=shaken)
        elif layer not in by_layer:
            by_layer[layer] = coefficients.passive(w, method.passive_pressure, phi, delta, fall)
        k = by_layer[layer]
        gamma = (
            stratum.saturated_unit_weight - settings.ground.water_unit_weight if wet else stratum.unit_weight
        )
        upper = w(TOP_PRESSURE, K_h=k, sigma_1=stress) if stress else 0.0
        stress = w(STRESS, sigma_1=stress, gamma=gamma, h=top - low)
        lower = w(PRESSURE, K_h=k, sigma_2=stress)
        w(BAND_FORCE, p_1=upper, p_2=lower, h=top - low)
        pieces.append((low, top, lower, upper))
    return pieces


def front_water(site: Site, settings: Settings, bottom: float) -> list[Action]:
    """Its thrust above a level in metres."""
    level = water_in_metres(site.front_water_level)
    if level <= bottom + 1e-6 or not settings.method.front_water_forces:
        return []
    still = still_water_level(site, settings)
    balanced, rest = water_pressure(settings.ground.water_unit_weight, bottom, level, still)
    parts: list[tuple[str, Sense, list[Piece]]] = [("Water in front", "resists", rest)]
    parts += [("Still water in front", "uplift", [balanced])] if balanced else []
    actions = []
    for name, sense, pieces in parts:
        force, moment = resultant(pieces)
        if force:
            against = [(low, high, -p, -q) for low, high, p, q in pieces]
            actions.append(Action(Force(name, -force, 0.0, 0.0, moment / force), sense, pieces=against))
    return actions


def overburden(site: Site, settings: Settings, level: float, w: Working | None = None) -> float:
    """Effective vertical stress in front of the wall at a level in metres."""
    method, water_weight = settings.method, settings.ground.water_unit_weight
    surface = (site.excavated_level if method.excavation_in_bearing else site.front_level) / 1000
    water = water_in_metres(site.front_water_level)
    stress = 0.0
    for layer, top, low, wet in soil_bands(site.base_strata, water, surface, level):
        stratum = site.base_strata[layer]
        gamma = stratum.saturated_unit_weight - water_weight if wet else stratum.unit_weight
        if w is not None:
            w(BESIDE, sigma_1=stress, gamma=gamma, h=top - low)
        stress += (top - low) * gamma
    if not method.front_water_forces:
        if w is not None and water > surface:
            w(LESS_WATER, sigma_2=stress, gamma_w=water_weight, h=water - surface)
        stress -= water_weight * max(water - surface, 0)
    return max(stress, 0.0)
