"""Design strengths of the soil under one combination, and the coefficients that follow from them."""

from typing import NamedTuple

from rw_bim.core.ground import coefficients
from rw_bim.core.ground.coefficients import Coefficient
from rw_bim.core.ground.site import strata_slid_on
from rw_bim.model.errors import SettingError
from rw_bim.model.forces import Combination
from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Section
from rw_bim.model.site import Site, Stratum

BASE_FRICTION = Formula("Design base friction angle", "delta_b_d", "atan(tan(delta_b_k) / gamma_phi)", "°")
LARGEST_ASSUMED_BASE_FRICTION = 30.0


class Strength(NamedTuple):
    phi: float
    delta: float
    cohesion: float


def base_friction_angle(section: Section, site: Site, settings: Settings) -> float:
    given = settings.base_soil.base_friction_angle
    weakest = min(stratum.friction_angle for stratum in strata_slid_on(section, site))
    return min(LARGEST_ASSUMED_BASE_FRICTION if given is None else given, weakest)


class DesignSoil:
    """Each coefficient is worked, and recorded, once."""

    def __init__(
        self, section: Section, site: Site, settings: Settings, combination: Combination, working: Working
    ) -> None:
        self._working, self._combination = working, combination
        self._active: dict[tuple[str, int, float, float], Coefficient] = {}
        behind, below = settings.retained_soil.wall_friction_angle, settings.base_soil.wall_friction_angle
        self.retained = self._strengths("Retained soil", site.retained_strata, behind)
        self.base = self._strengths("Base soil", site.base_strata, below)
        angle = base_friction_angle(section, site, settings)
        self.base_friction = working(BASE_FRICTION, delta_b_k=angle, gamma_phi=combination.friction)
        self._must_stand("ground.slope", site.slope, "retained", self.retained[0].phi)
        self._must_stand("ground.front_slope", site.front_slope, "base", self.base[0].phi)

    def active(self, theory: str, layer: int, slope: float, lean: float) -> Coefficient:
        key = (theory, layer, slope, lean)
        if key not in self._active:
            phi, delta, _ = self.retained[layer]
            self._must_stand("ground.slope", slope, "retained", phi)
            self._active[key] = coefficients.active(self._working, theory, phi, delta, min(slope, phi), lean)
        return self._active[key]

    def _strengths(self, name: str, strata: tuple[Stratum, ...], wall_friction: float) -> list[Strength]:
        w, factors, strengths = self._working, self._combination, []
        for number, soil in enumerate(strata, 1):
            w.heading(f"{name}, layer {number}" if len(strata) > 1 else name)
            phi = w(coefficients.DESIGN_FRICTION, phi_k=soil.friction_angle, gamma_phi=factors.friction)
            delta = cohesion = 0.0
            if wall_friction:
                given = min(wall_friction, soil.friction_angle)
                delta = w(coefficients.DESIGN_WALL_FRICTION, delta_k=given, gamma_phi=factors.friction)
            if soil.cohesion:
                cohesion = w(coefficients.DESIGN_COHESION, c_k=soil.cohesion, gamma_c=factors.cohesion)
            strengths.append(Strength(phi, delta, cohesion))
        return strengths

    def _must_stand(self, key: str, slope: float, soil: str, phi: float) -> None:
        if slope > phi + 1e-9:
            raise SettingError(
                key,
                f"= {slope:g}° is steeper than the {soil} soil's design angle of {phi:.1f}° "
                f"under {self._combination.name}, so the slope itself would not stand",
            )
