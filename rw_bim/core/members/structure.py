"""The members of one section, with their loads."""

from rw_bim.core.members.base_forces import base_members
from rw_bim.core.members.demand import Envelope
from rw_bim.core.members.member import Cut, Member
from rw_bim.core.members.slenderness import stem_load
from rw_bim.core.members.stem_forces import stem_member
from rw_bim.core.members.unreinforced_checks import footing_checks, stem_checks
from rw_bim.core.statics import Statics
from rw_bim.model.reinforcement import Covers
from rw_bim.model.results import Chapter, Check

_UNBALANCED = "the resultant lies outside the base, so no ground pressure balances the loads"


class Structure:
    """The members of an analysed section, with the checks of those that have no bars."""

    def __init__(self, statics: Statics, covers: Covers) -> None:
        settings = statics.settings
        self.section = statics.section
        self.stem = stem_member(statics, covers)
        self.members = [self.stem, *base_members(statics, covers)]
        self.load = stem_load(statics, self.stem) if settings.stem_material == "reinforced" else None
        self.reinforced: list[Member] = []
        self.checks: list[Check] = []
        self.materials: list[Chapter] = []
        self.shown: dict[str, list[Cut]] = {member.name: [] for member in self.members}
        if settings.stem_material == "reinforced":
            self.reinforced.append(self.stem)
            self.checks += self.load.checks() if self.load else ()
        else:
            code = statics.standard.unreinforced_stem(settings)
            self.checks, self.shown["stem"] = stem_checks(statics, self.stem, code)
            self.materials.append(Chapter(f"Materials: {settings.stem_material} stem", code.materials))
        clause = statics.standard.clauses.bending
        for member in self.members[1:]:
            self.checks += [
                Check(f"{member.name}.bending", name, None, 0.0, "kNm/m", clause, note=_UNBALANCED)
                for name in member.unbalanced
            ]
        if settings.base_is_reinforced:
            self.reinforced += self.members[1:]
        elif len(self.members) > 1:
            plain = statics.standard.plain_footing(settings)
            self.materials.append(Chapter("Materials: plain base", plain.materials))
            for demand in (each for member in self.members[1:] for each in Envelope(member).demands()):
                self.checks += footing_checks(demand, plain)
                self.shown[demand.member.name] += demand.bending + demand.shear
