"""A failing wall under trial changes, and the search for the least of them that passes."""

import math
from collections.abc import Callable, Mapping

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Section
from rw_bim.sizing.changes import BASE, CHANGES, STEM, Change
from rw_bim.sizing.shape import STEP, Shape, lowered
from rw_bim.sizing.trial_checks import NOT_A_WALL, TrialChecker, Verdict, least

Plan = Mapping[Change, int]  # steps of 50 mm
Ends = tuple[tuple[Section, ...], ...]  # of each failing segment, the tallest first

_MOST_CHANGES = 5


class Trials:
    """The failing segments, each changed by the same amounts."""

    def __init__(self, ends: Ends, settings: Settings) -> None:
        self.checker, self._settings = TrialChecker(settings), settings
        self._shapes = [[Shape.of(section) for section in own] for own in ends]
        self._tallest = self._shapes[0][0]
        self._members: dict[frozenset[tuple[Change, int]], Verdict] = {}
        self._verdicts: dict[frozenset[tuple[Change, int]], Verdict] = {}

    def words(self, plan: Plan) -> str:
        parts, shape = [], self._tallest
        for change in _in_order(plan):
            before, shape = shape, change.apply(shape, plan[change] * STEP)
            parts.append(change.words(before, shape) + (self._new_datum(plan) if change is BASE else ""))
        return " and ".join([", ".join(parts[:-1]), parts[-1]]) if len(parts) > 1 else parts[0]

    def outcome(self, plan: Plan) -> tuple[Section, Settings]:
        """The tallest section once it is changed, and the settings that go with its new underside."""
        tallest = max(self._sections(plan)[0], key=lambda section: section.top)
        return tallest, lowered(self._settings, _depth(plan))

    def smallest_single(self, now: Verdict) -> Plan | None:
        # Nothing but its own thickness changes the forces in the stem.
        changes = (STEM,) if "stem" in now.failing else CHANGES if "ground" in now.failing else CHANGES[::-1]
        return self._smallest({}, changes, lambda change, high: self._mending(change, high, now))

    def together(self, now: Verdict) -> Plan | None:
        """The stem first, then what makes the wall stand, then the base, which must carry the rest."""
        plan: Plan = {}
        failing = now.failing
        for _ in range(_MOST_CHANGES):
            if (further := self._further(plan, failing)) is None:
                return None
            plan, failing = further, self.verdict(further).failing
            if not failing:
                return plan
        return None

    def most_helpful(self, now: Verdict) -> Plan:
        """Of one generous change of each kind, that which leaves the lowest utilisation."""
        slips = now.governing is not None and now.governing.id == "global"
        plans = [{change: self._generous(change)} for change in CHANGES if self._generous(change)]
        return min(plans, key=lambda plan: self.verdict(plan, always_slip=slips).severity, default={})

    def added_area(self, plan: Plan) -> float:
        return sum(change.area_rate(self._tallest) * steps * STEP for change, steps in plan.items())

    def verdict(self, plan: Plan, *, always_slip: bool = False) -> Verdict:
        """Global stability is left out where something else fails."""
        key, members = frozenset(plan.items()), self._without_slip(plan)
        if members.governing is None or (members.failing and not always_slip):
            return members
        if key not in self._verdicts:
            sections = [section for own in self._sections(plan) for section in own]
            self._verdicts[key] = self.checker.with_slip(members, sections, _depth(plan))
        return self._verdicts[key]

    def _new_datum(self, plan: Plan) -> str:
        """Water and layers stay where they are, but are typed from the base's underside."""
        ground, depth = self._settings.ground, _depth(plan)
        is_wet = ground.water_level is not None or ground.front_water_level is not None
        edits = [f"the water levels {depth:.0f} mm more"] * is_wet
        edits += [f"the depths of base_soil.layers {depth:.0f} mm less"] * bool(
            self._settings.base_soil.layers
        )
        return f" (which makes {' and '.join(edits)})" if edits else ""

    def _further(self, plan: Plan, failing: frozenset[str]) -> Plan | None:
        if "ground" in failing and "stem" not in failing:
            return self._smallest(plan, CHANGES, lambda change, high: self._standing(plan, change, high))
        change = STEM if "stem" in failing else BASE
        low, high = self._room(change, plan)

        def mends(steps: int) -> bool:
            return change.name not in self._without_slip({**plan, change: steps}).failing

        steps = least(mends, low, high, low)
        return {**plan, change: steps} if steps else None

    def _smallest(
        self, plan: Plan, changes: tuple[Change, ...], needed: Callable[[Change, int], int | None]
    ) -> Plan | None:
        """A later change is tried only as far as it would add less concrete than the best so far."""
        best, area = None, math.inf
        for change in changes:
            rate, done = change.area_rate(self._tallest) * STEP, plan.get(change, 0)
            high = self._room(change, plan)[1]
            if best and rate:
                high = min(high, done + math.ceil(area / rate) - 1)
            if steps := needed(change, high):
                best, area = {**plan, change: steps}, (steps - done) * rate
        return best

    def _mending(self, change: Change, high: int, now: Verdict) -> int | None:
        low: int | None = self._room(change, {})[0]
        if "ground" in now.failing:
            low = self._standing({}, change, high)
        if low is None or low > high:
            return None
        if not self.verdict({change: low}).failing:
            return low
        failing = self.verdict({change: low}).failing
        if failing == {change.name}:
            steps = least(
                lambda n: change.name not in self._without_slip({change: n}).failing, low, high, low
            )
        elif failing == {"ground"} or (failing == {"base"} and change.name == "toe"):
            # A circle that the sieve did not know; or a heel that a longer toe may relieve.
            steps = self._standing({}, change, high) if "ground" in failing else high
            if not steps or self.verdict({change: steps}).failing:
                return None
            if "base" in failing:
                steps = least(lambda n: not self._without_slip({change: n}).failing, low, steps, steps)
        else:
            return None
        return steps if steps and not self.verdict({change: steps}).failing else None

    def _standing(self, plan: Plan, change: Change, high: int) -> int | None:
        def stands(steps: int) -> bool:
            trial = {**plan, change: steps}
            ends = [section for own in self._sections(trial) for section in own]
            return bool(ends) and all(self.checker.may_stand(section, _depth(trial)) for section in ends)

        low, most = self._room(change, plan)
        if high < most:
            return least(stands, low, high, high)
        return least(stands, low, high, low + 3)

    def _room(self, change: Change, plan: Plan) -> tuple[int, int]:
        """The fewest steps that are more than the plan's, and the most that the limits allow."""
        done = plan.get(change, 0)
        shapes = [_changed(shape, plan) for own in self._shapes for shape in own]
        room = min(change.room(shape, self._settings, done * STEP) for shape in shapes)
        return done + max(change.smallest(shape) for shape in shapes) // STEP, done + int(room // STEP)

    def _generous(self, change: Change) -> int:
        height = self._tallest.front[-1][1]
        low, high = self._room(change, {})
        steps = round(height / (10 if change in (STEM, BASE) else 4) / STEP)
        return min(max(steps, low), high) if low <= high else 0

    def _sections(self, plan: Plan) -> list[list[Section]]:
        try:
            return [[_changed(shape, plan).section() for shape in own] for own in self._shapes]
        except UnsupportedError:
            return []

    def _without_slip(self, plan: Plan) -> Verdict:
        key = frozenset(plan.items())
        if key not in self._members:
            verdicts = [self.checker.members(own, _depth(plan)) for own in self._sections(plan)]
            checks = [verdict.governing for verdict in verdicts if verdict.governing]
            self._members[key] = NOT_A_WALL
            if verdicts and len(checks) == len(verdicts):
                failing = frozenset().union(*(verdict.failing for verdict in verdicts))
                self._members[key] = Verdict(Verdict.of(checks).governing, failing)
        return self._members[key]


def _in_order(plan: Plan) -> list[Change]:
    """The key last, as it takes its place and thickness from the rest."""
    return sorted(plan, key=lambda change: (change.name == "key", change.name != "stem", change.name))


def _changed(shape: Shape, plan: Plan) -> Shape:
    for change in _in_order(plan):
        shape = change.apply(shape, plan[change] * STEP)
    return shape


def _depth(plan: Plan) -> float:
    return plan.get(BASE, 0) * STEP
