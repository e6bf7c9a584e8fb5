"""EN 1992-1-1 section 7: crack widths and span/depth."""

from functools import cache

from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.materials import Steel
from rw_bim.standards.en1992.materials import NationalValues, Strengths
from rw_bim.standards.reinforced import SLENDERNESS, WIDTH, Flexure, Outcome, Strip, Support

CRACKING, DEFLECTION = "EN 1992-1-1 7.3.4", "EN 1992-1-1 7.4.2"
_SYSTEM = {"cantilever": 0.4, "simple": 1.0, "continuous": 1.3}
_CREEP = 2.0

MODULAR = Formula("Modular ratio", "alpha_e", "E_s / E_cm", "", CRACKING)
STIFFNESS = Formula(
    "Steel ratio times the long-term modular ratio", "n", "alpha_e * (1 + phi_creep) * A_s_prov / (b * d)"
)
ELASTIC_AXIS = Formula("Neutral axis of the cracked section", "x", "d * (sqrt(n ** 2 + 2 * n) - n)", "mm")
ELASTIC_ARM = Formula("Lever arm", "z", "d - x / 3", "mm")
STEEL_STRESS = Formula("Stress in the steel", "sigma_s", "M_sls * 10 ** 6 / (A_s_prov * z)", "N/mm²")
TENSION_AREA = Formula(
    "Effective area in tension",
    "A_c_eff",
    "b * min(2.5 * (h - d), (h - x) / 3, h / 2)",
    "mm²/m",
    "EN 1992-1-1 7.3.2",
)
TENSION_RATIO = Formula("Its steel ratio", "rho_p_eff", "A_s_prov / A_c_eff", "", "EN 1992-1-1 (7.10)")
CLOSE_SPACING = Formula(
    "Greatest crack spacing",
    "s_r_max",
    "3.4 * c + 0.8 * 0.5 * 0.425 * phi / rho_p_eff",
    "mm",
    "EN 1992-1-1 (7.11)",
)
FAR_SPACING = Formula(
    "Greatest crack spacing, bars over 5(c + φ/2) apart",
    "s_r_max",
    "1.3 * (h - x)",
    "mm",
    "EN 1992-1-1 (7.14)",
)
STRAIN = Formula(
    "Mean strain of the steel less the concrete's, long term",
    "epsilon",
    "max(sigma_s - 0.4 * f_ctm / rho_p_eff * (1 + alpha_e * rho_p_eff), 0.6 * sigma_s) / E_s",
    "",
    "EN 1992-1-1 (7.9)",
)
WIDTH_OF_CRACK = Formula("Crack width", "w_k", "s_r_max * epsilon", "mm", "EN 1992-1-1 (7.8)")

REFERENCE_RATIO = Formula("Reference steel ratio", "rho_0", "sqrt(f_ck) / 1000", "", DEFLECTION)
REQUIRED_RATIO = Formula("Ratio of the steel required", "rho", "A_s_req / (b * d)", "", DEFLECTION)
STRESS_FACTOR = Formula(
    "Factor for the steel's stress",
    "K_s",
    "min(500 * A_s_prov / (f_yk * A_s_req), 1.5)",
    "",
    "EN 1992-1-1 (7.17)",
)
LIGHT_LIMIT = Formula(
    "Limit of span over depth",
    "lambda_lim",
    "K_s * K_b * (11 + 1.5 * sqrt(f_ck) * rho_0 / rho + 3.2 * sqrt(f_ck) * (rho_0 / rho - 1) ** 1.5)",
    "",
    "EN 1992-1-1 (7.16a)",
)
HEAVY_LIMIT = Formula(
    "Limit of span over depth",
    "lambda_lim",
    "K_s * K_b * (11 + 1.5 * sqrt(f_ck) * rho_0 / rho)",
    "",
    "EN 1992-1-1 (7.16b)",
)


@cache
def _national_limit(national: NationalValues) -> Formula:
    expression = f"min(lambda_0, {national.span_depth_bound:g} * K_b)"
    return Formula("Within the annex's bound", "lambda_lim", expression, "", national.span_depth_clause)


def crack_width(
    w: Working, strip: Strip, moment: float, concrete: Strengths, modulus: float, ultimate: Flexure | None
) -> float:
    """With `ultimate`, the lever arm and the neutral axis are that section's, and c the face's own cover."""
    d, area = strip.record(w)
    modular = w(MODULAR, E_s=modulus, E_cm=concrete.modulus)
    if ultimate:
        axis, lever, cover = ultimate.neutral_axis, ultimate.lever_arm, strip.cover
    else:
        stiffness = w(STIFFNESS, alpha_e=modular, phi_creep=_CREEP, A_s_prov=area, b=WIDTH, d=d)
        axis = w(ELASTIC_AXIS, d=d, n=stiffness)
        lever, cover = w(ELASTIC_ARM, d=d, x=axis), strip.cover + strip.outer
    stress = w(STEEL_STRESS, M_sls=moment, A_s_prov=area, z=lever)
    ratio = w(TENSION_RATIO, A_s_prov=area, A_c_eff=w(TENSION_AREA, b=WIDTH, h=strip.depth, d=d, x=axis))
    size = strip.bars.diameter
    spacing = w(CLOSE_SPACING, c=cover, phi=size, rho_p_eff=ratio)
    # (7.14) can be the lesser, but moving bars apart never narrows a crack.
    if strip.bars.spacing > 5 * (cover + size / 2) and 1.3 * (strip.depth - axis) > spacing:
        spacing = w(FAR_SPACING, h=strip.depth, x=axis)
    strain = w(STRAIN, sigma_s=stress, f_ctm=concrete.tensile, rho_p_eff=ratio, alpha_e=modular, E_s=modulus)
    return w(WIDTH_OF_CRACK, s_r_max=spacing, epsilon=strain)


def span_over_depth(
    w: Working,
    strip: Strip,
    required: float,
    span: float,
    support: Support,
    f_ck: float,
    steel: Steel,
    national: NationalValues,
) -> Outcome:
    d, required = strip.effective_depth, max(required, 1.0)
    system = w.state(
        "Factor for the structural system", "K_b", _SYSTEM[support], "", "EN 1992-1-1 Table 7.4N"
    )
    reference, ratio = w(REFERENCE_RATIO, f_ck=f_ck), w(REQUIRED_RATIO, A_s_req=required, b=WIDTH, d=d)
    stress = w(STRESS_FACTOR, A_s_prov=strip.bars.area, f_yk=steel.yield_strength, A_s_req=required)
    formula = LIGHT_LIMIT if ratio <= reference else HEAVY_LIMIT
    limit = w(formula, K_s=stress, K_b=system, f_ck=f_ck, rho_0=reference, rho=ratio)
    if national.span_depth_bound:
        limit = w(_national_limit(national), lambda_0=limit, K_b=system)
    return Outcome(w(SLENDERNESS, l=span, d=d), limit, "", DEFLECTION)
