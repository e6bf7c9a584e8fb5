"""Global stability of many sections that differ little, as sizing tries them."""

from collections.abc import Iterable

from rw_bim.core.stability.checks import slip_checks
from rw_bim.core.stability.rigid_body import holding_forces
from rw_bim.core.stability.slip.check import BANK
from rw_bim.core.stability.slip.ground import wall_search
from rw_bim.core.statics import Statics
from rw_bim.model.results import Check


class KnownCircles:
    """Remembers where circles have failed, and looks there first. Only `checks` can pass a section."""

    def __init__(self) -> None:
        self._ends: dict[tuple[str, bool], tuple[float, float]] = {}  # in front of the toe, behind the heel

    def __bool__(self) -> bool:
        return bool(self._ends)

    def remember(self, checks: Iterable[Check], base_width: float) -> None:
        for check in checks:
            if check.circle and not check.passed and check.where != BANK:
                ends = (check.circle.exit[0] / 1000, (check.circle.entry[0] - base_width) / 1000)
                self._ends[check.combination, bool(check.where)] = ends

    def rejects(self, statics: Statics) -> bool:
        """Whether a circle like one that failed before fails here."""
        combinations = {combination.name: combination for combination in statics.combinations.slip}
        for (name, undrained), (exit_x, behind) in self._ends.items():
            if not (combination := combinations.get(name)):  # of the stage before the props
                continue
            held = holding_forces(statics, combination)
            search = wall_search(
                statics.section, statics.site, statics.settings, combination, held, undrained=undrained
            )
            required = combination.permanent * combination.slip
            if search.finds_below(required, exit_x, statics.width + behind):
                return True
        return False

    def checks(self, statics: Statics) -> list[Check]:
        checks = list(slip_checks(statics))
        self.remember(checks, statics.section.base_width)
        return checks
