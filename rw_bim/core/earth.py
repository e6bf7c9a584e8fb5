"""The characteristic thrusts on a wall and on its stem that follow from one set of design soil strengths."""

import math
from collections.abc import Sequence
from functools import cached_property
from operator import mul

from rw_bim.core.actions import Action
from rw_bim.core.distributed_loads import resultant
from rw_bim.core.ground import earthquake
from rw_bim.core.ground.front import front_water, passive_pressure
from rw_bim.core.ground.ground_loads import ground_loads
from rw_bim.core.ground.local_loads import (
    COMPACTION,
    compaction_thrust,
    eccentric_loads,
    horizontal_loads,
    line_thrusts,
    strip_thrusts,
)
from rw_bim.core.ground.pressure_plane import Back, bare_share, lowest_level, stem_back, wall_back
from rw_bim.core.ground.site import make_site, prop_levels, still_water_level
from rw_bim.core.ground.strength import DesignSoil
from rw_bim.core.ground.thrust import Backfill, Thrust, record_resultant
from rw_bim.core.ground.wedge_thrust import WedgeThrust
from rw_bim.core.ground.weights import Weights
from rw_bim.core.props import ProppedStem
from rw_bim.model.forces import Combination, Force, Piece, Pressure, Wedge
from rw_bim.model.formula import Working
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Section

PASSIVE = "Passive resistance"


class WallInGround:
    """A section with its ground and its loads, whatever the soil's strength. The toe is on the left."""

    def __init__(self, section: Section, settings: Settings) -> None:
        self.section, self.settings, self.method = section, settings, settings.method
        self.site = make_site(section, settings)
        self.width = section.base_width / 1000
        self.props = tuple(level / 1000 for level in prop_levels(section, settings))
        self.beam = ProppedStem(section, self.props) if self.props else None
        self.bare_share = bare_share(section, settings)
        self.bare_back = self.bare_share == 1
        self.weights = Weights(section, self.site, settings, self.bare_share)
        self.line_pushes = horizontal_loads(section, settings)
        self.ground_loads = ground_loads(section, settings)


