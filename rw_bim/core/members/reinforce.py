"""One set of bars for a segment, checked against each of its cases."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rw_bim.core.members.anchorage import Anchorages
from rw_bim.core.members.bar_choice import Choice, Chooser
from rw_bim.core.members.bar_layers import Layer, base_layers, stem_layers
from rw_bim.core.members.corner import Corners
from rw_bim.core.members.covers import durability_checks
from rw_bim.core.members.face_checks import under_other_combinations
from rw_bim.core.members.joint import JointDesign, lap_check, under_feet
from rw_bim.core.members.member import JUST_BEFORE, Member
from rw_bim.core.members.structure import Structure
from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.settings import Settings
from rw_bim.model.reinforcement import Bars, Covers, Reinforcement, Zone
from rw_bim.model.results import Check
from rw_bim.standards import standard_for
from rw_bim.standards.reinforced import PROVIDED, WIDTH

ROOM = Formula("Depth that covers and bars take", "h_req", "c_1 + c_2 + phi_1 + phi_2 + 2 * phi_h", "mm")
_LOWEST_CURTAILMENT = 1000.0  # mm above the base
_LEAST_UPPER_SHARE = 0.35
_SLAB_MAT = 44.0  # mm: two layers of size 20, for a slab whose bars are not ours
_WORTHWHILE = 0.1  # of the face's steel


class Reinforcer:
    """The first structure is the tallest, and the result is described as it stands."""

    def __init__(
        self, structures: Sequence[Structure], settings: Settings, covers: Covers, turned: Sequence[bool]
    ) -> None:
        """`turned` marks the structures that have the soil on the first one's other side."""
        self._turned, either_side = turned, any(turned)
        self._structures, self._settings, self._covers = structures, settings, covers
        self._either_side, self._section = either_side, structures[0].section
        self.code = standard_for(settings).reinforced_concrete(settings)
        self._shapes = standard_for(settings).bar_shapes
        self._in_stem = settings.stem_material == "reinforced"
        overhangs = any(len(structure.members) > 1 for structure in structures)
        self._in_base = (
            settings.base_is_reinforced and self._section.base_thickness > 0 and (self._in_stem or overhangs)
        ) or (self._section.key is not None and settings.base_is_reinforced)
        self._in_base &= not settings.on_slab
        # The face that turns out to be the front could then be either.
        self._outside = settings.detailing.front_horizontal_outside and self._in_stem and not either_side
        self.checks: list[list[Check]] = [[] for _ in structures]

    def reinforce(self) -> Reinforcement | None:
        if not self._in_stem and not self._in_base:
            return None
        given = self._settings.bars
        layers = self._stem_layers() if self._in_stem else []
        layers += base_layers(self._structures, self._section, given) if self._in_base else []
        sections = [structure.section for structure in self._structures]
        corners = Corners(sections, self._turned, layers, self.code.joint)
        outer, mats = 0.0, self._first_mats(corners)
        while True:
            chooser = Chooser(
                self.code, self._structures, self._covers, self._settings.detailing, outer,
                self._anchorages(corners, outer, mats),
            )  # fmt: skip
            chosen = chooser.choose(layers)
            horizontal = given.stem_horizontal or self._distribution(chooser, chosen, wall=True)
            if self._outside and horizontal and horizontal.diameter > outer:
                outer = horizontal.diameter
                continue
            chosen = self._curtailed(chooser, {layer: chosen[layer] for layer in layers})
            main = {layer.name: choice.bars for layer, choice in reversed(chosen.items())}
            across = (given.base_distribution if self._in_base else None) or self._distribution(
                chooser, chosen, wall=False
            )
            real = under_feet(corners, self._covers, main, across) if self._in_base else mats
            joint = JointDesign(
                self.code, self._shapes, corners, self._anchorages(corners, outer, real), chosen
            )
            if real <= mats or all(check.passed for _, check in joint.checks):
                break
            mats = real
        stems = [structure.stem for structure in self._structures]
        sizes, cover = sorted(self._settings.detailing.diameters), max(self._covers.front, self._covers.rear)
        zones = {
            face: tuple(
                Zone(layer.level, choice.bars) for layer, choice in chosen.items() if layer.name == face
            )
            for face in ("stem_rear", "stem_front")
        }
        bars = Reinforcement(
            covers=self._covers,
            stem_rear=zones["stem_rear"],
            stem_front=zones["stem_front"] or zones["stem_rear"],
            stem_horizontal=horizontal if self._in_stem else None,
            base_top=main.get("base_top"),
            base_bottom=main.get("base_bottom"),
            base_distribution=across,
            key=main.get("key"),
            front_horizontal_outside=self._outside,
            bond=self.code.bond,
            joint=joint.finish(stems, sizes, cover),
        )
        self._record(chosen, bars)
        for index, check in joint.checks:
            self.checks[index].append(check)
        return bars

    def _first_mats(self, corners: Corners) -> float:
        """What the starters are taken to stand on while bars are chosen."""
        if not self._in_base:
            return _SLAB_MAT * self._settings.on_slab
        lightest = Bars(min(self._settings.detailing.diameters), 0)
        main = dict.fromkeys(("stem_rear", "base_top", "base_bottom"), lightest)
        return under_feet(corners, self._covers, main, lightest)

    def _anchorages(self, corners: Corners, outer: float, mats: float) -> Anchorages:
        covers = replace(self._covers, front=self._covers.front + outer) if outer else self._covers
        return Anchorages(self.code, self._shapes, corners, covers, mats)

    def _stem_layers(self, curtailment: float | None = None) -> list[Layer]:
        given, cover = self._settings.bars, self._covers.rear
        return stem_layers(self._structures, self._section, given, cover, self._either_side, curtailment)

    def _distribution(self, chooser: Chooser, chosen: dict[Layer, Choice], *, wall: bool) -> Bars | None:
        areas = [
            choice.bars.area
            for layer, choice in chosen.items()
            if layer.name.startswith("stem" if wall else "base")
        ]
        if not areas:
            return None
        depths = [s.section.stem_thickness if wall else s.section.base_thickness for s in self._structures]
        rule = self.code.least_distribution(Working(), max(depths), max(areas), wall=wall)
        area, widest = rule.area, rule.spacing
        largest = max(
            (c.bars.diameter for layer, c in chosen.items() if layer.name.startswith("stem")), default=0
        )
        if wall and largest >= self.code.laps.large:
            trial = Bars(largest, WIDTH)
            area = max(area, trial.area * lap_check(self.code, largest, trial).severity)
            widest = min(widest, self.code.laps.across_large)
        return chooser.cheapest(area, widest)

    def _curtailed(self, chooser: Chooser, chosen: dict[Layer, Choice]) -> dict[Layer, Choice]:
        """Lighter bars for the upper part of a plain cantilever, where that saves more than the lap takes."""
        rears = [layer for layer in chosen if layer.name == "stem_rear"]
        if len(rears) != 1 or rears[0].given or chosen[rears[0]].failed or self._settings.prop_height:
            return chosen
        section, lower = self._section, chosen[rears[0]].bars
        sizes = [
            size
            for size in self._settings.detailing.diameters
            if _LEAST_UPPER_SHARE <= (size / lower.diameter) ** 2 < 1
        ]
        lap = self.code.bond_of(lower.diameter).lap
        for size in sorted(sizes):
            upper, height = Bars(size, lower.spacing), section.stem_height
            share = upper.area / lower.area
            # The moment grows at least as the square of the depth below the top.
            rise = max(height * (1 - math.sqrt(share)) + section.stem_thickness, _LOWEST_CURTAILMENT)
            rise = math.ceil(rise / 100) * 100
            if (1 - share) * (height - rise) - lap < _WORTHWHILE * height:
                continue
            layers = self._stem_layers(section.base_thickness + rise)
            front = [choice.bars for layer, choice in chosen.items() if layer.name == "stem_front"]
            tried = {
                layer: chooser.tried(layer, bars)
                for layer, bars in zip(layers, (lower, upper, *front), strict=True)
            }
            if not any(choice.failed for choice in tried.values()):
                return tried | {
                    layer: choice for layer, choice in chosen.items() if not layer.name.startswith("stem")
                }
        return chosen

    def _record(self, chosen: dict[Layer, Choice], bars: Reinforcement) -> None:
        for layer, choice in chosen.items():
            for index, check in choice.checks:
                self.checks[index].append(check)
            for index, demand in layer.demands:
                if demand.at_start and not (self._structures[index].load and demand.member.name == "stem"):
                    own = [check for case, check in choice.checks if case == index]
                    self.checks[index] += under_other_combinations(demand, own)
                self._structures[index].shown[demand.member.name] += (
                    demand.bending + demand.shear + demand.service
                )
        for structure, checks in zip(self._structures, self.checks, strict=True):
            members = [each for each in structure.reinforced if self._in_base or each.name == "stem"]
            overhangs = [member for member in members if member.name in ("toe", "heel")]
            if self._settings.method.durability:
                names = ["stem"] * self._in_stem + ["base"] * self._in_base
                checks += durability_checks(self._settings, self._covers, names)
            largest = max((zone.bars.diameter for zone in (*bars.stem_rear, *bars.stem_front)), default=0)
            if bars.stem_horizontal and largest >= self.code.laps.large:
                checks.append(lap_check(self.code, largest, bars.stem_horizontal))
            for member in members:
                checks.append(self._room(member, bars))
                if member.name == "stem" or member in overhangs[:1]:
                    checks += self._distribution_checks(structure, member.name, bars)

    def _distribution_checks(self, structure: Structure, name: str, bars: Reinforcement) -> Iterator[Check]:
        wall, section = name == "stem", structure.section
        across = bars.stem_horizontal if wall else bars.base_distribution
        mains = (
            [zone.bars for zone in (*bars.stem_rear, *bars.stem_front)]
            if wall
            else [bars.base_top, bars.base_bottom]
        )
        assert across
        w, depth = Working(), section.stem_thickness if wall else section.base_thickness
        rule = self.code.least_distribution(w, depth, max(main.area for main in mains if main), wall=wall)
        area = w(PROVIDED, phi=across.diameter, b=WIDTH, s=across.spacing)
        where = "horizontal bars" if wall else "bars along the base"
        yield Check(f"{name}.distribution", "", rule.area, area, "mm²/m", rule.clause, where, w)
        w = Working()
        w.state("Widest spacing", "s_max", rule.spacing, "mm", rule.clause)
        yield Check(f"{name}.spacing", "", across.spacing, rule.spacing, "mm", rule.clause, where, w)

    def _room(self, member: Member, bars: Reinforcement) -> Check:
        """Both faces' bars must fit where the member is thinnest."""
        covers = self._covers
        if member.name == "stem":
            sides, across = (covers.front, covers.rear), bars.stem_horizontal
            mains: list[Bars | None] = [bars.stem_front[-1].bars, bars.stem_rear[-1].bars]
        elif member.name == "key":
            sides, across, mains = (
                (covers.bottom, covers.bottom),
                bars.base_distribution,
                [bars.key, bars.key],
            )
        else:
            sides, across, mains = (
                (covers.top, covers.bottom),
                bars.base_distribution,
                [bars.base_top, bars.base_bottom],
            )
        w, (first, second, third) = Working(), (each.diameter if each else 0 for each in (*mains, across))
        needed = w(ROOM, c_1=sides[0], c_2=sides[1], phi_1=first, phi_2=second, phi_h=third)
        depth, clause = member.depth(member.tip - JUST_BEFORE), self.code.cover_clause
        return Check(f"{member.name}.cover", "", needed, depth, "mm", clause, "between the faces", w)
