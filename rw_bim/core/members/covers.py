"""The cover on each face: as given, or from the exposure class."""

from rw_bim.model.project.settings import Settings
from rw_bim.model.reinforcement import Covers
from rw_bim.model.section import Section
from rw_bim.standards import standard_for
from rw_bim.standards.reinforced import NominalCovers

_BURIED = 50  # mm; a face against the fill, and room for bars up to 40 mm
_THIN_BASE = 250  # mm; a thinner base or key has no room for the cover of concrete cast against soil


def nominal_covers(settings: Settings) -> NominalCovers:
    return standard_for(settings).reinforced_concrete(settings).covers


def needs_blinding(section: Section) -> bool:
    ends = [section.base_depth(0), section.base_depth(section.base_width)]
    return min(*ends, section.key.tip_thickness if section.key else _THIN_BASE) < _THIN_BASE


def covers_for(section: Section, settings: Settings, *, either_side: bool = False) -> Covers:
    concrete, every = settings.concrete, settings.concrete.cover
    durable, on_blinding, on_soil = nominal_covers(settings)
    buried = max(durable, _BURIED)
    underside = max(durable, on_blinding if needs_blinding(section) else on_soil)
    front, rear = concrete.cover_front or every or max(durable, 35), concrete.cover_rear or every or buried
    if either_side:
        front = rear = max(front, rear)
    return Covers(
        front, rear, concrete.cover_top or every or buried, concrete.cover_bottom or every or underside
    )