class Earth:
    """`sliding` reaches the bottom of any key; `turning` reaches as deep as the method says for moments."""

    def __init__(self, wall: WallInGround, combination: Combination) -> None:
        self._wall, self._combination = wall, combination
        section, site, settings = wall.section, wall.site, wall.settings
        self.working = w = Working()
        self.soil = DesignSoil(section, site, settings, combination, w)
        if combination.k_h:
            w.heading("Seismic coefficients")
            w.state("Horizontal seismic coefficient, αS/r", "k_h", combination.k_h, "", "EN 1998-5 (7.1)")
            w.state("Vertical seismic coefficient, downwards", "k_v", combination.k_v, "", "EN 1998-5 (7.2)")
        theory = wall.method.earth_pressure
        at_rest = combination.at_rest or theory == "at_rest" or (theory == "auto" and bool(wall.props))
        self.wedges = WedgeThrust(section, site, settings, self.soil, wall.ground_loads, combination, at_rest)
        self.bottom = self.turning_level = lowest_level(section)
        self.sliding: list[Action] = []
        self.turning: list[Action] = []
        self.pressures: list[Pressure] = []
        self.passive: Force | None = None
        self.on_key: Sequence[Piece] | None = None  # worked when the key is designed
        self.stem_wedges: dict[str, Wedge] = {}  # by combination, under all the loads
        self._of_soil: dict[bool, list[Thrust]] = {False: [], True: []}  # on the wall, and on the stem
        self._of_loads: dict[object, tuple[Action, Wedge]] = {}
        self._prop_forces: dict[int, list[float]] = {}
        if not settings.on_slab:
            self._press_on_wall()
            self._resist_in_front()

    def _press_on_wall(self) -> None:
        wall, w, bottom = self._wall, self.working, self.bottom
        section, site, settings, method = wall.section, wall.site, wall.settings, wall.method
        by_name: dict[str, Thrust] = {}
        for bare, share in ((True, wall.bare_share), (False, 1 - wall.bare_share)):
            if not share:
                continue
            fill = self._fill(wall_back(section, site, settings, bare), balanced=True)
            thrusts = self._thrusts(fill, on_stem=False, bare=bare, share=share)
            if share < 1:
                w.state("Share of these pressures that counts, behind a token heel", "k", share)
            for thrust in thrusts:
                earlier = by_name.get(thrust.name)
                by_name[thrust.name] = (
                    earlier._replace(pushes=[*earlier.pushes, *thrust.pushes]) if earlier else thrust
                )
        thrusts, others = list(by_name.values()), wall.line_pushes + self._inertia()
        self.sliding = self.turning = (
            self._down_to(thrusts, bottom) + front_water(site, settings, bottom) + others
        )
        self._record("The resultant of each pressure", self.sliding)
        if bottom < 0 and (
            method.moment_depth == "base" or not method.passive_resistance or settings.base_is_held
        ):
            self.turning_level = 0.0
            self.turning = self._down_to(thrusts, 0.0) + front_water(site, settings, 0.0) + others
            self._record("For moments, the part of each thrust above the base's underside", self.turning)
        self.pressures += [_pressure(action) for action in self.sliding if action.pieces]

    def _record(self, heading: str, actions: Sequence[Action]) -> None:
        self.working.heading(heading)
        for action in actions:
            if action.pieces:
                record_resultant(self.working, action.force, action.pieces)

    def _resist_in_front(self) -> None:
        site, settings, w = self._wall.site, self._wall.settings, self.working
        surface = site.excavated_level / 1000
        if not settings.method.passive_resistance or surface <= self.bottom:
            return
        w.heading("Passive pressure in front")
        pieces = passive_pressure(w, site, settings, self.soil, self._combination, surface, self.bottom)
        force, moment = resultant(pieces)
        if force > 0:
            self.passive = Force(PASSIVE, -force, 0.0, 0.0, moment / force)
            w.state("Level of the passive force", "y_p", self.passive.y, "m")
            self.pressures.append(Pressure(PASSIVE, "front", pieces))

    @cached_property
    def stem_thrusts(self) -> list[Thrust]:
        wall = self._wall
        back = stem_back(wall.section, wall.site, wall.settings, wall.bare_back)
        fill = self._fill(back, balanced=wall.settings.ground.front_water_level is not None)
        thrusts = self._thrusts(fill, on_stem=True, bare=wall.bare_back)
        if wall.settings.on_slab:
            self.pressures += map(_pressure, self._down_to(thrusts, back.facets[-1].bottom))
        for rolled in () if self._combination.k_h else compaction_thrust(fill):
            self.pressures.append(
                Pressure("Compaction, on the stem", "behind", [p.piece for p in rolled.pushes])
            )
            thrusts = [*thrusts, rolled]
        return thrusts

    @cached_property
    def stem(self) -> list[Action]:
        """The loads across the stem. Soil in front, and water there that is only assumed, are left out."""
        wall, k_h = self._wall, self._combination.k_h
        section, settings, weights = wall.section, wall.settings, wall.weights
        foot = section.base_thickness / 1000
        loads = self._down_to(self.stem_thrusts, foot) + wall.line_pushes
        if settings.loads.line and settings.stem_material == "reinforced":
            loads += eccentric_loads(section, settings)
        if settings.ground.front_water_level is not None:
            loads += front_water(wall.site, settings, foot)
        if k_h:
            riding = [] if settings.on_slab else earthquake.as_one(weights.backfill, "Fill over the heel")
            riding += weights.surcharges + weights.line_loads
            loads += earthquake.stem_inertia(section, settings, riding, k_h) + self._suction
        if wall.beam:
            wall.beam.introduce(self.working)
            self._prop_forces |= {id(load): wall.beam.forces(load, self.working) for load in loads}
        return loads

    def prop_forces(self, load: Action) -> list[float]:
        """Of one of this earth's loads on the stem, with the foot fixed."""
        assert self._wall.beam
        if id(load) not in self._prop_forces:
            self._prop_forces[id(load)] = self._wall.beam.forces(load)
        return self._prop_forces[id(load)]

    def of_loads(
        self, combination: Combination, present: Sequence[str], level: float | None
    ) -> tuple[Action, Wedge]:
        """What the line and strip loads add, by wedges: on the wall down to a level, or on the stem."""
        on_stem, wall = level is None, self._wall
        unfavourable = tuple(load.name in present for load in wall.ground_loads)
        key = (combination.name, unfavourable, level)
        if key not in self._of_loads:
            if on_stem:
                _ = self.stem
            bottom = wall.section.base_thickness / 1000 if level is None else level
            found = self.wedges.of_loads(
                combination, present, self._of_soil[on_stem], bottom, on_stem=on_stem
            )
            self._of_loads[key] = found
            if on_stem and all(unfavourable):
                self.stem_wedges[combination.name] = found[1]
        return self._of_loads[key]

    @cached_property
    def easings(self) -> list[tuple[str, ...]]:
        """The loads that steady a propped wall by loading its props: against sliding, then overturning."""
        wall = self._wall
        # In an earthquake each load has its one, quasi-permanent, value.
        if not wall.props or wall.method.prop_force != "pinned" or self._combination.k_h:
            return []
        pushes = {action.force.name: action.force.horizontal for action in self.sliding}
        moments = {action.force.name: -action.force.moment for action in self.turning}
        sliding, turning = [], []
        for load in self.stem:
            if load.sense == "drives" and (name := load.force.name) != COMPACTION:
                forces = self.prop_forces(load)
                sliding += [name] * (pushes.get(name, 0.0) < sum(forces))
                turning += [name] * (moments.get(name, 0.0) < sum(map(mul, forces, wall.props)))
        return [eased for eased in dict.fromkeys((tuple(sliding), tuple(turning))) if eased]

    def _fill(self, back: Back, *, balanced: bool) -> Backfill:
        site, settings = self._wall.site, self._wall.settings
        still = still_water_level(site, settings) if balanced else -math.inf
        return Backfill(back, site, settings, self.soil, self._combination.at_rest, self.working, still)

    def _thrusts(self, fill: Backfill, *, on_stem: bool, bare: bool, share: float = 1.0) -> list[Thrust]:
        wall, combination = self._wall, self._combination
        shaken = []
        if combination.k_h:
            rigid = bool(wall.props) or fill.back.theory == "at_rest"
            shaken = list(earthquake.seismic_thrusts(fill, combination, rigid=rigid))
        of_soil = [*fill.of_soil, *shaken[:1]]
        added = list(self.wedges.of_ground(fill, of_soil, on_stem=on_stem, bare=bare))
        thrusts = [*fill.thrusts, *added]
        if wall.ground_loads:
            behind_heel = not (on_stem or bare)
            beyond = wall.section.rear[-1][0] / 1000 if on_stem else min(fill.back.x, wall.width)
            thrusts += line_thrusts(
                fill, wall.section, behind_heel=behind_heel and wall.method.pressure_plane == "heel"
            )
            thrusts += strip_thrusts(fill, wall.section, beyond)
            self._of_soil[on_stem] += [thrust.scaled(share) for thrust in (*of_soil, *added)]
        thrusts += shaken
        return thrusts if share == 1 else [thrust.scaled(share) for thrust in thrusts]

    def _down_to(self, thrusts: Sequence[Thrust], level: float) -> list[Action]:
        vertical = self._wall.method.vertical_thrust != "ignored"
        return [action for thrust in thrusts if (action := thrust.action(level, vertical=vertical))]

    @cached_property
    def _suction(self) -> list[Action]:
        return earthquake.front_suction(self.working, self._wall.site, self._wall.settings, self._combination)

    def _inertia(self) -> list[Action]:
        if not self._combination.k_h:
            return []
        weights = self._wall.weights
        shaken = [
            *weights.concrete,
            *weights.backfill,
            *weights.surcharges,
            *weights.line_loads,
            *weights.under_wedges,
        ]
        return earthquake.inertia(shaken, self._combination.k_h) + self._suction


def _pressure(action: Action) -> Pressure:
    if action.force.horizontal < 0:
        return Pressure(action.force.name, "front", [(a, b, -p, -q) for a, b, p, q in action.pieces])
    return Pressure(action.force.name, "behind", action.pieces)
