"""The surfaces on which the retained soil presses."""

import math
from itertools import pairwise
from typing import NamedTuple

from rw_bim.core.ground.site import prop_level
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Section
from rw_bim.model.site import Site


class Facet(NamedTuple):
    """A straight stretch of the surface, in metres. `lean` is in degrees, positive under the soil."""

    bottom: float
    top: float
    x: float  # at its bottom
    lean: float

    def x_at(self, level: float) -> float:
        return self.x - (level - self.bottom) * math.tan(math.radians(self.lean))


class Back(NamedTuple):
    name: str
    facets: tuple[Facet, ...]  # downwards
    x: float  # where distances to loads, and the ground from which depth counts, are taken
    ground: float  # level of the ground there
    theory: str  # unless the situation is at rest


def has_bare_back(section: Section, settings: Settings) -> bool:
    """Whether the thrust acts on the wall's own back: no heel and no ledge for soil to ride on."""
    if section.heel_top or any(x1 - x2 > y2 - y1 for (x1, y1), (x2, y2) in pairwise(section.rear)):
        return False
    upright = section.rear[0][0] - section.rear[-1][0] < 1
    return upright or _theory(section, settings, real=True) in ("coulomb", "annex_c")


def wall_back(section: Section, site: Site, settings: Settings, bare: bool) -> Back:
    """The surface for stability, down to the bottom of any key."""
    bottom = -section.key.depth if section.key else 0.0
    if bare:
        return _real_back("the rear face", section, site, settings, bottom)
    through_heel = settings.method.pressure_plane == "heel"
    x = section.base_width if through_heel else section.rear[0][0]
    ground = site.retained_level_at(x) / 1000
    name = f"the vertical plane through {'the end of the heel' if through_heel else 'the rear face'}"
    facet = Facet(bottom / 1000, max(ground, (site.water_level or 0) / 1000), x / 1000, 0.0)
    return Back(name, (facet,), x / 1000, ground, _theory(section, settings, real=not through_heel))


def stem_back(section: Section, site: Site, settings: Settings, bare: bool) -> Back:
    if bare:
        return _real_back("the stem", section, site, settings, section.base_thickness)
    at_heel = settings.method.stem_ground == "heel"
    ground = site.retained_level_at(section.base_width if at_heel else site.retained_from)
    facet = Facet(section.base_thickness / 1000, section.top / 1000, section.rear[0][0] / 1000, 0.0)
    theory = _theory(section, settings, real=settings.method.pressure_plane == "stem")
    return Back("the stem", (facet,), site.retained_from / 1000, ground / 1000, theory)


def _real_back(name: str, section: Section, site: Site, settings: Settings, bottom: float) -> Back:
    chain = ((section.rear[0][0], bottom), *section.rear)
    facets = [
        Facet(y1 / 1000, y2 / 1000, x1 / 1000, math.degrees(math.atan2(max(x1 - x2, 0), y2 - y1)))
        for (x1, y1), (x2, y2) in pairwise(chain)
        if y2 > y1
    ]
    if len(facets) > 1 and facets[0].lean == facets[1].lean:
        facets[:2] = [facets[0]._replace(top=facets[1].top)]
    theory = _theory(section, settings, real=True)
    return Back(name, tuple(facets[::-1]), site.retained_from / 1000, site.retained_level / 1000, theory)


def _theory(section: Section, settings: Settings, *, real: bool) -> str:
    if settings.method.earth_pressure != "auto":
        return settings.method.earth_pressure
    if prop_level(section, settings) is not None:
        return "at_rest"
    return "coulomb" if real else "rankine"
