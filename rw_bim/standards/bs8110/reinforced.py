"""Reinforced concrete to BS 8110-1:1997."""

from collections.abc import Iterator

from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.bars import GivenBars
from rw_bim.model.project.materials import Concrete, Steel
from rw_bim.model.project.method import Method
from rw_bim.model.reinforcement import DIAMETERS, Bond
from rw_bim.standards.bs8110.joint import BS8110Joint
from rw_bim.standards.en1992.bond import LAPS
from rw_bim.standards.en1992.materials import nominal_covers, weak_concrete
from rw_bim.standards.reinforced import (
    SLENDERNESS,
    WIDTH,
    Distribution,
    Flexure,
    Outcome,
    ReinforcedCode,
    Strip,
    Support,
)

_BENDING, _SHEAR, _CRACKS = "BS 8110-1 3.4.4.4", "BS 8110-1 Table 3.8", "BS 8110-1 3.12.11.2.7"

YIELD = Formula("Design strength of the steel", "f_yd", "f_y / gamma_m", "N/mm²", "BS 8110-1 Table 2.2")
BOND = Formula(
    "Bond stress, deformed bars of type 2", "f_bu", "0.5 * sqrt(f_cu)", "N/mm²", "BS 8110-1 3.12.8.4"
)
RELATIVE = Formula("Relative moment", "K", "M * 10 ** 6 / (b * d ** 2 * f_cu)", "", _BENDING)
LEVER_ARM = Formula("Lever arm", "z", "d * min(0.5 + sqrt(0.25 - min(K, 0.156) / 0.9), 0.95)", "mm", _BENDING)
REQUIRED = Formula("Steel required", "A_s_req", "M * 10 ** 6 / (f_yd * z)", "mm²/m", _BENDING)
FAILURE_ARM = Formula(
    "Lever arm at failure",
    "z_R",
    "min(max(d - A_s_prov * f_yd / (0.9 * f_cu * b), 0.775 * d), 0.95 * d)",
    "mm",
    _BENDING,
)
RESISTANCE = Formula(
    "Moment of resistance",
    "M_R",
    "min(A_s_prov * f_yd * z_R, 0.156 * f_cu * b * d ** 2) / 10 ** 6",
    "kNm/m",
    _BENDING,
)
SHEAR_STRESS = Formula("Shear stress", "v", "V * 1000 / (b * d)", "N/mm²", "BS 8110-1 3.5.5.2")
CRUSHING = Formula("Greatest shear stress", "v_max", "min(0.8 * sqrt(f_cu), 5)", "N/mm²", "BS 8110-1 3.5.5.2")
DEPTH_FACTOR = Formula("Depth factor", "k", "max((400 / d) ** 0.25, k_min)", "", _SHEAR)
SHEAR_STRENGTH = Formula(
    "Shear strength of the concrete",
    "v_c",
    "0.79 / 1.25 * k * (min(100 * A_s_prov / (b * d), 3) * min(f_cu, 40) / 25) ** (1 / 3)",
    "N/mm²",
    _SHEAR,
)
SHEAR_RESISTANCE = Formula("Shear resistance", "V_c", "min(v_c, v_max) * b * d / 1000", "kN/m")
SERVICE_STRESS = Formula(
    "Service stress in the steel",
    "f_s",
    "2 * f_y * A_s_req / (3 * A_s_prov)",
    "N/mm²",
    "BS 8110-1 Table 3.10",
)
MODIFICATION = Formula(
    "Factor for the tension steel",
    "k_t",
    "min(0.55 + (477 - f_s) / (120 * (0.9 + M * 10 ** 6 / (b * d ** 2))), 2)",
    "",
    "BS 8110-1 Table 3.10",
)
SPAN_LIMIT = Formula("Limit of span over depth", "lambda_lim", "lambda_0 * k_t", "", "BS 8110-1 Table 3.9")
BAR_GAP = Formula("Clear distance between bars", "a", "s - phi", "mm")
PERCENTAGE = Formula("Percentage of steel", "p", "100 * A_s_prov / (b * d)", "%")
CRACK_GAP = Formula("Widest for crack control", "a_max", "min(47000 / f_s, 300) / min(p, 1)", "mm", _CRACKS)
WIDEST = Formula("Widest spacing", "s_max", "min(3 * d, 750) + phi", "mm", _CRACKS)
WIDEST_GAP = Formula("Widest clear distance", "a_lim", "s_max - phi", "mm")
ANCHORAGE = Formula(
    "Anchorage length",
    "l_b",
    "phi / 4 * f_yd * min(A_s_req / A_s_prov, 1) / f_bu",
    "mm",
    "BS 8110-1 3.12.8.3",
)
LEAST = Formula("Least steel in a face", "A_s_min", "p_min / 100 * b * h", "mm²/m", "BS 8110-1 Table 3.25")
LEAST_GAP = Formula("Least clear gap", "a_min", "max(phi, h_agg + 5)", "mm", "BS 8110-1 3.12.11.1")
LEAST_COVER = Formula("Least nominal cover", "c_req", "max(phi, h_agg)", "mm", "BS 8110-1 3.3.1")


