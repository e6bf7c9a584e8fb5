"""Which check is made under which combination of partial factors."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from rw_bim.model.forces import Combination
from rw_bim.model.project.method import Factors, Method
from rw_bim.model.project.settings import Settings

FactorSet = Mapping[str, float]  # by the names of Combination's fields


@dataclass(frozen=True)
class Combinations:
    sliding: tuple[Combination, ...]
    overturning: tuple[Combination, ...]
    bearing: tuple[Combination, ...]  # against a computed or a given ultimate resistance
    allowable: tuple[Combination, ...]  # against a given allowable pressure
    slip: tuple[Combination, ...]
    flotation: Combination
    members: tuple[Combination, ...]
    service: Combination | None = None
    equilibrium: Combination | None = None  # the one of `overturning` that is for loss of equilibrium alone
    members_weigh_heavy: bool = False  # the base is designed with its weights unfavourable only


def given_factors(settings: Settings) -> Factors | None:
    """None for most walls, which is quicker to look up in a cache."""
    return settings.factors if "factors" in settings.model_fields_set else None


def overridden(name: str, factors: FactorSet, given: Factors | None) -> dict[str, float]:
    """A set of factors, with what the user gives in the table of its name."""
    return {**factors, **(getattr(given, name).model_dump(exclude_none=True) if given else {})}


def combination(name: str, clause: str, factors: FactorSet) -> Combination:
    """Structural actions take the factors of the others, unless they have their own."""
    structural = {
        "structural_permanent": factors.get("permanent", 1.0),
        "structural_variable": factors.get("variable", 1.0),
    }
    return Combination(name, clause, **{**structural, **factors})  # type: ignore[arg-type]


def with_conventions(found: Combinations, method: Method) -> Combinations:
    if method.equ_checks == "all" and (extra := found.equilibrium):
        found = replace(found, sliding=(*found.sliding, extra), bearing=(*found.bearing, extra))
    if not method.crack_control:
        found = replace(found, service=None)
    if method.bearing_at_rest:
        resting = replace(found.allowable[0], name=f"{found.allowable[0].name} at rest", at_rest=True)
        found = replace(found, allowable=(*found.allowable, resting))
    if method.member_pressure != "auto":
        at_rest = method.member_pressure == "at_rest"
        members = tuple(_at_rest(each, at_rest) for each in found.members)
        found = replace(found, members=members, service=found.service and _at_rest(found.service, at_rest))
    return found


def _at_rest(each: Combination, at_rest: bool) -> Combination:
    if each.at_rest == at_rest:
        return each
    return replace(each, name=each.name + " at rest" * at_rest, at_rest=at_rest)


def displacement_factor(settings: Settings) -> float:
    """r of EN 1998-5 Table 7.1. It is 1 for a wall that cannot move, and in saturated sand (7.3.2.2(5))."""
    fill = settings.retained_soil
    sandy = not (fill.cohesion and all(layer.cohesion for layer in fill.layers))
    highest = max(settings.ground.water_level or 0, settings.ground.front_water_level or 0)
    if settings.prop_heights or settings.base_is_held or (sandy and highest > 0):
        return 1.0
    return settings.seismic.displacement_factor


def with_earthquake(static: Combinations, seismic: Combination, settings: Settings) -> Combinations:
    quake, r = settings.seismic, displacement_factor(settings)

    def both_ways(k_h: float, remark: str = "") -> tuple[Combination, ...]:
        return tuple(
            replace(
                seismic, name=seismic.name + suffix + remark, k_h=k_h, k_v=sign * quake.vertical_ratio * k_h
            )
            for suffix, sign in (("+kv", 1), ("-kv", -1))
        )

    shaken = both_ways(quake.acceleration * quake.soil_factor / r)
    # A wall that bends cannot slide out of the way first.
    bends = r > 1 and settings.stem_material == "reinforced"
    return replace(
        static,
        sliding=static.sliding + shaken,
        overturning=static.overturning + shaken,
        bearing=static.bearing + shaken,
        slip=static.slip + shaken,
        members=static.members
        + (both_ways(quake.acceleration * quake.soil_factor, ", r = 1") if bends else shaken),
    )


def renamed(found: Combinations, stage: str) -> Combinations:
    """For a passing stage, which has its own names and no check of cracks."""

    def one(each: Combination) -> Combination:
        other = each.resistance_under and one(each.resistance_under)
        return replace(each, name=f"{each.name}, {stage}", resistance_under=other)

    lists = (found.sliding, found.overturning, found.bearing, found.allowable, found.slip, found.members)
    sliding, overturning, bearing, allowable, slip, members = (tuple(map(one, each)) for each in lists)
    equilibrium, heavy = found.equilibrium and one(found.equilibrium), found.members_weigh_heavy
    return Combinations(
        sliding,
        overturning,
        bearing,
        allowable,
        slip,
        one(found.flotation),
        members,
        None,
        equilibrium,
        heavy,
    )
