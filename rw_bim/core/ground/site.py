"""Where the ground and the water lie round one section."""

import math
from dataclasses import replace

from rw_bim.model.project.settings import Settings
from rw_bim.model.project.soil import BaseSoil, Soil, SoilLayer
from rw_bim.model.section import Section
from rw_bim.model.site import Site, Stratum

_EXCAVATED_SHARE, _DEEPEST_EXCAVATION = 0.1, 500.0  # EN 1997-1 9.3.2.2(2)
RAVELLING_DEPTH = 300.0  # mm of a bank that may lie above a line at its design angle
_SLIDING_DEPTH = 0.25  # of the base's width


def make_site(section: Section, settings: Settings) -> Site:
    """At the low end of a sloping wall, ground and water are held within the section's height."""
    ground = settings.ground
    retained = max(section.top - ground.freeboard, section.base_thickness + 1)
    start = section.stem_faces(retained)[1]
    front = min(section.base_thickness + ground.depth_over_toe, retained)
    excavation = ground.excavation
    if excavation is None:
        excavation = min(_EXCAVATED_SHARE * (retained - front), _DEEPEST_EXCAVATION)
    behind, in_front = ground.water_level, ground.front_water_level
    if in_front is not None:
        behind = min(in_front, retained) if behind is None else behind
        in_front = min(in_front, section.top)
    elif behind is not None:
        in_front = min(behind, max(front - excavation, 0.0))
    fill, below = _strata(settings.retained_soil, retained), _strata(settings.base_soil, 0.0)
    pressing = fill
    if section.key and settings.method.soil_behind_key == "base":
        reached = (replace(each, top=min(each.top, 0.0)) for each in below if each.top > -section.key.depth)
        pressing = (*(each for each in fill if each.top > 0), *reached)
    return Site(
        retained_level=retained,
        retained_from=start,
        slope=ground.slope,
        crest=start + (ground.slope_length or math.inf),
        front_level=front,
        excavated_level=front - excavation,
        front_slope=ground.front_slope,
        water_level=None if behind is None else min(behind, section.top),
        front_water_level=in_front,
        retained_strata=fill,
        base_strata=below,
        strata_behind=pressing,
    )


def prop_levels(section: Section, settings: Settings) -> tuple[float, ...]:
    """In mm above the underside, rising. The low end of a sloping wall may not reach them all."""
    reached = (height for height in settings.prop_heights if height <= section.stem_height + 1)
    return tuple(dict.fromkeys(min(section.base_thickness + height, section.top) for height in reached))


def still_water_level(site: Site, settings: Settings) -> float:
    """Up to this level in metres the water behind and in front is one body, which only buoys the wall."""
    method = settings.method
    if (
        site.water_level is None
        or site.front_water_level is None
        or not (method.uplift and method.front_water_forces)
    ):
        return -math.inf
    return min(site.water_level, site.front_water_level) / 1000


def strata_slid_on(section: Section, site: Site) -> list[Stratum]:
    """The wall may slide on any layer that its key reaches or that lies just below."""
    reach = (section.key.depth if section.key else 0.0) + _SLIDING_DEPTH * section.base_width
    return [stratum for stratum in site.base_strata if stratum.top > -reach]


def _strata(soil: Soil, datum: float) -> tuple[Stratum, ...]:
    return (_stratum(soil, math.inf), *(_stratum(layer, datum - layer.depth) for layer in soil.layers))


def _stratum(soil: Soil | SoilLayer, top: float) -> Stratum:
    assert soil.unit_weight is not None and soil.friction_angle is not None
    return Stratum(
        top,
        soil.unit_weight,
        soil.saturated_unit_weight or soil.unit_weight,
        soil.friction_angle,
        soil.cohesion,
        soil.undrained_strength if isinstance(soil, BaseSoil | SoilLayer) else None,
    )
