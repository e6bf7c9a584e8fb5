"""What the checks cannot settle, and the user can."""

import math
from collections.abc import Sequence

from rw_bim.core.members.openings import BESIDE
from rw_bim.model.project.settings import Settings
from rw_bim.model.results import Case, Check


def doubt(settings: Settings, cases: Sequence[Case]) -> str:
    """Why a wall that fails no other check gets no verdict, with the line to write."""
    failed = [check for case in cases for check in case.checks if not check.passed]
    if failed:
        if settings.loads.on_openings is None and all(check.where.startswith(BESIDE) for check in failed):
            return (
                f"it passes only if no soil presses on its openings: otherwise the stem fails in shear "
                f"{failed[0].where}. Write loads.on_openings = false or true for this wall"
            )
        return ""
    for case in cases:
        for check in case.checks:
            if check.circle and check.note and _may_fail_further_out(case, check):
                return (
                    f"{check.note}. A larger circle may fail; once the slope is known to stand, "
                    "write method.global_stability = false for this wall"
                )
    return ""


def _may_fail_further_out(case: Case, check: Check) -> bool:
    """Ever larger circles tend to the endless slope, in the weakest soil that they reach."""
    site = case.site
    combination = next(
        each.combination for each in case.situations if each.combination.name == check.combination
    )
    weakest = min(stratum.friction_angle for stratum in (*site.retained_strata, *site.base_strata))
    friction = (
        math.tan(math.radians(weakest)) / combination.friction / combination.permanent / combination.slip
    )
    seeping = 0.5 if site.water_level is not None else 1.0
    shaken = math.degrees(math.atan(combination.k_h))
    slopes = ((site.slope, 1.0), (site.front_slope, seeping))
    return check.where == "undrained" or any(
        slope and math.tan(math.radians(slope + shaken)) > share * friction for slope, share in slopes
    )
