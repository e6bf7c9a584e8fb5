"""What is known of a grid's points. Nothing is computed twice."""

import math
from typing import NamedTuple

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.project.sizing import CarbonRates, CostRates
from rw_bim.model.reinforcement import Reinforcement
from rw_bim.model.section import Section
from rw_bim.sizing.amounts import amounts
from rw_bim.sizing.grid import Grid, Point
from rw_bim.sizing.trial_checks import NOT_A_WALL, TrialChecker, Verdict, least

_MEMBERS_EFFORT = 5  # stability checks that take as long as choosing a section's bars


class Priced(NamedTuple):
    price: float
    steel: float  # its share of the price
    point: Point


class CheckedPoints:
    def __init__(self, grid: Grid, checker: TrialChecker, rates: CostRates | CarbonRates) -> None:
        self.grid, self.checker, self._rates = grid, checker, rates
        self._effort = 0
        self.passing: set[Priced] = set()  # every check but global stability
        self.thinnest_stem = grid.stems.start  # that has not been seen to fail
        self._sections: dict[Point, Section | None] = {}
        self._standing: dict[Point, bool] = {}
        self._verdicts: dict[Point, Verdict] = {}
        self._slipping: dict[Point, bool] = {}
        self._planes: dict[Point, tuple[float, float, float]] = {}

    @property
    def effort(self) -> float:
        """The work done, in plain stability checks, so that a search ends alike on every machine."""
        return self._effort * (1.6 if self.checker.settings(0).seismic.acceleration else 1)

    def stands(self, point: Point) -> bool:
        if point not in self._standing:
            self._effort += 2 if self.checker.slip else 1
            section = self._section(point)
            self._standing[point] = bool(
                section and self.checker.may_stand(section, self.grid.lowering(point))
            )
        return self._standing[point]

    def instability(self, point: Point) -> float:
        self._effort += 2
        section = self._section(point)
        return self.checker.instability(section, self.grid.lowering(point)) if section else math.inf

    def shortest_heel(self, point: Point, longest: int, guess: int) -> Point | None:
        heel = least(lambda n: self.stands(point._replace(heel=n)), self.grid.heels.start, longest, guess)
        return None if heel is None else point._replace(heel=heel)

    def relieved(self, point: Point, longest: int) -> Priced | None:
        """The point if it passes; or, where its toe fails, with the longer heel that relieves it."""

        def spares_toe(heel: int) -> bool:
            return not self._toe_governs(point._replace(heel=heel))

        if self.verdict(point).failing == {"base"} and self._toe_governs(point) and longest > point.heel:
            # The toe's utilisation falls no faster than this.
            is_hopeful = self.verdict(point).severity < (longest / max(point.heel, 1)) ** 4
            if is_hopeful and self.stands(point._replace(heel=longest)) and spares_toe(longest):
                point = point._replace(heel=least(spares_toe, point.heel + 1, longest, longest) or longest)
        return self.priced(point) if self.stands(point) else None

    def _toe_governs(self, point: Point) -> bool:
        worst = self.verdict(point).governing
        return worst is None or (not worst.passed and worst.id.startswith("toe."))

    def verdict(self, point: Point) -> Verdict:
        """Without global stability."""
        if point not in self._verdicts:
            self._effort += _MEMBERS_EFFORT
            section = self._section(point)
            verdict = self.checker.members([section], self.grid.lowering(point)) if section else NOT_A_WALL
            self._verdicts[point] = verdict
            if "stem" in verdict.failing and all(each.point.stem > point.stem for each in self.passing):
                self.thinnest_stem = max(self.thinnest_stem, point.stem + 1)
        return self._verdicts[point]

    def whole_verdict(self, point: Point) -> Verdict:
        section = self._section(point)
        if section is None:
            return NOT_A_WALL
        self._effort += 2 * _MEMBERS_EFFORT
        return self.checker.with_slip(self.verdict(point), [section], self.grid.lowering(point))

    def slips(self, point: Point) -> bool:
        """Of a point that passes every other check."""
        if point not in self._slipping:
            self._slipping[point] = bool(self.whole_verdict(point).failing)
        return self._slipping[point]

    def nearest_miss(self) -> Point | None:
        failing = (point for point, verdict in self._verdicts.items() if verdict.failing)
        return min(failing, key=lambda point: self._verdicts[point].severity, default=None)

    def doubt_all(self) -> None:
        """After a new slip circle has failed, what was thought to stand must be tried again."""
        self._standing = {
            point: False
            for point, stands in self._standing.items()
            if not stands or self._slipping.get(point)
        }
        self.passing.clear()

    def priced(self, point: Point) -> Priced | None:
        """None if it fails."""
        if self.verdict(point).failing or self._slipping.get(point):
            return None
        steel = self.steel_price(point)
        self.passing.add(priced := Priced(self.bare_price(point) + steel, steel, point))
        return priced

    def bare_price(self, point: Point) -> float:
        """Without steel."""
        return self._price(point, None)

    def steel_price(self, point: Point) -> float:
        bars = self.verdict(point).bars
        return self._price(point, bars) - self.bare_price(point) if bars else 0.0

    def affordable_heel(self, point: Point, bare_price: float) -> int:
        """The longest heel with which the point costs no more than this, a price straight in toe and heel."""
        if len(heels := self.grid.heels) == 1:
            return heels.start if self.bare_price(point._replace(heel=heels.start)) <= bare_price else -1
        origin = point._replace(toe=20, heel=20)
        if origin not in self._planes:
            corners = (origin, origin._replace(toe=21), origin._replace(heel=21))
            price, longer_toe, longer_heel = map(self.bare_price, corners)
            self._planes[origin] = price, longer_toe - price, longer_heel - price
        price, toe_rate, heel_rate = self._planes[origin]
        if not 0 < heel_rate < math.inf:
            return -1
        spare = bare_price - price - toe_rate * (point.toe - origin.toe)
        return min(origin.heel + math.floor(spare / heel_rate + 1e-6), self.grid.longest_heel(point))

    def _price(self, point: Point, bars: Reinforcement | None) -> float:
        section, settings = self._section(point), self.checker.settings(self.grid.lowering(point))
        return amounts(section, settings, bars).priced(self._rates) if section else math.inf

    def _section(self, point: Point) -> Section | None:
        if point not in self._sections:
            try:
                self._sections[point] = self.grid.shape(point).section()
            except UnsupportedError:
                self._sections[point] = None
        return self._sections[point]
