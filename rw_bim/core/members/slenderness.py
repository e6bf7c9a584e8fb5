"""Whether a reinforced stem that carries a load is stocky enough to ignore its second-order moments."""

from collections.abc import Iterator

from rw_bim.core.members.member import Member
from rw_bim.core.members.stem_forces import axial_force
from rw_bim.core.statics import Statics
from rw_bim.model.formula import Formula, Working
from rw_bim.model.results import Check

_CLAUSE = "EN 1992-1-1 5.8.3.1"
_TOO_SLENDER = "the load on the stem would bend it further, which is not computed; thicken the stem"

SLENDERNESS = Formula("Slenderness", "lambda_Ed", "h_ef * sqrt(12) / t", "", "EN 1992-1-1 (5.14)")
RELATIVE_FORCE = Formula("Relative axial force", "n", "N_Ed * gamma_C / (t * alpha_cc * f_ck)", "", _CLAUSE)
LIMIT = Formula("Its limit", "lambda_lim", "20 * 0.7 * 1.1 * 0.7 / sqrt(n)", "", "EN 1992-1-1 (5.13N)")


def slenderness_checks(statics: Statics, stem: Member) -> Iterator[Check]:
    if not any(load.structural for load in statics.weights.line_loads):
        return
    settings, w = statics.settings, Working()
    forces = {
        each.combination: axial_force(statics, stem.root, each, heavy=True)[0] for each in stem.ultimate
    }
    combination = max(forces, key=lambda name: forces[name])
    thickness = w.state("Thickness at mid-height", "t", stem.depth((stem.root + stem.tip) / 2), "mm")
    ratio = w(SLENDERNESS, h_ef=stem.effective_height(stem.root), t=thickness)
    concrete, code = settings.concrete, statics.standard.reinforced_concrete(settings)
    relative = w(
        RELATIVE_FORCE, N_Ed=forces[combination], gamma_C=concrete.gamma_c, t=thickness,
        alpha_cc=code.alpha_cc, f_ck=concrete.cylinder_strength,
    )  # fmt: skip
    limit = w(LIMIT, n=relative)
    note = _TOO_SLENDER if ratio > limit else ""
    yield Check("stem.slenderness", combination, ratio, limit, "", _CLAUSE, stem.place(stem.root), w, note)
