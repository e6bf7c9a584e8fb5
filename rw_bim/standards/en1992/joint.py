"""EN 1992-1-1 on the joint of stem and base: struts (6.5), the construction joint, bends and laps."""

from rw_bim.model.formula import Formula, Working
from rw_bim.model.reinforcement import Bars
from rw_bim.standards.en1992.materials import Strengths
from rw_bim.standards.reinforced import WIDTH, JointRules, Outcome, Panel

_FRAME, _INTERFACE, _LAPS = "EN 1992-1-1 6.5, J.2", "EN 1992-1-1 6.2.5", "EN 1992-1-1 8.7.4.1"

LENGTH = Formula("Length of the diagonal strut", "l", "sqrt(z_s ** 2 + z_b ** 2)", "mm")
STRUT_FORCE = Formula("Its force", "F_c", "T * l / z_b", "kN/m")
STRUT_WIDTH = Formula("Its width, on the starters' bend", "a", "(r + phi) * (z_s + z_b) / l", "mm")
STRUT_STRENGTH = Formula(
    "Strength of a cracked strut",
    "sigma_Rd_max",
    "0.6 * (1 - f_ck / 250) * f_cd",
    "N/mm²",
    "EN 1992-1-1 (6.56)",
)
STRUT_RESISTANCE = Formula("Its resistance", "F_Rd", "sigma_Rd_max * a", "kN/m")
SPLITTING = Formula(
    "Tension across the strut, from both its ends", "F_t", "2 * F_c / 4", "kN/m", "EN 1992-1-1 (6.59)"
)
UNSPLIT = Formula("Resistance of the concrete along it", "F_t_Rd", "f_ctd * l", "kN/m")
DIAGONAL_FORCE = Formula("Force for the diagonal bars", "F_d", "0.5 * T_o", "kN/m", "EN 1992-1-1 J.2.3")
INTERFACE_STRESS = Formula("Shear stress", "v_Edi", "V_Ed * 1000 / (b * z)", "N/mm²", "EN 1992-1-1 (6.24)")
INTERFACE_STRENGTH = Formula(
    "Shear strength of a smooth joint",
    "v_Rdi",
    "min(0.2 * f_ctd + 0.6 * F_s * 1000 / (b * z), 0.3 * (1 - f_ck / 250) * f_cd)",
    "N/mm²",
    "EN 1992-1-1 (6.25)",
)
MANDREL = Formula(
    "Least mandrel",
    "phi_m_min",
    "F_bt * 1000 * (2 / s + 1 / (2 * phi)) / f_cd",
    "mm",
    "EN 1992-1-1 (8.1)",
)
LAPPED = Formula("Area of one lapped bar", "A_s", "pi * phi ** 2 / 4", "mm²")
ACROSS = Formula("Bars across the outer thirds of a lap", "A_st", "A_s_h * 2 * l_0 / 3000", "mm²", _LAPS)


class EN1992Joint(JointRules):
    clause = _FRAME

    def __init__(self, concrete: Strengths) -> None:
        self._f_ck, self._f_cd, self._f_ctd = (
            concrete.characteristic,
            concrete.design,
            concrete.design_tensile,
        )

    def cracking_moment(self, depth: float) -> float:
        return self._f_ctd * depth**2 / 6000

    def strut(self, w: Working, panel: Panel, force: float, radius: float, diameter: int) -> Outcome:
        length = w(LENGTH, z_s=panel.width, z_b=panel.height)
        effect = w(STRUT_FORCE, T=force, l=length, z_b=panel.height)
        width = w(STRUT_WIDTH, r=radius, phi=diameter, z_s=panel.width, z_b=panel.height, l=length)
        strength = w(STRUT_STRENGTH, f_ck=self._f_ck, f_cd=self._f_cd)
        return Outcome(effect, w(STRUT_RESISTANCE, sigma_Rd_max=strength, a=width), "kN/m", _FRAME)

    def splitting(self, w: Working, panel: Panel, force: float) -> Outcome:
        length = w(LENGTH, z_s=panel.width, z_b=panel.height)
        tension = w(SPLITTING, F_c=w(STRUT_FORCE, T=force, l=length, z_b=panel.height))
        return Outcome(tension, w(UNSPLIT, f_ctd=self._f_ctd, l=length), "kN/m", _FRAME)

    def diagonal_force(self, w: Working, opening: float) -> float:
        return w(DIAGONAL_FORCE, T_o=opening)

    def interface(self, w: Working, shear: float, lever_arm: float, clamping: float) -> Outcome:
        stress = w(INTERFACE_STRESS, V_Ed=shear, b=WIDTH, z=lever_arm)
        strength = w(
            INTERFACE_STRENGTH, f_ctd=self._f_ctd, F_s=clamping, b=WIDTH, z=lever_arm,
            f_ck=self._f_ck, f_cd=self._f_cd,
        )  # fmt: skip
        return Outcome(stress, strength, "N/mm²", _INTERFACE)

    def mandrel(self, w: Working, bars: Bars, force: float, there: float) -> Outcome:
        least = w(MANDREL, F_bt=force, s=bars.spacing, phi=bars.diameter, f_cd=self._f_cd)
        return Outcome(least, there, "mm", "EN 1992-1-1 8.3")

    def across_lap(self, w: Working, diameter: int, lap: float, across: Bars) -> Outcome:
        return Outcome(w(LAPPED, phi=diameter), w(ACROSS, A_s_h=across.area, l_0=lap), "mm²", _LAPS)
