"""EN 1992-1-1 6.1: a section with tension steel alone, and x/d no more than 0.448 (5.5(4))."""

from collections.abc import Callable

from rw_bim.model.formula import Formula, Working
from rw_bim.standards.en1992.materials import Strengths
from rw_bim.standards.reinforced import WIDTH, Flexure, Outcome, Strip

CLAUSE = "EN 1992-1-1 6.1"
_DEEPEST_AXIS = 0.448

ABOUT_STEEL = Formula("Moment about the steel", "M_s", "M_Ed + N_Ed * (d - h / 2) / 1000", "kNm/m")
RELATIVE = Formula("Relative moment", "K", "M_Ed * 10 ** 6 / (b * d ** 2 * f_ck)", "", CLAUSE)
LIMIT = Formula(
    "Its limit without compression steel",
    "K_prime",
    "0.8 * xi * (1 - 0.4 * xi) * f_cd / f_ck",
    "",
    "EN 1992-1-1 5.5(4)",
)
LEVER_ARM = Formula(
    "Lever arm", "z", "d * min(0.5 + 0.5 * sqrt(1 - 2 * min(K, K_prime) * f_ck / f_cd), 0.95)", "mm", CLAUSE
)
AXIS = Formula("Depth of the neutral axis", "x", "2.5 * (d - z)", "mm")
REQUIRED = Formula("Steel required", "A_s_req", "M_Ed * 10 ** 6 / (f_yd * z)", "mm²/m")
REQUIRED_WITH_AXIAL = Formula(
    "Steel required", "A_s_req", "max(M_s * 10 ** 6 / z - N_Ed * 1000, 0) / f_yd", "mm²/m"
)
COMPRESSION = Formula(
    "Force in the concrete at failure",
    "F_c",
    "min(A_s_prov * f_yd + N_Ed * 1000, 0.8 * xi * b * d * f_cd) / 1000",
    "kN/m",
)
FAILURE_ARM = Formula("Its lever arm", "z_R", "min(d - F_c * 1000 / (2 * b * f_cd), 0.95 * d)", "mm", CLAUSE)
RESISTANCE = Formula("Moment of resistance", "M_Rd", "F_c * z_R / 1000", "kNm/m", CLAUSE)
RESISTANCE_WITH_AXIAL = Formula(
    "Moment of resistance", "M_Rd", "(F_c * z_R - N_Ed * (d - h / 2)) / 1000", "kNm/m", CLAUSE
)


def bending(
    w: Working, strip: Strip, moment: float, axial: float, concrete: Strengths, f_yd: float, parabolic: bool
) -> Flexure:
    d, area = strip.record(w)
    f_ck, f_cd = concrete.characteristic, concrete.design
    about_steel = w(ABOUT_STEEL, M_Ed=moment, N_Ed=axial, d=d, h=strip.depth) if axial else moment
    relative = w(RELATIVE, M_Ed=about_steel, b=WIDTH, d=d, f_ck=f_ck)
    limit = w(LIMIT, xi=_DEEPEST_AXIS, f_cd=f_cd, f_ck=f_ck)
    if parabolic:
        share, arm = _parabola(lambda force, arm: force * arm >= relative * f_ck / f_cd)
        axis = w.state(
            "Depth of the neutral axis, parabola-rectangle", "x", share * d, "mm", "EN 1992-1-1 3.1.7"
        )
        lever = w.state("Lever arm", "z", arm * d, "mm")
    else:
        lever = w(LEVER_ARM, d=d, K=relative, K_prime=limit, f_ck=f_ck, f_cd=f_cd)
        axis = w(AXIS, d=d, z=lever)
    if axial:
        required = w(REQUIRED_WITH_AXIAL, M_s=about_steel, z=lever, N_Ed=axial, f_yd=f_yd)
    else:
        required = w(REQUIRED, M_Ed=moment, f_yd=f_yd, z=lever)
    force = w(COMPRESSION, A_s_prov=area, f_yd=f_yd, N_Ed=axial, xi=_DEEPEST_AXIS, b=WIDTH, d=d, f_cd=f_cd)
    if parabolic:
        arm = _parabola(lambda block, _: block >= force * 1000 / (WIDTH * d * f_cd))[1]
        failure_arm = w.state("Its lever arm", "z_R", arm * d, "mm")
    else:
        failure_arm = w(FAILURE_ARM, d=d, F_c=force, b=WIDTH, f_cd=f_cd)
    if axial:
        resistance = w(RESISTANCE_WITH_AXIAL, F_c=force, z_R=failure_arm, N_Ed=axial, d=d, h=strip.depth)
    else:
        resistance = w(RESISTANCE, F_c=force, z_R=failure_arm)
    return Flexure(Outcome(moment, resistance, "kNm/m", CLAUSE), required, lever, axis)


def _parabola(suffices: Callable[[float, float], bool]) -> tuple[float, float]:
    """The least x/d whose block suffices, and its z/d. The steel's strain is at most 20 ‰."""
    low, high, arm = 0.0, _DEEPEST_AXIS, 1.0
    for _ in range(24):
        share = (low + high) / 2
        strain = min(20 * share / (1 - share), 3.5)
        if strain <= 2:
            fullness, centroid = strain * (6 - strain) / 12, (8 - strain) / (4 * (6 - strain))
        else:
            fullness = 1 - 2 / (3 * strain)
            centroid = (strain * (3 * strain - 4) + 2) / (2 * strain * (3 * strain - 2))
        arm = 1 - centroid * share
        low, high = (low, share) if suffices(fullness * share, arm) else (share, high)
    return high, arm
