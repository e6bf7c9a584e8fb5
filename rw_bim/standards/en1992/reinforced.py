"""Reinforced concrete to EN 1992-1-1:2004."""

from collections.abc import Iterator

from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.bars import GivenBars
from rw_bim.model.project.materials import Concrete, Steel
from rw_bim.model.project.method import Method
from rw_bim.model.reinforcement import DIAMETERS
from rw_bim.standards.en1992 import bending, bond, materials, service, shear
from rw_bim.standards.en1992.joint import EN1992Joint
from rw_bim.standards.reinforced import (
    WIDTH,
    Distribution,
    Flexure,
    Footing,
    Outcome,
    ReinforcedCode,
    Strip,
    Support,
)

LEAST_TENSION = Formula(
    "Least tension steel",
    "A_s_min",
    "max(0.26 * f_ctm / f_yk, 0.0013) * b * d",
    "mm²/m",
    "EN 1992-1-1 (9.1N)",
)
LEAST_VERTICAL = Formula(
    "Least vertical steel in a face", "A_s_v_min", "0.001 * b * h", "mm²/m", "EN 1992-1-1 9.6.2"
)
LEAST_HORIZONTAL = Formula(
    "Least horizontal steel in a face",
    "A_s_h_min",
    "max(0.25 * A_s, 0.001 * b * h)",
    "mm²/m",
    "EN 1992-1-1 9.6.3",
)
LEAST_SECONDARY = Formula(
    "Least secondary steel", "A_s_h_min", "0.2 * A_s", "mm²/m", "EN 1992-1-1 9.3.1.1(2)"
)
WIDEST = Formula("Widest spacing", "s_max", "min(3 * h, 400)", "mm", "EN 1992-1-1 9.3.1.1(3), 9.6.2(3)")
LEAST_GAP = Formula("Least clear gap", "a_min", "max(phi, d_g + 5, 20)", "mm", "EN 1992-1-1 8.2")
LEAST_COVER = Formula(
    "Least nominal cover for bond", "c_req", "max(phi, 10) + Delta_c_dev", "mm", "EN 1992-1-1 (4.1), (4.2)"
)
_SPACING_AT_PEAK = 250.0  # mm


class EN1992(ReinforcedCode):
    spacing_clause = "EN 1992-1-1 8.2, 9.3, 9.6"
    steel_clause = "EN 1992-1-1 9.2.1.1, 9.6.2"
    cover_clause = "EN 1992-1-1 4.4.1"
    bond_clause = "EN 1992-1-1 8.4"
    laps = bond.LAPS

    def __init__(
        self,
        concrete: Concrete,
        steel: Steel,
        method: Method,
        national: materials.NationalValues,
    ) -> None:
        self._concrete, self._steel, self._method, self._national = concrete, steel, method, national
        self.materials = w = Working()
        self.alpha_cc = concrete.alpha_cc or national.alpha_cc
        self.covers = materials.nominal_covers(concrete)
        self._strengths = materials.concrete_strengths(w, concrete, self.alpha_cc, concrete.alpha_ct)
        self.design_yield = materials.design_yield(w, steel)
        self.joint = EN1992Joint(self._strengths)
        tensile = self._strengths.design_tensile
        self.bond = tuple(bond.full_bond(size, self.design_yield, tensile) for size in DIAMETERS)

    def bending(self, w: Working, strip: Strip, moment: float, axial: float = 0.0) -> Flexure:
        parabolic = self._method.stress_block == "parabolic"
        return bending.bending(w, strip, moment, axial, self._strengths, self.design_yield, parabolic)

    def shear(
        self, w: Working, strip: Strip, force: float, axial: float = 0.0, *, eased: bool = False
    ) -> Outcome:
        strengths, punching = self._strengths, eased and self._method.footing_shear == "punching"
        gamma_c = self._concrete.gamma_c
        return shear.shear(
            w, strip, force, axial, strengths.characteristic, strengths.design, gamma_c, punching
        )

    def cracking(self, w: Working, strip: Strip, moment: float | None, flexure: Flexure) -> Outcome | None:
        if moment is None:
            return None
        ultimate = flexure if self._method.crack_section == "ultimate" else None
        width = service.crack_width(w, strip, moment, self._strengths, self._steel.modulus, ultimate)
        return Outcome(width, self._concrete.crack_width, "mm", service.CRACKING)

    def deflection(
        self, w: Working, strip: Strip, flexure: Flexure, span: float, support: Support
    ) -> Outcome:
        f_ck = self._strengths.characteristic
        return service.span_over_depth(
            w, strip, flexure.required, span, support, f_ck, self._steel, self._national
        )

    def anchorage(self, w: Working, strip: Strip, required: float, *, poor: bool) -> float:
        return bond.anchorage(w, strip, required, self.design_yield, self._strengths.design_tensile, poor)

    def end_anchorage(self, w: Working, strip: Strip, footing: Footing) -> tuple[float, float] | None:
        return bond.end_anchorage(w, strip, footing, self._strengths.design_tensile)

    def least_steel(
        self, w: Working, depth: float, effective_depth: float, *, stretched: bool, wall: bool
    ) -> float:
        least = w(LEAST_VERTICAL, b=WIDTH, h=depth) if wall or not stretched else 0.0
        if not stretched:
            return least
        f_ctm, f_yk = self._strengths.tensile, self._steel.yield_strength
        return max(least, w(LEAST_TENSION, f_ctm=f_ctm, f_yk=f_yk, b=WIDTH, d=effective_depth))

    def least_distribution(self, w: Working, depth: float, main: float, *, wall: bool) -> Distribution:
        if wall:
            return Distribution(w(LEAST_HORIZONTAL, A_s=main, b=WIDTH, h=depth), 400, LEAST_HORIZONTAL.clause)
        return Distribution(w(LEAST_SECONDARY, A_s=main), min(3.5 * depth, 450), "EN 1992-1-1 9.3.1.1")

    def widest_spacing(self, w: Working, strip: Strip) -> float:
        return w(WIDEST, h=strip.depth)

    def least_gap(self, w: Working, diameter: float) -> float:
        return w(LEAST_GAP, phi=diameter, d_g=self._concrete.aggregate_size)

    def least_cover(self, w: Working, diameter: float) -> float:
        return w(LEAST_COVER, phi=diameter, Delta_c_dev=materials.COVER_TOLERANCE)

    def warnings(self, given: GivenBars) -> Iterator[str]:
        yield from materials.weak_concrete(self._concrete)
        if any(each and each.spacing > _SPACING_AT_PEAK for each in (given.base_top, given.base_bottom)):
            yield (
                f"The base's bars are over {_SPACING_AT_PEAK:g} mm apart, which EN 1992-1-1 9.3.1.1(3) "
                "advises against where a slab's moment is greatest."
            )
