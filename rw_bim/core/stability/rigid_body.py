"""The wall as a rigid body: sliding, overturning and flotation."""

from collections.abc import Iterator

from rw_bim.core.actions import LIGHT, Pattern, patterns, summed
from rw_bim.core.ground.front import overburden
from rw_bim.core.ground.site import strata_slid_on
from rw_bim.core.statics import Statics, passive_factor
from rw_bim.model.forces import Combination, LoadCase
from rw_bim.model.formula import Formula, Working
from rw_bim.model.results import Check, Reaction

FRICTION = Formula("Friction under the base", "R_f", "V_d * tan(delta_b_d) / gamma_R_h", "kN/m")
ADHESION = Formula(
    "Undrained resistance under the base",
    "R_f",
    "min(B_eff * c_u_k / gamma_c_u / gamma_R_h, 0.4 * V_d)",
    "kN/m",
    "EN 1997-1 (6.4), (6.5)",
)
UNDRAINED_PASSIVE = Formula(
    "Passive force, no more than undrained",
    "F_p",
    "min(F_p_0, (sigma / 2 + 2 * c_u_k / gamma_c_u) * h)",
    "kN/m",
)
PASSIVE = Formula("Passive resistance", "R_p", "gamma_G_fav * F_p / gamma_R_e", "kN/m")
RESISTANCE = Formula("Resistance to sliding", "R_d", "R_f + R_p", "kN/m")
RESTORING = Formula("Restoring moment over the factor of safety required", "M_R_d", "M_stb / F_req", "kNm/m")
ACHIEVED = Formula("Factor of safety achieved", "F", "F_req * R_d / E_d")


def rigid_body_checks(statics: Statics) -> Iterator[Check]:
    combinations = statics.combinations
    if not statics.settings.base_is_held:
        for combination in combinations.sliding:
            yield from _sliding(statics, combination)
    for combination in combinations.overturning:
        yield _overturning(statics, combination)
    if any(action.sense == "uplift" for action in statics.weights.holding):
        yield _flotation(statics, combinations.flotation)


def _fullest(statics: Statics, combination: Combination) -> Pattern:
    return patterns(statics.weights.bearing, combination, all_loads=True)[0]


def sliding_case(statics: Statics, combination: Combination) -> LoadCase:
    """The forces that push hardest."""
    cases = [_pushing(statics, combination, pattern) for pattern in statics.light_patterns(combination)]
    return max(cases, key=lambda case: case.horizontal)


def _pushing(statics: Statics, combination: Combination, pattern: Pattern) -> LoadCase:
    """A centring prop force changes with the loads, so the lesser of two patterns' is relied on."""
    prop = statics.prop_force(combination, pattern)
    if prop and statics.method.prop_force == "centred":
        prop = min(prop, statics.prop_force(combination, _fullest(statics, combination)))
    actions = (*statics.weights.holding, *statics.earth(combination).sliding)
    rows = statics.rows(actions, combination, pattern) + statics.prop_row(prop)
    return summed(f"{combination.name}, {pattern.name}", rows)


def _sliding(statics: Statics, combination: Combination) -> Iterator[Check]:
    earth, case = statics.earth(combination), sliding_case(statics, combination)
    pressing = sliding_case(statics, combination.resistance_under) if combination.resistance_under else case
    clause = statics.standard.clauses.sliding
    section, site = statics.section, statics.site
    clay = min(
        filter(None, (each.undrained_strength for each in strata_slid_on(section, site))), default=None
    )
    for strength in (None, clay) if clay else (None,):
        w = Working()
        effect = w.state("Sliding force, from the table", "H_d", max(case.horizontal, 0.0), "kN/m")
        vertical = w.state("Vertical force, from the table", "V_d", max(pressing.vertical, 0.0), "kN/m")
        if strength:
            width = w.state("Effective width of the base", "B_eff", _contact(statics, combination), "m")
            resistance = w(
                ADHESION, B_eff=width, c_u_k=strength, gamma_c_u=combination.undrained,
                gamma_R_h=combination.sliding, V_d=vertical,
            )  # fmt: skip
        else:
            angle = earth.soil.base_friction
            resistance = w(FRICTION, V_d=vertical, delta_b_d=angle, gamma_R_h=combination.sliding)
        if earth.passive:
            favourable, whole = combination.permanent_favourable, -earth.passive.horizontal
            if strength:
                bottom = -section.key.depth / 1000 if section.key else 0.0
                whole = w(
                    UNDRAINED_PASSIVE, F_p_0=whole, sigma=overburden(site, statics.settings, bottom),
                    c_u_k=strength, gamma_c_u=combination.undrained, h=site.excavated_level / 1000 - bottom,
                )  # fmt: skip
            passive = w(PASSIVE, gamma_G_fav=favourable, F_p=whole, gamma_R_e=combination.passive)
            resistance = w(RESISTANCE, R_f=resistance, R_p=passive)
        yield Check(
            "sliding", combination.name, effect, resistance, "kN/m", clause,
            where="undrained" if strength else "", working=w, load_case=case,
            note="" if resistance > 0 else "nothing holds the base against sliding",
            factor_of_safety=_safety(w, combination, combination.sliding, resistance, effect),
        )  # fmt: skip


