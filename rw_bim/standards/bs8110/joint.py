"""BS 8110-1 on the joint of stem and base. It has no rules for struts, so those are the Eurocode's."""

from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.materials import Concrete
from rw_bim.model.reinforcement import Bars
from rw_bim.standards.en1992.joint import EN1992Joint
from rw_bim.standards.en1992.materials import concrete_strengths
from rw_bim.standards.reinforced import Outcome

MANDREL = Formula(
    "Least mandrel",
    "phi_m_min",
    "F_bt * 1000 * (1 + 2 * phi / s) / (phi * f_cu)",
    "mm",
    "BS 8110-1 3.12.8.25",
)
FRICTION = Formula("Shear friction of a smooth joint", "V_R", "0.6 * 0.7 * F_s", "kN/m", "BS 8110-1 5.3.7")


class BS8110Joint(EN1992Joint):
    def __init__(self, concrete: Concrete, alpha_cc: float) -> None:
        super().__init__(concrete_strengths(Working(), concrete, alpha_cc, concrete.alpha_ct))
        self._f_cu = concrete.cube_strength

    def interface(self, w: Working, shear: float, lever_arm: float, clamping: float) -> Outcome:
        return Outcome(shear, w(FRICTION, F_s=clamping), "kN/m", FRICTION.clause)

    def mandrel(self, w: Working, bars: Bars, force: float, there: float) -> Outcome:
        least = w(MANDREL, F_bt=force, s=bars.spacing, phi=bars.diameter, f_cu=self._f_cu)
        return Outcome(least, there, "mm", MANDREL.clause)
