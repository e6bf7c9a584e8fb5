"""The cover envelope: the part of a section in which bars may lie, and the rules that they follow there."""

import math
from collections.abc import Sequence
from itertools import pairwise

from rw_bim.core.members.rooms import chamfers, past_chamfer
from rw_bim.detailing.geometry.bending import Bent, bend, bend_or_trim
from rw_bim.detailing.geometry.planar import ceil_to, direction
from rw_bim.model.project.settings import Settings
from rw_bim.model.reinforcement import Bond, Reinforcement
from rw_bim.model.results import Case
from rw_bim.model.section import Chain, Point, Section
from rw_bim.standards import standard_for
from rw_bim.standards.bar_shapes import LENGTH_STEP


class CoverEnvelope:
    """A section, the bars that it was checked with, and how far a bar can run in it."""

    def __init__(
        self, section: Section, steel: Reinforcement, settings: Settings, cases: Sequence[Case]
    ) -> None:
        self.section, self.steel, self.detailing, self._cases = section, steel, settings.detailing, cases
        standard = standard_for(settings)
        code = standard.reinforced_concrete(settings)
        self.shapes, self.laps, self.cover_on_soil = standard.bar_shapes, code.laps, code.covers.on_soil
        self.has_starters = True
        assert steel.joint
        self.joint = steel.joint.seen_in(section)
        self.covers = covers = steel.covers
        self.bond: dict[int, Bond] = {bond.diameter: bond for bond in steel.bond}
        self.top = min(section.front[-1][1], section.rear[-1][1])
        base_chamfer, stem_chamfer = chamfers(section)
        self.stem_cover = max(covers.front, covers.rear)
        self.top_cover = past_chamfer(self.stem_cover, stem_chamfer)
        self.key_cover = past_chamfer(covers.bottom, base_chamfer)
        toe_end, heel_end = (section.toe_top or section.front)[0], (section.heel_top or section.rear[:1])[-1]
        self.left = toe_end[0] + max(self.key_cover, 0 if section.toe_top else covers.front)
        self.right = heel_end[0] - max(self.key_cover, 0 if section.heel_top else covers.rear)
        # Each check of anchorage with its member, and whether its section is this one's mirror image.
        self.anchorages = [
            (check.id.partition(".")[0], check, abs(case.section.front[0][0] - section.front[0][0]) > 5)
            for case in cases
            for check in case.checks
            if check.id.endswith(".anchorage")
        ]
        ring = list(pairwise((*section.body, section.body[0])))
        kinds = [self._cover_of(a, b) for a, b in ring]
        self._edges = [
            (*a, *direction(a, b), math.dist(a, b), *kind, min(kind[0], before[0]), min(kind[0], after[0]))
            for (a, b), before, kind, after in zip(
                ring, kinds[-1:] + kinds, kinds, kinds[1:] + kinds[:1], strict=False
            )
        ]

    def _cover_of(self, a: Point, b: Point) -> tuple[float, bool]:
        """The cover on an edge of the anticlockwise outline, and whether it is the top of the base."""
        faces_up = a[0] - b[0] > 0.95 * abs(b[1] - a[1])
        if max(a[1], b[1]) <= self.section.base_thickness + 0.5:
            return (self.covers.top if faces_up else self.covers.bottom), faces_up
        if faces_up:
            return self.top_cover, False
        return (self.covers.rear if b[1] > a[1] else self.covers.front), False

    def lap(self, diameter: int, *, poor: bool = False) -> float:
        """A full lap, rounded up as the notes give it."""
        bond = self.bond[diameter]
        return ceil_to(bond.lap_poor if poor else bond.lap, LENGTH_STEP)

    def radius(self, diameter: int) -> float:
        """The inner radius of a bend: the standard one, unless the design asks for a larger mandrel."""
        standard, needed = self.shapes.radius(diameter), self.bond[diameter].mandrel / 2
        return standard if needed < standard + 1 else 5 * math.ceil(needed / 5)

    def shortest_end(self, diameter: int, radius: float = 0) -> float:
        return self.shapes.shortest_end(diameter, radius or self.radius(diameter))

    def bend(self, path: Chain, diameter: int, radius: float = 0) -> Bent | None:
        return bend(self.shapes, path, diameter, radius or self.radius(diameter))

    def bend_or_trim(self, path: Chain, diameter: int, radius: float = 0) -> Bent | None:
        return bend_or_trim(self.shapes, path, diameter, radius or self.radius(diameter))

    def reach(
        self, start: Point, way: Point, diameter: float, headroom: float = 0.0, *, to_cut_end: bool = False
    ) -> float:
        """How far a bar's axis can run from `start` in a unit direction before it loses its cover.

        `headroom` is kept in addition under the top of the base. Half a diameter is left for a bend at the
        far end, unless that is a cut end.
        """
        nearest, half = math.inf, diameter / 2
        for x, y, dx, dy, span, cover, base_top, cover_at_start, cover_at_end in self._edges:
            closing = way[0] * dy - way[1] * dx
            inside = (start[1] - y) * dx - (start[0] - x) * dy
            if closing > 1e-3 and inside > 0:
                more = half + base_top * headroom
                # The edge's ends lie this far to the left of the bar; it may pass them by.
                aside = (y - start[1]) * way[0] - (x - start[0]) * way[1]
                if aside < cover_at_start + more - 1 and aside + span * closing > 1 - cover_at_end - more:
                    along = way[0] * dx + way[1] * dy
                    ahead = (x - start[0]) * way[0] + (y - start[1]) * way[1] + min(span * along, 0)
                    keep = cover + more - to_cut_end * half * (1 - abs(along))
                    nearest = min(nearest, max((inside - keep) / closing, ahead - cover - more, 0.0))
        return nearest

    def least_anchorage(self, diameter: int, member: str, face: str = "") -> float:
        """What the checks count for a member's bars; for idle bars, the standard's least."""
        either_face = len({case.soil_side for case in self._cases}) > 1
        needs = [
            check.resistance
            for name, check, _ in self.anchorages
            if name == member and (either_face or check.where.startswith(face))
        ]
        return max([*needs, self.laps.shortest_in_diameters * diameter, self.laps.shortest_anchorage])
