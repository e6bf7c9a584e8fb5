"""The states that a wall must stand, and how far its footing can fix the foot of a propped stem."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from rw_bim.core.ground.ground_loads import is_on_stem
from rw_bim.core.stability.base_pressure import off_centre
from rw_bim.core.stability.bearing import bearing_checks
from rw_bim.core.stability.rigid_body import overturning_checks
from rw_bim.core.statics import Statics, passive_factor
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Section
from rw_bim.standards.combinations import renamed

_FULLY_USED = 0.95  # the utilisation of the ground at which the footing is taken to turn
_FURTHEST_OUT = 0.4  # of the base's width, from its centre, that the resultant may lie when it does
_FINE = 2**-12
_GOLDEN = (math.sqrt(5) - 1) / 2


def statics_of(section: Section, settings: Settings) -> Statics:
    statics, method = _with_fixity(Statics(section, settings)), settings.method
    if drained := _water_low(statics):
        stage = _with_fixity(_stage(section, drained, "water low"))
        if _worst_bearing(stage) > 1.005 * _worst_bearing(statics):
            stage.combinations = replace(stage.combinations, slip=())
            statics.further.append(stage)
    if statics.props and settings.backfill_before_props:
        statics.further.append(_stage(section, _before_props(section, settings), "before the props"))
    if statics.props and method.prop_force == "centred" and method.stem_foot == "fixed":
        # The stem is then in an equilibrium of its own, which the base must stand too.
        fixed = settings.model_copy(update={"method": method.model_copy(update={"prop_force": "pinned"})})
        statics.further.append(_stage(section, fixed, "foot fixed"))
    return statics


def _with_fixity(statics: Statics) -> Statics:
    if (
        statics.props
        and statics.fixity
        and statics.method.stem_foot == "auto"
        and not statics.settings.on_slab
    ):

        @cache
        def strain(fixity: float) -> float:
            statics.fixity = fixity
            return _strain(statics)

        statics.fixity = _greatest(strain)
    return statics


def _water_low(statics: Statics) -> Settings | None:
    """Water behind may fall to that in front, and no longer lift the base or push a leaning wall upright."""
    settings, front = statics.settings, statics.settings.ground.front_water_level
    if settings.on_slab or settings.method.load_cases == "all_loads":
        return None
    if (statics.site.water_level or 0) <= max(front or 0, 0):
        return None
    return settings.model_copy(update={"ground": settings.ground.model_copy(update={"water_level": front})})


def _worst_bearing(statics: Statics) -> float:
    return max(check.severity for check in bearing_checks(statics))


def _stage(section: Section, settings: Settings, name: str) -> Statics:
    stage = Statics(section, settings)
    stage.combinations = renamed(stage.combinations, name)
    return stage


def _before_props(section: Section, settings: Settings) -> Settings:
    """No earthquake comes in that short time, and the building is not there to hold the stem down."""
    lines = tuple(
        load.model_copy(update={"permanent": 0, "variable": 0}) if is_on_stem(load, section) else load
        for load in settings.loads.line
    )
    changes = {
        "prop_height": None,
        "loads": settings.loads.model_copy(update={"line": lines}),
        "seismic": settings.seismic.model_copy(update={"acceleration": 0}),
    }
    return settings.model_copy(update=changes)


def _strain(statics: Statics) -> float:
    """Above 1 where the footing would turn. It is finite, so that a search can find its way back."""
    checks = [*bearing_checks(statics), *overturning_checks(statics)]
    cases = [
        statics.load_case(statics.weights.bearing, each, pattern, passive_factor(each))
        for each in statics.combinations.members
        for pattern in statics.patterns(each, heavy_only=statics.combinations.members_weigh_heavy)
    ]
    cases += [check.load_case for check in checks if check.load_case and check.id == "bearing"]
    furthest = min(max(off_centre(case, statics.width) for case in cases), 1e3)
    used = max(check.severity for check in checks)
    return max(used / _FULLY_USED if used < 1e3 else 1e3 + furthest, furthest / _FURTHEST_OUT)


def _greatest(strain: Callable[[float], float]) -> float:
    """The greatest fixity whose strain is at most 1, or else the one whose strain is least."""
    if strain(1.0) <= 1:
        return 1.0
    low, high = 0.0, 1.0
    if (free := strain(0.0)) > 1:
        if strain(0.005) >= free:
            return 0.0
        low = _least(strain)
        if strain(low) > 1:
            return low
    return _crossing(strain, low, high)


def _crossing(strain: Callable[[float], float], low: float, high: float) -> float:
    """The fixity just short of a strain of 1, by false position with the Illinois step."""
    under, over, side = strain(low) - 1, strain(high) - 1, 0
    while high - low > _FINE:
        share = under / (under - over) if over < 1 else 0.5  # far out, the strain is no guide
        middle = min(max(low + share * (high - low), low + _FINE / 2), high - _FINE / 2)
        if (excess := strain(middle) - 1) <= 0:
            low, under, over, side = middle, excess, over / (2 if side < 0 else 1), -1
        else:
            high, over, under, side = middle, excess, under / (2 if side > 0 else 1), 1
    return low


def _least(strain: Callable[[float], float]) -> float:
    """By golden section; it stops at the first fixity that will do."""
    low, high = 0.0, 1.0
    left, right = high - _GOLDEN, _GOLDEN
    at_left, at_right = strain(left), strain(right)
    while high - low > 1e-3 and min(at_left, at_right) > 1:
        if at_left <= at_right:
            high, right, at_right = right, left, at_left
            at_left = strain(left := high - _GOLDEN * (high - low))
        else:
            low, left, at_left = left, right, at_right
            at_right = strain(right := low + _GOLDEN * (high - low))
    return 1.0 if high == 1 and at_right > 1 else left if at_left <= at_right else right
