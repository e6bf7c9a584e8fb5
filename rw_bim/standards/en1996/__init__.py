"""EN 1996-1-1: unreinforced masonry."""

from rw_bim.model.formula import Formula, Working
from rw_bim.standards.unreinforced import MASONRY_SHEAR, MasonryCode

EN_MASONRY_SHEAR = Formula(
    "Characteristic shear strength, with f_k for f_b",
    "f_vk",
    "min(f_vk_0 + 0.4 * sigma_d, 0.065 * f_k)",
    "N/mm²",
    "EN 1996-1-1 (3.5)",
)

# The least of EN 1996-1-1 Table 3.4 over the kinds of unit, for general purpose mortar.
_INITIAL_SHEAR = {"i": 0.2, "ii": 0.15, "iii": 0.15, "iv": 0.1}


class EN1996(MasonryCode):
    bending_clause, shear_clause = "EN 1996-1-1 6.1.2", "EN 1996-1-1 6.2"
    slenderness, imperfection = (27.0, "EN 1996-1-1 5.5.1.4"), 450.0
    highest_factor = 3.0

    def _shear_resistance(self, w: Working, stress: float, length: float) -> float:
        masonry = self._masonry
        initial = _INITIAL_SHEAR[masonry.mortar] if masonry.shear_strength is None else masonry.shear_strength
        strength = w(EN_MASONRY_SHEAR, f_vk_0=initial, sigma_d=stress, f_k=masonry.strength or 0)
        return w(MASONRY_SHEAR, f_vk=strength, gamma_mv=masonry.gamma_mv, l_c=length)
