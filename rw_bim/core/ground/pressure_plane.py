"""The surfaces on which the retained soil presses."""

import math
from functools import lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

from rw_bim.core.ground.site import prop_levels
from rw_bim.core.ground.strength import PlaneFriction
from rw_bim.core.ground.wedges import Band, GroundLine, Loading, WedgeSearch
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Section
from rw_bim.model.site import Site

_TOKEN_HEEL = 0.1  # of the wall's height
_NEARLY_LONG = 0.8  # of Rankine's heel; from here the last degree or two of friction are eased in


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
    friction: PlaneFriction | None = None


def bare_share(section: Section, settings: Settings) -> float:
    """1 where the thrust acts on the wall's own back, and 0 where soil rides on a heel or on ledges.

    Behind a leaning back the two ways factor that soil differently, so a token heel takes a share of each.
    """
    if _has_ledges(section):
        return 0.0
    batter = section.rear[0][0] - section.rear[-1][0]
    if batter < 1:
        return float(not section.heel_top)
    if _theory(section, settings, real=True) not in ("coulomb", "annex_c"):
        return 0.0
    return max(1 - section.heel / min(batter, _TOKEN_HEEL * section.top), 0.0)


def _has_ledges(section: Section) -> bool:
    return any(x1 - x2 > y2 - y1 for (x1, y1), (x2, y2) in pairwise(section.rear))


def lowest_level(section: Section) -> float:
    """In metres."""
    return -section.key.depth / 1000 if section.key else 0.0


def face_lean(section: Section, site: Site, bottom: float) -> float:
    """Run over rise of the stem's rear, as one face down to a level. Under ledges it is taken as upright."""
    run = 0.0 if _has_ledges(section) else max(section.rear[0][0] - site.retained_from, 0.0)
    return run / (site.retained_level - 1000 * bottom)


def wall_back(section: Section, site: Site, settings: Settings, bare: bool) -> Back:
    """The surface for stability, down to the bottom of any key."""
    bottom = lowest_level(section)
    if bare:
        return _real_back("the rear face", section, site, settings, bottom * 1000)
    through_heel = settings.method.pressure_plane == "heel"
    x = section.base_width if through_heel else section.rear[0][0]
    ground = site.retained_level_at(x) / 1000
    name = f"the vertical plane through {'the end of the heel' if through_heel else 'the rear face'}"
    facet = Facet(bottom, max(ground, (site.water_level or 0) / 1000), x / 1000, 0.0)
    theory = _theory(section, settings, real=not through_heel)
    return Back(name, (facet,), x / 1000, ground, theory, _plane_friction(section, site, settings))


def stem_back(section: Section, site: Site, settings: Settings, bare: bool) -> Back:
    if bare:
        return _real_back("the stem", section, site, settings, section.base_thickness)
    at_heel = settings.method.stem_ground == "heel"
    ground = site.retained_level_at(section.base_width if at_heel else site.retained_from)
    facet = Facet(section.base_thickness / 1000, section.top / 1000, section.rear[0][0] / 1000, 0.0)
    theory = _theory(section, settings, real=settings.method.pressure_plane == "stem")
    on_plane = _plane_friction(section, site, settings)
    # The stem counts on no more friction than Rankine's state has.
    friction = on_plane and (lambda phi, delta, slope: min(on_plane(phi, delta, slope), slope))
    return Back("the stem", (facet,), site.retained_from / 1000, ground / 1000, theory, friction)


def _plane_friction(section: Section, site: Site, settings: Settings) -> PlaneFriction | None:
    if settings.method.earth_pressure != "auto":
        return None
    height, loads = site.retained_level - 1000 * lowest_level(section), settings.loads
    surcharge = (loads.permanent_surcharge + loads.variable_surcharge) / site.retained_strata[0].unit_weight
    reach = (section.base_width - site.retained_from) / height
    return partial(
        mobilised_friction, reach, face_lean(section, site, lowest_level(section)), 1000 * surcharge / height
    )


@lru_cache(maxsize=256)
def mobilised_friction(
    reach: float, lean: float, surcharge: float, phi: float, delta: float, slope: float
) -> float:
    """The thrust's inclination on the plane through the heel's end: δ with no heel, and β behind a long one.

    `reach` runs from the stem's top to that plane. It and the surcharge, as a depth of soil, are shares of
    the wall's height.
    """
    turn = math.degrees(math.asin(min(math.sin(math.radians(slope)) / math.sin(math.radians(phi)), 1)))
    length = reach * math.tan(
        math.radians(45 + (phi + turn - slope) / 2)
    )  # 1: Rankine's inner plane just clears
    if length >= 1 or (delta == slope == lean == 0):
        return slope
    ground = GroundLine(0.0, 1.0, math.tan(math.radians(slope)), math.inf)
    search = WedgeSearch(ground, [Band(0.0, 1.0, phi, 0.0)], 0.0, lean, delta, reach)
    thrust = search.on_plane(Loading(surcharge), lowest_only=True)
    found = min(math.degrees(math.atan2(thrust.vertical[-1], thrust.horizontal[-1])), max(delta, slope))
    return found + (slope - found) * max((length - _NEARLY_LONG) / (1 - _NEARLY_LONG), 0.0) ** 2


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
    if prop_levels(section, settings):
        return "at_rest"
    return "coulomb" if real else "rankine"
