"""Verdicts on trial sections, each at the least cost: stability, then members, then the slip search."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from rw_bim.core.analysis import Analysis
from rw_bim.core.check import is_stable
from rw_bim.core.members.base_forces import base_members
from rw_bim.core.members.covers import covers_for
from rw_bim.core.segment import design
from rw_bim.core.stability.checks import footing_checks
from rw_bim.core.stability.fixity import statics_of
from rw_bim.model.errors import SettingError, UnsupportedError
from rw_bim.model.project.settings import Settings
from rw_bim.model.reinforcement import Reinforcement
from rw_bim.model.results import Check, governing_check
from rw_bim.model.section import Section
from rw_bim.sizing.known_circles import KnownCircles
from rw_bim.sizing.shape import lowered

_FAR_OUT = 50  # stands for the utilisation of a check that has none


class Verdict(NamedTuple):
    """`failing` names the parts that fail: stem, base or ground."""

    governing: Check | None
    failing: frozenset[str]
    bars: Reinforcement | None = None

    @classmethod
    def of(cls, checks: Sequence[Check], bars: Reinforcement | None = None) -> "Verdict":
        return cls(governing_check(checks), frozenset(part_of(c) for c in checks if not c.passed), bars)

    @property
    def severity(self) -> float:
        return self.governing.severity if self.governing else math.inf


NOT_A_WALL = Verdict(None, frozenset({"ground"}))


def part_of(check: Check) -> str:
    """The part whose size decides a check. The stem's bars are anchored in the base."""
    member, dot, kind = check.id.partition(".")
    if not dot or (kind == "bending" and check.effect is None):  # no ground pressure balances the loads
        return "ground"
    return "stem" if member == "stem" and kind != "anchorage" else "base"


class TrialChecker:
    """In each method, `depth` is how much lower the underside lies than the one that `settings` is for."""

    def __init__(self, settings: Settings) -> None:
        self.slip = KnownCircles()
        self._checks_slip = settings.method.global_stability
        method = settings.method.model_copy(update={"global_stability": False})
        self._settings = {0.0: settings.model_copy(update={"method": method})}

    def settings(self, depth: float) -> Settings:
        if depth not in self._settings:
            self._settings[depth] = lowered(self._settings[0], depth)
        return self._settings[depth]

    def may_stand(self, section: Section, depth: float) -> bool:
        """False only where the wall as a whole is seen to fail, whatever its bars."""
        settings = self.settings(depth)
        if not is_stable(section, settings):
            return False
        if settings.base_soil.allowable_pressure:
            # Bearing is then checked without load factors, and with them the resultant may leave the base.
            covers = covers_for(section, settings, either_side=False)
            if any(member.unbalanced for member in base_members(statics_of(section, settings), covers)):
                return False
        return not (self.slip and self.slip.rejects(statics_of(section, settings)))

    def instability(self, section: Section, depth: float) -> float:
        """The sum of all utilisation above 1 in sliding, overturning, flotation and bearing."""
        try:
            statics = statics_of(section, self.settings(depth))
            checks = list(footing_checks(statics))
        except (SettingError, UnsupportedError):
            return math.inf
        return sum(min(check.severity, _FAR_OUT) - 1 for check in checks if not check.passed)

    def members(self, sections: Sequence[Section], depth: float) -> Verdict:
        """Every check but global stability, with one set of bars for these ends of a segment."""
        settings = self.settings(depth)
        try:
            cases, bars = design([Analysis(each, 0, "right", settings) for each in sections], settings)
        except (SettingError, UnsupportedError):
            return NOT_A_WALL
        return Verdict.of([check for case in cases for check in case.checks], bars)

    def with_slip(self, verdict: Verdict, sections: Sequence[Section], depth: float) -> Verdict:
        """A verdict of `members`, completed."""
        if not self._checks_slip or verdict.governing is None:
            return verdict
        checks = [c for each in sections for c in self.slip.checks(statics_of(each, self.settings(depth)))]
        whole = Verdict.of([verdict.governing, *checks])
        return Verdict(whole.governing, whole.failing | verdict.failing, verdict.bars)


def least(holds: Callable[[int], bool], low: int, high: int, guess: int) -> int | None:
    """The least number from `low` to `high` for which a test holds that holds for all above it.

    The steps double outwards from `guess`, so a good guess costs two tests.
    """
    if low > high:
        return None
    bad, good, step = low - 1, min(max(guess, low), high), 1
    if holds(good):
        while good > low and holds(probe := max(good - step, low)):
            good, step = probe, 2 * step
        bad = probe if good > low else bad
    else:
        while good < high:
            bad, good, step = good, min(good + step, high), 2 * step
            if holds(good):
                break
        else:
            return None
    while good - bad > 1:
        middle = (good + bad) // 2
        bad, good = (bad, middle) if holds(middle) else (middle, good)
    return good
