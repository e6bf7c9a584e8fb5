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


def with_earthquake(static: Combinations, seismic: Combination, settings: Settings) -> Combinations:
    quake = settings.seismic
    free_to_move = settings.prop_height is None and not settings.base_is_held
    k_h = quake.acceleration * quake.soil_factor / (quake.displacement_factor if free_to_move else 1)
    shaken = tuple(
        replace(seismic, name=seismic.name + suffix, k_h=k_h, k_v=sign * quake.vertical_ratio * k_h)
        for suffix, sign in (("+kv", 1), ("-kv", -1))
    )
    return replace(
        static,
        sliding=static.sliding + shaken,
        overturning=static.overturning + shaken,
        bearing=static.bearing + shaken,
        slip=static.slip + shaken,
        members=static.members + shaken,
    )
