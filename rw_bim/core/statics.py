"""One statics for every standard: the forces on a section under any combination."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from rw_bim.core.actions import LIGHT, Action, Pattern, factor, patterns, summed
from rw_bim.core.distributed_loads import resultant
from rw_bim.core.ground import earthquake
from rw_bim.core.ground.front import front_water, passive_pressure
from rw_bim.core.ground.local_loads import (
    COMPACTION,
    compaction_thrust,
    eccentric_loads,
    horizontal_loads,
    line_thrusts,
    strip_thrusts,
)
from rw_bim.core.ground.pressure_plane import has_bare_back, stem_back, wall_back
from rw_bim.core.ground.site import make_site, prop_level
from rw_bim.core.ground.strength import DesignSoil
from rw_bim.core.ground.thrust import Backfill, Thrust, record_resultant
from rw_bim.core.ground.weights import Weights
from rw_bim.core.prop import CENTRING, prop_forces
from rw_bim.model.forces import Combination, Force, LoadCase, Piece, Pressure, Situation
from rw_bim.model.formula import Working
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Section
from rw_bim.standards import standard_for

PROP, PASSIVE = "Prop", "Passive resistance"


class Statics:
    """A section in its ground. The toe is on the left."""

    def __init__(self, section: Section, settings: Settings) -> None:
        self.section, self.settings, self.method = section, settings, settings.method
        self.site = make_site(section, settings)
        self.standard = standard_for(settings)
        self.combinations = self.standard.combinations(settings)
        self.width = section.base_width / 1000
        level = prop_level(section, settings)
        self.prop_level = None if level is None else level / 1000
        self.bare_back = has_bare_back(section, settings)
        self.weights = Weights(section, self.site, settings, bare_back=self.bare_back)
        self.line_pushes = horizontal_loads(section, settings)
        self._earths: dict[tuple[float, ...], Earth] = {}
        self._used: dict[str, tuple[Combination, Earth]] = {}

    def earth(self, combination: Combination) -> "Earth":
        """Combinations that factor the soil alike share its pressures."""
        key = (
            combination.friction,
            combination.cohesion,
            combination.at_rest,
            combination.k_h,
            combination.k_v,
        )
        if key not in self._earths:
            self._earths[key] = Earth(self, combination)
        earth = self._earths[key]
        self._used.setdefault(combination.name, (combination, earth))
        return earth

    def situations(self) -> tuple[Situation, ...]:
        """Of the combinations that have been used."""
        return tuple(Situation(each, earth.working, earth.pressures) for each, earth in self._used.values())

    def patterns(self, combination: Combination, *, heavy_only: bool = False) -> list[Pattern]:
        """Those for bearing and for the base's members."""
        actions, all_loads = (*self.weights.bearing, *self.line_pushes), self.method.load_cases == "all_loads"
        plain = patterns(actions, combination, all_loads=all_loads, heavy_only=heavy_only)
        easings = () if all_loads else self.earth(combination).easings
        return plain + [pattern._replace(eased=eased) for eased in easings for pattern in plain]

    def light_patterns(self, combination: Combination) -> list[Pattern]:
        """Those for sliding and overturning."""
        return [LIGHT, *(LIGHT._replace(eased=eased) for eased in self.earth(combination).easings)]

    def rows(
        self, actions: Iterable[Action], combination: Combination, pattern: Pattern
    ) -> list[tuple[Force, float]]:
        return [
            (action.force, share) for action in actions if (share := factor(action, combination, pattern))
        ]

    def prop_force(self, combination: Combination, pattern: Pattern, w: Working | None = None) -> float:
        """The design force with which the prop holds the wall. A prop does not pull."""
        if self.prop_level is None:
            return 0.0
        earth = self.earth(combination)
        if self.method.prop_force == "pinned":
            shares = zip(earth.stem, earth.stem_prop_forces, strict=True)
            lasting = ((load, force) for load, force in shares if load.force.name != COMPACTION)
            return max(sum(factor(load, combination, pattern) * force for load, force in lasting), 0.0)
        free = summed("", self.rows((*self.weights.bearing, *earth.turning), combination, pattern))
        w = Working() if w is None else w
        return w(CENTRING, V=free.vertical, B=self.width, M=free.moment, y=self.prop_level, H=free.horizontal)

    def prop_row(self, force: float) -> list[tuple[Force, float]]:
        if self.prop_level is None:
            return []
        x = self.section.stem_faces(self.prop_level * 1000)[0] / 1000
        return [(Force(PROP, -force, 0.0, x, self.prop_level), 1.0)]

    def load_case(
        self, weights: Sequence[Action], combination: Combination, pattern: Pattern, passive: float
    ) -> LoadCase:
        """All forces for moments about the toe. `passive` is the factor on the passive resistance.

        No more passive resistance acts than there is thrust to meet, and its moment counts only when adverse.
        """
        earth = self.earth(combination)
        rows = self.rows((*weights, *earth.turning), combination, pattern)
        rows += self.prop_row(self.prop_force(combination, pattern))
        if earth.passive and not self.settings.base_is_held:
            net = sum(force.horizontal * share for force, share in rows)
            counted = min(passive, net / -earth.passive.horizontal)
            if counted > 0:
                level = min(earth.passive.y, 0.0) if self.method.moment_depth == "key" else 0.0
                rows.append((earth.passive._replace(y=level), counted))
        return summed(f"{combination.name}, {pattern.name}", rows)


