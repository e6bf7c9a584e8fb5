"""The joint of stem and base once its bars are chosen: its strut, its diagonal bars, its shear and laps."""

from collections.abc import Iterator, Mapping, Sequence

from rw_bim.core.members.anchorage import Anchorages, Checks, Ends, joint_check
from rw_bim.core.members.bar_choice import Choice
from rw_bim.core.members.bar_layers import Layer
from rw_bim.core.members.corner import Corners
from rw_bim.core.members.face_checks import Pull
from rw_bim.core.members.member import Member
from rw_bim.model.formula import Formula, Working
from rw_bim.model.reinforcement import Bars, Covers, Diagonal, Joint
from rw_bim.model.results import Check
from rw_bim.standards.bar_shapes import BarShapes
from rw_bim.standards.reinforced import PROVIDED, WIDTH, Outcome, ReinforcedCode

OPENING = Formula("The part that opens the joint", "T_o", "k_o * A_s_req * f_yd / 1000", "kN/m")
TIE = Formula("Their resistance", "F_Rd", "A_s_prov * f_yd / 1000", "kN/m")
CLAMP = Formula("Force that they can anchor", "F_s", "A_s_prov * f_yd * min(l / l_b, 1) / 1000", "kN/m")
LEVER_ARM = Formula("Lever arm", "z", "0.9 * (h - c - phi / 2)", "mm")

_SPLITS = "the joint would split along its diagonal; thicken the base, or lengthen the toe"
_GAP = 2.0  # mm between bars that are tied together
_ROOM_FOR_FEET = 30.0  # mm


def under_feet(corners: Corners, covers: Covers, main: Mapping[str, Bars], across: Bars | None) -> float:
    """The starters stand on the bottom mat. In a base too thin for that they lie between its main bars."""
    section = corners.section
    bottom, top = (
        sum(bars.diameter + _GAP for bars in (main.get(name), across) if bars)
        for name in ("base_bottom", "base_top")
    )
    tops = (section.toe_top[-1:], section.heel_top[:1], section.front[:1])
    inside = min(y for chain in tops for _, y in chain) - covers.top - covers.bottom
    largest = max((bars.diameter for name, bars in main.items() if name.startswith("stem")), default=0)
    return bottom if inside - bottom - top >= largest + _ROOM_FOR_FEET else 0.0


