"""EN 1992-1-1 section 12: plain concrete."""

from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.materials import Concrete
from rw_bim.standards.en1992.materials import NationalValues, concrete_strengths
from rw_bim.standards.reinforced import Outcome
from rw_bim.standards.unreinforced import PlainFootingCode

_PLAIN_SHEAR = "EN 1992-1-1 12.6.3"
STRESS_LIMIT = Formula(
    "Compression beyond which it weakens",
    "sigma_c_lim",
    "f_cd - 2 * sqrt(f_ctd * (f_ctd + f_cd))",
    "N/mm²",
    _PLAIN_SHEAR,
)
PLAIN_STRENGTH = Formula(
    "Shear strength",
    "f_cvd",
    "sqrt(max(f_ctd ** 2 + sigma_d * f_ctd - (max(sigma_d - sigma_c_lim, 0) / 2) ** 2, 0))",
    "N/mm²",
    _PLAIN_SHEAR,
)
PLAIN_SHEAR = Formula("Shear resistance", "V_Rd", "f_cvd * l_c / 1.5", "kN/m", _PLAIN_SHEAR)
FOOTING = Formula(
    "Moment of resistance of a plain footing",
    "M_Rd",
    "f_ctd * (0.85 * h) ** 2 / 6000",
    "kNm/m",
    "EN 1992-1-1 12.9.3",
)


class PlainEN1992(PlainFootingCode):
    bending_clause, shear_clause = "EN 1992-1-1 12.6.1", _PLAIN_SHEAR
    slenderness, imperfection = (25.0, "EN 1992-1-1 12.6.5.1"), 400.0

    def __init__(self, concrete: Concrete, national: NationalValues) -> None:
        self.materials = Working()
        alpha_cc, alpha_ct = national.plain_alpha_cc, national.plain_alpha_ct
        strengths = concrete_strengths(
            self.materials, concrete, min(concrete.alpha_cc or 1, alpha_cc), min(concrete.alpha_ct, alpha_ct)
        )
        self.strength, self._tensile = strengths.design, strengths.design_tensile

    def _shear_resistance(self, w: Working, stress: float, length: float) -> float:
        limit = w(STRESS_LIMIT, f_cd=self.strength, f_ctd=self._tensile)
        strength = w(PLAIN_STRENGTH, f_ctd=self._tensile, sigma_d=stress, sigma_c_lim=limit)
        return w(PLAIN_SHEAR, f_cvd=strength, l_c=length)

    def footing_bending(self, w: Working, moment: float, depth: float) -> Outcome:
        """(12.13), as a moment."""
        return Outcome(moment, w(FOOTING, f_ctd=self._tensile, h=depth), "kNm/m", FOOTING.clause)

    def footing_shear(self, w: Working, force: float, depth: float) -> Outcome:
        return Outcome(force, self._shear_resistance(w, 0.0, depth), "kN/m", self.shear_clause)