class Earth:
    """The characteristic thrusts that follow from one set of design soil strengths.

    `sliding` reaches the bottom of any key; `turning` reaches as deep as the method says for moments.
    """

    def __init__(self, statics: Statics, combination: Combination) -> None:
        self._statics, self._combination = statics, combination
        section, site, settings, method = statics.section, statics.site, statics.settings, statics.method
        self.working = w = Working()
        self.soil = DesignSoil(section, site, settings, combination, w)
        if combination.k_h:
            w.heading("Seismic coefficients")
            w.state("Horizontal seismic coefficient, αS/r", "k_h", combination.k_h, "", "EN 1998-5 (7.1)")
            w.state("Vertical seismic coefficient, downwards", "k_v", combination.k_v, "", "EN 1998-5 (7.2)")
        back = wall_back(section, site, settings, statics.bare_back)
        bottom = back.facets[-1].bottom
        fill = Backfill(back, site, settings, self.soil, combination.at_rest, w)
        thrusts = self._all_thrusts(fill, back.x if statics.bare_back else min(back.x, statics.width))
        others = statics.line_pushes + self._inertia()
        self.sliding = self._down_to(thrusts, bottom) + front_water(site, settings, bottom) + others
        self.turning = self.sliding
        w.heading("The resultant of each pressure")
        for action in self.sliding:
            if action.pieces:
                record_resultant(w, action.force, action.pieces)
        if bottom < 0 and (
            method.moment_depth == "base" or not method.passive_resistance or settings.base_is_held
        ):
            self.turning = self._down_to(thrusts, 0.0) + front_water(site, settings, 0.0) + others
            w.heading("For moments, the part of each thrust above the base's underside")
            for action in self.turning:
                if action.pieces:
                    record_resultant(w, action.force, action.pieces)
        self.passive: Force | None = None
        self.on_key: Sequence[Piece] | None = None  # worked when the key is designed
        self.pressures = [_pressure(action) for action in self.sliding if action.pieces]
        if method.passive_resistance and site.excavated_level / 1000 > bottom:
            w.heading("Passive pressure in front")
            pieces = passive_pressure(
                w, site, settings, self.soil, combination, site.excavated_level / 1000, bottom
            )
            force, moment = resultant(pieces)
            if force > 0:
                self.passive = Force(PASSIVE, -force, 0.0, 0.0, moment / force)
                w.state("Level of the passive force", "y_p", self.passive.y, "m")
                self.pressures.append(Pressure(PASSIVE, "front", pieces))

    @cached_property
    def stem_thrusts(self) -> list[Thrust]:
        statics = self._statics
        back = stem_back(statics.section, statics.site, statics.settings, statics.bare_back)
        fill = Backfill(
            back, statics.site, statics.settings, self.soil, self._combination.at_rest, self.working
        )
        thrusts = self._all_thrusts(fill, statics.section.rear[-1][0] / 1000)
        for rolled in () if self._combination.k_h else compaction_thrust(fill):
            self.pressures.append(
                Pressure("Compaction, on the stem", "behind", [p.piece for p in rolled.pushes])
            )
            thrusts = [*thrusts, rolled]
        return thrusts

    @cached_property
    def stem(self) -> list[Action]:
        """The loads across the stem. Soil in front, and water there that is only assumed, are left out."""
        statics, k_h = self._statics, self._combination.k_h
        section, settings, weights = statics.section, statics.settings, statics.weights
        foot = section.base_thickness / 1000
        loads = self._down_to(self.stem_thrusts, foot) + statics.line_pushes
        if settings.loads.line and settings.stem_material == "reinforced":
            loads += eccentric_loads(section, settings)
        if settings.ground.front_water_level is not None:
            loads += front_water(statics.site, settings, foot)
        if k_h:
            riding = earthquake.as_one(weights.backfill, "Fill over the heel")
            riding += weights.surcharges + weights.line_loads
            loads += earthquake.stem_inertia(section, settings, riding, k_h) + self._suction
        return loads

    @cached_property
    def stem_prop_forces(self) -> list[float]:
        assert self._statics.prop_level is not None
        return prop_forces(self.working, self._statics.section, self._statics.prop_level, self.stem)

    @cached_property
    def easings(self) -> list[tuple[str, ...]]:
        """The loads that steady a propped wall by loading its prop: against sliding, then overturning."""
        level = self._statics.prop_level
        # In an earthquake each load has its one, quasi-permanent, value.
        if level is None or self._statics.method.prop_force != "pinned" or self._combination.k_h:
            return []
        on_prop = {
            load.force.name: force for load, force in zip(self.stem, self.stem_prop_forces, strict=True)
        }
        pushes = {action.force.name: action.force.horizontal for action in self.sliding}
        moments = {action.force.name: -action.force.moment for action in self.turning}
        names = [
            load.force.name for load in self.stem if load.sense == "drives" and load.force.name != COMPACTION
        ]
        sliding = tuple(name for name in names if pushes.get(name, 0.0) < on_prop[name])
        turning = tuple(name for name in names if moments.get(name, 0.0) < on_prop[name] * level)
        return [eased for eased in dict.fromkeys((sliding, turning)) if eased]

    def _all_thrusts(self, fill: Backfill, beyond: float) -> list[Thrust]:
        section, loads = self._statics.section, self._statics.settings.loads
        thrusts = fill.thrusts
        if loads.line or loads.strip:
            thrusts = [*thrusts, *line_thrusts(fill, section, beyond), *strip_thrusts(fill, section, beyond)]
        if self._combination.k_h:
            rigid = self._statics.prop_level is not None or fill.back.theory == "at_rest"
            thrusts = [*thrusts, *earthquake.seismic_thrusts(fill, self._combination, rigid=rigid)]
        return thrusts

    def _down_to(self, thrusts: Sequence[Thrust], level: float) -> list[Action]:
        vertical = self._statics.method.vertical_thrust != "ignored"
        return [action for thrust in thrusts if (action := thrust.action(level, vertical=vertical))]

    @cached_property
    def _suction(self) -> list[Action]:
        statics = self._statics
        return earthquake.front_suction(self.working, statics.site, statics.settings, self._combination)

    def _inertia(self) -> list[Action]:
        if not self._combination.k_h:
            return []
        weights = self._statics.weights
        shaken = [*weights.concrete, *weights.backfill, *weights.surcharges, *weights.line_loads]
        return earthquake.inertia(shaken, self._combination.k_h) + self._suction


def _pressure(action: Action) -> Pressure:
    if action.sense == "resists":
        return Pressure(action.force.name, "front", [(a, b, -p, -q) for a, b, p, q in action.pieces])
    return Pressure(action.force.name, "behind", action.pieces)


def passive_factor(combination: Combination) -> float:
    """For moments and bearing. A factor of safety belongs to the sliding check alone."""
    return combination.permanent_favourable / (1 if combination.safety_factors else combination.passive)
