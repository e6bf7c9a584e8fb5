"""EN 1992-1-1 section 8: anchorages, laps and bends."""

from rw_bim.model.formula import Formula, Working
from rw_bim.model.reinforcement import Bond
from rw_bim.standards.reinforced import Footing, LapRules, Strip

_POOR = 0.7
# 8.7.2, Figure 8.2, (8.6) and 8.7.4.1.
LAPS = LapRules(
    stagger=1.3,
    deepest_good_bond=250.0,
    shortest_anchorage=100.0,
    shortest_in_diameters=10.0,
    large=20,
    across_large=150.0,
)
_FOOTING = "EN 1992-1-1 9.8.2.2"

BOND = Formula(
    "Ultimate bond stress",
    "f_bd",
    "2.25 * eta_1 * min((132 - phi) / 100, 1) * f_ctd",
    "N/mm²",
    "EN 1992-1-1 (8.2)",
)
STRESS = Formula("Stress in the bars", "sigma_sd", "f_yd * min(A_s_req / A_s_prov, 1)", "N/mm²")
BASIC = Formula("Basic anchorage length", "l_b_rqd", "phi / 4 * sigma_sd / f_bd", "mm", "EN 1992-1-1 (8.3)")
LEAST = Formula(
    "Least anchorage length", "l_b_min", "max(0.3 * l_b_rqd, 10 * phi, 100)", "mm", "EN 1992-1-1 (8.6)"
)
COVER_EFFECT = Formula(
    "Effect of the cover on a straight bar",
    "alpha_2",
    "min(max(1 - 0.15 * (c_d - phi) / phi, 0.7), 1)",
    "",
    "EN 1992-1-1 Table 8.2",
)
DESIGN = Formula(
    "Design anchorage length", "l_bd", "max(alpha_2 * l_b_rqd, l_b_min)", "mm", "EN 1992-1-1 (8.4)"
)
CRACK_PLACE = Formula("From the end of the toe to the first crack", "x", "min(h / 2, l)", "mm", _FOOTING)
PLAIN_REACH = Formula(
    "Length of toe that needs no bars",
    "a",
    "0.85 * h * sqrt(0.8 * f_ctd * 1000 / (3 * q))",
    "mm",
    "EN 1992-1-1 (12.13)",
)
LATER_CRACK = Formula(
    "From the end of the toe to the first crack", "x", "min(max(h / 2, a), l)", "mm", _FOOTING
)
END_REACTION = Formula("Ground pressure beyond it", "R", "q * x / 1000", "kN/m", _FOOTING)
OUTER_ARM = Formula("Its lever arm", "z_e", "l + 0.15 * t - x / 2", "mm", _FOOTING)
END_FORCE = Formula("Force in the bars there", "F_s", "R * z_e / (0.9 * d)", "kN/m", "EN 1992-1-1 (9.13)")
END_STRESS = Formula("Stress in the bars", "sigma_sd", "F_s * 1000 / A_s_prov", "N/mm²")


def _length(w: Working, size: float, stress: float, f_ctd: float, poor: bool, alpha_2: float = 1.0) -> float:
    bond = w(BOND, eta_1=_POOR if poor else 1.0, phi=size, f_ctd=f_ctd)
    basic = w(BASIC, phi=size, sigma_sd=stress, f_bd=bond)
    return w(DESIGN, alpha_2=alpha_2, l_b_rqd=basic, l_b_min=w(LEAST, l_b_rqd=basic, phi=size))


def anchorage(w: Working, strip: Strip, required: float, f_yd: float, f_ctd: float, poor: bool) -> float:
    stress = w(STRESS, f_yd=f_yd, A_s_req=required, A_s_prov=strip.bars.area)
    return _length(w, strip.bars.diameter, stress, f_ctd, poor)


def end_anchorage(w: Working, strip: Strip, footing: Footing, f_ctd: float) -> tuple[float, float] | None:
    """The first crack is taken at h/2, or failing that where plain concrete would no longer do."""
    x = w(CRACK_PLACE, h=strip.depth, l=footing.overhang)
    length = _from_crack(w, strip, footing, x, f_ctd, straight=True)
    if length <= x - strip.cover:
        return length, x - strip.cover
    w.clear()
    reach = w(PLAIN_REACH, h=strip.depth, f_ctd=f_ctd, q=max(footing.pressure, 1.0))
    if reach >= footing.overhang:
        return None
    x = w(LATER_CRACK, h=strip.depth, a=reach, l=footing.overhang)
    return _from_crack(w, strip, footing, x, f_ctd, straight=False), x - strip.cover


def _from_crack(
    w: Working, strip: Strip, footing: Footing, x: float, f_ctd: float, *, straight: bool
) -> float:
    size, alpha_2 = strip.bars.diameter, 1.0
    reaction = w(END_REACTION, q=footing.pressure, x=x)
    arm = w(OUTER_ARM, l=footing.overhang, t=footing.stem, x=x)
    force = w(END_FORCE, R=reaction, z_e=arm, d=strip.effective_depth)
    stress = w(END_STRESS, F_s=force, A_s_prov=strip.bars.area)
    if straight:
        alpha_2 = w(COVER_EFFECT, c_d=min(strip.cover, (strip.bars.spacing - size) / 2), phi=size)
    return _length(w, size, stress, f_ctd, False, alpha_2)


def full_bond(size: int, f_yd: float, f_ctd: float) -> Bond:
    """α₆ = 1.5 lets every bar be lapped at one section (8.7.3). Mandrels are those of Table 8.1N."""
    good, poor = (_length(Working(), size, f_yd, f_ctd, poor) for poor in (False, True))
    lap, lap_poor = (max(1.5 * length, 15 * size, 200) for length in (good, poor))
    return Bond(size, good, poor, lap, lap_poor, (4 if size <= 16 else 7) * size)
