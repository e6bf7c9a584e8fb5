"""What the checks cannot settle, and the user can."""

import math
from collections.abc import Iterator, Sequence

from rw_bim.core.members.openings import BESIDE
from rw_bim.model.project.settings import Settings
from rw_bim.model.results import Case, Check
from rw_bim.standards import standard_for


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
        if settings.base_held and settings.ground.excavation and case.site.excavated_level < 0:
            return (
                f"the excavation reaches {-case.site.excavated_level:.0f} mm below the underside, so no slab "
                "can hold the base. Write base_held = false, or a smaller ground.excavation, for this wall"
            )
        for check in case.checks:
            if check.circle and check.note and _may_fail_further_out(case, check):
                return (
                    f"{check.note}. A larger circle may fail; once the slope is known to stand, "
                    "write method.global_stability = false for this wall"
                )
    return ""


def other_readings(settings: Settings) -> Iterator[tuple[Settings, str]]:
    """What else the input may have to mean, each with the question to put if the wall then fails."""
    for key, value in standard_for(settings).demanded_instead(settings).items():
        question = (
            f'it fails with {key} = "{value}", which its national annex demands. Write that, or another annex'
        )
        yield settings.model_copy(update={key: value}), question
    if any(load.offset == 0 for load in settings.loads.line):
        lines = tuple(
            load.model_copy(update={"offset": -0.01}) if load.offset == 0 else load
            for load in settings.loads.line
        )
        question = (
            "it fails if the line load at offset 0 stands on the stem. Write loads.line.offset = 1 for the "
            "ground, or -1 for the stem"
        )
        yield (
            settings.model_copy(update={"loads": settings.loads.model_copy(update={"line": lines})}),
            question,
        )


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
