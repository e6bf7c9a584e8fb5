"""How each layer's bars end in the base, and the checks of that: the length there, and the bend."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from rw_bim.core.members.bar_layers import Layer
from rw_bim.core.members.corner import Corners
from rw_bim.core.members.face_checks import Pull
from rw_bim.core.members.hooks import Hooked, Room, Wanted, best_hook, hooks_at, raised
from rw_bim.core.members.rooms import Rooms
from rw_bim.model.formula import Formula, Working
from rw_bim.model.reinforcement import Bars, Covers, Hook
from rw_bim.model.results import Check
from rw_bim.standards.bar_shapes import LENGTH_STEP, BarShapes
from rw_bim.standards.reinforced import Footing, Outcome, Panel, ReinforcedCode

BAR_FORCE = Formula("Force in each bar", "F", "A_s_req * f_yd * s / 10 ** 6", "kN")
AT_BEND = Formula("At the start of the bend", "F_bt", "F * max(1 - l_1 / l_bd, k_c)", "kN")

_MATS_OVER_KEY = 40.0  # mm that the top mat takes from the depth
_ROUNDING = 30.0  # mm that scheduling takes from a straight end

Checks = list[tuple[int, Check]]  # each with its case's index


class Ends(NamedTuple):
    """Of one layer. A way is -1 for the bars that run to the left in the base, and 1 for the right."""

    checks: Checks
    hooks: dict[int, Hook]
    lengths: dict[int, float]  # beyond the support


class _Need(NamedTuple):
    pull: Pull
    length: float
    working: Working
    carried_round: float  # share of the force that bond cannot take before the bend
    panel: Panel | None


class Anchorages:
    """`mats` is the thickness of the bars on which the starters stand."""

    def __init__(
        self, code: ReinforcedCode, shapes: BarShapes, corners: Corners, covers: Covers, mats: float
    ) -> None:
        self._code, self._shapes, self._corners, self._covers = code, shapes, corners, covers
        self.mats, self._section = mats, corners.section
        self.has_diagonals = corners.opens(-1) or corners.opens(1)

        @cache
        def rooms(way: int) -> Rooms:
            if way < 0:
                return Rooms(corners.section, covers, corners.lowest_top)
            turned = replace(covers, front=covers.rear, rear=covers.front)
            return Rooms(corners.section.mirrored(), turned, corners.lowest_top)

        self.rooms = rooms

    def of(self, layer: Layer, bars: Bars, pulls: Sequence[Pull]) -> Ends:
        ends = Ends([], {}, {})
        if not self._section.base_thickness:
            return ends
        if layer.name == "key":
            ends.checks.extend((pull.case, check) for pull in pulls for check in self._key(bars, pull))
        elif layer.name.startswith("base"):
            self._mat(ends, layer.name.removeprefix("base_"), bars, pulls)
        elif layer.level == self._section.base_thickness:
            for way in (-1, 1) if self._corners.either_side else (-1 if layer.name == "stem_rear" else 1,):
                self._starter(ends, way, bars, [pull for pull in pulls if self.way_of(pull) == way])
        return ends

    def way_of(self, pull: Pull) -> int:
        """Through the joint: a starter turns under the other face, and a mat's bar passes under the stem."""
        demand = pull.demand
        leftwards = demand.face == "rear" if demand.member.name == "stem" else demand.member.name == "heel"
        return -1 if leftwards != self._corners.turned[pull.case] else 1

    def panel(self, pull: Pull) -> Panel:
        size, covers = pull.strip.bars.diameter, self._covers
        height = self._section.base_thickness - covers.top - covers.bottom - self.mats - size
        return Panel(pull.flexure.lever_arm, max(height, size))

    def _need(self, pull: Pull, *, poor: bool) -> _Need:
        w = Working()
        length = self._code.anchorage(w, pull.strip, pull.flexure.required, poor=poor)
        panel = self.panel(pull) if pull.demand.member.name == "stem" else None
        return _Need(pull, length, w, self._corners.carried_round(pull), panel)

    def _at_bend(self, w: Working, need: _Need, straight: float, radius: float) -> Outcome:
        bars = need.pull.strip.bars
        force = w(BAR_FORCE, A_s_req=need.pull.flexure.required, f_yd=self._code.design_yield, s=bars.spacing)
        w.state("Share of it that the corner carries round", "k_c", need.carried_round)
        force = w(AT_BEND, F=force, l_1=max(straight, 0), l_bd=max(need.length, 1), k_c=need.carried_round)
        return self._code.joint.mandrel(w, bars, force, 2 * radius)

    def _wanted(self, size: int, needs: Sequence[_Need], leg: float, *, loop: bool) -> Wanted:
        """The mandrel grows evenly with the force, and a strut's resistance with the bend's outer radius."""
        bends, least = [], 0.0
        for need in needs:
            whole = self._at_bend(Working(), need, 0, 0).effect / 2
            bends.append((whole, max(need.length, 1), need.carried_round))
            if need.panel:
                force = need.pull.flexure.required * self._code.design_yield / 1000
                effect, resistance, *_ = self._code.joint.strut(Working(), need.panel, force, 0, size)
                least = max(least, size * (effect / resistance - 1))

        def radius(straight: float) -> float:
            before = max(straight, 0)
            return max([least, *(whole * max(1 - before / bond, share) for whole, bond, share in bends)])

        return Wanted(max((need.length for need in needs), default=0), leg, loop, radius)

    def _starter(self, ends: Ends, way: int, bars: Bars, pulls: Sequence[Pull]) -> None:
        size, section, laps = bars.diameter, self._section, self._code.laps
        # A starter stands in the wet concrete while the base is poured round it.
        needs = [self._need(pull, poor=True) for pull in pulls]
        bond = self._code.bond_of(size)
        leg = max(bond.anchorage, min(section.stem_thickness, 2 * bond.anchorage))
        if any(need.carried_round for need in needs) and self._corners.is_short(-way):
            leg = max(leg, bond.lap)  # with the bottom bars, round a corner that closes
        wanted = self._wanted(
            size, needs, min(leg, self._shapes.widest_load - 100), loop=self._corners.opens(way)
        )
        room = self.rooms(way).starter(size, self.mats)
        if not needs:
            wanted = wanted._replace(length=laps.shortest_in_diameters * size)
        hooked = best_hook(self._shapes, size, room if needs else room._replace(turns=()), wanted)
        if hooked is None and not needs:  # nothing stretches it, so its foot may point the other way
            other = self.rooms(-way).starter(size, self.mats, away=True)
            if hooked := best_hook(self._shapes, size, other, wanted):
                hooked = hooked._replace(hook=replace(hooked.hook, away=True))
        ends.hooks[way] = hooked.hook if hooked else Hook(self._shapes.radius(size), 0.0)
        ends.lengths[way] = hooked.length if hooked else room.straight - LENGTH_STEP
        for need in needs:
            ends.checks.extend((need.pull.case, c) for c in self._checks(need, ends.lengths[way], hooked))
            if need.panel:
                w, radius = Working(), hooked.radius if hooked else 0.0
                force = w.state("Force in the starters", "T", self.force(need.pull), "kN/m")
                outcome = self._code.joint.strut(w, need.panel, force, radius, size)
                ends.checks.append((need.pull.case, joint_check("strut", need.pull, outcome, w)))

    def force(self, pull: Pull) -> float:
        return pull.flexure.required * self._code.design_yield / 1000

    def _mat(self, ends: Ends, face: str, bars: Bars, pulls: Sequence[Pull]) -> None:
        size, shapes = bars.diameter, self._shapes
        poor = face == "top" and self._section.base_thickness > self._code.laps.deepest_good_bond
        # No bar enters an overhang that is no longer than the cover on its end.
        pulls = [
            p
            for p in pulls
            if 1000 * (p.demand.member.tip - p.demand.member.root) > self.rooms(-self.way_of(p)).end
        ]
        longest = self._code.bond_of(size).lap
        bent: dict[int, tuple[Room, Wanted, list[_Need]]] = {}
        for way in (-1, 1):
            needs = [self._need(pull, poor=poor) for pull in pulls if self.way_of(pull) == way]
            if not needs:
                continue
            room = self.rooms(way).mat(size, face, longest)
            straight, loop = room.straight - _ROUNDING, face == "top" and self._corners.opens(way)
            if room.leg and (loop or max(need.length for need in needs) > straight):
                bent[way] = (room, self._wanted(size, needs, self.rooms(way).bob(size), loop=loop), needs)
            else:
                ends.checks.extend((n.pull.case, c) for n in needs for c in self._checks(n, straight, None))
        found = {way: best_hook(shapes, size, room, wanted) for way, (room, wanted, _) in bent.items()}
        radius = max((each.radius for each in found.values() if each), default=shapes.radius(size))
        for way, (room, wanted, needs) in bent.items():
            hooked = found[way]
            if (
                hooked and len(bent) > 1
            ):  # all the bends of a bar have one radius, and it has five legs at most
                own = room._replace(turns=room.turns if way == min(bent) else ())
                hooked = max(hooks_at(shapes, size, own, wanted, radius), key=_length, default=None)
            if hooked:
                ends.hooks[way] = hooked.hook
            length = hooked.length if hooked else room.straight - _ROUNDING
            ends.checks.extend((n.pull.case, c) for n in needs for c in self._checks(n, length, hooked))
        for pull in pulls:
            if pull.demand.member.name == "toe" and face == "bottom":
                self._end_of_toe(ends, pull, radius)

    def _end_of_toe(self, ends: Ends, pull: Pull, radius: float) -> None:
        w, size, way = Working(), pull.strip.bars.diameter, -self.way_of(pull)
        section, (_, _, pressure, _) = self.rooms(way).section, pull.cut.loading.base_pressure[0]
        lengths = self._code.end_anchorage(
            w, pull.strip, Footing(pressure, section.toe, section.stem_thickness)
        )
        if lengths is None:
            return
        needed, there = lengths
        there -= self.rooms(way).end - self._covers.bottom
        if self.rooms(way).bob(size) < self._shapes.shortest_end(size, radius):
            there -= LENGTH_STEP  # a straight end is rounded down
        w.state("Straight length available", "l_1", there, "mm")
        hooked = None
        if needed > there:
            room = Room(max(there, radius + size) - size / 2 - 5, self.rooms(way).bob(size))
            wanted = Wanted(needed, room.leg, False, lambda _: 0.0)
            hooked = next(hooks_at(self._shapes, size, room, wanted, radius), None)
        if hooked:
            leg = ends.hooks.setdefault(way, hooked.hook).leg
            gain = hooked.length - room.straight + min(leg - hooked.hook.leg, 0) - size / 2 - 5
            there += w.state("Length after a bend", "l_2", gain, "mm")
        ends.checks.append((pull.case, self._anchored(pull, w, needed, there, "at the end", bool(hooked))))

    def _key(self, bars: Bars, pull: Pull) -> Iterator[Check]:
        """Its bars are built to the length that is counted here."""
        section, covers, size = self._section, self._covers, bars.diameter
        assert section.key
        need, radius = self._need(pull, poor=True), self._shapes.radius(size)
        x = section.key.position + section.key.thickness / 2
        straight = section.base_depth(x) - covers.top - _MATS_OVER_KEY
        counted = raised(need.length, LENGTH_STEP)
        if need.length <= straight:
            yield from self._checks(need, min(straight, counted), None)
            return
        foot = max(x, section.base_width - x) - 2 * covers.bottom - radius / 2 - size - 2 * _ROUNDING
        length = min(straight + max(foot, 0), counted)
        yield from self._checks(need, length, Hooked(Hook(radius, foot), length, radius, straight - radius))

    def _checks(self, need: _Need, length: float, hooked: Hooked | None) -> Iterator[Check]:
        w, pull = need.working, need.pull
        if hooked:
            w.state("Straight length before the bend", "l_1", hooked.straight, "mm")
            w.state("Length round and after it, as scheduled", "l_2", length - hooked.straight, "mm")
        else:
            w.state("Straight length available", "l_1", length, "mm")
        yield self._anchored(pull, w, need.length, length, "beyond the support", bool(hooked))
        if hooked:
            w = Working()
            yield joint_check("mandrel", pull, self._at_bend(w, need, hooked.straight, hooked.radius), w)

    def _anchored(self, pull: Pull, w: Working, needed: float, there: float, place: str, bent: bool) -> Check:
        where = f"{pull.demand.place(0).partition(',')[0]}, {place}" + ", bent" * bent
        name, combination = f"{pull.demand.member.name}.anchorage", pull.cut.loading.combination
        return Check(name, combination, needed, max(there, 0), "mm", self._code.bond_clause, where, w)


def _length(hooked: Hooked) -> float:
    return hooked.length


def joint_check(kind: str, pull: Pull, outcome: Outcome, w: Working, note: str = "") -> Check:
    effect, resistance, unit, clause = outcome
    where = f"{pull.demand.member.name}'s {pull.demand.face} bars"
    return Check(
        f"joint.{kind}", pull.cut.loading.combination, effect, resistance, unit, clause, where, w, note
    )
