"""BS 5628-1: unreinforced masonry."""

from rw_bim.model.formula import Formula, Working
from rw_bim.standards.unreinforced import MASONRY_SHEAR, MasonryCode

BS_MASONRY_SHEAR = Formula(
    "Characteristic shear strength", "f_vk", "min(f_vk_0 + 0.6 * sigma_d, f_v_max)", "N/mm²", "BS 5628-1 25"
)


class BS5628(MasonryCode):
    bending_clause, shear_clause = "BS 5628-1 36.5.3", "BS 5628-1 33"
    slenderness, weight_factor = (27.0, "BS 5628-1 28.1"), 0.9
    highest_factor = 3.5

    def _sheared_length(self, w: Working, moment: float, axial: float, arm: float, thickness: float) -> float:
        return w.state("The whole bed joint takes the shear", "l_c", thickness, "mm", self.shear_clause)

    def _shear_resistance(self, w: Working, stress: float, length: float) -> float:
        masonry = self._masonry
        initial, most = (0.35, 1.75) if masonry.mortar in ("i", "ii") else (0.15, 1.4)
        initial = initial if masonry.shear_strength is None else masonry.shear_strength
        strength = w(BS_MASONRY_SHEAR, f_vk_0=initial, sigma_d=stress, f_v_max=most)
        return w(MASONRY_SHEAR, f_vk=strength, gamma_mv=masonry.gamma_mv, l_c=length)
