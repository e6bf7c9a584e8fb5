"""Moment and shear along each member beside the resistances, for a report's figures."""

from collections.abc import Callable
from functools import partial

from rw_bim.core.members.covers import covers_for
from rw_bim.core.members.member import FACES, JUST_BEFORE, Cut, Member
from rw_bim.core.members.structure import Structure
from rw_bim.core.members.unreinforced_checks import joint_checks
from rw_bim.core.stability.fixity import statics_of
from rw_bim.core.statics import Statics
from rw_bim.model.forces import MemberDiagram
from rw_bim.model.formula import Working
from rw_bim.model.project.settings import Settings
from rw_bim.model.reinforcement import Bars, Reinforcement
from rw_bim.model.section import Section
from rw_bim.standards import standard_for
from rw_bim.standards.reinforced import Strip

_POINTS = 24
Resistances = Callable[[Cut, int], tuple[float, float]]  # of moment and shear, for a sign of moment


def member_diagrams(section: Section, settings: Settings, bars: Reinforcement | None) -> list[MemberDiagram]:
    statics = statics_of(section, settings)
    structure = Structure(statics, bars.covers if bars else covers_for(section, settings))
    diagrams = []
    for member in structure.members:
        if bars and member in structure.reinforced:
            resist: Resistances = partial(_reinforced, settings, member, bars)
        else:
            resist = partial(_unreinforced, statics, member)
        jumps = [zone.level / 1000 for zone in (*bars.stem_rear, *bars.stem_front)] if bars else []
        if member.ultimate:
            diagrams.append(_diagram(member, resist, jumps if member.name == "stem" else []))
    return diagrams


def _diagram(member: Member, resist: Resistances, jumps: list[float]) -> MemberDiagram:
    jumps = [
        *jumps,
        *member.steps,
        *(p[0] for each in member.ultimate for part in each.parts for p in part.points),
    ]
    length = member.tip - member.root
    places = {member.root + length * n / _POINTS for n in range(_POINTS)} | {member.tip - JUST_BEFORE}
    places.update(s for jump in jumps for s in (jump - JUST_BEFORE, jump) if member.root < s < member.tip)
    rows = []
    for s in sorted(places):
        cuts = [Cut(s, member.depth(s), abs(v), m, each) for each in member.ultimate for v, m in [each.at(s)]]
        high, low = max(cuts, key=lambda cut: cut.moment), min(cuts, key=lambda cut: cut.moment)
        sheared = max(cuts, key=lambda cut: cut.shear)
        shear_resistance = resist(sheared, 1 if sheared.moment >= 0 else -1)[1]
        position = s * (1000 if member.name in ("stem", "heel") else -1000)
        resistances = (resist(high, 1)[0], resist(low, -1)[0], shear_resistance)
        rows.append((position, high.moment, low.moment, sheared.shear, *resistances))
    return MemberDiagram(member.name, *zip(*rows, strict=True))


def _reinforced(
    settings: Settings, member: Member, bars: Reinforcement, cut: Cut, sign: int
) -> tuple[float, float]:
    face, outer = FACES[member.name][sign < 0], 0.0
    if member.name == "stem":
        zones = bars.stem_rear if face == "rear" else bars.stem_front
        layer: Bars | None = [zones[0], *(z for z in zones if z.level <= cut.position * 1000 + 1e-6)][-1].bars
        if face == "front" and bars.front_horizontal_outside and bars.stem_horizontal:
            outer = bars.stem_horizontal.diameter
    else:
        layer = bars.key if member.name == "key" else getattr(bars, f"base_{face}")
    assert layer
    strip = Strip(cut.depth, getattr(bars.covers, "bottom" if member.name == "key" else face), outer, layer)
    if strip.effective_depth <= 0:
        return 0.0, 0.0
    code, axial = (
        standard_for(settings).reinforced_concrete(settings),
        member.axial(cut)[0] if member.axial else 0.0,
    )
    bending = code.bending(Working(), strip, abs(cut.moment), axial).outcome
    return bending.resistance, code.shear(Working(), strip, cut.shear, axial).resistance


def _unreinforced(statics: Statics, member: Member, cut: Cut, sign: int) -> tuple[float, float]:
    if member.name != "stem":
        plain = statics.standard.plain_footing(statics.settings)
        bending = plain.footing_bending(Working(), 0, cut.depth)
        return bending.resistance, plain.footing_shear(Working(), 0, cut.depth).resistance
    signed = cut._replace(moment=sign * max(cut.moment * sign, 1e-9))
    moment, shear = joint_checks(
        statics, member, statics.standard.unreinforced_stem(statics.settings), signed, False
    )
    return moment.resistance, shear.resistance
