"""What a load on a reinforced stem adds: second-order moments, by nominal curvature, and compression."""

from collections.abc import Iterator
from dataclasses import dataclass

from rw_bim.core.members.member import Cut, Member
from rw_bim.core.members.stem_forces import axial_force
from rw_bim.core.statics import Statics
from rw_bim.model.formula import Formula, Working
from rw_bim.model.results import Check
from rw_bim.standards.reinforced import WIDTH, Outcome, Strip

_CLAUSE, _CURVATURE = "EN 1992-1-1 5.8.3.1", "EN 1992-1-1 5.8.8"
_CREEP = 2.0  # effective ratio, as if all the moment were permanent

SLENDERNESS = Formula("Slenderness", "lambda_Ed", "h_ef * sqrt(12) / t", "", "EN 1992-1-1 (5.14)")
RELATIVE_FORCE = Formula("Relative axial force", "n", "N_Ed * gamma_C / (t * alpha_cc * f_ck)", "", _CLAUSE)
LIMIT = Formula("Its limit", "lambda_lim", "20 * 0.7 * 1.1 * 0.7 / sqrt(n)", "", "EN 1992-1-1 (5.13N)")
IMPERFECTION = Formula("Imperfection", "e_i", "h_ef / 400", "mm", "EN 1992-1-1 5.2(9)")
CREEP = Formula(
    "Factor for creep",
    "K_phi",
    "max(1 + (0.35 + f_ck / 200 - lambda_Ed / 150) * phi_ef, 1)",
    "",
    "EN 1992-1-1 (5.37)",
)
DEFLECTION = Formula(
    "Deflection", "e_2", "K_phi * f_yd / (E_s * 0.45 * d) * h_ef ** 2 / 10", "mm", _CURVATURE
)
WITH_SECOND_ORDER = Formula("Design moment", "M_Ed", "M_0 + N_Ed * (e_i + e_2) / 1000", "kNm/m", _CURVATURE)
ABOUT_STEEL = Formula("Moment about the steel", "M_s", "M_Ed + N_Ed * (d - h / 2) / 1000", "kNm/m")
BLOCK = Formula(
    "The most that the concrete gives, with x = 0.448d",
    "M_Rd_c",
    "0.294 * alpha_cc * f_ck / gamma_C * b * d ** 2 / 10 ** 6",
    "kNm/m",
    "EN 1992-1-1 6.1",
)


@dataclass(frozen=True)
class StemLoad:
    """The greatest design force down a stem that carries a load. It is taken with every moment."""

    statics: Statics
    stem: Member
    force: float
    combination: str
    alpha_cc: float
    design_yield: float

    def _slenderness(self, w: Working, level: float) -> tuple[float, float, float]:
        """The effective height, the slenderness and its limit."""
        stem, concrete = self.stem, self.statics.settings.concrete
        height = max(stem.effective_height(stem.root), stem.effective_height(level))
        thickness = w.state("Thickness at mid-height", "t", self._thickness, "mm")
        relative = w(
            RELATIVE_FORCE, N_Ed=self.force, gamma_C=concrete.gamma_c, t=thickness,
            alpha_cc=self.alpha_cc, f_ck=concrete.cylinder_strength,
        )  # fmt: skip
        return height, w(SLENDERNESS, h_ef=height, t=thickness), w(LIMIT, n=relative)

    @property
    def _thickness(self) -> float:
        return self.stem.depth((self.stem.root + self.stem.tip) / 2)

    def checks(self) -> Iterator[Check]:
        """That a stocky stem is so. A slender one has the same working in its checks of bending."""
        w, root = Working(), self.stem.root
        _, ratio, limit = self._slenderness(w, root)
        if ratio <= limit:
            yield Check(
                "stem.slenderness", self.combination, ratio, limit, "", _CLAUSE, self.stem.place(root), w
            )

    def design_moment(self, w: Working, cut: Cut, strip: Strip, moment: float) -> float:
        lines, settings = Working(), self.statics.settings
        height, ratio, limit = self._slenderness(lines, cut.position)
        if ratio <= limit:
            return w.state("Design moment", "M_Ed", moment, "kNm/m")
        w.state("First-order moment", "M_0", moment, "kNm/m")
        w.state("Greatest axial force", "N_Ed", self.force, "kN/m")
        w += lines
        depth = max(strip.effective_depth - max(strip.depth - self._thickness, 0), 1.0)
        creep = w(CREEP, f_ck=settings.concrete.cylinder_strength, lambda_Ed=ratio, phi_ef=_CREEP)
        bow = w(
            DEFLECTION, K_phi=creep, f_yd=self.design_yield, E_s=settings.steel.modulus, d=depth, h_ef=height
        )
        return w(WITH_SECOND_ORDER, M_0=moment, N_Ed=self.force, e_i=w(IMPERFECTION, h_ef=height), e_2=bow)

    def compression(self, w: Working, strip: Strip, moment: float) -> Outcome:
        concrete, depth = self.statics.settings.concrete, strip.effective_depth
        effect = w(ABOUT_STEEL, M_Ed=moment, N_Ed=self.force, d=max(depth, strip.depth / 2), h=strip.depth)
        resistance = w(
            BLOCK, alpha_cc=self.alpha_cc, f_ck=min(concrete.cylinder_strength, 50),
            gamma_C=concrete.gamma_c, b=WIDTH, d=depth,
        )  # fmt: skip
        return Outcome(effect, resistance, "kNm/m", BLOCK.clause)


def stem_load(statics: Statics, stem: Member) -> StemLoad | None:
    if not any(load.structural for load in statics.weights.line_loads):
        return None
    force, combination = max(
        (axial_force(statics, stem.root, each, heavy=True)[0], each.combination) for each in stem.ultimate
    )
    code = statics.standard.reinforced_concrete(statics.settings)
    return (
        StemLoad(statics, stem, force, combination, code.alpha_cc, code.design_yield) if force > 0 else None
    )
