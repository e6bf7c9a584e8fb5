"""EN 1992-1-1 6.2.2: members without shear reinforcement."""

from rw_bim.model.formula import Formula, Working
from rw_bim.standards.reinforced import WIDTH, Outcome, Strip

CLAUSE = "EN 1992-1-1 6.2.2"
SIZE = Formula("Size factor", "k", "min(1 + sqrt(200 / d), 2)", "", CLAUSE)
RATIO = Formula("Ratio of the tension steel", "rho_l", "min(A_s_prov / (b * d), 0.02)", "", CLAUSE)
LEAST = Formula(
    "Least shear strength", "v_min", "0.035 * k ** 1.5 * sqrt(f_ck)", "N/mm²", "EN 1992-1-1 (6.3N)"
)
STRENGTH = Formula(
    "Shear strength",
    "v_Rd_c",
    "max(0.18 / gamma_C * k * (100 * rho_l * f_ck) ** (1 / 3), v_min)",
    "N/mm²",
    "EN 1992-1-1 (6.2)",
)
RESISTANCE = Formula("Shear resistance", "V_Rd_c", "v_Rd_c * b * d / 1000", "kN/m", "EN 1992-1-1 (6.2)")
PRESTRESS = Formula("Axial stress", "sigma_cp", "min(N_Ed * 1000 / (b * h), 0.2 * f_cd)", "N/mm²", CLAUSE)
RESISTANCE_WITH_AXIAL = Formula(
    "Shear resistance", "V_Rd_c", "(v_Rd_c + 0.15 * sigma_cp) * b * d / 1000", "kN/m", "EN 1992-1-1 (6.2)"
)
PUNCHING = Formula(
    "Shear resistance of a footing",
    "V_Rd_c",
    "v_Rd_c * 2 * d / a * b * d / 1000",
    "kN/m",
    "EN 1992-1-1 (6.50)",
)


def shear(
    w: Working,
    strip: Strip,
    force: float,
    axial: float,
    f_ck: float,
    f_cd: float,
    gamma_c: float,
    punching: bool,
) -> Outcome:
    d, area = strip.record(w)
    k = w(SIZE, d=d)
    ratio = w(RATIO, A_s_prov=area, b=WIDTH, d=d)
    least = w(LEAST, k=k, f_ck=f_ck)
    strength = w(STRENGTH, gamma_C=gamma_c, k=k, rho_l=ratio, f_ck=f_ck, v_min=least)
    if punching:
        return Outcome(force, w(PUNCHING, v_Rd_c=strength, d=d, a=d, b=WIDTH), "kN/m", "EN 1992-1-1 6.4.4")
    if axial:
        stress = w(PRESTRESS, N_Ed=axial, b=WIDTH, h=strip.depth, f_cd=f_cd)
        resistance = w(RESISTANCE_WITH_AXIAL, v_Rd_c=strength, sigma_cp=stress, b=WIDTH, d=d)
    else:
        resistance = w(RESISTANCE, v_Rd_c=strength, b=WIDTH, d=d)
    return Outcome(force, resistance, "kN/m", CLAUSE)
