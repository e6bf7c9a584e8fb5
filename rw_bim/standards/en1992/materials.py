"""EN 1992-1-1 section 3, and cover to section 4."""

from collections.abc import Iterator
from typing import NamedTuple

from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.materials import STRENGTH_CLASSES, Concrete, Steel
from rw_bim.standards.reinforced import NominalCovers

STRONGEST = 50  # N/mm²; above it the stress block and the tensile strength follow other rules

_TABLE = "EN 1992-1-1 Table 3.1"
MEAN = Formula("Mean compressive strength", "f_cm", "f_ck + 8", "N/mm²", _TABLE)
TENSILE = Formula("Mean tensile strength", "f_ctm", "0.3 * f_ck ** (2 / 3)", "N/mm²", _TABLE)
LOWER_TENSILE = Formula("Tensile strength, 5 % fractile", "f_ctk", "0.7 * f_ctm", "N/mm²", _TABLE)
MODULUS = Formula("Secant modulus", "E_cm", "22000 * (f_cm / 10) ** 0.3", "N/mm²", _TABLE)
COMPRESSIVE = Formula(
    "Design compressive strength", "f_cd", "alpha_cc * f_ck / gamma_C", "N/mm²", "EN 1992-1-1 (3.15)"
)
DESIGN_TENSILE = Formula(
    "Design tensile strength", "f_ctd", "alpha_ct * f_ctk / gamma_C", "N/mm²", "EN 1992-1-1 (3.16)"
)
YIELD = Formula("Design yield strength", "f_yd", "f_yk / gamma_S", "N/mm²", "EN 1992-1-1 3.2.7")

# c_min,dur of Table 4.4N for structural class S4.
DURABLE_COVER = {
    "X0": 10, "XC1": 15, "XC2": 25, "XC3": 25, "XC4": 30,
    "XD1": 35, "XS1": 35, "XD2": 40, "XS2": 40, "XD3": 45, "XS3": 45,
}  # fmt: skip
# f_ck of Table E.1N; but C25/30 for XC3 and XC4, as is usual in the national rules.
DURABLE_STRENGTH = {
    "X0": 12, "XC1": 20, "XC2": 25, "XC3": 25, "XC4": 25,
    "XD1": 30, "XS1": 30, "XD2": 30, "XS2": 35, "XD3": 35, "XS3": 35,
}  # fmt: skip
COVER_TOLERANCE = 10  # Δc_dev, 4.4.1.3(1)
COVER_ON_BLINDING, COVER_ON_SOIL = 40, 75  # 4.4.1.3(4)


class NationalValues(NamedTuple):
    """What a national annex settles."""

    alpha_cc: float
    plain_alpha_cc: float
    plain_alpha_ct: float
    span_depth_bound: float | None = None  # times the factor for the structural system
    span_depth_clause: str = ""


class Strengths(NamedTuple):
    characteristic: float
    design: float
    tensile: float  # mean
    design_tensile: float
    modulus: float


def concrete_strengths(w: Working, concrete: Concrete, alpha_cc: float, alpha_ct: float) -> Strengths:
    f_ck = min(concrete.cylinder_strength, STRONGEST)
    w.state(f"Characteristic cylinder strength, {concrete.strength_class}", "f_ck", f_ck, "N/mm²", _TABLE)
    f_cm = w(MEAN, f_ck=f_ck)
    f_ctm = w(TENSILE, f_ck=f_ck)
    f_ctk = w(LOWER_TENSILE, f_ctm=f_ctm)
    if concrete.tabulated:
        f_ctm = w.state("As tabulated", "f_ctm", round(f_ctm, 1), "N/mm²", _TABLE)
        f_ctk = w.state("As tabulated", "f_ctk", round(f_ctk, 1), "N/mm²", _TABLE)
    modulus = w(MODULUS, f_cm=f_cm)
    f_cd = w(COMPRESSIVE, alpha_cc=alpha_cc, f_ck=f_ck, gamma_C=concrete.gamma_c)
    f_ctd = w(DESIGN_TENSILE, alpha_ct=alpha_ct, f_ctk=f_ctk, gamma_C=concrete.gamma_c)
    return Strengths(f_ck, f_cd, f_ctm, f_ctd, modulus)


def design_yield(w: Working, steel: Steel) -> float:
    w.state("Modulus of the steel", "E_s", steel.modulus, "N/mm²")
    return w(YIELD, f_yk=steel.yield_strength, gamma_S=steel.gamma_s)


def nominal_covers(concrete: Concrete) -> NominalCovers:
    durable, strength = (
        DURABLE_COVER[concrete.exposure] + COVER_TOLERANCE,
        DURABLE_STRENGTH[concrete.exposure],
    )
    return NominalCovers(durable, COVER_ON_BLINDING, COVER_ON_SOIL, strength)


def weak_concrete(concrete: Concrete) -> Iterator[str]:
    """Reinforced concrete also fails a check for it; plain concrete has none."""
    least = DURABLE_STRENGTH[concrete.exposure]
    if "exposure" in concrete.model_fields_set and concrete.cylinder_strength < least:
        needed = f"C{least}/{STRENGTH_CLASSES[least]}"
        yield f"{concrete.strength_class} is weaker than the {needed} that {concrete.exposure} presumes."
