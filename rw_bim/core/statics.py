"""One statics for every standard: the forces on a section under any combination."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from operator import mul

from rw_bim.core.actions import LIGHT, Action, Pattern, factor, loose_loads, patterns, subsets, summed
from rw_bim.core.beam import Part
from rw_bim.core.earth import Earth, WallInGround
from rw_bim.core.ground.local_loads import COMPACTION
from rw_bim.core.ground.weights import SURCHARGE
from rw_bim.model.forces import Combination, Force, LoadCase, Situation
from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Section
from rw_bim.standards import standard_for

PROP = "Prop"
_HAIR = 1e-6

OFF_CENTRE = Formula(
    "Moment about the centre of the base, with the foot fixed", "M_c", "V * B / 2 - M", "kNm/m"
)
SHED = Formula("Moment that the foot gives up", "Delta_M", "(1 - f) * M_c / k", "kNm/m")

Rows = list[tuple[Force, float]]


class Statics(WallInGround):
    """Made by `stability.fixity.statics_of`, which finds the fixity."""

    def __init__(self, section: Section, settings: Settings) -> None:
        super().__init__(section, settings)
        self.standard = standard_for(settings)
        self.combinations = self.standard.combinations(settings)
        # Of a propped wall: the share that the footing takes of the moment that a fixed foot would give it.
        self.fixity = 0.0 if self.method.prop_force == "centred" else 1.0
        self.further: list[Statics] = []  # other states of the same wall, which it must stand too
        self._earths: dict[tuple[object, ...], Earth] = {}
        self._used: dict[str, tuple[Combination, Earth]] = {}
        # What the fixity does not change is kept, as the search for it asks for the same again and again.
        # Each entry holds what its key identifies, so that no other object can take that identity.
        self._unpropped: dict[tuple[int, int, Pattern, bool], tuple[LoadCase, object]] = {}
        self._fixed: dict[tuple[int, Pattern], tuple[list[float], object]] = {}

    @property
    def stages(self) -> list["Statics"]:
        return [self, *self.further]

    def earth(self, combination: Combination) -> Earth:
        """Combinations that factor the soil alike share its pressures."""
        c = combination
        if (used := self._used.get(c.name)) and used[0] is c:
            return used[1]
        key = (c.friction, c.cohesion, c.interface, c.at_rest, c.k_h, c.k_v)
        if key not in self._earths:
            self._earths[key] = Earth(self, combination)
        earth = self._earths[key]
        self._used.setdefault(combination.name, (combination, earth))
        return earth

    def situations(self) -> tuple[Situation, ...]:
        """Of the combinations that have been used."""
        own = tuple(
            Situation(
                each,
                earth.working,
                earth.pressures,
                (*earth.wedges.wedges, *filter(None, [earth.stem_wedges.get(name)])),
            )
            for name, (each, earth) in self._used.items()
        )
        # A stage on the same props, in the same ground, has the same pressures.
        others = (each for each in self.further if (each.props, each.site) != (self.props, self.site))
        return own + tuple(each for stage in others for each in stage.situations())

    @cached_property
    def sources(self) -> list[str]:
        """The loads on the retained ground, as a pattern names them for the wedges."""
        return [load.name for load in self.ground_loads]

    def patterns(self, combination: Combination, *, heavy_only: bool = False) -> list[Pattern]:
        """Those for bearing and for the base's members."""
        actions, all_loads = (*self.weights.bearing, *self.line_pushes), self.method.load_cases == "all_loads"
        plain = patterns(actions, combination, self.sources, all_loads=all_loads, heavy_only=heavy_only)
        plain = [each for each in plain if self.is_distinct(each, combination)]
        if all_loads:
            return plain
        eased = [each._replace(eased=names) for names in self.earth(combination).easings for each in plain]
        # A surcharge that does not push is not there to weigh either.
        backwards = (
            each._replace(backwards=True)
            for each in plain
            if each.theory != "wedges" and not any(name.startswith(SURCHARGE) for name in each.present)
        )
        return [*plain, *eased, *(each for each in backwards if self._leans_back(combination, each))]

    def _leans_back(self, combination: Combination, pattern: Pattern) -> bool:
        """Whether the thrust is a help to the base. In an earthquake each load has its one value."""
        if combination.k_h:
            return False
        case = self.load_case(self.weights.bearing, combination, pattern, 0.0)
        centre = (self.width + case.undermined) / 2
        return case.horizontal < -_HAIR or case.moment - case.vertical * centre > _HAIR

    def backward_patterns(self, combination: Combination) -> list[Pattern]:
        """For sliding and overturning towards the soil, if a load or the water in front acts that way."""
        against = [action for action in self.earth(combination).sliding if action.sense == "resists"]
        present = tuple(action.force.name for action in loose_loads(against))
        return [Pattern(False, present, backwards=True)] if against else []

    def light_patterns(self, combination: Combination) -> list[Pattern]:
        """Those for sliding and overturning."""
        by_wedges = (Pattern(False, present, (), "wedges") for present in subsets(self.sources))
        plain = [LIGHT, *(each for each in by_wedges if self.is_distinct(each, combination))]
        return plain + [
            each._replace(eased=eased) for eased in self.earth(combination).easings for each in plain
        ]

    def is_distinct(self, pattern: Pattern, combination: Combination) -> bool:
        """Wedges need a load, and a load whose two factors are one needs no second pattern."""
        if pattern.theory != "wedges":
            return True
        factors = [
            (
                load.factor(combination, unfavourable=load.name in pattern.present),
                load.factor(combination, unfavourable=True),
                load.name,
            )
            for load in self.ground_loads
        ]
        repeats = any(own == most and name not in pattern.present for own, most, name in factors)
        return not repeats and any(own for own, _, _ in factors)

    def rows(self, actions: Iterable[Action], combination: Combination, pattern: Pattern) -> Rows:
        return [
            (action.force, share) for action in actions if (share := factor(action, combination, pattern))
        ]

    def unpropped(
        self, weights: Sequence[Action], combination: Combination, pattern: Pattern, *, sliding: bool = False
    ) -> LoadCase:
        """The weights and the thrusts, down to the depth for sliding or to that for moments."""
        key = (id(weights), id(combination), pattern, sliding)
        if key not in self._unpropped:
            case = self._sum_unpropped(weights, combination, pattern, sliding)
            self._unpropped[key] = case, (weights, combination)
        return self._unpropped[key][0]

    def _sum_unpropped(
        self, weights: Sequence[Action], combination: Combination, pattern: Pattern, sliding: bool
    ) -> LoadCase:
        earth, wedge = self.earth(combination), None
        rows = self.rows((*weights, *(earth.sliding if sliding else earth.turning)), combination, pattern)
        if pattern.theory == "wedges":
            level = earth.bottom if sliding else earth.turning_level
            thrust, wedge = earth.of_loads(combination, pattern.present, level)
            rows.append((thrust.force, combination.permanent))
        case = summed(f"{combination.name}, {pattern.name}", rows)
        lost = self.undermined(combination)
        return case._replace(undermined=lost, wedge=wedge) if lost or wedge else case

    def undermined(self, combination: Combination) -> float:
        """A cut at the toe that goes below the underside ravels back at the soil's design angle."""
        depth = -self.site.excavated_level / 1000
        if depth <= 0 or self.settings.base_is_held:
            return 0.0
        strata = zip(self.site.base_strata, self.earth(combination).soil.base, strict=True)
        phi = min(strength.phi for stratum, strength in strata if stratum.top > self.site.excavated_level)
        return min(depth / math.tan(math.radians(phi)), self.width)

    def stem_loads(self, combination: Combination, pattern: Pattern) -> list[tuple[Action, float]]:
        """The lasting loads across the stem, each with its factor."""
        earth = self.earth(combination)
        loads = [
            (load, factor(load, combination, pattern)) for load in earth.stem if load.force.name != COMPACTION
        ]
        if pattern.theory == "wedges":
            loads.append((earth.of_loads(combination, pattern.present, None)[0], combination.permanent))
        return loads

    def fixed_prop_forces(
        self, combination: Combination, loads: Iterable[tuple[Action, float]]
    ) -> list[float]:
        earth, forces = self.earth(combination), [0.0] * len(self.props)
        for load, share in loads:
            if share:
                forces = [
                    total + share * own for total, own in zip(forces, earth.prop_forces(load), strict=True)
                ]
        return forces

    def _fixed_under(self, combination: Combination, pattern: Pattern) -> list[float]:
        key = (id(combination), pattern)
        if key not in self._fixed:
            loads = self.stem_loads(combination, pattern)
            self._fixed[key] = self.fixed_prop_forces(combination, loads), combination
        return self._fixed[key][0]

    def shed_moment(self, combination: Combination, pattern: Pattern, w: Working | None = None) -> float:
        """What the stem's foot gives up of its fixing moment, in kNm/m, so that its footing can hold it."""
        assert self.beam
        pinned = self.method.stem_foot == "pinned"
        if self.fixity == 1 and not pinned:
            return 0.0
        fixed, shedding = self._fixed_under(combination, pattern), self.beam.shedding
        if pinned:
            return foot_moment(self.stem_loads(combination, pattern), self.beam.foot, self.props, fixed)
        free, w = self.unpropped(self.weights.bearing, combination, pattern), Working() if w is None else w
        off_centre = w(
            OFF_CENTRE, V=free.vertical, B=self.width, M=free.moment + sum(map(mul, fixed, self.props))
        )
        relief = w.state(
            "Moment of the props about the toe, for each unit given up",
            "k",
            sum(map(mul, shedding, self.props)),
        )
        wanted = w(SHED, f=self.fixity, M_c=off_centre, k=relief)
        # Giving way makes no prop pull, and gives the props no more than the whole thrust.
        least, most = -max(fixed[0], 0) / shedding[0], max(free.horizontal - sum(fixed), 0) / sum(shedding)
        shed = min(max(wanted, least), most)
        return shed if shed == wanted else w.state("As far as the props can follow", "Delta_M", shed, "kNm/m")

    def prop_forces(self, combination: Combination, pattern: Pattern) -> list[float]:
        """The design forces with which the props hold the wall."""
        if not self.beam:
            return []
        fixed, shed = self._fixed_under(combination, pattern), self.shed_moment(combination, pattern)
        return [force + shed * share for force, share in zip(fixed, self.beam.shedding, strict=True)]

    def propped(self, case: LoadCase, forces: Sequence[float]) -> LoadCase:
        rows = []
        for number, (level, force) in enumerate(zip(self.props, forces, strict=True), 1):
            name, x = f"{PROP} {number}" if forces[1:] else PROP, self.section.stem_faces(level * 1000)[0]
            rows.append((Force(name, -force, 0.0, x / 1000, level), 1.0))
        return _with(case, rows)

    def load_case(
        self, weights: Sequence[Action], combination: Combination, pattern: Pattern, passive: float
    ) -> LoadCase:
        """All forces for moments about the toe. `passive` is the factor on the passive resistance.

        No more passive resistance acts than there is thrust to meet, and its moment counts only when adverse.
        """
        earth = self.earth(combination)
        case = self.propped(
            self.unpropped(weights, combination, pattern), self.prop_forces(combination, pattern)
        )
        if earth.passive and not self.settings.base_is_held:
            counted = min(passive, case.horizontal / -earth.passive.horizontal)
            if counted > 0:
                level = min(earth.passive.y, 0.0) if self.method.moment_depth == "key" else 0.0
                return _with(case, [(earth.passive._replace(y=level), counted)])
        return case


def _with(case: LoadCase, rows: Rows) -> LoadCase:
    if not rows:
        return case
    name, own, horizontal, vertical, moment = case[:5]
    for force, share in rows:
        horizontal, moment = horizontal + share * force.horizontal, moment + share * force.moment
    return LoadCase(name, [*own, *rows], horizontal, vertical, moment, case.undermined, case.wedge)


def foot_moment(
    loads: Iterable[tuple[Action, float]], foot: float, props: Sequence[float], forces: Sequence[float]
) -> float:
    free = sum(Part("", share, load.pieces, load.points).at(foot)[1] for load, share in loads)
    return free - sum(force * (level - foot) for level, force in zip(props, forces, strict=True))


def passive_factor(combination: Combination) -> float:
    """For moments and bearing. A factor of safety belongs to the sliding check alone."""
    return combination.permanent_favourable / (1 if combination.safety_factors else combination.passive)
