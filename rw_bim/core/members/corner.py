"""How the stem's moment is shared between toe and heel, and so which corners of the joint open or close."""

from collections.abc import Sequence

from rw_bim.core.members.bar_layers import Layer
from rw_bim.core.members.face_checks import Pull
from rw_bim.model.section import Section
from rw_bim.standards.reinforced import JointRules

# For each face of the stem in tension: the overhang whose top it opens, and that whose bottom it closes.
_OVERHANGS = {"rear": ("heel", "toe"), "front": ("toe", "heel")}


class Corners:
    """A way is -1 for the left of the first section, and 1 for its right. A case may be `turned` round."""

    def __init__(
        self, sections: Sequence[Section], turned: Sequence[bool], layers: Sequence[Layer], rules: JointRules
    ) -> None:
        self.section, self._sections, self.turned = sections[0], sections, turned
        self.either_side = any(turned)
        self.lowest_top = min(chain[-1][1] for each in sections for chain in (each.front, each.rear))
        self._moments = {
            (case, demand.member.name, demand.face): abs(demand.bending[0].moment)
            for layer in layers
            for case, demand in layer.demands
            if demand.bending and demand.bending[0].position == demand.member.root
        }
        self._base_is_known = any(layer.name.startswith("base") for layer in layers)
        section = self.section
        cracks = rules.cracking_moment(min(section.stem_thickness, section.base_thickness))
        self._open = {
            way
            for (case, member, face), moment in self._moments.items()
            if member == "stem" and self.shares(case, face)[0] * moment > cracks
            for way in [-1 if (face == "rear") != turned[case] else 1]
            if self.is_short(way) and (section.heel if way < 0 else section.toe)
        }

    def is_short(self, way: int) -> bool:
        """An overhang shorter than the base is thick holds no strut, and leaves the joint a corner."""
        return (self.section.toe if way < 0 else self.section.heel) < self.section.base_thickness

    def opens(self, way: int) -> bool:
        """Whether the starters that turn this way lie in a corner that opens enough to crack."""
        return way in self._open

    def shares(self, case: int, face: str) -> tuple[float, float]:
        """Of the stem's moment: the most that opens the joint, and the most that closes it."""
        opened, closed = _OVERHANGS[face]
        if not self._base_is_known:  # a slab: the longer side takes it all, and like sides either
            lengths = [getattr(self._sections[case], name) for name in (opened, closed)]
            return float(lengths[0] > lengths[1] / 2), float(lengths[1] >= lengths[0] / 2)
        stem = self._moments.get((case, "stem", face))
        if not stem:
            return 0.0, 0.0
        top, bottom = (self._moments.get((case, *key), 0.0) for key in ((opened, "top"), (closed, "bottom")))
        return min(top / stem, 1.0), min(bottom / stem, 1.0)

    def carried_round(self, pull: Pull) -> float:
        """The share of a starter's force that passes round its bend into the bottom bars."""
        demand = pull.demand
        return self.shares(pull.case, demand.face)[1] if demand.member.name == "stem" else 0.0
