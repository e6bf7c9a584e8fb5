"""Design strengths of the soil under one combination, and the coefficients that follow from them."""

import math
from collections.abc import Callable, Sequence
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
INTERFACE = Formula("No more friction on concrete than", "delta_d", "atan(k * tan(phi_d))", "°")
LARGEST_ASSUMED_BASE_FRICTION = 30.0
_MOBILISED = "Friction on this plane behind a short heel, from the worst two slip planes through its end"

PlaneFriction = Callable[[float, float, float], float]  # from φ, δ and β


class Strength(NamedTuple):
    phi: float
    delta: float
    cohesion: float


def weakest_slid_on(section: Section, site: Site) -> float:
    return min(stratum.friction_angle for stratum in strata_slid_on(section, site))


def base_friction_angle(section: Section, site: Site, settings: Settings) -> float:
    given = settings.base_soil.base_friction_angle
    return min(LARGEST_ASSUMED_BASE_FRICTION if given is None else given, weakest_slid_on(section, site))


class DesignSoil:
    """Each coefficient is worked, and recorded, once."""

    def __init__(
        self, section: Section, site: Site, settings: Settings, combination: Combination, working: Working
    ) -> None:
        self._working, self._combination = working, combination
        self._active: dict[tuple[str, int, float, float, float], Coefficient] = {}
        behind, below = settings.retained_soil.wall_friction_angle, settings.base_soil.wall_friction_angle
        fill = [each for each in site.strata_behind if each in site.retained_strata]
        self.behind = self._strengths("Retained soil", fill, behind)
        self.base = self._strengths("Base soil", site.base_strata, below)
        self.behind += self._strengths("Soil behind the key", site.strata_behind[len(fill) :], behind)
        angle = base_friction_angle(section, site, settings)
        friction = working(BASE_FRICTION, delta_b_k=angle, gamma_phi=combination.friction)
        weakest = coefficients.DESIGN_FRICTION.evaluate(weakest_slid_on(section, site), combination.friction)
        self.base_friction = self._at_interface(friction, weakest)
        if math.isinf(site.crest):
            remedy = "; if it levels off, give ground.slope_length"
            self._must_stand("ground.slope", site.slope, "retained", self.behind[0].phi, remedy)
        self._must_stand("ground.front_slope", site.front_slope, "base", self.base[0].phi)

    def active(
        self, theory: str, layer: int, slope: float, lean: float, on_plane: PlaneFriction | None = None
    ) -> Coefficient:
        """`on_plane` gives the friction on the plane behind a short heel."""
        phi, delta, _ = self.behind[layer]
        slope = min(slope, phi)
        if theory == "rankine" and on_plane and (mobilised := on_plane(phi, delta, slope)) != slope:
            theory, delta = "two planes", mobilised
        key = (theory, layer, slope, lean, delta)
        if key not in self._active:
            if theory == "two planes":
                theory = "coulomb"
                self._working.state(_MOBILISED, "delta_d", delta, "°")
            self._active[key] = coefficients.active(self._working, theory, phi, delta, slope, lean)
        return self._active[key]

    def _at_interface(self, delta: float, phi: float) -> float:
        share = self._combination.interface
        if share is None or delta <= INTERFACE.evaluate(share, phi):
            return delta
        return self._working(INTERFACE, k=share, phi_d=phi)

    def _strengths(self, name: str, strata: Sequence[Stratum], wall_friction: float) -> list[Strength]:
        w, factors, strengths = self._working, self._combination, []
        for number, soil in enumerate(strata, 1):
            w.heading(f"{name}, layer {number}" if len(strata) > 1 else name)
            phi = w(coefficients.DESIGN_FRICTION, phi_k=soil.friction_angle, gamma_phi=factors.friction)
            delta = cohesion = 0.0
            if wall_friction:
                given = min(wall_friction, soil.friction_angle)
                delta = w(coefficients.DESIGN_WALL_FRICTION, delta_k=given, gamma_phi=factors.friction)
                delta = self._at_interface(delta, phi)
            if soil.cohesion:
                cohesion = w(coefficients.DESIGN_COHESION, c_k=soil.cohesion, gamma_c=factors.cohesion)
            strengths.append(Strength(phi, delta, cohesion))
        return strengths

    def _must_stand(self, key: str, slope: float, soil: str, phi: float, remedy: str = "") -> None:
        if slope > phi + 1e-9:
            raise SettingError(
                key,
                f"= {slope:g}° is steeper than the {soil} soil's design angle of {phi:.1f}° "
                f"under {self._combination.name}, so the slope itself would not stand{remedy}",
            )