def _tipping(statics: Statics, combination: Combination) -> LoadCase:
    weights, passive = statics.weights.holding, passive_factor(combination)
    cases = [statics.load_case(weights, combination, p, passive) for p in statics.light_patterns(combination)]
    return min(cases, key=lambda case: case.moment)


def _contact(statics: Statics, combination: Combination) -> float:
    case = _tipping(statics, combination)
    if case.vertical <= 0:
        return 0.0
    x = case.moment / case.vertical
    return max(2 * min(x, statics.width - x), 0.0)


def _overturning(statics: Statics, combination: Combination) -> Check:
    weights, case = statics.weights.holding, _tipping(statics, combination)
    steadying = {action.force.name for action in weights if action.sense == "weight"}
    thrust_restores = statics.method.vertical_thrust == "restores"
    restoring = sum(
        share * force.vertical * force.x
        for force, share in case.rows
        if force.name in steadying or (thrust_restores and force.horizontal)
    )
    w = Working()
    if statics.method.prop_force == "centred":
        statics.prop_force(combination, LIGHT, w)
    effect = w.state("Overturning moment about the toe", "M_dst", max(restoring - case.moment, 0.0), "kNm/m")
    resistance = w.state("Restoring moment", "M_stb", restoring, "kNm/m")
    if combination.overturning != 1:
        resistance = w(RESTORING, M_stb=restoring, F_req=combination.overturning)
    clause = (
        combination.clause
        if combination is statics.combinations.equilibrium
        else statics.standard.clauses.overturning
    )
    safety = _safety(w, combination, combination.overturning, resistance, effect)
    return Check(
        "overturning", combination.name, effect, resistance, "kNm/m", clause,
        working=w, load_case=case, factor_of_safety=safety,
    )  # fmt: skip


def _flotation(statics: Statics, combination: Combination) -> Check:
    case = summed(combination.name, statics.rows(statics.weights.holding, combination, LIGHT))
    w = Working()
    lift = -sum(force.vertical * share for force, share in case.rows if force.vertical < 0)
    w.state("Design uplift", "U_d", lift, "kN/m")
    weight = w.state("Design weight", "G_d", case.vertical + lift, "kN/m")
    return Check(
        "flotation", combination.name, lift, weight, "kN/m", combination.clause, working=w, load_case=case
    )


def _safety(
    w: Working, combination: Combination, required: float, resistance: float, effect: float
) -> float | None:
    if not combination.safety_factors or effect < 1e-9:
        return None
    return w(ACHIEVED, F_req=required, R_d=resistance, E_d=effect)


def support_reactions(statics: Statics) -> Iterator[Reaction]:
    """The forces that the stability checks ask of a prop and of a slab that holds the base."""
    for combination in dict.fromkeys((*statics.combinations.sliding, *statics.combinations.members)):
        if statics.prop_level is not None and statics.method.prop_force == "centred":
            w = statics.earth(combination).working
            w.heading(f"The prop under {combination.name}, from the sums of all the other design forces")
            force = statics.prop_force(combination, _fullest(statics, combination), w)
            yield Reaction("prop", combination.name, force, "centres the base reaction under all loads")
        if statics.settings.base_is_held:
            force = max(sliding_case(statics, combination).horizontal, 0.0)
            yield Reaction("base", combination.name, force, "all the thrust that no prop takes")


def holding_forces(statics: Statics, combination: Combination) -> list[tuple[float, float]]:
    """What a prop and a slab give a slip circle: kN/m, and the level in mm."""
    held = []
    if statics.prop_level is not None:
        least = min(statics.prop_force(combination, each) for each in statics.light_patterns(combination))
        held.append((least, statics.prop_level * 1000))
    if statics.settings.base_is_held:
        net = sliding_case(statics, combination).horizontal
        held.append((max(net, 0.0), statics.section.base_thickness / 2))
    return held
