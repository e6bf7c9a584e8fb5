"""Checks of masonry and plain concrete members."""

from collections.abc import Iterator
from itertools import pairwise

from rw_bim.core.members.demand import Demand
from rw_bim.core.members.member import JUST_BEFORE, Cut, Member
from rw_bim.core.members.stem_forces import axial_force
from rw_bim.core.statics import Statics
from rw_bim.model.formula import Formula, Working
from rw_bim.model.results import Check
from rw_bim.standards.reinforced import Outcome
from rw_bim.standards.unreinforced import PlainFootingCode, UnreinforcedCode

SLENDERNESS = Formula("Effective height over thickness", "lambda_Ed", "h_ef / t")
_CUTS = 8
_TOP_COURSE = 0.05  # m; at the very top nothing weighs on a joint


def stem_checks(statics: Statics, stem: Member, code: UnreinforcedCode) -> tuple[list[Check], list[Cut]]:
    """The axial force changes with height as the moment does, so each stretch is tried at several levels."""
    checks: list[Check] = []
    shown: list[Cut] = []
    for start, end in pairwise((stem.root, *stem.steps, stem.tip)):
        stops = [start + (end - start) * n / _CUTS for n in range(_CUTS)]
        top = min(end - JUST_BEFORE / 2, max(stem.tip - _TOP_COURSE, start))
        cuts = [c for each in stem.ultimate for c in stem.cuts(each, stops) if start <= c.position <= top]
        tried = [
            (cut, joint_checks(statics, stem, code, cut, heavy)) for cut in cuts for heavy in (False, True)
        ]
        for kind in (0, 1):
            foot = max((t for t in tried if t[0].position == start), key=lambda t: t[1][kind].severity)
            worst = max((foot, *tried), key=lambda t: t[1][kind].severity)
            for cut, pair in (foot,) if worst is foot else (foot, worst):
                checks.append(pair[kind])
                shown.append(cut)
        w, (limit, clause) = Working(), code.slenderness
        ratio = w(SLENDERNESS, h_ef=stem.effective_height(start), t=stem.depth((start + end) / 2))
        checks.append(Check("stem.slenderness", "", ratio, limit, "", clause, stem.place(start), w))
    return checks, shown


def joint_checks(
    statics: Statics, stem: Member, code: UnreinforcedCode, cut: Cut, heavy: bool
) -> tuple[Check, Check]:
    """Bending and shear at one level."""
    w = Working()
    axial, x = axial_force(
        statics, cut.position, cut.loading, heavy=heavy, light_factor=code.weight_factor, w=w
    )
    front, rear = statics.section.stem_faces(round(cut.position * 1000, 6))
    moment, arm = abs(cut.moment), x * 1000 - front if cut.moment >= 0 else rear - x * 1000
    w.state("Thickness", "t", cut.depth, "mm")
    w.state("Design moment of the horizontal loads", "M_Ed", moment, "kNm/m")
    w.state(f"Design axial force, weights {'un' * heavy}favourable", "N_Ed", axial, "kN/m")
    w.state("From the compressed face to its line", "a", arm, "mm")
    sheared = Working(w)
    sheared.state("Design shear force", "V_Ed", cut.shear, "kN/m")
    bending = code.bending(w, moment, axial, arm, stem.effective_height(cut.position))
    shear = code.shear(sheared, cut.shear, moment, axial, arm, cut.depth)
    return _check(stem, "bending", bending, w, cut), _check(stem, "shear", shear, sheared, cut)


def footing_checks(demand: Demand, code: PlainFootingCode) -> Iterator[Check]:
    for cut in demand.bending:
        w = Working()
        moment = w.state("Design moment", "M_Ed", abs(cut.moment), "kNm/m")
        yield _check(demand.member, "bending", code.footing_bending(w, moment, cut.depth), w, cut)
    for cut in demand.shear:
        w = Working()
        force = w.state("Design shear force", "V_Ed", cut.shear, "kN/m")
        yield _check(demand.member, "shear", code.footing_shear(w, force, cut.depth), w, cut)


def _check(member: Member, kind: str, outcome: Outcome, w: Working, cut: Cut) -> Check:
    note = "" if outcome.resistance > 0 else "the line of thrust leaves the section"
    where = member.place(cut.position)
    return Check(f"{member.name}.{kind}", cut.loading.combination, *outcome, where, w, note)