class JointDesign:
    def __init__(
        self,
        code: ReinforcedCode,
        shapes: BarShapes,
        corners: Corners,
        anchorages: Anchorages,
        chosen: Mapping[Layer, Choice],
    ) -> None:
        self._code, self._shapes, self._corners, self._anchorages = code, shapes, corners, anchorages
        ends = {layer: anchorages.of(layer, choice.bars, choice.pulls) for layer, choice in chosen.items()}
        self.checks: Checks = [pair for each in ends.values() for pair in each.checks]
        self._mats = {layer.name: ends[layer].hooks for layer in chosen if layer.name.startswith("base")}
        self._starters: dict[int, tuple[Choice, Ends]] = {
            way: (chosen[layer], each)
            for layer, each in ends.items()
            if layer.name.startswith("stem")
            for way in each.hooks
        }

    def finish(self, stems: Sequence[Member], sizes: Sequence[int], cover: float) -> Joint:
        """Adds the checks that no choice of main bars would mend. `stems` are those of the cases."""
        diagonals = []
        for way, (choice, _) in self._starters.items():
            pulls = [pull for pull in choice.pulls if self._anchorages.way_of(pull) == way]
            for pull in pulls:
                w = Working()
                if opening := self._opening(w, pull):
                    outcome = self._code.joint.splitting(w, self._anchorages.panel(pull), opening)
                    note = _SPLITS * (outcome.effect > outcome.resistance)
                    self.checks.append((pull.case, joint_check("tension", pull, outcome, w, note)))
            if pulls and self._corners.opens(way):
                diagonals.append(self._diagonal(way, choice.bars.spacing, pulls, sizes))
        if self._starters:
            self.checks += [(case, self._shear(stem, cover)) for case, stem in enumerate(stems)]
        feet = {way: ends.hooks[way] for way, (_, ends) in self._starters.items()}
        top, bottom = (self._mats.get(name, {}) for name in ("base_top", "base_bottom"))
        return Joint(
            self._corners.section,
            self._anchorages.mats,
            (feet.get(-1), feet.get(1)),
            (top.get(-1), top.get(1)),
            (bottom.get(-1), bottom.get(1)),
            tuple(diagonals),
        )

    def _opening(self, w: Working, pull: Pull) -> float:
        share = self._corners.shares(pull.case, pull.demand.face)[0]
        w.state("Share of the stem's moment that the top of the base takes", "k_o", share)
        return w(OPENING, k_o=share, A_s_req=pull.flexure.required, f_yd=self._code.design_yield)

    def _diagonal(self, way: int, spacing: float, pulls: Sequence[Pull], sizes: Sequence[int]) -> Diagonal:
        """The lightest bars that pass, one beside each starter."""
        rooms = self._anchorages.rooms(way)
        inside = self._starters[-way][0].bars.diameter + _GAP
        for size in sizes:
            bars = Bars(size, spacing)
            shortest = self._shapes.shortest_end(size, self._shapes.radius(size))
            full = self._code.bond_of(size).anchorage_poor
            path, length = rooms.diagonal(size, self._anchorages.mats, full, shortest, inside)
            checks = [(p.case, check) for p in pulls for check in self._diagonal_checks(p, bars, length)]
            if all(check.passed for _, check in checks) or size >= pulls[0].strip.bars.diameter:
                break
        self.checks += checks
        width = rooms.section.base_width
        return Diagonal(bars, path if way < 0 else tuple((width - x, y) for x, y in path))

    def _diagonal_checks(self, pull: Pull, bars: Bars, length: float) -> Iterator[Check]:
        code, w = self._code, Working()
        force = code.joint.diagonal_force(w, self._opening(w, pull))
        area = w(PROVIDED, phi=bars.diameter, b=WIDTH, s=bars.spacing)
        outcome = Outcome(force, w(TIE, A_s_prov=area, f_yd=code.design_yield), "kN/m", code.joint.clause)
        where = f"diagonal bars, {bars}"
        yield joint_check("diagonal", pull, outcome, w)._replace(where=where)
        w = Working()
        needed = code.anchorage(
            w, pull.strip._replace(bars=bars), 1000 * force / code.design_yield, poor=True
        )
        w.state("Length on each side of the corner", "l", length, "mm")
        outcome = Outcome(needed, length, "mm", code.bond_clause)
        yield joint_check("anchorage", pull, outcome, w)._replace(where=where)

    def _shear(self, stem: Member, cover: float) -> Check:
        """Across the construction joint, with no help from the stem's weight."""
        code, w = self._code, Working()
        shear, combination = max((abs(each.at(stem.root)[0]), each.combination) for each in stem.ultimate)
        w.state("Design shear force", "V_Ed", shear, "kN/m")
        clamping = 0.0
        for way, (choice, ends) in self._starters.items():
            size = choice.bars.diameter
            area = w(PROVIDED, phi=size, b=WIDTH, s=choice.bars.spacing)
            full, there = code.bond_of(size).anchorage_poor, max(ends.lengths[way], 0)
            clamping += w(CLAMP, A_s_prov=area, f_yd=code.design_yield, l=there, l_b=full)
        w.state("In both faces", "F_s", clamping, "kN/m")
        largest = max(choice.bars.diameter for choice, _ in self._starters.values())
        lever_arm = max(w(LEVER_ARM, h=stem.depth(stem.root), c=cover, phi=largest), 1.0)
        effect, resistance, unit, clause = code.joint.interface(w, shear, lever_arm, clamping)
        return Check("joint.shear", combination, effect, resistance, unit, clause, "top of the base", w)


def lap_check(code: ReinforcedCode, size: int, across: Bars) -> Check:
    """Large bars lap by halves, and the horizontal bars hold the ends of each lap together."""
    w = Working()
    effect, resistance, unit, clause = code.joint.across_lap(w, size, code.bond_of(size).lap, across)
    return Check("joint.laps", "", effect, resistance, unit, clause, f"vertical bars of size {size}", w)
