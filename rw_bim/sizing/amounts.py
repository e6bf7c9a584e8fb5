"""What a metre of wall takes."""

from itertools import pairwise

from rw_bim.core.ground.site import make_site
from rw_bim.core.quantities import per_metre
from rw_bim.model.cage import STEEL_DENSITY
from rw_bim.model.project.settings import Settings
from rw_bim.model.reinforcement import Reinforcement
from rw_bim.model.section import Section
from rw_bim.model.sized import Amounts

_LAPS_ALONG = 1.1  # on the bars that run along the wall


def amounts(section: Section, settings: Settings, bars: Reinforcement | None) -> Amounts:
    concrete, masonry, formwork = per_metre(section, masonry_stem=settings.stem_material == "masonry")
    site, key = make_site(section, settings), section.key
    dug = (section.base_width - section.heel) * site.front_level + section.heel * site.retained_level
    dug += key.depth * key.thickness if key else 0
    steel = steel_mass(section, bars, settings.detailing.kicker) if bars else 0.0
    return Amounts(concrete, steel, masonry, formwork, dug / 1e6)


def steel_mass(section: Section, bars: Reinforcement, kicker: float) -> float:
    """kg/m, with starters, laps and bobs, but without the wall's ends. No cage is built."""
    covers, width = bars.covers, section.base_width - 2 * bars.covers.bottom
    inside = section.base_thickness - covers.top - covers.bottom
    lengths = [(layer, width + 2 * inside) for layer in (bars.base_top, bars.base_bottom)]
    lengths.append((bars.base_distribution, 2 * width * _LAPS_ALONG))
    lengths.append((bars.stem_horizontal, 2 * section.stem_height * _LAPS_ALONG))
    for zones in filter(None, (bars.stem_rear, bars.stem_front)):
        bond = bars.bond_of(zones[0].bars.diameter)
        lengths.append((zones[0].bars, max(bond.anchorage, section.base_thickness + kicker)))
        levels = pairwise((*(zone.level for zone in zones), section.top))
        for zone, (low, high) in zip(zones, levels, strict=True):
            lengths.append((zone.bars, high - low + bars.bond_of(zone.bars.diameter).lap))
    if bars.stem_front:  # U-bars close the top
        top = bars.stem_front[-1].bars
        lengths.append((top, 2 * bars.bond_of(top.diameter).lap + section.stem_top_thickness))
    if key := section.key:
        lengths.append((bars.key, 2 * (key.depth + inside) + key.thickness))
        lengths.append((bars.base_distribution, 2 * key.depth * _LAPS_ALONG))
    return STEEL_DENSITY * sum(layer.area * length for layer, length in lengths if layer) / 1000
