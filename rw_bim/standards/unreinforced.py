"""Sections that take no tension: what every standard for masonry or plain concrete supplies.

`arm` runs from the compressed face to the line of the axial force N. Sizes are in mm, forces in kN/m.
"""

from abc import ABC, abstractmethod

from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.materials import Masonry
from rw_bim.standards.reinforced import Outcome

IMPERFECTION = Formula("Eccentricity from imperfections", "e_i", "h_ef / n", "mm")
RESISTANCE = Formula(
    "Moment of resistance, with no tension", "M_Rd", "N_Ed * (a - e_i - N_Ed / (2 * f_d)) / 1000", "kNm/m"
)
COMPRESSED = Formula("Compressed length", "l_c", "min(max(3 * (a - M_Ed * 1000 / N_Ed), 0), t)", "mm")
AXIAL_STRESS = Formula("Mean compression on it", "sigma_d", "N_Ed / l_c", "N/mm²")
MASONRY_STRENGTH = Formula("Design compressive strength", "f_d", "f_k / gamma_m", "N/mm²")
MASONRY_SHEAR = Formula("Shear resistance", "V_Rd", "f_vk / gamma_mv * l_c", "kN/m")


class UnreinforcedCode(ABC):
    materials: Working
    strength: float
    bending_clause: str
    shear_clause: str
    slenderness: tuple[float, str]  # the limit of effective height over thickness, and its clause
    imperfection: float | None = None  # effective height over the eccentricity that it adds
    weight_factor: float | None = None  # on favourable weights, where it is not the combination's

    def bending(self, w: Working, moment: float, axial: float, arm: float, height: float) -> Outcome:
        lean = w(IMPERFECTION, h_ef=height, n=self.imperfection) if self.imperfection else 0.0
        resistance = w(RESISTANCE, N_Ed=axial, a=arm, e_i=lean, f_d=self.strength)
        return Outcome(moment, max(resistance, 0.0), "kNm/m", self.bending_clause)

    def shear(
        self, w: Working, force: float, moment: float, axial: float, arm: float, thickness: float
    ) -> Outcome:
        length = self._sheared_length(w, moment, axial, arm, thickness)
        if length <= 0:
            return Outcome(force, 0.0, "kN/m", self.shear_clause)
        stress = w(AXIAL_STRESS, N_Ed=axial, l_c=length)
        return Outcome(force, self._shear_resistance(w, stress, length), "kN/m", self.shear_clause)

    def _sheared_length(self, w: Working, moment: float, axial: float, arm: float, thickness: float) -> float:
        return w(COMPRESSED, a=arm, M_Ed=moment, N_Ed=axial, t=thickness)

    @abstractmethod
    def _shear_resistance(self, w: Working, stress: float, length: float) -> float: ...


class MasonryCode(UnreinforcedCode):
    highest_factor: float  # of those that the standard lists for the material

    def __init__(self, masonry: Masonry) -> None:
        self._masonry, self.materials = masonry, Working()
        self.partial_factor = masonry.gamma_m or self.highest_factor
        self.strength = self.materials(
            MASONRY_STRENGTH, f_k=masonry.strength or 0, gamma_m=self.partial_factor
        )


class PlainFootingCode(UnreinforcedCode):
    @abstractmethod
    def footing_bending(self, w: Working, moment: float, depth: float) -> Outcome: ...

    @abstractmethod
    def footing_shear(self, w: Working, force: float, depth: float) -> Outcome: ...