class BS8110(ReinforcedCode):
    spacing_clause = "BS 8110-1 3.12.11"
    steel_clause = "BS 8110-1 3.12.5, 3.12.6"
    cover_clause = "BS 8110-1 3.3.1"
    bond_clause = "BS 8110-1 3.12.8"
    laps = LAPS  # as the Eurocode's, which ask no less

    def __init__(self, concrete: Concrete, steel: Steel, method: Method) -> None:
        self._concrete, self._f_y, self._floor = concrete, steel.yield_strength, method.depth_factor_floor
        self.alpha_cc = concrete.alpha_cc or 0.85  # its stress block, in the Eurocode's terms
        self.covers = nominal_covers(concrete)  # the exposure classes are those of EN 206
        self.joint = BS8110Joint(concrete, self.alpha_cc)
        self.materials = w = Working()
        self._f_cu = w.state(
            f"Cube strength, {concrete.strength_class}", "f_cu", concrete.cube_strength, "N/mm²"
        )
        self.design_yield = w(YIELD, f_y=self._f_y, gamma_m=steel.gamma_s)
        self._f_bu = w(BOND, f_cu=min(self._f_cu, 40))
        self._least = 0.13 if self._f_y >= 460 else 0.24
        self.bond = tuple(self._full_bond(size) for size in DIAMETERS)

    def _full_bond(self, size: int) -> Bond:
        """Laps are 1.4 anchorages, and 2 at the top of a section: the worst of 3.12.8.13."""
        length = size / 4 * self.design_yield / self._f_bu
        lap, top_lap = (max(times * length, 15 * size, 300) for times in (1.4, 2.0))
        return Bond(size, length, length, lap, top_lap, (4 if size <= 16 else 7) * size)

    def warnings(self, given: GivenBars) -> Iterator[str]:
        return weak_concrete(self._concrete)

    def bending(self, w: Working, strip: Strip, moment: float, axial: float = 0.0) -> Flexure:
        d, area = strip.record(w)
        f_cu, f_yd = self._f_cu, self.design_yield
        lever = w(LEVER_ARM, d=d, K=w(RELATIVE, M=moment, b=WIDTH, d=d, f_cu=f_cu))
        required = w(REQUIRED, M=moment, f_yd=f_yd, z=lever)
        failure_arm = w(FAILURE_ARM, d=d, A_s_prov=area, f_yd=f_yd, f_cu=f_cu, b=WIDTH)
        resistance = w(RESISTANCE, A_s_prov=area, f_yd=f_yd, z_R=failure_arm, f_cu=f_cu, b=WIDTH, d=d)
        return Flexure(Outcome(moment, resistance, "kNm/m", _BENDING), required, lever, (d - lever) / 0.45)

    def shear(
        self, w: Working, strip: Strip, force: float, axial: float = 0.0, *, eased: bool = False
    ) -> Outcome:
        d, area = strip.record(w)
        w(SHEAR_STRESS, V=force, b=WIDTH, d=d)
        crushing = w(CRUSHING, f_cu=self._f_cu)
        k = w(DEPTH_FACTOR, d=d, k_min=1 if self._floor else 0.67)
        strength = w(SHEAR_STRENGTH, k=k, A_s_prov=area, b=WIDTH, d=d, f_cu=self._f_cu)
        return Outcome(force, w(SHEAR_RESISTANCE, v_c=strength, v_max=crushing, b=WIDTH, d=d), "kN/m", _SHEAR)

    def _service_stress(self, w: Working, strip: Strip, flexure: Flexure) -> float:
        required = max(flexure.required, self._least / 100 * WIDTH * strip.depth)
        return w(SERVICE_STRESS, f_y=self._f_y, A_s_req=required, A_s_prov=strip.bars.area)

    def cracking(self, w: Working, strip: Strip, moment: float | None, flexure: Flexure) -> Outcome:
        """The standard controls cracks by the spacing of the bars."""
        d, area = strip.record(w)
        size = strip.bars.diameter
        gap = w(BAR_GAP, s=strip.bars.spacing, phi=size)
        widest = w(WIDEST_GAP, s_max=w(WIDEST, d=d, phi=size), phi=size)
        percentage = w(PERCENTAGE, A_s_prov=area, b=WIDTH, d=d)
        if strip.depth > 200 and percentage >= 0.3:
            widest = min(widest, w(CRACK_GAP, f_s=self._service_stress(w, strip, flexure), p=percentage))
        return Outcome(gap, widest, "mm", _CRACKS)

    def deflection(
        self, w: Working, strip: Strip, flexure: Flexure, span: float, support: Support
    ) -> Outcome:
        d, stress = strip.effective_depth, self._service_stress(w, strip, flexure)
        modification = w(MODIFICATION, f_s=stress, M=flexure.outcome.effect, b=WIDTH, d=d)
        limit = w(SPAN_LIMIT, lambda_0=7 if support == "cantilever" else 20, k_t=modification)
        return Outcome(w(SLENDERNESS, l=span, d=d), limit, "", "BS 8110-1 3.4.6")

    def anchorage(self, w: Working, strip: Strip, required: float, *, poor: bool) -> float:
        size, area = strip.bars.diameter, strip.bars.area
        return w(
            ANCHORAGE, phi=size, f_yd=self.design_yield, A_s_req=required, A_s_prov=area, f_bu=self._f_bu
        )

    def least_steel(
        self, w: Working, depth: float, effective_depth: float, *, stretched: bool, wall: bool
    ) -> float:
        return w(LEAST, p_min=self._least, b=WIDTH, h=depth)

    def least_distribution(self, w: Working, depth: float, main: float, *, wall: bool) -> Distribution:
        area = w(LEAST, p_min=self._least, b=WIDTH, h=depth)
        return Distribution(area, min(2 * depth, 750), LEAST.clause)

    def widest_spacing(self, w: Working, strip: Strip) -> float:
        return w(WIDEST, d=strip.effective_depth, phi=strip.bars.diameter)

    def least_gap(self, w: Working, diameter: float) -> float:
        return w(LEAST_GAP, phi=diameter, h_agg=self._concrete.aggregate_size)

    def least_cover(self, w: Working, diameter: float) -> float:
        return w(LEAST_COVER, phi=diameter, h_agg=self._concrete.aggregate_size)
