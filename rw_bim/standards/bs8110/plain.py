"""Plain walls to BS 8110-1 3.9.4."""

from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.materials import Concrete
from rw_bim.standards.unreinforced import UnreinforcedCode

BS_PLAIN_STRENGTH = Formula("Design compressive strength", "f_d", "0.3 * f_cu", "N/mm²", "BS 8110-1 3.9.4.15")
BS_PLAIN_SHEAR = Formula("Shear resistance", "V_Rd", "max(N_Ed / 4, v_c * l_c)", "kN/m", "BS 8110-1 3.9.4.18")


class PlainBS8110(UnreinforcedCode):
    bending_clause, shear_clause = "BS 8110-1 3.9.4", "BS 8110-1 3.9.4.18"
    slenderness = (10.0, "BS 8110-1 1.3.4.7")  # beyond it the wall is slender, and other rules hold

    def __init__(self, concrete: Concrete) -> None:
        self.materials = Working()
        self.strength = self.materials(BS_PLAIN_STRENGTH, f_cu=concrete.cube_strength)
        self._shear_strength = 0.45 if concrete.cube_strength >= 25 else 0.3

    def _shear_resistance(self, w: Working, stress: float, length: float) -> float:
        return w(BS_PLAIN_SHEAR, N_Ed=stress * length, v_c=self._shear_strength, l_c=length)
